"""Quarterly series from annual ones, for the years in which no quarterly record is at hand."""

from collections.abc import Sequence

import pandas as pd

from paperlib.core.checks import as_names, require_known
from paperlib.core.errors import InputError
from paperlib.core.files import bundled
from paperlib.papers.clemens_michelsen_rieth.svar.series import PAPER, SPENDING, WEATHER
from paperlib.timeseries.disaggregation import annual_means, denton, smoothed
from paperlib.timeseries.imputation import pattern

# Investment grants, which the paper adds to capital formation, as a share of it (appendix A.1).
GRANTS = 0.22
# The last year for which we have only the annual mean of government investment.
LAST_ANNUAL_YEAR = 1990
PREDICTORS = ("total investment", "weather")


def with_pattern(annual: pd.Series, ratio: pd.Series, quarters: pd.PeriodIndex) -> pd.Series:
    """Spread annual means by `ratio`, which lies around 1, and smoothly where there is none."""
    return denton(annual, ratio.reindex(quarters, fill_value=1.0))


def interpolated(series: pd.Series, *, until: int) -> pd.Series:
    """`series` as it would be rebuilt if only its annual means were known through year `until`."""
    known = series[series.index.year > until]
    ratio = known / smoothed(known) if len(known) else known
    return with_pattern(annual_means(series), ratio, series.index)


def pattern_from_1991() -> pd.Series:
    """Government investment over its smooth path in 1991-2003, net of the mean seasonal ratio."""
    file = bundled("calibration", PAPER, "government_investment_1991_2003.csv")
    table = pd.read_csv(file, comment="#", index_col="year")
    quarters = pd.period_range(f"{table.index[0]}Q1", periods=table.size, freq="Q")
    raw = pd.Series(table.to_numpy(dtype=float).ravel(), quarters)
    ratio = raw / smoothed(raw)
    return ratio / ratio.groupby(quarters.quarter).transform("mean")


def reconstructed(data: pd.DataFrame, annual_until: int | None, guide: str | None) -> pd.DataFrame:
    """`data` with government investment rebuilt from less information, and total investment kept.

    Args:
        annual_until: The last year of which only the annual mean is used.
        guide: The indicator. "total investment" spreads every year's mean in proportion to it.
    """
    if annual_until is None and guide is None:
        return data
    if guide not in (None, "total investment") or None not in (annual_until, guide):
        raise InputError("give either a year as annual_until, or 'total investment' as guide")
    if annual_until is None:
        return with_public(data, denton(annual_means(data[SPENDING]), total_investment(data)))
    return with_public(data, interpolated(data[SPENDING], until=annual_until))


def total_investment(data: pd.DataFrame) -> pd.Series:
    """Capital formation, public and private. Grants are transfers, and no part of it."""
    return data["private_investment"] + data[SPENDING] / (1 + GRANTS)


def with_public(data: pd.DataFrame, public: pd.Series) -> pd.DataFrame:
    """`data` with this government investment. Private investment is the rest of the total."""
    private = total_investment(data) - public / (1 + GRANTS)
    return data.assign(**{SPENDING: public, "private_investment": private})


def predictor_table(data: pd.DataFrame, names: Sequence[str] = PREDICTORS) -> pd.DataFrame:
    """What predicts government investment within the year, each net of its smoothed path."""
    names = as_names(names)
    require_known(names, PREDICTORS, "predictor")
    columns = {}
    if "total investment" in names:
        columns["total investment"] = pattern(total_investment(data))
    if "weather" in names:
        columns["weather"] = weather_of(data) - smoothed(weather_of(data))
    return pd.DataFrame(columns)


def weather_of(data: pd.DataFrame) -> pd.Series:
    if WEATHER not in data:
        raise InputError(f"the data have no {WEATHER!r}: load them with load_data(weather=True)")
    return data[WEATHER]
