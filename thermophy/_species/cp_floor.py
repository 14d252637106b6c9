"""Where thermo polynomials give a heat capacity that no gas can have.

Published mechanisms hold radicals whose polynomials turn negative below flame temperature.
"""

from collections.abc import Iterator, Sequence
from functools import lru_cache
from itertools import groupby, pairwise
from typing import NamedTuple, TypeAlias

import numpy as np
from numpy.polynomial import polynomial
from numpy.polynomial.chebyshev import chebpts1

from thermophy._constants import Floats

LEAST_CP = 2.5  # cp/R of translation alone, which every gas has
LEAST_PLAUSIBLE_CP = 0.99 * LEAST_CP  # good fits dip a little lower: GRI-3.0's N reaches 2.4986

Row: TypeAlias = tuple[float, ...]  # the nine coefficients of an interval
FLOOR: Row = (0.0, 0.0, LEAST_CP, 0.0, 0.0, 0.0, 0.0, 0.0, 0.0)

_HOTTEST = 1e9  # K; nothing is sought above it, so that no power of T overflows
_SAMPLES = chebpts1(128)
# T² cp is a polynomial of degree 6. Between those samples it can leave their range by at most
# this share of it (Ehlich and Zeller's bound).
_OVERSHOOT = (1 / np.cos(6 * np.pi / (2 * len(_SAMPLES))) - 1) / 2


class Piece(NamedTuple):
    low: float  # K
    high: float
    row: Row


FlooredPiece: TypeAlias = tuple[float, float, Row | None]  # without a row where the floor holds


def floored_pieces(bounds: Sequence[float], rows: Sequence[Row]) -> list[FlooredPiece] | None:
    """The intervals, split around each stretch where cp/R is below 2.5; None if there is none.

    A stretch that stays within 1% of 2.5 is the ordinary ripple of a fit, and is left as it is.
    """
    intervals = [Piece(*ends, row) for ends, row in zip(pairwise(bounds), rows, strict=True)]
    with np.errstate(all="ignore"):
        if all(map(_is_surely_plausible, intervals)):
            return None
        parts = [(part, _middle_cp(part)) for interval in intervals for part in _cut(interval)]
    pieces: list[FlooredPiece] = []
    for _, group in groupby(parts, key=lambda part: part[1] < LEAST_CP):
        stretch, cp = zip(*group, strict=True)
        for piece in stretch:
            row = None if min(cp) < LEAST_PLAUSIBLE_CP else piece.row
            joins = pieces and pieces[-1][2] == row
            pieces.append((pieces.pop()[0] if joins else piece.low, piece.high, row))
    return pieces if any(row is None for _, _, row in pieces) else None


def _is_surely_plausible(interval: Piece) -> bool:
    """A quick test that spares nearly every species the search for roots."""
    values = _sampled_powers(interval.low, interval.high) @ _excess(interval, LEAST_PLAUSIBLE_CP)
    lowest = values.min()
    return bool(lowest > _OVERSHOOT * (values.max() - lowest))


@lru_cache(maxsize=256)
def _sampled_powers(low: float, high: float) -> Floats:
    return np.vander(low + (high - low) * (_SAMPLES + 1) / 2, 7, increasing=True)


def _excess(piece: Piece, level: float) -> Floats:
    """T² (cp/R − level), in rising powers of T."""
    coefficients = np.array(piece.row[:7], dtype=float)
    coefficients[2] -= level
    return coefficients


def _cut(interval: Piece) -> Iterator[Piece]:
    """The interval in parts, within none of which cp/R crosses 2.5 or the plausible limit."""
    cuts = {interval.low, interval.high}
    top = min(interval.high, _HOTTEST)
    for level in (LEAST_CP, LEAST_PLAUSIBLE_CP):
        scaled = _excess(interval, level) * top ** np.arange(7.0)
        if np.isfinite(scaled).all():
            trimmed = polynomial.polytrim(scaled, 1e-16 * np.abs(scaled).max())
            roots = top * polynomial.polyroots(trimmed).real  # a needless cut does no harm
            cuts.update(T for T in roots.tolist() if interval.low < T < top)
    return (Piece(low, high, interval.row) for low, high in pairwise(sorted(cuts)))


def _middle_cp(piece: Piece) -> float:
    T = np.float64(piece.low + min(piece.high, piece.low + _HOTTEST)) / 2
    return float(polynomial.polyval(T, piece.row[:7]) / T**2)
