"""The household and the government, which both economies share (Sections 3.1 and 3.4)."""

from collections.abc import Callable, Mapping
from math import exp, inf, log
from typing import Any

import numpy as np

from paperlib.core.arrays import Array
from paperlib.core.errors import ConvergenceError, InputError
from paperlib.papers.chang_lee.parameters import Parameters

_FULL_ACCURACY = 1e-11
_ROUGH_WAGES, _MOST_WAGES = 8, 120


def infrastructure_spending(p: Parameters, wage: float) -> float:
    """The stationary F = φ(G − wE)."""
    left = p.government_spending - wage * p.public_employment
    if not left > 0:
        raise InputError(f"at a wage of {wage:.4g}, public pay uses up all government_spending")
    return p.infrastructure_share * left


def infrastructure_path(p: Parameters, start: float, finished: Array) -> Array:
    """The stock in use each year, if `finished` is the investment that becomes usable then."""
    stock, path = start, np.empty(len(finished))
    for year, added in enumerate(finished):
        stock += added - p.public_depreciation * stock - p.convex_cost / 2 * added**2 / stock
        if not stock > 0:
            raise InputError(
                f"the spending path leaves no infrastructure in period {year}: "
                "with its convex cost, so large a change destroys the stock"
            )
        path[year] = stock
    return path


def hours(p: Parameters, totals: Mapping[str, Any], wage: Any) -> Any:
    """Private hours: production and fixed costs."""
    return p.labour_share * totals["output"] / wage + totals["overhead_labour"]


def implied_consumption(p: Parameters, totals: Mapping[str, Any], wage: Any, spending: Any) -> Any:
    """What the resource constraint leaves for consumption."""
    left = totals["output"] - totals["investment"] - totals["adjustment_cost"] - spending
    return left + wage * totals["overhead_labour"] if p.overhead_is_income else left


def reservation_wage(p: Parameters, consumption: Any, hours: Any) -> Any:
    """The wage at which the household supplies `hours` (Appendix C.2)."""
    return p.labour_disutility * consumption * hours ** (1 / p.frisch) / (1 - p.income_tax)


def labour_gap(p: Parameters, consumption: Array, hours: Array, wage: Array, levy: Array) -> Array:
    """The log of the reservation wage over the wage, when a surtax on wages raises `levy`."""
    surtax = levy / (wage * (hours + p.public_employment))
    kept = 1 - surtax / (1 - p.income_tax)
    return np.log(reservation_wage(p, consumption, hours) / (kept * wage))


def national_accounts(
    p: Parameters, totals: Mapping[str, Any], *, wage: Any, discount: Any, policy: Mapping[str, Any]
) -> dict[str, Any]:
    """The levels that every economy reports, from the firms' totals and the government's policy."""
    employment = hours(p, totals, wage) + p.public_employment
    return {
        **{name: policy[name] for name in ("spending", "finished", "public_capital")},
        **{name: totals[name] for name in ("output", "investment", "adjustment_cost", "capital")},
        "consumption": implied_consumption(p, totals, wage, policy["spending"]),
        "earnings": wage * employment,
        "employment": employment,
        "wage": wage,
        "discount": discount,
    }


def clearing_wage(
    supply_wage: Callable[[float, float], float],
    *,
    guess: float,
    ceiling: float,
    tolerance: float,
    rough: bool = True,
) -> float:
    """The wage below `ceiling` that equals the household's reservation wage at firms' hours.

    The method is the secant on logs, with bisection if a step leaves the bracket. The last call of
    `supply_wage(wage, accuracy)` is at the answer.

    If `rough`, the first calls ask for little accuracy. Their error can be hundreds of times that
    accuracy, and so of any sign, so they only choose the next point. The bracket, the answer
    and the finding that there is none all rest on calls at full accuracy.
    """
    full, log_ceiling = min(tolerance / 30, _FULL_ACCURACY), log(ceiling)
    low, high = -inf, log_ceiling
    point, slope, gap, last = min(log(guess), log_ceiling - 0.02), -10.0, 0.1, None
    for count in range(_MOST_WAGES):
        inexact = rough and count < _ROUGH_WAGES and abs(gap) >= tolerance
        accuracy = max(min(gap**2 * 1e-3, 1e-4), full) if inexact else full
        reservation = supply_wage(exp(point), accuracy)
        gap = log(reservation) - point if reservation > 0 else -1.0
        if accuracy == full:
            if abs(gap) < tolerance:
                return exp(point)
            low, high = (point, high) if gap > 0 else (low, point)
        if low > log_ceiling - 1e-9:
            raise InputError(
                f"there is no equilibrium: the wage would pass {ceiling:.4g}, at which public pay "
                "uses up all government_spending"
            )
        # Even full accuracy can miss the sign of a tiny gap. The bracket then closes on no root.
        if high - low < tolerance / 100:
            low, high = -inf, log_ceiling
        if abs(gap) > 100 * accuracy:
            if last is not None and (gap - last[1]) * (point - last[0]) < 0:
                slope = (gap - last[1]) / (point - last[0])
            last = point, gap
        following = point - min(max(gap / slope, -0.3), 0.3)
        end = min(high, point + 1) if gap > 0 else max(low, point - 1)
        point = following if low < following < high else (point + end) / 2
    raise ConvergenceError(
        f"the labour market does not clear: at a wage of {exp(point):.4g} the gap is {gap:.2g}"
    )


def wage_ceiling(p: Parameters) -> float:
    """The wage at which public pay leaves nothing for infrastructure."""
    return p.government_spending / p.public_employment if p.public_employment else inf
