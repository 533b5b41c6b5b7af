"""Many ways to write the same three units: failures at 12.5 and 1234.5, and a survivor at 300."""

import io
import math

import numpy as np
import pytest

import pywb

CLEAN = "time,event\n12.5,1\n300,0\n1234.5,1\n"
FORMS = {
    **{
        encoding: CLEAN.encode(encoding)
        for encoding in ("utf-8", "utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "utf-32")
    },
    "code page": ("Prüfstand 3 €\n" + CLEAN).encode("cp1252"),
    **{f"ends {end!r}": CLEAN.replace("\n", end) for end in ("\r", "\r\n")},
    **{f"separator {mark!r}": CLEAN.replace(",", mark) for mark in (";", "\t", " ", "   ", "|", " , ")},
    **{f"no header {mark!r}": CLEAN[11:].replace(",", mark) for mark in (",", ";", "\t", " ")},
    "no last end": CLEAN.strip(),
    "stated separator": "sep=;\n" + CLEAN.replace(",", ";"),
    "decimal comma": "Time;Event\n12,5;1\n300;0\n1234,5;1\n",
    "decimal comma, spaces": "Time (h)  Event\n12,5 1\n300,0 0\n1234,5 1\n",
    "decimal comma, quoted": 'time,event\n"12,5",1\n300,0\n"1234,5",1\n',
    "decimal comma, one column": "Time\n12,5\n300,0+\n1234,5\n",
    "decimal comma, other name": "strength\n12,5\n300,0+\n1234,5\n",
    "decimal comma, bare": "12,5\n300+\n1234,5\n",
    "thousands": 'time,event\n12.5,1\n300,0\n"1,234.5",1\n',
    "thousands by points": "time;event\n12,5;1,0\n300;0,0\n1.234,5;1,0\n",
    "thousands by spaces": "time;event\n12,5;1\n300;0\n1\u00a0234,5;1\n",
    "title": "Life test, rig 4\nOperator,7\n\n" + CLEAN,
    "title, no header": "Life test\n" + CLEAN[11:],
    "commented header": "# rig 4\n# " + CLEAN,
    "empty rows and columns": ",,,\n,time,,event,\n,12.5,,1,\n\n,300,,0,\n,,,,\n,1234.5,,1,\n",
    "row of units": "time,event\nh,-\n" + CLEAN[11:],
    "index column": ",time,event\n0,12.5,1\n1,300,0\n2,1234.5,1\n",
    **{
        name: CLEAN.replace("time", name)
        for name in ("TIME", "Time (h)", "Hours", "time_h", "TimeToFailure", "Age [km]", "strength")
    },
    **{
        f"{name} {yes}": f"time,{name}\n12.5,{yes}\n300,{no}\n1234.5,{yes}\n"
        for name, yes, no in [
            ("event", "TRUE", "FALSE"),
            ("Failed", "yes", "no"),
            ("event", "T", "F"),
            ("State", "F", "S"),
            ("status", "1", "0"),
            ("failed (1=yes)", "1", "0"),
            ("note", "Failed", "Suspended"),
            ("censored", "0", "1"),
            ("Censored", "no", "yes"),
            ("censored", "F", "T"),
            ("censored", "F", "S"),
            ("Status (1=censored)", "0", "1"),
            ("cens (1 = failed)", "1", "0"),
        ]
    },
    "state first, no header": "F,12.5\nS,300\nF,1234.5\n",
    "plus": "12.5\n300+\n1234.5\n",
    "plus and event": "time,event\n12.5,1\n300 +,0\n1234.5,1\n",
    "two lists": "Failures,Suspensions\n12.5,300\n1234.5,\n",
    "two ragged lists": "Failed\tSuspended\n12.5\t300\n1234.5\n",
    "two counts": "time,failures,suspensions\n12.5,1,\n300,,1\n1234.5,1,\n",
    "intervals": "From,To\n12.5,12.5\n300,\n1234.5,1234.5\n",
    "open end as a star": "From,To\n12.5,12.5\n300,*\n1234.5,1234.5\n",
    "letters under a name for censoring": "Temp80,Cens80\n12.5,F\n300,C\n1234.5,F\n",
    "odometer": "VIN,Odometer,Year,Failed?\nA,12.5,2001,Y\nB,300,2002,N\nC,1234.5,2004,Y\n",
    "iso dates": (
        "start,end,status\n2020-01-01,2020-01-13 12:00,F\n2020-01-01,2020-10-27,"
        "S\n2020-01-01,2023-05-19T12:00:00,F\n"
    ),
    "day first": (
        "Installed;Removed;event\n01.01.2020;13.01.2020 12:00;1\n01.01.2020;27.10.2020;0\n1 "
        "Jan 2020;19.05.2023 12:00;1\n"
    ),
    "month first": (
        "start date,end date,event\n1/1/2020,1/13/2020 12:00 PM,1\n1/1/2020,10/27/2020,"
        "0\n1/1/2020,5/19/2023 12:00,1\n"
    ),
}
SETTLED = {
    "codes": ("time,status\n12.5,2\n300,1\n1234.5,2\n", {"failed": 2}, "failed="),
    "legend": ("time,failed (1=no)\n12.5,0\n300,1\n1234.5,0\n", {"failed": 0}, "failed="),
    "polarity": ("time,cens\n12.5,0\n300,1\n1234.5,0\n", {"censored": "cens"}, "censored="),
    "flags": ("time,ok\n12.5,1\n300,0\n1234.5,1\n", {"event": 2}, "event="),
    "two times": ("hours,cycles,event\n12.5,7,1\n300,8,0\n1234.5,9,1\n", {"time": "Hours"}, "time="),
    "unknown names": ("a,b,event\n7,12.5,1\n8,300,0\n9,1234.5,1\n", {"time": "b"}, "time="),
    "two events": ("time,event,censored\n12.5,1,1\n300,0,1\n1234.5,1,1\n", {"event": "event"}, "event="),
    "row numbers": ("n,time,event\n1,12.5,1\n2,300,0\n3,1234.5,1\n", {"ignore": "n"}, "ignore="),
    "numeric span": (
        "start,end,event\n1,13.5,1\n2,302,0\n0,1234.5,1\n",
        {"start": "start", "end": "end"},
        "lower=",
    ),
    "open end": (
        "start,end\n2020-01-01,2020-01-13 12:00\n2020-01-01,\n2017-01-01,2020-05-19 12:00\n",
        {"as_of": "2020-10-27"},
        "as_of=",
    ),
}


def assert_the_three_units(data):
    assert (data.lower.tolist(), data.upper.tolist()) == ([12.5, 300, 1234.5], [12.5, math.inf, 1234.5])
    assert "Of 3 units, 2 failed." in data.source


@pytest.mark.parametrize("content", FORMS.values(), ids=FORMS)
def test_forms(read, content):
    assert_the_three_units(read(content))


@pytest.mark.parametrize(("content", "options", "advice"), SETTLED.values(), ids=SETTLED)
def test_what_is_ambiguous_names_the_option_that_settles_it(read, content, options, advice):
    with pytest.raises(pywb.DataError, match=advice):
        read(content)
    assert_the_three_units(read(content, **options))


@pytest.mark.parametrize(
    ("content", "option", "readings"),
    [
        ('time\n"1,234"\n7\n', "decimal", {".": 1234, ",": 1.234}),
        ("time\n1,234\n7\n", "decimal", {".": 1234, ",": 1.234}),
        ("time;event\n1.234;1\n7;1\n", "decimal", {".": 1.234, ",": 1234}),
        ("start,end\n01/01/2020,03/04/2020\n", "dates", {"day-first": 93, "month-first": 63}),
        ("12,5\n13,7\n", "separator", {"none": 12.5}),
    ],
)
def test_values_that_can_be_read_two_ways(read, content, option, readings):
    with pytest.raises(pywb.DataError, match=f"{option}="):
        read(content)
    assert {choice: read(content, **{option: choice}).lower[0] for choice in readings} == readings


def test_every_other_column(read):
    data = read(
        "Lower,Upper,Qty,Entry,Cutoff,Cause,Temp,Lot\n,5,2,,,a+b,20.5,007\n3,8,1,1,9,,30,"
        "010\n8,,4,0,,,40,011\n"
    )
    assert (data.lower.tolist(), data.upper.tolist()) == ([-math.inf, 3, 8], [5, 8, math.inf])
    assert (data.n, data.entry[1], data.cutoff.tolist(), data.mode) == (
        7,
        1,
        [math.inf, 9, math.inf],
        ("a+b", "", ""),
    )
    assert {name: column.tolist() for name, column in data.covariates.items()} == {
        "Temp": [20.5, 30, 40],
        "Lot": ["007", "010", "011"],
    }


def test_open_files():
    assert_the_three_units(pywb.read(io.StringIO(CLEAN)))
    assert_the_three_units(pywb.read(io.BytesIO(CLEAN.encode("utf-16"))))


@pytest.mark.parametrize("separator", [",", "\t", " "])
def test_a_large_clean_file_is_read_as_a_small_one_is(read, separator):
    rng = np.random.default_rng(1)
    times, censored = rng.weibull(2, 6000), rng.integers(0, 2, 6000)
    text = f"Rig\ntime{separator}censored\n" + "".join(
        f"{t!r}{separator}{c}\n" for t, c in zip(times.tolist(), censored, strict=True)
    )
    for ending, running in (("", []), (f"7+{separator}1\n", [True])):
        data = read(text + ending)
        assert data.lower[:6000].tolist() == times.tolist() and np.isinf(data.upper).tolist() == [
            *(censored == 1),
            *running,
        ]
    for bad in ("nan", "1e999", "n/a"):
        with pytest.raises(pywb.DataError, match='line 6004, column "time"'):
            read(f"{text}\n{bad}{separator}0\n")
