"""One fleet's log, in each form in which it may be kept."""

import io

import numpy as np
import pytest

import pywb


def read(text, **options):
    return pywb.repairable.read(io.StringIO(text.replace("|", "\n")), **options)


# A has repairs at 10 and 25, and is last seen at 40. B has one at 20, and is last seen at 22.
FORMS = [
    ("unit,days,event|A,10,Repair|A,25,Repair|A,40,End|B,20,Repair|B,22,Scrapped", {}),
    ("unit,days,event|A,10,Repair|A,12,Inspection|A,25,Repair|A,40,End|B,20,Repair|B,22,Inspection", {}),
    ("unit,days,event|A,10,Leak|A,12,Oil|A,25,Leak|A,40,End|B,20,Leak|B,22,End", {"repair": "leak"}),
    ("unit,days since last repair,event|A,10,1|B,20,1|A,15,1|A,15,0|B,2,0", {}),
    ("unit,days,event|A,10,t|A,15,t|A,15,f|B,20,t|B,2,f", {"gaps": True}),
    ("unit,days,code (2=failure)|-,days,-|A,10,2|A,25,2|A,40,1|B,20,2|B,22,1", {}),
    ("unit,days,event|A,10,|A,25,|A,40,End|B,20,|B,22,End", {}),
    ("unit,start,days,event|A,0,10,1|A,10,25,1|A,25,40,0|B,0,20,1|B,20,22,0", {}),
    (
        "unit,date,event|A,2024-01-01,Start|A,2024-01-11,Repair|A,2024-01-26,Repair|A,2024-03-01,Repair|"
        "B,2024-01-19,Installed|B,2024-02-08,Repair|C,2024-02-20,Start",
        {"as_of": "2024-02-10"},
    ),
    (
        "order no,unit,installed,reported|1,A,01/01/2024,11/01/2024|2,A,01/01/2024,26/01/2024|"
        "3,B,19/01/2024,08/02/2024",
        {"as_of": "2024-02-10"},
    ),
]


@pytest.mark.parametrize("spell", [str, str.upper, lambda text: "Fleet log||" + text.replace(",", ";")])
@pytest.mark.parametrize(("text", "options"), FORMS)
def test_every_form_of_one_log(text, options, spell):
    log = read(spell(text), **options)
    curve = pywb.repairable.mcf(log)
    assert (curve.time.tolist(), curve.mean.tolist()) == ([10, 20, 25], [0.5, 1, 2])
    plain = pywb.repairable.Histories(list("AAABB"), [10, 25, 40, 20, 22], [1, 1, 0, 1, 0])
    assert pywb.repairable.fit(log).loglik == pytest.approx(pywb.repairable.fit(plain).loglik)
    assert "Caution" not in log.source and not log.notes


def test_doubts_about_a_log_are_cautions():
    log = read("unit,days,event|A,10,Repair|A,12,Oil|A,40,End")
    assert 'repair="Repair"' in pywb.repairable.mcf(log).summary().notes[0].text
    with pytest.raises(pywb.DataError, match="gaps=True"):
        read("unit,days,event|A,10,1|A,15,1|A,5,0")
    with pytest.raises(pywb.DataError, match='start="YYYY-MM-DD"'):
        read("unit,date|A,2024-01-05|A,2024-02-05|B,2024-03-05")


def test_costs_and_running_numbers():
    log = read('unit,days,failures,cost|A,1,1,"$1,200"|A,2,2,$30.50|A,3,3,$5')
    assert log.n_repairs == 3 and pywb.repairable.mcf(log).mean[-1] == 1235.5
    with pytest.raises(pywb.DataError, match=r"line 3.*one currency"):
        read("unit,days,cost|A,1,$5|A,2,5 EUR")


@pytest.mark.parametrize("seed", range(5))
def test_windows_against_the_sums_that_define_the_estimate(seed):
    rng = np.random.default_rng(seed)
    windows = np.sort(rng.uniform(0, 100, (6, 4)), axis=1).reshape(6, 2, 2)
    repairs = [(i, t) for i in range(6) for a, b in windows[i] for t in rng.uniform(a, b, rng.poisson(2))]
    lines = [f"{i},{t},Repair" for i, t in repairs]
    lines += [f"{i},{a},Start|{i},{b},End" for i in range(6) for a, b in windows[i]]
    curve = pywb.repairable.mcf(read("|".join(["unit,age,event", *rng.permutation(lines)])))
    mean, residuals = 0, np.zeros(6)
    for i, t in repairs:
        watched = ((windows[..., 0] < t) & (t <= windows[..., 1])).any(1)
        mean += 1 / watched.sum()
        residuals += watched * ((np.arange(6) == i) - 1 / watched.sum()) / watched.sum()
    assert (curve.mean[-1], curve.se[-1]) == pytest.approx((mean, np.hypot.reduce(residuals)))
