"""A fit, with its data and what was asked, so that everything can still be done with it."""

import math
from typing import Any

import numpy as np

from pywb._data import LifeData
from pywb._distributions.identity import Structure, family_of
from pywb._distributions.poly_weibull import PolyWeibull
from pywb._fitting.batches import life_problem
from pywb._fitting.estimates import Estimates
from pywb._fitting.request import Request
from pywb._fitting.result import Fit
from pywb._fitting.stand_in import Facts, StandIn
from pywb._saving.distributions import get_distribution, put_distribution
from pywb._saving.values import expect, get_column, put, put_column, real, reals, texts
from pywb._service import Service

COLUMNS = ("lower", "upper", "count", "entry", "cutoff")
CRITERIA = ("aic", "aicc", "bic", "hqic")
MOST_MODES = 64


def put_fit(fit: Fit) -> dict[str, Any]:
    request, record, data = fit._request, fit._record, fit._data
    return {
        "distribution": put_distribution(fit.dist),
        **put_estimates(fit),
        "mode_failures": put(record["mode_failures"]),
        "trials": put(record["trials"]),
        "needed_gain": record["needed_gain"],
        "request": put_request(request),
        **put_batch(request),
        "data": put_data(data),
    }


def put_estimates(fit: Estimates[Any]) -> dict[str, Any]:
    names = ("model", "status", "notes", "loglik", *CRITERIA, "names", "cov")
    codes = {"note_codes": put(fit._record["note_codes"])} if fit._record.get("note_codes") else {}
    return {**{name: put(getattr(fit, name)) for name in names}, "se": put(fit._record["se"]), **codes}


def put_request(request: Request) -> dict[str, Any]:
    """All but its name."""
    names = ("structure", "by_modes", "by_causes", "modes", "fixed", "start", "max_shape")
    return {name: put(getattr(request, name)) for name in names}


def put_batch(request: Request) -> dict[str, Any]:
    """It stands beside the request, where it raises the version of the document."""
    return {} if request.batch is None else {"batch": request.batch}


def put_data(data: LifeData) -> dict[str, Any]:
    if isinstance(data, StandIn):
        return {"left_out": data.facts._asdict()}
    columns = data.__getstate__()["columns"]
    return {
        **{name: put(columns[name]) for name in (*COLUMNS, "mode")},
        "covariates": [put_column(name, column) for name, column in data.covariates.items()],
        "source": data.source,
        "time_name": data.time_name,
        "units": data._units,
        **_put_service(data._service),
    }


def _put_service(service: Service) -> dict[str, Any]:
    """Each key is there only if it says something."""
    saved: dict[str, Any] = {}
    if service.present is not None:
        saved |= {"present": put(service.present), "warranty": put(service.warranty)}
    if service.cells is not None:
        saved |= {"chart": put(service.cells.ravel()), "shipments": put(service.shipments)}
    return saved


def _get_service(saved: dict[str, Any], rows: int) -> Service:
    return Service(
        np.reshape(reals(saved["present"]), rows) if "present" in saved else None,
        real(saved.get("warranty", "inf")),
        np.reshape(reals(saved["chart"]), (-1, 4)) if "chart" in saved else None,
        tuple((age, expect(label, str)) for age, label in saved.get("shipments", ())),
    )


def _count(saved: Any) -> int:
    if not 0 <= expect(saved, int) <= MOST_MODES:
        raise ValueError(f"{saved} is not a number of modes")
    return int(saved)


def _structure(saved: Any) -> Structure:
    name, count, parts = saved
    return expect(name, str), _count(count), tuple(map(_structure, expect(parts, list)))


def get_data(saved: dict[str, Any]) -> LifeData:
    if "left_out" in saved:
        return StandIn.of(Facts(**expect(saved["left_out"], dict)))
    columns: dict[str, Any] = {name: reals(saved[name]) for name in COLUMNS if saved[name] is not None}
    mode = None if saved["mode"] is None else texts(saved["mode"])
    data = LifeData.from_intervals(
        **columns, mode=mode, covariates=dict(map(get_column, saved["covariates"]))
    )
    data._source = None if saved["source"] is None else expect(saved["source"], str)
    # These two may be absent.
    data._time_name = None if saved.get("time_name") is None else expect(saved["time_name"], str)
    data._units = {name: expect(unit, str) for name, unit in expect(saved.get("units", {}), dict).items()}
    data._service = _get_service(saved, len(data))
    return data


def get_request(saved: dict[str, Any]) -> Request:
    asked = saved["request"]
    if not real(asked["max_shape"]) > 0:
        raise ValueError("max_shape is not positive")
    return Request(
        name=expect(saved["model"], str),
        structure=_structure(asked["structure"]),
        by_modes=expect(asked["by_modes"], bool),
        by_causes=expect(asked["by_causes"], bool),
        modes=_count(asked["modes"]),
        fixed=tuple((expect(name, str), real(value)) for name, value in asked["fixed"]),
        start=tuple(reals(asked["start"])),
        max_shape=real(asked["max_shape"]),
        batch=expect(saved["batch"], str) if "batch" in saved else None,
    )


def get_note_codes(saved: dict[str, Any]) -> list[tuple[str, bool]]:
    """The key may be absent."""
    return [(expect(code, str), expect(is_caution, bool)) for code, is_caution in saved.get("note_codes", ())]


def get_estimates(saved: dict[str, Any], names: list[str], values: list[float]) -> dict[str, Any]:
    """The part of a record that every kind of fit has."""
    record: dict[str, Any] = {
        "names": names,
        "values": values,
        "se": reals(saved["se"]),
        "free": [names.index(name) for name in texts(saved["names"])],
        "cov": [value for row in saved["cov"] for value in reals(row)],
        "loglik": real(saved["loglik"]),
        "criteria": tuple(real(saved[name]) for name in CRITERIA),
        "status": saved["status"],
        "notes": texts(saved["notes"]),
        "note_codes": get_note_codes(saved),
    }
    sizes = len(record["se"]) == len(values) == len(names) and len(record["cov"]) == len(record["free"]) ** 2
    if not (
        sizes and record["status"] in ("converged", "reduced", "bounded") and math.isfinite(record["loglik"])
    ):
        raise ValueError("the parts of the fit do not agree")
    return record


def get_fit(saved: dict[str, Any]) -> Fit:
    dist, request = get_distribution(saved["distribution"]), get_request(saved)
    data, names = get_data(saved["data"]), dist._model.names
    if request.batch is not None:
        names = life_problem(request, data).parameters().names
    record: Any = {
        "structure": dist._structure(),
        **get_estimates(saved, names, dist._model.values),
        "mode_failures": reals(saved["mode_failures"]),
        "needed_gain": real(saved["needed_gain"]),
        "trials": [(_count(modes), real(loglik), real(fewest)) for modes, loglik, fewest in saved["trials"]],
    }
    size = family_of(request.structure).size * max(request.modes if request.by_modes else 1, 1)
    modes = record["structure"][1]
    if len(request.start) not in (0, size) or (
        isinstance(dist, PolyWeibull) and len(record["mode_failures"]) != modes
    ):
        raise ValueError("the parts of the fit do not agree")
    fit = Fit._of(request, data, record)
    if fit.labels is not None and request.batch is None and len(fit.labels) != modes:
        raise ValueError("the causes in the data are not those of the fit")
    return fit
