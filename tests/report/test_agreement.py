"""The text, the table, the JSON, the page and Python give one answer, with the library's numbers."""

import collections
import csv
import html
import json
import math
import pickle
import re
from pathlib import Path

import numpy as np
import pytest

import pywb
from pywb._cli.program import main
from pywb._inference.replicate_tasks import LimitRequest

EXAMPLES = Path(__file__).parents[2] / "examples"
BEST = {"method": "calibrated"}


def read(name):
    return pywb.read(EXAMPLES / f"{name}.csv")


def wet():
    return pywb.read(EXAMPLES / "laminate.csv", where="Environment=wet")


def fluid():
    return pywb.accelerated.fit(read("insulating_fluid"), {"kv": "power"}).at(kv=20)


def weibull(name):
    return pywb.fit(read(name), "weibull")


def numbers(found, place=...):
    return [float(np.asarray(column)[place]) for column in (found.value, found.lower, found.upper)]


def of_forecast(life=None, ahead=3):
    found = pywb.forecast(life or weibull("returns"), [ahead])
    return found.expected[0], found.lower[0], found.upper[0]


def of_replacement():
    plan = pywb.maintenance.replacement(weibull("pumps"), 1, 9)
    return plan.age, *plan.age_limits


def of_growth():
    fit = pywb.growth.crow_amsaa(read("growth_mil189"))
    return fit.mtbf, *fit.ci(0.9)["mtbf"]


def of_repairs():
    curve = pywb.repairable.mcf(pywb.repairable.read(EXAMPLES / "repairs.csv"), of="count")
    return curve.mean[0], curve.lower[0], curve.upper[0]


