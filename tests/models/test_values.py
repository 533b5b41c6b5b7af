"""Distributions are validated, immutable values."""

import copy
import pickle
import re
from inspect import signature
from pathlib import Path

import numpy as np
import pytest
from numpy.testing import assert_array_equal
from oracles.battery import BATTERY, ORDINARY, every_case, every_family
from oracles.ranges import ends, range_of

import pywb

inf, nan = np.inf, np.nan


def test_every_public_distribution_is_in_the_battery():
    public = {name: getattr(pywb, name) for name in pywb.__all__}
    families = {
        name
        for name, item in public.items()
        if isinstance(item, type) and issubclass(item, pywb.Distribution)
    }
    # These are numerical, so they have their own accuracy and their own tests.
    assert families - {"Distribution", "Sum", "Custom", "RandomEffect"} == set(ORDINARY)


@every_family
def test_the_manual_lists_it_with_its_parameters(case):
    page = (Path(__file__).parents[2] / "docs" / "families.md").read_text(encoding="utf-8")
    listed = re.search(rf"^\| `{case.family}\((.*?)\)`", page, re.MULTILINE)
    assert [name.split("=")[0] for name in listed[1].split(", ")] == list(
        signature(type(case.dist)).parameters
    )


@every_case
def test_parameters_are_attributes_in_the_order_given(case):
    dist, arguments = case.dist, case.arguments()
    assert type(dist)(*arguments.values()) == dist
    for name, value in arguments.items():
        if name in ("base", "parts"):
            assert getattr(dist, name) == (value if name == "base" else tuple(value))
        else:
            assert_array_equal(getattr(dist, name), value)


@every_case
def test_the_flattened_order_is_the_parts_and_then_its_own(case):
    model = case.dist._model
    assert list(model.values) == list(case.oracle.parameters)
    assert len(set(model.names)) == len(model.values)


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
    for twin in (
        rebuilt,
        pickle.loads(pickle.dumps(dist)),
        copy.deepcopy(dist),
        type(dist)(**case.arguments()),
    ):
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


def scalar_ranges(case):
    for name, value in case.parameters.items():
        if isinstance(value, float):
            yield name, range_of(case.family, name)


@every_family
def test_a_value_outside_its_range_is_named_with_the_range(case):
    family, arguments = getattr(pywb, case.family), case.arguments()
    for name, interval in scalar_ranges(case):
        (low, _), (high, _) = ends(interval)
        values = {nan, low - 0.25, high + 0.25, -inf, inf, low, high}
        for value in values - {end for end, allowed in ends(interval) if allowed}:
            with pytest.raises(
                ValueError, match=rf"{case.family}: {name} is {value:g}.*{re.escape(interval)}"
            ):
                family(**arguments | {name: value})


@every_family
def test_a_closed_end_of_a_range_is_accepted(case):
    family, arguments = getattr(pywb, case.family), case.arguments()
    for name, interval in scalar_ranges(case):
        for end in (end for end, allowed in ends(interval) if allowed):
            assert getattr(family(**arguments | {name: end}), name) == end


@every_family
def test_a_scalar_parameter_must_be_one_real_number(case):
    family, arguments = getattr(pywb, case.family), case.arguments()
    for name, _ in scalar_ranges(case):
        for value in ([1, 2], "steep", None, 1j):
            with pytest.raises((TypeError, ValueError), match=name):
                family(**arguments | {name: value})


@pytest.mark.parametrize(
    ("family", "arguments", "message"),
    [
        ("Kies", (1, 2, 5, 3), r"(lower|upper) is [35]"),
        ("Kies", (1, 2, 3, 3), r"(lower|upper) is 3"),
        ("Phani", (1, 2, 2, 5, 3), r"(lower|upper) is [35]"),
        ("FreimerWeibull", (0,), "d is 0"),
        ("MudholkarKollia", (0, 0.5), "c is 0"),
    ],
)
def test_values_that_leave_no_support_are_refused(family, arguments, message):
    with pytest.raises(ValueError, match=message):
        getattr(pywb, family)(*arguments)


@pytest.mark.parametrize("value", [0.0, -1.5, inf, -inf, nan])
@pytest.mark.parametrize("name", ["shape", "scale"])
def test_an_invalid_mode_is_named_with_its_value_and_range(name, value):
    with pytest.raises(ValueError, match=rf"{name}\[1\].*{value:g}.*\(0, inf\)"):
        pywb.PolyWeibull(**{"shape": [1, 1], "scale": [1, 1], name: [1, value]})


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
