"""Finding the records in a THERMO section, whether of seven coefficients or of nine."""

import re
from collections.abc import Iterator
from functools import partial

from thermophy._readers.chemkin.header import DefaultTemperatures, is_condensed_nasa7
from thermophy._readers.chemkin.nasa7 import TEMP_LINE, parse_nasa7
from thermophy._readers.chemkin.nasa9 import FORMULA_LINE, is_condensed_nasa9, parse_nasa9
from thermophy._readers.fortran import Line, to_number
from thermophy._readers.records import Contents, Place, Record, ThermoData

_NUMBERS = re.compile(
    r"""\s*+(?:
        [-+]?\d*+\.\d++ (?:[EeDd][-+\ ]?\d | [-+][\d.] | \s)  # it begins with a number,
      | [-+.\d][-+.,\dEeDd\s]*+$                             # or holds nothing else,
      | [-+]?\w?\..{50,80}\s[234]$                           # or has a slip in its first number
    )""",
    re.ASCII | re.VERBOSE,
)
_TWO_TEMPERATURES = re.compile(r"\d\.\d*+\s++\d++\.")
_COEFFICIENT = re.compile(r"\s*+[-+]?\d*+\.\d++[EeDd]")
_DATE = re.compile(r"[A-Za-z]?[\d/]{5,6}")


def scan_thermo(lines: list[Line], contents: Contents) -> None:
    """Add the records among `lines` to `contents`, passing over prose.

    A record is a line with a name and the lines of numbers below it, however many. So a record
    that has lost a line cannot put the ones after it out of step.
    """
    defaults = None
    ended = False
    for head, body in _blocks(lines):
        words = head.content.split()
        name = words[0] if words else ""
        if name.upper() in ("END", "ENDOFDATA"):
            ended = [word.upper() for word in words[1:2]] != ["PRODUCTS"]
        elif not contents.thermo and len(body) == 1 and (found := _default_temperatures(body[0])):
            contents.default_temperatures = defaults = found
        elif not name:
            contents.default_temperatures = defaults = _default_temperatures(body[0]) or defaults
        elif not body and not _TWO_TEMPERATURES.search(head.content[40:80]):
            contents.pass_over("thermo", name, head.number, "no coefficients follow it")
        elif ended:
            contents.pass_over("thermo", name, head.number, "it comes after END")
        else:
            place = Place(contents.file, head.number)
            if body and FORMULA_LINE.match(body[0].text):
                parse = partial(parse_nasa9, name, body, contents.file)
                is_condensed = is_condensed_nasa9(body[0])
            else:
                parse = partial(_parse_nasa7, name, head, body, defaults, contents)
                is_condensed = is_condensed_nasa7(head)
            contents.thermo.append(Record(name, place, parse, is_condensed))
            # A name that fills its 18 columns touches the date.
            if len(name) > 18 and _DATE.fullmatch(name[18:24]):
                contents.thermo.append(Record(name[:18], place, parse, is_condensed))


def begins_thermo_record(line: Line, following: Line) -> bool:
    """Whether a line is a record's first, as the one that follows it shows."""
    if FORMULA_LINE.match(following.text):
        return True
    fills_columns = len(line.content) > 44
    return fills_columns and bool(line.content.endswith("&") or _COEFFICIENT.match(following.text))


def _parse_nasa7(
    name: str, head: Line, body: list[Line], own: DefaultTemperatures | None, contents: Contents
) -> ThermoData:
    """A section without default temperatures has those of the thermo file, known only later."""
    defaults = own or DefaultTemperatures(*contents.default_temperatures or ())
    return parse_nasa7(name, head, body, defaults, contents.file)


def _blocks(lines: list[Line]) -> Iterator[tuple[Line, list[Line]]]:
    """Each line of text, with the lines of numbers that follow it."""
    head = Line(0, "")
    body: list[Line] = []
    continued = False
    for line in lines:
        content = line.content
        if continued or any(form.match(content) for form in (_NUMBERS, FORMULA_LINE, TEMP_LINE)):
            body.append(line)
        else:
            if head.text or body:
                yield head, body
            head, body = line, []
        continued = content.endswith("&") and bool(_TWO_TEMPERATURES.search(head.text[40:80]))
    if head.text or body:
        yield head, body


def _default_temperatures(line: Line) -> DefaultTemperatures | None:
    """The line of three temperatures that opens a section."""
    values = [to_number(word) or 0.0 for word in line.content.replace(",", " ").split()[:3]]
    return DefaultTemperatures(*sorted(values)) if len(values) == 3 and min(values) > 0 else None
