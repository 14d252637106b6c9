"""One CHEMKIN thermo record: a header, and fourteen coefficients on three lines.

The header's columns, counted from 1:

    1-18 name, 19-24 date, 25-44 four elements with their counts, 45 phase,
    46-55 lowest, 56-65 highest and 66-73 middle temperature, 74-78 a fifth element, 80 the digit 1

A header that ends in "&" continues with elements and counts in free form. A record of more than
two intervals goes on with a line "TEMP" of all their bounds, and two lines for each, hottest first.
"""

import math
import re
from collections.abc import Iterator
from typing import NamedTuple

from thermophy._constants import ATMOSPHERE
from thermophy._errors import ThermophyError
from thermophy._readers.elements import Formula, formula, standard_weights
from thermophy._readers.fortran import Line, number, to_number
from thermophy._readers.records import Place, ThermoData, located, nasa_thermo
from thermophy._species.thermo import Thermo

TEMP_LINE = re.compile(r"\s*+TEMP(?:\s++\d[-+.\dEeDd]*+){2,}\s*+$", re.IGNORECASE | re.ASCII)

_ATOMS = re.compile(r" ?([A-Za-z]{1,2}) *([-+]?(?:\d+\.?\d*|\.\d+))? *")
_ALIGNED_ATOMS = re.compile(r"[A-Za-z]{1,2} *-?\d+\.?")
_BARE_SYMBOL = re.compile(r"[A-Za-z]{1,2} +")
_FILLER = re.compile(r"[0. ]*")
_PHASE = re.compile(r"(?<![A-Za-z])[GLSgls](?= *\d+\.\d* +\d+\.)")
_LINE_NUMBER = re.compile(r"(?<![EeDd])\s([1-9])$")
_FREE_NUMBER = re.compile(
    r"\s*+([-+]?(?:\d++\.\d*+|\.\d++)(?:[EeDd][-+ ]?\d++)?+)(?![^-+\s])", re.ASCII
)
_NUMBER_START = re.compile(r"[-+]|\d?\.\d|\s|$")
_USUAL_MIDDLE = 1000.0


class DefaultTemperatures(NamedTuple):
    """What a blank temperature field stands for, K."""

    low: float | None = None
    middle: float = _USUAL_MIDDLE
    high: float | None = None


def parse_nasa7(
    name: str, head: Line, body: list[Line], defaults: DefaultTemperatures, file: str
) -> ThermoData:
    """Read a record from its header and the lines below it."""
    header = _without_comment(head)
    continued: list[tuple[str, float]] = []
    used, last = 0, header
    while last.endswith("&") and used < len(body):
        last = body[used].content
        with located(Place(file, body[used].number), name):
            continued += _continued_atoms(last.removesuffix("&"))
        used += 1
    counts, (low, high, middle) = _read_header(header.removesuffix("&"), defaults)
    # Some writers give all elements after the "&", and some only those that the header lacks.
    composition = _merged(counts, continued)
    if body[used:] and TEMP_LINE.match(body[used].content):
        return ThermoData(composition, _many_intervals(name, body[used:], file))
    if middle is not None and _is_molar_mass(middle, composition, header):
        middle = _USUAL_MIDDLE
    outside = middle is not None and middle != 0 and not low <= middle <= high
    middle = min(max(middle or defaults.middle, low), high)
    if not low < high:
        raise ThermophyError(f"the temperature range is empty: {low:g} to {high:g} K")
    a = _coefficients(name, body[used:], file)
    thermo = nasa_thermo((low, middle, high), (a[7:], a[:7]), ATMOSPHERE)
    return ThermoData(composition, thermo, break_outside_range=outside)


def _many_intervals(name: str, lines: list[Line], file: str) -> Thermo:
    bounds = [number(word, "a temperature") for word in lines[0].content.split()[1:]]
    needed = 2 * (len(bounds) - 1)
    if len(lines) - 1 != needed:
        raise ThermophyError(f"{needed} lines must follow its TEMP line, not {len(lines) - 1}")
    values = []
    for n, line in enumerate(lines[1:]):
        with located(Place(file, line.number), name):
            values += _coefficient_line(line.content[:75].rstrip(), (5, 2)[n % 2])
    hottest_first = [values[k : k + 7] for k in range(0, len(values), 7)]
    return nasa_thermo(bounds, hottest_first[::-1], ATMOSPHERE)


def _without_comment(head: Line) -> str:
    """A "!" in the name or date field does not end the header."""
    return (head.text[:24].replace("!", " ") + head.text[24:].partition("!")[0]).rstrip()


def _read_header(
    header: str, defaults: DefaultTemperatures
) -> tuple[list[tuple[str, float]], tuple[float, float, float | None]]:
    errors = []
    for columns in _alignments(header[:200]):
        try:
            counts = [_atoms(columns, start) for start in (24, 29, 34, 39)]
            fifth, temperatures = _split_fifth_element(columns)
            return [c for c in (*counts, fifth) if c], _temperatures(temperatures, defaults)
        except ThermophyError as error:
            errors.append(error)
    raise errors[0]


