"""The options that settle how a file is read, and output that any system can take."""

import io
import json
import sys

import pytest

import pywb
from pywb._cli.program import main


@pytest.fixture
def call(tmp_path, capsys):
    def run(command, text, *options):
        (path := tmp_path / "data.csv").write_text(text.replace("|", "\n"), encoding="utf-8")
        assert main([command, str(path), *options]) == 0, capsys.readouterr().err
        return capsys.readouterr()

    return run


@pytest.mark.parametrize(
    ("text", "options"),
    [
        ("time between failures|5|20|15|60", ["--test-end", "150"]),
        ("hours|5|20|15|60", ["--gaps", "--test-end", "150"]),
        ("hours,event|0,Start|5,Repair|25,Repair|30,Inspection|40,Repair|100,Repair|150,End", []),
        ("5|25|40|100|150,end", []),
        (
            "date|2024-01-06|2024-01-26|2024-02-10|2024-04-10",
            ["--start", "2024-01-01", "--as-of", "2024-05-30"],
        ),
    ],
)
def test_every_form_of_a_growth_test(call, text, options):
    found = json.loads(call("growth", text, "--json", *options).out)
    assert found["params"] == pytest.approx(pywb.growth.crow_amsaa([5, 25, 40, 100], 150).to_dict()["params"])


LIVES = "Hours,Site,Load|" + "|".join(f"{10 + 7 * k % 23},{'NW'[k % 2]},{2 + k // 6}" for k in range(18))


def test_groups_by_two_columns_of_chosen_rows(call):
    out = call("fit", LIVES, "--model", "weibull", "--by", "site", "--by", "3", "--where", "load<4", "--csv")
    assert [line.split('"')[1] for line in out.out.splitlines()[1:]] == ["N, 2", "N, 3", "W, 2", "W, 3"]
    assert "left out 6 rows" in out.err


def test_terms_are_named_as_any_column_is(call):
    fits = [
        json.loads(call(command, LIVES, *options, "--json").out)["loglik"]
        for command, *options in (
            ["regress", "--terms", "Load=power"],
            ["regress", "--terms", "LOAD=power", "--at", "load=3"],
            ["accelerated", "--law", "load=power", "--use", "Load=3"],
            ["accelerated", "--law", "3=power"],
        )
    ]
    assert fits == pytest.approx([fits[0]] * 4)


class Terminal(io.StringIO):
    def isatty(self):
        return True


def test_csv_is_utf8_and_cannot_steer_a_terminal(call, monkeypatch):
    text = LIVES.replace("N", "\u0141\x1b[2J")
    monkeypatch.setattr(sys, "stdout", narrow := io.TextIOWrapper(io.BytesIO(), "ascii"))
    call("fit", text, "--model", "weibull", "--by", "Site", "--csv")
    assert "\u0141\x1b[2J" in narrow.buffer.getvalue().decode()
    monkeypatch.setattr(sys, "stdout", terminal := Terminal())
    call("fit", text, "--model", "weibull", "--by", "Site", "--csv")
    assert "\u0141\\x1b[2J" in terminal.getvalue()


def test_a_standard_error_that_can_only_write(monkeypatch):
    monkeypatch.setattr(sys, "stderr", type("Logger", (), {"write": lambda self, text: None})())
    assert pywb.fit([3, 5, 9, 14], "weibull").gof(rng=1) is not None
