import numpy as np
import pandas as pd
import pytest
from hypothesis import given
from hypothesis import strategies as st

from paperlib.core.errors import InputError
from paperlib.papers.pfeiffer_varga_intveld import (
    Parameters,
    by_quarter,
    by_year,
    programme,
    simulate_plan,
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


def test_spending_and_output_are_those_of_the_spenders_in_percent_of_their_gdp():
    result = simulate_plan({"DE": [0.01] * 8}, regions=["DE"], periods=40)
    np.testing.assert_allclose(result["spending"][:6], [0.2, 0.4, 0.6, 0.8, 1, 1])
    np.testing.assert_allclose(result["output"], result["output[DE]"])
    assert not result["spillover[DE]"].any()
    np.testing.assert_allclose(result["spillover[REU]"], result["output[REU]"])
    assert result.horizon == 39 and result.units["output"] == result.units["spending"]


def test_a_spillover_is_the_joint_run_less_the_countrys_own():
    options = {"regions": ["DE"], "parameters": Parameters(time_to_build=0)}
    joint = simulate_plan({"EU": [0.01] * 4}, **options)
    alone = simulate_plan({"DE": [0.01] * 4}, **options)
    np.testing.assert_allclose(joint["spending"][:5], [1, 1, 1, 1, 0])
    np.testing.assert_allclose(joint["output"], joint["output[EU]"])
    np.testing.assert_allclose(joint["spillover[DE]"], joint["output[DE]"] - alone["output[DE]"])
    assert by_year(joint, "debt").loc[2022, "DE"] == pytest.approx(joint["debt[DE]"][4:8].mean())


def test_a_grant_moves_debt_to_the_union():
    granted, borrowed = (
        simulate_plan({"DE": [0.01] * 4}, financing=how, regions=["DE"])
        for how in ("grants", "debt")
    )
    assert borrowed["debt[DE]"][8] - granted["debt[DE]"][8] == pytest.approx(1, abs=0.15)
    assert granted["debt_with_eu[EU]"][8] == pytest.approx(
        borrowed["debt_with_eu[EU]"][8], abs=0.03
    )


def test_scarce_public_capital_earns_more():
    scarce, ample = (
        programme(only="DE", regions=["DE"], usual_investment={"DE": share})
        for share in (0.02, 0.04)
    )
    assert scarce["output"][80] / ample["output"][80] == pytest.approx(2, abs=0.3)


def test_a_table_of_paths_is_a_plan():
    plan = own_plan(REGIONS, pd.DataFrame({"FR": [0.01, 0.02], "EU": [0.01, 0]}), "debt")
    np.testing.assert_allclose(plan.authorised, [[0.01, 0.02, 0.01], [0, 0.02, 0]])


@pytest.mark.parametrize(
    ("investment", "options", "message"),
    [
        ({"de": [0.01]}, {}, "did you mean 'DE'"),
        ({"FR": [0.01]}, {}, "unknown region 'FR'"),
        ({"DE": [1, 1]}, {}, "give fractions"),
        ({"DE": 0.01}, {}, "list of finite numbers"),
        ({"DE": [np.nan]}, {}, "list of finite numbers"),
        ({"DE": [0]}, {}, "spends nothing"),
        ([0.01], {}, "a path for each country"),
        ({"DE": [0.01]}, {"financing": "grant"}, "did you mean 'grants'"),
        ({"DE": [0.01]}, {"regions": "DE"}, "must be a list"),
        ({"DE": [0.01]}, {"regions": {"a": ["DE"], "b": ["DE"]}}, "no state may be in two"),
        ({"EU": [0.01]}, {"regions": {"EU": ["DE"]}}, "reserved"),
        ({"DE": [0.01]}, {"parameters": {"habit": 0}}, "must be a Parameters"),
        ({"DE": [0.01]}, {"parameters": Parameters(replacement_rate=0.9)}, "gain from working"),
    ],
)
def test_a_bad_plan_is_named(investment, options, message):
    with pytest.raises(InputError, match=message):
        simulate_plan(investment, **{"regions": ["DE"]} | options)


@pytest.mark.parametrize(
    "changes",
    [
        {"public_elasticity": -0.1},
        {"public_depreciation": 0},
        {"habit": "high"},
        {"wage_cost": float("nan")},
        {"time_to_build": 2.5},
        {"all_pegged": "yes"},
        {"spending_weights": (0.5, 0.4)},
    ],
)
def test_a_bad_parameter_is_named(changes):
    with pytest.raises(InputError, match=next(iter(changes))):
        Parameters(**changes)


def test_an_unknown_series_is_named():
    with pytest.raises(InputError, match="did you mean 'output'"):
        by_quarter(programme(regions=["DE"], periods=4), "outputs")
