"""Thermo data that gives an impossible cp: transport holds cp/R at 2.5, and says so."""

from dataclasses import replace

import h5py
import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from numpy.polynomial import Polynomial

import thermophy as tp
from thermophy._species.thermo import Thermo
from thermophy._tables import schema


def thermo_of(*polynomials, bounds=(200.0, 6000.0)):
    rows = tuple((0.0, 0.0, *cp, *[0.0] * (7 - len(cp))) for cp in polynomials)
    return Thermo(bounds, rows)


def with_oxygen(gas, thermo):
    return tp.Gas(replace(s, thermo=thermo) if s.name == "O2" else s for s in gas.species)


@pytest.fixture(scope="module")
def gas(small_gas):
    """Its O2 has a cp/R of 2.5 at 750 K, and of zero at 2000 K."""
    return with_oxygen(small_gas, thermo_of((4.0, -2e-3)))


@pytest.fixture(scope="module")
def table(gas):
    with pytest.warns(tp.ThermophyWarning, match=r"O2 \(above 750 K\)") as caught:
        made = tp.precompute(gas, T_range=(300, 3000))
    assert len(caught) == 1
    return made


@given(st.lists(st.lists(st.floats(-3, 8), min_size=5, max_size=5), min_size=1, max_size=16))
def test_the_floor_changes_only_what_is_below_it(values):
    bounds = np.geomspace(200, 6000, len(values) + 1)
    fits = (
        Polynomial.fit(np.linspace(*bounds[n : n + 2], 5), cp, 4) for n, cp in enumerate(values)
    )
    thermo = thermo_of(*(fit.convert().coef for fit in fits), bounds=tuple(bounds))
    T = np.geomspace(100, 7000, 4001)
    given_cp, floored = thermo.heat_capacity(T), thermo.for_transport().heat_capacity(T)
    shallow = (given_cp >= 2.475) & (floored == given_cp)
    np.testing.assert_allclose(floored[~shallow], np.maximum(given_cp, 2.5)[~shallow], rtol=1e-6)


def test_a_narrow_dip_is_found():
    dip = thermo_of((2.47 + 1234.5**2, -2 * 1234.5, 1.0))
    np.testing.assert_allclose(dip.floored_spans, [1234.5 + np.sqrt(0.03) * np.array([-1, 1])])


def test_the_ripple_of_a_good_fit_is_left_alone(gri):
    assert gri.species[gri.index("N")].thermo.heat_capacity(np.arange(1000, 6000)).min() < 2.5
    assert all(s.thermo.for_transport() is s.thermo for s in gri.species)


def test_conductivity_is_that_of_the_floor(gas, table):
    T, X = np.array([500.0, 749.0, 751.0, 2000.0, 3000.0]), "O2:1,N2:1"
    by_hand = with_oxygen(gas, thermo_of((4.0, -2e-3), (2.5,), bounds=(200.0, 750.0, 6000.0)))
    exact, direct, fast = tp.DirectEvaluator(by_hand), tp.DirectEvaluator(gas), tp.Evaluator(table)
    direct.evaluate(700.0, 1e5, X)
    with pytest.warns(tp.ThermophyWarning, match="O2"):
        direct.evaluate(800.0, 1e5, X)
    for ours in (direct, fast):
        expected = exact.evaluate(T, 1e5, X).conductivity
        np.testing.assert_allclose(ours.evaluate(T, 1e5, X).conductivity, expected, rtol=1e-5)
        assert ours.evaluate(3000.0, 1e5, X).conductivity == pytest.approx(expected[-1], 1e-5)
        np.testing.assert_allclose(
            ours.species_conductivity(T), exact.species_conductivity(T), 1e-5
        )


def test_cp_is_as_given_but_never_makes_a_negative_prandtl_number(table):
    fast, X = tp.Evaluator(table), {"O2": [1e-3, 1], "N2": [1, 0]}
    with pytest.warns(tp.ThermophyWarning, match="cell 1.*O2 gives cp/R = -2"):
        cp = fast.evaluate(3000.0, 1e5, X, properties="cp").cp
    assert cp[1] == pytest.approx(-2 * 8.314462618 / 0.031998, rel=1e-4)
    for name in ("prandtl", "lewis"):
        with pytest.raises(tp.ThermophyError, match=r"cell 1.*O2"):
            fast.evaluate(3000.0, 1e5, X, properties=name)
    assert 0.6 < fast.evaluate(3000.0, 1e5, "O2:1e-3,N2:1", properties="prandtl").prandtl < 0.8


def test_only_a_table_that_reaches_the_floor_needs_version_2(gas, table, tmp_path):
    cool = tp.precompute(gas, T_range=(300, 700))
    for version, made in ((1, cool), (2, table)):
        made.save(tmp_path / "t.h5")
        with h5py.File(tmp_path / "t.h5") as file:
            assert file.attrs["format_version"] == version
        loaded = tp.load_table(tmp_path / "t.h5")
        assert (loaded.gas, loaded.notes) == (gas, made.notes)
        assert sum("below 2.5" in note for note in loaded.notes) == version - 1


def test_a_table_from_before_the_floor_gains_its_note(table, tmp_path, monkeypatch):
    monkeypatch.setattr(schema, "format_version", lambda *_: 1)
    tp.Table(replace(table._contents, notes=())).save(tmp_path / "old.h5")
    [note] = tp.load_table(tmp_path / "old.h5").notes
    assert "O2 (above 750 K)" in note


def test_a_bad_radical_only_upsets_an_equilibrium_in_which_it_is_major(gri):
    radical = replace(gri.species[gri.index("C2H3")], name="RAD")
    falling = [(*row[:6], row[6] - 1e-12, *row[7:]) for row in radical.thermo.coefficients]
    radical = replace(radical, thermo=replace(radical.thermo, coefficients=tuple(falling)))
    gas, inlet = tp.Gas([*gri.species, radical]), tp.Inlet(300.0, X="CH4:1,O2:2")
    assert tp.equilibrium_temperature(gas, inlet) == pytest.approx(
        tp.equilibrium_temperature(gri, inlet), abs=0.01
    )
    with pytest.warns(tp.ThermophyWarning, match="uncertain.*RAD gives no positive cp"):
        tp.equilibrium_temperature(gas, tp.Inlet(2200.0, X="RAD:1,N2:50"))
