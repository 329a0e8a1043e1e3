"""Capital stocks of the US states by perpetual inventory (Section 4.5.2), and Tables 2 and A.1."""

import numpy as np
import pandas as pd

from paperlib.core.errors import InputError
from paperlib.datasets.r_files import read_r_table
from paperlib.datasets.sources import fetch
from paperlib.datasets.stand_in import read_stand_in

# Table A.1 counts 24 years, and the appendix of the authors' revision of 2025 names them.
FIRST_YEAR, LAST_YEAR = 1994, 2017
# Table A.1's ranks by establishments are means over 41 years, from the Census file's first.
_LONG_YEARS = 1978, 2018
# In the order of the FIPS codes, which is that of both the Census and the BEA files.
_POSTAL_CODES = (
    "AL AK AZ AR CA CO CT DE DC FL GA HI ID IL IN IA KS KY LA ME MD MA MI MN MS MO MT NE NV NH NJ "
    "NM NY NC ND OH OK OR PA RI SC SD TN TX UT VT VA WA WV WI WY"
)


def load_panels() -> dict[str, pd.DataFrame]:
    """The paper's `sample` of 1994-2017, and the `long` one of 1978-2018.

    Each has a row for each state and year. Output and stocks are in millions of 2012 dollars.
    National net investment is split among states by their highway investment (infrastructure) or
    their establishments (private capital). Each panel's stocks begin in its own first year, and
    end with their sources: private capital in 2016, and infrastructure in 2017. Highway investment
    by state begins in 1992, and the years before take that year's shares.
    """
    workbook = fetch("bea_infrastructure-data-may-2020.xlsx")
    business, product = fetch("census_bds2019_st.csv"), fetch("bea_sgdp_spliced.a.rda")
    private_stock, private_investment = _national_private_capital()
    names = ["By state data", "ch$netinv", "ch$stocks_and_USpop"]
    by_state, flows, stocks = pd.read_excel(workbook, names, header=None).values()

    def rows(sheet: pd.DataFrame, heading: int, first: int, count: int = 1) -> pd.DataFrame:
        block = sheet.iloc[first : first + count]
        dates = sheet.iloc[heading, 2:].astype(int)
        return pd.DataFrame(block.iloc[:, 2:].T.to_numpy(float), dates, block[1])

    highways = rows(by_state, 116, 118, 51)
    public_stock = rows(stocks, 3, 4).iloc[:, 0]
    public_investment = rows(flows, 2, 3).iloc[:, 0]
    counts = pd.read_csv(business).pivot(index="year", columns="st")
    gdp = read_r_table(product).query("name == 'rgdp'").astype({"year": int})
    observed = {
        "output": gdp.pivot(index="year", columns="stabbr", values="value")[_POSTAL_CODES.split()],
        "employment": counts["emp"],
        "establishments": counts["estabs"],
        "firms": counts["firms"],
    }

    def panel(first: int, last: int) -> pd.DataFrame:
        years = np.arange(first, last + 1)
        series = {
            name: table.loc[years].set_axis(highways.columns, axis=1)
            for name, table in observed.items()
        }
        series["infrastructure"] = perpetual_inventory(
            public_stock[first], public_investment, highways.reindex(years).bfill()
        )
        series["private_capital"] = perpetual_inventory(
            private_stock[first], private_investment, series["establishments"]
        )
        columns = {
            name: table.set_axis(years).astype(float).unstack() for name, table in series.items()
        }
        return pd.DataFrame(columns).rename_axis(["state", "year"])

    return {"sample": panel(FIRST_YEAR, LAST_YEAR), "long": panel(*_LONG_YEARS)}


def load_states() -> pd.DataFrame:
    """The `sample` of `load_panels`."""
    return load_panels()["sample"]


def stand_in_panels() -> dict[str, pd.DataFrame]:
    """Simulated panels of the same form. Here the sample is a part of the long one."""
    long = read_stand_in("chang_lee", "states").set_index("year", append=True)
    years = long.index.get_level_values("year")
    return {"sample": long[(years >= FIRST_YEAR) & (years <= LAST_YEAR)], "long": long}


def stand_in_states() -> pd.DataFrame:
    """The `sample` of `stand_in_panels`."""
    return stand_in_panels()["sample"]


def perpetual_inventory(
    first: float, net_investment: pd.Series, weights: pd.DataFrame
) -> pd.DataFrame:
    """Year-end stocks by state: a share of the `first` stock, plus shares of later investment."""
    shares = weights.div(weights.sum(axis=1), axis=0)
    added = net_investment.reindex(shares.index).to_numpy(dtype=float, copy=True)
    added[0] = first
    return shares.mul(added, axis=0).cumsum()


def _national_private_capital() -> tuple[pd.Series, pd.Series]:
    """The non-residential stock and net investment, by year."""
    stock = pd.read_csv(fetch("fred_K1NTOTL1ES000.csv"), index_col=0).iloc[:, 0]
    accounts = read_r_table(fetch("bea_nipa.a.rda"))

    def series(code: str) -> pd.Series:
        found = accounts[accounts["vname"] == code].astype({"year": int, "value": float})
        return found.groupby("year")["value"].first()

    # The accounts are in billions of 2009 dollars, and the stock in millions of current ones.
    prices = series("A008RD3")
    real_stock = stock.set_axis(pd.to_datetime(stock.index).year) * prices[2012] / prices
    return real_stock, series("A593RX1") * 1000 * prices[2012] / prices[2009]


def _by_year(states: pd.DataFrame) -> tuple[pd.DataFrame, pd.DataFrame, pd.Series]:
    """Each state's share and rank in each year, and whether it is at or above the median."""
    if states.index.nlevels != 2:
        raise InputError("the panel needs an index of state and year")
    years = states.groupby(level=1)
    good = states["infrastructure"] >= years["infrastructure"].transform("median")
    return states / years.transform("sum"), years.rank(ascending=False), good


def state_summary(states: pd.DataFrame, long: pd.DataFrame | None = None) -> pd.DataFrame:
    """Table A.1: each state's mean ranks and shares, from the most infrastructure to the least.

    The two columns on establishments are means over the years of `long`, if it is given.
    """
    shares, ranks, good = (table.groupby(level=0) for table in _by_year(states))
    long_shares, long_ranks, _ = _by_year(states if long is None else long)
    columns = {
        "infrastructure_rank": ranks["infrastructure"].mean(),
        "years_good": good.sum(),
        "infrastructure_share": shares["infrastructure"].mean(),
        "output_share": shares["output"].mean(),
        "establishment_rank": long_ranks["establishments"].groupby(level=0).mean(),
        "establishment_share": long_shares["establishments"].groupby(level=0).mean(),
    }
    return pd.DataFrame(columns).sort_values("infrastructure_rank", kind="stable")


def regional_shares(states: pd.DataFrame) -> pd.DataFrame:
    """Table 2: each region's mean share, and the standard deviation of that share over years."""
    shares, _, good = _by_year(states)
    names = ["infrastructure", "establishments", "firms", "output"]
    yearly = shares.loc[good, names].groupby(level=1).sum()
    return pd.DataFrame({"poor": 1 - yearly.mean(), "good": yearly.mean(), "sd": yearly.std()})


def staying_probabilities(states: pd.DataFrame) -> pd.Series:
    """How often a state is in the same region a year later."""
    good = _by_year(states)[2]
    before = good.groupby(level=0).shift()
    return (good == before).groupby(before.map({False: "poor", True: "good"})).mean()
