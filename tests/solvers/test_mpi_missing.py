import importlib

import pytest

import thermophy as tp
from thermophy.mpi import broadcast_table


@pytest.mark.parametrize(
    "failure",
    [RuntimeError("cannot load MPI library\nlibmpi.so: ..."), ImportError("libmpi.so.40: absent")],
)
def test_mpi4py_without_a_library_is_explained(monkeypatch, failure):
    def fail(name):
        raise failure

    monkeypatch.setattr(importlib, "import_module", fail)
    with pytest.raises(tp.ThermophyError, match=r"no MPI library.*pip install mpich"):
        broadcast_table("table.h5")
