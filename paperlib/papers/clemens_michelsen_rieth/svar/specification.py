"""The VAR of equation (1), the paper's variations on it, and its estimate."""

import warnings
from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np
import pandas as pd

from paperlib.core.arrays import Array
from paperlib.core.checks import as_names, record_from, require_count, require_known
from paperlib.core.errors import InputError, WeakInstrumentWarning
from paperlib.papers.clemens_michelsen_rieth.svar.instrument import narrative_instrument
from paperlib.papers.clemens_michelsen_rieth.svar.reconstruction import (
    GRANTS,
    LAST_ANNUAL_YEAR,
    predictor_table,
    reconstructed,
    total_investment,
    weather_of,
)
from paperlib.papers.clemens_michelsen_rieth.svar.series import (
    IN_LOGS,
    OUTPUT,
    QUARTERS,
    SPENDING,
    VARIABLES,
)
from paperlib.responses import Responses, cumulative_multiplier
from paperlib.timeseries.design import Trend
from paperlib.timeseries.imputation import impute_quarters
from paperlib.timeseries.regression import principal_components
from paperlib.timeseries.svar.estimators import BootstrapBands, proxy_svar
from paperlib.timeseries.svar.imputed import fit_imputed_vars, imputed_proxy_svar
from paperlib.timeseries.var.bootstrap import Method
from paperlib.timeseries.var.reduced_form import VAR, fit_var

UNIT = "% of trend GDP"
_EPISODES = {"reunification": ("1989Q4", "1992Q4"), "crisis": ("2008Q3", "2009Q1")}
# Each factor is the first principal component of the yearly changes in these series.
_FACTORS = {
    "financial_factor": ["short_rate", "ten_year_rate", "exchange_rate", "share_prices"],
    "real_factor": ["unemployment", "net_exports", "real_wage", "business_expectations"],
}


@dataclass(frozen=True, kw_only=True)
class Specification:
    """Every choice that the paper varies; the defaults are its baseline.

    By default the data are taken as they are. The book adds `BASELINE`, which imputes.

    Attributes:
        lags: The VAR's lags, in quarters.
        trend: The VAR's deterministic terms: "none", "constant", "linear" or "quadratic".
        trend_order: The order of the polynomial in time that gives log trend GDP.
        per_capita: Divide the six series by `population` first.
        logs: Use log levels instead of ratios to trend GDP. Responses are then converted to
            percent of GDP at each variable's mean share.
        dummies: Any of "reunification" (1989Q4-1992Q4), "crisis" (2008Q3-2009Q1) and "quarters".
        start: The first quarter, lags included, such as "1991Q1"; by default the data's.
        added: More variables for the VAR: other columns of the data, or the principal components
            "financial_factor" and "real_factor".
        kind, weights, without, winsorise: As in `narrative_instrument`.
        annual_until: The last year for which only the annual mean of government investment is used.
            Its quarters are interpolated by Denton's method, or imputed if there are `predictors`.
        guide: The indicator series for interpolating government investment in every year:
            "total investment", or None to leave it as it is.
        predictors: "total investment", "weather" or both. Government investment is then imputed
            from them through `annual_until`, by default 1990, and the estimates are combined.
        imputations: The number of imputed data sets.
        residuals: Add resampled errors to each imputation. False leaves the prediction alone.
        imputation_seed: Seeds the imputations, apart from the bootstrap.
        weather_lags: Control for the winter's temperature, and for so many of its lags.

    References:
        Clemens, Michelsen and Rieth (2025), "An Estimation and Decomposition of the Government
        Investment Multiplier", DIW Discussion Paper 2106, section 3.1.

    Examples:
        >>> from paperlib.papers.clemens_michelsen_rieth import svar
        >>> book = svar.Specification(**svar.BASELINE)
        >>> book.lags, book.predictors
        (4, ('total investment', 'weather'))
    """

    lags: int = 4
    trend: Trend = "linear"
    trend_order: int = 5
    per_capita: bool = True
    logs: bool = False
    dummies: Sequence[str] = ("reunification", "crisis", "quarters")
    start: str | None = None
    added: Sequence[str] = ()
    kind: str = "exogenous"
    weights: str = "volume"
    without: Sequence[str] = ()
    winsorise: float | None = None
    annual_until: int | None = None
    guide: str | None = None
    predictors: Sequence[str] = ()
    imputations: int = 500
    residuals: bool = True
    imputation_seed: int = 0
    weather_lags: int | None = None


