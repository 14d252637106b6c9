"""The first line of a CHEMKIN thermo record. Its columns, counted from 1, are

    1-18 name, 19-24 date, 25-44 four elements with their counts, 45 phase,
    46-55 lowest, 56-65 highest and 66-73 middle temperature, 74-78 a fifth element, 80 the digit 1

Further elements may follow from column 81, as Cantera reads them.
"""

import math
import re
from collections.abc import Iterator
from typing import NamedTuple, TypeAlias

from thermophy._errors import ThermophyError
from thermophy._readers.elements import Formula, element_symbol, standard_weights
from thermophy._readers.faults import Fault
from thermophy._readers.fortran import Line, number, to_number

Counts: TypeAlias = list[tuple[str, float]]
USUAL_MIDDLE = 1000.0  # K

_ATOMS = re.compile(r" ?([A-Za-z]{1,2}) *([-+]?(?:\d+\.?\d*|\.\d+))? *")
_ALIGNED_ATOMS = re.compile(r"[A-Za-z]{1,2} *-?\d+\.?")
_FILLER = re.compile(r"[0. ]*")
# Also no atoms: the letter O for a zero, other marks, and a symbol without a count.
_ODD_FILLER = re.compile(r"[-0Oo._, ]*|[*0 ]*| *[A-Za-z]{1,2} *|[A-Za-z]{1,2} +[0Oo]+\.? *")
_PHASE = re.compile(r"(?<![A-Za-z])[GLSgls](?= *\d+\.\d* +\d+\.)")
_PHASE_LETTER = re.compile(r"[GLSCglsc](?= *+\d{3}| *+\d++\.\d*+ ++\d++\.| {20})")
_LATE_ATOMS = re.compile(r" *+([A-Za-z]{1,2})(?: ++|(?=[\d.]{8}))(\d++\.?\d*+)(?![^A-Za-z ])")
_MAX_COLUMNS = 400


class DefaultTemperatures(NamedTuple):
    """What a blank temperature field stands for, K."""

    low: float | None = None
    middle: float = USUAL_MIDDLE
    high: float | None = None


class Header(NamedTuple):
    """What a header says. The temperatures are in K, and a blank middle one is None."""

    counts: Counts
    low: float
    high: float
    middle: float | None
    faults: tuple[Fault, ...]


def without_comment(head: Line) -> str:
    """A "!" in the name or date field does not end the header."""
    return (head.text[:24].replace("!", " ") + head.text[24:].partition("!")[0]).rstrip()


def is_condensed_nasa7(head: Line) -> bool:
    """Whether the phase is L, S or C, for liquid, solid or condensed."""
    phase = _PHASE_LETTER.search(without_comment(head).expandtabs(8).ljust(80), 42, 80)
    return phase is not None and phase.start() < 50 and phase[0] not in "Gg"


def read_header(header: str, defaults: DefaultTemperatures) -> Header:
    """Read a header that has lost its comment."""
    errors = []
    for columns in _alignments(header[:_MAX_COLUMNS]):
        try:
            fields = [_atoms(columns, start) for start in (24, 29, 34, 39)]
            fifth, temperatures = _split_fifth_element(columns)
            counts, faults = _with_late_atoms([c for c in (*fields, fifth) if c], columns)
            if any(_count_is_unsure(columns, start) for start in (24, 29, 34)):
                faults += (Fault.COUNT_TOUCHES_ZERO,)
            return Header(counts, *_temperatures(temperatures, defaults), faults)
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
    if _FILLER.fullmatch(field) or (_is_in_place(columns) and _ODD_FILLER.fullmatch(field)):
        return None
    match = _ATOMS.fullmatch(field)
    if match is None or match[2] is None:
        raise ThermophyError(
            f"columns {start + 1}-{start + 5} must hold an element and its count, not {field!r}"
        )
    # In its columns, only a count of three digits has a reason to run on into the next field.
    if _touches_zero(field, following) and (len(match[2]) > 2 or not _is_in_place(columns)):
        raise ThermophyError(f"the count of {match[1]} runs past column {start + 5}")
    unanchored = not columns[44].isalpha() and columns[79] != "1"
    if unanchored and match[2].endswith("0") and re.fullmatch(r" +00 *", following):
        raise ThermophyError(
            f"the header is out of its columns, so the count of {match[1]} is unsure"
        )
    return match[1], float(match[2])


def _is_in_place(columns: str) -> bool:
    """Whether the phase, or failing that the line's number, shows that nothing has slipped."""
    return columns[44] in "GLSCglsc" or (columns[44], columns[79]) == (" ", "1")


def _touches_zero(field: str, following: str) -> bool:
    """An empty field may be written "0   0". Any other 0 that touches a count may be part of it."""
    return field[4] != " " and bool(re.fullmatch(r"0+(?: +|[GLS].*)", following))


def _count_is_unsure(columns: str, start: int) -> bool:
    """Whether a 0 touches the count, and neither a second such filler nor the name explains it."""
    field, following, third = (columns[k : k + 5] for k in range(start, start + 15, 5))
    match = _ATOMS.fullmatch(field)
    if not (match and match[2] and float(match[2]) and _touches_zero(field, following)):
        return False
    in_name = re.search(rf"{match[1]}{re.escape(match[2])}(?!\d)", columns[:18], re.IGNORECASE)
    return following != third and not in_name


def _with_late_atoms(counts: Counts, columns: str) -> tuple[Counts, tuple[Fault, ...]]:
    """Add the elements after the line's number. As in Cantera, they overrule the earlier ones."""
    start = next((k + 1 for k in (79, 78, 80) if columns[k : k + 1] == "1"), 80)
    late, position = [], start
    while match := _LATE_ATOMS.match(columns, position):
        late.append((match[1], float(match[2])))
        position = match.end()
    if not late:
        return counts, ()
    if columns[start] == " " and any(count for _, count in counts):
        # Set apart like this, it may as well be a remark, such as "in 1999".
        known = standard_weights()
        is_formula = all(s[0].isupper() and element_symbol(s) in known for s, _ in late)
        differs = not set(late) <= set(counts)
        return counts, (Fault.ELEMENTS_NOT_READ,) if is_formula and differs else ()
    overruled = {element_symbol(symbol) for symbol, count in late if count}
    return [c for c in counts if element_symbol(c[0]) not in overruled] + late, ()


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
    if field.isalpha() or _ODD_FILLER.fullmatch(field):
        return None, columns[45 : letter.start()]  # a stray letter, or a filler
    # In its proper columns the count ends at 78, and column 79 may hold a digit of another meaning.
    if letter.start() == 73 and columns[77] != " ":
        field = field[:5]
    match = _ATOMS.fullmatch(field)
    if match is None or match[2] is None:
        raise ThermophyError(f"columns 74-78 must hold an element and its count, not {field!r}")
    return (match[1], float(match[2])), columns[45 : letter.start()]


def _temperatures(text: str, defaults: DefaultTemperatures) -> tuple[float, float, float | None]:
    """The lowest, highest and middle temperature, from the text that begins in column 46."""
    text = re.sub(r"[,;](?!\d)", " ", text)  # to Fortran, a comma ends a number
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


def is_molar_mass(middle: float, composition: Formula, header: str) -> bool:
    """NASA's own files have the molar mass up to column 78, and always break at 1000 K."""
    if not header[74:77].replace(".", "0").isdigit():
        return False
    weights = standard_weights()
    mass = sum(weights.get(symbol, math.nan) * count for symbol, count in composition)
    return math.isclose(middle, mass, rel_tol=2e-3, abs_tol=1e-4)
