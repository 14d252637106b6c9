import cantera as ct
import numpy as np
import pytest

import thermophy as tp
from thermophy._tables import compression, decomposition, pair_function

METHANE_AIR = tp.Inlet(300.0, 101325.0, X="CH4:1,O2:2,N2:7.52")


def test_the_range_spans_inlet_and_equilibrium_with_a_margin(gri):
    low, high = tp.precompute(gri, inlet=METHANE_AIR).T_range
    assert 240 < low < 270
    assert 1.1 * 2225.5 < high < 1.2 * 2225.5


@pytest.mark.parametrize("inlet", [tp.Inlet(1800.0, X="C2H6:1"), tp.Inlet(400.0, X="N2:1")])
def test_equilibrium_below_the_inlet_or_on_it(inlet):
    gas = tp.read_gas("gri30.yaml", species=["C2H6", "C2H4", "C2H2", "CH4", "H2", "N2"])
    low, high = tp.precompute(gas, inlet=inlet).T_range
    assert low < 0.9 * tp.equilibrium_temperature(gas, inlet) <= 0.9 * inlet.T + 1e-6
    assert high > 1.1 * inlet.T


def test_fuel_and_oxidiser_cover_their_flame():
    solution = ct.Solution("h2o2.yaml")
    solution.TPX = 300, 101325, "H2:2.1,O2:1,N2:3.76"
    solution.equilibrate("HP")
    inlets = [tp.Inlet(300.0, X="H2"), tp.Inlet(300.0, X="O2:1,N2:3.76")]
    high = tp.precompute(tp.read_gas("h2o2.yaml"), inlet=inlets).T_range[1]
    assert high == pytest.approx(1.15 * solution.T, rel=0.02)


def test_the_papers_layout_converges_in_every_property(gri):
    table = tp.precompute(gri, T_range=(300, 3000), segments=3, order=7)
    assert (table.segments, table.order, table.T_range) == (3, 7, (300, 3000))
    assert max(table.max_error.values()) < 1e-6


def test_a_coarse_layout_is_kept_with_a_warning_and_an_honest_error(small_gas):
    with pytest.warns(tp.ThermophyWarning, match="miss the tolerance of 1e-05"):
        table = tp.precompute(small_gas, T_range=(300, 3000), segments=2, order=2)
    assert (table.segments, table.order) == (2, 2)
    T = np.geomspace(300, 3000, 500)
    ratio = tp.Evaluator(table).species_conductivity(T) / tp.DirectEvaluator(
        small_gas
    ).species_conductivity(T)
    assert np.abs(ratio - 1).max() == pytest.approx(table.max_error["conductivity"], rel=0.05)


@pytest.mark.parametrize("given", [{"segments": 4}, {"order": 3}, {"order": 20}])
def test_half_a_layout_is_kept_and_the_rest_is_chosen(small_gas, given):
    table = tp.precompute(small_gas, T_range=(300, 3000), **given)
    assert all(getattr(table, name) == value for name, value in given.items())
    assert max(table.max_error.values()) <= 1e-5


@pytest.mark.parametrize(("span", "tolerance"), [((60, 30000), 1e-5), ((300, 3000), 1e-11)])
def test_wide_ranges_and_tight_tolerances(small_gas, span, tolerance):
    table = tp.precompute(small_gas, T_range=span, tolerance=tolerance)
    assert max(table.max_error.values()) <= tolerance


def test_few_species_keep_all_pairs_and_many_are_compressed(gri_table):
    assert tp.precompute(tp.builtin_gas(["N2", "O2", "H2"]), T_range=(300, 2500)).rank is None
    assert gri_table.rank < 40


def test_blocks_and_sketches_serve_as_well_as_the_whole_matrix(gri, monkeypatch):
    monkeypatch.setattr(pair_function, "_BLOCK", 13)
    monkeypatch.setattr(decomposition, "_SKETCH", 20)
    monkeypatch.setattr(compression, "_SAMPLE_KINDS", 8)
    table = tp.precompute(gri, T_range=(300, 2500), tolerance=1e-3)
    T = np.geomspace(300, 2500, 60)
    ratio = tp.Evaluator(table).binary_diffusion(T, 1) / tp.DirectEvaluator(gri).binary_diffusion(
        T, 1
    )
    assert np.abs(ratio - 1).max() == pytest.approx(table.max_error["diffusion"], rel=0.05)
    assert table.max_error["diffusion"] <= 1e-3


def test_cp_is_held_beyond_the_thermo_data_and_the_notes_say_so():
    gas = tp.builtin_gas(["CH4", "N2"], parameters="published")
    table = tp.precompute(gas, T_range=(300, 4500))
    assert table.notes == ("cp is held constant above the thermo data of CH4 (3500 K)",)
    fast, exact = (
        e.evaluate([4400, 4400], 1e5, "CH4") for e in (tp.Evaluator(table), tp.DirectEvaluator(gas))
    )
    assert fast.conductivity == pytest.approx(exact.conductivity, rel=1e-5)


def test_progress_is_reported(small_gas):
    calls = []
    tp.precompute(small_gas, T_range=(300, 900), progress=lambda *call: calls.append(call))
    assert len({stage for stage, _ in calls}) >= 2
    assert all(0 <= done <= 1 for _, done in calls)


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        ({"T_range": None}, "either"),
        ({"inlet": METHANE_AIR}, "either"),
        ({"T_range": None, "inlet": []}, "empty"),
        ({"T_range": None, "inlet": "N2"}, "expected an Inlet"),
        ({"T_range": (900, 300)}, "rising"),
        ({"T_range": (300, 300)}, "rising"),
        ({"T_range": (300, np.nan)}, "rising"),
        ({"T_range": 300}, "rising"),
        ({"T_range": (20, 300)}, r"H2O start at 57.24 K"),
        ({"segments": 0}, "segments"),
        ({"segments": 2.5}, "segments"),
        ({"segments": 10**6}, "from 1 to 256"),
        ({"order": 33}, "from 1 to 32"),
        ({"segments": 256, "order": 32}, "at most 2048"),
        ({"tolerance": 0}, "tolerance"),
        ({"tolerance": np.nan}, "tolerance"),
        ({"progress": True}, "function"),
        ({"cache": 3}, "path"),
        ({"T_range": (60, 1e6), "segments": 1, "order": 1}, "ask for more"),
    ],
)
def test_wrong_arguments(small_gas, arguments, message):
    with pytest.raises(tp.ThermophyError, match=message):
        tp.precompute(small_gas, **{"T_range": (300, 900)} | arguments)
