"""Time for a cell from inside a solver: exported C and the user's numba loop, beside `evaluate`."""

import ctypes
import os
import shlex
import subprocess
import tempfile
from pathlib import Path

import mechanisms
import numba
import numpy as np
import states

import thermophy as tp
from thermophy._bench import timing
from thermophy._bench.peer import cantera_solution
from thermophy._export.project import write_project
from thermophy.jit import evaluate_cell

COMPILER = shlex.split(os.environ.get("THERMOPHY_BENCH_CC", "gcc -O3 -march=native"))
LOOPS = Path(__file__).with_name("loops.c")


@numba.njit
def cell_by_cell(data, work, T, p, Y, viscosity, conductivity, diffusion) -> int:
    failures = 0
    for n in range(len(T)):
        viscosity[n], conductivity[n], status = evaluate_cell(
            data, work, T[n], p[n], Y[n], diffusion[n], None, True
        )
        failures += status != 0
    return failures


def compiled_export(evaluator: tp.Evaluator) -> tuple[ctypes.CDLL, float]:
    """The exported C with the loops of loops.c, and the seconds that the C took to compile."""
    with tempfile.TemporaryDirectory() as folder:
        write_project(evaluator, Path(folder))

        def run(*arguments: object) -> None:
            subprocess.run([*COMPILER, "-fPIC", "-I.", *arguments], cwd=folder, check=True)

        seconds = timing.seconds(lambda: run("-c", "thermophy.c"))
        run("-shared", "thermophy.o", LOOPS, "-lm", "-o", "lib.so")
        return ctypes.CDLL(f"{folder}/lib.so"), seconds


def c_contender(function: ctypes._CFuncPtr, *arrays: np.ndarray) -> timing.Contender:
    """A C function of the number of cells and some arrays, which returns a status."""
    arguments = (
        ctypes.c_size_t(len(arrays[0])),
        *(a.ctypes.data_as(ctypes.c_void_p) for a in arrays),
    )
    if function(*arguments):
        raise RuntimeError("a cell was refused")
    return timing.Contender(lambda: function(*arguments), len(arrays[0]))


def _race(
    fast: tp.Evaluator, library: ctypes.CDLL, peer: object, field: timing.States
) -> dict[str, float]:
    T, p, Y = field
    out = fast.evaluate(T, p, Y=Y)
    arrays = (T, p, Y, out.viscosity, out.conductivity, out.diffusion)
    data, work = fast.kernel_data, fast.workspace()
    if cell_by_cell(data, work, *arrays):
        raise RuntimeError("a cell was refused")
    contenders = {
        "evaluate": timing.Contender(lambda: fast.evaluate(T, p, Y=Y, out=out, threads=1), len(T)),
        "C batch": c_contender(library.thermophy_evaluate, *arrays),
        "C cell": c_contender(library.cell_by_cell, *arrays),
        "evaluate_cell": timing.Contender(lambda: cell_by_cell(data, work, *arrays), len(T)),
        "Cantera": timing.cantera_contender(peer, field.spread(timing.slow_cells(len(fast.names)))),
    }
    return timing.race(contenders, rounds=15)


def inside_solvers() -> None:
    for species in (n for n in mechanisms.sizes() if n in (10, 53, 631)):
        fast = tp.Evaluator(mechanisms.table(species))
        library, peer = compiled_export(fast)[0], cantera_solution(fast.gas)
        for kind in (states.random, states.flame):
            times = _race(fast, library, peer, kind(species))
            print(f"{species} species, {kind.__name__}: Cantera {times['Cantera'] * 1e6:.2f} µs")
            for name in list(times)[:-1]:
                print(
                    f"  {name:15}{times[name] * 1e6:8.3f} µs{times['Cantera'] / times[name]:8.1f} "
                    f"times Cantera{times[name] / times['evaluate']:6.2f} of evaluate"
                )


def pure_gases() -> None:
    """Fields of one gas, beside a field of mixtures."""
    for species in (10, 53):
        fast = tp.Evaluator(mechanisms.table(species))
        fields = {
            "mixture": states.random(species),
            "pure N2": states.uniform(species, {"N2": 1}),
            "air": states.uniform(species, {"N2": 0.79, "O2": 0.21}),
            "N2 with traces of 1e-20": states.uniform(species, {"N2": 1}, 1e-20),
            "N2 with traces of 1e-6": states.uniform(species, {"N2": 1}, 1e-6),
        }
        times = timing.race(
            {name: timing.evaluator_contender(fast, f) for name, f in fields.items()}
        )
        ratios = (f"{name} {seconds / times['mixture']:.2f}" for name, seconds in times.items())
        print(f"{species} species, of a mixture's time: {', '.join(ratios)}")


def c_compile_times() -> None:
    for species in mechanisms.sizes():
        seconds = compiled_export(tp.Evaluator(mechanisms.table(species)))[1]
        print(f"{species} species: the C compiles in {seconds:.1f} s")
