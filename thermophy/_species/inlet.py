"""The state of a stream that enters the domain."""

import math
from dataclasses import dataclass

import numpy as np

from thermophy._constants import ATMOSPHERE, Floats
from thermophy._errors import ThermophyError
from thermophy._species.composition import Composition, composition_array, real_array
from thermophy._species.gas import Gas


@dataclass(frozen=True, eq=False)
class Inlet:
    """A temperature (K), a pressure (Pa), and mole fractions `X` or mass fractions `Y`.

    The fractions are a mapping, a string such as "CH4:1,O2:2,N2:7.52", or one number for each
    species of the gas. They need not sum to one.
    """

    T: float
    p: float = ATMOSPHERE
    X: Composition | None = None
    Y: Composition | None = None

    def __post_init__(self) -> None:
        for name in ("T", "p"):
            value = real_array(getattr(self, name), f"the inlet's {name}")
            if value.ndim or not 0 < value < math.inf:
                raise ThermophyError(f"the inlet's {name} must be one positive number, not {value}")
            object.__setattr__(self, name, float(value))
        if (self.X is None) == (self.Y is None):
            raise ThermophyError("give an inlet either mole fractions X or mass fractions Y")


def inlet_mole_fractions(gas: Gas, inlet: Inlet) -> Floats:
    """The inlet's normalised mole fractions, one for each species of `gas`."""
    if not isinstance(inlet, Inlet):
        raise ThermophyError(f"expected an Inlet, not {type(inlet).__name__}")
    given = inlet.Y if inlet.X is None else inlet.X
    assert given is not None
    amounts = composition_array(gas, given, "the inlet's composition", by_mass=inlet.X is None)
    if amounts.shape != (len(gas),):
        raise ThermophyError(
            f"an inlet needs one amount for each of {len(gas)} species, not shape {amounts.shape}"
        )
    for name, amount in zip(gas.names, amounts, strict=True):
        if not 0 <= amount < math.inf:
            raise ThermophyError(f"the inlet's amount of {name} is {amount:g}")
    if not amounts.any():
        raise ThermophyError("the inlet's amounts are all zero")
    moles = amounts / amounts.max() / (gas.molar_masses if inlet.X is None else 1.0)
    return moles / np.sum(moles)
