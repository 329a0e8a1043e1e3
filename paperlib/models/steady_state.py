"""Steady states: given values are checked, and the rest are found by Newton's method."""

from __future__ import annotations

from collections.abc import Mapping
from contextlib import suppress
from dataclasses import dataclass
from typing import Any

import casadi as ca
import numpy as np
import pandas as pd
from scipy import linalg

from paperlib.core.arrays import Array
from paperlib.core.checks import require_known
from paperlib.core.errors import (
    InputError,
    SteadyStateError,
)
from paperlib.models.symbols import Namespace
from paperlib.models.system import Jacobians, System, evaluate

TOLERANCE = 1e-9
"""The largest gap between an equation's sides, relative to the larger side if that exceeds 1."""
_MAX_STEPS = 200


@dataclass(frozen=True, kw_only=True, eq=False, repr=False)
class SteadyState:
    """A point at which every equation holds, from `Model.steady_state`.

    Index it by a variable's or a parameter's name, as in `steady["k"]`.

    Attributes:
        system: The equations.
        constants: The system's constants: parameters, then variables, then exogenous variables.
        depends_on: The given parameters that can move the other constants.
    """

    system: System
    constants: Array
    depends_on: frozenset[str]

    @property
    def values(self) -> Array:
        """The system's y: the declared variables, then the auxiliary ones."""
        return self.constants[self.system.steady_y]

    @property
    def exogenous(self) -> Array:
        """The exogenous variables."""
        return self.constants[len(self.constants) - len(self.system.exogenous) :]

    @property
    def parameters(self) -> dict[str, Any]:
        """Given and calibrated parameters."""
        return {name: self[name] for name in self.system.parameter_shapes}

    @property
    def point(self) -> tuple[Array, Array, Array, Array, Array]:
        """The arguments of the system's residuals and Jacobians."""
        values = self.values
        return values, values, values, self.constants[self.system.steady_x], self.constants

    def jacobians(self) -> Jacobians:
        return self.system.jacobians(*self.point)

    def __getitem__(self, name: str) -> Any:
        """The value of a variable or a parameter.

        Args:
            name: Such as "k", "y[DE]", or "y" for a whole indexed family.

        Returns:
            Its level: a float, or an array for a family, a vector or a matrix.
        """
        if name not in self.system.slots:
            require_known([name], self.system.slots, "variable or parameter")
        value = self.constants[self.system.slots[name]]
        return value if np.ndim(value) else float(value)

    def to_series(self) -> pd.Series:
        """The steady state as a table.

        Returns:
            The level of each endogenous variable, by name, in the order declared.
        """
        names = self.system.variables.names
        return pd.Series(self.values[: len(names)], names, name="steady state")

    def __repr__(self) -> str:
        return repr(self.to_series())


def find_steady_state(
    system: System,
    parameters: Mapping[str, Any],
    exogenous: Mapping[str, float],
    known: Any,
    guess: Any,
) -> SteadyState:
    """See `Model`, which calls this."""
    constants = np.zeros(system.arguments.constants.numel())
    unknown = np.arange(len(constants)) < len(constants) - len(system.exogenous)
    unknown[_assign(system, constants, parameters)] = False
    unknown[_assign(system, constants, exogenous)] = False
    reader = Namespace(parameters, "parameter")
    unknown[_assign(system, constants, _call(known, parameters, reader))] = False
    depends_on = frozenset(parameters.keys() & vars(reader))
    if unknown.any():
        guessed, missing = np.zeros(len(constants)), unknown.copy()
        missing[_assign(system, guessed, _call(guess, parameters, reader))] = False
        if missing.any():
            names = [name for name, slot in system.slots.items() if missing[slot].any()]
            raise InputError(f"neither steady_state nor guess gives a value for {names[:12]}")
        constants[unknown] = guessed[unknown]
        constants = _newton(system, constants, np.flatnonzero(unknown))
        depends_on = frozenset(parameters)
    gaps = np.abs(_relative_residuals(system, constants))
    if not gaps.max() <= TOLERANCE:
        worst = np.argsort(-np.nan_to_num(gaps, nan=np.inf), kind="stable")[:3]
        listed = "; ".join(
            f"{system.equations[row]!r} "
            + (f"is off by {gaps[row]:.3g}" if np.isfinite(gaps[row]) else "is not a number")
            for row in worst
            if not gaps[row] <= TOLERANCE
        )
        what = "no steady state was found" if unknown.any() else "the steady state does not hold"
        raise SteadyStateError(f"{what}: equation {listed}")
    constants.flags.writeable = False
    return SteadyState(system=system, constants=constants, depends_on=depends_on)


