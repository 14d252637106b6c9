"""Column headings with units, such as "T (K)" or "p [bar]"."""

import re
from collections.abc import Mapping
from typing import NamedTuple

from thermophy._constants import ATMOSPHERE, Floats
from thermophy._readers.columns.sheet import Sheet


class Quantity(NamedTuple):
    """The names of a column, and its units as (factor, offset) to SI. No unit means SI."""

    names: tuple[str, ...]
    units: Mapping[str, tuple[float, float]]


TEMPERATURE = Quantity(
    ("t", "temp", "temperature"),
    {"K": (1, 0), "°C": (1, 273.15), "C": (1, 273.15), "degC": (1, 273.15)},
)
PRESSURE = Quantity(
    ("p", "pressure"),
    {"Pa": (1, 0), "kPa": (1e3, 0), "MPa": (1e6, 0), "bar": (1e5, 0), "atm": (ATMOSPHERE, 0)},
)

_HEADING = re.compile(r"([A-Za-z]++)(?:\s*+[(\[](.*)[)\]]|\s*+[/_ ]\s*+(.++))?")


def _split(heading: str) -> tuple[str, str]:
    match = _HEADING.fullmatch(" ".join(heading.split()))
    return (match[1].lower(), (match[2] or match[3] or "").strip()) if match else ("", "")


def find_column(headings: list[str], quantity: Quantity) -> int | None:
    """The first column of a quantity. One in a known unit goes before one like "T_wall"."""
    named = [n for n, heading in enumerate(headings) if _split(heading)[0] in quantity.names]
    known = [n for n in named if _conversion(headings[n], quantity)]
    return next(iter(known + named), None)


def _conversion(heading: str, quantity: Quantity) -> tuple[float, float] | None:
    def plain(unit: str) -> str:
        # Case does not count, except in the prefixes milli and mega.
        unit = re.sub(r"[\s·*.()^]", "", unit).replace("²", "2").replace("µ", "u").replace("μ", "u")
        return unit[:1] + unit[1:].lower() if unit[:1] in "mM" else unit.lower()

    unit = _split(heading)[1]
    return (
        {plain(u): to_si for u, to_si in quantity.units.items()}.get(plain(unit))
        if unit
        else (1, 0)
    )


def in_si(sheet: Sheet, column: int, quantity: Quantity, values: Floats) -> Floats:
    """The `values` of a column, converted from the unit in its heading."""
    heading = sheet.header.cells[column]
    conversion = _conversion(heading, quantity)
    if conversion is None:
        units = ", ".join(quantity.units)
        raise sheet.error(sheet.header.line, f"the unit of {heading!r} is not one of {units}")
    return values * conversion[0] + conversion[1]
