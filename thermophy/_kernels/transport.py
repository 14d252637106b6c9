"""The stages for viscosity and conductivity. With b from the table, μ = √W/b²."""

from thermophy._kernels.formulas import mixing
from thermophy._kernels.plan import (
    SINGH_SOOD_CONSTANTS,
    THERMO_BOUNDS,
    THERMO_PIECE,
    ConductivityRule,
    Plan,
    Segment,
)
from thermophy._kernels.products import evaluate_series
from thermophy._simd.compiler import formula, stage
from thermophy._simd.lanes import Lanes, exp, maximum, minimum, total, where
from thermophy._simd.views import Constants, per_cell, single_values


@stage
def wilke_viscosity(plan: Plan) -> Lanes:
    """Wilke's rule, which also leaves its sums in the workspace for the rules that share them.

    b_i² Σ_j X_j Φ_ij = Σ_j C_ij X_j (b_i² + 2 b_i b_j + b_j²). C is constant and of low rank, so
    three moments of each of its few columns stand for the sums over j.
    """
    work, viscosity = plan.work, plan.zero
    _wilke_moments(plan)
    for i in range(0, plan.kind_rows, 2):
        j = min(i + 1, plan.kind_rows - 1)
        sum_i, sum_j = _wilke_sums(plan, i, j)
        work.wilke[i], work.wilke[j] = sum_i, sum_j
        term_i = work.kind_x[i] * plan.root_mass[i]
        term_j = work.kind_x[j] * plan.root_mass[j] if j > i else plan.zero
        viscosity += (term_i * sum_j + term_j * sum_i) / (sum_i * sum_j)  # one division for two
    return total(viscosity)


@formula
def _wilke_moments(plan: Plan) -> None:
    """Σ_j F_jc √W_j X_j b_j^n for n = 0, 1, 2. Two columns c at a time share their loads."""
    work, rows = plan.work, plan.kind_rows
    for c in range(0, plan.mass_rank, 2):
        c0 = c1 = c2 = d0 = d1 = d2 = plan.zero
        for j in range(rows):
            f, g = plan.mass_project[c * rows + j], plan.mass_project[(c + 1) * rows + j]
            x = work.kind_x[j]
            xb = x * work.size[j]
            xbb = xb * work.size[j]
            c0, c1, c2 = c0 + f * x, c1 + f * xb, c2 + f * xbb
            d0, d1, d2 = d0 + g * x, d1 + g * xb, d2 + g * xbb
        moments, at = work.wilke_moments, 3 * c
        moments[at], moments[at + 1], moments[at + 2] = total(c0), 2.0 * total(c1), total(c2)
        moments[at + 3], moments[at + 4], moments[at + 5] = total(d0), 2.0 * total(d1), total(d2)


@formula
def _wilke_sums(plan: Plan, i: int, j: int) -> tuple[Lanes, Lanes]:
    """b² Σ X Φ for two kinds, from the moments."""
    moments, rank = plan.work.wilke_moments, plan.mass_rank
    i0 = i1 = i2 = j0 = j1 = j2 = plan.zero
    for c in range(rank):
        f, g = plan.mass_expand[i * rank + c], plan.mass_expand[j * rank + c]
        m0, m1, m2 = moments[3 * c], moments[3 * c + 1], moments[3 * c + 2]
        i0, i1, i2 = i0 + f * m0, i1 + f * m1, i2 + f * m2
        j0, j1, j2 = j0 + g * m0, j1 + g * m1, j2 + g * m2
    b_i, b_j = plan.work.size[i], plan.work.size[j]
    return (i0 * b_i + i1) * b_i + i2, (j0 * b_j + j1) * b_j + j2


