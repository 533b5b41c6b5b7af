"""Distributions are validated, immutable values."""

import copy
import pickle

import numpy as np
import pytest
from numpy.testing import assert_array_equal
from oracles.battery import BATTERY, every_case

import pywb

inf, nan = np.inf, np.nan


@every_case
def test_parameters_are_attributes_in_the_order_given(case):
    for name, value in case.parameters.items():
        assert_array_equal(getattr(case.dist, name), value)


@every_case
def test_parameters_cannot_be_changed(case):
    dist = case.dist
    for name in (*case.parameters, "colour"):
        with pytest.raises(AttributeError):
            setattr(dist, name, 1.0)
        with pytest.raises(AttributeError):
            delattr(dist, name)


def test_vector_parameters_are_private_and_read_only():
    shape = np.array([0.5, 3.0])
    dist = pywb.PolyWeibull(shape, [2, 1])
    shape[0] = 9
    assert dist.shape.tolist() == [0.5, 3]
    for vector in (dist.shape, dist.scale):
        with pytest.raises(ValueError, match="read-only"):
            vector[0] = 1


@every_case
def test_repr_pickle_and_copy_rebuild_it(case):
    dist = case.dist
    rebuilt = eval(repr(dist), {"pywb": pywb, **vars(pywb)})
    for twin in (rebuilt, pickle.loads(pickle.dumps(dist)), copy.deepcopy(dist), case.dist):
        assert type(twin) is type(dist)
        assert twin == dist
        assert hash(twin) == hash(dist)
        assert twin.ppf(0.3) == dist.ppf(0.3)


def test_repr_keeps_every_digit_and_every_mode():
    dist = pywb.PolyWeibull(*np.random.default_rng(0).random((2, 1200)))
    assert eval(repr(dist), {"pywb": pywb, **vars(pywb)}) == dist


def test_different_distributions_differ():
    assert len({case.dist for case in BATTERY.values()}) == len(BATTERY)
    assert pywb.Weibull(2, 3) != pywb.Weibull(2, np.nextafter(3, 4))
    assert pywb.Weibull(2, 3) != pywb.Weibull(2, 3, loc=1)
    assert pywb.Weibull(2, 3) != (2, 3)


def test_the_type_of_a_number_does_not_matter():
    assert (
        len({pywb.Weibull(2, 3), pywb.Weibull(2.0, np.float32(3), loc=0), pywb.Weibull(2, 3, loc=-0.0)}) == 1
    )


@pytest.mark.parametrize("value", [0.0, -1.5, inf, -inf, nan])
@pytest.mark.parametrize(
    ("name", "build"),
    [
        ("shape", lambda value: pywb.Weibull(value, 1)),
        ("scale", lambda value: pywb.Weibull(1, value)),
        ("scale", pywb.Exponential),
        ("shape", lambda value: pywb.PolyWeibull([1, value], [1, 1])),
        ("scale", lambda value: pywb.PolyWeibull([1, 1], [1, value])),
    ],
    ids=["weibull-shape", "weibull-scale", "exponential", "poly-shape", "poly-scale"],
)
def test_an_invalid_parameter_is_named_with_its_value_and_range(name, build, value):
    with pytest.raises(ValueError, match=rf"{name}.*{value:g}.*(positive|\(0, inf\))"):
        build(value)


@pytest.mark.parametrize("loc", [inf, -inf, nan])
def test_loc_must_be_finite(loc):
    with pytest.raises(ValueError, match=rf"loc.*{loc}"):
        pywb.Weibull(1, 1, loc)


@pytest.mark.parametrize(
    ("shape", "scale"), [([], []), ([1, 2], [1, 2, 3]), ([1, 2, 3], [1]), ([[1, 2]], [[1, 2]])]
)
def test_each_mode_needs_one_shape_and_one_scale(shape, scale):
    with pytest.raises((TypeError, ValueError), match=r"shape|scale|mode"):
        pywb.PolyWeibull(shape, scale)


@pytest.mark.parametrize("shape", [[1, 2], "steep", None], ids=repr)
def test_a_scalar_parameter_must_be_one_number(shape):
    with pytest.raises((TypeError, ValueError), match="shape"):
        pywb.Weibull(shape, 1)
