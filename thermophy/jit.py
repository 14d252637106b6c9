"""Transport properties inside your own numba loop.

>>> import numba, numpy as np, thermophy as tp
>>> from thermophy.jit import evaluate_cell
>>> fast = tp.Evaluator(tp.precompute(tp.builtin_gas(["N2", "O2"]), T_range=(250, 2500)))
>>> @numba.njit
... def status_of_air(data, work, T):
...     return evaluate_cell(data, work, T, 101325.0, np.array([0.79, 0.21]), np.empty(2))[2]
>>> [status_of_air(fast.kernel_data, fast.workspace(), T) for T in (300.0, 9000.0)]
[0, 3]
"""

import numpy as np

from thermophy._constants import Floats
from thermophy._kernels.cell import copy_out, evaluate_one
from thermophy._kernels.plan import (
    CONDUCTIVITY,
    DIFFUSION,
    STAMP,
    THERMAL_DIFFUSION,
    VISCOSITY,
    Plan,
    view_across_species,
)
from thermophy._kernels.states import (
    BAD_ARGUMENTS,
    BAD_COMPOSITION,
    BAD_PRESSURE,
    BAD_TEMPERATURE,
    OK,
    OUT_OF_RANGE,
)
from thermophy._simd.compiler import cell_kernel

__all__ = [
    "BAD_ARGUMENTS",
    "BAD_COMPOSITION",
    "BAD_PRESSURE",
    "BAD_TEMPERATURE",
    "OK",
    "OUT_OF_RANGE",
    "evaluate_cell",
]

_HEADER = len(Plan._fields)


@cell_kernel
def evaluate_cell(
    data: Floats,
    work: Floats,
    T: float,
    p: float,
    X: Floats,
    diffusion_out: Floats | None,
    thermal_diffusion_out: Floats | None = None,
    mass_fractions: bool = False,
) -> tuple[float, float, int]:
    """The viscosity, the conductivity and the status of one cell. Nothing is allocated.

    Args:
        data: `Evaluator.kernel_data`, which holds the table, the rules and the range policy.
        work: From `Evaluator.workspace()`. Each thread needs its own.
        T, p: Temperature in K and pressure in Pa.
        X: The mole fractions, or the mass fractions if `mass_fractions` is true.
        diffusion_out: Receives the diffusion coefficients. None skips them.
        thermal_diffusion_out: Receives the Soret coefficients; the evaluator needs `soret=True`.

    Unless the status is OK (0), both numbers are NaN and the arrays are untouched:

        1 BAD_TEMPERATURE   not positive and finite
        2 BAD_PRESSURE      not positive and finite
        3 OUT_OF_RANGE      T is outside the table, and the policy is "raise"
        4 BAD_COMPOSITION   not finite, clearly negative or all zero
        5 BAD_ARGUMENTS     an array of the wrong length, Soret without its data, or `data` from
                            another version of thermophy than this function was compiled with
    """
    refused = np.nan, np.nan, BAD_ARGUMENTS
    if len(data) < _HEADER or data[0] != STAMP:
        return refused
    plan = view_across_species(data, work)
    if len(data) != plan.data_size or len(work) < plan.work_size or len(X) != plan.species:
        return refused
    wanted = VISCOSITY | CONDUCTIVITY
    if diffusion_out is not None:
        if len(diffusion_out) != plan.species:
            return refused
        wanted |= DIFFUSION
    if thermal_diffusion_out is not None:
        if len(thermal_diffusion_out) != plan.species or not plan.has_soret:
            return refused
        wanted |= THERMAL_DIFFUSION

    status = evaluate_one(plan, np.float64(T), np.float64(p), X, mass_fractions, wanted)  # type: ignore[arg-type,unused-ignore]
    if status != OK:
        return np.nan, np.nan, status
    if diffusion_out is not None:
        copy_out(plan, diffusion_out, plan.work.diffusion)
    if thermal_diffusion_out is not None:
        copy_out(plan, thermal_diffusion_out, plan.work.thermal_diffusion)
    return plan.work.viscosity[0], plan.work.conductivity[0], OK
