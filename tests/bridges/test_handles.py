"""Each function of `capi.pxd`, called through ctypes with the signature that Cython exports."""

import ctypes
from concurrent.futures import ThreadPoolExecutor

import numpy as np
import pytest
from numpy.testing import assert_allclose, assert_array_equal

import pywb
from pywb import capi

SCALARS = {"double": ctypes.c_double, "int": ctypes.c_int, "size_t": ctypes.c_size_t, "void": None}
BAD_ARGUMENT, BAD_DATA, NO_MAXIMUM = -1, -2, -3


def call(name, *arguments):
    capsule = capi.__pyx_capi__[name]
    signature = ctypes.PYFUNCTYPE(ctypes.c_char_p, ctypes.py_object)(("PyCapsule_GetName", ctypes.pythonapi))(
        capsule
    )
    pointer = ctypes.PYFUNCTYPE(ctypes.c_void_p, ctypes.py_object, ctypes.c_char_p)(
        ("PyCapsule_GetPointer", ctypes.pythonapi)
    )(capsule, signature)
    result, _, rest = signature.decode().partition("(")
    kinds = [SCALARS.get(kind.strip(), ctypes.c_void_p) for kind in rest[:-1].split(",")][: len(arguments)]
    returned = ctypes.c_char_p if "char" in result else SCALARS.get(result.strip(), ctypes.c_void_p)
    given = [value.ctypes.data if isinstance(value, np.ndarray) else value for value in arguments]
    return ctypes.CFUNCTYPE(returned, *kinds)(pointer)(*given)


def doubles(address, count):
    return np.array((ctypes.c_double * count).from_address(address))


def test_the_likelihood_of_new_data_under_a_new_model():
    t, event, count = np.array([2.0, 5, 9]), np.array([1, 0, 1], np.uint8), np.array([1.0, 3, 2])
    like = pywb.Exponential(1)
    data, model = call("data_new", t, event, count, 3), call("model_new", capi.address(like), np.array([4.0]))
    score, information = np.empty(1), np.empty(1)
    # Three failures in 35 hours.
    assert call("derivatives", model, data, score, information) == pytest.approx(-3 * np.log(4) - 35 / 4)
    assert_allclose([score[0], information[0]], [-3 / 4 + 35 / 16, -3 / 16 + 70 / 64])
    assert call("loglik", model, data) == pytest.approx(call("derivatives", model, data, None, None))
    assert call("moment", 2.0, model) == pytest.approx(32)
    call("model_free", model), call("data_free", data)


@pytest.mark.parametrize("model", ["poly-weibull", "gamma", pywb.Odd(pywb.Weibull(1, 50), 1)], ids=str)
def test_a_fit_is_pythons(model, fit_quietly):
    data, fitter = pywb.datasets.load("device_g"), capi.Fitter(model, max_shape=200)
    want, fit = (
        fit_quietly(data, model, max_shape=200),
        call("fit_new", capi.address(fitter), capi.address(data)),
    )
    size = call("model_size", call("fit_model", fit))
    assert_array_equal(
        doubles(call("model_values", call("fit_model", fit)), size), np.hstack([*want.params.values()])
    )
    assert_array_equal(doubles(call("fit_se", fit), size), np.hstack([*want.se.values()]))
    assert ["converged", "reduced", "bounded"][call("fit_status", fit)] == want.status
    assert call("fit_loglik", fit) == want.loglik
    assert [call("fit_note", fit, i) for i in range(len(want.notes) + 1)] == [
        *map(str.encode, want.notes),
        None,
    ]
    call("fit_free", fit)


def test_intervals_with_causes():
    lower, upper = np.array([1.0, 2, 3, 5, 8, 9, 11]), np.array([1.0, 2.5, 3, 5, 8, 9, np.inf])
    entry, bits = lower / 4, np.array([1, 2, 1, 3, 2, 1, 0], np.uint64)
    plain = call("data_from_intervals", lower, upper, None, entry, None, 7)
    labelled, fitter = call("data_with_causes", plain, bits, 2), capi.Fitter("competing-risks")
    data = pywb.LifeData.from_intervals(lower, upper, entry=entry, mode=["a", "b", "a", "a+b", "b", "a", ""])
    fit = call("fit_new", capi.address(fitter), labelled)
    assert call("fit_loglik", fit) == pywb.fit(data, "competing-risks").loglik
    assert call("data_with_causes", plain, bits, 1) is None and b"row 1" in call("error_message")
    call("fit_free", fit), call("data_free", labelled), call("data_free", plain)


def test_an_error_is_told_to_its_own_thread():
    tied, fitter, life = pywb.LifeData([3, 3, 3]), capi.Fitter("weibull"), pywb.Weibull(2, 3)
    assert call("data_new", np.array([1, np.nan]), None, None, 2) is None
    assert call("error_code") == BAD_DATA and call("error_message").startswith(b"row 1")
    assert (
        call("fit_new", capi.address(fitter), capi.address(tied)) is None and call("error_code") == NO_MAXIMUM
    )
    assert call("model_new", capi.address(life), np.array([-1.0, 3])) is None and b"shape" in call(
        "error_message"
    )
    assert np.isnan(call("sf", 1.0, None)) and call("error_code") == BAD_ARGUMENT
    with ThreadPoolExecutor(1) as pool:
        assert pool.submit(call, "error_code").result() == 0


def test_only_pywbs_objects_have_addresses():
    with pytest.raises(TypeError, match="list"):
        capi.address([1, 2])
    with pytest.raises(ValueError, match="Did you mean"):
        capi.Fitter("wiebull")


@pytest.mark.parametrize(("code", "method"), [(0, "wald"), (1, "profile"), (3, "calibrated")])
def test_limits_are_pythons_even_after_the_data_are_freed(code, method):
    t, result, fitter = np.array([3.0, 5, 8, 13, 21]), np.empty(3), capi.Fitter("weibull")
    data = call("data_new", t, None, None, len(t))
    fit = call("fit_new", capi.address(fitter), data)
    call("data_free", data)
    assert call("fit_limits", fit, 1, 0.1, 0.9, code, 1, result) == 0
    want = pywb.fit(t, "weibull").quantile(0.1, 0.9, method, side="lower")
    assert_allclose(result, [want.value, want.lower, np.inf], rtol=1e-12)
    assert call("limits_note", 99) is None
    for quantity, at, how in [(0, 2.0, code), (9, 0.1, code), (1, 0.1, 4), (1, 10.0, code)]:
        assert call("fit_limits", fit, quantity, at, 0.9, how, 0, result) == BAD_ARGUMENT
        assert np.isnan(result).all()
    call("fit_free", fit)
