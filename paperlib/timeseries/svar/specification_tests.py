"""Checks on a proxy SVAR. In each, a small p-value speaks against the specification.

Tests of coefficients are F tests that allow for heteroskedasticity (HC1).
"""

from typing import Any

import numpy as np
import pandas as pd

from paperlib.core.arrays import Array
from paperlib.core.checks import require_count
from paperlib.core.errors import InputError
from paperlib.timeseries.design import checked_values, full_rank_qr, lag_matrix
from paperlib.timeseries.instruments import aligned, strength
from paperlib.timeseries.svar.shock import Shock
from paperlib.timeseries.var.reduced_form import VAR


def invertibility_test(
    model: VAR, instrument: pd.Series, *, lags: int | None = None
) -> pd.DataFrame:
    """F and p, by variable, for whether lags of the instrument help to forecast it.

    If the VAR's own lags reveal past shocks, they do not (Stock and Watson 2018). `lags` is by
    default the VAR's.
    """
    design = model.design
    lags = design.lags if lags is None else lags
    require_count(lags, "lags")
    aligned(instrument, design.index)
    dates = instrument.index.union(design.index)
    past = [instrument.reindex(dates).shift(lag + 1).reindex(design.index) for lag in range(lags)]
    x = np.column_stack([design.x, *past])
    names = [*design.regressors, *(f"lag {lag + 1} of the instrument" for lag in range(lags))]
    tests = [_last_are_zero(_regress(y, x, names), lags) for y in design.y.T]
    return pd.DataFrame(tests, list(design.variables), ["F", "p"])


def predictability_test(
    data: pd.DataFrame, instrument: pd.Series, *, lags: int = 4
) -> pd.DataFrame:
    """F and p for whether 1, 2, ..., `lags` lags of itself and the data forecast the instrument."""
    require_count(lags, "lags")
    values, z = checked_values(data), aligned(instrument, data.index)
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
    """Each equation's p-values against autocorrelation, heteroskedasticity and ARCH.

    White's test uses the fitted values and their squares, since all products of a VAR's
    regressors would outnumber its observations.
    """
    from statsmodels.stats.diagnostic import acorr_ljungbox, het_arch, het_white

    require_count(lags, "lags")
    model.require_one_estimate()
    rows = []
    for y, errors in zip(model.design.y.T, model.residuals().T, strict=True):
        fitted = y - errors
        level = np.column_stack([np.ones_like(y), (fitted - fitted.mean()) / fitted.std()])
        rows.append(
            {
                "Ljung-Box": acorr_ljungbox(errors, lags=[lags])["lb_pvalue"].item(),
                "White": het_white(errors, level)[1],
                # Scaling keeps its regression well conditioned in any units. Without `store`,
                # statsmodels 0.15 warns of a change in the type that it returns.
                "ARCH": het_arch(errors / errors.std(), nlags=lags, store=True)[1],
            }
        )
    return pd.DataFrame(rows, list(model.design.variables))


def instrument_reliability(shock: Shock, instrument: pd.Series) -> pd.Series:
    """The R squared of the shock on the instrument where that is not zero, and the slope's p."""
    shock.model.require_one_estimate()
    z = aligned(instrument, shock.model.design.index)
    z = np.where(z == 0, np.nan, z)
    events = z[~np.isnan(z)]
    if len(events) < 3 or np.ptp(events) == 0:
        raise InputError("reliability needs three or more non-zero values that are not all equal")
    stage = strength(shock.series(), z)
    explained = stage.ols / (stage.ols + len(events) - 2)
    return pd.Series({"R squared": explained, "p": stage.to_frame().loc["OLS", "p"]})


def _regress(y: Array, x: Array, names: list[str]) -> Any:
    """Least squares on the complete rows, in a basis that keeps trailing columns testable."""
    from statsmodels.regression.linear_model import OLS

    rows = ~np.isnan(np.column_stack([y, x])).any(axis=1)
    return OLS(y[rows], full_rank_qr(x[rows], names)[0]).fit(cov_type="HC1")


def _last_are_zero(fit: Any, count: int) -> tuple[float, float]:
    test = fit.f_test(np.eye(len(fit.params))[-count:])
    return float(test.fvalue), float(test.pvalue)
