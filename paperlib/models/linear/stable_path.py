"""The one bounded solution of a linear model, or the reason why there is none.

    lag s[t-1] + now y[t] + J lead y[t+1] = 0

s are the elements `states` of y, and J places the rows of `lead` in the equations `forward`.
Both solvers return X in `lead y[t] = X s[t-1]`: what is expected, given the state.
"""

from __future__ import annotations

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np
from scipy import linalg
from scipy.linalg.lapack import dgesv

from paperlib.core.arrays import Array
from paperlib.core.errors import (
    ExplosiveError,
    IndeterminacyError,
    SolutionError,
)
from paperlib.models.doubling import Pencil, solve_riccati

UNIT_CIRCLE = 1 + 1e-6
"""Roots up to this modulus count as stable, so that a random walk is allowed."""
_MAX_DOUBLINGS = 18


class Blocks(NamedTuple):
    """`inputs` holds the columns of `lag`, then of J, then those of any exogenous terms."""

    now: Array
    inputs: Array
    lead: Array
    states: Array
    forward: Array


def by_doubling(blocks: Blocks) -> Array | None:
    """The fast way. Returns None unless it can show that the solution exists and is unique.

    The forward-looking terms of the doubling algorithm are f = lead y.
    """
    states, forward = len(blocks.states), len(blocks.forward)
    if not (states and forward):
        return None
    *_, reduced, singular = dgesv(blocks.now, -blocks.inputs[:, : states + forward])
    if singular:
        return None
    s, f = reduced[blocks.states], blocks.lead @ reduced
    pencil = Pencil(s[:, :states], s[:, states:], f[:, :states], f[:, states:]).astype(float)
    try:
        return solve_riccati(pencil, tolerance=1e-13, max_doublings=_MAX_DOUBLINGS)[0]
    except SolutionError:
        return None


def by_qz(blocks: Blocks, equations: Sequence[str]) -> Array:
    """The sure way, by the ordered generalised Schur form (Klein, 2000). It says what is wrong."""
    count, states = len(blocks.now), len(blocks.states)
    tomorrow, today = np.zeros((2, count + states, count + states))
    today[:count] = -np.hstack([blocks.inputs[:, :states], blocks.now])
    tomorrow[blocks.forward, states:] = blocks.lead
    tomorrow[count:, :states] = np.eye(states)
    today[count + np.arange(states), states + blocks.states] = 1
    size = np.abs(np.hstack([today, tomorrow])).max(axis=1, keepdims=True)
    size[size == 0] = 1
    today, tomorrow = today / size, tomorrow / size

    def stable(alpha: Array, beta: Array) -> Array:
        return np.abs(alpha) < UNIT_CIRCLE * np.abs(beta)

    try:
        _, _, alpha, beta, _, basis = linalg.ordqz(today, tomorrow, sort=stable)
    except (ValueError, linalg.LinAlgError) as error:
        _require_independent(today, tomorrow, equations)
        raise SolutionError(f"the model's roots could not be sorted: {error}") from error
    if (np.abs(alpha) + np.abs(beta)).min() < 1e-7:
        _require_independent(today, tomorrow, equations)
    with np.errstate(all="ignore"):
        roots = np.sort(np.abs(alpha) / np.abs(beta))
    found = int(stable(alpha, beta).sum())
    counts = f"{found} stable roots for {states} predetermined variables"
    if found > states:
        raise IndeterminacyError(
            f"the model is indeterminate: {counts}; the roots of modulus "
            f"{_listed(roots[states:found])} would have to exceed 1"
        )
    if found < states:
        raise ExplosiveError(
            f"the model is explosive: {counts}; the smallest unstable roots have modulus "
            f"{_listed(roots[found : states + 2])}"
        )
    if not states:
        return np.zeros((len(blocks.forward), 0))
    if linalg.svdvals(basis[:states, :states])[-1] < 1e-11:
        raise ExplosiveError(
            f"the model has {counts}, but they belong to other variables, so one part explodes and "
            f"another is indeterminate; the roots nearest 1 have modulus "
            f"{_listed(roots[max(states - 2, 0) : states + 2])}"
        )
    return blocks.lead @ linalg.solve(basis[:states, :states].T, basis[states:, :states].T).T


def _require_independent(today: Array, tomorrow: Array, equations: Sequence[str]) -> None:
    # Dependent equations make the pencil singular everywhere, so any odd point will show it.
    left, values, _ = linalg.svd(today - (0.37 + 0.81j) * tomorrow)
    if values[-1] < 1e-12 * values[0]:
        weights = np.abs(left[: len(equations), -1])
        names = [equations[int(row)] for row in np.flatnonzero(weights > 1e-6 * weights.max())]
        raise SolutionError(f"to first order, these equations are not independent: {names[:12]}")


def _listed(roots: Array) -> str:
    return ", ".join(f"{root:.6g}" for root in roots[np.isfinite(roots)][:8])