@dataclass(frozen=True, kw_only=True, eq=False)
class Inputs:
    """What the estimators take. `terms` holds their `lags`, `trend` and `exogenous`.

    With imputed data, `completed` is (imputation, quarter, variable) and `series` is its mean.
    """

    series: pd.DataFrame
    instrument: pd.Series
    terms: dict[str, Any]
    shares: dict[str, float]
    completed: Array | None = None

    def fit(self) -> VAR:
        if self.completed is not None:
            raise InputError("imputed data have a VAR for each imputation: use fits()")
        return fit_var(self.series, **self.terms)

    def fits(self) -> list[VAR]:
        """The VAR on each imputation, or the only one."""
        if self.completed is None:
            return [self.fit()]
        return fit_imputed_vars(self.series, self.completed, **self.terms)

    def tables(self) -> list[pd.DataFrame]:
        """The series in each imputation, or the only ones."""
        if self.completed is None:
            return [self.series]
        return [pd.DataFrame(one, self.series.index, self.series.columns) for one in self.completed]

    def in_units(self, responses: Responses) -> Responses:
        """Responses of `series`, labelled, and converted from logs to percent of GDP if need be."""
        units = {n: "%" if n in IN_LOGS else "Percentage points" for n in responses.variables}
        units |= dict.fromkeys(VARIABLES, "% of GDP" if self.shares else UNIT)
        return responses.scaled(self.shares).labelled(units=units)


def prepare(data: pd.DataFrame, **choices: Any) -> Inputs:
    """The VAR's series, instrument and controls under `choices`, the fields of `Specification`."""
    chosen = record_from(Specification, choices)
    instrument = narrative_instrument(
        data,
        kind=chosen.kind,
        weights=chosen.weights,
        without=chosen.without,
        winsorise=chosen.winsorise,
    )
    public = _imputed(data, chosen) if chosen.predictors else None
    if public is None:
        data = reconstructed(data, chosen.annual_until, chosen.guide)
    if chosen.start is not None:
        require_known([chosen.start], QUARTERS.astype(str), "quarter")
        data = data.loc[chosen.start :]
    levels = data[list(VARIABLES)]
    if chosen.per_capita:
        levels = levels.div(data["population"], axis=0)
    series = 100 * np.log(levels) if chosen.logs else over_trend_gdp(levels, chosen.trend_order)
    series = series.assign(**{name: _added(data, name) for name in as_names(chosen.added)})
    completed = None
    if public is not None:
        completed = _completed(series, data, public.loc[data.index], logs=chosen.logs)
        series = pd.DataFrame(completed.mean(axis=0), series.index, series.columns)
    return Inputs(
        series=series,
        instrument=instrument.loc[data.index],
        terms={"lags": chosen.lags, "trend": chosen.trend, "exogenous": _controls(data, chosen)},
        shares=levels.div(levels[OUTPUT], axis=0).mean().to_dict() if chosen.logs else {},
        completed=completed,
    )


