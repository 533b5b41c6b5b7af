"""What a new user types after reading a guide, on files other than its example."""

import json
from pathlib import Path

import pytest

import pywb

EXAMPLES = Path(__file__).parents[2] / "examples"
FEW = str(EXAMPLES / "three_failures.csv")


@pytest.mark.parametrize("name", ["shape", "beta"])
def test_a_fixed_shape_means_one_weibull(run, name):
    found = json.loads(run("fit", FEW, "--fix", f"{name}=2", "--json").out)
    total = 420**2 + 610**2 + 950**2 + 37 * 1000**2
    assert found["params"]["scale"] == pytest.approx([(total / 3) ** 0.5])


def test_a_forecast_without_failures_names_an_option_that_works(run):
    path = str(EXAMPLES / "no_failures.csv")
    assert "--fix shape=2" in run("forecast", path, "--ahead", "9").err
    assert "pessimistic" in run("forecast", path, "--fix", "shape=2", "--ahead", "9").out


def test_a_one_sided_table_shows_one_limit_but_its_csv_keeps_both(run):
    asked = ["fit", FEW, "--model", "weibull", "--b-life", "10", "--side", "lower"]
    assert "inf" not in run(*asked).out.split()
    assert run(*asked, "--csv").out.startswith("quantity,estimate,lower,upper")


def test_the_fix_that_is_said_to_be_enough_is_enough(run):
    asked = [
        "growth",
        str(EXAMPLES / "pumps.csv"),
        "--model",
        "competing-risks",
        "--target",
        "3000",
        "--quantile",
        "0.1",
    ]
    line = next(
        line for line in run(*asked, "--effectiveness", "seal=0.7").out.splitlines() if "seal alone" in line
    )
    needed = float(line.split()[-1].rstrip("%.")) / 100
    assert "3,000 h is met" in run(*asked, "--effectiveness", f"seal={needed}").out
    assert "not shown" in run(*asked, "--effectiveness", f"seal={needed - 0.001}").out


def test_spares_say_when_they_allow_for_unseen_modes(run):
    assert "do not yet show" in run("replace", FEW, "--spares-for", "2000", "--units", "50").out


def test_a_regression_says_when_it_extrapolates_and_names_its_weakest_level(run):
    asked = ["regress", str(EXAMPLES / "seals.csv"), "--terms", "Supplier,Load", "--at", "Supplier=Bolt"]
    assert "outside the range of the data, 8 to 14" in (out := run(*asked, "--at", "Load=2").out)
    assert "the level with Supplier=Bolt and Load = 8 has only 2 failures" in out


def test_a_law_that_does_not_fit_is_among_the_doubts(run, tmp_path):
    lives = pywb.Weibull(5, 100).rvs(90, rng=1)
    rows = [f"{life * (5 if k % 3 == 1 else 1)},{1 + k % 3}" for k, life in enumerate(lives)]
    (path := tmp_path / "bent.csv").write_text("\n".join(["hours,volts", *rows]))
    doubts = json.loads(run("accelerated", str(path), "--law", "volts=power", "--json").out)["doubts"]
    assert any("do not fit the life-stress law" in doubt for doubt in doubts)


def test_a_chart_may_number_its_months_in_service(tmp_path):
    (path := tmp_path / "chart.csv").write_text(
        "Month,Shipped,1,2,3\n2024-01,50,1,3,4\n2024-02,60,2,3,\n2024-03,70,1,,\n"
    )
    same = pywb.LifeData.from_nevada([50, 60, 70], [[1, 3, 4], [None, 2, 3], [None, None, 1]])
    life = pywb.Weibull(2, 10)
    assert life.loglik(pywb.read(path)) == pytest.approx(life.loglik(same))


def test_groups_of_systems_are_compared_at_one_age():
    site = {"site": ["a", "a", "a", "b", "b"]}
    log = pywb.repairable.Histories(list("xxxyy"), [2, 8, 10, 3, 5], [1, 1, 0, 1, 0], covariates=site)
    text = str(pywb.repairable.mcf(log, by="site"))
    first, second = (line for line in text.splitlines() if line.startswith(("a ", "b ")))
    assert "at the age 5" in text
    assert (first.split()[:4], second.split()[:4]) == (["a", "1", "2", "1"], ["b", "1", "1", "1"])


def test_a_plan_that_saves_next_to_nothing_is_not_advised():
    plan = pywb.maintenance.replacement(pywb.Weibull(1.06, 100), 1, 9)
    assert 0 < plan.saving < 0.001 and str(plan).startswith("Run to failure.")
