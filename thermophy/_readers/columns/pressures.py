"""Where the pressure of a state comes from: a column, the density, or one value for all."""

import re
from typing import NamedTuple

from thermophy._constants import ATMOSPHERE
from thermophy._readers.columns.headings import DENSITY, PRESSURE, Choices
from thermophy._readers.columns.programs import Program
from thermophy._readers.columns.units import Conversion

_EITHER = "give the pressure either in a column p or with -p"
_PLAIN_PRESSURE = re.compile(r"(?:p|(?:static.)?pressure)(?![a-z]|.?abs)", re.IGNORECASE)
_LEAST_ABSOLUTE = 0.2 * ATMOSPHERE  # a lower pressure from Fluent is taken for a gauge pressure


class PressureColumn(NamedTuple):
    column: int
    to_si: Conversion
    is_density: bool = False


def pressure_column(choices: Choices, program: Program, p: float | None) -> PressureColumn | None:
    """The column of pressures, if there is one. `p` is the user's own value."""
    found = choices.find(PRESSURE)
    if not found:
        return None
    heading = choices.sheet.headings[found[0].place]
    if p is not None and not (found[0].to_si and _PLAIN_PRESSURE.match(heading)):
        return None  # the user's value goes before the likes of p_rgh and RhoRT
    column, to_si = choices.take(PRESSURE)  # type: ignore[misc]
    if program is Program.FLUENT and "abs" not in heading.lower() and not to_si.offset:
        return PressureColumn(column, _from_gauge(choices, column, to_si, p))
    if p is not None:
        raise choices.error(_EITHER)
    if program is Program.PELEC and not found[0].has_unit:
        choices.guesses.append(f"took {heading} in dyn/cm2, as PeleC writes it")
        to_si = Conversion(0.1)
    elif heading == "pressure" and "Temp" in choices.sheet.headings:
        choices.guesses.append("took pressure in Pa (from PeleC, head it 'pressure(dyn/cm2)')")
    return PressureColumn(column, to_si)


def _from_gauge(choices: Choices, column: int, to_si: Conversion, p: float | None) -> Conversion:
    advice = ""
    if p is None:
        p = ATMOSPHERE * float((to_si(choices.sheet.sampled(column)) < _LEAST_ABSOLUTE).any())
        advice = " (give the operating pressure with -p)"
    heading = choices.sheet.headings[column]
    choices.guesses.append(f"took {heading} as Fluent's gauge pressure, above {p:g} Pa{advice}")
    return to_si._replace(offset=p)


def density_column(choices: Choices, program: Program) -> PressureColumn:
    """Cantera saves the density in place of the pressure."""
    found = choices.find(DENSITY)
    # Pele's flames, which are Tecplot files, come in both SI and cgs units and do not say which.
    if not found or not found[0].to_si or (choices.sheet.is_tecplot and not found[0].has_unit):
        raise choices.error(_EITHER)
    column, to_si = found[0].place, found[0].to_si
    unit = "" if found[0].has_unit else " in kg/m3"
    if program is Program.PELEC and not found[0].has_unit:
        unit, to_si = " in g/cm3", Conversion(1e3)
    choices.used.add(column)
    choices.guesses.append(
        f"took {choices.sheet.headings[column]} as the density{unit}, and the pressure from the "
        "ideal-gas law (or give -p)"
    )
    return PressureColumn(column, to_si, is_density=True)
