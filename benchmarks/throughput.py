"""Time for a cell: against the number of species, and against the way of calling."""

import mechanisms
import numpy as np
from states import random as field

import thermophy as tp
from thermophy._bench import timing
from thermophy._bench.peer import cantera_solution
from thermophy._bench.timing import Contender, cantera_contender, evaluator_contender

LARGEST_FOR_CANTERA = 1000  # species; beyond that its set-up takes minutes


def species_first(fast: tp.Evaluator, states: timing.States) -> Contender:
    T, p, X = states.T, states.p, np.ascontiguousarray(states.X.T)
    out = fast.evaluate(T, p, X, species_axis=0)
    return Contender(lambda: fast.evaluate(T, p, X, out=out, species_axis=0, threads=1), len(T))


def scaling(all_cantera: bool) -> dict[int, dict[str, float]]:
    """Ours, direct and Cantera, for every mechanism in one race."""
    contenders = {}
    for species in mechanisms.sizes():
        states, gas = field(species), mechanisms.gas(species)
        few = states.first(timing.slow_cells(species))
        fast = tp.Evaluator(mechanisms.table(species))
        contenders[f"{species} table"] = evaluator_contender(fast, states)
        contenders[f"{species} first"] = species_first(fast, states)
        contenders[f"{species} direct"] = evaluator_contender(tp.DirectEvaluator(gas), few)
        if all_cantera or species <= LARGEST_FOR_CANTERA:
            contenders[f"{species} Cantera"] = cantera_contender(cantera_solution(gas), few)
    times: dict[int, dict[str, float]] = {}
    for name, seconds in timing.race(contenders, rounds=15).items():
        count, method = name.split()
        times.setdefault(int(count), {})[method] = seconds
    print("species  rank  table, µs  ns a species  direct, µs  Cantera, µs  times Cantera  first")
    for species, t in times.items():
        peer = t.get("Cantera", np.nan)
        print(
            f"{species:7} {mechanisms.table(species).rank or 'all':>5} {t['table'] * 1e6:10.3f} "
            f"{t['table'] / species * 1e9:13.1f} {t['direct'] * 1e6:11.1f} {peer * 1e6:12.1f} "
            f"{peer / t['table']:14.1f} {t['first'] / t['table']:6.2f}"
        )
    each = [t["table"] / species for species, t in times.items()]
    print(f"time for a species, largest over smallest: {max(each) / min(each):.2f}")
    return times


def ways_of_calling() -> None:
    """GRI-3.0 in each layout, batch size and rule."""
    states, table = field(53), mechanisms.table(53)
    T, p, X = states
    cells, fast = len(T), tp.Evaluator(table)
    out = fast.evaluate(*states)
    batches = [(T[n : n + 256], p[n : n + 256], X[n : n + 256]) for n in range(0, 100 * 256, 256)]
    out_batch = fast.evaluate(*batches[0])
    paper = tp.precompute(table.gas, T_range=mechanisms.T_RANGE, segments=3, order=7)
    soret = tp.precompute(table.gas, T_range=mechanisms.T_RANGE, soret=True)

    def call(**arguments: object) -> Contender:
        return Contender(lambda: fast.evaluate(T, p, threads=1, **arguments), cells)

    contenders = {
        "Cantera": cantera_contender(cantera_solution(table.gas), states.first(2000)),
        "mole fractions, species last": call(X=X, out=out),
        "mass fractions": call(Y=X, out=out),
        "species first": species_first(fast, states),
        "new output arrays": call(X=X),
        "two threads": evaluator_contender(fast, states, threads=2),
        "a tenth of the cells": evaluator_contender(fast, states.first(cells // 10)),
        "batches of 256": Contender(
            lambda: [fast.evaluate(*batch, out=out_batch) for batch in batches], 100 * 256
        ),
        **{
            f"{name} alone": call(X=X, out=out, properties=name)
            for name in timing.MIXTURE_PROPERTIES
        },
        "with Soret": evaluator_contender(tp.Evaluator(soret, soret=True), states),
        "3 segments of order 7": evaluator_contender(tp.Evaluator(paper), states),
        "Singh-Sood": evaluator_contender(tp.Evaluator(table, "singh-sood"), states.first(20000)),
    }
    times = timing.race(contenders, rounds=20)
    print(f"{'GRI-3.0':30}{'µs a cell':>10}{'times Cantera':>15}{'of the first':>14}")
    for name, seconds in times.items():
        relative = seconds / times["mole fractions, species last"]
        print(f"{name:30}{seconds * 1e6:10.3f}{times['Cantera'] / seconds:15.1f}{relative:14.2f}")


def one_state() -> None:
    """One call from Python for each state. Here Cantera pays its overhead, as we do."""
    states, fast = field(53).first(2000), tp.Evaluator(mechanisms.table(53))
    cells = list(zip(states.T.tolist(), states.p.tolist(), states.X, strict=True))
    peer = cantera_contender(cantera_solution(fast.gas), states)

    def ours() -> None:
        for T, p, X in cells:
            props = fast.evaluate(T, p, X=X)
            _ = props.viscosity, props.conductivity, props.diffusion

    times = timing.race({"ours": Contender(ours, 2000), "Cantera": peer._replace(overhead=None)})
    print(
        f"one state: {times['ours'] * 1e6:.2f} µs, Cantera {times['Cantera'] * 1e6:.1f} "
        f"µs, {times['Cantera'] / times['ours']:.1f} times"
    )
