"""The summary of a comparison of models, on one sample or on each of several groups."""

from __future__ import annotations

import math
from typing import TYPE_CHECKING, Any

from pywb._comparison.life import ChosenLife
from pywb._fitting.summary import model_sentence
from pywb._groups.summary import MOST_SHOWN, Stack
from pywb._inference import summary as shared
from pywb._summary.contents import Contents, Picture, about, aside
from pywb._text import counted, listed_words, model_name

if TYPE_CHECKING:
    from pywb._comparison.result import Comparison
    from pywb._data import LifeData
    from pywb._summary.request import SummaryRequest

# A model within this much of the best, on the scale of AIC, is supported about as well.
CLOSE = 2
MOST_WITH_LIMITS = 4
ANY_MODEL = "any supported"
CHOICE = aside(
    "model_chosen",
    f'the limits beside the name of a model take it as true. Those of "{ANY_MODEL}" allow for the choice.',
)


def _is_ranked(ranked: Comparison) -> bool:
    return bool(ranked.fits) and ranked.fits[0].status != "bounded"


def _verdict(ranked: Comparison) -> str:
    if not _is_ranked(ranked):
        return "None of the models could be fitted."
    names = [model_name(fit.model) for fit in ranked.fits]
    others = zip(names[1:], ranked.differences[1:], ranked.weights[1:], strict=True)
    close = [name for name, difference, weight in others if difference < CLOSE and weight > 0]
    models = counted(len(ranked.fits) + len(ranked.failed), "model")
    best = (
        f"Of {models}, the {names[0]} fits best by "
        f"{'AICc' if ranked.criterion == 'aicc' else ranked.criterion.upper()}."
    )
    return f"{best} The data support the {listed_words(close)} about as well." if close else best


def comparison_contents(ranked: Comparison, request: SummaryRequest, every_model: bool = False) -> Contents:
    contents = Contents("Comparison of life models", [_verdict(ranked)], ranked.data)
    contents.tables += ranked._items(ranked._title())
    contents.tables.append(
        "A lower criterion is better. A weight is a model's share of the support among those tried, and "
        "does not show that any of them fits."
        + " The column ks has the greatest gap between the share failed in the data and under the model."
        * ranked._has_ks
    )
    contents.notes += ranked._notes()
    contents.overview = shared.overview_figure(ranked, request)
    if not _is_ranked(ranked):
        return contents
    best, stack = ChosenLife(ranked), Stack(contents, "model")
    contents.conclusion += shared.life_sentences(best, shared.with_both_readings(best, request), request, "")
    if len(best.supported) > 1 and (request.b_life or request.age):
        contents.conclusion.append(
            f"The estimates are the best model's, and the limits allow for any of the {len(best.supported)} "
            "models that the data support."
        )
    stack.add_fit(ANY_MODEL, ranked.best, request, is_shown=True, with_doubts=False, life=best)
    contents.conclusion.append(model_sentence(ranked.best, "The best model"))
    contents.notes.append(CHOICE)
    fits = [
        fit
        for fit, weight in zip(ranked.fits, ranked.weights, strict=True)
        if fit.status != "bounded" and (weight > 0 or every_model)
    ]
    for fit in fits if every_model else fits[:MOST_WITH_LIMITS]:
        stack.add_fit(fit.model, fit, request, is_shown=True, with_doubts=False)
    stack.add_table(ranked.data.time_name)
    if request.test_of_fit != "no":
        shared.add_test_of_fit(contents, best, request, "the best model")
    caption = "The best models against the data. Where they part, the answer depends on the choice of model."
    bare = request._replace(has_limits=False)
    contents.figures += [shared.paper_figure(ranked, bare, caption), shared.survival_figure(ranked, bare)]
    return contents


def by_group_contents(ranked: dict[Any, Comparison], data: LifeData, request: SummaryRequest) -> Contents:
    """Its rows have each group's best estimate, with limits that allow for the choice of model."""
    contents = Contents("Comparison of life models, by group", data=data)
    lives = {key: one.best.dist.ppf(0.1) if _is_ranked(one) else math.inf for key, one in ranked.items()}
    worst = set(sorted(lives, key=lives.__getitem__)[:MOST_SHOWN])
    shown, stack = {key: one for key, one in ranked.items() if key in worst}, Stack(contents, "group")
    for key, one in ranked.items():
        if _is_ranked(one) and (key in worst or request.every_group):
            stack.add_fit(key, one.best, request, key in worst, with_doubts=False, life=ChosenLife(one))
    stack.add_table(data.time_name)
    for key, one in shown.items():
        contents.conclusion.append(f"Group {key}: {_verdict(one)}")
        contents.details += one._items(f"Group {key}: {one._title()}")
        contents.notes += about(f"in the group {key}", one._notes())
    if len(ranked) > MOST_SHOWN:
        text = (
            f"only the {MOST_SHOWN} groups with the shortest lives are shown, of {len(ranked):,}. --csv "
            "gives all."
        )
        contents.notes.append(aside("worst_groups", text))
    contents.figures.append(
        Picture("pywb.plot._overview.side_by_side", (shown, 2), "The best models in each group.")
    )
    contents.overview = Picture("pywb.plot._overview.side_by_side", (shown,))
    return contents
