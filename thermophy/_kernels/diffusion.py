"""The stages for diffusion. The table gives p/(T D_ij) = b_i M_ij b_j."""

from thermophy._kernels.formulas import mixing
from thermophy._kernels.plan import DiffusionRule, Pairs, Plan, Segment
from thermophy._kernels.products import evaluate_series, multiply_pairs, multiply_species_pairs
from thermophy._simd.compiler import formula, stage
from thermophy._simd.lanes import Lanes, any_lane, least, maximum, total, where
from thermophy._simd.views import Rows

# Above this fraction, taking a species' own part from a sum would cancel too many digits.
DOMINANT = 0.999


@stage
def mixture_diffusion(plan: Plan, segment: Segment, for_soret: bool) -> None:
    """The mixture-averaged coefficients by the chosen rule, or self-diffusion in a pure gas.

    A sum over the other species is the sum over all, less the species' own term. That term comes
    from the same compressed table, so that only the errors of the other pairs remain.
    """
    work = plan.work
    own, sums = work.first, work.second
    evaluate_series(plan, segment.diffusion.diagonal, own)
    multiply_pairs(plan, segment.diffusion, work.kind_x, sums)
    scale = work.diffusion_scale[0] * work.T[0] / work.p[0]
    largest = plan.zero + 1.0
    if plan.diffusion_rule != DiffusionRule.MASS.value and not for_soret:
        largest = plan.zero + _well_mixed_diffusion(plan, own, sums, scale)
    if any_lane(largest > DOMINANT):
        _general_diffusion(plan, segment.diffusion, own, sums, scale, for_soret)
        # Other cells keep their values, which thus never depend on their neighbours in a block.
        for k in range(plan.species_rows):
            work.diffusion[k] = where(largest > DOMINANT, work.mole_sums[k], work.diffusion[k])


@formula
def _well_mixed_diffusion(plan: Plan, own: Rows, sums: Rows, scale: Lanes) -> Lanes:
    """The common case in one pass. It holds unless the largest fraction, returned, dominates."""
    work = plan.work
    by_moles = plan.diffusion_rule == DiffusionRule.MOLE.value
    weights = plan.ones if by_moles else plan.mass
    per_weight = plan.zero + 1.0 if by_moles else plan.zero + 1.0 / work.mean_mass[0]
    largest = plan.zero
    for k in range(plan.species_rows):
        kind, x = plan.kind[k], work.x[k]
        b, fraction = work.size[kind], x * weights[k] * per_weight
        work.diffusion[k] = (scale - scale * fraction) / (b * (sums[kind] - own[kind] * b * x))
        largest = maximum(largest, maximum(x, fraction))
    return 0.0 - least(0.0 - largest)


@stage
def _sums_over_others(
    plan: Plan, pairs: Pairs, fractions: Rows, own: Rows, sums: Rows, out: Rows
) -> None:
    """(p/T) Σ_{j≠k} w_j/D_jk. For a dominant species, the sum is taken again without it."""
    work = plan.work
    largest = plan.zero
    for k in range(plan.species_rows):
        kind, fraction = plan.kind[k], fractions[k]
        b = work.size[kind]
        out[k] = b * (sums[kind] - own[kind] * b * fraction)
        largest = maximum(largest, fraction)
    if any_lane(largest > DOMINANT):
        for k in range(plan.species_rows):
            work.traces[k] = where(fractions[k] > DOMINANT, 0.0, fractions[k])
        multiply_species_pairs(plan, pairs, work.traces, sums)
        for k in range(plan.species_rows):
            kind = plan.kind[k]
            out[k] = where(fractions[k] > DOMINANT, work.size[kind] * sums[kind], out[k])


@stage
def _sum_of_traces(plan: Plan, fractions: Rows) -> Lanes:
    """The sum of the fractions that do not dominate."""
    traces = plan.zero
    for k in range(plan.species_rows):
        traces += where(fractions[k] > DOMINANT, 0.0, fractions[k])
    return total(traces)


@formula
def _complement(fraction: Lanes, traces: Lanes) -> Lanes:
    """1 − `fraction`, without cancellation."""
    return where(fraction > DOMINANT, traces, 1.0 - fraction)


@stage
def _general_diffusion(
    plan: Plan, pairs: Pairs, own: Rows, sums: Rows, scale: Lanes, for_soret: bool
) -> None:
    """Any rule and any composition. The coefficients take the place of the mole sums."""
    work, rule = plan.work, plan.diffusion_rule
    x, y, mole_sums = work.x, work.y, work.mole_sums
    by_mass = rule == DiffusionRule.MASS.value

    inverse_mass = 1.0 / work.mean_mass[0]
    for k in range(plan.species_rows):
        y[k] = x[k] * plan.mass[k] * inverse_mass
    _sums_over_others(plan, pairs, x, own, sums, mole_sums)
    if by_mass:
        multiply_species_pairs(plan, pairs, y, sums)
        _sums_over_others(plan, pairs, y, own, sums, work.mass_sums)
    if for_soret:  # it needs Eq. 20 whatever the rule; in a pure gas any finite value will do
        traces = _sum_of_traces(plan, y)
        for k in range(plan.species_rows):
            below = where(mole_sums[k] > 0.0, mole_sums[k], 1.0)
            work.thermal_diffusion[k] = _complement(y[k], traces) / below

    fractions = x if rule == DiffusionRule.MOLE.value else y
    traces = _sum_of_traces(plan, fractions)
    for k in range(plan.species_rows):
        kind, others, below = plan.kind[k], _complement(fractions[k], traces), mole_sums[k]
        if by_mass:
            below = others * below + x[k] * work.mass_sums[k]
        mixed = below > 0.0
        self_resistance = work.size[kind] * own[kind] * work.size[kind]
        mole_sums[k] = where(mixed, others, 1.0) / where(mixed, below, self_resistance) * scale


@stage
def thermal_diffusion(plan: Plan, segment: Segment) -> None:
    """The Soret coefficients, from Wilke's sums and what `mixture_diffusion` has left in place.

    The term j = k is zero, so the sums can run over all species.
    """
    work = plan.work
    x, y, a, out = work.x, work.y, work.soret_terms, work.thermal_diffusion
    for k in range(plan.species_rows):
        kind = plan.kind[k]
        fluidity = 1.0 / (work.size[kind] * work.size[kind])
        viscosity_over_mass = fluidity * plan.root_mass[kind] * plan.inverse_mass[k]
        a[k] = mixing.soret_viscosity_term(x[k], viscosity_over_mass, work.wilke[kind] * fluidity)
    a_sums, y_sums = work.first, work.second
    multiply_species_pairs(plan, segment.soret, a, a_sums)
    multiply_species_pairs(plan, segment.soret, y, y_sums)
    scale = work.mean_mass[0] * work.transport_scale[0]
    drift = plan.zero
    for k in range(plan.species_rows):
        kind = plan.kind[k]
        pair_sum = work.size[kind] * (y[k] * a_sums[kind] - a[k] * y_sums[kind])
        out[k] *= plan.mass[k] * scale * pair_sum
        drift += out[k]
    net, of_traces = total(drift), plan.zero
    for k in range(plan.species_rows):
        out[k] -= y[k] * net
        of_traces += where(y[k] > DOMINANT, 0.0, out[k])
    balance = 0.0 - total(of_traces)  # a dominant species' own value has lost its digits
    for k in range(plan.species_rows):
        out[k] = where(y[k] > DOMINANT, balance, out[k])
