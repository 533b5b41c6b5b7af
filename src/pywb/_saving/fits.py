"""A fit, with its data and what was asked, so that everything can still be done with it."""

import math
from typing import TYPE_CHECKING, Any

from pywb._data import LifeData
from pywb._distributions.identity import Structure, family_of
from pywb._fitting.request import Request
from pywb._fitting.result import Fit
from pywb._saving.distributions import get_distribution, put_distribution
from pywb._saving.values import expect, get_column, put, put_column, real, reals, texts

if TYPE_CHECKING:
    from pywb._core import FitRecord

COLUMNS = ("lower", "upper", "count", "entry", "cutoff")
CRITERIA = ("aic", "aicc", "bic", "hqic")
MOST_MODES = 64


def put_fit(fit: Fit) -> dict[str, Any]:
    request, record, data = fit._request, fit._record, fit._data
    columns = data.__getstate__()["columns"]
    return {
        "distribution": put_distribution(fit.dist),
        **{
            name: put(getattr(fit, name))
            for name in ("model", "status", "notes", "loglik", *CRITERIA, "names", "cov")
        },
        "se": put(record["se"]),
        "mode_failures": put(record["mode_failures"]),
        "trials": put(record["trials"]),
        "needed_gain": record["needed_gain"],
        "request": {
            name: put(getattr(request, name))
            for name in ("structure", "by_modes", "by_causes", "modes", "fixed", "start", "max_shape")
        },
        "data": {
            **{name: put(columns[name]) for name in (*COLUMNS, "mode")},
            "covariates": [put_column(name, column) for name, column in data.covariates.items()],
            "source": data.source,
        },
    }


def _count(saved: Any) -> int:
    if not 0 <= expect(saved, int) <= MOST_MODES:
        raise ValueError(f"{saved} is not a number of modes")
    return int(saved)


def _structure(saved: Any) -> Structure:
    name, count, parts = saved
    return expect(name, str), _count(count), tuple(map(_structure, expect(parts, list)))


def _data(saved: dict[str, Any]) -> LifeData:
    columns: dict[str, Any] = {name: reals(saved[name]) for name in COLUMNS if saved[name] is not None}
    mode = None if saved["mode"] is None else texts(saved["mode"])
    data = LifeData.from_intervals(
        **columns, mode=mode, covariates=dict(map(get_column, saved["covariates"]))
    )
    data._source = None if saved["source"] is None else expect(saved["source"], str)
    return data


def get_fit(saved: dict[str, Any]) -> Fit:
    asked, dist = saved["request"], get_distribution(saved["distribution"])
    request = Request(
        name=expect(saved["model"], str),
        structure=_structure(asked["structure"]),
        by_modes=expect(asked["by_modes"], bool),
        by_causes=expect(asked["by_causes"], bool),
        modes=_count(asked["modes"]),
        fixed=tuple((expect(name, str), real(value)) for name, value in asked["fixed"]),
        start=tuple(reals(asked["start"])),
        max_shape=real(asked["max_shape"]),
    )
    names, (aic, aicc, bic, hqic) = dist._model.names, (real(saved[name]) for name in CRITERIA)
    record: FitRecord = {
        "structure": dist._structure(),
        "names": names,
        "values": dist._model.values,
        "se": reals(saved["se"]),
        "free": [names.index(name) for name in texts(saved["names"])],
        "cov": [value for row in saved["cov"] for value in reals(row)],
        "loglik": real(saved["loglik"]),
        "criteria": (aic, aicc, bic, hqic),
        "status": saved["status"],
        "notes": texts(saved["notes"]),
        "mode_failures": reals(saved["mode_failures"]),
        "needed_gain": real(saved["needed_gain"]),
        "trials": [(_count(modes), real(loglik), real(fewest)) for modes, loglik, fewest in saved["trials"]],
    }
    starts = (0, family_of(request.structure).size * max(request.modes if request.by_modes else 1, 1))
    sizes = (
        len(record["se"]) == len(names)
        and len(record["cov"]) == len(record["free"]) ** 2
        and len(request.start) in starts
    )
    if not (
        sizes and record["status"] in ("converged", "reduced", "bounded") and math.isfinite(record["loglik"])
    ):
        raise ValueError("the parts of the fit do not agree")
    return Fit._of(request, _data(saved["data"]), record)
