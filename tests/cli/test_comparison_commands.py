"""``pywb regress``, the tests of ``--by``, tests in stages, and ``pywb plan``."""

import json
from pathlib import Path

import pytest

import pywb

SEALS, STAGES = (str(Path(__file__).parents[2] / "examples" / f"{name}.csv") for name in ("seals", "stages"))
REGRESS = [
    "regress",
    SEALS,
    "--terms",
    "Supplier,Load=power",
    "--interaction",
    "Supplier:Load",
    "--shape",
    "Supplier",
]
STAGED = [
    "accelerated",
    STAGES,
    "--law",
    "temp_c=arrhenius",
    "--law",
    "fix=effectiveness",
    "--use",
    "temp_c=180",
    "--use",
    "fix=0.91",
]
PLANS = {
    "demonstration": "--reliability 0.9 --age 100 --shape 1.5 --units 20 --true-scale 2000",
    "accelerated": "--units 300 --law arrhenius --use 50 --high 120 --end 183 --shape 1.667 "
    "--intercept=-16.72 --coefficient 8425",
}


@pytest.mark.parametrize(
    "command",
    [
        [*REGRESS, "--at", "Supplier=Bolt", "--at", "Load=9"],
        [*STAGED, "--target", "15000", "--alternative", "coating:0.5"],
        *(["plan", name, *words.split()] for name, words in PLANS.items()),
    ],
    ids=lambda command: command[0],
)
def test_every_form_of_output(run, command, tmp_path):
    assert run(*command, "--plot", str(tmp_path / "picture.svg")).status == 0
    assert (tmp_path / "picture.svg").stat().st_size > 5000 and json.loads(run(*command, "--json").out)
    assert len(run(*command, "--csv").out.splitlines()) > 2


def test_the_numbers_are_those_of_the_library(run):
    data = pywb.read(SEALS)
    fit = pywb.regress(
        data,
        {"Supplier": "categorical", "Load": "power"},
        interactions=[("Supplier", "Load")],
        shape="Supplier",
    )
    found = json.loads(run(*REGRESS, "--json").out)
    assert found["params"] == fit.params and found["tests"] == fit.tests().to_dict()
    found = json.loads(run("fit", SEALS, "--model", "weibull", "--by", "Supplier", "--json").out)
    assert found["tests"] == pywb.fit_groups(data, "Supplier", "weibull").test().to_dict()
    found = run(
        "plan", "sample-size", "--shape", "2", "--scale", "1000", "--end", "500", "--factor", "1.5", "--json"
    )
    assert json.loads(found.out)["units"] == pywb.planning.sample_size(
        pywb.Weibull(2, 1000), end=500, quantile=0.1, factor=1.5
    )


def test_the_verdict_names_its_quantile(run):
    report = run(*STAGED, "--b-life", "5", "--target", "9000").out
    assert "A median (B50) life of 9,000 hours" in report and "give --quantile 0.05" in report
    assert "median life" not in run(*STAGED, "--quantile", "0.05", "--target", "9000").out


def test_a_confidence_that_falls_short_is_not_rounded_up(run, save):
    data = pywb.datasets.load("device_g")
    rows = "".join(
        f"{t},{int(t == upper)},{n:g}\n"
        for t, upper, n in zip(data.lower, data.upper, data.count, strict=True)
    )
    asked = ["--effectiveness", "0.7", "--target", "400", "--method", "profile"]
    report = run("growth", save(f"time,event,count\n{rows}"), *asked).out
    assert "not shown to be met with 95%" in report and "is met is 94.99%" in report


def test_profiles_of_steps(run, save):
    file = save(
        "hours,rig\n"
        + "".join(f"{t},{1 + k % 2}\n" for k, t in enumerate([5, 7, 11, 8, 12, 9, 13, 3, 14, 6.5]))
    )
    steps = ["--steps", "rig=1,1,2,2", "--steps", "start=0,10,0,6", "--steps", "volts=2,3,2,3"]
    assert (
        "in 2 profiles of steps"
        in run("accelerated", file, "--law", "volts=power", *steps, "--profile", "rig").out
    )
