"""Every part number's B10 life and next year's failures: python nightly.py fleet.parquet parts.parquet"""

import sys

import polars

import pywb

source, target = sys.argv[1:]
fleet = polars.read_parquet(source)
table = pywb.group_table(fleet, "part", time="days", event="failed", b_life=10, ahead=[365], pool=True)
table.write_parquet(target)
