"""Bounded least squares on [0, 1]^n, for residuals that cannot be computed everywhere.

This is Levenberg and Marquardt's method with an active set. Unlike an interior method it lands
on a bound in one step, which is where weakly identified parameters often end. A model that
cannot fit leaves large residuals, whose second derivatives the Gauss-Newton Hessian ignores. A
Hessian correction is estimated from successive Jacobians, as in NL2SOL, which more than halves the
number of steps.

References:
    Dennis, Gay and Welsch (1981), "An adaptive nonlinear least-squares algorithm", ACM
    Transactions on Mathematical Software 7(3).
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
    hessian_correction, use_correction = np.zeros((len(start), len(start))), False
    for count in range(max_steps):
        gradient, gauss_newton = residuals @ jacobian, jacobian.T @ jacobian
        hessian = gauss_newton
        if use_correction:
            hessian = gauss_newton + _positive_part(hessian_correction)
        step = _step(hessian, gradient, damping, point)
        predicted = -float(step @ (2 * gradient + hessian @ step))
        negligible = tolerance * objective + floor
        trial = np.clip(point + step, 0, 1)
        found = function(trial) if predicted > 0 else None
        if found is None and predicted > 0:
            last_failure = count
        reduction = -np.inf if found is None else objective - float(found[0] @ found[0])
        if found is None or not reduction > 0:
            if 0 <= predicted <= negligible:
                break
            damping, growth = damping * growth, growth * 2
            continue
        previous, point, residuals, objective = point, trial, found[0], objective - reduction
        # A short step may only mean heavy damping, so ask what lighter damping would predict.
        if reduction <= negligible and predicted <= negligible:
            less_damped = _step(hessian, gradient, damping / 100, previous)
            if -less_damped @ (2 * gradient + hessian @ less_damped) <= 10 * negligible:
                break
        prediction_error = reduction + step @ (2 * gradient + gauss_newton @ step)
        corrected_error = prediction_error + step @ hessian_correction @ step
        use_correction = abs(corrected_error) < abs(prediction_error)
        before, jacobian = jacobian, found[1]()
        secant, gradient_change = residuals @ (jacobian - before), residuals @ jacobian - gradient
        hessian_correction = _secant_update(hessian_correction, step, secant, gradient_change)
        damping *= max(0.1, 1 - (2 * reduction / predicted - 1) ** 3)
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


def _secant_update(correction: Array, step: Array, secant: Array, gradient_change: Array) -> Array:
    """The update of the Hessian correction after which `correction @ step` equals `secant`."""
    curvature, size = step @ gradient_change, abs(step @ correction @ step)
    if curvature <= 0:
        return correction
    if size > abs(step @ secant):
        correction = correction * abs(step @ secant) / size
    error, direction = secant - correction @ step, gradient_change / curvature
    cross = np.outer(error, direction)
    return correction + cross + cross.T - (error @ step) * np.outer(direction, direction)


def _positive_part(matrix: Array) -> Array:
    values, vectors = np.linalg.eigh(matrix)
    return vectors * np.maximum(values, 0) @ vectors.T


def _step(hessian: Array, gradient: Array, damping: float, point: Array) -> Array:
    """The damped step. A coordinate that would cross a bound stops on it."""
    damped = hessian + (damping + 1e-14 * hessian.trace()) * np.eye(len(point))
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
        bounds = (move[outside] > 0).astype(float)
        shares = (bounds - reached[outside]) / move[outside]
        first = shares.argmin()
        step += shares[first] * move
        step[outside[first]] = bounds[first] - point[outside[first]]
        free[outside[first]] = False
    return step
