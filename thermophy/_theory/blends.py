"""The temperatures that a flow can reach when its inlets mix and burn."""

import warnings
from collections.abc import Sequence
from itertools import combinations

import numpy as np

from thermophy._constants import Floats
from thermophy._errors import ThermophyWarning
from thermophy._species.gas import Gas
from thermophy._species.inlet import Inlet, inlet_mole_fractions
from thermophy._theory.equilibrium import equilibrium_temperature

_SHARES = 1 / (1 + np.exp(np.linspace(-5, 5, 11)))  # crowded at the ends, where a fuel is dilute


def reachable_temperatures(gas: Gas, inlets: Sequence[Inlet]) -> list[float]:
    """Each inlet's own and equilibrium temperature, and the hottest blend of any two inlets."""
    fractions = [inlet_mole_fractions(gas, inlet) for inlet in inlets]
    reached = [T for inlet in inlets for T in (inlet.T, equilibrium_temperature(gas, inlet))]
    for first, second in combinations(zip(inlets, fractions, strict=True), 2):
        reached.append(_hottest_blend(gas, *first, *second))
    return reached


def _hottest_blend(gas: Gas, a: Inlet, X_a: Floats, b: Inlet, X_b: Floats) -> float:
    """A coarse scan over the share of `a`, then a finer one about its peak.

    A blend starts at the mean of the two temperatures, weighted by their heat capacities.
    """
    heat_a, heat_b = (
        sum(
            X[k] * gas.species[k].thermo.for_transport().heat_capacity(inlet.T)
            for k in np.flatnonzero(X)
        )
        for inlet, X in ((a, X_a), (b, X_b))
    )

    def burnt(share: float) -> float:
        weights = (share * heat_a, (1 - share) * heat_b)
        T = float(np.average((a.T, b.T), weights=weights))
        blend = Inlet(T, max(a.p, b.p), X=share * X_a + (1 - share) * X_b)
        return equilibrium_temperature(gas, blend)

    with warnings.catch_warnings():
        warnings.simplefilter("ignore", ThermophyWarning)  # the table's notes say the same
        coarse = [burnt(share) for share in _SHARES]
        peak = int(np.argmax(coarse))
        around = _SHARES[max(peak - 1, 0) : peak + 2]
        return max(*coarse, *(burnt(share) for share in np.linspace(around[0], around[-1], 12)))
