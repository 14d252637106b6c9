"""A CSV file of measurements: one temperature to a row, and one column to a property."""

import os
import re

import numpy as np

from thermophy._constants import GAS_CONSTANT, Floats
from thermophy._errors import ThermophyError, listing, warn
from thermophy._files import as_path
from thermophy._fitting.measurements import PROPERTIES, Measurements, Point, from_points
from thermophy._readers.columns.headings import PRESSURE, TEMPERATURE, Quantity, find_column, in_si
from thermophy._readers.columns.sheet import Sheet
from thermophy._species.composition import real_array
from thermophy._species.names import NameIndex


def _units(factors: dict[str, float]) -> dict[str, tuple[float, float]]:
    return {unit: (factor, 0) for unit, factor in factors.items()}


_VISCOSITY = {"Pa s": 1, "mPa s": 1e-3, "uPa s": 1e-6, "kg/(m s)": 1, "kg/m/s": 1, "N s/m2": 1}
_POISE = {"P": 0.1, "cP": 1e-3, "uP": 1e-7}
_CONDUCTIVITY = {"W/(m K)": 1, "W/m/K": 1, "mW/(m K)": 1e-3, "mW/m/K": 1e-3}
_QUANTITIES = {
    "T": TEMPERATURE,
    "p": PRESSURE,
    "viscosity": Quantity(("viscosity", "mu", "eta"), _units(_VISCOSITY | _POISE)),
    "conductivity": Quantity(("conductivity", "k", "lambda"), _units(_CONDUCTIVITY)),
    "diffusion": Quantity(
        ("diffusion", "diffusivity", "d"), _units({"m2/s": 1, "cm2/s": 1e-4, "mm2/s": 1e-6})
    ),
}
_DILUTE = 300.0  # mol/m³; up to here density changes a property by about 1 or 2%
_LABELS = {"species": ("species", "gas"), "partner": ("partner",)}
_RESPELLINGS = {
    # Each adjective goes with its own noun: thermal diffusivity is another property.
    r"^dynamic[ _](?=viscosity)|^thermal[ _](?=conductivity)|^binary[ _](?=d)": "",
    r"^diffusion[ _]coefficient": "diffusion",
    r"^d_?(?:12|ab)\b": "diffusion",
    r"^[μµη](?![a-z])": "viscosity",
    r"^λ": "conductivity",
    r"(?<=[a-z])[-_](?=[sk][)\]]*$)": " ",  # Pa-s and W/m-K
}


def read_measurements(
    path: str | os.PathLike[str], species: str | None = None, *, p: float | None = None
) -> Measurements:
    """Read a CSV file with a column T and any of viscosity, conductivity and diffusion.

    A heading may carry a unit, as "viscosity (uPa s)" does; without one it is SI. Empty cells are
    passed over. Diffusion needs the name of the other gas in a column `partner`. Rows at a pressure
    too high for a dilute gas give a `ThermophyWarning`.

    Args:
        species: Whose rows to take, if a column `species` names several.
        p: The pressure of the diffusion coefficients in Pa, if there is no column p.
    """
    sheet = Sheet(
        as_path(path, "the file of measurements"),
        lambda cells: find_column(cells, TEMPERATURE) is not None,
        "a column T",
    )
    sheet.header = sheet.header._replace(cells=[_respelled(cell) for cell in sheet.header.cells])
    columns = _columns(sheet)
    numeric = [name for name in _QUANTITIES if name in columns]
    numbers = sheet.numbers([columns[name] for name in numeric]).T
    values: dict[str, Floats] = {
        name: in_si(sheet, columns[name], _QUANTITIES[name], column)
        for name, column in zip(numeric, numbers, strict=True)
    }
    has_pressures = "p" in values
    if p is not None:
        if has_pressures:
            raise sheet.error(sheet.header.line, "give one pressure or a column p, but not both")
        pressure = real_array(p, "p")
        if pressure.ndim or not 0 < pressure < np.inf:
            raise ThermophyError(f"p must be one positive number, in Pa, not {p!r:.60}")
        values["p"] = np.full(len(sheet.rows), pressure)
    points, dense = [], []
    for n in _rows_of(sheet, columns.get("species"), species):
        row = sheet.rows[n]
        given = {name: float(v[n]) for name, v in values.items() if not np.isnan(v[n])}
        partner = row.cells[columns["partner"]] if "partner" in columns else ""
        found = _points(given, partner, f"{sheet.name}, line {row.line}")
        points += found
        at_pressure = found and "p" in given and (has_pressures or "diffusion" in given)
        if at_pressure and given["p"] > _DILUTE * GAS_CONSTANT * given["T"]:
            dense.append(str(row.line))
    if not points:
        raise sheet.error(sheet.header.line, "no row below this header holds a measurement")
    measurements = from_points(points)
    if dense:
        warn(
            f"{sheet.name}: the model is that of a dilute gas, but p/(R T) exceeds "
            f"{_DILUTE:g} mol/m³ on these lines: {listing(dense)}"
        )
    return measurements


def _respelled(heading: str) -> str:
    heading = " ".join(heading.split())
    for pattern, plain in _RESPELLINGS.items():
        heading = re.sub(pattern, plain, heading, flags=re.IGNORECASE)
    return heading


def _columns(sheet: Sheet) -> dict[str, int]:
    """The place of each column that is present."""
    headings, line = sheet.header.cells, sheet.header.line
    found = {name: find_column(headings, quantity) for name, quantity in _QUANTITIES.items()}
    for name, spellings in _LABELS.items():
        found[name] = next((n for n, h in enumerate(headings) if h.lower() in spellings), None)
    columns = {name: n for name, n in found.items() if n is not None}
    if not columns.keys() & PROPERTIES:
        raise sheet.error(line, "no column is headed viscosity, conductivity or diffusion")
    if unused := [h for n, h in enumerate(headings) if h and n not in columns.values()]:
        warn(f"{sheet.name}, line {line}: these columns are not used: {listing(unused)}")
    return columns


def _rows_of(sheet: Sheet, column: int | None, species: str | None) -> list[int]:
    if column is None:
        return list(range(len(sheet.rows)))
    names = [row.cells[column] for row in sheet.rows]
    if "" in names:
        raise sheet.error(sheet.rows[names.index("")].line, "the species is empty")
    index = NameIndex(dict.fromkeys(names))
    if species is None and len(index.names) > 1:
        raise sheet.error(sheet.header.line, f"choose one of the species {listing(index.names)}")
    try:
        chosen = names[0] if species is None else index.names[index.index(species)]
    except ThermophyError as error:
        raise sheet.error(sheet.header.line, str(error)) from None
    if others := [n for n in index.names if n != chosen and n.casefold() == chosen.casefold()]:
        warn(f"{sheet.name}: the rows of {listing(others)} are not taken for those of {chosen}")
    return [n for n, name in enumerate(names) if name == chosen]


def _points(given: dict[str, float], partner: str, place: str) -> list[Point]:
    """The measurements of one row."""
    present = [name for name in PROPERTIES if name in given]
    if present and "T" not in given:
        raise ThermophyError(f"{place}: the temperature is empty")
    points = [Point(name, given["T"], given[name], place=place) for name in present]
    if "diffusion" in given:
        if not partner:
            raise points[-1].error("diffusion needs the other gas's name in a column 'partner'")
        if "p" not in given:
            raise points[-1].error("diffusion needs its pressure, in a column p or as an option")
        points[-1] = points[-1]._replace(p=given["p"], partner=partner)
    return points
