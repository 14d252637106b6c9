"""The kernel for many cells, which takes them in blocks, one cell to a lane.

A block lies in one segment of the table. So the field is taken a window at a time, and the cells
of a window are sorted by segment.
"""

import numba
import numpy as np

from thermophy._constants import Floats, Integers
from thermophy._kernels.mixture import admit, evaluate_mixture, normalise
from thermophy._kernels.plan import (
    CONDUCTIVITY,
    DIFFUSION,
    THERMAL_DIFFUSION,
    VISCOSITY,
    Plan,
    view_across_cells,
)
from thermophy._kernels.sorting import locate_cells, sort_cells
from thermophy._kernels.states import BAD_COMPOSITION, OK, check_fractions
from thermophy._kernels.transfer import (
    SQUARE,
    announce_cells,
    announce_runs,
    load_species,
    store_species,
    transpose,
)
from thermophy._simd.compiler import array_type, fixed_kernel, formula
from thermophy._simd.views import PerCell, single_values

# A longer window leaves fewer blocks part-filled. But scattered cells load quickly only if each
# keeps its species together, so a field with its species first goes through a transposed copy of
# the window, and that should stay in the cache.
_WINDOW = 2048
_TRANSPOSED_WINDOW = 512

# What every kernel for a field takes after its own data. An unwanted property may be empty.
FIELD_ARGUMENTS = (
    array_type(1),  # T
    array_type(1),  # p
    array_type(2),  # fractions, by cell and species
    numba.boolean,  # whether those are mass fractions
    numba.int64,  # the wanted properties
    array_type(1, writable=True),  # viscosity
    array_type(1, writable=True),  # conductivity
    array_type(2, writable=True),  # diffusion
    array_type(2, writable=True),  # thermal diffusion
)


def _evaluate_field(
    data: Floats,
    work: Floats,
    T: Floats,
    p: Floats,
    fractions: Floats,
    by_mass: bool,
    wanted: int,
    viscosity: Floats,
    conductivity: Floats,
    diffusion: Floats,
    thermal_diffusion: Floats,
) -> tuple[int, int]:
    """Evaluate every cell, or return the status and the index of the first bad one."""
    plan = view_across_cells(data, work)
    species_first = _has_species_first(plan, fractions) and (
        _has_species_first(plan, diffusion) or not wanted & DIFFUSION
    )
    window = _TRANSPOSED_WINDOW if species_first else _WINDOW
    along, sorted_cells = np.empty(window), np.empty(window, np.int64)
    ends, cells = np.empty(plan.segment_count + 1, np.int64), np.empty(plan.width, np.int64)
    copy = np.empty((min(window, len(T)) * species_first, plan.species + -plan.species % SQUARE))

    for start in range(0, len(T), window):
        status, count = locate_cells(plan, T[start : start + window], p[start:], along)
        here, order = slice(start, start + count), sorted_cells[:count]
        scattered = sort_cells(plan, along, order, ends)
        source, target = fractions[here], diffusion[here]
        transposed = species_first and scattered and count >= SQUARE
        if transposed:
            source = target = copy[:count, : plan.species]
            transpose(fractions[here].T, source)

        culprit, block = count, 0
        for segment in range(plan.segment_count):
            for first in range(ends[segment], ends[segment + 1], plan.width):
                last = min(first + plan.width, ends[segment + 1]) - 1
                for lane in range(plan.width):  # spare lanes repeat the last cell
                    cell = cells[lane] = order[min(first + lane, last)]
                    admit(plan, lane, T[start + cell], p[start + cell], along[cell] - segment)
                if species_first:
                    announce_runs(plan, fractions, diffusion, start, count * transposed, block)
                else:
                    announce_cells(plan, source, target, order, first, last)
                block += 1

                load_species(plan, source, cells, plan.work.x)
                normalise(plan, by_mass)
                culprit = _first_bad_fractions(plan, cells, culprit)
                if culprit < count:
                    continue  # an earlier bad cell may yet come in another segment
                evaluate_mixture(plan, plan.segments[segment], wanted)
                if wanted & VISCOSITY:
                    _store(plan, viscosity, start, cells, plan.work.viscosity)
                if wanted & CONDUCTIVITY:
                    _store(plan, conductivity, start, cells, plan.work.conductivity)
                if wanted & DIFFUSION:
                    store_species(plan, target, cells, plan.work.diffusion)
                if wanted & THERMAL_DIFFUSION:
                    store_species(plan, thermal_diffusion[here], cells, plan.work.thermal_diffusion)

        if culprit < count or status != OK:
            return BAD_COMPOSITION if culprit < count else status, start + culprit
        if transposed and wanted & DIFFUSION:
            transpose(target, diffusion[here].T)
    return OK, 0


@formula
def _has_species_first(plan: Plan, field: Floats) -> bool:
    return field.strides[0] == 8 and plan.species >= SQUARE


@formula
def _first_bad_fractions(plan: Plan, cells: Integers, so_far: int) -> int:
    given, lowest = single_values(plan.work.given), single_values(plan.work.lowest)
    for lane in range(plan.width):
        if check_fractions(given[lane], lowest[lane]) != OK:
            return min(cells[lane], so_far)
    return so_far


@formula
def _store(plan: Plan, field: Floats, start: int, cells: Integers, values: PerCell) -> None:
    for lane in range(plan.width):
        field[start + cells[lane]] = single_values(values)[lane]


field_kernel = fixed_kernel(
    _evaluate_field,
    array_type(1, layout="C"),
    array_type(1, writable=True, layout="C"),
    *FIELD_ARGUMENTS,
)
