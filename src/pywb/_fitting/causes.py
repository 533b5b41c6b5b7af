"""From the labels of causes to the core's numbered modes, and back."""

import heapq
import itertools
import re
from collections.abc import Iterable
from typing import TYPE_CHECKING, NamedTuple

import numpy as np
from numpy.typing import NDArray

from pywb import _core
from pywb._columns import Floats
from pywb._data import LifeData
from pywb._distributions.poly_weibull import PolyWeibull
from pywb._errors import DataError, NoMaximumError
from pywb._fitting.request import Request
from pywb._text import counted

if TYPE_CHECKING:
    from pywb._fitting.result import Fit

# Words that people write for a cause that they do not know. They stay labels, but get a note.
LOOKS_UNKNOWN = frozenset(["?", "-", "na", "n/a", "nan", "none", "null", "unknown", "masked"])
# A message lists no more labels than this.
MAX_LISTED = 8


class _Causes(NamedTuple):
    labels: tuple[str, ...]
    texts: tuple[str, ...]  # Of each row.
    bits: dict[str, int]  # For the text of any failure that has units.


def _listed(names: Iterable[str]) -> str:
    shown = [repr(name) for name in itertools.islice(names, MAX_LISTED + 1)]
    return ", ".join(shown if len(shown) <= MAX_LISTED else [*shown[:-1], "..."])


def _read(data: LifeData) -> _Causes:
    """Only failures name causes: a word such as "running" on a survivor's row is not one."""
    texts = data.mode
    if texts is None:
        raise DataError(
            "competing-risks needs the cause of each failure, but the data have no mode column. Give "
            'mode=, or fit "poly-weibull", which needs no labels.'
        )
    if not data.n_failures:
        raise NoMaximumError(
            "there are no failures, so no cause can be fitted. Check that `event` is true for the units "
            "that failed."
        )
    failed = ((data.upper < np.inf) & (data.count > 0)).tobytes()
    distinct = set(itertools.compress(texts, failed))
    # Counted first, since a column of remarks can have a million different texts.
    names = set(map(str.strip, "+".join(distinct).split("+"))) - {""}
    if len(names) > _core.max_causes:
        first = _listed(heapq.nsmallest(MAX_LISTED + 1, names))
        raise DataError(
            f"mode has {len(names):,} different labels ({first}), but "
            f"a fit can have at most {_core.max_causes}. Merge the rare causes."
        )
    named = {text: [part.strip() for part in text.split("+")] if text.strip() else [] for text in distinct}
    if broken := {text for text, parts in named.items() if "" in parts}:
        row = next(i for i, text in enumerate(texts) if failed[i] and text in broken)
        raise DataError._at(
            row,
            f'mode is {texts[row]!r}, but "+" must stand between two labels, as in "a+b". Rename the cause.',
        )
    found = tuple(sorted(names))
    if not found:
        raise DataError(
            "competing-risks needs the causes of some failures, but no failure has a label. Fit "
            '"poly-weibull", which needs none.'
        )
    bit = {label: 1 << j for j, label in enumerate(found)}
    return _Causes(found, texts, {text: sum({bit[part] for part in parts}) for text, parts in named.items()})


def _candidates(causes: _Causes) -> NDArray[np.uint64]:
    return np.fromiter(map(causes.bits.get, causes.texts, itertools.repeat(0)), np.uint64, len(causes.texts))


def candidates(data: LifeData) -> NDArray[np.uint64]:
    """For each row, a bit for each cause that it may have had."""
    return _candidates(_read(data))


def with_labels(text: str, names: tuple[str, ...] | None) -> str:
    """A message of the core, with each cause called by its label."""
    return re.sub(r"cause\[(\d+)\]", lambda found: f"cause {names[int(found[1])]!r}", text) if names else text


def labels(request: Request, data: LifeData) -> tuple[str, ...] | None:
    """The label of each mode, sorted; or None for a model that ignores labels."""
    return _read(data).labels if request.by_causes else None


def core_rows(request: Request, data: LifeData) -> _core.LifeData:
    """The rows to fit."""
    if not request.by_causes:
        return data._rows
    causes = _read(data)
    return _core.with_causes(data._rows, _candidates(causes), len(causes.labels))


