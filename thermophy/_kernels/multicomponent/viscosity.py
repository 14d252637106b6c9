"""μ = X·H⁻¹X."""

from thermophy._constants import GAS_CONSTANT
from thermophy._kernels.multicomponent.descent import (
    advance,
    has_converged,
    measure_residual,
    start_descent,
    turn,
)
from thermophy._kernels.multicomponent.sums import multiply_viscous
from thermophy._kernels.plan import Plan, Segment
from thermophy._kernels.stages.kinds import of_kind
from thermophy._simd.functions import any_lane
from thermophy._simd.stages import stage


@stage
def full_viscosity(plan: Plan, segment: Segment) -> bool:
    """The gains of the descent add up to X·H⁻¹X, with an error of second order in the residual."""
    work, own = plan.work, plan.work.full
    block, diagonal = own.heat, own.diagonal  # free until the conductivity needs them
    for k in range(plan.species_rows):
        exchange = of_kind(plan, own.mass_exchange_sums, k) * plan.inverse_mass[k]
        exchange += of_kind(plan, own.exchange_sums, k)
        diagonal[k] = of_kind(plan, own.viscous_sums, k) + 0.6 * exchange
        b = of_kind(plan, work.diameter, k)
        shared = 1.0 / (diagonal[k] * b)  # one division for two
        block.inverse_diagonal[k], block.residual[k] = shared * b, shared * diagonal[k]
    start_descent(plan, block)

    left, active = plan.one, plan.one > 0.0
    for steps in range(plan.full.most_iterations):
        turn(plan, block, steps, active)
        multiply_viscous(plan, segment, own.by_kind, own.sums)
        for k in range(plan.species_rows):
            block.image[k] = diagonal[k] * block.direction[k] - of_kind(plan, own.sums, k)
        advance(plan, block, active)
        left = measure_residual(plan, block)
        active = left > plan.full.gain_tolerance * block.gained[0]
        if not any_lane(active):
            break
    work.viscosity[0] = (block.gained[0] + left) * work.transport_scale[0] * (0.5 / GAS_CONSTANT)
    return has_converged(plan, active)
