"""Workbooks and data frames."""

import datetime
import math
import sys

import numpy as np
import openpyxl
import pandas as pd
import polars as pl
import pyarrow as pa
import pytest
import xlwt

import pywb
from pywb._reading import life_file

COLUMNS = {
    "Hours": [12.5, 300, 7],
    "Censored": [False, True, False],
    "Cause": ["wear", None, "leak"],
    "lot": [1, 2, 2],
}
DAY = datetime.date(2020, 1, 1)
DATES = {"start": [DAY] * 2, "end": [DAY + datetime.timedelta(9), None]}
FRAMES = {
    "dict": dict,
    "pandas": pd.DataFrame,
    "nullable": lambda c: pd.DataFrame(c).convert_dtypes(),
    "polars": lambda c: pl.DataFrame(c, strict=False),
    "arrow": pa.table,
}


def assert_the_columns(data):
    assert (data.upper.tolist(), data.mode) == ([12.5, math.inf, 7], ("wear", "", "leak"))
    assert data.covariates["lot"].tolist() == [1, 2, 2]


@pytest.mark.parametrize("make", FRAMES.values(), ids=FRAMES)
def test_frames(make):
    assert_the_columns(pywb.LifeData.from_frame(make(COLUMNS)))
    dated = pywb.LifeData.from_frame(make(DATES), as_of=DAY + datetime.timedelta(30))
    assert (dated.lower.tolist(), dated.n_failures) == ([9, 30], 1)
    with pytest.raises(pywb.DataError, match='row 1, column "time"'):
        pywb.LifeData.from_frame(make({"time": [1.0, None]}))
    with pytest.raises(pywb.DataError, match='row 1, column "event"'):
        pywb.LifeData.from_frame(make({"time": [1, 2, 3], "event": [1, None, 0]}))
    assert pywb.LifeData.from_frame(make({"t": [1, 2], "status": [2, 1]}), failed=2).n_failures == 1


def test_timestamps_and_durations():
    frame = pd.DataFrame({name: pd.to_datetime(column) for name, column in DATES.items()})
    assert pywb.LifeData.from_frame(frame, as_of="2020-01-31").lower.tolist() == [9, 30]
    data = pywb.LifeData.from_frame({"life": np.array([36, 48], "timedelta64[h]")})
    assert data.lower.tolist() == [1.5, 2] and "in days" in data.source


@pytest.mark.parametrize("suffix", ["xlsx", "ods"])
def test_workbooks(tmp_path, suffix):
    pd.DataFrame(COLUMNS).to_excel(tmp_path / f"life.{suffix}", index=False, startrow=2, startcol=1)
    assert_the_columns(pywb.read(tmp_path / f"life.{suffix}"))


def test_an_old_workbook(tmp_path):
    book = xlwt.Workbook()
    sheet = book.add_sheet("data")
    for k, (name, column) in enumerate(COLUMNS.items()):
        for row, value in enumerate([name, *column]):
            sheet.write(row, k, value)
    book.save(tmp_path / "life.xls")
    assert_the_columns(pywb.read(tmp_path / "life.xls"))


@pytest.fixture
def book(tmp_path):
    made = openpyxl.Workbook()
    for name, rows in {
        "dates": [["start", "end"], [DAY, DAY + datetime.timedelta(9)]],
        "faulty": [[], ["time", "event"], [4, 1], ["?", 1]],
    }.items():
        sheet = made.create_sheet(name)
        for row in rows:
            sheet.append(row)
    made.save(tmp_path / "life.xlsx")
    return tmp_path / "life.xlsx"


def test_sheets(book):
    with pytest.raises(pywb.DataError, match='"dates", "faulty" with sheet='):
        pywb.read(book)
    assert pywb.read(book, sheet="dates").lower.tolist() == pywb.read(book, sheet=2).lower.tolist() == [9]
    with pytest.raises(pywb.DataError, match='sheet "faulty", row 4, column "time"'):
        pywb.read(book, sheet="faulty")


def test_the_limit_is_on_the_unpacked_size(book, monkeypatch):
    monkeypatch.setattr(life_file, "LARGEST_FILE", book.stat().st_size)
    with pytest.raises(pywb.DataError, match="unpacked"):
        pywb.read(book)


def test_a_missing_extra_gives_the_command(book, monkeypatch):
    monkeypatch.setitem(sys.modules, "python_calamine", None)
    with pytest.raises(ImportError, match=r"pip install .pywb-reliability\[excel\]"):
        pywb.read(book)


@pytest.mark.parametrize("fault", ["#DIV/0!", "=1+1"])
def test_a_cell_with_no_value_is_not_taken_as_empty(tmp_path, fault):
    made = openpyxl.Workbook()
    for row in (["lower", "upper"], [1, 2], [3, fault], [4, None]):
        made.active.append(row)
    made.save(tmp_path / "life.xlsx")
    with pytest.raises(pywb.DataError, match='row 3, column "upper": "#ERROR!"'):
        pywb.read(tmp_path / "life.xlsx")
