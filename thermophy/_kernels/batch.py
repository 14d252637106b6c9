"""The entry point for many cells, which are taken in blocks, one cell to a lane."""

import numba
import numpy as np

from thermophy._constants import Floats
from thermophy._kernels.fields.arrays import Array, Field, as_array
from thermophy._kernels.fields.blocks import evaluate_field
from thermophy._kernels.fields.sweep import TRANSPOSED_WINDOW
from thermophy._kernels.plan import DIFFUSION, view_across_cells
from thermophy._simd.compiler import array_type, fixed_kernel
from thermophy._simd.memory import SQUARE, keep_alive, start_of

# What every kernel for a field takes after its own data. An unwanted property may be empty.
FIELD_ARGUMENTS = (
    array_type(1),  # T
    array_type(1),  # p
    array_type(2),  # fractions, by cell and species
    numba.boolean,  # whether those are mass fractions
    numba.int64,  # the wanted properties
    array_type(1, writable=True),  # viscosity
    array_type(1, writable=True),  # conductivity
    array_type(2, writable=True),  # diffusion
    array_type(2, writable=True),  # thermal diffusion
)


def _evaluate_field(
    data: Floats,
    work: Floats,
    T: Floats,
    p: Floats,
    fractions: Floats,
    by_mass: bool,
    wanted: int,
    viscosity: Floats,
    conductivity: Floats,
    diffusion: Floats,
    thermal_diffusion: Floats,
) -> tuple[int, int]:
    """Evaluate every cell, or return the status and the index of the first bad one."""
    plan = view_across_cells(data, work)
    species_first = fractions.strides[0] == 8 and (
        diffusion.strides[0] == 8 or not wanted & DIFFUSION
    )
    copy_row = (
        plan.species + -plan.species % SQUARE if species_first and plan.species >= SQUARE else 0
    )
    copy = np.empty(min(TRANSPOSED_WINDOW, len(T)) * copy_row)
    field = Field(
        len(T),
        by_mass,
        wanted,
        as_array(T),
        as_array(p),
        as_array(fractions),
        as_array(viscosity),
        as_array(conductivity),
        as_array(diffusion),
        as_array(thermal_diffusion),
        Array(start_of(copy), copy_row, 1),
    )
    outcome = evaluate_field(plan, field)
    keep_alive(copy)
    return outcome


field_kernel = fixed_kernel(
    _evaluate_field,
    array_type(1, layout="C"),
    array_type(1, writable=True, layout="C"),
    *FIELD_ARGUMENTS,
)
