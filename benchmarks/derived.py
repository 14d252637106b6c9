"""What density, cp and the dimensionless numbers cost, beside the default properties.

Run it as `python benchmarks/derived.py`. Times are CPU time on one thread, the best of five.
"""

import time
import tracemalloc
from collections.abc import Callable
from functools import partial

import mechanisms
import numpy as np

import thermophy as tp

VALUES = 5_000_000  # fractions in the field
CHOICES = {
    "default": None,
    "density": ["density"],
    "density, cp": ["density", "cp"],
    "all five": ["density", "cp", "prandtl", "schmidt", "lewis"],
}


def seconds(call: Callable[[], object]) -> float:
    start = time.process_time()
    call()
    return time.process_time() - start


def peak_bytes(call: Callable[[], object]) -> int:
    tracemalloc.start()
    call()
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    return peak


if __name__ == "__main__":
    print("| Species | Properties | µs a cell | MB beyond input and output |\n|---|---|---|---|")
    for species in mechanisms.sizes():
        fast, random = tp.Evaluator(mechanisms.table(species)), np.random.default_rng(0)
        cells = VALUES // species
        T, Y = random.uniform(*mechanisms.T_RANGE, cells), random.random((cells, species))
        for title, names in CHOICES.items():
            call = partial(fast.evaluate, T, 1e5, Y=Y, properties=names, threads=1)
            call = partial(call, out=call())
            best = min(seconds(call) for _ in range(5))
            print(
                f"| {species} | {title} | {1e6 * best / cells:.3g} | {peak_bytes(call) / 1e6:.1f} |"
            )
