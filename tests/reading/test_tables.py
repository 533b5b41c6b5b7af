"""Workbooks and data frames."""

import datetime
import math
import re
import sys
import zipfile
from decimal import Decimal
from zoneinfo import ZoneInfo

import numpy as np
import openpyxl
import pandas as pd
import polars as pl
import pyarrow as pa
import pytest
import xlsxwriter
import xlwt
from odf.opendocument import OpenDocumentSpreadsheet
from odf.table import Table, TableCell, TableRow
from odf.text import P
from openpyxl.worksheet.formula import ArrayFormula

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
    with pytest.raises(
        pywb.DataError, match=r'several sheets hold data: "dates", "faulty"\. Give sheet="dates"'
    ):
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


def saved(tmp_path, rows, change=lambda sheet: None):
    book = openpyxl.Workbook()
    for row in rows:
        book.active.append(row)
    change(book.active)
    book.save(tmp_path / "life.xlsx")
    return tmp_path / "life.xlsx"


def converted(path, suffix):
    """The same sheet in another format, with its merged cells."""
    source = openpyxl.load_workbook(path).active
    merges = {(r.min_row - 1, r.min_col - 1): r for r in source.merged_cells.ranges}
    cells = {(row - 1, column - 1): cell.value for (row, column), cell in sorted(source._cells.items())}
    cells = {place: value for place, value in cells.items() if value is not None}
    target = path.with_suffix(f".{suffix}")
    if suffix == "xls":
        book = xlwt.Workbook()
        sheet = book.add_sheet("data")
        for (row, column), value in cells.items():
            if value == "#DIV/0!":
                sheet.row(row).set_cell_error(column, "#DIV/0!")
            elif span := merges.get((row, column)):
                sheet.write_merge(row, span.max_row - 1, column, span.max_col - 1, value)
            else:
                sheet.write(min(row, 65_535), column, value)
        book.save(target)
    elif suffix == "ods":
        book, sheet, done = OpenDocumentSpreadsheet(), Table(name="data"), 0
        for row in sorted({row for row, _ in cells}):
            if row > done:
                sheet.addElement(gap := TableRow(numberrowsrepeated=row - done))
                gap.addElement(TableCell())
            sheet.addElement(line := TableRow())
            done = row + 1
            for column in range(max(column for at, column in cells if at == row) + 1):
                line.addElement(ods_cell(cells.get((row, column)), merges.get((row, column))))
        book.spreadsheet.addElement(sheet)
        book.save(str(target))
    return target


def ods_cell(value, span):
    spans = (
        {"numberrowsspanned": span.size["rows"], "numbercolumnsspanned": span.size["columns"]} if span else {}
    )
    if value == "#DIV/0!":
        return TableCell(formula="of:=1/0")
    if isinstance(value, str):
        cell = TableCell(valuetype="string", **spans)
        cell.addElement(P(text=value))
        return cell
    return TableCell() if value is None else TableCell(valuetype="float", value=value, **spans)


SUFFIXES = ["xlsx", "xls", "ods"]


@pytest.mark.parametrize("suffix", SUFFIXES)
def test_a_merged_cell_has_its_value_throughout(tmp_path, suffix):
    def merge(sheet):
        for cells in ("A1:C1", "B4:B5", "A6:B6", "C3:C6"):
            sheet.merge_cells(cells)

    rows = [["Title"], ["lower", "upper", "site"], [0, 10, "North"], [5, 40], [10], [7], [20, None, "South"]]
    data = pywb.read(converted(saved(tmp_path, rows, merge), suffix))
    assert data.upper.tolist() == [10, 40, 40, 7, math.inf]
    assert data.covariates["site"].tolist() == ["North"] * 4 + ["South"]


def test_a_merged_count_is_ambiguous(tmp_path):
    path = saved(tmp_path, [["time", "count"], [5, 4], [9]], lambda sheet: sheet.merge_cells("B2:B3"))
    with pytest.raises(pywb.DataError, match="merged over several rows"):
        pywb.read(path)


@pytest.mark.parametrize("suffix", SUFFIXES)
@pytest.mark.parametrize("rows", [3, 3000])
def test_an_error_is_not_a_survivor(tmp_path, suffix, rows):
    path = saved(tmp_path, [["lower", "upper"], *[[1, 2]] * rows, [3, "#DIV/0!"], [4]])
    with pytest.raises(pywb.DataError, match=f'row {rows + 2}, column "upper": "#ERROR!"'):
        pywb.read(converted(path, suffix))


@pytest.mark.parametrize("suffix", SUFFIXES)
def test_a_stray_cell_far_away_costs_nothing_and_moves_no_row(tmp_path, suffix):
    def stray(text):
        return lambda sheet: sheet.__setitem__("Z1048576", text)

    rows = [[], [], [None, "time", "event"], [None, 5, 1], [None, 9, 0]]
    path = converted(saved(tmp_path, rows, stray(" ")), suffix)
    assert pywb.read(path).upper.tolist() == [5, math.inf]
    assert pywb.read(path, time=2).lower.tolist() == [5, 9]
    path = converted(saved(tmp_path, rows, stray("x")), suffix)
    with pytest.raises(pywb.DataError, match=f"row {65536 if suffix == 'xls' else 1048576}, column"):
        pywb.read(path)


