"""The outside files, each read into a dated table."""

import numpy as np
import pandas as pd

from paperlib.core.files import bundled
from paperlib.datasets.sources import fetch


def ramey_zubairy() -> pd.DataFrame:
    """Military news and the national accounts, by quarter from 1889."""
    table = pd.read_excel(fetch("RZDAT.xlsx"), sheet_name="rzdat")
    years, fractions = np.divmod(table.quarter, 1)
    return table.set_axis(_quarters(years, 4 * fractions + 1)).loc["1889":]


def balke_gordon() -> pd.DataFrame:
    """The commercial paper rate and the parts of GNP, by quarter. The file's zeros are gaps."""
    table = pd.read_csv(fetch("gd_qua.csv"), encoding="utf-8-sig")
    return table.set_axis(_quarters(table.year, table.quarter)).replace(0, np.nan)


def bergeaud_cette_lecat() -> pd.DataFrame:
    """US output per head and per hour, TFP, and capital per hour, by year."""
    names = {
        "GDP per capita": "gdp",
        "Labor Productivity": "per_hour",
        "TFP": "tfp",
        "KI": "capital",
    }
    sheets = pd.read_excel(fetch("BCLDatabase_online_v2.3.xlsx"), list(names), index_col=0)
    table = pd.DataFrame({name: sheets[sheet]["USA"] for sheet, name in names.items()})
    return table.set_axis(table.index.astype(int))


def fernald() -> pd.DataFrame:
    """Quarterly log changes in business-sector productivity and hours, from 1947."""
    table = pd.read_excel(fetch("quarterly_tfp.xlsx"), sheet_name="quarterly", header=1)
    table = table[table.date.astype(str).str.fullmatch(r"\d{4}:Q\d")]
    dates = pd.PeriodIndex(table.date.str.replace(":", ""), freq="Q")
    return table[["dtfp", "dtfp_util", "dLP", "dhours"]].astype(float).set_axis(dates) / 400


def macrohistory() -> pd.DataFrame:
    """The US rows of Jordà, Schularick and Taylor, by year."""
    table = pd.read_excel(fetch("JSTdatasetR6.xlsx"))
    return table[table.iso == "USA"].set_index("year")


def patents() -> pd.Series:
    """Patents granted, by year."""
    table = pd.read_csv(fetch("lazarus_paneldata.csv")).dropna(subset="Year")
    return table.TotalPatentgranted.set_axis(table.Year.astype(int)).sort_index()


def national_accounts() -> tuple[pd.DataFrame, pd.DataFrame]:
    """NIPA tables 1.1.4, 1.2.5 and 1.5.5 by series code: yearly from 1929, quarterly from 1947."""
    with pd.ExcelFile(fetch("Section1All_xls.xlsx")) as workbook:

        def read(suffix: str, frequency: str) -> pd.DataFrame:
            sheets = [f"{name}-{suffix}" for name in ("T10104", "T10205", "T10505")]
            parts = pd.read_excel(workbook, sheets, header=7, index_col=2, na_values=".....")
            # Years are text in some headers and numbers in others.
            rows = pd.concat(part.iloc[:, 2:].rename(columns=str) for part in parts.values())
            rows = rows[rows.index.notna() & ~rows.index.duplicated()]
            return rows.T.astype(float).set_axis(pd.PeriodIndex(rows.columns, freq=frequency))

        annual, quarterly = read("A", "Y"), read("Q", "Q")
    return annual.set_axis(annual.index.year), quarterly


def kendrick() -> pd.Series:
    """Public investment in millions of dollars, by year. Before 1889 it has only decade means."""
    table = pd.read_csv(fetch("dataset_usa_kendrick.zip"), usecols=["series_id", "period", "value"])
    return table[table.series_id == "KTA02BS06"].set_index("period").value.loc[1889:1929]


def fixed_assets() -> pd.DataFrame:
    """BEA's government investment from 1914, and its R&D from 1920, in millions of dollars."""
    path = bundled("calibration", "antolin_diaz_surico", "government_investment_1914_1929.csv")
    return pd.read_csv(path, comment="#", index_col="year")


def _quarters(years: pd.Series, quarters: pd.Series) -> pd.PeriodIndex:
    return pd.PeriodIndex.from_fields(
        year=years.astype(int), quarter=quarters.astype(int), freq="Q"
    )
