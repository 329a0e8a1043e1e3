"""The stacked linear system, solved by block elimination, one date after another.

    C s[t-1] + B y[t] + A f[t+1] = r[t]

s are the elements of y that appear with a lag, and f those with a lead. Solving each date's
sparse block B leaves small dense recursions in s and f alone. A rule f[t+1] = X s[t] + g[t+1]
splits them into one pass backwards, for g, and one forwards, for s. Where the coefficients are
constant so is X, which the doubling algorithm finds in about a dozen steps.

These solutions only precondition the nonlinear iteration, so the passes run in single precision.
"""

from __future__ import annotations

from collections.abc import Sequence
from contextlib import suppress
from functools import cached_property, partial
from typing import Any

import numpy as np
from scipy import linalg, sparse
from scipy.sparse.linalg import splu

from paperlib.core.arrays import Array
from paperlib.core.errors import ExplosiveError, IndeterminacyError, SolutionError
from paperlib.models.doubling import Pencil, geometric_sum, solve_riccati, solve_stein
from paperlib.models.foresight import kernels
from paperlib.models.linear.stable_path import UNIT_CIRCLE
from paperlib.models.system import Jacobians

_MAX_DOUBLINGS = 30
# Larger coefficients than this mean that a date's block is nearly singular.
_LARGEST_COEFFICIENT = 1e6
# With this many states and leads, doubling tries single precision first, which is twice as fast.
_SINGLE_PRECISION_FROM = 100


class Block:
    """One date's equations, factorised.

    Where B is singular, f is measured from an arbitrary rule `shift`, which moves part of A into B.
    """

    def __init__(self, jacobians: Jacobians, states: Array, leads: Array) -> None:
        self.states, self.leads = states, leads
        lag, lead = jacobians.lag[:, states], jacobians.lead[:, leads]
        self.shift = np.zeros((len(leads), len(states)))
        if not self._factorise(jacobians.now, lag, lead):
            self.shift = np.random.default_rng(0).uniform(-1, 1, self.shift.shape)
            self.shift /= np.sqrt(len(states) + 1)
            select = sparse.eye_array(lag.shape[0], format="csr")[states]
            now = jacobians.now + lead @ sparse.csr_array(self.shift) @ select
            if not self._factorise(now, lag, lead, limit=np.inf):
                raise SolutionError(
                    "the equations are singular at the steady state: one of them may follow "
                    "from the others, or a variable may have no effect"
                )
        self._off_diagonal = _csr(sparse.hstack([lag, lead]), np.float32)

    def _factorise(
        self,
        now: sparse.sparray,
        lag: sparse.sparray,
        lead: sparse.sparray,
        limit: float = _LARGEST_COEFFICIENT,
    ) -> bool:
        try:
            lu = splu(sparse.csc_array(now), permc_spec="COLAMD", diag_pivot_thresh=0.1)
        except RuntimeError:
            return False
        pivots = lu.U.diagonal()
        if not np.abs(pivots).min() > 1e-14:
            return False
        self._rows, self._columns = np.argsort(lu.perm_r), lu.perm_c
        triangles = sparse.tril(lu.L, -1), sparse.diags_array(1 / pivots) @ sparse.triu(lu.U, 1)
        self._factors: dict[type, tuple[Any, ...]] = {
            kind: (*(_csr(part, kind) for part in triangles), (1 / pivots[:, None]).astype(kind))
            for kind in (np.float32, np.float64)
        }
        effects = self.solve(-sparse.hstack([lag, lead]).toarray())
        s, f, count = effects[self.states], effects[self.leads], len(self.states)
        self.pencil = Pencil(s[:, :count], s[:, count:], f[:, :count] - self.shift, f[:, count:])
        return bool(np.abs(effects).max(initial=0) < limit)

    def solve(self, right: Array) -> Array:
        """The inverse of B times `right`, in the precision of `right`."""
        lower, upper, inverse_pivots = self._factors[right.dtype.type]
        values = np.ascontiguousarray(right[self._rows])
        kernels.subtract_product(lower, values, values, False)
        values *= inverse_pivots
        kernels.subtract_product(upper, values, values, True)
        return values[self._columns]

    def back_substitute(self, right: Array, neighbours: Array) -> Array:
        """All of y, given each date's lagged s above its shifted lead f."""
        rest = np.array(right, order="C")
        kernels.subtract_product(self._off_diagonal, neighbours, rest, False)
        return self.solve(rest)

    def stationary_recursion(self) -> Recursion:
        """The recursion whose rule holds when these equations do for ever."""
        if self._is_large:
            with suppress(SolutionError):
                recursion = self._by_doubling(np.float32, 1e-5).refined()
                if _norm(recursion.rule_before - recursion.rule) < 1e-4 * _norm(recursion.rule):
                    return recursion
        return self._by_doubling(np.float64, 1e-10)

    def _by_doubling(self, kind: type, tolerance: float) -> Recursion:
        rule, proven = solve_riccati(
            self.pencil.astype(kind),
            tolerance=tolerance,
            max_doublings=_MAX_DOUBLINGS,
            allow_unit_roots=True,
        )
        recursion = Recursion(self, rule + self.shift)
        if not proven:
            recursion.require_saddle_path()
        return recursion

    def rule_before(self, rule: Array, doublings: int) -> Array:
        """X, 2**doublings dates before one at which it is `rule`."""
        pencil = self.pencil.astype(np.float32) if self._is_large else self.pencil
        for _ in range(doublings):
            pencil = pencil.doubled()
        shifted = (rule - self.shift).astype(pencil.lead_on_state.dtype)
        return pencil.rule_before(shifted) + self.shift

    @property
    def _is_large(self) -> bool:
        return len(self.states) + len(self.leads) >= _SINGLE_PRECISION_FROM


