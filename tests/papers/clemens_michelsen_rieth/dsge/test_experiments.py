import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from paperlib.core.errors import (
    InputError,
)
from paperlib.models.linear.solution import solve_linear
from paperlib.papers.clemens_michelsen_rieth import dsge
from paperlib.papers.clemens_michelsen_rieth.dsge.calibration import FINANCING


@given(st.lists(st.floats(-0.02, 0.02), min_size=1, max_size=12), st.sampled_from(FINANCING))
def test_a_programme_is_spent_as_announced_and_the_accounts_add_up(path, financing):
    r = dsge.investment_programme(path, dsge.parameters(financing=financing), horizon=15)
    assert r["spending"].to_numpy() == pytest.approx(
        100 * np.pad(path, (0, 16 - len(path))), abs=1e-10
    )
    parts = r["spending"] + r["private_investment"] + r["private_consumption"]
    assert r["output"].to_numpy() == pytest.approx(parts.to_numpy(), abs=1e-10)


def test_announcing_the_shocks_own_path_gives_the_shocks_responses():
    shock = dsge.responses(dsge.parameters(), horizon=600)
    programme = dsge.investment_programme(shock["government_investment"] / 100, horizon=19)
    assert programme["output"].to_numpy() == pytest.approx(shock["gdp"][:20].to_numpy())


@pytest.mark.parametrize("path", [[], 0.01, [np.nan], [[0.01]], "big"])
def test_a_faulty_programme_is_refused(path):
    with pytest.raises(InputError, match="list of finite numbers"):
        dsge.investment_programme(path)


def test_one_year_is_four_quarters_and_five_years_are_twenty(dated_path):
    assert dsge.multipliers(dated_path).to_dict() == pytest.approx({"1 year": 4, "5 years": 20})
    np.testing.assert_allclose(dsge.multiplier(dated_path)["multiplier"], np.arange(1, 31))


@pytest.mark.parametrize("share", [0.02, 0.05])
def test_a_shock_and_a_programme_are_in_percent_of_gdp_whatever_the_share(share):
    p = dsge.parameters(ig_share=share, rho_1=0.5, rho_2=0.25, rho_3=0.125)
    shock = dsge.responses(p, size=2, horizon=3)
    np.testing.assert_allclose(shock["government_investment"], [2, 1, 1, 1])
    programme = dsge.investment_programme([0, 0.02], p, horizon=2)
    np.testing.assert_allclose(programme["spending"], [0, 2, 0], atol=1e-10)


def test_a_programme_names_investment_and_consumption_as_the_model_does():
    p = dsge.parameters(rho_1=0, rho_2=0, rho_3=0)
    model = solve_linear(dsge.build_model(p)).impulse("u", size=1 / 0.03, horizon=5)
    for found in (
        dsge.investment_programme([0.01], p, horizon=5),
        dsge.responses(p, size=1, horizon=5),
    ):
        np.testing.assert_allclose(found["private_investment"], model["i"], atol=1e-10)
        np.testing.assert_allclose(found["private_consumption"], model["c"], atol=1e-10)
