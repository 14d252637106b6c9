"""The therapeutic module against other libraries and physical laws, and its input checks."""

import csv
import subprocess
import sys

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from numpy.testing import assert_allclose

import thermophy as tp
from thermophy import therapeutic
from thermophy._companions.therapeutic import fuller
from thermophy._readers.elements import standard_weights
from thermophy.therapeutic import (
    Molecule,
    blanc_diffusivity,
    fuller_diffusivity,
    mean_free_path,
    properties,
)

ATMOSPHERE = 101325.0
FIVE = {"He": 0.3, "Xe": 0.1, "N2O": 0.25, "N2": 0.15, "O2": 0.2}
GRAMS = [4.003, 131.3, 44.02, 28.02, 32.0]

temperatures = st.floats(200, 1000)
mixtures = st.dictionaries(st.sampled_from(therapeutic.SPECIES), st.floats(1e-6, 1e3), min_size=1)


def values(result):
    return np.array(list(vars(result).values()))


def test_five_gases_mix_as_in_the_chemicals_package():
    chemicals = pytest.importorskip("chemicals")
    pure = [properties(330.0, ATMOSPHERE, name) for name in FIVE]
    X, viscosities = list(FIVE.values()), [gas.viscosity for gas in pure]
    mixed = properties(330.0, ATMOSPHERE, FIVE)
    assert_allclose(mixed.viscosity, chemicals.viscosity.Wilke(X, viscosities, GRAMS), rtol=1e-12)
    weights = np.array(chemicals.viscosity.Wilke_prefactors(GRAMS))
    ratio = np.divide.outer(viscosities, viscosities)
    phi = weights[0] * ratio + weights[1] * np.sqrt(ratio) + weights[2]
    conductivity = np.dot(X / (phi @ X), [gas.conductivity for gas in pure])
    assert_allclose(mixed.conductivity, conductivity, rtol=1e-12)


@pytest.mark.parametrize(
    ("name", "fluid"), [("He", "Helium"), ("N2", "Nitrogen"), ("O2", "Oxygen")]
)
@pytest.mark.parametrize(
    ("T", "limits"),
    [
        (np.array([293.15, 310.15]), (0.016, 0.013, 0.003)),
        (np.linspace(200, 1000, 17), (0.05, 0.09, 0.01)),
    ],
)
def test_pure_gases_against_coolprop(name, fluid, T, limits):
    coolprop = pytest.importorskip("CoolProp.CoolProp")
    gas = properties(T, ATMOSPHERE, name)
    for ours, key, rtol in zip(
        (gas.viscosity, gas.conductivity, gas.cp), "VLC", limits, strict=True
    ):
        assert_allclose(ours, coolprop.PropsSI(key, "T", T, "P", ATMOSPHERE, fluid), rtol=rtol)


def test_nitrous_oxide_heat_capacity_against_nasa_polynomials():
    T = np.linspace(200, 1000, 17)
    (species,) = tp.builtin_gas(["N2O"], parameters="published").species
    expected = species.thermo.heat_capacity(T) * 8.314462 / species.molar_mass
    assert_allclose(properties(T, ATMOSPHERE, "N2O").cp, expected, rtol=0.02)


@given(temperatures, mixtures, st.floats(1e-3, 1e3))
def test_only_the_proportions_of_a_mixture_matter(T, X, scale):
    others = dict.fromkeys(therapeutic.SPECIES, 0.0) | {name: scale * X[name] for name in X}
    result = values(properties(T, ATMOSPHERE, X))
    assert np.all(result > 0)
    assert_allclose(values(properties(T, ATMOSPHERE, others)), result, rtol=1e-12)


@given(temperatures, mixtures, st.floats(1, 2e5))
def test_each_property_has_its_power_of_pressure(T, X, p):
    ratio = values(properties(T, p, X)) / values(properties(T, 1.0, X))
    assert_allclose(ratio, p ** np.array([1, 0, -1, 0, 0, -1, -1.0]), rtol=1e-12)


