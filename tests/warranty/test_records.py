"""Lists of sales and claims, charts whose warranty has ended, and the checks in their report."""

import io
import json

import numpy as np
import pandas as pd
import pytest
from numpy.testing import assert_allclose as close
from warranty.simulated import DAY, NOW, chart, lists, records

import pywb
from pywb._cli.program import main

SALES = "Serial No,Sale date,Model\nA1,2025-01-01,X\nA2,2025-02-01,X\nA3,2025-03-01,Y\nA4,2026-02-01,Y\n"


def read(claims, sales=SALES, **options):
    return pywb.warranty.read(io.StringIO(sales), io.StringIO(claims), as_of="2025-12-31", **options)


def rows(found):
    data = found.data
    return list(zip(data.lower.tolist(), data.upper.tolist(), data.count.tolist(), strict=True))


def test_claims_are_matched_by_serial_number():
    found = read(
        "Claim ID,serial,Failure date,Cost\n7,a2,2025-02-11,$40\n8,A3,2025-03-01,$60\n9,A1,2026-01-05,$9\n"
    )
    assert rows(found) == [(10, 10, 1), (0, 1, 1), (364, np.inf, 1)]
    assert "1 sale after the date" in found.source and "1 claim that came after the date" in found.source


@pytest.mark.parametrize(
    ("claim", "cause"),
    [
        ("Z9,2025-05-01,2025-05-02", r"line 3.*Z9.*no dated sale"),
        ("A3,2025-02-01,2025-05-02", r"line 3.*A3.*before its sale on 2025-03-01"),
        ("A3,2025-05-01,2025-04-02", r"line 3.*report comes before the failure"),
        ("A3,,2025-04-02", r"line 3.*empty"),
    ],
)
def test_a_bad_claim_is_named_or_counted(claim, cause):
    text = f"Serial,Failure date,Report date\nA1,2025-01-05,2025-01-09\n{claim}\n"
    with pytest.raises(pywb.DataError, match=cause):
        read(text)
    found = read(text, bad_claims="leave-out")
    assert found.data.n_failures == 1 and "Caution: the reading left out 1 claim" in found.source


def test_only_the_first_claim_is_the_life():
    found = read("Serial,Failure date\nA1,2025-06-01\nA1,2025-01-11\n")
    assert rows(found)[0] == (10, 10, 1) and "1 further claim" in found.source and "100.0%" in found.source


def test_a_unit_is_sold_once():
    with pytest.raises(pywb.DataError, match=r"line 6.*A1.*twice"):
        read("Serial,Failure date\nA1,2025-06-01\n", SALES + "A1,2025-04-01,X\n")


def test_a_condition_leaves_out_the_claims_of_other_sales():
    found = read("Serial,Failure date\nA1,2025-01-11\nA3,2025-06-01\n", where="Model=X")
    assert (found.data.n, found.data.n_failures) == (2, 1)


@pytest.mark.parametrize("unit", ["D", "M"])
def test_sales_by_month_give_the_same_life(unit):
    sales, claims, _ = lists(1, units=50_000)
    months, sold = np.unique(sales["Sale date"].astype("datetime64[M]"), return_counts=True)
    dates = sales["Sale date"][claims["Serial"]].astype(f"datetime64[{unit}]").astype(str)
    found = pywb.warranty.read(
        {"Month": months.astype(str), "Units sold": sold},
        {"Sold": dates, "Failure date": claims["Failure date"]},
        as_of=NOW,
    )
    by_month, by_serial = (pywb.warranty.fit(one, warranty=730) for one in (found, records(1, units=50_000)))
    assert found.data.n == 50_000
    close(by_month.dist.ppf([0.01, 0.1]), by_serial.dist.ppf([0.01, 0.1]), rtol=0.015)


def test_a_warranty_in_the_wrong_unit_is_refused():
    with pytest.raises(pywb.DataError, match="in days"):
        pywb.warranty.fit(records(1), warranty=24)


def test_an_ended_warranty_is_named_and_then_allowed_for():
    shipped, returns, to_come = chart(1, 36, 12)
    (doubt,) = pywb.fit(pywb.LifeData.from_nevada(shipped, returns), "weibull").doubts()
    assert "warranty" in doubt and "age 12 " in doubt and "limited" not in doubt
    fit = pywb.fit(pywb.LifeData.from_nevada(shipped, returns, warranty=12), "weibull")
    close(list(fit.params.values()), [1.8, 60], rtol=0.05)
    found, longer = pywb.forecast(fit, [12], level=0.999), pywb.forecast(fit, [12], warranty=24)
    assert not fit.doubts() and found.lower[0] < to_come < found.upper[0]
    ages, left = np.arange(36.0, 0, -1), np.subtract(shipped, list(map(sum, returns)))
    close(
        longer.expected,
        np.sum(left * (1 - fit.dist.sf(np.maximum(np.minimum(ages + 12, 24), ages)) / fit.dist.sf(ages))),
    )
    close(pywb.forecast(pywb.from_json(fit.to_json()), [12]).expected, found.expected)


