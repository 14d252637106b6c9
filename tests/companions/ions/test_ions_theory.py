"""The limits and identities of the ion model, and its input checks. All tables are made up."""

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from numpy.testing import assert_allclose

from thermophy import ThermophyError, ions
from thermophy.ions import DriftTable

K_B, CHARGE, R, LOSCHMIDT = 1.380649e-23, 1.602176634e-19, 8.31446261815324, 2.686780111e25
T, P, ION = 300.0, 100.0, 0.039
N = P / (K_B * T)
FIELDS = np.concatenate([[0], np.geomspace(1, 300, 40)])


def falling(field):
    return 20 * (1 + (field / 40) ** 2) ** -0.1


def rising(field):
    return 3 * (1 + (field / 90) ** 2) ** 0.05


TABLES = {
    "A": DriftTable(0.004, FIELDS, falling(FIELDS), a_star=1.1),
    "B": DriftTable(0.040, FIELDS, rising(FIELDS), a_star=0.9),
}


def swarm(X="A:1,B:1", field=50.0, **changes):
    arguments = {"T": T, "p": P, "ion_molar_mass": ION, "tables": TABLES} | changes
    return ions.properties(X=X, E_over_N=field, **arguments)


def values(result):
    return np.array(list(vars(result).values()))


def test_a_pure_gas_gives_its_table_and_the_einstein_relations():
    field = np.array([0, 0.3, 7, 55, 300])
    result = swarm("A", field, gamma_transverse=-0.2)
    assert_allclose(result.reduced_mobility, falling(field), rtol=1e-5)
    assert_allclose(result.mobility, 1e-4 * falling(field) * LOSCHMIDT / N, rtol=1e-5)
    assert_allclose(result.drift_velocity, 2.68678 * falling(field) * field, rtol=1e-5)
    slope, scale = -0.2 * field**2 / (40**2 + field**2), K_B * result.mobility / CHARGE
    along, across = result.temperature_longitudinal, result.temperature_transverse
    assert_allclose(result.diffusion_longitudinal, scale * along * (1 + slope), rtol=1e-4)
    assert_allclose(result.diffusion_transverse, scale * across * (1 - 0.2 * slope), rtol=1e-4)


def test_a_pure_gas_gives_the_diffusion_in_its_table():
    along, across = 1e20 * (1 + FIELDS**2), 1e20 * (1 + FIELDS**2 / 3)
    table = DriftTable(0.004, FIELDS, falling(FIELDS), ND_longitudinal=along, ND_transverse=across)
    result = swarm("A:1,B:0", FIELDS, tables=TABLES | {"A": table})
    assert_allclose(result.diffusion_longitudinal * N, along, rtol=1e-12)
    assert_allclose(result.diffusion_transverse * N, across, rtol=1e-12)


@given(st.floats(0, 1), st.sampled_from([1, -1, 3]))
def test_at_zero_field_blancs_law_and_einsteins_relation_hold(x, charge):
    result = swarm({"A": x, "B": 1 - x}, 0.0, charge=charge)
    assert_allclose(1 / result.reduced_mobility, x / 20 + (1 - x) / 3, rtol=1e-12)
    assert result.temperature_longitudinal == result.temperature_transverse == T
    einstein = K_B * T * result.mobility / (abs(charge) * CHARGE)
    for name, value in vars(result).items():
        if "diffusion" in name:
            assert_allclose(value, einstein, rtol=1e-12, err_msg=name)


@given(st.floats(0, 1), st.floats(0, 300), st.floats(0.002, 0.5))
def test_the_temperatures_share_wanniers_energy(x, field, ion):
    result = swarm({"A": x, "B": 1 - x}, field, ion_molar_mass=ion)
    weights = [x / ((ion + 0.004) * falling(field)), (1 - x) / ((ion + 0.04) * rising(field))]
    assert_allclose(result.mean_molar_mass, np.average([0.004, 0.04], weights=weights), rtol=1e-5)
    total = result.temperature_longitudinal + 2 * result.temperature_transverse
    expected = 3 * T + result.mean_molar_mass * result.drift_velocity**2 / R
    assert_allclose(total, expected, rtol=1e-12)


@given(st.floats(0, 1), st.floats(0, 300))
def test_splitting_a_gas_in_two_changes_nothing(x, field):
    split = swarm({"B": 1, "A": x, "C": 1 - x}, field, tables=TABLES | {"C": TABLES["A"]})
    assert_allclose(values(split), values(swarm("A:1,B:1", field)), rtol=1e-12)


def test_eq_12_linearises_the_momentum_and_energy_balances():
    """With K_j ∝ E^s, each collision frequency is a power of the ion's field energy."""
    s, x, M, K0 = 1e-4, np.array([0.3, 0.7]), np.array([0.004, 0.04]), np.array([12.0, 4.0])
    tables = {
        name: DriftTable(M[j], [1, 100], K0[j] * 10 ** np.array([-s, s]))
        for j, name in enumerate("AB")
    }
    K_j = K0
    for _ in range(20):
        K = 1 / np.sum(x / K_j)
        mean_mass = np.average(M, weights=x / ((ION + M) * K_j))
        K_j = K0 * ((ION + mean_mass) * K**2 / ((ION + M) * K0**2)) ** (s / (2 + 2 * s))
    result = swarm("A:3,B:7", 10.0, tables=tables)
    # The paper also linearises in the energy, with Δ − 1 for ln Δ.
    ratio = (ION + mean_mass) * K**2 / ((ION + M) * K0**2)
    linearised = np.sum(x / K0 * (ratio - 1)) / np.sum(x / K0 * np.log(ratio))
    deviation = 1 / result.reduced_mobility - 1 / result.blanc_reduced_mobility
    assert deviation == pytest.approx((1 / K - np.sum(x / K0)) * linearised, rel=2e-3)


