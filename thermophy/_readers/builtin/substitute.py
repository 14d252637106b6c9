"""Giving a mechanism's species the transport parameters of the same built-in substances.

A name proves nothing, and a formula is shared by isomers and excited states. Those differ in their
enthalpy of formation, and the spin isomers of hydrogen in heat capacity.
"""

import math
from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from thermophy._constants import GAS_CONSTANT
from thermophy._errors import listing, warn
from thermophy._species.gas import Gas
from thermophy._species.species import Species
from thermophy._species.thermo import Thermo

ESTIMATED = "estimated"  # begins the source of a species whose transport data was missing

_ROOM = 300.0  # K; where the thermo data of nearly every mechanism holds
_SAME_ENTHALPY = 2500.0  # J/mol; sources differ by about 1000, and CO2's lowest vibration is 8000
_SAME_HEAT_CAPACITY = 0.025
_SAME_MASS = 1e-3


def substitute(gas: Gas, replacements: Sequence[Species]) -> Gas:
    """The gas, with the parameters of `replacements` for the substances among them."""
    by_formula = {s.composition: s for s in replacements}
    species, namesakes = [], []
    for own in gas.species:
        # An estimate has been taken from the same set of parameters already.
        ours = None if own.source.startswith(ESTIMATED) else by_formula.get(own.composition)
        if ours is not None and same_substance(own, ours):
            own = with_parameters_of(ours, own, f"{ours.source}; thermo: {own.source}")
        elif ours is not None and own.name.casefold() == ours.name.casefold():
            namesakes.append(own.name)
        species.append(own)
    if namesakes:
        warn(
            "these species keep their own parameters, because their mass or thermo data is not "
            f"that of the built-in gas of the same name: {listing(namesakes)}"
        )
    return Gas(species)


def with_parameters_of(record: Species, own: Species, source: str) -> Species:
    """The species `own`, with the transport parameters of `record`."""
    return replace(
        record,
        name=own.name,
        composition=own.composition,
        molar_mass=own.molar_mass,
        thermo=own.thermo,
        source=source,
    )


def same_substance(a: Species, b: Species) -> bool:
    """Whether two species of one formula agree in mass, heat capacity and enthalpy."""
    cp_a, cp_b = (float(s.thermo.heat_capacity(_ROOM)) for s in (a, b))
    return (
        math.isclose(a.molar_mass, b.molar_mass, rel_tol=_SAME_MASS)
        and math.isclose(cp_a, cp_b, rel_tol=_SAME_HEAT_CAPACITY)
        and abs(_enthalpy(a.thermo, _ROOM) - _enthalpy(b.thermo, _ROOM)) <= _SAME_ENTHALPY
    )


def _enthalpy(thermo: Thermo, T: float) -> float:
    """h in J/mol, from the nearest interval."""
    a = thermo.coefficients[np.searchsorted(thermo.bounds[1:-1], T)]
    powers = sum(a[n + 1] * T**n / n for n in range(1, 6))
    return GAS_CONSTANT * (-a[0] / T + a[1] * math.log(T) + powers + a[7])
