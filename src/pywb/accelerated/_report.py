"""An accelerated fit as a report, and as plain values."""

from typing import TYPE_CHECKING, Any

from pywb._fitting import report
from pywb._strict import plain
from pywb._tables import Sections, Table
from pywb._text import counted, figure, printable

if TYPE_CHECKING:
    from pywb.accelerated._result import AcceleratedFit

# Boltzmann's constant in electronvolts for each kelvin, from the SI's exact values.
BOLTZMANN = 1.380649e-23 / 1.602176634e-19
FORMULAS = {
    "arrhenius": "Arrhenius: 1 / kelvin",
    "eyring": "Eyring: 1 / kelvin, less log kelvin",
    "power": "power: log stress",
    "linear": "linear",
}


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
        "levels": test.levels,
        "labels": fit.labels,
        "activation_energy": {test.names[i]: BOLTZMANN * fit._record["values"][i] for i in thermal(fit)},
    }
    return {key: plain(value) for key, value in values.items()}


def sections(fit: "AcceleratedFit") -> Sections:
    test, values, errors = fit._test, fit._record["values"], fit._record["se"]
    meanings = {
        (term.name, j): FORMULAS.get(test.laws[j][term.stress]) or f"against {test.levels[term.stress][0]}"
        for j, terms in enumerate(test.terms)
        for term in terms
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
    steps = f" in {counted(len(test.setup.steps['start']), 'step')}" if test.setup.steps else ""
    return [
        [f"{fit.model} under stress{steps}, fitted to {report.units(fit.data)}: {fit.status}"],
        [printable(fit.data.source)] if fit.data.source else [],
        [Table([["", "estimate", "std. error", "term in log scale"], *rows], (0, 3))],
        [
            *(
                f"activation energy of {printable(title(fit, i))} (in {test.setup.temperature}): "
                f"{figure(BOLTZMANN * values[i])} eV, std. error {figure(BOLTZMANN * errors[i])}"
                for i in thermal(fit)
            ),
            report.criteria(fit),
        ],
        [f"Note: {printable(note)}" for note in fit.notes],
    ]
