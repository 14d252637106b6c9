"""Turn the labelled arguments of one call into plain arrays whose cells correspond."""

from collections.abc import Collection, Hashable, Iterable, Mapping
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from thermophy._errors import ThermophyError, listing
from thermophy._species.labelled import Axis, Labelled, labelled
from thermophy._species.species_labels import Layout, NamedColumns, find_species_axis

_PLAIN = frozenset({float, int, str, np.float64, type(None), NamedColumns})


class _Cells(NamedTuple):
    """One axis of the cells of one argument."""

    argument: str
    length: int
    axis: Axis

    def detail(self) -> tuple[bool, bool]:
        """Greater for an axis that tells more about which cells there are."""
        return self.length != 1, self.axis.row_index is not None


def may_have_labels(value: Any) -> bool:
    """A quick test that lets plain numbers and arrays skip `align`."""
    kind = type(value)
    if kind is np.ndarray:
        return value.dtype.names is not None
    if kind is dict:
        return any(map(may_have_labels, value.values()))
    return kind not in _PLAIN


def align(
    fields: Mapping[str, Any],
    compositions: Mapping[str, Any] | None = None,
    layout: Layout | None = None,
    gradients: Collection[str] = (),
) -> dict[str, Any]:
    """All the arguments by name, without labels, and arranged for NumPy's broadcasting.

    Dimensions are matched by name. Their order is that of the first argument that has them all,
    with compositions first; otherwise each further dimension goes in front. Where two arguments
    have an index along one dimension, the two must be equal. What has no labels is left as it is.

    Args:
        fields: Arguments with one value for each cell, such as T and p.
        compositions: Arguments with one value for each species as well. One whose labels name the
            species comes back as a mapping, and any other as an array in `layout`.
        gradients: The names of arguments that may have one more dimension, for the directions.
            That dimension comes first in them, and is not added to the others.
    """
    given = {**(compositions or {}), **fields}
    cells: dict[tuple[str, Any], Labelled] = {}  # by argument, and by species within a mapping
    species_names: dict[str, list[str] | None] = {}
    species_dimensions: dict[Hashable, str] = {}
    for what, value in given.items():
        if not may_have_labels(value):
            continue
        if what not in fields and isinstance(value, Mapping):
            given[what] = dict(value)
            for name, amount in value.items():
                if (array := labelled(amount)) is not None:
                    cells[what, name] = array
        elif (array := labelled(value)) is not None:
            if what not in fields:
                assert layout is not None
                n, species_names[what] = find_species_axis(array, layout, what)
                species_dimensions[array.axes[n].dimension] = what
                others = array.axes[:n] + array.axes[n + 1 :]
                array = Labelled(np.moveaxis(array.values, n, -1), others)
            cells[what, None] = array

    order = _order_of_dimensions(a for (what, _), a in cells.items() if what not in gradients)
    order = _in_front(order, cells.values())
    for dimension in species_dimensions.keys() & order:
        raise ThermophyError(
            f"the dimension {dimension!r} is taken for the species of "
            f"{species_dimensions[dimension]}, but another argument has cells along it: label the "
            "species, or name their axis with species_axis="
        )
    references: dict[int, _Cells] = {}  # by place, the axis with which later ones must agree
    for (what, name), array in cells.items():
        places = _places(array.axes, order)
        title = what if name is None else f"{what}[{name!r}]"
        for place, length, axis in zip(places, array.values.shape, array.axes, strict=False):
            own = _Cells(title, length, axis)
            other = references.setdefault(place, own)
            _require_same_cells(other, own)
            references[place] = max(other, own, key=_Cells.detail)
        values = _arranged(array.values, places)
        if name is not None:
            given[what][name] = values
        elif what in fields:
            given[what] = values
        elif (names := species_names[what]) is not None:
            given[what] = NamedColumns(names, values)
        else:
            assert layout is not None
            given[what] = _with_species_axis(values, layout.axis, array.values.ndim, what)
    return given


def broadcast_shape(shapes: Collection[tuple[str, tuple[int, ...]]]) -> tuple[int, ...]:
    """The shape of the cells, from the name and the shape of each plain argument."""
    try:
        return np.broadcast_shapes(*(shape for _, shape in shapes))
    except ValueError:
        listed = listing(f"{name} {shape}" for name, shape in shapes if shape)
        raise ThermophyError(f"these shapes of cells do not broadcast: {listed}") from None


def _dimensions(array: Labelled) -> list[Hashable]:
    return [axis.dimension for axis in array.axes if axis.dimension is not None]


def _order_of_dimensions(arrays: Iterable[Labelled]) -> list[Hashable]:
    arrays = list(arrays)
    every = _in_front([], arrays)
    return next((own for own in map(_dimensions, arrays) if len(own) == len(every)), every)


def _in_front(order: list[Hashable], arrays: Iterable[Labelled]) -> list[Hashable]:
    """`order`, preceded by the further dimensions of `arrays`."""
    for array in arrays:
        order = [dimension for dimension in _dimensions(array) if dimension not in order] + order
    return order


def _places(axes: tuple[Axis, ...], order: list[Hashable]) -> list[int]:
    """Where each axis goes, counted back from the last axis of the cells, which is −1.

    A pandas index may be named after a dimension. Other unnamed axes stay where they are.
    """
    names = [
        getattr(axis.row_index, "name", None) if axis.dimension is None else axis.dimension
        for axis in axes
    ]
    if all(name in order for name in names) and len(set(names)) == len(names):
        return [order.index(name) - len(order) for name in names]
    named = [order.index(a.dimension) - len(order) for a in axes if a.dimension is not None]
    end = -len(order) if named else 0  # a list of DataArrays has its own axis before all others
    return [*range(end - len(axes) + len(named), end), *named]


def _require_same_cells(one: _Cells, another: _Cells) -> None:
    (first, first_length, a), (second, second_length, b) = one, another
    if first_length != second_length and 1 in (first_length, second_length):
        return  # one cell serves for all
    dimension = b.dimension if a.dimension is None else a.dimension
    along = "rows" if dimension is None else f"cells along {dimension!r}"
    if first_length != second_length:
        raise ThermophyError(
            f"{first} has {first_length} {along}, but {second} has {second_length}"
        )
    if a.row_index is None or b.row_index is None or a.row_index.equals(b.row_index):
        return
    pairs = enumerate(zip(a.row_index, b.row_index, strict=True))
    example = next(
        (f" (at position {n}, {x!r:.40} and {y!r:.40})" for n, (x, y) in pairs if x != y), ""
    )
    raise ThermophyError(
        f"{first} and {second} label their {along} differently{example}. Bring them into one order "
        "with .reindex_like(), or pass plain values with .to_numpy() to pair them by position"
    )


def _arranged(values: NDArray[Any], places: list[int]) -> NDArray[Any]:
    """A view with the axes of the cells at `places`. An axis of species stays behind them."""
    count = -min(places, default=0)
    padded = values[(None,) * (count - len(places)) + (...,)]
    return np.moveaxis(padded, range(count - len(places), count), [count + n for n in places])


def _with_species_axis(values: NDArray[Any], axis: int, ndim: int, what: str) -> NDArray[Any]:
    """Move the species from the last axis to where a plain array has them."""
    if not -values.ndim <= axis < values.ndim or (axis > 0 and values.ndim != ndim):
        raise ThermophyError(
            f"species_axis={axis} does not fit {what} with its dimensions matched: count the axis "
            "from the end, or label the species"
        )
    return np.moveaxis(values, -1, axis)
