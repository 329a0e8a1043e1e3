"""Temporal disaggregation: from annual to quarterly, or any lower to any higher frequency."""

from typing import Literal, get_args

import numpy as np
import pandas as pd
from scipy.linalg import solve_triangular, toeplitz
from scipy.optimize import minimize_scalar

from paperlib.core.arrays import Array
from paperlib.core.checks import require_known
from paperlib.core.errors import InputError
from paperlib.timeseries.design import checked_values, full_rank_qr
from paperlib.user_data.cells import as_cell
from paperlib.user_data.notation.date_labels import date_label
from paperlib.user_data.series.index import dates_of, in_time_order

Conversion = Literal["mean", "sum", "first", "last"]


def chow_lin(
    coarse: pd.Series,
    indicators: pd.Series | pd.DataFrame,
    *,
    conversion: Conversion = "mean",
    rho: float | None = None,
) -> pd.Series:
    r"""A low-frequency series at a higher frequency, by regression on related series (Chow-Lin).

    The unseen fine series is :math:`y = X\beta + u`, where :math:`X` holds a constant and the
    indicators, and the AR(1) errors have correlations :math:`V_{st} = \rho^{|s - t|}`. Only
    :math:`Y = Cy` is seen, where :math:`C` aggregates. With :math:`\hat\beta` from generalised
    least squares of :math:`Y` on :math:`CX`, the best linear unbiased estimate is

    .. math::
        \hat y = X\hat\beta + VC'(CVC')^{-1}(Y - CX\hat\beta).

    Args:
        coarse: The low-frequency series, indexed by dates, such as years, in any order. Missing
            values, and periods that the indicator does not cover in full, are left out.
        indicators: One complete series or a table of them, at a finer frequency.
        conversion: What a coarse value is of its fine ones: their "mean" (a rate, or a flow at an
            annual rate), their "sum" (a flow), or the "first" or "last" (a stock).
        rho: :math:`\rho`, at the fine frequency; by default its maximum-likelihood value in
            [0, 0.999].

    Returns:
        :math:`\hat y` on the indicators' dates, in the unit of `coarse`. It aggregates to `coarse`
        exactly, and is extrapolated where that has no value. `attrs["rho"]` is the value used.

    References:
        Chow and Lin (1971), "Best linear unbiased interpolation, distribution, and extrapolation
        of time series by related series", *Review of Economics and Statistics* 53(4).

    Examples:
        Each year's mean is 10 plus twice the indicator's, and so then is each quarter.

        >>> import pandas as pd, paperlib as pl
        >>> quarters = pd.period_range("2000Q1", "2002Q4", freq="Q")
        >>> indicator = pd.Series([1, 3, 2, 2, 4, 4, 5, 3, 3, 2, 3, 4], quarters)
        >>> annual = pd.Series({2000: 14, 2001: 18, 2002: 16})
        >>> pl.chow_lin(annual, indicator)["2000"].round(2).tolist()
        [12.0, 16.0, 14.0, 14.0]
    """
    frame = in_time_order(pd.DataFrame(indicators))
    x = np.column_stack([np.ones(len(frame)), checked_values(frame)])
    target, aggregate = _constraints(coarse, frame.index, conversion)
    coarse_x = aggregate @ x
    full_rank_qr(coarse_x, ["constant", *map(repr, frame.columns)])
    if rho is not None and not -1 < rho < 1:
        raise InputError(f"rho must lie strictly between -1 and 1, not {rho!r}")

    def fit(value: float) -> tuple[float, Array]:
        cross_covariance = toeplitz(value ** np.arange(len(x))) @ aggregate.T
        factor = np.linalg.cholesky(aggregate @ cross_covariance)
        whitened_x = solve_triangular(factor, coarse_x, lower=True)
        whitened_y = solve_triangular(factor, target, lower=True)
        slopes = np.linalg.lstsq(whitened_x, whitened_y)[0]
        errors = whitened_y - whitened_x @ slopes
        deviance = (
            len(target) * np.log(errors @ errors + 1e-300) + 2 * np.log(factor.diagonal()).sum()
        )
        return deviance, x @ slopes + cross_covariance @ solve_triangular(factor.T, errors)

    if rho is None:
        # The likelihood can have two peaks, so a grid picks the bracket.
        grid = [0.0, 0.3, 0.6, 0.8, 0.9, 0.96, 0.99, 0.999]
        best = int(np.argmin([fit(value)[0] for value in grid]))
        bracket = grid[max(best - 1, 0)], grid[min(best + 1, len(grid) - 1)]
        rho = float(minimize_scalar(lambda value: fit(value)[0], bounds=bracket).x)
    result = pd.Series(fit(rho)[1], frame.index, name=coarse.name)
    result.attrs["rho"] = rho
    return result


