"""The unit of temperature is the one in the stress's name, unless the user gives another."""

import numpy as np
import pytest

import pywb

CELSIUS = np.repeat([80.0, 105, 130], 4)
HOURS = np.array([2100, 3400, 4700, 5000, 700, 1300, 1500, 2200, 200, 350, 500, 640])
IN_UNIT = {"celsius": CELSIUS, "kelvin": CELSIUS + 273.15, "fahrenheit": CELSIUS * 1.8 + 32}


def fitted(name, unit, **options):
    data = pywb.LifeData(HOURS, covariates={name: IN_UNIT[unit]})
    return pywb.accelerated.fit(data, {name: "arrhenius"}, **options)


@pytest.mark.parametrize(
    ("name", "unit"),
    [
        *((name, "kelvin") for name in ("Temperature (K)", "temp_k", "TempK", "T [K]", "Kelvin")),
        *((name, "fahrenheit") for name in ("Temp (°F)", "DegreesF", "temp (deg F)", "T \u2109", "degF")),
        *(
            (name, "celsius")
            for name in ("temp", "DegreesC", "Temp (°C)", "K oven temperature", "Rack F (C)")
        ),
    ],
)
def test_the_name_gives_the_unit(name, unit):
    fit, plain = fitted(name, unit), fitted("t", "celsius")
    assert fit.params[name] == pytest.approx(plain.params["t"], rel=1e-9)
    assert fit.at({name: IN_UNIT[unit][0]}).dist.median() == pytest.approx(plain.at(t=80).dist.median())
    assert bool(fit.notes) == (unit != "celsius")
    assert pywb.from_json(fit.to_json()).to_dict()["temperature"] == unit


def test_an_option_still_wins():
    fit = fitted("Temperature (K)", "celsius", temperature="celsius")
    assert fit.params["Temperature (K)"] == pytest.approx(fitted("t", "celsius").params["t"])
    assert "although its name says kelvin" in fit.notes[0]


def test_two_units_in_one_fit_are_refused():
    data = pywb.LifeData(
        HOURS, covariates={"oven (K)": IN_UNIT["kelvin"], "case (F)": np.tile([90.0, 120], 6)}
    )
    with pytest.raises(pywb.DataError, match="one unit of temperature"):
        pywb.accelerated.fit(data, {"oven (K)": "arrhenius", "case (F)": "arrhenius"})
