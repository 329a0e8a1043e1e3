"""The paper's panel (section 3), from any vintage of AMECO, or a substitute for the paper's."""

from collections.abc import Mapping
from typing import Literal

import pandas as pd

from paperlib.core.errors import DataError
from paperlib.datasets.ameco import Ameco, PathLike, pinned_ameco, read_ameco
from paperlib.datasets.stand_in import read_stand_in
from paperlib.datasets.world_bank import pinned_indicator
from paperlib.papers.nickel_tudyka.hybrid import INDICATORS, under_esa95

COUNTRIES = {
    "AUT": "Austria",
    "BEL": "Belgium",
    "BGR": "Bulgaria",
    "CYP": "Cyprus",
    "DNK": "Denmark",
    "FRA": "France",
    "DEU": "Germany",
    "GRC": "Greece",
    "HUN": "Hungary",
    "ISL": "Iceland",
    "IRL": "Ireland",
    "ITA": "Italy",
    "MLT": "Malta",
    "NLD": "Netherlands",
    "PRT": "Portugal",
    "SWE": "Sweden",
    "GBR": "United Kingdom",
}
HYBRID = "esa95hybrid"
"""The name under which `load_data` gives the book's substitute for the paper's vintage."""
# The vintages that the book compares, by the names that it shows.
VINTAGES = {"ESA 95 hybrid": HYBRID, "AMECO 2018": "2018autumn", "AMECO 2023": "2023"}
# Chapter 13, with the interest rates, is pinned for 2018 only.
CHAPTERS = {"2018autumn": (2, 3, 6, 9, 13, 18), "2023": (2, 3, 6, 9, 18)}
# Later years are the Commission's forecasts.
LAST_OUTTURN = {"2018autumn": 2017, "2023": 2022}
_AREAS = [*COUNTRIES, "D_W"]
_DEBT_CODES = ("1.0.319.0.UDGGL", "1.0.319.0.UDGG")
_INTEREST_CODE = "1.1.0.0.ILRV"
REUNIFICATION = 1991


def load_data(vintage: PathLike = "2018autumn") -> pd.DataFrame:
    """Yearly series for the paper's 17 European countries, from the Commission's AMECO database.

    Before 1991 Germany's series follow West Germany's.

    Args:
        vintage: "2018autumn", "2023", or the path of a folder or zip archive of AMECO's bulk files
            with chapters 2, 3, 6, 9, 18 and, for the interest rate, 13. Forecast years are cut from
            the first two only. `HYBRID` is a substitute for the paper's own vintage: "2018autumn"
            to 2012, with the growth rates and ratios that the World Bank published in December
            2013.

    Returns:
        A panel indexed by country and year. Its columns are real government consumption G, GDP Y,
        private investment I and private consumption C; the GDP deflator P; debt D and the trade
        balance TB in percent of GDP; the real long-term interest rate R in percent; and G_share,
        I_share and C_share, nominal fractions of GDP. Nothing is in logs or detrended.

    Raises:
        SourceUnavailableError: If an outside file can be neither found nor downloaded.
        DataError: If the files lack one of the countries.

    References:
        Nickel and Tudyka (2013), "Fiscal Stimulus in Times of High Debt: Reconsidering Multipliers
        and Twin Deficits", ECB Working Paper 1513, section 3.

    Examples:
        >>> from paperlib.papers import nickel_tudyka as nt
        >>> panel = nt.load_data(nt.HYBRID)  # doctest: +SKIP
    """
    if vintage == HYBRID:
        return _stacked(_hybrid_series())
    if isinstance(vintage, str) and vintage in CHAPTERS:
        panel = _stacked(_series(pinned_ameco(vintage, CHAPTERS[vintage])))
        return panel[panel.index.get_level_values("year") <= LAST_OUTTURN[vintage]]
    return _stacked(_series(read_ameco(vintage, chapters=CHAPTERS["2018autumn"])))


