"""The loop over a field: a window at a time, and within a window a block at a time."""

from collections.abc import Callable

from thermophy._kernels.fields.arrays import Array, Field
from thermophy._kernels.fields.sorting import is_scattered, sort_cells
from thermophy._kernels.fields.transfer import announce, transpose
from thermophy._kernels.plan import DIFFUSION, FLUXES, Plan, Segment
from thermophy._kernels.states import OK
from thermophy._simd.memory import SQUARE, shifted, single_values
from thermophy._simd.stages import formula

TRANSPOSED_WINDOW = 512  # cells; the copy of a window should stay in the cache

Block = Callable[[Plan, Segment, Field, Array, Array], bool]


@formula
def _first_failure(plan: Plan) -> tuple[int, int]:
    """The status and the cell of the first lane that has failed."""
    lane = 0
    while single_values(plan.work.status)[lane] == OK:
        lane += 1
    return int(single_values(plan.work.status)[lane]), plan.work.cells[lane]


@formula
def _from_cell(array: Array, cell: int) -> Array:
    """The part of an array from one cell on."""
    values = shifted(array.values, cell * array.cell_stride)
    return Array(values, array.cell_stride, array.species_stride, 0)


def sweep(evaluate_block: Block) -> Callable[[Plan, Field], tuple[int, int]]:
    """The loop over a field, around one function that evaluates the block in `work.cells`."""

    @formula
    def evaluate_window(plan: Plan, field: Field, start: int, end: int) -> tuple[int, int]:
        """Evaluate the cells from `start` to `end`, or stop at any bad one and return it."""
        work, count = plan.work, end - start
        sort_cells(plan, field.T, start, end)

        # Scattered cells load quickly only if each keeps its species together.
        fractions, diffusion, copied = field.fractions, field.diffusion, 0
        if plan.may_transpose and field.copy.cell_stride and count >= SQUARE:
            copied = count * is_scattered(plan, count)
        if plan.may_transpose and copied:
            transpose(_from_cell(fractions, start), field.copy, count, plan.species)
            fractions = diffusion = _from_cell(field.copy, -start)

        for segment in range(plan.segment_count):
            stop = work.segment_ends[segment + 1]
            for first in range(work.segment_ends[segment], stop, plan.width):
                for lane in range(plan.width):  # spare lanes repeat the last cell
                    work.cells[lane] = work.order[min(first + lane, stop - 1)]
                announce(plan, field.fractions, first, start, end, work.next_input)
                announce(plan, field.diffusion, first, start, end, work.next_output)
                if field.wanted & FLUXES:
                    announce(plan, field.gradients, first, start, end, work.next_gradient)
                    announce(plan, field.mass_flux, first, start, end, work.next_flux)
                if not evaluate_block(plan, plan.segments[segment], field, fractions, diffusion):
                    status, bad_cell = _first_failure(plan)
                    return status, bad_cell

        if plan.may_transpose and copied and field.wanted & DIFFUSION:
            transpose(field.copy, _from_cell(field.diffusion, start), count, plan.species)
        return OK, end

    @formula
    def evaluate_field(plan: Plan, field: Field) -> tuple[int, int]:
        """Evaluate every cell before the first bad one. Return its status and its index."""
        window = TRANSPOSED_WINDOW if plan.may_transpose and field.copy.cell_stride else plan.window
        status, start, end = OK, 0, field.cells
        while start < end:
            outcome, reached = evaluate_window(plan, field, start, min(start + window, end))
            if outcome == OK:
                start = reached
            else:  # take the window again without that cell and those after it
                status, end = outcome, reached
        return status, end

    return evaluate_field