@stage
def singh_sood_viscosity(plan: Plan) -> Lanes:
    """Eq. 3-8. The weights do not separate, so this rule alone visits every pair of kinds."""
    work = plan.work
    root_fluidity, inverse, sums, K = work.first, work.second, work.third, work.fourth
    cells = plan.width if plan.across_cells else 1
    for lane in range(cells):
        theta, root = mixing.singh_sood_heating(single_values(work.T)[lane])
        single_values(work.heating)[lane] = theta
        single_values(work.heating)[cells + lane] = root
    for i in range(plan.kind_rows):
        root_fluidity[i] = work.size[i] * plan.fourth_root_mass[i]  # √(W/μ)
        inverse[i] = 1.0 / root_fluidity[i]
        sums[i] = 0.0
    constants, row = plan.singh_sood, -1
    for n in range(plan.kinds):
        j = plan.kinds_by_mass[n]
        if row != plan.mass_class[j] * plan.kind_rows:  # K depends on the masses alone
            row = plan.mass_class[j] * plan.kind_rows
            for i in range(plan.kind_rows):
                K[i] = _singh_sood_K(plan, constants, row + i)
        x_j, inverse_j = per_cell(work.kind_x)[j], per_cell(inverse)[j]
        for i in range(plan.kind_rows):
            q = root_fluidity[i] * inverse_j
            sums[i] += x_j * _singh_sood_weight(constants, row + i, K[i], q)
    own = K
    for i in range(plan.kind_rows):
        own_K = _singh_sood_K(plan, plan.singh_sood_self, i)
        own[i] = _singh_sood_weight(plan.singh_sood_self, i, own_K, plan.zero + 1.0)
    viscosity = plan.zero
    for k in range(plan.species_rows):
        # The sum has counted this species with A_ii, where the rule gives it the weight 1.
        i, x = plan.kind[k], work.x[k]
        below = x + maximum(sums[i] - own[i] * x, 0.0)
        viscosity += x * plan.root_mass[i] / (work.size[i] * work.size[i] * maximum(below, 1e-300))
    return total(viscosity)


@formula
def _singh_sood_K(plan: Plan, constants: Constants, pair: int) -> Lanes:
    at, heating = SINGH_SOOD_CONSTANTS * pair, plan.work.heating
    exponent = 0.0 - constants[at + 2] * heating[0] - constants[at + 3] * heating[1]
    limit = mixing.SINGH_SOOD_EXPONENT_LIMIT
    return constants[at + 1] * exp(minimum(maximum(exponent, -limit), limit))


@formula
def _singh_sood_weight(constants: Constants, pair: int, K: Lanes, q: Lanes) -> Lanes:
    at = SINGH_SOOD_CONSTANTS * pair
    return maximum(mixing.singh_sood_weight(constants[at], K, constants[at + 4], q), 0.0)


@formula
def _thermo_piece(segment: Segment, at: int, T: Lanes) -> Lanes:
    a = segment.thermo
    cp = a[at + 3] + T * (a[at + 4] + T * (a[at + 5] + T * (a[at + 6] + T * a[at + 7])))
    if segment.thermo_has_poles:
        cp += (a[at + 1] + a[at + 2] * T) / (T * T)
    return cp


@formula
def heat_capacity(segment: Segment, k: int, T: Lanes) -> Lanes:
    """cp/R of a row of species, from their own polynomials, held constant beyond their ends."""
    thermo, at = segment.thermo, segment.thermo_starts[k]
    T = minimum(maximum(T, thermo[at]), thermo[at + 1])
    at += THERMO_BOUNDS
    cp = _thermo_piece(segment, at, T)
    for piece in range(at + THERMO_PIECE, segment.thermo_starts[k + 1], THERMO_PIECE):
        cp = where(thermo[piece] < T, _thermo_piece(segment, piece, T), cp)
    return cp


@stage
def mixture_conductivity(plan: Plan, segment: Segment) -> Lanes:
    work = plan.work
    offset, slope, T = work.first, work.second, work.T[0]
    evaluate_series(plan, segment.offset, offset)
    evaluate_series(plan, segment.slope, slope)
    mathur = plan.conductivity_rule == ConductivityRule.MATHUR.value
    weighted = harmonic = plan.zero
    for k in range(plan.species_rows):
        kind, x = plan.kind[k], work.x[k]
        conductivity = offset[kind] + slope[kind] * heat_capacity(segment, k, T)
        if mathur:
            weighted += x * conductivity
            harmonic += x / conductivity
        else:
            weighted += x * conductivity * work.size[kind] * work.size[kind] / work.wilke[kind]
    if mathur:
        return mixing.mathur_conductivity(total(weighted), total(harmonic))
    return total(weighted)
