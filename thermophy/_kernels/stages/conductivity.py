"""The mixing rules for conductivity. A pure gas has λ = offset + slope · cp/R."""

from thermophy._kernels.formulas import mixing
from thermophy._kernels.plan import THERMO_PIECE, ConductivityRule, Plan, Segment
from thermophy._kernels.stages.kinds import of_kind
from thermophy._kernels.stages.products import evaluate_series, fetch
from thermophy._simd.functions import total, where
from thermophy._simd.lanes import Lanes
from thermophy._simd.stages import formula, stage


@formula
def _thermo_polynomial(plan: Plan, at: int, T: Lanes) -> Lanes:
    """cp/R = a1/T² + a2/T + a3 + a4 T + a5 T² + a6 T³ + a7 T⁴, for the piece that starts `at`."""
    a, n = plan.thermo, plan.tile_rows
    cp = a[at + 5 * n] + T * (a[at + 6 * n] + T * a[at + 7 * n])
    cp = a[at + 3 * n] + T * (a[at + 4 * n] + T * cp)
    if plan.thermo_has_poles:
        cp += (a[at + n] + a[at + 2 * n] * T) * (1.0 / (T * T))
    return cp


@formula
def heat_capacities(plan: Plan, segment: Segment, tile: int, rows: int) -> None:
    """cp/R of the first `rows` of a tile of species, into `work.heat_capacity`."""
    T, cp = plan.work.held_T[0], plan.work.heat_capacity
    piece_size = THERMO_PIECE * plan.tile_rows
    at = (tile * plan.thermo_pieces + segment.first_piece[tile]) * piece_size
    for row in range(rows):
        cp[row] = _thermo_polynomial(plan, at + row, T)
    for _ in range(segment.first_piece[tile], segment.last_piece[tile]):
        at += piece_size
        for row in range(rows):
            cp[row] = where(
                plan.thermo[at + row] < T, _thermo_polynomial(plan, at + row, T), cp[row]
            )


@stage
def mixture_conductivity(plan: Plan, segment: Segment) -> Lanes:
    """Mathur's mean of Σ X λ and 1/Σ (X/λ), or Mason and Saxena's rule with Wilke's sums."""
    work = plan.work
    offset, slope = work.pair_sums, work.diffusion  # free until diffusion, and so kept in the cache
    evaluate_series(plan, segment.conductivity_series, offset, slope)
    mathur = plan.conductivity_rule == ConductivityRule.MATHUR.value
    weighted = harmonic = plan.zero
    for tile in range(plan.species_tiles):
        first = tile * plan.tile_rows
        rows = min(plan.tile_rows, plan.species_rows - first)
        heat_capacities(plan, segment, tile, rows)
        above, below = plan.zero, plan.zero + 1.0  # the tile's Σ X/λ, over one denominator
        for row in range(rows):
            k = first + row
            fetch(plan, work.next_input, k)
            x, cp = work.x[k], work.heat_capacity[row]
            pure = of_kind(plan, offset, k) + of_kind(plan, slope, k) * cp
            if mathur:
                weighted += x * pure
                above = above * pure + x * below
                below *= pure
            else:
                b = of_kind(plan, work.diameter, k)
                weighted += x * pure * b * b / of_kind(plan, work.wilke_sums, k)
        harmonic += above / below
    if mathur:
        return mixing.mathur_conductivity(total(weighted), total(harmonic))
    return total(weighted)
