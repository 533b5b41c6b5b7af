"""The summary of a model of degradation."""

from __future__ import annotations

import math
from typing import TYPE_CHECKING, Any

from pywb import _core
from pywb._dialect import in_dialect
from pywb._errors import ConvergenceError
from pywb._fitting.summary import add_parameters, criteria, parameter_findings
from pywb._inference import summary as shared
from pywb._summary import wording
from pywb._summary.contents import Contents, Note, Picture, Table, aside, caution, notes_from
from pywb._summary.findings import add_findings, bare_finding, finding, noted_row
from pywb._text import counted, grouped
from pywb.accelerated._experiment import setting_text
from pywb.accelerated._predictions import range_notes
from pywb.accelerated._summary import add_energies
from pywb.degradation._result import LOSSES, PATHS, PROCESSES, DegradationFit

if TYPE_CHECKING:
    from pywb._summary.request import SummaryRequest

FORMS = {
    "linear": "Each unit's path is a straight line, with a start and a rate of its own",
    "exponential": "The logarithm of each unit's path is a straight line, with a start and a rate of its own",
    "power": "Each unit's path changes as a power of its age, from a start and by an amount of its own",
    "asymptotic": "Each unit's path levels off, at a limit and a rate of its own",
    "paris": "Each crack grows by Paris's law, with an exponent and a rate of its own",
    "wiener": "All the units follow one Wiener process, which drifts at a steady rate",
    "gamma": "All the units follow one gamma process, which grows by random steps at a steady rate",
}
# The likelihoods of these take each unit's first reading as given, so they cannot be ranked against the
# others.
FROM_FIRST = ("paris", *PROCESSES)
# A rival within this much of the fit's AIC is supported about as well.
CLOSE = 4
# With more readings than this, the curved rivals would keep the reader waiting.
MOST_FOR_RIVALS = 50_000
# A life that is this many times the reach of the readings rests mostly on the form of the path.
FAR = 3
MOST_SETTINGS = 12


def _refit(fit: DegradationFit, **changes: Any) -> DegradationFit | None:
    try:
        other = DegradationFit._of(fit.data, fit._study._replace(**changes))
    except (ValueError, ConvergenceError):
        return None
    return None if other.status == "bounded" else other


def _checks(fit: DegradationFit) -> list[Note]:
    found, laws = notes_from(_core.path_checks(fit._core_fit())), fit._study.laws
    if fit._test and len(laws) == 1 and fit._test.has_few_cells(MOST_SETTINGS):
        by_setting = _refit(fit, laws=dict.fromkeys(laws, "categorical"))
        found += notes_from(_core.law_check(fit._core_fit(), by_setting._core_fit())) if by_setting else []
    return found


def doubts(fit: DegradationFit, request: SummaryRequest, life: Any) -> list[Note]:
    failed = [note for note in request.once(fit, "checks", lambda: _checks(fit)) if note.is_caution]
    return [
        *fit._notes(),
        *failed,
        *(range_notes(fit._test.ranges, life.stress) if fit._test and life else ()),
    ]


def _add_reach(contents: Contents, fit: DegradationFit, life: Any, request: SummaryRequest) -> None:
    share, age = _core.path_reach(fit._core_fit(), list(life._basis()[1]))
    asked = [(f"the {row.quantity}", row.estimate) for row in contents.rows[: len(request.b_life)]]
    asked += [(wording.age_text(at, fit._time_name), at) for at in request.age]
    subject, furthest = max(asked, key=lambda one: one[1] if one[1] < math.inf else 0, default=("", 0))
    way = (
        "some reached the threshold"
        if share >= 1
        else f"the furthest went {share:.0%} of the way to the threshold"
    )
    sentence = (
        f"The readings {'are worth' if fit._test else 'go to'} {wording.age_text(age, fit._time_name, 4)}"
    )
    sentence += f"{' at that stress' if fit._test else ''}, and {way}."
    if age < furthest < math.inf:
        sentence += f" So {subject} is a projection, to {furthest / age:.3g} times that age."
    contents.conclusion.append(sentence)
    if FAR * age < furthest < math.inf:
        text = f"{subject} lies far beyond the readings, so it holds only if the paths keep their form."
        contents.notes.append(caution("extrapolation", text))


def _rivals(fit: DegradationFit) -> list[DegradationFit]:
    names: tuple[str, ...] = LOSSES if fit.model in LOSSES else (*PATHS, *PROCESSES)
    if len(fit.data) > MOST_FOR_RIVALS:
        names = tuple(name for name in names if name not in PATHS[2:])
    return list(filter(None, (_refit(fit, model=name) for name in names if name != fit.model)))