@given(temperatures, mixtures)
def test_the_general_functions_give_the_same_values(T, X):
    result = properties(T, ATMOSPHERE, X)
    binary = {name: fuller_diffusivity(T, ATMOSPHERE, name, "CO2") for name in FIVE}
    assert_allclose(blanc_diffusivity(X, binary), result.diffusivity_co2, rtol=1e-12)
    mass = result.density * 8.31446261815324 * T / ATMOSPHERE
    path = mean_free_path(T, ATMOSPHERE, result.viscosity, mass)
    assert_allclose(path, result.mean_free_path, rtol=1e-12)


def test_mean_free_path_of_rigid_spheres():
    T, p, diameter, mass, k = 250.0, 40.0, 3.4e-10, 0.04, 1.380649e-23
    viscosity = 5 / 16 * np.sqrt(mass / 6.02214076e23 * k * T / np.pi) / diameter**2
    expected = k * T / (np.sqrt(2) * np.pi * diameter**2 * p)
    assert_allclose(mean_free_path(T, p, viscosity, mass), expected, rtol=1e-12)


def test_inputs_broadcast():
    T, p, helium = np.array([280.0, 320.0])[:, None, None], [[5e4], [1e5], [2e5]], [0, 1, 2, 3]
    field = values(properties(T, p, {"he": helium, "O2": 1}))
    assert field.shape == (7, 2, 3, 4)
    assert_allclose(field[:, 1, 0, 3], values(properties(320, 5e4, "He:3,O2:1")), rtol=1e-13)
    assert values(properties([], ATMOSPHERE, "O2")).shape == (7, 0)
    assert all(isinstance(value, float) for value in vars(properties(300, 1e5, "O2")).values())


def test_a_dense_gas_gives_a_warning():
    with pytest.warns(tp.ThermophyWarning, match=r"p = 3e\+06 Pa in cell 1 .* Z = 0\.8"):
        properties(293.15, [1e5, 3e6], "Xe")
    assert properties(293.15, 2e6, "He:9,O2:1").density > 0


def test_the_warning_is_not_needed_up_to_two_bar():
    for name in therapeutic.SPECIES:
        assert properties(np.linspace(200, 1000, 9), 2.001e5, name).density.min() > 0


def test_fuller_volumes_are_the_published_ones(test_data):
    lines = (test_data / "reference" / "fuller_volumes.csv").read_text().splitlines()
    rows = csv.DictReader(line for line in lines if not line.startswith("#"))
    ours = {name: volume for name, (_, volume) in (fuller.MOLECULES | fuller.ATOMS).items()}
    ours["aromatic_or_heterocyclic_ring"] = fuller.RING_VOLUME
    assert ours == {row["name"]: float(row["volume"]) for row in rows}


def test_fuller_molar_masses_follow_from_the_atomic_weights():
    weights = standard_weights()
    for name, (grams, _) in (fuller.MOLECULES | fuller.ATOMS).items():
        if name != "air":
            atoms = fuller._ATOM.findall(name)
            assert grams == pytest.approx(sum(weights[a] * int(n or 1) for a, n in atoms), rel=5e-5)


def test_fuller_against_marrero_and_mason(test_data):
    lines = (
        (test_data / "reference" / "diffusion_marrero_mason_values.csv").read_text().splitlines()
    )
    errors = [
        fuller_diffusivity(float(row["T_K"]), ATMOSPHERE, row["a"], row["b"])
        / (1e-4 * float(row["D_cm2_s"]))
        - 1
        for row in csv.DictReader(line for line in lines if not line.startswith("#"))
        if {row["a"], row["b"]} <= set(fuller.MOLECULES) and float(row["T_K"]) <= 1000
    ]
    assert len(errors) > 150
    assert np.mean(np.abs(errors)) < 0.045
    assert np.max(np.abs(errors)) < 0.23


