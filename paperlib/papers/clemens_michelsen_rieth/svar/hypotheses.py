"""Other readings of the paper's data that its text suggests. None is the book's baseline."""

from typing import Any

import pandas as pd

from paperlib.papers.clemens_michelsen_rieth.svar import exhibits, scores
from paperlib.papers.clemens_michelsen_rieth.svar.instrument import narrative_instrument
from paperlib.papers.clemens_michelsen_rieth.svar.reconstruction import (
    LAST_ANNUAL_YEAR,
    with_pattern,
    with_public,
)
from paperlib.papers.clemens_michelsen_rieth.svar.series import PAPER, SPENDING
from paperlib.report.scorecard import holds
from paperlib.timeseries.disaggregation import annual_means, smoothed
from paperlib.timeseries.svar.proxy import first_stage

# Billions of euros of the Reunification Fund's 10.5 that Table 1 does not place in 1990.
_FUND_AFTER_1990 = 6.5
_REUNIFICATION_ENDS = ["1990Q2", "1990Q4", "1995Q1"]
# Government's percent share of investment in 1991, in West and in united Germany (AMECO).
_WEST, _UNITED = 10.4, 12.6
_KEY_NUMBERS = [
    *(f"cmr.instrument.{name}" for name in ("nonzero", "min", "sd")),
    *(f"cmr.multiplier.{when}" for when in ("impact", "y1", "y3", "y10")),
    *("cmr.f.ols", "cmr.f.robust", "cmr.reliability"),
]
_TESTS = {
    "Tables A.1 to A.3 and Figure A.17": ["Table A.1", "Table A.2", "Table A.3", "Figure A.17"],
    "Table 2": ["Table 2"],
}


def fund_in_two_parts(data: pd.DataFrame) -> pd.DataFrame:
    """The Reunification Fund starts with Table 1's "4 bn in 1990", and its rest in 1991Q1."""
    instrument = narrative_instrument(data)
    for quarter, sign in (("1990Q1", -1), ("1991Q1", 1)):
        instrument[quarter] += sign * 100 * _FUND_AFTER_1990 / data["nominal_gdp"][quarter]
    return data.assign(instrument=instrument)


def four_reunification_dates(data: pd.DataFrame) -> pd.DataFrame:
    """The same, with no value where those programmes end: the note to Figure A.7 lists none."""
    parted = fund_in_two_parts(data)
    return data.assign(instrument=narrative_instrument(parted, without=_REUNIFICATION_ENDS))


def western_share(data: pd.DataFrame) -> pd.DataFrame:
    """Until 1990 government keeps its West German share of investment, which is not linked."""
    public = data[SPENDING]
    annual = annual_means(public)
    annual[annual.index <= LAST_ANNUAL_YEAR] *= _WEST / _UNITED
    recorded = (public / smoothed(public))[public.index.year > LAST_ANNUAL_YEAR]
    return with_public(data, with_pattern(annual, recorded, data.index))


def numbers(data: pd.DataFrame, **choices: Any) -> scores.Scores:
    """Every number of the baseline VAR that such a reading could change."""
    return (
        scores.of_instrument(data)
        | scores.of_baseline(data, **choices)
        | scores.of_late_samples(data, **choices)
        | scores.of_tests(exhibits.specification_tests(data, **choices))
    )


def key_numbers(tried: pd.DataFrame, printed: pd.DataFrame) -> pd.DataFrame:
    """A few of `numbers` beside the published ones. `tried` has a column for each reading."""
    rows = printed.loc[_KEY_NUMBERS]
    table = pd.concat([rows["published"].rename("Published"), tried.loc[_KEY_NUMBERS]], axis=1)
    return table.set_axis([text[0].upper() + text[1:] for text in rows["quantity"]])


def holding(tried: pd.DataFrame, printed: pd.DataFrame) -> pd.DataFrame:
    """How many of the numbers that test the readings hold under each."""
    verdicts, counts = holds(PAPER, tried), {}
    for label, names in _TESTS.items():
        rows = verdicts[printed["exhibit"][verdicts.index].isin(names)]
        counts[label] = {"Numbers": len(rows), **rows.sum()}
    return pd.DataFrame(counts).T


def oil_first_stages(gdp: pd.DataFrame, oil_growth: pd.Series) -> pd.Series:
    """The oil price's F in a panel autoregression of GDP alone, which has a column a country."""
    panel = gdp.unstack().to_frame("gdp")
    return pd.Series(
        {
            label: first_stage(exhibits.euro_area_var(panel, year_effects=effects), oil_growth).ols
            for label, effects in {"With year effects": True, "Without": False}.items()
        }
    )
