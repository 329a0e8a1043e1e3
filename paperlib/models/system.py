"""A model's equations, reduced to one lead and one lag and differentiated exactly.

    f(y[t-1], y[t], y[t+1], x[t]; constants) = 0

y holds the declared variables, then auxiliary ones such as "g(-1)" for longer leads and lags.
x holds the exogenous terms: each exogenous variable today, then any of their leads and lags.
The constants are the parameters (matrices row by row), then the steady state of the declared
and of the exogenous variables.
"""

from __future__ import annotations

from collections.abc import Callable, Iterable, Mapping, Sequence
from functools import cached_property
from typing import Any, NamedTuple

import casadi as ca
import numpy as np
from scipy import sparse

from paperlib.core.arrays import Array
from paperlib.core.errors import InputError
from paperlib.models.equation_checks import read_equations, require_square, require_structural_rank
from paperlib.models.symbols import DatedSymbols, Layout, Namespace, dated

Equations = Callable[[Any, Any], Mapping[str, Any] | Iterable[tuple[str | Sequence[str], Any]]]


class Jacobians(NamedTuple):
    """Derivatives of the residuals (rows), as SciPy sparse arrays."""

    lag: sparse.csc_array
    now: sparse.csc_array
    lead: sparse.csc_array
    exogenous: sparse.csc_array


class Arguments(NamedTuple):
    """The casadi columns on which the residuals depend."""

    lag: ca.SX
    now: ca.SX
    lead: ca.SX
    exogenous: ca.SX
    constants: ca.SX


