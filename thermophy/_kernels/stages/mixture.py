"""The mixture-averaged model, as a list of stages."""

from thermophy._kernels.plan import (
    CONDUCTIVITY,
    DIFFUSION,
    FLUXES,
    THERMAL_DIFFUSION,
    VISCOSITY,
    ConductivityRule,
    DiffusionRule,
    Plan,
    Segment,
    ViscosityRule,
)
from thermophy._kernels.stages.conductivity import mixture_conductivity
from thermophy._kernels.stages.diffusion import (
    hirschfelder_diffusion,
    mass_fractions,
    mixture_diffusion,
)
from thermophy._kernels.stages.products import evaluate_series, fetch
from thermophy._kernels.stages.singh_sood import singh_sood_viscosity
from thermophy._kernels.stages.soret import thermal_diffusion
from thermophy._kernels.stages.viscosity import wilke_viscosity
from thermophy._simd.stages import stage


@stage
def mixture_averaged(plan: Plan, segment: Segment, wanted: int) -> bool:
    """The wanted properties of the states in the workspace, which all lie in one segment."""
    work = plan.work
    wilke = plan.viscosity_rule == ViscosityRule.WILKE.value
    mathur = plan.conductivity_rule == ConductivityRule.MATHUR.value
    usual_rule = plan.diffusion_rule == DiffusionRule.HIRSCHFELDER_CURTISS.value
    soret = plan.has_soret != 0 and wanted & THERMAL_DIFFUSION != 0

    if mathur and wanted & CONDUCTIVITY:
        work.conductivity[0] = mixture_conductivity(plan, segment) * work.transport_scale[0]
    else:  # that stage also fetches the next block
        for k in range(plan.species_rows):
            fetch(plan, work.next_input, k)
    if wanted != CONDUCTIVITY or not mathur:
        evaluate_series(plan, segment.diameter_series, work.diameter, work.like_pairs)
    if soret or (wilke and wanted & VISCOSITY) or (not mathur and wanted & CONDUCTIVITY):
        work.viscosity[0] = wilke_viscosity(plan) * work.transport_scale[0]
    if not wilke and wanted & VISCOSITY:
        work.viscosity[0] = singh_sood_viscosity(plan) * work.transport_scale[0]
    if not mathur and wanted & CONDUCTIVITY:
        work.conductivity[0] = mixture_conductivity(plan, segment) * work.transport_scale[0]
    if soret:
        hirschfelder_diffusion(plan, segment)
        thermal_diffusion(plan, segment)
    if wanted & (DIFFUSION | FLUXES) and not (soret and usual_rule):
        mixture_diffusion(plan, segment)
    if wanted & FLUXES and not soret:
        mass_fractions(plan)
    return True