def _add_rivals(contents: Contents, fit: DegradationFit, life: Any, request: SummaryRequest) -> None:
    """Add the estimate of the first figure that was asked for, under each other model that can be fitted."""
    headline, table = contents.rows[0], [["model", "AIC", "estimate"]]
    subject = headline.quantity
    subject += "" if request.b_life else f" at {wording.age_text(request.age[0], fit._time_name)}"
    for other in [fit, *request.once(fit, "rivals", lambda: _rivals(fit))]:
        dist = (other.at(life.stress) if fit._test else other).dist
        estimate = float(dist.ppf(request.b_life[0] / 100) if request.b_life else dist.sf(request.age[0]))
        table.append(
            [other.model, f"{other.aic:.1f}{' *' if other.model in FROM_FIRST else ''}", grouped(estimate)]
        )
        if other is fit:
            continue
        one = bare_finding(headline.quantity, estimate, request, subject)
        contents.rows.append(noted_row(one.assuming(f"the model is {other.model}"))._replace(at=headline.at))
        is_comparable = (other.model in FROM_FIRST) == (fit.model in FROM_FIRST)
        is_outside = estimate < (headline.lower or 0) or estimate > (headline.upper or math.inf)
        if is_comparable and other.aic < fit.aic + CLOSE and is_outside:
            text = (
                f'the model "{other.model}" fits about as well or better, and puts the {subject} at '
                f"{grouped(estimate)}, outside the limits shown."
            )
            contents.notes.append(caution("rival_outside_limits", text))
    if len(table) > 2:
        contents.tables.append(Table(table, (0,), f"The {subject} under each model that can be fitted"))
        starred = " Those with a * take each first reading as given, so compare them only with each other."
        contents.tables.append("A lower AIC is better." + ("" if fit.model in LOSSES else starred))


def _model_sentence(fit: DegradationFit) -> str:
    data, study = fit.data, fit._study
    power = "its age" if study.time_power == 1 else f"its age to the power {study.time_power:g}"
    value = "value" if fit.model == "normal" else "logarithm of its value"
    form = (
        FORMS.get(fit.model)
        or f"Each unit keeps its place in a {fit.model} scatter, and the {value} is a line in {power}"
    )
    return (
        f"{form}. A unit fails when it reaches {fit.threshold:g}. The model was fitted by maximum likelihood "
        f"to {counted(len(data), 'reading')} of {counted(len(data.units), 'unit')}."
    )


def add_remaining(contents: Contents, fit: DegradationFit, request: SummaryRequest) -> None:
    """Add each unit's remaining life, the shortest first. The rows gain a column of units."""
    how: Any = request.level, request.side
    each = {unit: fit._remaining(place, *how) for place, unit in enumerate(fit.data.units)}
    units = sorted(each, key=lambda unit: float(each[unit].value))
    contents.groups["unit"] = [*[None] * len(contents.rows), *units]
    findings = [finding("remaining life", each[unit], str(unit)) for unit in units]
    add_findings(
        contents, findings, wording.in_unit("Each unit's median life after its last reading", fit._time_name)
    )


def degradation_contents(fit: DegradationFit, request: SummaryRequest, life: Any) -> Contents:
    contents = Contents("Life from degradation", data=fit.data)
    contents.notes += doubts(fit, request, life)
    if life and (request.b_life or request.age):
        shared.add_life(
            contents, life._as_life(), request, f" at {setting_text(life.stress)}" if fit._test else ""
        )
        _add_reach(contents, fit, life, request)
        _add_rivals(contents, fit, life, request)
    elif not life:
        advice = in_dialect("use fit.at(...)", "give --use")
        contents.notes.append(
            aside("no_setting", f"the life depends on the stresses. For a life with limits, {advice}.")
        )
    contents.conclusion.append(_model_sentence(fit))
    parameters = parameter_findings(fit, request, fit._record["names"])
    add_energies(contents, [parameters[place] for place in fit._thermal()])
    add_parameters(contents, parameters, not life)
    contents.checks += [
        criteria(fit),
        *(note.text for note in request.once(fit, "checks", lambda: _checks(fit))),
    ]
    contents.figures += [
        Picture(
            "pywb.degradation._plots.draw_paths",
            (fit, None),
            "The readings, and the paths projected to the threshold.",
        ),
        Picture(
            "pywb.degradation._plots.draw_residuals",
            (fit,),
            "If the model is right, the residuals show no pattern with age.",
        ),
    ]
    if life:
        contents.figures.append(
            shared.paper_figure(life, request, "The share of units that reach the threshold by each age.")
        )
    return contents