PLAN = (
    "--units 300 --law arrhenius --use 50 --high 120 --end 183 --shape 1.667 --intercept=-16.72 "
    "--coefficient 8425"
)
# Each command, with the quantity of its first such row and the figures that the library's own call gives for
# it.
COMMANDS = {
    "fit gearboxes --model weibull --b-life 1 --age 3000 --level 0.9": (
        "reliability",
        lambda: numbers(weibull("gearboxes").reliability(3000, 0.9, **BEST)),
    ),
    "fit gearboxes --model weibull --given 2000 --b-life 5 --method profile --side upper": (
        "remaining B5 life",
        lambda: numbers(weibull("gearboxes").quantile(0.05, method="profile", side="upper", given=2000)),
    ),
    "fit aarset": ("B10 life", lambda: numbers(pywb.fit(read("aarset")).quantile(0.1, **BEST))),
    "fit no_failures --fix shape=2": (
        "B10 life",
        lambda: numbers(pywb.weibayes(read("no_failures"), 2).quantile(0.1)),
    ),
    "fit seals --model weibull --by Supplier": (
        "B10 life",
        lambda: numbers(pywb.fit_groups(read("seals"), "Supplier", "weibull")["Acme"].quantile(0.1, **BEST)),
    ),
    "degradation pads --threshold 3 --side lower": (
        "B10 life",
        lambda: numbers(
            pywb.degradation.fit(pywb.degradation.read(EXAMPLES / "pads.csv"), 3).quantile(0.1, side="lower")
        ),
    ),
    "fit fleet --by part --pool": (
        "B10 life",
        lambda: numbers(pywb.fit_groups(read("fleet"), "part", pool=True)["P01"].quantile(0.1)),
    ),
    "fit laminate --model normal --batch Batch --where Environment=wet": (
        "B10 life",
        lambda: numbers(pywb.fit(wet(), "normal", batch="Batch").quantile(0.1, **BEST)),
    ),
    "forecast seals --model weibull --by Supplier --ahead 300": (
        "failures",
        lambda: of_forecast(pywb.fit_groups(read("seals"), "Supplier", "weibull")["Acme"], 300),
    ),
    "compare coupons --models weibull --b-life 1": (
        "B1 life",
        lambda: numbers(weibull("coupons").quantile(0.01, **BEST)),
    ),
    "compare seals --models weibull --by Supplier": (
        "B10 life",
        lambda: numbers(pywb.fit_groups(read("seals"), "Supplier", "weibull")["Acme"].quantile(0.1, **BEST)),
    ),
    "system seals --by Supplier --structure (Acme)or(Bolt)or(Crane)": (
        "B10 life",
        lambda: numbers(
            pywb.System(
                "Acme or Bolt or Crane", pywb.fit_groups(read("seals"), "Supplier", "weibull")
            ).quantile(0.1)
        ),
    ),
    "bayes gearboxes --model weibull --level 0.8": (
        "B10 life",
        lambda: numbers(pywb.bayes.fit(read("gearboxes"), "weibull", rng=0).quantile(0.1, 0.8)),
    ),
    "regress seals --terms Supplier,Load --level 0.9": (
        "life ratio of Load",
        lambda: numbers(pywb.regress(read("seals"), ["Supplier", "Load"]).life_ratios(0.9, **BEST), 2),
    ),
    "accelerated insulating_fluid --law kv=power --use kv=20 --target 55 --quantile 0.01": (
        "B1 life",
        lambda: numbers(fluid().quantile(0.01, side="lower", **BEST)),
    ),
    "growth gearboxes --effectiveness 0.6 --target 9000 --quantile 0.1 --alternative seal:0.5": (
        "B10 life after fixes",
        lambda: numbers(pywb.growth.assess(weibull("gearboxes"), 0.6, 9000, 0.1, **BEST).life),
    ),
    "growth growth_mil189 --level 0.9": ("mtbf", of_growth),
    "forecast returns --model weibull --ahead 3,6 --cost 80": ("failures", of_forecast),
    "replace pumps --model weibull --planned-cost 1 --failure-cost 9 --spares-for 9000": (
        "age",
        of_replacement,
    ),
    "repairable repairs --of count": ("mean cumulative count", of_repairs),
    "plan demonstration --reliability 0.9 --age 100 --shape 1.5": (
        "units",
        lambda: [math.ceil(math.log(0.05) / math.log(0.9))],
    ),
    "plan sample-size --shape 2 --scale 1000 --end 500 --factor 1.5": (
        "units",
        lambda: [pywb.planning.sample_size(pywb.Weibull(2, 1000), end=500, quantile=0.1, factor=1.5, **BEST)],
    ),
    f"plan accelerated {PLAN} --replicates 20": ("units", lambda: [212]),
    "plan growth --initial-mtbf 50 --initial-time 100 --growth-rate 0.3 --phases 100,250": (
        "failures",
        lambda: [2],
    ),
    "study estimator weibull shape=2 scale=1 --sizes 10 --replicates 9": (
        "bias",
        lambda: pywb.study.estimator(pywb.Weibull(2, 1), 10, 9, rng=0)["bias"][:1],
    ),
}


def words_of(command):
    name, first, *rest = command.split()
    return [name, first if name in ("plan", "study") else str(EXAMPLES / f"{first}.csv"), *rest]


def tables_in(page):
    """Each row of each table, as its cells by their headings."""
    for table in re.findall(r"<table>(.*?)</table>", page, re.DOTALL):
        head, *rows = (
            list(map(html.unescape, re.findall(r"<t[hd]\b[^>]*>(.*?)</t[hd]>", row)))
            for row in re.findall(r"<tr>(.*?)</tr>", table)
        )
        yield from (list(zip(head, row, strict=True)) for row in rows)


def shows(cells, heading, value):
    return any(
        abs(float(cell.replace(",", "")) - value) <= 6e-4 * abs(value)
        for name, cell in cells
        if heading in name and re.fullmatch(r"-?[\d,.]+(e[-+]\d+)?", cell) and cell != "..."
    )


