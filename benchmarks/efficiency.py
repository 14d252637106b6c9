"""How near the kernel comes to the core's peak rate of multiply-adds."""

from typing import NamedTuple

import mechanisms
import numba
import numpy as np
from states import random as field

import thermophy as tp
from thermophy._bench import timing
from thermophy._simd.lanes import LanesType, register_width
from thermophy._simd.views import Rows, flatten, viewer
from thermophy._tables.table import contents_of

_REGISTERS = LanesType(4 * register_width(), across_cells=True)
_STEPS = 2_000_000


class Scratch(NamedTuple):
    rows: Rows


_view = viewer(Scratch, _REGISTERS)


@numba.njit
def _multiply_adds(data, work, factor):
    """Twelve independent chains, one register each, and no memory traffic."""
    rows = _view(data, work).rows
    a, b, c = rows[0], rows[1], rows[2]
    for _ in range(_STEPS):
        a, b, c = a * factor + factor, b * factor + factor, c * factor + factor
    rows[0] = a + b + c


def multiply_adds_of_a_cell(table: tp.Table, T: np.ndarray) -> float:
    """Those of the matrix products alone: four series, Wilke's moments and the pairs."""
    contents = contents_of(table)
    pairs = np.array([series.cost() for series in contents.diffusion])[contents.grid.locate(T)[0]]
    kinds, mass_rank = contents.mass_factor.shape
    return pairs.mean() + kinds * (4 * contents.grid.terms + 6 * mass_rank)


def share_of_peak() -> None:
    data, work = flatten(Scratch(0)), np.ones(4 * _REGISTERS.width)
    _multiply_adds(data, work, 0.5)
    peak = timing.Contender(lambda: _multiply_adds(data, work, 0.5), 3 * _REGISTERS.width * _STEPS)
    for species in mechanisms.sizes():
        states, table = field(species), mechanisms.table(species)
        times = timing.race(
            {"peak": peak, "ours": timing.evaluator_contender(tp.Evaluator(table), states)}
        )
        count = multiply_adds_of_a_cell(table, states.T)
        share = count * times["peak"] / times["ours"]
        print(
            f"{species:5} species: {count:8.0f} multiply-adds a cell, "
            f"{share:.0%} of a peak of {1e-9 / times['peak']:.1f} G/s"
        )
