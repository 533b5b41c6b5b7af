"""``pywb forecast``, ``replace``, ``repairable`` and ``plan``."""

import json
from pathlib import Path

import pytest

import pywb

CHART, REPAIRS, PUMPS = (
    str(Path(__file__).parents[2] / "examples" / f"{name}.csv") for name in ("returns", "repairs", "pumps")
)
PLAN = [
    "plan",
    "growth",
    "--initial-mtbf",
    "50",
    "--initial-time",
    "1000",
    "--growth-rate",
    "0.3",
    "--phases",
    "1000,4000",
]
COMMANDS = [
    [
        "forecast",
        CHART,
        "--model",
        "weibull",
        "--ahead",
        "1,6",
        "--sales",
        "0=1000",
        "--warranty",
        "15",
        "--cost",
        "80",
    ],
    ["replace", PUMPS, "--planned-cost", "1", "--failure-cost", "9", "--spares-for", "9000", "--units", "20"],
    ["repairable", REPAIRS, "--of", "count"],
    ["repairable", REPAIRS, "--by", "site"],
    PLAN,
]


@pytest.mark.parametrize("command", COMMANDS, ids=lambda command: command[0])
def test_every_form_of_output(run, command, tmp_path):
    assert run(*command, "--plot", str(tmp_path / "picture.svg")).status == 0
    assert (tmp_path / "picture.svg").stat().st_size > 5000 and json.loads(run(*command, "--json").out)
    lines = run(*command, "--csv").out.splitlines()
    assert len(lines) > 2 and lines[0].count(",") == lines[-1].count(",") > 2


def test_the_numbers_are_those_of_the_library(run):
    life = pywb.warranty.fit(pywb.read(CHART), "weibull", warranty=15)
    found = pywb.forecast(life, [1, 6], sales={0: 1000}, cost=80, rng=0)
    assert json.loads(run(*COMMANDS[0], "--json").out)["columns"] == found.to_dict()["columns"]
    fit = pywb.fit(pywb.read(PUMPS))
    result = json.loads(run(*COMMANDS[1], "--json").out)
    assert result["replacement"]["columns"] == pywb.maintenance.replacement(fit, 1, 9).to_dict()["columns"]
    assert result["spares"]["spares"] == pywb.maintenance.spares(fit, 9000, units=20)
    law = json.loads(run(*COMMANDS[2], "--json").out)["power_law"]
    assert law["params"] == pywb.repairable.fit(pywb.repairable.read(REPAIRS)).params


def test_fit_points_a_log_of_repairs_to_its_command(run, save):
    done = run("fit", save("unit,hours,event\na,120,1\na,340,1\na,600,0\nb,410,1\nb,600,0\n"))
    assert "pywb repairable" in done.out


@pytest.mark.parametrize(
    ("command", "status", "cause"),
    [
        (["replace", PUMPS, "--planned-cost", "1"], 2, "give both"),
        (["forecast", CHART, "--ahead", "3,1"], 2, "must rise"),
        (["forecast", CHART, "--ahead", "3", "--sales", "soon=5"], 2, "not like 0=1000"),
        (["repairable", REPAIRS, "--by", "Cost"], 1, "Cost differs"),
    ],
)
def test_mistakes_are_named(run, command, status, cause):
    done = run(*command)
    assert done.status == status and cause in done.err
