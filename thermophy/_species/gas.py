"""An ordered set of species."""

from collections import Counter
from collections.abc import Iterable

import numpy as np

from thermophy._constants import Floats
from thermophy._errors import ThermophyError, listing
from thermophy._species.names import NameIndex
from thermophy._species.species import Species

MAX_SPECIES = 20_000


class Gas:
    """The species of a mixture, in the order of the user's mechanism. It never changes.

    Make one with `read_gas` or `builtin_gas`.
    """

    def __init__(self, species: Iterable[Species]) -> None:
        self._species = tuple(species)
        if not 1 <= len(self._species) <= MAX_SPECIES:
            raise ThermophyError(
                f"a gas needs 1 to {MAX_SPECIES} species, not {len(self._species)}"
            )
        self._index = NameIndex(s.name for s in self._species)
        repeated = [name for name, count in Counter(self.names).items() if count > 1]
        if repeated:
            raise ThermophyError(f"species listed more than once: {listing(repeated)}")

    @property
    def species(self) -> tuple[Species, ...]:
        """Each species' data, with its `source`."""
        return self._species

    @property
    def names(self) -> tuple[str, ...]:
        """The species' names."""
        return self._index.names

    @property
    def molar_masses(self) -> Floats:
        """The species' molar masses, kg/mol."""
        return np.array([s.molar_mass for s in self._species])

    def index(self, name: str) -> int:
        """The position of a species: by its exact name, or else in any case if unambiguous."""
        return self._index.index(name)

    def __len__(self) -> int:
        return len(self._species)

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Gas) and self._species == other._species

    def __hash__(self) -> int:
        return hash(self._species)

    def __repr__(self) -> str:
        return f"<Gas of {len(self)} species: {listing(self.names)}>"


def find_species(gas: Gas, name: str) -> int | None:
    """Like `Gas.index`, but None if no species has that name."""
    return gas._index.find(name)


def require_gas(gas: object) -> None:
    """Refuse a path or a table where a `Gas` belongs."""
    if not isinstance(gas, Gas):
        raise ThermophyError(
            f"expected a Gas from read_gas or builtin_gas, not {type(gas).__name__}"
        )