def _alignments(header: str) -> Iterator[str]:
    """The header as it stands, and then moved back into its columns where that is certain."""
    for text in dict.fromkeys((header.expandtabs(8), header.replace("\t", " "))):
        yield text.ljust(80)
    phase = _PHASE.search(header, 21)
    if phase:
        start = phase.start() - 20
        fields = [header[k : k + 5] for k in range(start, phase.start(), 5)]
        before = header[max(start - 5, 0) : start]
        aligned = all(_ALIGNED_ATOMS.fullmatch(f) or _FILLER.fullmatch(f) for f in fields)
        # No element, nor a letter of one, may be lost to the date or gained from it.
        lost = re.fullmatch(r"[A-Za-z]{1,2} *\d{1,3}\.?", before) or (
            header[start - 1 : start + 1].capitalize() in standard_weights()
        )
        gained = start < 24 and fields[0][:2].isalpha()
        if aligned and not lost and not gained:
            yield (" " * 24 + header[start:]).ljust(80)


def _atoms(columns: str, start: int) -> tuple[str, float] | None:
    """The element and count in the five columns from `start`, or None if they are empty."""
    field, following = columns[start : start + 5], columns[start + 5 : start + 10]
    if start == 39 and field[4] in "Gg" and columns[79] == "1" and _FILLER.fullmatch(field[:4]):
        return None  # the phase, one column early on a line that is otherwise in place
    # Fortran reads a symbol without a count as zero atoms.
    if _FILLER.fullmatch(field) or (_BARE_SYMBOL.fullmatch(field) and columns[44] in "GLSgls"):
        return None
    match = _ATOMS.fullmatch(field)
    if match is None or match[2] is None:
        raise ThermophyError(
            f"columns {start + 1}-{start + 5} must hold an element and its count, not {field!r}"
        )
    # An empty field may be written "0   0". Any other 0 that touches a count may be part of it.
    if field[4] != " " and re.fullmatch(r"0+(?: +|[GLS].*)", following):
        raise ThermophyError(f"the count of {match[1]} runs past column {start + 5}")
    unanchored = not columns[44].isalpha() and columns[79] != "1"
    if unanchored and match[2].endswith("0") and re.fullmatch(r" +00 *", following):
        raise ThermophyError(
            f"the header is out of its columns, so the count of {match[1]} is unsure"
        )
    return match[1], float(match[2])


def _split_fifth_element(columns: str) -> tuple[tuple[str, float] | None, str]:
    """The fifth element, if any, and the temperatures, which may run into its columns."""
    if columns[44] in "123456789.":
        raise ThermophyError(f"column 45 must hold the phase, not {columns[44]!r}")
    letter = re.compile("[A-Za-z]").search(columns, 73, 78)
    if letter is None or re.fullmatch(
        r"[\d.][Ee][-+]", columns[letter.start() - 1 : letter.end() + 1]
    ):
        return None, columns[45:78]
    field = columns[letter.start() : 79].rstrip()
    if field.isalpha():
        return None, columns[45 : letter.start()]  # a stray letter
    # In its proper columns the count ends at 78, and column 79 may hold a digit of another meaning.
    if letter.start() == 73 and columns[77] != " ":
        field = field[:5]
    match = _ATOMS.fullmatch(field)
    if match is None or match[2] is None:
        raise ThermophyError(f"columns 74-78 must hold an element and its count, not {field!r}")
    return (match[1], float(match[2])), columns[45 : letter.start()]


def _temperatures(text: str, defaults: DefaultTemperatures) -> tuple[float, float, float | None]:
    """The lowest, highest and middle temperature, from the text that begins in column 46."""
    # Burcat's database puts a grade of accuracy before the molar mass.
    text = text[:20] + re.sub(r"(?<!\S)[A-F?](?= +\d+\.\d)", " ", text[20:])
    words = [word[0] for word in re.finditer(r"\S+", text) if word.start() < 28 or "." in word[0]]
    if len(words) != 3 or None in map(to_number, words):
        if len(words) == 2 and text[:10].strip() and not text[20:28].strip():
            words = [*words, ""]
        else:
            words = [text[:10], text[10:20], text[20:28]]
    low, high = (
        default if default and not word.strip() else number(word, f"the {which} temperature")
        for word, default, which in (
            (words[0], defaults.low, "lowest"),
            (words[1], defaults.high, "highest"),
        )
    )
    return low, high, number(words[2], "the middle temperature") if words[2].strip() else None


def _is_molar_mass(middle: float, composition: Formula, header: str) -> bool:
    """NASA's own files have the molar mass up to column 78, and always break at 1000 K."""
    if not header[74:77].replace(".", "0").isdigit():
        return False
    weights = standard_weights()
    mass = sum(weights.get(symbol, math.nan) * count for symbol, count in composition)
    return math.isclose(middle, mass, rel_tol=2e-3, abs_tol=1e-4)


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
