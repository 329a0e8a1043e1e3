"""Checks on a proxy SVAR. In each, a small p-value speaks against the specification.

Tests of coefficients are F tests that allow for heteroskedasticity (HC1).
"""

from typing import Any

import numpy as np
import pandas as pd
from scipy.special import chdtrc

from paperlib.core.arrays import Array
from paperlib.core.checks import require_count
from paperlib.core.errors import InputError
from paperlib.timeseries.dating import dated_rows, on_dates
from paperlib.timeseries.design import Design, checked_values, full_rank_qr, lag_matrix
from paperlib.timeseries.instruments import aligned, strength
from paperlib.timeseries.regression import on_calendar
from paperlib.timeseries.svar.shock import Shock
from paperlib.timeseries.var.reduced_form import VAR
from paperlib.user_data.sample import Omit
from paperlib.user_data.series.index import dates_of


def invertibility_test(
    model: VAR, instrument: pd.Series, *, lags: int | None = None
) -> pd.DataFrame:
    r"""Test whether past values of the instrument help to forecast the VAR's variables.

    Each equation gains :math:`m` lags of the instrument :math:`z_t` beside its regressors
    :math:`x_t`:

    .. math:: y_{it} = \beta_i' x_t + \delta_{i1} z_{t-1} + \dots + \delta_{im} z_{t-m} + e_{it}.

    If the shock is invertible, the VAR's own lags reveal its past, and every :math:`\delta` is
    zero. This is a Granger-causality F test that allows for heteroskedasticity (HC1).

    Args:
        model: The VAR, of which only the data and the regressors are used.
        instrument: A series dated like the VAR's data. Periods that lack one of its lags, or have
            one at an omitted date, are left out.
        lags: The number :math:`m` of the instrument's lags; by default the VAR's.

    Returns:
        A row for each variable, with columns "F" and "p". A small p speaks against invertibility.

    References:
        Stock and Watson (2018), "Identification and Estimation of Dynamic Causal Effects in
        Macroeconomics Using External Instruments", *Economic Journal*.

    Examples:
        Simulated spending follows the news a period late, so the VAR cannot see the shock.

        >>> import numpy as np, pandas as pd, paperlib as pl
        >>> news, other = np.random.default_rng(0).standard_normal((2, 200))
        >>> model = pl.fit_var(pd.DataFrame({"g": np.roll(news, 1) + other}), lags=1)
        >>> print(f"{pl.invertibility_test(model, pd.Series(news)).loc['g', 'p']:.3f}")
        0.000
    """
    design = model.design
    lags = design.lags if lags is None else lags
    require_count(lags, "lags")
    design.require_one_unit("the invertibility test")
    aligned(instrument, design.index)
    past = [_lagged(instrument, design, lag + 1) for lag in range(lags)]
    x = np.column_stack([design.x, *past])
    names = [*design.regressors, *(f"lag {lag + 1} of the instrument" for lag in range(lags))]
    tests = [_last_are_zero(_regress(y, x, names), lags) for y in design.y.T]
    return pd.DataFrame(tests, list(design.variables), ["F", "p"])


def predictability_test(
    data: pd.DataFrame, instrument: pd.Series, *, lags: int = 4, omit: Omit = None
) -> pd.DataFrame:
    r"""Test whether the past forecasts the instrument, which a surprise would not allow.

    For each :math:`m` from 1 to `lags`, the instrument :math:`z_t` is regressed on its own lags
    and those of the data :math:`y_t`:

    .. math:: z_t = c + \sum_{j=1}^m (\beta_j' y_{t-j} + \delta_j z_{t-j}) + e_t.

    The F tests allow for heteroskedasticity (HC1).

    Args:
        data: One column for each variable, and one row for each date, in any order. No value
            may be missing.
        instrument: A series dated like `data`. Periods that lack it, or one of its lags, are left
            out.
        lags: The largest number of lags to try.
        omit: Dates to leave out: one such as "2020Q2", a range "2020..2021Q2", or a list. A row
            goes if its outcome or any lag touches one. They may hold anything, or be skipped.

    Returns:
        A row for each :math:`m`. "F" and "p" test that every :math:`\beta` and :math:`\delta` is
        zero, and "p, own lags" tests the :math:`\delta` alone.

    Examples:
        A simulated surprise passes, and an instrument that repeats old news does not.

        >>> import numpy as np, pandas as pd, paperlib as pl
        >>> shock, noise = np.random.default_rng(0).standard_normal((2, 200))
        >>> data = pd.DataFrame({"g": shock})
        >>> for z in (shock + noise, np.roll(shock, 1) + noise):
        ...     print(f"{pl.predictability_test(data, pd.Series(z), lags=1).loc[1, 'p']:.2f}")
        0.72
        0.00
    """
    require_count(lags, "lags")
    data, left_out = dated_rows(data, omit)
    values = checked_values(data, unused=left_out)
    z = aligned(instrument, data.index, unused=left_out)
    rows = {}
    for count in range(1, lags + 1):
        x = np.hstack([np.ones_like(z[count:]), lag_matrix(values, count), lag_matrix(z, count)])
        names = [f"lag {lag + 1} of {name}" for lag in range(count) for name in data]
        own = [f"lag {lag + 1} of the instrument" for lag in range(count)]
        fit = _regress(z[count:, 0], x, ["constant", *names, *own])
        rows[count] = [*_last_are_zero(fit, x.shape[1] - 1), _last_are_zero(fit, count)[1]]
    columns = ["F", "p", "p, own lags"]
    return pd.DataFrame.from_dict(rows, orient="index", columns=columns).rename_axis("lags")


