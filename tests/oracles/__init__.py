"""Independent answers for the tests. No formula here comes from pywb.

A new family needs its cumulative hazard in `families.py` and a row in `battery.py`.
"""
