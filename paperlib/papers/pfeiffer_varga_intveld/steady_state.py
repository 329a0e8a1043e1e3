"""The no-policy steady state, built from shares: every price is 1, and so is quarterly GDP."""

from typing import Any

import numpy as np

from paperlib.core.arrays import Array
from paperlib.core.errors import InputError

SECTORS = ("t", "n")
CALIBRATED = (
    "import_share",
    "curvature",
    "steady_transfers",
    "steady_lump_sum",
    *(
        f"{name}_{s}"
        for name in ("input_share", "traded_share", "fixed_cost", "rent", "equity_discount")
        for s in SECTORS
    ),
)
AT_ZERO = (
    "price_t price_n price_bundle price_imports price_border factor_price_t factor_price_n "
    "inflation inflation_t inflation_n wage_inflation tax real_exchange_rate foreign_assets "
    "depreciation area_inflation employment_trend utilisation_trend"
)


def steady_state(p: Any) -> dict[str, Any]:
    """The steady state, and the calibrated parameters that support it."""
    values: dict[str, Any] = dict.fromkeys(AT_ZERO.split(), 0.0)
    tax, labour_tax = p.steady_profit_tax, p.steady_labour_tax
    rents = {}
    for s in SECTORS:
        depreciation = p[f"depreciation_{s}"]
        payoff = p.discount_factor * (1 - depreciation + tax * depreciation)
        rents[s] = p[f"rental_{s}"] + 0 * tax if p.equity_premium else (1 - payoff) / (1 - tax)
        # B.22 at q = 1 gives the discount that investors must apply beyond beta.
        values |= {
            f"rent_{s}": rents[s],
            f"equity_discount_{s}": (1 - (1 - tax) * rents[s]) / payoff,
        }
    values |= _production(p, rents, _input_shift(p, rents))

    produced = {s: values[f"value_added_{s}"] + values[f"fixed_cost_{s}"] for s in SECTORS}
    labour_costs = p.labour_share * sum(produced.values()) / (1 - p.overhead_labour)
    employment = p.steady_employment
    wage = labour_costs / (1 + p.steady_employer_tax) / employment
    allowance = sum(p[f"depreciation_{s}"] * values[f"capital_{s}"] for s in SECTORS)
    investment = values["investment_t"] + values["investment_n"]
    consumption = 1 - investment - p.steady_government - p.steady_public_investment
    rate, debt = 1 / p.discount_factor - 1, 4 * p.steady_debt
    benefits = p.replacement_rate * wage * p.unemployed_share * (1 - employment)
    revenue = (
        p.steady_consumption_tax * consumption
        + (labour_tax + p.steady_employer_tax) * wage * employment
        + tax * (1 - labour_costs - allowance)
    )
    outlays = p.steady_government + p.steady_public_investment + p.steady_social_benefits
    lump_sum = outlays + rate * debt - revenue
    income = (1 - labour_tax) * wage * employment + p.steady_social_benefits - lump_sum
    constrained = income / (1 + p.steady_consumption_tax)
    ricardian = (consumption - p.constrained_share * constrained) / (1 - p.constrained_share)
    net_wage_share = (1 - 1 / p.skill_elasticity) * (1 - labour_tax) - p.replacement_rate
    for name, value in {
        "the consumption of constrained households": constrained,
        "the consumption of Ricardian households": ricardian,
        "the gain from working over drawing benefits": net_wage_share,
    }.items():
        if not (value > 0).all():
            raise InputError(f"these parameters make {name} negative in the steady state")
    marginal_utility = 1 / (1 + p.steady_consumption_tax) / np.array([ricardian, constrained])
    for s in SECTORS:
        values[f"labour_{s}"] = employment * produced[s] / sum(produced.values())
    return values | {
        **dict.fromkeys(["gdp", "nominal_gdp", "q_t", "q_n", "utilisation_t", "utilisation_n"], 1),
        **dict.fromkeys(["rate", "debt_rate", "policy_rate"], rate),
        "import_share": p.openness / values["output_t"],
        # B.14 makes the Frisch elasticity (1 - L) / (kappa L).
        "curvature": (1 / employment - 1 if p.elasticity_is_frisch else 1) / p.labour_elasticity,
        "imports": p.openness,
        "exports": p.openness,
        "wage": wage,
        "net_wage": net_wage_share * wage,
        "ricardian": ricardian,
        "constrained": constrained,
        "marginal_utility": marginal_utility[0],
        "mean_marginal_utility": (1 - p.constrained_share) * marginal_utility[0]
        + p.constrained_share * marginal_utility[1],
        "public_capital": p.steady_public_investment / (p.public_depreciation + p.public_growth),
        "debt": debt,
        "steady_transfers": p.steady_social_benefits - benefits,
        "steady_lump_sum": lump_sum,
    }


