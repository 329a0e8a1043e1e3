"""Two ways to solve the stacked system: a fast quasi-Newton method, and Newton's own."""

from __future__ import annotations

from collections.abc import Callable
from typing import NamedTuple

import numpy as np
from scipy.sparse.linalg import LinearOperator, gcrotmk, splu

from paperlib.core.arrays import Array
from paperlib.models.foresight.stack import StackedSystem

Preconditioner = Callable[[Array], Array]
"""Takes residuals to the change in the path that would cause them, near the steady state."""

_MEMORY = 12
_MAX_QUASI_STEPS = 60
_MAX_NEWTON_STEPS = 25
# Up to this many variables a date, factorising the whole Jacobian is affordable.
_DIRECT_LIMIT = 120


class Iterate(NamedTuple):
    path: Array
    residuals: Array
    steps: int

    @property
    def error(self) -> float:
        return _largest(self.residuals)


def quasi_newton(
    stack: StackedSystem, path: Array, inverse: Preconditioner, tolerance: float
) -> Iterate:
    """Newton steps on a fixed Jacobian, mixed with the last few by Anderson's method."""
    units = np.maximum(1, np.abs(stack.steady.values))[:, None].astype(np.float32)
    changes = np.empty((_MEMORY, path.size), np.float32)
    outcomes = np.empty_like(changes)
    products = np.zeros((_MEMORY, _MEMORY))
    previous: Array = np.zeros(path.size, np.float32)
    mixed: Array = previous
    path, best = path.copy(), np.inf
    for steps in range(_MAX_QUASI_STEPS + 1):
        residuals = stack.residuals(path)
        error = _largest(residuals)
        best = min(best, error)
        if error <= tolerance or error >= 1e3 * best or steps == _MAX_QUASI_STEPS:
            break
        step = (inverse(residuals) / units).ravel()
        if steps:
            slot, kept = (steps - 1) % _MEMORY, min(steps, _MEMORY)
            change = np.subtract(step, previous, out=changes[slot])
            length = np.sqrt(change @ change)
            if not 0 < length < np.inf:
                break
            np.add(change, mixed, out=outcomes[slot])
            change /= length
            outcomes[slot] /= length
            products[slot, :kept] = products[:kept, slot] = changes[:kept] @ change
            # The ridge is at the level of single-precision rounding.
            normal = products[:kept, :kept] + 1e-5 * np.eye(kept)
            weights = np.linalg.solve(normal, changes[:kept] @ step).astype(np.float32)
            mixed = step - weights @ outcomes[:kept]
        else:
            mixed = step
        previous = step
        path -= mixed.reshape(path.shape) * units
    return Iterate(path, residuals, steps)


def newton(stack: StackedSystem, path: Array, inverse: Preconditioner, tolerance: float) -> Iterate:
    """Newton steps on the exact Jacobian, halved until the residuals shrink."""
    residuals = stack.residuals(path)
    for steps in range(_MAX_NEWTON_STEPS + 1):
        if not tolerance < _largest(residuals) < np.inf or steps == _MAX_NEWTON_STEPS:
            break
        if (step := _newton_step(stack, path, residuals, inverse)) is None:
            break
        for length in 0.5 ** np.arange(12):
            trial = path - length * step
            new = stack.residuals(trial)
            if np.linalg.norm(new) < np.linalg.norm(residuals):
                path, residuals = trial, new
                break
        else:
            break
    return Iterate(path, residuals, steps)


def _newton_step(
    stack: StackedSystem, path: Array, residuals: Array, inverse: Preconditioner
) -> Array | None:
    jacobian, right = stack.jacobian(path), residuals.T.ravel()

    def as_path(vector: Array) -> Array:
        return vector.reshape(-1, len(path)).T

    if not np.isfinite(jacobian.data).all():
        return None
    if len(path) <= _DIRECT_LIMIT:
        try:
            return as_path(splu(jacobian.tocsc()).solve(right))
        except RuntimeError:
            return None
    preconditioner = LinearOperator(
        jacobian.shape, lambda vector: inverse(as_path(vector)).T.astype(float).ravel(), dtype=float
    )
    return as_path(gcrotmk(jacobian, right, M=preconditioner, rtol=1e-4, maxiter=3, m=20, k=3)[0])


def _largest(residuals: Array) -> float:
    largest = max(residuals.max(), -residuals.min())
    return float(largest) if np.isfinite(largest) else np.inf
