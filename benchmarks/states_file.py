"""The time and memory of `thermophy eval --states` on files of ten species.

    python benchmarks/states_file.py [--rows N ...] [--source FOLDER] [-- OPTIONS OF EVAL]

`--source` names another copy of the project, such as an earlier release, to run in place of this.
"""

import argparse
import hashlib
import os
import subprocess
import sys
import tempfile
import time
from pathlib import Path

import numpy as np

SPECIES = ["H2", "H", "O", "O2", "OH", "H2O", "HO2", "H2O2", "AR", "N2"]


def write_states(path: Path, rows: int) -> None:
    """Random states with all 17 digits, which is the slowest kind to read."""
    random = np.random.default_rng(0)
    with path.open("w") as file:
        print("T,p," + ",".join(f"Y_{name}" for name in SPECIES), file=file)
        for start in range(0, rows, 10_000):
            count = min(rows - start, 10_000)
            T, p = random.uniform(300, 2500, count), random.uniform(1e5, 1e6, count)
            Y = random.dirichlet(np.ones(len(SPECIES)), count)
            np.savetxt(file, np.column_stack([T, p, Y]), "%.17g", ",")


def measure(source: Path, folder: Path, *arguments: str) -> tuple[float, float, float]:
    """The wall time and CPU time of a command in seconds, and its peak memory in MB."""
    start = time.perf_counter()
    process = subprocess.Popen(
        [sys.executable, "-m", "thermophy", *arguments],
        cwd=folder,
        env=os.environ | {"PYTHONPATH": str(source)},
        stdout=subprocess.DEVNULL,
    )
    _, status, usage = os.wait4(process.pid, 0)
    if status:
        sys.exit(f"thermophy {' '.join(arguments)} failed")
    megabytes = usage.ru_maxrss * (1 if sys.platform == "darwin" else 1024) / 1e6
    return time.perf_counter() - start, usage.ru_utime + usage.ru_stime, megabytes


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--rows", type=int, nargs="+", default=[100_000, 1_000_000, 3_000_000])
    parser.add_argument("--source", type=Path, default=Path(__file__).parent.parent)
    parser.add_argument("options", nargs="*")
    given = parser.parse_args()
    source = given.source.resolve()
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        gas = ["--species", ",".join(SPECIES), "--T-range", "300", "2500"]
        measure(source, folder, "precompute", *gas, "-o", "table.h5")
        command = ["eval", "table.h5", "--states", "states.csv", "-o", "out", *given.options]
        write_states(folder / "states.csv", 100)
        measure(source, folder, *command)  # compiles, if need be
        print(f"{'rows':>10}{'wall, s':>10}{'CPU, s':>10}{'MB':>8}  SHA-256 of the output")
        for rows in given.rows:
            write_states(folder / "states.csv", rows)
            wall, cpu, megabytes = measure(source, folder, *command)
            with (folder / "out").open("rb") as file:
                digest = hashlib.file_digest(file, "sha256").hexdigest()[:12]
            print(f"{rows:>10}{wall:>10.1f}{cpu:>10.1f}{megabytes:>8.0f}  {digest}", flush=True)


if __name__ == "__main__":
    main()
