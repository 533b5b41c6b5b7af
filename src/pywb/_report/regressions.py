"""The reports of an accelerated test, a regression and a joint model."""

from functools import partial
from typing import Any

import pywb
from pywb._fitting import report as printed
from pywb._inference.asked import Asked, LimitTable
from pywb._inference.significance import SIGNIFICANT
from pywb._report import lives, wording
from pywb._report.page import Page, Picture
from pywb._text import counted, grouped, limits_text, listed_words, model_name
from pywb.accelerated import _report as printed_regression
from pywb.accelerated._experiment import setting_text
from pywb.accelerated._fixes import assumptions_on_fixes
from pywb.accelerated._predictions import notes_on_range
from pywb.accelerated._result import AcceleratedFit
from pywb.plot._accelerated import pictures
from pywb.plot._probability import draw_probability
from pywb.plot._subject import Subject

CAPTIONS = {
    "levels": (
        "The share failed at each setting, with the model's line for it. Points that lean away from their "
        "lines speak against one shape, and points beside them against the law."
    ),
    "life": "The life that the model gives at each value, among the ages that were observed.",
    "residuals": "If the model is right, the residuals of all the units follow this line.",
}
# Each test of a term refits the model, so a report leaves them out for a larger table.
MOST_TESTED_ROWS = 200_000


def _add_checks(page: Page, fit: AcceleratedFit, asked: Asked) -> None:
    how: dict[str, Any] = {"replicates": lives.REPLICATES, "rng": asked.rng, "workers": asked.workers}
    claims = printed_regression.assumptions(fit)
    checks = {claims["lack_of_fit"]: partial(fit.lack_of_fit, **how)}
    if not fit._test.setup.shape:
        checks[claims["common_shape"]] = partial(fit.common_shape)
    for claim, test in checks.items():
        try:
            found = test()
        except ValueError as error:
            page.checks.append(f"There is no test of {claim}, because {error}")
            continue
        page.check(printed_regression.finding(claim, found), found.pvalue <= SIGNIFICANT)
        page.notes += found.notes


def _add_terms(page: Page, fit: AcceleratedFit, asked: Asked) -> None:
    """Which terms matter, and by how much."""
    if all(term.is_offset for terms in fit._test.terms for term in terms):
        return
    if fit._test.setup.is_regression:
        ratios = fit.life_ratios(**asked.keywords(fit))
        page.estimates += page.table(ratios, "The factor by which each term multiplies the life")
        page.estimates.append(f"These are {ratios._title()}.")
    if len(fit.data) > MOST_TESTED_ROWS:
        page.checks.append("With so many rows the terms were not tested. fit.tests() tests them.")
        return
    try:
        tests = fit.tests(
            replicates=printed_regression.usual_replicates(fit), rng=asked.rng, workers=asked.workers
        )
    except ValueError as error:
        page.checks.append(f"The terms were not tested, because without one of them {error}")
        return
    if tests:
        page.conclusion.append(tests._title())
        page.checks += page.table(tests, "Tests of each term, in which a small p-value shows that it matters")


def regression_page(
    fit: AcceleratedFit,
    asked: Asked,
    use: Any = None,
    target: float | None = None,
    quantile: float | None = None,
) -> Page:
    setup, name = fit._test.setup, fit.data.time_name
    page = Page("Life regression" if setup.is_regression else "Accelerated life test")
    usual = asked._replace(method=asked.method or printed_regression.usual_method(fit))
    page.data += wording.data_items(fit.data)
    _add_terms(page, fit, usual)
    parameters = LimitTable(fit, usual._replace(b_life=(), age=()))
    page.estimates += wording.limit_items(parameters, "Parameters", fit._record["se"])
    if printed_regression.thermal(fit):
        energy = fit.activation_energy(**usual.keywords(fit))
        columns = [energy._columns()[key].tolist() for key in list(energy._columns())[-3:]]
        page.conclusion += [
            f"The activation energy of {printed_regression.title(fit, place)} is {grouped(value, 3)} eV "
            f"({100 * energy.level:g}% limits: {limits_text(lower, upper, asked.side)})."
            for place, value, lower, upper in zip(printed_regression.thermal(fit), *columns, strict=True)
        ]
    page.estimates += [
        f"How {name} enters the model: {meaning}."
        for name, *_, meaning in printed_regression.term_table(fit).rows[1:]
        if meaning
    ]
    stresses = listed_words(list(fit._test.columns))
    page.conclusion.append(
        f"The model is the {model_name(fit.model)}, with a life that depends on {stresses}. It was "
        f"fitted by maximum likelihood to {printed.units(fit.data)}."
    )
    if use is None:
        page.notes.append(
            f"The life depends on the {fit._test.nouns}. For a life with confidence limits, report on "
            f"fit.at(...), or give {'--at' if setup.is_regression else '--use'} in the shell."
        )
    else:
        lives.add_lives(page, fit.at(use), usual, name, f" at {setting_text(use)}")
        page.cautions += notes_on_range(fit, {key: [value] for key, value in use.items()})
    page.cautions += fit.notes[:1] if fit.status != "converged" else []
    page.notes += [*fit.notes, *wording.notes_on(parameters), *assumptions_on_fixes(fit._test)]
    if len(fit.data) <= MOST_TESTED_ROWS:
        _add_checks(page, fit, asked)
    page.checks.append(f"The fit has {printed.criteria(fit)}.")
    share = quantile or (asked.b_life[0] / 100 if asked.b_life else 0.5)
    draws = pictures(fit, use, target, share, usual.on_curve())
    page.pictures += [Picture(partial(draw, None), CAPTIONS[key]) for key, draw in draws.items()]
    return page


def joint_page(fit: "pywb.multivariate.JointFit", asked: Asked) -> Page:
    page, dist, data = Page("Analysis of dependent lives"), fit.dist, fit.data
    parameters = LimitTable(fit, asked._replace(method=asked.method or "calibrated", b_life=(), age=()))
    for percent in asked.b_life:
        first, last = (grouped(float(life.ppf(percent / 100))) for life in (dist.series(), dist.parallel()))
        page.conclusion.append(
            f"The B{percent:g} life is {first} until the first component fails, and {last} until all have. "
            "These two figures have no limits."
        )
    page.conclusion.append(
        f"The model is the {model_name(fit.model)}, fitted by maximum likelihood to "
        f"{counted(data.n, 'unit')} of {dist.dimension} components."
    )
    page.data.append(
        f"{data.n_failures:,} components failed, and {data.event.size - data.n_failures:,} still work."
    )
    page.estimates += wording.limit_items(parameters, "Parameters", fit._record["se"])
    page.estimates += [f"The rates are those of the shocks {sets}." for sets in fit._shocks().values()]
    page.checks.append(f"The fit has {printed.criteria(fit)}.")
    page.cautions += fit.notes[:1] if fit.status != "converged" else []
    page.notes += [*fit.notes, *wording.notes_on(parameters)]

    def draw() -> Any:
        subjects = [Subject(dist.marginal(k), label=f"component {k}") for k in range(dist.dimension)]
        for k, subject in enumerate(subjects):
            subject.data, subject.is_alone = pywb.LifeData(data.time[:, k], data.event[:, k]), False
        return draw_probability(subjects, None)

    page.pictures.append(
        Picture(draw, "Each component's own failures, against the life that the model gives it.")
    )
    return page
