"""The matrix products in which kernels spend most of their time."""

from thermophy._kernels.plan import SERIES, SMALL_GAS, Pairs, Plan, Segment
from thermophy._simd.lanes import TILE
from thermophy._simd.memory import per_cell, prefetch, rows_from
from thermophy._simd.stages import by_shape, formula, stage
from thermophy._simd.views import Constants, Counters, PerCell, Rows

_SHORT_ROW = 11  # columns; the processor overlaps such a chain with those of the next rows


@formula
def fetch(plan: Plan, coming: Counters, k: int) -> None:
    """Ask for a row's worth of the caller's memory, in step with a loop over the species k.

    `coming` holds an address for each lane, and then the bytes from one line to the next. For a
    small gas it holds one address, from which the memory is read in order.
    """
    if plan.across_cells:
        for lane in range(0, plan.width, 8):
            if plan.species <= SMALL_GAS:
                prefetch(coming[0] + 8 * (k * plan.width + lane))
            else:
                prefetch(coming[(lane + k) & (plan.width - 1)] + (k >> 3) * coming[plan.width])


@stage
def evaluate_series(plan: Plan, segment: Segment) -> None:
    """The Chebyshev series of b, of the two terms of λ and of M_ii, two rows of kinds at once."""
    work, n = plan.work, plan.kind_stride
    for i in range(0, plan.kind_rows, 2):
        j = min(i + 1, plan.kind_rows - 1) if plan.tile_rows == 1 else i + 1
        c = segment.series
        b_i, offset_i, slope_i, like_i = c[i], c[n + i], c[2 * n + i], c[3 * n + i]
        b_j, offset_j, slope_j, like_j = c[j], c[n + j], c[2 * n + j], c[3 * n + j]
        for order in range(1, plan.terms):
            c, term = rows_from(c, SERIES * n), work.terms[order]
            b_i, offset_i = b_i + c[i] * term, offset_i + c[n + i] * term
            b_j, offset_j = b_j + c[j] * term, offset_j + c[n + j] * term
            slope_i, like_i = slope_i + c[2 * n + i] * term, like_i + c[3 * n + i] * term
            slope_j, like_j = slope_j + c[2 * n + j] * term, like_j + c[3 * n + j] * term
        work.diameter[i], work.diameter[j] = b_i, b_j
        work.offset[i], work.offset[j] = offset_i, offset_j
        work.slope[i], work.slope[j] = slope_i, slope_j
        work.like_pairs[i], work.like_pairs[j] = like_i, like_j


def _multiply_eight_rows(
    plan: Plan, tile: Constants, columns: int, source: PerCell, target: Rows
) -> None:
    """target = tile · source. The rows stay in registers, and share each value that is loaded."""
    r0 = r1 = r2 = r3 = r4 = r5 = r6 = r7 = plan.zero
    for column in range(columns):
        c, value = rows_from(tile, TILE * column), source[column]
        r0, r1, r2, r3 = r0 + c[0] * value, r1 + c[1] * value, r2 + c[2] * value, r3 + c[3] * value
        r4, r5, r6, r7 = r4 + c[4] * value, r5 + c[5] * value, r6 + c[6] * value, r7 + c[7] * value
    target[0], target[1], target[2], target[3] = r0, r1, r2, r3
    target[4], target[5], target[6], target[7] = r4, r5, r6, r7


def _multiply_lanes(
    plan: Plan, tile: Constants, columns: int, source: PerCell, target: Rows
) -> None:
    """target = tile · source. In a long row, four partial sums hide the latency of each step."""
    n = plan.tile_rows
    for row in range(n):
        s0, done = plan.zero, 0
        if columns > _SHORT_ROW:
            s1 = s2 = s3 = plan.zero
            for quartet in range(columns >> 2):
                c, at = rows_from(tile, 4 * n * quartet + row), 4 * quartet
                s0, s1 = s0 + c[0] * source[at], s1 + c[n] * source[at + 1]
                s2, s3 = s2 + c[2 * n] * source[at + 2], s3 + c[3 * n] * source[at + 3]
            s0, done = (s0 + s1) + (s2 + s3), columns & ~3
        for column in range(done, columns):
            s0 += tile[n * column + row] * source[column]
        target[row] = s0


_multiply_tile = by_shape(_multiply_eight_rows, _multiply_lanes)


@formula
def _multiply(
    plan: Plan, matrix: Constants, tiles: int, columns: int, source: Rows, target: Rows
) -> None:
    """target = matrix · source."""
    for tile in range(tiles):
        row = tile * plan.tile_rows
        _multiply_tile(
            plan,
            rows_from(matrix, row * columns),
            columns,
            per_cell(source),
            rows_from(target, row),
        )


@formula
def _multiply_core(plan: Plan, pairs: Pairs, source: Rows, target: Rows) -> None:
    """target = G(T) · source. A small gas keeps all its pairs, and has its sizes in the plan."""
    work, tile = plan.work, pairs.core
    for n in range(plan.all_pairs_tiles if plan.all_pairs_tiles else pairs.core_tiles):
        columns = plan.kinds if plan.all_pairs_tiles else pairs.core_columns[n]
        _multiply_tile(
            plan, tile, columns, per_cell(source), rows_from(work.by_term, n * plan.tile_rows)
        )
        tile = rows_from(tile, columns * plan.tile_rows)
    stride = plan.all_pairs_stride if plan.all_pairs_tiles else pairs.rank_stride
    for row in range(0, stride, 2):
        other = min(row + 1, stride - 1)
        value, other_value = work.by_term[row], work.by_term[other]
        if not plan.all_pairs_tiles:
            value += pairs.core_diagonal[row] * source[row]
            other_value += pairs.core_diagonal[other] * source[other]
        for order in range(1, plan.terms):
            value += work.by_term[order * stride + row] * work.terms[order]
            other_value += work.by_term[order * stride + other] * work.terms[order]
        target[row], target[other] = value, other_value


@stage
def multiply_weighted(plan: Plan, pairs: Pairs, weighted: Rows, sums: Rows) -> None:
    """For each kind i, Σ_j M_ij v_j over all kinds j, at a cost linear in their number."""
    source, target = weighted, sums
    compressed = not plan.all_pairs_tiles and pairs.compressed != 0
    if compressed:
        source = target = plan.work.projected
        _multiply(
            plan, pairs.project, (pairs.rank + TILE - 1) // TILE, plan.kinds, weighted, source
        )
    _multiply_core(plan, pairs, source, target)
    if compressed:
        _multiply(plan, pairs.expand, plan.kind_tiles, pairs.rank, target, sums)


@formula
def multiply_pairs(plan: Plan, pairs: Pairs, weights: Rows, sums: Rows) -> None:
    """For each kind i, Σ_j M_ij b_j w_j."""
    for i in range(plan.kind_rows):
        sums[i] = weights[i] * plan.work.diameter[i]
    multiply_weighted(plan, pairs, sums, sums)
