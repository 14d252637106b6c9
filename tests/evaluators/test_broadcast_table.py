import shutil
import subprocess
import sys
from pathlib import Path

import numpy as np
import pytest

import thermophy as tp

MPIEXEC = shutil.which("mpiexec", path=Path(sys.executable).parent) or shutil.which("mpiexec")
SCRIPT = """
import numpy as np, thermophy as tp
from mpi4py import MPI
from thermophy.mpi import broadcast_table

rank = MPI.COMM_WORLD.rank
multi = tp.Evaluator(broadcast_table(None if rank else "t.h5"), model="multicomponent", soret=True)
np.save(f"{rank}.npy", multi.fluxes(900, 1e5, "H2:1,air:3", grad_X="H2:50", grad_T=1e5).mass)
"""


@pytest.mark.skipif(MPIEXEC is None, reason="mpiexec is not installed")
def test_a_multicomponent_table_reaches_every_rank(multicomponent_table, tmp_path):
    multicomponent_table.save(tmp_path / "t.h5")
    multi = tp.Evaluator(multicomponent_table, model="multicomponent", soret=True)
    expected = multi.fluxes(900, 1e5, "H2:1,air:3", grad_X="H2:50", grad_T=1e5).mass
    command = [MPIEXEC, "-n", "2", sys.executable, "-c", SCRIPT]
    subprocess.run(command, check=True, timeout=180, cwd=tmp_path)
    for rank in (0, 1):
        np.testing.assert_array_equal(np.load(tmp_path / f"{rank}.npy"), expected)
