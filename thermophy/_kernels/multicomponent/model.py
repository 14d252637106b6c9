"""The multicomponent model, as a list of stages."""

from thermophy._kernels.multicomponent.sums import set_weights, sum_collisions, sum_resistances
from thermophy._kernels.multicomponent.thermal import full_conductivity
from thermophy._kernels.multicomponent.viscosity import full_viscosity
from thermophy._kernels.plan import (
    CONDUCTIVITY,
    DIFFUSION,
    FLUXES,
    THERMAL_DIFFUSION,
    VISCOSITY,
    Plan,
    Segment,
)
from thermophy._kernels.stages.diffusion import mass_fractions, mixture_diffusion
from thermophy._kernels.stages.products import evaluate_series
from thermophy._simd.stages import stage


@stage
def multicomponent(plan: Plan, segment: Segment, wanted: int) -> bool:
    """The wanted properties of the states in the workspace, or False if a solve has failed."""
    soret = plan.has_soret != 0 and wanted & THERMAL_DIFFUSION != 0
    thermal = soret or wanted & CONDUCTIVITY != 0

    evaluate_series(plan, segment.diameter_series, plan.work.diameter, plan.work.like_pairs)
    if wanted & DIFFUSION:  # these stay mixture-averaged, for implicit terms and time steps
        mixture_diffusion(plan, segment)
    mass_fractions(plan)
    set_weights(plan)
    if thermal or wanted & FLUXES:
        sum_resistances(plan, segment)
    if thermal or wanted & VISCOSITY:
        sum_collisions(plan, segment)
    if wanted & VISCOSITY and not full_viscosity(plan, segment):
        return False
    return not thermal or full_conductivity(plan, segment, soret)
