"""The B-lives, the reliabilities and the test of fit in a summary, for a life of any kind."""

from __future__ import annotations

import math
from collections.abc import Iterator
from typing import Any

from pywb import _core
from pywb._errors import ConvergenceError
from pywb._inference.life import Life
from pywb._summary import wording
from pywb._summary.contents import Contents, Note, Picture, Row, caution
from pywb._summary.findings import Finding, add_findings, bare_finding, finding
from pywb._summary.request import SummaryRequest
from pywb._text import listed_words, p_text

# The names of the lower 95% limits on these percentiles of strength.
BASIS_VALUES = {1.0: "A", 10.0: "B"}
# The test of fit refits simulated samples. A report makes it unasked only up to so many units.
MOST_TESTED_UNITS, QUICK_REPLICATES = 20_000, 199
# A turn of the hazard is not worth a word if a smaller share of the units fails before it, or after it.
BODY = 1e-3


def row_names(quantity: str, point: float, given: float | None) -> tuple[str, str, float | None]:
    """Return the quantity of a row, its label and its age."""
    since = "" if given is None else f" given {given:g}"
    if quantity == "reliability":
        return f"reliability{since}", f"reliability at {point:g}{since}", point
    name = f"{'remaining ' if since else ''}B{100 * point:g} life"
    return name, name + since, given


def _without_limits(life: Life, quantity: str, point: float, request: SummaryRequest) -> Finding:
    name, label, at = row_names(quantity, point, request.given)
    function = life.dist.ppf if quantity == "quantile" else life.dist.sf
    return bare_finding(name, function(point) if request.given is None else math.nan, request, label, at)


def _findings(life: Life, quantity: str, points: list[float], request: SummaryRequest) -> Iterator[Finding]:
    """Limits that cannot be found must not hide the rest of a summary, unless the request is at fault."""
    if life.is_known:
        yield from (_without_limits(life, quantity, point, request) for point in points)
        return
    try:
        estimates = life.limits(quantity, points, request)
    except (ConvergenceError, ValueError) as error:
        if request.method or request.given is not None or quantity != "quantile":
            raise
        notes = [caution("no_limit", f"some limits could not be found: {error}")]
        yield from (_without_limits(life, quantity, point, request)._replace(notes=notes) for point in points)
        return
    for point, estimate in zip(points, estimates, strict=True):
        name, label, at = row_names(quantity, point, request.given)
        yield finding(name, estimate, label, at)


def life_findings(life: Life, request: SummaryRequest) -> list[Finding]:
    """Return one for each B-life that was asked for, and then one for each age."""
    shares = [percent / 100 for percent in request.b_life]
    return [
        *_findings(life, "quantile", shares, request),
        *_findings(life, "reliability", list(request.age), request),
    ]


def _is_widened(wide: Row, narrow: Row, is_share: bool) -> bool:
    ends = (math.nan if end is None else end for row in (wide, narrow) for end in (row.lower, row.upper))
    return _core.is_widened(list(ends), is_share)


def with_both_readings(
    life: Life, request: SummaryRequest, other: tuple[Life, str] | None = None
) -> list[list[Finding]]:
    """Return each headline finding, with a second if the allowance for unseen modes has widened it.

    `other` is the life under another assumption, which always has its rows.
    """
    readings = [[one] for one in life_findings(life, request)]
    if readings and (as_found := life.with_modes_as_found(request)):
        modes = _core.modes_assumption(life.mode_count())
        for k, (own, second) in enumerate(zip(readings, life_findings(as_found, request), strict=True)):
            if _is_widened(own[0].row, second.row, k >= len(request.b_life)):
                own.append(second.unasked().assuming(modes))
    if other:
        for own, second in zip(readings, life_findings(other[0], request), strict=True):
            own.append(second.unasked().assuming(other[1]))
    return readings


