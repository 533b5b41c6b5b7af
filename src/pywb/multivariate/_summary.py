"""The summary of a joint model."""

from __future__ import annotations

from typing import TYPE_CHECKING

from pywb._fitting.summary import criteria, how_fitted, parameter_findings
from pywb._summary.contents import Contents, Picture
from pywb._summary.findings import add_findings, bare_finding
from pywb._text import counted, grouped, model_name

if TYPE_CHECKING:
    from pywb._summary.request import SummaryRequest
    from pywb.multivariate._fit import JointFit


def joint_contents(fit: JointFit, request: SummaryRequest) -> Contents:
    contents, dist, data, names = (
        Contents("Analysis of dependent lives"),
        fit.dist,
        fit.data,
        fit._record["names"],
    )
    contents.notes += fit._notes()
    lives = []
    for percent in request.b_life:
        first, last = (life.ppf(percent / 100) for life in (dist.series(), dist.parallel()))
        lives.append(bare_finding(f"B{percent:g} life of the first component to fail", first, request))
        lives.append(bare_finding(f"B{percent:g} life of the last component to fail", last, request))
        contents.conclusion.append(
            f"The B{percent:g} life is {grouped(first)} until the first component fails, and {grouped(last)} "
            "until all have. These two figures have no limits."
        )
    seen = (
        f"{counted(data.n, 'unit')} of {dist.dimension} components ({data.n_failures:,} failures, "
        f"{data.event.size - data.n_failures:,} still working)"
    )
    contents.conclusion.append(f"The model is the {model_name(fit.model)}. {how_fitted(fit, names, seen)}")
    add_findings(contents, lives, "Life")
    add_findings(contents, parameter_findings(fit, request, names), "Parameters", "the parameters")
    contents.tables += [f"The rates are those of the shocks {sets}." for sets in fit._shocks().values()]
    contents.checks.append(criteria(fit))
    caption = "Each component's own failures, against the life that the model gives it."
    contents.figures.append(Picture("pywb.multivariate._plots.components", (fit,), caption))
    return contents
