"""``pywb bayes``."""

import json
from pathlib import Path

import pytest

import pywb

FLUID = str(Path(__file__).parents[2] / "examples" / "insulating_fluid.csv")


def test_the_limits_are_those_of_the_library(run, aarset, tmp_path):
    options = ["--model", "weibull", "--prior", "shape=0.5,3", "--b-life", "10", "--side", "lower", "--json"]
    result = json.loads(run("bayes", aarset, *options, "--save", str(tmp_path / "saved.json")).out)
    posterior = pywb.bayes.fit(
        pywb.read(aarset), "weibull", priors={"shape": pywb.bayes.between(0.5, 3)}, rng=0
    )
    assert result["limits"]["rows"][-1]["lower"] == posterior.quantile(0.1, side="lower").lower
    assert result["priors"]["shape"] == "lognormal, with 99% between 0.5 and 3"
    assert pywb.from_json(tmp_path / "saved.json").rhat == result["rhat"]


def test_a_regression_with_a_named_prior(run, tmp_path):
    options = ["--law", "kv=power", "--use", "kv=20", "--prior", "kv=normal(-15,3)"]
    done = run("bayes", FLUID, *options, "--plot", str(tmp_path / "priors.png"))
    assert "The B10 life at kv = 20 is" in done.out and (tmp_path / "priors.png").stat().st_size > 5000
    assert run("bayes", FLUID, *options, "--csv").out.startswith("quantity,estimate,lower,upper")


@pytest.mark.parametrize(
    "prior", ["shape=3,1", "shape=2", "shape=unknown(1,2)", "shape=normal(1)", "beta=1,2"]
)
def test_a_bad_prior_is_bad_usage(run, aarset, prior):
    done = run("bayes", aarset, "--prior", prior)
    assert done.status == 2 and prior.partition("=")[0] in done.err
