"""The word "air" in a composition: O2 and N2 in the molar ratio 1:3.76."""

from thermophy._errors import ThermophyError
from thermophy._species.gas import Gas, find_species

AIR = {"O2": 1 / 4.76, "N2": 3.76 / 4.76}  # mole fractions


def is_air(name: object) -> bool:
    """Whether `name` spells air, in any case. A species of that name takes precedence."""
    return isinstance(name, str) and name.casefold() == "air"


def air_fractions(gas: Gas, by_mass: bool) -> dict[int, float]:
    """The mole or mass fractions of air, by position in `gas`."""
    shares = {_position(gas, name): fraction for name, fraction in AIR.items()}
    if by_mass:
        shares = {k: fraction * gas.species[k].molar_mass for k, fraction in shares.items()}
    return {k: share / sum(shares.values()) for k, share in shares.items()}


def _position(gas: Gas, name: str) -> int:
    """O2 or N2 by its name, or else the only species of that formula, such as RMG's O2(3)."""
    position = find_species(gas, name)
    if position is not None:
        return position
    formula = {name[0]: 2}
    same = [
        k for k, s in enumerate(gas.species) if {e: n for e, n in s.composition if n} == formula
    ]
    if len(same) != 1:
        raise ThermophyError(
            f"'air' stands for O2:1,N2:3.76, but this gas has no species {name}: "
            "add it, or write the composition with the gas's own names"
        )
    return same[0]
