"""Lennard-Jones parameters from a molecule's formula and mass.

With n atoms, of which n_X are of elements other than H, C, N and O and together weigh W_X,

    σ³/Å³     = v0 + v1 n_H + v2 n_C + v3 (n_N + n_O) + v4 n_X + v5 W_X
    ln(ε/k/K) = e0 + e1 ln W + (e2 n_H + e3 (n_N + n_O) + e4 n_X)/n

where masses are in g/mol. Volumes add, so σ grows as the cube root of the size, as a droplet's
does. The well depth stops at the largest that was fitted. `tools/make_correlation.py` fits the
coefficients, and measures their error.
"""

import functools
import json
from collections.abc import Sequence
from pathlib import Path
from typing import NamedTuple

import numpy as np

from thermophy._constants import ANGSTROM, Floats
from thermophy._readers.elements import Formula, nuclei, standard_weights

COEFFICIENTS_FILE = Path(__file__).with_name("correlation.json")


class Coefficients(NamedTuple):
    """The v and e of the equations above, and the limit of ε/k in K."""

    volume: Sequence[float]
    log_well_depth: Sequence[float]
    max_well_depth: float


@functools.cache
def fitted_coefficients() -> Coefficients:
    """The coefficients that come with the library."""
    return Coefficients(**json.loads(COEFFICIENTS_FILE.read_text(encoding="utf-8")))


def terms(composition: Formula, molar_mass: float) -> tuple[Floats, Floats]:
    """What the v multiply, and what the e multiply. `molar_mass` is in kg/mol."""
    atoms = dict(nuclei(composition))
    n = sum(atoms.values())
    common = {symbol: atoms.pop(symbol, 0.0) for symbol in "HCNO"}
    n_H, n_C, n_NO, n_X = common["H"], common["C"], common["N"] + common["O"], sum(atoms.values())
    W = 1000 * molar_mass
    W_common = sum(standard_weights()[symbol] * count for symbol, count in common.items())
    W_X = max(W - W_common, 0.0) if n_X else 0.0
    return (
        np.array([1.0, n_H, n_C, n_NO, n_X, W_X]),
        np.array([1.0, np.log(W), n_H / n, n_NO / n, n_X / n]),
    )


def lennard_jones(
    volume_terms: Floats, depth_terms: Floats, coefficients: Coefficients
) -> tuple[Floats, Floats]:
    """ε/k in K and σ in m, from the `terms` of one molecule, or from rows of them."""
    well_depth = np.exp(depth_terms @ np.array(coefficients.log_well_depth))
    diameter = np.cbrt(volume_terms @ np.array(coefficients.volume)) * ANGSTROM
    return np.minimum(well_depth, coefficients.max_well_depth), diameter
