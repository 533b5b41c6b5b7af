"""The report on basis values: the answer, and each diagnostic with what it led to."""

from __future__ import annotations

import math
from typing import TYPE_CHECKING, Any

from pywb._inference.significance import SIGNIFICANT
from pywb._summary.contents import Contents, Picture, Table, aside, texts_of
from pywb._summary.findings import row_of
from pywb._text import counted, figure, grouped, listed_words, model_name

if TYPE_CHECKING:
    from pywb._allowables.result import Allowables

MODELS = ("normal", "weibull", "lognormal")
BY_HANDBOOK = "the procedure of CMH-17 is followed"


def _method(own: dict[str, Any]) -> str:
    if own["model"] == "weibull":
        return "calibrated"
    return "generalised pivot" if len(own["rows"]) > 1 else "exact"


def _add_rows(contents: Contents, key: Any, own: dict[str, Any], has_conditions: bool) -> None:
    notes = " ".join(texts_of(own["notes"])) or None
    for place, letter in reversed(list(enumerate("AB"))):
        name, estimate = f"{letter}-basis strength", own["estimate"][place]
        headline = row_of(name, None, (estimate, own["basis"][place], None), 0.95, "lower", _method(own))
        second = headline._replace(
            lower=own["handbook"][place], method=own["handbook_method"], assumes=BY_HANDBOOK
        )
        contents.rows += (row._replace(notes=notes) for row in (headline, second))
    if has_conditions:
        contents.groups.setdefault("condition", []).extend([key] * 4)
    contents.of_rows.update(own["notes"])


def _outliers(result: Allowables, own: dict[str, Any], name: str) -> str:
    batch_of = {row: batch for batch, rows in zip(own["batches"], own["rows"], strict=True) for row in rows}
    return ", ".join(
        grouped(result.data.lower[row], 6) + ("" if batch_of[row] is None else f" (batch {batch_of[row]})")
        for row in own[name]
    )


def _diagnostics(result: Allowables, own: dict[str, Any], where: str) -> Table:
    rows, method = [["diagnostic", "result", "what it led to"]], own["handbook_method"]
    screens = [("outliers_in_batches", "outliers within a batch")] if len(own["rows"]) > 1 else []
    for name, label in [*screens, ("outliers", "outliers among all")]:
        named = _outliers(result, own, name)
        rows.append([f"{label} (maximum normed residual)", named or "none", "kept" if named else ""])
    if not math.isnan(own["batch_statistic"] + own["batch_critical"]) and len(own["rows"]) > 1:
        against = f"{figure(own['batch_statistic'])}, against {figure(own['batch_critical'])}"
        led = "they differ: the ANOVA method" if method == "ANOVA" else "the batches are pooled"
        rows.append(["batches alike (k-sample Anderson-Darling)", against, led])
    if method == "ANOVA":
        led = "a caution" if own["equal_variances"] < SIGNIFICANT else ""
        rows.append(["equal variances (Levene)", f"p = {figure(own['equal_variances'], 2)}", led])
    for model, level in zip(MODELS, own["significance"], strict=True):
        led = "used" if model == method else "rejected" if level <= SIGNIFICANT and method != "ANOVA" else ""
        rows.append([f"{model_name(model)} fits (Anderson-Darling)", f"OSL {figure(level, 2)}", led])
    if method == "nonparametric":
        rows.append(["no distribution fits", "", "a nonparametric limit"])
    return Table(rows, (0, 1, 2), f"The handbook's diagnostics{where}")


def _answer_table(result: Allowables) -> Table:
    columns = result._columns()
    names = {
        "condition": "condition", "specimens": "specimens", "batches": "batches", "b_basis": "B-basis",
        "a_basis": "A-basis", "model": "model", "handbook_b": "CMH-17 B", "handbook_a": "CMH-17 A",
        "handbook_method": "CMH-17 method",
    }  # fmt: skip
    shown = [name for name in names if name in columns]
    cells = [[names[name], *(result._cell(name, value) for value in columns[name])] for name in shown]
    words = tuple(k for k, name in enumerate(shown) if name in ("condition", "model", "handbook_method"))
    return Table(
        list(map(list, zip(*cells, strict=True))),
        words,
        f"Basis values of {result.data.time_name or 'strength'}",
    )


def allowables_contents(result: Allowables) -> Contents:
    contents = Contents(result._heading, data=result.data)
    contents.notes += result._notes()
    for key, own in zip(result.conditions or [None], result._each, strict=True):
        where = "" if key is None else f" for {key}"
        _add_rows(contents, key, own, result.conditions is not None)
        if not own["model"]:
            continue
        (a, b), (handbook_a, handbook_b) = (map(grouped, own[name]) for name in ("basis", "handbook"))
        contents.conclusion.append(
            f"The B-basis strength{where} is {b}, and the A-basis is {a}. The procedure of CMH-17 gives "
            f"{handbook_b} and {handbook_a}, by its {model_name(own['handbook_method'])} method."
        )
        contents.checks.append(_diagnostics(result, own, where))
    contents.conclusion.append(
        "With 95% confidence, 90% of specimens are stronger than the B-basis, and 99% than the A-basis."
    )
    if result.outliers:
        values = listed_words([grouped(value, 6) for value in result.data.lower[result.outliers]])
        text = (
            f"the screening found {counted(len(result.outliers), 'outlier')}: {values}. None was dropped. "
            "Remove one only if its test was at fault."
        )
        contents.notes.append(aside("outliers", text))
    contents.tables.append(_answer_table(result))
    caption = "The strength of each specimen, batch by batch, and the basis values."
    contents.figures.append(Picture("pywb._allowables.plots.strengths_figure", (result,), caption))
    return contents
