"""One NASA Glenn thermo record, in the columns from which NASA's CEA program reads thermo.inp.

After the line with the name come, with columns counted from 1:

    1-2 number of intervals, 11-50 five elements with their counts, 51-52 phase, 53-65 molar mass

and three lines for each interval: its temperatures and powers of T; a1 to a5; a6, a7, b1 and b2.
"""

import math
import re

from thermophy._errors import ThermophyError
from thermophy._readers.elements import Formula, formula, molar_mass, standard_weights
from thermophy._readers.fortran import Line, number, to_number
from thermophy._readers.polynomials import mended_thermo
from thermophy._readers.records import Place, ThermoData, located

FORMULA_LINE = re.compile(r"[ \d]\d .{6} [A-Za-z][A-Za-z ][- \d.]{6}[A-Za-z 0]", re.ASCII)
BAR = 1e5  # Pa
_POWERS = [-2, -1, 0, 1, 2, 3, 4]


def parse_nasa9(name: str, body: list[Line], file: str) -> ThermoData:
    """Read a record from the lines below its name."""
    with located(Place(file, body[0].number), name):
        text = body[0].content
        intervals = int(text[:2])
        if is_condensed_nasa9(body[0]):
            raise ThermophyError("it is a condensed phase, not a gas")
        if intervals == 0:
            raise ThermophyError("it has an enthalpy at one temperature, but no heat capacity")
        composition = formula(
            (text[k : k + 2], number(text[k + 2 : k + 8], f"the count of {text[k : k + 2]}"))
            for k in range(10, 50, 8)
            if text[k : k + 8].strip(" 0.")
        )
        mass = _stated_mass(composition, to_number(text[52:65]))
    if len(body) != 1 + 3 * intervals:
        raise ThermophyError(
            f"{intervals} intervals take {3 * intervals} lines, but there are {len(body) - 1}"
        )
    bounds: list[float] = []
    rows = []
    for limits, first, second in zip(body[1::3], body[2::3], body[3::3], strict=True):
        with located(Place(file, limits.number), name):
            low, high = _limits(limits.content)
            if bounds and low != bounds[-1]:
                raise ThermophyError(
                    f"an interval ends at {bounds[-1]:g} K, the next begins at {low:g} K"
                )
        bounds += [high] if bounds else [low, high]
        rows.append(
            _fields(name, first, (0, 1, 2, 3, 4), file) + _fields(name, second, (0, 1, 3, 4), file)
        )
    thermo, faults = mended_thermo(bounds, rows, BAR)
    return ThermoData(composition, thermo, mass, faults)


def is_condensed_nasa9(formula_line: Line) -> bool:
    """Whether the phase is other than 0, which is a gas."""
    return bool(to_number(formula_line.content[50:52]))


def _stated_mass(composition: Formula, grams: float | None) -> float | None:
    """The record's own molar mass if its elements are invented; otherwise it is only a check."""
    if not grams:
        return None
    if any(symbol not in standard_weights() for symbol, _ in composition):
        return grams / 1000
    from_elements = 1000 * molar_mass(composition, {})
    if not math.isclose(grams, from_elements, rel_tol=5e-3):
        raise ThermophyError(
            f"the molar mass is given as {grams:g} g/mol, but the elements give {from_elements:g}"
        )
    return None


def _limits(text: str) -> tuple[float, float]:
    powers = [to_number(text[k : k + 5]) for k in range(23, 58, 5)]
    if text[22:23] != "7" or powers != _POWERS:
        raise ThermophyError("columns 23-58 must announce 7 coefficients, for the powers -2 to 4")
    return number(text[:11], "the lower temperature"), number(text[11:22], "the upper temperature")


def _fields(name: str, line: Line, wanted: tuple[int, ...], file: str) -> list[float]:
    with located(Place(file, line.number), name):
        if len(line.content) < 80:
            raise ThermophyError("a line of coefficients must fill 80 columns")
        return [
            number(
                line.text[16 * k : 16 * k + 16],
                f"the coefficient in columns {16 * k + 1}-{16 * k + 16}",
            )
            for k in wanted
        ]
