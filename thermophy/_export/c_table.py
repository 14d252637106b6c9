"""The data of a table as C definitions, for the kernel in sources/thermophy.c to include."""

import math
from collections.abc import Iterable

import numpy as np
from numpy.typing import ArrayLike

from thermophy._constants import Floats
from thermophy._evaluators.arrangement import (
    NO_MATRIX,
    Arrangement,
    singh_sood_pairs,
    thermo_pieces,
)
from thermophy._evaluators.rules import Rules
from thermophy._kernels import states
from thermophy._kernels.diffusion import DOMINANT
from thermophy._kernels.plan import Matrix, ViscosityRule
from thermophy._tables.contents import Contents
from thermophy._tables.pair_series import PairSeries
from thermophy._theory import mixing

_TILE = 8  # as in the kernel
_WORTH_SHARING = 0.6  # kinds over species; above it, looking kinds up costs more than it saves
_PLAIN = frozenset(b"abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ0123456789 ()[]+-_,.#")


def c_string(text: str) -> str:
    """A string literal. Octal escapes leave no quote, trigraph or comment mark in the source."""
    return '"' + "".join(chr(b) if b in _PLAIN else f"\\{b:03o}" for b in text.encode()) + '"'


def _braces(items: Iterable[object]) -> str:
    return "{" + ", ".join(map(str, items)) + "}"


def _whole_tiles(values: np.ndarray) -> np.ndarray:
    """The last axis filled up with its last value, which keeps the spare species finite."""
    return np.pad(values, [(0, 0)] * (values.ndim - 1) + [(0, -values.shape[-1] % _TILE)], "edge")


class _Definitions:
    """Array definitions in the order of their use. Equal unnamed arrays are written once."""

    def __init__(self) -> None:
        self.lines: list[str] = []
        self._unnamed: dict[tuple[str, bytes], str] = {}

    def array(self, c_type: str, values: ArrayLike, name: str | None = None) -> str:
        flat = np.ravel(np.asarray(values, float if c_type == "double" else int))
        if name is None:
            key = (c_type, flat.tobytes())
            if not len(flat) or key in self._unnamed:
                return self._unnamed.get(key, "NULL")
            name = self._unnamed[key] = f"data{len(self._unnamed)}"
        words = [repr(value) if value else "0" for value in flat.tolist()]
        per_line = 4 if c_type == "double" else 16
        self.lines.append(f"static const {c_type} {name}[] ALIGNED = {{")
        self.lines += (
            ",".join(words[n : n + per_line]) + "," for n in range(0, len(words), per_line)
        )
        self.lines.append("};")
        return name

    def matrix(self, matrix: Matrix) -> str:
        entries = matrix.entries if np.size(matrix.entries) or not matrix.tiles else np.zeros(_TILE)
        return _braces(
            [matrix.tiles, self.array("int", matrix.lengths), self.array("double", entries)]
        )

    def series(self, shape: Arrangement, coefficients: Floats) -> str:
        return self.matrix(shape.matrix(coefficients[:, shape.columns].T))

    def pairs(self, shape: Arrangement, series: PairSeries | None) -> str:
        if series is None:
            return _braces([0, 0, *[self.matrix(NO_MATRIX)] * 4])
        compressed, project, expand = shape.basis(series)
        spare = -series.rank % _TILE
        core = np.pad(series.core, [(0, 0), (0, spare), (0, 0)], "edge").reshape(-1, series.rank)
        matrices = [self.matrix(project), self.matrix(expand)]
        matrices += [self.series(shape, series.diagonal()), self.matrix(shape.matrix(core))]
        return _braces([int(compressed), series.rank + spare, *matrices])