def test_molecules_from_formulas():
    ethanol = Molecule.from_formula("C2H5OH")
    assert (ethanol.molar_mass, ethanol.volume) == pytest.approx((0.046069, 51.77))
    assert Molecule.from_formula("C6H5Cl", rings=1).volume == pytest.approx(109.65)
    assert Molecule.from_formula("H2O").volume == 13.1
    assert fuller_diffusivity(300, 1e5, ethanol, "air") == fuller_diffusivity(
        300, 1e5, "AIR", ethanol
    )


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (lambda: properties([300, np.nan], 1e5, "O2"), "T = nan K in cell 1"),
        (lambda: properties(37, 1e5, "O2"), "T = 37 K, but it must be from 200 to 1000 K"),
        (lambda: properties([300, 310], [[1e5], [-1]], "O2"), r"p = -1 Pa in cell \(1, 0\)"),
        (lambda: properties(300, 0, "O2"), "p = 0 Pa"),
        (lambda: properties("300", 1e5, "O2"), "T must be a real number"),
        (lambda: properties(300, 1e5, {"He": [1, -0.1], "O2": 1}), r"X\[He\] = -0.1 in cell 1"),
        (lambda: properties(300, 1e5, {"He": np.inf}), r"X\[He\] = inf"),
        (lambda: properties(300, 1e5, {"He": [1, 0]}), "all zero in cell 1"),
        (lambda: properties(300, 1e5, "N20:1"), "did you mean N2O"),
        (lambda: properties(300, 1e5, "He:1,HE:1"), "He is given twice"),
        (lambda: properties(300, 1e5, {}), "X must map species"),
        (lambda: properties(300, 1e5, [0.5, 0.5]), "X must map species"),
        (lambda: properties(300, 1e5, {1: 1}), "must be text"),
        (lambda: properties([300] * 2, 1e5, {"He": [1] * 3}), r"T \(2,\), X\[He\] \(3,\)"),
        (lambda: fuller_diffusivity(300, 1e5, "CH4", "O2"), "'CH4'.*Molecule.from_formula"),
        (lambda: fuller_diffusivity(1500, 1e5, "N2", "O2"), "T = 1500 K"),
        (lambda: Molecule(44.0, 30.0), "molar_mass = 44 kg/mol"),
        (lambda: Molecule(0.044, [30.0]), "one number"),
        (lambda: Molecule.from_formula("SiH4"), "Si in 'SiH4' has no diffusion volume"),
        (lambda: Molecule.from_formula("C02"), "cannot read '02'"),
        (lambda: Molecule.from_formula("(CH3)2O"), "without brackets"),
        (lambda: Molecule.from_formula(""), "must be text"),
        (lambda: Molecule.from_formula("CH4", rings=2), "volume = -11"),
        (lambda: Molecule.from_formula("C6H6", rings=0.5), "whole number"),
        (lambda: blanc_diffusivity("He:1,Ar:1", {"He": 1e-5}), "unknown species 'Ar'"),
        (lambda: blanc_diffusivity("He", {"He": [1e-5, 0]}), r"binary\[He\] = 0 m²/s in cell 1"),
        (lambda: blanc_diffusivity("He", [1e-5]), "binary must be a mapping"),
        (lambda: mean_free_path(300, 1e5, -1e-5, 0.029), "viscosity = -1e-05"),
    ],
)
def test_bad_input_is_named(call, message):
    with pytest.raises(tp.ThermophyError, match=message):
        call()


def test_the_companion_models_run_without_scipy():
    script = """
import sys
sys.modules["scipy"] = None
from thermophy import ions, realgas, therapeutic
table = ions.DriftTable(0.04, [0, 1, 2, 3], [2, 2, 2, 2], scatter=0.01)
swarm = ions.properties(300, 1, "A", E_over_N=1, ion_molar_mass=0.04, tables={"A": table})
print(swarm.reduced_mobility, realgas.compressibility(300, 1, "H2"))
print(therapeutic.properties(293.15, 101325, "O2").density)
"""
    done = subprocess.run([sys.executable, "-c", script], capture_output=True, text=True)
    assert done.returncode == 0, done.stderr
    assert_allclose([float(word) for word in done.stdout.split()], [2, 1, 1.330], rtol=1e-3)


@pytest.mark.parametrize(
    ("formula", "name"), [("H3N", "NH3"), ("O2S", "SO2"), ("F6S", "SF6"), ("HOH", "H2O")]
)
def test_a_tabulated_volume_does_not_depend_on_the_order_of_atoms(formula, name):
    assert therapeutic.Molecule.from_formula(formula) == therapeutic.Molecule.from_formula(name)
