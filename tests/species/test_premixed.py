"""The equivalence ratio and "air", against Cantera."""

from dataclasses import replace

import cantera as ct
import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

import thermophy as tp
from thermophy import realgas, therapeutic

SOLUTION = ct.Solution("gri30.yaml")
AIR = "O2:1,N2:3.76"


def blends(main, others):
    return st.fixed_dictionaries(
        {main: st.floats(1, 10)}, optional=dict.fromkeys(others, st.floats(0, 0.2))
    )


@given(
    st.floats(0, 50),
    blends("CH4", ["H2", "CH3OH", "NH3", "CO2", "O2", "AR"]),
    blends("O2", ["N2", "N2O", "H2O", "CO", "H2"]),
)
def test_premixed_equals_cantera(gri, phi, fuel, oxidiser):
    SOLUTION.set_equivalence_ratio(phi, fuel, oxidiser)
    np.testing.assert_allclose(tp.premixed(gri, phi, fuel, oxidiser), SOLUTION.X, 1e-12, 1e-200)


def test_arrays_of_phi_and_of_fuels_broadcast(gri):
    phi, hydrogen = np.array([[0.0], [0.7], [2.0]]), np.array([0.0, 3.0])
    X = tp.premixed(gri, phi=phi, fuel={"CH4": 1, "H2": hydrogen})
    assert X.shape == (3, 2, 53)
    for i, j in np.ndindex(3, 2):
        SOLUTION.set_equivalence_ratio(phi[i, 0], {"CH4": 1, "H2": hydrogen[j]}, AIR)
        np.testing.assert_allclose(X[i, j], SOLUTION.X, 1e-12)


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        ((-1, "CH4"), "phi must be"),
        (([1, np.nan], "CH4"), "not nan"),
        ((1, "air", "CH4"), "swapped"),
        ((1, "H2O"), "needs no oxygen"),
        ((1, "CH4", "N2"), "no oxygen to spare"),
        ((1, "CH4:-1"), "CH4 in the fuel is -1"),
        ((1, "CH4:0"), "all zero"),
        ((1, [1, 2]), "53 species"),
        (([1, 2, 3], {"CH4": [1, 2]}), "do not broadcast"),
    ],
)
def test_what_has_no_equivalence_ratio_is_refused(gri, arguments, message):
    with pytest.raises(tp.ThermophyError, match=message):
        tp.premixed(gri, *arguments)


def renamed(gas, **changes):
    return tp.Gas(replace(s, **changes.get(s.name, {})) for s in gas.species)


def test_an_element_that_does_not_count_is_named(small_gas):
    silane = renamed(small_gas, NH3={"composition": (("Si", 1.0), ("H", 4.0))})
    with pytest.warns(tp.ThermophyWarning, match="takes Si as inert"):
        tp.premixed(silane, 1.0, "NH3")


def test_air_is_the_same_gas_by_moles_and_by_mass(gri_table):
    fast = tp.Evaluator(gri_table)
    SOLUTION.TPX = 300, 1e5, AIR
    for given_as in ({"X": "air"}, {"Y": "Air"}, {"Y": {"AIR": 2}}):
        density = fast.evaluate(300.0, 1e5, properties="density", **given_as).density
        assert density == pytest.approx(SOLUTION.density, rel=1e-12)
    hot = [tp.Inlet(4000.0, **given_as) for given_as in ({"Y": "air"}, {"X": AIR})]
    ours, written_out = (tp.equilibrium_temperature(gri_table.gas, inlet) for inlet in hot)
    assert ours == pytest.approx(written_out)


def test_air_adds_to_its_parts(gri):
    mixed = tp.premixed(gri, 1.0, "CH4", "O2:1,air:4.76")
    np.testing.assert_allclose(mixed, tp.premixed(gri, 1.0, "CH4", "O2:2,N2:3.76"))


def test_air_in_a_gas_with_other_names(small_gas):
    assert tp.premixed(renamed(small_gas, Xe={"name": "AIR"}), 1.0, "H2:1,air:1", "O2")[-1] > 0
    numbered = renamed(small_gas, O2={"name": "O2(3)"})
    np.testing.assert_array_equal(*(tp.premixed(gas, 1.0, "H2") for gas in (numbered, small_gas)))
    with pytest.raises(tp.ThermophyError, match="has no species N2"):
        tp.premixed(tp.builtin_gas(["H2", "O2"]), 1.0, "H2")


def test_the_companion_models_know_air():
    enriched = therapeutic.properties(300.0, 1e5, "o2:1,air:4.76")
    assert enriched.cp == pytest.approx(therapeutic.properties(300.0, 1e5, "O2:2,N2:3.76").cp)
    assert therapeutic.blanc_diffusivity("air", {"air": 2e-5}) == pytest.approx(2e-5)
    assert realgas.density(300.0, 1e7, "air") == pytest.approx(realgas.density(300.0, 1e7, AIR))
