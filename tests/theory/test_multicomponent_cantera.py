"""The dense multicomponent theory against Cantera's, on random states and those of flames."""

from functools import cache

import cantera as ct
import numpy as np
import pytest
from numpy.polynomial.polynomial import polyval

import thermophy as tp
from thermophy._bench import fluxes, timing
from thermophy._theory.model import PairBlock

FUELS = {"h2o2.yaml": "H2", "gri30.yaml": "CH4"}


def random(mechanism):
    return timing.random_states(len(models(mechanism)[0].names), 100, (300, 2500))


def sparse(mechanism):
    """A few species make up most of each cell, and the rest are traces of every size."""
    T, p, X = random(mechanism)
    X = (X / X.max(axis=1, keepdims=True)) ** X.shape[1]
    return timing.States(T, p, X / X.sum(axis=1, keepdims=True))


@cache
def flame(mechanism):
    """The nodes of a stoichiometric flame in air, from 310 K until it has nearly burnt out."""
    solution = ct.Solution(mechanism)
    solution.TP = 300, ct.one_atm
    solution.set_equivalence_ratio(1, FUELS[mechanism], "O2:1,N2:3.76")
    solved = ct.FreeFlame(solution, width=0.02)
    solved.set_refine_criteria(ratio=5, slope=0.4, curve=0.8)
    solved.solve(loglevel=0)
    inside = (solved.T > 310) & (solved.T[-1] - 10 > solved.T)
    X = np.maximum(solved.X.T[inside], 0)
    return timing.States(solved.T[inside], np.full(len(X), ct.one_atm), X / X.sum(1)[:, None])


@cache
def models(mechanism):
    ours = tp.DirectEvaluator(tp.read_gas(mechanism), model="multicomponent", soret=True)
    return ours, ct.Solution(mechanism, transport_model="multicomponent")


every_field = pytest.mark.parametrize(
    ("mechanism", "kind"), [(m, kind) for m in FUELS for kind in (random, flame)]
)


@every_field
def test_conductivity_thermal_diffusion_and_fluxes_match_cantera(mechanism, kind):
    (ours, theirs), states = models(mechanism), kind(mechanism)
    both = fluxes.gradients(states)
    for grad in (both, both._replace(T=0 * both.T)):
        worst = fluxes.worst_differences(
            fluxes.results(ours, states, grad), fluxes.cantera_results(theirs, states, grad)
        )
        assert worst["conductivity"] < 0.002
        assert worst["thermal_diffusion"] < 0.01
        assert worst["mass_flux"] < 0.003


@every_field
def test_the_matrix_is_canteras_multi_diff_coeffs(mechanism, kind):
    (ours, theirs), states = models(mechanism), kind(mechanism)
    worst = 0.0
    for matrix, *state in zip(ours.multicomponent_diffusion(*states), *states, strict=True):
        theirs.TPX = state
        expected = theirs.multi_diff_coeffs
        assert not matrix.diagonal().any()
        worst = max(worst, np.max(np.abs(matrix - expected).max(1) / np.abs(expected).max(1)))
    assert worst < 0.003


def test_with_canteras_collision_integrals_the_equations_are_exactly_its_own(monkeypatch):
    """So all the differences above come from the pairs' data, for which Cantera has older fits."""
    theirs, states = models("h2o2.yaml")[1], sparse("h2o2.yaml")
    # No two of these species are of one kind, so the kinds are the species.
    species = range(theirs.n_species)
    fits = [[theirs.get_collision_integral_polynomials(k, n) for n in species] for k in species]

    def integral_ratios(pairs, T):
        log_T_star = np.log(T) - pairs.log_depth[np.ix_(*[pairs.row_potential] * 2)]
        A, B, C = polyval(log_T_star, np.transpose(fits, (3, 2, 0, 1)), tensor=False)
        theirs.TP = T, 1.0
        D = theirs.binary_diff_coeffs
        by_viscosity = ct.gas_constant * T * theirs.species_viscosities / theirs.molecular_weights
        np.fill_diagonal(D, 1.2 * A.diagonal() * by_viscosity)
        return T**1.5 / D, A, B, C

    monkeypatch.setattr(PairBlock, "integral_ratios", integral_ratios)
    ours = tp.DirectEvaluator(tp.read_gas("h2o2.yaml"), model="multicomponent", soret=True)
    grad = fluxes.gradients(states)
    worst = fluxes.worst_differences(
        fluxes.results(ours, states, grad), fluxes.cantera_results(theirs, states, grad)
    )
    assert max(worst[name] for name in ("conductivity", "thermal_diffusion", "mass_flux")) < 1e-9
