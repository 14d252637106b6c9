"""Write the function of pairs as U G(T) Uᵀ, with the strongest columns of U first."""

from dataclasses import dataclass, replace

import numpy as np

from thermophy._constants import Floats, Integers
from thermophy._tables.grid import Grid
from thermophy._tables.pair_function import PairFunction
from thermophy._tables.pair_series import PairSeries

_SKETCH = 72  # columns of the first sketch
_SPARE_COLUMNS = 10  # of a sketch, which must be too weak to matter
_BALANCING_STEPS = 6


@dataclass(frozen=True)
class Decomposition:
    """M in more rank than is needed, as a basis and the core at each node of the grid."""

    grid: Grid
    scale: Floats  # √M_ii
    basis: Floats
    cores: Floats
    strengths: Floats
    smallest: float  # of the values against which errors count, over √(M_ii M_jj)

    def series(self) -> PairSeries:
        return PairSeries(self.basis, self.grid.fit(self.cores[None])[0])

    def graded(self, weights: Floats) -> "Decomposition":
        """The same M, with columns in the order that is best in weighted least squares."""
        rows = (weights / self.scale)[:, None]
        span, triangle = np.linalg.qr(self.basis * rows)
        cores = triangle @ self.cores @ triangle.T
        stacked = np.linalg.qr(cores.reshape(-1, len(triangle)), mode="r")
        _, strengths, rotation = np.linalg.svd(stacked / np.sqrt(len(cores)))
        cores = rotation @ cores @ rotation.T
        cores = (cores + cores.swapaxes(1, 2)) / 2
        return replace(self, basis=span @ rotation.T / rows, cores=cores, strengths=strengths)

    def balanced(self, rank: int, partners: Integers) -> "Decomposition":
        """Graded anew, so that a cut at `rank` hurts all kinds alike.

        Least squares neglects the few odd molecules, yet the worst pair decides. So, as in
        Lawson's algorithm, kinds gain weight by their error. This saves about a tenth of the rank.
        """
        weights, best, least = np.ones(len(self.scale)), self, np.inf
        trial = self
        for _ in range(_BALANCING_STEPS):
            errors = trial._errors_of_cut(rank, partners) + 1e-16
            if errors.max() < least:
                best, least = trial, errors.max()
            weights *= np.clip(errors / np.median(errors), 0.1, 10) ** 0.3
            trial = self.graded(weights)
        return best

    def _errors_of_cut(self, rank: int, partners: Integers) -> Floats:
        errors = np.zeros(len(self.scale))
        for core in self.cores:
            whole = self.basis @ (core @ self.basis[partners].T)
            cut = self.basis[:, :rank] @ (core[:rank, :rank] @ self.basis[partners, :rank].T)
            size = np.maximum(
                np.abs(whole), self.smallest * np.outer(self.scale, self.scale[partners])
            )
            errors = np.maximum(errors, np.abs((cut - whole) / size).max(axis=1))
        return errors

    def leverage(self, goal: float) -> Floats:
        """How much each kind leans on the columns that matter, and so suffers from a cut."""
        kept = self.basis[:, : max(np.count_nonzero(self.strengths > goal * self.smallest), 1)]
        return np.sum((kept / self.scale[:, None]) ** 2, axis=1)


def decompose(function: PairFunction, goal: float) -> Decomposition:
    """Project M onto a sketch of itself, which is widened until it holds all that matters."""
    grid, kinds, scale = function.grid, function.model.kinds, function.root_diagonal()
    nodes = grid.nodes
    columns = _SKETCH
    while True:
        span = np.eye(kinds) if columns >= kinds else _sketch(function, scale, columns)
        weighted = span / scale[:, None]
        cores = np.zeros((len(nodes), span.shape[1], span.shape[1]))
        smallest = 1.0
        for i, j in function.blocks():
            for core, (values, error_scale) in zip(
                cores, function.sample(i, j, nodes), strict=True
            ):
                part = weighted[i].T @ values @ weighted[j]
                core += (part + part.T) / (2 if i[0] == j[0] else 1)
                smallest = min(smallest, float(np.min(error_scale / np.outer(scale[i], scale[j]))))
        rough = Decomposition(grid, scale, span * scale[:, None], cores, np.zeros(0), smallest)
        found = rough.graded(np.ones(kinds))
        if columns >= kinds or found.strengths[-_SPARE_COLUMNS] < goal * smallest / 3:
            return found
        columns *= 2


def _sketch(function: PairFunction, scale: Floats, columns: int) -> Floats:
    """Orthonormal columns that span M at every temperature.

    This is the randomised range finder of Halko, Martinsson and Tropp. The seed is fixed, so that
    the same input gives the same table.
    """
    nodes = function.grid.nodes
    random = np.random.default_rng(0).standard_normal((len(nodes), len(scale), columns))
    random /= scale[:, None]
    sketch = np.zeros((len(scale), columns))
    for i, j in function.blocks():
        for mix, (values, _) in zip(random, function.sample(i, j, nodes), strict=True):
            sketch[i] += values @ mix[j]
            if i[0] != j[0]:
                sketch[j] += values.T @ mix[i]
    return np.linalg.qr(sketch / scale[:, None])[0]
