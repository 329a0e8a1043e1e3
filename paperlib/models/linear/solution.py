"""The first-order solution of a model around its steady state."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from functools import cache, lru_cache
from itertools import pairwise
from typing import Any

import casadi as ca
import numpy as np
import pandas as pd
from scipy.linalg.lapack import dgesv

from paperlib.core.arrays import Array, finite_path
from paperlib.core.checks import require_count, require_known
from paperlib.core.errors import (
    InputError,
    SolutionError,
)
from paperlib.models.linear.stable_path import Blocks, by_doubling, by_qz
from paperlib.models.model import Model
from paperlib.models.steady_state import SteadyState
from paperlib.models.symbols import dated, split_names
from paperlib.models.system import System, evaluate
from paperlib.responses import Responses


class SteadyStateJacobian:
    """A system's sparse Jacobian in the steady state, as a function of the constants.

    Attributes:
        function: From the constants to the non-zero derivatives.
        mapped: Gives that function for so many sets of constants at once.
        rows, columns: Their places in [lag of the states, now, lead, exogenous terms].
        states: The elements of y that appear with a lag.
        forward: The equations that hold a lead.
    """

    def __init__(self, system: System) -> None:
        residuals = system.left - system.right
        lag, now, lead, exogenous = (ca.jacobian(residuals, x) for x in system.arguments[:4])
        self.states = np.unique(np.array(lag.sparsity().get_col(), int))
        self.forward = np.unique(np.array(lead.sparsity().row(), int))
        whole = ca.horzcat(*(lag[:, int(state)] for state in self.states), now, lead, exogenous)
        self.rows, self.columns = (np.array(at, int) for at in whole.sparsity().get_triplet())
        self.shape = whole.shape
        self.equations = system.equations
        self.function = ca.Function(
            "jacobian", [system.arguments.constants], system.at_steady_state([whole]), {"cse": True}
        )
        self.mapped = cache(self.function.map)

    def blocks(self, values: Array) -> Blocks:
        if not np.isfinite(values).all():
            name = self.equations[self.rows[np.argmin(np.isfinite(values))]]
            raise SolutionError(f"equation {name!r} has no finite derivative in the steady state")
        count, states, forward = self.shape[0], len(self.states), len(self.forward)
        whole = np.zeros(self.shape, order="F")
        whole[self.rows, self.columns] = values
        now, lead = states + count, states + 2 * count
        inputs = np.zeros((count, self.shape[1] - 2 * count + forward), order="F")
        inputs[:, :states] = whole[:, :states]
        inputs[self.forward, np.arange(states, states + forward)] = 1
        inputs[:, states + forward :] = whole[:, lead:]
        ahead = whole[self.forward, now:lead]
        return Blocks(whole[:, states:now], inputs, ahead, self.states, self.forward)


jacobian_of = lru_cache(maxsize=16)(SteadyStateJacobian)


@dataclass(frozen=True, kw_only=True, eq=False, repr=False)
class LinearSolution:
    r"""A model's decision rules to first order, from `solve_linear`.

    In deviations from the steady state, with :math:`y` the endogenous variables, :math:`s` those
    of them that appear with a lag, and :math:`x` the exogenous terms,

    .. math:: y_t = P s_{t-1} + w_t, \qquad w_t = Q x_t + N A\, E_t w_{t+1}.

    The forcing term :math:`w` carries news of future :math:`x` back to the present, and :math:`A`
    is the Jacobian of the forward-looking equations with respect to :math:`y_{t+1}`.

    Attributes:
        steady: The steady state around which the model is linearised.
        period: The length of a period, such as "quarter".
        on_states: P, (variable, state).
        on_exogenous: Q, (variable, exogenous term).
        on_news: N, (variable, forward-looking equation).
        jacobian_entries: The equations' non-zero derivatives; `blocks` holds them as matrices.
        contemporaneous: The Jacobian with respect to today's variables, once expectations follow
            the rules.
    """

    steady: SteadyState
    jacobian_entries: Array
    blocks: Blocks
    contemporaneous: Array
    on_states: Array
    on_news: Array
    on_exogenous: Array
    period: str

    @property
    def roots(self) -> Array:
        """The eigenvalues of the states' transition matrix, largest in modulus first."""
        roots = np.linalg.eigvals(self.on_states[self.blocks.states])
        return roots[np.argsort(-np.abs(roots))]

    def to_frame(self) -> pd.DataFrame:
        """The decision rules as a table.

        Returns:
            A row for each variable, and a column for each state, such as "k(-1)", and each
            exogenous term. An entry is the derivative in levels, if no later shock is expected.
        """
        system = self.steady.system
        origins = [system.origins[state] for state in self.blocks.states]
        columns = [dated(system.names[at], shift - 1) for at, shift in origins]
        columns += [dated(system.exogenous.names[at], by) for at, by in system.exogenous_terms]
        rules = np.hstack([self.on_states, self.on_exogenous])[: len(system.variables)]
        return pd.DataFrame(rules, system.variables.names, columns)

    def impulse(self, shock: str, *, size: float = 1.0, **options: Any) -> Responses:
        """Responses to a surprise in one exogenous variable, which lasts for one period.

        Args:
            shock: The exogenous variable.
            size: Its deviation from the steady state at horizon 0, in its own units.
            **options: `horizon`, `variables` and `percent`, as for `anticipated`.

        Returns:
            Responses by horizon and variable, without bands.
        """
        return self.anticipated({shock: [size]}, **options)

    def anticipated(
        self,
        paths: Mapping[str, Any],
        *,
        horizon: int = 20,
        variables: str | Sequence[str] | None = None,
        percent: bool = False,
    ) -> Responses:
        """Responses to paths of exogenous variables that everyone learns at horizon 0.

        Args:
            paths: Deviations from the steady state by name, from horizon 0. After its last
                value a path is back at the steady state; it may run beyond `horizon`.
            horizon: The last horizon returned.
            variables: Those to return; all by default.
            percent: Give percent of each variable's steady state, not deviations in levels.

        Returns:
            Responses at horizons 0 to `horizon`, without bands.
        """
        require_count(horizon, "horizon", minimum=0)
        layout = self.steady.system.variables
        names = layout.names if variables is None else split_names(variables)
        columns = [layout.index(name) for name in names]
        terms = exogenous_terms(self.steady.system, paths)
        estimate = self.path(self.forcing(terms), horizon)[:, columns]
        if percent:
            levels = self.steady.values[columns]
            if zero := [name for name, x in zip(names, levels, strict=True) if abs(x) < 1e-12]:
                raise InputError(
                    f"{zero} are 0 in the steady state, so they have no percent change"
                )
            estimate *= 100 / levels
        return Responses(
            variables=tuple(names),
            estimate=estimate,
            shock=", ".join(paths),
            period=self.period,
            units=dict.fromkeys(names, "percent" if percent else "deviation from steady state"),
        )

    def forcing(self, terms: Array) -> Array:
        """The forcing term w by date, from x by date."""
        forcing = terms @ self.on_exogenous.T
        for date in range(len(forcing) - 2, -1, -1):
            forcing[date] += self.on_news @ (self.blocks.lead @ forcing[date + 1])
        return forcing

    def path(self, forcing: Array, horizon: int) -> Array:
        """y by date, from w by date."""
        path = np.zeros((horizon + 1, len(self.on_states)))
        path[: len(forcing)] = forcing[: horizon + 1]
        states = path[:, self.blocks.states]
        transition = self.on_states[self.blocks.states]
        for previous, current in pairwise(states[:-1]):
            current += transition.dot(previous)
        path[1:] += states[:-1] @ self.on_states.T
        return path

    def __repr__(self) -> str:
        count, states = self.on_states.shape
        return f"First-order solution for {count:,} variables, with {states:,} states"


