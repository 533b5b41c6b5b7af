"""The summary of a fit to repairs, with the checks of its model."""

from __future__ import annotations

import math
from typing import TYPE_CHECKING

from pywb import _core
from pywb._dialect import in_dialect
from pywb._errors import ConvergenceError
from pywb._fitting.summary import parameter_findings
from pywb._inference.significance import SIGNIFICANT
from pywb._summary import wording
from pywb._summary.contents import Contents, Picture, Row
from pywb._summary.findings import Finding, add_findings, row_of
from pywb._text import counted, grouped, p_text
from pywb.repairable._process import Process, RepairModel

if TYPE_CHECKING:
    from pywb._summary.request import SummaryRequest
    from pywb.repairable._power_law import PowerLawFit

# Fitting the rival models of a longer log would keep the reader waiting.
MOST_CHECKED_ROWS = 200_000
KIJIMA = {
    "kijima-1": (
        "Kijima's first model, in which a repair leaves the share q of the age gained since the last one"
    ),
    "kijima-2": (
        "Kijima's second model, in which a repair leaves the share q of the system's whole virtual age"
    ),
}


def _trend(fit: PowerLawFit) -> list[str]:
    if fit._model != RepairModel():
        return []
    if not (test := fit._trend_if_any()):
        return ["There are too few repairs to test for a trend."]
    result = f"(Laplace's test, {p_text(test.pvalue)})"
    if test.pvalue >= SIGNIFICANT:
        return [f"The data are consistent with a constant rate of repairs {result}."]
    return [f"Repairs come {'more' if test.statistic > 0 else 'less'} often as the systems age {result}."]


def _model_sentence(fit: PowerLawFit) -> str:
    log, model = fit.histories, fit._model
    data = f"fitted to {counted(log.n_repairs, 'repair')} of {counted(len(log.systems), 'system')}"
    where = (
        " The scale is that at the first level of each factor and the mean of any other term."
        if model.laws
        else ""
    )
    if model.repair in KIJIMA:
        return f"Imperfect repair, {data}. It is {KIJIMA[model.repair]}.{where}"
    system = "the average system" if model.frailty else "a system"
    return f"Power-law process, {data}: by the age t, {system} expects (t / scale) ^ shape repairs.{where}"


def _meanings(fit: PowerLawFit, rows: dict[str, Row]) -> list[str]:
    sentences = []
    if fit._model.repair in KIJIMA:
        sentences.append(
            f"The estimate of q is {grouped(rows['q'].estimate, 3)}, where 0 is as good as new and 1 is as "
            "bad "
            f"as old. {wording.claim(rows['q'], 'it')}".rstrip()
        )
    if fit._model.frailty:
        spread = math.sqrt(rows["frailty"].estimate)
        sentences.append(
            f"The systems' rates differ with a standard deviation of {spread:.0%} of their mean. Its square "
            "is the frailty."
        )
    return sentences


def _ratios(fit: PowerLawFit, rows: dict[str, Row]) -> list[Finding]:
    if not (test := fit._process.coding if fit._model.laws else None):
        return []
    found = []
    for change in test.coding.changes(test.values()):
        row = rows[test.terms[change.term].name]
        numbers = [
            None if value is None else change.ratio(value) for value in (row.estimate, row.lower, row.upper)
        ]
        own = row_of(f"scale ratio of {row.quantity}", None, numbers, row.level, row.side, row.method)
        found.append(Finding(own, f"{row.quantity}, {change.words}"))
    return found


def _gain(fit: PowerLawFit, model: RepairModel) -> float | None:
    """Return the p-value of a fuller model against the fit, or None if the log cannot determine it."""
    try:
        fuller = Process(fit.histories, model)
    except (ValueError, ConvergenceError):
        return None
    return _core.edge_test("", fit.loglik, fuller.loglik).pvalue


def _add_checks(contents: Contents, fit: PowerLawFit) -> None:
    model = fit._model
    if len(fit.histories) > MOST_CHECKED_ROWS:
        contents.checks.append(
            "With so long a log, imperfect repair and systems that differ were not tested."
        )
        return
    if not model.frailty and (pvalue := _gain(fit, model._replace(frailty=True))) is not None:
        result = f"(likelihood-ratio test, {p_text(pvalue)})"
        failed = (
            f"Some systems need more repairs than others {result}, so these limits are too narrow. Give "
            f"{in_dialect('frailty=True', '--frailty')}."
        )
        passed = f"The data are consistent with systems that are all alike {result}."
        contents.check("systems_differ", failed if pvalue <= SIGNIFICANT else passed, pvalue <= SIGNIFICANT)
    rivals = {name: _gain(fit, model._replace(repair=name)) for name in KIJIMA if model.repair == "minimal"}
    if known := {name: pvalue for name, pvalue in rivals.items() if pvalue is not None}:
        best = min(known, key=known.__getitem__)
        pvalue = min(len(known) * known[best], 1)  # The better of the two was chosen.
        result, advice = (
            f"(likelihood-ratio test, {p_text(pvalue)})",
            in_dialect(f'repair="{best}"', f"--model {best}"),
        )
        failed = (
            f"Repairs leave a system younger than it was {result}, which the power law denies. Give {advice}."
        )
        passed = (
            f"The data are consistent with minimal repair, which leaves a system as old as it was {result}."
        )
        contents.check("imperfect_repair", failed if pvalue <= SIGNIFICANT else passed, pvalue <= SIGNIFICANT)


def repairs_contents(fit: PowerLawFit, request: SummaryRequest) -> Contents:
    contents = Contents("Repairs of a fleet", [*_trend(fit), _model_sentence(fit)], fit.histories)
    contents.notes += fit._notes()
    request = request._replace(method=request.method or "calibrated")
    findings = parameter_findings(fit._estimates(request.method), request, list(fit.params))
    rows = {one.row.quantity: one.row for one in findings}
    contents.conclusion += _meanings(fit, rows)
    add_findings(
        contents,
        findings,
        "The power law" if fit._model.repair == "minimal" else "Imperfect repair",
        "the parameters",
    )
    add_findings(
        contents, _ratios(fit, rows), "The factor by which each term stretches the time between repairs"
    )
    _add_checks(contents, fit)
    caption = "The fitted model, over the repairs that a system has had by each age."
    contents.figures.append(Picture("pywb.repairable._plots.power_law_figure", (fit,), caption))
    return contents
