"""What other tools and databases write is read rightly, or the reader is told."""

import datetime
import decimal
import gzip
import io
import math

import numpy as np
import pandas as pd
import polars as pl
import pyarrow as pa
import pytest

import pywb

INF = math.inf
SPELLINGS = {
    "as written": lambda text: text,
    "semicolons": lambda text: text.replace(",", ";"),
    "tabs and capitals": lambda text: text.replace(",", "\t").upper(),
    "a title and empty rows": lambda text: "Export of the plant||" + text.replace("|", "||"),
}
respelled = pytest.mark.parametrize("spell", SPELLINGS.values(), ids=SPELLINGS)


def read(text, **options):
    return pywb.read(io.StringIO(text.replace("|", "\n")), **options)


def rows(data):
    return list(zip(data.lower.tolist(), data.upper.tolist(), data.count.tolist(), strict=True))


@respelled
@pytest.mark.parametrize(
    "text",
    [
        "installed,failure date|2024-01-01,2024-01-11|2024-01-02,9999-12-31|2024-01-03,2024-05-01",
        "installed,failure date|20240101,20240111|20240102,0|20240103,",
        "install date,failure date|45292,45302|45293,|45294,",
        "install date,failure date|1704067200,1704931200|1704153600,\\N|1704240000,\\N",
        (
            "installed,removed|2024-01-01 02:00+02,2024-01-11 00:00:00 UTC|2024-01-02 00:00Z,NULL|2024-01-03 "
            "00:00Z,NA"
        ),
        "installed,removed|1 Jan 2024,11 Jan 2024|2 Jan 2024,|3 Jan 2024,|3 Mar 2024,4 Mar 2024",
    ],
)
def test_dates(text, spell):
    for as_of in ("2024-02-01", np.datetime64("2024-02-01"), datetime.date(2024, 2, 1)):
        assert rows(read(spell(text), as_of=as_of)) == [(10, 10, 1), (30, INF, 1), (29, INF, 1)]


def test_a_back_test_hides_later_causes_and_counts_what_it_left_out():
    text = (
        "start,end,status,mode|2024-01-01,2024-01-05,F,a|2024-01-01,2024-03-01,F,b|2024-04-01,2024-05-01,F,c"
    )
    data = read(text, as_of="2024-02-01")
    assert rows(data) == [(4, 4, 1), (31, INF, 1)] and data.mode == ("a", "")
    assert "left out 1 row" in data.source


def test_a_failure_on_the_first_day():
    data = read("start,end|2024-01-01,2024-01-01|2024-01-01,2024-01-08|2024-01-01,2024-01-31")
    by_hand = pywb.LifeData.from_intervals([0, 7, 30], [1, 7, 30])
    assert pywb.fit(data, "weibull").loglik == pytest.approx(pywb.fit(by_hand, "weibull").loglik)
    assert pywb.fit(data, "normal").dist.mean() == pytest.approx(37 / 3)


@respelled
@pytest.mark.parametrize(
    "text",
    [
        "hours,date of failure|5,2024-03-01|9,|12,NULL",
        "hours,status|5,F|9,|12,",
        "hours,event|5,bearing|9,|12,",
        "hours,censored|5,|9,yes|12,yes",
        "hours,is_failed|5,t|9,f|12,f",
    ],
)
def test_survivors(text, spell):
    assert rows(read(spell(text))) == [(5, 5, 1), (9, INF, 1), (12, INF, 1)]


def test_the_codes_of_surv():
    want = [(-INF, 5, 1), (5, 9, 1), (7, 7, 1), (12, INF, 1)]
    assert rows(read("time,time2,status|5,NA,2|5,9,3|7,NA,1|12,NA,0")) == want
    with pytest.raises(pywb.DataError, match='codes="surv"'):
        read("time,status|5,2|7,1|12,0")
    assert rows(read("time,status|5,2|7,1|12,0", codes="surv")) == [want[0], *want[2:]]


AGES = [110, 235, 370, 420, 565, 690, 815]


