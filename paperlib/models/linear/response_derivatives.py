"""How a linear solution's impulse responses change with the parameters, without solving again.

Write the response as y[t] = R z[t] and z[t+1] = T z[t], where z holds the states and a counter
of the dates at which the shock still acts. Differentiating the equations gives a Stein equation,

    today dR + J lead dR T = -(change in the equations' derivatives) [z's states, R, R T, x],

that costs less for a dozen parameters than one new solution does.
"""

from __future__ import annotations

from collections.abc import Mapping
from itertools import pairwise

import numpy as np
from scipy import sparse
from scipy.linalg.lapack import dgesv

from paperlib.core.arrays import Array
from paperlib.core.errors import SolutionError
from paperlib.models.linear.solution import LinearSolution, slopes_of
from paperlib.models.model import Model
from paperlib.models.system import evaluate


def response_slopes(
    model: Model,
    solution: LinearSolution,
    *,
    steps: Mapping[str, float],
    terms: Array,
    rows: Array,
    horizon: int,
) -> tuple[Array, Array]:
    """Derivatives of responses, (parameter, horizon, row), and of steady states, (parameter, row).

    Args:
        steps: For each parameter, the small step by which the equations' derivatives are
            differenced. They are exact, and smooth in the parameters.
        terms: The exogenous terms by date.
        rows: The elements of y that are wanted.
    """
    form = slopes_of(model.system)
    changes, levels = _differences(model, solution, steps)
    blocks, count = solution.blocks, len(solution.today)
    states, dates = len(blocks.states), len(terms)
    size = states + dates

    rules = np.hstack([solution.on_states, solution.pushes(terms).T])
    transition = np.eye(size, k=-1)
    transition[:states] = rules[blocks.states]
    transition[states] = 0
    inputs = np.zeros((form.shape[1], size))
    inputs[:states, :states] = np.eye(states)
    inputs[states : states + count] = rules
    inputs[states + count : states + 2 * count] = rules @ transition
    inputs[states + 2 * count :, states:] = terms.T

    # Axes are (row, parameter, z), so that a product on either side is one matrix product.
    shape = (count, len(steps), size)
    gather = sparse.csc_array(
        (
            changes.T.ravel(),
            (form.rows[:, None] * len(steps) + np.arange(len(steps))).ravel(),
            np.searchsorted(form.columns, np.arange(form.shape[1] + 1)) * len(steps),
        ),
        shape=(count * len(steps), form.shape[1]),
    )
    forcing = (gather @ inputs).reshape(count, -1)
    needed = np.concatenate([blocks.states, rows])
    views = np.vstack([np.eye(count)[needed], blocks.lead])
    direct = -dgesv(solution.today.T, views.T)[2].T @ forcing
    expected = _stein(blocks.lead @ solution.on_news, direct[len(needed) :], transition)
    ahead = (expected.reshape(-1, size) @ transition).reshape(len(expected), shape[1] * size)
    new_rules = direct[: len(needed)] + solution.on_news[needed] @ ahead

    z = np.zeros((horizon + 1, size))
    z[0, states] = 1
    for previous, current in pairwise(z):
        transition.dot(previous, out=current)
    moves = (z @ new_rules.reshape(-1, size).T).reshape(horizon + 1, len(needed), len(steps))
    carried = solution.on_states[needed]
    for previous, current in pairwise(moves):
        current += carried.dot(previous[:states])
    return moves[:, states:].transpose(2, 0, 1), levels[:, rows]


def _differences(
    model: Model, solution: LinearSolution, steps: Mapping[str, float]
) -> tuple[Array, Array]:
    """By parameter, the changes in the equations' derivatives and in the steady state."""
    steady, system = solution.steady, model.system
    constants = np.tile(steady.constants, (len(steps), 1))
    for moved, (name, step) in zip(constants, steps.items(), strict=True):
        moved[system.slots[name]] += step
        if name in steady.depends_on:
            moved[:] = model.with_parameters({name: steady[name] + step}).steady_state().constants
    (slopes,) = evaluate(slopes_of(system).repeated(len(steps)), constants)
    sizes = np.array(list(steps.values()))[:, None]
    return (
        (slopes.reshape(len(steps), -1) - solution.slopes) / sizes,
        (constants[:, system.steady_y] - steady.values) / sizes,
    )


def _stein(left: Array, constant: Array, right: Array) -> Array:
    """X = constant + left X right for several X side by side, by doubling the terms summed."""
    total = constant.copy()
    for _ in range(40):
        if np.vdot(left, left) * np.vdot(right, right) < 1e-16:
            return total
        total += left.dot(total.reshape(-1, len(right)).dot(right).reshape(total.shape))
        left, right = left.dot(left), right.dot(right)
    raise SolutionError("the responses have no derivative: a stable and an unstable root meet")
