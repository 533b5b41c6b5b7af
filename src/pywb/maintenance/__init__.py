"""When to replace a part, how often it will fail, and how many spares to hold."""

from pywb.maintenance._renewals import renewals, spares
from pywb.maintenance._replacement import Replacement, replacement

__all__ = ["Replacement", "renewals", "replacement", "spares"]
