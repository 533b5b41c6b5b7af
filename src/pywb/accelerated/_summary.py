"""The summary of an accelerated test or a regression."""

from __future__ import annotations

import math
from collections.abc import Callable, Mapping
from typing import TYPE_CHECKING, Any

import numpy as np

from pywb import _core
from pywb._dialect import in_dialect
from pywb._fitting.batch_effects import add_batches, unused_batches
from pywb._fitting.summary import add_parameters, criteria, how_fitted, parameter_findings
from pywb._inference.significance import SIGNIFICANT, Significance
from pywb._inference.summary import add_life
from pywb._summary import wording
from pywb._summary.contents import Contents, Note, Picture, caution, notes_from
from pywb._summary.findings import Finding, add_findings, row_of
from pywb._text import capitalised, counted, grouped, listed_words, model_name, p_text
from pywb.accelerated._experiment import Experiment, setting_text
from pywb.accelerated._fixes import WEAKER_ASSUMPTION, assumptions_on_fixes, with_weaker_fixes
from pywb.accelerated._laws import Term
from pywb.accelerated._predictions import notes_on_range
from pywb.accelerated._ratios import BOLTZMANN, parameter_name, thermal
from pywb.accelerated._terms import ratios_of

if TYPE_CHECKING:
    from pywb._summary.request import SummaryRequest
    from pywb.accelerated._result import AcceleratedFit, LifeAtStress
    from pywb.accelerated._terms import TermTests

FORMULAS = {
    "arrhenius": "by Arrhenius's law, as 1 / kelvin",
    "eyring": "by Eyring's law, as 1 / kelvin, less log kelvin",
    "power": "by a power law, as its logarithm",
    "linear": "linearly",
}
# More lines than this cannot be told apart on one sheet of paper.
MOST_LEVELS = 18


def _tried(
    fit: AcceleratedFit, request: SummaryRequest, name: str, test: Callable[..., Any], **how: Any
) -> Any:
    """Return the test, or the error that says why there is none."""

    def attempt() -> Any:
        try:
            return test(**how)
        except ValueError as error:
            return error

    return request.once(fit, name, attempt)


def _simulation(fit: AcceleratedFit, request: SummaryRequest) -> dict[str, Any]:
    """Truncated data need a search from many starts, and batches an integral, so they get fewer refits."""
    is_truncated = (fit.data.entry > 0).any() or (fit.data.cutoff < math.inf).any()
    is_slow = is_truncated or fit._asked().batch is not None
    return {"replicates": 199 if is_slow else 999, "rng": request.rng, "workers": request.workers}


def term_tests(fit: AcceleratedFit, request: SummaryRequest) -> TermTests | ValueError:
    found: TermTests | ValueError = _tried(fit, request, "terms", fit.tests, **_simulation(fit, request))
    return found


def model_tests(fit: AcceleratedFit, request: SummaryRequest) -> dict[str, Significance | ValueError]:
    """Return the tests of the model's assumptions, by the names of their methods."""
    shape = {} if fit._test.setup.shape else {"common_shape": _tried(fit, request, "shape", fit.common_shape)}
    return {**shape, "lack_of_fit": _tried(fit, request, "law", fit.lack_of_fit, **_simulation(fit, request))}


def _pooled_batches(fit: AcceleratedFit) -> list[Note]:
    test = fit._test
    if test.setup.request.batch is not None:
        return []
    return unused_batches(fit.data, test.columns, lambda part: Experiment(test.setup, part).problem)


def _checks(fit: AcceleratedFit, request: SummaryRequest) -> Contents:
    is_regression, contents = fit._test.setup.is_regression, Contents("")
    assumptions = {
        "lack_of_fit": "the assumed form of the regression" if is_regression else "the life-stress law",
        "common_shape": f"one shape at all {'settings' if is_regression else 'stress levels'}",
    }
    for name, test in model_tests(fit, request).items():
        if isinstance(test, ValueError):
            contents.checks.append(f"There is no test of {assumptions[name]}, because {test}")
            continue
        result, is_failed = (
            f"{assumptions[name]} (likelihood-ratio test, {p_text(test.pvalue)})",
            test.pvalue <= SIGNIFICANT,
        )
        failed = f"The data do not fit {result}. The estimated lives assume it, so do not rely on them."
        if name == "lack_of_fit" and list(fit._test.setup.laws.values()) == ["power"]:
            failed += ' If the lives grow ever faster as the stress falls, try the law "fatigue-limit".'
        contents.check(name, failed if is_failed else f"The data are consistent with {result}.", is_failed)
        contents.notes += (note._replace(is_caution=False) for note in test._notes())
    found = _tried(fit, request, "doubts", lambda: notes_from(_core.model_doubts(fit._core_fit())))
    contents.notes += (
        [caution("unchecked", f"the model could not be checked, because {found}")]
        if isinstance(found, ValueError)
        else found
    )
    contents.notes += request.once(fit, "pooled batches", lambda: _pooled_batches(fit))
    return contents


def doubts(fit: AcceleratedFit, request: SummaryRequest) -> list[Note]:
    return _checks(fit, request).general_cautions()


def _meaning(test: Experiment, term: Term) -> str:
    (name,) = term.covariates
    law = dict(test.setup.shape)[name] if term.on_shape else test.laws[term.mode][name]
    how = FORMULAS.get(law) or f"as a factor, against {test.levels[name][0]}"
    unit = f" (in {test.setup.temperature})" if law in ("arrhenius", "eyring") else ""
    cause = f" of {test.labels[term.mode]}" if test.labels else ""
    return f"{name}{unit} enters the log {'shape' if term.on_shape else 'scale'}{cause} {how}"


