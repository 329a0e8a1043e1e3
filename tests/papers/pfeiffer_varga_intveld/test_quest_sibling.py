"""The equations that come from the sibling model, checked by identities."""

from dataclasses import replace

import numpy as np
import pytest

from paperlib.core.errors import InputError
from paperlib.models.foresight import elimination
from paperlib.papers.pfeiffer_varga_intveld import (
    BASELINE,
    Parameters,
    by_quarter,
    programme,
    simulate_plan,
)
from paperlib.papers.pfeiffer_varga_intveld.economy import Economy
from paperlib.papers.pfeiffer_varga_intveld.equations import quest
from paperlib.papers.pfeiffer_varga_intveld.plans import next_generation_eu
from paperlib.papers.pfeiffer_varga_intveld.regions import group_members

REGIONS = group_members(["DE", "BG", "PL"])
PLAN = next_generation_eu(REGIONS)


def solved(parameters, plan=PLAN):
    """The steady state, and a function from a family's name to its levels, (quarter, label)."""
    solver = Economy(REGIONS, parameters).solver
    path = solver.solve(plan.paths(parameters), periods=400)
    return solver.steady, lambda name: by_quarter(path, name).to_numpy() + solver.steady[name]


def with_world(values):
    return np.pad(values, ((0, 0), (0, 1)))


def test_the_steady_state_of_all_28_regions_hits_its_targets():
    s = quest(group_members(), BASELINE).steady_state()
    employment = s["labour_t"] + s["labour_n"]
    np.testing.assert_allclose(employment, 0.656)
    np.testing.assert_allclose(1.15 * s["wage"] * employment, 0.65)
    np.testing.assert_allclose(s["public_capital"] * 0.01725, s["steady_public_investment"])
    for sector, wear, inputs in (("t", 0.015, 0.58), ("n", 0.005, 0.38)):
        output, margin = s[f"output_{sector}"], s[f"marginal_cost_{sector}"]
        bought = s[f"input_share_{sector}"] * margin
        # The rest of the world is closed enough to keep the shares that it is given.
        assert bought[-1] == pytest.approx(inputs)
        np.testing.assert_allclose((1 - margin) / (1 - bought), 0.25)
        produced = s[f"value_added_{sector}"] + s[f"fixed_cost_{sector}"]
        np.testing.assert_allclose(produced / (output * (1 - bought)), 0.94)
        upkeep = s[f"investment_{sector}"] / s[f"capital_{sector}"]
        np.testing.assert_allclose(upkeep, wear + 0.00425)
    assert (s["import_share"] > 0).all() and s["import_share"].max() == pytest.approx(0.75)


@pytest.mark.parametrize("changes", [{}, {"indexed_benefits": False, "indexed_spending": True}])
def test_walras_law_and_the_public_budget_hold_along_the_path(changes):
    p, x = solved(replace(BASELINE, **changes))
    sales = np.exp(x("price_t")) * x("exports")
    exchange = np.exp(with_world(x("real_exchange_rate")))
    balances = (sales / exchange - np.exp(x("price_border")) * x("imports")) * p["size"]
    assert np.abs(balances).max() > 1e-5
    np.testing.assert_allclose(balances.sum(axis=1), 0, atol=1e-9)

    gdp, capital_price = x("nominal_gdp"), np.exp(x("price_bundle"))
    scale = gdp if changes else 1
    consumption = 0.6 * x("ricardian") + 0.4 * x("constrained")
    public = p["steady_government"] * scale + p["steady_public_investment"] * gdp
    public = public + with_world(x("outlays"))
    private = consumption + capital_price * (x("investment_t") + x("investment_n"))
    trade = sales - np.exp(x("price_imports")) * x("imports")
    np.testing.assert_allclose(private + public + trade, gdp, atol=1e-8)

    # The rest of the world has no plan, so its budget has only the usual items.
    jobs = x("labour_t") + x("labour_n")
    wages = x("wage") * jobs
    benefits = 0.4 * (p["wage"] if changes else x("wage")) * (0.656 + 0.156 * 0.344 - jobs)
    paid = benefits + p["steady_transfers"] * scale - p["steady_lump_sum"] - x("tax")
    np.testing.assert_allclose(
        (1.17 * x("constrained"))[:, -1], (0.705 * wages + paid)[:, -1], atol=1e-8
    )
    wear = capital_price[1:] * (0.015 * x("capital_t") + 0.005 * x("capital_n"))[:-1]
    revenue = (0.17 * consumption + 0.445 * wages + 0.28 * (gdp - 1.15 * wages))[1:] - 0.28 * wear
    carried = (x("debt") * (1 + x("debt_rate")))[:-1] / (1 + x("inflation")[1:])
    debt = carried + (public + paid)[1:] - revenue
    np.testing.assert_allclose(debt[:, -1], x("debt")[1:, -1], atol=1e-8)


