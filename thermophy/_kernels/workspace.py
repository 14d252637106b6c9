"""The scratch memory of the table kernels.

The annotation of each array names its role and its extent. `lay_out` turns those into offsets for
numba, and the export turns them into a struct for C.
"""

from collections.abc import Mapping
from typing import Annotated, Any, NamedTuple, TypeAlias, get_args

from thermophy._simd.lanes import TILE, LanesType
from thermophy._simd.views import ALIGNMENT, Role, role_of

WINDOW = 1024  # cells that are sorted by segment at a time

Scalar: TypeAlias = Annotated[Any, Role.PER_CELL, "one"]
BySpecies: TypeAlias = Annotated[Any, Role.ROWS, "species"]
ByKind: TypeAlias = Annotated[Any, Role.ROWS, "kinds"]
ByRank: TypeAlias = Annotated[Any, Role.ROWS, "rank"]
OneTile: TypeAlias = Annotated[Any, Role.ROWS, "tile"]
ByLane: TypeAlias = Annotated[Any, Role.COUNTERS, "lanes"]
ByCell: TypeAlias = Annotated[Any, Role.COUNTERS, "window"]


class SinghSoodWork(NamedTuple):
    theta: Scalar  # T/T0 − 1
    root_theta: Scalar
    root_fluidity: ByKind  # √(W/μ)
    inverse_root_fluidity: ByKind
    K: ByKind
    sums: ByKind


class Work(NamedTuple):
    """What the stages leave for each other."""

    status: Scalar
    T: Scalar  # as given
    p: Scalar
    held_T: Scalar  # within the table
    transport_scale: Scalar  # of μ, λ and D^T, by the range policy
    diffusion_scale: Scalar  # T/p, and the factor of the range policy
    mean_mass: Scalar
    viscosity: Scalar
    conductivity: Scalar
    terms: Annotated[Any, Role.PER_CELL, "terms"]  # the Chebyshev polynomials
    wilke_moments: Annotated[Any, Role.PER_CELL, "moments"]
    spare_row: OneTile
    heat_capacity: OneTile  # cp/R
    projected: ByRank  # Uᵀ w
    by_term: Annotated[Any, Role.ROWS, "core"]  # each term of G Uᵀ w
    kind_x: ByKind  # mole fractions
    diameter: ByKind  # b = W^¼/√μ
    wilke_sums: ByKind  # b_i² Σ_j X_j Φ_ij
    offset: ByKind
    slope: ByKind
    like_pairs: ByKind  # M_ii
    pair_sums: ByKind  # Σ_j M_ij b_j w_j
    x: BySpecies  # mole fractions
    diffusion: BySpecies
    other_pair_sums: ByKind  # this and the next three serve the rarer cases alone
    y: BySpecies  # mass fractions
    scratch: BySpecies
    thermal_diffusion: BySpecies
    singh_sood: SinghSoodWork
    cells: ByLane  # the index in the field of each lane's cell
    next_input: ByLane  # see `fetch`
    next_output: ByLane
    segment_ends: Annotated[Any, Role.COUNTERS, "segments"]  # these three are for `sort_cells`
    cell_segment: ByCell
    order: ByCell


def extent_of(annotation: Any, extents: Mapping[str, int]) -> int:
    """The species, the values of one cell or the integers that an array has room for."""
    count = extents[get_args(annotation)[2]]
    return count + -count % TILE if role_of(annotation) is Role.ROWS else count


def lay_out(
    schema: Any, extents: Mapping[str, int], lanes: LanesType, start: int = 0
) -> tuple[Any, int]:
    """A record of the offset of each array, and the offset at which the last one ends."""
    fields = []
    for annotation in schema.__annotations__.values():
        role = role_of(annotation)
        if role is None:
            record, start = lay_out(annotation, extents, lanes, start)
            fields.append(record)
            continue
        fields.append(start)
        cells = lanes.width if lanes.across_cells and role is not Role.COUNTERS else 1
        size = extent_of(annotation, extents) * cells
        start += size + -size % ALIGNMENT
    return schema(*fields), start
