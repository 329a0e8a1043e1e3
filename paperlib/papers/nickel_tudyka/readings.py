"""The reading that the book scores, the steps that lead to it, and the others that were tried."""

from collections.abc import Mapping
from typing import Any

from paperlib.papers.nickel_tudyka.data import HYBRID
from paperlib.report.ladder import Step

BASELINE: dict[str, Any] = {"trend_span": "own", "trend_start": 1960}
"""The choices that the book passes to `estimate`, with the panel `load_data(HYBRID)`."""

LADDER = (
    Step(
        "The plain reading",
        {"vintage": "2018autumn"},
        ground="AMECO 2018, with trends over the years in which a country has all five series",
    ),
    Step(
        "Each series' own years, from 1970",
        {"trend_span": BASELINE["trend_span"]},
        ground='The paper detrends "each series", and so does Towbin and Weber\'s toolbox',
        tried=2,
    ),
    Step(
        "Trends from 1960",
        {"trend_start": BASELINE["trend_start"]},
        ground="AMECO begins in 1960. The paper does not say that it uses those years",
        tried=12,
    ),
    Step(
        "The ESA 95 hybrid",
        {"vintage": HYBRID},
        ground="The paper's data followed ESA 95. The hybrid was built once, in one way",
        tried=3,
    ),
)
"""From the plain reading to the book's. A setting is a `vintage`, or a field of `Specification`."""

# Further changes to the baseline, tried on the numbers that still differ. None is adopted.
HYPOTHESES: dict[str, dict[str, Any]] = {
    "Debt in levels": {"log_debt": False},
    "A constant and debt as regressors": {"effects": "pooled"},
    "Country trends as regressors": {"effects": "joint"},
    "This year's debt as the interaction": {"debt_lag": 0},
    "Trends to 2012": {"trend_end": 2012},
    "Germany from 1991": {"west_germany": False},
    "Investment over the GDP deflator": {"investment_deflator": "gdp"},
    "No debt below 18%": {"min_debt": 18},
}

# What the text leaves open, or says in two ways. The baseline's answer comes first.
OPEN_CHOICES: dict[str, dict[str, Mapping[str, Any]]] = {
    "Trends": {
        "own years from 1960": BASELINE,
        "own years from 1970": {"trend_span": "own"},
        "common years": {},
    },
    "Trends end in": {"2010": {}, "2012": HYPOTHESES["Trends to 2012"]},
    "Debt in": {"logs": {}, "levels": HYPOTHESES["Debt in levels"]},
    "More regressors": {
        "none": {},
        "constant and debt": HYPOTHESES["A constant and debt as regressors"],
        "country trends": HYPOTHESES["Country trends as regressors"],
    },
    "Germany from": {"the start": {}, "1991": HYPOTHESES["Germany from 1991"]},
    "Investment deflator": {"its own": {}, "GDP's": HYPOTHESES["Investment over the GDP deflator"]},
}
