"""Tables of readings, and the command."""

import io

import numpy as np
import pytest
from oracles.paths import simulated

import pywb
from pywb._cli.program import main

READINGS = {
    ("A", 0, 9.0),
    ("A", 250, 8.5),
    ("A", 500, 8.2),
    ("B", 0, 9.1),
    ("B", 500, 8.1),
    ("C", 0, 8.9),
    ("C", 250, 8.4),
    ("C", 500, 8.0),
}


def read(text, **options):
    return pywb.degradation.read(io.StringIO(text), **options)


@pytest.mark.parametrize(
    "text",
    [
        "Wear,Specimen,Hours,Load\n"
        + "".join(f"{y},{unit},{t},{ord(unit)}\n" for unit, t, y in sorted(READINGS)),
        "Hours,A,B,C\n0,9.0,9.1,8.9\n250,8.5,,8.4\n500,8.2,8.1,8.0\n",
        "Hours;A;B;C\n0;9,0;9,1;8,9\n250;8,5;;8,4\n500;8,2;8,1;8,0\n",
        "Unit,0 h,250 h,500 h\nA,9.0,8.5,8.2\nB,9.1,NA,8.1\nC,8.9,8.4,8.0\n",
    ],
)
def test_long_and_wide_tables_give_the_same_readings(text):
    paths = read(text)
    assert set(zip(paths.unit, paths.time, paths.value, strict=True)) == READINGS
    assert "8 readings of 3 units" in paths.source


def test_censored_readings():
    assert read("Weeks,Newtons\n0,90+\n2,71\n4,60\n8,<20\n").censored.tolist() == [1, 0, 0, -1]


@pytest.mark.parametrize(
    ("text", "words"),
    [
        ("Unit,Hours,Wear,Gap\na,0,1,5\na,9,2,6\nb,0,1,5\nb,9,3,7\n", "could each be the reading"),
        ("Unit,Hours,Wear\na,0,1\na,-9,2\nb,0,1\nb,9,3\n", "line 3"),
        ("Unit,Hours,Wear\na,0,1\na,9,2\n,0,1\nb,9,3\n", "line 4.*unit is missing"),
        ("Unit,Hours,Wear\na,0,1\na,9,2\nTotal,9,3\nb,0,1\nb,9,3\n", "line 4.*looks like a summary"),
        ("Unit,0,5,9\na,1,2,3\nb,1,3,5\nMean,1,2.5,4\n", "line 4.*looks like a summary"),
        ("Hours,A,B,Average\n0,1,3,2\n5,2,4,3\n9,3,7,5\n", r"(?s)Average.*summary.*ignore"),
    ],
)
def test_a_table_that_leaves_something_open_is_refused(text, words):
    with pytest.raises(pywb.DataError, match=words):
        read(text)


@pytest.fixture
def file(tmp_path):
    paths, path = simulated("linear", 9, np.random.default_rng(1)), tmp_path / "leds.csv"
    rows = zip(paths.unit, 1 + paths.time, paths.value, strict=True)
    path.write_text("Unit,Hours,Drift\n" + "".join(f"U{unit},{t},{y}\n" for unit, t, y in rows))
    return str(path)


def test_a_fit_of_lives_points_here(file, capsys):
    main(["fit", file, "--model", "weibull"])
    assert "use pywb degradation" in "".join(capsys.readouterr())


def test_the_command_gives_each_units_remaining_life(file, tmp_path):
    pandas = pytest.importorskip("pandas")
    assert (
        main(["degradation", file, "--threshold", "10", "--remaining", "--table", str(tmp_path / "t.csv")])
        == 0
    )
    table = pandas.read_csv(tmp_path / "t.csv").set_index("unit").loc["U3"]
    left = pywb.degradation.fit(pywb.degradation.read(file), 10).remaining("U3")
    assert [table.estimate, table.lower, table.upper] == pytest.approx([left.value, left.lower, left.upper])
