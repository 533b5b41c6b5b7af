"""The probability plot: its papers, its range, its marks, and several subjects on one sheet."""

import io
import pickle
from xml.etree import ElementTree

import matplotlib.pyplot as plt
import numpy as np
import pytest
from numpy.testing import assert_allclose
from scipy import stats

import pywb
from pywb import plot

DEVICE = pywb.datasets.load("device_g")
FIT = pywb.fit(DEVICE, "weibull")
# Six failures among many suspensions, so that the B10 life is beyond the oldest unit.
FIELD = pywb.LifeData(
    [230, 334, 423, 990, 1009, 1510, 700, 2000], [1] * 6 + [0, 0], count=[1] * 6 + [1600, 90]
)


def lines(ax, kind):
    return [line.get_xydata().T for line in ax.lines if line.get_gid() == kind]


@pytest.mark.parametrize(
    "dist",
    [
        pywb.Weibull(2, 9),
        pywb.Lognormal(2, 0.5),
        pywb.Normal(-1, 3),
        pywb.Exponential(4),
        pywb.LogLogistic(3, 9),
        pywb.Logistic(0, 2),
        pywb.LogWeibull(5, 2),
        pywb.InverseWeibull(2, 3),
        pywb.Gumbel(1, 2),
    ],
    ids=repr,
)
def test_each_family_is_straight_on_its_own_paper(dist):
    ax = plot.probability(dist)
    x, y = lines(ax, "model")[0]
    page = ax.transScale.transform(np.column_stack([x, y])[(y > 0) & (y < 0.9999)])
    assert_allclose(np.corrcoef(page.T)[0, 1], 1, atol=1e-10)


def test_another_paper_can_be_asked_for():
    ax = plot.probability(FIT, paper="lognormal")
    assert_allclose(ax.yaxis.get_transform().transform([0.025, 0.7]), stats.norm.ppf([0.025, 0.7]))
    with pytest.raises(ValueError, match="already have Lognormal paper"):
        plot.probability(FIT, ax=ax, paper="weibull")


def test_the_range_reaches_the_b10_life_and_whatever_is_asked():
    fit = pywb.fit(FIELD, "weibull")
    ax = plot.probability(fit)
    assert ax.get_xlim()[1] > fit.dist.ppf(0.1) > 2000 and ax.get_ylim()[1] > 0.632
    assert plot.probability(fit, age=1e6).get_xlim()[1] > 1e6
    assert plot.probability(fit, ages=(10, 5e4)).get_xlim() == (10, 5e4)


@pytest.mark.parametrize("draw", [plot.probability, plot.survival])
def test_lines_bands_and_ticks_follow_the_axes(draw):
    ax = draw(FIT)
    ax.set_xlim(0.01, 5000)
    x, y = lines(ax, "model")[0]
    assert_allclose([x[0], x[-1], ax.collections[0].get_paths()[0].vertices[:, 0].max()], [0.01, 5000, 5000])
    assert_allclose(y, (FIT.dist.cdf if draw is plot.probability else FIT.dist.sf)(x))
    assert len(ax.collections) == 1 and max(ax.get_xticks()) >= 1000
    ax.set_ylim(1e-6, 1e-2)
    assert len(ax.get_yticks()) >= 3 and max(ax.get_yticks()) <= 1e-2


@pytest.mark.parametrize("method", ["profile", "calibrated"])
def test_a_lower_band_and_its_mark_are_the_fits_limits(method):
    ax = plot.probability(FIT, level=0.9, method=method, side="lower", b_life=10)
    x, y = ax.collections[0].get_paths()[0].vertices.T
    limits, b10 = FIT.reliability(x, 0.9, method, "lower"), FIT.quantile(0.1, 0.9, method, "lower")
    assert np.minimum(abs(1 - y - limits.lower), abs(1 - y - limits.value)).max() < 1e-6
    assert_allclose(lines(ax, "bar")[0], [[b10.lower, b10.value], [0.1, 0.1]])


def test_each_mode_has_its_own_ranks():
    data = pywb.LifeData([10, 20, 30, 40, 50], [1, 1, 1, 1, 0], mode=["a", "b", "a", "b", ""])
    ax = plot.probability(pywb.fit(data, "competing-risks"))
    # Johnson's increments, by hand: (6 - previous rank) / (1 + units from here on).
    assert_allclose(lines(ax, "own")[0], [[10, 30], (np.array([1, 2.25]) - 0.3) / 5.4])
    assert_allclose(lines(ax, "own")[1], [[20, 40], (np.array([1.2, 2.8]) - 0.3) / 5.4])
    assert_allclose(lines(ax, "data")[1], [[20, 40], (np.array([2, 4]) - 0.3) / 5.4])


