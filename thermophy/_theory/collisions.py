"""The reduced collision integrals Ω11, Ω12 and Ω22 of the Stockmayer potential.

The model is that of Monchick and Mason, J. Chem. Phys. 35, 1676 (1961): the dipoles keep their
orientation during a collision, and all orientations are equally likely. At δ* = 0 it is the
Lennard-Jones potential. The values are not those of the 1961 tables, but come from the quadrature
in tools/make_collision_integrals.py, which stores each integral as one Chebyshev surface:

    ln Ω = Σ_k Σ_m c_km T_k(x) T_m(y)

Here x = (ln T* − LOG_T_CENTRE)/LOG_T_HALF_WIDTH spans T* from 0.1 to 10⁴, and y is
`mapped_dipole(δ*)`. Above T* = 10⁴ only the repulsive wall matters, and Ω goes on as the power of
T* that matches the surface in value and slope.
"""

import hashlib
import json
import math
from functools import cache
from pathlib import Path

import numpy as np
from numpy.polynomial.chebyshev import chebder, chebval
from numpy.typing import ArrayLike

from thermophy._constants import Floats
from thermophy._errors import ThermophyError
from thermophy._species.composition import real_array

MIN_REDUCED_TEMPERATURE = 0.1
POWER_LAW_TEMPERATURE = 1e4  # the T* at which the surface ends and its continuation begins
MAX_REDUCED_DIPOLE = 4.0

LOG_T_CENTRE = math.log(POWER_LAW_TEMPERATURE * MIN_REDUCED_TEMPERATURE) / 2
LOG_T_HALF_WIDTH = math.log(POWER_LAW_TEMPERATURE / MIN_REDUCED_TEMPERATURE) / 2
DIPOLE_SCALE = 0.1

SURFACE_FILE = Path(__file__).with_name("collision_integrals.json")


def collision_integral(order: int, T_star: ArrayLike, delta_star: ArrayLike = 0.0) -> Floats:
    """Ω11, Ω12 or Ω22 (`order` is 11, 12 or 22), over its value for rigid spheres.

    T* = kT/ε must be at least 0.1, and δ* = d²/(2εσ³) between 0 and 4. The two broadcast.

    >>> print(f"{collision_integral(22, 2.0):.4f}")
    1.1758
    """
    T_star = real_array(T_star, "the reduced temperature T*")
    outside = ~((T_star >= MIN_REDUCED_TEMPERATURE) & (T_star < math.inf))
    if outside.any():
        raise ThermophyError(
            "collision integrals need a finite reduced temperature T* = kT/ε of at least "
            f"{MIN_REDUCED_TEMPERATURE:g}, not {T_star[outside][0]}"
        )
    curves = collision_curves(order, delta_star)
    try:
        np.broadcast_shapes(T_star.shape, curves.shape[1:])
    except ValueError:
        raise ThermophyError(
            f"T* of shape {T_star.shape} and δ* of shape {curves.shape[1:]} do not broadcast"
        ) from None
    return np.exp(log_collision_integral(curves, np.log(T_star)))


def collision_curves(order: int, delta_star: ArrayLike) -> Floats:
    """The Chebyshev coefficients of ln Ω in x at each δ*, with shape (terms, *δ*.shape)."""
    surfaces = _surfaces()
    if order not in surfaces:
        raise ThermophyError(f"the order of a collision integral is 11, 12 or 22, not {order!r}")
    delta_star = real_array(delta_star, "the reduced dipole moment δ*")
    outside = ~((delta_star >= 0) & (delta_star <= MAX_REDUCED_DIPOLE))
    if outside.any():
        raise ThermophyError(
            "collision integrals need a reduced dipole moment δ* = d²/(2εσ³) from 0 to "
            f"{MAX_REDUCED_DIPOLE:g}, not {delta_star[outside][0]}"
        )
    # Nearly all pairs of a mechanism share δ* = 0, so sum the series once for each distinct value.
    distinct, positions = np.unique(delta_star, return_inverse=True)
    curves = chebval(mapped_dipole(distinct), surfaces[order].T)
    return np.take(curves, positions.reshape(delta_star.shape), axis=1)


def log_collision_integral(curves: Floats, log_T_star: Floats) -> Floats:
    """ln Ω from `collision_curves`, by Clenshaw's recurrence and without any check.

    Each `curves[k]` broadcasts against `log_T_star`. This also compiles under numba, for one curve
    and one temperature.
    """
    mapped = (log_T_star - LOG_T_CENTRE) / LOG_T_HALF_WIDTH
    x = np.minimum(mapped, 1.0)
    twice_x = 2 * x
    b1 = b2 = end_slope = 0.0 * curves[0]
    for k in range(len(curves) - 1, 0, -1):
        b1, b2 = (curves[k] - b2) + twice_x * b1, b1
        end_slope = end_slope + k * k * curves[k]  # the slope of T_k at x = 1 is k²
    return curves[0] - b2 + x * b1 + end_slope * (mapped - x)


def log_slope(curves: Floats, log_T_star: Floats) -> Floats:
    """d ln Ω/d ln T*, from the same arguments as `log_collision_integral`."""
    x = np.minimum((log_T_star - LOG_T_CENTRE) / LOG_T_HALF_WIDTH, 1.0)
    return np.asarray(chebval(x, chebder(curves), tensor=False), float) / LOG_T_HALF_WIDTH


def mapped_dipole(delta_star: Floats) -> Floats:
    """The surface's variable y, from −1 at δ* = 0 to 1 at δ* = 4.

    It is even in δ*, as the average over orientations is. It is also nearly logarithmic above
    DIPOLE_SCALE, because in a cold gas Ω soon turns from a constant into a power of δ*.
    """
    stretched = np.arcsinh(delta_star / DIPOLE_SCALE)
    return 2 * (stretched / math.asinh(MAX_REDUCED_DIPOLE / DIPOLE_SCALE)) ** 2 - 1


@cache
def surface_fingerprint() -> str:
    """A SHA-256 hash of the coefficients and their mapping, whatever the layout of the file."""
    mapping = [MIN_REDUCED_TEMPERATURE, POWER_LAW_TEMPERATURE, MAX_REDUCED_DIPOLE, DIPOLE_SCALE]
    coefficients = {order: surface.tolist() for order, surface in _surfaces().items()}
    return hashlib.sha256(json.dumps([mapping, coefficients], sort_keys=True).encode()).hexdigest()


@cache
def _surfaces() -> dict[int, Floats]:
    """The coefficients c_km of each order."""
    stored = json.loads(SURFACE_FILE.read_text(encoding="utf-8"))
    return {int(order): np.array(rows) for order, rows in stored["coefficients"].items()}
