"""``pywb system``."""

import json

import pytest

import pywb
from pywb._cli.program import main

STRUCTURE = "pump and 1 of 2 fan and 2 of 3 sensor and seal"
COMMAND = ["system", "examples/skid.csv", "--by", "Part", "--structure", STRUCTURE]


def test_it_gives_what_python_does(capsys, tmp_path):
    more = ["--shape", "seal=2", "--age", "2000", "--repair-time", "8", "--repair-time", "pump=24", "--json"]
    assert main([*COMMAND, *more, "--save", str(tmp_path / "skid.json")]) == 0
    summary = json.loads(capsys.readouterr().out)["summary"]
    rows = {row["quantity"]: row for row in summary["rows"]}
    data = {
        name: pywb.read("examples/skid.csv", where=f"Part={name}")
        for name in ("pump", "fan", "sensor", "seal")
    }
    parts = {
        name: pywb.fit(own, "weibull") if own.n_failures else pywb.weibayes(own, 2)
        for name, own in data.items()
    }
    system = pywb.System(STRUCTURE, parts)
    assert rows["reliability"]["lower"] == pytest.approx(system.reliability(2000).lower)
    assert rows["availability"]["lower"] == pytest.approx(
        system.availability(dict.fromkeys(parts, 8) | {"pump": 24}).lower
    )
    assert f"improve {system.importance(2000).part[0]} first" in " ".join(summary["conclusion"])
    assert pywb.from_json((tmp_path / "skid.json").read_text()).dist == system.dist


@pytest.mark.parametrize(
    ("more", "message"),
    [
        ([], '--shape "seal=VALUE"'),
        (["--shape", "seals=2"], "no such part"),
        (["--structure", "pump and fan"], "does not use 'seal' and 'sensor'"),
        (["--shape", "seal=2", "--repair-time", "pump=2"], "none for"),
    ],
)
def test_what_is_missing_is_named(capsys, more, message):
    assert main([*COMMAND, *more]) > 0
    assert message in capsys.readouterr().err
