"""From annual to quarterly, or any coarser to any finer frequency, keeping the coarse values.

The coarse series has a PeriodIndex, or whole years as its index; the indicator has a finer
PeriodIndex. The result covers the indicator's periods, and is extrapolated where the coarse
series has no value.
"""

from typing import Literal, get_args

import numpy as np
import pandas as pd
from scipy.linalg import solve_triangular, toeplitz
from scipy.optimize import minimize_scalar

from paperlib.core.arrays import Array
from paperlib.core.checks import require_known
from paperlib.core.errors import InputError
from paperlib.timeseries.design import checked_values, full_rank_qr

Conversion = Literal["mean", "sum", "first", "last"]


def chow_lin(
    coarse: pd.Series,
    indicators: pd.Series | pd.DataFrame,
    *,
    conversion: Conversion = "mean",
    rho: float | None = None,
) -> pd.Series:
    """`coarse` at the frequency of `indicators`, by Chow and Lin's (1971) method.

    It is regressed on a constant and the indicators, with AR(1) errors.

    `rho` is the errors' autocorrelation at the fine frequency; by default its maximum-likelihood
    value in [0, 0.999]. The value used is in the result's `attrs["rho"]`.
    """
    frame = pd.DataFrame(indicators)
    x = np.column_stack([np.ones(len(frame)), checked_values(frame)])
    target, aggregate = _constraints(coarse, frame.index, conversion)
    coarse_x = aggregate @ x
    full_rank_qr(coarse_x, ["constant", *map(repr, frame.columns)])
    if rho is not None and not -1 < rho < 1:
        raise InputError(f"rho must lie strictly between -1 and 1, not {rho!r}")

    def fit(value: float) -> tuple[float, Array]:
        spread = toeplitz(value ** np.arange(len(x))) @ aggregate.T
        factor = np.linalg.cholesky(aggregate @ spread)
        white_x = solve_triangular(factor, coarse_x, lower=True)
        white_y = solve_triangular(factor, target, lower=True)
        slopes = np.linalg.lstsq(white_x, white_y)[0]
        errors = white_y - white_x @ slopes
        deviance = (
            len(target) * np.log(errors @ errors + 1e-300) + 2 * np.log(factor.diagonal()).sum()
        )
        return deviance, x @ slopes + spread @ solve_triangular(factor.T, errors)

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
    """`coarse` at the frequency of `indicator`, by Denton's (1971) method in Cholette's form.

    The result has the smoothest ratio to, or gap from, the indicator.

    A constant indicator gives a smooth interpolation of the coarse series alone.
    """
    guide = checked_values(indicator.to_frame(), constant_allowed=True)[:, 0]
    target, aggregate = _constraints(coarse, indicator.index, conversion)
    if proportional and (guide <= 0).any():
        raise InputError(
            f"proportional Denton needs a positive indicator; see {indicator.index[guide <= 0][0]}"
        )
    rows = aggregate * guide if proportional else aggregate
    smooth = _smoothest(rows, target if proportional else target - aggregate @ guide)
    values = guide * smooth if proportional else guide + smooth
    return pd.Series(values, indicator.index, name=coarse.name)


def benchmarked(coarse: pd.Series, candidates: pd.DataFrame) -> pd.DataFrame:
    """Additive `denton` for many indicators at once: each column, given the means in `coarse`."""
    values = checked_values(candidates, constant_allowed=True)
    target, aggregate = _constraints(coarse, candidates.index, "mean")
    return candidates + _smoothest(aggregate, target[:, None] - aggregate @ values)


def annual_means(series: pd.Series) -> pd.Series:
    return series.groupby(series.index.year).mean()


def smoothed(series: pd.Series) -> pd.Series:
    """The smoothest path with the same annual means: what annual data alone reveal."""
    return denton(annual_means(series), pd.Series(1.0, series.index))


def _smoothest(rows: Array, targets: Array) -> Array:
    """The path with the least sum of squared changes for which `rows @ path` is `targets`."""
    periods = rows.shape[1]
    changes = 2 * np.eye(periods) - np.eye(periods, k=1) - np.eye(periods, k=-1)
    changes[0, 0] -= 1
    changes[-1, -1] -= 1
    system = np.block([[changes, rows.T], [rows, np.zeros((len(rows),) * 2)]])
    right = np.concatenate([np.zeros((periods, *targets.shape[1:])), targets])
    return np.linalg.solve(system, right)[:periods]


def _constraints(coarse: pd.Series, fine: pd.Index, conversion: Conversion) -> tuple[Array, Array]:
    """The coarse values that `fine` covers in full, and the matrix that aggregates to them."""
    require_known([conversion], get_args(Conversion), "conversion")
    if not isinstance(fine, pd.PeriodIndex):
        raise InputError(f"the indicator needs a PeriodIndex, not a {type(fine).__name__}")
    coarse = coarse.dropna()
    periods = coarse.index
    if not isinstance(periods, pd.PeriodIndex):
        if not pd.api.types.is_integer_dtype(periods):
            raise InputError("the coarse series needs a PeriodIndex, or whole years as its index")
        periods = pd.PeriodIndex(periods.astype(str), freq="Y")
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
