"""Perfect-foresight paths by Newton's method on a sequence-space Jacobian."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass

import numpy as np
from scipy.linalg import lu_factor, lu_solve

from paperlib.core.arrays import Array
from paperlib.core.checks import as_names, require_known
from paperlib.core.errors import ConvergenceError, InputError

Paths = Mapping[str, Array]
_HALVINGS = 8


@dataclass(frozen=True, kw_only=True, eq=False)
class SolvedPaths:
    """The unknowns at the solution, the Newton steps taken and the largest error left."""

    paths: Paths
    steps: int
    error: float


class PathSolver:
    """Factorises one Jacobian, usually the stationary one, and reuses it for any shock.

    `blocks[target, unknown]` is a (period, period) matrix of derivatives; a missing one is zero.
    """

    def __init__(self, blocks: Mapping[tuple[str, str], Array]) -> None:
        self.targets = tuple(dict.fromkeys(target for target, _ in blocks))
        self.unknowns = tuple(dict.fromkeys(unknown for _, unknown in blocks))
        if not blocks or len(self.targets) != len(self.unknowns):
            raise InputError(f"targets {self.targets} and unknowns {self.unknowns} must pair up")
        self.periods = len(next(iter(blocks.values())))
        zero = np.zeros((self.periods, self.periods))
        if shapes := {block.shape for block in blocks.values()} - {zero.shape}:
            raise InputError(f"every block must be {zero.shape}, not {shapes.pop()}")
        jacobian = np.block(
            [[blocks.get((row, column), zero) for column in self.unknowns] for row in self.targets]
        )
        if not np.isfinite(jacobian).all() or np.linalg.slogdet(jacobian).sign == 0:
            raise InputError(f"the Jacobian is singular: {self.targets} do not fix the unknowns")
        self._factors = lu_factor(jacobian)

    def solve(
        self,
        errors: Callable[[Paths], Paths],
        guess: Paths,
        *,
        tolerance: float = 1e-10,
        max_steps: int = 60,
    ) -> SolvedPaths:
        """The unknowns at which the nonlinear `errors` vanish. Its last call is at the solution.

        Broyden's updates correct the Jacobian along the way, and a step that does not lower the
        errors is halved.
        """
        require_known(self.unknowns, guess, "guess")

        def stacked_errors(values: Array) -> Array:
            with np.errstate(all="ignore"):
                found = errors(self._split(values))
            return np.concatenate([found[name] for name in self.targets])

        corrections: list[tuple[Array, Array]] = []

        def newton_step(residual: Array) -> Array:
            step = lu_solve(self._factors, residual)
            for left, right in corrections:
                step += left * (right @ step)
            return step

        values = np.concatenate([np.broadcast_to(guess[n], self.periods) for n in self.unknowns])
        residual = stacked_errors(values)
        for steps in range(max_steps + 1):
            if (error := float(np.abs(residual).max())) < tolerance:
                return SolvedPaths(paths=self._split(values), steps=steps, error=error)
            if not np.isfinite(error) or steps == max_steps:
                break
            full_step = -newton_step(residual)
            for halvings in range(_HALVINGS):
                step = full_step / 2**halvings
                following = stacked_errors(values + step)
                if following @ following < residual @ residual:
                    break
            if not np.isfinite(following).all():
                break
            predicted = newton_step(following - residual)
            if (curvature := step @ predicted) == 0:
                break
            corrections.append(((step - predicted) / curvature, step))
            values, residual = values + step, following
        worst = int(np.argmax(np.where(np.isfinite(residual), np.abs(residual), np.inf)))
        raise ConvergenceError(
            f"no path was found in {steps} steps: {self.targets[worst // self.periods]!r} is off "
            f"by {residual[worst]:.3g} in period {worst % self.periods}"
        )

    def _split(self, values: Array) -> Paths:
        return dict(zip(self.unknowns, values.reshape(-1, self.periods), strict=True))


def difference_jacobians(
    function: Callable[[Paths], Paths], at: Paths, *, inputs: Sequence[str], step: float = 1e-6
) -> dict[tuple[str, str], Array]:
    """Sequence-space Jacobians by brute force, for cheap functions and for checking fast ones."""
    inputs = as_names(inputs)
    require_known(inputs, at, "input")
    base = function(at)
    jacobians = {}
    for name in inputs:
        moved = [function({**at, name: at[name] + bump}) for bump in step * np.eye(len(at[name]))]
        for outcome, path in base.items():
            columns = np.column_stack([result[outcome] for result in moved])
            jacobians[outcome, name] = (columns - path[:, None]) / step
    return jacobians
