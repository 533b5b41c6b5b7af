import csv
import json
from pathlib import Path

import pytest

import pywb

SETS = Path(pywb.datasets.__file__).parent
FLUID, HISTORY, DEVICE = (
    str(SETS / f"{name}.csv") for name in ("insulating_fluid", "growth_mil189", "device_g")
)
CAUSES = "time,mode,volts\n" + "".join(
    f"{t},{mode},{volts}\n"
    for t, mode, volts in zip(
        [90, 70, 60, 85, 50, 20, 31, 24, 18, 40], "ababaabbab", [2] * 5 + [4] * 5, strict=True
    )
)


def test_from_a_test_to_a_verdict(run, tmp_path):
    asked = [
        "accelerated",
        FLUID,
        "--law",
        "kv=power",
        "--use",
        "kv=20",
        "--effectiveness",
        "0.7",
        "--target",
        "5e4",
    ]
    out = json.loads(
        run(*asked, "--json", "--save", str(tmp_path / "f.json"), "--plot", str(tmp_path / "f.png")).out
    )
    fit = pywb.from_json(tmp_path / "f.json")
    assert out["params"] == fit.params == pywb.accelerated.fit(pywb.read(FLUID), {"kv": "power"}).params
    assert out["outlook"]["verdict"] == pywb.growth.assess(fit.at(kv=20), 0.7, 5e4).to_dict()
    assert (tmp_path / "f.png").read_bytes().startswith(b"\x89PNG")
    assert "50,000 at kv = 20 is met with 95% confidence" in run(*asked).out
    table = {row["quantity"]: row for row in csv.DictReader(run(*asked, "--csv").out.splitlines())}
    assert float(table["B10 life"]["lower"]) == fit.at(kv=20).quantile(0.1).lower


def test_steps_and_causes(run, save):
    name = save(CAUSES)
    steps = ["--steps", "start=0,45", "--steps", "t=20,80"]
    out = json.loads(run("accelerated", name, "--law", "t=arrhenius", *steps, "--json").out)
    fit = pywb.accelerated.fit(pywb.read(name), {"t": "arrhenius"}, steps={"start": [0, 45], "t": [20, 80]})
    assert (out["params"], out["common_shape"]) == (fit.params, None)
    asked = [
        "--law",
        "b:volts=power",
        "--model",
        "competing-risks",
        "--use",
        "volts=1",
        "--effectiveness",
        "a=0.5",
    ]
    out = json.loads(run("accelerated", name, *asked, "--json").out)
    life = pywb.accelerated.fit(pywb.read(name), {"a": {}, "b": {"volts": "power"}}).at(volts=1)
    assert out["outlook"]["after"] == pywb.growth.project(life, {"a": 0.5}).median()


def test_growth(run, tmp_path):
    out = json.loads(run("growth", HISTORY, "--json", "--save", str(tmp_path / "g.json")).out)
    assert out["limits"]["mtbf"] == list(pywb.from_json(tmp_path / "g.json").ci()["mtbf"])
    assert "r_squared" in run("growth", HISTORY, "--model", "duane", "--csv").out
    out = json.loads(run("growth", DEVICE, "--effectiveness", "0.5", "--effectiveness", "0.5", "--json").out)
    assert (
        out["outlook"]["after"] == pywb.growth.project(pywb.fit(pywb.read(DEVICE), "weibull"), 0.75).median()
    )


@pytest.mark.parametrize(
    ("arguments", "status", "words"),
    [
        (["accelerated", "life.csv", "--law", "volts=arrhenius", "--temperature", "kelvin"], 1, "line 3"),
        (["accelerated", FLUID, "--law", "kv=power", "--target", "3"], 2, "such as --use"),
        (["accelerated", FLUID, "--law", "kv"], 2, "NAME=VALUE"),
        (["growth", DEVICE, "--effectiveness", "70"], 2, "give 0.7"),
        (["growth", "life.csv"], 1, "line 3"),
    ],
)
def test_errors(run, save, arguments, status, words):
    save("time,volts\n5,300\n3,-2\n")
    done = run(*arguments)
    assert (done.status, done.out) == (status, "")
    assert words in done.err


def test_a_high_confidence_is_not_rounded_to_certainty(run):
    asked = ("accelerated", FLUID, "--law", "kv=power", "--use", "kv=20", "--target")
    assert "confidence that the requirement is met is over 99.9%" in run(*asked, "1").out
    assert "confidence that the requirement is met is over" not in run(*asked, "1e5").out


@pytest.mark.parametrize(("flags", "unit"), [((), "kelvin"), (("--temperature", "celsius"), "celsius")])
def test_a_unit_in_the_header_counts_unless_another_is_given(run, save, flags, unit):
    name = save("Hours,Oven (K)\n2100,353\n3400,353\n700,378\n1300,378\n")
    assert f"(in {unit})" in run("accelerated", name, "--law", "Oven (K)=arrhenius", *flags).out
