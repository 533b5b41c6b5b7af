"""Limits, groups, comparisons and studies, in each form of output."""

import csv
import io
import json
import os
from pathlib import Path

import pytest
from matplotlib import pyplot

import pywb

FLEET = "time,event,site\n3,1,=1+1\n5,1,=1+1\n9,1,=1+1\n4,0,idle\n2,1,<b>\n6,1,<b>\n8,0,<b>\n-1,1,bad\n"


def rows(text):
    return list(csv.DictReader(io.StringIO(text)))


@pytest.mark.parametrize("method", ["wald", "profile", "bootstrap", "calibrated"])
def test_limits_are_those_of_the_library(run, aarset, method):
    options = ["--model", "weibull", "--b-life", "1,10", "--age", "20", "--level", "0.9", "--method", method]
    fit = pywb.fit(pywb.read(aarset), "weibull")
    table = {row["quantity"]: row for row in rows(run("fit", aarset, *options, "--csv").out)}
    assert float(table["B10 life"]["lower"]) == pytest.approx(fit.quantile(0.1, 0.9, method, rng=0).lower)
    assert float(table["shape"]["se"]) == fit.se["shape"]
    last = json.loads(run("fit", aarset, *options, "--json").out)["limits"]["rows"][-1]
    assert (last["at"], last["upper"]) == (20, pytest.approx(fit.reliability(20, 0.9, method, rng=0).upper))
    assert "90% two-sided" in run("fit", aarset, *options).out


def test_the_remaining_life_and_the_doubts_reach_a_script(run, aarset):
    options = ["--model", "weibull", "--given", "30", "--b-life", "10", "--method", "calibrated", "--json"]
    done, fit = run("fit", aarset, *options), pywb.fit(pywb.read(aarset), "weibull")
    result = json.loads(done.out)
    last, left = result["limits"]["rows"][-1], fit.quantile(0.1, method="calibrated", given=30)
    assert (last["quantity"], last["lower"]) == ("remaining B10 life given 30", left.lower)
    assert left.technique in result["limits"]["technique"]
    assert result["doubts"] == fit.doubts() and "poly-weibull" in done.err
    assert "--given needs" in run("fit", aarset, "--given", "30").err


def test_groups_keep_their_labels_as_text(run, save):
    done = run("fit", save(FLEET), "--by", "Site", "--model", "weibull", "--b-life", "10", "--csv")
    table = {row["group"]: row for row in rows(done.out)}
    assert list(table) == ["<b>", "'=1+1", "bad", "idle"] and done.status == 0
    assert float(table["'=1+1"]["B10 life"]) == pytest.approx(pywb.fit([3, 5, 9], "weibull").dist.ppf(0.1))
    assert table["idle"]["status"] == "failed" and "life.csv, line 9" in table["bad"]["notes"]
    assert json.loads(run("fit", "life.csv", "--by", "site", "--age", "4", "--json").out)["keys"][1] == "=1+1"
    assert "2 converged, 2 failed" in run("fit", "life.csv", "--by", "site", "--level", "0.9").out


def test_comparisons(run, aarset, save):
    options = ["compare", aarset, "--models", "weibull,bi-weibull,exponentiated-weibull", "--b-life", "10"]
    table = rows(run(*options, "--csv").out)
    assert [row["rank"] for row in table] == ["1", "2", ""] and float(table[0]["lower(B10 life)"]) > 0
    assert list(json.loads(run(*options, "--json").out)["limits"]) == ["bi-weibull", "weibull"]
    assert "ranked by aicc" in run(*options).out
    by_site = ["compare", save(FLEET), "--by", "site", "--models", "weibull"]
    assert "line 9" in rows(run(*by_site, "--csv").out)[2]["reason"]
    assert len(json.loads(run(*by_site, "--json").out)["groups"]) == run(*by_site).out.count("ranked by") == 4
    assert run("compare", "life.csv", "--models", "weibull").status == 1


def test_studies(run):
    done = run(
        "study",
        "adequacy",
        "--modes",
        "5",
        "--sizes",
        "10,20",
        "--quality",
        "low",
        "--replicates",
        "30",
        "--json",
    )
    study = pywb.study.adequacy(5, [10, 20], "low", 30, rng=0)
    assert json.loads(done.out) == {**study.to_dict(), "summary": study.summary().to_dict()}
    done = run(
        "study", "estimator", "weibull", "shape=2", "scale=9", "--sizes", "10", "--replicates", "30", "--csv"
    )
    assert [row["parameter"] for row in rows(done.out)] == ["shape", "scale"]
    assert run("study", "estimator", "weibull", "shape=2").status == 2


def test_files_are_written(run, aarset, save):
    save("")
    done = run(
        "fit", aarset, "--modes", "2", "--plot", "fit.svg", "--save", "fit.json", "--output", "fit.txt"
    )
    pyplot.close("all")
    assert (done.status, done.out) == (0, "") and "<svg" in Path("fit.svg").read_text()
    assert Path("fit.txt").read_text() == f"{pywb.from_json(Path('fit.json'))}\n"


def test_a_failed_write_leaves_the_old_file(run, aarset, save, monkeypatch):
    def full(_descriptor):
        raise OSError(28, "No space left on device")

    monkeypatch.setattr(os, "fsync", full)
    done = run("fit", aarset, "--output", save("old"))
    assert done.status == 1 and "life.csv: No space" in done.err
    assert os.listdir() == ["life.csv"] and Path("life.csv").read_text() == "old"


@pytest.mark.parametrize(
    "options",
    [
        ["--output", "life.csv"],
        ["--plot", "fit.doc"],
        ["--level", "95"],
        ["--b-life", "0"],
        ["--json", "--csv"],
        ["--by", "lot", "--save", "a.json"],
        ["--fix", "shape"],
    ],
)
def test_bad_usage_changes_nothing(run, save, options):
    assert run("fit", save(FLEET), *options).status == 2
    assert os.listdir() == ["life.csv"] and Path("life.csv").read_text() == FLEET


@pytest.mark.parametrize("route", ["standard input", "a hard link"])
def test_the_data_are_not_overwritten_under_another_name(run, save, monkeypatch, route):
    name = save("time\n3\n5\n8\n13\n")
    os.link(name, "same.csv")
    with open(name) as file:
        monkeypatch.setattr("sys.stdin", file)
        done = run("fit", "-" if route == "standard input" else "same.csv", "--output", name)
    assert done.status == 2 and "written over the data" in done.err
    assert Path(name).read_text() == "time\n3\n5\n8\n13\n"


def test_the_tests_of_fit_are_those_of_the_library(run, aarset):
    tests = pywb.fit(pywb.read(aarset), "weibull").gof(rng=3)
    asked = ("fit", aarset, "--model", "weibull", "--gof", "--seed", "3")
    assert json.loads(run(*asked, "--json").out)["gof"] == tests.to_dict()
    assert repr(tests).partition("\n\n")[2] in run(*asked).out
    assert "cannot go with" in run(*asked, "--csv").err
