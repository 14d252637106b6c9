"""The stages that turn states in the workspace into mixture properties."""

import math

from thermophy._kernels.diffusion import mixture_diffusion, thermal_diffusion
from thermophy._kernels.plan import (
    CONDUCTIVITY,
    DIFFUSION,
    THERMAL_DIFFUSION,
    VISCOSITY,
    ConductivityRule,
    Plan,
    Segment,
    ViscosityRule,
)
from thermophy._kernels.products import add_to_kind, evaluate_series
from thermophy._kernels.states import NEGLIGIBLE, apply_policy
from thermophy._kernels.transport import (
    mixture_conductivity,
    singh_sood_viscosity,
    wilke_viscosity,
)
from thermophy._simd.compiler import formula, stage
from thermophy._simd.lanes import least, maximum, minimum, total, where
from thermophy._simd.views import single_values


@formula
def along_table(plan: Plan, T: float) -> float:
    """How many segments a temperature lies above the table's start, or that of the nearer end."""
    return (math.log(min(max(T, plan.T_low), plan.T_high)) - plan.log_T_low) * plan.segments_per_log


@formula
def segment_at(plan: Plan, along: float) -> int:
    return max(min(int(along), plan.segment_count - 1), 0)


@formula
def admit(plan: Plan, lane: int, T: float, p: float, within_segment: float) -> None:
    """Put one cell's temperature and pressure into the workspace."""
    work = plan.work
    T, transport_scale, diffusion_scale = apply_policy(
        T, plan.T_low, plan.T_high, plan.out_of_range
    )
    single_values(work.T)[lane] = T
    single_values(work.p)[lane] = p
    single_values(work.position)[lane] = 2.0 * within_segment - 1.0
    single_values(work.transport_scale)[lane] = transport_scale
    single_values(work.diffusion_scale)[lane] = diffusion_scale


@stage
def normalise(plan: Plan, by_mass: bool) -> None:
    """Turn the fractions as given into mole fractions, and note what their check needs."""
    work, x = plan.work, plan.work.x
    moles_per_unit = plan.inverse_mass if by_mass else plan.ones
    given = moles = lowest = plan.zero
    for k in range(plan.species_rows):
        lowest = minimum(lowest, x[k])
        amount = maximum(x[k], 0.0)
        given += amount
        moles += amount * moles_per_unit[k]
    work.given[0] = total(given)
    work.lowest[0] = least(lowest)
    scale = 1.0 / total(moles)
    mass, kinds_seen = plan.zero, 0
    for k in range(plan.species_rows):
        fraction = x[k] * scale * moles_per_unit[k]
        fraction = where(fraction > NEGLIGIBLE, fraction, 0.0)
        x[k] = fraction
        kinds_seen = add_to_kind(work.kind_x, plan.kind[k], fraction, kinds_seen)
        mass += fraction * plan.mass[k]
    work.mean_mass[0] = total(mass)


@stage
def chebyshev_terms(plan: Plan) -> None:
    terms, position = plan.work.terms, plan.work.position[0]
    terms[0] = 1.0
    terms[1] = position
    for n in range(2, plan.terms):
        terms[n] = 2.0 * position * terms[n - 1] - terms[n - 2]


@stage
def evaluate_mixture(plan: Plan, segment: Segment, wanted: int) -> None:
    """The wanted properties of cells that have been admitted and normalised, in one segment."""
    work = plan.work
    wilke = plan.viscosity_rule == ViscosityRule.WILKE.value
    mathur = plan.conductivity_rule == ConductivityRule.MATHUR.value

    chebyshev_terms(plan)
    if wanted != CONDUCTIVITY or not mathur:
        evaluate_series(plan, segment.size, work.size)
    if wanted & (THERMAL_DIFFUSION | VISCOSITY * wilke | CONDUCTIVITY * (not mathur)):
        work.viscosity[0] = wilke_viscosity(plan) * work.transport_scale[0]
    if wanted & VISCOSITY and not wilke:
        work.viscosity[0] = singh_sood_viscosity(plan) * work.transport_scale[0]
    if wanted & CONDUCTIVITY:
        work.conductivity[0] = mixture_conductivity(plan, segment) * work.transport_scale[0]
    if wanted & (DIFFUSION | THERMAL_DIFFUSION):
        mixture_diffusion(plan, segment, wanted & THERMAL_DIFFUSION != 0)
    if wanted & THERMAL_DIFFUSION:
        thermal_diffusion(plan, segment)
