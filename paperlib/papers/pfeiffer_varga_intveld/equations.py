"""QUEST, as Appendix B states it, for any number of regions.

Each line holds for every region. Quantities are fractions of the region's own baseline quarterly
GDP, and a name with "price" in it is the logarithm of a price over the region's consumer prices.
So written, the model has no unit root. `price_border` alone is in the rest of the world's goods.
"""

from __future__ import annotations

from collections.abc import Iterator
from functools import lru_cache, partial
from types import SimpleNamespace
from typing import Any

import casadi as ca
import numpy as np
from casadi import exp, log

from paperlib.models.model import Model
from paperlib.models.symbols import indexed
from paperlib.papers.pfeiffer_varga_intveld.parameters import Parameters
from paperlib.papers.pfeiffer_varga_intveld.regions import EURO, Regions, currency_areas
from paperlib.papers.pfeiffer_varga_intveld.steady_state import CALIBRATED, SECTORS, steady_state

Areas = tuple[tuple[str, str, bool], ...]
Lines = Iterator[tuple[str, Any]]

_BY_SECTOR = (
    "output value_added labour capital investment q utilisation marginal_cost price factor_price "
    "inflation"
)
_BY_REGION = (
    "gdp nominal_gdp ricardian constrained marginal_utility mean_marginal_utility wage net_wage "
    "wage_inflation inflation rate price_bundle price_imports price_border imports exports "
    "public_capital debt debt_rate tax"
)
_BY_CURRENCY = "policy_rate depreciation area_inflation employment_trend utilisation_trend"
# Each of these parameters, if given, replaces a column of the countries' data.
_COMMON = {
    "employment": "employment",
    "labour_tax": "income_tax",
    "profit_tax": "income_tax",
    "consumption_tax": "consumption_tax",
    "employer_tax": "employer_tax",
}
# The sibling model's weight on next quarter's growth in the inertia of imports.
_FORWARD_IMPORTS = 0.1
_POLICY = "outlays completions eu_receipts lump_sum_levy labour_levy"
SWITCHES = ("at_bound", "rule_off")


def quest(regions: Regions, parameters: Parameters) -> Model:
    """The model of these regions. Its equations are differentiated once for each set of names."""
    values: dict[str, Any] = parameters.numbers() | regions.parameters(parameters.world_size)
    areas = currency_areas(regions, all_pegged=parameters.all_pegged)
    for name, column in _COMMON.items():
        own, common = values[f"steady_{column}"], getattr(parameters, name)
        values[f"steady_{name}"] = own if common is None else np.full_like(own, common)
    shapes = tuple((name, np.shape(value)) for name, value in values.items())
    return _symbolic_model(areas, shapes, parameters.import_inertia > 0).with_parameters(values)


@lru_cache(maxsize=4)
def _symbolic_model(
    areas: Areas, shapes: tuple[tuple[str, tuple[int, ...]], ...], slow_imports: bool
) -> Model:
    """`slow_imports` adds a lag and a lead to every region, which other models need not solve."""
    names = [name for name, _, _ in areas]
    pegs = [name for name, _, pegged in areas if pegged]
    return Model(
        partial(_equations, areas=areas, slow_imports=slow_imports),
        variables=[
            *indexed([f"{name}_{s}" for name in _BY_SECTOR.split() for s in SECTORS], names),
            *indexed(_BY_REGION, names),
            *indexed("real_exchange_rate foreign_assets", names[:-1]),
            *indexed(_BY_CURRENCY, _currencies(areas)),
            *indexed("euro_price", pegs),
        ],
        exogenous=[*indexed(_POLICY, names[:-1]), "eu_debt", "elasticity_change", *SWITCHES],
        parameters={name: np.zeros(shape) for name, shape in shapes},
        calibrated=dict.fromkeys(CALIBRATED, (len(names),)),
        steady_state=_pegged_steady_state if pegs else steady_state,
        period="quarter",
    )


def _pegged_steady_state(p: Any) -> dict[str, Any]:
    return steady_state(p) | {"euro_price": 0.0}


def _currencies(areas: Areas) -> list[str]:
    return list(dict.fromkeys(currency for _, currency, _ in areas))


