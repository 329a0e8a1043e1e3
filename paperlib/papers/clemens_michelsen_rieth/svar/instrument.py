"""The narrative instrument: Table 1 turned into a quarterly series (section 2.3)."""

from collections.abc import Sequence
from functools import cache

import pandas as pd

from paperlib.core.checks import as_names, require_known
from paperlib.core.errors import InputError
from paperlib.core.files import bundled
from paperlib.papers.clemens_michelsen_rieth.svar.series import PAPER, QUARTERS


def programmes() -> pd.DataFrame:
    """Table 1, with a model-labelled `kind` for each programme."""
    file = bundled("calibration", PAPER, "programmes.csv")
    return pd.read_csv(file, comment="#", index_col="number")


def narrative_instrument(
    data: pd.DataFrame,
    *,
    kind: str = "exogenous",
    weights: str = "volume",
    without: Sequence[str] = (),
    winsorise: float | None = None,
) -> pd.Series:
    r"""The volume of German investment programmes that start in a quarter, less those that end.

    .. math:: m_t = \frac{100}{Y_t} \Big( \sum_{k:\, s_k = t} V_k - \sum_{k:\, e_k = t} V_k \Big)

    Programme :math:`k` has the volume :math:`V_k`, the first quarter :math:`s_k` and the last
    quarter :math:`e_k`, and :math:`Y_t` is the year's nominal GDP.

    Args:
        data: A quarterly table with `nominal_gdp`, in billions of euros a year. A column
            `instrument` takes the place of Table 1, except for another `kind` or other `weights`,
            which need the programmes one by one.
        kind: "exogenous" is all that the paper keeps; its parts are "infrastructure", "education"
            and "grants". "endogenous" is the programmes that it excludes.
        weights: "volume", or "duration" to divide each volume by the programme's length in years.
        without: Quarters to set to zero, such as ["1989Q1"].
        winsorise: Cap the size of the non-zero values at this quantile of their sizes, such as 0.9.

    Returns:
        The instrument by quarter, in percent of a year's GDP.

    References:
        Clemens, Michelsen and Rieth (2025), "An Estimation and Decomposition of the Government
        Investment Multiplier", DIW Discussion Paper 2106, Table 1 and sections 2.3 and 2.4.

    Examples:
        A programme of 6.7 billion ran from 1977 to 1981. Suppose that GDP was 1,000 billion.

        >>> import pandas as pd
        >>> from paperlib.papers.clemens_michelsen_rieth import svar
        >>> quarters = pd.period_range("1970Q1", "2018Q4", freq="Q")
        >>> m = svar.narrative_instrument(pd.DataFrame({"nominal_gdp": 1000.0}, quarters))
        >>> print(f"{m['1977Q1']:.2f} {m['1977Q2']:.2f} {m['1981Q4']:.2f}")
        0.67 0.00 -0.67
    """
    if "instrument" in data and (kind, weights) == ("exogenous", "volume"):
        series = data["instrument"].copy()
    else:
        series = 100 * _volumes(data.index, kind, weights) / data["nominal_gdp"]
    dropped = list(as_names(without))
    # A quarter of the paper's that a shorter sample lacks is no mistake: there is nothing to drop.
    require_known(dropped, QUARTERS.astype(str).union(series.index.astype(str)), "quarter")
    series[series.index.astype(str).isin(dropped)] = 0.0
    if winsorise is not None:
        if not 0 < winsorise <= 1:
            raise InputError(f"winsorise must be a quantile, such as 0.9, not {winsorise!r}")
        cap = series[series != 0].abs().quantile(winsorise)
        series = series.clip(-cap, cap)
    return series.rename("instrument")


def _volumes(quarters: pd.Index, kind: str, weights: str) -> pd.Series:
    require_known([kind], ["exogenous", *_dated()["kind"].unique()], "kind of programme")
    require_known([weights], ["volume", "duration"], "weighting")
    table = _dated()
    table = table[~table["excluded"] if kind == "exogenous" else table["kind"] == kind]
    starts, ends = pd.PeriodIndex(table["start"]), pd.PeriodIndex(table["end"])
    size = table["volume"].to_numpy()
    if weights == "duration":
        size = size / ((ends.asi8 - starts.asi8 + 1) / 4)
    events = pd.concat([pd.Series(size, starts), pd.Series(-size, ends)])
    return events.groupby(level=0).sum().reindex(quarters, fill_value=0.0)


@cache
def _dated() -> pd.DataFrame:
    return programmes().astype({"start": "period[Q]", "end": "period[Q]"})
