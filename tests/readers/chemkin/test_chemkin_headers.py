"""The first line of a thermo record: fillers, late elements, commas and the phase."""

import cantera
import pytest
from cantera import ck2yaml
from reader_samples import RANGE, nasa7, nasa9, read_texts, with_warnings

from thermophy import ThermophyError

LIQUID = (9.0, 0, 0, 0, 0, 0, 0)


def read(folder, record, name="X"):
    """The one species of a thermo file, and the warnings."""
    gas, warnings = with_warnings(
        read_texts, folder, f"SPEC {name} END", record, f"{name} 2 400 5 0 0 1"
    )
    return gas.species[0], warnings


def with_tail(atoms, tail):
    return nasa7("X", atoms).replace("1\n", f"1{tail}\n", 1)


@pytest.mark.parametrize(
    "filler",
    [
        *("    O    0", "    0    O", "O   OO   O", "   OO   OO", "o   o", "N   O", "  N  "),
        *("0    0    ", "00   00   ", "0000000000", "0   O0   O", "    -    -", "*    *    "),
    ],
)
def test_a_filler_adds_no_atoms(tmp_path, filler):
    species, warnings = read(tmp_path, nasa7("X", f"C   8H   6{filler}", fifth="O   O"))
    assert (species.molar_mass, warnings) == (pytest.approx(0.102136), [])


def test_a_lone_zero_that_touches_a_count_warns_unless_the_name_settles_it(tmp_path):
    species, (warning,) = read(tmp_path, nasa7("X", "C   4H   10"))
    assert species.composition == (("C", 4), ("H", 1))
    assert "not part of the count" in warning
    assert read(tmp_path, nasa7("C8H6", "C   8H   60"), "C8H6")[1] == []
    assert read(tmp_path, nasa7("C8H60", "C   8H   60"), "C8H60")[1] != []


@pytest.mark.parametrize("field", ["O  1O", "O   l", "0   1", "O****", "O  **", "    1"])
def test_a_mistyped_count_is_no_filler(tmp_path, field):
    with pytest.raises(ThermophyError, match="columns 35-39"):
        read(tmp_path, nasa7("X", f"C   8H   6{field}"))


@pytest.mark.filterwarnings("ignore:NasaPoly2")
@pytest.mark.parametrize(
    ("atoms", "tail"),
    [
        ("H 144", "C     1388"),
        ("", "C     1388H      144"),
        ("C   0H   0", "C 1388    H 144     ! soot"),
        ("C 999H 144", "C     1388"),
        ("O   2", "C 12345678H      144"),
    ],
)
def test_elements_after_column_80_are_those_of_cantera(tmp_path, atoms, tail):
    record = with_tail(atoms, tail)
    species, warnings = read(tmp_path, record)
    mechanism, output = tmp_path / "ck.inp", tmp_path / "gas.yaml"
    plain = with_tail(atoms, "C     1388H      144") if "!" in tail else record
    mechanism.write_text(f"ELEM C H O END\nSPEC X END\nTHERMO ALL\n300. 1000. 5000.\n{plain}END\n")
    ck2yaml.convert(str(mechanism), out_name=str(output), quiet=True)
    assert dict(species.composition) == cantera.Solution(output).species(0).composition
    assert warnings == []


@pytest.mark.parametrize("tail", [" in 1999", "C2H4", "   G3B3", " from Burcat 2005", " H 144"])
def test_a_remark_after_column_80_is_no_formula(tmp_path, tail):
    species, warnings = read(tmp_path, with_tail("H 144", tail))
    assert (species.composition, warnings) == ((("H", 144),), [])


def test_elements_set_apart_from_column_80_count_only_if_there_are_no_others(tmp_path):
    assert read(tmp_path, with_tail("", "  C 10 H 8"))[0].composition == (("C", 10), ("H", 8))
    assert "after column 80" in read(tmp_path, with_tail("H   8", "  C 10"))[1][0]


@pytest.mark.parametrize(
    "temperatures",
    [f"{RANGE[:20]} 1000,", f"{RANGE[:20]} 1000.,", f"{RANGE[:20]}  1000.0,", " 300., 5000, 1000;"],
)
def test_a_comma_ends_a_temperature(tmp_path, temperatures):
    species, warnings = read(tmp_path, nasa7("X", "C   2H   2", temperatures))
    assert (species.thermo.bounds, warnings) == ((300, 1000, 5000), [])


def test_commas_between_the_fields_of_a_transport_record(tmp_path):
    gas = read_texts(tmp_path, "SPEC X", nasa7("X", "N   2"), "X, 1, 97.5, 3.6, 0, 1.8, 4.0,")
    assert (gas.species[0].well_depth, gas.species[0].rotational_relaxation) == (97.5, 4)


@pytest.mark.parametrize("phase", "LSCl")
@pytest.mark.parametrize("indent", ["", "  "])
def test_a_gas_record_beats_a_condensed_one(tmp_path, phase, indent):
    liquid = indent + nasa7("X", "H   2O   1", phase=phase, upper=LIQUID, lower=LIQUID)
    gas = nasa7("X", "H   2O   1")
    assert read(tmp_path, liquid + gas) == read(tmp_path, gas + liquid) == read(tmp_path, gas)
    if not (indent and phase == "C"):
        species, (warning,) = read(tmp_path, liquid)
        assert species.thermo.heat_capacity(400) == 9
        assert "liquid or solid" in warning


def test_a_gas_record_wins_from_a_later_file_and_in_glenn_format(tmp_path):
    water = [("H", 2), ("O", 1)]
    mechanism = f"SPEC X END\nTHERMO\n{nasa9('X', water, 18.015, phase=2)}END"
    gas = read_texts(tmp_path, mechanism, nasa7("X", "H   2O   1"), "X 2 400 5 0 0 1")
    assert gas.species[0].thermo.bounds == (300, 1000, 5000)


@pytest.mark.parametrize(
    "atoms", ["H   2O   1N   1S   1", "H   2O   1N   1CL 1.", "H   2O   1N   1C 100"]
)
def test_a_fourth_element_is_not_the_phase(tmp_path, atoms):
    for phase in "G ":
        assert read(tmp_path, nasa7("X", atoms, phase=phase))[1] == []
