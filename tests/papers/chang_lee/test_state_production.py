import numpy as np
import pandas as pd
import pytest
from scipy.optimize import curve_fit, least_squares

from paperlib.core.errors import InputError
from paperlib.papers.chang_lee import Grid, Parameters, stationary_equilibrium
from paperlib.papers.chang_lee.state_production import (
    ELASTICITY_RANGE,
    elasticity_profile,
    estimate_state_production,
    implied_state_production,
    least_poor_hours,
)
from paperlib.papers.chang_lee.tables import state_production_cells


def simulated_panel(noise, states=40):
    """Inputs that wander and revert, so that their lags are strong instruments."""
    rng = np.random.default_rng(0)
    logs = rng.standard_normal((3, states, 20))
    for year in range(1, 20):
        logs[..., year] = 0.7 * logs[..., year - 1] + 0.5 * logs[..., year]
    labour, private, public = np.exp(logs + np.array([0, 0.5, 0])[:, None, None]).reshape(3, -1)
    output = labour**0.6 * (0.3 / private + 0.7 / public) ** -0.4
    return pd.DataFrame(
        {
            "output": output * np.exp(noise * rng.standard_normal(len(output))),
            "employment": labour,
            "private_capital": private,
            "infrastructure": public,
        },
        pd.MultiIndex.from_product([range(states), range(20)]),
    )


def test_a_known_production_function_is_recovered():
    shuffled = simulated_panel(0.01).sample(frac=1, random_state=0)
    fit = estimate_state_production(shuffled, points=9)
    found = fit["estimate"]
    assert fit["identified"]
    assert None not in state_production_cells(fit).values()
    np.testing.assert_allclose(found[["a", "b", "elasticity"]], [0.4, 0.3, 0.5], rtol=0.05)


def test_gmm_undoes_the_bias_from_mismeasured_labour():
    panel = simulated_panel(0.01, states=1000)
    panel["employment"] *= np.random.default_rng(1).lognormal(sigma=0.3, size=len(panel))
    nls, gmm = (elasticity_profile(panel, [0.5], method=name).iloc[0] for name in ("nls", "gmm"))
    assert nls["a"] > 0.47
    np.testing.assert_allclose(gmm[["a", "b"]], [0.4, 0.3], atol=0.04)


def test_where_one_stock_is_useless_every_elasticity_is_accepted():
    panel = simulated_panel(0)
    panel["private_capital"] /= 100
    noise = np.random.default_rng(1).lognormal(sigma=0.01, size=len(panel))
    panel["output"] = panel["employment"] ** 0.6 * panel["infrastructure"] ** 0.4 * noise
    assert estimate_state_production(panel, points=5)["accepted"] == pytest.approx((0.02, 50))


@pytest.mark.parametrize("noise", [0.001, 3])
def test_an_end_of_the_search_is_no_estimate(noise):
    panel = simulated_panel(0)
    # Stocks that are more than perfect substitutes lie beyond every elasticity.
    convex = np.hypot(panel["private_capital"], panel["infrastructure"])
    errors = np.random.default_rng(1).lognormal(sigma=noise, size=len(panel))
    panel["output"] = panel["employment"] ** 0.6 * convex**0.4 * errors
    fit = estimate_state_production(panel, points=9)
    assert not fit["identified"]
    assert not np.isclose(fit["estimate"]["elasticity"], ELASTICITY_RANGE).any()
    filled = [name for name, value in state_production_cells(fit).items() if value is not None]
    assert sorted(filled) == ["cl.nls.a", "cl.nls.a.lower", "cl.nls.a.upper"]