def _add_terms(contents: Contents, fit: AcceleratedFit, request: SummaryRequest) -> None:
    """Add which terms matter, and by how much."""
    if all(term.is_offset for term in fit._test.terms):
        return
    if isinstance(tests := term_tests(fit, request), ValueError):
        contents.checks.append(f"The terms were not tested, because without one of them {tests}")
    elif tests:
        contents.conclusion.append(tests._title())
        contents.checks += tests._items("Tests of each term, in which a small p-value shows that it matters")
        contents.notes += (note._replace(is_caution=False) for note in tests._notes())
    if fit._test.setup.is_regression:
        ratios = ratios_of(fit, fit._requested_parameters(request))
        found = [
            Finding(
                row_of(f"life ratio of {term}", None, numbers, ratios.level, ratios.side, ratios.method),
                f"{term}, {change}",
            )
            for term, change, *numbers in zip(*ratios._columns().values(), strict=True)
        ]
        add_findings(contents, found, "The factor by which each term multiplies the life")


def add_energies(contents: Contents, slopes: list[Finding]) -> None:
    """`slopes` are the coefficients of the temperatures."""
    energies = []
    for row in (slope.row for slope in slopes):
        numbers = [
            None if value is None else BOLTZMANN * value for value in (row.estimate, row.lower, row.upper)
        ]
        energy = row_of(
            f"activation energy of {row.quantity}", None, numbers, row.level, row.side, row.method
        )
        energies.append(Finding(energy, row.quantity))
        sentence = f"The {energy.quantity} is {grouped(energy.estimate)} eV. {wording.claim(energy, 'it')}"
        contents.conclusion.append(sentence.rstrip())
    add_findings(contents, energies, "Activation energy (eV)")


def _model_sentence(fit: AcceleratedFit, names: list[str]) -> str:
    test = fit._test
    steps = f" in {counted(len(test.setup.steps['start']), 'step')}" if test.setup.steps else ""
    if test.setup.profile:
        steps = f" in {counted(test.steps['start'].count(0), 'profile')} of steps"
    kind = "regression" if test.setup.is_regression else f"accelerated life test{steps}"
    return (
        f"{capitalised(model_name(fit.model))} {kind}: the life depends on "
        f"{listed_words(list(test.columns))}. "
        f"{how_fitted(fit, names, wording.units_text(fit.data))}"
    )


def measured_stresses(fit: AcceleratedFit) -> list[str]:
    """Return the stresses along which a curve can be drawn."""
    laws = {name: law for own in fit._test.laws for name, law in own.items()}
    return [name for name, law in laws.items() if law not in ("categorical", "effectiveness")]


def figures_of(
    fit: AcceleratedFit,
    use: Mapping[str, Any] | None,
    target: float | None,
    quantile: float,
    request: SummaryRequest,
) -> list[Picture]:
    """Return whichever of the pictures this test has."""
    test, figures = fit._test, []
    if not test.setup.steps and test.has_few_cells(MOST_LEVELS):
        caption = (
            "The share failed at each setting, with the model's line for it. Points that lean away from "
            "their "
            "lines speak against one shape, and points beside them against the law."
        )
        figures.append(Picture("pywb.accelerated._plots.draw_levels", (fit, use, request), caption))
    if measured_stresses(fit):
        caption = "The life that the model gives at each value, among the ages that were observed."
        figures.append(
            Picture(
                "pywb.accelerated._plots.draw_life_stress", (fit, use, target, quantile, request), caption
            )
        )
    if test.setup.is_regression:
        caption = "If the model is right, the residuals of all the units follow this line."
        figures.append(Picture("pywb.accelerated._residual_plots.residuals", (fit,), caption))
    return figures


def regression_contents(
    fit: AcceleratedFit,
    request: SummaryRequest,
    life: LifeAtStress | None = None,
    target: float | None = None,
    quantile: float | None = None,
) -> Contents:
    """`target` and `quantile` are those of a requirement, which the picture marks."""
    test, use = fit._test, life.stress if life else None
    contents = Contents(
        "Life regression" if test.setup.is_regression else "Accelerated life test", data=fit.data
    )
    contents.notes += fit._notes()
    if life:
        weaker = with_weaker_fixes(life) if request.b_life or request.age else None
        second = (weaker._as_life(), WEAKER_ASSUMPTION) if weaker else None
        add_life(contents, life._as_life(), request, f" at {setting_text(life.stress, fit.data)}", second)
        contents.notes += notes_on_range(fit, {name: [value] for name, value in life.stress.items()})
    names = [parameter_name(fit, place) for place in range(len(test.names))]
    parameters = parameter_findings(fit, request, names)
    contents.conclusion += [_model_sentence(fit, names), *assumptions_on_fixes(test)]
    _add_terms(contents, fit, request)
    add_energies(contents, [parameters[place] for place in thermal(fit)])
    add_parameters(
        contents, [parameters[k] for k in np.argsort([j for _, j in test.keys], kind="stable")], life is None
    )
    alone = (term for term in test.terms if len(term.covariates) == 1 and not term.is_offset)
    contents.tables += (
        f"The column {text}." for text in dict.fromkeys(_meaning(test, term) for term in alone)
    )
    contents.checks.append(criteria(fit))
    contents.extend(_checks(fit, request))
    if life is None:
        advice = in_dialect("use fit.at(...)", f"give {'--at' if test.setup.is_regression else '--use'}")
        contents.notes.append(
            Note(
                "no_setting",
                False,
                f"the life depends on the {test.nouns}. For a life with limits, {advice}.",
            )
        )
    share = quantile or (request.b_life[0] / 100 if request.b_life and life else 0.5)
    contents.figures += figures_of(fit, use, target, share, request.for_plot())
    add_batches(contents, fit, request)
    contents.overview = Picture("pywb.accelerated._plots.page", (fit, use, target, share, request.for_plot()))
    return contents
