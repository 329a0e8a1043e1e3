"""Public substitutes for the paper's series, for Germany and for the euro area."""

import numpy as np
import pandas as pd

from paperlib.datasets.ameco import pinned_ameco
from paperlib.datasets.r_files import read_r_series, read_r_table
from paperlib.datasets.sources import fetch
from paperlib.datasets.stand_in import read_stand_in
from paperlib.papers.clemens_michelsen_rieth.svar.reconstruction import (
    GRANTS,
    pattern_from_1991,
    with_pattern,
)
from paperlib.papers.clemens_michelsen_rieth.svar.series import PAPER, QUARTERS, VARIABLES, WEATHER
from paperlib.timeseries.disaggregation import annual_means, denton, smoothed

EURO_AREA = ("FR", "IT", "ES")
# The paper's panel: the euro's first members, but for Germany and Ireland.
FOUNDERS = (*EURO_AREA, "AT", "BE", "FI", "LU", "NL", "PT")
_FLAT = pd.Series(1.0, QUARTERS)


def load_data(*, weather: bool = False) -> pd.DataFrame:
    """German quarterly data for 1970-2018: a public substitute for the paper's series.

    Government investment and taxes are reconstructions. Government investment is interpolated
    before 1991. To impute it instead, as the book does, load the weather too and pass `BASELINE`
    to `estimate`.

    Args:
        weather: Add `winter_temperature`, in degrees Celsius above the norm.

    Returns:
        196 quarters. The six series of the VAR are in billions of 2015 euros at annual rates:
        `government_investment`, `private_investment`, `private_consumption`, `gdp`, `taxes` and
        `government_consumption`. Beside them stand `population` in millions, each year's
        `nominal_gdp` in billions of euros, and the variables that some exhibits add.

    Raises:
        SourceUnavailableError: If an outside file can be neither found nor downloaded.

    Examples:
        >>> from paperlib.papers.clemens_michelsen_rieth import svar
        >>> data = svar.load_data(weather=True)  # doctest: +SKIP
    """
    table = pd.read_excel(fetch("latifi_data.xlsx"), sheet_name="data", index_col=0)
    table = table.set_axis(pd.PeriodIndex(table.index.astype(str), freq="Q"))
    table = table[table.index.notna()].reindex(QUARTERS)
    real = np.exp(table[["gdp_OECD", "cons_OECD", "inv_OECD", "exp_OECD"]] / 100) / 1e9
    germany = _eurostat().loc["DE"]
    eurostat, eurostat_prices = germany.loc["2002Q1":], germany["defgdp"].dropna()
    formation = _capital_formation(real["inv_OECD"], eurostat)
    wage = pinned_ameco("2023", [7]).series("3.1.0.0.RWCDV", ["DEU"])["DEU"]
    columns = {
        "government_investment": formation * (1 + GRANTS),
        "private_investment": real["inv_OECD"] - formation,
        "private_consumption": real["cons_OECD"],
        "gdp": real["gdp_OECD"],
        "taxes": _taxes(real["gdp_OECD"], eurostat),
        "government_consumption": real["exp_OECD"],
        **population_and_nominal_gdp(),
        "budget_balance": table["budgetbalance_interp"],
        "short_rate": table["interbank"],
        "ten_year_rate": table["yield"],
        "gdp_deflator": _deflator(table["cpi"], eurostat_prices),
        "consumer_prices": table["cpi"],
        "real_rate": table["interbank"] - table["infl"],
        "real_wage": 100 * np.log(denton(wage, _FLAT)),
        "unemployment": table["unemp"],
        "exchange_rate": table["reer"],
        "net_exports": table["tb"],
        "share_prices": table["dax"],
        "business_expectations": table["ifo_erw"],
        **_growth_abroad(),
    }
    if weather:
        columns[WEATHER] = winter_temperature()
    return pd.DataFrame(columns).reindex(QUARTERS)


def winter_temperature() -> pd.Series:
    """Each quarter's mean of the monthly temperature less that month's norm, in degrees Celsius.

    Frost stops building work, and a cool summer does not, so April to November count as zero.
    """
    monthly = read_r_series(fetch("dwd_TEMPERATURE.rda"), "TEMPERATURE")
    monthly = monthly[monthly.index.asfreq("Q").isin(QUARTERS)]
    anomaly = monthly - monthly.groupby(monthly.index.month).transform("mean")
    winter = anomaly.where(monthly.index.month.isin([12, 1, 2, 3]), 0.0)
    return winter.groupby(winter.index.asfreq("Q")).mean().reindex(QUARTERS).rename(WEATHER)


def load_euro_area() -> pd.DataFrame:
    """The six series per head in France, Italy and Spain, 1999-2018, by country and quarter."""
    table = _eurostat().loc[list(EURO_AREA)]
    table = table[table.index.get_level_values("quarter").year >= 1999]
    formation = 100 * table["pubinves"] / table["definves"]
    series = [
        formation,
        table["inves"] - formation,
        table["conso"],
        table["gdp"],
        100 * table["totrev"] / table["defgdp"],
        100 * table["pubcons"] / table["defgdp"],
    ]
    return 1e6 * pd.concat(series, axis=1, keys=list(VARIABLES)).div(table["pop"], axis=0)


