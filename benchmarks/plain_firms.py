"""Chang and Lee's stationary equilibrium by plain value and distribution iteration, compiled.

It is the usual careful implementation: cubic interpolation of the value, Newton's method for each
choice, warm starts throughout, and a stopping rule that ignores the value's slow constant.
"""

import numpy as np
from numba import njit
from scipy.optimize import brentq

from paperlib.core.arrays import Array
from paperlib.papers.chang_lee import Grid, Parameters, markets
from paperlib.papers.chang_lee.firm import Firms


def plain_equilibrium(p: Parameters, grid: Grid, tolerance: float = 1e-10) -> dict[str, float]:
    """The wage and the firms' totals."""
    firms = Firms(p, grid)
    capital, transition = firms.capital, firms.chain.transition
    shape = (len(capital), len(transition))
    value, mass = np.zeros(shape), np.full(shape, 1 / np.prod(shape))
    large, small, paying = np.tile(capital[:, None], (3, 1, shape[1]))
    totals: dict[str, float] = {}

    def gap(wage: float) -> float:
        spending = markets.infrastructure_spending(p, wage)
        poor, good = p.regional_shares * p.stock_per_spending * spending
        inputs = {"wage": wage, "infrastructure_poor": poor, "infrastructure_good": good}
        output, k = firms.production(inputs)[0], capital[:, None]
        flow = (1 - p.corporate_tax) * (1 - p.labour_share) * output
        flow += p.corporate_tax * p.depreciation * k
        costs = (wage * p.fixed_cost, p.convex_cost, p.free_band, 1 - p.depreciation)
        policy = (large, small, paying)
        _values(value, flow, capital, p.discount_factor * transition, *costs, *policy, tolerance)
        _distribution(mass, capital, transition, *policy, tolerance / 100)
        rates = np.array([large, small]) / k - (1 - p.depreciation)
        weights = mass * np.array([paying, 1 - paying])
        totals.update(
            wage=wage,
            output=np.vdot(mass, output),
            capital=np.sum(mass * k),
            investment=np.sum(weights * k * rates),
            adjustment_cost=np.sum(weights * k * rates**2) * p.convex_cost / 2,
            overhead_labour=np.vdot(mass, paying**2) * p.fixed_cost / 2,
        )
        consumption = markets.implied_consumption(p, totals, wage, spending)
        return np.log(
            markets.reservation_wage(p, consumption, markets.hours(p, totals, wage)) / wage
        )

    brentq(gap, 1.4, 1.6, xtol=tolerance)
    return totals


@njit(cache=True)
def _spline(grid: Array, values: Array) -> Array:
    """Second derivatives of the natural cubic spline through each column."""
    curvature, upper = np.zeros(values.shape), np.zeros(len(grid))
    for k in range(1, len(grid) - 1):
        below, above = grid[k] - grid[k - 1], grid[k + 1] - grid[k]
        pivot = 2 * (below + above) - below * upper[k - 1]
        upper[k] = above / pivot
        for s in range(values.shape[1]):
            second = (values[k + 1, s] - values[k, s]) / above - (
                values[k, s] - values[k - 1, s]
            ) / below
            curvature[k, s] = (6 * second - below * curvature[k - 1, s]) / pivot
    for k in range(len(grid) - 2, 0, -1):
        for s in range(values.shape[1]):
            curvature[k, s] -= upper[k] * curvature[k + 1, s]
    return curvature


@njit(cache=True, inline="always")
def _at(
    grid: Array, values: Array, curvature: Array, s: int, x: float
) -> tuple[float, float, float]:
    """The spline and its first two derivatives."""
    k = min(np.searchsorted(grid, x, side="right") - 1, len(grid) - 2)
    width = grid[k + 1] - grid[k]
    b = (x - grid[k]) / width
    a, left, right = 1 - b, curvature[k, s], curvature[k + 1, s]
    level = a * values[k, s] + b * values[k + 1, s]
    level += ((a**3 - a) * left + (b**3 - b) * right) * width**2 / 6
    slope = (values[k + 1, s] - values[k, s]) / width
    slope += ((1 - 3 * a * a) * left + (3 * b * b - 1) * right) * width / 6
    return level, slope, a * left + b * right


@njit(cache=True)
def _values(
    value: Array,
    flow: Array,
    grid: Array,
    discounted: Array,
    highest_cost: float,
    convex: float,
    band: float,
    survival: float,
    large: Array,
    small: Array,
    paying: Array,
    tolerance: float,
) -> None:
    for _ in range(5000):
        worth = value @ discounted.T
        curvature = _spline(grid, worth)
        least, most = np.inf, -np.inf
        for k, capital in enumerate(grid):
            for s in range(value.shape[1]):
                x, low, high = large[k, s], grid[0], grid[-1]
                for _ in range(50):
                    level, slope, second = _at(grid, worth, curvature, s, x)
                    excess = slope - 1 - convex * (x / capital - survival)
                    low, high = (x, high) if excess > 0 else (low, x)
                    step = excess / (convex / capital - second)
                    if min(abs(step), high - low) < tolerance:
                        break
                    x = x + step if low < x + step < high else (low + high) / 2
                free = min(max(x, (survival - band) * capital), (survival + band) * capital)
                free = max(free, grid[0])
                i, j = x / capital - survival, free / capital - survival
                idle = _at(grid, worth, curvature, s, free)[0] - capital * j * (1 + convex * j / 2)
                gain = level - capital * i * (1 + convex * i / 2) - idle
                q = min(max(gain / highest_cost, 0.0), 1.0)
                updated = flow[k, s] + idle + q * gain - highest_cost * q * q / 2
                least, most = min(least, updated - value[k, s]), max(most, updated - value[k, s])
                value[k, s], large[k, s], small[k, s], paying[k, s] = updated, x, free, q
        if most - least < tolerance:
            return
    raise RuntimeError("value iteration did not converge")


@njit(cache=True)
def _distribution(
    mass: Array,
    grid: Array,
    transition: Array,
    large: Array,
    small: Array,
    paying: Array,
    tolerance: float,
) -> None:
    choices, shares = np.stack((large, small)), np.stack((paying, 1 - paying))
    lower = np.minimum(np.searchsorted(grid, choices, side="right") - 1, len(grid) - 2)
    upward = np.empty(choices.shape)
    for index in np.ndindex(choices.shape):
        k = lower[index]
        upward[index] = (choices[index] - grid[k]) / (grid[k + 1] - grid[k])
    for _ in range(100_000):
        moved = np.zeros(mass.shape)
        for branch, k, s in np.ndindex(choices.shape):
            part, target = mass[k, s] * shares[branch, k, s], lower[branch, k, s]
            moved[target, s] += part * (1 - upward[branch, k, s])
            moved[target + 1, s] += part * upward[branch, k, s]
        moved = moved @ transition
        change = np.abs(moved - mass).max()
        mass[:] = moved
        if change < tolerance:
            return
    raise RuntimeError("the distribution did not converge")
