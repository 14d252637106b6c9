"""The matrix products in which kernels spend most of their time."""

from thermophy._kernels.plan import Matrix, Pairs, Plan
from thermophy._simd.compiler import formula, stage
from thermophy._simd.lanes import TILE
from thermophy._simd.memory import per_cell, prefetch
from thermophy._simd.views import Counters, PerCell, Rows, by_shape


@formula
def fetch(plan: Plan, coming: Counters, step: int) -> None:
    """Ask for one more cache line of a field, so that it is there when its turn comes.

    `coming` holds an address for each lane, and then the distance to the next line that is needed.
    """
    if plan.across_cells:
        prefetch(coming[step % plan.width] + step // plan.width * coming[plan.width])


def _multiply_cells(
    plan: Plan, matrix: Matrix, source: PerCell, target: Rows, coming: Counters, fetching: bool
) -> None:
    """target = matrix · source. Eight rows stay in registers, and share each value that is loaded.

    A long product leaves the memory idle, so it may fetch what is `coming` meanwhile.
    """
    entries, step = matrix.entries, 0
    for tile in range(matrix.tiles):
        r0 = r1 = r2 = r3 = r4 = r5 = r6 = r7 = plan.zero
        for column in range(matrix.lengths[tile]):
            if fetching:
                fetch(plan, coming, step)
            value, at = source[column], TILE * step
            r0 += entries[at] * value
            r1 += entries[at + 1] * value
            r2 += entries[at + 2] * value
            r3 += entries[at + 3] * value
            r4 += entries[at + 4] * value
            r5 += entries[at + 5] * value
            r6 += entries[at + 6] * value
            r7 += entries[at + 7] * value
            step += 1
        row = TILE * tile
        target[row], target[row + 1], target[row + 2], target[row + 3] = r0, r1, r2, r3
        target[row + 4], target[row + 5], target[row + 6], target[row + 7] = r4, r5, r6, r7


def _multiply_species(
    plan: Plan, matrix: Matrix, source: PerCell, target: Rows, coming: Counters, fetching: bool
) -> None:
    """target = matrix · source. Four partial sums hide the latency of a multiply-add."""
    entries, rows, start = matrix.entries, plan.tile_rows, 0
    for tile in range(matrix.tiles):
        length = matrix.lengths[tile]
        for row in range(rows):
            a = b = c = d = plan.zero
            at = start + row
            for quartet in range(length >> 2):
                a += entries[at] * source[4 * quartet]
                b += entries[at + rows] * source[4 * quartet + 1]
                c += entries[at + 2 * rows] * source[4 * quartet + 2]
                d += entries[at + 3 * rows] * source[4 * quartet + 3]
                at += 4 * rows
            for column in range(length & ~3, length):
                a += entries[at] * source[column]
                at += rows
            target[tile * rows + row] = (a + b) + (c + d)
        start += length * rows


multiply = by_shape(_multiply_cells, _multiply_species)


@stage
def evaluate_series(plan: Plan, series: Matrix, target: Rows) -> None:
    """A Chebyshev series for each kind."""
    multiply(plan, series, plan.work.terms, target, plan.work.next_input, False)


@stage
def multiply_pairs(plan: Plan, pairs: Pairs, weights: Rows, sums: Rows) -> None:
    """For each kind i, Σ_j M_ij b_j w_j over all kinds j, at a cost linear in their number."""
    work = plan.work
    for i in range(plan.kind_rows):
        sums[i] = weights[i] * work.diameter[i]
    projected = per_cell(sums)
    if pairs.compressed:
        multiply(plan, pairs.project, projected, work.projected, work.next_input, True)
        projected = per_cell(work.projected)
    elif plan.across_cells:  # few species, and so no long product in which to fetch
        for step in range(2 * plan.width):
            fetch(plan, work.next_input, step)
            fetch(plan, work.next_output, step)
    for n in range(pairs.columns):
        work.columns[n] = work.terms[pairs.column_term[n]] * projected[pairs.column_rank[n]]
    mixed = work.mixed if pairs.compressed else sums
    multiply(plan, pairs.core, work.columns, mixed, work.next_input, False)
    if pairs.compressed:
        multiply(plan, pairs.expand, per_cell(mixed), sums, work.next_output, True)