def _production(p: Any, rents: dict[str, Array], input_shift: Array) -> dict[str, Array]:
    """The two sectors' sizes that clear both markets, when trade is balanced.

    `input_shift` moves the tradable sector's two input shares that part of the way to 1.
    """
    markup = 1 / p.variety_elasticity
    moved = np.array([input_shift, 0 * input_shift])
    inputs = 1 - (1 - moved) * (1 - _inputs_in_costs(p))
    marginal_cost = (1 - markup) / (1 - p.markup_on_value_added * markup * inputs)
    traded = 1 - (1 - moved) * (1 - np.array([[p.traded_inputs_t], [p.traded_inputs_n]]))
    investment_rate = np.array([[p.depreciation_t], [p.depreciation_n]]) + p.private_growth
    # Each of these is per unit of a sector's output.
    added = marginal_cost * (1 - inputs)
    # Labour earns α of GDP if the factors produce this much, since overhead labour is paid too.
    needed = (1 - p.overhead_labour) * (1 - marginal_cost * inputs)
    fixed = p.fixed_costs * np.maximum(needed - added, 0)
    capital = (1 - p.labour_share) * (added + fixed) / np.array([rents[s] for s in SECTORS])
    displaced = (1 - p.final_tradables) * investment_rate * capital
    uses = np.array(
        [
            marginal_cost * inputs * traded + displaced,
            marginal_cost * inputs * (1 - traded) - displaced,
        ]
    )
    final = [p.final_tradables, 1 - p.final_tradables]
    output = np.linalg.solve(np.eye(2) - np.moveaxis(uses, -1, 0), final).T
    by_name = {
        "output": output,
        "value_added": added * output,
        "fixed_cost": fixed * output,
        "capital": capital * output,
        "investment": investment_rate * capital * output,
        "marginal_cost": marginal_cost,
        "input_share": inputs,
        "traded_share": traded,
    }
    return {
        f"{name}_{s}": row for name, x in by_name.items() for s, row in zip(SECTORS, x, strict=True)
    }


def _inputs_in_costs(p: Any) -> Array:
    """Each sector's share of intermediates in its variable costs, as a column."""
    shares = np.array([[p.inputs_t], [p.inputs_n]])
    if p.inputs_in_output:
        shares /= 1 - (1 - p.markup_on_value_added * shares) / p.variety_elasticity
    if shares.max() >= 1:
        raise InputError("these mark-ups and intermediates leave nothing for labour and capital")
    return shares


def _input_shift(p: Any, rents: dict[str, Array]) -> Array:
    """The least `input_shift` that keeps imports within their limit, by bisection for all regions.

    A very open economy imports more than it would otherwise use; it must process and re-export.
    """

    def too_open(input_shift: Array) -> Array:
        return p.openness > p.import_limit * _production(p, rents, input_shift)["output_t"]

    low, high = np.zeros_like(p.openness), np.full_like(p.openness, 0.99)
    if too_open(high).any():
        raise InputError("these parameters leave too little demand for tradables to hold imports")
    high[~too_open(low)] = 0
    for _ in range(40 if high.any() else 0):
        middle = (low + high) / 2
        beyond = too_open(middle)
        low, high = np.where(beyond, middle, low), np.where(beyond, high, middle)
    return high
