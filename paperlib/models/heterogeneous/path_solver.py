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
    """What `PathSolver.solve` found.

    Attributes:
        paths: Each unknown at the solution, (period,).
        steps: The number of quasi-Newton steps taken.
        error: The largest absolute residual left, over all targets and periods.
    """

    paths: Paths
    steps: int
    error: float


class PathSolver:
    r"""A solver for equilibrium paths, by quasi-Newton steps in sequence space.

    With :math:`U` the paths of the unknowns and :math:`H(U)` those of the targets' residuals, such
    as excess demands, it solves :math:`H(U) = 0` by the steps

    .. math:: U \leftarrow U - J^{-1} H(U).

    The Jacobian :math:`J`, usually the stationary one, is factorised once and serves any shock.

    Args:
        blocks: The Jacobian, by (target, unknown). Entry [t, s] of a block is the derivative of the
            target in period t with respect to the unknown in period s. A missing block is zero.

    Attributes:
        targets: The names of the equations, in their order in `blocks`.
        unknowns: The names of the unknowns, as many as the targets.
        periods: The length of each path.

    Raises:
        InputError: The Jacobian is singular, or its blocks differ in shape.

    References:
        Auclert, Bardóczy, Rognlie and Straub (2021), "Using the sequence-space Jacobian to solve
        and estimate heterogeneous-agent models", Econometrica 89(5).

    Examples:
        Supply is the price squared, whose derivative is 2 at a price of 1.

        >>> import numpy as np
        >>> import paperlib as pl
        >>> demand = np.array([1.44, 1.21, 1.0])
        >>> solver = pl.PathSolver({("market", "price"): 2 * np.eye(3)})
        >>> solved = solver.solve(lambda u: {"market": u["price"] ** 2 - demand}, {"price": 1.0})
        >>> solved.paths["price"].round(2).tolist()
        [1.2, 1.1, 1.0]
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
        """The paths of the unknowns at which the nonlinear residuals vanish.

        Broyden's updates correct the Jacobian along the way, and a step that does not lower the sum
        of squared residuals is halved.

        Args:
            errors: The residual function. It maps the unknowns' paths to the targets', all by name
                and (period,). Its last call is at the solution.
            guess: A starting path for each unknown, or one number for all periods.
            tolerance: The largest absolute residual allowed, in the targets' own units.
            max_steps: The most quasi-Newton steps.

        Returns:
            The paths, the number of steps and the residual left.

        Raises:
            ConvergenceError: It names the worst target, its residual and its period.
        """
        require_known(self.unknowns, guess, "guess")

        def stacked_errors(values: Array) -> Array:
            with np.errstate(all="ignore"):
                found = errors(self._split(values))
            return np.concatenate([found[name] for name in self.targets])

        broyden_updates: list[tuple[Array, Array]] = []

        def newton_step(residual: Array) -> Array:
            step = lu_solve(self._factors, residual)
            for left, right in broyden_updates:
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
            if (denominator := step @ predicted) == 0:
                break
            broyden_updates.append(((step - predicted) / denominator, step))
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
    r"""Sequence-space Jacobians by forward differences, one period of one input at a time.

    .. math:: J_{t,s} = \frac{Y_t(X + h\, e_s) - Y_t(X)}{h},

    where :math:`Y` is an outcome's path, :math:`X` an input's, and :math:`e_s` is 1 in period
    :math:`s` alone. It suits cheap functions, and checks `sequence_jacobians`.

    Args:
        function: Maps the inputs' paths to the outcomes', all by name and (period,).
        at: The paths around which to differentiate.
        inputs: The names in `at` to differentiate by.
        step: :math:`h`, in the inputs' own units.

    Returns:
        A matrix [t, s] for each (outcome, input), as `PathSolver` takes them.

    Examples:
        A stock is the sum of all flows so far.

        >>> import numpy as np
        >>> import paperlib as pl
        >>> def stock(paths):
        ...     return {"stock": paths["flow"].cumsum()}
        >>> found = pl.difference_jacobians(stock, {"flow": np.ones(3)}, inputs=["flow"])
        >>> found["stock", "flow"].round(2).tolist()
        [[1.0, 0.0, 0.0], [1.0, 1.0, 0.0], [1.0, 1.0, 1.0]]
    """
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
