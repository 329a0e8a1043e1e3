"""The parts of public spending before 1929, where the national accounts stop.

The authors digitised these years themselves. Ours are a substitute: investment from BEA and
Kendrick, R&D from BEA back to 1920, and before then a backcast.
"""

import numpy as np
import pandas as pd

from paperlib.core.checks import require_known
from paperlib.core.errors import InputError
from paperlib.datasets.stand_in import read_stand_in
from paperlib.papers.antolin_diaz_surico import sources
from paperlib.papers.antolin_diaz_surico.data import QUARTERS, interpolated_on_spending
from paperlib.timeseries.disaggregation import annual_means

CATEGORIES = ("public_consumption", "public_investment", "public_rd")
# The series of which R&D keeps its share before 1920, and whether its step in 1929 is removed.
BACKCASTS = {
    "Share of GDP": ("gdp", False),
    "Share of GDP, spliced": ("gdp", True),
    "Share of spending": ("spending", False),
    "Share of spending, spliced": ("spending", True),
}
FIRST_OFFICIAL_YEAR = 1929


def load_early_shares() -> pd.DataFrame:
    """Public investment, and the R&D within it, as shares of US government spending, 1890-1928.

    The figures are the Bureau of Economic Analysis's. Before 1914 investment grows as Kendrick's
    series does. They are a substitute for the series that the authors digitised.

    Returns:
        The fractions `investment` and `research`, by year. `research` is missing before 1920.

    Raises:
        SourceUnavailableError: If an outside file can be neither found nor downloaded.

    Examples:
        >>> from paperlib.papers import antolin_diaz_surico as ads
        >>> shares = ads.load_early_shares()  # doctest: +SKIP
    """
    official, older = sources.fixed_assets(), sources.kendrick()
    join = official.index[0]
    dollars = official.reindex(range(QUARTERS[0].year, FIRST_OFFICIAL_YEAR))
    dollars["investment"] = dollars.investment.fillna(
        older * official.investment[join] / older[join]
    )
    spending = 1e3 * annual_means(sources.ramey_zubairy().ngov)
    return dollars.div(spending[dollars.index], axis=0)


def stand_in_early_shares() -> pd.DataFrame:
    """A simulated stand-in for `load_early_shares`. These are not observations.

    Returns:
        A table with the same years and columns, to go with `stand_in_data`.

    Examples:
        >>> from paperlib.papers import antolin_diaz_surico as ads
        >>> shares = ads.stand_in_early_shares()
        >>> print(*shares.columns, shares.index[0], shares.index[-1])
        investment research 1890 1928
    """
    return read_stand_in("antolin_diaz_surico", "early_shares")


def with_early_years(
    data: pd.DataFrame, shares: pd.DataFrame, backcast: str = "Share of GDP"
) -> pd.DataFrame:
    """`load_data`'s table, with public consumption, investment and R&D carried back to 1890.

    Consumption is the rest of spending. Through 1946, years are interpolated to quarters with
    total spending as the indicator.

    Args:
        data: From `load_data`.
        shares: From `load_early_shares`.
        backcast: Before 1920 R&D keeps its "Share of GDP" or its "Share of spending". BEA's series
            more than doubles in 1929; adding ", spliced" treats that as a break, and raises the
            earlier years so that 1928 has the share of 1929.

    Returns:
        `data` with no gap in `public_consumption`, `public_investment` and `public_rd`, which are
        logs of real dollars a head. Investment excludes R&D.

    Raises:
        InputError: If the shares leave one of the three parts at or below zero.

    Examples:
        On the simulated stand-ins:

        >>> from paperlib.papers import antolin_diaz_surico as ads
        >>> data = ads.stand_in_data()
        >>> longer = ads.with_early_years(data, ads.stand_in_early_shares())
        >>> print(data.public_rd.first_valid_index(), longer.public_rd.first_valid_index())
        1929Q1 1890Q1
    """
    require_known([backcast], BACKCASTS, "backcast")
    base, spliced = BACKCASTS[backcast]
    yearly = annual_means(data)
    early = yearly.loc[shares.index]
    log_share = (np.log(shares.research) + early.spending - early[base]).bfill()
    if spliced:
        log_share += (yearly.public_rd - yearly[base])[FIRST_OFFICIAL_YEAR] - log_share.iloc[-1]
    research = np.exp(log_share + early[base] - early.spending)
    parts = (1 - shares.investment, shares.investment - research, research)
    if not all((part > 0).all() for part in parts):
        raise InputError("shares must be fractions of spending, with research below investment")
    return data.assign(
        **{
            name: interpolated_on_spending(
                yearly[name].fillna(np.log(part) + early.spending),
                data[name].loc["1947":].reindex(data.index),
                data.spending,
            )
            for name, part in zip(CATEGORIES, parts, strict=True)
        }
    )