def estimate(
    data: pd.DataFrame,
    *,
    horizon: int = 20,
    draws: int = 1_000,
    seed: int = 0,
    bootstrap: Method = "wild",
    bands: BootstrapBands = "normal",
    warn: bool = True,
    **choices: Any,
) -> Responses:
    r"""Responses to a German government investment shock, from a proxy SVAR.

    .. math::
        y_t = c + A_1 y_{t-1} + \dots + A_p y_{t-p} + \Gamma x_t + u_t, \qquad
        b \propto E(u_t m_t)

    Here :math:`y_t` holds six series in percent of trend GDP, :math:`x_t` a trend and dummies, and
    :math:`u_t` the errors; :math:`c`, :math:`A_j` and :math:`\Gamma` are coefficients. The
    `narrative_instrument` :math:`m_t` identifies :math:`b`, the impact of a shock of one standard
    deviation. The defaults are the paper's, its wild bootstrap included.

    On imputed data the estimate is the mean over imputations, each F their median, and the `draws`
    are shared out among them, so that the bands carry their spread.

    Args:
        data: A quarterly table like `load_data`'s.
        horizon: The last quarter. Impact is 0, so 39 ends the tenth year.
        draws: The number of bootstrap replications; 0 gives no bands.
        seed: Seeds the bootstrap.
        bootstrap: "wild", "block" or "centred", as in `proxy_svar`.
        bands: "normal" for standard errors, or the percentile bands of "efron" or "hall".
        warn: False leaves a weak first stage to show only in the diagnostics.
        **choices: Fields of `Specification`.

    Returns:
        Responses in percent of trend GDP; `units` gives those of added variables. `diagnostics`
        holds the first stage's "F", "robust F" and "HAC F".

    Raises:
        InputError: If a choice is unknown, or needs a series that `data` lacks.

    References:
        Clemens, Michelsen and Rieth (2025), "An Estimation and Decomposition of the Government
        Investment Multiplier", DIW Discussion Paper 2106, equations 1 to 4 and Figure 2.

    Examples:
        On the simulated stand-in:

        >>> from paperlib.papers.clemens_michelsen_rieth import svar
        >>> responses = svar.estimate(svar.stand_in_data(), draws=20, warn=False)
        >>> responses.draws.shape, responses.units["gdp"]
        ((20, 21, 6), '% of trend GDP')
    """
    inputs = prepare(data, **choices)
    options: dict[str, Any] = {"horizon": horizon, "draws": draws, "seed": seed}
    options |= {"bootstrap": bootstrap, "bands": bands}
    with warnings.catch_warnings():
        if not warn:
            warnings.simplefilter("ignore", WeakInstrumentWarning)
        if inputs.completed is None:
            responses = proxy_svar(inputs.series, inputs.instrument, **options, **inputs.terms)
        else:
            responses = imputed_proxy_svar(inputs.fits(), inputs.instrument, **options)
    return inputs.in_units(responses)


def multiplier(responses: Responses, *, spending: str = SPENDING) -> Responses:
    r"""Euros of GDP per euro spent, both summed from impact and not discounted.

    .. math:: M(h) = \frac{\sum_{j=0}^{h} y_j}{\sum_{j=0}^{h} g_j}

    Here :math:`y_j` and :math:`g_j` are the responses of GDP and spending in quarter :math:`j`. The
    multiplier after one year is :math:`M(3)`, which sums four quarters.

    On imputed data, percentile bands replace standard errors: in a few replications the sum of
    spending is near zero, and those few would set the ratio's standard deviation.

    Args:
        responses: From `estimate`, with "gdp" and spending in the same unit.
        spending: The variable in the denominator.

    Returns:
        The one variable "multiplier", by quarter and replication.

    References:
        Clemens, Michelsen and Rieth (2025), "An Estimation and Decomposition of the Government
        Investment Multiplier", DIW Discussion Paper 2106, section 3.2.1 and Figure 3.

    Examples:
        One euro is spent on impact, and GDP is half a euro higher in each of four quarters.

        >>> import paperlib as pl
        >>> from paperlib.papers.clemens_michelsen_rieth import svar
        >>> paths = [[1, 0.5], [0, 0.5], [0, 0.5], [0, 0.5]]
        >>> responses = pl.Responses(variables=["government_investment", "gdp"], estimate=paths)
        >>> svar.multiplier(responses)["multiplier"].tolist()
        [0.5, 1.0, 1.5, 2.0]
    """
    ratio = cumulative_multiplier(responses, spending=spending, output=OUTPUT)
    if ratio.bands == "normal" and "imputations" in ratio.diagnostics:
        ratio = ratio.labelled(bands="efron")
    return ratio.labelled(units={"multiplier": "Euros of GDP per euro"})


