"""What happens to one block of cells: load it, run a model's stages, and store the results."""

from thermophy._kernels.fields.arrays import Array, Field
from thermophy._kernels.fields.sweep import sweep
from thermophy._kernels.fields.transfer import load_cells, load_species, store_cells, store_species
from thermophy._kernels.plan import (
    CONDUCTIVITY,
    DIFFUSION,
    THERMAL_DIFFUSION,
    VISCOSITY,
    Plan,
    Segment,
)
from thermophy._kernels.stages.mixture import mixture_averaged
from thermophy._kernels.stages.state import normalise, set_temperature
from thermophy._simd.stages import formula


@formula
def evaluate_block(
    plan: Plan, segment: Segment, field: Field, fractions: Array, diffusion: Array
) -> bool:
    """Evaluate the cells in `work.cells`, or set `work.status` and return False."""
    work = plan.work
    if not set_temperature(plan, segment, load_cells(plan, field.T), load_cells(plan, field.p)):
        return False
    load_species(plan, fractions, work.x)
    if not normalise(plan, field.by_mass):
        return False
    mixture_averaged(plan, segment, field.wanted)
    if field.wanted & VISCOSITY:
        store_cells(plan, field.viscosity, work.viscosity)
    if field.wanted & CONDUCTIVITY:
        store_cells(plan, field.conductivity, work.conductivity)
    if field.wanted & DIFFUSION:
        store_species(plan, diffusion, work.diffusion)
    if plan.has_soret and field.wanted & THERMAL_DIFFUSION:
        store_species(plan, field.thermal_diffusion, work.thermal_diffusion)
    return True


evaluate_field = sweep(evaluate_block)
