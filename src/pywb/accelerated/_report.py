"""An accelerated fit as a report, and as plain values."""

import math
from typing import TYPE_CHECKING, Any

from pywb import _core
from pywb._errors import FitWarning, NoMaximumError
from pywb._fitting import report
from pywb._inference.significance import SIGNIFICANT, Significance
from pywb._strict import plain
from pywb._tables import Sections, Table
from pywb._text import capitalised, counted, figure, model_name, p_text, printable
from pywb._warnings import silenced
from pywb.accelerated._fixes import assumptions_on_fixes
from pywb.accelerated._laws import ON_SHAPE, Term

if TYPE_CHECKING:
    from pywb._inference.limits import Method
    from pywb.accelerated._result import AcceleratedFit

# Boltzmann's constant in electronvolts for each kelvin, from the SI's exact values.
BOLTZMANN = 1.380649e-23 / 1.602176634e-19
FORMULAS = {
    "arrhenius": "Arrhenius: 1 / kelvin",
    "eyring": "Eyring: 1 / kelvin, less log kelvin",
    "power": "power: log stress",
    "linear": "linear",
}
# With more failures or parameters than these, a report gives Wald limits, which need no refits.
MOST_CALIBRATED = 2000, 20


def thermal(fit: "AcceleratedFit") -> list[int]:
    """The places of the coefficients that are activation energies over Boltzmann's constant."""
    test = fit._test
    return [i for i, (name, j) in enumerate(test.keys) if test.laws[j].get(name) in ("arrhenius", "eyring")]


def title(fit: "AcceleratedFit", place: int) -> str:
    name, mode = fit._test.keys[place]
    return f"{fit.labels[mode]}: {name}" if fit.labels else name


def as_dict(fit: "AcceleratedFit") -> dict[str, Any]:
    test = fit._test
    values = {
        **report.summary(fit),
        "laws": test.setup.laws,
        "steps": test.setup.steps or None,
        "temperature": test.setup.temperature,
        **({"fixes_rated_at": dict(test.setup.fixes_rated_at)} if test.setup.fixes_rated_at else {}),
        "levels": test.levels,
        "labels": fit.labels,
        **(
            {"interactions": test.setup.interactions, "shape_terms": dict(test.setup.shape)}
            if test.setup.is_regression
            else {}
        ),
        "activation_energy": {test.names[i]: BOLTZMANN * fit._record["values"][i] for i in thermal(fit)},
    }
    return {key: plain(value) for key, value in values.items()}


def _meaning(fit: "AcceleratedFit", term: Term, mode: int) -> str:
    if term.parts:
        return "interaction"
    test = fit._test
    law = dict(test.setup.shape)[term.stress] if term.target == ON_SHAPE else test.laws[mode][term.stress]
    meaning = FORMULAS.get(law) or f"against {test.levels[term.stress][0]}"
    if law == "power" and test.setup.is_regression:
        meaning = "power: its logarithm"
    return f"{meaning}, in the log shape" if term.target == ON_SHAPE else meaning


def usual_method(fit: "AcceleratedFit") -> "Method":
    failures, parameters = MOST_CALIBRATED
    is_small = fit.data.n_failures < failures and fit.n_params <= parameters
    return "calibrated" if is_small and fit.status == "converged" else "wald"


def usual_replicates(fit: "AcceleratedFit") -> int:
    """Truncated data need a search from many starts, so a report refits fewer samples of them."""
    return 199 if (fit.data.entry > 0).any() or (fit.data.cutoff < math.inf).any() else 999


def _findings(fit: "AcceleratedFit") -> Sections:
    """Which terms matter, and by how much."""
    if all(term.is_offset for terms in fit._test.terms for term in terms):
        return []
    with silenced(FitWarning):
        ratios = fit.life_ratios(method=usual_method(fit))
    parts = [ratios._section("The factor by which each term multiplies the life, with " + ratios._title())]
    try:
        return (
            [tests._section(tests._title()), *parts]
            if (tests := fit.tests(replicates=usual_replicates(fit)))
            else parts
        )
    except NoMaximumError as error:
        return [[f"The terms were not tested, because without one of them {printable(str(error))}"], *parts]


def assumptions(fit: "AcceleratedFit") -> dict[str, str]:
    """What `lack_of_fit` and `common_shape` test, in words."""
    places = "settings" if fit._test.setup.is_regression else "stress levels"
    return {
        "lack_of_fit": "the assumed form of the regression"
        if fit._test.setup.is_regression
        else "the life-stress law",
        "common_shape": f"one shape at all {places}",
    }


def finding(assumption: str, test: Significance) -> str:
    result = f"{assumption} (likelihood-ratio test, {p_text(test.pvalue)})"
    if test.pvalue <= SIGNIFICANT:
        return f"The data do not fit {result}. The estimated lives assume it, so do not rely on them."
    return f"The data are consistent with {result}."


def doubts(fit: "AcceleratedFit") -> list[str]:
    claims, found = assumptions(fit), []
    tests = {"lack_of_fit": lambda: fit.lack_of_fit(replicates=usual_replicates(fit))}
    if not fit._test.setup.shape:
        tests["common_shape"] = fit.common_shape
    for name, test in tests.items():
        try:
            result = test()
        except ValueError:  # There is nothing to test it against.
            continue
        if result.pvalue <= SIGNIFICANT:
            found.append(finding(claims[name], result))
    return found + _core.model_doubts(fit._core_fit())


def term_table(fit: "AcceleratedFit") -> Table:
    test, values = fit._test, fit._record["values"]
    meanings = {
        (t.name, j): _meaning(fit, t, j)
        for j, terms in enumerate(test.terms)
        for t in terms
        if not t.is_offset
    }
    rows = [
        [
            printable(title(fit, i)),
            figure(values[i], 5),
            report.standard_error(fit, i),
            printable(meanings.get(key, "")),
        ]
        for i, key in sorted(enumerate(test.keys), key=lambda item: item[1][1])
    ]
    return Table([["", "estimate", "std. error", "term in log scale"], *rows], (0, 3))


def sections(fit: "AcceleratedFit") -> Sections:
    test, values, errors = fit._test, fit._record["values"], fit._record["se"]
    steps = f" in {counted(len(test.setup.steps['start']), 'step')}" if test.setup.steps else ""
    if test.setup.profile:
        steps = f" in {counted(test.steps['start'].count(0), 'profile')} of steps"
    kind = "regression" if test.setup.is_regression else f"accelerated life test{steps}"
    return [
        [f"{capitalised(model_name(fit.model))} {kind}", report.basis(fit)],
        [printable(fit.data.source)] if fit.data.source else [],
        *(_findings(fit) if test.setup.is_regression else []),
        [term_table(fit)],
        [
            *(
                f"activation energy of {printable(title(fit, i))} (in {test.setup.temperature}): "
                f"{figure(BOLTZMANN * values[i])} eV, std. error {figure(BOLTZMANN * errors[i])}"
                for i in thermal(fit)
            ),
            *assumptions_on_fixes(test),
            report.criteria(fit),
        ],
        [f"Note: {printable(note)}" for note in fit.notes],
    ]
