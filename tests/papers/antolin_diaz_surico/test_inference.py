import numpy as np
import pytest
import statsmodels.api as sm
from numpy.testing import assert_allclose

from paperlib import fit_bvar
from paperlib.papers import antolin_diaz_surico as ads
from paperlib.papers.antolin_diaz_surico import inference


@pytest.mark.parametrize(("period", "horizon", "middle"), [("quarter", 60, 46), ("year", 15, 11.5)])
def test_the_long_run_is_from_eight_to_fifteen_years(by_horizon, period, horizon, middle):
    responses = by_horizon(["gdp"], [0, 1], horizon=horizon, period=period)
    assert_allclose(inference.long_run_means(responses, "gdp"), [middle, middle + 1])


def test_each_row_of_table_1_is_read_at_its_own_quarter(by_horizon):
    data = ads.stand_in_data().assign(rate=0.0)
    offsets = np.r_[np.zeros(49), 50]
    responses = by_horizon(["gdp"], offsets).derive(lambda r: {**r, "spending": 1 + 0 * r["gdp"]})
    model = fit_bvar(data[["gdp"]], lags=1, draws=len(offsets))
    table = inference.sensitivity_of(responses, model, data, unit_root_as_data=False)
    quarters = np.array([4, 8, 12, 20, 40, 60])
    assert list(table.loc["gdp"].index) == list(quarters)
    assert_allclose(table.loc["gdp", "mean"], quarters + 1)
    assert_allclose(table.loc["gdp", "median"], quarters)
    # The mean of 0, 1, ..., h.
    assert_allclose(table.loc["multiplier", "median"], quarters / 2)
    assert_allclose(table.largest_draw, 49**2 / (49**2 + 49))


def test_the_projections_have_figure_6s_lags():
    data = ads.stand_in_data()[["news", "spending", "gdp"]]

    def slope(outcome, horizon):
        lags = {"spending": 20, "gdp": 20, "news": 60, outcome: 60}
        past = [data[name].shift(lag) for name in lags for lag in range(1, lags[name] + 1)]
        x = sm.add_constant(np.column_stack([data.news, *past]))
        return sm.OLS(data[outcome].shift(-horizon).to_numpy(), x, missing="drop").fit().params[1]

    found = inference.projected_responses(data, ads.Specification(variables=list(data)))
    first_year = 0.19 * sum(slope("spending", horizon) for horizon in range(4))
    assert found["gdp"][40] == pytest.approx(slope("gdp", 40) / first_year, rel=1e-5)


def test_a_fixed_impact_gives_every_draw_the_mean_covariance(monkeypatch):
    data, chosen = ads.stand_in_data(), ads.Specification(lags=1)
    monkeypatch.setattr(inference, "sensitivity_of", lambda _, model, *__, **___: model.covariance)
    free, fixed = (
        inference.sensitivity_table(data, chosen, draws=3, fixed_impact=flag)
        for flag in (False, True)
    )
    assert_allclose(fixed, [sum(free) / 3] * 3)
