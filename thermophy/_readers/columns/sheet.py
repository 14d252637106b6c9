"""Tables of numbers as spreadsheets and people save them: CSV in its many dialects."""

import csv
import io
import os
import re
from collections.abc import Callable, Iterator
from typing import NamedTuple

import numpy as np

from thermophy._constants import Floats
from thermophy._errors import ThermophyError, printable
from thermophy._readers.text import read_text

MAX_TITLE_ROWS = 100

_DELIMITERS = ",;\t| "
_NUMBER = re.compile(r"[+-]?(?:\d++\.?\d*+|\.\d++)(?:[eEdD][+-]?\d++)?", re.ASCII)
_GROUPED = {  # by decimal mark: a number with the other mark between its thousands
    ".": re.compile(r"[+-]?[1-9]\d{0,2}(?:,\d{3})++(?:\.\d*+)?"),
    ",": re.compile(r"[+-]?[1-9]\d{0,2}(?:\.\d{3})++(?:,\d*+)?"),
}
_SPACED = re.compile(r"[+-]?[1-9]\d{0,2}(?:[ \xa0\u202f\u2009'’]\d{3})++(?:[.,]\d*+)?")
# A spreadsheet's #DIV/0! or ##### in the first column is no comment, and a code fence is.
_COMMENT = re.compile(r"\s*+(?:```|#(?!#*+[,;\t|]|[A-ZÀ-Ý/0]++[!?,;\t| ]))")
_NO_UNIT = ("", "-", "–")
_EITHER_WAY = re.compile(r"[+-]?[1-9]\d{0,2}[.,]\d{3}")


class Row(NamedTuple):
    line: int
    cells: list[str]


class Sheet:
    """A header and the rows below it. Title rows, empty rows and # comments are passed over."""

    def __init__(
        self, path: str | os.PathLike[str], is_header: Callable[[list[str]], bool], wanted: str
    ) -> None:
        """`is_header` recognises the header, and `wanted` describes it for an error."""
        self.name = printable(str(path))
        text = read_text(path)
        found = [
            (row.line, -len(row.cells), _DELIMITERS.index(delimiter), row)
            for delimiter in _DELIMITERS
            for row in self._header_candidates(text, delimiter)
            if len(row.cells) > 1 and is_header(row.cells)
        ]
        if not found:
            raise ThermophyError(f"{self.name} has no header row that names {wanted}")
        # A title may happen to split into such words at its blanks, so blanks are the last resort.
        *_, choice, self.header = min([f for f in found if _DELIMITERS[f[2]] != " "] or found)
        self._delimiter = _DELIMITERS[choice]
        self.rows = [self._fitted(row) for row in self._body(text)]
        if self.rows and not any(map(_holds_data, self.rows[0].cells)):
            self._take_units(self.rows.pop(0))
        if not self.rows:
            raise self.error(self.header.line, "there are no rows below this header")

    def error(self, line: int, problem: str) -> ThermophyError:
        return ThermophyError(printable(f"{self.name}, line {line}: {problem}"))

    def _take_units(self, row: Row) -> None:
        """Move a row of units into the headings above it."""
        units = (cell.strip("()[] ") for cell in row.cells)
        pairs = zip(self.header.cells, units, strict=True)
        headings = [name if unit in _NO_UNIT else f"{name} [{unit}]" for name, unit in pairs]
        self.header = Row(self.header.line, headings)

    def _header_candidates(self, text: str, delimiter: str) -> Iterator[Row]:
        for number, line in enumerate(text.split("\n", MAX_TITLE_ROWS)[:MAX_TITLE_ROWS], 1):
            try:
                cells = next(_reader(line.lstrip("# "), delimiter), [])
            except csv.Error:
                continue
            yield Row(number, _trimmed(cells))

    def _body(self, text: str) -> Iterator[Row]:
        lines = text.split("\n")[self.header.line :]
        kept = "\n".join("" if _COMMENT.match(line) else line for line in lines)
        reader = _reader(kept, self._delimiter)
        line = self.header.line + 1
        try:
            for cells in reader:
                if _trimmed(cells) not in ([], self.header.cells):
                    yield Row(line, [cell.strip() for cell in cells])
                line = self.header.line + 1 + reader.line_num  # type: ignore[attr-defined]
        except csv.Error as error:
            raise self.error(line, f"cannot read this row ({error})") from None

    def _fitted(self, row: Row) -> Row:
        width = len(self.header.cells)
        if len(row.cells) < width or any(row.cells[width:]):
            hint = "; are there decimal commas?" * (
                len(row.cells) > width and self._delimiter == ","
            )
            count = max(len(_trimmed(row.cells)), min(len(row.cells), width))
            raise self.error(row.line, f"{count} values stand under {width} headings{hint}")
        return Row(row.line, row.cells[:width])

    def numbers(self, columns: list[int]) -> Floats:
        """Those columns, with the shape (rows, columns). An empty cell is NaN."""
        cells = (row.cells[column] for row in self.rows for column in columns)
        marks = {mark for cell in cells if (mark := _certain_mark(cell))}
        if not marks and self._delimiter != ";":
            marks = {"."} - {"." for row in self.rows for n in columns if "," in row.cells[n]}
        values = np.full((len(self.rows), len(columns)), np.nan)
        for out, row in zip(values, self.rows, strict=True):
            for n, column in enumerate(columns):
                if row.cells[column]:
                    out[n] = self._value(row, column, marks)
        return values

    def _value(self, row: Row, column: int, marks: set[str]) -> float:
        """A number such as 101,325 takes the file's decimal mark, if that is only one."""
        cell = row.cells[column]
        shown = f"{self.header.cells[column]} = {cell[:40]!r}"
        mark = _certain_mark(cell) or "."
        if _EITHER_WAY.fullmatch(cell):
            if len(marks) != 1:
                raise self.error(row.line, f"{shown} has decimals or thousands: write it otherwise")
            [mark] = marks
        value = _number(cell, mark)
        if value is None:
            raise self.error(row.line, f"{shown} is no number")
        return value


def _certain_mark(cell: str) -> str | None:
    """The decimal mark that a number shows for certain."""
    if _EITHER_WAY.fullmatch(cell) or not ("." in cell or "," in cell):
        return None
    last = "." if cell.rfind(".") > cell.rfind(",") else ","
    return last if cell.count(last) == 1 else ".,".replace(last, "")


def _holds_data(cell: str) -> bool:
    """Whether a cell is more than a unit could be."""
    spoilt = cell.lower().lstrip("+-") in ("nan", "inf", "n/a", "na") or cell.startswith("#")
    return spoilt or ":" in cell or bool(re.match(r"[-+−]?[.,]?\d", cell))


def _reader(text: str, delimiter: str) -> Iterator[list[str]]:
    if delimiter == " ":
        text = text.replace("\t", " ")
    return csv.reader(io.StringIO(text), delimiter=delimiter, skipinitialspace=True)


def _trimmed(cells: list[str]) -> list[str]:
    stripped = [cell.strip() for cell in cells]
    while stripped and not stripped[-1]:
        stripped.pop()
    return stripped


def _number(cell: str, mark: str) -> float | None:
    text = cell.replace("−", "-")
    if _SPACED.fullmatch(text) or _GROUPED[mark].fullmatch(text):
        text = "".join(c for c in text if c.isdigit() or c in "+-" or c == mark)
    if mark == ",":
        text = text.translate(str.maketrans(",.", ".,"))
    if not _NUMBER.fullmatch(text):
        return None
    value = float(text.lower().replace("d", "e"))
    return value if abs(value) < np.inf else None
