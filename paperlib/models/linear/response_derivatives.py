"""How a linear solution's impulse responses change with the parameters, without solving again.

Write the response as y[t] = R z[t] and z[t+1] = T z[t], where z holds the states and a counter
of the dates at which the shock still acts. Differentiating the equations gives a Stein equation,

    contemporaneous dR + J lead dR T = -(change in the Jacobian) [z's states, R, R T, x],

that costs less for a dozen parameters than one new solution does.
"""

from __future__ import annotations

from collections.abc import Mapping
from itertools import pairwise

import numpy as np
from scipy import sparse
from scipy.linalg.lapack import dgesv

from paperlib.core.arrays import Array
from paperlib.models.doubling import solve_stein
from paperlib.models.linear.solution import LinearSolution, jacobian_of
from paperlib.models.model import Model
from paperlib.models.system import evaluate


def response_jacobian(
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
    jacobian = jacobian_of(model.system)
    changes, levels = _differences(model, solution, steps)
    blocks, count = solution.blocks, len(solution.contemporaneous)
    states, dates = len(blocks.states), len(terms)
    size = states + dates

    rules = np.hstack([solution.on_states, solution.forcing(terms).T])
    transition = np.eye(size, k=-1)
    transition[:states] = rules[blocks.states]
    transition[states] = 0
    inputs = np.zeros((jacobian.shape[1], size))
    inputs[:states, :states] = np.eye(states)
    inputs[states : states + count] = rules
    inputs[states + count : states + 2 * count] = rules @ transition
    inputs[states + 2 * count :, states:] = terms.T

    # Axes are (row, parameter, z), so that a product on either side is one matrix product.
    shape = (count, len(steps), size)
    gather = sparse.csc_array(
        (
            changes.T.ravel(),
            (jacobian.rows[:, None] * len(steps) + np.arange(len(steps))).ravel(),
            np.searchsorted(jacobian.columns, np.arange(jacobian.shape[1] + 1)) * len(steps),
        ),
        shape=(count * len(steps), jacobian.shape[1]),
    )
    right_side = (gather @ inputs).reshape(count, -1)
    needed = np.concatenate([blocks.states, rows])
    selection = np.vstack([np.eye(count)[needed], blocks.lead])
    direct = -dgesv(solution.contemporaneous.T, selection.T)[2].T @ right_side
    expected = solve_stein(
        blocks.lead @ solution.on_news, direct[len(needed) :], transition, tolerance=1e-8
    )
    ahead = (expected.reshape(-1, size) @ transition).reshape(len(expected), shape[1] * size)
    new_rules = direct[: len(needed)] + solution.on_news[needed] @ ahead

    z = np.zeros((horizon + 1, size))
    z[0, states] = 1
    for previous, current in pairwise(z):
        transition.dot(previous, out=current)
    derivatives = (z @ new_rules.reshape(-1, size).T).reshape(horizon + 1, len(needed), len(steps))
    on_states = solution.on_states[needed]
    for previous, current in pairwise(derivatives):
        current += on_states.dot(previous[:states])
    return derivatives[:, states:].transpose(2, 0, 1), levels[:, rows]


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
    (entries,) = evaluate(jacobian_of(system).mapped(len(steps)), constants)
    sizes = np.array(list(steps.values()))[:, None]
    return (
        (entries.reshape(len(steps), -1) - solution.jacobian_entries) / sizes,
        (constants[:, system.steady_y] - steady.values) / sizes,
    )