def _call(source: Any, parameters: Mapping[str, Any], reader: Namespace) -> Mapping[str, Any]:
    if source is None:
        return {}
    try:
        with np.errstate(all="ignore"):
            values = source(reader) if callable(source) else source
    except ArithmeticError as error:
        raise SteadyStateError(f"the steady state cannot be computed: {error}") from error
    if not isinstance(values, Mapping):
        raise InputError(f"steady_state and guess must give a dict by name, not {values!r}")
    if not parameters.keys().isdisjoint(values):
        name = min(parameters.keys() & values.keys())
        raise InputError(f"{name!r} is a given parameter; declare it as calibrated to set it here")
    return values


def _assign(system: System, constants: Array, values: Mapping[str, Any]) -> list[int]:
    """Write `values` into `constants`, and return the positions written."""
    # Most models hold single numbers only, and estimation comes here thousands of times.
    with suppress(KeyError, TypeError, ValueError):
        written = [system.scalar_slots[name] for name in values]
        constants[written] = np.fromiter(values.values(), float, len(written))
        return written
    written = []
    for name, value in values.items():
        if name not in system.slots:
            require_known([name], system.slots, "variable or parameter")
        slot = system.slots[name]
        if isinstance(value, complex):
            raise SteadyStateError(f"the steady state of {name!r} is not a real number: {value}")
        try:
            constants[slot] = value
        except (TypeError, ValueError) as error:
            raise InputError(f"{name!r} takes shape {np.shape(slot)}, not {value!r}") from error
        written += [slot] if isinstance(slot, int) else np.ravel(slot).tolist()
    return written


def _relative_residuals(system: System, constants: Array) -> Array:
    return evaluate(system.static_function, constants)[1]


def _newton(system: System, constants: Array, unknown: Array) -> Array:
    """Damped Gauss-Newton steps, since known values may leave more equations than unknowns."""
    function: ca.Function = system.static_jacobian_function
    rows, columns = function.sparsity_out(0).get_triplet()
    jacobian = np.zeros(function.size_out(0))
    residuals, gaps = evaluate(system.static_function, constants)
    for _ in range(_MAX_STEPS):
        jacobian[rows, columns] = evaluate(function, constants)[0]
        on_unknowns = jacobian[:, unknown]
        if np.abs(gaps).max() < 1e-14 or not np.isfinite(on_unknowns.sum() + residuals.sum()):
            break
        # Equations come in any units, so each is measured by its own largest derivative.
        scale = np.abs(on_unknowns).max(axis=1)
        scale[scale == 0] = 1.0
        step = linalg.lstsq(
            on_unknowns / scale[:, None], -residuals / scale, lapack_driver="gelsy"
        )[0]
        for length in 0.5 ** np.arange(30):
            trial = constants.copy()
            trial[unknown] += length * step
            new_residuals, new_gaps = evaluate(system.static_function, trial)
            if np.abs(new_residuals / scale).max() < 1e100 and (
                np.linalg.norm(new_residuals / scale) < np.linalg.norm(residuals / scale)
            ):
                constants, residuals, gaps = trial, new_residuals, new_gaps
                break
        else:
            break
    return constants
