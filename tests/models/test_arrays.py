"""Every function takes scalars and arrays of any shape, layout and numeric type."""

import numpy as np
import pytest
from numpy.testing import assert_array_equal
from oracles.battery import FUNCTIONS

import pywb

DIST = pywb.PolyWeibull(shape=[0.7, 4.0], scale=[2.0, 0.8])
BLOCK = np.random.default_rng(0).uniform(0.01, 0.99, (3, 4, 5))
BLOCK.flags.writeable = False

LAYOUTS = {
    "c-order": BLOCK,
    "fortran": np.asfortranarray(BLOCK),
    "transposed": BLOCK.transpose(1, 2, 0),
    "reversed": BLOCK[::-1, ::2, ::-2],
    "broadcast": np.broadcast_to(BLOCK[0, 0], (3, 5)),
    "big-endian": BLOCK.astype(">f8"),
    "unaligned": np.frombuffer(b"\0" + BLOCK.tobytes(), offset=1),
    "float32": BLOCK.astype(np.float32),
    "integers": np.array([[0, 1], [1, 0]]),
    "nested-lists": BLOCK[0].tolist(),
    "one-element": BLOCK[:1, :1, 0],
    "empty": np.empty((2, 0, 3)),
}


@pytest.mark.parametrize("values", LAYOUTS.values(), ids=LAYOUTS.keys())
def test_an_array_gives_what_its_elements_give(values):
    for name in FUNCTIONS:
        function = getattr(DIST, name)
        want = np.reshape([function(float(value)) for value in np.ravel(values)], np.shape(values))
        got = function(values)
        assert (got.shape, got.dtype) == (want.shape, np.float64)
        np.testing.assert_allclose(got, want, rtol=1e-14, err_msg=name)


@pytest.mark.parametrize("value", [0.5, 1, np.float32(0.5), np.array(0.5)], ids=repr)
def test_a_scalar_gives_a_float(value):
    for name in FUNCTIONS:
        assert isinstance(getattr(DIST, name)(value), float), name


def test_the_input_is_not_overwritten():
    values = BLOCK.copy()
    for name in FUNCTIONS:
        assert not np.shares_memory(getattr(DIST, name)(values), values)
    assert_array_equal(values, BLOCK)


@pytest.mark.simd
@pytest.mark.parametrize("name", FUNCTIONS)
def test_the_length_does_not_matter(name):
    function, values = getattr(DIST, name), np.random.default_rng(1).random(4100)
    whole = function(values)
    for length in (*range(1, 34), 63, 65, 127, 129, 255, 257, 511, 513, 1025, 4097):
        np.testing.assert_allclose(function(values[-length:]), whole[-length:], rtol=1e-14)


@pytest.mark.parametrize("value", ["soon", [[1, 2], [3]], 1j], ids=repr)
def test_what_is_not_a_real_number_is_refused(value):
    with pytest.raises((TypeError, ValueError)):
        DIST.sf(value)
