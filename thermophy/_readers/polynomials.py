"""Thermo data from a record's temperatures and rows of NASA coefficients."""

from collections.abc import Sequence
from itertools import pairwise

from thermophy._errors import ThermophyError
from thermophy._readers.faults import Fault
from thermophy._species.thermo import Thermo

Rows = Sequence[Sequence[float]]


def nasa_thermo(bounds: Sequence[float], rows: Rows, reference_pressure: float) -> Thermo:
    """Thermo from rows of seven or nine coefficients. A break that changes nothing is dropped."""
    edges = [bounds[0]]
    kept: list[tuple[float, ...]] = []
    for (low, high), row in zip(pairwise(bounds), rows, strict=True):
        coefficients = (0.0,) * (9 - len(row)) + tuple(row)
        if high < low:
            raise ThermophyError(f"thermo temperatures must rise, but are {list(bounds[:20])}")
        if kept[-1:] == [coefficients]:
            edges[-1] = high
        elif high > low:
            edges.append(high)
            kept.append(coefficients)
    if not kept:
        raise ThermophyError("the temperature range is empty")
    return Thermo(tuple(edges), tuple(kept), reference_pressure)


def mended_thermo(
    bounds: Sequence[float], rows: Rows, reference_pressure: float
) -> tuple[Thermo, tuple[Fault, ...]]:
    """`nasa_thermo` for a user's record, and the faults that were mended on the way.

    A record with one polynomial is often written as if it had two: with a middle temperature at
    or beyond an end of the range, and with zeros for either set of coefficients.
    """
    faults = []
    if len(rows) == 2 and bounds[0] < bounds[2]:
        low, middle, high = bounds
        if not low <= middle <= high:
            faults.append(Fault.BREAK_OUTSIDE)
        bounds = (low, min(max(middle, low), high), high)
    filled = [k for k, row in enumerate(rows) if has_heat_capacity(row)]
    if filled and len(filled) < len(rows) and list(bounds) == sorted(bounds):
        first, end = filled[0], filled[-1] + 1
        if bounds[first] == bounds[end]:  # the one polynomial stands in the interval of no width
            bounds, rows = (bounds[0], bounds[-1]), [rows[first]]
        else:
            if (bounds[first], bounds[end]) != (bounds[0], bounds[-1]):
                faults.append(Fault.ZERO_POLYNOMIAL)
            bounds, rows = bounds[first : end + 1], rows[first:end]
    return nasa_thermo(bounds, rows, reference_pressure), tuple(faults)


def has_heat_capacity(row: Sequence[float]) -> bool:
    """Whether any coefficient is not zero, apart from the two constants of integration."""
    return any(row[:-2])
