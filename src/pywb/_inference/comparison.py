"""Pickles of version 1 look for the class under this name."""

from pywb._comparison.result import Comparison as Comparison
