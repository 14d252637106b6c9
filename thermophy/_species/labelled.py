"""Arrays that carry labels, in one form: pandas, xarray, polars, Arrow and NumPy records.

They are recognised by their attributes, so none of those libraries is imported.
"""

from collections.abc import Hashable, Iterable, Sequence
from typing import Any, NamedTuple

import numpy as np
from numpy.lib.recfunctions import structured_to_unstructured
from numpy.typing import NDArray

from thermophy._errors import ThermophyError
from thermophy._species.gas import MAX_SPECIES

_MOST_LABELS = 2 * MAX_SPECIES  # a longer axis holds cells, and is not searched for species


class Axis(NamedTuple):
    dimension: Hashable | None = None  # its name in xarray
    row_index: Any = None  # a pandas Index, which must agree between the arguments of a call
    labels: Sequence[Any] = ()  # sequences along this axis, any of which may name the species

    def texts(self) -> Iterable[list[Any]]:
        """Each sequence of labels that holds any text, with bytes decoded and blanks stripped."""
        for labels in self.labels:
            numeric = getattr(getattr(labels, "dtype", None), "kind", "O") in "biufcmM"
            if not numeric and len(labels) <= _MOST_LABELS:
                yield [_stripped(label) for label in labels]


class Labelled(NamedTuple):
    values: NDArray[Any]
    axes: tuple[Axis, ...]


def labelled(value: Any) -> Labelled | None:
    """The values and the labels of `value`, or None if it has no labels."""
    if isinstance(value, np.ndarray | np.void):
        if not value.dtype.names:
            return None
        values = structured_to_unstructured(np.asarray(value))
        if values.shape != (*value.shape, len(value.dtype.names)):  # nested, so not a table
            return None
        return Labelled(values, (*[Axis()] * value.ndim, Axis(labels=[value.dtype.names])))
    if isinstance(value, tuple) and hasattr(value, "_fields"):
        return Labelled(np.asarray(value, dtype=object), (Axis(labels=[value._fields]),))
    if isinstance(value, list | tuple):
        return _stacked(value)
    if not hasattr(value, "__array__"):
        return None
    # A frame offers its columns as attributes, so its type is asked, and not the frame itself.
    kind = type(value)
    if hasattr(kind, "dims"):
        return Labelled(np.asarray(value), tuple(_xarray_axis(value, d) for d in value.dims))
    if hasattr(kind, "iloc"):
        return Labelled(np.asarray(value), tuple(map(_pandas_axis, value.axes)))
    for attribute in ("column_names", "columns"):  # Arrow's `columns` are the values
        if hasattr(kind, attribute):
            return Labelled(np.asarray(value), (Axis(), Axis(labels=[getattr(value, attribute)])))
    return None


def _stacked(items: Sequence[Any]) -> Labelled | None:
    """A list of labelled arrays, such as the rows of a frame, as one with a new first axis."""
    first = labelled(items[0]) if items else None
    if first is None or not first.axes:
        return None
    arrays = []
    for n, item in enumerate(items):
        array = labelled(item)
        if (
            array is None
            or array.values.shape != first.values.shape
            or not all(map(_same_labels, array.axes, first.axes))
        ):
            raise ThermophyError(
                f"item {n} of a list of labelled arrays is not labelled like the first: join them "
                "into one, for example with pandas.DataFrame or xarray.concat"
            )
        arrays.append(array.values)
    return Labelled(np.stack(arrays), (Axis(), *first.axes))


def _same_labels(a: Axis, b: Axis) -> bool:
    same_index = a.row_index is None or b.row_index is None or a.row_index.equals(b.row_index)
    return a.dimension == b.dimension and same_index and list(a.texts()) == list(b.texts())


def _xarray_axis(array: Any, dimension: Hashable) -> Axis:
    along = [c.values for c in getattr(array, "coords", {}).values() if c.dims == (dimension,)]
    return Axis(dimension, getattr(array, "indexes", {}).get(dimension), along)


def _pandas_axis(index: Any) -> Axis:
    levels = range(index.nlevels if len(index) <= _MOST_LABELS else 0)
    return Axis(None, index, [index.get_level_values(n) for n in levels])


def _stripped(label: Any) -> Any:
    if isinstance(label, bytes):
        label = label.decode("utf-8", "replace")
    return str(label).strip() if isinstance(label, str) else label
