"""The Bayesian interacted panel VAR, in recursive form (Towbin and Weber 2011)."""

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
from paperlib.timeseries.panel.design import Effects, Exogenous, PanelDesign, panel_design
from paperlib.timeseries.var.dynamics import is_explosive, run_var
from paperlib.user_data.sample import Omit


@dataclass(frozen=True, kw_only=True, eq=False, repr=False)
class PanelVAR:
    """Posterior draws of a panel VAR, from `fit_panel_var`.

    Attributes:
        design: The regressions' data. `design.names` names the regressors, and `design.index` has
            the unit and date of each observation used.
        coefficients: For each equation, (draw, regressor). The regressors are the lags and then
            the variables ordered before it, each followed by its product with the state, if any.
        variances: (draw, equation), of the structural errors.
        diagnostics: The settings, and the counts of "units", of "rows" given and of "observations"
            used.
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
        """Responses to one variable's shock, with the state held at `at` through every horizon.

        Args:
            at: The state, in the unit of the `interact` column. None if there is no interaction.
            horizon: The last horizon, in periods; 0 is impact.
            shock: The variable whose shock it is; by default the first.
            size: How far that variable moves on impact, in its own unit; by default one standard
                deviation of its shock.

        Returns:
            The posterior median, (horizon + 1, variable), and every draw, in the data's units.
            Explosive draws are kept, and the diagnostic "explosive_share" is their share at
            this state.

        Warns:
            UserWarning: If `at` lies outside the sample's range of the state.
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
        """The draws of `responses` alone, which is faster in a search over states.

        Args:
            at: The state, in the unit of the `interact` column. None if there is no interaction.
            horizon: The last horizon, in periods; 0 is impact.
            shock: The variable whose shock it is; by default the first.
            size: How far that variable moves on impact, in its own unit; by default one standard
                deviation of its shock.

        Returns:
            (draw, horizon + 1, variable), in the units of the data.
        """
        shock = self.design.variables[0] if shock is None else shock
        return self._simulate(at, horizon, shock, size)[1]

    def summary(self) -> pd.DataFrame:
        """The posterior of each parameter, and how well its chain has converged.

        Returns:
            A row by equation and parameter, with the posterior `mean` and `sd`, the z-score of
            `geweke`, and the `effective_sample_size`.
        """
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
        rows = [
            coefficients.T if at is None else _at_state(coefficients.T, at)
            for coefficients in self.coefficients
        ]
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
    exogenous: Exogenous = None,
    omit: Omit = None,
    prior: NormalGammaPrior | None = None,
    draws: int = 1000,
    burn_in: int = 1000,
    seed: int = 0,
) -> PanelVAR:
    r"""Posterior draws of a panel VAR whose coefficients may vary with a state.

    For unit :math:`i` at date :math:`t`, with :math:`y` a row of variables in deviations from the
    unit's trend, and :math:`s` the lagged state, such as debt,

    .. math::
        y_{it} = \sum_{j=0}^{p} y_{i,t-j} (B_j + C_j s_{it}) + e_{it}.

    :math:`B_0` and :math:`C_0` are strictly upper triangular and the errors :math:`e` are
    uncorrelated, so each equation is its own regression, drawn by Gibbs sampling.

    Args:
        data: A row per unit and date, in any order. Units may differ in length, and have gaps
            and missing values: an observation is used if it and its lags are complete.
        unit, time: Columns or index levels. Dates are numbers, periods, timestamps or their text.
        variables: In causal order: on impact, each responds only to those before it.
        interact: The column with the state, used as it is. It may also be one of `variables`.
            None leaves out every :math:`C_j`.
        lags: :math:`p`, in periods.
        interaction_lag: How many periods the state is lagged.
        trend: The terms that each unit has for itself: "none", "constant" (fixed effects),
            "linear" or "quadratic".
        effects: Each series is first taken in deviations from those terms. "first" does no more,
            as in Nickel and Tudyka. "joint" also keeps them in every regression under a flat
            prior, and gives each unit a coefficient on the state (unless a variable is the state,
            or a transform of it), so that a direct effect of the state is not mistaken for
            dynamics. "pooled" adds one constant and one coefficient on the state for all units,
            as Towbin and Weber's toolbox does. In each case, persistence is biased down by an
            amount of order 1 / periods (the Nickell bias).
        where: A column of True and False. Rows that are False help to fit the trends, but enter
            no regression, not even as lags.
        exogenous: Regressors of every equation, unlagged and not interacted with the state: the
            names of columns, or a DataFrame indexed by date, or by unit and date. They lose each
            unit's terms as the variables do. Their coefficients are common to the units, have a
            flat prior, and are not drawn.
        omit: Dates to leave out in every unit: one such as "2020Q2", a range "2020..2021Q2", or a
            list. They count as gaps, and do not help to fit the trends.
        prior: By default `NormalGammaPrior()`, which is loose and centred on least squares.
        draws: How many draws to keep.
        burn_in: How many draws to discard first.
        seed: Fixes the draws.

    Returns:
        A `PanelVAR`, whose `responses` gives the impulse responses at any state.

    Raises:
        InputError: If a unit has a date twice, a regressor is collinear, or rows are too few.

    References:
        Towbin and Weber (2011), "Limits of floating exchange rates: the role of foreign currency
        debt and import structure", IMF Working Paper 11/42.

        Nickel and Tudyka (2013), "Fiscal stimulus in times of high debt: reconsidering multipliers
        and twin deficits", ECB Working Paper 1513, equations 2 to 5.

    Examples:
        In 20 simulated countries, the impact of spending on output is 2 - debt / 50.

        >>> import numpy as np, pandas as pd, paperlib as pl
        >>> rng = np.random.default_rng(0)
        >>> (g, noise), debt = rng.normal(size=(2, 5000)), rng.uniform(20, 120, 5000)
        >>> data = pd.DataFrame({"country": np.arange(5000) // 250, "year": np.arange(5000) % 250})
        >>> data = data.assign(g=g, y=(2 - np.roll(debt, 1) / 50) * g + 0.1 * noise, debt=debt)
        >>> columns = {"unit": "country", "time": "year", "variables": ["g", "y"]}
        >>> model = pl.fit_panel_var(data, **columns, interact="debt")
        >>> [f"{model.responses(at, size=1)['y'][0]:.1f}" for at in (40, 90)]
        ['1.2', '0.2']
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
        exogenous=exogenous,
        omit=omit,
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
        for factor, rng in zip(
            _qr_factors(design), generator(seed).spawn(len(variables)), strict=True
        )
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
    rows = [np.linalg.solve(factor[:-1, :-1], factor[:-1, -1:]) for factor in _qr_factors(design)]
    if states is not None:
        rows = [_at_state(coefficients, np.asarray(states)) for coefficients in rows]
    return _slopes_and_paths(rows, design.lags, design.variables.index(shock), size, horizon)[1]


def _qr_factors(design: PanelDesign) -> list[Array]:
    """For each equation, the R of the QR decomposition of its regressors and its variable."""
    ends = [design.own_column(equation) + 1 for equation in range(len(design.variables))]
    # The equations are nested, so one decomposition serves them all.
    _, factor = full_rank_qr(design.columns[:, : ends[-1]], design.names)
    return [factor[:end, :end] for end in ends]


def _at_state(coefficients: Array, at: float | Array) -> Array:
    """B + C s, from rows that alternate between a term's B and its C."""
    return coefficients[0::2] + at * coefficients[1::2]


def _slopes_and_paths(
    rows: Sequence[Array], lags: int, shocked: int, impulse: float | Array, horizon: int
) -> tuple[Array, Array]:
    """The slopes, (case, lagged variable, variable), and responses, (case, horizon, variable).

    `rows` holds each equation's coefficients, (regressor, case). A case is a draw or a state.
    """
    require_count(horizon, "horizon", minimum=0)
    lagged = lags * len(rows)
    # Cases run along the last axis, where the arithmetic is vectorised.
    reduced_form = np.zeros((len(rows), lagged + 1, rows[0].shape[1]))
    reduced_form[shocked, lagged] = impulse
    for equation, row in enumerate(rows):
        reduced_form[equation, :lagged] = row[:lagged]
        for before in range(equation):
            reduced_form[equation] += row[lagged + before] * reduced_form[before]
    slopes, impact = reduced_form[:, :lagged].T, reduced_form[:, lagged:].T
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
