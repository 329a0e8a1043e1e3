"""The state-level production function, in the data and in the model (Section 4.5)."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import Any, Literal, NamedTuple, get_args

import numpy as np
import pandas as pd
from scipy.optimize import brentq, minimize_scalar
from scipy.special import expit
from scipy.stats import chi2

from paperlib.core.arrays import Array
from paperlib.core.checks import require_count, require_known
from paperlib.core.errors import InputError
from paperlib.papers.chang_lee.equilibrium import StationaryState
from paperlib.papers.chang_lee.firm import composite_capital
from paperlib.papers.chang_lee.parameters import Parameters

Method = Literal["nls", "gmm"]
Aggregation = Literal["totals", "per firm", "per firm, rival"]
# From nearly fixed proportions to nearly perfect substitutes.
ELASTICITY_RANGE = (0.02, 50.0)
# Beyond these log odds of its share in the composite, a stock has no effect.
_FAR_ODDS = 10.0
_ODDS_TRIED = 60
_SERIES = ["output", "employment", "private_capital", "infrastructure"]


class _Regression(NamedTuple):
    """The best a at given log odds of b, the errors, and their sum of squares once projected."""

    odds: float
    a: float
    errors: Array
    cost: float


@dataclass(frozen=True, eq=False)
class _GrowthEquation:
    """Logs of Y, L, K and N this year and last, and an orthonormal basis of any instruments."""

    now: Array
    before: Array
    instruments: Array | None

    @classmethod
    def of(cls, states: pd.DataFrame, method: Method) -> "_GrowthEquation":
        require_known([method], get_args(Method), "method")
        require_known(_SERIES, states.columns, "column")
        if states.index.nlevels != 2 or (states[_SERIES] <= 0).any(axis=None):
            raise InputError("the panel needs an index of state and year, and positive values")
        logs = np.log(states[_SERIES])
        state, year = (logs.index.get_level_values(level) for level in (0, 1))
        lags = range(3 if method == "gmm" else 2)
        stacked = np.array(
            [logs.reindex(pd.MultiIndex.from_arrays([state, year - n])) for n in lags]
        )
        complete = stacked[:, np.isfinite(stacked).all(axis=(0, 2))]
        if complete.shape[1] < 10:
            raise InputError(f"only {complete.shape[1]} rows are complete, with their lags")
        if method == "nls":
            return cls(complete[0].T, complete[1].T, None)
        instruments = np.column_stack([np.ones(complete.shape[1]), complete[2, :, 1:]])
        return cls(complete[0].T, complete[1].T, np.linalg.qr(instruments).Q)

    def fit(self, elasticity: float) -> dict[str, float]:
        """The best a and b at one elasticity, and a statistic that is χ² in differences."""
        found = self._best(elasticity)
        if self.instruments is None:
            misfit = len(found.errors) * np.log(found.cost / len(found.errors))
        else:
            misfit = found.cost / self._first_step_variance
        growth = self._capital_growth(found.odds, elasticity)
        jacobian = [np.ones(len(growth)), growth - (self.now[1] - self.before[1])]
        one_stock = np.isinf(found.odds)
        if not one_stock:
            moved = self._capital_growth(found.odds + 1e-5, elasticity)
            jacobian.append(found.a * (moved - growth) / 1e-5)
        projected = self._projected(np.array(jacobian))
        errors = np.sqrt(found.errors.var() * (np.linalg.pinv(projected) ** 2).sum(axis=0))
        return {
            "a": found.a,
            "b": expit(found.odds),
            "a_error": errors[1],
            "b_error": np.nan if one_stock else errors[2] * expit(found.odds) * expit(-found.odds),
            "elasticity": elasticity,
            "misfit": misfit,
        }

    @cached_property
    def _first_step_variance(self) -> float:
        return self._best(1).errors.var()

    def _best(self, elasticity: float) -> _Regression:
        """Given b the equation is linear, so the search is over b alone.

        It runs in log odds: near fixed proportions, a b of 1e-30 can still give K a large share.
        """
        even = (1 / elasticity - 1) * (self.now[2] - self.now[3])
        tried = np.linspace(even.min() - _FAR_ODDS, even.max() + _FAR_ODDS, _ODDS_TRIED)
        best = int(np.argmin([self._regress(odds, elasticity).cost for odds in tried]))
        around = tried[max(best - 1, 0)], tried[min(best + 1, _ODDS_TRIED - 1)]
        refined = minimize_scalar(lambda odds: self._regress(odds, elasticity).cost, bounds=around)
        found = [
            self._regress(odds, elasticity) for odds in (-np.inf, np.inf, refined.x, tried[best])
        ]
        least = min(one.cost for one in found)
        # One stock alone wins a tie.
        return next(one for one in found if one.cost <= least * (1 + 1e-12))

    def _regress(self, odds: float, elasticity: float) -> _Regression:
        output, labour = self.now[:2] - self.before[:2]
        deepening = self._capital_growth(odds, elasticity) - labour
        # The drift takes up the means, since the instruments include a constant.
        series = np.array([output - labour, deepening])
        series -= series.mean(axis=1, keepdims=True)
        y, x = self._projected(series)
        a = float(np.clip(x @ y / (x @ x), 0, 1)) if x.any() else 0.0
        return _Regression(odds, a, series[0] - a * series[1], float(np.sum((y - a * x) ** 2)))

    def _capital_growth(self, odds: float, elasticity: float) -> Array:
        if np.isinf(odds):
            return (self.now - self.before)[2 if odds > 0 else 3]
        # Where b is too near 0 or 1 to hold, a change in K's unit does the same but for a constant.
        power = 1 - 1 / elasticity
        weight, unit = (0.5, odds / power) if abs(power) >= 1 else (expit(odds), 0.0)
        private, public = np.exp(np.stack([self.now[2:], self.before[2:]], axis=1))
        now, before = composite_capital(
            private * np.exp(unit), public, weight=weight, elasticity=elasticity
        )
        return np.log(now / before)

    def _projected(self, rows: Array) -> Array:
        return rows if self.instruments is None else rows @ self.instruments


def elasticity_profile(
    states: pd.DataFrame, elasticities: Sequence[float], *, method: Method = "nls"
) -> pd.DataFrame:
    """The growth equation of Section 4.5.2 fitted at each elasticity, with a and b in [0, 1].

    `misfit` is minus twice the log likelihood, or the two-stage GMM criterion with L, K and N of
    two years before as instruments. Both treat errors as independent, and the standard errors
    take the elasticity as known. b has none where the best fit uses one stock alone.
    """
    if not all(0 < elasticity < np.inf for elasticity in elasticities):
        raise InputError("every elasticity must be positive")
    equation = _GrowthEquation.of(states, method)
    return pd.DataFrame(map(equation.fit, elasticities)).set_index("elasticity")


def estimate_state_production(
    states: pd.DataFrame, *, method: Method = "nls", points: int = 25
) -> dict[str, Any]:
    """Table 6: the `estimate`, its `profile`, and the elasticities `accepted` at 90%.

    The elasticity is NaN if the best fit uses one stock alone, or lies at an end of
    `ELASTICITY_RANGE`. It is `identified` only if, besides, the data reject both of those ends.
    """
    require_count(points, "points", minimum=3)
    elasticities = np.geomspace(*ELASTICITY_RANGE, points).tolist()
    profile = elasticity_profile(states, elasticities, method=method)
    equation, logs = _GrowthEquation.of(states, method), np.log(profile.index)
    best = int(profile["misfit"].argmin())
    around = logs[max(best - 1, 0)], logs[min(best + 1, points - 1)]
    refined = minimize_scalar(
        lambda log: equation.fit(np.exp(log))["misfit"], bounds=around, options={"xatol": 1e-3}
    )
    estimate = equation.fit(
        np.exp(refined.x if refined.fun < profile["misfit"].min() else logs[best])
    )
    profile["excess"] = profile["misfit"] - estimate["misfit"]
    accepted = [estimate["elasticity"], *profile.index[profile["excess"] < chi2.ppf(0.9, 1)]]
    at_an_end = np.isclose(estimate["elasticity"], ELASTICITY_RANGE, rtol=0.01).any()
    if at_an_end or np.isnan(estimate["b_error"]):
        estimate["elasticity"] = np.nan
    ends_rejected = profile["excess"].iloc[[0, -1]].min() >= chi2.ppf(0.9, 1)
    return {
        "identified": bool(ends_rejected and np.isfinite(estimate["elasticity"])),
        "estimate": pd.Series(estimate),
        "profile": profile,
        "accepted": (min(accepted), max(accepted)),
        "observations": equation.now.shape[1],
    }


def implied_state_production(
    state: StationaryState, *, aggregation: Aggregation = "totals", constant_returns: bool = False
) -> dict[str, float]:
    """Section 4.5.1: the productivity and elasticity that fit the model's two regions.

    The Poor region's equation gives the elasticity, and then the Good region's its productivity.
    Where no elasticity in `ELASTICITY_RANGE` fits, both are NaN, and `miss` is the smallest gap
    that any leaves in the Poor region's log output.
    `least_productivity` is the lowest that any elasticity at all could give.

    Args:
        aggregation: Regional totals, as the paper says; means over firms, each using all of its
            region's infrastructure; or means, with infrastructure divided among the firms too.
    """
    require_known([aggregation], get_args(Aggregation), "aggregation")
    p, mass = state.parameters, state.firms.regional(state.population.histogram.sum(axis=0))
    firms = 1 if aggregation == "totals" else mass
    output, private = state.regional["output"] / firms, state.regional["capital"] / firms
    public = p.regional_shares * state.infrastructure
    public = public / mass if aggregation == "per firm, rival" else public
    labour_power = 1 - p.capital_share if constant_returns else p.labour_share
    per_labour = np.log(output) - labour_power * np.log(p.labour_share * output / state.wage)

    def log_productivity(log_elasticity: float) -> Array:
        mix = {"weight": p.private_weight, "elasticity": np.exp(log_elasticity)}
        return per_labour - p.capital_share * np.log(composite_capital(private, public, **mix))

    # A CES mean rises with its elasticity, so the two ends tell whether anything between fits.
    ends = np.log(ELASTICITY_RANGE)
    residuals = [float(log_productivity(end)[0]) for end in ends]
    root, miss = np.nan, min(residuals, key=abs)
    if residuals[0] * residuals[1] < 0:
        root, miss = brentq(lambda log: log_productivity(log)[0], *ends), 0.0
    most_capital = p.private_weight * private[1] + (1 - p.private_weight) * public[1]
    return {
        "productivity": np.nan if np.isnan(root) else float(np.exp(log_productivity(root)[1])),
        "elasticity": float(np.exp(root)),
        "miss": miss,
        "least_productivity": float(np.exp(per_labour[1]) / most_capital**p.capital_share),
    }


def least_poor_hours(p: Parameters, *, decreasing: float, constant: float) -> float:
    """The fewest hours in the Poor region at which both of Section 4.5.1's elasticities can fit.

    One fits the region's output under `decreasing` returns and the other under `constant` ones.
    Dividing the two equations leaves L^(1−α−γ) = (M_decreasing / M_constant)^α, where M is the CES
    mean. That depends on K/N alone, and the least is taken over all its values.
    """
    private = np.geomspace(1e-12, 1e12, 2001)
    first, second = (
        composite_capital(private, 1.0, weight=p.private_weight, elasticity=elasticity)
        for elasticity in (decreasing, constant)
    )
    power = p.capital_share / (1 - p.capital_share - p.labour_share)
    return float((first / second).min() ** power)
