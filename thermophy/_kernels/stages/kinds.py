"""Go between arrays by species and arrays by kind."""

from thermophy._kernels.plan import Plan
from thermophy._simd.lanes import Lanes
from thermophy._simd.memory import gather, single_values
from thermophy._simd.stages import by_shape, formula
from thermophy._simd.views import Rows


def _row_of_kind(plan: Plan, by_kind: Rows, k: int) -> Lanes:
    """The value that belongs to the kind of species k."""
    return by_kind[plan.kind[k]] if plan.shares_kinds else by_kind[k]


def _lanes_of_kinds(plan: Plan, by_kind: Rows, k: int) -> Lanes:
    """The values that belong to the kinds of the species in row k."""
    return gather(single_values(by_kind), 1, plan.kind, k) if plan.shares_kinds else by_kind[k]


def _add_row_to_kind(plan: Plan, by_kind: Rows, k: int, value: Lanes) -> None:
    """Add the value of species k to the sum of its kind, which the first such species starts."""
    if not plan.shares_kinds:
        by_kind[k] = value
    elif plan.first_of_kind[k]:
        by_kind[plan.kind[k]] = value
    else:
        by_kind[plan.kind[k]] += value


def _add_lanes_to_kinds(plan: Plan, by_kind: Rows, k: int, value: Lanes) -> None:
    """Add the values of the species in row k to the sums of their kinds. Row 0 starts all sums."""
    if not plan.shares_kinds:
        by_kind[k] = value
    else:
        if k == 0:
            for i in range(plan.kind_rows):
                by_kind[i] = 0.0
        plan.work.spare_row[0] = value
        for lane in range(plan.width):
            kind = plan.kind[k * plan.width + lane]
            single_values(by_kind)[kind] += single_values(plan.work.spare_row)[lane]


of_kind = by_shape(_row_of_kind, _lanes_of_kinds)
add_to_kind = by_shape(_add_row_to_kind, _add_lanes_to_kinds)


@formula
def sum_by_kind(plan: Plan, by_species: Rows, by_kind: Rows) -> None:
    for k in range(plan.species_rows):
        add_to_kind(plan, by_kind, k, by_species[k])
