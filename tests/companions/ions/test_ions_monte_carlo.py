"""The ion model against a seeded simulation. Run with -s to see the errors, in per cent."""

import pytest
from ion_swarm import AVOGADRO, BOLTZMANN, CHARGE, DENSITY, LOSCHMIDT, Target, simulate

from thermophy import ions

ION, T = 0.02, 300.0
RIGID = {"light": Target(0.004, cross_section=3e-19), "heavy": Target(0.04, cross_section=8e-19)}


def errors(targets, tables, field):
    """The model relative to the simulation of the equimolar mixture, Blanc's law included."""
    simulated = simulate(ION, list(targets.values()), [0.5, 0.5], T, field)._asdict()
    X, p = dict.fromkeys(targets, 1), DENSITY * BOLTZMANN * T
    model = vars(ions.properties(T, p, X, E_over_N=field, ion_molar_mass=ION, tables=tables))
    found = {
        name: value / simulated[name.removeprefix("blanc_")] - 1
        for name, value in model.items()
        if name.removeprefix("blanc_") in simulated
    }
    print(f"\n{field} Td:", *(f"{name} {100 * error:+.1f}" for name, error in found.items()))
    return found


def maxwell_errors(targets, field):
    tables = {}
    for name, gas in targets.items():
        K0 = 1e4 * CHARGE * AVOGADRO * (1 / ION + 1 / gas.molar_mass) / (gas.rate * LOSCHMIDT)
        tables[name] = ions.DriftTable(gas.molar_mass, [0, field], [K0, K0], a_star=5 / 6)
    found = errors(targets, tables, field)
    for name in ("reduced_mobility", "temperature_longitudinal", "temperature_transverse"):
        assert abs(found[name]) < 0.005, name
    for name in ("diffusion_longitudinal", "diffusion_transverse"):
        assert abs(found[name]) < 0.04, name
    return found


def test_the_theory_is_exact_for_the_maxwell_model_where_blancs_law_fails():
    targets = {"light": Target(0.004, rate=1e-15), "heavy": Target(0.04, rate=2e-15)}
    assert maxwell_errors(targets, 150)["blanc_diffusion_longitudinal"] < -0.4


def test_blancs_law_can_also_overestimate_diffusion_in_the_maxwell_model():
    """The caption of Fig. 1 has no such case, but the simulation sides with Eq. 26."""
    targets = {"heavy": Target(0.6, rate=1.6e-15), "like": Target(ION, rate=1e-15)}
    assert maxwell_errors(targets, 1000)["blanc_diffusion_longitudinal"] > 0.3


@pytest.fixture(scope="module")
def rigid_tables():
    fields = [10, 20, 40, 80, 160]
    return {
        name: ions.DriftTable(
            gas.molar_mass, fields, [simulate(ION, [gas], [1], T, f, windows=10)[0] for f in fields]
        )
        for name, gas in RIGID.items()
    }


@pytest.mark.parametrize(
    ("field", "temperature", "diffusion"), [(20, 0.03, 0.11), (80, 0.12, 0.15)]
)
def test_rigid_spheres(rigid_tables, field, temperature, diffusion):
    found = errors(RIGID, rigid_tables, field)
    assert found["blanc_reduced_mobility"] > 0.04
    assert abs(found["reduced_mobility"]) < min(0.03, found["blanc_reduced_mobility"] / 3)
    for direction in ("longitudinal", "transverse"):
        assert abs(found[f"temperature_{direction}"]) < temperature
        assert abs(found[f"diffusion_{direction}"]) < diffusion
