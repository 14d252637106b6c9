"""Records that can be read but cannot be right, and sound ones that must give no warning."""

import re

import pytest
from reader_samples import LOWER, nasa7, read_texts, with_warnings, write, yaml_species

import thermophy as tp

ZEROS = (0,) * 7
NITROGEN = "X 1 97.53 3.621 0 1.76 4"


def read(folder, thermo, transport=NITROGEN, elements=""):
    gas, warnings = with_warnings(read_texts, folder, f"{elements} SPEC X END", thermo, transport)
    return gas.species[0], warnings


@pytest.mark.parametrize("zero", ["upper", "lower"])
@pytest.mark.parametrize(
    ("top", "middle"), [(5000, "300.00"), (5000, "5000.00"), (1000, ""), (1500, "")]
)
def test_the_one_polynomial_that_is_not_zero_holds_throughout(tmp_path, zero, top, middle):
    sets = {"upper": LOWER, "lower": LOWER, zero: ZEROS}
    species, warnings = read(
        tmp_path, nasa7("X", "N   2", f"{300:10.3f}{top:10.3f}{middle:>8}", **sets)
    )
    assert (species.thermo.bounds, warnings) == ((300, top), [])
    assert species.thermo.coefficients == ((0, 0, *LOWER),)


@pytest.mark.parametrize(("zero", "bounds"), [("upper", (300, 1000)), ("lower", (1000, 5000))])
def test_an_interval_of_zeros_is_cut_from_the_range(tmp_path, zero, bounds):
    species, (warning,) = read(tmp_path, nasa7("X", "N   2", **{zero: (0, 0, 0, 0, 0, -900, 3)}))
    assert species.thermo.bounds == bounds
    assert "polynomial of zeros" in warning


def test_a_polynomial_of_zeros_in_yaml(tmp_path):
    thermo = f"model: NASA7, temperature-ranges: [300, 300, 900], data: {[[*LOWER], [*ZEROS]]}"
    path = write(tmp_path, "gas.yaml", "species:\n" + yaml_species("X", "N: 2", thermo=thermo))
    assert tp.read_gas(path).species[0].thermo.coefficients == ((0, 0, *LOWER),)


def test_a_polynomial_that_runs_away(tmp_path):
    quartic = (3.5, 0, 0, 0, 1e-12, 0, 0)
    record = nasa7("X", "N   2", upper=quartic, lower=quartic)
    (warning,) = read(tmp_path, record)[1]
    assert re.search(r"impossibly high.*X \(cp/R = 628.5 at 5000 K for 2 atoms; therm", warning)
    assert read(tmp_path, record.replace("5000.000", "1500.000"))[1] == []
    assert read(tmp_path, record.replace("N   2", "ZZ  2"), elements="ELEM ZZ/500/")[1] == []


def test_low_cp_is_left_to_the_table(tmp_path):
    falling = (3.5, -1e-3, 0, 0, 0, 0, 0)
    assert read(tmp_path, nasa7("X", "N   2", upper=falling, lower=falling))[1] == []


def test_no_species_of_nasa_has_an_impossible_cp():
    _, warnings = with_warnings(tp.read_gas, "nasa_gas.yaml", missing_transport="estimate")
    assert [warning for warning in warnings if "impossibly" in warning] == []


@pytest.mark.parametrize(
    ("values", "named"),
    [
        ("3.621 97.53 0 1.76", "well depth 3.621 K, diameter 97.53 Å"),
        ("2.576 10.2 0 0", "well depth 2.576 K"),
        ("97.53 3.621e-10 0 1.76", "diameter 3.621e-10 Å"),
        ("97.53 0.3621 0 1.76", "diameter 0.3621 Å"),
        ("97.53 362.1 0 1.76", "diameter 362.1 Å"),
        ("1.35e-21 3.621 0 1.76", "well depth 1.35e-21 K"),
        ("97.53 3.621 6e-30 1.76", "dipole 6e-30 debye"),
        ("97.53 3.621 0 1.76e-30", "polarizability 1.76e-30 Å³"),
        ("38 2.92 0 280", "polarizability 280 Å³"),
    ],
)
def test_implausible_transport_data(tmp_path, values, named):
    (warning,) = read(tmp_path, nasa7("X", "N   2"), f"X 1 {values} 4")[1]
    assert warning.endswith(f"X ({named}; tran.dat, line 1)")


@pytest.mark.parametrize(
    ("atoms", "record"),
    [
        ("HE  1", "X 0 10.2 2.576 0 0 0"),
        ("LI  1", "X 0 1899 2.85 0 24.3 0"),
        ("FE  1", "X 0 7556 2.4 0 8.4 0"),
        ("K   1CL  1", "X 1 1930 4.4 10.3 0 1"),
        ("C9999H 999", "X 2 5000 70 0 9000 1"),
    ],
)
def test_extreme_but_real_molecules_give_no_warning(tmp_path, atoms, record):
    assert read(tmp_path, nasa7("X", atoms), record)[1] == []


def test_an_element_that_is_not_declared(tmp_path):
    species, (warning,) = read(tmp_path, nasa7("X", "CO  2"), elements="ELEM C O END")
    assert species.composition == (("Co", 2),)
    assert re.search(r"not among .*ELEMENTS.* X \(Co; therm.dat, line 1\)", warning)
    assert read(tmp_path, nasa7("X", "CO  2"), elements="ELEM co END")[1] == []
