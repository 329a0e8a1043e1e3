"""Least squares in the unit box, for residuals that cannot be computed everywhere.

This is Levenberg and Marquardt's method with an active set. Unlike an interior method it lands
on a bound in one step, which is where weakly identified parameters often end. A model that
cannot fit leaves large residuals, whose own curvature Gauss-Newton steps ignore; it is learnt from
successive Jacobians, as in NL2SOL, which more than halves the number of steps.
"""

from collections.abc import Callable
from typing import NamedTuple

import numpy as np
from scipy.linalg.lapack import dposv

from paperlib.core.arrays import Array
from paperlib.core.errors import ConvergenceError

Residuals = Callable[[Array], tuple[Array, Callable[[], Array]] | None]
"""From a point to its residuals and a way to their Jacobian, or None where there are none."""


class Minimum(NamedTuple):
    point: Array
    objective: float


def minimise(function: Residuals, start: Array, *, tolerance: float, max_steps: int) -> Minimum:
    """Stop when the sum of squares falls, and is expected to fall, by under `tolerance` of it."""
    point, found = start, function(start)
    if found is None:
        raise ConvergenceError("the model cannot be solved at the starting values")
    residuals, jacobian = found[0], found[1]()
    objective = float(residuals @ residuals)
    # A perfect fit leaves rounding noise, which never stops falling by a share of itself.
    floor = 1e-24 * float(np.vdot(jacobian, jacobian))
    damping, growth = max(objective, 1e-12), 2.0
    last_failure = -np.inf
    bend, bend_helps = np.zeros((len(start), len(start))), False
    for count in range(max_steps):
        gradient, plain = residuals @ jacobian, jacobian.T @ jacobian
        curvature = plain + _positive_part(bend) if bend_helps else plain
        step = _step(curvature, gradient, damping, point)
        expected = -float(step @ (2 * gradient + curvature @ step))
        small = tolerance * objective + floor
        trial = np.clip(point + step, 0, 1)
        found = function(trial) if expected > 0 else None
        if found is None and expected > 0:
            last_failure = count
        gain = -np.inf if found is None else objective - float(found[0] @ found[0])
        if found is None or not gain > 0:
            if 0 <= expected <= small:
                break
            damping, growth = damping * growth, growth * 2
            continue
        previous, point, residuals, objective = point, trial, found[0], objective - gain
        # A short step may only mean heavy damping, so ask what a lighter one would promise.
        if gain <= small and expected <= small:
            bolder = _step(curvature, gradient, damping / 100, previous)
            if -bolder @ (2 * gradient + curvature @ bolder) <= 10 * small:
                break
        surprise = gain + step @ (2 * gradient + plain @ step)
        bend_helps = abs(surprise + step @ bend @ step) < abs(surprise)
        before, jacobian = jacobian, found[1]()
        bend = _learn(bend, step, residuals @ (jacobian - before), residuals @ jacobian - gradient)
        damping *= max(0.1, 1 - (2 * gain / expected - 1) ** 3)
        growth = 2.0
    else:
        raise ConvergenceError(
            f"no minimum was found in {max_steps} steps; the objective stood at {objective:.6g}"
        )
    # Steps also shrink to nothing against a region without residuals, and that is no minimum.
    if count - last_failure <= 3:
        raise ConvergenceError(
            "the search ran into parameters at which the model cannot be solved; "
            "choose bounds that leave them out"
        )
    return Minimum(point, objective)


def _learn(bend: Array, step: Array, wanted: Array, gradient_change: Array) -> Array:
    """The secant update after which `bend @ step` equals `wanted`."""
    rise, size = step @ gradient_change, abs(step @ bend @ step)
    if rise <= 0:
        return bend
    if size > abs(step @ wanted):
        bend = bend * abs(step @ wanted) / size
    miss, direction = wanted - bend @ step, gradient_change / rise
    cross = np.outer(miss, direction)
    return bend + cross + cross.T - (miss @ step) * np.outer(direction, direction)


def _positive_part(matrix: Array) -> Array:
    values, vectors = np.linalg.eigh(matrix)
    return vectors * np.maximum(values, 0) @ vectors.T


def _step(curvature: Array, gradient: Array, damping: float, point: Array) -> Array:
    """The damped step. A coordinate that would leave the box stops at its side."""
    damped = curvature + (damping + 1e-14 * curvature.trace()) * np.eye(len(point))
    free = ~(((point <= 0) & (gradient > 0)) | ((point >= 1) & (gradient < 0)))
    step = np.zeros(len(point))
    while free.any():
        rows = damped[free]
        move = np.zeros(len(point))
        move[free] = dposv(rows[:, free], -gradient[free] - rows @ step)[1]
        reached = point + step
        ends = reached + move
        outside = np.flatnonzero(free & ((ends < 0) | (ends > 1)))
        if not len(outside):
            return step + move
        sides = (move[outside] > 0).astype(float)
        shares = (sides - reached[outside]) / move[outside]
        first = shares.argmin()
        step += shares[first] * move
        step[outside[first]] = sides[first] - point[outside[first]]
        free[outside[first]] = False
    return step
