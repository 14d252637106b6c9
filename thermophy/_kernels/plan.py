"""What a table kernel is given: the table arranged for its loops, the rules, and a workspace.

See `views` for the meaning of the annotations. Rows come in two lengths, for species and for kinds
of species. Across species there are no shared kinds: each species is its own.
"""

from enum import IntEnum, IntFlag
from typing import NamedTuple

from thermophy._simd.compiler import source_fingerprint
from thermophy._simd.lanes import LanesType, register_width
from thermophy._simd.views import Addresses, Constants, Indices, PerCell, Rows, viewer

# Two registers of cells give a product enough independent sums. More would spill the rows of a
# mid-sized mechanism from the first-level cache, and leave more lanes empty after sorting.
ACROSS_CELLS = LanesType(max(2 * register_width(), 8), across_cells=True)
ACROSS_SPECIES = LanesType(8, across_cells=False)

# Plans start with this, so that code which a user's own cache has kept refuses a newer plan.
STAMP = float(int(source_fingerprint(), 16))

THERMO_BOUNDS = 2  # constants of a species before its pieces: the lowest and highest temperature
THERMO_PIECE = 8  # constants of a piece: the temperature above which it holds, then a1 to a7
SINGH_SOOD_CONSTANTS = 5  # for a pair: L, K1, linear, root, and the mass ratio


class ViscosityRule(IntEnum):
    WILKE = 0
    SINGH_SOOD = 1


class ConductivityRule(IntEnum):
    MATHUR = 0
    MASON_SAXENA = 1


class DiffusionRule(IntEnum):
    HIRSCHFELDER_CURTISS = 0
    MOLE = 1
    MASS = 2


class OutOfRange(IntEnum):
    RAISE = 0
    EXTRAPOLATE = 1
    CLIP = 2


class Wanted(IntFlag):
    VISCOSITY = 1
    CONDUCTIVITY = 2
    DIFFUSION = 4
    THERMAL_DIFFUSION = 8


VISCOSITY, CONDUCTIVITY, DIFFUSION, THERMAL_DIFFUSION = map(int, Wanted)


class Matrix(NamedTuple):
    """A matrix in tiles of a few rows. A tile stops at its last nonzero column."""

    tiles: int
    lengths: Indices  # the columns of each tile
    entries: Constants  # tile by tile, column by column


class Pairs(NamedTuple):
    """A `PairSeries`. The core's columns are pairs of a term and a rank, longest first."""

    compressed: int
    project: Matrix  # Uᵀ
    columns: int
    column_term: Indices
    column_rank: Indices
    core: Matrix
    expand: Matrix  # U
    diagonal: Constants  # the series of M_ii


class Segment(NamedTuple):
    """The part of a table for one interval of temperature."""

    size: Constants  # a series by kind: for each four rows, term by term
    offset: Constants
    slope: Constants
    thermo_has_poles: int  # whether any a1 or a2 is nonzero
    thermo_starts: Indices  # where each row of species starts in `thermo`, and the last one ends
    thermo: Constants
    diffusion: Pairs
    soret: Pairs


class Work(NamedTuple):
    """The workspace."""

    T: PerCell  # within the table
    p: PerCell
    position: PerCell  # in the segment, from −1 to 1
    transport_scale: PerCell  # of μ, λ and D^T, by the range policy
    diffusion_scale: PerCell  # of D, by the range policy
    given: PerCell  # the sum of the fractions as they came
    lowest: PerCell  # the most negative of them
    mean_mass: PerCell
    heating: PerCell  # θ and √θ of Singh and Sood
    viscosity: PerCell
    conductivity: PerCell
    terms: PerCell  # the Chebyshev polynomials at `position`
    columns: PerCell  # the input of a core
    wilke_moments: PerCell  # three for each column of the mass factor
    next_input: Addresses  # see `multiply`
    next_output: Addresses
    projected: Rows  # by rank
    mixed: Rows  # by rank
    x: Rows  # by species, from here on
    y: Rows
    diffusion: Rows
    thermal_diffusion: Rows
    mole_sums: Rows
    mass_sums: Rows
    soret_terms: Rows
    traces: Rows
    size: Rows  # by kind, from here on
    kind_x: Rows
    wilke: Rows  # b_i² Σ_j X_j Φ_ij
    first: Rows  # scratch, within one stage
    second: Rows
    third: Rows
    fourth: Rows


class Plan(NamedTuple):
    stamp: float
    data_size: int
    work_size: int
    width: int  # the shape of the lanes
    across_cells: int
    zero: float  # in a kernel, lanes of zeros
    species: int
    species_rows: int
    kinds: int
    kind_rows: int
    viscosity_rule: int
    conductivity_rule: int
    diffusion_rule: int
    out_of_range: int
    has_soret: int
    T_low: float
    T_high: float
    log_T_low: float
    segments_per_log: float
    segment_count: int
    terms: int
    kind: Indices  # for each row of species, its row of kinds
    ones: Constants  # by species
    mass: Constants
    inverse_mass: Constants
    root_mass: Constants  # by kind
    mass_rank: int
    mass_project: Constants  # √W F, column by column, filled up to an even number of them
    mass_expand: Constants  # F, row by row
    segments: list[Segment]
    fourth_root_mass: Constants  # by kind; this and the next four are for Singh-Sood alone
    kinds_by_mass: Indices
    mass_class: Indices  # for each kind, which of the distinct masses it has
    singh_sood: Constants  # for each distinct mass of j, and each kind i
    singh_sood_self: Constants  # for each kind with itself
    work: Work


view_across_cells = viewer(Plan, ACROSS_CELLS)
view_across_species = viewer(Plan, ACROSS_SPECIES)
