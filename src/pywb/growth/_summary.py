"""The summary of a growth test."""

from __future__ import annotations

from typing import TYPE_CHECKING

from pywb._errors import NoMaximumError
from pywb._inference.significance import SIGNIFICANT, Significance
from pywb._origins import subject_of
from pywb._summary import wording
from pywb._summary.contents import Contents, Picture
from pywb._summary.findings import add_findings, bare_finding, finding
from pywb._text import grouped, p_text

if TYPE_CHECKING:
    from pywb._summary.request import SummaryRequest
    from pywb.growth._trend import CrowAMSAA, Trend


def test_of_growth(fit: CrowAMSAA, request: SummaryRequest) -> Significance | NoMaximumError:
    def attempt() -> Significance | NoMaximumError:
        try:
            return fit.gof(request.rng, workers=request.workers)
        except NoMaximumError as error:
            return error

    return request.once(fit, "test of fit", attempt)


def trend_contents(fit: Trend, request: SummaryRequest) -> Contents:
    contents = Contents("Reliability growth", data=subject_of(fit))
    time_name, limits = getattr(contents.data, "time_name", None), fit._limits(request)
    found = {name: bare_finding(name, getattr(fit, name), request) for name in fit._shown_names}
    if limits:
        found |= {
            name: finding(name, one)
            for name, one in zip(limits._at["parameter"], limits._each(), strict=True)
        }
    mtbf = found["mtbf"].row
    now = (
        "The mean time between failures at the end of the test is "
        f"{wording.with_unit(mtbf.estimate, time_name)}."
    )
    contents.conclusion.append(f"{now} {wording.claim(mtbf, 'it', time_name)}".rstrip())
    if "shape" in found:
        shape = found["shape"].row
        is_growing, is_falling = (
            shape.upper is not None and shape.upper < 1,
            shape.lower is not None and shape.lower > 1,
        )
        trend = "is growing" if is_growing else "is falling" if is_falling else "is not shown to be changing"
        contents.conclusion.append(
            f"Reliability {trend}: the shape is {grouped(shape.estimate)}, and growth means a shape below 1. "
            f"{wording.claim(shape, 'it')}"
        )
    else:
        contents.conclusion.append(
            f"The growth rate is {grouped(found['slope'].row.estimate)}. Duane's method gives no limits."
        )
    contents.conclusion.append(f"This is the {fit._title()}.")
    add_findings(contents, list(found.values()), "The power law")
    contents.notes += fit._notes()
    caption = (
        "The mean time between failures as testing went on. The instantaneous line is its value at each time."
    )
    contents.figures.append(
        Picture("pywb.growth._plots.draw_growth", (fit, mtbf if limits else None), caption)
    )
    return contents


def add_test_of_growth(contents: Contents, fit: CrowAMSAA, request: SummaryRequest) -> None:
    if isinstance(test := test_of_growth(fit, request), NoMaximumError):
        contents.checks.append(f"The power law was not tested, because {test}")
        return
    is_rejected = test.pvalue <= SIGNIFICANT
    verdict = "speak against" if is_rejected else "are consistent with"
    contents.check(
        "poor_fit", f"The data {verdict} a power law ({test.name} test, {p_text(test.pvalue)}).", is_rejected
    )
