"""How a mobility table is checked, smoothed and differentiated."""

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from numpy.testing import assert_allclose

from thermophy import ThermophyError
from thermophy._companions.ions.drift_table import interpolate
from thermophy._companions.ions.spline import Spline
from thermophy.ions import DriftTable


def mobility(field):
    return 10 * (1 + (field / 50) ** 2) ** -0.25


def slope(field):
    return -0.5 * field**2 / (50**2 + field**2)


@given(st.lists(st.tuples(st.floats(0.05, 2), st.floats(-1, 1)), min_size=2, max_size=12))
def test_the_spline_equals_scipys(points):
    scipy = pytest.importorskip("scipy.interpolate")
    steps, y = np.transpose(points)
    x = np.cumsum(steps)
    between, theirs = np.linspace(x[0], x[-1], 30), scipy.CubicSpline(x, y)
    assert_allclose(Spline(x, y)(between), [theirs(between), theirs(between, 1)], atol=1e-8)


@pytest.mark.parametrize("scatter", [0, 0.01])
def test_a_power_law_is_exact(scatter):
    fields, between = np.array([3.0, 4, 20, 21, 900]), np.geomspace(3, 900, 50)
    row = interpolate(DriftTable(0.04, fields, fields**-0.5, scatter=scatter), between)
    assert_allclose(row.reduced_mobility, between**-0.5, rtol=1e-10)
    assert_allclose(row.slope, -0.5, rtol=1e-10)


@pytest.mark.parametrize(
    "fields",
    [np.linspace(0, 300, 31), np.geomspace(2, 300, 20), np.r_[0, np.geomspace(2, 300, 20)]],
)
def test_the_slope_of_a_smooth_table(fields):
    between = np.linspace(fields[0], 300, 500)
    row = interpolate(DriftTable(0.04, fields, mobility(fields)), between)
    assert_allclose(row.reduced_mobility, mobility(between), rtol=1e-4)
    assert_allclose(row.slope, slope(between), atol=5e-4)


@pytest.mark.parametrize("rows", [30, 200])
def test_scatter_keeps_noise_out_of_the_slope(rows):
    fields = np.geomspace(2, 300, rows)
    noisy = mobility(fields) * np.exp(np.random.default_rng(3).normal(0, 0.01, rows))
    scatter = np.sqrt(np.mean(np.log(noisy / mobility(fields)) ** 2))
    raw, smooth = (
        interpolate(DriftTable(0.04, fields, noisy, scatter=s), fields) for s in (0, scatter)
    )
    assert np.sqrt(np.mean(np.log(smooth.reduced_mobility / noisy) ** 2)) == pytest.approx(scatter)
    raw_error, error = (np.sqrt(np.mean((r.slope - slope(fields)) ** 2)) for r in (raw, smooth))
    assert error < min(0.03, raw_error / 3)


def test_a_table_keeps_its_own_copy():
    fields = np.array([1.0, 2.0])
    table = DriftTable(0.04, fields, [3, 3])
    fields[1] = 9
    assert repr(table) == "<DriftTable of 2 rows, 1 to 2 Td>"


@pytest.mark.parametrize(
    ("changes", "message"),
    [
        ({"E_over_N": [0, 20, 10]}, "10 Td in cell 2 follows 20 Td"),
        ({"E_over_N": [0, 0, 10]}, "0 Td in cell 1 follows 0 Td"),
        ({"E_over_N": [0, np.nan, 10]}, "E_over_N = nan Td in cell 1"),
        ({"E_over_N": [0, 1e-20, 2e-20]}, "in cell 1"),
        ({"E_over_N": [1, 1.001, 99], "reduced_mobility": [3, 3.1, 2]}, "swings .* in cell 1"),
        ({"E_over_N": [5]}, "2 to 500 values"),
        ({"reduced_mobility": [3, 3]}, "one value for each of 3 fields"),
        ({"reduced_mobility": [3, 3, -3]}, r"reduced_mobility = -3 cm²/\(V s\) in cell 2"),
        ({"ND_transverse": [1e-5] * 3}, "ND_transverse = 1e-05"),
        ({"gas_molar_mass": 40}, "gas_molar_mass = 40 kg/mol"),
        ({"a_star": 3}, "a_star = 3"),
        ({"scatter": 2}, "scatter = 2"),
    ],
)
def test_a_bad_table_is_refused(changes, message):
    good = {"gas_molar_mass": 0.04, "E_over_N": [0, 10, 20], "reduced_mobility": [3, 3, 3]}
    with pytest.raises(ThermophyError, match=message):
        DriftTable(**(good | changes))