def solve_linear(model: Model) -> LinearSolution:
    r"""The unique bounded solution of a model, to first order around its steady state.

    With :math:`y` and :math:`x` the deviations in levels of the endogenous and the exogenous
    variables, and :math:`A, B, C, D` the exact Jacobians of the equations,

    .. math:: A\, E_t y_{t+1} + B y_t + C y_{t-1} + D x_t = 0.

    The solution's transition matrix :math:`P` solves :math:`A P^2 + B P + C = 0` with no root
    outside the unit circle; unit roots are allowed. The doubling algorithm is tried first. Where it
    cannot prove the solution unique, the generalised Schur (QZ) decomposition decides.

    Args:
        model: The model, at the parameters wanted.

    Returns:
        The decision rules. Their methods `impulse` and `anticipated` give responses.

    Raises:
        SteadyStateError: It names the equations that do not hold.
        IndeterminacyError: There are more stable roots than states. It names the roots.
        ExplosiveError: There are too few, or they belong to other variables. It names the roots.
        SolutionError: The equations are dependent, badly scaled or not differentiable.

    References:
        Blanchard and Kahn (1980), "The solution of linear difference models under rational
        expectations", Econometrica 48(5).

        Klein (2000), "Using the generalized Schur form to solve a multivariate linear rational
        expectations model", Journal of Economic Dynamics and Control 24(10).

    Examples:
        An asset's price is its dividend over 1 - 0.9 * 0.5, which is 1.82 times the dividend.

        >>> import paperlib as pl
        >>> def asset(v, p):
        ...     yield "price", v.q == v.d + 0.9 * v.q(+1)
        ...     yield "dividend", v.d == 0.5 * v.d(-1) + v.e
        >>> model = pl.Model(asset, variables="q d", exogenous="e", steady_state={"q": 0, "d": 0})
        >>> pl.solve_linear(model).impulse("e", horizon=2)["q"].round(2).tolist()
        [1.82, 0.91, 0.45]
    """
    steady = model.steady_state()
    jacobian = jacobian_of(model.system)
    (jacobian_entries,) = evaluate(jacobian.function, steady.constants)
    blocks = jacobian.blocks(jacobian_entries)
    expected = by_doubling(blocks)
    found = None if expected is None else _rules(blocks, expected, tolerance=1e-10)
    found = found or _rules(blocks, by_qz(blocks, jacobian.equations), tolerance=1e-6)
    if found is None:
        raise SolutionError("the model is too badly scaled to solve: rescale its variables")
    contemporaneous, rules = found
    states, both = len(blocks.states), len(blocks.states) + len(blocks.forward)
    return LinearSolution(
        steady=steady,
        jacobian_entries=jacobian_entries,
        blocks=blocks,
        contemporaneous=contemporaneous,
        on_states=rules[:, :states],
        on_news=rules[:, states:both],
        on_exogenous=rules[:, both:],
        period=model.period,
    )