def _opening(life: Life, row: Row, percent: float | None, given: float | None, where: str) -> str:
    since = "" if given is None else f" that have reached {wording.age_text(given, life.time_name)}"
    if percent is None:
        at = f" at {wording.age_text(row.at or 0, life.time_name)}"
        return (
            f"The reliability{where + at if where.startswith(' of ') else at + where} is "
            f"{wording.percent_text(row.estimate)}: that share of units{since} is expected to survive so "
            "long."
        )
    if row.estimate == math.inf:
        return f"Fewer than {percent:g}% of units{since} are expected ever to fail{where}."
    return (
        f"The {row.quantity}{where} is {wording.with_unit(row.estimate, life.time_name)}: {percent:g}% of "
        f"units{since} are expected to fail {'within that time' if since else 'by then'}."
    )


def _on_strength(row: Row, percent: float, time_name: str | None, where: str) -> str:
    estimate = (
        f"{percent:g}% of specimens{where} are expected to be weaker than "
        f"{wording.with_unit(row.estimate, time_name)}."
    )
    if row.side == "lower" and row.level == 0.95 and percent in BASIS_VALUES and row.lower is not None:
        return (
            f"The {BASIS_VALUES[percent]}-basis strength is {wording.with_unit(row.lower, time_name)}. "
            f"{estimate}"
        )
    return f"{estimate} {wording.claim(row, 'that strength', time_name)}".rstrip()


def life_sentences(
    life: Life, readings: list[list[Finding]], request: SummaryRequest, where: str
) -> list[str]:
    sentences = []
    for (first, *others), percent in zip(
        readings, [*request.b_life, *[None] * len(request.age)], strict=True
    ):
        is_share = percent is None
        if percent and request.given is None and life.has_estimate and wording.is_strength(life.time_name):
            sentences.append(_on_strength(first.row, percent, life.time_name, where))
            continue
        if life.has_estimate:
            opening, subject = (
                _opening(life, first.row, percent, request.given, where),
                "it" if is_share else "that life",
            )
        else:
            opening, subject = "", f"the {first.label}{where}"
        parts = [opening, wording.claim(first.row, subject, life.time_name, is_share)]
        for row in (other.row for other in others):
            value = (
                wording.percent_text(row.estimate)
                if is_share
                else wording.with_unit(row.estimate, life.time_name)
            )
            estimate = "" if row.estimate == first.row.estimate else f"estimated as {value}, and is "
            parts.append(
                f"If {row.assumes}, it is {estimate}{wording.range_text(row, life.time_name, is_share)}."
            )
        sentences.append(" ".join(filter(None, parts)))
    return list(filter(None, sentences))


def _unasked(life: Life, request: SummaryRequest) -> list[Finding]:
    """Return the median and the mean, which every table of lives has."""
    if request.given is not None:
        return []
    median = [] if 50 in request.b_life else life_findings(life, request._replace(b_life=(50.0,), age=()))
    extra = [one.unasked()._replace(label=f"{one.label} (median)") for one in median]
    try:
        mean = life.mean()
    except ConvergenceError:
        mean = math.nan
    return extra if mean is None else [*extra, bare_finding("mean life", mean, request, "mean life (MTTF)")]


def _with_far_lives_named(life: Life, findings: list[Finding], asked: int) -> list[Finding]:
    """One note names all the lives that are far beyond the data.

    The first `asked` findings were asked for.
    """
    if (data := life.own_data) is None or not life.has_estimate:
        return findings
    ages = [one.row.estimate if one.row.at is None else 0 for one in findings]
    far = [k for k, is_far in enumerate(_core.are_far_beyond(data._rows, ages)) if is_far]
    if not far:
        return findings
    names = list(dict.fromkeys(f"the {findings[k].row.quantity}" for k in far))
    code, _, text = _core.extrapolation_note(listed_words(names), len(names) > 1, data._rows)
    named = list(findings)
    for k in far:
        others = [note for note in named[k].notes if note.code != code]
        mark = "" if named[k].row.assumes else ", far beyond the data"
        named[k] = named[k]._replace(
            label=named[k].label + mark, notes=[*others, Note(code, far[0] < asked, text)]
        )
    return named


