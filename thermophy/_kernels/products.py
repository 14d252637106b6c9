"""The matrix products in which kernels spend most of their time."""

from typing import Any

from numba.extending import overload

from thermophy._kernels.plan import Matrix, Pairs, Plan
from thermophy._simd.compiler import formula, stage
from thermophy._simd.lanes import Lanes, prefetch
from thermophy._simd.views import Addresses, Constants, PerCell, Rows, per_cell


def multiply(
    matrix: Matrix, source: Rows | PerCell, target: Rows, coming: Addresses = None
) -> None:
    """For each cell, target = matrix · source. The target is written in whole tiles.

    A long product leaves the memory idle, so it fetches what is `coming` for the next block: an
    address for each lane, and the step from there to the next cache line that is needed.
    """
    raise NotImplementedError("this runs only inside a kernel")


@overload(multiply, strict=False, jit_options={"error_model": "numpy"})
def _multiply(matrix: Any, source: Any, target: Any, coming: Any = None) -> Any:
    if not matrix.lanes.across_cells:
        return _multiply_across_species

    def across_cells(matrix: Any, source: Rows, target: Rows, coming: Addresses = None) -> None:
        """Four rows stay in registers, so each value that is loaded serves four multiply-adds."""
        entries, at = matrix.entries, 0
        for tile in range(matrix.tiles):
            a = b = c = d = matrix.zero
            for column in range(matrix.lengths[tile]):
                _fetch(matrix, coming, at >> 2)
                value = source[column]
                a += entries[at] * value
                b += entries[at + 1] * value
                c += entries[at + 2] * value
                d += entries[at + 3] * value
                at += 4
            target[4 * tile] = a
            target[4 * tile + 1] = b
            target[4 * tile + 2] = c
            target[4 * tile + 3] = d

    return across_cells


@formula
def _fetch(view: Any, coming: Addresses, step: int) -> None:
    if coming is not None:
        prefetch(coming[step % view.width] + step // view.width * coming[view.width])


def _multiply_across_species(
    matrix: Any, source: Rows, target: Rows, coming: Addresses = None
) -> None:
    """A tile is one row of lanes. Four partial sums hide the latency of a multiply-add."""
    entries, at = matrix.entries, 0
    values = per_cell(source)
    for tile in range(matrix.tiles):
        a = b = c = d = matrix.zero
        length = matrix.lengths[tile]
        for quartet in range(length >> 2):
            column = 4 * quartet
            a += entries[at + column] * values[column]
            b += entries[at + column + 1] * values[column + 1]
            c += entries[at + column + 2] * values[column + 2]
            d += entries[at + column + 3] * values[column + 3]
        for column in range(length & ~3, length):
            a += entries[at + column] * values[column]
        target[tile] = (a + b) + (c + d)
        at += length


@stage
def evaluate_series(plan: Plan, coefficients: Constants, target: Rows) -> None:
    """A Chebyshev series for each kind, four rows at a time. The first term is 1."""
    at = 0
    for row in range(0, plan.kind_rows, 4):
        a, b = coefficients[at], coefficients[at + 1]
        c, d = coefficients[at + 2], coefficients[at + 3]
        for n in range(1, plan.terms):
            term, at = plan.work.terms[n], at + 4
            a += coefficients[at] * term
            b += coefficients[at + 1] * term
            c += coefficients[at + 2] * term
            d += coefficients[at + 3] * term
        target[row], target[row + 1], target[row + 2], target[row + 3] = a, b, c, d
        at += 4


@formula
def add_to_kind(by_kind: Rows, kind: int, value: Lanes, kinds_seen: int) -> int:
    """Add a species' value to the sum of its kind. Kinds are numbered as they first appear."""
    if kind < kinds_seen:
        by_kind[kind] += value
        return kinds_seen
    by_kind[kind] = value
    return kind + 1


@stage
def multiply_pairs(plan: Plan, pairs: Pairs, weights: Rows, sums: Rows) -> None:
    """For each kind i, Σ_j M_ij b_j w_j over all kinds j, at a cost linear in their number."""
    work = plan.work
    for kind in range(plan.kind_rows):
        sums[kind] = weights[kind] * work.size[kind]
    projected = sums
    if pairs.compressed:
        projected = work.projected
        multiply(pairs.project, sums, projected, work.next_input)
    elif plan.across_cells:  # few species, and so no long product in which to fetch
        for step in range(2 * plan.width):
            _fetch(plan, work.next_input, step)
            _fetch(plan, work.next_output, step)
    by_rank = per_cell(projected)
    for n in range(pairs.columns):
        work.columns[n] = work.terms[pairs.column_term[n]] * by_rank[pairs.column_rank[n]]
    multiply(pairs.core, work.columns, work.mixed if pairs.compressed else sums)
    if pairs.compressed:
        multiply(pairs.expand, work.mixed, sums, work.next_output)


@stage
def multiply_species_pairs(plan: Plan, pairs: Pairs, weights: Rows, sums: Rows) -> None:
    """`multiply_pairs`, for weights by species."""
    kinds_seen = 0
    for k in range(plan.species_rows):
        kinds_seen = add_to_kind(sums, plan.kind[k], weights[k], kinds_seen)
    multiply_pairs(plan, pairs, sums, sums)
