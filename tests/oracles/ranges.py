"""The range of each scalar parameter, written as the error messages write it."""

from oracles.families import NONNEGATIVE, POSITIVE, RANGES, REAL

BY_NAME = {"loc": REAL, "mu": REAL, "lower": REAL, "upper": REAL, "onset": NONNEGATIVE}
BY_FAMILY = {
    **RANGES,
    ("Transmuted", "lam"): "[-1, 1]",
    ("Truncated", "lower"): "[-inf, inf)",
    ("Truncated", "upper"): "(-inf, inf]",
    ("ZeroInflated", "fraction"): "[0, 1)",
    ("LimitedFailure", "fraction"): "(0, 1]",
}


def range_of(family, name):
    return BY_FAMILY.get((family, name), BY_NAME.get(name, POSITIVE))


def ends(interval):
    """The low and the high end, each with whether it is allowed."""
    low, high = map(float, interval[1:-1].split(","))
    return (low, interval[0] == "["), (high, interval[-1] == "]")
