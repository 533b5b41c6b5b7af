"""A fleet's table has what single fits give, whatever holds the rows."""

import datetime
import io
import subprocess
import sys
from pathlib import Path

import duckdb
import numpy as np
import pandas as pd
import polars as pl
import pyarrow as pa
import pytest
from fleet.fleets import assert_same, awkward, fleet
from numpy.testing import assert_allclose as close
from scipy import stats

import pywb
from pywb._cli.program import main

pytestmark = pytest.mark.filterwarnings("ignore::pywb.FitWarning")
EXAMPLES = Path(__file__).parents[2] / "examples"


@pytest.mark.parametrize("model", ["weibull", "lognormal", "poly-weibull"])
def test_each_row_is_that_of_a_single_fit(model):
    frame = fleet(25 if model == "weibull" else 8)
    table = pywb.group_table(frame, "part", model, age=500, ahead=[90, 365], level=0.9)
    failed = [(key, rows) for key, rows in frame.groupby("part") if 3 <= rows["failed"].sum() < len(rows)]
    assert len(failed) > 3
    for key, rows in failed:
        fit = pywb.fit(pywb.LifeData(rows["days"], rows["failed"]), model)
        each = fit.summary(age=500, level=0.9), pywb.forecast(fit, [90, 365], level=0.9).summary()
        single, order = pd.concat([one.to_frame() for one in each]), ["quantity", "at", "side", "lower"]
        single = single[single["quantity"].isin(["B10 life", "reliability", "failures"])].sort_values(order)
        found = table[table["part"] == key].sort_values(order)
        close(*(one[["at", "estimate", "lower", "upper"]] for one in (found, single)), rtol=1e-5)
        assert found["assumes"].fillna("").tolist() == single["assumes"].fillna("").tolist()


KINDS = {
    "polars": (pl.from_pandas, pl.DataFrame),
    "lazy": (lambda frame: pl.from_pandas(frame).lazy(), pl.LazyFrame),
    "arrow": (pa.Table.from_pandas, pa.Table),
    "duckdb": (duckdb.from_df, pa.Table),
    "index": (lambda frame: frame.set_index("part"), pd.DataFrame),
    "shuffled": (lambda frame: frame.sample(frac=1, random_state=1), pd.DataFrame),
}


@pytest.mark.parametrize("pool", [False, True])
@pytest.mark.parametrize(("make", "kind"), KINDS.values(), ids=KINDS)
def test_every_kind_of_frame_gives_one_table(make, kind, pool):
    frame = awkward(20)
    table = pywb.group_table(make(frame), "part", ahead=[365], pool=pool, workers=2)
    assert isinstance(table, kind)
    table = table.collect() if kind is pl.LazyFrame else table
    table = table if kind is pd.DataFrame else table.to_pandas()
    assert_same(table, pywb.group_table(frame, "part", ahead=[365], pool=pool, workers=1))


def test_a_bad_group_does_not_touch_the_others():
    table, clean = (pywb.group_table(frame, "part").set_index("part") for frame in (awkward(20), fleet(20)))
    assert '"days": the cell is empty' in table.loc["PN-2", "notes"] and "-4" in table.loc["PN-3", "notes"]
    assert table.loc[["PN-2", "PN-3"], ["estimate", "lower", "upper"]].isna().all(axis=None)
    others = clean.index.difference(["PN-2", "PN-3", "PN-4"])
    close(table.loc[others, "lower"], clean.loc[others, "lower"])
    close(table.loc[table.index.isna(), "lower"], clean.loc["PN-4", "lower"])


@pytest.mark.parametrize(
    "key", [pl.Int16, pl.Date, pl.Datetime("ns", "UTC"), pl.Categorical, pl.Decimal(9, 2)], ids=str
)
def test_keys_keep_their_type_and_the_schema_is_fixed(key):
    codes = pl.Series([3, 1, 3, 1, 3, None])
    keys = (codes.cast(pl.String) if key == pl.Categorical else codes).cast(key)
    frame = pl.DataFrame(
        {"level": keys, "site": ["a"] * 6, "days": [5, 7, 9, 8, 12, 4], "failed": [1, 0, 1, 0, 0, 0]}
    )
    table, empty = (pywb.group_table(rows, ["level", "site"]) for rows in (frame, frame.clear()))
    assert table.columns == ["group level", "site", *pywb.Row._fields] and table.schema == empty.schema
    assert table["group level"].dtype == keys.dtype and table["estimate"].is_null().to_list() == [
        True,
        False,
        True,
    ]


