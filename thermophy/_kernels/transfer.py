"""Move the species of a block of cells between the caller's arrays and rows of lanes."""

from typing import Any

import numpy as np
from llvmlite import ir
from numba.core import types
from numba.extending import intrinsic

from thermophy._constants import Floats, Integers
from thermophy._kernels.plan import ACROSS_CELLS, Plan
from thermophy._simd.compiler import formula, stage
from thermophy._simd.lanes import DOUBLE, INT64, register_width, shuffle
from thermophy._simd.views import Addresses, Rows, address_of, single_values

SQUARE = register_width()  # the side of a square that is transposed in registers
_STRIP = 64
_ROW_BYTES = 8 * ACROSS_CELLS.width


def _vector_at(builder: Any, address: Any, width: int) -> Any:
    return builder.inttoptr(address, ir.VectorType(DOUBLE, width).as_pointer())


def _transposed(builder: Any, vectors: list[Any]) -> list[Any]:
    """Swap the off-diagonal quarters of the square, then those within each quarter, and so on."""
    step = 1
    while step < SQUARE:
        low = [n + SQUARE - step if n & step else n for n in range(SQUARE)]
        high = [n + SQUARE if n & step else n + step for n in range(SQUARE)]
        vectors = [
            shuffle(builder, vectors[n & ~step], vectors[n | step], high if n & step else low)
            for n in range(SQUARE)
        ]
        step *= 2
    return vectors


def _move_square(builder: Any, sources: list[Any], targets: list[Any]) -> None:
    rows = [builder.load(_vector_at(builder, source, SQUARE), align=1) for source in sources]
    for vector, target in zip(_transposed(builder, rows), targets, strict=True):
        builder.store(vector, _vector_at(builder, target, SQUARE), align=1)


def _square_mover(inwards: bool) -> Any:
    @intrinsic
    def move(typing: Any, field: Any, stride: Any, cells: Any, lane: Any, rows: Any) -> Any:
        """Transpose one square: the field's `cells[lane:]` on one side, and rows on the other."""

        def emit(context: Any, builder: Any, signature: Any, values: Any) -> Any:
            base, step, cell_array, first, row = values
            numbers = context.make_array(cells)(context, builder, cell_array).data
            outer, inner = [], []
            for n in range(SQUARE):
                cell = builder.load(builder.gep(numbers, [builder.add(first, INT64(n))]))
                outer.append(builder.add(base, builder.mul(cell, step)))
                inner.append(builder.add(row, INT64(n * _ROW_BYTES)))
            _move_square(builder, *((outer, inner) if inwards else (inner, outer)))
            return context.get_dummy_value()

        return types.void(types.int64, types.int64, cells, types.int64, types.int64), emit

    return move


_square_in, _square_out = _square_mover(inwards=True), _square_mover(inwards=False)


@intrinsic
def _copy_row(typing: Any, source: Any, target: Any) -> Any:
    def emit(context: Any, builder: Any, signature: Any, values: Any) -> Any:
        pointers = [_vector_at(builder, address, ACROSS_CELLS.width) for address in values]
        builder.store(builder.load(pointers[0], align=1), pointers[1], align=1)
        return context.get_dummy_value()

    return types.void(types.int64, types.int64), emit


@formula
def _in_a_row(plan: Plan, field: Floats, cells: Integers) -> bool:
    """Whether each species of the block is one run of memory. The cells never fall."""
    last = plan.width - 1
    return (
        field.strides[0] == 8 and cells[last] - cells[0] == last and cells[last - 1] < cells[last]
    )


@stage
def load_species(plan: Plan, field: Floats, cells: Integers, rows: Rows) -> None:
    """rows[k] = field[cells, k]."""
    base, (cell_stride, species_stride) = np.int64(field.ctypes.data), field.strides
    if species_stride == 8 and plan.species >= SQUARE:
        for lane in range(0, plan.width, SQUARE):
            for start in range(0, plan.species, SQUARE):
                k = min(start, plan.species - SQUARE)  # the last square overlaps the one before
                row = address_of(rows) + k * _ROW_BYTES + 8 * lane
                _square_in(base + 8 * k, cell_stride, cells, lane, row)
    elif _in_a_row(plan, field, cells):
        for k in range(plan.species):
            _copy_row(base + 8 * cells[0] + k * species_stride, address_of(rows) + k * _ROW_BYTES)
    else:
        for k in range(plan.species):
            for lane in range(plan.width):
                single_values(rows)[k * plan.width + lane] = field[cells[lane], k]


