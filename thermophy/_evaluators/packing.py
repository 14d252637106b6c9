"""Pack a table, the rules and the layout of a workspace into a kernel's plan."""

import math
from bisect import bisect_left

import numpy as np

from thermophy._constants import Floats
from thermophy._evaluators.arrangement import (
    NEVER,
    NO_PAIRS,
    NOTHING,
    Kinds,
    ThermoPieces,
    whole_tiles,
)
from thermophy._evaluators.rules import Rules
from thermophy._kernels.plan import (
    STAMP,
    WIDEST_LOGARITHM,
    WILKE_COLUMNS,
    Plan,
    Segment,
    SinghSood,
    ViscosityRule,
)
from thermophy._kernels.workspace import WINDOW, Work, lay_out
from thermophy._simd.lanes import TILE, LanesType
from thermophy._simd.views import ALIGNMENT, flatten
from thermophy._tables.contents import Contents
from thermophy._tables.grid import Grid
from thermophy._theory.mixing import singh_sood_constants

# Across species, looking a kind up costs about as much as it saves until a gas is this large.
_MOST_SPECIES_UNSHARED = 128


def pack(contents: Contents, rules: Rules, lanes: LanesType) -> tuple[Floats, int]:
    """A kernel's read-only data, and the size of the workspace that it needs."""
    plan = make_plan(contents, rules, lanes)
    data = flatten(plan)
    data.view(np.int64)[Plan._fields.index("data_size")] = len(data)
    data.flags.writeable = False
    return data, plan.work_size


def make_plan(contents: Contents, rules: Rules, lanes: LanesType) -> Plan:
    grid, masses = contents.grid, contents.gas.molar_masses
    kinds = Kinds(contents.kind, lanes.across_cells or len(masses) > _MOST_SPECIES_UNSHARED)
    kind_masses = masses[kinds.first_species]
    factor = contents.mass_factor[kinds.columns].T
    heats = [s.thermo.for_transport() for s in contents.gas.species]
    thermo = ThermoPieces(heats, grid.T_low, grid.T_high)
    starts = _segment_starts(grid)
    ends = [*np.nextafter(starts[1:], 0), grid.T_high]
    search_step = 2 ** (grid.segments - 1).bit_length() // 2
    halvings = max(math.ceil(math.log2(grid.segment_width / 2 / WIDEST_LOGARITHM)), 0)

    def segment(n: int) -> Segment:
        first_piece, last_piece = thermo.between(starts[n], ends[n])
        return Segment(
            inverse_centre=math.exp(-(n + 0.5) * grid.segment_width) / grid.T_low,
            diameter=kinds.series(contents.species.size[n]),
            offset=kinds.series(contents.species.offset[n]),
            slope=kinds.series(contents.species.slope[n]),
            first_piece=first_piece,
            last_piece=last_piece,
            diffusion=kinds.pairs(contents.diffusion[n]),
            soret=kinds.pairs(contents.soret[n]) if rules.soret else NO_PAIRS,
        )

    plan = Plan(
        stamp=STAMP,
        data_size=0,
        work_size=0,
        species=len(masses),
        species_rows=len(masses),
        species_tiles=-(-len(masses) // TILE),
        kinds=len(kind_masses),
        kind_rows=len(kind_masses),
        kind_stride=len(whole_tiles(kind_masses)),
        shares_kinds=int(kinds.shared),
        viscosity_rule=rules.viscosity,
        conductivity_rule=rules.conductivity,
        diffusion_rule=rules.diffusion,
        out_of_range=rules.out_of_range,
        has_soret=int(rules.soret),
        may_transpose=1,
        T_low=grid.T_low,
        T_high=grid.T_high,
        segment_count=grid.segments,
        search_step=search_step,
        segment_starts=starts + [NEVER] * (2 * search_step - grid.segments),
        halvings=halvings,
        position_scale=4 * 2**halvings / grid.segment_width,
        terms=grid.terms,
        kind=whole_tiles(kinds.of_species),
        first_of_kind=np.isin(np.arange(len(masses)), kinds.first_species),
        ones=whole_tiles(np.ones_like(masses)),
        mass=whole_tiles(masses),
        inverse_mass=whole_tiles(1 / masses),
        root_mass=whole_tiles(np.sqrt(kind_masses)),
        mass_rank=len(factor),
        mass_project=whole_tiles(
            np.pad(factor * np.sqrt(kind_masses), [(0, -len(factor) % WILKE_COLUMNS), (0, 0)])
        ),
        mass_expand=whole_tiles(factor),
        thermo_pieces=thermo.count,
        thermo_has_poles=int(thermo.has_poles),
        thermo=thermo.constants,
        segments=[segment(n) for n in range(grid.segments)],
        singh_sood=_singh_sood(kind_masses, rules),
        work=None,  # type: ignore[arg-type]
    )
    work, size = lay_out(Work, work_extents(plan, lanes), lanes)
    return plan._replace(work=work, work_size=size + ALIGNMENT)


def work_extents(plan: Plan, lanes: LanesType) -> dict[str, int]:
    """The length of each extent that the arrays of the workspace name."""
    every_pairs = [pairs for s in plan.segments for pairs in (s.diffusion, s.soret)]
    return {
        "one": 1,
        "tile": TILE,
        "species": plan.species,
        "kinds": plan.kinds,
        "terms": plan.terms,
        "rank": TILE * max(pairs.core.tiles for pairs in every_pairs),
        "columns": max(pairs.columns for pairs in every_pairs),
        "moments": 3 * len(plan.mass_project),
        "lanes": max(lanes.width, TILE) + 1,
        "segments": plan.segment_count + 1,
        "window": WINDOW if lanes.across_cells else 0,
    }


def _segment_starts(grid: Grid) -> list[float]:
    """The lowest temperature of each segment.

    Two segments differ on their edge by up to the table's error. So that a table always gives the
    same values, an edge is the first float whose logarithm, as rounded, lies in the upper segment.
    """
    log_low, per_log = math.log(grid.T_low), 1 / grid.segment_width
    starts = [grid.T_low]
    for n in range(1, grid.segments):
        edge = np.array(grid.T_low * math.exp(n * grid.segment_width))
        nearby = (edge.view(np.int64) + np.arange(-512, 512)).view(float).tolist()
        found = bisect_left(nearby, float(n), key=lambda T: (math.log(T) - log_low) * per_log)
        starts.append(nearby[found])
    return starts


def _singh_sood(kind_masses: Floats, rules: Rules) -> SinghSood:
    if rules.viscosity != ViscosityRule.SINGH_SOOD:
        return SinghSood(*[NOTHING] * len(SinghSood._fields))

    def constants(partner_masses: Floats) -> Floats:
        values = [*singh_sood_constants(kind_masses, partner_masses), kind_masses / partner_masses]
        return whole_tiles(np.stack(values, axis=-2))

    distinct_masses, mass_class = np.unique(kind_masses, return_inverse=True)
    return SinghSood(
        fourth_root_mass=whole_tiles(kind_masses**0.25),
        kinds_by_mass=np.argsort(kind_masses, kind="stable"),
        mass_class=mass_class,
        unlike=constants(distinct_masses[:, None]),
        like=constants(kind_masses),
    )
