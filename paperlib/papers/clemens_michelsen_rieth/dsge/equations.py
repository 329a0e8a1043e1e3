"""The New Keynesian model of section 4.1 and appendix A.3.3, in levels.

Prices are relative to the intermediate good's, inflation and interest rates are gross, and GDP
is 1 in the steady state. The chapter's errata say where these equations depart from the print.
"""

from __future__ import annotations

from collections.abc import Iterator
from typing import Any

from casadi import exp, expm1, log

from paperlib.models.symbols import split_names

Equations = Iterator[tuple[str, Any]]

RHO = ("rho_1", "rho_2", "rho_3")
PARTIALS = ("partial_1", "partial_2", "partial_3")
SECTORS = ("x", "i", "c")
VARIABLES = split_names(
    "lam c_s c_n c q i k_bar nu kg ig w pi_w k_w f_w va l mc rk pi k_p f_p x y r p_b b z"
) + [
    f"{name}_{sector}"
    for sector in SECTORS
    for name in ("input", "shadow", "mc", "p", "pi", "k", "f")
]


def equations(v: Any, p: Any, *, time_to_build: int, financing: str, stationary: bool) -> Equations:
    # What buyers of the manufactured good take its price to be.
    input_price = v.p_x**p.inputs_at_market_price
    taxes = Taxes(v, p, financing)
    yield from households(v, p, taxes)
    yield from capital(v, p)
    yield from intermediate_goods(v, p)
    yield from network_sector(v, p, "x", 1)
    yield from network_sector(v, p, "i", input_price)
    yield from network_sector(v, p, "c", input_price)
    rho = autoregression(*(p[name] for name in PARTIALS)) if stationary else [p[n] for n in RHO]
    yield from public_investment(v, p, rho, time_to_build)
    yield from policy(v, p, taxes, input_price)

    utilisation_outlay = utilisation_cost(p, v.rk, v.rk.steady, v.nu) * v.k_bar(-1) / v.p_x
    yield (
        "demand for manufactures",
        v.x == v.input_c + v.input_i + v.ig + p.g_share + utilisation_outlay,
    )
    yield "demand for intermediates", v.va == v.input_x
    yield "GDP (A.20)", v.y == v.c + v.i + v.ig + p.g_share


class Taxes:
    """Transfers and tax rates. The debt rule sets z, and `financing` says which of them follows."""

    def __init__(self, v: Any, p: Any, financing: str) -> None:
        needed = p.transfer_share - v.z
        self.transfers = v.z if financing == "transfers" else p.transfer_share
        self.labour, self.consumption = p.tau_w, p.tau_c
        if financing == "labour_tax":
            self.labour = p.tau_w + needed / (v.w.steady * v.l.steady)
        if financing == "consumption_tax":
            self.consumption = p.tau_c + needed / v.c.steady


def households(v: Any, p: Any, taxes: Taxes) -> Equations:
    composite, earlier = (c + p.alpha_g * p.g_share for c in (v.c_s, v.c_s(-1)))
    gross_price, net_wage = 1 + taxes.consumption, (1 - taxes.labour) * v.w
    yield "marginal utility (A.1)", v.lam * gross_price == 1 / (composite - p.habit * earlier)
    yield "Euler equation (A.2)", v.lam == p.beta * v.r * v.lam(+1) / v.pi_c(+1)
    yield "non-savers (A.11)", gross_price * v.p_c * v.c_n == net_wage * v.l + taxes.transfers
    yield "consumption (A.21)", v.c == (1 - p.non_savers) * v.c_s + p.non_savers * v.c_n
    yield "real wage", v.w == v.w(-1) * v.pi_w / v.pi
    yield from calvo(
        "wages (A.12)",
        v.k_w,
        v.f_w,
        cost=p.epsilon_w / (p.epsilon_w - 1) * p.chi * v.l ** (1 + p.psi),
        revenue=v.lam * net_wage / v.p_c * v.l,
        inflation=v.pi_w / v.pi(-1) ** p.chi_w,
        next_inflation=v.pi_w(+1) / v.pi**p.chi_w,
        discount=p.beta,
        stickiness=p.theta_w,
        elasticity=p.epsilon_w,
        curvature=p.psi,
    )