def assert_shown(values, text, page):
    """Each row's limits stand under the right headings of the page, and the text has the same cells."""
    shown, words = list(tables_in(page)), html.unescape(re.sub(r"<[^>]*>", "", page)).casefold()
    lines = [" ".join(line.split()) for line in text.splitlines()]
    is_cut = any(cell == "..." for cells in shown for _, cell in cells)
    for row in values["rows"][: 1 if is_cut else None]:
        limits = {side: row[side] for side in ("lower", "upper") if row[side] is not None}
        if limits and row["estimate"] is not None and next(iter(row)) == "quantity":
            assert any(
                shows(cells, "", row["estimate"])
                and all(shows(cells, side, end) for side, end in limits.items())
                for cells in shown
            ), row
    assert [
        cells
        for cells in shown
        if cells[0][0] == ""
        and cells[1][0] == "estimate"
        and " ".join(" ".join(cell for _, cell in cells).split()) not in lines
    ] == []
    for sentence in [*values["conclusion"], *(note["text"] for note in values["notes"])]:
        if sentence.isprintable():
            assert sentence in text and sentence.casefold() in words


@pytest.mark.parametrize("command", COMMANDS, ids=lambda command: command[:30])
def test_every_output_of_a_command(command, tmp_path, capsys, monkeypatch):
    asked, for_core = collections.Counter(), LimitRequest.for_core

    def counting(request, fitted=None):
        if fitted and len(request.points) < 8:  # A band on a plot has more.
            asked[fitted, repr(request)] += 1
        return for_core(request, fitted)

    monkeypatch.setattr(LimitRequest, "for_core", counting)
    files = ["--table", str(tmp_path / "t.csv"), "--report", str(tmp_path / "r.html")]
    assert main([*words_of(command), *files]) == 0
    text = capsys.readouterr().out
    assert [
        request for (_, request), count in asked.items() if count > 1 and "stresses=(20.0,)" not in request
    ] == []
    assert main([*words_of(command), *files, "--json"]) == 0
    values = json.loads(capsys.readouterr().out)["summary"]
    assert_shown(values, text, (tmp_path / "r.html").read_text("utf-8"))

    table = list(csv.DictReader((tmp_path / "t.csv").read_text("utf-8").splitlines()))
    assert list(table[0])[-10:] == list(pywb.Row._fields)
    for cells, row in zip(table, values["rows"], strict=True):
        assert {name: "" if cell == "inf" else cell for name, cell in cells.items()} == {
            name: "" if value is None else str(value) for name, value in row.items()
        }
    quantity, expected = COMMANDS[command]
    row = next(row for row in values["rows"] if row["quantity"] == quantity)
    for name, value in zip(("estimate", "lower", "upper"), expected(), strict=False):
        is_absent = not np.isfinite(value) or {name, row["side"]} == {"lower", "upper"}
        assert row[name] == (None if is_absent else pytest.approx(value, rel=1e-9)), name


def test_every_output_of_a_result(any_result):
    if not hasattr(any_result, "summary"):
        assert isinstance(any_result, pywb.LifeData | pywb.Distribution)
        return
    summary = any_result.summary()
    assert summary.rows and str(summary) == str(any_result)
    assert_shown(summary.to_dict(), str(summary), any_result._repr_html_())
    assert list(summary.to_frame().columns[-10:]) == list(pywb.Row._fields)
    assert pickle.loads(pickle.dumps(summary)).to_dict() == summary.to_dict()
    for copy in (
        pickle.loads(pickle.dumps(any_result)),
        pywb.from_json(any_result.to_json(), type(any_result)),
    ):
        assert copy.summary().to_dict() == summary.to_dict()


def test_a_saved_summary_still_draws_its_report():
    summary = pywb.forecast(weibull("gearboxes"), [100]).summary()
    page = pywb.report(pickle.loads(pickle.dumps(summary)))
    assert page == pywb.report(summary) and page.count("<svg") == 2 and "pywb.forecast(fit, [100])" in page
    assert [row.quantity for row in summary.basis.rows] == ["shape", "scale"]


TIMES = np.arange(1, 41.0)


