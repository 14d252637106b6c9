"""What a table says of fitted and estimated species, also when it comes from a cache."""

from dataclasses import replace

import h5py
import pytest

import thermophy as tp

PLAIN = tp.builtin_gas(["N2", "H2O"], parameters="published")


def with_steam(**changes):
    return tp.Gas([PLAIN.species[0], replace(PLAIN.species[1], **changes)])


FITTED = with_steam(fitted_range=(400.0, 1000.0))
ESTIMATED = with_steam(source="estimated from its formula")


@pytest.mark.parametrize("T_range", [(400, 2500), (200, 1000)])
def test_a_fit_far_outside_its_data_warns_once_and_is_noted(T_range, tmp_path):
    for _ in ("built", "cached"):
        with pytest.warns(tp.ThermophyWarning, match=r"H2O \(fitted over 400-1000 K\)") as caught:
            table = tp.precompute(FITTED, T_range=T_range, cache=tmp_path)
        assert [str(warning.message) for warning in caught] == [table.notes[-1]]


def test_a_fit_near_its_data_is_quiet_and_survives_saving(tmp_path):
    tp.precompute(FITTED, T_range=(300, 1200)).save(tmp_path / "t.h5")
    loaded = tp.load_table(tmp_path / "t.h5")
    assert (loaded.gas, loaded.notes) == (FITTED, ())
    with h5py.File(tmp_path / "t.h5") as file:
        assert file.attrs["format_version"] == 2


def test_the_direct_evaluator_warns_once_when_it_gets_there():
    for use in (lambda d, T: d.evaluate(T, 1e5, "H2O"), lambda d, T: d.species_viscosity(T)):
        direct = tp.DirectEvaluator(FITTED)
        use(direct, [500.0, 1100.0])
        with pytest.warns(tp.ThermophyWarning, match="fitted over 400-1000 K"):
            use(direct, [500.0, 2500.0])
        use(direct, 2600.0)


def test_a_cached_table_has_the_notes_of_the_gas_that_was_asked_for(tmp_path):
    for gas in (ESTIMATED, PLAIN, FITTED, ESTIMATED):
        table = tp.precompute(gas, T_range=(400, 1000), cache=tmp_path)
        assert table.gas == gas
        assert ["estimated: H2O" in note for note in table.notes] == [True] * (gas is ESTIMATED)
    assert len(list(tmp_path.iterdir())) == 1


def test_a_long_note_names_every_estimated_species(tmp_path):
    gas = tp.Gas(replace(ESTIMATED.species[1], name=f"{k:0100}") for k in range(700))
    tp.precompute(gas, T_range=(400, 500)).save(tmp_path / "t.h5")
    [note] = tp.load_table(tmp_path / "t.h5").notes
    assert all(name in note for name in gas.names)


@pytest.mark.parametrize("span", [(0.0, 300.0), (900.0, 300.0), (300.0,), (300.0, float("nan"))])
def test_an_impossible_fitted_range_is_refused(span):
    with pytest.raises(tp.ThermophyError, match="fitted range"):
        with_steam(fitted_range=span)
