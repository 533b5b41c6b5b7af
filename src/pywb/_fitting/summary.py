"""The summary of a fit."""

from __future__ import annotations

import itertools
import math
from collections.abc import Sequence
from functools import partial
from typing import TYPE_CHECKING, Any

import numpy as np

from pywb import _core
from pywb._dialect import in_dialect
from pywb._distributions.poly_weibull import PolyWeibull
from pywb._distributions.weibull import Weibull
from pywb._errors import ConvergenceError
from pywb._fitting.batch_effects import add_batches, unused_batches
from pywb._fitting.batches import life_problem
from pywb._fitting.request import Request, named_requests
from pywb._fitting.values import modes_of, trials_of
from pywb._inference import summary as shared
from pywb._inference.replicate_tasks import LimitRequest
from pywb._summary import wording
from pywb._summary.contents import Contents, Item, Note, Row, Table, caution, notes_from
from pywb._summary.findings import Finding, add_findings, bare_finding, finding
from pywb._text import capitalised, figure, grouped, listed_words, model_name

if TYPE_CHECKING:
    from pywb._data import LifeData
    from pywb._fitting.estimates import Estimates
    from pywb._fitting.result import Fit
    from pywb._inference.life import Life
    from pywb._summary.request import SummaryRequest

TRADE_NAMES = {"shape": "shape (beta)", "scale": "scale (eta)"}


def parameter_findings(fit: Estimates[Any], request: SummaryRequest, names: Sequence[str]) -> list[Finding]:
    record = fit._record
    bare = [bare_finding(name, value, request) for name, value in zip(names, record["values"], strict=True)]
    try:
        found = list(map(finding, names, fit._requested_parameters(request)._each()))
    except (ConvergenceError, ValueError) as error:
        if request.method:
            raise
        found = [
            one._replace(notes=[caution("no_limit", f"some limits could not be found: {error}")])
            for one in bare
        ]
    return [
        found[i]._replace(error=grouped(error))
        if error or i in record["free"]
        else bare[i]._replace(error="fixed")
        for i, error in enumerate(record["se"])
    ]


def add_parameters(contents: Contents, findings: list[Finding], are_the_answer: bool) -> None:
    shown = findings if are_the_answer else [one.unasked() for one in findings]
    add_findings(contents, shown, "Parameters", "the parameters")


def criteria(fit: Estimates[Any]) -> str:
    return (
        f"The status of the fit is {fit.status}. It has log-likelihood {fit.loglik:.3f}, AIC {fit.aic:.2f}, "
        f"AICc {fit.aicc:.2f} and BIC {fit.bic:.2f}."
    )


def how_fitted(fit: Estimates[Any], names: Sequence[str], data: str) -> str:
    """Say what was assumed, and that the rest was estimated from these data."""
    record = fit._record
    held = [
        f"the {name} was assumed to be {value:g}"
        for i, (name, value, error) in enumerate(zip(names, record["values"], record["se"], strict=True))
        if error == 0 and i not in record["free"]
    ]
    if not held:
        return f"It was fitted by maximum likelihood to {data}."
    rest = f"the {names[record['free'][0]]}" if len(record["free"]) == 1 else "the rest"
    return f"{capitalised(listed_words(held))}, and {rest} was fitted by maximum likelihood to {data}."


def _is_one_weibull(fit: Fit) -> bool:
    return isinstance(fit.dist, Weibull) or (isinstance(fit.dist, PolyWeibull) and len(fit.dist.shape) == 1)


def parameter_names(fit: Fit) -> list[str]:
    if _is_one_weibull(fit):
        return [name.removesuffix("[0]") for name in fit._record["names"]]
    labels = fit.labels
    return [wording.labelled(name, labels) for name in fit._record["names"]]


def model_sentence(fit: Fit, subject: str = "The model") -> str:
    dist, unit, names = fit.dist, fit.data.time_name, parameter_names(fit)
    fitted = how_fitted(fit, names, wording.units_text(fit.data))
    if not isinstance(dist, Weibull | PolyWeibull):
        parameters = [
            f"{name} {grouped(value)}" for name, value in zip(names, dist._model.values, strict=False)
        ]
        share = (
            f" So {100 * fit.params['fraction']:.3g}% of the units can ever fail."
            if fit.model == "limited-failure-weibull"
            else ""
        )
        return f"{subject} is the {model_name(fit.model)}, with {listed_words(parameters)}.{share} {fitted}"
    modes = [
        f"shape (beta) {grouped(shape)} and scale (eta) {wording.with_unit(scale, unit)}"
        for shape, scale in zip(np.ravel(dist.shape), np.ravel(dist.scale), strict=True)
    ]
    if len(modes) == 1:
        start = (
            f", from the threshold {wording.with_unit(dist.loc, unit)}"
            if isinstance(dist, Weibull) and dist.loc
            else ""
        )
        return f"{subject} is a Weibull (one failure mode), with {modes[0]}{start}. {fitted}"
    causes = fit.labels or [f"mode {j}" for j in range(len(modes))]
    each = "; ".join(f"{cause} has {mode}" for cause, mode in zip(causes, modes, strict=True))
    return f"{subject} has {len(modes)} competing failure modes, each a Weibull: {each}. {fitted}"


def _trend(shape: Row) -> list[str]:
    """Say what the limits on a lone Weibull's shape show of its failure rate."""
    if shape.lower is None or shape.upper is None or not shape.lower < shape.upper:
        return []
    limits = f"The shape's limits, {grouped(shape.lower, 3)} to {grouped(shape.upper, 3)},"
    if shape.lower > 1:
        return [f"{limits} are above 1, so the failure rate rises with age: the units wear out."]
    if shape.upper < 1:
        return [f"{limits} are below 1, so the failure rate falls with age, as it does with early defects."]
    return [f"{limits} include 1, so the data do not show whether the failure rate rises or falls with age."]


