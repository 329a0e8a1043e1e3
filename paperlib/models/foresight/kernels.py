"""Compiled loops over paths, which are stored (variable, date) so that dates are contiguous."""

from __future__ import annotations

from functools import lru_cache
from typing import NamedTuple

import casadi as ca
import numba
import numpy as np

from paperlib.core.arrays import Array

# Dates evaluated together: enough to fill the vector units, few enough to stay in the cache.
_BLOCK = 80
_OPERATIONS = (
    *(ca.OP_INPUT, ca.OP_OUTPUT, ca.OP_CONST, ca.OP_ADD, ca.OP_SUB, ca.OP_MUL, ca.OP_DIV),
    *(ca.OP_NEG, ca.OP_SQ, ca.OP_TWICE, ca.OP_INV, ca.OP_SQRT, ca.OP_EXP, ca.OP_LOG),
    *(ca.OP_EXPM1, ca.OP_LOG1P, ca.OP_POW, ca.OP_CONSTPOW),
)
(
    _INPUT, _OUTPUT, _CONSTANT, _ADD, _SUBTRACT, _MULTIPLY, _DIVIDE,
    _NEGATE, _SQUARE, _TWICE, _INVERT, _SQRT, _EXP, _LOG,
    _EXPM1, _LOG1P, _POWER, _CONSTANT_POWER,
) = range(len(_OPERATIONS))  # fmt: skip

Rows = tuple[Array, Array, Array]
"""A sparse matrix by rows: where each row starts, then the columns and values of its entries."""


class Program(NamedTuple):
    """A casadi function as rows of (operation, result, first operand, second operand)."""

    steps: Array
    numbers: Array
    registers: int


@lru_cache(maxsize=8)
def translate(function: ca.Function) -> Program | None:
    """The residual function as a `Program`, or None if it uses an operation that `run` lacks."""
    codes = {operation: code for code, operation in enumerate(_OPERATIONS)}
    steps, numbers = [], []
    for k in range(function.n_instructions()):
        if (code := codes.get(function.instruction_id(k))) is None:
            return None
        if code == _CONSTANT:
            numbers.append(function.instruction_constant(k))
            operands = [len(numbers) - 1]
        else:
            operands = function.instruction_input(k)
        steps.append((code, function.instruction_output(k)[-1], operands[0], operands[-1]))
    return Program(np.array(steps, np.int32), np.array(numbers, float), function.sz_w())


@numba.njit(cache=True, error_model="numpy")
def run(
    steps: Array, numbers: Array, registers: int, y: Array, x: Array, constants: Array, out: Array
) -> None:
    """Residuals at every date. `y` has one more date at each end than `x` and `out`.

    casadi interprets its instructions anew for each date; here each one serves a block of dates.
    """
    # Each register alternates between two rows, since a loop that writes over its own operand
    # is not vectorised.
    work = np.empty((2 * registers, _BLOCK))
    rows = 2 * np.arange(registers)
    for start in range(0, out.shape[1], _BLOCK):
        width = min(_BLOCK, out.shape[1] - start)
        for k in range(len(steps)):
            code, target, first, second = steps[k, 0], steps[k, 1], steps[k, 2], steps[k, 3]
            if code == _OUTPUT:
                a, result = work[rows[first]], out[target, start:]
                for t in range(width):
                    result[t] = a[t]
                continue
            result = work[rows[target] ^ 1]
            if code == _CONSTANT or (code == _INPUT and first == 4):
                value = numbers[first] if code == _CONSTANT else constants[second]
                for t in range(width):
                    result[t] = value
            elif code == _INPUT:
                a = x[second, start:] if first == 3 else y[second, start + first :]
                for t in range(width):
                    result[t] = a[t]
            else:
                _apply(code, work[rows[first]], work[rows[second]], result, width)
            rows[target] ^= 1


@numba.njit(inline="always", error_model="numpy")
def _apply(code: int, a: Array, b: Array, result: Array, width: int) -> None:
    if code == _MULTIPLY:
        for t in range(width):
            result[t] = a[t] * b[t]
    elif code == _ADD:
        for t in range(width):
            result[t] = a[t] + b[t]
    elif code == _SUBTRACT:
        for t in range(width):
            result[t] = a[t] - b[t]
    elif code == _DIVIDE:
        for t in range(width):
            result[t] = a[t] / b[t]
    else:
        for t in range(width):
            result[t] = _rare(code, a[t], b[t])


@numba.njit(inline="always", error_model="numpy")
def _rare(code: int, a: float, b: float) -> float:
    if code == _EXP:
        return np.exp(a)
    if code == _LOG:
        return np.log(a)
    if code == _NEGATE:
        return -a
    if code == _SQUARE:
        return a * a
    if code == _TWICE:
        return a + a
    if code == _INVERT:
        return 1 / a
    if code == _SQRT:
        return np.sqrt(a)
    if code == _EXPM1:
        return np.expm1(a)
    if code == _LOG1P:
        return np.log1p(a)
    return np.power(a, b)


@numba.njit(cache=True, fastmath={"contract"})
def subtract_product(matrix: Rows, source: Array, target: Array, upwards: bool) -> None:
    """target -= matrix @ source, row by row.

    With a strictly triangular matrix and `source` the same as `target`, this solves a triangular
    system with a unit diagonal: `upwards` starts from the last row.
    """
    pointers, columns, values = matrix
    count = len(pointers) - 1
    for step in range(count):
        row = count - 1 - step if upwards else step
        result = target[row]
        for entry in range(pointers[row], pointers[row + 1]):
            weight, other = values[entry], source[columns[entry]]
            for t in range(len(result)):
                result[t] -= weight * other[t]


@numba.njit(cache=True)
def recurse(matrix: Array, path: Array) -> None:
    """path[t] += matrix @ path[t-1], in place, for a path stored (date, variable)."""
    for t in range(1, len(path)):
        path[t] += np.dot(matrix, path[t - 1])
