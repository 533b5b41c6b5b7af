"""What a report says is what the result's own methods give."""

import html
import pickle
import re

import numpy as np
import pytest

import pywb
from pywb._cli.program import main
from pywb._reading.names import unit_of

DEVICE = pywb.datasets.load("device_g")


def words(page):
    return html.unescape(re.sub(r"<[^>]*>", " ", re.sub(r"<(style|svg).*?</\1>", "", page, flags=re.DOTALL)))


def call_in(page):
    return html.unescape(re.search(r"<pre>(.*)</pre>", page, re.DOTALL)[1])


def test_the_sections_are_in_order():
    assert re.findall("<h2>(.*?)</h2>", pywb.report(pywb.fit(DEVICE))) == [
        "Conclusion", "Plots", "Estimates", "Checks of fit", "The data", "Notes", "To reproduce this report",
    ]  # fmt: skip


def test_the_conclusion_has_the_exact_limit_of_an_exponential():
    from scipy import stats

    times = [120, 340, 90, 800, 410]
    lower = 2 * sum(times) / stats.chi2.ppf(0.9, 10) * -np.log(0.95)
    text = words(pywb.report(pywb.fit(times, "exponential"), b_life=5, level=0.9, side="lower"))
    assert f"With 90% confidence, that life is at least {lower:.4g}." in text


def test_a_model_that_does_not_fit_is_a_caution():
    page = pywb.report(pywb.fit(pywb.datasets.load("aarset"), "weibull"))
    assert "depart from the model" in re.search(r'class="cautions">(.*?)</section>', page, re.DOTALL)[1]


@pytest.mark.parametrize(
    "make",
    [
        lambda: pywb.fit(DEVICE, "weibull", fixed={"shape": 1.5}),
        lambda: pywb.fit(DEVICE, pywb.ZeroInflated(pywb.Weibull(1, 100), 0.1), fixed={"fraction": 0.0}),
        lambda: pywb.fit(pywb.datasets.load("aarset"), modes=2, max_shape=200),
        lambda: pywb.bayes.fit(DEVICE, "weibull", priors={"shape": pywb.bayes.between(0.5, 3)}, rng=3),
        lambda: pywb.forecast(pywb.fit(DEVICE, "weibull"), np.array([10, 20]), sales={0: 5}, rng=2),
        lambda: pywb.regress(pywb.datasets.load("insulating_fluid"), {"kv": "power"}).at(kv=25),
        lambda: pywb.compare(DEVICE, ["weibull", pywb.Lognormal]),
    ],
)
def test_the_call_makes_the_same_file_again(make):
    page = pywb.report(make(), age=[30], level=0.9)
    *lines, last = call_in(page).splitlines()
    exec("\n".join(lines), names := {})
    assert eval(last, names) == page


def test_a_saved_result_says_that_its_call_is_unknown():
    forecast = pickle.loads(pickle.dumps(pywb.forecast(pywb.fit(DEVICE, "weibull"), [10], rng=1)))
    assert "opened from a saved copy" in call_in(pywb.report(forecast))


def test_a_warning_still_points_at_the_caller():
    with pytest.warns(pywb.FitWarning) as caught:
        pywb.fit_groups([1, 2, 3], [1, 1, 2], "weibull")
    assert caught[0].filename == __file__


def test_many_rows_make_a_small_file():
    life, removal = np.random.default_rng(1).weibull(2, (2, 300_000))
    assert (
        len(pywb.report(pywb.fit(pywb.LifeData(np.minimum(life, removal), life < removal), "weibull"))) < 3e5
    )


def test_the_users_style_and_figures_are_left_alone():
    import matplotlib.pyplot as plt

    fit, before = pywb.fit(DEVICE, "weibull"), plt.get_fignums()
    with plt.style.context("dark_background"):
        dark = pywb.report(fit)
        assert plt.rcParams["axes.facecolor"] == "black"
    assert dark == pywb.report(fit) and plt.get_fignums() == before


@pytest.mark.parametrize(
    ("header", "unit"),
    [
        ("Hours", "hours"),
        ("Time (h)", "h"),
        ("Thousands of Cycles", "thousand cycles"),
        ("miles_to_failure", "miles"),
        ("Cycles (thousands)", ""),
        ("Hours x 1000", ""),
        ("time", ""),
        ("Year", ""),
        (None, ""),
    ],
)
def test_a_unit_is_named_only_if_it_is_certain(header, unit):
    assert unit_of(header) == unit


