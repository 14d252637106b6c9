"""The momentum-transfer theory of ions in a gas mixture, without input checks.

Equation numbers are those of Whealton, Mason and Robson, "Composition dependence of ion-transport
coefficients in gas mixtures". All is in SI units. m is the mass of the ion, M that of each gas
molecule, x the mole fractions, and `slope` is d ln K/d ln(E/N). Gases are on the last axis.
"""

import numpy as np

from thermophy._constants import BOLTZMANN, Floats


def energy_ratio(m: float, M: Floats, x: Floats, K: Floats) -> Floats:
    """Δ_j of Eq. 13: the ion's field energy in the mixture, over that in the pure gas j."""
    momentum = np.sum(x / K, axis=-1, keepdims=True)
    energy = np.sum(x / ((m + M) * K), axis=-1, keepdims=True)
    return 1 / ((m + M) * K**2 * momentum * energy)


def blanc_deviation(m: float, M: Floats, x: Floats, K: Floats, slope: Floats) -> Floats:
    """Eq. 12: 1/K − Σ_j x_j/K_j = ½ Σ_j (x_j/K_j) (d ln K_j/d ln(E/N)) (1 − Δ_j)."""
    return np.sum(x / K * slope * (1 - energy_ratio(m, M, x, K)), axis=-1) / 2


def mean_masses(m: float, M: Floats, a_star: Floats, x: Floats, K: Floats) -> tuple[Floats, Floats]:
    """⟨M⟩ of Eq. 6 and ⟨M A*⟩ of Eq. 22, with ω_j = x_j/((m + M_j) K_j), which leads Eq. 27."""
    omega = x / ((m + M) * K)
    total = np.sum(omega, axis=-1)
    return omega @ M / total, omega @ (M * a_star) / total


def ion_temperatures(
    T: Floats, m: float, M: Floats, MA: Floats, velocity: Floats
) -> tuple[Floats, Floats]:
    """T∥ of Eq. 20 and T⊥ of Eq. 21, from ⟨M⟩, ⟨M A*⟩ and the drift velocity."""
    heating = velocity**2 / (BOLTZMANN * (5 * m + 3 * MA))
    return T + (5 * m * M - (2 * m - M) * MA) * heating, T + (m + M) * MA * heating


def einstein_diffusion(
    charge: float, K: Floats, slope: Floats, T_ion: Floats, gamma: float
) -> Floats:
    """Eq. 19: D = (k T_ion K/e) (1 + γ d ln K/d ln(E/N)). Eq. 17 has γ = 1, and Eq. 18 γ = 0."""
    return BOLTZMANN * T_ion * K / charge * (1 + gamma * slope)


def inverse_diffusion(
    charge: float,
    x: Floats,
    D: Floats,
    T_pure: Floats,
    T_ion: Floats,
    deviation: Floats,
    gamma: float,
) -> Floats:
    """1/D of the mixture by Eq. 26, in which `deviation` is the right side of Eq. 12:

    1/D − Σ_j x_j/D_j = Σ_j (x_j/D_j) (T_j − T_ion)/T_ion + e (1 + 2γ) deviation/(k T_ion).

    The two sums combine into one of positive terms.
    """
    heating = np.sum(x / D * T_pure, axis=-1) / T_ion
    return heating + charge * (1 + 2 * gamma) * deviation / (BOLTZMANN * T_ion)
