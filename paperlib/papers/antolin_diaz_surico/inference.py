"""Section III: how far the result rests on the prior, and on the VAR."""

from dataclasses import replace

import numpy as np
import pandas as pd

from paperlib.core.arrays import Array
from paperlib.papers.antolin_diaz_surico.specification import (
    DEFAULT,
    YEARS,
    Specification,
    fit,
    multiplier,
    news_responses,
)
from paperlib.responses import Responses
from paperlib.timeseries.bayes.hyperparameters import fit_hierarchical_bvar, optimise_prior
from paperlib.timeseries.bayes.prior_sensitivity import prior_sensitivity
from paperlib.timeseries.lp.projections import local_projections
from paperlib.timeseries.var.reduced_form import VAR

TABLE_1_HORIZONS = [4, 8, 12, 20, 40, 60]


def best_tightness(data: pd.DataFrame, baseline: Specification = DEFAULT) -> float:
    """The lambda that maximises the marginal likelihood, at the paper's alpha and theta."""
    start = replace(baseline.prior(), tightness=0.2)
    return optimise_prior(baseline.series(data), lags=baseline.lags, prior=start).tightness


def hierarchical_responses(
    data: pd.DataFrame, baseline: Specification = DEFAULT, *, draws: int, seed: int = 0
) -> Responses:
    """Figure 5: all four hyperparameters are drawn too (footnote 16)."""
    model = fit_hierarchical_bvar(
        baseline.series(data),
        lags=baseline.lags,
        prior=baseline.prior(),
        free=["tightness", "decay", "single_unit_root", "sum_of_coefficients"],
        draws=draws,
        burn_in=draws // 10,
        seed=seed,
    )
    return news_responses(model, baseline)


def sensitivity_table(
    data: pd.DataFrame,
    specification: Specification,
    *,
    draws: int,
    fixed_impact: bool = False,
    unit_root_as_data: bool = False,
) -> pd.DataFrame:
    """Table 1, by result and horizon.

    `fixed_impact` leaves out the uncertainty about Sigma. `unit_root_as_data` takes equation 4
    alone as the prior, and the dummy observation of equation 5 as data.
    """
    model = fit(data, specification, draws=draws)
    if fixed_impact:
        mean = np.broadcast_to(model.covariance.mean(axis=0), model.covariance.shape)
        model = replace(model, covariance=mean)
    responses = news_responses(model, specification)
    return sensitivity_of(responses, model, data, unit_root_as_data=unit_root_as_data)


def sensitivity_of(
    responses: Responses, model: VAR, data: pd.DataFrame, *, unit_root_as_data: bool
) -> pd.DataFrame:
    """Table 1 for responses computed from the draws of `model`.

    `largest_draw` is the share of a result's variance that its most extreme draw holds.
    """
    paths = {
        "gdp": responses.draws_of("gdp"),
        "multiplier": multiplier(responses, data).draws_of("multiplier"),
    }
    results = pd.DataFrame({(n, h): paths[n][:, h] for n in paths for h in TABLE_1_HORIZONS})
    squares = (results - results.mean()) ** 2
    return prior_sensitivity(model, results, artificial_as_data=unit_root_as_data).assign(
        median=results.median(), largest_draw=squares.max() / squares.sum()
    )


def long_run_means(responses: Responses, name: str) -> Array:
    """Each draw's mean response from 8 to 15 years after the shock: the paper's long run."""
    per_year = 1 if responses.period == "year" else 4
    return responses.draws_of(name)[:, 8 * per_year :].mean(axis=1)


def projected_responses(
    data: pd.DataFrame, baseline: Specification = DEFAULT, *, components: int | None = None
) -> Responses:
    """Figure 6: 60 lags of the news and of the outcome, and 20 of the rest.

    With `components`, that many principal components of all 420 lags replace them (footnote 18).
    """
    lags = dict.fromkeys(baseline.variables, 60 if components else 20) | {"news": 60}
    responses = local_projections(
        baseline.series(data),
        shock="news",
        outcomes=baseline.variables[1:],
        horizon=4 * YEARS,
        lags=lags,
        own_lags=60,
        components=components,
        hac_lags="horizon",
    )
    return baseline.normalised(responses)
