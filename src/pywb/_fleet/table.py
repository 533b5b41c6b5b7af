"""`group_table`."""

from collections.abc import Mapping, Sequence
from typing import Any, Unpack

import numpy as np
from numpy.typing import ArrayLike

from pywb import _core
from pywb._arguments import Side, points, whole_number
from pywb._fitting.request import ModelLike, read_request
from pywb._fleet.frames import in_memory, library_of
from pywb._fleet.job import Job
from pywb._groups.pooled import require_poolable
from pywb._groups.table import Questions
from pywb._reading.options import ColumnOptions, checked
from pywb._summary.request import checked_request

# These read a row by those before it, which may be of other groups or on other machines.
BY_PLACE = ("gaps", "cumulative", "layout", "skip")


def _options(given: Mapping[str, Any], by: list[str]) -> dict[str, Any]:
    options = checked(given, ColumnOptions)
    for name in BY_PLACE:
        if options.get(name):
            raise ValueError(
                f"{name} depends on the order of the rows, so it cannot be used in a table of groups."
            )
    ignored = options.get("ignore", [])
    ignored = [ignored] if isinstance(ignored, str | int) else ignored
    return options | {"ignore": [*ignored, *by], "without_covariates": True}


def group_table(
    frame: Any,
    by: str | Sequence[str],
    model: ModelLike = "weibull",
    *,
    b_life: ArrayLike = 10,
    age: ArrayLike = (),
    ahead: ArrayLike = (),
    level: float = 0.95,
    side: Side = "both",
    pool: bool = False,
    fixed: Mapping[str, Any] | None = None,
    workers: int | None = None,
    progress: bool | None = None,
    **read_options: Unpack[ColumnOptions],
) -> Any:
    """Fit each part number or other group of a data frame, and return a table of figures and limits.

    The table has the columns `by`, with their own types, and then the fields of `Row`, whatever the data. A
    group that has no estimate, or a row that cannot be read, has nulls and the reason in its notes. Every
    caution is in the notes of the rows that it is about.

    Parameters
    ----------
    frame : data frame
        A pandas, Polars, Dask or Spark frame gives one of its own kind, and the last two are lazy. Anything
        else, such as a DuckDB relation or a dict of columns, gives an Arrow table.
    by : str or list of str
        The columns that say which group a row is in. Rows whose key is null are a group too.
    model, fixed
        As in `fit`. With a fixed shape, a group with no failures has Weibayes limits.
    b_life, age : float or sequence of float
        The B-lives to give, in percent, and the ages at which to give the reliability.
    ahead : sequence of float
        Rising times from now, by which to forecast the failures among the group's units in service.
    level, side
        Those of the limits.
    pool : bool, default False
        Let the groups borrow from each other, as in `fit_groups`.
    workers : int, optional
        The most threads. By default it is one for each CPU, or on a cluster one for each task.
    progress : bool, optional
        Whether long work on one machine shows a bar. By default, only on a terminal.
    **read_options
        Those of `LifeData.from_frame`, such as `time` and `event`.

    Examples
    --------
    >>> import pandas, pywb
    >>> rows = {"part": list("aaaab"), "days": [90, 250, 310, 400, 400], "failed": [1, 1, 1, 0, 0]}
    >>> frame = pandas.DataFrame(rows)
    >>> pywb.group_table(frame, "part", fixed={"shape": 2}, side="lower")[["part", "lower", "method"]].round()
      part  lower      method
    0    a   67.0  calibrated
    1    b   75.0    Weibayes
    """
    names = (
        list(dict.fromkeys([by] if isinstance(by, str) else by)) if isinstance(by, str | list | tuple) else []
    )
    if not names or not all(isinstance(name, str) for name in names):
        raise TypeError(f"by is {by!r}, but it must be the name of a column, or a list of names.")
    frame = frame.to_native() if hasattr(type(frame), "to_native") else frame  # Narwhals
    library, request = library_of(frame), read_request(model, None, fixed, None)
    threads = whole_number("workers", workers) or int(library in ("dask", "pyspark"))
    life = checked_request(level, None, side, b_life, age)._replace(workers=threads, memory=None)
    questions = Questions(life, tuple(np.ravel(points(ahead)).tolist()), names_rows=False)
    if not questions.names():
        raise ValueError("b_life, age and ahead are all empty, so the table would have no rows.")
    _core.check_table_request(questions.for_core(request, np.inf, ()))
    if pool:
        require_poolable(request)
    job = Job(names, request, questions, _options(read_options, names), bool(pool))
    if library in ("dask", "pyspark"):
        from pywb._fleet.clusters import on_dask, on_spark

        return (on_dask if library == "dask" else on_spark)(job, frame)
    table = job.whole_table(in_memory(frame), progress)
    return table.lazy() if library == "polars" and not hasattr(frame, "get_columns") else table
