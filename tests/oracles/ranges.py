"""The range of each scalar parameter, written as the error messages write it."""

POSITIVE, NONNEGATIVE, REAL = "(0, inf)", "[0, inf)", "(-inf, inf)"

BY_NAME = {"loc": REAL, "mu": REAL, "lower": REAL, "upper": REAL, "onset": NONNEGATIVE}
BY_FAMILY = {
    ("ModifiedWeibull", "lam"): NONNEGATIVE,
    ("NewModifiedWeibull", "lam"): NONNEGATIVE,
    ("GeneralizedModifiedWeibull", "lam"): NONNEGATIVE,
    ("BetaModifiedWeibull", "lam"): NONNEGATIVE,
    ("KumaraswamyModifiedWeibull", "lam"): NONNEGATIVE,
    ("TransmutedWeibull", "lam"): "[-1, 1]",
    ("GeometricWeightedWeibull", "theta"): "[0, 1)",
    ("NoncentralGeneralizedGamma", "lam"): NONNEGATIVE,
    ("WeibullGamma", "xi"): NONNEGATIVE,
    ("GeneralizedWeibull", "lam"): REAL,
    ("MudholkarKollia", "c"): REAL,
    ("MudholkarKollia", "lam"): REAL,
    ("FreimerWeibull", "d"): REAL,
    ("SlymenLachenbruch", "alpha"): REAL,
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