def capital(v: Any, p: Any) -> Equations:
    # Equation (6): growth in public investment raises the pace at which adjustment is free.
    growth, next_growth = v.i / v.i(-1), v.i(+1) / v.i
    excess = growth - 1 - p.kappa_g * (v.ig / v.ig(-1) - 1)
    next_excess = next_growth - 1 - p.kappa_g * (v.ig(+1) / v.ig - 1)
    installed = 1 - p.kappa_k / 2 * excess**2
    discount = p.beta * v.lam(+1) / v.lam * v.p_c / v.p_c(+1) / v.p_i
    rent = (1 - p.tau_k) * v.rk(+1) * v.nu(+1)
    rent -= utilisation_cost(p, v.rk(+1), v.rk.steady, v.nu(+1))
    next_value = v.p_i(+1) * v.q(+1)
    yield "value of capital (A.3)", v.q == discount * (rent + (1 - p.delta) * next_value)
    yield (
        "investment (A.6)",
        v.q * (installed - p.kappa_k * excess * growth)
        == 1 - discount * next_value * p.kappa_k * next_excess * next_growth**2,
    )
    yield "private capital (A.8)", v.k_bar == (1 - p.delta) * v.k_bar(-1) + installed * v.i
    yield "utilisation (A.9)", v.nu == (v.rk / v.rk.steady) ** p.utilisation_elasticity


def utilisation_cost(p: Any, rent: Any, normal_rent: Any, use: Any) -> Any:
    """Psi(nu) for a Psi' of constant elasticity, at the chosen nu. It is 0 if nu is fixed."""
    share = p.utilisation_elasticity / (1 + p.utilisation_elasticity)
    return share * (1 - p.tau_k) * (rent * use - normal_rent)


def intermediate_goods(v: Any, p: Any) -> Equations:
    k = v.nu * v.k_bar(-1)
    productivity = p.tfp * v.kg(-1) ** p.alpha_kg
    unit_cost = (v.rk / p.alpha) ** p.alpha * (v.w / (1 - p.alpha)) ** (1 - p.alpha)
    yield "production (5)", v.va == productivity * k**p.alpha * v.l ** (1 - p.alpha) - p.fixed_cost
    yield "marginal cost (A.14)", v.mc == unit_cost / productivity
    yield "factor mix (A.15)", k / v.l == p.alpha / (1 - p.alpha) * v.w / v.rk
    curvature = p.flat_phillips_curve * p.alpha / (1 - p.alpha)
    yield from prices("prices (A.16)", v, p, v.k_p, v.f_p, v.pi, v.mc, v.va, curvature)


def network_sector(v: Any, p: Any, sector: str, input_price: Any) -> Equations:
    """(A.24) to (A.35). Each sector is handed a third of public investment, and uses all of it.

    The public input is measured so that its share of costs is `public_input_share` in the steady
    state. `shadow` is its shadow price 1 + theta, relative to the steady state.
    """
    output, sigma, share = v[sector], p[f"sigma_{sector}"], p.public_input_share
    price, inflation, mc = (v[f"{name}_{sector}"] for name in ("p", "pi", "mc"))
    private, public = input_price / (mc * price), v[f"shadow_{sector}"] / (mc * price)
    yield (
        f"private input, {sector}",
        v[f"input_{sector}"] == (1 - share) * private**-sigma * output,
    )
    yield f"public input, {sector}", v.ig / p.ig_share == public**-sigma * output / output.steady
    # Equation (8), divided by 1 - sigma so that it keeps its meaning in the Cobb-Douglas case.
    power = 1 - sigma + 1e-10 * (sigma == 1)
    private_part, public_part = (expm1(power * log(x)) / power for x in (private, public))
    yield f"marginal cost, {sector}", (1 - share) * private_part == -share * public_part
    yield f"relative price, {sector}", price == price(-1) * inflation / v.pi
    k, f = v[f"k_{sector}"], v[f"f_{sector}"]
    yield from prices(f"prices, {sector}", v, p, k, f, inflation, mc, output, 0)