def _equations(v: Any, p: Any, areas: Areas, slow_imports: bool) -> Lines:
    e = _shared_terms(v, p)
    e.import_damping = _import_damping(v, p) if slow_imports else 1
    for s in SECTORS:
        for name, equation in _sector(v, p, e, s):
            yield f"{name}, {'tradables' if s == 't' else 'non-tradables'}", equation
    for block in (_households, _markets, _government, _trade):
        yield from block(v, p, e)
    yield from _money(v, p, e, areas)


def _box_cox(price: Any, elasticity: Any) -> Any:
    """(P^(1-σ) - 1) / (1-σ) from log P. That of a CES index is its weighted mean, also at σ = 1."""
    power = 1 - elasticity + 1e-30
    return ca.expm1(power * price) / power


def _index(weight: Any, first: Any, second: Any, elasticity: Any) -> Any:
    """The log CES index of two log prices; `weight` is the first one's share."""
    power = 1 - elasticity + 1e-30
    return second + ca.log1p(weight * ca.expm1(power * (first - second))) / power


def _shared_terms(v: Any, p: Any) -> SimpleNamespace:
    """Expressions that several blocks use. The rest of the world has no plan and no premium."""
    e = SimpleNamespace(**{name: ca.vertcat(v[name], 0) for name in _POLICY.split()})
    e.exchange = ca.vertcat(v.real_exchange_rate, 0)
    e.discount = p.discount_factor * v.marginal_utility(+1) / v.marginal_utility
    e.employment = v.labour_t + v.labour_n
    e.consumption = (1 - p.constrained_share) * v.ricardian + p.constrained_share * v.constrained
    scale = 1 + p.indexed_spending * (v.nominal_gdp - 1)
    e.steady_investment = p.steady_public_investment * (
        1 + p.indexed_investment * (v.nominal_gdp - 1)
    )
    e.purchases = p.steady_government * scale + e.steady_investment
    inactive = (1 - p.unemployed_share) * (1 - p.steady_employment)
    e.benefit = p.replacement_rate * (v.wage.steady + p.indexed_benefits * (v.wage - v.wage.steady))
    e.benefits = e.benefit * (1 - inactive - e.employment)
    e.net_transfers = p.steady_transfers * scale - p.steady_lump_sum - v.tax - e.lump_sum_levy
    e.labour_tax = p.steady_labour_tax + e.labour_levy / (v.wage * e.employment)
    e.input_price, e.cost, e.inputs = {}, {}, {}
    for s in SECTORS:
        share = p[f"input_share_{s}"]
        price = _index(p[f"traded_share_{s}"], v.price_bundle, v.price_n, p.sector_elasticity)
        cost = _index(share, price, v[f"factor_price_{s}"], p.input_elasticity)
        at_steady_prices = share * v[f"marginal_cost_{s}"].steady * v[f"output_{s}"]
        e.input_price[s], e.cost[s] = price, cost
        e.inputs[s] = at_steady_prices * exp(p.input_elasticity * (cost - price))
    # The rate on the EU's debt is taken to be each member's own.
    members = ca.vertcat(ca.DM.ones(v.outlays.numel()), 0)
    e.gross_debt_rate = (1 + v.debt_rate(-1)) / (1 + v.inflation)
    e.from_union = e.eu_receipts - members * (e.gross_debt_rate - 1) * v.eu_debt(-1)
    return e


def _import_damping(v: Any, p: Any) -> Any:
    """The sibling model's factor on import demand, which B.43 lacks. Nothing makes up the goods."""
    past, coming = log(v.imports / v.imports(-1)), log(v.imports(+1) / v.imports)
    return exp(p.import_inertia * (_FORWARD_IMPORTS * coming - (1 - _FORWARD_IMPORTS) * past))


