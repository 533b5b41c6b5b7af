"""The mean cumulative function and the power law, against their definitions."""

import io
import json
import pickle

import numpy as np
import pytest
from numpy.testing import assert_allclose as close
from scipy import optimize

import pywb
from pywb.repairable import Histories, fit, mcf, read


def random_log(seed, systems=25):
    """Rounded ages, so that there are ties within and between systems, with counts, costs and late starts."""
    rng, rows = np.random.default_rng(seed), []
    for system in range(systems):
        start = rng.choice([0, 0, rng.integers(1, 20)])
        end = start + rng.integers(5, 40)
        rows += [
            (system, t, 1, rng.integers(1, 3), rng.random(), start)
            for t in rng.integers(start + 1, end + 1, rng.poisson(3))
        ]
        rows.append((system, end, 0, 0, 0, start))
    return np.array(rows, float)[rng.permutation(len(rows))].T


@pytest.mark.parametrize("seed", range(4))
@pytest.mark.parametrize("of", ["count", "cost"])
def test_the_function_and_its_variance(seed, of):
    system, time, event, count, cost, start = random_log(seed)
    curve = mcf(Histories(system, time, event, count=count, cost=cost, start=start), of=of)
    order = np.argsort(system[event == 0])
    watched = (start[event == 0][order, None] < curve.time) & (curve.time <= time[event == 0][order, None])
    own = np.zeros(watched.shape)
    np.add.at(
        own,
        (system[event == 1].astype(int), np.searchsorted(curve.time, time[event == 1])),
        {"count": count, "cost": cost}[of][event == 1],
    )
    steps = own.sum(0) / watched.sum(0)
    close(curve.mean, steps.cumsum())
    close(curve.se**2, np.sum((watched * (own - steps) / watched.sum(0)).cumsum(1) ** 2, axis=0))
    close(curve.lower * curve.upper, curve.mean**2)


@pytest.mark.parametrize("seed", range(4))
def test_the_power_law_maximises_its_likelihood(seed):
    system, time, event, count, _, start = random_log(seed)
    found, repairs = fit(Histories(system, time, event, count=count, start=start)), count @ event

    def profile(b):
        exposure = np.sum((time**b - start**b)[event == 0])
        return repairs * (np.log(repairs * b / exposure) - 1) + (b - 1) * (count * event) @ np.log(time)

    best = optimize.minimize_scalar(lambda b: -profile(b), bounds=(0.3, 3), options={"xatol": 1e-10})
    close([found.params["shape"], found.loglik], [best.x, -best.fun], rtol=1e-6)
    close([found.loglik - profile(b) for b in found.ci()["shape"]], 1.920729, rtol=1e-5)


def test_one_system_is_crow_amsaa_and_the_trend_is_laplace():
    times = np.array([5, 20, 45, 110, 190.0])
    found = fit(Histories("a", [*times, 400], [1] * 5 + [0]))
    close(found.params["shape"], pywb.growth.crow_amsaa(times, 400).shape, rtol=1e-8)
    close(found.trend().statistic, (times.mean() - 200) / (400 / np.sqrt(60)))
    assert "less often" in str(found) and np.isnan(mcf(found.histories).se).all()
    unended = fit(Histories("a", times, 1))
    close(unended.trend().statistic, (times[:4].mean() - 95) / (190 / np.sqrt(48)))
    assert "taken to end at the last repair" in unended.notes[0]
    assert pickle.loads(pickle.dumps(found)).to_dict() == json.loads(json.dumps(found.to_dict()))


LOG = """Machine;Hours;Event;Cost;Site
007;100;Start;;north
007;150,5;Pump;20;north
007;300;Seal;5,5;north
007;400;End;;north
7;200;Pump;10;=south
7;250;End;0;=south
"""


def test_a_log_with_starts_costs_and_groups():
    import matplotlib.pyplot as plt

    log = read(io.StringIO(LOG))
    assert (
        log.systems == ("007", "7") and '"Pump", "Seal" is a repair; "End" ends the observation' in log.source
    )
    close(mcf(log).mean, [10, 15, 20.5])
    groups = mcf(log, of="count", by="Site")
    assert {name: curve.mean.tolist() for name, curve in groups.items()} == {"=south": [1], "north": [1, 2]}
    assert "no system was observed over a span of 100" in groups["north"].notes[0]
    for figure in groups.plot(), fit(log).plot():
        assert figure.axes[0].get_xlabel() == "Hours"
        plt.close(figure)


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("unit,time,event\na,5,0\na,9,1\n", "line 3: the repair at 9.0 comes after"),
        ("unit,time,event\na,5,0\na,9,0\n", "line 3: the observation of this system already ended"),
        ("unit,time,event\na,5,1\n,9,0\n", "line 3: system is empty"),
        ("unit,time,event\na,-5,1\n", "line 2: time is -5"),
        ("unit,time,event\na,5,fix\na,7,fix\na,9,gone\n", 'ended="gone"'),
        ("unit,time,cost,event\na,5,,1\na,7,3,1\na,9,,0\n", 'line 2, column "cost": the cell is empty'),
        ("unit,time,flag2\na,5,x\na,9,y\n", "may tell the repairs from the ends"),
        ("who,time,event\na,5,1\na,9,0\n", 'system="who"'),
    ],
)
def test_a_log_that_cannot_be_right_is_refused_with_its_line(text, cause):
    with pytest.raises(pywb.DataError, match=cause):
        read(io.StringIO(text))


def test_a_column_of_censoring_is_read_the_other_way_round():
    assert read(io.StringIO("unit,time,censored\na,5,0\na,7,0\na,9,1\n")).n_repairs == 2
