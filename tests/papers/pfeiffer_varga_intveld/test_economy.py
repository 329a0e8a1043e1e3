from dataclasses import replace

import numpy as np
import pandas as pd
import pytest

from paperlib.core.errors import InputError
from paperlib.papers.pfeiffer_varga_intveld import (
    BASELINE,
    Parameters,
    by_quarter,
    by_year,
    programme,
    simulate_plan,
)
from paperlib.papers.pfeiffer_varga_intveld.economy import Economy, with_spillovers
from paperlib.papers.pfeiffer_varga_intveld.plans import next_generation_eu, own_plan
from paperlib.papers.pfeiffer_varga_intveld.regions import group_members
from paperlib.responses import Responses

REGIONS = group_members(["DE", "BG", "PL"])
PLAN = next_generation_eu(REGIONS)


def test_another_elasticity_needs_no_new_set_up():
    borrowed = Economy(REGIONS, BASELINE).simulate(PLAN, public_elasticity=0.05)
    own = Economy(REGIONS, replace(BASELINE, public_elasticity=0.05)).simulate(PLAN)
    np.testing.assert_allclose(borrowed["output"][:200], own["output"][:200], atol=1e-4)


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


def test_an_unknown_series_is_named():
    with pytest.raises(InputError, match="did you mean 'output'"):
        by_quarter(programme(regions=["DE"], periods=4), "outputs")


def by_region(**paths):
    names = tuple(f"output[{name}]" for name in paths)
    return Responses(variables=names, estimate=np.transpose(list(paths.values())), period="quarter")


def test_a_year_is_the_mean_of_its_own_quarters_and_a_last_part_is_kept():
    result = by_region(DE=range(10))
    assert by_year(result, "output")["DE"].to_dict() == {2021: 1.5, 2022: 5.5, 2023: 8.5}
    assert by_year(result, "output", first_year=1).index.tolist() == [1, 2, 3]
    np.testing.assert_allclose(by_year(result, "output")[:2], result.yearly().estimate)


def test_spillovers_by_hand():
    joint = by_region(DE=[3, 5], FR=[1, 2], EU=[2.5, 4.25])
    found = with_spillovers(
        joint, pd.DataFrame({"DE": [1, 1]}), pd.Series({"DE": 0.75, "FR": 0.25})
    )
    expected = {"DE": [2, 4], "FR": [1, 2], "EU": [1.75, 3.5]}
    assert by_quarter(found, "spillover").to_dict("list") == expected


def test_each_series_is_in_its_stated_unit():
    regions, p = group_members(["DE"]), Parameters(constrained_share=0.3)
    economy, plan = Economy(regions, p), own_plan(regions, {"DE": [0.02] * 8}, "grants")
    found, solved = economy.simulate(plan), economy.solver.solve(plan.paths(p), periods=400)
    steady = economy.solver.steady

    def level(name):
        """Germany's steady state, and then its path."""
        return steady[name][0] + np.append(0, solved[f"{name}[DE]"])

    def percent(path):
        return 100 * (path[1:] / path[0] - 1)

    def points(path):
        return 100 * (path[1:] - path[0])

    annual_gdp = 4 * level("nominal_gdp")
    euro = np.cumprod(1 + np.append(0, solved["depreciation[euro]"]))
    # The euro moves only against the rest of the world, by its mean share in exports and imports.
    outside = (steady["origins"][0, -1] + steady["markets"][0, -1] / steady["openness"][0]) / 2
    expected = {
        "output": percent(level("gdp")),
        "consumption": percent(0.7 * level("ricardian") + 0.3 * level("constrained")),
        "investment": percent(level("investment_t") + level("investment_n")),
        "employment": percent(level("labour_t") + level("labour_n")),
        "wage": percent(level("wage")),
        "inflation": points(4 * level("inflation")),
        "interest_rate": points(4 * level("rate")),
        "exchange_rate": percent(euro),
        "effective_rate": percent(euro**outside),
        "debt": points(level("debt") / annual_gdp),
        "debt_with_eu": points((level("debt") + np.append(0, solved["eu_debt"])) / annual_gdp),
    }
    for name, path in expected.items():
        np.testing.assert_allclose(found[f"{name}[DE]"], path, atol=1e-6, err_msg=name)
        assert np.abs(path).max() > 1e-3
    germany = regions.data.gdp.DE / regions.data.gdp.sum()
    union = germany * found["wage[DE]"] + (1 - germany) * found["wage[REU]"]
    np.testing.assert_allclose(found["wage[EU]"], union, atol=1e-12)