def residual_tests(model: VAR, *, lags: int = 4) -> pd.DataFrame:
    r"""Test each equation's residuals for autocorrelation, heteroskedasticity and ARCH.

    The Ljung-Box test takes the first `lags` autocorrelations. The other two compare
    :math:`T R^2`, from a regression of :math:`T` squared residuals, with a :math:`\chi^2`
    distribution. Engle's ARCH test regresses them on their own lags. White's test uses the fitted
    values and their squares, since all products of a VAR's regressors would outnumber its
    observations. All three agree with those of statsmodels, with no correction for the VAR's
    estimated coefficients. No residual is paired with one across omitted dates as if it were its
    neighbour, and each autocorrelation is weighted by the pairs that it has.

    Args:
        model: One least-squares estimate, from `fit_var`.
        lags: The number of lags in the Ljung-Box and ARCH tests.

    Returns:
        The p-values, with a row for each variable and columns "Ljung-Box", "White" and "ARCH".
        A small one speaks against residuals that are independent over time with a constant
        variance.

    References:
        Ljung and Box (1978), "On a Measure of Lack of Fit in Time Series Models", *Biometrika*.

        White (1980), "A Heteroskedasticity-Consistent Covariance Matrix Estimator and a Direct Test
        for Heteroskedasticity", *Econometrica*.

        Engle (1982), "Autoregressive Conditional Heteroscedasticity with Estimates of the Variance
        of United Kingdom Inflation", *Econometrica*.

    Examples:
        The volatility of simulated y rises fivefold halfway through the sample; that of g does
        not.

        >>> import numpy as np, pandas as pd, paperlib as pl
        >>> g, y = np.random.default_rng(0).standard_normal((2, 400))
        >>> model = pl.fit_var(pd.DataFrame({"g": g, "y": y * np.repeat([1, 5], 200)}), lags=1)
        >>> print("{:.2f} {:.2f}".format(*pl.residual_tests(model)["ARCH"]))
        0.39 0.00
    """
    from statsmodels.stats.diagnostic import het_white

    require_count(lags, "lags")
    model.require_one_estimate()
    rows = []
    design, ordinary = model.design, ~model.design.dummied
    for y, errors in zip(design.y[ordinary].T, model.residuals()[ordinary].T, strict=True):
        dated = on_calendar(errors, design.rows[ordinary], np.nan)
        fitted = y - errors
        level = np.column_stack([np.ones_like(y), (fitted - fitted.mean()) / fitted.std()])
        rows.append(
            {
                "Ljung-Box": _ljung_box(dated, lags),
                "White": het_white(errors, level)[1],
                # Scaling keeps its regression well conditioned in any units.
                "ARCH": _arch(dated / errors.std(), lags),
            }
        )
    return pd.DataFrame(rows, list(model.design.variables))


