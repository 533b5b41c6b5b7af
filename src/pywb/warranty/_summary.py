"""The summary of a warranty fit."""

from __future__ import annotations

import math
from typing import TYPE_CHECKING

import numpy as np

from pywb._dialect import in_dialect
from pywb._errors import ConvergenceError, NoMaximumError
from pywb._fitting.summary import fit_contents
from pywb._reading.names import unit_of
from pywb._summary.contents import Contents, Note, Picture, aside, caution
from pywb._summary.request import SummaryRequest
from pywb._summary.wording import age_text, with_unit
from pywb._text import counted, grouped

if TYPE_CHECKING:
    from pywb.warranty._fit import WarrantyFit

# More than this share of the claims is more than goodwill explains.
MOST_BEYOND = 0.05
# With more than this share of the reports later than any that could be seen, the delay is an extrapolation.
MOST_UNSEEN = 0.05


def _assumptions(fit: WarrantyFit) -> list[str]:
    time, usage, sentences = fit.records.data.time_name, fit.data.time_name, []
    if fit._is_joint and min(fit.warranty, fit.usage_limit) < math.inf:
        ends = [age_text(fit.warranty, time)] if fit.warranty < math.inf else []
        ends += [f"a usage of {with_unit(fit.usage_limit, usage, 6)}"] if fit.usage_limit < math.inf else []
        sentences.append(f"The warranty ends at {' or at '.join(ends)}.")
    if (delay := fit.delay) is not None:
        origin = "as was assumed" if fit._terms.delay else "as the claims show"
        sentences.append(
            f"Half the failures are reported within {with_unit(delay.median(), time, 3)} and 90% within "
            f"{with_unit(delay.ppf(0.9), time, 3)}, {origin}."
        )
    if (rate := fit.usage_rate) is not None:
        low, middle, high = (grouped(value, 3) for value in rate.ppf([0.1, 0.5, 0.9]))
        each = unit_of(time).removesuffix("s") or "unit of time"
        origin = "as was assumed" if fit._terms.usage_rate else "as estimated with the life"
        sentences.append(
            f"The life is in units of {usage}. The median unit adds {middle} each {each}, and 80% add from "
            f"{low} to {high}, {origin}. Each is taken to keep to its own rate."
        )
    return sentences


def _notes(fit: WarrantyFit) -> list[Note]:
    records, notes = fit.records, []
    if fit.warranty == math.inf:
        text = (
            "no warranty was given, so a failure at any age counts. If it ends, give "
            f"{in_dialect('warranty=', '--warranty')}."
        )
        notes.append(caution("no_warranty", text))
    if beyond := records.data.n_failures - fit._covered.data.n_failures:
        text = (
            f"{counted(beyond, 'claim')} came after the warranty had ended. Such claims are neither fitted "
            "nor forecast."
        )
        notes.append(Note("claims_beyond_warranty", beyond > MOST_BEYOND * records.data.n_failures, text))
    usage = fit._covered._details["usage"][fit._covered.data.upper < math.inf]
    if records._has("usage") and not fit._terms.has_usage:
        text = (
            f"the claims record a usage, which was not used. If the warranty has a limit on it, give "
            f"{in_dialect('usage_limit=', '--usage-limit')}, or the forecast will be too high."
        )
        notes.append(caution("usage_unused", text))
    elif records._has("usage") and (missing := int(np.count_nonzero(~(usage > 0)))):
        notes.append(
            aside("usage_missing", f"for {counted(missing, 'claim')} with no usage, only the age was used.")
        )
    if fit.delay is None:
        text = (
            "claims are taken as reported at once. If they come late, give "
            f"{in_dialect('delay=', '--delay')}, or the forecast will be too low."
        )
        notes.append(aside("no_delay", text))
    elif (
        unseen := fit.delay.sf(np.nanmax(records._details["now"], initial=0))
    ) > MOST_UNSEEN and not fit._terms.delay:
        text = (
            f"by the fitted delay, {unseen:.0%} of reports take longer than the records have run, so that "
            "part is an extrapolation."
        )
        notes.append(caution("delay_extrapolated", text))
    if fit._is_joint and fit._request.by_modes and not (fit._request.by_causes or fit._request.modes):
        notes.append(
            aside(
                "modes_as_known",
                "the limits take the number of modes as known, although it was chosen from the data.",
            )
        )
    return notes


def _add_checks(contents: Contents, fit: WarrantyFit, request: SummaryRequest) -> None:
    try:
        sales = fit.by_sale()
        contents.check("sales_differ", sales._title(), bool(sales._unusual()))
        contents.details += sales._items(sales._captions[0])
        contents.figures.insert(0, Picture("pywb._render.pictures.own_plot", (sales,), sales._captions[1]))
        earlier = request.once(fit, "back-test", lambda: fit.back_test(level=request.level))
        contents.check("back_test", earlier._title(), not earlier.held)
    except (ValueError, NoMaximumError, ConvergenceError) as error:
        contents.checks.append(f"There is no back-test, because {error}")


def warranty_contents(fit: WarrantyFit, request: SummaryRequest) -> Contents:
    contents = fit_contents(fit, request)
    contents.title = "Warranty analysis"
    contents.data = fit.records.data
    contents.conclusion += _assumptions(fit)
    contents.notes += _notes(fit)
    _add_checks(contents, fit, request)
    return contents
