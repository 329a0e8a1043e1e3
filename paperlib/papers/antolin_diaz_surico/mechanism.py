"""Sections IV and V: the private sector, the parts of public spending, and shocks to R&D."""

from collections.abc import Mapping
from dataclasses import replace
from typing import Any

import numpy as np
import pandas as pd

from paperlib.papers.antolin_diaz_surico.backcast import CATEGORIES
from paperlib.papers.antolin_diaz_surico.inference import long_run_means
from paperlib.papers.antolin_diaz_surico.specification import (
    BASELINE,
    DEFAULT,
    YEARS,
    Specification,
    fit,
    responses_under,
)
from paperlib.responses import Responses
from paperlib.timeseries.svar.identification import internal_instrument_shock, max_share_shock
from paperlib.timeseries.var.low_frequency import cosine_correlation, spectral_correlation

# For parts of public spending that start in 1929, where sixty lags would use up the years to 1944.
SHORT_LAGS = 40
_SHORT = Specification(lags=SHORT_LAGS)
PROGRAMMES = {
    "Manhattan Project": ("1941Q1", "1946Q4"),
    "DARPA and Apollo": ("1958Q1", "1969Q4"),
    "Strategic Defense": ("1983Q1", "1987Q4"),
}
_RESEARCH = ("public_rd", *BASELINE[1:], "investment", "patents")


def private_sector(
    data: pd.DataFrame, base: Specification = DEFAULT, *, draws: int
) -> dict[str, Responses]:
    """Figure 7: four VARs, each with two more series. Productivity and hours replace GDP."""
    responses: dict[str, Responses] = {}
    for pair in (
        ("productivity", "hours"),
        ("tfp_unadjusted", "patents"),
        ("consumption", "investment"),
        ("exports", "imports"),
    ):
        kept = [name for name in BASELINE if name != "gdp" or "hours" not in pair]
        result = responses_under(data, replace(base, variables=(*kept, *pair)), draws=draws)
        responses |= {name: result.select([name]) for name in pair}
    return responses


def public_sector(
    data: pd.DataFrame, base: Specification = _SHORT, *, draws: int
) -> dict[str, Responses]:
    """Figure 8: each category's response to military news, and that of its share in spending."""
    return {
        name: _with_share(
            responses_under(data, replace(base, variables=(*BASELINE, name)), draws=draws), name
        ).select([name, "share"])
        for name in CATEGORIES
    }


def category_shocks(
    data: pd.DataFrame, base: Specification = _SHORT, *, draws: int
) -> dict[str, Responses]:
    """Figure 11: GDP and the share of R&D, after a shock to each category."""
    responses = {}
    for name in CATEGORIES:
        variables = tuple(dict.fromkeys((name, *BASELINE[1:], "public_rd")))
        chosen = replace(base, variables=_RESEARCH if name == "public_rd" else variables)
        shock = max_share_shock(fit(data, chosen, draws=draws), name, periods=4)
        result = chosen.normalised(shock.responses(4 * YEARS))
        responses[name] = _with_share(result, "public_rd").select(["gdp", "share"])
    return responses


def research_shock(
    data: pd.DataFrame, base: Specification = _SHORT, *, draws: int
) -> dict[str, Any]:
    """Figures 9 and 10, and the low-frequency correlations of section V.A."""
    chosen = replace(base, variables=_RESEARCH)
    model = fit(data, chosen, draws=draws)
    shock = max_share_shock(model, "public_rd", periods=4)
    series, dates = shock.series(), model.design.index
    averages = np.lib.stride_tricks.sliding_window_view(series, 8, axis=1).mean(axis=-1)
    # The news shock needs no part of public spending, so it always has its sixty lags.
    baseline = fit(data, replace(base, lags=DEFAULT.lags), draws=draws)
    news = internal_instrument_shock(baseline, "news").series()
    # Both samples end together, and either may be the shorter.
    common = min(len(dates), news.shape[1])
    levels = chosen.series(data)
    return {
        "responses": chosen.normalised(shock.responses(4 * YEARS)),
        "programmes": {
            name: shock.contribution(*span).select(["public_rd"]).scaled(100)
            for name, span in PROGRAMMES.items()
        },
        "moving_average": Responses.from_posterior(averages[..., None], ["shock"]),
        "dates": dates[7:],
        "news_correlation": np.corrcoef([one.mean(axis=0)[-common:] for one in (series, news)])[
            0, 1
        ],
        "correlations": pd.DataFrame(
            {
                (second, method): found.to_frame(0.68).iloc[0, 2:].astype(float)
                for second in ("gdp", "tfp")
                for method, found in {
                    "BVAR": spectral_correlation(
                        model, "public_rd", second, shortest_cycle=4 * YEARS
                    ),
                    "Cosines": cosine_correlation(
                        levels, "public_rd", second, shortest_cycle=4 * YEARS, draws=5000
                    ),
                }.items()
            }
        ).T,
    }


def key_findings(
    public: Mapping[str, Responses], research: Mapping[str, Any], shocks: Mapping[str, Responses]
) -> dict[tuple[str, str], float]:
    """The claims of sections IV.B and V, about the mean response over years 8 to 15.

    The arguments are the results of `public_sector`, `research_shock` and `category_shocks`.
    """
    share = long_run_means(public["public_rd"], "share")
    patents = long_run_means(research["responses"], "patents")
    return {
        ("After news", "Pr(R&D's share rises)"): float((share > 0).mean()),
        ("R&D shock", "Correlation with news"): float(research["news_correlation"]),
        ("R&D shock", "Pr(patents rise)"): float((patents > 0).mean()),
        **{
            ("GDP, %, after a shock to", part): float(np.median(long_run_means(result, "gdp")))
            for part, result in zip(
                ("Consumption", "Investment", "R&D"), shocks.values(), strict=True
            )
        },
    }


def _with_share(responses: Responses, name: str) -> Responses:
    """In logs, a share's response is the difference of two responses."""
    return responses.derive(lambda r: {**r, "share": r[name] - r["spending"]}).labelled(
        units={**responses.units, "share": "%"}
    )
