"""The therapeutic model against the paper's Tables 1-10, and where the paper is inconsistent."""

import csv
from pathlib import Path

import numpy as np
import pytest
from numpy.testing import assert_allclose

from thermophy import therapeutic
from thermophy._companions.therapeutic import medical_gases

ATMOSPHERE = 101325.0
GASES = ["He", "Xe", "N2O", "N2"]
UNITS = {
    "viscosity": 1e-5,
    "mean_free_path": 1e-9,
    "diffusivity_h2o": 1e-5,
    "diffusivity_co2": 1e-5,
}
TABLE_1_OMEGA = {
    20: {"He": 0.7061, "Xe": 1.4140, "N2O": 1.4190, "N2": 0.9697, "O2": 1.0635},
    37: {"He": 0.7004, "Xe": 1.3798, "N2O": 1.3846, "N2": 0.9535, "O2": 1.047},
}
TABLE_10 = {"He": (7.142, 7.883), "Xe": (1.243, 1.372), "N2O": (1.415, 1.561), "N2": (1.999, 2.206)}


def printed(gas, celsius):
    """One of Tables 2-9, by column and in SI units."""
    lines = Path(__file__).with_name("therapeutic_tables.csv").read_text().splitlines()
    every = csv.DictReader(line for line in lines if not line.startswith("#"))
    rows = [row for row in every if (row["gas"], row["celsius"]) == (gas, str(celsius))]
    assert len(rows) >= 21
    return {
        name: np.array([float(row[name]) for row in rows]) * UNITS.get(name, 1)
        for name in list(rows[0])[2:]
    }


def both(gas, celsius):
    paper = printed(gas, celsius)
    X = {gas: paper["fraction"], "O2": 1 - paper["fraction"]}
    return therapeutic.properties(273.15 + celsius, ATMOSPHERE, X), paper


def excess_over_table_1(gas, celsius):
    """The printed viscosities relative to Eq. 3 and 5 with the paper's own Ω."""
    paper, names = printed(gas, celsius), [gas, "O2"]
    omega = np.array([TABLE_1_OMEGA[celsius][name] for name in names])
    pure = medical_gases.viscosities(np.array(273.15 + celsius), names, omega)
    X = np.column_stack([paper["fraction"], 1 - paper["fraction"]])
    shares = medical_gases.wilke_shares(X, pure, medical_gases.molar_masses(names))
    return paper["viscosity"] / (shares @ pure) - 1


@pytest.mark.parametrize("celsius", [20, 37])
@pytest.mark.parametrize("gas", GASES)
def test_density_heat_and_diffusivities(gas, celsius):
    ours, paper = both(gas, celsius)
    for name in ("density", "cp", "diffusivity_h2o", "diffusivity_co2"):
        assert_allclose(getattr(ours, name), paper[name], rtol=3e-3, err_msg=name)


@pytest.mark.parametrize("gas", GASES)
def test_binary_diffusivities_of_table_10(gas):
    ours = therapeutic.fuller_diffusivity([293.15, 310.15], ATMOSPHERE, gas, "O2")
    assert_allclose(ours * 1e5, TABLE_10[gas], rtol=4e-4)


@pytest.mark.parametrize("gas", ["He", "Xe", "N2"])
def test_viscosity_at_37_celsius_with_the_papers_collision_integrals(gas):
    assert round(100 * np.abs(excess_over_table_1(gas, 37)).max(), 2) <= 0.03


@pytest.mark.parametrize(
    ("gas", "celsius", "tolerance"),
    [
        ("He", 37, 0.0015),
        ("Xe", 37, 0.0015),
        ("N2", 37, 0.0015),
        ("He", 20, 0.021),
        ("Xe", 20, 0.005),
        ("N2", 20, 0.005),
    ],
)
def test_viscosity_and_free_path_with_computed_collision_integrals(gas, celsius, tolerance):
    ours, paper = both(gas, celsius)
    assert_allclose(ours.viscosity, paper["viscosity"], rtol=tolerance)
    assert_allclose(ours.mean_free_path, paper["mean_free_path"], rtol=tolerance)


@pytest.mark.parametrize("celsius", [20, 37])
@pytest.mark.parametrize("gas", GASES)
def test_conductivity_to_its_last_printed_digit(gas, celsius):
    """At 20 °C it also inherits the error of the paper's pure viscosities."""
    ours, paper = both(gas, celsius)
    inherited = np.abs(ours.viscosity / paper["viscosity"] - 1)[[0, -1]].max()
    rtol = inherited if celsius == 20 else 0
    assert_allclose(ours.conductivity, paper["conductivity"], atol=5e-4, rtol=rtol)


def test_at_20_celsius_the_paper_departs_from_its_own_table_1():
    assert excess_over_table_1("He", 20)[-1] == pytest.approx(-0.019, abs=0.001)
    assert excess_over_table_1("N2", 20)[-1] == pytest.approx(0.010, abs=0.001)


@pytest.mark.parametrize("celsius", [20, 37])
def test_the_papers_nitrous_oxide_mixtures_lie_below_wilkes_rule(celsius):
    ours, paper = both("N2O", celsius)
    for name in ("viscosity", "mean_free_path"):
        excess = paper[name] / getattr(ours, name) - 1
        assert np.abs(excess[[0, -1]]).max() < 0.005
        assert -0.07 < excess.min() < -0.06
