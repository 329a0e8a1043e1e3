"""The exact nonlinear path of a model when everyone knows the future."""

from __future__ import annotations

from collections.abc import Iterable, Mapping
from dataclasses import replace
from functools import partial
from itertools import pairwise
from typing import Any

import numpy as np
from scipy import sparse

from paperlib.core.arrays import Array, as_floats
from paperlib.core.checks import require_count, require_fraction
from paperlib.core.errors import ConvergenceError, InputError
from paperlib.models.foresight.elimination import Block, Recursion, eliminate
from paperlib.models.foresight.iteration import Iterate, Preconditioner, newton, quasi_newton
from paperlib.models.foresight.stack import StackedSystem
from paperlib.models.model import Model
from paperlib.models.symbols import Layout, split_names
from paperlib.models.system import Jacobians
from paperlib.responses import Responses

# A regime that lasts no longer than this gets the exact rule for each of its dates.
_SHORT_SPELL = 8
_SMALLEST_INCREMENT = 1 / 64
_KEPT_SCHEDULES = 3

Spells = tuple[tuple[tuple[float, ...], int], ...]
"""The switches' values in each regime, and how long it lasts."""


class PerfectForesight:
    r"""A solver for a model's exact nonlinear paths when everyone knows the future.

    With :math:`y` the endogenous variables and :math:`x` the given exogenous ones, it solves

    .. math:: f(y_{t-1}, y_t, y_{t+1}, x_t) = 0, \qquad t = 0, \dots, T - 1,

    for all dates together. The path ends on the stable branch of the linearised model, so no
    terminal steady state is needed. Newton's method first holds its Jacobian at the steady state,
    where block elimination is cheap, with Anderson acceleration. If that fails it uses the exact
    Jacobian, and a homotopy in the size of the experiment. Time and memory grow linearly with
    :math:`T`, and the set-up is kept from one experiment to the next.

    Args:
        model: The model, at the parameters wanted.
        switches: Regime dummies among the exogenous variables, such as one that suspends a policy
            rule. Naming them makes the solver faster, and does not change the answer.

    Attributes:
        model: The model given.
        steady: Its steady state, from which all paths are measured.

    References:
        Boucekkine (1995), "An alternative methodology for solving nonlinear forward-looking
        models", Journal of Economic Dynamics and Control 19(4).

    Examples:
        An asset's price rises on news of a dividend of 1 in period 2, and is 1 / (1 - 0.9) if the
        dividend is paid for ever.

        >>> import paperlib as pl
        >>> def asset(v, p):
        ...     yield "price", v.q == v.d + 0.9 * v.q(+1)
        >>> model = pl.Model(asset, variables="q", exogenous="d", steady_state={"q": 0})
        >>> solver = pl.PerfectForesight(model)
        >>> solver.solve({"d": [0, 0, 1]}, periods=3)["q"].round(2).tolist()
        [0.81, 0.9, 1.0]
        >>> solver.solve(permanent={"d": 1}, periods=3)["q"].round(2).tolist()
        [10.0, 10.0, 10.0]
    """

    def __init__(self, model: Model, *, switches: str | Iterable[str] = ()) -> None:
        self.model, self.steady = model, model.steady_state()
        system = model.system
        named = [at for name in split_names(switches) for at in np.ravel(system.exogenous[name])]
        self._switches = np.isin([at for at, _ in system.exogenous_terms], named)
        jacobians = self.steady.jacobians()
        if not all(np.isfinite(block.data).all() for block in jacobians[:3]):
            raise InputError("the equations cannot be differentiated at the steady state")
        # By structure, not by value, so that every regime has the same states and leads.
        self._states, self._leads = (
            np.flatnonzero(np.diff(block.indptr)) for block in (jacobians.lag, jacobians.lead)
        )
        units = sparse.diags_array(np.maximum(1, np.abs(self.steady.values)))
        largest = abs(sparse.hstack([block @ units for block in jacobians[:3]])).max(axis=1)
        sizes = largest.toarray().ravel()
        self._weights = 1 / np.where(sizes > 0, sizes, 1)
        self._terminal: dict[tuple[float, ...], Recursion] = {}
        self._schedules: dict[Spells, list[tuple[slice, Recursion]]] = {}

    def solve(
        self,
        paths: Mapping[str, Any] | None = None,
        *,
        permanent: Mapping[str, Any] | None = None,
        initial: Mapping[str, Any] | None = None,
        periods: int = 200,
        tolerance: float = 1e-10,
    ) -> Responses:
        """The economy's path in one experiment, which becomes known in period 0.

        All values given are deviations from the steady state, as in the linear solution.

        Args:
            paths: Exogenous variables by name, a value for each period from 0 on. A family such as
                "g", for g[DE] and g[FR], takes a column for each label.
            permanent: The value that an exogenous variable keeps once its path has ended; else 0.
            initial: Endogenous variables before period 0.
            periods: How many to return: enough for the economy to come near its final steady state.
            tolerance: The largest residual, with each equation scaled to a largest derivative of 1.

        Returns:
            Every endogenous and exogenous variable's deviation in levels from the model's steady
            state, in periods 0 to `periods - 1`. The diagnostics hold the "method" that succeeded,
            its "iterations", the "residual" left and the number of "unknowns". "final_change" is
            the largest change of any variable in the last period solved: if it is not small,
            raise `periods`.

        Raises:
            SolutionError: The model has no unique stable path near its steady state.
            ConvergenceError: No path was found. It names the worst equation and its period.
        """
        require_count(periods, "periods")
        require_fraction(tolerance, "tolerance", 1e-6)
        system, steady = self.model.system, self.steady
        paths, permanent, initial = (
            {} if given is None else dict(given) for given in (paths, permanent, initial)
        )
        given, final = self._exogenous(paths, permanent, periods)
        terms = system.exogenous_path(given, before=steady.exogenous, after=final)
        start = np.zeros(len(system.variables))
        for name, value in initial.items():
            _assign(start, system.variables, name, value)
        with np.errstate(all="ignore"):
            recursions, rule = self._schedule(terms[:, self._switches])
        stack = StackedSystem(
            steady=steady,
            initial=steady.values + start[[position for position, _ in system.origins]],
            exogenous=np.ascontiguousarray(terms.T),
            states=self._states,
            leads=self._leads,
            rule=rule,
            weights=self._weights,
        )
        inverse = partial(eliminate, recursions)
        flat = np.repeat(steady.values[:, None], len(given), axis=1)
        with np.errstate(all="ignore"):
            iterate, method = quasi_newton(stack, flat, inverse, tolerance), "fixed Jacobian"
            if not iterate.error <= tolerance:
                iterate, method = self._homotopy(stack, flat, inverse, tolerance), "exact Jacobian"
        endogenous = (iterate.path - flat)[: len(system.variables), :periods].T
        return Responses(
            variables=self.model.variables + self.model.exogenous,
            estimate=np.hstack([endogenous, given[:periods] - steady.exogenous]),
            shock=", ".join(paths | permanent | initial) or "nothing",
            period=self.model.period,
            diagnostics={
                "method": method,
                "iterations": iterate.steps,
                "residual": iterate.error,
                "unknowns": iterate.path.size,
                "final_change": float(np.abs(iterate.path[:, -1] - iterate.path[:, -2]).max()),
            },
        )

    def _exogenous(
        self, paths: Mapping[str, Any], permanent: Mapping[str, Any], periods: int
    ) -> tuple[Array, Array]:
        """Exogenous variables by date, run on until they are constant, and their final values."""
        system = self.model.system
        final = np.zeros(len(system.exogenous))
        for name, value in permanent.items():
            _assign(final, system.exogenous, name, value)
        arrays = {name: _finite(name, path) for name, path in paths.items()}
        for name, path in arrays.items():
            members = np.shape(system.exogenous[name])
            if not path.ndim or path.shape[1:] != members:
                wanted = f"a column for each of its {members[0]} labels" if members else "a list"
                raise InputError(f"the path of {name!r} must be {wanted}, not shape {path.shape}")
        longest_lag = max((-shift for _, shift in system.exogenous_terms), default=0)
        settled = max(map(len, arrays.values()), default=0) + longest_lag + 2
        given = np.tile(final, (max(periods, settled), 1))
        for name, path in arrays.items():
            given[: len(path), system.exogenous[name]] = path
        return given + self.steady.exogenous, final + self.steady.exogenous

    def _schedule(self, switches: Array) -> tuple[list[tuple[slice, Recursion]], Array]:
        """The recursions of the elimination, with their dates, and the rule after the last."""
        changes = 1 + np.flatnonzero((switches[1:] != switches[:-1]).any(axis=1))
        edges = [0, *changes.tolist(), len(switches)]
        spells = tuple((tuple(switches[start]), end - start) for start, end in pairwise(edges))
        last = spells[-1][0]
        if last not in self._terminal:
            self._terminal[last] = self._block(last).stationary_recursion()
        terminal = self._terminal[last]
        key = (*spells[:-1], (last, 0))
        if key not in self._schedules:
            if len(self._schedules) == _KEPT_SCHEDULES:
                del self._schedules[next(iter(self._schedules))]
            self._schedules[key] = self._early_recursions(spells[:-1], terminal.rule)
        return [*self._schedules[key], (slice(edges[-2], None), terminal)], terminal.rule

    def _early_recursions(self, spells: Spells, rule: Array) -> list[tuple[slice, Recursion]]:
        recursions = []
        end = sum(length for _, length in spells)
        for regime, length in reversed(spells):
            block = self._block(regime)
            if length > _SHORT_SPELL:
                rule = block.rule_before(rule, length.bit_length() - 1)
            for width in [length] if length > _SHORT_SPELL else [1] * length:
                recursion = Recursion(block, rule)
                recursions.append((slice(end - width, end), recursion))
                rule, end = recursion.rule_before, end - width
        return recursions[::-1]

    def _block(self, regime: tuple[float, ...]) -> Block:
        *y, x, constants = self.steady.point
        x[self._switches] = regime
        jacobians = self.model.system.jacobians(y[0], y[1], y[2], x, constants)
        weights = sparse.diags_array(self._weights)
        scaled = Jacobians(*(sparse.csc_array(weights @ block) for block in jacobians))
        return Block(scaled, self._states, self._leads)

    def _homotopy(
        self, stack: StackedSystem, path: Array, inverse: Preconditioner, tolerance: float
    ) -> Iterate:
        """Solve ever larger shares of the experiment, each from the solution of the last."""
        y, _, _, x, _ = self.steady.point
        baseline = np.where(self._switches[:, None], stack.exogenous, x[:, None])
        done, increment, steps = 0.0, 1.0, 0
        while increment >= _SMALLEST_INCREMENT:
            share = min(1.0, done + increment)
            part = replace(
                stack,
                initial=y + share * (stack.initial - y),
                exogenous=baseline + share * (stack.exogenous - baseline),
            )
            iterate = newton(part, path, inverse, tolerance)
            steps += iterate.steps
            if iterate.error > tolerance:
                increment = (share - done) / 2
            elif share == 1:
                return iterate._replace(steps=steps)
            else:
                path, done = iterate.path, share
        raise ConvergenceError(
            f"no path was found beyond {done:.0%} of the experiment's size: "
            + stack.worst(iterate.residuals)
        )


def _finite(name: str, value: Any) -> Array:
    array = as_floats(value)
    if not np.isfinite(array).all():
        raise InputError(f"the values of {name!r} must be finite numbers")
    return array


def _assign(values: Array, layout: Layout, name: str, value: Any) -> None:
    positions, array = layout[name], _finite(name, value)
    if array.shape not in {(), np.shape(positions)}:
        raise InputError(f"{name!r} takes shape {np.shape(positions)}, not {array.shape}")
    values[positions] = array
