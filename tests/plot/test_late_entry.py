"""A unit may fail at the age at which it enters."""

from matplotlib import pyplot

import pywb


def test_a_failure_on_entry_is_drawn():
    ax = pywb.plot.probability(pywb.fit(pywb.LifeData([1, 2, 3, 4, 6], entry=[1, 0, 0, 1, 0]), "weibull"))
    assert next(line for line in ax.lines if line.get_gid() == "data").get_xdata()[0] == 1
    pyplot.close("all")