def test_weibayes_for_a_group_with_no_failures():
    frame = pd.DataFrame({"part": [1, 1, 2, 2], "days": [300, 400, 50, 90], "failed": [0, 0, 1, 0]})
    life, count = pywb.group_table(frame, "part", fixed={"shape": 2}, ahead=[100]).head(2).itertuples()
    assert life.lower == pytest.approx(np.sqrt(-np.log(0.9) * 2 * 500**2 / stats.chi2.ppf(0.975, 2)))
    assert (life.method, life.upper, np.isnan(life.estimate), count.lower) == ("Weibayes", np.inf, True, 0)
    groups = pywb.fit_groups(pywb.LifeData.from_frame(frame), "part", "weibull", fixed={"shape": 2})
    assert groups.summary().rows[0].lower == life.lower and "Weibayes" in groups.notes[1][0]


def test_doubts_are_in_the_rows_and_few_are_missed():
    rng, part = np.random.default_rng(3), np.repeat(np.arange(60), 150)
    life, age = 300 * rng.lognormal(0, 0.8, len(part)), rng.uniform(30, 1500, len(part))
    frame = pd.DataFrame({"part": part, "days": np.minimum(age, life), "failed": life <= age})
    noted = pywb.group_table(frame, "part")["notes"].fillna("").str.contains("clearly better")
    groups = pywb.fit_groups(pywb.LifeData.from_frame(frame), "part", "weibull")
    doubted = np.array(["clearly better" in " ".join(groups[key].doubts()) for key in groups])
    assert doubted.sum() > 40 and noted.sum() >= 0.95 * doubted.sum() and not (noted & ~doubted).any()


def test_removed_units_chosen_rows_and_dates():
    start = datetime.date(2024, 1, 1)
    days = lambda *counts: [count and start + datetime.timedelta(count) for count in counts]  # noqa: E731
    frame = pl.DataFrame(
        {
            "part": list("aaaaab"),
            "site": list("NNNNNS"),
            "installed": [start] * 6,
            "end date": days(50, 200, 120, None, None, 30),
            "status": ["failed", "failed", "removed", "running", "running", "failed"],
        }
    )
    table = pywb.group_table(frame, "part", b_life=(), ahead=[100], as_of="2024-12-31", where="site=N")
    fit = pywb.fit(pywb.LifeData([50, 200, 120, 365, 365], [1, 1, 0, 0, 0]), "weibull")
    assert table["part"].to_list() == ["a"]
    close(table["estimate"], pywb.forecast(fit, [100], fleet={365: 2}).expected)


@pytest.mark.parametrize(
    "command", ["fit --b-life 10", "forecast --ahead 365", "fit --pool", "forecast --ahead 365 --pool"]
)
def test_the_commands_write_the_same_rows(command, capsys):
    name, *flags = command.split()
    assert (
        main(
            [name, str(EXAMPLES / "fleet.csv"), "--model", "weibull", "--by", "part", "--table", "-", *flags]
        )
        == 0
    )
    asked = {"b_life": (), "ahead": [365]} if name == "forecast" else {}
    expected = pywb.group_table(pd.read_csv(EXAMPLES / "fleet.csv"), "part", pool="--pool" in flags, **asked)
    printed = pd.read_csv(io.StringIO(capsys.readouterr().out))
    assert (
        printed["notes"].isna() == expected["notes"].isna()
    ).all()  # Their advice is in flags and in keywords.
    assert_same(printed.drop(columns=["notes", "assumes"]), expected.drop(columns=["notes", "assumes"]))


@pytest.mark.parametrize(
    ("changes", "error", "words"),
    [
        ({"by": "prt"}, pywb.DataError, "no such column"),
        ({"by": [1]}, TypeError, "name of a column"),
        ({"ahead": [3, 1]}, ValueError, "must rise"),
        ({"b_life": ()}, ValueError, "no rows"),
        ({"gaps": True}, ValueError, "order of the rows"),
        ({"pool": True, "model": "lognormal"}, ValueError, "one Weibull"),
        ({"frame": "fleet.parquet"}, TypeError, "Read the file first"),
        ({"frame": fleet(5).assign(days="x")}, pywb.DataError, "not a number"),
    ],
)
def test_bad_requests(changes, error, words):
    with pytest.raises(error, match=words):
        pywb.group_table(**{"frame": fleet(5), "by": "part", **changes})


def test_the_nightly_example(tmp_path):
    fleet(30).to_parquet(source := tmp_path / "fleet.parquet")
    subprocess.run([sys.executable, EXAMPLES / "nightly.py", source, tmp_path / "parts.parquet"], check=True)
    assert_same(
        pd.read_parquet(tmp_path / "parts.parquet"),
        pywb.group_table(fleet(30), "part", ahead=[365], pool=True),
    )


@pytest.mark.parametrize("make", [pd.DataFrame, pl.from_pandas, pa.Table.from_pandas])
def test_a_long_frame_is_grouped_in_slices(make, monkeypatch):
    frame = awkward(20)
    whole = pywb.group_table(make(frame), "part")
    monkeypatch.setattr("pywb._fleet.frames.LEAST_SLICE", 100)
    assert pywb.group_table(make(frame), "part").equals(whole)