@pytest.mark.parametrize(
    ("name", "cells", "advice"),
    [
        ("Häufigkeit", [3, 11, 6, 2, 40, 9, 17], 'count="Häufigkeit"'),
        ("Zustand", ["defekt", "heil", "defekt", "heil", "heil", "defekt", "heil"], 'failed="defekt"'),
        ("debut", [0, 200, 0, 130, 300, 10, 500], 'entry="debut"'),
        ("grens", [900.5] * 7, 'cutoff="grens"'),
        ("R", [0.99, 0.95, 0.9, 0.8, 0.7, 0.5, 0.3], "probability"),
        ("count", [2, 5, 9, 14, 20, 22, 31], "cumulative=True"),
    ],
)
def test_a_column_that_could_change_the_answer_is_a_caution(name, cells, advice):
    summary = pywb.fit(pywb.LifeData.from_frame({"hours": AGES, name: cells}), "weibull").summary()
    assert summary.notes[0][:2] == ("reading", True) and advice in summary.notes[0].text
    assert advice in summary.rows[0].notes and str(summary).count(advice) == 1


def test_ordinary_files_get_no_caution():
    for seed in range(100):
        rng = np.random.default_rng(seed)
        frame = {
            "hours": np.ceil(1000 * rng.weibull(2, 30)),
            "temperature": rng.choice([80, 100, 120], 30),
            "thickness": rng.normal(3, 0.2, 30),
            "site": rng.choice(["North", "South"], 30),
        }
        assert "Caution" not in pywb.LifeData.from_frame(frame).source


def test_run_outs():
    text = "cycles|1200|3400|5000|5000|5000"
    assert "run_out=5000" in read(text).source and read(text, run_out=5000).n_failures == 2


# Three shipments of 100, 200 and 300, with the returns 4, 6, 5; 7, 3; and 8.
CHART = [(0, 1, 19), (1, 2, 9), (2, 3, 5), (1, INF, 292), (2, INF, 190), (3, INF, 85)]


def merged(data):
    totals = {}
    for lower, upper, count in rows(data):
        totals[max(lower, 0), upper] = totals.get((max(lower, 0), upper), 0) + count
    return sorted((*ends, count) for ends, count in totals.items() if count)


@respelled
@pytest.mark.parametrize(
    "text",
    [
        "Cumulative claims|Lot,Sold,1,2,3|A,100,4,10,15|B,200,7,10,|C,300,8,,",
        "Lot,Sold,M1,M2,M3|A,100,4,6,5|B,200,7,3,*|C,300,8,*,*",
        "Lot,Sold,1,2,3|A,100,4,6,5|B,200,7,3,0|C,300,8,0,0",
        "Year,Sold,2021,2022,2023|2020,100,4,6,5|2021,200,,7,3|2022,300,,,8",
        "Month,Sold,202412,202501,202502|202411,100,4,6,5|202412,200,,7,3|202501,300,,,8",
        "Week,Sold,2024-W52,2025-W01,2025-W02|2024-W51,100,4,6,5|2024-W52,200,,7,3|2025-W01,300,,,8",
        "Quarter,Sold,2024Q4,2025Q1,2025Q2|2024Q3,100,4,6,5|2024Q4,200,0,7,3|2025Q1,300,0,0,8",
        "Built,2024-01,2024-02,2024-03|Sold,100,200,300|2024-02,4,,|2024-03,6,7,|2024-04,5,3,8",
        "Lot,Age,Sold,Returns|A,1,100,4|B,1,200,7|C,1,300,8|A,2,100,6|B,2,200,3|A,3,100,5",
        "Sale month,Claim month,Units sold,Claims|2024-01,2024-02,100,4|2024-01,2024-03,100,6|"
        "2024-01,2024-04,100,5|2024-02,2024-03,200,7|2024-02,2024-04,200,3|2024-03,2024-04,300,8",
    ],
)
def test_every_form_of_one_chart(text, spell):
    assert merged(read(spell(text))) == sorted(CHART)


def test_a_chart_as_it_stood_earlier():
    text = "Month,Sold,2024-02,2024-03,2024-04|2024-01,100,4,6,5|2024-02,200,,7,3|2024-03,300,,,8"
    assert merged(read(text, as_of="2024-03-31")) == [
        (0, 1, 11),
        (0, INF, 300),
        (1, 2, 6),
        (1, INF, 193),
        (2, INF, 90),
    ]


def test_a_chart_that_never_falls():
    text = "Lot,Sold,1,2,3,4|A,100,4,10,15,17|B,200,7,10,14,|C,300,8,9,,|D,50,1,,,"
    assert "cumulative=True" in read(text).source
    assert read(text, cumulative=True).n_failures == 17 + 14 + 9 + 1
    assert "Caution" not in read(text, cumulative=False).source


