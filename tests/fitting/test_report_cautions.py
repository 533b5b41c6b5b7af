"""What a report says about figures that the data do not support."""

import pywb


def test_a_life_far_beyond_the_data_is_named():
    def report(survivors):
        data = pywb.LifeData([20, 60, 90, 100], [True, True, True, False], count=[1, 1, 1, survivors])
        return str(pywb.fit(data, "exponential"))

    # The mean is the total time over 3. The median is 0.69 of that, and the B10 life 0.105.
    assert "far beyond" not in report(7)
    assert "the mean life lies far beyond the oldest unit, whose age is 100." in report(8)
    assert "the mean life and the median lie far" in report(30)
    assert "the mean life, the median and the B10 life lie far" in report(1000)


def test_causes_that_the_fit_ignores_are_pointed_out():
    def report(mode, model="weibull"):
        return str(pywb.fit(pywb.LifeData([3, 4, 6, 8, 9, 12], [1, 1, 1, 1, 1, 0], mode=mode), model))

    assert "this fit ignores" in report(["a", "b", "a", "b", "", ""])
    assert "this fit ignores" not in report(["a", "b", "a", "b", "", ""], "competing-risks")
    assert "this fit ignores" not in report(["a", "a ", "a", "a", "", "running"])
