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
    r"""A dynamic model: its equations, its parameters and a way to its steady state.

    .. math:: E_t\, f(\dots, y_{t-1}, y_t, y_{t+1}, \dots, x_{t-1}, x_t, x_{t+1}, \dots; \theta) = 0

    Here :math:`y` holds the endogenous variables, :math:`x` the exogenous ones and :math:`\theta`
    the parameters. As in Dynare, a variable is dated when it is decided, so the capital used in
    production is `v.k(-1)`. `solve_linear` and `PerfectForesight` solve the same statement.
    A model never changes: `with_parameters` gives a new one.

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
        calibrated: The names of further parameters, whose values follow from the steady state.
            For vectors and matrices, give a dict from each name to its shape.
        steady_state: Known values of variables and of calibrated parameters: a dict, or a function
            from the parameters to one. They are checked against the equations, and never adjusted.
        guess: Starting values, in the same form, for whatever `steady_state` leaves out. Newton's
            method finds those.
        period: The length of a period, such as "quarter". It labels the responses.

    Raises:
        InputError: A name is unknown, or the equations cannot determine the variables.

    Examples:
        In the growth model of Brock and Mirman, a share alpha * beta of output is saved.

        >>> import paperlib as pl
        >>> def growth(v, p):
        ...     yield "Euler", v.c(+1) / v.c == p.beta * p.alpha * v.y(+1) / v.k
        ...     yield "production", v.y == v.k(-1) ** p.alpha
        ...     yield "resources", v.y == v.c + v.k
        >>> model = pl.Model(growth, variables="c k y", parameters={"alpha": 0.3, "beta": 0.9},
        ...                  guess={"c": 0.5, "k": 0.2, "y": 0.7})
        >>> steady = model.steady_state()
        >>> print(f"{steady['k'] / steady['y']:.3f}")
        0.270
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
        """The same equations at other parameters. Nothing is differentiated again.

        Args:
            values: New values, as a dict or a dataclass. Each keeps the shape that it had.
            **changes: New values by keyword. They win over `values`.

        Returns:
            A new model. This one stays as it is.

        Raises:
            InputError: A parameter is unknown, calibrated, not finite or of another shape.
        """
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
        """The point at which every equation holds with all variables constant.

        It is computed on each call, so it always belongs to this model's parameters.

        Returns:
            The levels of the variables and the values of the calibrated parameters. The two sides
            of each equation agree to 1e-9, relative to the larger side if that exceeds 1.

        Raises:
            SteadyStateError: It names the equations that do not hold.
        """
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
