"""Independent answers for the tests. No formula here comes from pywb.

A new family needs its cumulative hazard, its ranges and an example or two, all in `families.py`.
"""
