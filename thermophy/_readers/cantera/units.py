"""Quantities in Cantera's YAML format: bare numbers in the file's units, or text like "1 atm"."""

import math
import re
from collections.abc import Mapping
from typing import Any

from thermophy._constants import ATMOSPHERE, AVOGADRO, ELEMENTARY_CHARGE
from thermophy._errors import ThermophyError
from thermophy._readers.fortran import number

# The powers of kg, m, s, K and mol.
_MASS, _LENGTH, _TIME = (1, 0, 0, 0, 0), (0, 1, 0, 0, 0), (0, 0, 1, 0, 0)
_TEMPERATURE, _QUANTITY = (0, 0, 0, 1, 0), (0, 0, 0, 0, 1)
_ENERGY, _FORCE = (1, 2, -2, 0, 0), (1, 1, -2, 0, 0)
_PRESSURE, _VOLUME = (1, -1, -2, 0, 0), (0, 3, 0, 0, 0)
_UNITS: dict[str, tuple[float, tuple[int, ...]]] = {
    "1": (1.0, (0, 0, 0, 0, 0)),
    "g": (1e-3, _MASS),
    "m": (1.0, _LENGTH),
    **dict.fromkeys(("micron", "µm", "μm"), (1e-6, _LENGTH)),
    **dict.fromkeys(("angstrom", "Å"), (1e-10, _LENGTH)),
    "s": (1.0, _TIME),
    "min": (60.0, _TIME),
    "hr": (3600.0, _TIME),
    **dict.fromkeys(("K", "C"), (1.0, _TEMPERATURE)),
    **dict.fromkeys(("mol", "mole", "gmol"), (1.0, _QUANTITY)),
    "kgmol": (1e3, _QUANTITY),
    "molec": (1 / AVOGADRO, _QUANTITY),
    "J": (1.0, _ENERGY),
    "cal": (4.184, _ENERGY),
    "erg": (1e-7, _ENERGY),
    "eV": (ELEMENTARY_CHARGE, _ENERGY),
    "N": (1.0, _FORCE),
    "dyn": (1e-5, _FORCE),
    "Pa": (1.0, _PRESSURE),
    "bar": (1e5, _PRESSURE),
    "atm": (ATMOSPHERE, _PRESSURE),
    **dict.fromkeys(("liter", "L", "l"), (1e-3, _VOLUME)),
    "cc": (1e-6, _VOLUME),
    "m³": (1.0, _VOLUME),
}
_PREFIXES = dict(
    zip(
        "YZEPTGMkhdcmunpfazy",
        (10.0**n for n in (*range(24, 0, -3), 2, -1, -2, *range(-3, -25, -3))),
        strict=True,
    )
)
_FACTOR = re.compile(r"([*/]?)([^*/^]+)(?:\^([-+]?\d(?:\.\d*+)?))?")
# Each SI unit that we ask for, as the powers of the directive's entries.
_MEASURES = {
    "K": {"temperature": 1},
    "Pa": {"pressure": 1},
    "J/mol": {"energy": 1, "quantity": -1},
    "J/mol/K": {"energy": 1, "quantity": -1, "temperature": -1},
}
_SI = {"temperature": "K", "pressure": "Pa", "energy": "J", "quantity": "mol"}


class Units:
    """The units in force at one place in a file."""

    def __init__(self, chosen: Mapping[str, Any] | None = None) -> None:
        self._chosen = _SI | {"quantity": "kmol"} | dict(chosen or {})

    def within(self, node: Mapping[str, Any]) -> "Units":
        """The units inside `node`, which may hold a `units` directive of its own."""
        if "units" not in node:
            return self
        if not isinstance(node["units"], dict):
            raise ThermophyError("'units' must be one mapping, such as {quantity: mol}")
        return Units(self._chosen | {k: node["units"][k] for k in _SI if k in node["units"]})

    def convert(self, value: Any, unit: str, what: str) -> float:
        """`value` in the SI `unit`, which is one of K, Pa, J/mol and J/mol/K."""
        if not isinstance(value, str):
            raise ThermophyError(f"{what} must be a number")
        amount, _, written = value.strip().partition(" ")
        result = number(amount, what)
        if written:
            return result * _ratio(written, unit)
        for entry, power in _MEASURES[unit].items():
            result *= _ratio(self._chosen[entry], _SI[entry]) ** power
        return result


def _ratio(written: Any, unit: str) -> float:
    """How many of `unit` make one of `written`."""
    if written == unit:
        return 1.0
    if not isinstance(written, str):
        raise ThermophyError("a unit must be text, and be given once")
    size, dimensions = _parse(written)
    # A degree Celsius has the size of a kelvin, but a temperature in it would need an offset.
    is_celsius = unit == "K" and "C" in written
    if dimensions != _parse(unit)[1] or is_celsius or not 1e-100 < size < 1e100:
        raise ThermophyError(f"the unit {written[:40]!r} cannot be converted to {unit}")
    return size


def _parse(text: str) -> tuple[float, list[float]]:
    compact = text.replace(" ", "")
    factors = _FACTOR.findall(compact) if len(compact) <= 80 else []
    if "".join(f"{s}{n}{'^' * bool(p)}{p}" for s, n, p in factors) != compact:
        raise ThermophyError(f"cannot read the unit {text[:40]!r}")
    size, dimensions = 1.0, [0.0] * 5
    for sign, name, exponent in factors:
        if name in _UNITS:
            factor, powers = _UNITS[name]
        elif name[0] in _PREFIXES and name[1:] in _UNITS and name[1:] != "m³":  # cm³ is not m³/100
            factor, powers = _UNITS[name[1:]]
            factor *= _PREFIXES[name[0]]
        else:
            raise ThermophyError(f"unknown unit {name!r}")
        power = float(exponent or 1) * (-1 if sign == "/" else 1)
        try:
            size *= factor**power
        except OverflowError:
            size = math.inf
        dimensions = [round(d + power * p, 9) for d, p in zip(dimensions, powers, strict=True)]
    return size, dimensions
