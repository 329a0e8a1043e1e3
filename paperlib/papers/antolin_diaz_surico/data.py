"""The quarterly data set of 1890-2015 (section I.C), rebuilt from public sources.

Quantities are natural logs, per head and at GDP prices. Ratios and the rate are fractions.
"""

import numpy as np
import pandas as pd

from paperlib.datasets.stand_in import read_stand_in
from paperlib.papers.antolin_diaz_surico import sources
from paperlib.timeseries.disaggregation import annual_means, chow_lin, denton

QUARTERS = pd.period_range("1890Q1", "2015Q4", freq="Q")
# The capital share is that of the TFP source. The paper gives none of the others.
_CAPITAL_SHARE, _DEPRECIATION, _REAL_RATE, _EFFORT_CURVATURE = 0.3, 0.08, 0.04, 1.0
# The usual Hodrick-Prescott smoothing of yearly data: the quarterly 1,600 over 4^4.
ANNUAL_SMOOTHING = 6.25


def load_data() -> pd.DataFrame:
    """The US quarterly data of 1890-2015, rebuilt from public sources.

    Yearly series become quarterly by Chow and Lin's (1971) interpolation. TFP comes in four
    versions. `tfp` measures utilisation against its mean, and `tfp_trend_adjusted` against its
    trend; `tfp_capital_adjusted` leaves effort in, and `tfp_unadjusted` is as measured.

    Returns:
        504 quarters. `news` is the present value of announced military spending over last quarter's
        GDP. `deficit` and `debt` are fractions of GDP, and `rate` is a fraction a year. The rest
        are natural logs; `gdp`, `potential`, `spending` and their parts are per head and at GDP
        prices. The parts of public spending start in 1929; see `with_early_years`.

    Raises:
        SourceUnavailableError: If an outside file can be neither found nor downloaded.

    References:
        Antolin-Diaz and Surico (2025), "The Long-Run Effects of Government Spending", American
        Economic Review, section I.C.

    Examples:
        >>> from paperlib.papers import antolin_diaz_surico as ads
        >>> data = ads.load_data()  # doctest: +SKIP
    """
    accounts, gordon = sources.ramey_zubairy(), sources.balke_gordon()
    history, (annual, quarterly) = sources.macrohistory(), sources.national_accounts()
    core = _core(accounts, gordon)
    # Dollars, in billions, to the log of real dollars a head.
    divisor = np.log(accounts.pgdp * accounts["pop"] / 1e6).reindex(QUARTERS)
    return pd.concat(
        [
            core,
            _productivity(core.gdp, history),
            _private_spending(core.gdp, divisor, history, gordon, annual, quarterly),
            _public_spending(core.spending, divisor, annual, quarterly),
            interpolated(
                np.log(sources.patents()) - annual_means(np.log(accounts["pop"])), 0 * core.gdp
            ).rename("patents"),
        ],
        axis=1,
    ).reindex(QUARTERS)


def stand_in_data() -> pd.DataFrame:
    """A simulated stand-in for `load_data`. These are not observations.

    Returns:
        A table with the same quarters, columns and units, drawn from a VAR fitted to the real one.

    Examples:
        >>> from paperlib.papers import antolin_diaz_surico as ads
        >>> data = ads.stand_in_data()
        >>> print(data.index[0], data.index[-1], len(data))
        1890Q1 2015Q4 504
    """
    return read_stand_in("antolin_diaz_surico", "quarterly", frequency="Q")


def utilisation(output_to_capital: pd.Series, output_to_consumption: pd.Series) -> pd.DataFrame:
    """What the use of capital, and effort, add to log measured TFP, after Imbs (1999).

    Capital wears faster when utilised harder, so firms set its use to (Y/K)^(delta / (r + delta)).
    Workers trade effort against consumption, so effort is (Y/C)^(1 / (1 + curvature)).
    """
    capital = _DEPRECIATION / (_REAL_RATE + _DEPRECIATION) * np.log(output_to_capital)
    effort = np.log(output_to_consumption) / (1 + _EFFORT_CURVATURE)
    parts = pd.DataFrame(
        {"capital": _CAPITAL_SHARE * capital, "effort": (1 - _CAPITAL_SHARE) * effort}
    )
    return parts - parts.mean()


def hp_cycle(series: pd.Series, smoothing: float = ANNUAL_SMOOTHING) -> pd.Series:
    """A series less its two-sided Hodrick-Prescott trend."""
    from statsmodels.tsa.filters.hp_filter import hpfilter

    return hpfilter(series, smoothing)[0]


def interpolated_on_spending(yearly: pd.Series, own: pd.Series, spending: pd.Series) -> pd.Series:
    """A part of public spending: its `own` quarters, or else Chow-Lin on the total."""
    changes = own.diff().reindex(spending.index)
    return own.fillna(interpolated(yearly, spending.diff().where(changes.isna()), changes))


