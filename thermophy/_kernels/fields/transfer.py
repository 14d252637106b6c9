"""Move the values of a block of cells between the caller's arrays and rows of lanes."""

from thermophy._kernels.fields.arrays import Array
from thermophy._kernels.plan import SMALL_GAS, Plan
from thermophy._simd.lanes import Lanes
from thermophy._simd.memory import (
    SQUARE,
    Values,
    address_of,
    gather,
    load_lanes,
    load_square,
    shifted,
    single_values,
    store_lanes,
    store_square,
    transpose_square,
)
from thermophy._simd.stages import formula, stage
from thermophy._simd.views import Counters, PerCell, Rows

_STRIP = 64


@formula
def _start(array: Array, direction: int) -> Values:
    return shifted(array.values, direction * array.direction_stride)


@formula
def load_cells(plan: Plan, array: Array, direction: int) -> Lanes:
    """The value of each lane's cell."""
    return gather(_start(array, direction), array.cell_stride, plan.work.cells, 0)


@formula
def store_cells(plan: Plan, array: Array, direction: int, given: PerCell) -> None:
    values = _start(array, direction)
    for lane in range(plan.width):
        values[plan.work.cells[lane] * array.cell_stride] = single_values(given)[lane]


@formula
def _is_one_run(plan: Plan, array: Array) -> bool:
    """Whether each species of the block is one run of memory. The cells never fall."""
    cells, last = plan.work.cells, plan.width - 1
    if array.cell_stride != 1 or last == 0:
        return False
    return cells[last] - cells[0] == last and cells[last - 1] < cells[last]


@stage
def load_species(plan: Plan, array: Array, direction: int, rows: Rows) -> None:
    """rows[k] = array[cells, k]."""
    values, cells, square = _start(array, direction), plan.work.cells, plan.register_width
    if array.species_stride == 1 and plan.species >= square:
        for k in range(0, plan.species, square):  # the last square overlaps the one before
            load_square(values, array.cell_stride, cells, rows, min(k, plan.species - square))
    elif _is_one_run(plan, array):
        for k in range(plan.species):
            run = shifted(values, cells[0] + k * array.species_stride)
            rows[k] = load_lanes(plan, run, plan.width)
    else:
        for k in range(plan.species):
            species = shifted(values, k * array.species_stride)
            rows[k] = gather(species, array.cell_stride, cells, 0)


@stage
def store_species(plan: Plan, array: Array, direction: int, rows: Rows) -> None:
    """array[cells, k] = rows[k]."""
    values, cells, square = _start(array, direction), plan.work.cells, plan.register_width
    if array.species_stride == 1 and plan.species >= square:
        for k in range(0, plan.species, square):
            store_square(values, array.cell_stride, cells, rows, min(k, plan.species - square))
    elif _is_one_run(plan, array):
        for k in range(plan.species):
            run = shifted(values, cells[0] + k * array.species_stride)
            store_lanes(plan, run, plan.width, rows[k])
    else:
        for k in range(plan.species):
            for lane in range(plan.width):
                at = cells[lane] * array.cell_stride + k * array.species_stride
                values[at] = single_values(rows)[k * plan.width + lane]


@stage
def transpose(source: Array, target: Array, cells: int, species: int) -> None:
    """Copy between an array with its species first and one with its species last, either way.

    Both numbers must be at least the side of a square.
    """
    rows, columns, down, across = species, cells, source.species_stride, target.cell_stride
    if source.species_stride == 1:
        rows, columns, down, across = cells, species, source.cell_stride, target.species_stride
    # Strips keep both arrays to a few streams of memory, and the last square overlaps.
    for strip in range(0, rows, _STRIP):
        for band in range(0, columns, _STRIP):
            for i in range(strip, min(strip + _STRIP, rows), SQUARE):
                for j in range(band, min(band + _STRIP, columns), SQUARE):
                    r, c = min(i, rows - SQUARE), min(j, columns - SQUARE)
                    corner = shifted(source.values, r * down + c)
                    transpose_square(corner, down, shifted(target.values, c * across + r), across)


@formula
def announce(plan: Plan, array: Array, first: int, start: int, end: int, coming: Counters) -> None:
    """Say what the stages should fetch, while they work on the sorted cells from `first` on.

    The window runs from the cell `start` to the cell `end`.
    """
    base, cells = address_of(array.values), plan.work.order
    if plan.species <= SMALL_GAS:  # the same place in the next window
        coming[0] = base + 8 * (end + first) * array.cell_stride
    elif array.cell_stride != 1:  # the next block, whose cells lie scattered
        for lane in range(plan.width):
            cell = cells[min(first + plan.width + lane, end - start - 1)]
            coming[lane] = base + 8 * cell * array.cell_stride
        coming[plan.width] = 64 * array.species_stride
    else:  # long runs come fastest, so eight blocks pool their cells and each takes some species
        block = first // plan.width
        species, cell = (block & 7) * plan.species // 8, end + (block & ~7) * plan.width
        for lane in range(plan.width):
            coming[lane] = base + 8 * (species * array.species_stride + cell + 8 * lane)
        coming[plan.width] = 8 * array.species_stride
