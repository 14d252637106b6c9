import pytest

import thermophy as tp


@pytest.fixture(scope="session")
def multicomponent_table(small_gas):
    return tp.precompute(small_gas, T_range=(250, 3000), multicomponent=True)