def _core(accounts: pd.DataFrame, gordon: pd.DataFrame) -> pd.DataFrame:
    real_spending, population = accounts.ngov / accounts.pgdp, accounts["pop"] / 1e6
    # Before Treasury bills, commercial paper, less its premium over their first five years.
    premium = (gordon.CPRATE - accounts.tbill_interp).loc["1915":"1919"].mean()
    rate = accounts.tbill_interp.fillna(gordon.CPRATE - premium)
    # The last two quarters of debt are missing, and are carried forward by the deficit.
    unrecorded = accounts.ndeficit_nipa.where(accounts.pubfeddebt_treas.isna(), 0).cumsum() / 4
    return pd.DataFrame(
        {
            "news": accounts.news / accounts.ngdp.shift(),
            "spending": np.log(real_spending / population),
            "gdp": np.log(accounts.rgdp / population),
            "rate": rate / 100,
            "deficit": accounts.ndeficit_nipa / accounts.ngdp,
            "debt": (accounts.pubfeddebt_treas.ffill() + unrecorded) / accounts.ngdp,
            "potential": np.log(accounts.rgdp_pott6 / population),
        }
    ).reindex(QUARTERS)


def _productivity(gdp: pd.Series, history: pd.DataFrame) -> pd.DataFrame:
    yearly, changes = sources.bergeaud_cette_lecat(), sources.fernald().reindex(QUARTERS)
    utilised = utilisation(yearly.per_hour / yearly.capital, history.rgdpbarro / history.rconsbarro)
    measured = np.log(yearly.tfp)
    cyclical = hp_cycle(
        (utilised.capital + utilised.effort).loc[QUARTERS[0].year : QUARTERS[-1].year]
    )

    def quarterly(series: pd.Series, indicator: str) -> pd.Series:
        return interpolated(series, gdp.diff().where(changes[indicator].isna()), changes[indicator])

    per_hour = quarterly(np.log(yearly.per_hour), "dLP")
    hours = quarterly(np.log(yearly.gdp / yearly.per_hour), "dhours")
    return pd.DataFrame(
        {
            "tfp": quarterly(measured - utilised.capital - utilised.effort, "dtfp_util"),
            "tfp_trend_adjusted": quarterly(measured - cyclical, "dtfp_util"),
            "tfp_capital_adjusted": quarterly(measured - utilised.capital, "dtfp_util"),
            "tfp_unadjusted": quarterly(measured, "dtfp"),
            "productivity": per_hour,
            "hours": hours,
        }
    )


def _private_spending(
    gdp: pd.Series,
    divisor: pd.Series,
    history: pd.DataFrame,
    gordon: pd.DataFrame,
    annual: pd.DataFrame,
    quarterly: pd.DataFrame,
) -> pd.DataFrame:
    """NIPA quarters from 1947; before, years interpolated on Balke and Gordon or else on GDP."""
    yearly_divisor = annual_means(divisor)
    components = {
        "consumption": ("DPCERC", np.log(history.rconsbarro), ["CDURNOM", "CNDURNOM"]),
        "investment": (
            "A006RC",
            np.log(history.iy * history.gdp) - yearly_divisor,
            ["PRODURNO", "NONRESNO", "IRESNOM"],
        ),
        "exports": ("B020RC", np.log(history.exports) - yearly_divisor, ["XPTNOM"]),
        "imports": ("B021RC", np.log(history.imports) - yearly_divisor, ["MPTNOM"]),
    }
    series = {}
    for name, (code, early, parts) in components.items():
        official = (np.log(annual[code] / 1e3) - yearly_divisor).dropna()
        yearly = official.combine_first(early + official[1929] - early[1929])
        late = (np.log(quarterly[code] / 1e3) - divisor).reindex(QUARTERS)
        interwar = np.log(gordon[parts].sum(axis=1, skipna=False).loc["1919":"1941"]) - divisor
        own = late.diff().fillna(interwar.diff())
        series[name] = late.fillna(interpolated(yearly, gdp.diff().where(own.isna()), own))
    return pd.DataFrame(series)


def _public_spending(
    spending: pd.Series, divisor: pd.Series, annual: pd.DataFrame, quarterly: pd.DataFrame
) -> pd.DataFrame:
    """Consumption, investment other than R&D, and R&D; and the total at its own prices."""

    def parts(table: pd.DataFrame) -> pd.DataFrame:
        research = table.Y694RC - table.Y006RC
        dollars = {
            "public_consumption": table.A997RC + table.A542RC + table.A991RC,
            "public_investment": table.A788RC + table.A798RC + table.A799RC - research,
            "public_rd": research,
        }
        return np.log(pd.DataFrame(dollars) / 1e3)

    late = parts(quarterly).sub(divisor, axis=0).reindex(QUARTERS)
    yearly = parts(annual).sub(annual_means(divisor), axis=0)
    total = spending.loc["1929":]
    series = {
        name: interpolated_on_spending(yearly[name], own, total) for name, own in late.items()
    }
    relative_price = interpolated(np.log(annual.B822RG / annual.A191RG), 0 * total)
    series["spending_own_prices"] = spending - relative_price.reindex(QUARTERS).bfill()
    return pd.DataFrame(series)


def interpolated(yearly: pd.Series, *changes: pd.Series) -> pd.Series:
    """Chow-Lin on indicators given as quarterly changes, each with a slope where it exists.

    With no indicator that moves, it is the smoothest path through the yearly means.
    """
    indicators = pd.concat(changes, axis=1, keys=range(len(changes))).fillna(0).cumsum()
    if indicators.any(axis=None):
        return chow_lin(yearly, indicators)
    return denton(yearly, indicators[0], proportional=False)
