"""One CHEMKIN thermo record: a header, and fourteen coefficients on three lines.

A header that ends in "&" continues with elements and counts in free form. A record of more than
two intervals goes on with a line "TEMP" of all their bounds, and two lines for each, hottest first.
"""

import re

from thermophy._constants import ATMOSPHERE
from thermophy._errors import ThermophyError
from thermophy._readers.chemkin.header import (
    USUAL_MIDDLE,
    DefaultTemperatures,
    is_molar_mass,
    read_header,
    without_comment,
)
from thermophy._readers.elements import Formula, formula
from thermophy._readers.fortran import Line, number, to_number
from thermophy._readers.polynomials import Rows, has_heat_capacity, mended_thermo
from thermophy._readers.records import Place, ThermoData, located

TEMP_LINE = re.compile(r"\s*+TEMP(?:\s++\d[-+.\dEeDd]*+){2,}\s*+$", re.IGNORECASE | re.ASCII)

_LINE_NUMBER = re.compile(r"(?<![EeDd])\s([1-9])$")
_FREE_NUMBER = re.compile(
    r"\s*+([-+]?(?:\d++\.\d*+|\.\d++)(?:[EeDd][-+ ]?\d++)?+)(?![^-+\s])", re.ASCII
)
_NUMBER_START = re.compile(r"[-+]|\d?\.\d|\s|$")


def parse_nasa7(
    name: str, head: Line, body: list[Line], defaults: DefaultTemperatures, file: str
) -> ThermoData:
    """Read a record from its header and the lines below it."""
    header = without_comment(head)
    continued: list[tuple[str, float]] = []
    used, last = 0, header
    while last.endswith("&") and used < len(body):
        last = body[used].content
        with located(Place(file, body[used].number), name):
            continued += _continued_atoms(last.removesuffix("&"))
        used += 1
    counts, low, high, middle, faults = read_header(header.removesuffix("&"), defaults)
    # Some writers give all elements after the "&", and some only those that the header lacks.
    composition = _merged(counts, continued)
    if body[used:] and TEMP_LINE.match(body[used].content):
        bounds, rows = _many_intervals(name, body[used:], file)
    else:
        if not low < high:
            raise ThermophyError(f"the temperature range is empty: {low:g} to {high:g} K")
        a = _coefficients(name, body[used:], file)
        rows = [a[7:], a[:7]]
        if middle and is_molar_mass(middle, composition, header):
            middle = min(max(USUAL_MIDDLE, low), high)
        elif not middle:  # a record with one polynomial has no use for the default
            has_two = all(map(has_heat_capacity, rows))
            middle = min(max(defaults.middle, low), high) if has_two else high
        bounds = [low, middle, high]
    thermo, mended = mended_thermo(bounds, rows, ATMOSPHERE)
    return ThermoData(composition, thermo, faults=faults + mended)


def _many_intervals(name: str, lines: list[Line], file: str) -> tuple[list[float], Rows]:
    bounds = [number(word, "a temperature") for word in lines[0].content.split()[1:]]
    needed = 2 * (len(bounds) - 1)
    if len(lines) - 1 != needed:
        raise ThermophyError(f"{needed} lines must follow its TEMP line, not {len(lines) - 1}")
    values = []
    for n, line in enumerate(lines[1:]):
        with located(Place(file, line.number), name):
            values += _coefficient_line(line.content[:75].rstrip(), (5, 2)[n % 2])
    hottest_first = [values[k : k + 7] for k in range(0, len(values), 7)]
    return bounds, hottest_first[::-1]


def _continued_atoms(text: str) -> list[tuple[str, float]]:
    words = text.replace("/", " ").split()
    if len(words) % 2 or not all(symbol[0].isalpha() for symbol in words[::2]):
        raise ThermophyError("the line after '&' must hold elements and counts, as in 'C 160 H 31'")
    return [
        (symbol, number(count, f"the count of {symbol}"))
        for symbol, count in zip(words[::2], words[1::2], strict=True)
    ]


def _merged(header: list[tuple[str, float]], continued: list[tuple[str, float]]) -> Formula:
    if not continued or not any(count for _, count in header):
        return formula(header + continued)
    counts = dict(formula(header))
    for symbol, count in formula(continued):
        if counts.setdefault(symbol, count) != count:
            raise ThermophyError(
                f"the header has {counts[symbol]:g} atoms of {symbol}, but the '&' line {count:g}"
            )
    return formula(counts.items())


def _coefficients(name: str, lines: list[Line], file: str) -> list[float]:
    """The seven coefficients of the upper interval, and then those of the lower."""
    texts = [line.content for line in lines[:3]]
    marks = [found[1] if (found := _LINE_NUMBER.search(text[-3:])) else "" for text in texts]
    # Further lines are harmless once the first three are numbered: they have lost their header.
    if len(lines) < 3 or (len(lines) > 3 and marks != ["2", "3", "4"]):
        raise ThermophyError(f"3 lines of coefficients must follow the header, not {len(lines)}")
    numbered = [mark for mark in marks if mark]
    if numbered != sorted(numbered) or (len(numbered) == 3 and len(set(texts)) < 3):
        raise ThermophyError(f"its lines must be numbered 2, 3, 4, not {', '.join(numbered)}")
    values = []
    for line, text, mark, count in zip(lines, texts, marks, (5, 5, 4), strict=False):
        with located(Place(file, line.number), name):
            if marks[0] and not mark and len(text) < 15 * count:
                raise ThermophyError("the line is cut short")
            values += _coefficient_line(text[:-1].rstrip() if mark else text, count)
    return values


def _coefficient_line(text: str, count: int) -> list[float]:
    """`count` numbers: in fields of 15 columns, or else set apart by blanks and signs."""
    fields = [text[k : k + 15] for k in range(0, 15 * count, 15)]
    values = [value for value in map(to_number, fields) if value is not None]
    overruns = fields[-1][-1:] != " " and not _NUMBER_START.match(text[15 * count :])
    if len(values) == count and not overruns:
        return values
    values, position = [], 0
    while len(values) < 6 and (match := _FREE_NUMBER.match(text, position)):
        values.append(number(match[1], "a coefficient"))
        position = match.end()
    # The last line may end with a fifth number, which must not move up into an empty field.
    if count <= len(values) <= 5 and position == len(text) and not any(map(str.isspace, fields)):
        return values[:count]
    for k, field in enumerate(fields):
        number(field, f"the coefficient in columns {15 * k + 1}-{15 * k + 15}")
    raise ThermophyError(f"the last coefficient runs past column {15 * count}")
