"""What a posterior offers, and what it refuses."""

import json
import pickle

import numpy as np
import pytest
from numpy.testing import assert_allclose as close
from scipy import stats

import pywb
from pywb.bayes import between, fit

AARSET, FLUID = pywb.datasets.load("aarset"), pywb.datasets.load("insulating_fluid")
PASSED = pywb.LifeData([2000], [False], count=[30])
CAUSES = pywb.LifeData(
    [10, 30, 45, 70, 85, 96],
    mode=["seal", "seal", "wear", "", "wear", "wear"],
    covariates={"v": [3, 2, 3, 1, 2, 1]},
)
KINDS = {
    "modes": lambda **o: fit(AARSET, **o),
    "mixture": lambda **o: fit([8, 11, 12, 60, 85, 96, 110], "weibull-mixture", **o),
    "family": lambda **o: fit(AARSET, "modified-weibull", **o),
    "causes": lambda **o: fit(CAUSES, "competing-risks", **o),
    "stress": lambda **o: fit(FLUID, laws={"kv": "eyring"}, **o),
    "stressed causes": lambda **o: fit(
        CAUSES, laws={"seal": {"v": "power"}, "wear": {}}, priors={"shape": between(1, 5)}, **o
    ),
}
every_kind = pytest.mark.parametrize("kind", KINDS)


@every_kind
def test_a_seed_gives_the_same_bits_on_any_number_of_threads_and_after_saving(kind):
    one, two = (KINDS[kind](rng=7, workers=workers, draws=1000) for workers in (1, 2))
    assert one.to_json() == two.to_json() != KINDS[kind](rng=8, draws=1000).to_json()
    for saved in (pywb.from_json(one.to_json()), pickle.loads(pickle.dumps(one))):
        assert (saved.to_dict(), str(saved)) == (one.to_dict(), str(one))
    json.dumps(one.to_dict(), allow_nan=False)
    assert one.params.keys() == one.ci().keys() <= one.draws.keys()


@every_kind
def test_the_plot_has_a_panel_for_each_parameter(kind):
    import matplotlib.pyplot as plt

    posterior = KINDS[kind](rng=1, draws=400)
    figure = posterior.plot()
    assert len(figure.axes) >= len(posterior.to_frame()) and "prior" in str(
        [t.get_text() for ax in figure.axes for t in ax.get_legend().get_texts()]
    )
    plt.close(figure)


@pytest.mark.filterwarnings("ignore")
def test_the_diagnostics_are_those_of_arviz():
    arviz = pytest.importorskip("arviz")

    posterior = fit(AARSET, modes=2, rng=1)
    chains = [column.reshape(4, -1) for name in ("shape", "scale") for column in posterior.draws[name].T]
    close(posterior.rhat, max(arviz.rhat(x) for x in chains), atol=2e-4)
    close(
        posterior.ess,
        min(min(arviz.ess(x), arviz.ess(x, method="tail", prob=(0.05, 0.95))) for x in chains),
        rtol=0.04,
    )
    assert posterior.to_arviz()["posterior"]["shape"].shape == (4, 1000, 2)


def test_a_sampler_that_cannot_converge_says_so():
    """Each group of nearly equal ages can hold a very sharp part of a mixture."""
    with pytest.warns(pywb.FitWarning, match="has not converged"):
        posterior = fit(
            np.outer([1, 2, 3, 5, 8, 13, 21, 34.0], 1 + 1e-7 * np.arange(8)).ravel(),
            "weibull-mixture",
            modes=4,
            priors={"shape": between(0.01, 1e6)},
            draws=2000,
            rng=1,
        )
    assert "R-hat" in posterior.notes[0] and "has not converged" in str(posterior)


@pytest.mark.parametrize(
    "model", ["poly-weibull", "weibull", "lognormal", "weibull-3p", "modified-weibull", "normal"]
)
def test_the_default_priors_do_not_depend_on_the_unit(model):
    lives = pywb.Weibull(2, 100).rvs(15, rng=1)
    small, large = (fit(lives * unit, model, draws=20_000, rng=1).quantile(0.5) for unit in (1, 1e6))
    close([large.lower, large.upper], [1e6 * small.lower, 1e6 * small.upper], rtol=0.02)


