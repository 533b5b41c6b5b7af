"""Bad data get a `DataError` that names the row and the value."""

import numpy as np
import pytest

import pywb
from pywb import DataError, LifeData

inf, nan = np.inf, np.nan


def test_the_error_types():
    assert issubclass(DataError, ValueError)
    assert issubclass(pywb.NoMaximumError, ValueError)
    assert issubclass(pywb.FitWarning, UserWarning)


@pytest.mark.parametrize(
    ("column", "value"),
    [
        ("time", nan),
        ("time", inf),
        ("time", -inf),
        ("event", 2),
        ("event", -1),
        ("event", 0.5),
        ("event", nan),
        ("count", -1),
        ("count", 1.5),
        ("count", nan),
        ("count", inf),
        ("entry", nan),
        ("entry", 7.5),
        ("entry", inf),
        ("cutoff", nan),
        ("cutoff", 2.5),
        ("cutoff", -inf),
    ],
)
def test_a_bad_value_is_named(column, value):
    columns = {"time": [1, 2, 3, 4], "event": [1] * 4, "count": [1] * 4, "entry": [0] * 4, "cutoff": [9] * 4}
    columns[column][3] = value
    with pytest.raises(DataError, match=r"^row 3: ") as error:
        LifeData(**columns)
    assert column in str(error.value)
    assert str(value) in str(error.value)


@pytest.mark.parametrize(
    ("lower", "upper"), [(nan, 2), (1, nan), (3, 2), (inf, inf), (-inf, -inf), (inf, 2), (1, -inf)]
)
def test_a_bad_interval_is_named(lower, upper):
    with pytest.raises(DataError, match=r"^row 1: .*(lower|upper)"):
        LifeData.from_intervals([1, lower], [2, upper])


@pytest.mark.parametrize(("entry", "cutoff"), [(6, inf), (0, 1), (4, 3), (3, 3)])
def test_an_interval_outside_its_window_is_named(entry, cutoff):
    with pytest.raises(DataError, match=r"^row 0: .*(entry|cutoff)"):
        LifeData.from_intervals([2], [5], entry=[entry], cutoff=[cutoff])


def test_the_first_bad_row_of_many_is_named():
    time = np.ones(300_000)
    time[[123_456, 299_999]] = nan
    with pytest.raises(DataError, match=r"^row 123456: time is nan, but "):
        LifeData(time)


@pytest.mark.parametrize("column", ["event", "count", "entry", "cutoff", "mode"])
def test_columns_must_be_equally_long(column):
    with pytest.raises(DataError, match=column):
        LifeData([1, 1, 1], **{column: ["a", "b"] if column == "mode" else [1, 1]})


def test_interval_ends_and_covariates_must_be_equally_long():
    with pytest.raises(DataError, match="upper"):
        LifeData.from_intervals([1, 2, 3], [4, 5])
    with pytest.raises(DataError, match="volts"):
        LifeData([1, 2, 3], covariates={"volts": [110, 230]})


@pytest.mark.parametrize(
    "time",
    [[[1, 2], [3, 4]], [[1, 2], [3]], ["soon", "late"], [1, None], [1 + 2j, 3], np.array([1 + 2j, 3]), None],
    ids=["matrix", "ragged", "words", "none-inside", "complex", "complex-array", "none"],
)
def test_times_must_be_one_column_of_real_numbers(time):
    with pytest.raises(DataError, match="time"):
        LifeData(time)


def test_a_masked_time_is_not_read_as_a_value():
    with pytest.raises(DataError, match="time"):
        LifeData(np.ma.array([1.0, 2.0, 3.0], mask=[False, True, False]))


USES = {
    "fit": lambda data: pywb.fit(data, "weibull"),
    "loglik": pywb.Exponential(scale=3).loglik,
    "derivatives": pywb.PolyWeibull(shape=[1, 2], scale=[3, 4]).derivatives,
}


@pytest.mark.parametrize("use", USES.values(), ids=USES.keys())
@pytest.mark.parametrize(("time", "event"), [(-3.0, True), (-3.0, False), (0.0, True)])
def test_the_model_refuses_times_outside_its_support(use, time, event):
    data = LifeData([5, 1, time, 2], [True, False, event, True])
    with pytest.raises(DataError, match=rf"^row 2: .*{time:g}"):
        use(data)


def test_the_support_moves_with_loc():
    assert pywb.Weibull(shape=1, scale=1, loc=-5).loglik([-3, 0]) == pytest.approx(-7, rel=1e-14)
    with pytest.raises(DataError, match=r"^row 1: "):
        pywb.fit([7, 4, 9], "weibull", fixed={"loc": 5})


@pytest.mark.parametrize(
    ("arguments", "advice"),
    [
        (("life.csv",), r"pywb\.read"),
        (({"time": [1, 2]},), "from_frame"),
        (([3, 5, 9], [1, 1, 0]), r"LifeData\(time, event\)"),
        (([3, 5, 9], np.ones(3)), r"LifeData\(time, event\)"),
        (([3, 5, 9], "weibull_min"), r'Did you mean "weibull(-3p|-mixture|-gamma)?"'),
    ],
)
def test_a_first_guess_at_the_call_gets_the_right_one(arguments, advice):
    with pytest.raises(ValueError, match=advice):
        pywb.fit(*arguments)