def test_claims_paid_from_goodwill_do_not_hide_the_end():
    rng = np.random.default_rng(2)
    age, life = rng.uniform(0, 1000, 20_000), 3000 * rng.weibull(1.5, 20_000)
    failed = (life < age) & ((life < 365) | (rng.random(20_000) < 0.02))
    assert "warranty" in pywb.fit(pywb.LifeData(np.where(failed, life, age), failed), "weibull").doubts()[0]


@pytest.mark.parametrize(
    "life", [pywb.Weibull(0.6, 5000), pywb.Weibull(3, 900), pywb.LimitedFailure(pywb.Weibull(1.2, 60), 0.1)]
)
def test_other_lives_are_not_taken_for_a_warranty(life):
    rng = np.random.default_rng(3)
    for units in rng.integers(100, 5000, 30):
        age, lives = rng.uniform(0, 1000, units), life.rvs(int(units), rng)
        data = pywb.LifeData(np.ceil(np.minimum(age, lives)), lives < age)
        assert pywb._core.age_where_failures_stop(data._rows) is None


def test_a_bad_month_stands_out():
    shipped, returns, _ = chart(4, 18, 24)
    assert (
        not pywb.warranty.fit(pywb.LifeData.from_nevada(shipped, returns), warranty=24).by_sale()._unusual()
    )
    returns[5] = [2 * count for count in returns[5]]
    fit = pywb.warranty.fit(pywb.LifeData.from_nevada(shipped, returns), warranty=24)
    check = fit.by_sale()
    assert check._unusual()[0] == 5 and check.claims.tolist() == list(map(sum, returns))
    close(check.expected, 3000 * fit.dist.cdf(np.arange(18, 0, -1)))
    assert any(
        note.code == "sales_differ" and f"{sum(returns[5])} claims" in note.text
        for note in fit.summary().notes
    )


def test_the_back_test_is_the_forecast_of_the_earlier_lists():
    sales, claims, _ = lists(5, delay=(3.4, 0.7))
    now, then = (
        pywb.warranty.fit(pywb.warranty.read(sales, claims, as_of=day), warranty=730)
        for day in (NOW, NOW - 100 * DAY)
    )
    found, wanted = now.back_test(100), pywb.forecast(then, [100])
    close(
        [found.expected, found.lower, found.upper],
        [wanted.expected[0], wanted.lower[0], wanted.upper[0]],
        rtol=1e-5,
    )
    assert found.actual == np.sum(
        (claims["Report date"] > NOW - 100 * DAY) & (sales["Sale date"][claims["Serial"]] <= NOW - 100 * DAY)
    )


def test_the_commands(tmp_path, capsys):
    sales, claims, _ = lists(6, units=4000, delay=(3.4, 0.7))
    shipped, returns, _ = chart(7, 20, 12, delay=1.5)
    for name, frame in (("sales", sales), ("claims", claims)):
        pd.DataFrame(frame).to_csv(tmp_path / f"{name}.csv", index=False)
    pd.DataFrame(
        [[units, *row, *[None] * (20 - len(row))] for units, row in zip(shipped, returns, strict=True)],
        columns=["Shipped", *range(1, 21)],
    ).to_csv(tmp_path / "chart.csv", index=False)

    def expected(*words):
        assert main([*map(str, words), "--json"]) == 0
        return json.loads(capsys.readouterr().out)["columns"]["expected"]

    fit = pywb.warranty.fit(pywb.warranty.read(sales, claims, as_of=NOW), warranty=730)
    found = expected(
        "warranty", tmp_path / "sales.csv", tmp_path / "claims.csv", "--as-of", NOW, "--warranty", 730
    )
    close(found, pywb.forecast(fit, [90, 180, 365]).expected)
    data, words = (
        pywb.LifeData.from_nevada(shipped, returns, warranty=12),
        ["forecast", tmp_path / "chart.csv", "--model", "weibull", "--ahead", 6, "--warranty", 12],
    )
    close(expected(*words), pywb.forecast(pywb.fit(data, "weibull"), [6]).expected)
    close(
        expected(*words, "--delay", 1.5),
        pywb.forecast(pywb.warranty.fit(data, delay=pywb.Exponential(1.5)), [6]).expected,
    )
