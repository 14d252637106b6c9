"""Pack a table, the rules and the layout of a workspace into a kernel's plan."""

import math

import numpy as np

from thermophy._constants import Floats
from thermophy._evaluators.arrangement import NO_PAIRS, NOTHING, Arrangement, singh_sood_pairs
from thermophy._evaluators.rules import Rules
from thermophy._kernels.plan import (
    STAMP,
    Plan,
    Segment,
    ViscosityRule,
    Work,
)
from thermophy._simd.lanes import LanesType
from thermophy._simd.views import ALIGNMENT, flatten
from thermophy._tables.contents import Contents
from thermophy._tables.pair_series import TILE


def _segment(contents: Contents, shape: Arrangement, n: int, soret: bool) -> Segment:
    series = contents.species
    poles, starts, thermo = shape.thermo(
        [s.thermo.for_transport() for s in contents.gas.species], contents.grid.segment(n)
    )
    return Segment(
        size=shape.series(series.size[n]),
        offset=shape.series(series.offset[n]),
        slope=shape.series(series.slope[n]),
        thermo_has_poles=poles,
        thermo_starts=starts,
        thermo=thermo,
        diffusion=shape.pairs(contents.diffusion[n]),
        soret=shape.pairs(contents.soret[n]) if soret else NO_PAIRS,
    )


def _plan(contents: Contents, rules: Rules, lanes: LanesType) -> Plan:
    row, tile = (1, TILE) if lanes.across_cells else (lanes.width, lanes.width)
    shape, grid = Arrangement(contents.kind, row, tile, lanes.across_cells), contents.grid
    masses = contents.gas.molar_masses
    kind_masses = masses[shape.members]
    factor = contents.mass_factor[shape.columns]
    even = np.pad(factor, [(0, 0), (0, factor.shape[1] % 2)])
    segments = [_segment(contents, shape, n, rules.soret) for n in range(grid.segments)]
    distinct_masses, mass_class = np.unique(kind_masses, return_inverse=True)
    partners = distinct_masses if rules.viscosity == ViscosityRule.SINGH_SOOD else NOTHING
    work, work_size = _workspace(contents, shape, segments, lanes.width // row)
    return Plan(
        stamp=STAMP,
        data_size=0,
        work_size=work_size,
        width=lanes.width,
        across_cells=lanes.across_cells,
        zero=0.0,
        species=len(masses),
        species_rows=shape.species_rows,
        kinds=len(kind_masses),
        kind_rows=shape.kind_rows,
        viscosity_rule=rules.viscosity,
        conductivity_rule=rules.conductivity,
        diffusion_rule=rules.diffusion,
        out_of_range=rules.out_of_range,
        has_soret=rules.soret,
        T_low=grid.T_low,
        T_high=grid.T_high,
        log_T_low=math.log(grid.T_low),
        segments_per_log=1 / grid.segment_width,
        segment_count=grid.segments,
        terms=grid.terms,
        kind=shape.kind,
        ones=shape.constants(np.ones_like(masses)),
        mass=shape.constants(masses),
        inverse_mass=shape.constants(1 / masses),
        root_mass=shape.constants(np.sqrt(kind_masses)),
        mass_rank=factor.shape[1],
        mass_project=shape.constants(even * np.sqrt(kind_masses)[:, None]).swapaxes(0, 1),
        mass_expand=shape.constants(factor),
        segments=segments,
        fourth_root_mass=shape.constants(kind_masses**0.25),
        kinds_by_mass=np.argsort(kind_masses, kind="stable"),
        mass_class=mass_class,
        singh_sood=[shape.constants(singh_sood_pairs(kind_masses, W)) for W in partners],
        singh_sood_self=shape.constants(singh_sood_pairs(kind_masses, kind_masses)),
        work=work,
    )


def pack(contents: Contents, rules: Rules, lanes: LanesType) -> tuple[Floats, int]:
    """A kernel's read-only data, and the size of the workspace that it needs."""
    plan = _plan(contents, rules, lanes)
    data = flatten(plan)
    data.view(np.int64)[Plan._fields.index("data_size")] = len(data)
    data.flags.writeable = False
    return data, plan.work_size


def _workspace(
    contents: Contents, shape: Arrangement, segments: list[Segment], cells: int
) -> tuple[Work, int]:
    """Lay the workspace out, with rows in whole tiles."""
    rank = max(series.rank for series in (*contents.diffusion, *contents.soret))
    columns = max(pairs.columns for s in segments for pairs in (s.diffusion, s.soret))

    def rows(count: int) -> int:
        return (count + -count % (TILE * shape.row)) * cells

    fields = Work._fields
    species, kinds = rows(shape.species_rows * shape.row), rows(len(shape.columns))
    sizes = dict.fromkeys(fields, cells)
    sizes |= dict.fromkeys(fields[fields.index("x") :], species)
    sizes |= dict.fromkeys(fields[fields.index("size") :], kinds)
    sizes |= {
        "heating": 2 * cells,
        "terms": max(contents.grid.terms, 2) * cells,
        "columns": columns * cells,
    }
    sizes |= {"projected": rows(rank), "mixed": rows(rank)}
    sizes |= {"next_input": cells + 1, "next_output": cells + 1}
    sizes |= {"wilke_moments": 3 * (contents.mass_factor.shape[1] + 1) * cells}
    ends = np.cumsum([0, *(size + -size % ALIGNMENT for size in sizes.values())])
    return Work(*ends[:-1].tolist()), int(ends[-1]) + ALIGNMENT
