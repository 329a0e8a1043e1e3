"""A dynamic model, stated once as named nonlinear equations."""

from __future__ import annotations

import copy
import dataclasses
import math
from collections.abc import Callable, Iterable, Mapping
from typing import Any

import numpy as np

from paperlib.core.arrays import as_floats
from paperlib.core.checks import require_known
from paperlib.core.errors import InputError
from paperlib.models.steady_state import SteadyState, find_steady_state
from paperlib.models.symbols import split_names
from paperlib.models.system import Equations, System

Values = Mapping[str, Any] | Callable[[Any], Mapping[str, Any]]


class Model:
    """Equations, parameters and a way to the steady state. A model never changes.

        def equations(v, p):
            yield "Euler", 1 / v.c == p.beta * p.alpha * v.y(+1) / v.k / v.c(+1)
            yield "production", v.y == exp(v.z) * v.k(-1) ** p.alpha
            yield "resources", v.y == v.c + v.k

        model = Model(equations, variables="c k y", exogenous="z",
                      parameters={"alpha": 0.3, "beta": 0.99}, guess={"c": 1, "k": 0.2, "y": 1})

    Args:
        equations: Takes the variables and the parameters, and yields (name, left == right) or
            returns a dict of them. `v.k(-1)` is a lag, `v.c(+2)` a lead and `v.y.steady` the
            steady-state value. Use casadi's `exp`, `log` and so on. Variables declared with
            `indexed` are columns: one line then states an equation for each label, `v.y["DE"]`
            picks one element, and `p.weights @ v.y` sums over them.
        variables: The endogenous variables, as a list or as one string.
        exogenous: Variables whose paths are given. They are 0 in the steady state, unless this
            is a dict of their values or `steady_state` gives them.
        parameters: A dict or dataclass of numbers, vectors and matrices.
        calibrated: Further parameters, whose values follow from the steady state.
        steady_state: Takes the parameters and returns known values of variables and of calibrated
            parameters. They are checked against the equations, and never adjusted.
        guess: Starting values for whatever `steady_state` leaves out; Newton's method finds those.
        period: The length of a period, such as "quarter".
    """

    def __init__(
        self,
        equations: Equations,
        *,
        variables: str | Iterable[str],
        exogenous: str | Iterable[str] | Mapping[str, float] = (),
        parameters: Any = None,
        calibrated: str | Iterable[str] | Mapping[str, tuple[int, ...]] = (),
        steady_state: Values | None = None,
        guess: Values | None = None,
        period: str = "period",
    ) -> None:
        self._parameters = _numbers(parameters)
        derived = (
            dict(calibrated)
            if isinstance(calibrated, Mapping)
            else dict.fromkeys(split_names(calibrated), ())
        )
        if shared := set(derived) & set(self._parameters):
            raise InputError(f"parameter {min(shared)!r} is both given and calibrated")
        shapes = {name: np.shape(value) for name, value in self._parameters.items()} | derived
        self.system = System(equations, split_names(variables), split_names(exogenous), shapes)
        self.period = period
        self._exogenous = dict(exogenous) if isinstance(exogenous, Mapping) else {}
        self._known, self._guess = (
            dict(values) if isinstance(values, Mapping) else values
            for values in (steady_state, guess)
        )

    @property
    def variables(self) -> tuple[str, ...]:
        """The names of the endogenous variables."""
        return self.system.variables.names

    @property
    def exogenous(self) -> tuple[str, ...]:
        """The names of the exogenous variables."""
        return self.system.exogenous.names

    @property
    def parameters(self) -> Mapping[str, Any]:
        """A copy of the given parameters; `with_parameters` changes them."""
        return dict(self._parameters)

    def with_parameters(self, values: Any = None, /, **changes: Any) -> Model:
        """The same equations at other parameters. Nothing is differentiated again."""
        changes = _numbers(values) | _numbers(changes)
        shapes = self.system.parameter_shapes
        for name, value in changes.items():
            if name not in self._parameters:
                if name in shapes:
                    raise InputError(f"{name!r} is calibrated: the steady state sets its value")
                require_known([name], self._parameters, "parameter")
            if (shape := getattr(value, "shape", ())) != shapes[name]:
                raise InputError(f"parameter {name!r} must have shape {shapes[name]}, not {shape}")
        other = copy.copy(self)
        other._parameters = self._parameters | changes
        return other

    def steady_state(self) -> SteadyState:
        """The steady state at this model's parameters. It is never stored, so never stale."""
        return find_steady_state(
            self.system, self._parameters, self._exogenous, self._known, self._guess
        )

    def __repr__(self) -> str:
        return (
            f"Model of {len(self.variables):,} variables, {len(self.exogenous):,} exogenous, "
            f"with {len(self.system.parameter_shapes):,} parameters"
        )


def _numbers(parameters: Any) -> dict[str, Any]:
    """Floats and read-only arrays by name."""
    if parameters is None:
        return {}
    if dataclasses.is_dataclass(parameters):
        parameters = {f.name: getattr(parameters, f.name) for f in dataclasses.fields(parameters)}
    numbers: dict[str, Any] = {}
    for name, value in parameters.items():
        if type(value) is float and math.isfinite(value):
            numbers[name] = value
            continue
        array = as_floats(value)
        if array.ndim > 2 or not np.isfinite(array).all():
            raise InputError(
                f"parameter {name!r} must be a finite number, vector or matrix, not {value!r}"
            )
        array.flags.writeable = False
        numbers[name] = array if array.ndim else float(array)
    return numbers