def instrument_reliability(shock: Shock, instrument: pd.Series) -> pd.Series:
    r"""Measure how much of an instrument is the shock, and how much is measurement error.

    If the instrument's non-zero values are :math:`z_t = \alpha \varepsilon_t + \eta_t`, with the
    shock :math:`\varepsilon_t` and an error :math:`\eta_t`, its reliability is the share of their
    variance that is due to the shock. It is estimated by the :math:`R^2` of the identified shock
    on a constant and the instrument, in those periods.

    Args:
        shock: The identified shock of one least-squares VAR, as from `proxy_shock`.
        instrument: A series dated like the VAR's data. Zeros and missing values are left out.

    Returns:
        "R squared", from 0 to 1, and "p", the slope's p-value with homoskedastic errors.

    Raises:
        InputError: If there are fewer than three non-zero values, or they are all equal.

    References:
        Mertens and Ravn (2013), "The Dynamic Effects of Personal and Corporate Income Tax Changes
        in the United States", *American Economic Review*.

    Examples:
        Half of this simulated instrument's variance is noise.

        >>> import numpy as np, pandas as pd, paperlib as pl
        >>> shock, other, noise = np.random.default_rng(0).standard_normal((3, 5_000))
        >>> data = pd.DataFrame({"g": shock - 0.5 * other, "y": 0.8 * shock + other})
        >>> news = pd.Series(shock + noise)
        >>> found = pl.proxy_shock(pl.fit_var(data, lags=1), news)
        >>> print(f"{pl.instrument_reliability(found, news)['R squared']:.2f}")
        0.48
    """
    shock.model.require_one_estimate()
    z = aligned(instrument, shock.model.design.index, unused=shock.model.design.dummied)
    z = np.where(z == 0, np.nan, z)
    events = z[~np.isnan(z)]
    if len(events) < 3 or np.ptp(events) == 0:
        raise InputError("reliability needs three or more non-zero values that are not all equal")
    stage = strength(shock.series(), z)
    explained = stage.ols / (stage.ols + len(events) - 2)
    return pd.Series({"R squared": explained, "p": stage.to_frame().loc["OLS", "p"]})


def _lagged(instrument: pd.Series, design: Design, lag: int) -> Array:
    """Its value `lag` periods before each row, by date, since it may start before the data."""
    dates = design.dates
    counts = dates.dtype.kind in "iu" and np.ptp(np.diff(dates)) == 0
    if not (counts or isinstance(dates, pd.PeriodIndex)):
        dates = dates_of(dates)
    if isinstance(dates, pd.PeriodIndex) or pd.api.types.is_integer_dtype(dates):
        earlier = on_dates(instrument, dates - lag * (dates[1] - dates[0]), "the instrument")
    elif isinstance(dates, pd.DatetimeIndex) and (
        step := pd.DatetimeIndex(dates, freq="infer").freq
    ):
        earlier = on_dates(instrument, dates.shift(-lag, step), "the instrument")
    else:
        # Uneven days do not tell which comes before the first, so the instrument's own must.
        own = instrument.set_axis(dates_of(instrument.index))
        earlier = own.reindex(own.index.union(dates)).shift(lag).reindex(dates)
    values = earlier.to_numpy(dtype=float, na_value=np.nan, copy=True)
    values[lag:][np.isnan(design.values[:-lag, 0])] = np.nan
    return values[design.rows]


def _ljung_box(errors: Array, lags: int) -> float:
    """The p-value, for a series that is NaN in the periods without a residual."""
    seen = (~np.isnan(errors)).astype(float)
    count, centred = seen.sum(), np.nan_to_num(errors - np.nanmean(errors))
    products, pairs = (
        np.array([series[lag:] @ series[:-lag] for lag in range(1, lags + 1)])
        for series in (centred, seen)
    )
    if not pairs.all():
        raise InputError(f"too few rows: no two residuals lie {lags} periods apart")
    correlations = products / (centred @ centred)
    return float(chdtrc(lags, count * (count + 2) * (correlations**2 / pairs).sum()))


def _arch(errors: Array, lags: int) -> float:
    """The p-value of Engle's test, on the periods that have a residual and all its lags."""
    squares = errors[:, None] ** 2
    x = np.hstack([np.ones_like(squares[lags:]), lag_matrix(squares, lags)])
    names = ["constant", *(f"lag {lag + 1} of the squared residual" for lag in range(lags))]
    fit = _regress(squares[lags:, 0], x, names)
    return float(chdtrc(lags, fit.nobs * (1 - fit.ssr / fit.centered_tss)))


def _regress(y: Array, x: Array, names: list[str]) -> Any:
    """Least squares on the complete rows, in a basis that keeps trailing columns testable."""
    from statsmodels.regression.linear_model import OLS

    rows = ~np.isnan(np.column_stack([y, x])).any(axis=1)
    return OLS(y[rows], full_rank_qr(x[rows], names)[0]).fit(cov_type="HC1")


def _last_are_zero(fit: Any, count: int) -> tuple[float, float]:
    test = fit.f_test(np.eye(len(fit.params))[-count:])
    return float(test.fvalue), float(test.pvalue)
