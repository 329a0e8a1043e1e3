"""Our numbers under the scorecard's ids, and the multiplier under other inputs."""

from dataclasses import replace

import numpy as np
import pandas as pd

from paperlib.papers.antolin_diaz_surico.inference import TABLE_1_HORIZONS
from paperlib.papers.antolin_diaz_surico.specification import (
    Specification,
    multiplier,
    responses_under,
)

# One normal draw among thousands holds well under 1% of their variance.
_MAX_VARIANCE_SHARE = 0.1


def table_1_scores(
    table: pd.DataFrame, *, remove_noise: bool = True, with_covariance: bool = False
) -> dict[str, float]:
    """Means for GDP and medians for the multiplier, and Müller's measures.

    `remove_noise` corrects PS and R-squared for simulation noise, and `with_covariance` counts
    Sigma among the parameters of R-squared. A moment is NaN where one draw holds a tenth of the
    variance: it then depends on the seed, and does not converge as draws are added.
    """
    prefix = "corrected_" if remove_noise else ""
    moments = {".sd": "sd", ".ps": f"{prefix}sensitivity", ".r2": f"{prefix}r_squared"}
    table = table.copy()
    if with_covariance:
        table[moments[".r2"]] += table.covariance_r_squared
    table.loc[table.largest_draw > _MAX_VARIANCE_SHARE, list(moments.values())] = np.nan
    columns = moments | {".pi": "informativeness"}
    return {
        f"ads.{name}{suffix}.h{horizon}": row[column]
        for (name, horizon), row in table.iterrows()
        for suffix, column in ({"": "mean" if name == "gdp" else "median"} | columns).items()
    }


def table_2_scores(process: str, table: pd.DataFrame) -> dict[str, float]:
    return {
        f"ads.mc.{process}.{column}.h{horizon}": value
        for column in table
        for horizon, value in table[column].items()
    }


def padded(data: pd.DataFrame, lags: int) -> pd.DataFrame:
    """`data` after `lags` copies of its first row, so that every quarter is an observation."""
    return pd.concat([data.iloc[[0] * lags].set_axis(data.index[:lags] - lags), data])


# No page of the book calls the next two. Notebooks downloaded from the first release do.
def share_when_news_breaks(data: pd.DataFrame) -> float:
    """G/Y, with each quarter weighted as a regression on the news weights it."""
    return float(np.average(np.exp(data.spending - data.gdp), weights=data.news**2))


def multiplier_variants(data: pd.DataFrame, *, draws: int) -> pd.DataFrame:
    """The median multiplier at Table 1's horizons, under one change at a time to the defaults."""
    base = Specification()
    variants = {
        "TFP not adjusted": (data.assign(tfp=data.tfp_unadjusted), base),
        "TFP adjusted for capital only": (data.assign(tfp=data.tfp_capital_adjusted), base),
        "Spending at its own prices": (data.assign(spending=data.spending_own_prices), base),
        "News over potential GDP": (
            data.assign(news=data.news * np.exp(data.gdp - data.potential).shift().bfill()),
            base,
        ),
        "1890-1904 in the sample too": (padded(data, base.lags), base),
        "No unit-root prior": (data, replace(base, single_unit_root=None)),
        "G/Y when the news broke": (data, replace(base, share=share_when_news_breaks(data))),
    }
    medians = {
        name: multiplier(responses_under(sample, chosen, draws=draws), data)["multiplier"]
        for name, (sample, chosen) in variants.items()
    }
    return pd.DataFrame(medians).loc[TABLE_1_HORIZONS].T