def add_life(
    contents: Contents,
    life: Life,
    request: SummaryRequest,
    where: str = "",
    other: tuple[Life, str] | None = None,
) -> None:
    """Add the B-lives and the reliabilities, to the conclusion and as a table."""
    if not (request.b_life or request.age):
        return
    readings = with_both_readings(life, request, other)
    contents.conclusion += life_sentences(life, readings, request, where)
    asked = [one for own in readings for one in own]
    findings = _with_far_lives_named(life, [*asked, *_unasked(life, request)], len(asked))
    add_findings(
        contents,
        findings,
        wording.in_unit(
            f"{'Strength' if wording.is_strength(life.time_name) else 'Life'}{where}", life.time_name
        ),
    )


def paper_figure(subject: Any, request: SummaryRequest, caption: str = wording.PAPER) -> Picture:
    return Picture("pywb.plot._summaries.paper", (subject, request.for_plot()), caption)


def survival_figure(subject: Any, request: SummaryRequest) -> Picture:
    return Picture("pywb.plot._summaries.survival", (subject, request.for_plot()), wording.SURVIVAL)


def hazard_figure(subject: Any, request: SummaryRequest, caption: str) -> Picture:
    return Picture("pywb.plot._summaries.hazard", (subject, request.for_plot()), caption)


def overview_figure(subject: Any, request: SummaryRequest) -> Picture:
    return Picture("pywb.plot._overview.draw_overview", (subject, request.for_plot()))


def bathtub_sentences(life: Life) -> list[str]:
    """Say where the failure rate is lowest, if it falls and then rises while the units are failing."""
    dist: Any = life.dist
    if not (life.is_quick and hasattr(dist, "hazard_turns")) or wording.is_strength(life.time_name):
        return []
    turns = dist.hazard_turns()
    if len(turns) != 1 or not BODY < dist.cdf(turns[0]) < 1 - BODY or dist.hazard_shape() != "bathtub":
        return []
    age = wording.age_text(turns[0], life.time_name, 4)
    return [
        f"Under this model the failure rate is a bathtub: it falls until {age}, "
        f"when {dist.cdf(turns[0]):.1%} of the units have failed, and rises after that."
    ]


def known_contents(life: Life, request: SummaryRequest) -> Contents:
    """Return the summary of a distribution, or of a line that has no limits."""
    contents = Contents("Life distribution", data=life.data)
    add_life(contents, life, request)
    contents.conclusion += [f"The life is taken to be {life.dist!r}.", *bathtub_sentences(life)]
    if contents.rows:
        text = "these figures have no confidence limits. A maximum likelihood fit, by pywb.fit, has them."
        contents.notes.append(caution("no_limit", text))
        caption = "The share failed by each age." if life.data is None else wording.PAPER
        contents.figures.append(paper_figure(life.result, request, caption))
        if hasattr(life.dist, "hazard_shape"):
            contents.figures.append(hazard_figure(life.result, request, "The failure rate at each age."))
    return contents


def test_of_fit(fit: Any, request: SummaryRequest) -> Any:
    options = {} if request.test_of_fit == "yes" else {"replicates": QUICK_REPLICATES}
    return request.once(fit, "test of fit", lambda: fit.gof(request.rng, workers=request.workers, **options))


def add_test_of_fit(contents: Contents, life: Life, request: SummaryRequest, name: str = "the model") -> None:
    from pywb._inference.significance import SIGNIFICANT

    if request.test_of_fit == "if quick" and not (life.is_quick and life.source.data.n <= MOST_TESTED_UNITS):
        contents.checks.append(
            "The goodness of fit was not tested, since that would be slow for this model and these data. "
            "fit.gof() makes the test, and so does --gof with pywb fit."
        )
        return
    try:
        tests = test_of_fit(life.source, request)
    except (ValueError, ConvergenceError) as error:
        if request.test_of_fit == "yes":
            raise
        contents.checks.append(f"The goodness of fit was not tested, because {error}")
        return
    contents.checks += tests._items(tests._title())
    contents.notes += tests._notes()
    result = f"(Anderson-Darling test, {p_text(tests.ad.pvalue)})"
    if tests.ad.pvalue <= SIGNIFICANT:
        contents.check(
            "poor_fit", f"The data depart from {name} by more than chance would explain {result}.", True
        )
    elif not math.isnan(tests.ad.pvalue):
        contents.checks.append(
            f"The data are consistent with {name} {result}. That does not prove it, least of all at ages "
            "beyond the data."
        )
