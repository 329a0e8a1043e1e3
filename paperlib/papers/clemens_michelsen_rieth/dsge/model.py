"""The equations joined to their steady state."""

from __future__ import annotations

from functools import cache, partial
from typing import Any

from paperlib.core.errors import SteadyStateError
from paperlib.models.model import Model
from paperlib.papers.clemens_michelsen_rieth.dsge.calibration import Parameters, parameters
from paperlib.papers.clemens_michelsen_rieth.dsge.equations import (
    PARTIALS,
    SECTORS,
    VARIABLES,
    equations,
)


def build_model(parameters: Parameters) -> Model:
    """The model's equations at given parameters, for `solve_linear` or `PerfectForesight`.

    Args:
        parameters: From `parameters`.

    Returns:
        A quarterly `Model` in levels, in which GDP is 1 in the steady state. Its one shock, "u", is
        the innovation to log public investment. Among its variables are GDP "y", private
        consumption "c" and investment "i", public investment "ig" and capital "kg", hours "l", and
        the gross interest rate "r" and consumer price inflation "pi_c".

    References:
        Clemens, Michelsen and Rieth (2025), "An Estimation and Decomposition of the Government
        Investment Multiplier", DIW Discussion Paper 2106, Section 4.1 and Appendix A.3.3.

    Examples:
        Public capital is investment over depreciation, 0.03 / 0.015, in quarters of GDP.

        >>> from paperlib.papers.clemens_michelsen_rieth import dsge
        >>> steady = dsge.build_model(dsge.parameters()).steady_state()
        >>> print(f"{steady['kg']:.2f}")
        2.00
    """
    statement = _symbolic_model(parameters.time_to_build, parameters.financing, False)
    return statement.with_parameters(parameters.numbers())


def build_stationary_model(p: Parameters) -> Model:
    """The same, with the AR(3) set by its partial autocorrelations, `PARTIALS`, in place of rho.

    The process is stationary exactly if each lies between -1 and 1, which suits a bounded search.
    """
    return _symbolic_model(p.time_to_build, p.financing, True).with_parameters(p.numbers())


@cache
def _symbolic_model(time_to_build: int, financing: str, stationary: bool) -> Model:
    return Model(
        partial(equations, time_to_build=time_to_build, financing=financing, stationary=stationary),
        variables=VARIABLES,
        exogenous="u",
        parameters=parameters().numbers() | dict.fromkeys(PARTIALS if stationary else (), 0.0),
        calibrated="tfp fixed_cost chi decay levy",
        steady_state=steady_state,
        period="quarter",
    )


def steady_state(p: Any) -> dict[str, float]:
    """GDP, hours and relative prices are 1, and the fixed cost leaves intermediate firms no profit.

    Only those firms keep a markup. A constant levy on savers balances the budget.
    """
    private = 1 - p.g_share - p.ig_share
    kept = 1 - p.public_input_share
    x = kept * private + p.g_share + p.ig_share
    va = kept * x
    mc = 1 - 1 / p.epsilon_p
    rk = (1 / p.beta - 1 + p.delta) / (1 - p.tau_k)
    k, w, kg = p.alpha * va / rk, (1 - p.alpha) * va, p.ig_share / p.delta_g
    i = p.delta * k
    c = private - i
    c_n = ((1 - p.tau_w) * w + p.transfer_share) / (1 + p.tau_c)
    c_s = (c - p.non_savers * c_n) / (1 - p.non_savers)
    composite = c_s + p.alpha_g * p.g_share
    if min(c_s, composite) <= 0:
        raise SteadyStateError("savers would consume nothing in the steady state")
    lam = 1 / ((1 + p.tau_c) * (1 - p.habit) * composite)
    earnings = lam * (1 - p.tau_w) * w
    debt, p_b = 4 * p.debt_ratio, p.beta * p.duration
    outlays = p.transfer_share + p.g_share + p.ig_share + (1 / p.beta - 1) * debt
    return _ONES | {
        **{"lam": lam, "c_s": c_s, "c_n": c_n, "c": c, "i": i, "k_bar": k, "kg": kg, "x": x},
        **{"ig": p.ig_share, "w": w, "va": va, "mc": mc, "rk": rk, "r": 1 / p.beta},
        **{"p_b": p_b, "b": debt / p_b, "z": p.transfer_share},
        **{"input_x": va, "input_i": kept * i, "input_c": kept * c},
        **{"k_w": earnings, "k_p": lam * va, "k_x": lam * x, "k_i": lam * i, "k_c": lam * c},
        **{"f_w": earnings, "f_p": lam * va, "f_x": lam * x, "f_i": lam * i, "f_c": lam * c},
        "tfp": va / mc / (k**p.alpha * kg**p.alpha_kg),
        "fixed_cost": va / mc - va,
        "chi": earnings * (1 - 1 / p.epsilon_w),
        "decay": (1 - 1 / p.duration) / p.beta,
        "levy": outlays - p.tau_k * rk * k - p.tau_w * w - p.tau_c * c,
    }


_ONES = dict.fromkeys(
    ["q", "nu", "l", "y", "pi", "pi_w"]
    + [f"{name}_{sector}" for sector in SECTORS for name in ("shadow", "mc", "p", "pi")],
    1.0,
)
