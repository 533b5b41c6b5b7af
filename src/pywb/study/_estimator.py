"""How good is the maximum-likelihood estimator of a family?"""

import math
from collections.abc import Iterable, Iterator
from functools import partial
from typing import TYPE_CHECKING, Any, Literal

import numpy as np

from pywb import _core
from pywb._arguments import Seed, real_number
from pywb._distributions.base import Distribution
from pywb._fitting.request import Request, read_request
from pywb._inference.replication import Batch, Replicated, Span, replicate_each
from pywb._origins import noted
from pywb._summary.contents import Note, caution
from pywb.study._grid import Study, counts, seeds

if TYPE_CHECKING:
    from concurrent.futures import Executor

    from matplotlib.figure import Figure

MOST_UNITS = 10**8


class EstimatorStudy(Study):
    """The result of `estimator`, with a row for each size and parameter. ``result[name]`` is a column.

    ``size``, ``parameter``, ``truth``
        What was estimated.
    ``bias``, ``rmse``, ``coverage``
        Over the replicates that have an estimate, which may be on the edge of its range. A limit that
        does not exist counts as a miss.
    ``converged``, ``reduced``, ``bounded``, ``failed``
        How many replicates had each status.
    """

    level: float
    _captions = "Each sample size", "Error, coverage and convergence against the sample size."
    _quantities = tuple((name, name) for name in ("bias", "rmse", "coverage"))
    _group_columns = ("size", "parameter")

    def _title(self) -> str:
        return f"{self.replicates:,} replicates of each size; coverage of {100 * self.level:g}% limits"

    def _notes(self) -> list[Note]:
        if (self["converged"] == self.replicates).all():
            return []
        text = (
            "the bias, rmse and coverage come from the replicates that have an estimate. Those are the ones "
            "that converged, and those that were reduced to the edge of a parameter's range."
        )
        return [caution("some_left_out", text)]

    def plot(self) -> "Figure":
        """Error, coverage and convergence against the sample size. It needs Matplotlib."""
        from pywb.study._plots import estimator_figure

        return estimator_figure(self)


@noted("pywb.study.estimator")
def estimator(
    dist: Distribution,
    sizes: int | Iterable[int],
    replicates: int = 1000,
    *,
    end: float = math.inf,
    level: float = 0.95,
    method: Literal["wald", "profile", "calibrated"] = "wald",
    rng: Seed = None,
    workers: int | None = None,
    executor: "Executor | None" = None,
    progress: bool | None = None,
) -> EstimatorStudy:
    """Fit samples from a distribution, and measure the bias, the error and the coverage of the limits.

    Parameters
    ----------
    dist : Distribution
        The truth. Parameters that no data can separate are held at their true values.
    sizes : int or list of int
    replicates : int
        Of each size.
    end : float, optional
        The age at which each test stops. Units that outlive it are survivors.
    level, method, rng, workers, executor, progress
        As in `pywb.Fit.ci`.

    Examples
    --------
    >>> import pywb
    >>> study = pywb.study.estimator(pywb.Weibull(2, 100), 10, rng=1)
    >>> str(study["parameter"][0]), bool(0.25 < study["bias"][0] < 0.45)
    ('shape', True)
    """
    if not isinstance(dist, Distribution):
        raise TypeError(f"dist is {dist!r}, but it must be a distribution with its true values.")
    end, level = real_number("end", end), real_number("level", level)
    if not 0 < level < 1 or method not in ("wald", "profile", "calibrated"):
        raise ValueError(
            f"level is {level} and method is {method!r}, but they must be in (0, 1), and "
            '"wald", "profile" or "calibrated".'
        )
    if not dist.cdf(end) > 0 or (end == math.inf and dist.sf(end) > 0):
        raise ValueError(
            f"end is {end}, but some units must fail by then, and it must be finite if some never do."
        )
    grid, request = counts("sizes", sizes, 1, MOST_UNITS), _request(dist)
    job = partial(_run, request, dist, end, method, _core.normal_deviate((1 - level) / 2))
    done = replicate_each(
        [partial(job, size) for size in grid],
        seeds(rng, [(size,) for size in grid]),
        {"replicates": replicates, "workers": workers, "executor": executor, "progress": progress},
    )
    model = dist._model
    truth = dict(
        zip(model.names, model.values if request.start else _core.in_fitted_order(model), strict=True)
    )
    study = EstimatorStudy(
        [row for size, result in zip(grid, done, strict=True) for row in _rows(size, truth, result)],
        len(done[0].values),
    )
    study.level = level
    return study


def _request(dist: Distribution) -> Request:
    """Only a composition is given the truth as a start, since that says which part is which."""
    request, values = (
        read_request(dist, None, None, None),
        dict(zip(dist._model.names, dist._model.values, strict=True)),
    )
    held = tuple((name, values[name]) for name in _core.redundant_names(dist._model))
    return request._replace(fixed=held, start=request.start if request.structure[2] else ())


def _run(
    request: Request, dist: Distribution, end: float, method: str, z: float, size: int, span: Span
) -> Batch:
    how = getattr(_core.LimitMethod, method)
    return _core.estimator(request.fitter(1), dist._model, size, end, how, z, span)


def _rows(size: int, truth: dict[str, float], done: Replicated) -> Iterator[dict[str, Any]]:
    estimates, lower, upper = np.split(done.values[~np.isnan(done.values[:, 0])], 3, axis=1)
    total = len(estimates) or math.nan
    for i, (name, value) in enumerate(truth.items()):
        # A parameter that is held, such as a bound of Truncated, is not an estimate.
        if len(estimates) and (lower[:, i] == upper[:, i]).all():
            continue
        errors = estimates[:, i] - value
        yield {
            "size": size,
            "parameter": name,
            "truth": value,
            "bias": errors.sum() / total,
            "rmse": math.hypot(*errors) / math.sqrt(total),
            "coverage": ((lower[:, i] <= value) & (value <= upper[:, i])).sum() / total,
            **done.outcomes,
        }
