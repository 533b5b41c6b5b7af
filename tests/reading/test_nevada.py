"""Nevada charts, typed and in files."""

import datetime
import io

import numpy as np
import pytest

import pywb

SHIPPED, RETURNS = [100, 140, 150], [[3, 3, 5], [None, 2, 4], [None, None, 4]]
# By hand: the failures in each period of age, and then the survivors.
ROWS = [(0, 1, 9), (1, 2, 7), (2, 3, 5), (1, np.inf, 146), (2, np.inf, 134), (3, np.inf, 89)]


def rows(data):
    return list(zip(data.lower, data.upper, data.count, strict=True))


def chart(shipments, periods, head="Month,Shipped"):
    body = zip(shipments, ("100,3,3,5", "140,,2,4", "150,,,4"), strict=True)
    return f"{head},{','.join(periods)}\n" + "".join(f"{label},{cells}\n" for label, cells in body)


@pytest.mark.parametrize(
    "returns",
    [RETURNS, [[3, 3, 5], [2, 4], [4]], np.array(RETURNS, float), np.nan_to_num(np.array(RETURNS, float))],
)
def test_a_typed_chart(returns):
    assert rows(pywb.LifeData.from_nevada(SHIPPED, returns)) == ROWS
    assert rows(pywb.LifeData.from_nevada(SHIPPED, returns, exact=True))[:3] == [
        (1, 1, 9),
        (2, 2, 7),
        (3, 3, 5),
    ]


@pytest.mark.parametrize(
    ("returns", "cause"),
    [
        ([[3, 3, 5], [1, 2, 4], [None, None, 4]], r"returns\[1\]\[0\]: .* before its units were shipped"),
        (
            [[3, 98, 5], [None, 2, 4], [None, None, 4]],
            r"returns\[0\]\[1\]: the returns up to this cell are 101",
        ),
        ([[3, None, 5], [None, 2, 4], [None, None, 4]], r"returns\[0\]\[1\]: this cell is empty"),
        ([[3, 3, 5], [None, -2, 4], [None, None, 4]], r"returns\[1\]\[1\]: -2 units"),
        ([[3, 3, 5], [None, 2, 4]], "has 2 rows"),
    ],
)
def test_a_typed_chart_names_its_bad_cell(returns, cause):
    with pytest.raises(pywb.DataError, match=cause):
        pywb.LifeData.from_nevada(SHIPPED, returns)


@pytest.mark.parametrize(
    "labels",
    [
        "2025-11 2025-12 2026-01 2026-02",
        "Nov-25 Dec-25 Jan-26 Feb-26",
        "Nov Dec Jan Feb",
        "11/2025 12/2025 01/2026 02/2026",
        "2025-11-30 2025-12-31 2026-01-31 2026-02-28",
        "01/11/2025 01/12/2025 01/01/2026 01/02/2026",
        "11/1/2025 12/1/2025 1/1/2026 2/1/2026",
        "2025Q3 2025Q4 2026Q1 2026Q2",
        "2025-12-22 2025-12-29 2026-01-05 2026-01-12",
    ],
)
@pytest.mark.parametrize("delay", [0, 1])
def test_labels_of_many_kinds(labels, delay):
    periods = labels.split()
    text = "Returns of model 7\n\n" + chart(periods[:3], periods[delay : delay + 3], "Ship date,Qty sold")
    assert rows(pywb.read(io.StringIO(text))) == ROWS


def test_totals_and_a_month_with_no_shipment():
    text = (
        "Month,Shipped,Jul 2025,Aug 2025,Sep 2025,Total\nJun 2025,100,3,,5,8\nAug "
        "2025,150,,,4,4\nTotal,250,3,0,9,12\n"
    )
    data = pywb.read(io.StringIO(text))
    assert rows(data) == [(0, 1, 7), (2, 3, 5), (1, np.inf, 146), (3, np.inf, 92)]
    assert "1 empty cell after a shipment" in data.source and data.time_name == "months"


def test_a_workbook_and_a_frame_with_real_dates(tmp_path):
    import openpyxl
    import pandas

    months = [datetime.datetime(2025, month, 1) for month in (6, 7, 8, 9)]
    book = openpyxl.Workbook()
    for row in [
        ["Warranty returns"],
        [],
        ["Shipped in", "Units", *months[1:]],
        *([m, n, *r] for m, n, r in zip(months, SHIPPED, RETURNS, strict=False)),
    ]:
        book.active.append(row)
    book.save(tmp_path / "chart.xlsx")
    assert rows(pywb.read(tmp_path / "chart.xlsx")) == ROWS
    assert (
        rows(
            pywb.LifeData.from_frame(
                pandas.read_excel(tmp_path / "chart.xlsx", skiprows=2, engine="openpyxl")
            )
        )
        == ROWS
    )


@pytest.mark.parametrize(
    "body", ["A,100,3,3,5\nB,140,,2,4\nC,150,,,4\n", "A,100,3,3,5\nB,140,2,4,\nC,150,4,,\n"]
)
def test_a_chart_without_dates_by_time_or_by_age(body):
    assert rows(pywb.read(io.StringIO("Lot,Shipped,P1,P2,P3\n" + body), layout="nevada")) == ROWS


@pytest.mark.parametrize(
    ("old", "new", "cause"),
    [
        ("150,,,4", "150,1,,4", 'line 4, column "2025-07": .* before its units were shipped'),
        ("140,,2,4", "5,,2,4", 'line 3, column "2025-09": the returns up to this cell are 6, but only 5'),
        ("140,,2,4", ",,2,4", 'line 3, column "Shipped": the cell is empty'),
        ("2025-09\n", "2025-11\n", 'column "2025-11": this period does not follow on'),
        ("2025-06,", "2025-02,", "line 2.*its early ones are unknown"),
    ],
)
def test_a_file_names_its_bad_cell(old, new, cause):
    text = chart(["2025-06", "2025-07", "2025-08"], ["2025-07", "2025-08", "2025-09"])
    with pytest.raises(pywb.DataError, match=cause):
        pywb.read(io.StringIO(text.replace(old, new)))


def test_empty_months_at_the_end_are_still_to_come():
    text = (
        "Month,Shipped,2025-02,2025-03,2025-04,2025-05\n2025-01,100,3,4,,\n2025-02,140,,2,,\n2025-03,90,,,,\n"
    )
    data = pywb.read(io.StringIO(text))
    running = data.upper == np.inf
    assert dict(zip(data.lower[running], data.count[running], strict=True)) == {0: 90, 1: 138, 2: 93}
    assert "still to come" in data.source


def test_a_column_after_the_months_is_asked_about():
    text = "Month,Shipped,2025-02,2025-03,2025-04,Remarks\n2025-01,100,3,4,1,a\n2025-02,140,,2,2,b\n"
    with pytest.raises(pywb.DataError, match='ignore="Remarks"'):
        pywb.read(io.StringIO(text))
    assert pywb.read(io.StringIO(text), ignore="Remarks").n_failures == 12