def test_the_fit_and_its_errors_equal_those_of_a_general_optimiser():
    panel = simulated_panel(0.05)
    now = np.log(panel)
    before = now.groupby(level=0).shift().dropna()
    now = now.loc[before.index]

    def growth(_, drift, a, b):
        level = [
            (1 - a) * x["employment"]
            - a
            / 3
            * np.log(
                b * np.exp(-3 * x["private_capital"]) + (1 - b) * np.exp(-3 * x["infrastructure"])
            )
            for x in (now, before)
        ]
        return drift + level[0] - level[1]

    values, covariance = curve_fit(growth, None, (now - before)["output"], [0, 0.3, 0.3])
    found = elasticity_profile(panel, [0.25]).iloc[0]
    np.testing.assert_allclose(found[["a", "b"]], values[1:], rtol=1e-4)
    np.testing.assert_allclose(
        found[["a_error", "b_error"]], np.diag(covariance)[1:] ** 0.5, rtol=0.01
    )


@pytest.mark.parametrize("method", ["nls", "gmm"])
def test_the_profile_does_not_depend_on_the_unit_of_a_stock(method):
    panel = simulated_panel(0.05)
    rescaled = panel.assign(private_capital=1000 * panel["private_capital"])
    first, second = (
        elasticity_profile(one, [0.02, 0.3, 1, 3], method=method) for one in (panel, rescaled)
    )
    np.testing.assert_allclose(first["misfit"], second["misfit"], atol=1e-4)


def test_bad_panels_are_refused():
    panel = simulated_panel(0.01)
    with pytest.raises(InputError, match="positive values"):
        estimate_state_production(-panel)
    with pytest.raises(InputError, match="rows are complete"):
        estimate_state_production(panel.iloc[::2])


def test_identical_firms_aggregate_to_their_own_production_function():
    p = Parameters(
        fixed_cost=0, volatility=0, good_to_poor=1e-7, elasticity=0.7, government_spending=0.12
    )
    state = stationary_equilibrium(p, grid=Grid(capital_points=400, lowest_capital=1e-4))
    found = implied_state_production(state, aggregation="per firm")
    assert found["elasticity"] == pytest.approx(0.7, rel=0.01)
    assert found["productivity"] == pytest.approx(p.good_productivity, rel=0.01)


@pytest.mark.parametrize("constant_returns", [False, True])
def test_an_unsolved_equation_gives_no_estimate(constant_returns):
    state = stationary_equilibrium(grid=Grid(capital_points=60))
    found = implied_state_production(state, constant_returns=constant_returns)
    assert abs(found["miss"]) > 0.01
    assert np.isnan([found["elasticity"], found["productivity"]]).all()


def test_the_least_hours_are_those_of_scarce_infrastructure():
    p = Parameters()
    # As K/N grows, the CES mean tends to N (1 − θ)^(λ/(λ−1)).
    means = (1 - p.private_weight) ** (1 / (1 - 1 / np.array([0.3, 0.5])))
    expected = (means[0] / means[1]) ** (0.28 / 0.08)
    assert least_poor_hours(p, decreasing=0.3, constant=0.5) == pytest.approx(expected)


def test_the_accepted_elasticities_are_those_that_a_likelihood_ratio_test_keeps_at_10_percent():
    panel = simulated_panel(0.25, states=10)
    fit = estimate_state_production(panel, points=41)

    def sum_of_squares(elasticity):
        def errors(values):
            (drift, a, b), power = values, 1 - 1 / elasticity
            mix = b * panel["private_capital"] ** power + (1 - b) * panel["infrastructure"] ** power
            left = np.log(panel["output"] / panel["employment"] ** (1 - a)) - a / power * np.log(
                mix
            )
            return np.diff(left.to_numpy().reshape(10, 20)).ravel() - drift

        return 2 * least_squares(errors, [0, 0.4, 0.3], bounds=([-1, 0, 0], 1)).cost

    least, tried = sum_of_squares(fit["estimate"]["elasticity"]), fit["profile"].index
    last = tried.get_loc(fit["accepted"][1])
    inside, outside = (190 * np.log(sum_of_squares(tried[i]) / least) for i in (last, last + 1))
    assert inside == pytest.approx(fit["profile"]["excess"].iloc[last], abs=1e-3)
    assert inside < 2.706 < outside
