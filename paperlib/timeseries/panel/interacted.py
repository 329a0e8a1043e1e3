r"""The Bayesian interacted panel VAR, in recursive form (Towbin and Weber 2011).

For unit i at date t, with y a row of variables in deviations from the unit's trend,

    y(i,t) = y(i,t) A0(s) + y(i,t-1) A1(s) + ... + y(i,t-p) Ap(s) + e(i,t),   Aj(s) = Bj + Cj s.

The state s is a lagged variable, such as debt. A0 is strictly upper triangular and the errors are
uncorrelated, so each equation is its own regression (Nickel and Tudyka 2013, eqs. 2-5).
"""

import warnings
from collections.abc import Mapping, Sequence
from dataclasses import asdict, dataclass
from numbers import Real
from typing import Any

import numpy as np
import pandas as pd

from paperlib.core.arrays import Array
from paperlib.core.checks import require_count, require_known
from paperlib.core.convergence import effective_sample_size, geweke
from paperlib.core.errors import InputError
from paperlib.core.seeds import generator
from paperlib.responses import Responses
from paperlib.timeseries.bayes.normal_gamma import NormalGammaPrior, sample_regression
from paperlib.timeseries.design import Trend, full_rank_qr
from paperlib.timeseries.panel.design import Effects, PanelDesign, panel_design
from paperlib.timeseries.var.dynamics import is_explosive, run_var


@dataclass(frozen=True, kw_only=True, eq=False, repr=False)
class PanelVAR:
    """Posterior draws of a panel VAR, from `fit_panel_var`.

    Attributes:
        coefficients: For each equation, (draw, regressor); `design.names` names the regressors.
        variances: (draw, equation), of the structural errors.
    """

    design: PanelDesign
    coefficients: tuple[Array, ...]
    variances: Array
    diagnostics: Mapping[str, Any]

    def __repr__(self) -> str:
        design = self.design
        interaction = "" if design.interact is None else f", interacted with {design.interact}"
        return (
            f"Panel VAR({design.lags}) of {', '.join(design.variables)}{interaction}, "
            f"{len(self.variances):,} draws"
        )

    def responses(
        self,
        at: float | None = None,
        *,
        horizon: int = 20,
        shock: str | None = None,
        size: float | None = None,
    ) -> Responses:
        """Responses to a shock to one variable, by default the first, with the state held at `at`.

        That variable moves by `size` on impact, by default one standard deviation of its shock.
        Every draw is kept, and the diagnostics give the share that is explosive at this state.
        """
        design = self.design
        shock = design.variables[0] if shock is None else shock
        slopes, paths = self._simulate(at, horizon, shock, size)
        explosive = float(is_explosive(slopes, design.lags).mean())
        return Responses.from_posterior(
            paths,
            design.variables,
            shock=shock,
            period=design.period,
            diagnostics={**self.diagnostics, "at": at, "explosive_share": explosive},
        )

    def paths(
        self,
        at: float | None = None,
        *,
        horizon: int = 20,
        shock: str | None = None,
        size: float | None = None,
    ) -> Array:
        """The draws of `responses` alone, (draw, horizon, variable), for a search over states."""
        shock = self.design.variables[0] if shock is None else shock
        return self._simulate(at, horizon, shock, size)[1]

    def summary(self) -> pd.DataFrame:
        """A row per parameter: posterior mean and sd, Geweke's z and the effective sample size."""
        tables = {}
        for equation, name in enumerate(self.design.variables):
            draws = np.column_stack([self.coefficients[equation], self.variances[:, equation]])
            tables[name] = pd.DataFrame(
                {
                    "mean": draws.mean(axis=0),
                    "sd": draws.std(axis=0, ddof=1),
                    "geweke": geweke(draws[None])[0],
                    "effective_sample_size": effective_sample_size(draws[None]),
                },
                index=[*self.design.names[: draws.shape[1] - 1], "error variance"],
            )
        return pd.concat(tables, names=["equation", "parameter"])

    def _simulate(
        self, at: float | None, horizon: int, shock: str, size: float | None
    ) -> tuple[Array, Array]:
        require_known([shock], self.design.variables, "variable")
        _check_state(self.design, at)
        shocked = self.design.variables.index(shock)
        impulse = np.sqrt(self.variances[:, shocked]) if size is None else size
        rows = [both.T if at is None else _at_state(both.T, at) for both in self.coefficients]
        return _slopes_and_paths(rows, self.design.lags, shocked, impulse, horizon)


