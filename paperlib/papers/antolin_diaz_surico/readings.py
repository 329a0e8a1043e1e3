"""The steps from the plainest reading of the paper to the book's, and readings tested beside it."""

from collections.abc import Mapping
from dataclasses import replace

import numpy as np
import pandas as pd

from paperlib.core.arrays import Array
from paperlib.papers.antolin_diaz_surico.comparison import padded
from paperlib.papers.antolin_diaz_surico.data import ANNUAL_SMOOTHING, hp_cycle
from paperlib.papers.antolin_diaz_surico.inference import sensitivity_of, sensitivity_table
from paperlib.papers.antolin_diaz_surico.monte_carlo import (
    NEWS_SHARE,
    noise_for_share,
    with_dummy_degrees_of_freedom,
)
from paperlib.papers.antolin_diaz_surico.specification import (
    BOOK,
    PERSISTENT,
    YEARS,
    fit,
    multiplier,
    news_responses,
    own_lags,
    responses_under,
)
from paperlib.report.ladder import Step
from paperlib.responses import Responses
from paperlib.timeseries.bayes.bvar import bayesian_svar
from paperlib.timeseries.bayes.posterior import conjugate_posterior
from paperlib.timeseries.design import var_design
from paperlib.timeseries.disaggregation import annual_means, denton
from paperlib.timeseries.svar.identification import internal_instrument_shock

LADDER = (
    Step(
        "The plain reading",
        {"tfp": "tfp", "noise": 1.0, "remove_noise": False, "unit_root_as_data": False},
        ground="The text, with utilisation measured against its mean and the standard normal "
        "shocks of the note to Table 2",
    ),
    Step(
        "Utilisation against its trend",
        {"tfp": BOOK.tfp},
        ground="Utilisation is cyclical, and 6.25 is the standard smoothing for yearly data",
        tried=70,
    ),
    Step(
        "The text's Monte Carlo",
        {"noise": noise_for_share(NEWS_SHARE)},
        ground="Section III.C matches the news's share of variance, which section II.A puts at "
        "30-40%",
        tried=2,
    ),
    Step(
        "PS and R² less simulation noise",
        {"remove_noise": True},
        ground="Squaring noisy covariances is a known upward bias",
        tried=2,
    ),
    Step(
        "The unit-root row as data",
        {"unit_root_as_data": True},
        ground="Equation 4 is the prior, and equation 5 appends the row to the sample",
        tried=2,
    ),
)


def other_utilisation(data: pd.DataFrame, *, draws: int) -> dict[str, Responses]:
    """Responses to the news with utilisation measured against other trends, or left in TFP."""
    utilised = annual_means(data.tfp_unadjusted - data.tfp)
    cycles = {f"Smoothing of {value:,}": hp_cycle(utilised, value) for value in (25, 100, 1600)}
    # The filter needs three years; until then the trend is the series.
    one_sided = {year: hp_cycle(utilised.loc[:year])[year] for year in utilised.index[2:]}
    cycles[f"{ANNUAL_SMOOTHING}, one-sided"] = (
        pd.Series(one_sided).reindex(utilised.index).fillna(0)
    )
    # Each keeps the baseline's pattern within the year.
    series = {
        name: denton(annual_means(data.tfp_unadjusted) - own, data[BOOK.tfp], proportional=False)
        for name, own in cycles.items()
    }
    series |= {"Against its mean": data.tfp, "Not adjusted": data.tfp_unadjusted}
    return {
        name: responses_under(data.assign(**{BOOK.tfp: tfp}), BOOK, draws=draws)
        for name, tfp in series.items()
    }


def other_debt(data: pd.DataFrame, *, draws: int) -> dict[str, Responses]:
    """Responses to the news with debt over other measures of GDP, or in logs."""
    series = {
        "Over last quarter's GDP": data.debt * np.exp(data.gdp.diff().fillna(0)),
        "Over potential GDP": data.debt * np.exp(data.gdp - data.potential),
        # Times the median ratio, so that its response is again in percent of GDP.
        "In logs": np.log(data.debt) * data.debt.median(),
    }
    return {
        name: responses_under(data.assign(debt=debt), BOOK, draws=draws)
        for name, debt in series.items()
    }


def level_over_previous_gdp(data: pd.DataFrame, *, draws: int) -> dict[str, Responses]:
    """Figure 2's multiplier with the level of spending over last quarter's GDP, not its change.

    That ratio also falls when GDP rises. The second result adds this back, at the median G/Y.
    """
    chosen = replace(BOOK, scaling="previous_gdp")
    series = chosen.series(data).assign(spending=np.exp(data.spending - data.gdp.shift()))
    prior = replace(chosen.prior(), own_lag=own_lags(chosen) | {"spending": PERSISTENT})
    raw = bayesian_svar(series, lags=BOOK.lags, horizon=4 * YEARS, prior=prior, draws=draws)

    def at_share(share: float) -> Responses:
        def in_dollars(paths: Mapping[str, Array]) -> dict[str, Array]:
            gdp = paths["gdp"].cumsum(axis=-1)
            return {"gdp": gdp, "spending": paths["spending"] + share * (gdp - paths["gdp"])}

        return multiplier(raw.derive(in_dollars).labelled(diagnostics={"share": 1.0}), data)

    return {"Its level": at_share(0.0), "Its level, allowing for GDP": at_share(BOOK.share)}


def other_spreads(data: pd.DataFrame, *, draws: int) -> dict[str, pd.DataFrame]:
    """Table 1 under four changes, each of which might narrow the posterior."""
    return {
        "More degrees of freedom": _narrow_table(data, draws),
        "One scale for all draws": _common_scale_table(data, draws),
        "Impact held fixed": sensitivity_table(
            data, BOOK, draws=draws, fixed_impact=True, unit_root_as_data=True
        ),
        "1890-1904 as observations": sensitivity_table(
            padded(data, BOOK.lags), BOOK, draws=draws, unit_root_as_data=True
        ),
    }


def _narrow_table(data: pd.DataFrame, draws: int) -> pd.DataFrame:
    prior = BOOK.prior()
    stated = conjugate_posterior(var_design(BOOK.series(data), lags=BOOK.lags), prior)
    narrow = with_dummy_degrees_of_freedom(stated)
    model = narrow.sample(draws, seed=0)
    table = sensitivity_of(news_responses(model, BOOK), model, data, unit_root_as_data=True)
    # Müller's measures divide by the stated posterior's Sigma, where the smaller one belongs.
    ratio = stated.mean_covariance[0, 0] / narrow.mean_covariance[0, 0]
    table[["sensitivity", "corrected_sensitivity"]] *= np.sqrt(ratio)
    table[["r_squared", "corrected_r_squared"]] *= ratio
    return table


def _common_scale_table(data: pd.DataFrame, draws: int) -> pd.DataFrame:
    model = fit(data, BOOK, draws=draws)
    raw = internal_instrument_shock(model, "news").responses(4 * YEARS)
    scaled = raw.scaled(1 / (BOOK.share * raw["spending"][:4].sum()))
    responses = scaled.labelled(diagnostics={"share": BOOK.share})
    return sensitivity_of(responses, model, data, unit_root_as_data=True)
