"""Each composition in mpmath. The parts' parameters come first, and then the composition's own."""

from dataclasses import replace
from itertools import accumulate, pairwise
from math import inf

from oracles.dual import flip, from_tails, mp, power, tails, value
from oracles.life import Life
from oracles.special import beta_tails


def exponentiated(cumhazard, exponent):
    return flip(flip(cumhazard) * exponent)


def marshall_olkin(cumhazard, tilt):
    cdf, sf = tails(cumhazard)
    return from_tails(cdf / (cdf + sf * tilt), sf * tilt / (cdf + sf * tilt))


def beta_generated(cumhazard, a, b):
    return from_tails(*beta_tails(*tails(cumhazard), a, b))


def kumaraswamy(cumhazard, a, b):
    return exponentiated(cumhazard, a) * b


def transmuted(cumhazard, lam):
    cdf, sf = tails(cumhazard)
    return from_tails(cdf * (1 + lam - cdf * lam), sf * (1 - lam + sf * lam))


def odd(cumhazard, exponent):
    cdf, sf = (power(tail, exponent) for tail in tails(cumhazard))
    return from_tails(cdf / (cdf + sf), sf / (cdf + sf))


def limited_failure(cumhazard, fraction):
    cdf, sf = tails(cumhazard)
    return from_tails(cdf * fraction, 1 - fraction + sf * fraction)


def _composed(parts, own, rule, start, end, place=lambda t: t):
    """`rule(t, cumhazards, *own)` has each part's H as a function of time. `place` moves the parts' kinks."""
    cuts = [0, *accumulate(len(part.parameters) for part in parts)]

    def formula(t, *parameters):
        def bound(part, first, last):
            return lambda t: part.formula(t, *parameters[first:last])

        cumhazards = [bound(part, *ends) for part, ends in zip(parts, pairwise(cuts), strict=True)]
        return rule(t, cumhazards, *parameters[cuts[-1] :])

    edges = {place(t) for part in parts for t in (part.start, part.end, *part.kinks)}
    parameters = (*(number for part in parts for number in part.parameters), *own)
    return Life(formula, parameters, start, end, tuple(sorted(t for t in edges if start < t < end)))


def _transformed(base, transform, *own, end=None):
    def rule(t, cumhazards, *own):
        return transform(cumhazards[0](t), *own)

    return _composed([base], own, rule, base.start, base.end if end is None else end)


def KOutOfN(k, parts):
    def rule(t, cumhazards):
        working = [mp.one]  # The chance that just so many of the parts so far work.
        for cdf, sf in (tails(cumhazard(t)) for cumhazard in cumhazards):
            working = [
                cdf * same + sf * fewer for same, fewer in zip([*working, 0], [0, *working], strict=True)
            ]
        return from_tails(sum(working[:k]), sum(working[k:]))

    starts, ends = sorted(part.start for part in parts), sorted(part.end for part in parts)
    return _composed(parts, (), rule, starts[-k], ends[-k])


def Series(parts):
    return KOutOfN(len(parts), parts)


def Parallel(parts):
    return KOutOfN(1, parts)


def Mixture(parts, weights):
    def rule(t, cumhazards, *weights):
        sides = zip(*(tails(cumhazard(t)) for cumhazard in cumhazards), strict=True)
        return from_tails(
            *(sum(tail * w for tail, w in zip(side, weights, strict=True)) / sum(weights) for side in sides)
        )

    return _composed(parts, weights, rule, min(part.start for part in parts), max(part.end for part in parts))


def Piecewise(parts, knots):
    def rule(t, cumhazards, *knots):
        total = cumhazards[0](t if not knots or value(t) <= value(knots[0]) else knots[0])
        for cumhazard, start, end in zip(cumhazards[1:], knots, (*knots[1:], inf), strict=True):
            if value(t) > value(start):
                total = total + cumhazard(t if value(t) <= value(end) else end) - cumhazard(start)
        return total

    life = _composed(parts, knots, rule, parts[0].start, parts[-1].end)
    return replace(life, kinks=tuple(sorted({*life.kinks, *knots})))


def Exponentiated(base, power):
    return _transformed(base, exponentiated, power)


def ProportionalHazards(base, ratio):
    return _transformed(base, lambda cumhazard, ratio: cumhazard * ratio, ratio)


def MarshallOlkin(base, tilt):
    return _transformed(base, marshall_olkin, tilt)


def BetaGenerated(base, a, b):
    return _transformed(base, beta_generated, a, b)


def Kumaraswamy(base, a, b):
    return _transformed(base, kumaraswamy, a, b)


def Transmuted(base, lam):
    return _transformed(base, transmuted, lam)


def Odd(base, power):
    return _transformed(base, odd, power)


def LimitedFailure(base, fraction):
    return _transformed(base, limited_failure, fraction, end=inf if fraction < 1 else None)


def ZeroInflated(base, fraction):
    def rule(t, cumhazards, fraction):
        return cumhazards[0](t) - mp.log1p(-fraction) if value(t) >= 0 else mp.zero

    return _composed([base], (fraction,), rule, 0.0 if fraction else base.start, base.end)


def Truncated(base, lower=-inf, upper=inf):
    def rule(t, cumhazards, lower, upper):
        if not lower < value(t) < upper:
            return mp.zero if value(t) <= lower else mp.inf
        # Next to a bound at 0, the differences cancel by as many bits as t is small.
        with mp.extraprec(max(0, -mp.mag(min(value(t) - lower, upper - value(t), 1)))):
            first, now = cumhazards[0](lower), cumhazards[0](t)
            last = cumhazards[0](upper) if upper < inf else mp.inf
            if value(now) == inf:
                return mp.inf
            (cdf, sf), window = tails(now - first), tails(last - first)[0]
            return from_tails(cdf / window, sf * tails(-now + last)[0] / window)

    return _composed([base], (lower, upper), rule, max(base.start, lower), min(base.end, upper))


def Shifted(base, loc):
    def rule(t, cumhazards, loc):
        return cumhazards[0](t - loc)

    return _composed([base], (loc,), rule, base.start + loc, base.end + loc, lambda t: t + loc)


def Scaled(base, factor):
    def rule(t, cumhazards, factor):
        return cumhazards[0](t / factor)

    return _composed([base], (factor,), rule, base.start * factor, base.end * factor, lambda t: t * factor)
