"""Published sets of life data, for examples and for checking results against the literature."""

from pywb.datasets._sets import credit, load, names

__all__ = ["credit", "load", "names"]