def test_rows_are_chosen():
    text = "hours,kv,site,built|5,30,N,2024-01-05|x,20,N,2024-02-05|7,34,E,2024-03-05|8,38,n,2024-04-05"
    assert read(text, where=["kv>=30", "site=N"]).lower.tolist() == [5, 8]
    assert "left out 2 rows of 4" in read(text, where="built>2024-02-05").source
    with pytest.raises(pywb.DataError, match="line 3"):
        read(text, where="kv<30")
    with pytest.raises(pywb.DataError, match='no row has "W"'):
        read(text, where="site!=W")
    assert "Caution: the rows were chosen" in read("hours|5|7|9", where="hours>5").source


def test_files_streams_and_lazy_frames(tmp_path):
    day = datetime.date
    table = pa.table({"start": [day(2024, 1, 1)] * 2, "end": [day(2024, 1, 11), None]})
    lazy = pl.from_arrow(table).lazy()
    lazy.collect().write_parquet(tmp_path / "a.parquet")
    lazy.collect().write_ipc(tmp_path / "a.arrow")
    (tmp_path / "a.gz").write_bytes(gzip.compress(lazy.collect().write_csv().encode()))
    frames = [table.to_reader(), lazy, table.to_pandas(types_mapper=pd.ArrowDtype)]
    found = [pywb.LifeData.from_frame(frame, as_of="2024-02-01") for frame in frames]
    for path in sorted(tmp_path.iterdir()):
        found.append(pywb.read(path, as_of="2024-02-01"))
        path.write_bytes(path.read_bytes()[:-12])
        with pytest.raises(pywb.DataError, match="cut short"):
            pywb.read(path)
    assert list(map(rows, found)) == [[(10, 10, 1), (31, INF, 1)]] * 6


@pytest.mark.parametrize(
    "keys",
    [
        pd.Categorical(["10", "20", "30"]),
        pd.Categorical([10, 20, 30]),
        [decimal.Decimal(10**20 + k) for k in range(3)],
    ],
    ids=["text", "numbers", "decimals"],
)
def test_keys_keep_their_type(keys):
    frame = pd.DataFrame({"hours": [5.0, 9, 14], "lot": keys}).loc[[0, 1, 2] * 3]
    frame["hours"] *= np.linspace(1, 2, 9)
    data = pywb.LifeData.from_frame(frame)
    found = pywb.fit_groups(data, "lot", "weibull").keys.tolist()
    assert found == list(keys) and type(found[0]) is type(next(iter(keys)))
    if isinstance(keys, pd.Categorical):
        assert pywb.regress(data, "lot").n_params == 4 and pywb.regress(data, {"lot": "power"}).n_params == 3


def test_binary_keys_stay_apart():
    data = pywb.LifeData.from_frame({"hours": [5, 9], "lot": [b"\xfe", b"\xff"]})
    assert len(set(data.covariates["lot"])) == 2


def test_groups_by_several_columns():
    ages = np.arange(1.0, 13)
    data = pywb.LifeData(ages, covariates={"a": ["x", "y"] * 6, "b": [1] * 6 + [2] * 6})
    fits = pywb.fit_groups(data, ["a", "b"], "weibull")
    assert list(fits) == [("x", 1), ("x", 2), ("y", 1), ("y", 2)]
    assert fits["y", 2].loglik == pytest.approx(pywb.fit([8, 10, 12], "weibull").loglik)
    assert len(fits.summary().to_frame()) == 4 and list(pywb.from_json(fits.to_json())) == list(fits)


def test_kelvins_and_batch_numbers_get_a_caution():
    ages = 100 * np.random.default_rng(1).weibull(2, 30)
    for shift, is_doubted in ((0, False), (273.15, True), (0, False)):
        covariates = {"temp": np.tile([80, 100, 120], 10) + shift, "lot": np.tile([3, 7, 9], 10)}
        data = pywb.LifeData(ages, covariates=covariates)
        assert ("kelvin" in str(pywb.accelerated.fit(data, {"temp": "arrhenius"}).notes)) == is_doubted
    assert "only labels" in pywb.regress(data, "lot").notes[0]
    assert not pywb.regress(data, {"lot": "linear"}).notes and not pywb.regress(data, "temp").notes


@pytest.mark.parametrize(
    "text",
    [
        "serial,hours,volume,failed|a,1,5,1|b,2,5,0|c,3,7,1",
        "site,months,built,failed|a,1,2019,1|a,2,2019,0|b,3,2020,1",
    ],
)
def test_lives_are_not_taken_for_a_long_chart(text):
    assert rows(read(text)) == [(1, 1, 1), (2, INF, 1), (3, 3, 1)]