@pytest.mark.parametrize("kind", ["plain", "array", "told"])
def test_formulas_that_xlsxwriter_never_calculated(tmp_path, kind):
    with xlsxwriter.Workbook(tmp_path / "life.xlsx") as book:
        sheet = book.add_worksheet()
        sheet.write_column("A1", ["time", 5, 9])
        sheet.write("B1", "event")
        if kind == "array":
            sheet.write_array_formula("B2:B3", "{=(A2:A3<7)*1}")
        else:
            sheet.write_formula("B2", "=(A2<7)*1", value=int(kind == "told"))
            sheet.write_formula("B3", "=(A3<7)*1")
    if kind == "told":
        assert pywb.read(tmp_path / "life.xlsx").n_failures == 1
        return
    with pytest.raises(pywb.DataError, match=r'row 2, column "event": "#ERROR!" stands for'):
        pywb.read(tmp_path / "life.xlsx")


@pytest.mark.parametrize("formula", [ArrayFormula("B2:B3", "=A2:A3*2"), "shared"])
def test_formulas_that_store_nothing(tmp_path, formula):
    path = saved(tmp_path, [["lower", "upper"], [1, "=A2*2" if formula == "shared" else formula], [3]])
    if formula == "shared":
        with zipfile.ZipFile(path) as old:
            members = {name: old.read(name) for name in old.namelist()}
        with zipfile.ZipFile(path, "w") as new:
            for name, text in members.items():
                new.writestr(name, re.sub(rb"<f>.*</f><v ?/?>(</v>)?", b'<f t="shared" si="0"/>', text))
    with pytest.raises(pywb.DataError, match=r'row 2, column "upper": "#ERROR!"'):
        pywb.read(path)


def test_a_number_stored_as_text_may_be_in_thousands(tmp_path):
    path = saved(tmp_path, [["hours"], ["6.700"], [850]])
    with pytest.raises(pywb.DataError, match="decimal mark or a thousands separator"):
        pywb.read(path)
    assert pywb.read(path, decimal=",").lower.tolist() == [6700, 850]


@pytest.mark.parametrize(("name", "ages"), [("Hours", [1.5, 36]), ("time", [1 / 16, 1.5])])
def test_durations_in_a_workbook(tmp_path, name, ages):
    rows = [[name], [datetime.time(1, 30)], [datetime.timedelta(hours=36)]]
    assert pywb.read(saved(tmp_path, rows)).lower.tolist() == ages


@pytest.mark.parametrize(
    ("name", "cell", "state"),
    [("Read me", 2, "visible"), ("Words", "only words", "visible"), ("Old", 7, "hidden")],
)
def test_a_sheet_that_is_not_the_data_is_passed_over(tmp_path, name, cell, state):
    def add(sheet):
        other = sheet.parent.create_sheet(name, 0)
        other.append(["time"])
        other.append([cell])
        other.sheet_state, sheet.parent.active = state, 1

    data = pywb.read(saved(tmp_path, [["time"], [5], [9]], add))
    assert data.lower.tolist() == [5, 9] and f'passed over "{name}"' in data.source


@pytest.mark.parametrize("make", FRAMES.values(), ids=FRAMES)
def test_decimals_and_lists_in_frames(make):
    columns = {"life": [Decimal("12.5"), Decimal("7.0")], "x": [1.5, 2.5], "cause": [["b", "a"], [None]]}
    data = pywb.LifeData.from_frame(make(columns))
    assert (data.lower.tolist(), data.mode) == ([12.5, 7], ("a+b", ""))
    with pytest.raises(pywb.DataError, match="could each be the time"):
        pywb.LifeData.from_frame(make({"y": columns["life"], "x": columns["x"]}))


def test_a_pandas_index_is_a_column_like_any_other():
    frame = pd.DataFrame({"hours": [5.0, 9], "status": ["F", "S"], "x": [1.5, 2.5]})
    for index in ("hours", ["status", "hours"]):
        data = pywb.LifeData.from_frame(frame.set_index(index))
        assert (data.upper.tolist(), list(data.covariates)) == ([5, math.inf], ["x"])
    with pytest.raises(pywb.DataError, match="could each be the time"):
        pywb.LifeData.from_frame(frame.rename(columns={"hours": "y"}).set_index("y"))
    assert list(pywb.LifeData.from_frame(frame.set_index("x")).covariates) == []
    unnamed = pd.DataFrame({"x": [1.5, 2.5]}, index=[5.5, 9.5])
    assert 'time="index"' in pywb.LifeData.from_frame(unnamed).source


def test_arrow_nulls_stay_missing():
    def chunked(values):
        return pa.chunked_array([pa.array(part).dictionary_encode() for part in (values[:2], values[2:])])

    upper, cause = chunked([10.0, None, 30.0, None]), chunked(["a", None, None, "b"])
    data = pywb.LifeData.from_frame(pa.table({"lower": [5.0, 8, 20, 25], "upper": upper, "cause": cause}))
    assert (data.upper.tolist(), data.mode) == ([10, math.inf, 30, math.inf], ("a", "", "", "b"))
    assert pywb.LifeData([1, 2, 3, 4], mode=cause).mode == ("a", "", "", "b")
    with pytest.raises(pywb.DataError, match="row 1: time is nan"):
        pywb.LifeData(upper)


@pytest.mark.parametrize("make", FRAMES.values(), ids=FRAMES)
def test_an_age_across_a_change_of_the_clocks_is_the_time_that_passed(make):
    zone = ZoneInfo("Europe/London")
    start, end = (datetime.datetime(2021, 3, day, 12, tzinfo=zone) for day in (27, 28))
    assert pywb.LifeData.from_frame(make({"start": [start], "end": [end]})).lower.tolist() == [23 / 24]


def test_the_data_do_not_share_the_memory_of_a_frame():
    x = np.array([1.5, 2.5])
    data = pywb.LifeData.from_frame({"time": np.array([5.0, 9]), "x": x})
    x[0] = 0
    assert data.covariates["x"].tolist() == [1.5, 2.5]