def fit_panel_var(
    data: pd.DataFrame,
    *,
    unit: str,
    time: str,
    variables: Sequence[str],
    interact: str | None = None,
    lags: int = 1,
    interaction_lag: int = 1,
    trend: Trend = "constant",
    effects: Effects = "joint",
    where: str | None = None,
    prior: NormalGammaPrior | None = None,
    draws: int = 1000,
    burn_in: int = 1000,
    seed: int = 0,
) -> PanelVAR:
    """Posterior draws of a panel VAR whose coefficients may vary with a state.

    Args:
        data: A row per unit and date, in any order. Units may differ in length, and have gaps
            and missing values: an observation is used if it and its lags are complete.
        unit, time: Columns or index levels. Dates are numbers, periods, timestamps or their text.
        variables: In causal order: on impact, each responds only to those before it.
        interact: The column with the state, used as it is. It may also be one of `variables`.
        interaction_lag: How many periods the state is lagged.
        trend: The terms that each unit has for itself: "constant" gives fixed effects.
        effects: Each series is first taken in deviations from those terms. "first" does no more,
            as in Nickel and Tudyka. "joint" also keeps them in every regression under a flat
            prior, and gives each unit a coefficient on the state (unless a variable is the state,
            or a transform of it), so that a direct effect of the state is not mistaken for
            dynamics. "pooled" adds one constant and one coefficient on the state for all units,
            as Towbin and Weber's toolbox does. In each case, persistence is biased down by an
            amount of order 1 / periods.
        where: A column of True and False. Rows that are False help to fit the trends, but enter
            no regression, not even as lags.
        prior: By default `NormalGammaPrior()`, which is loose and centred on least squares.
        draws: How many draws to keep, after `burn_in` are discarded.
    """
    require_count(draws, "draws")
    require_count(burn_in, "burn_in", minimum=0)
    prior = prior or NormalGammaPrior()
    design = panel_design(
        data,
        unit=unit,
        time=time,
        variables=variables,
        interact=interact,
        lags=lags,
        interaction_lag=interaction_lag,
        trend=trend,
        effects=effects,
        where=where,
    )
    equations = [
        sample_regression(
            factor,
            observations=len(design.columns) - design.absorbed,
            prior=prior,
            draws=draws,
            burn_in=burn_in,
            rng=rng,
        )
        for factor, rng in zip(_factors(design), generator(seed).spawn(len(variables)), strict=True)
    ]
    return PanelVAR(
        design=design,
        coefficients=tuple(coefficients for coefficients, _ in equations),
        variances=np.column_stack([variances for _, variances in equations]),
        diagnostics={
            "lags": lags,
            "units": design.index.get_level_values(0).nunique(),
            "rows": len(data),
            "observations": len(design.columns),
            "trend": trend,
            "effects": effects,
            "prior": asdict(prior),
            "burn_in": burn_in,
        },
    )


def least_squares_paths(
    design: PanelDesign, states: Sequence[float] | None, *, horizon: int, shock: str, size: float
) -> Array:
    """Least-squares responses, (state, horizon, variable), in which `shock` first moves by `size`.

    They lie close to the posterior medians under the default prior, and need no draws. Without an
    interaction `states` is None, and there is one set of responses.
    """
    require_known([shock], design.variables, "variable")
    for at in [None] if states is None else [min(states), max(states)]:
        _check_state(design, at)
    rows = [np.linalg.solve(factor[:-1, :-1], factor[:-1, -1:]) for factor in _factors(design)]
    if states is not None:
        rows = [_at_state(both, np.asarray(states)) for both in rows]
    return _slopes_and_paths(rows, design.lags, design.variables.index(shock), size, horizon)[1]


def _factors(design: PanelDesign) -> list[Array]:
    """For each equation, the R of the QR decomposition of its regressors and its variable."""
    ends = [design.own_column(equation) + 1 for equation in range(len(design.variables))]
    # The equations are nested, so one decomposition serves them all.
    _, factor = full_rank_qr(design.columns[:, : ends[-1]], design.names)
    return [factor[:end, :end] for end in ends]


def _at_state(both: Array, at: float | Array) -> Array:
    return both[0::2] + at * both[1::2]


def _slopes_and_paths(
    rows: Sequence[Array], lags: int, shocked: int, impulse: float | Array, horizon: int
) -> tuple[Array, Array]:
    """The slopes, (case, lagged variable, variable), and responses, (case, horizon, variable).

    `rows` holds each equation's coefficients, (regressor, case). A case is a draw or a state.
    """
    require_count(horizon, "horizon", minimum=0)
    lagged = lags * len(rows)
    # Cases run along the last axis, where the arithmetic is vectorised.
    solved = np.zeros((len(rows), lagged + 1, rows[0].shape[1]))
    solved[shocked, lagged] = impulse
    for equation, row in enumerate(rows):
        solved[equation, :lagged] = row[:lagged]
        for before in range(equation):
            solved[equation] += row[lagged + before] * solved[before]
    slopes, impact = solved[:, :lagged].T, solved[:, lagged:].T
    return slopes, run_var(slopes, impact, lags=lags, periods=horizon + 1)


def _check_state(design: PanelDesign, at: float | None) -> None:
    name, state = design.interact, design.state
    if state is None:
        if at is not None:
            raise InputError(f"at={at!r} needs an interaction, and this model has none")
        return
    span = f"{name!r}, which runs from {state.min():.4g} to {state.max():.4g}"
    if not (isinstance(at, Real) and np.isfinite(at)):
        raise InputError(f"at must be one value of {span}; it is {at!r}")
    if not state.min() <= at <= state.max():
        warnings.warn(f"at={at:g} lies outside the sample of {span}", stacklevel=4)
