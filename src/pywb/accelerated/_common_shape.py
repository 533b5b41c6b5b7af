"""The likelihood-ratio test of one shape at all stresses (Nelson 1990)."""

from collections.abc import Iterator

import numpy as np
from numpy.typing import NDArray

from pywb._data import LifeData
from pywb._errors import NoMaximumError
from pywb._fitting import causes
from pywb._fitting.request import Request, named_requests
from pywb._inference.significance import Significance, chi_squared_tail
from pywb._text import counted
from pywb.accelerated._experiment import Experiment, Setup
from pywb.accelerated._fit import fitted
from pywb.accelerated._laws import MOST_LEVELS
from pywb.accelerated._result import AcceleratedFit

# With fewer failures at a level, its own shape is so biased that the p-value is noticeably too small.
ENOUGH_FAILURES = 10


def common_shape(fit: AcceleratedFit) -> Significance:
    test = fit._test
    if test.setup.steps:
        raise ValueError(
            "under steps every unit meets the same stresses, so no level has a shape of its own."
        )
    cells = [rows for _, rows in test.cells()]
    if len(cells) > MOST_LEVELS:
        raise NoMaximumError(
            f"there are {len(cells):,} different stress levels, but the test takes at most {MOST_LEVELS}. "
            "Round the stresses."
        )
    statistic, freedom, fewest, left_out = 0.0, 0, np.inf, 0
    for request, data in _lives(fit):
        alone = _each_level(request, data, cells)
        left_out += len(cells) - len(alone)
        if len(alone) > 1:
            kept = [rows for rows, _, _ in alone]
            joint = data._take(np.concatenate(kept))
            joint._covariates = {"level": np.repeat(np.arange(len(kept)), list(map(len, kept)))}
            common = fitted(Experiment(Setup(request, {"level": "categorical"}, {}, "celsius"), joint))
            if common.status != "converged":
                raise NoMaximumError(
                    f"with a scale for each level, {request.name} has no regular maximum to test."
                )
            statistic += 2 * max(sum(loglik for _, loglik, _ in alone) - common.loglik, 0)
            freedom += sum(size for _, _, size in alone) - common.n_params
            fewest = min(fewest, *(data._take(rows).n_failures for rows in kept))
    if freedom < 1:
        raise NoMaximumError(
            "the test needs a free shape, and two stress levels with enough failures to fit alone."
        )
    notes = [f"{counted(left_out, 'level')} had no estimate alone, and took no part."] * bool(left_out)
    if fewest < ENOUGH_FAILURES:
        notes.append(
            f"one level has only {counted(int(fewest), 'failure')}, so the p-value is likely to be too small."
        )
    name = f"a shape for each level against one ({counted(freedom, 'degree')} of freedom)"
    return Significance(name, statistic, chi_squared_tail(statistic, freedom), "chi-squared", notes, {})


def _each_level(
    request: Request, data: LifeData, cells: list[NDArray[np.intp]]
) -> list[tuple[NDArray[np.intp], float, int]]:
    """The rows, log-likelihood and number of parameters of each level that has a regular maximum."""
    found, fitter = [], request.fitter()
    for rows in cells:
        try:
            record = fitter.fit(data._take(rows)._rows)
        except NoMaximumError:
            continue
        if record["status"] == "converged":
            found.append((rows, record["loglik"], len(record["free"])))
    return found


def _lives(fit: AcceleratedFit) -> Iterator[tuple[Request, LifeData]]:
    """The model and the data of each cause, to which the others' failures are survivors."""
    test, data = fit._test, fit.data
    held = test.fixed()
    if not fit.labels:
        yield test.setup.request._replace(fixed=tuple(held)), data
        return
    bits, failed = causes.candidates(data), (data.upper < np.inf) & (data.count > 0)
    masked = (bits == 0) | (bits & (bits - np.uint64(1)) != 0)
    if (failed & (masked | (data.lower < data.upper))).any() or (data.cutoff < np.inf).any():
        raise ValueError(
            "with causes, the test needs an exact time and one known cause for each failure, and no cutoff."
        )
    for j in range(len(fit.labels)):
        if f"shape[{j}]" not in dict(held):
            own = failed & (bits == np.uint64(1 << j))
            yield (
                named_requests()["weibull"],
                LifeData(np.maximum(data.lower, 0), own, count=data.count, entry=data.entry),
            )