def _sector(v: Any, p: Any, e: Any, s: str) -> Lines:
    own = [v[f"{name}_{s}"] for name in _BY_SECTOR.split()]
    output, added, labour, capital, investment, q = own[:6]
    utilisation, marginal_cost, price, factor_price, inflation = own[6:]
    alpha, depreciation, rent = p.labour_share, p[f"depreciation_{s}"], p[f"rent_{s}"]
    at_steady_prices = (1 - p[f"input_share_{s}"]) * marginal_cost.steady * output
    yield (
        "B.2 value added",
        added == at_steady_prices * exp(p.input_elasticity * (e.cost[s] - factor_price)),
    )
    yield "B.2 marginal cost", marginal_cost == marginal_cost.steady * exp(e.cost[s] - price)
    elasticity = p.public_elasticity + v.elasticity_change
    # Footnote 2: overhead labour produces nothing, and fixed costs come out of value added.
    overhead, fixed = p.overhead_labour * labour.steady, p[f"fixed_cost_{s}"]
    technology = (
        (1 - alpha) * log(utilisation * capital / capital.steady)
        + alpha * log((labour - overhead) / (labour.steady - overhead))
        + elasticity * log(v.public_capital / v.public_capital.steady)
    )
    yield "B.3 production", log((added + fixed) / (added.steady + fixed)) == technology

    earnings = exp(factor_price) * (added + fixed)
    hiring = v.wage * (labour - labour(-1)) - e.discount * v.wage(+1) * (labour(+1) - labour)
    labour_cost = (1 + p.steady_employer_tax) * v.wage + p.labour_cost * hiring
    yield "B.9 labour demand", alpha * earnings / (labour - overhead) == labour_cost
    rental = (1 - alpha) * earnings / (exp(v.price_bundle) * capital)  # B.10
    yield "B.11 utilisation", rental / utilisation == rent + p.utilisation_cost * (utilisation - 1)

    yield "price change", 1 + inflation == exp(price - price(-1)) * (1 + v.inflation)
    expected = p[f"forward_{s}"] * inflation(+1) + (1 - p[f"forward_{s}"]) * inflation(-1)
    cost_of_change = inflation - e.discount * output(+1) / output * expected
    # A sector's mark-up is 1/σ of its price, so dividing by σ multiplies by 1 - marginal cost.
    stickiness = p.price_cost * (1 - p.price_cost_divided * marginal_cost.steady)
    yield "B.13 prices", marginal_cost == marginal_cost.steady + stickiness * cost_of_change

    dilution = depreciation + p.private_growth
    yield "capital", capital == (1 - dilution) * capital(-1) + investment
    discount = e.discount * exp(v.price_bundle(+1) - v.price_bundle)
    change = investment - investment(-1) - discount * (investment(+1) - investment)
    excess, next_excess = investment / capital(-1) - dilution, investment(+1) / capital - dilution
    yield "B.21 investment", q - 1 == p.capital_cost * excess + p.investment_cost * change
    # Derived again from B.15 and B.16: rent is taxed, and more capital lowers the adjustment cost.
    tax = p.steady_profit_tax
    payoff = (
        tax * depreciation
        + p.capital_cost * next_excess * (dilution + next_excess / 2)
        + (1 - depreciation) * q(+1)
    )
    yield (
        "B.22 value of capital",
        q == (1 - tax) * rental + p[f"equity_discount_{s}"] * discount * payoff,
    )


def _households(v: Any, p: Any, e: Any) -> Lines:
    def marginal_utility(consumption: Any) -> Any:
        surplus = consumption - p.habit * consumption(-1)
        return (1 - p.habit) / ((1 + p.steady_consumption_tax) * surplus)

    yield "B.19 saving", e.discount * (1 + v.rate) == 1 + v.inflation(+1)
    yield "B.20 marginal utility", v.marginal_utility == marginal_utility(v.ricardian)
    income = (1 - e.labour_tax) * v.wage * e.employment + e.benefits + e.net_transfers
    yield "B.24 constrained consumption", (1 + p.steady_consumption_tax) * v.constrained == income
    share = p.constrained_share
    mean = (1 - share) * v.marginal_utility + share * marginal_utility(v.constrained)
    yield "mean marginal utility", v.mean_marginal_utility == mean

    kept = (1 - 1 / p.skill_elasticity) * (1 - e.labour_tax)
    yield "net wage", v.net_wage == kept * v.wage - e.benefit
    change = v.wage_inflation
    yield "wage change", 1 + change == v.wage / v.wage(-1) * (1 + v.inflation)
    leisure = (1 - e.employment) / (1 - p.steady_employment)
    mean_mu = v.mean_marginal_utility
    substitution = -p.curvature * log(leisure) - log(mean_mu / mean_mu.steady)
    past = log(v.net_wage(-1) / v.net_wage.steady)
    desired_wage = v.net_wage.steady * exp(
        (1 - p.wage_inertia) * substitution + p.wage_inertia * past
    )
    growth = (v.labour_t(+1) + v.labour_n(+1)) / e.employment
    weight = p.discount_factor * mean_mu(+1) / mean_mu * growth * (1 + change(+1))
    expected = p.forward_wage * change(+1) + (1 - p.forward_wage) * change(-1)
    cost_of_change = (1 + change) * change - weight * expected
    yield (
        "B.26 wages",
        desired_wage == v.net_wage + p.wage_cost / p.skill_elasticity * cost_of_change,
    )


