"""The notes and the summary of a fit that is saved without its data."""

from collections.abc import Sequence
from typing import Any

from pywb._data import LifeData
from pywb._fitting.estimates import Estimates, LifeEstimates, LifeLimits
from pywb._fitting.stand_in import WITHOUT_DATA
from pywb._fitting.summary import add_parameters, criteria, parameter_findings
from pywb._inference.summary import add_life
from pywb._summary import wording
from pywb._summary.contents import Contents, Note, aside, texts_of
from pywb._summary.request import SummaryRequest
from pywb._text import model_name

# The usual words of these notes give the age of a unit.
WITHOUT_AGES = {
    "tied_at_largest_time": "several failures were tied at the oldest age. They may have been survivors.",
    "ended_warranty": (
        "the failures stopped while units ran on, as when a warranty ends, so the life may be much too long."
    ),
}


def record_to_ship(fit: Estimates[Any], doubts: Sequence[Note]) -> Any:
    """The doubts join its notes, since they cannot be found again without the data."""
    notes = [
        note._replace(text=WITHOUT_AGES.get(note.code, note.text))
        for note in dict.fromkeys([*fit._notes(), *doubts])
    ]
    return {
        **fit._record,
        "notes": texts_of(notes),
        "note_codes": [(note.code, note.is_caution) for note in notes],
    }


def shipped_contents(
    fit: LifeEstimates[LifeData], request: SummaryRequest, life: LifeLimits | None, where: str = ""
) -> Contents:
    contents = Contents("Life data analysis")
    contents.notes += [*fit._notes(), aside("without_data", WITHOUT_DATA)]
    if life:
        add_life(contents, life._as_life(), request, where)
    contents.conclusion.append(
        f"The model is the {model_name(fit._asked().name)}. It was fitted to "
        f"{wording.units_text(fit._data)}, and saved without them."
    )
    add_parameters(contents, parameter_findings(fit, request, fit._record["names"]), not contents.rows)
    contents.checks.append(criteria(fit))
    return contents
