"""What each term of a regression does to the life, and whether it matters."""

import math
from collections.abc import Callable
from dataclasses import replace
from typing import TYPE_CHECKING, Any

import numpy as np

from pywb import _core
from pywb._arguments import Method, Side
from pywb._inference.intervals import Estimate
from pywb._inference.limits import find_limits
from pywb._inference.replicate_tasks import LimitRequest
from pywb._inference.replication import Resampling, Span
from pywb._inference.significance import SIGNIFICANT, Significance, Tests, significance_of
from pywb._summary.contents import Note
from pywb._text import listed_words
from pywb.accelerated._experiment import Experiment, setting_text
from pywb.accelerated._laws import Term

if TYPE_CHECKING:
    from pywb.accelerated._result import AcceleratedFit


class TermTests(Tests, dict[str, Significance]):
    """The likelihood-ratio test of each term, by its name, from `AcceleratedFit.tests`."""

    _group_columns = ("term",)

    def _title(self) -> str:
        clear = [name for name, test in self.items() if test.pvalue <= SIGNIFICANT]
        others = [name for name in self if name not in clear]
        sentences = [f"The data show an effect of {listed_words(clear)}."] if clear else []
        if others:
            sentences.append(
                f"At the 5% level they do not show an effect of {listed_words(others, 'or')}."
                if clear
                else f"At the 5% level the data do not show an effect of {listed_words(others, 'or')}."
            )
        return " ".join(sentences)

    def _columns(self) -> dict[str, Any]:
        fields = ("statistic", "pvalue", "method")
        return {
            "term": list(self),
            **{name: [getattr(test, name) for test in self.values()] for name in fields},
        }

    def _notes(self) -> list[Note]:
        return list(dict.fromkeys(note for test in self.values() for note in test._notes()))


def term_tests(fit: "AcceleratedFit", span: Span) -> TermTests:
    test, tests = fit._test, TermTests()
    for name in dict.fromkeys(term.effect for term in test.terms if math.isnan(term.fixed)):
        tests[name] = significance_of(
            _core.term_test(fit._core_fit(), test.coding.places_of(name), name, span)
        )
    return tests


def _proviso(test: Experiment, term: Term) -> str:
    """A term that is also in an interaction has this ratio only where its partners add nothing."""
    if term.on_shape:
        return ", on the shape"
    zeros = {name: "0" if law == "linear" else "its law's zero" for name, law in test.laws[0].items()}
    zeros |= {name: levels[0] for name, levels in test.levels.items()}
    crossed = (name for names in test.setup.interactions if term.effect in names for name in names)
    partners = {name: zeros[name] for name in crossed if name != term.effect}
    return f", at {setting_text(partners)}" if partners else ""


def _changes(fit: "AcceleratedFit") -> tuple[list[int], dict[str, Any], Callable[[Any], Any]]:
    """Return the places of the coefficients, the labels of their ratios, and what gives the ratios."""
    test = fit._test
    if not (changes := test.coding.changes(test.values())):
        raise ValueError("this fit has no coefficients, so it has no life ratios.")
    terms = [test.terms[change.term] for change in changes]
    labels = {
        "term": [f"{fit.labels[term.mode]}: {term.name}" if fit.labels else term.name for term in terms],
        "change": [change.words + _proviso(test, term) for change, term in zip(changes, terms, strict=True)],
    }
    places = [test.first_term + change.term for change in changes]
    return places, labels, lambda slopes: np.array(list(map(_core.Change.ratio, changes, slopes)))


def life_ratios(
    fit: "AcceleratedFit", level: float, method: Method, side: Side, options: Resampling
) -> Estimate:
    places, labels, convert = _changes(fit)
    request = LimitRequest(
        "parameter", np.array(places, np.float64), level, method, side, subject="the ratio"
    )
    return find_limits(fit, request, options, "ratio", labels, request.points.shape, convert)


def ratios_of(fit: "AcceleratedFit", parameters: Estimate) -> Estimate:
    """Return the life ratios, from limits on the parameters that have been found already."""
    places, labels, convert = _changes(fit)
    own = list(map(fit._test.places.index, places))
    value, lower, upper = (
        convert(np.take(column, own)) for column in (parameters.value, parameters.lower, parameters.upper)
    )
    return replace(parameters, value=value, lower=lower, upper=upper, _name="ratio", _at=labels)