def test_no_failures_and_a_known_shape_have_a_closed_form():
    """With a gamma prior on the rate of an exponential, the posterior of the rate is gamma too."""
    prior = pywb.InverseWeibull(1, 100_000)  # Its reciprocal is exponential.
    found = fit(PASSED, "exponential", priors={"scale": prior}, draws=40_000, rng=1).mean(0.8)
    close([found.upper, found.lower], 1 / np.array(stats.expon(scale=1 / 160_000).interval(0.8)), rtol=0.05)


@pytest.mark.parametrize(
    ("data", "model", "named"),
    [
        (PASSED, "weibull", "scale, or for a B-life"),
        (PASSED, "weibull-mixture", "scale, or for a B-life"),
        (pywb.LifeData([1, 2, 3, 4], cutoff=[5] * 4), "poly-weibull", "prior for scale"),
        (pywb.LifeData.from_intervals([0, 0], [3, 4]), "lognormal", "prior for mu"),
        (pywb.LifeData([1, 2, 3, 4], mode=["a", "a+b", "a", ""]), "competing-risks", r"prior for scale\[1\]"),
    ],
)
def test_an_improper_posterior_is_refused(data, model, named):
    with pytest.raises(pywb.NoMaximumError, match=f"improper.*{named}"):
        fit(data, model, priors={"shape": between(1, 3)} if model != "lognormal" else None)


@pytest.mark.parametrize(
    ("options", "cause"),
    [
        ({"priors": {"beta": between(1, 2)}}, "'beta', but no parameter"),
        ({"priors": {"shape": 2}}, "use fixed="),
        ({"priors": {"B10": between(1, 2), "scale": between(1, 2)}}, "the same thing"),
        ({"priors": {"B10": between(1, 2), "B50": between(1, 2)}}, "only one B-life"),
        ({"priors": {"B100": between(1, 2)}}, "between 0 and 100"),
        ({"priors": {"shape": [between(1, 2), None]}}, "modes must say"),
        (
            {"priors": {"shape": pywb.Truncated(pywb.Normal(0, 1), -3, -2)}, "model": "weibull"},
            "both the priors and the data",
        ),
        ({"modes": {1: -1, 2: 2}}, "not negative"),
        ({"modes": {1: 1}, "model": "gamma"}, "only for"),
        ({"draws": 10}, "from 100"),
    ],
)
def test_bad_arguments_are_named(options, cause):
    with pytest.raises((ValueError, TypeError, pywb.NoMaximumError), match=cause):
        fit(AARSET, **options)


def test_priors_for_single_modes_keep_their_labels():
    posterior = fit(AARSET, modes=2, priors={"shape": [between(10, 200), between(0.3, 1)]}, rng=1)
    assert np.all(posterior.draws["shape"][:, 0] > posterior.draws["shape"][:, 1])


def test_fixes_act_on_each_draw():
    posterior = fit(CAUSES, "competing-risks", rng=1)
    cumulative = (60 / posterior.draws["scale"]) ** posterior.draws["shape"] @ [0.3, 1]
    verdict = pywb.growth.assess(posterior, {"seal": 0.7}, target=60, quantile=0.5)
    assert verdict.confidence == pytest.approx(np.mean(cumulative < np.log(2))) and "credible" in str(verdict)
    close(pywb.growth.project(posterior, {"seal": 0.7}).sf(60), np.exp(-cumulative).mean(), rtol=1e-8)
    with pytest.raises(ValueError, match="number of modes varies"):
        pywb.growth.project(fit(AARSET, rng=1), {0: 0.5})


@pytest.mark.parametrize("as_fit", [False, True])
def test_an_uncertain_effectiveness_is_integrated_over(as_fit):
    """Under the default prior an exponential's rate is gamma, with the failures and the total time."""
    lives, fix = [30, 50, 80, 200.0], pywb.Truncated(pywb.Normal(0.7, 0.15), 0, 1)
    life = pywb.fit(lives, "exponential") if as_fit else fit(lives, "exponential", draws=20_000, rng=1)
    left = 1 - fix.ppf((np.arange(2000) + 0.5) / 2000)
    wanted = stats.gamma.cdf(np.log(2) / 120 / left, 4, scale=1 / 360).mean()
    assert pywb.growth.assess(life, fix, target=120).confidence == pytest.approx(wanted, abs=0.01)
    with pytest.raises(ValueError, match="between 0 and 1"):
        pywb.growth.assess(life, pywb.Normal(0.7, 0.3), target=120)