def public_investment(v: Any, p: Any, rho: Any, time_to_build: int) -> Equations:
    past = sum(rho[lag - 1] * log(v.ig(-lag) / p.ig_share) for lag in (1, 2, 3))
    yield "public investment", v.ig == p.ig_share * exp(past + v.u)
    yield "public capital (A.10)", v.kg == (1 - p.delta_g) * v.kg(-1) + v.ig(-time_to_build)


def policy(v: Any, p: Any, taxes: Taxes, input_price: Any) -> Equations:
    target = v.pi_c**p.phi_pi * v.y**p.phi_y / p.beta
    yield "interest rule (A.17)", v.r == v.r(-1) ** p.phi_r * target ** (1 - p.phi_r)
    yield "bond price (A.4)", v.p_b == (1 + p.decay * v.p_b(+1)) / v.r
    outlays = taxes.transfers + input_price * (p.g_share + v.ig)
    revenue = (
        p.tau_k * v.rk * v.nu * v.k_bar(-1)
        + taxes.labour * v.w * v.l
        + taxes.consumption * v.p_c * v.c
        + p.levy
    )
    # b counts bonds, so p_b * b is the debt's market value.
    due = (1 + p.decay * v.p_b) * v.b(-1) / v.pi
    yield "budget (A.18)", v.p_b * v.b == due + outlays - revenue
    debt = v.p_b(-1) * v.b(-1) / v.y(-1) / (4 * p.debt_ratio)
    transfer_target = p.transfer_share * debt**p.gamma_s
    yield "debt rule (A.19)", v.z == v.z(-1) ** p.phi_tau * transfer_target ** (1 - p.phi_tau)


def prices(
    name: str, v: Any, p: Any, k: Any, f: Any, inflation: Any, mc: Any, output: Any, curvature: Any
) -> Equations:
    return calvo(
        name,
        k,
        f,
        cost=v.lam * mc / mc.steady * output,
        revenue=v.lam * output,
        inflation=inflation / inflation(-1) ** p.chi_p,
        next_inflation=inflation(+1) / inflation**p.chi_p,
        discount=p.beta,
        stickiness=p.theta_p,
        elasticity=p.epsilon_p,
        curvature=curvature,
    )


def calvo(
    name: str,
    k: Any,
    f: Any,
    *,
    cost: Any,
    revenue: Any,
    inflation: Any,
    next_inflation: Any,
    discount: Any,
    stickiness: Any,
    elasticity: Any,
    curvature: Any,
) -> Equations:
    """Staggered price setting. Inflation is net of indexation.

    k and f are the discounted averages of cost and revenue while a price lasts, and `curvature`
    is the elasticity of a seller's marginal cost to its own sales.
    """
    weight = discount * stickiness
    later_cost = next_inflation ** (elasticity * (1 + curvature)) * k(+1)
    later_revenue = next_inflation ** (elasticity - 1) * f(+1)
    yield f"{name}: costs", k == (1 - weight) * cost + weight * later_cost
    yield f"{name}: revenues", f == (1 - weight) * revenue + weight * later_revenue
    reset = (k / f) ** (1 / (1 + elasticity * curvature))
    yield (
        f"{name}: index",
        stickiness * inflation ** (elasticity - 1)
        == 1 - (1 - stickiness) * reset ** (1 - elasticity),
    )


def autoregression(first: Any, second: Any, third: Any) -> tuple[Any, Any, Any]:
    """An AR(3)'s coefficients from its partial autocorrelations (Durbin and Levinson)."""
    shorter = first * (1 - second)
    return shorter - third * second, second - third * shorter, third
