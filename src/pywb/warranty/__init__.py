"""Warranty claims as they are recorded: in lists, reported late, and under a limit on usage."""

from pywb.warranty._checks import BackTest, SalesCheck
from pywb.warranty._fit import WarrantyFit, fit
from pywb.warranty._lists import read
from pywb.warranty._records import Records

__all__ = ["BackTest", "Records", "SalesCheck", "WarrantyFit", "fit", "read"]
