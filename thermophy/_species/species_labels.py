"""Finding the species among the labels of an array."""

import re
from collections import Counter
from collections.abc import Callable, Iterator, Mapping, Sequence
from typing import Any, NamedTuple

from numpy.typing import NDArray

from thermophy._errors import ThermophyError, listing
from thermophy._species.air import is_air
from thermophy._species.labelled import Axis, Labelled

_PREFIXED = re.compile(r"([XY])(?:_(.+)|\((.+)\))")  # Cantera writes Y_O2, and Pele Y(O2)


class Layout(NamedTuple):
    """How a caller reads compositions."""

    is_species: Callable[[str], bool]
    length: int | None = None  # of an unlabelled axis of species, if there may be one
    axis: int = -1  # and its place
    by_mass: bool = False


class NamedColumns(Mapping[str, NDArray[Any]]):
    """An array with a name for each entry of its last axis."""

    def __init__(self, names: Sequence[str], array: NDArray[Any]) -> None:
        self._columns, self.array = {name: n for n, name in enumerate(names)}, array

    def __getitem__(self, name: str) -> NDArray[Any]:
        return self.array[..., self._columns[name]]

    def __iter__(self) -> Iterator[str]:
        return iter(self._columns)

    def __len__(self) -> int:
        return len(self._columns)


def find_species_axis(array: Labelled, layout: Layout, what: str) -> tuple[int, list[str] | None]:
    """The axis of the species, and their names along it unless they go by position."""
    shape, axes = array.values.shape, array.axes
    expected = layout.axis % len(axes) if -len(axes) <= layout.axis < len(axes) else None
    called_species = [n for n, axis in enumerate(axes) if str(axis.dimension).lower() == "species"]
    likely = called_species or ([] if expected is None else [expected])
    for n in dict.fromkeys([*likely, *range(len(axes))]):
        names = _names_along(axes[n], layout, what)
        if names is None:
            continue
        if axes[n].dimension is None and likely and shape[likely[0]] == layout.length != shape[n]:
            raise ThermophyError(
                f"the labels of axis {n} of {what} name species, but axis {likely[0]} has one "
                "entry for each species. Say which is meant with species_axis=, or pass plain "
                "values with .to_numpy()"
            )
        return n, names
    if not likely:
        raise ThermophyError(f"{what} has the shape {shape}, with no axis {layout.axis} of species")
    return likely[0], None


def _names_along(axis: Axis, layout: Layout, what: str) -> list[str] | None:
    """The species that an axis names, or None if it names none. A partial match is an error."""

    def known(label: Any) -> bool:
        return isinstance(label, str) and (layout.is_species(label) or is_air(label))

    unknown: list[str] = []
    for labels in axis.texts():
        names = [x if known(x) else _without_prefix(x, known, layout, what) for x in labels]
        if not any(names):
            continue
        if all(names):
            for name, count in Counter(names).most_common(1):
                if count > 1:
                    raise ThermophyError(f"species {name} is given twice in {what}")
            return names
        unknown = [f"{x!r:.40}" for x, name in zip(labels, names, strict=True) if not name]
    if unknown:
        raise ThermophyError(
            f"some labels of {what} name species, but these do not: {listing(unknown)}. Rename or "
            "drop them, or pass plain values in the order of the gas with .to_numpy()"
        )
    return None


def _without_prefix(label: Any, known: Callable[[Any], bool], layout: Layout, what: str) -> str:
    """The species in a label such as Y_O2, or "" if there is none."""
    match = _PREFIXED.fullmatch(label) if isinstance(label, str) else None
    if match is None or not known(name := match[2] or match[3]):
        return ""
    if (match[1] == "Y") != layout.by_mass:
        found, wanted = ("mole", "mass") if layout.by_mass else ("mass", "mole")
        raise ThermophyError(
            f"{what} takes {wanted} fractions, but its label {label!r} marks a {found} fraction"
        )
    return name