@pytest.mark.parametrize(
    ("options", "error", "message"),
    [
        ({"b_life": 100}, ValueError, "percentage"),
        ({"level": 95}, ValueError, "level is 95"),
        ({"method": "best"}, ValueError, "method is"),
        ({"age": np.nan}, ValueError, "finite"),
        ({"subject": [1, 2]}, TypeError, "result of pywb"),
    ],
)
def test_bad_input_writes_nothing(options, error, message, tmp_path):
    with pytest.raises(error, match=message):
        pywb.report(**{"subject": pywb.fit(DEVICE, "weibull"), **options}, path=tmp_path / "r.html")
    assert not list(tmp_path.iterdir())


@pytest.fixture
def files(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    times = pywb.Weibull(3, 100).rvs(40, rng=1)
    rows = [f"{t:.2f},{int(t < 120)},{1 + k % 2}" for k, t in enumerate(times)]
    (tmp_path / "life.csv").write_text("\n".join(["hours,failed,volts", *rows]))
    (tmp_path / "none.csv").write_text("hours,failed\n500,0\n800,0\n")
    (tmp_path / "trend.csv").write_text("hours\n1\n4\n9\n20\n44\n")
    (tmp_path / "log.csv").write_text(
        "system,age,event\na,3,repair\na,8,repair\na,9,end\nb,4,repair\nb,7,end\n"
    )
    return tmp_path


COMMANDS = {
    "fit life.csv --gof --given 20 --b-life 10": "The remaining B10 life is",
    "fit life.csv --model weibull --by volts --age 50": "each of 2 groups",
    "fit none.csv --fix shape=2": "B10 life is at least",
    "compare life.csv --models weibull,gamma": "fits best",
    "compare life.csv --models weibull,gamma --by volts": "Group 2",
    "bayes life.csv --model weibull --law volts=power --use volts=1": "at volts = 1",
    "regress life.csv --terms volts": "do not show an effect of volts",
    "accelerated life.csv --law volts=power --use volts=0.5 --target 50 --alternative a:0.5": "outside the",
    "growth trend.csv": "mean time between failures",
    "growth life.csv --effectiveness 0.5": "after the fixes",
    "forecast life.csv --model weibull --ahead 5": "in the next 5 hours",
    "replace life.csv --model weibull --planned-cost 1 --failure-cost 9 --spares-for 500": "spares",
    "repairable log.csv": "Power-law process",
    "plan demonstration --reliability 0.9 --age 100 --shape 1.5 --true-scale 900": "passes with a chance",
    "plan growth --initial-mtbf 50 --initial-time 100 --growth-rate 0.3 --phases 100,250": "Each phase",
    "study estimator weibull shape=2 scale=1 --sizes 10 --replicates 9": "Each sample size",
}


@pytest.mark.parametrize("command", COMMANDS)
def test_every_command_has_a_report_and_a_picture(command, files, capsys):
    assert main([*command.split(), "--report", "r.html", "--title", "Seals", "--plot", "p.svg"]) == 0
    with_files, page = capsys.readouterr().out, (files / "r.html").read_text("utf-8")
    assert COMMANDS[command] in words(page) and "<h1>Seals</h1>" in page and "<svg" in page
    assert call_in(page).startswith(f"pywb {command}") and (files / "p.svg").stat().st_size > 5000
    # A report adds a test of fit, and nothing else.
    assert main(command.split()) == 0 and set(capsys.readouterr().out.splitlines()) <= set(
        with_files.splitlines()
    )


@pytest.mark.parametrize(
    "option", ["--level 0.8", "--method profile", "--side lower", "--b-life 1", "--age 400"]
)
@pytest.mark.parametrize("command", ["fit life.csv", "accelerated life.csv --law volts=power --use volts=1"])
def test_the_picture_follows_the_table(command, option, files):
    main([*command.split(), *option.split(), "--plot", "p.svg"])
    label = {"--level": "80% point", "--method": "(profile", "--side": "lower limit", "--b-life": "B1 life"}
    assert label.get(option.split()[0], "reliability at 400") in (files / "p.svg").read_text()


@pytest.mark.parametrize(("name", "advice"), [("r.xlsx", "--table"), ("r.HTML", "--report"), ("r.txt", None)])
def test_text_under_another_name_is_pointed_out(name, advice, files, capsys):
    assert main(["fit", "life.csv", "--output", name]) == 0
    remarks = [line for line in capsys.readouterr().err.splitlines() if "whatever its name" in line]
    assert [advice in line for line in remarks] == ([True] if advice else [])
    assert "B10 life" in (files / name).read_text()


@pytest.mark.parametrize(
    "options", ["--report life.csv", "--report r.pdf", "--title x", "--report a.html --output a.html"]
)
def test_a_report_that_cannot_be_written_is_refused_first(options, files):
    before = {path: path.read_bytes() for path in files.iterdir()}
    assert main(["fit", "life.csv", *options.split()]) == 2
    assert {path: path.read_bytes() for path in files.iterdir()} == before