def c_table(contents: Contents, rules: Rules) -> str:
    grid, out = contents.grid, _Definitions()
    shared = contents.kind.max() < _WORTH_SHARING * len(contents.kind)
    shape = Arrangement(contents.kind, row=1, tile=_TILE, shared=shared)
    masses, thermo = (
        contents.gas.molar_masses,
        [s.thermo.for_transport() for s in contents.gas.species],
    )
    kind_masses = masses[shape.members]
    distinct_masses, mass_class = np.unique(kind_masses, return_inverse=True)
    if rules.viscosity != ViscosityRule.SINGH_SOOD:
        distinct_masses, mass_class = distinct_masses[:1], 0 * mass_class

    segments = []
    for n in range(grid.segments):
        bounds, pieces, _ = thermo_pieces(thermo, grid.segment(n))
        series = (contents.species.size, contents.species.offset, contents.species.slope)
        fields = [out.series(shape, values[n]) for values in series]
        fields += [str(pieces.shape[1]), str(int(pieces[..., 1:3].any()))]
        fields.append(out.array("double", _whole_tiles(pieces.transpose(1, 2, 0))))
        fields.append(out.pairs(shape, contents.diffusion[n]))
        fields.append(out.pairs(shape, contents.soret[n] if rules.soret else None))
        segments.append(f"    {_braces(fields)},")

    by_species_or_kind: dict[str, Floats] = {
        "mass": masses,
        "inverse_mass": 1 / masses,
        "root_mass": np.sqrt(kind_masses),
        "thermo_low": bounds[:, 0],
        "thermo_high": bounds[:, 1],
    }
    for name, values in by_species_or_kind.items():
        out.array("double", _whole_tiles(values), name)
    out.array("int", _whole_tiles(shape.kind), "kind")
    out.array("int", mass_class, "mass_class")
    out.array("double", singh_sood_pairs(distinct_masses[:, None], distinct_masses), "singh_sood")
    factor = contents.mass_factor[shape.columns]
    project, expand = (
        out.matrix(shape.matrix(m)) for m in (factor.T * np.sqrt(kind_masses), factor)
    )

    macros = _settings(contents, rules) | {
        "KINDS": len(factor),
        "MASS_CLASSES": len(distinct_masses),
    }
    return "\n".join(
        [
            *(f"#define {name} {value}" for name, value in macros.items()),
            *out.lines,
            f"static const matrix mass_project = {project};",
            f"static const matrix mass_expand = {expand};",
            "static const segment_table segments[] = {",
            *segments,
            "};",
            "static const char *const names[] = {",
            *(f"    {c_string(name)}," for name in contents.gas.names),
            "};\n",
        ]
    )


def _settings(contents: Contents, rules: Rules) -> dict[str, object]:
    """The rules and sizes, and the constants that the kernel shares with the Python evaluator."""
    grid = contents.grid
    ranks = (series.rank for series in (*contents.diffusion, *contents.soret))
    shared = (
        "SMALLEST",
        "LARGEST",
        "NEGATIVE_LIMIT",
        "NEGLIGIBLE",
        "HOT_EXPONENT",
        "COLD_EXPONENT",
    )
    return {
        "VISCOSITY_RULE": rules.viscosity.name,
        "CONDUCTIVITY_RULE": rules.conductivity.name,
        "DIFFUSION_RULE": rules.diffusion.name,
        "RANGE_POLICY": rules.out_of_range.name,
        "SEGMENTS": grid.segments,
        "TERMS": max(grid.terms, 2),
        "MOST_RANK": max(contents.mass_factor.shape[1], *ranks),
        "LOG_T_MIN": f"({math.log(grid.T_low)})",
        "SEGMENTS_PER_LOG": 1 / grid.segment_width,
        **{name: getattr(states, name) for name in shared},
        "DOMINANT": DOMINANT,
        "SORET_WEIGHT": mixing.SORET_WEIGHT,
        "SINGH_SOOD_TEMPERATURE": mixing.SINGH_SOOD_TEMPERATURE,
        "EXPONENT_LIMIT": mixing.SINGH_SOOD_EXPONENT_LIMIT,
    }
