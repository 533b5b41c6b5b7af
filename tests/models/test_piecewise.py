import itertools

import numpy as np
import pytest
from numpy.testing import assert_allclose as close
from scipy import integrate, stats

import pywb
from pywb import Exponential, Piecewise, Weibull

BATHTUB = Piecewise([Weibull(0.5, 200), Exponential(150), Weibull(4, 70)], [10, 50])


@pytest.mark.parametrize(
    "life",
    [
        BATHTUB,
        Piecewise([pywb.Lognormal(0, 1), pywb.Gumbel(3, 2), Weibull(2, 1, loc=5)], [1, 4]),
        Piecewise([pywb.LogWeibull(0, 1), Exponential(1)], [-1]),
        Piecewise([Weibull(2, 1, loc=3), Exponential(2)], [1]),
    ],
)
def test_the_hazard_is_each_part_in_turn(life):
    edges = [-np.inf, *life.knots, np.inf]
    t = np.sort([*life.ppf([1e-30, 1e-3, 0.2, 0.5, 0.9]), *life.knots, life.isf(1e-100)])
    spans = zip(life.parts, itertools.pairwise(edges), strict=True)
    close(
        life.cumhazard(t),
        sum(part.cumhazard(t.clip(a, b)) - part.cumhazard(a) for part, (a, b) in spans),
        rtol=1e-12,
    )
    close(
        life.hazard(t[t > life.support()[0]]),
        [life.parts[np.searchsorted(life.knots, x)].hazard(x) for x in t[t > life.support()[0]]],
        rtol=1e-12,
    )
    close(life.cdf(life.ppf([1e-3, 0.2, 0.9])), [1e-3, 0.2, 0.9], rtol=1e-12)
    stretches = [max(life.support()[0], -40), *(k for k in life.knots if k > life.support()[0]), t[-1]]
    for k, want in ((0, 1), (1, life.mean())):
        found = sum(
            integrate.quad(lambda x, k=k: x**k * life.pdf(x), a, b, limit=200)[0]
            for a, b in itertools.pairwise(stretches)
        )
        close(found, want, rtol=1e-7)
    assert stats.kstest(life.rvs(5000, rng=1), life.cdf).pvalue > 1e-3
    assert pywb.from_json(life.to_json()) == life


def test_joined_pieces():
    book = Piecewise.join_cdf([0.5, 1, 2], [1, 2, 0.5], [0.127217, 1.819333])
    close([part.loc for part in book.parts[:2]], [0, -0.586133], atol=1e-6)
    knots, shape = [3, 20], [0.6, 1.1, 4]
    lines, smooth = Piecewise.join_cdf(shape, 50, knots), Piecewise.join_pdf(shape, 50, knots)
    for life in (book, lines, smooth):
        for knot, pair in zip(life.knots, itertools.pairwise(life.parts), strict=True):
            close([part.cdf(knot) for part in pair], life.cdf(knot), rtol=1e-12)
    close(smooth.pdf(np.nextafter(knots, np.inf)), smooth.pdf(knots), rtol=1e-12)
    assert not any(part.loc for part in lines.parts) and smooth.hazard_shape() == "bathtub"


def test_a_fit_of_constant_hazards_is_failures_over_exposure():
    lives, knots = np.ceil(BATHTUB.rvs(500, rng=1)), np.array([5, 10, 30, 50, 60])
    time, failed = np.minimum(lives, 80), lives <= 80
    fit = pywb.fit(pywb.LifeData(time, failed), Piecewise([Exponential(1)] * 6, knots))
    spans = list(itertools.pairwise([0, *knots, np.inf]))
    failures = np.array([(failed & (time > a) & (time <= b)).sum() for a, b in spans])
    scales = np.array([(time.clip(a, b) - a).sum() for a, b in spans]) / failures
    close([part.scale for part in fit.dist.parts], scales, rtol=1e-9)
    close(np.sqrt(np.diag(fit.cov)), scales / np.sqrt(failures), rtol=1e-6)
    assert np.array_equal(fit.dist.knots, knots) and fit.n_params == 6


@pytest.mark.parametrize("unit", [1, 1e8])
def test_a_fit_is_one_truncated_fit_for_each_piece(unit):
    lives = BATHTUB.rvs(3000, rng=2) * unit
    fit = pywb.fit(lives, Piecewise([Weibull(1, 1)] * 3, BATHTUB.knots * unit))
    for part, (a, b) in zip(fit.dist.parts, itertools.pairwise([0, *fit.dist.knots, np.inf]), strict=True):
        own = lives[lives > a]
        alone = pywb.fit(pywb.LifeData(np.minimum(own, b), own <= b, entry=a), "weibull").dist
        close([part.shape, part.scale], [alone.shape, alone.scale], rtol=1e-7)
    assert fit.status == "converged" and not fit.notes


def test_a_piece_with_no_failures_is_no_estimate():
    with pytest.warns(pywb.FitWarning, match=r"parts\[1\].scale"):
        assert pywb.fit([1, 2, 3, 12, 15], Piecewise([Exponential(1)] * 3, [5, 10])).status == "bounded"


@pytest.mark.parametrize(
    ("action", "words"),
    [
        (lambda: Piecewise([Exponential(1)] * 2, []), "one knot between"),
        (lambda: Piecewise([Exponential(1)] * 3, [2, 2]), "must rise"),
        (lambda: Piecewise([Exponential(1)] * 2, [0]), "must be positive"),
        (lambda: Piecewise([Exponential(1)] * 2, [np.nan]), r"knots\[0\] is nan"),
        (lambda: Piecewise([pywb.GeneralizedWeibull(1, 1, 1), Exponential(1)], [2]), r"parts\[0\] ends at 1"),
        (lambda: Piecewise.join_cdf([1, 2, 3], [1, 2], [1, 2]), "needs 1 or 3"),
        (lambda: Piecewise.join_pdf([1, 2], [1, 2], [1]), "one number"),
        (lambda: Piecewise.join_pdf([1, -2], 1, [1]), "shape is -2"),
    ],
)
def test_refusals(action, words):
    with pytest.raises(ValueError, match=words):
        action()


def test_a_rise_that_is_lost_in_rounding_error_is_refused():
    """H is 1e73 and rises by 1e15 between the knots, which leaves no survivors but changes no digit."""
    level = pywb.ProportionalHazards(Weibull(1e-58, 1), 1e73)
    with pytest.raises(ValueError, match=r"parts\[1\] is already 1e\+73 .* lost in rounding error"):
        Piecewise([Weibull(1, 1), level, Weibull(1, 1)], [1, 3])
