"""Sort the cells of a window by segment, since all lanes of a block must share one."""

from thermophy._constants import Floats, Integers
from thermophy._kernels.mixture import along_table, segment_at
from thermophy._kernels.plan import Plan
from thermophy._kernels.states import OK, check_state
from thermophy._simd.compiler import stage


@stage
def locate_cells(plan: Plan, T: Floats, p: Floats, along: Floats) -> tuple[int, int]:
    """Fill `along` up to the first bad temperature or pressure. Return its status and index."""
    for cell in range(len(T)):
        status = check_state(T[cell], p[cell], plan.T_low, plan.T_high, plan.out_of_range)
        if status != OK:
            return status, cell
        along[cell] = along_table(plan, T[cell])
    return OK, len(T)


@stage
def sort_cells(plan: Plan, along: Floats, order: Integers, ends: Integers) -> bool:
    """A counting sort. Afterwards the cells of segment s are order[ends[s] : ends[s + 1]].

    Returns whether that has scattered the cells, so that few blocks are one run of neighbours.
    """
    for segment in range(plan.segment_count + 1):
        ends[segment] = 0
    for cell in range(len(order)):
        ends[segment_at(plan, along[cell])] += 1
    for segment in range(plan.segment_count):
        ends[segment + 1] += ends[segment]
    runs, previous = 0, -1
    for cell in range(len(order) - 1, -1, -1):
        segment = segment_at(plan, along[cell])
        ends[segment] -= 1
        order[ends[segment]] = cell
        runs += segment != previous
        previous = segment
    return (runs - 1) * 6 * plan.width > len(order)
