"""Every kind of model and row can be drawn, and bad input is refused."""

import io
import sys

import matplotlib.pyplot as plt
import numpy as np
import pytest

import pywb
from pywb import plot
from pywb.plot._canvas import draw_part, finish
from pywb.plot._parts import parts_of

PLOTS = (plot.probability, plot.survival, plot.density, plot.hazard, plot.ttt)
BASE = pywb.Weibull(2, 10)
SUBJECTS = {
    "real line": pywb.Gumbel(-3, 2),
    "bounded": pywb.Truncated(BASE, 4, 12),
    "atom": pywb.ZeroInflated(BASE, 0.3),
    "limited failure": pywb.LimitedFailure(BASE, 0.1),
    "no mean": pywb.InverseWeibull(0.5, 1),
    "parallel": pywb.Parallel([BASE, pywb.Exponential(4)]),
    "one failure": [5.0],
    "negative": [-3.0, -1.0, 0.0, 2.5],
    "intervals": pywb.LifeData.from_intervals([-np.inf, 2, 3, 5, 6], [3, 4, 3, 8, np.inf]),
    "late entry": pywb.LifeData([4, 6, 7, 9], [1, 0, 1, 1], entry=[1, 2, 2, 5]),
}


def legend(ax):
    return [text.get_text() for text in ax.get_legend().get_texts()]


@pytest.mark.parametrize("subject", SUBJECTS.values(), ids=SUBJECTS)
def test_each_plot_shows_something_within_its_limits(subject):
    for draw, ax in zip(PLOTS, plt.subplots(5)[1], strict=True):
        assert draw(subject, ax=ax) is ax
        drawn = [line.get_xydata() for line in ax.lines if line.get_gid()]
        x, y = np.concatenate(drawn + [patch.get_path().vertices for patch in ax.patches]).T
        (left, right), (bottom, top) = ax.get_xlim(), ax.get_ylim()
        assert ((left <= x) & (x <= right) & (bottom < y) & (y <= top)).any(), draw.__name__


def test_data_without_failures_say_so():
    for draw in PLOTS:
        assert "No failures" in draw(pywb.LifeData([3, 4], [0, 0])).get_legend().get_title().get_text()


def test_a_bounded_fit_has_no_band_and_says_so(fit_quietly):
    ax = plot.probability(fit_quietly(pywb.datasets.load("device_g").lower, modes=2, max_shape=124))
    assert not ax.collections
    assert "No band" in ax.get_legend().get_title().get_text()


def test_a_comparison_overlays_its_best_models():
    ranked = pywb.compare(pywb.datasets.load("aarset"), ["weibull", "lognormal", "bi-weibull"])
    page = plot.overview(ranked, top=2)
    for ax in page.axes[:5]:
        assert legend(ax)[-2:] == ["bi-weibull", "weibull"]
    page.savefig(io.BytesIO(), dpi=30)


def test_labels_stay_text():
    ax = plt.subplots()[1]
    for i, part in enumerate(parts_of(pywb.PolyWeibull([1, 2], [3, 4]), ["_seal", r"$\nonsense$"])):
        draw_part(ax, [0, 1], [0, 1], part.label, i)
    finish(ax, "", "", "")
    assert legend(ax) == ["_seal, shape 1", r"\$\nonsense\$, shape 2"]
    # Read as mathematics, the second label would raise here.
    ax.figure.canvas.draw()


@pytest.mark.parametrize(
    ("call", "error", "message"),
    [
        (lambda: plot.survival(BASE, level=95), ValueError, "level is 95"),
        (lambda: plot.hazard(BASE, top=0), ValueError, "top is 0"),
        (lambda: plot.density(BASE, ax="left"), TypeError, "one Matplotlib Axes"),
        (lambda: plot.ttt([1, np.nan]), pywb.DataError, "time"),
        (lambda: plot.series_convergence(BASE), TypeError, "needs a PolyWeibull"),
    ],
)
def test_bad_input(call, error, message):
    with pytest.raises(error, match=message):
        call()
    assert not plt.get_fignums()


@pytest.mark.skipif(sys.platform == "win32", reason="Windows always has a display")
def test_matplotlib_is_loaded_late_and_needs_no_display(run_python):
    code = """
        import io, sys, pywb
        draw = pywb.plot.survival
        assert "matplotlib" not in sys.modules
        picture = io.BytesIO()
        draw([1, 2, 3]).figure.savefig(picture, format="png")
        assert picture.getvalue()[1:4] == b"PNG"
    """
    run_python(code, DISPLAY=None, WAYLAND_DISPLAY=None, MPLBACKEND=None)


def test_a_missing_matplotlib_gives_the_install_command(run_python):
    code = "import sys; sys.modules['matplotlib'] = None; import pywb; pywb.plot.overview([1, 2, 3])"
    assert 'pip install "pywb-reliability[plot]"' in run_python(code, check=False).stderr
