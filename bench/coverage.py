"""How often 95% limits on the B10 life hold the truth. Run as ``python -m bench.coverage``."""

import warnings

import numpy as np

import pywb

SAMPLES = 1000
REPLICATES = 400
METHODS = ("wald", "profile", "bootstrap")

WEIBULL = pywb.Weibull(2, 100)
# The truth, the model, the units, and the share that fail before the test ends.
CASES = (
    (WEIBULL, "weibull", 10, 1.0),
    (WEIBULL, "weibull", 50, 1.0),
    (WEIBULL, "weibull", 200, 0.04),
    (pywb.Lognormal(4, 0.8), "lognormal", 30, 0.5),
    (pywb.PolyWeibull([0.7, 8], [120, 85]), "bi-weibull", 60, 1.0),
)


def weibayes_misses(units: int, stop) -> float:
    """The share of samples whose one-sided 95% limit is too high. `stop` gives the end of a sample's test."""
    misses, samples = 0, 20 * SAMPLES
    for lives in WEIBULL.rvs(units * samples, rng=1).reshape(samples, units):
        end = stop(lives)
        found = pywb.weibayes(pywb.LifeData(np.minimum(lives, end), lives <= end), WEIBULL.shape)
        misses += found.quantile(0.1).lower > WEIBULL.ppf(0.1)
    return misses / samples


def main() -> None:
    warnings.simplefilter("ignore", pywb.FitWarning)
    print(f"Share of {SAMPLES:,} samples in which the truth is inside the limits (and below the lower one)")
    for truth, model, units, failing in CASES:
        rng, b10, end = np.random.default_rng(1), truth.ppf(0.1), truth.ppf(failing)
        inside, below, unfitted = np.zeros(3), np.zeros(3), 0
        for _ in range(SAMPLES):
            lives = truth.rvs(units, rng)
            try:
                fit = pywb.fit(pywb.LifeData(np.minimum(lives, end), lives < end), model)
            except pywb.NoMaximumError:
                unfitted += 1
                continue
            found = [
                fit.quantile(0.1, method=method, replicates=REPLICATES, rng=rng, progress=False)
                for method in METHODS
            ]
            inside += [limits.lower <= b10 <= limits.upper for limits in found]
            below += [b10 < limits.lower for limits in found]
        shares = (
            f"{method} {inside[k] / SAMPLES:.1%} ({below[k] / SAMPLES:.1%})"
            for k, method in enumerate(METHODS)
        )
        print(
            f"{model}, {units} units, {failing:.0%} failing:",
            *shares,
            f"no fit {unfitted}",
            sep="  ",
            flush=True,
        )
    for name, stop in (("the first failure", np.min), ("the median life", lambda _: WEIBULL.median())):
        print(
            f"Weibayes, 10 units, stopped at {name}: too high {weibayes_misses(10, stop):.1%}, of 5% allowed"
        )


if __name__ == "__main__":
    main()
