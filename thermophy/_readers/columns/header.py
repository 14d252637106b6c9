"""Finding the header of a table among the first lines of a file, and what separates its cells."""

import csv
import re
from collections.abc import Callable, Iterable, Iterator
from typing import Any, NamedTuple

from thermophy._readers.columns.numbers import PLAIN_NUMBER

MAX_TITLE_ROWS = 100

_DELIMITERS = ",;\t| "
_TECPLOT = re.compile(r"\s*+VARIABLES\s*+=(.*)", re.IGNORECASE)
_TECPLOT_NAME = re.compile(r'"([^"]*+)"|([^\s,"]++)')


class Header(NamedTuple):
    line: int
    cells: list[str]
    delimiter: str
    is_tecplot: bool = False


def find_header(lines: list[str], likeness: Callable[[list[str]], int]) -> Header | None:
    """The first of the rows that are most like the header. A `likeness` of 0 rules a row out."""

    def rank(header: Header) -> tuple[int, ...]:
        # A title may happen to split into such words at its blanks, so blanks are the last resort.
        by_blanks = header.delimiter == " " and not header.is_tecplot
        has_number = any(map(PLAIN_NUMBER.fullmatch, header.cells))
        order = (header.line, -len(header.cells), _DELIMITERS.index(header.delimiter))
        return by_blanks, -likeness(header.cells), has_number, *order

    found = [h for h in _candidates(lines) if len(h.cells) > 1 and likeness(h.cells)]
    return min(found, key=rank, default=None)


def _candidates(lines: list[str]) -> Iterator[Header]:
    for number, line in enumerate(lines[:MAX_TITLE_ROWS], 1):
        if listed := _TECPLOT.match(line):
            names = [(quoted or bare).strip() for quoted, bare in _TECPLOT_NAME.findall(listed[1])]
            yield Header(number, names, " ", is_tecplot=True)
            continue
        for delimiter in _DELIMITERS:
            try:
                cells = trimmed(next(csv_reader([line.lstrip("# ")], delimiter), []))
            except csv.Error:
                continue
            yield Header(number, _with_units(cells) if delimiter == " " else cells, delimiter)


def _with_units(words: list[str]) -> list[str]:
    """Headings between blanks, where a unit in brackets belongs to the word before it."""
    headings: list[str] = []
    depth = 0
    for word in words:
        if headings and (depth > 0 or word.startswith(("(", "["))):
            headings[-1] += f" {word}"
        else:
            headings.append(word)
        depth += sum(map(word.count, "([")) - sum(map(word.count, ")]"))
    return headings


def csv_reader(lines: Iterable[str], delimiter: str) -> Any:
    if delimiter == " ":
        lines = (line.replace("\t", " ") for line in lines)
    return csv.reader(lines, delimiter=delimiter, skipinitialspace=True)


def trimmed(cells: list[str]) -> list[str]:
    """The cells without blanks around them, and without the empty ones at the end."""
    stripped = list(map(str.strip, cells))
    while stripped and not stripped[-1]:
        stripped.pop()
    return stripped
