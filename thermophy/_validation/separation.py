"""The conductivity that an experiment on a binary mixture measures.

A temperature gradient separates the two gases until diffusion balances the Soret flux. The gradient
of composition then carries some heat back, by the Dufour effect.
"""

import numpy as np

from thermophy._constants import ATMOSPHERE, Floats
from thermophy._evaluators.base import BaseEvaluator


def separated_conductivity(evaluator: BaseEvaluator, T: Floats, X: Floats) -> Floats:
    """−q/∇T where no species flows, at each temperature. The evaluator has soret=True."""
    X = np.tile(X, (len(T), 1))
    thermal = evaluator.fluxes(T, ATMOSPHERE, X=X, grad_X=0 * X, grad_T=np.ones_like(T))
    ordinary = evaluator.fluxes(T, ATMOSPHERE, X=X, grad_X=np.tile([1.0, -1.0], (len(T), 1)))
    separation = -thermal.mass[:, 0] / ordinary.mass[:, 0]  # ∇X of the first gas over ∇T
    return -(thermal.heat + separation * ordinary.heat)
