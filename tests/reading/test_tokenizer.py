"""The bridge's reader of text, against Python's own `csv`, `float` and `datetime`."""

import csv
import io
import threading
import warnings
from datetime import datetime, timedelta

import numpy as np
import pytest

import pywb
from pywb import _core
from pywb._reading.dates import moment

PIECES = [
    ",",
    ";",
    "\t",
    " ",
    '"',
    "\n",
    "\r\n",
    "a",
    "bc",
    "é",
    "§",
    "\u00a0",
    "(",
    "#",
    "longer than a word",
]


@pytest.mark.parametrize("separator", [",", ";", "\t", "§"])
@pytest.mark.parametrize("quoting", [csv.QUOTE_MINIMAL, csv.QUOTE_ALL])
@pytest.mark.parametrize("end", ["\n", "\r\n", "\r"])
def test_whatever_csv_writes_is_read_back(read, separator, quoting, end):
    rng = np.random.default_rng(1)
    labels = [["".join(rng.choice(PIECES, rng.integers(0, 6))) for _ in range(2)] for _ in range(400)]
    lines = []
    for row in [["a", "time", "b"], *([a, k + 1, b] for k, (a, b) in enumerate(labels))]:
        csv.writer(line := io.StringIO(), delimiter=separator, quoting=quoting).writerow(row)
        lines.append(line.getvalue().removesuffix("\r\n"))
    data = read(end.join(lines), separator=separator)
    assert data.lower.tolist() == list(range(1, 401))
    expected = [[cell.replace("\r\n", "\n").strip() for cell in row] for row in labels]
    assert np.column_stack([data.covariates["a"], data.covariates["b"]]).tolist() == expected


def test_lines_are_counted_through_quoted_breaks_and_empty_rows(read):
    with pytest.raises(pywb.DataError, match='line 8, column "time"'):
        read('time,note\r\n1,"a\r\nb\rc"\n\n,\n2,x\nbad,y\n')


def test_numbers_are_correctly_rounded():
    rng = np.random.default_rng(2)
    values = rng.integers(1, 2**63 - 2**52, 4000).view(np.float64).tolist() + rng.weibull(1, 4000).tolist()
    cells = [format(value, form) for value in values for form in ("", ".3f", ".15g", ".25e")]
    cells += [
        "4.9e-324",
        "9007199254740993",
        "1e22",
        "1e23",
        "0.1e-22",
        ".5",
        "5.",
        "-0",
        "+7",
        "0e999999999999",
    ]
    for mark in ".,":
        read = _core.read_numbers([cell.replace(".", mark) for cell in cells], mark)[0]
        assert read.tolist() == list(map(float, cells))


@pytest.mark.parametrize(
    "cell", ["", ".", "-", "1e", "1e+", "e5", "nan", "0x10", "1_0", "1 00", "01,000", "١٢", "1..2"]
)
def test_what_is_no_number(cell):
    assert np.isnan(_core.read_numbers([cell], ".")[0][0])


def test_iso_dates_agree_with_the_calendar():
    rng, epoch = np.random.default_rng(3), datetime(1970, 1, 1)
    whens = [datetime.min + timedelta(microseconds=int(n)) for n in rng.integers(0, 3.15e17, 3000)]
    cells = [when.isoformat(rng.choice(["T", " "]))[: rng.choice([10, 16, 19, 22, 26])] for when in whens]
    expected = [(moment(cell, True) - epoch) // timedelta(microseconds=1) for cell in cells]
    assert _core.read_iso_dates(cells).tolist() == expected
    bad = ["2021-02-29", "1900-02-29", "2020-13-01", "2020-04-31", "0000-01-01", "2020-01-01 24:00"]
    assert np.isnat(_core.read_iso_dates(bad).view("datetime64[us]")).all()


@pytest.mark.parametrize(
    ("row", "message"),
    [("12.000;1", "decimal mark or a thousands separator"), ("1e-400;1", "beyond the range")],
)
def test_a_late_cell_is_judged_as_an_early_one_is(read, row, message):
    with pytest.raises(pywb.DataError, match=f"line 20002.*{message}"):
        read("time;event\n" + "5;1\n" * 20_000 + row)


def test_threads_can_read_at_once(tmp_path):
    (tmp_path / "life.csv").write_text("time,event\n" + "5,1\n7,0\n9,1\n" * 5000)
    before, counts = list(warnings.filters), []
    threads = [
        threading.Thread(target=lambda: counts.append(pywb.read(tmp_path / "life.csv").n)) for _ in range(8)
    ]
    for thread in threads:
        thread.start()
    for thread in threads:
        thread.join()
    assert counts == [15_000] * 8 and warnings.filters == before
