"""A posterior as a summary, and as the plain values of `to_dict`."""

from __future__ import annotations

import math
from typing import TYPE_CHECKING, Any

from pywb._errors import FitWarning
from pywb._fitting.batch_effects import NEW_BATCH
from pywb._fitting.summary import add_parameters
from pywb._inference.summary import add_life, paper_figure
from pywb._strict import FORMAT, plain
from pywb._summary import wording
from pywb._summary.contents import Contents, Picture, Table
from pywb._summary.findings import finding
from pywb._text import counted, model_name
from pywb._warnings import silenced
from pywb.accelerated._experiment import setting_text
from pywb.accelerated._fixes import assumptions_on_fixes

if TYPE_CHECKING:
    from pywb._summary.request import SummaryRequest
    from pywb.bayes._life import PosteriorLife
    from pywb.bayes._posterior import Posterior

LIVES = {"B10 life": 0.1, "median life": 0.5}


def as_dict(posterior: Posterior) -> dict[str, Any]:
    with silenced(FitWarning):
        parameters = posterior._parameter_limits(0.95, "both")
        lives = (
            []
            if posterior._problem.test
            else zip(LIVES, posterior.quantile(list(LIVES.values()))._each(), strict=True)
        )
    named = [*lives, *zip(parameters._at["parameter"], parameters._each(), strict=True)]
    values = {
        "format": FORMAT,
        **{name: getattr(posterior, name) for name in ("model", "labels", "priors", "rhat", "ess", "notes")},
        "source": posterior.data.source,
        "n": posterior.data.n,
        "n_failures": posterior.data.n_failures,
        "draws": len(posterior._table),
        "mode_probabilities": {str(count): share for count, share in posterior.mode_probabilities.items()},
        **parameters._settings(),
        "estimates": [
            {"quantity": name, "median": one.value, "lower": one.lower, "upper": one.upper}
            for name, one in named
        ],
    }
    return {key: plain(value) for key, value in values.items() if key != "outcomes"}


def _percent(share: float) -> str:
    return "under 0.1%" if share < 0.001 else "over 99.9%" if share > 0.999 else f"{share:.1%}"


def _add_modes(contents: Contents, posterior: Posterior) -> None:
    counts, before, after = posterior._counts(), posterior._sampling.mode_prior, posterior.mode_probabilities
    if len(counts) > 1:
        rows = [[str(j), _percent(before[j - 1]), _percent(after[j])] for j in counts]
        contents.tables.append(
            Table([["number of modes", "prior", "posterior"], *rows], caption="The number of failure modes")
        )
        best = max(counts, key=after.__getitem__)
        contents.conclusion.append(
            f"The most probable number of failure modes is {best}, at {_percent(after[best])}."
        )


def posterior_contents(posterior: Posterior, request: SummaryRequest, life: PosteriorLife | None) -> Contents:
    """A regression has no `life` until its stresses are given."""
    contents, test, counts = (
        Contents("Bayesian life data analysis", data=posterior.data),
        posterior._problem.test,
        posterior._counts(),
    )
    contents.notes += posterior._notes()
    if life:
        own = life._as_life()
        add_life(
            contents, own, request, f" at {setting_text(own.stress, posterior.data)}" if own.stress else ""
        )
        contents.figures.append(paper_figure(life, request))
    modes = f" with {counted(counts[0], 'mode')}" if len(counts) == 1 else ""
    contents.conclusion.append(
        f"This is a Bayesian fit of the {model_name(posterior.model)} "
        f"model{modes}{' under stress' if test else ''} "
        f"to {wording.units_text(posterior.data)}. Each estimate is a posterior median, and rests on the "
        "priors "
        "listed below as well as on the data."
    )
    contents.conclusion += assumptions_on_fixes(test) if test else []
    contents.conclusion += [] if posterior._problem.request.batch is None else [NEW_BATCH]
    flat = posterior._requested_parameters(request)
    names = [wording.labelled(name, posterior.labels) for name in flat._at["parameter"]]
    add_parameters(contents, list(map(finding, names, flat._each())), not contents.rows)
    _add_modes(contents, posterior)
    priors = [
        [
            wording.labelled(one.name, posterior.labels),
            one.text + (" (the default)" if one.is_default else ""),
        ]
        for one in posterior._sampling.priors
    ]
    contents.tables.append(Table([["parameter", "prior"], *priors], (0, 1), "What was assumed beforehand"))
    if not math.isnan(
        posterior.rhat
    ):  # The draws of a pooled group come from quadrature, and have no chains.
        contents.checks.append(
            f"There are {len(posterior._table):,} draws. The worst R-hat is {posterior.rhat:.3f}, and the "
            "least "
            f"effective sample size is {posterior.ess:,.0f}. They should be below 1.01 and above 400."
        )
    caption = "Each prior against its posterior. Where they are alike, the data have said little."
    contents.overview = Picture(
        "pywb.bayes._plots.priors_and_posteriors", (posterior, request.for_plot(), life)
    )
    contents.figures.append(Picture(contents.overview.function, (*contents.overview.arguments, 2), caption))
    return contents