@pytest.mark.parametrize(
    ("parameters", "slope"),
    [(Parameters(), 10 / 20), (Parameters(price_cost_divided=False), 1 / 20), (BASELINE, 1 / 20)],
)
def test_the_slope_of_the_phillips_curve(parameters, slope):
    """For a small plan, inflation less its discounted lead is the slope times marginal cost."""
    flows = {name: 1e-3 * getattr(PLAN, name) for name in ("authorised", "grants", "loans")}
    steady, x = solved(parameters, replace(PLAN, **flows))
    inflation, cost = (
        x("inflation_n")[:41, 0],
        (x("marginal_cost_n") - steady["marginal_cost_n"])[:40, 0],
    )
    surprise = inflation[:-1] - 0.997 * inflation[1:]
    assert surprise @ cost / (cost @ cost) == pytest.approx(slope, rel=1e-3)


def test_factors_earn_their_marginal_products_despite_overheads():
    s, x = solved(replace(BASELINE, labour_cost=0))
    workers = x("labour_t") - 0.06 * s["labour_t"]
    services = x("utilisation_t") * x("capital_t") / s["capital_t"]
    produced = (
        (s["value_added_t"] + s["fixed_cost_t"])
        * (workers / (0.94 * s["labour_t"])) ** 0.65
        * services**0.35
        * (x("public_capital") / s["public_capital"]) ** 0.12
    )
    np.testing.assert_allclose(x("value_added_t"), produced - s["fixed_cost_t"], atol=1e-8)
    earned = 0.65 * np.exp(x("factor_price_t")) * produced / workers
    np.testing.assert_allclose(1.15 * x("wage"), earned, atol=1e-7)


def test_public_capital_adds_up_the_usual_investment_and_the_plan():
    s, x = solved(BASELINE)
    stock = x("public_capital")
    built = s["steady_public_investment"] * x("nominal_gdp") + with_world(x("completions"))
    np.testing.assert_allclose(stock[1:], (1 - 0.01725) * stock[:-1] + built[1:], atol=1e-8)


def test_inertia_scales_imports_by_their_own_growth():
    s, x = solved(replace(BASELINE, import_inertia=0.9))
    home = (x("output_t") - x("exports")) / (1 - s["import_share"])
    wanted = s["import_share"] * home * np.exp(1.2 * (x("price_t") - x("price_imports")))
    growth = x("imports")[1:] / x("imports")[:-1]
    factor = (growth[1:] ** 0.1 / growth[:-1] ** 0.9) ** 0.9
    np.testing.assert_allclose(x("imports")[1:-1], wanted[1:-1] * factor, atol=1e-8)


@pytest.mark.parametrize(
    ("changes", "free"), [({"floats_at_bound": False}, "PL"), ({"world_at_bound": False}, "RoW")]
)
def test_only_the_named_banks_leave_the_lower_bound(changes, free):
    _, x = solved(replace(BASELINE, gap_response=0, **changes))
    first = (x("policy_rate")[0] - (1 / 0.997 - 1)) / (1.5 * x("area_inflation")[0] / 4)
    weights = dict(zip(["euro", "BG", "PL", "RoW"], first, strict=True))
    del weights["BG"]  # It also defends its peg.
    assert weights == pytest.approx({n: 0.18 if n == free else 0.06 for n in weights}, abs=1e-3)


def test_another_elasticity_needs_no_new_set_up():
    borrowed = Economy(REGIONS, BASELINE).simulate(PLAN, public_elasticity=0.05)
    own = Economy(REGIONS, replace(BASELINE, public_elasticity=0.05)).simulate(PLAN)
    np.testing.assert_allclose(borrowed["output"][:200], own["output"][:200], atol=1e-4)


def test_the_baseline_runs_with_flexible_prices_and_elastic_labour():
    costs = dict.fromkeys(["price_cost", "wage_cost", "wage_inertia", "habit", "labour_cost"], 0)
    flexible = replace(BASELINE, spending_weights=(1, 0, 0, 0, 0), **costs)
    options = {"financing": "lump_sum_tax", "regions": ["DE"], "spillovers": False}
    rigid, elastic = (
        simulate_plan({"EU": [0.01] * 16}, parameters=p, **options)["output"][0]
        for p in (flexible, replace(flexible, labour_elasticity=2, elasticity_is_frisch=True))
    )
    assert 0 < rigid < elastic < 1


@pytest.mark.parametrize(
    "changes",
    [{"labour_tax": 29.5}, {"employment": 1}, {"public_growth": 1.7}, {"fixed_costs": 0.2}],
)
def test_a_bad_input_is_named(changes):
    with pytest.raises(InputError, match=next(iter(changes))):
        replace(BASELINE, **changes)


def test_mark_ups_cannot_take_more_than_value_added():
    with pytest.raises(InputError, match="nothing for labour and capital"):
        programme(replace(BASELINE, markup_on_value_added=False, inputs_t=0.8), regions=["DE"])


def test_a_short_horizon_does_not_hang_on_single_precision(monkeypatch):
    """A risk premium of 0.0001 puts roots near 1, which magnify errors in the terminal rule."""
    single = programme(BASELINE, regions=["DE", "BG", "PL"], periods=204)
    monkeypatch.setattr(elimination, "_SINGLE_PRECISION_FROM", 10**6)
    double = programme(BASELINE, regions=["DE", "BG", "PL"], periods=204)
    np.testing.assert_allclose(single["output[PL]"], double["output[PL]"], atol=1e-5)
