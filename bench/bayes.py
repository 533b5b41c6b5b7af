"""The posterior of the Aarset bi-Weibull, beside NumPyro's and nutpie's, with the same priors."""

import os
import tempfile
import time
from collections.abc import Callable, Iterator
from typing import Any

import numpy as np

import pywb
import pywb.bayes
from bench.page import header, ratio, row
from bench.timing import best_time, duration

TIMES = np.array(pywb.datasets.load("aarset").lower)
# The mean and the standard deviation of the logarithms.
SHAPE, SCALE = (0.0, 2.0), (4.5, 2.0)
CHAINS, DRAWS, WARM_UP = 4, 1000, 500
# The peers start at the maximum, since their chains can otherwise settle on a lower one.
START = np.log([0.7, 82]), np.log([62, 85])

# From a seed to the log shapes and log scales, by chain and draw, and the seconds that sampling took.
Sampler = Callable[[int], tuple[Any, float]]


def timed(job: Callable[[], Any]) -> tuple[Any, float]:
    began = time.perf_counter()
    return job(), time.perf_counter() - began


def by_pywb(seed: int, times: Any = TIMES) -> tuple[Any, float]:
    priors = {"shape": pywb.Lognormal(*SHAPE), "scale": pywb.Lognormal(*SCALE)}
    draws, took = timed(lambda: pywb.bayes.fit(times, modes=2, priors=priors, rng=seed, workers=1).draws)
    return np.log(np.c_[draws["shape"], draws["scale"]]).reshape(CHAINS, DRAWS, 4), took


def loglik(xp: Any, log_shape: Any, log_scale: Any) -> Any:
    """The ties at 85 and 86 are taken as rounded up, as pywb takes them."""

    def level(ages: Any) -> Any:
        return xp.exp(log_shape) * (np.log(ages)[:, None] - log_scale)

    exact, rounded = level(TIMES[TIMES < 85]), TIMES[TIMES >= 85]
    rate = exact + log_shape
    before, after = (xp.sum(xp.exp(level(ages)), axis=1) for ages in (rounded - 1, rounded))
    within = xp.sum(xp.log(1 - xp.exp(before - after)) - before)
    return xp.sum(xp.logaddexp(rate[:, 0], rate[:, 1])) - xp.sum(xp.exp(exact)) + within


def by_numpyro() -> Sampler:
    import jax
    import numpyro
    from numpyro import distributions, infer

    def model() -> None:
        ordered = distributions.ImproperUniform(distributions.constraints.ordered_vector, (), (2,))
        log_shape = numpyro.sample("log_shape", ordered)
        log_scale = numpyro.sample("log_scale", distributions.Normal(*SCALE).expand([2]))
        prior = distributions.Normal(*SHAPE).log_prob(log_shape).sum()
        numpyro.factor("rest", prior + loglik(jax.numpy, log_shape, log_scale))

    start = infer.init_to_value(values=dict(zip(("log_shape", "log_scale"), START, strict=True)))

    # Compiled as a whole, since NumPyro's own loop compiles again for each run.
    @jax.jit
    def chain(key: Any) -> Any:
        chains = infer.MCMC(
            infer.NUTS(model, init_strategy=start), num_warmup=WARM_UP, num_samples=DRAWS, progress_bar=False
        )
        chains.run(key)
        found = chains.get_samples()
        return jax.numpy.hstack([found["log_shape"], found["log_scale"]])

    return lambda seed: timed(
        lambda: np.array([chain(key) for key in jax.random.split(jax.random.PRNGKey(seed), CHAINS)])
    )


def by_nutpie() -> Sampler:
    import nutpie
    import pymc

    with pymc.Model() as model:
        ordered = pymc.distributions.transforms.ordered
        log_shape = pymc.Normal("log_shape", *SHAPE, shape=2, transform=ordered, initval=START[0])
        log_scale = pymc.Normal("log_scale", *SCALE, shape=2, initval=START[1])
        pymc.Potential("loglik", loglik(pymc.math, log_shape, log_scale))
    compiled = nutpie.compile_pymc_model(model, jitter_rvs=set())

    def sample(seed: int) -> tuple[Any, float]:
        options = {"draws": DRAWS, "tune": WARM_UP, "chains": CHAINS, "cores": 1, "progress_bar": False}
        trace, took = timed(lambda: nutpie.sample(compiled, seed=seed, **options))
        return np.concatenate([trace.posterior["log_shape"], trace.posterior["log_scale"]], axis=2), took

    return sample


def measure(make: Callable[[], Sampler]) -> tuple[Any, float, float]:
    """The draws of five runs, the seconds to a first answer, and the most effective samples a second."""
    import arviz

    sampler, compiling = timed(make)
    first = compiling + sampler(0)[1]
    runs = [sampler(seed) for seed in range(1, 6)]
    rate = max(min(float(arviz.ess(draws[..., k])) for k in range(4)) / took for draws, took in runs)
    return np.concatenate([draws.reshape(-1, 4) for draws, _ in runs]), first, rate


def report() -> Iterator[str]:
    """Yield the lines of the tables."""
    with tempfile.TemporaryDirectory() as cache:
        # An empty cache, as for a model that has not been run before.
        os.environ["PYTENSOR_FLAGS"] = f"base_compiledir={cache}"
        import jax  # noqa: F401  Importing is left out of every first answer.
        import numpyro  # noqa: F401
        import nutpie  # noqa: F401
        import pymc  # noqa: F401

        found = {
            "pywb": measure(lambda: by_pywb),
            "NumPyro": measure(by_numpyro),
            "nutpie": measure(by_nutpie),
        }
    ours, first, rate = found["pywb"]
    yield header("sampler", "shapes", "scales", "first answer", "effective samples a second")
    for name, (draws, own_first, own_rate) in found.items():
        gaps = (
            np.quantile(draws, [0.05, 0.5, 0.95], axis=0) - np.quantile(ours, [0.05, 0.5, 0.95], axis=0)
        ) / ours.std(0)
        if np.abs(gaps).max() > 0.15:
            raise RuntimeError(
                f"{name}'s posterior differs from pywb's by {np.abs(gaps).max():.2f} standard deviations"
            )
        medians = [f"{value:.3g}" for value in np.exp(np.median(draws, axis=0))]
        yield row(
            name, ", ".join(medians[:2]), ", ".join(medians[2:]), duration(own_first), f"{own_rate:,.0f}"
        )
    peers = [found["NumPyro"], found["nutpie"]]
    sooner, faster = min(peer[1] for peer in peers) / first, rate / max(peer[2] for peer in peers)
    lives = pywb.PolyWeibull([0.7, 5], [1000, 100]).rvs(1_000_000, rng=1)
    times = [
        best_time(lambda rows=rows: by_pywb(1, lives[:rows]), 0.5)
        for rows in (100, 1000, 10**4, 10**5, 10**6)
    ]
    growth = np.max(np.divide(times[1:], times[:-1]))
    yield ""
    yield header("pywb against the better peer", "measured")
    yield row("sooner to a first answer", ratio(sooner))
    yield row("more effective samples a second", ratio(faster))
    yield row(
        "time for ten times the rows, at worst, from 100 to 1,000,000",
        ratio(growth),
    )
