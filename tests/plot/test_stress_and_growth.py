import numpy as np
import pytest
from numpy.testing import assert_allclose as close

import pywb

FLUID = pywb.datasets.load("insulating_fluid")


def lines(ax, gid):
    ax.figure.canvas.draw()
    return [line.get_xydata().T for line in ax.lines if line.get_gid() == gid]


def test_paper_by_level():
    fit = pywb.accelerated.fit(FLUID, {"kv": "power"})
    ax = pywb.plot.stress_levels(fit, {"kv": 20})
    close(lines(ax, "data")[0], [[5.79, 1579.52, 2323.7], np.array([0.7, 1.7, 2.7]) / 3.4])
    for (x, y), kv in zip(lines(ax, "model") + lines(ax, "use"), [*range(26, 40, 2), 20], strict=True):
        close(y, fit.at(kv=kv).dist.cdf(x))


@pytest.mark.parametrize("law", ["arrhenius", "power", "linear"])
def test_a_law_is_straight_and_names_stay_text(law):
    name, batch = r"$\oops$", np.arange(76) % 2
    data = pywb.LifeData(FLUID.lower * 9**batch, covariates={name: FLUID.covariates["kv"], "batch": batch})
    fit, use = pywb.accelerated.fit(data, {name: law, "batch": "categorical"}), {name: 20, "batch": 0}
    ax = fit.plot(use, 5e4, 0.1).axes[1]
    ((x, y),) = lines(ax, "model")
    close(y[x.argmin()], fit.at(use).dist.ppf(0.1))
    page = ax.transData.transform(np.column_stack([x, y]))
    close(np.corrcoef(page.T)[0, 1], -1, rtol=1e-10)
    close(lines(ax, "data")[0][1], data.lower / np.exp(fit.params["batch=1"] * batch))
    assert (lines(ax, "use")[0][0][0], lines(ax, "target")[0][1][0]) == (20, 5e4)


def test_steps_have_no_paper():
    fit = pywb.accelerated.fit(
        FLUID, {"v": "power"}, steps={"start": [0, 10], "v": [2, 3]}, fixed={"shape": 1}
    )
    assert len(fit.plot().axes) == 1
    with pytest.raises(ValueError, match="no probability plot by level"):
        pywb.plot.stress_levels(fit)


def test_before_and_after():
    (x, before), (_, after) = lines(pywb.plot.fixes(pywb.Gamma(2, 9), 0.75, 40), "model")
    close([before, after], [pywb.Gamma(2, 9).sf(x), before**0.25])


def test_growth_curve():
    fit = pywb.growth.crow_amsaa([1, 4, 9, 20], 30)
    ax = pywb.plot.growth(fit)
    close(lines(ax, "data")[0][1], [1, 2, 3, 5])
    close([y[-1] for _, y in lines(ax, "model")], [7.5, fit.mtbf])


@pytest.mark.parametrize("plan_first", [False, True])
def test_a_plan_of_growth_is_drawn_with_the_growth_measured(plan_first):
    plan = pywb.growth.planning_curve(5, 30, 0.3, [30, 100, 900])
    trend = pywb.growth.crow_amsaa(pywb.datasets.load("growth_mil189"))
    first, second = (plan, trend) if plan_first else (trend, plan)
    ax = pywb.plot.growth(second, ax=pywb.plot.growth(first))
    (line,) = (line for line in ax.lines if line.get_gid() == "plan")
    assert line.get_xydata()[-1] == pytest.approx([900, 5 * 30**0.3 / 0.7])
    assert ax.get_xlim()[0] < trend.times[0] and ax.get_xlim()[1] > 900 and ax.get_ylim()[1] > plan.final_mtbf
