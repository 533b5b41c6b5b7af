"""``--table``, the words of a message in the shell, and files that cannot be written."""

import json
from pathlib import Path

import openpyxl
import pandas as pd
import pytest

import pywb

GROUPS = "time,site\n3,=1+1\n5,=1+1\n9,=1+1\n2,a\x07b\n6,a\x07b\n8,a\x07b\n"
ASKED = ["--model", "weibull", "--by", "site", "--side", "lower"]


def test_each_format_has_the_same_rows_and_keeps_text_as_text(run, save):
    for name in ("t.csv", "t.parquet", "t.xlsx"):
        assert "B10 life" in run("fit", save(GROUPS), *ASKED, "--table", name).out
    expected = pywb.fit_groups(pywb.read("life.csv"), "site", "weibull").summary(side="lower").to_frame()
    tables = pd.read_csv("t.csv"), pd.read_parquet("t.parquet"), pd.read_excel("t.xlsx", engine="openpyxl")
    for table in tables:
        assert list(table) == list(expected) and table["lower"].tolist() == pytest.approx(
            expected["lower"].tolist()
        )
    assert [table["site"][0] for table in tables] == ["'=1+1", "=1+1", "=1+1"]
    assert (
        tables[1]["upper"].dtype == float and openpyxl.load_workbook("t.xlsx").active["A2"].data_type == "s"
    )
    done = run("fit", "life.csv", *ASKED, "--table", "-")
    assert done.out == Path("t.csv").read_text() and "pywb: note: Read" in done.err


@pytest.mark.parametrize("options", ["--table t.doc", "--table life.csv", "--table - --json"])
def test_bad_usage(run, save, options):
    assert run("fit", save(GROUPS), *options.split()).status == 2 and Path("life.csv").read_text() == GROUPS


@pytest.mark.parametrize("option", ["--table", "--output", "--save", "--plot", "--report"])
def test_the_result_is_printed_if_a_file_cannot_be_written(run, save, option):
    path = "absent/file." + {"--plot": "png", "--report": "html"}.get(option, "csv")
    done = run("fit", save(GROUPS), option, path)
    assert done.status == 1 and "The B10 life is" in done.out and f"error: {path}" in done.err


def test_scripts_keep_their_wald_limits_and_are_told_so(run, aarset):
    asked, wald = (
        ["fit", aarset, "--model", "weibull", "--b-life", "10"],
        pywb.fit(pywb.read(aarset), "weibull").quantile(0.1),
    )
    assert json.loads(run(*asked, "--json").out)["limits"]["rows"][-1]["lower"] == pytest.approx(wald.lower)
    head, *_, last = run(*asked, "--csv").out.splitlines()
    assert head.endswith("level,method,side") and last.endswith("0.95,wald,both")
    assert (
        f"{wald.lower:.4g}" not in run(*asked).out
        and f"{wald.lower:.4g}" in run(*asked, "--method", "wald").out
    )


def test_a_message_gives_flags_in_the_shell_and_keywords_in_python(run, save):
    shell = run("fit", save("hours,cycles,event\n5,1,1\n7,2,0\n9,3,1\n")).err
    with pytest.raises(pywb.DataError) as refusal:
        pywb.read("life.csv")
    assert '--time "hours"' in shell and "time=" not in shell
    assert 'time="hours"' in str(refusal.value) and "--time" not in str(refusal.value)


def test_a_column_keeps_its_name_in_an_error(run, save):
    done = run("regress", save("time,stress level\n3,1\n5,1\n9,1\n"), "--terms", "stress level")
    assert done.status == 1 and "stress level = 1" in done.err
