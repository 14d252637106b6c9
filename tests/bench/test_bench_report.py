import pytest

import thermophy as tp
from thermophy._bench.report import bench_report


def test_the_multicomponent_report_compares_with_the_dense_theory_and_with_cantera():
    table = tp.precompute(tp.read_gas("h2o2.yaml"), T_range=(300, 2500), multicomponent=True)
    lines = "\n".join(bench_report(table, 200, 1, True, "Multicomponent")).splitlines()
    direct, cantera = (
        [float(word) for word in line.split()[2:]] for line in lines if line.startswith("from ")
    )
    assert any(line.split()[-2:] == ["thermal_diffusion", "mass_flux"] for line in lines)
    assert max(direct[:2]) < 2e-4 and max(direct[2:]) < 1e-3
    # The mixture-averaged model of either side would be some percent off.
    assert min(cantera) > 0 and cantera[1] < 0.002 and cantera[2] < 0.01 and cantera[3] < 0.003


def test_a_table_without_multicomponent_data_is_refused(small_table):
    with pytest.raises(tp.ThermophyError, match="multicomponent"):
        next(bench_report(small_table, 200, 1, False, "multicomponent"))
