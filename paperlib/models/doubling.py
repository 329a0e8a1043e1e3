"""The doubling algorithm, on which the linear and the perfect-foresight solver both rest.

With s the states and f the forward-looking terms, a linear model links the two ends of any run
of dates by

    s[last] = E s[first-1] + G f[last+1]
    f[first] = H s[first-1] + F f[last+1]

Two such runs join into one of twice the length, so k steps cover 2**k dates. If E and F die out,
H tends to the stable solution f[t] = X s[t-1], which solves the Riccati equation

    X = H + F (I - X G)^-1 X E.

This is the structure-preserving doubling algorithm. Where G is zero the equation is linear, a
Stein equation, and a step needs no inverse: that case is Smith's iteration.

References:
    Anderson, B. D. O. (1978), "Second-order convergent algorithms for the steady-state Riccati
    equation", International Journal of Control 28(2).

    Smith (1968), "Matrix equation XA + BX = C", SIAM Journal on Applied Mathematics 16(1).
"""

from __future__ import annotations

from functools import lru_cache
from math import sqrt
from typing import Any, NamedTuple

import numpy as np
from scipy.linalg import get_lapack_funcs

from paperlib.core.arrays import Array
from paperlib.core.errors import SolutionError


class Pencil(NamedTuple):
    """E, G, H and F of one run of dates: the model's matrix pencil, in standard form."""

    state_on_state: Array
    state_on_lead: Array
    lead_on_state: Array
    lead_on_lead: Array

    def astype(self, kind: type) -> Pencil:
        """A contiguous copy, in single or double precision."""
        return Pencil(*[np.array(part, kind, order="C") for part in self])

    def doubled(self) -> Pencil:
        """Two such runs, one after the other."""
        e, g, h, f = self
        inverse = geometric_sum(h.dot(g))
        # The leads at the join, on the state before both runs and on the leads after them.
        on_state, on_lead = inverse.dot(h.dot(e)), inverse.dot(f)
        eg = e.dot(g)
        new_e, new_g, new_h = eg.dot(on_state), eg.dot(on_lead), f.dot(on_state)
        # In place, since estimation comes here many thousands of times.
        new_e += e.dot(e)
        new_g += g
        new_h += h
        return Pencil(new_e, new_g, new_h, f.dot(on_lead))

    def rule_before(self, rule: Array) -> Array:
        """X at the start of the run, from X at its end: a step of the Riccati recursion."""
        e, g, h, f = self
        return h + f @ (geometric_sum(rule @ g) @ (rule @ e))


def solve_riccati(
    pencil: Pencil, *, tolerance: float, max_doublings: int, allow_unit_roots: bool = False
) -> tuple[Array, bool]:
    """X, and whether E and F both died out, which proves it the one stable solution.

    With `allow_unit_roots` it is enough that their product dies out. The caller must then look at
    the eigenvalues if there is no proof.

    Raises:
        SolutionError: The iteration broke down, or did not converge.
    """
    with np.errstate(all="ignore"):
        for _ in range(max_doublings):
            pencil = pencil.doubled()
            forward, backward = _norm(pencil.state_on_state), _norm(pencil.lead_on_lead)
            proven, error = max(forward, backward) < 0.5, forward * backward
            if (proven and error < tolerance) or (allow_unit_roots and error < tolerance**2):
                return pencil.lead_on_state, proven
            if not error < 1e100:
                break
    raise SolutionError(
        "the model has no unique stable path near its steady state: its roots do not split into "
        "stable and unstable ones"
    )


def solve_stein(left: Array, constant: Array, right: Array, *, tolerance: float) -> Array:
    """X = constant + left X right, for one X or for several side by side.

    The terms left out of the sum are at most `tolerance` of X.
    """
    total = constant.copy()
    for _ in range(40):
        if _norm(left) * _norm(right) < tolerance:
            return total
        total += left.dot(total.reshape(-1, len(right)).dot(right).reshape(total.shape))
        left, right = left.dot(left), right.dot(right)
    raise SolutionError("the solution has no derivative: a stable and an unstable root meet")


def geometric_sum(matrix: Array) -> Array:
    """The inverse of I - matrix, in the precision of `matrix`."""
    if not matrix.size:
        return matrix
    solve, identity = _solver(len(matrix), matrix.dtype)
    _, _, inverse, singular = solve(identity - matrix, identity)
    if singular:
        raise SolutionError(
            "the model has no unique stable path near its steady state: its states do not "
            "determine its forward-looking variables"
        )
    return inverse


@lru_cache(maxsize=8)
def _solver(size: int, kind: np.dtype) -> tuple[Any, Array]:
    return get_lapack_funcs("gesv", dtype=kind), np.eye(size, dtype=kind)


def _norm(matrix: Array) -> float:
    entries = matrix.ravel()
    return sqrt(entries.dot(entries))