def test_at_low_field_eq_26_equals_the_einstein_relations_of_the_mixture():
    """That is how it was derived, so the two agree to order (E/N)²."""
    field = 2.0 * np.exp([-0.01, 0, 0.01])
    result = swarm(field=field, gamma_transverse=-0.2)
    slope = np.log(result.mobility[2] / result.mobility[0]) / 0.02
    for direction, gamma in (("longitudinal", 1), ("transverse", -0.2)):
        T_ion = getattr(result, f"temperature_{direction}")[1]
        einstein = K_B * T_ion * result.mobility[1] / CHARGE * (1 + gamma * slope)
        assert_allclose(getattr(result, f"diffusion_{direction}")[1], einstein, rtol=3e-6)
    assert abs(result.reduced_mobility[1] / result.blanc_reduced_mobility[1] - 1) > 2e-5


def maxwell(mobility_ratio, mass_ratio):
    """The case of Fig. 1: an equimolar mixture at high field, with m = M_2."""
    tables = {
        "A": DriftTable(0.02 * mass_ratio, [0, 1e6], [mobility_ratio] * 2, a_star=5 / 6),
        "B": DriftTable(0.02, [0, 1e6], [1, 1], a_star=5 / 6),
    }
    return swarm(field=1e6, ion_molar_mass=0.02, tables=tables)


def blanc_ratio(mobility_ratio, mass_ratio):
    result = maxwell(mobility_ratio, mass_ratio)
    return result.blanc_diffusion_longitudinal / result.diffusion_longitudinal


@given(st.floats(0.01, 100), st.floats(0.06, 40))
def test_maxwell_mobility_obeys_blancs_law(mobility_ratio, mass_ratio):
    K0 = maxwell(mobility_ratio, mass_ratio).reduced_mobility
    assert_allclose(K0, 2 / (1 + 1 / mobility_ratio), rtol=1e-13)


def test_maxwell_diffusion_deviates_downwards_as_in_fig_1():
    assert blanc_ratio(1, 1) == pytest.approx(1, rel=1e-12)
    for mass_ratio in np.geomspace(0.06, 3.5, 8):
        ratios = [blanc_ratio(K, mass_ratio) for K in np.geomspace(0.01, 100, 41)]
        assert 0 < min(ratios) < 0.5 and max(ratios) < 1


def test_the_deviation_turns_where_the_other_gas_is_much_heavier_and_slower():
    assert max(blanc_ratio(K, 4.5) for K in np.linspace(0.3, 1, 15)) > 1


def test_inputs_broadcast():
    p, field = np.array([10.0, 100.0])[:, None, None], [[0], [20], [50]]
    result = values(swarm({"a": [0, 1, 2, 3], "B": 1}, field, p=p))
    assert result.shape == (11, 2, 3, 4)
    assert_allclose(result[:, 1, 2, 1], values(swarm()), rtol=1e-13)
    assert all(isinstance(value, float) for value in vars(swarm()).values())
    assert values(swarm(field=[])).shape == (11, 0)


def test_the_table_of_an_absent_gas_need_not_reach_the_field():
    tables = TABLES | {"B": DriftTable(0.04, [10, 20], [3, 1])}
    assert_allclose(values(swarm("A:1,B:0", [0, 99], tables=tables)), values(swarm("A", [0, 99])))


STEEP = {"A": DriftTable(0.004, [10, 100], [20, 1]), "B": DriftTable(0.04, [10, 100], [0.1, 1])}


@pytest.mark.parametrize(
    ("changes", "message"),
    [
        ({"field": [10, 400]}, "400 Td in cell 1, but the table of A covers only 0 to 300 Td"),
        ({"field": 5, "tables": STEEP}, "5 Td, but the table of A covers only 10 to 100 Td"),
        ({"field": -1}, "E_over_N = -1 Td"),
        ({"T": [300, np.nan]}, "T = nan K in cell 1"),
        ({"X": "C"}, "unknown species 'C'"),
        ({"tables": [TABLES["A"]]}, "tables must be a mapping"),
        ({"tables": {"A": [1, 2], "B": TABLES["B"]}}, r"tables\['A'\] must be a DriftTable"),
        ({"ion_molar_mass": 5.5e-7}, "ion_molar_mass = 5.5e-07"),
        ({"charge": 0}, "charge must be"),
        ({"charge": 1.6e-19}, "charge must be"),
        ({"gamma_transverse": 0.1}, "gamma_transverse = 0.1"),
        ({"X": "A", "tables": STEEP}, "mobility in A has .* = -1.3 at .* give its table ND_long"),
        ({"X": "A:9,B:1", "field": [90, 10], "tables": STEEP}, "no positive mobility .* cell 1"),
    ],
)
def test_bad_input_is_named(changes, message):
    with pytest.raises(ThermophyError, match=message):
        swarm(**changes)
