"""Which states a kernel accepts, and what it does with a temperature outside its range."""

import math

from thermophy._kernels.plan import OutOfRange
from thermophy._simd.compiler import formula

# The status of a cell. These numbers are public, in `thermophy.jit` and in exported C.
OK = 0
BAD_TEMPERATURE = 1
BAD_PRESSURE = 2
OUT_OF_RANGE = 3
BAD_COMPOSITION = 4
BAD_ARGUMENTS = 5

# Temperature, pressure and the sum of the fractions must lie between these, so nothing overflows.
SMALLEST, LARGEST = 1e-100, 1e100
NEGATIVE_LIMIT = 1e-3  # of the sum; a fraction above minus this counts as zero
NEGLIGIBLE = 1e-250  # a normalised fraction below this counts as zero, so nothing is subnormal

# μ and λ go as T^(1/2)/Ω, and D as T^(3/2)/Ω. For a force law r^(-n), Ω goes as T^(-2/n): the
# repulsive wall (n = 12) rules a hot gas, and the attraction (n = 6) a cold one.
HOT_EXPONENT = 1 / 2 + 2 / 12
COLD_EXPONENT = 1 / 2 + 2 / 6


@formula
def check_state(T: float, p: float, T_low: float, T_high: float, policy: int) -> int:
    """The status of a temperature and a pressure. NaN fails every comparison."""
    if not SMALLEST <= T <= LARGEST:
        return BAD_TEMPERATURE
    if not SMALLEST <= p <= LARGEST:
        return BAD_PRESSURE
    if policy == OutOfRange.RAISE.value and not T_low <= T <= T_high:
        return OUT_OF_RANGE
    return OK


@formula
def check_fractions(given: float, lowest: float) -> int:
    """The status of fractions, from the sum of those that are not negative, and the lowest."""
    fine = SMALLEST <= given <= LARGEST and lowest > -NEGATIVE_LIMIT * given
    return OK if fine else BAD_COMPOSITION


@formula
def apply_policy(T: float, T_low: float, T_high: float, policy: int) -> tuple[float, float, float]:
    """The temperature at which to evaluate, and factors for μ, λ and D^T, and for D."""
    if T_low <= T <= T_high:
        return T, 1.0, 1.0
    edge = T_high if T_high < T else T_low
    if policy != OutOfRange.EXTRAPOLATE.value:
        return edge, 1.0, 1.0
    factor = math.pow(T / edge, HOT_EXPONENT if T_high < T else COLD_EXPONENT)
    return edge, factor, factor * (T / edge)