def load_founders_gdp() -> pd.DataFrame:
    """Real GDP in each of the paper's nine countries, 1999-2018. We lack their other series."""
    table = read_r_table(fetch("ficomp_naq_eurostat_dat.rda"), dates=["time"])
    table = table.query("unit == 'CLV15_MNAC' and na_item == 'B1GQ' and nace_r2 == 'TOTAL'")
    table = table.assign(quarter=table["time"].dt.to_period("Q"), geo=table["geo"].astype(str))
    gdp = table.pivot(index="quarter", columns="geo", values="values")
    return gdp.loc["1999Q1":"2018Q4", list(FOUNDERS)]


def stand_in_data(*, weather: bool = False) -> pd.DataFrame:
    """A simulated stand-in for `load_data`. These are not observations.

    Args:
        weather: Add a simulated `winter_temperature`.

    Returns:
        A table with the same quarters, columns and units, drawn from a VAR fitted to the real one.

    Examples:
        >>> from paperlib.papers.clemens_michelsen_rieth import svar
        >>> data = svar.stand_in_data()
        >>> print(data.index[0], data.index[-1], data.columns[0])
        1970Q1 2018Q4 government_investment
    """
    table = read_stand_in(PAPER, "germany", frequency="Q")
    return table if weather else table.drop(columns=WEATHER)


def stand_in_euro_area() -> pd.DataFrame:
    """A simulated sample in the form of `load_euro_area`."""
    return (
        read_stand_in(PAPER, "euro_area", frequency="Q")
        .set_index("country", append=True)
        .swaplevel()
    )


def population_and_nominal_gdp() -> pd.DataFrame:
    """Millions of people, linked in 1991 as output is; and the year's GDP in billions of euros."""
    ameco = pinned_ameco("2023", [1, 6])
    people = _linked(ameco.series("1.0.0.0.NPTD", ["D_W", "DEU"]))
    gdp = ameco.series("1.0.0.0.UVGD", ["D_W", "DEU"])
    by_quarter = gdp["DEU"].fillna(gdp["D_W"]).reindex(QUARTERS.year).to_numpy()
    return pd.DataFrame({"population": denton(people / 1e3, _FLAT), "nominal_gdp": by_quarter})


def _capital_formation(total: pd.Series, eurostat: pd.DataFrame) -> pd.Series:
    """Government's annual share of investment, with its own quarterly pattern from 1991 on."""
    ameco, germanies = pinned_ameco("2023", [3]), ["D_W", "DEU"]
    share = ameco.series("1.0.0.0.UIGG", germanies) / ameco.series("1.0.0.0.UIGT", germanies)
    recent = eurostat["pubinves"] / eurostat["definves"]
    pattern = pd.concat([pattern_from_1991().loc[:"2001Q4"], recent / smoothed(recent)])
    return with_pattern(_linked(share) * annual_means(total), pattern, QUARTERS)


def _taxes(gdp: pd.Series, eurostat: pd.DataFrame) -> pd.Series:
    """The annual tax ratio times GDP, moving with quarterly revenue from 2002 on."""
    table = pd.read_csv(fetch("oecd_tax_revenue.csv"), encoding="utf-8-sig", index_col="TIME")
    annual = table.loc[(table["LOCATION"] == "DEU") & (table["MEASURE"] == "PC_GDP"), "Value"]
    ratio = eurostat["totrev"] / (eurostat["gdp"] * eurostat["defgdp"])
    indicator = gdp * (ratio / ratio.iloc[0]).reindex(QUARTERS, fill_value=1.0)
    return denton(annual / 100 * annual_means(gdp), indicator)


def _deflator(log_consumer_prices: pd.Series, recent: pd.Series) -> pd.Series:
    """100 log of the annual GDP deflator, spread by consumer prices until `recent` begins."""
    annual = _linked(pinned_ameco("2023", [6]).series("3.1.0.0.PVGD", ["D_W", "DEU"]))
    prices = np.exp(log_consumer_prices / 100)
    ratio = recent / prices[recent.index]
    indicator = prices * ratio.reindex(QUARTERS, fill_value=ratio.iloc[0])
    return 100 * np.log(denton(annual, indicator))


def _linked(germanies: pd.DataFrame) -> pd.Series:
    """Germany from 1991, extended backwards with West Germany's growth."""
    west, unified = germanies["D_W"], germanies["DEU"]
    return pd.concat([west.loc[:1990] * unified[1991] / west[1991], unified.loc[1991:]])


def _eurostat() -> pd.DataFrame:
    table = read_r_table(fetch("cepremap_rawdata.RData"), dates=["period"])
    table = table.assign(quarter=table["period"].dt.to_period("Q"))
    table = table[table["quarter"] <= QUARTERS[-1]].astype({"country": str})
    return table.set_index(["country", "quarter"]).sort_index()


def _growth_abroad() -> dict[str, pd.Series]:
    """Quarterly growth, in percent, of US real GDP and of the real price of oil."""
    sheets = pd.read_excel(
        fetch("Section1All_xls.xlsx"), sheet_name=["T10106-Q", "T10109-Q"], header=7, nrows=1
    )
    gdp, prices = (
        sheet.iloc[0, 3:].astype(float).set_axis(pd.PeriodIndex(sheet.columns[3:], freq="Q"))
        for sheet in sheets.values()
    )
    monthly = pd.read_csv(fetch("WTISPLC.csv"), index_col=0, parse_dates=True)["WTISPLC"]
    oil = monthly.groupby(monthly.index.to_period("Q")).mean()
    return {"us_growth": 100 * np.log(gdp).diff(), "oil_growth": 100 * np.log(oil / prices).diff()}
