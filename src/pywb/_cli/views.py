"""The picture and the report of each command's result.

The plots and the reports take a while to load, so `output.views` imports this only when one is wanted.
"""

import argparse
from typing import Any

import pywb
from pywb._cli import limits
from pywb._cli.requirement import Outlook
from pywb._inference.asked import Asked
from pywb._report import comparisons, decisions, lives, regressions, tables
from pywb._report.page import Caption, Page
from pywb._report.report import page_of
from pywb._tables import Table
from pywb._text import grouped
from pywb.accelerated._experiment import setting_text
from pywb.plot import _accelerated, _overview, _posterior, _probability, _subject


def _for_plot(arguments: argparse.Namespace) -> Asked:
    return limits.asked(arguments).on_curve()


def _for_report(arguments: argparse.Namespace) -> Asked:
    """Without --method a report chooses its own, and without --b-life or --age it gives the B10 life."""
    asked = limits.asked(arguments, method="")
    return asked if asked.b_life or asked.age else asked._replace(b_life=(10.0,))


def overview(result: Any, arguments: argparse.Namespace) -> Any:
    return _overview.draw_overview(result, _for_plot(arguments))


def paper(result: Any, arguments: argparse.Namespace) -> Any:
    return _probability.draw_probability([_subject.Subject(result, asked=_for_plot(arguments))], None).figure


def papers_by_group(ranked: dict[Any, Any]) -> Any:
    return _overview.side_by_side(ranked)


def posterior_figure(posterior: Any, life: Any, arguments: argparse.Namespace) -> Any:
    return _posterior.priors_and_posteriors(posterior, _for_plot(arguments), life)


def _quantile(arguments: argparse.Namespace) -> float:
    """The one to draw against stress: the requirement's, or else the first B-life that was asked for."""
    usual: float = vars(arguments).get("quantile", 0.5)
    is_chosen = usual != 0.5 or vars(arguments).get("target") is not None or not arguments.b_life
    return usual if is_chosen else float(arguments.b_life[0] / 100)


def regression_figure(fit: Any, use: Any, arguments: argparse.Namespace) -> Any:
    return _accelerated.page(
        fit, use, vars(arguments).get("target"), _quantile(arguments), _for_plot(arguments)
    )


def page(result: Any, arguments: argparse.Namespace) -> Page:
    return page_of(result, _for_report(arguments))


def fit_page(fit: "pywb.Fit", tests: Any, arguments: argparse.Namespace) -> Page:
    return lives.fit_page(fit, _for_report(arguments), tests)


def groups_page(fits: "pywb.GroupFits", tests: Any, arguments: argparse.Namespace) -> Page:
    return comparisons.groups_page(fits, _for_report(arguments), tests)


def comparisons_page(ranked: dict[Any, Any], data: "pywb.LifeData") -> Page:
    return comparisons.comparisons_page(ranked, data)


def _add_outlook(
    made: Page, life: Any, outlook: Outlook, arguments: argparse.Namespace, where: str = ""
) -> Page:
    """The fixes and the requirement go before the rest."""
    first = Page(made.title)
    if outlook.verdict:
        decisions.add_verdict(first, outlook.verdict, life._basis()[0].data.time_name)
    if outlook.alternatives:
        first.conclusion.append(outlook.alternatives._title())
        first.estimates += made.table(outlook.alternatives, "The life after each alternative")
    before, after = map(grouped, outlook.lives.values())
    if outlook.fixes:
        name = f"B{100 * outlook.quantile:g} life{where}"
        first.conclusion.append(f"The {name} is {before} as tested, and {after} after the fixes.")
        made.pictures.insert(
            0, decisions.fixes_picture(life, outlook.fixes, arguments.target, outlook.quantile)
        )
    if outlook.needed:
        rows = [
            [key.replace("_", " "), "none" if value is None else grouped(value)]
            for key, value in outlook.needed.items()
        ]
        first.estimates += [
            Caption("The effectiveness needed of a fix to every mode"),
            Table([["", "share"], *rows]),
        ]
    made.conclusion[:0], made.estimates[:0] = first.conclusion, first.estimates
    made.cautions[:0] = outlook.notes
    return made


def regression_page(fit: Any, use: Any, outlook: Outlook | None, arguments: argparse.Namespace) -> Page:
    target = vars(arguments).get("target")
    made = regressions.regression_page(fit, _for_report(arguments), use, target, _quantile(arguments))
    return (
        _add_outlook(made, fit.at(use), outlook, arguments, f" at {setting_text(use)}") if outlook else made
    )


def projection_page(fit: "pywb.Fit", outlook: Outlook, arguments: argparse.Namespace) -> Page:
    made = Page("Life after fixes")
    decisions.add_life(made, fit, _for_report(arguments))
    return _add_outlook(made, fit, outlook, arguments)


def replacement_page(fit: "pywb.Fit", plan: Any, spares: str, arguments: argparse.Namespace) -> Page:
    if plan:
        made = page(plan, arguments)
    else:
        made = Page("Spares")
        decisions.add_life(made, fit, _for_report(arguments))
    if spares:
        made.conclusion.insert(-1, spares)  # The last sentence describes the life.
    return made


def repairs_page(curve: Any, fit: Any, notes: list[str], level: float, figure: Any) -> Page:
    made = tables.table_page(curve)
    made.pictures[0] = made.pictures[0]._replace(draw=figure)
    made.notes += notes
    if fit:
        tables.add_power_law(made, fit, level)
    return made


def plan_page(plan: Any, sentences: list[str], simulation: Any = None) -> Page:
    made = tables.table_page(plan)
    made.conclusion += sentences
    if simulation:
        made.checks += made.table(simulation, simulation._title())
    return made


def sample_size_page(sentence: str, life: "pywb.Weibull", notes: list[str]) -> Page:
    guess = (
        f"This rests on a guess at the life: a Weibull with shape {life.shape:g} and scale {life.scale:g}."
    )
    return Page("Sample size", [sentence, guess], notes)