def _rules(blocks: Blocks, expected: Array, *, tolerance: float) -> tuple[Array, Array] | None:
    """Decision rules under these expectations, if the rules bear the expectations out."""
    contemporaneous = blocks.now.copy(order="F")
    contemporaneous[blocks.forward[:, None], blocks.states] += expected
    *_, rules, singular = dgesv(contemporaneous, -blocks.inputs)
    gap = blocks.lead @ rules[:, : len(blocks.states)] - expected
    if singular or not np.vdot(gap, gap) <= tolerance**2 * (1 + np.vdot(expected, expected)):
        return None
    return contemporaneous, rules


def exogenous_terms(system: System, paths: Mapping[str, Any]) -> Array:
    """x by date, in deviations, until the last lag of the longest path has passed."""
    require_known(paths, system.exogenous.names, "exogenous variable")
    if not paths:
        raise InputError("give a path for at least one exogenous variable")
    columns = {}
    for name, path in paths.items():
        columns[system.exogenous.index(name)] = finite_path(path, f"the path of {name!r}")
    lags = -min(shift for _, shift in system.exogenous_terms)
    table = np.zeros((max(map(len, columns.values())) + lags, len(system.exogenous)))
    for column, values in columns.items():
        table[: len(values), column] = values
    rest = np.zeros(len(system.exogenous))
    return system.exogenous_path(table, before=rest, after=rest)
