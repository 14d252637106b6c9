"""Sort the cells of a window by segment, since all lanes of a block must share one."""

from thermophy._kernels.fields.arrays import Array
from thermophy._kernels.plan import Plan
from thermophy._kernels.stages.state import find_segment
from thermophy._kernels.states import OK, check_state
from thermophy._simd.compiler import stage


@stage
def sort_cells(plan: Plan, T: Array, p: Array, start: int, end: int) -> tuple[int, int]:
    """A counting sort. The cells of segment s are then order[ends[s]] to order[ends[s + 1] − 1].

    It stops at a bad temperature or pressure, and returns its status and its cell.
    """
    work, ends = plan.work, plan.work.segment_ends
    for segment in range(plan.segment_count + 1):
        ends[segment] = 0
    for cell in range(start, end):
        T_cell, p_cell = T.values[cell * T.cell_stride], p.values[cell * p.cell_stride]
        status = check_state(T_cell, p_cell, plan.T_low, plan.T_high, plan.out_of_range)
        if status != OK:
            return status, cell
        found = find_segment(plan, T_cell)
        work.cell_segment[cell - start] = found
        ends[found] += 1
    for segment in range(plan.segment_count):
        ends[segment + 1] += ends[segment]
    for cell in range(end - 1, start - 1, -1):
        found = work.cell_segment[cell - start]
        place = ends[found] - 1
        ends[found] = place
        work.order[place] = cell
    return OK, end


@stage
def is_scattered(plan: Plan, cells: int) -> bool:
    """Whether sorting has left few blocks that are one run of neighbours."""
    changes = 0
    for n in range(1, cells):
        changes += plan.work.cell_segment[n] != plan.work.cell_segment[n - 1]
    return changes * 6 * plan.width > cells
