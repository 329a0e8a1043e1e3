import numpy as np
import pandas as pd
import pytest
from hypothesis import given
from hypothesis import strategies as st

from paperlib.papers.pfeiffer_varga_intveld import (
    Parameters,
    inputs,
)
from paperlib.papers.pfeiffer_varga_intveld.plans import next_generation_eu, own_plan
from paperlib.papers.pfeiffer_varga_intveld.regions import group_members

REGIONS = group_members(["DE", "FR"])


@given(
    path=st.lists(st.floats(0.001, 0.05), min_size=1, max_size=200),
    delay=st.integers(0, 12),
    financing=st.sampled_from(["grants", "loans", "lump_sum_tax", "labour_tax"]),
)
def test_all_that_is_authorised_is_spent_built_and_paid_for(path, delay, financing):
    paths = own_plan(REGIONS, {"FR": path}, financing).paths(Parameters(time_to_build=delay))
    shares = REGIONS.shares.to_numpy()
    levy = paths["labour_levy" if financing == "labour_tax" else "lump_sum_levy"]
    for flow in (paths["outlays"], paths["completions"], levy):
        assert flow.sum(axis=0) @ shares == pytest.approx(sum(path) * shares[1])
    assert np.flatnonzero(paths["completions"][:, 1])[0] == delay
    assert paths["eu_debt"][-1] == pytest.approx(0, abs=1e-12)


def test_national_plans_add_up_to_the_programme():
    plan = next_generation_eu(REGIONS)
    parts = [plan.alone(name).paths(Parameters()) for name in REGIONS.names]
    for name in ("outlays", "eu_receipts", "lump_sum_levy", "eu_debt"):
        total = sum(part[name] for part in parts)
        np.testing.assert_allclose(total, plan.paths(Parameters())[name], atol=1e-14)


def test_a_table_of_paths_is_a_plan():
    plan = own_plan(REGIONS, pd.DataFrame({"FR": [0.01, 0.02], "EU": [0.01, 0]}), "debt")
    np.testing.assert_allclose(plan.authorised, [[0.01, 0.02, 0.01], [0, 0.02, 0]])


def test_the_union_is_repaid_in_2027_to_2058_and_loans_in_2031_to_2050():
    budget = next_generation_eu(REGIONS, years=4).budget(200)
    quarters = pd.period_range("2021Q1", periods=200, freq="Q").astype(str)
    spans = {name: tuple(quarters[flow.any(axis=1)][[0, -1]]) for name, flow in budget.items()}
    assert spans == {
        "grants": ("2021Q1", "2024Q4"),
        "loans": ("2021Q1", "2024Q4"),
        "contributions": ("2027Q1", "2058Q4"),
        "repayments": ("2031Q1", "2050Q4"),
    }


@pytest.mark.parametrize("years", [4, 6])
def test_an_allocation_in_annual_gdp_is_authorised_in_quarterly_gdp(years):
    allocation = pd.DataFrame({"grants": 0.06, "loans": 0.12}, inputs.MEMBERS)
    plan = next_generation_eu(REGIONS, years=years, allocation=allocation)
    # With a GDP of 400 a year, or 100 a quarter, that is 24 in grants and half of 48 in loans.
    np.testing.assert_allclose(100 * plan.authorised, np.full((4 * years, 3), 48 / (4 * years)))


def test_outlays_follow_the_weights_and_switches_last_their_quarters():
    p = Parameters(
        time_to_build=2, spending_weights=(0.6, 0.3, 0.1), bound_quarters=3, rule_delay=7
    )
    paths = own_plan(REGIONS, {"DE": [0.1, 0.01]}, "debt").paths(p)
    np.testing.assert_allclose(paths["outlays"][:, 0], [0.06, 0.036, 0.013, 0.001])
    np.testing.assert_allclose(paths["completions"][:, 0], [0, 0, 0.1, 0.01])
    assert (paths["at_bound"].sum(), paths["rule_off"].sum()) == (3, 7)