class Recursion:
    """The backward and forward passes over dates that share one block and one rule X."""

    def __init__(self, block: Block, rule: Array) -> None:
        self.block, self.rule = block, rule
        e, g, h, f = block.pencil
        shifted = rule - block.shift
        gain = geometric_sum(shifted @ g)
        on_state = gain @ shifted
        expected = on_state @ e
        self.rule_before = h + f @ expected + block.shift
        self._exact = e + g @ expected, gain @ f
        single = partial(np.ascontiguousarray, dtype=np.float32)
        self._transition, self._discount = map(single, self._exact)
        self._gain, self._expected = single(np.hstack([on_state, gain])), single(expected)
        self._state_on_lead, self._lead_on_lead = single(g), single(f)

    def refined(self) -> Recursion:
        """One Newton step on the Riccati equation, which is a Stein equation for the correction.

        With roots near 1, single precision leaves few right digits in the rule, and it ends the
        path. The correction is small, so single precision is enough for it.
        """
        left = self._lead_on_lead @ self._gain[:, len(self._transition) :]
        residual = (self.rule_before - self.rule).astype(np.float32)
        correction = solve_stein(left, residual, self._transition, tolerance=1e-2)
        return Recursion(self.block, self.rule + correction)

    def require_saddle_path(self) -> None:
        """The conditions of Blanchard and Kahn, with unit roots allowed among the states."""
        forward, backward = (np.abs(linalg.eigvals(m)).max(initial=0) for m in self._exact)
        if forward > UNIT_CIRCLE:
            raise ExplosiveError(
                f"the model has no stable path: a state grows by a factor of {forward:.6g} a period"
            )
        if backward * UNIT_CIRCLE > 1:
            raise IndeterminacyError(
                "the model is indeterminate: a forward-looking variable has the root "
                f"{1 / backward:.6g}, which does not exceed 1"
            )

    @cached_property
    def _discounted_sum(self) -> Array:
        return geometric_sum(self._exact[1]).astype(np.float32)

    def backward(self, right: Array, later: Array | None) -> tuple[Array, Array, Array]:
        """From the later dates' g: the direct effect on s, the news about f, and the first g.

        Without later dates, the last date's residual is taken to last for ever.
        """
        direct = self.block.solve(right)
        on_states, on_leads = direct[self.block.states], direct[self.block.leads]
        last = on_leads[:, -1] if later is None else later
        stacked = np.vstack([on_states, np.column_stack([on_leads[:, 1:], last])])
        news = np.ascontiguousarray((stacked.T @ self._gain.T)[::-1])
        if later is None:
            news[0] = self._discounted_sum @ news[0]
        _recurse(self._discount, news)
        first = on_leads[:, 0] + self._lead_on_lead @ news[-1]
        return on_states, np.ascontiguousarray(news[::-1]), first

    def forward(
        self, right: Array, on_states: Array, news: Array, state: Array
    ) -> tuple[Array, Array]:
        """From the state before these dates: y, and the state at their end."""
        states = np.ascontiguousarray(
            np.vstack([state, on_states.T + news @ self._state_on_lead.T])
        )
        _recurse(self._transition, states)
        neighbours = np.empty((len(state) + news.shape[1], len(news)), np.float32)
        neighbours[: len(state)] = states[:-1].T
        neighbours[len(state) :] = self._expected @ states[:-1].T + news.T
        return self.block.back_substitute(right, neighbours), states[-1]


def eliminate(recursions: Sequence[tuple[slice, Recursion]], right: Array) -> Array:
    """Solve the stacked system for `right`, (equation, date), given each recursion's dates."""
    right = right.astype(np.float32)
    passes, later = [], None
    for dates, recursion in reversed(recursions):
        on_states, news, later = recursion.backward(right[:, dates], later)
        passes.append((on_states, news))
    state = np.zeros(len(on_states), np.float32)
    solution = np.empty_like(right)
    for dates, recursion in recursions:
        solution[:, dates], state = recursion.forward(right[:, dates], *passes.pop(), state)
    return solution


def _recurse(matrix: Array, path: Array) -> None:
    if matrix.size:
        kernels.recurse(matrix, path)


def _csr(matrix: sparse.sparray, kind: type) -> kernels.Rows:
    rows = sparse.csr_array(matrix)
    rows.eliminate_zeros()
    return rows.indptr.astype(np.int32), rows.indices.astype(np.int32), rows.data.astype(kind)


def _norm(matrix: Array) -> float:
    return float(np.abs(matrix).sum(axis=1).max(initial=0))
