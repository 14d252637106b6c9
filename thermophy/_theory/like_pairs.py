"""How a refined or fitted species keeps its own conductivity in the multicomponent theory.

Only collisions between two molecules of that species are changed, so a trace of it is left alone.
This also compiles for the kernels.
"""

import math

from thermophy._constants import Floats
from thermophy._simd.functions import minimum, where

# An atom has no internal heat, and so no equation for it. This much keeps that equation solvable.
LEAST_INTERNAL_HEAT = 1e-9
MOST_TRANSLATION = 0.95  # of a molecule's conductivity; real gases stay far below it
PI = math.pi


def like_pair_changes(
    r: Floats, rA: Floats, z: Floats, c: Floats, wanted: Floats, is_atom: Floats
) -> tuple[Floats, Floats, Floats]:
    """What to add to Λ11, Λ12 and Λ22 of the pure gas, so that its λ T/p is the `wanted` one.

    Here r = 1/D_kk, z = c_rot/Z_rot and c = cp/R − 5/2. The theory's λ T/p is the sum of a part
    from translation and one from internal energy. A molecule changes the second, as that energy
    diffuses at its own rate. An atom has next to none, and scales both.
    """
    L11 = 2.0 * rA * (1.0 + 10.0 / (3.0 * PI) * z)
    ratio = -4.0 / PI * rA * z / L11  # Λ12/Λ11
    rest = r * c + 12.0 / (5.0 * PI) * rA * z - ratio * ratio * L11  # Λ22 − Λ12²/Λ11
    translation = 6.25 / L11
    internal = (c - 2.5 * ratio) * (c - 2.5 * ratio) / rest

    of_molecule = minimum(MOST_TRANSLATION * wanted / translation, 1.0)
    scale = where(is_atom > 0.0, wanted / (translation + internal), of_molecule)
    rest_scale = where(is_atom > 0.0, 1.0 / scale, internal / (wanted - of_molecule * translation))
    change = L11 / scale - L11
    return change, ratio * change, ratio * ratio * change + rest * (rest_scale - 1.0)
