from dataclasses import replace

import numpy as np
import pandas as pd
import pytest
from numpy.testing import assert_allclose

from paperlib import fit_bvar, max_share_shock, recursive_shock, spectral_correlation
from paperlib.papers import antolin_diaz_surico as ads
from paperlib.papers.antolin_diaz_surico import mechanism

SHORT = ads.Specification(lags=2)


@pytest.fixture(scope="module")
def data():
    return ads.with_early_years(ads.stand_in_data(), ads.stand_in_early_shares())


def first_year_shock(data, names, draws):
    """The shock that explains most of the first of `names` over four quarters."""
    prior = replace(SHORT, variables=names).prior()
    model = fit_bvar(data[names], lags=2, prior=prior, draws=draws)
    return max_share_shock(model, names[0], periods=4)


def test_a_categorys_shock_explains_its_first_year_and_spends_one_percent_of_gdp(data):
    names = ["public_investment", "spending", "gdp", "tfp", "rate", "deficit", "debt", "public_rd"]
    raw = first_year_shock(data, names, draws=3).responses(60).draws
    paths = raw / (0.19 * raw[:, :4, 1].sum(axis=1))[:, None, None]
    found = mechanism.category_shocks(data, SHORT, draws=3)["public_investment"]
    assert_allclose(found.draws_of("gdp"), paths[..., 2], atol=1e-9)
    assert_allclose(found.draws_of("share"), paths[..., 7] - paths[..., 1], atol=1e-9)


def test_the_research_shocks_history_and_correlation_keep_their_dates(data):
    names = ["public_rd", "spending", "gdp", "tfp", "rate", "deficit", "debt"]
    shock = first_year_shock(data, [*names, "investment", "patents"], draws=3)
    found = mechanism.research_shock(data, SHORT, draws=3)
    rolling = pd.Series(shock.series()[0], data.index[2:]).rolling(8).mean().dropna()
    news = fit_bvar(data[["news", *names[1:]]], lags=60, prior=SHORT.prior(), draws=3)
    means = [
        pd.Series(one.series().mean(axis=0), one.model.design.index)
        for one in (shock, recursive_shock(news))
    ]
    assert found["news_correlation"] == pytest.approx(means[0].corr(means[1]))
    draws = spectral_correlation(shock.model, "public_rd", "gdp", shortest_cycle=60).draws
    assert_allclose(found["correlations"].loc["gdp", "BVAR"], np.quantile(draws, [0.5, 0.16, 0.84]))
    assert found["dates"].equals(rolling.index)
    assert_allclose(found["moving_average"].draws_of("shock")[0], rolling, atol=1e-9)
    assert_allclose(
        found["programmes"]["Manhattan Project"]["public_rd"],
        100 * shock.contribution("1941Q1", "1946Q4")["public_rd"],
    )


def test_the_findings_are_long_run_probabilities_and_medians(by_horizon):
    # The long-run mean of the horizon is 46.
    public = {"public_rd": by_horizon(["share"], [-47, -45, -45, -45])}
    research = {"responses": by_horizon(["patents"], [-47, -47, -47, -45]), "news_correlation": 0.1}
    shocks = {part: by_horizon(["gdp"], [0, part, 90]) for part in (1, 2, 3)}
    found = mechanism.key_findings(public, research, shocks)
    assert list(found.values()) == pytest.approx([0.75, 0.1, 0.25, 47, 48, 49])