class System:
    """The symbolic part of a model, which no parameter value changes.

    Attributes:
        variables: The layout of the declared variables, which come first in y.
        exogenous: The layout of the exogenous variables, which come first in x.
        names: Every element of y.
        origins: For each element of y, (declared position, shift).
        exogenous_terms: For each element of x, (exogenous position, shift).
        equations: The name of each residual.
        slots: Where each parameter and each steady-state value sits among the constants.
        steady_y, steady_x: The positions among the constants of y and x in the steady state.
        arguments, left, right: The symbols, and the two sides of the equations.
    """

    def __init__(
        self,
        equations: Equations,
        variables: Sequence[str],
        exogenous: Sequence[str],
        parameter_shapes: Mapping[str, tuple[int, ...]],
    ) -> None:
        self.variables, self.exogenous = Layout(variables), Layout(exogenous)
        self.parameter_shapes = dict(parameter_shapes)
        symbols = DatedSymbols(Layout([*variables, *exogenous]))
        if shared := set(parameter_shapes) & set(symbols.layout.positions):
            raise InputError(f"{min(shared)!r} is declared as a variable and as a parameter")
        parameters = {name: ca.SX.sym(name, *shape) for name, shape in parameter_shapes.items()}
        written = equations(symbols.namespace(), Namespace(parameters, "parameter"))
        names, left, right = read_equations(written, symbols.layout)
        used = {symbol.element_hash() for symbol in ca.symvar(_column([*left, *right]))}
        dates = [
            (position, shift)
            for (position, shift), symbol in symbols.made.items()
            if shift is not None and symbol.element_hash() in used
        ]
        count = len(variables)
        require_square(names, variables, {position for position, _ in dates})

        self.exogenous_terms = tuple(
            [(position, 0) for position in range(len(exogenous))]
            + sorted((at - count, shift) for at, shift in dates if at >= count and shift)
        )
        auxiliary = {
            (position, step * int(np.sign(shift)))
            for position, shift in dates
            for step in range(1, abs(shift))
            if position < count
        }
        self.origins = tuple([(position, 0) for position in range(count)] + sorted(auxiliary))
        self.names = tuple(dated(variables[position], shift) for position, shift in self.origins)

        # An auxiliary variable is a new symbol, and the dated symbol lies one step beyond it.
        def element(position: int, shift: int, step: int) -> ca.SX:
            if shift == 0 or shift * step > 0:
                return symbols.at([position], shift + step)
            return ca.SX.sym(f"{dated(variables[position], shift)}@{step:+d}")

        lag, now, lead = (
            _column([element(*origin, step) for origin in self.origins]) for step in (-1, 0, 1)
        )
        for row, (position, shift) in enumerate(self.origins[count:], start=count):
            names.append(f"definition of {self.names[row]}")
            left.append(now[row])
            right.append(symbols.at([position], shift))
        self.equations = tuple(names)
        self.left, self.right = _column(left), _column(right)
        self.arguments = Arguments(
            lag,
            now,
            lead,
            _column([symbols.at([count + at], shift) for at, shift in self.exogenous_terms]),
            _column(
                [ca.vec(symbol.T) for symbol in parameters.values()]
                + [symbols.at(range(len(symbols.layout)), None)]
            ),
        )
        self.slots = _slots(parameter_shapes, symbols.layout)
        self.scalar_slots = {name: at for name, at in self.slots.items() if isinstance(at, int)}
        start = self.arguments.constants.numel() - len(symbols.layout)
        self.steady_y = np.array([start + at for at, _ in self.origins], int)
        self.steady_x = np.array([start + count + at for at, _ in self.exogenous_terms], int)
        self.residual_function = self.function("residuals", [self.left - self.right])
        require_structural_rank(
            self.left - self.right, self.arguments[:3], self.equations, self.names
        )

    def __getstate__(self) -> dict[str, Any]:
        # casadi pickles functions but not bare symbols, and workers need a copy of the model.
        sides = ca.Function("sides", list(self.arguments), [self.left, self.right])
        return self.__dict__ | {"arguments": sides, "left": None, "right": None}

    def __setstate__(self, state: dict[str, Any]) -> None:
        self.__dict__.update(state)
        self.arguments = Arguments(*state["arguments"].sx_in())
        self.left, self.right = state["arguments"](*self.arguments)

    def function(self, name: str, outputs: Sequence[ca.SX]) -> ca.Function:
        """A casadi function of (lag, now, lead, exogenous, constants)."""
        return ca.Function(name, list(self.arguments), list(outputs), {"cse": True})

    @cached_property
    def jacobian_function(self) -> ca.Function:
        """The four sparse Jacobians, in the order of `Jacobians`."""
        residuals = self.left - self.right
        return self.function("jacobians", [ca.jacobian(residuals, x) for x in self.arguments[:4]])

    def at_steady_state(self, expressions: Sequence[ca.SX]) -> list[ca.SX]:
        """The expressions with every variable at its steady state: functions of the constants."""
        constants = self.arguments.constants
        y, x = (_column([constants[int(i)] for i in at]) for at in (self.steady_y, self.steady_x))
        return ca.substitute(list(expressions), list(self.arguments[:4]), [y, y, y, x])

    @cached_property
    def static_function(self) -> ca.Function:
        """From the constants to the steady-state residuals, as they are and relative to size."""
        left, right = self.at_steady_state([self.left, self.right])
        size = ca.fmax(1, ca.fmax(ca.fabs(left), ca.fabs(right)))
        outputs = [ca.densify(left - right), ca.densify((left - right) / size)]
        return ca.Function("static", [self.arguments.constants], outputs)

    @cached_property
    def static_jacobian_function(self) -> ca.Function:
        """From the constants to the derivatives of the steady-state residuals by them."""
        constants = self.arguments.constants
        jacobian = ca.jacobian(self.static_function(constants)[0], constants)
        return ca.Function("static_jacobian", [constants], [jacobian])

    def residuals(
        self, lag: Array, now: Array, lead: Array, exogenous: Array, constants: Array
    ) -> Array:
        """Residuals at one date, or at many if the first four arguments have a row for each."""
        function = self.residual_function
        if np.ndim(now) == 2:
            function = function.map(len(now), [False] * 4 + [True], [False])
        return evaluate(function, lag, now, lead, exogenous, constants)[0].reshape(np.shape(now))

    def jacobians(
        self, lag: Array, now: Array, lead: Array, exogenous: Array, constants: Array
    ) -> Jacobians:
        """Exact derivatives at one date."""
        function = self.jacobian_function
        blocks = []
        for block, values in enumerate(evaluate(function, lag, now, lead, exogenous, constants)):
            pattern = function.sparsity_out(block)
            indices = (np.array(pattern.row(), int), np.array(pattern.colind(), int))
            blocks.append(sparse.csc_array((values, *indices), shape=pattern.shape))
        return Jacobians(*blocks)

    def exogenous_path(self, path: Array, *, before: Array, after: Array) -> Array:
        """x by date, from `path`, (date, exogenous variable), and the values outside it."""
        reach = max((abs(shift) for _, shift in self.exogenous_terms), default=0)
        padded = np.vstack([*[before] * reach, path, *[after] * reach])
        terms = np.empty((len(path), len(self.exogenous_terms)))
        for column, (position, shift) in enumerate(self.exogenous_terms):
            terms[:, column] = padded[reach + shift :, position][: len(path)]
        return terms


def evaluate(function: ca.Function, *arguments: Array) -> list[Array]:
    """Call a casadi function on NumPy memory, without copies. Returns each output's non-zeros."""
    buffer, run = function.buffer()
    inputs = [np.ascontiguousarray(argument, dtype=float).ravel() for argument in arguments]
    outputs = [np.empty(function.nnz_out(i)) for i in range(function.n_out())]
    for i, values in enumerate(inputs):
        if values.size != function.nnz_in(i):
            raise InputError(f"argument {i} has {values.size} values, not {function.nnz_in(i)}")
        buffer.set_arg(i, values.data)
    for i, values in enumerate(outputs):
        buffer.set_res(i, values.data)
    run()
    return outputs


def _column(parts: Sequence[ca.SX]) -> ca.SX:
    return ca.densify(ca.vertcat(ca.SX(0, 1), *parts))


def _slots(shapes: Mapping[str, tuple[int, ...]], layout: Layout) -> dict[str, Any]:
    slots: dict[str, Any] = {}
    start = 0
    for name, shape in shapes.items():
        size = int(np.prod(shape))
        slots[name] = start + np.arange(size).reshape(shape) if shape else start
        start += size
    for name, at in layout.positions.items():
        slots[name] = start + at if isinstance(at, int) else start + np.array(at)
    return slots
