"""A short cut to the fluxes of one state that is given as plain floats and float64 arrays.

A solver may make such a call for each face of its mesh, so it skips all that `FluxField` does.
"""

from collections.abc import Callable
from typing import Any

import numpy as np

from thermophy._evaluators.flux_fields import NO_GRADIENT
from thermophy._evaluators.properties import (
    BITS,
    BY_SPECIES,
    TRANSPORT,
    UNUSED,
    Fluxes,
    Properties,
    names_of,
)

_FLOAT64 = np.dtype(np.float64)
_NO_PROPERTIES = tuple(UNUSED[name] for name in names_of(TRANSPORT))


def _is_plain(array: Any) -> bool:
    return type(array) is np.ndarray and array.dtype is _FLOAT64 and array.flags.aligned


def fluxes_of_state(
    make_kernel: Callable[[int], Callable[..., tuple[int, int]]],
    species: int,
    T: Any,
    p: Any,
    fractions: Any,
    by_mass: bool,
    wanted: int,
    gradient: Any,
    grad_T: Any,
) -> Fluxes | None:
    """The fluxes, or None to take the general way, which also reports errors."""
    if not (
        isinstance(T, float)
        and (isinstance(p, float) or (type(p) is int and 0 < p < 2**53))
        and _is_plain(fractions)
        and _is_plain(gradient)
        and fractions.shape == gradient.shape[-1:] == (species,)
        and gradient.ndim <= 2
        and gradient.size
    ):
        return None
    gradients = gradient.reshape(-1, 1, species)
    mass, heat = np.empty(gradients.shape), np.empty((len(gradients), 1))
    if grad_T is None:
        grad_T = NO_GRADIENT
    elif isinstance(grad_T, float):
        grad_T = np.array([[grad_T]] * len(gradients))
    elif _is_plain(grad_T) and grad_T.shape == gradient.shape[:-1]:
        grad_T = grad_T.reshape(-1, 1)
    else:
        return None
    outputs = _NO_PROPERTIES
    if wanted & TRANSPORT:
        outputs = tuple(
            np.empty((1, species) if name in BY_SPECIES else 1) for name in names_of(TRANSPORT)
        )
    status, _ = make_kernel(1)(
        *(np.array([T]), np.array([float(p)]), fractions[None], by_mass, wanted),
        *(*outputs, gradients, grad_T, mass, heat),
    )
    if status:
        return None
    found = Fluxes(mass[0, 0], heat[0, 0]) if gradient.ndim == 1 else Fluxes(mass[:, 0], heat[:, 0])
    if wanted & TRANSPORT:
        each = zip(names_of(TRANSPORT), outputs, strict=True)
        found.properties = Properties(*(a[0] if wanted & BITS[name] else None for name, a in each))
    return found
