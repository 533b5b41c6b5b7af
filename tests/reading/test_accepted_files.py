from math import inf

import numpy as np
import pytest

import pywb

FORMS = {
    "plain": "time,event\n5,1\n7.5,0\n90,1\n",
    "no last line end": "time,event\n5,1\n7.5,0\n90,1",
    "byte-order mark": "\ufefftime,event\n5,1\n7.5,0\n90,1\n",
    "CRLF": "time,event\r\n5,1\r\n7.5,0\r\n90,1\r\n",
    "CR": "time,event\r5,1\r7.5,0\r90,1\r",
    "quotes": '\ufeff"time","event"\n"5","1"\n"7.5", "0"\n"90","1"\n',
    "blank lines": "\ntime,event\n5,1\n\n7.5,0\n,\n90,1\n\n  \n",
    "spaces and capitals": " Time , EVENT \n 5 , 1 \n7.5\t,0\n90,1\n",
    "other order": "event,time\n1,5\n0,7.5\n1,90\n",
    "empty column": "time,event,\n5,1,\n7.5,0,\n90,1,\n",
    "other spellings": "time,event\n+5.,TRUE\n.75e1,false\n9E+01,1.0\n",
    "intervals": "lower,upper\n5,5\n7.5,\n90,90\n",
    "intervals with inf": "lower,upper\n5,5\n7.5,Inf\n90,90\n",
}


@pytest.mark.parametrize("form", FORMS)
def test_forms_of_the_same_data(read, form):
    data = read(FORMS[form])
    assert data.lower.tolist() == [5, 7.5, 90]
    assert data.upper.tolist() == [5, inf, 90]
    assert not data.covariates


def test_times_alone_are_failures(read):
    data = read("time\n5\n7\n\n\n")
    assert (data.n, data.n_failures) == (2, 2)


def test_every_digit_of_a_double_is_kept(read):
    times = np.exp(np.random.default_rng(0).uniform(-700, 700, 200)).tolist()
    assert read("time\n" + "\n".join(map(repr, times))).lower.tolist() == times


def test_counts_and_truncation(read):
    data = read("lower,upper,count,entry,cutoff\n0,4,3,0,50\n4,8,2,1,\n8,,10,2,\n")
    assert data.upper.tolist() == [4, 8, inf]
    assert data.count.tolist() == [3, 2, 10]
    assert data.entry.tolist() == [0, 1, 2]
    assert data.cutoff.tolist() == [50, inf, inf]
    assert (data.n, data.n_failures) == (15, 5)


def test_modes_reach_the_data_as_written(read):
    data = read("time,event,mode\n5,1,wear\n6,1,wear+surge\n7,1,\n8,0,\n")
    expected = pywb.LifeData([5, 6, 7, 8], [1, 1, 1, 0], mode=["wear", "wear+surge", "", ""])
    assert list(data.mode) == list(expected.mode)


def test_unclaimed_columns_are_covariates(read):
    data = read('time,kV,Prüfstand,load\n5,26,"left, ""old""",3\n7,28.5,"two\nlines",\n')
    assert {name: list(values) for name, values in data.covariates.items()} == {
        "kV": [26, 28.5],
        "Prüfstand": ['left, "old"', "two\nlines"],
        "load": ["3", ""],
    }


def test_event_and_count_columns_settle_what_the_others_are(read):
    data = read("time,event,count,status,frequency\n5,1,2,0,50\n7,0,1,1,60\n")
    assert (data.n, data.n_failures) == (3, 2)
    assert list(data.covariates) == ["status", "frequency"]
