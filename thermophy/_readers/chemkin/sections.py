"""The sections of a CHEMKIN file, and the ELEMENTS and SPECIES among them."""

import re
from collections.abc import Iterator
from dataclasses import dataclass, field

from thermophy._readers.chemkin.thermo import scan_thermo
from thermophy._readers.chemkin.transport import scan_transport
from thermophy._readers.elements import element_symbol
from thermophy._readers.fortran import Line, number, significant_lines
from thermophy._readers.records import Contents, Place, error_at, located

# A keyword may be cut down to its first four letters.
_KEYWORDS = {
    keyword[:length]: keyword
    for keyword in ("ELEMENTS", "SPECIES", "THERMODYNAMICS", "TRANSPORT", "REACTIONS")
    for length in range(4, len(keyword) + 1)
}
_LISTS = ("ELEMENTS", "SPECIES")
_TABLES = ("THERMODYNAMICS", "TRANSPORT")
_OPTION = re.compile(r"ALL|NASA9?|\S*(MOLE\w*|KELVINS?|EVOLTS?)|[\d.]+", re.IGNORECASE)
_ELEMENT = re.compile(r"([^\s/]+)(?:\s*/([^/]*)/)?|/")


@dataclass
class _Section:
    keyword: str  # empty for the text before the first keyword
    lines: list[Line] = field(default_factory=list)


def read_chemkin(text: str, file: str, holds: str = "") -> Contents:
    """Scan a mechanism, or a file that `holds` "thermo" or "transport" data.

    A data file needs no keyword, and may itself be a whole mechanism.
    """
    lines = significant_lines(text)
    sections = list(_sections(lines))
    contents = Contents(file)
    is_mechanism = {section.keyword for section in sections} >= set(_LISTS)
    for section in sections:
        if section.keyword == "ELEMENTS" and (is_mechanism or not holds):
            _read_elements(section.lines, contents)
        elif section.keyword == "SPECIES" and not holds:
            for line in section.lines:
                contents.declared += [
                    (name, Place(file, line.number)) for name in line.text.split()
                ]
        elif section.keyword == "THERMODYNAMICS":
            scan_thermo(section.lines, contents)
        elif section.keyword == "TRANSPORT":
            scan_transport(section.lines, contents)
    if holds == "transport":
        if not is_mechanism:
            contents = Contents(file)
            scan_transport(lines, contents)
    elif not contents.declared and not contents.thermo:
        scan_thermo(lines, contents)
    return contents


def _sections(lines: list[Line]) -> Iterator[_Section]:
    """Split at keywords, so that no section needs its END. Tables are left to find their own."""
    section = _Section("")
    for line in lines:
        words = line.content.split()
        if section.keyword not in _LISTS and not _opens_section(words, section.keyword):
            if section.keyword in _TABLES:
                section.lines.append(line)
            continue
        for word in words:
            keyword = _KEYWORDS.get(word.upper())
            if keyword or word.upper() == "END":
                yield section
                section = _Section(keyword or "")
                if keyword and keyword not in _LISTS:
                    break
            elif section.keyword:
                section.lines.append(Line(line.number, word))
            else:
                break  # a remark after END
    yield section


def _opens_section(words: list[str], current: str) -> bool:
    keyword = _KEYWORDS.get(words[0].upper()) if words else None
    if keyword is None:
        return False
    if keyword in _LISTS and current not in _TABLES:
        return True
    # Prose without a "!" may well begin with "Transport" or "Species".
    if words[0].isupper() and (current not in _TABLES or keyword == "REACTIONS"):
        return True
    return words[-1].upper() == "END" or all(_OPTION.fullmatch(word[:40]) for word in words[1:])


def _read_elements(words: list[Line], contents: Contents) -> None:
    """Read the symbols, and the weights of isotopes and invented elements, as in D/2.014/."""
    by_line: dict[int, list[str]] = {}
    for word in words:
        by_line.setdefault(word.number, []).append(word.text)
    for line, texts in by_line.items():
        place = Place(contents.file, line)
        for entry in _ELEMENT.finditer(" ".join(texts)):
            if entry[1] is None:
                raise error_at(place, "write an atomic weight between two slashes, as in D/2.014/")
            contents.elements.add(element_symbol(entry[1]))
            if entry[2] is not None:
                with located(place, f"element {entry[1]}"):
                    weight = number(entry[2], "the atomic weight")
                if weight <= 0:
                    raise error_at(place, f"the atomic weight of {entry[1]} must be positive")
                contents.weights.setdefault(element_symbol(entry[1]), weight)
