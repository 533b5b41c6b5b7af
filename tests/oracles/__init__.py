"""Independent answers for the tests. No formula here comes from pywb.

A new family needs its cumulative hazard in `families.py`, a row in `battery.py`, and an entry in `ranges.py`
if a parameter need not be positive.
"""
