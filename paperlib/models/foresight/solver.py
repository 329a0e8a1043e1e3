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
from paperlib.models.foresight.elimination import Block, Stage, eliminate
from paperlib.models.foresight.iteration import Approximation, Attempt, newton, quasi_newton
from paperlib.models.foresight.stack import Stack
from paperlib.models.model import Model
from paperlib.models.symbols import Layout, split_names
from paperlib.models.system import Jacobians
from paperlib.responses import Responses

# A regime that lasts no longer than this gets the exact rule for each of its dates.
_SHORT_SPELL = 8
_SMALLEST_STRIDE = 1 / 64
_KEPT_SCHEDULES = 3

Spells = tuple[tuple[tuple[float, ...], int], ...]
"""The switches' values in each regime, and how long it lasts."""


class PerfectForesight:
    """A solver for one model, which keeps its set-up from one experiment to the next.

        solver = PerfectForesight(model)
        solver.solve({"g": [0.01] * 8})                # temporary
        solver.solve({"g": [0] * 4 + [0.01] * 8})      # announced four periods ahead
        solver.solve(permanent={"g": 0.01})            # for ever

    The equations of all dates are solved together by Newton's method. Its Jacobian is first held
    at the steady state, where time can be eliminated cheaply; if that fails, the exact one is used
    and the experiment is approached in steps. Time and memory grow linearly with the horizon.

    Args:
        switches: Exogenous variables that select a regime, such as a dummy that suspends a
            policy rule. Naming them makes the solver faster, and does not change the answer.
    """

    def __init__(self, model: Model, *, switches: str | Iterable[str] = ()) -> None:
        self.model, self.steady = model, model.steady_state()
        system = model.system
        named = [at for name in split_names(switches) for at in np.ravel(system.exogenous[name])]
        self._switches = np.isin([at for at, _ in system.exogenous_terms], named)
        slopes = self.steady.jacobians()
        if not all(np.isfinite(block.data).all() for block in slopes[:3]):
            raise InputError("the equations cannot be differentiated at the steady state")
        # By structure, not by value, so that every regime has the same states and leads.
        self._states, self._leads = (
            np.flatnonzero(np.diff(block.indptr)) for block in (slopes.lag, slopes.lead)
        )
        units = sparse.diags_array(np.maximum(1, np.abs(self.steady.values)))
        largest = abs(sparse.hstack([block @ units for block in slopes[:3]])).max(axis=1)
        sizes = largest.toarray().ravel()
        self._weights = 1 / np.where(sizes > 0, sizes, 1)
        self._endings: dict[tuple[float, ...], Stage] = {}
        self._schedules: dict[Spells, list[tuple[slice, Stage]]] = {}

    def solve(
        self,
        paths: Mapping[str, Any] | None = None,
        *,
        permanent: Mapping[str, Any] | None = None,
        initial: Mapping[str, Any] | None = None,
        periods: int = 200,
        tolerance: float = 1e-10,
    ) -> Responses:
        """Every variable's distance from the model's steady state, in periods 0 to `periods - 1`.

        The whole experiment becomes known in period 0. All values given are deviations from the
        steady state, as in the linear solution.

        Args:
            paths: Exogenous variables from period 0 on. A family such as "g", for g[DE] and
                g[FR], takes a column for each label.
            permanent: The value that an exogenous variable keeps once its path has ended.
            initial: Endogenous variables before period 0.
            periods: Enough for the economy to come near its final steady state. The diagnostic
                "final_change" is the largest change of any variable in the last period solved.
            tolerance: The largest residual, with each equation scaled to a largest slope of 1.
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
            stages, rule = self._schedule(terms[:, self._switches])
        stack = Stack(
            steady=steady,
            initial=steady.values + start[[position for position, _ in system.origins]],
            exogenous=np.ascontiguousarray(terms.T),
            states=self._states,
            leads=self._leads,
            rule=rule,
            weights=self._weights,
        )
        inverse = partial(eliminate, stages)
        flat = np.repeat(steady.values[:, None], len(given), axis=1)
        with np.errstate(all="ignore"):
            attempt, method = quasi_newton(stack, flat, inverse, tolerance), "fixed Jacobian"
            if not attempt.error <= tolerance:
                attempt, method = self._approach(stack, flat, inverse, tolerance), "exact Jacobian"
        endogenous = (attempt.path - flat)[: len(system.variables), :periods].T
        return Responses(
            variables=self.model.variables + self.model.exogenous,
            estimate=np.hstack([endogenous, given[:periods] - steady.exogenous]),
            shock=", ".join(paths | permanent | initial) or "nothing",
            period=self.model.period,
            diagnostics={
                "method": method,
                "iterations": attempt.steps,
                "residual": attempt.error,
                "unknowns": attempt.path.size,
                "final_change": float(np.abs(attempt.path[:, -1] - attempt.path[:, -2]).max()),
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

    def _schedule(self, switches: Array) -> tuple[list[tuple[slice, Stage]], Array]:
        """The stages of the elimination, with their dates, and the rule after the last."""
        changes = 1 + np.flatnonzero((switches[1:] != switches[:-1]).any(axis=1))
        edges = [0, *changes.tolist(), len(switches)]
        spells = tuple((tuple(switches[start]), end - start) for start, end in pairwise(edges))
        last = spells[-1][0]
        if last not in self._endings:
            self._endings[last] = self._block(last).stationary_stage()
        ending = self._endings[last]
        key = (*spells[:-1], (last, 0))
        if key not in self._schedules:
            if len(self._schedules) == _KEPT_SCHEDULES:
                del self._schedules[next(iter(self._schedules))]
            self._schedules[key] = self._early_stages(spells[:-1], ending.rule)
        return [*self._schedules[key], (slice(edges[-2], None), ending)], ending.rule

    def _early_stages(self, spells: Spells, rule: Array) -> list[tuple[slice, Stage]]:
        stages = []
        end = sum(length for _, length in spells)
        for regime, length in reversed(spells):
            block = self._block(regime)
            if length > _SHORT_SPELL:
                rule = block.rule_before(rule, length.bit_length() - 1)
            for width in [length] if length > _SHORT_SPELL else [1] * length:
                stage = Stage(block, rule)
                stages.append((slice(end - width, end), stage))
                rule, end = stage.rule_before, end - width
        return stages[::-1]

    def _block(self, regime: tuple[float, ...]) -> Block:
        *y, x, constants = self.steady.point
        x[self._switches] = regime
        slopes = self.model.system.jacobians(y[0], y[1], y[2], x, constants)
        weights = sparse.diags_array(self._weights)
        scaled = Jacobians(*(sparse.csc_array(weights @ block) for block in slopes))
        return Block(scaled, self._states, self._leads)

    def _approach(
        self, stack: Stack, path: Array, inverse: Approximation, tolerance: float
    ) -> Attempt:
        """Solve ever larger shares of the experiment, each from the solution of the last."""
        y, _, _, x, _ = self.steady.point
        calm = np.where(self._switches[:, None], stack.exogenous, x[:, None])
        done, stride, steps = 0.0, 1.0, 0
        while stride >= _SMALLEST_STRIDE:
            share = min(1.0, done + stride)
            part = replace(
                stack,
                initial=y + share * (stack.initial - y),
                exogenous=calm + share * (stack.exogenous - calm),
            )
            attempt = newton(part, path, inverse, tolerance)
            steps += attempt.steps
            if attempt.error > tolerance:
                stride = (share - done) / 2
            elif share == 1:
                return attempt._replace(steps=steps)
            else:
                path, done = attempt.path, share
        raise ConvergenceError(
            f"no path was found beyond {done:.0%} of the experiment's size: "
            + stack.worst(attempt.residuals)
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