def _mode_table(fit: Fit) -> Table:
    rows = [["cause" if fit.labels else "mode", "hazard", "failures explained", "long-run share"]]
    for j, (mode, shape) in enumerate(zip(modes_of(fit), fit._record["values"], strict=False)):
        hazard = "falling" if shape < 1 else "rising" if shape > 1 else "constant"
        seen = f"{mode['failures']:.1f} ({mode['share_of_failures']:.1%})"
        rows.append([mode["label"] or str(j), hazard, seen, f"{mode['crude_probability']:.1%}"])
    return Table(rows, (0, 1), "The failures that each mode accounts for")


def _choice_of_modes(fit: Fit) -> list[Item]:
    if len(trials := trials_of(fit)) < 2:
        return []
    rows = [["modes", "log-likelihood", "gain", ""]]
    for trial in trials:
        if trial["modes"] == len(fit._record["mode_failures"]):
            remark = "chosen"
        elif math.isnan(trial["loglik"]):
            remark = "no estimate (no regular maximum)"
        else:
            remark = f"weakest mode has {trial['fewest_failures']:.1f} failures" if trial["modes"] > 1 else ""
        numbers = ["" if math.isnan(trial[key]) else f"{trial[key]:.3f}" for key in ("loglik", "gain")]
        rows.append([str(trial["modes"]), *numbers, remark])
    rule = (
        f"Another mode is added only if it raises the log-likelihood by more than "
        f"{figure(fit._record['needed_gain'])} and every mode explains at least 3 failures."
    )
    table = Table(rows, (0, 3), "The number of failure modes")
    return [table] if fit._request.modes else [table, rule]


def ignored_causes(asked: Request, data: LifeData) -> list[Note]:
    if data.mode is None or asked.by_causes or asked.discrete:
        return []
    failed = ((data.upper < np.inf) & (data.count > 0)).tobytes()
    if len(set(map(str.strip, set(itertools.compress(data.mode, failed)))) - {""}) < 2:
        return []
    model = in_dialect('The model "competing-risks"', "--model competing-risks")
    text = (
        f"the data record the causes of the failures, which this fit ignores. {model} fits a Weibull to each "
        "cause."
    )
    return [caution("causes_ignored", text)]


def pooled_batches(fit: Fit) -> list[Note]:
    asked = fit._request
    if asked.batch is not None or fit._plain() is not fit or not fit.data._covariates:
        return []
    one_life = named_requests()["weibull"] if asked.by_modes else asked
    return unused_batches(fit.data, (), partial(life_problem, one_life))


def doubts(fit: Fit, request: SummaryRequest) -> list[Note]:
    def found() -> list[Note]:
        of_model = notes_from(_core.model_doubts(fit._plain()._core_fit()))
        return [*pooled_batches(fit), *of_model, *ignored_causes(fit._request, fit._data)]

    return request.once(fit, "doubts", found)


def _rivals_outside(fit: Fit, life: Life, request: SummaryRequest) -> list[Note]:
    """Return a caution for each figure that an equally good family puts outside its limits."""
    asked = [("quantile", percent / 100) for percent in request.b_life] + [
        ("reliability", t) for t in request.age
    ]
    rivals = request.once(fit, "rivals", lambda: _core.equal_rivals(fit._core_estimates())) if asked else []
    if not rivals:
        return []
    notes = []
    for (quantity, point), one in zip(asked, shared.life_findings(life, request), strict=True):
        wanted = LimitRequest(quantity, np.array([point]), request.level, "wald", "both", given=request.given)
        ends = (math.nan if end is None else end for end in (one.row.lower, one.row.upper))
        notes += notes_from(_core.remarks_on_rivals(rivals, wanted.for_core(), *ends))
    return notes


def fit_contents(fit: Fit, request: SummaryRequest) -> Contents:
    contents, life = Contents("Life data analysis", data=fit.data), fit._as_life()
    contents.notes += [*fit._notes(), *doubts(fit, request)]
    shared.add_life(contents, life, request)
    contents.notes += _rivals_outside(fit, life, request)
    contents.conclusion.append(model_sentence(fit))
    if (warranty := fit.data._service.warranty) < math.inf:
        ends = wording.age_text(warranty, fit.data.time_name)
        contents.conclusion.append(f"Each unit was taken as watched until its warranty ended, at {ends}.")
    parameters = parameter_findings(fit, request, parameter_names(fit))
    if _is_one_weibull(fit):
        parameters = [one._replace(label=TRADE_NAMES.get(one.label, one.label)) for one in parameters]
        contents.conclusion += (
            _trend(parameters[0].row)
            if len(fit.dist._model.values) == 2 and not wording.is_strength(fit.data.time_name)
            else []
        )
    add_parameters(contents, parameters, not contents.rows)
    contents.conclusion += shared.bathtub_sentences(life)
    has_modes = isinstance(fit.dist, PolyWeibull) and len(fit.dist.shape) > 1
    if has_modes:
        contents.tables.append(_mode_table(fit))
    contents.checks += [criteria(fit), *_choice_of_modes(fit)]
    if request.test_of_fit != "no":
        shared.add_test_of_fit(contents, life, request)
    caption = "The failure rate at each age, and each mode's part in it. The bars come from the data alone."
    has_parts = has_modes or fit.dist._structure()[0] in ("Mixture", "Series")
    second = (
        shared.hazard_figure(fit, request, caption) if has_parts else shared.survival_figure(fit, request)
    )
    contents.figures += [shared.paper_figure(fit, request), second]
    add_batches(contents, fit, request)
    contents.overview = shared.overview_figure(fit, request)
    return contents
