from types import SimpleNamespace

import numpy as np
import pandas as pd
import pytest
from numpy.testing import assert_allclose

from paperlib.papers.clemens_michelsen_rieth import svar
from paperlib.papers.clemens_michelsen_rieth.svar import (
    exhibits,
)
from paperlib.papers.clemens_michelsen_rieth.svar.data import stand_in_euro_area
from paperlib.papers.clemens_michelsen_rieth.svar.series import SPENDING

FEW = svar.BASELINE | {"imputations": 3}


def test_the_history_starts_with_the_first_shock(data):
    shock = exhibits.baseline_shock(data)
    first = exhibits.history(data).iloc[0]
    assert first["gdp"] == pytest.approx(shock.model.residuals()[0, 3])
    assert first["gdp"] - first["gdp_without"] == pytest.approx(first["shocks"] * shock.impact[3])


@pytest.mark.parametrize("choices", [{}, FEW, {"logs": True, "winsorise": 0.8, "start": "1985Q1"}])
def test_leaving_one_out_equals_estimating_without_it(data, choices):
    alone = svar.estimate(data, draws=0, warn=False, without=["1989Q1"], **choices)
    assert_allclose(exhibits.leave_one_out(data, **choices)["1989Q1"].estimate, alone.estimate)


def test_each_named_span_sums_its_own_quarters(counting):
    row = exhibits.summary({"a": svar.multiplier(counting())}).loc["a"]
    spans = {"Impact": 1, "1 year": 4, "3 years": 12}
    assert row.to_dict() == {"F": 11, "Robust F": 12, **spans, "5 years": 20}
    row = exhibits.impacts({"a": counting(horizon=45)}).loc["a"]
    impacts = {"Public": 2, "Private": 7, "GDP": 2}
    assert row.to_dict() == {"F": 11, "Robust F": 12, **impacts, **spans, "10 years": 40}
    assert "10 years" not in exhibits.impacts({"a": counting(horizon=38)})


def test_the_other_completions_reach_ten_years(data, counting, monkeypatch):
    monkeypatch.setattr(exhibits, "estimate", counting)
    assert set(exhibits.completions(data)["10 years"]) == {40}


def test_table_2s_quarters_count_impact_as_the_first(data, baseline):
    table, errors = exhibits.variance_table(data), baseline.fit.mse(100)
    assert list(table.index) == [4, 8, 20, 100]
    for ahead, row in table.iterrows():
        explained = (baseline.paths[:ahead] ** 2).sum(axis=0)
        assert_allclose(row, 100 * explained / np.diag(errors[ahead - 1]), rtol=1e-5)


def test_the_euro_area_is_one_regression_with_country_and_year_effects():
    levels, rows = stand_in_euro_area(), []
    for country, own in levels.groupby(level=0, sort=False):
        own, time = own.droplevel(0), np.arange(len(own))
        scaled = 100 * own.div(
            np.exp(np.polyval(np.polyfit(time, np.log(own.gdp), 1), time)), axis=0
        )
        lags = pd.concat({lag: scaled.shift(lag) for lag in range(1, 5)}, axis=1)
        dates = {"country": country, "year": own.index.year, "quarter": own.index.quarter}
        crisis = (own.index >= "2008Q3") & (own.index <= "2009Q1")
        effects = pd.DataFrame(dates, own.index).astype(str).assign(crisis=crisis)
        rows.append(pd.concat([scaled.gdp, lags.set_axis(range(24), axis=1), effects], axis=1)[4:])
    table = pd.get_dummies(pd.concat(rows)).astype(float)
    y, x = table.pop("gdp").to_numpy(), table.to_numpy()
    ours = exhibits.euro_area_var(levels).residuals()[:, 3]
    assert ours @ ours == pytest.approx(((y - x @ np.linalg.lstsq(x, y)[0]) ** 2).sum())


def test_projections_of_logs_are_in_euros_per_euro(data):
    once, twice = (
        exhibits.projections(data.assign(**{SPENDING: size * data[SPENDING]}), logs=True)
        for size in (1, 2)
    )
    for name in once:
        assert_allclose(twice[name].estimate, once[name].estimate / 2, rtol=1e-5)


def test_each_replicated_f_is_in_its_own_column(data, monkeypatch):
    def strength(residuals, _):
        ones = np.ones(len(residuals))
        return SimpleNamespace(ols=ones, robust=2 * ones, hac=3 * ones)

    monkeypatch.setattr(exhibits, "strength", strength)
    table = exhibits.replicated_first_stage(data, draws=2, bootstrap="wild")
    assert table.mean().to_dict() == {"OLS": 1, "Robust": 2, "HAC": 3}
