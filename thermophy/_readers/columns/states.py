"""A CSV file of states: temperature, pressure and composition, one state to a row."""

import os
import re
from typing import NamedTuple

import numpy as np

from thermophy._constants import Floats
from thermophy._errors import ThermophyError, listing, warn
from thermophy._readers.columns.headings import PRESSURE, TEMPERATURE, find_column, in_si
from thermophy._readers.columns.sheet import Sheet
from thermophy._species.composition import parse_composition

_FRACTION = re.compile(r"([XYxy])(?:[_: ]\s*(.+)|\s*\((.+)\)|\s*\[(.+)\])")


class StateTable(NamedTuple):
    sheet: Sheet
    T: Floats
    p: Floats
    fractions: dict[str, Floats]
    by_mass: bool


def read_states(path: str | os.PathLike[str], p: float | None, by_mass: bool) -> StateTable:
    """Read columns T and p, and the fractions in one of three forms.

    Those are columns such as X_O2 or Y_O2; one column X or Y of text such as "O2:1,N2:3.76"; or
    columns of bare names, which `by_mass` interprets. An empty fraction is zero. `p` stands in
    for a missing column.
    """
    sheet = Sheet(path, lambda cells: find_column(cells, TEMPERATURE) is not None, "a column T")
    headings, header_line = sheet.header.cells, sheet.header.line
    T_at, p_at = find_column(headings, TEMPERATURE), find_column(headings, PRESSURE)
    assert T_at is not None
    if (p_at is None) == (p is None):
        raise sheet.error(header_line, "give the pressure either in a column p or with -p")
    state = [T_at] if p_at is None else [T_at, p_at]
    # A column without a heading is a row index, or the margin of a spreadsheet.
    others = {n: heading for n, heading in enumerate(headings) if n not in state and heading}
    letters, species = _fraction_columns(sheet, others)
    if len(letters | {"Y"} if by_mass else letters) > 1:
        raise sheet.error(header_line, "mole fractions X and mass fractions Y cannot be mixed")
    if not species:
        raise sheet.error(header_line, "no column holds a composition")
    if unused := [heading for n, heading in others.items() if n not in species]:
        warn(f"{sheet.name}, line {header_line}: these columns are not used: {listing(unused)}")

    as_text = "" in species.values()
    values = sheet.numbers(state if as_text else [*state, *species])
    for row, n in np.argwhere(np.isnan(values[:, : len(state)]))[:1]:
        raise sheet.error(sheet.rows[row].line, f"{headings[state[n]]} is empty")
    if as_text:
        fractions = _text_fractions(sheet, next(iter(species)))
    else:
        fractions = dict(
            zip(species.values(), np.nan_to_num(values[:, len(state) :].T), strict=True)
        )
    pressures = (
        np.full(len(values), p) if p_at is None else in_si(sheet, p_at, PRESSURE, values[:, 1])
    )
    T = in_si(sheet, T_at, TEMPERATURE, values[:, 0])
    return StateTable(sheet, T, pressures, fractions, by_mass or letters == {"Y"})


def _fraction_columns(sheet: Sheet, headings: dict[int, str]) -> tuple[set[str], dict[int, str]]:
    """The letters X and Y that the headings use, and the species of each column ("" for text)."""
    text = [n for n, h in headings.items() if h.upper() in ("X", "Y") and _is_text(sheet, n)]
    matches = {n: match for n, h in headings.items() if (match := _FRACTION.fullmatch(h))}
    if text and len(text) + len(matches) > 1:
        raise sheet.error(sheet.header.line, "the composition is given in more than one way")
    if text:
        return {headings[text[0]].upper()}, {text[0]: ""}
    species = {n: (m[2] or m[3] or m[4]).strip() for n, m in matches.items()} or headings
    seen: set[str] = set()
    for name in species.values():
        if name in seen:
            raise sheet.error(sheet.header.line, f"{name} has two columns")
        seen.add(name)
    return {match[1].upper() for match in matches.values()}, species


def _is_text(sheet: Sheet, column: int) -> bool:
    """Whether a column holds compositions, and not the coordinate x or y."""
    return any(":" in row.cells[column] or row.cells[column][:1].isalpha() for row in sheet.rows)


def _text_fractions(sheet: Sheet, column: int) -> dict[str, Floats]:
    fractions: dict[str, Floats] = {}
    for n, row in enumerate(sheet.rows):
        try:
            amounts = parse_composition(row.cells[column])
        except ThermophyError as error:
            raise sheet.error(row.line, str(error)) from None
        for name, amount in amounts.items():
            if name not in fractions:
                fractions[name] = np.zeros(len(sheet.rows))
            fractions[name][n] = amount
    return fractions
