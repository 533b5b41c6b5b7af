"""Many-digit numbers that carry their slope in time, so that a formula for H also gives the hazard.

A difference quotient would not do: where H levels off, as when some units never fail, it has no digits left.
"""

import mpmath

# A private context, so that its precision is not the business of any other user of mpmath.
mp = mpmath.mp.clone()
mp.dps = 100

# Past this, e^x is 0 or infinite even to a test of its logarithm, and mpmath would take long to say so.
HUGE = mp.mpf(2) ** 2048
# Above this, e^x - 1 and log(1 + x) lose under 20 digits. Below it, five terms of their series lose fewer.
SMALL = mp.mpf(2) ** -64


class Dual:
    __slots__ = ("slope", "value")

    def __init__(self, value, slope):
        self.value, self.slope = value, slope

    def __add__(self, other):
        if type(other) is Dual:
            return Dual(self.value + other.value, self.slope + other.slope)
        return Dual(self.value + other, self.slope)

    def __mul__(self, other):
        if type(other) is Dual:
            return Dual(self.value * other.value, self.slope * other.value + self.value * other.slope)
        return Dual(self.value * other, self.slope * other)

    def __truediv__(self, other):
        return self * (1 / other) if type(other) is Dual else Dual(self.value / other, self.slope / other)

    def __rtruediv__(self, other):
        ratio = other / self.value
        return Dual(ratio, -ratio * self.slope / self.value)

    def __neg__(self):
        return Dual(-self.value, -self.slope)

    def __sub__(self, other):
        return self + -other

    def __rsub__(self, other):
        return -self + other

    __radd__, __rmul__ = __add__, __mul__


def value(x):
    return x.value if type(x) is Dual else x


def slope(x):
    return x.slope if type(x) is Dual else mp.zero


def chain(x, result, derivative):
    """A function's result at x, given a callable for its derivative there."""
    return Dual(result, derivative() * x.slope) if type(x) is Dual else result


def exp(x):
    v = value(x)
    if abs(v) > HUGE:
        return mp.inf if v > 0 else mp.zero
    result = mp.exp(v)
    return chain(x, result, lambda: result)


def log(x):
    v = value(x)
    return chain(x, mp.ln(v), lambda: 1 / v) if v else mp.ninf


def expm1(x):
    v = value(x)
    if abs(v) > SMALL:
        return exp(x) - 1
    result = v * (1 + v / 2 * (1 + v / 3 * (1 + v / 4 * (1 + v / 5))))
    return chain(x, result, lambda: 1 + result)


def log1p(x):
    v = value(x)
    if abs(v) > SMALL:
        return log(x + 1)
    return chain(
        x, v * (1 - v / 2 * (1 - 2 * v / 3 * (1 - 3 * v / 4 * (1 - 4 * v / 5)))), lambda: 1 / (1 + v)
    )


def power(x, exponent):
    return exp(log(x) * exponent)


def tails(cumhazard):
    """F and S, each to full relative accuracy."""
    sf = exp(-cumhazard)
    return (1 - sf if abs(value(cumhazard)) > SMALL else -expm1(-cumhazard)), sf


def from_tails(cdf, sf):
    """H, from whichever tail is the smaller."""
    return -log1p(-cdf) if value(cdf) < value(sf) else -log(sf)


def flip(x):
    """-log F from -log S, and so also the reverse."""
    return from_tails(*reversed(tails(x)))
