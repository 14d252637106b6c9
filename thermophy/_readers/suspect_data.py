"""Data that is usable but doubtful, gathered into one warning for each kind."""

from enum import Enum

import numpy as np

from thermophy._errors import listing, warn
from thermophy._readers.elements import ELECTRON
from thermophy._readers.records import Place
from thermophy._species.species import ATOM, LINEAR, Species
from thermophy._species.thermo import Thermo, nasa_heat_capacity

CP_JUMP = 0.01  # relative; the same threshold as Cantera's


class Doubt(Enum):
    """The kinds of doubt, each with the text of its warning."""

    REDECLARED = "{} species declared more than once; the first place counts"
    THERMO_CONFLICT = "{} species with conflicting thermo records; the first counts"
    TRANSPORT_CONFLICT = "{} species with conflicting transport records; the first counts"
    CP_JUMP = "{} species whose cp jumps at a thermo break, and conductivity with it"
    BREAK_OUTSIDE = "{} species whose middle temperature is out of range; one polynomial is used"
    GEOMETRY = (
        "{} species whose geometry flag does not suit the number of atoms; it is used as given"
    )
    CHARGED = "{} charged species, to which neutral-gas theory is applied"
    PAIR_FITS = "{} pair-fit blocks ignored; every pair follows from the species' own parameters"


class Doubts:
    """The doubts met while one gas is read."""

    def __init__(self) -> None:
        self._cases: dict[Doubt, list[tuple[float, str]]] = {}

    def add(self, kind: Doubt, case: str, severity: float = 0.0) -> None:
        """Note one case. The most severe are the ones shown."""
        self._cases.setdefault(kind, []).append((severity, case))

    def examine_thermo(self, species: Species, place: Place) -> None:
        """Note what is suspect in a species' thermo record, which is at `place`."""
        jump, T = _largest_jump(species.thermo)
        if jump > CP_JUMP:
            self.add(Doubt.CP_JUMP, f"{species.name} ({jump:.1%} at {T:g} K; {place.brief})", jump)
        if ELECTRON in dict(species.composition):
            self.add(Doubt.CHARGED, f"{species.name} ({place.brief})")

    def examine_transport(self, species: Species, place: Place) -> None:
        """Note what is suspect in a species' transport record, which is at `place`."""
        if not _geometry_suits(species):
            self.add(Doubt.GEOMETRY, f"{species.name} (flag {species.geometry}; {place.brief})")

    def report(self) -> None:
        """Give the warnings."""
        for kind in Doubt:
            if cases := sorted(self._cases.get(kind, []), key=lambda case: -case[0]):
                warn(f"{kind.value.format(len(cases))}: {listing((c for _, c in cases), most=5)}")


def _largest_jump(thermo: Thermo) -> tuple[float, float]:
    """The largest relative jump in cp, and its temperature."""
    if len(thermo.coefficients) == 1:
        return 0.0, 0.0
    a, T = np.array(thermo.coefficients).T, np.array(thermo.bounds[1:-1])
    with np.errstate(all="ignore"):
        below, above = nasa_heat_capacity(a[:, :-1], T), nasa_heat_capacity(a[:, 1:], T)
        jumps = np.nan_to_num(abs(above - below) / np.maximum(abs(below), abs(above)))
    return float(jumps.max()), float(T[jumps.argmax()])


def _geometry_suits(species: Species) -> bool:
    counts = [count for symbol, count in species.composition if symbol != ELECTRON]
    if any(count % 1 for count in counts):
        return True  # a lumped species, such as air
    atoms = sum(counts)
    if atoms <= 2:
        return species.geometry == (LINEAR if atoms == 2 else ATOM)
    return species.geometry != ATOM