@pytest.mark.parametrize(
    ("make", "words"),
    [
        (lambda: pywb.growth.crow_amsaa(TIMES**3), "Reliability is growing"),
        (lambda: pywb.growth.crow_amsaa(TIMES**0.3), "Reliability is falling"),
        (lambda: pywb.growth.crow_amsaa(TIMES), "Reliability is not shown to be changing"),
        (lambda: pywb.fit(pywb.Weibull(4, 9).ppf(TIMES / 41), "weibull"), "the failure rate rises with age"),
        (
            lambda: pywb.fit(pywb.Weibull(0.4, 9).ppf(TIMES / 41), "weibull"),
            "the failure rate falls with age",
        ),
        (lambda: pywb.repairable.fit(pywb.repairable.Histories("a", TIMES**0.3, TIMES < 40)), "more often"),
        (lambda: pywb.repairable.fit(pywb.repairable.Histories("a", TIMES**3, TIMES < 40)), "less often"),
        (lambda: pywb.growth.assess(fluid(), 0, 51, 0.01, **BEST), "B1 life of 51 is met"),
        (lambda: pywb.growth.assess(fluid(), 0, 52, 0.01, **BEST), "B1 life of 52 is not shown to be met"),
        (
            lambda: pywb.fit(read("three_failures"), "weibull", fixed={"shape": 2}),
            "The shape was assumed to be 2",
        ),
        (lambda: pywb.forecast(weibull("returns"), [3], warranty=24), "within the warranty of 24 months"),
    ],
)
def test_the_conclusion_follows_from_the_numbers(make, words):
    assert words in " ".join(make().summary().conclusion)


def test_strengths_are_called_strengths():
    text = str(weibull("coupons").summary(b_life=[1, 10], side="lower"))
    assert "The A-basis strength is 630.7 MPa" in text and "The B-basis strength is 750.8 MPa" in text
    assert "wear out" not in str(weibull("coupons"))


def test_the_sentence_gives_the_limits_in_order():
    fit = weibull("gearboxes")
    found = fit.quantile(0.1, **BEST)
    assert f"between {found.lower:,.0f} and {found.upper:,.0f} hours" in fit.summary().conclusion[0]
    assert (
        f"at most {fit.quantile(0.1, side='upper', **BEST).upper:,.0f}"
        in fit.summary(side="upper").conclusion[0]
    )


def test_the_default_model_gives_both_of_its_readings():
    times = [30, 41, 55, 62, 70, 78, 90, 101, 112, 127]
    wide, narrow, *_ = pywb.fit(times).summary().rows
    assert (wide.assumes, wide.lower) == (None, pytest.approx(pywb.fit(times).quantile(0.1, **BEST).lower))
    assert "one failure mode" in narrow.assumes
    assert narrow.lower == pytest.approx(pywb.fit(times, "weibull").quantile(0.1, **BEST).lower)


def test_weaker_fixes_have_a_row_of_their_own():
    data, laws = read("stages"), {"temp_c": "arrhenius", "fix": "effectiveness"}
    halved = pywb.LifeData(data.lower, covariates={**data.covariates, "fix": data.covariates["fix"] / 2})
    second = pywb.accelerated.fit(data, laws).at(temp_c=180, fix=0.9).summary().rows[1]
    expected = pywb.accelerated.fit(halved, laws).at(temp_c=180, fix=0.45).quantile(0.1, **BEST)
    assert "half" in second.assumes and second[2:5] == pytest.approx(numbers(expected))


def test_the_worst_groups_are_shown_and_all_have_rows():
    scales = np.random.default_rng(1).permutation(np.geomspace(10, 1000, 30))
    lives = np.outer(scales, pywb.Weibull(3, 1).ppf(np.arange(1, 9) / 9))
    summary = pywb.fit_groups(
        lives.ravel(), np.repeat([f"lot {k}" for k in range(30)], 8), "weibull"
    ).summary()
    shown = set(map(int, re.findall(r"lot (\d+) +B10 life", str(summary))))
    assert shown == set(np.argsort(scales)[:16].tolist())
    assert summary.to_frame()["lower"].notna().sum() == 30


def test_cautions_travel_with_a_forecast_and_its_rows():
    lives = np.random.default_rng(1).lognormal(3, 1, 300)
    data = pywb.LifeData(np.minimum(lives, 80), lives < 80)
    for model in ("weibull", pywb.Custom(lambda t, scale: t / scale, scale=30)):
        summary = pickle.loads(pickle.dumps(pywb.forecast(pywb.fit(data, model), [10]))).summary()
        (note,) = (note for note in summary.notes if note.code == "better_model")
        assert note.is_caution and note.text in summary.rows[0].notes