def test_rank_regression_with_a_known_shape():
    times = np.array([16.0, 34, 53, 75, 93, 120])
    line = pywb.nonparametric.rank_regression(times, shape=2)
    heights = np.log(-np.log(1 - (np.arange(1, 7) - 0.3) / 6.4))
    assert_allclose([line.shape, line.scale], [2, np.exp(np.mean(np.log(times) - heights / 2))])
    ax = plot.probability(line)
    assert_allclose(lines(ax, "data")[0][0], times)
    assert pywb.nonparametric.rank_regression([7.0], shape=2).scale == pytest.approx(7 / np.log(2) ** 0.5)


@pytest.mark.parametrize("draw", [plot.probability, plot.survival, plot.density, plot.hazard])
def test_a_second_subject_hides_nothing(draw):
    first = draw(FIT, label="Acme")
    left, right = first.get_xlim()
    ax = draw(pywb.fit([900, 1500, 2100, 2500], "weibull"), ax=first, label="_Bolt", color="red")
    assert ax.get_xlim()[0] <= left and ax.get_xlim()[1] > max(right, 2500)
    assert lines(ax, "model")[0][0].max() > 2500
    texts = [text.get_text().partition(":")[0] for text in ax.get_legend().get_texts()]
    assert {"Acme", "_Bolt"} <= set(texts)
    assert [line.get_color() for line in ax.lines if line.get_gid() == "model"] == ["#0072b2", "red"]
    ax.clear()
    assert draw(FIT, ax=ax).get_xlim() == (left, right)


@pytest.mark.parametrize("layout", [None, "constrained"])
@pytest.mark.parametrize("scale", [1e-7, 1, 3e4])
def test_nothing_collides_on_small_axes(scale, layout):
    figure, ax = plt.subplots(figsize=(4, 4), layout=layout)
    plot.probability(pywb.fit(scale * DEVICE.lower, "weibull"), ax=ax, b_life=10)
    figure.canvas.draw()
    legend = ax.get_legend().get_window_extent()
    assert legend.y0 >= 0 and legend.y1 <= ax.xaxis.label.get_window_extent().y0
    for labels in (ax.get_xticklabels(), ax.get_yticklabels()):
        boxes = [label.get_window_extent() for label in labels]
        assert len(boxes) > 1 and all(box.count_overlaps(boxes) == 1 for box in boxes)


def test_many_suspensions_are_a_few_ticks():
    life, removal = np.random.default_rng(1).weibull(2, (2, 50_000))
    ax = plot.probability(
        pywb.fit(pywb.LifeData(np.minimum(life, removal / 9), life < removal / 9), "weibull")
    )
    (ticks,) = [line for line in ax.lines if "suspensions" in line.get_label()]
    assert len(ticks.get_xdata()) <= 122 and max(ticks.get_ydata()) < 0.05


def test_data_are_light_on_a_dark_style():
    with plt.style.context("dark_background"):
        assert plot.probability(DEVICE).lines[1].get_color() == "#eeeeee"


def test_a_loop_keeps_few_figures_and_all_can_be_saved():
    own, pages = plt.figure(), [plot.probability(FIT).figure for _ in range(25)]
    assert len(plt.get_fignums()) == 6 and plt.fignum_exists(own.number)
    pickle.loads(pickle.dumps(pages[0])).savefig(picture := io.BytesIO(), format="png")
    assert picture.tell() > 5000


def test_control_characters_leave_a_valid_svg():
    plot.probability(FIT, label="a\x00\x1b--><b").figure.savefig(picture := io.BytesIO(), format="svg")
    assert (
        ElementTree.fromstring(picture.getvalue()).tag.endswith("svg") and b"\x1b" not in picture.getvalue()
    )


@pytest.mark.parametrize(
    "options",
    [{"ages": (0, 9)}, {"ages": (9, 1)}, {"paper": "x"}, {"b_life": 0}, {"color": "nice"}, {"side": "x"}],
)
def test_bad_options_leave_no_figure(options):
    with pytest.raises(ValueError, match=f"{next(iter(options))} is"):
        plot.probability(FIT, **options)
    assert not plt.get_fignums()
