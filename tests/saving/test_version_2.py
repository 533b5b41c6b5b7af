"""The results that were saved in version 2 must open in every later release."""

import json
import math
from pathlib import Path

import pytest

import pywb

SAVED = Path(__file__).parent / "version-2"
FIGURES = json.loads((SAVED / "figures.json").read_text("utf-8"))
AGES, FAILED = [3, 5, 8, 9, 12, 14, 17, 21], [1, 1, 1, 0, 1, 1, 1, 0]


def opened(name):
    result = pywb.from_json(SAVED / f"{name}.json")
    assert result.summary().rows
    return result


def test_results_with_closed_forms():
    assert opened("mcf").mean.tolist() == [0.5, 1.5]
    assert opened("kaplan_meier").survival[2] == pytest.approx(5 / 8)
    scale = opened("weibayes").quantile(1 - math.exp(-1)).value
    assert scale == pytest.approx((sum(age**2 for age in AGES) / 6) ** 0.5)


@pytest.mark.filterwarnings("ignore::pywb.FitWarning")
@pytest.mark.parametrize("name", FIGURES)
def test_each_kind_has_the_figures_that_it_had_when_it_was_saved(name):
    saved, rows = FIGURES[name], pywb.from_json(SAVED / f"{name}.json").summary().rows
    found = {(row.quantity, row.at): row.estimate for row in reversed(rows)}
    assert saved and [found[quantity, at] for quantity, at, _ in saved] == pytest.approx(
        [estimate for *_, estimate in saved], rel=1e-6
    )


def test_results_that_hold_fits():
    fit = pywb.fit(pywb.LifeData(AGES, FAILED), "weibull")
    assert next(f for f in opened("comparison").fits if f.model == "weibull").loglik == pytest.approx(
        fit.loglik
    )
    assert opened("groups")["x", 1].data.lower.tolist() == AGES[:4]
    assert 0 < opened("forecast").expected[0] < 2
