"""Sampling a posterior."""

from collections.abc import Iterable, Mapping
from functools import partial
from typing import Any

from pywb import _core
from pywb._arguments import Seed, real_number, whole_number
from pywb._batches import in_batches, seed_of
from pywb._data import DataLike, as_life_data
from pywb._fitting.batches import in_batches_of
from pywb._fitting.request import ModelLike, read_request
from pywb._inference.intervals import warn_of
from pywb._inference.life import remarks_of
from pywb._origins import noted
from pywb._summary.contents import caution, texts_of
from pywb.accelerated._fit import read_setup, with_batch
from pywb.accelerated._laws import Law, Temperature
from pywb.accelerated._temperature import NOT_GIVEN
from pywb.bayes._posterior import Posterior, SamplingRecord
from pywb.bayes._priors import PriorInUse, Priors, read_priors
from pywb.bayes._problem import BayesProblem

MOST_MODES = 8


@noted("pywb.bayes.fit")
def fit(
    data: DataLike,
    model: ModelLike = "poly-weibull",
    *,
    laws: Mapping[str, Law] | Mapping[str, Mapping[str, Law]] | None = None,
    modes: int | Mapping[int, float] | None = None,
    priors: Priors | None = None,
    draws: int = 4000,
    rng: Seed = None,
    workers: int | None = None,
    progress: bool | None = None,
    fixed: Mapping[str, Any] | None = None,
    steps: Mapping[str, Iterable[Any]] | None = None,
    temperature: Temperature = NOT_GIVEN,
    batch: Any = None,
) -> Posterior:
    """Sample the posterior of a model. It needs no starting values and no tuning.

    Parameters
    ----------
    data : LifeData or array_like
    model : str, class or distribution, default "poly-weibull"
        As in `pywb.fit`. With `laws`, the default is one Weibull.
    laws, steps, temperature : optional
        For a regression on stresses, as in `pywb.accelerated.fit`.
    modes : int or mapping, optional
        The number of modes of a poly-Weibull or a mixture, or the prior weight of each number, as in
        ``{1: 0.5, 2: 0.5}``. By default one to four have the weights 0.4, 0.3, 0.2 and 0.1.
    priors : mapping, optional
        A distribution for any parameter, or for one B-life, as in ``{"shape": between(1.5, 3), "B10": ...}``.
        One distribution serves every mode, and a list gives each its own. The rest have weak priors that do
        not depend on the unit of time, and the report lists them.
    draws : int, default 4000
        From 100 to 1,000,000. It is rounded up to a multiple of the four chains.
    rng : numpy.random.Generator or seed, optional
        A seed gives the same draws on any number of threads.
    workers : int, optional
    progress : bool, optional
        Whether long work shows a bar. By default, only on a terminal.
    fixed : mapping, optional
        Parameters to hold.
    batch : str or array_like, optional
        The batch of each unit, as in `pywb.fit`.

    Raises
    ------
    NoMaximumError
        If the posterior would be improper. The message names the prior that is needed.

    Warns
    -----
    FitWarning
        If R-hat or the effective sample size is still poor after the sampler has run on.

    Examples
    --------
    >>> import pywb
    >>> passed = pywb.LifeData([2000], [False], count=[30])
    >>> priors = {"shape": pywb.bayes.between(1.5, 3), "B10": pywb.bayes.between(100, 10_000)}
    >>> after = pywb.bayes.fit(passed, "weibull", priors=priors, rng=1)
    >>> 1500 < after.quantile(0.1, side="lower").lower < 2500
    True
    """
    data, weights = as_life_data(data)._within_first_day(), _mode_weights(modes)
    notes: list[str] = []
    if hasattr(model, "_fitted"):
        raise ValueError("a multivariate model has no posterior here. Fit it with pywb.multivariate.fit.")
    if laws is None:
        if steps is not None:
            raise ValueError("steps needs laws, which say how each stress acts.")
        asked = read_request(model, None if isinstance(modes, Mapping) else modes, fixed, None)
        posed = BayesProblem(*((asked, data) if batch is None else in_batches_of(asked, data, batch)))
    else:
        if modes is not None:
            raise ValueError("modes is not for a regression, whose modes are the recorded causes.")
        is_default = isinstance(model, str) and model == "poly-weibull"
        setup, notes = read_setup(data, laws, "weibull" if is_default else model, steps, fixed, temperature)
        posed = BayesProblem(*with_batch(setup, data, batch))
    if posed.test and fixed:
        posed.test.check_fixed()
    request = posed.request
    if weights and (not request.by_modes or request.by_causes or request.modes):
        raise ValueError('modes has weights, which are only for "poly-weibull" and "weibull-mixture".')
    count, threads = whole_number("draws", draws), whole_number("workers", workers)
    return sampled(posed, priors, weights, count, seed_of(rng), threads, progress, notes)


def sampled(
    posed: BayesProblem,
    priors: Priors | None,
    weights: list[float],
    draws: int,
    seed: int,
    workers: int,
    progress: bool | None,
    notes: list[str],
) -> Posterior:
    """The warning points at the caller of the function that calls this."""
    batches = partial(in_batches, unit="batches of draws", progress=progress)
    found = _core.sample_posterior(
        posed.problem, *read_priors(priors), weights, draws, seed, workers, batches
    )
    warn_of(found, stacklevel=3)
    used = [
        PriorInUse(
            one.name,
            one.text.replace("shifted,", "as given,"),
            one.is_default,
            one.quantiles,
        )
        for one in found.priors
    ]
    coded = [*remarks_of(found), *(caution("temperature_unit", text) for text in notes)]
    codes = [(note.code, note.is_caution) for note in coded]
    summary = SamplingRecord(
        found.mode_prior, found.mode_probabilities, used, found.rhat, found.ess, texts_of(coded), codes
    )
    return Posterior._of(posed, found.table(), summary, found)


def _mode_weights(modes: Any) -> list[float]:
    if not isinstance(modes, Mapping):
        return []
    counts = [whole_number("a number of modes", count) for count in modes]
    if not counts or not 1 <= min(counts) <= max(counts) <= MOST_MODES:
        raise ValueError(f"modes is {modes!r}, but it must give weights to numbers from 1 to {MOST_MODES}.")
    return [real_number(f"the weight of {j} modes", modes.get(j, 0)) for j in range(1, max(counts) + 1)]
