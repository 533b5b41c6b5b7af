"""Asks the core for confidence limits, and runs the batches of work that it calls for."""

from collections.abc import Callable, Sequence
from functools import partial
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from pywb import _core
from pywb._arguments import Method, Side, checked_level, points, real_number
from pywb._batches import in_batches
from pywb._inference import replicate_tasks
from pywb._inference.intervals import Estimate, estimate_of, warn_of
from pywb._inference.replicate_tasks import AnyFit, LimitRequest
from pywb._inference.replication import Resampling, check_keywords, replicator

# The argument at which each quantity of a life is taken.
ARGUMENTS = {"quantile": "p", "reliability": "t", "hazard": "t"}
# What each is called for a unit that has reached some age.
HEADINGS_GIVEN = {"quantile": "remaining life", "reliability": "reliability", "mean": "mean remaining life"}


def core_limits(fit: AnyFit, request: LimitRequest, options: Resampling) -> _core.Intervals:
    check_keywords(options)
    fitted = fit._core_estimates() if request.method == "wald" else fit._core_fit()
    return _core.confidence_intervals(
        fitted,
        request.for_core(fitted),
        replicator(partial(replicate_tasks.bootstrap, fit, request), options),
        partial(in_batches, unit="limits", progress=options.get("progress")),
    )


def find_limits(
    fit: AnyFit,
    request: LimitRequest,
    options: Resampling,
    name: str,
    labels: dict[str, Any],
    shape: tuple[int, ...],
    convert: Callable[[Any], Any] = np.asarray,
) -> Estimate:
    """The warning points at the caller of the public method, which must be two calls above this.

    `name` and `labels` are columns of the result. `convert` is applied to the value and the limits.
    """
    request = request._replace(level=checked_level(request.level, request.method, request.side))
    found = core_limits(fit, request, options)
    warn_of(found, stacklevel=4)
    return estimate_of(found, (request.level, request.method, request.side), name, labels, shape, convert)


def life_request(
    name: str, at: ArrayLike, how: tuple[float, Method, Side], stresses: Sequence[float], given: Any
) -> tuple[LimitRequest, str, dict[str, Any], tuple[int, ...]]:
    """The request for a quantity of a life, with the heading, the labels and the shape of its result."""
    places = points(at)
    if name == "reliability" and np.ndim(given):
        try:
            places, reached = map(np.array, np.broadcast_arrays(places, points(given)))
        except ValueError:
            raise ValueError(
                f"given has the shape {np.shape(given)}, but it needs an age for each t, whose shape is "
                f"{places.shape}."
            ) from None
        request = LimitRequest(
            name, places.ravel(), *how, tuple(stresses), each_given=reached.ravel().tolist()
        )
        return request, name, {"given": reached, "t": places}, places.shape
    labels: dict[str, Any] = {ARGUMENTS[name]: places.copy()} if name in ARGUMENTS else {}
    if given is not None:
        given = real_number("given", given)
        labels = {"given": np.full(places.shape, given), **labels}
    request = LimitRequest(name, np.array(places, order="C").ravel(), *how, tuple(stresses), given=given)
    return request, name if given is None else HEADINGS_GIVEN[name], labels, places.shape
