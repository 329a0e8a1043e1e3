"""Multiple imputation of a series whose quarters are known for some years, and its means for all.

An interpolated series is too smooth, and an estimate that treats it as observed is too sure.
Instead, draw several series that could have been, estimate on each, and combine by Rubin's rules:
the estimate is their mean, and its variance is the mean variance plus that between them.
"""

from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np
import pandas as pd

from paperlib.core.arrays import Array
from paperlib.core.checks import require_count
from paperlib.core.errors import InputError
from paperlib.core.seeds import generator
from paperlib.responses import Responses
from paperlib.timeseries.dating import on_dates
from paperlib.timeseries.design import checked_values, full_rank_qr
from paperlib.timeseries.disaggregation import annual_means, benchmarked, smoothed
from paperlib.user_data.series.index import dates_of, in_time_order

_FEWEST_YEARS = 5


@dataclass(frozen=True, kw_only=True, eq=False)
class PatternRegression:
    """How a series' pattern within the year follows its predictors, in the years with quarters.

    Attributes:
        slopes: By predictor.
        r_squared: The share of the pattern's sum of squares that the predictors explain.
        r_squared_left_out: The same by cross-validation, with each year predicted from the others.
    """

    slopes: pd.Series
    r_squared: float
    r_squared_left_out: float


def pattern(series: pd.Series) -> pd.Series:
    """The within-year pattern: log(series / the smoothest path with the same annual means)."""
    series = in_time_order(series)
    if (checked_values(series.to_frame(), constant_allowed=True) <= 0).any():
        raise InputError(f"{series.name!r} must be positive, since its pattern is a ratio")
    return np.log(series / smoothed(series))


def pattern_regression(
    series: pd.Series, predictors: pd.DataFrame, *, until: int
) -> PatternRegression:
    """The regression behind `impute_quarters`, on the years after `until`."""
    y, x, missing_years = _by_year(series, predictors, until)
    y, x = y[missing_years:], x[missing_years:]
    slopes = _slopes(y, x)
    left_out = [x[k] @ _slopes(np.delete(y, k, 0), np.delete(x, k, 0)) for k in range(len(y))]
    return PatternRegression(
        slopes=pd.Series(slopes, predictors.columns),
        r_squared=float(1 - ((y - x @ slopes) ** 2).sum() / (y**2).sum()),
        r_squared_left_out=float(1 - ((y - left_out) ** 2).sum() / (y**2).sum()),
    )


def impute_quarters(
    series: pd.Series,
    predictors: pd.DataFrame,
    *,
    until: int,
    imputations: int = 500,
    residuals: bool = True,
    seed: int = 0,
) -> pd.DataFrame:
    """Draws of `series`, one a column, of which only the annual means are used through `until`.

    The series' `pattern` is regressed on the predictors in the later years. Each draw refits that
    on a bootstrap sample of those years, predicts the earlier ones, adds to each the residuals of a
    whole later year, and is benchmarked to the annual means. The later years stay as they are.

    Args:
        predictors: Dated like `series`, and with no slow movement: patterns, or gaps from
            `smoothed` paths. The regression has no constant.
        residuals: False gives the prediction alone, as one column. It is too smooth.
    """
    require_count(imputations, "imputations")
    series = in_time_order(series)
    y, x, missing_years = _by_year(series, predictors, until)
    if residuals:
        rng, observed = generator(seed), np.arange(missing_years, len(y))
        patterns = []
        for _ in range(imputations):
            years = rng.choice(observed, len(observed))
            predicted = x @ _slopes(y[years], x[years])
            patterns.append(
                predicted[:missing_years] + (y - predicted)[rng.choice(years, missing_years)]
            )
    else:
        patterns = [x[:missing_years] @ _slopes(y[missing_years:], x[missing_years:])]
    early = dates_of(series.index).year <= until
    ratios = np.exp(np.reshape(patterns, (len(patterns), -1)).T)
    drawn = pd.DataFrame(smoothed(series).to_numpy()[early, None] * ratios, series.index[early])
    later = np.repeat(series.to_numpy(dtype=float)[~early, None], len(patterns), axis=1)
    values = np.vstack([benchmarked(annual_means(series), drawn), later])
    return pd.DataFrame(values, series.index).rename_axis(columns="imputation")


def combine_imputations(results: Sequence[Responses]) -> Responses:
    """One result from those of several imputations: the mean estimate, and all their draws.

    The pooled draws' spread holds both the sampling error and the spread between imputations. A
    diagnostic that is a number, such as an F statistic, becomes its median, since it is skewed.
    """
    if not results:
        raise InputError("there are no imputations to combine")
    first = results[0]
    if any((r.variables, r.horizon) != (first.variables, first.horizon) for r in results):
        raise InputError("the imputations' results must have the same variables and horizons")
    if any(r.standard_error is not None for r in results):
        raise InputError("results are combined through their draws, not their standard errors")
    if len({0 if r.draws is None else len(r.draws) for r in results}) > 1:
        raise InputError("each imputation must have the same number of draws")
    drawn = [r.draws for r in results if r.draws is not None]
    medians = {
        name: float(np.median([r.diagnostics[name] for r in results]))
        for name, value in first.diagnostics.items()
        if isinstance(value, float)
    }
    return replace(
        first,
        estimate=np.mean([r.estimate for r in results], axis=0),
        draws=np.concatenate(drawn) if drawn else None,
        diagnostics={**first.diagnostics, **medians, "imputations": len(results)},
    )


def _by_year(series: pd.Series, predictors: pd.DataFrame, until: int) -> tuple[Array, Array, int]:
    """The pattern, (year, quarter), its predictors, and how many years are to be imputed."""
    series = in_time_order(series)
    dates = dates_of(series.index)
    if not (isinstance(dates, pd.PeriodIndex) and dates.freqstr == "Q-DEC"):
        raise InputError("the series to impute must be dated by calendar quarter")
    y = pattern(series).to_numpy()
    if (dates[0].quarter, dates[-1].quarter) != (1, 4):
        raise InputError(f"the series to impute needs whole years, not {dates[0]} to {dates[-1]}")
    require_count(until, "until", minimum=dates[0].year)
    if dates[-1].year - until < _FEWEST_YEARS:
        raise InputError(
            f"imputing through {until} leaves fewer than {_FEWEST_YEARS} years to learn from"
        )
    x = checked_values(on_dates(predictors, dates, "the predictors"))
    full_rank_qr(x[dates.year > until], list(map(repr, predictors.columns)))
    return y.reshape(-1, 4), x.reshape(-1, 4, x.shape[1]), until - dates[0].year + 1


def _slopes(y: Array, x: Array) -> Array:
    return np.linalg.lstsq(x.reshape(y.size, -1), y.ravel())[0]