def denton(
    coarse: pd.Series,
    indicator: pd.Series,
    *,
    conversion: Conversion = "mean",
    proportional: bool = True,
) -> pd.Series:
    r"""A low-frequency series at a higher frequency, following an indicator's moves (Denton).

    .. math::
        \min_y \sum_{t=2}^{T} \left(\frac{y_t}{x_t} - \frac{y_{t-1}}{x_{t-1}}\right)^2
        \quad \text{subject to} \quad Cy = Y,

    where :math:`x` is the indicator, :math:`Y` the coarse series, and :math:`C` aggregates. This
    is Cholette's form, which does not tie the first period to the indicator's level.

    Args:
        coarse: The low-frequency series, indexed by dates, such as years, in any order. Missing
            values, and periods that the indicator does not cover in full, are left out.
        indicator: A complete series at a finer frequency. A constant one gives a smooth
            interpolation of the coarse series alone.
        conversion: What a coarse value is of its fine ones: their "mean" (a rate, or a flow at an
            annual rate), their "sum" (a flow), or the "first" or "last" (a stock).
        proportional: Smooth the ratio :math:`y_t / x_t`, which needs a positive indicator. False
            smooths the gap :math:`y_t - x_t`.

    Returns:
        :math:`y` on the indicator's dates, in the unit of `coarse`. It aggregates to `coarse`
        exactly. Before the first coarse value and after the last, the ratio or gap is constant.

    References:
        Denton (1971), "Adjustment of monthly or quarterly series to annual totals: an approach
        based on quadratic minimization", *Journal of the American Statistical Association* 66(333).

    Examples:
        The year's total is ten times the indicator's, and the next quarter keeps that ratio.

        >>> import pandas as pd, paperlib as pl
        >>> indicator = pd.Series([1, 2, 3, 4, 6], pd.period_range("2000Q1", "2001Q1", freq="Q"))
        >>> pl.denton(pd.Series({2000: 100}), indicator, conversion="sum").round(2).tolist()
        [10.0, 20.0, 30.0, 40.0, 60.0]
    """
    indicator = in_time_order(indicator)
    values = checked_values(indicator.to_frame(), constant_allowed=True)[:, 0]
    target, aggregate = _constraints(coarse, indicator.index, conversion)
    if proportional and (values <= 0).any():
        raise InputError(
            f"proportional Denton needs a positive indicator; see {indicator.index[values <= 0][0]}"
        )
    rows = aggregate * values if proportional else aggregate
    smooth = _smoothest(rows, target if proportional else target - aggregate @ values)
    result = values * smooth if proportional else values + smooth
    return pd.Series(result, indicator.index, name=coarse.name)


def benchmarked(coarse: pd.Series, candidates: pd.DataFrame) -> pd.DataFrame:
    """Additive `denton` for many indicators at once: each column, given the means in `coarse`."""
    candidates = in_time_order(candidates)
    values = checked_values(candidates, constant_allowed=True)
    target, aggregate = _constraints(coarse, candidates.index, "mean")
    return candidates + _smoothest(aggregate, target[:, None] - aggregate @ values)


def annual_means(series: pd.Series) -> pd.Series:
    """The mean of each calendar year's values, indexed by the year."""
    return series.groupby(dates_of(series.index).year).mean()


def smoothed(series: pd.Series) -> pd.Series:
    """The smoothest path with the same annual means: what annual data alone reveal."""
    return denton(annual_means(series), pd.Series(1.0, series.index))


def _smoothest(rows: Array, targets: Array) -> Array:
    """The path with the least sum of squared changes for which `rows @ path` is `targets`."""
    periods = rows.shape[1]
    penalty = 2 * np.eye(periods) - np.eye(periods, k=1) - np.eye(periods, k=-1)
    penalty[0, 0] -= 1
    penalty[-1, -1] -= 1
    system = np.block([[penalty, rows.T], [rows, np.zeros((len(rows),) * 2)]])
    right = np.concatenate([np.zeros((periods, *targets.shape[1:])), targets])
    return np.linalg.solve(system, right)[:periods]


def _coarse_periods(index: pd.Index) -> pd.PeriodIndex:
    """The periods that a coarse series' labels stand for. It may skip any of them."""
    if isinstance(index, pd.PeriodIndex):
        return index
    labels = index.astype(str)
    # A census in every fifth year gives values for single years, not for five.
    if labels.str.fullmatch(r"\d{4}").all():
        return pd.PeriodIndex(labels, freq="Y")
    if not isinstance(periods := dates_of(index), pd.PeriodIndex):
        raise InputError("the coarse series needs a PeriodIndex, or whole years as its index")
    days = [date_label(as_cell(label)) for label in index]
    if any(day and day.kind not in ("year", "quarter", "half") for day in days):
        months = {day.first for day in days if day}
        if periods.freq.n > 1 or (periods.freqstr.startswith("Y") and not months <= {1, 12}):
            raise InputError(
                f"dates such as {labels[0]} do not say which period each coarse value covers; "
                "give the series a PeriodIndex"
            )
    return periods


def _constraints(coarse: pd.Series, fine: pd.Index, conversion: Conversion) -> tuple[Array, Array]:
    """The coarse values that `fine` covers in full, and the matrix that aggregates to them."""
    require_known([conversion], get_args(Conversion), "conversion")
    fine = fine if isinstance(fine, pd.PeriodIndex) else dates_of(fine)
    if not isinstance(fine, pd.PeriodIndex):
        raise InputError("the indicator needs quarters, months or a PeriodIndex as its index")
    periods = _coarse_periods(coarse.index)[coarse.notna().to_numpy()]
    coarse = coarse.dropna()
    if periods.has_duplicates:
        raise InputError(f"the date {periods[periods.duplicated()][0]} appears twice")
    first, last = (periods.asfreq(fine.freq, how).asi8[:, None] for how in ("start", "end"))
    covered = ((first >= fine.asi8[0]) & (last <= fine.asi8[-1]))[:, 0]
    if not covered.any():
        raise InputError("the indicator covers no whole period of the coarse series")
    inside = (first <= fine.asi8) & (fine.asi8 <= last)
    weights = {
        "sum": inside,
        "mean": inside / (last - first + 1),
        "first": fine.asi8 == first,
        "last": fine.asi8 == last,
    }[conversion]
    return coarse.to_numpy(dtype=float)[covered], weights[covered].astype(float)