@stage
def store_species(plan: Plan, field: Floats, cells: Integers, rows: Rows) -> None:
    """field[cells, k] = rows[k]."""
    base, (cell_stride, species_stride) = np.int64(field.ctypes.data), field.strides
    if species_stride == 8 and plan.species >= SQUARE:
        for lane in range(0, plan.width, SQUARE):
            for start in range(0, plan.species, SQUARE):
                k = min(start, plan.species - SQUARE)
                row = address_of(rows) + k * _ROW_BYTES + 8 * lane
                _square_out(base + 8 * k, cell_stride, cells, lane, row)
    elif _in_a_row(plan, field, cells):
        for k in range(plan.species):
            _copy_row(address_of(rows) + k * _ROW_BYTES, base + 8 * cells[0] + k * species_stride)
    else:
        for k in range(plan.species):
            for lane in range(plan.width):
                field[cells[lane], k] = single_values(rows)[k * plan.width + lane]


@intrinsic
def _transpose_square(typing: Any, source: Any, down: Any, target: Any, across: Any) -> Any:
    def emit(context: Any, builder: Any, signature: Any, values: Any) -> Any:
        sources, targets = (
            [builder.add(base, builder.mul(step, INT64(n))) for n in range(SQUARE)]
            for base, step in (values[:2], values[2:])
        )
        _move_square(builder, sources, targets)
        return context.get_dummy_value()

    return types.void(*[types.int64] * 4), emit


@stage
def transpose(source: Floats, target: Floats) -> None:
    """target = source.T, for arrays of at least a square whose rows are runs of memory."""
    rows, columns = source.shape
    origin, down = np.int64(source.ctypes.data), source.strides[0]
    destination, across = np.int64(target.ctypes.data), target.strides[0]
    # Strips keep both arrays to a few streams of memory, and the last square overlaps.
    for strip in range(0, rows, _STRIP):
        for band in range(0, columns, _STRIP):
            for i in range(strip, min(strip + _STRIP, rows), SQUARE):
                for j in range(band, min(band + _STRIP, columns), SQUARE):
                    r, c = min(i, rows - SQUARE), min(j, columns - SQUARE)
                    _transpose_square(
                        origin + r * down + 8 * c, down, destination + c * across + 8 * r, across
                    )


@formula
def announce_cells(
    plan: Plan, source: Floats, target: Floats, order: Integers, first: int, last: int
) -> None:
    """Have `multiply` fetch the next block's input, and the memory for this block's output."""
    _announce_cells(plan, source, order, last + 1, plan.work.next_input)
    _announce_cells(plan, target, order, first, plan.work.next_output)


@formula
def _announce_cells(plan: Plan, field: Floats, order: Integers, first: int, out: Addresses) -> None:
    base, (cell_stride, species_stride) = np.int64(field.ctypes.data), field.strides
    for lane in range(plan.width):
        out[lane] = base + order[min(first + lane, len(order) - 1)] * cell_stride
    out[plan.width] = 8 * species_stride


@formula
def announce_runs(
    plan: Plan, source: Floats, target: Floats, start: int, copied: int, block: int
) -> None:
    """The same for fields with their species first, in a window that begins at cell `start`.

    If that window is `copied`, the next one's input is due, and its own output.
    """
    ahead = 0 if copied else 8 * plan.width
    _announce_run(plan, source, start + ahead + copied, block, plan.work.next_input)
    _announce_run(plan, target, start + ahead, block, plan.work.next_output)


@formula
def _announce_run(plan: Plan, field: Floats, first: int, block: int, out: Addresses) -> None:
    """Long runs come fastest, so eight blocks pool their cells and each takes some species."""
    base, (cell_stride, species_stride) = np.int64(field.ctypes.data), field.strides
    base += (block & 7) * plan.species // 8 * species_stride
    for lane in range(plan.width):
        out[lane] = base + (first + (block >> 3) * 8 * plan.width + 8 * lane) * cell_stride
    out[plan.width] = species_stride
