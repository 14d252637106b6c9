"""The kernel for one cell, which takes its species side by side in the lanes."""

import numba

from thermophy._constants import Floats
from thermophy._kernels.plan import DIFFUSION, THERMAL_DIFFUSION, Plan, view_across_species
from thermophy._kernels.stages.mixture import mixture_averaged
from thermophy._kernels.stages.state import find_segment, normalise, set_temperature
from thermophy._kernels.states import OK, check_state
from thermophy._simd.compiler import array_type, fixed_kernel, formula
from thermophy._simd.memory import single_values
from thermophy._simd.views import Rows


@formula
def copy_in(plan: Plan, given: Floats, rows: Rows) -> None:
    rows[plan.species_rows - 1] = 0.0  # the spare lanes of the last row
    for k in range(plan.species):
        single_values(rows)[k] = given[k]


@formula
def copy_out(plan: Plan, rows: Rows, out: Floats) -> None:
    for k in range(plan.species):
        out[k] = single_values(rows)[k]


@formula
def evaluate_one(
    plan: Plan, T: float, p: float, fractions: Floats, by_mass: bool, wanted: int
) -> int:
    """Leave the wanted properties of one state in the workspace, and return its status."""
    work = plan.work
    status = check_state(T, p, plan.T_low, plan.T_high, plan.out_of_range)
    if status != OK:
        return status
    copy_in(plan, fractions, work.x)
    segment = plan.segments[find_segment(plan, T)]
    work.T[0], work.p[0] = T, p
    set_temperature(plan, segment)
    if normalise(plan, by_mass):
        mixture_averaged(plan, segment, wanted)
    return int(work.status[0])


def _evaluate_state(
    data: Floats,
    work: Floats,
    T: float,
    p: float,
    fractions: Floats,
    by_mass: bool,
    wanted: int,
    diffusion: Floats,
    thermal_diffusion: Floats,
) -> tuple[float, float, int]:
    """The viscosity, the conductivity and the status of one state."""
    plan = view_across_species(data, work)
    status = evaluate_one(plan, T, p, fractions, by_mass, wanted)
    if status == OK and wanted & DIFFUSION:
        copy_out(plan, plan.work.diffusion, diffusion)
    if status == OK and wanted & THERMAL_DIFFUSION:
        copy_out(plan, plan.work.thermal_diffusion, thermal_diffusion)
    return plan.work.viscosity[0], plan.work.conductivity[0], status


state_kernel = fixed_kernel(
    _evaluate_state,
    array_type(1, layout="C"),
    array_type(1, writable=True, layout="C"),
    numba.float64,
    numba.float64,
    array_type(1),
    numba.boolean,
    numba.int64,
    array_type(1, writable=True),
    array_type(1, writable=True),
)
