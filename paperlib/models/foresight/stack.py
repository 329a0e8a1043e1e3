"""A model's equations at every date of one experiment, as one nonlinear system."""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np
from scipy import sparse

from paperlib.core.arrays import Array
from paperlib.models.foresight import kernels
from paperlib.models.steady_state import SteadyState
from paperlib.models.system import evaluate


@dataclass(frozen=True, kw_only=True, eq=False)
class StackedSystem:
    """Unknowns and residuals are stored (variable or equation, date).

    The path ends on the model's stable branch: the change in the leads after the last date is
    `rule` times the last change in the states. That needs no terminal steady state, so it also
    serves after a permanent change, and with unit roots.

    Attributes:
        initial: y before the first date.
        exogenous: x, (term, date).
        states, leads: The elements of y that appear with a lag, and with a lead.
        weights: Scales each equation to a largest derivative of 1.
    """

    steady: SteadyState
    initial: Array
    exogenous: Array
    states: Array
    leads: Array
    rule: Array
    weights: Array

    def padded(self, path: Array) -> Array:
        """`path` with the dates before and after it."""
        y = np.empty((len(path), path.shape[1] + 2))
        y[:, 0], y[:, 1:-1], y[:, -1] = self.initial, path, path[:, -1]
        y[self.leads, -1] += self.rule @ (y[self.states, -2] - y[self.states, -3])
        return y

    def residuals(self, path: Array) -> Array:
        y, x = self.padded(path), self.exogenous
        if (path[:, 0] != path[:, -1]).any() or (path != path[:, :1]).any():
            return self._evaluate(y, x)
        # Every solve starts from a flat path, on which a date with no news repeats the one before.
        differs = np.r_[True, (x[:, 1:] != x[:, :-1]).any(axis=0)]
        differs[:2] = differs[-1] = True
        dates = np.flatnonzero(differs)
        kept = y.take(np.r_[0, dates + 1, -1], axis=1), x.take(dates, axis=1)
        return self._evaluate(*kept).take(np.cumsum(differs) - 1, axis=1)

    def _evaluate(self, y: Array, x: Array) -> Array:
        system, constants = self.steady.system, self.steady.constants
        if program := kernels.translate(system.residual_function):
            residuals = np.empty((len(y), x.shape[1]))
            kernels.run(*program, y, x, constants, residuals)
        else:
            residuals = system.residuals(*_by_date(y, x), constants).T
        residuals *= self.weights[:, None]
        return residuals

    def jacobian(self, path: Array) -> sparse.csr_array:
        """The exact derivative of `residuals`, with rows and columns ordered date by date."""
        count, periods = path.shape
        function = self.steady.system.jacobian_function
        mapped = function.map(periods, [False] * 4 + [True], [False] * 4)
        values = evaluate(
            mapped, *_by_date(self.padded(path), self.exogenous), self.steady.constants
        )
        offsets = count * np.arange(periods)[:, None]
        size = count * periods

        def diagonal(block: int) -> sparse.csr_array:
            rows, columns = (np.array(i, int) for i in function.sparsity_out(block).get_triplet())
            entries = values[block] * np.tile(self.weights[rows], periods)
            places = (offsets + rows).ravel(), (offsets + columns).ravel()
            return sparse.csr_array((entries, places), shape=(size, size))

        identity = sparse.eye_array(size, format="csr")
        back = sparse.eye_array(size, k=-count, format="csr")
        last = identity[size - count :]
        change = (last - last @ back)[self.states]
        terminal = last.T @ last + last[self.leads].T @ sparse.csr_array(self.rule) @ change
        return diagonal(0) @ back + diagonal(1) + diagonal(2) @ (back.T + terminal)

    def worst(self, residuals: Array) -> str:
        """Where `residuals` are largest, in words."""
        sizes = np.nan_to_num(np.abs(residuals.T), nan=np.inf, posinf=np.inf)
        date, row = np.unravel_index(sizes.argmax(), sizes.shape)
        gap = residuals[row, date] / self.weights[row]
        state = f"is off by {gap:.3g}" if np.isfinite(gap) else "is not a number"
        return f"equation {self.steady.system.equations[row]!r} {state} in period {date}"


def _by_date(y: Array, x: Array) -> tuple[Array, Array, Array, Array]:
    return y.T[:-2], y.T[1:-1], y.T[2:], x.T
