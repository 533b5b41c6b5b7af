from importlib import resources
from pathlib import Path

import numpy as np
import pytest

import pywb

SIZES = {
    "aarset": (50, 50),
    "device_g": (30, 22),
    "diamonds": (20, 20),
    "electronic_components": (20, 20),
    "glass_fibre": (63, 63),
    "growth_mil189": (28, 27),
    "insulating_fluid": (76, 76),
}
FOLDER = resources.files("pywb.datasets")


def test_names_are_the_files_shipped():
    shipped = sorted(
        file.name.removesuffix(".csv") for file in FOLDER.iterdir() if file.name.endswith(".csv")
    )
    assert pywb.datasets.names() == shipped == sorted(SIZES)


@pytest.mark.parametrize("name", SIZES)
def test_set_has_its_published_size_and_the_values_of_its_file(name):
    data = pywb.datasets.load(name)
    table = np.loadtxt((FOLDER / f"{name}.csv").read_text().splitlines(), delimiter=",", skiprows=1)
    assert (data.n, data.n_failures) == SIZES[name]
    np.testing.assert_array_equal(data.lower, table[:, 0])
    np.testing.assert_array_equal(data.upper, np.where(table[:, 1] == 1, table[:, 0], np.inf))


@pytest.mark.parametrize("name", SIZES)
def test_credit_gives_a_year(name):
    assert any(f"({year})" in pywb.datasets.credit(name) for year in range(1980, 2020))


def test_insulating_fluid_has_seven_voltages():
    voltages = pywb.datasets.load("insulating_fluid").covariates["kv"]
    assert np.unique(voltages).tolist() == [26, 28, 30, 32, 34, 36, 38]


@pytest.mark.parametrize("function", [pywb.datasets.load, pywb.datasets.credit])
@pytest.mark.parametrize("name", ["arset", "aarset.csv", "", None, ["aarset"]])
def test_unknown_name_lists_the_known_ones(function, name):
    with pytest.raises(ValueError, match=r"no data set named .* aarset, device_g"):
        function(name)


@pytest.mark.parametrize("name", ["aarset", "insulating_fluid", "growth_mil189"])
def test_an_example_file_is_its_set(name):
    example = Path(__file__).parents[2] / "examples" / f"{name}.csv"
    assert example.read_text() == (FOLDER / f"{name}.csv").read_text()