def over_trend_gdp(levels: pd.DataFrame, order: int) -> pd.DataFrame:
    """Each series in percent of trend GDP, whose logarithm is a polynomial in time."""
    return 100 * levels.div(np.exp(polynomial_trend(np.log(levels[OUTPUT]), order)), axis=0)


def polynomial_trend(series: pd.Series, order: int) -> pd.Series:
    require_count(order, "trend_order", minimum=0)
    time = np.arange(len(series))
    return pd.Series(np.polynomial.Legendre.fit(time, series, order)(time), series.index)


def dummies(quarters: pd.PeriodIndex, names: Sequence[str]) -> pd.DataFrame | None:
    """The named dummies, less any for an episode outside the sample."""
    names = as_names(names)
    require_known(names, [*_EPISODES, "quarters"], "dummy")
    columns = {
        name: (quarters >= first) & (quarters <= last)
        for name, (first, last) in _EPISODES.items()
        if name in names
    }
    if "quarters" in names:
        columns |= {f"Q{number}": quarters.quarter == number for number in (2, 3, 4)}
    present = {name: column for name, column in columns.items() if column.any()}
    return pd.DataFrame(present, quarters, dtype=float) if present else None


def can_add(data: pd.DataFrame, names: Sequence[str]) -> bool:
    """Whether `data` has the series behind these added variables."""
    return all(part in data for name in as_names(names) for part in _FACTORS.get(name, [name]))


def _imputed(data: pd.DataFrame, chosen: Specification) -> pd.DataFrame:
    if chosen.guide is not None:
        raise InputError("give either predictors or a guide, not both")
    return impute_quarters(
        data[SPENDING],
        predictor_table(data, chosen.predictors),
        until=LAST_ANNUAL_YEAR if chosen.annual_until is None else chosen.annual_until,
        imputations=chosen.imputations,
        residuals=chosen.residuals,
        seed=chosen.imputation_seed,
    )


def _completed(
    series: pd.DataFrame, data: pd.DataFrame, public: pd.DataFrame, *, logs: bool
) -> Array:
    """`series` with each imputation of `public`, and the rest of total investment as private."""
    drawn = public.to_numpy().T
    rest = total_investment(data).to_numpy() - drawn / (1 + GRANTS)
    completed = np.repeat(series.to_numpy()[None], len(drawn), axis=0)
    for name, levels in ((SPENDING, drawn), ("private_investment", rest)):
        column = completed[..., series.columns.get_loc(name)]
        ratio = levels / data[name].to_numpy()
        column[:] = column + 100 * np.log(ratio) if logs else column * ratio
    return completed


def _controls(data: pd.DataFrame, chosen: Specification) -> pd.DataFrame | None:
    controls = dummies(data.index, chosen.dummies)
    if controls is not None:
        require_count(chosen.lags, "lags")
        # An episode that ends within the first lags is outside the regression's sample.
        inside = controls.iloc[chosen.lags :].any()
        controls = controls.loc[:, inside] if inside.any() else None
    if chosen.weather_lags is None:
        return controls
    require_count(chosen.weather_lags, "weather_lags", minimum=0)
    if chosen.weather_lags > chosen.lags:
        raise InputError(f"weather_lags must not exceed the VAR's {chosen.lags} lags")
    lags = range(chosen.weather_lags + 1)
    weather = pd.DataFrame({f"weather, lag {lag}": weather_of(data).shift(lag) for lag in lags})
    return pd.concat([controls, weather], axis=1)


def _added(data: pd.DataFrame, name: str) -> pd.Series:
    if name in VARIABLES:
        raise InputError(f"{name!r} is already in the VAR")
    require_known([name], [*data.columns, *_FACTORS], "variable")
    if name in data:
        return data[name]
    require_known(_FACTORS[name], data.columns, "variable")
    changes = data[_FACTORS[name]].diff(4).fillna(0.0)
    return pd.Series(principal_components(changes.to_numpy(), 1)[:, 0], data.index)
