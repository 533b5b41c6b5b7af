"""Fitting every group in one call."""

from collections.abc import Mapping
from functools import partial
from typing import TYPE_CHECKING, Any, Literal, overload

import numpy as np
from numpy.typing import NDArray

from pywb import _core
from pywb._arguments import whole_number
from pywb._batches import chunks, in_batches, on_executor
from pywb._data import DataLike, LifeData, as_life_data
from pywb._errors import FitWarning
from pywb._fitting import causes
from pywb._fitting.request import ModelLike, Request, read_request
from pywb._groups.partition import Partition, key_columns, partition
from pywb._groups.result import GroupFits
from pywb._origins import noted
from pywb._warnings import warn

if TYPE_CHECKING:
    from concurrent.futures import Executor

    from pywb._groups.pooled import PooledGroups


@overload
def fit_groups(
    data: DataLike,
    by: Any,
    model: ModelLike = ...,
    *,
    modes: int | None = ...,
    fixed: Mapping[str, Any] | None = ...,
    max_shape: float | None = ...,
    workers: int | None = ...,
    executor: "Executor | None" = ...,
    progress: bool | None = ...,
    pool: Literal[False] = ...,
) -> GroupFits: ...
@overload
def fit_groups(
    data: DataLike,
    by: Any,
    model: ModelLike = ...,
    *,
    modes: int | None = ...,
    fixed: Mapping[str, Any] | None = ...,
    max_shape: float | None = ...,
    workers: int | None = ...,
    executor: "Executor | None" = ...,
    progress: bool | None = ...,
    pool: Literal[True],
) -> "PooledGroups": ...
@noted("pywb.fit_groups")
def fit_groups(
    data: DataLike,
    by: Any,
    model: ModelLike = "poly-weibull",
    *,
    modes: int | None = None,
    fixed: Mapping[str, Any] | None = None,
    max_shape: float | None = None,
    workers: int | None = None,
    executor: "Executor | None" = None,
    progress: bool | None = None,
    pool: bool = False,
) -> "GroupFits | PooledGroups":
    """Fit the model to each part number, site or other group. Each fit is that of `fit` on the group's rows.

    Parameters
    ----------
    data : LifeData, array_like or scipy.stats.CensoredData
    by : array_like, str or list of str
        A label for each row, or the name of a covariate. With several names, each key is a tuple.
    model, modes, fixed, max_shape, workers
        As in `fit`.
    executor : concurrent.futures.Executor, optional
        Where to run the fits, in large chunks. The result does not depend on it.
    progress : bool, optional
        Whether long work shows a bar. By default, only on a terminal.
    pool : bool, default False
        Let each group borrow from the others, so that one with few failures or none still has a life. Each
        then has one Weibull, and the result is a `PooledGroups`. It runs on this machine; `group_table` pools
        on a cluster.

    Warns
    -----
    FitWarning
        Once, if any group's status is not ``"converged"``.

    Examples
    --------
    >>> import pywb
    >>> lives = pywb.Weibull(2, 100).rvs(3000, rng=1)
    >>> lots = pywb.fit_groups(lives, [1, 2, 3] * 1000, "weibull")
    >>> lots.keys.tolist(), lots.params["shape"].round().tolist()
    ([1, 2, 3], [2.0, 2.0, 2.0])
    """
    request, life_data = read_request(model, modes, fixed, max_shape), as_life_data(data)._within_first_day()
    groups, threads = partition(life_data, by), whole_number("workers", workers)
    if pool:
        from pywb._groups.pooled import PooledGroups

        if executor is not None:
            raise ValueError(
                "pool=True takes no executor. To pool on a cluster, give pywb.group_table a Dask frame."
            )
        pooled = PooledGroups(request, life_data, groups, threads)
        pooled._by = key_columns(life_data, by, groups)
        return pooled
    if executor is None:
        fitter, rows = request.fitter(threads), causes.core_rows(request, life_data)

        def job(first: int, count: int) -> "_core.GroupColumns":
            return _core.fit_groups(
                fitter, rows, groups.order, groups.starts[first : first + count + 1], None, threads
            )

        batches = in_batches(job, len(groups.keys), "groups", progress)
    else:
        pieces = chunks(len(groups.keys))
        batches = on_executor(
            executor,
            _jobs(request, life_data, groups, pieces, threads or 1),
            [count for _, count in pieces],
            "groups",
            progress,
        )
    result = GroupFits(request, life_data, groups, batches)
    result._by = key_columns(life_data, by, groups)
    if (result.status != "converged").any():
        warn(
            f"{result._title()}. The result's `status` and `notes` say which, and why.",
            FitWarning,
            stacklevel=2,
        )
    return result


def _jobs(
    request: Request, data: LifeData, groups: Partition, pieces: list[tuple[int, int]], workers: int
) -> list[Any]:
    """Each job carries its own rows alone. Causes are numbered here, so that all chunks agree on them."""
    labels = causes.labels(request, data)
    candidates = None if labels is None else _core.candidates_of(causes.labelled_rows(data))
    bare = LifeData.__new__(LifeData)
    bare._rows = data._rows
    bare._label(len(data), None, None)
    jobs = []
    for first, count in pieces:
        starts = groups.starts[first : first + count + 1]
        rows = groups.order[starts[0] : starts[-1]]
        numbered = None if candidates is None else (candidates[rows], len(labels or ()), labels or ())
        jobs.append(
            partial(_fit_chunk, request, bare._take(rows), numbered, starts - starts[0], rows, workers)
        )
    return jobs


def _fit_chunk(
    request: Request,
    data: LifeData,
    numbered: tuple[NDArray[np.uint64], int, tuple[str, ...]] | None,
    starts: NDArray[np.intp],
    numbers: NDArray[np.intp],
    workers: int,
) -> "_core.GroupColumns":
    rows = data._rows if numbered is None else _core.with_causes(data._rows, *numbered)
    return _core.fit_groups(request.fitter(workers), rows, np.arange(len(data)), starts, numbers, workers)
