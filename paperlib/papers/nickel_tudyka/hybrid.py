"""A substitute for the paper's vintage of AMECO, which followed the ESA 95 accounting rules.

The World Bank's indicators of December 2013 followed them too, but have no debt and no private
investment. So they replace what they can of a later AMECO panel, which keeps its country-years.
"""

from collections.abc import Mapping

import numpy as np
import pandas as pd

INDICATORS = {
    "real consumption": "NE.CON.GOVT.KN",
    "consumption": "NE.CON.GOVT.CN",
    "real GDP": "NY.GDP.MKTP.KN",
    "GDP": "NY.GDP.MKTP.CN",
    "real investment": "NE.GDI.FTOT.KN",
    "exports": "NE.EXP.GNFS.CN",
    "imports": "NE.IMP.GNFS.CN",
}
LAST_YEAR = 2012
# The World Bank counts money in units, and AMECO in billions.
_BILLION = 1e9


def under_esa95(
    series: Mapping[str, pd.DataFrame],
    indicators: Mapping[str, pd.DataFrame],
    *,
    gdp: pd.DataFrame,
    investment: pd.DataFrame,
) -> dict[str, pd.DataFrame]:
    """AMECO's `series`, revised back by `indicators`. All tables are years by countries.

    `gdp` is AMECO's nominal GDP, and `investment` its real total investment. Where an indicator
    is missing, AMECO's figure stands. C, R, I_share and C_share stay as they are.
    """
    ameco = {name: table.loc[:LAST_YEAR] for name, table in series.items()}
    gdp, investment = (table.reindex_like(ameco["Y"]) for table in (gdp, investment))
    bank = {name: table.reindex_like(gdp) for name, table in indicators.items()}
    balance = 100 * (bank["exports"] - bank["imports"]) / bank["GDP"]
    return ameco | {
        "G": _with_growth_of(ameco["G"], bank["real consumption"]),
        "Y": _with_growth_of(ameco["Y"], bank["real GDP"]),
        "P": _with_growth_of(ameco["P"], bank["GDP"] / bank["real GDP"]),
        "I": _with_growth_of(investment, bank["real investment"]) * ameco["I"] / investment,
        # The same debt over the older GDP.
        "D": ameco["D"] * (_BILLION * gdp / bank["GDP"]).bfill(),
        "TB": _replaced(ameco["TB"], balance),
        "G_share": _replaced(ameco["G_share"], bank["consumption"] / bank["GDP"]),
    }


def _with_growth_of(levels: pd.DataFrame, older: pd.DataFrame) -> pd.DataFrame:
    """`levels` with the growth rates of `older` where it has them, and the same last value."""
    revisions = (older / levels).apply(np.log).diff().fillna(0).cumsum()
    return levels * (revisions - revisions.iloc[-1]).apply(np.exp)


def _replaced(ratios: pd.DataFrame, older: pd.DataFrame) -> pd.DataFrame:
    return older.fillna(ratios).where(ratios.notna())