def _label_notes(causes: _Causes, data: LifeData) -> list[str]:
    """What was assumed in reading the labels."""
    notes = []
    count, running = data.count, data.upper == np.inf
    if blank := {text for text, bits in causes.bits.items() if not bits}:
        unknown = np.fromiter(map(blank.__contains__, causes.texts), bool, len(count)) & ~running
        notes.append(
            f"the cause is taken as unknown for {counted(int(count[unknown].sum()), 'failure')} with no "
            "label."
        )
    if ignored := sorted(filter(str.strip, set(itertools.compress(causes.texts, running.tobytes())))):
        notes.append(
            f"labels on units that are still running are ignored: {_listed(ignored)}. If those units "
            "failed, give them a true event."
        )
    notes += [
        f"{label!r} is fitted as a cause of its own. If it means that the cause is not known, leave it empty."
        for label in causes.labels
        if label.lower() in LOOKS_UNKNOWN
    ]
    folded = [label.casefold() for label in causes.labels]
    if alike := [label for label in causes.labels if folded.count(label.casefold()) > 1]:
        notes.append(f"labels that differ only in case are fitted as different causes: {_listed(alike)}.")
    return notes


def cause_labels(data: LifeData) -> tuple[str, ...]:
    return _read(data).labels


def label_notes(data: LifeData) -> list[str]:
    return _label_notes(_read(data), data)


def fit_record(request: Request, data: LifeData, workers: int = 0) -> "_core.FitRecord":
    """Fit any model. Notes and errors call causes by their labels."""
    fitter = request.fitter(workers)
    if not request.by_causes:
        return fitter.fit(data._rows)
    causes = _read(data)
    count = len(causes.labels)
    if request.modes not in (0, count):
        raise ValueError(
            f"modes or fixed gives {counted(request.modes, 'mode')}, but the data have "
            f"{counted(count, 'cause')}, in this order: {_listed(causes.labels)}."
        )

    try:
        record = fitter.fit(_core.with_causes(data._rows, _candidates(causes), count))
    except NoMaximumError as error:
        raise NoMaximumError(with_labels(str(error), causes.labels)) from None
    record["notes"] = [
        *(with_labels(note, causes.labels) for note in record["notes"]),
        *_label_notes(causes, data),
    ]
    return record


def mode_probability(fit: "Fit") -> Floats:
    """For each row and mode, the chance that the failure was due to that mode; NaN for a survivor.

    For a mixture it is the chance that the row belongs to each part, which a survivor has too.
    """
    if isinstance(fit.dist, PolyWeibull):
        return _core.cause_probability(fit.dist._model, core_rows(fit._request, fit._data))
    if fit._record["structure"][0] == "Mixture":
        return _core.membership(fit.dist._model, fit._data._rows)
    raise ValueError(
        f'a {fit.model} fit has no modes to tell apart. Fit "competing-risks", "poly-weibull" or a mixture.'
    )


def without(fit: "Fit", mode: str | int | Iterable[str | int]) -> PolyWeibull:
    """The life that is left once the modes with these labels or indexes are removed."""
    if not isinstance(fit.dist, PolyWeibull):
        raise ValueError(
            f'a {fit.model} fit has no modes to remove. Fit "competing-risks" or "poly-weibull".'
        )
    return fit.dist.without(indices(mode, labels(fit._request, fit._data)))


def indices(mode: str | int | Iterable[str | int], known: tuple[str, ...] | None) -> list[int]:
    """The places of modes that are given by label or by index."""

    def index(one: str | int) -> int:
        if not isinstance(one, str):
            # The labels 1, 2, 3 of a numeric column are the modes 0, 1, 2.
            if known and str(one) in known and known.index(str(one)) != one:
                raise ValueError(
                    f"mode is {one}, which could be an index or the label {str(one)!r}. Give a label as "
                    f"text: the labels are {_listed(known)}."
                )
            return one
        if known is None:
            raise ValueError(f"mode is {one!r}, but these modes have no labels. Give an index.")
        if one not in known:
            raise ValueError(f"mode is {one!r}, but the labels are {_listed(known)}.")
        return known.index(one)

    return list(map(index, [mode] if isinstance(mode, str) or not isinstance(mode, Iterable) else mode))
