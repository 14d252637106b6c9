"""A null-collision Monte Carlo simulation of ions that drift through a gas.

It uses Newton's laws and isotropic elastic scattering, and nothing of the library.
"""

from typing import NamedTuple

import numpy as np

BOLTZMANN, AVOGADRO, CHARGE = 1.380649e-23, 6.02214076e23, 1.602176634e-19
LOSCHMIDT = 2.686780111e25
DENSITY = 1e22  # molecules in 1 m³
WINDOW = 100  # trial collisions, which is many times as long as an ion remembers its velocity


class Target(NamedTuple):
    """A gas whose rate coefficient is `rate + cross_section * relative speed`."""

    molar_mass: float
    rate: float = 0.0  # m³/s: the Maxwell model
    cross_section: float = 0.0  # m²: rigid spheres


class Swarm(NamedTuple):
    reduced_mobility: float
    temperature_longitudinal: float
    temperature_transverse: float
    diffusion_longitudinal: float
    diffusion_transverse: float


def simulate(ion_molar_mass, targets, fractions, T, townsends, windows=20):
    """Follow 1500 ions through `windows` windows, after two in which they settle."""
    random, ions = np.random.default_rng(7), 1500
    m = ion_molar_mass / AVOGADRO
    masses, rates, cross_sections = np.array(targets).T
    masses = masses / AVOGADRO
    field = townsends * 1e-21 * DENSITY
    ceilings = rates.copy()
    if cross_sections.any():  # bound the relative speed by multiples of its thermal and field parts
        reduced = m * masses / (m + masses)
        drag = DENSITY * np.dot(fractions, reduced * cross_sections)
        speeds = np.hypot(5 * np.sqrt(BOLTZMANN * T / reduced), 3 * np.sqrt(CHARGE * field / drag))
        ceilings += cross_sections * speeds
    trial_rates = DENSITY * np.multiply(fractions, ceilings)
    thresholds = np.cumsum(trial_rates)[:-1] / trial_rates.sum()
    push = np.array([0, 0, CHARGE * field / m])[:, None]

    velocity = np.zeros((3, ions))
    moves, times = np.zeros((windows + 2, 3, ions)), np.zeros((windows + 2, ions))
    squares = np.zeros((windows + 2, 3))
    for step in range((windows + 2) * WINDOW):
        window = step // WINDOW
        flight = random.exponential(1 / trial_rates.sum(), ions)
        moves[window] += (velocity + push * flight / 2) * flight
        times[window] += flight
        velocity += push * flight
        # Trials come at a constant rate, so the velocities just before them sample time evenly.
        squares[window] += np.mean(velocity**2, axis=1) / WINDOW

        gas = np.searchsorted(thresholds, random.random(ions))
        M = masses[gas]
        relative = velocity - np.sqrt(BOLTZMANN * T / M) * random.standard_normal((3, ions))
        speed = np.sqrt(np.sum(relative**2, axis=0))
        chance = (rates[gas] + cross_sections[gas] * speed) / ceilings[gas]
        assert np.mean(chance > 1) < 0.005, "the bound on the relative speed is too low"
        direction = random.standard_normal((3, ions))
        direction /= np.sqrt(np.sum(direction**2, axis=0))
        velocity += (random.random(ions) < chance) * M / (m + M) * (speed * direction - relative)

    moves, times, squares = moves[2:], times[2:], squares[2:].mean(axis=0)
    drift = moves[:, 2].sum() / times.sum()
    moves[:, 2] -= drift * times
    # The variance grows as 2 D t + constant, so two windows less one leave 2 D t.
    growth = np.mean((moves[1:] + moves[:-1]) ** 2, axis=(0, 2)) - np.mean(moves**2, axis=(0, 2))
    diffusion = growth / (2 * times.mean())
    return Swarm(
        drift / field * DENSITY / LOSCHMIDT * 1e4,
        m * (squares[2] - drift**2) / BOLTZMANN,
        m * squares[:2].mean() / BOLTZMANN,
        diffusion[2],
        diffusion[:2].mean(),
    )