def data_kind(vintage: PathLike) -> Literal["public", "substitute"]:
    """How a page labels what `load_data(vintage)` returns.

    Args:
        vintage: As in `load_data`.

    Returns:
        "substitute" for `HYBRID`, which mixes two sources, and "public" for a vintage of AMECO.

    Examples:
        >>> from paperlib.papers import nickel_tudyka as nt
        >>> nt.data_kind(nt.HYBRID), nt.data_kind("2023")
        ('substitute', 'public')
    """
    return "substitute" if vintage == HYBRID else "public"


def stand_in_data() -> pd.DataFrame:
    """A simulated stand-in for `load_data`. These are not observations.

    Returns:
        A panel with the same countries, columns and units, to 2022, drawn from the book's estimate.

    Examples:
        >>> from paperlib.papers import nickel_tudyka as nt
        >>> panel = nt.stand_in_data()
        >>> len(panel.index.unique("country")), list(panel.columns[:3])
        (17, ['G', 'Y', 'I'])
    """
    return read_stand_in("nickel_tudyka", "panel").set_index("year", append=True)


def _hybrid_series() -> dict[str, pd.DataFrame]:
    ameco = pinned_ameco("2018autumn", CHAPTERS["2018autumn"])
    gdp, investment = (
        _spliced_germany(ameco.series(code, _AREAS), rescale=True)
        for code in ("1.0.0.0.UVGD", "1.1.0.0.OIGT")
    )
    indicators = {name: pinned_indicator(code) for name, code in INDICATORS.items()}
    return under_esa95(_series(ameco), indicators, gdp=gdp, investment=investment)


def _series(ameco: Ameco) -> dict[str, pd.DataFrame]:
    """Each column of the panel, as years by countries."""
    present = set(ameco.catalogue()["country"])
    if absent := [name for code, name in COUNTRIES.items() if code not in present]:
        raise DataError(f"these AMECO files have no series for {', '.join(absent)}")

    def read(code: str) -> pd.DataFrame:
        return ameco.series(code, [area for area in _AREAS if area in present]).reindex(
            columns=_AREAS
        )

    gdp, real_gdp = read("1.0.0.0.UVGD"), read("1.1.0.0.OVGD")
    investment = read("1.0.0.0.UIGP")
    # AMECO's own deflator, PIGT, is this ratio, but lacks West Germany.
    investment_price = read("1.0.0.0.UIGT") / read("1.1.0.0.OIGT")
    # The linked series reaches further back, but not every vintage has it.
    linked, current = _DEBT_CODES
    debt = read(linked).combine_first(read(current)) if linked in ameco else read(current)
    levels = {
        "G": read("1.1.0.0.OCTG"),
        "Y": real_gdp,
        "I": investment / investment_price,
        "C": read("1.1.0.0.OCPH"),
        "P": gdp / real_gdp,
        "D": debt,
    }
    ratios = {
        "TB": 100 * (read("1.0.0.0.UXGS") - read("1.0.0.0.UMGS")) / gdp,
        "R": read(_INTEREST_CODE) if _INTEREST_CODE in ameco else gdp * float("nan"),
        "G_share": read("1.0.0.0.UCTG") / gdp,
        "I_share": investment / gdp,
        "C_share": read("1.0.0.0.UCPH") / gdp,
    }
    series = {name: _spliced_germany(table, rescale=True) for name, table in levels.items()}
    return series | {name: _spliced_germany(table, rescale=False) for name, table in ratios.items()}


def _stacked(series: Mapping[str, pd.DataFrame]) -> pd.DataFrame:
    panel = pd.DataFrame({name: table.unstack() for name, table in series.items()})
    return panel.rename(index=COUNTRIES).rename_axis(["country", "year"]).sort_index()


def _spliced_germany(table: pd.DataFrame, *, rescale: bool) -> pd.DataFrame:
    """Extend Germany back with West Germany, rescaled so that reunification is no jump."""
    west = table["D_W"]
    if rescale:
        overlap = table.reindex([REUNIFICATION]).iloc[0]
        west = west * overlap["DEU"] / overlap["D_W"]
    return table.assign(DEU=table["DEU"].fillna(west)).drop(columns="D_W")