def _markets(v: Any, p: Any, e: Any) -> Lines:
    """Price indices and demands of B.33 to B.44, and market clearing."""
    sigma = p.sector_elasticity
    yield "consumer prices", _index(p.final_tradables, v.price_bundle, v.price_n, sigma) == 0
    bundle = _index(p.import_share, v.price_imports, v.price_t, p.trade_elasticity)
    yield "B.42 price of tradables", v.price_bundle == bundle

    final = e.consumption + e.purchases + (1 - p.local_content) * e.outlays
    traded, local = p.final_tradables * final, (1 - p.final_tradables) * final
    for s in SECTORS:
        demand = e.inputs[s] * exp(sigma * e.input_price[s])
        traded += p[f"traded_share_{s}"] * demand
        local += (1 - p[f"traded_share_{s}"]) * demand
    traded = traded * exp(-sigma * v.price_bundle) + v.investment_t + v.investment_n
    local = local * exp(-sigma * v.price_n) + p.local_content * e.outlays
    yield "market for non-tradables", v.output_n == local
    home, foreign = (
        traded * exp(p.trade_elasticity * (v.price_bundle - price))
        for price in (v.price_t, v.price_imports)
    )
    yield "market for tradables", v.output_t == (1 - p.import_share) * home + v.exports
    yield "B.43 imports", v.imports == p.import_share * foreign * e.import_damping

    yield "real GDP", v.gdp == sum(v[f"output_{s}"] - e.inputs[s] for s in SECTORS)
    values = (
        exp(v[f"price_{s}"]) * v[f"output_{s}"] - exp(e.input_price[s]) * e.inputs[s]
        for s in SECTORS
    )
    yield "nominal GDP", v.nominal_gdp == sum(values)


def _government(v: Any, p: Any, e: Any) -> Lines:
    remaining = (1 - p.public_depreciation - p.public_growth) * v.public_capital(-1)
    added = e.steady_investment + e.completions
    yield "B.27 public capital", v.public_capital == remaining + added

    wages = v.wage * e.employment
    allowance = exp(v.price_bundle) * sum(
        p[f"depreciation_{s}"] * v[f"capital_{s}"](-1) for s in SECTORS
    )
    profits = v.nominal_gdp - (1 + p.steady_employer_tax) * wages - allowance
    revenue = (
        p.steady_consumption_tax * e.consumption
        + (e.labour_tax + p.steady_employer_tax) * wages
        + p.steady_profit_tax * profits
    )
    plan = e.outlays * (1 + p.local_content * (exp(v.price_n) - 1))
    deficit = e.purchases + plan + e.benefits + e.net_transfers - revenue - e.from_union
    yield "B.29 budget", v.debt == e.gross_debt_rate * v.debt(-1) + deficit
    inertia = p.debt_rate_smoothing
    yield "rate on debt", v.debt_rate == inertia * v.debt_rate(-1) + (1 - inertia) * v.rate
    excess = v.debt / (4 * v.nominal_gdp) - p.steady_debt
    rule = v.tax(-1) + p.tax_on_debt * excess + p.tax_on_deficit * (v.debt - v.debt(-1))
    yield "B.30 debt rule", v.tax == (1 - v.rule_off) * rule


def _trade(v: Any, p: Any, e: Any) -> Lines:
    sigma, export_price = p.origin_elasticity, v.price_t - e.exchange
    yield (
        "B.45 border prices",
        _box_cox(v.price_border, sigma) == p.origins @ _box_cox(export_price, sigma),
    )
    cost = exp(v.price_border + e.exchange)
    past = exp(v.price_imports(-1)) / (1 + v.inflation)
    yield (
        "B.47 import prices",
        exp(v.price_imports) == p.import_lag * past + (1 - p.import_lag) * cost,
    )
    demand = exp(sigma * v.price_border) * v.imports / p.openness
    yield "B.46 exports", v.exports == exp(-sigma * export_price) * (p.markets @ demand)

    # The rest of the world's balance follows from the others'. Importers keep the lag's margin.
    balance = exp(v.price_t) * v.exports - cost * v.imports + e.from_union
    carried = (1 + v.rate(-1)[-1]) / (1 + v.inflation[-1]) * v.foreign_assets(-1)
    revalued = carried * exp(v.real_exchange_rate - v.real_exchange_rate(-1))
    yield "B.53 foreign assets", v.foreign_assets == revalued + balance[:-1]


def _money(v: Any, p: Any, e: Any, areas: Areas) -> Lines:
    """Each region has its own interest parity; a central bank sets its area's mean rate."""
    currencies = _currencies(areas)
    inside = ca.sparsify(ca.DM([[float(own == c) for c in currencies] for _, own, _ in areas]))

    def mean(values: Any) -> Any:
        return (inside.T @ (p.size * values)) / (inside.T @ p.size)

    premium = -p.risk_premium * v.foreign_assets / (4 * v.nominal_gdp[:-1])
    expected = (inside @ v.depreciation(+1))[:-1]
    yield "B.23 interest parity", v.rate[:-1] == v.rate[-1] + expected + premium
    change = log((1 + inside @ v.depreciation) * (1 + v.inflation[-1]) / (1 + v.inflation))
    yield "real exchange rate", v.real_exchange_rate == v.real_exchange_rate(-1) + change[:-1]
    yield "numeraire", v.depreciation[-1] == 0

    used = v.output_t * v.utilisation_t + v.output_n * v.utilisation_n
    utilisation = used / (v.output_t + v.output_n)
    gap = 0  # Footnote 7
    for name, level, weight, smoothing in (
        ("employment", e.employment / p.steady_employment, p.labour_share, p.trend_smoothing),
        ("utilisation", utilisation, 1 - p.labour_share, p.utilisation_smoothing),
    ):
        trend, activity = v[f"{name}_trend"], mean(log(level))
        yield f"trend of {name}", trend == smoothing * trend(-1) + (1 - smoothing) * activity
        gap += weight * (activity - trend)
    yield "area inflation", v.area_inflation == mean(v.inflation)
    yield "area rate", v.policy_rate == mean(v.rate)

    peg_term = ca.SX.zeros(len(currencies))
    for name in (name for name, _, pegged in areas if pegged):
        against_euro = log((1 + v.depreciation[name]) / (1 + v.depreciation[EURO]))
        yield (
            f"price of the euro in {name}",
            v.euro_price[name] == v.euro_price[name](-1) + against_euro,
        )
        peg_term[currencies.index(name)] = p.peg_response * v.euro_price[name]
    now, last, second, third = (1 + v.area_inflation(-lag) for lag in range(4))
    yearly = now * last * second * third - 1
    target = v.policy_rate.steady + p.inflation_response * yearly / 4 + p.gap_response * gap
    tied = {EURO, *(name for name, _, pegged in areas if pegged)}
    bound = ca.vertcat(
        *(1 if name in tied else p.floats_at_bound for name in currencies[:-1]), p.world_at_bound
    )
    inertia = p.smoothing + v.at_bound * bound * (p.bound_smoothing - p.smoothing)
    rule = inertia * v.policy_rate(-1) + (1 - inertia) * target + peg_term
    yield "B.32 policy rule", v.policy_rate == rule
