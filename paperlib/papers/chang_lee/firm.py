"""The firm's technology (Section 3.2), and its problem (3.5), solved for capital's marginal value.

With i = I/k, c(i) = i + μi²/2 and E(k') next year's expected marginal value, discounted:

    a firm that pays the fixed cost sets   1 + μi = E((1−δ+i)k),
    one that does not clips that i to      [−ν, ν],
    the share that pays is                 q = (∫ E dk' − k Δc) / (w ξ̄), between the two choices,
    and by the envelope theorem            J_k = (1−τ)π_k + τδ + mean of [(1−δ+i) E(k') − c(i)].

E is linear between grid points, so each choice has a closed form. The level of the value, which
converges slowest, is never needed. The income tax scales every cash flow and so drops out.
"""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any

import numpy as np
from numba import njit

from paperlib.core.arrays import Array
from paperlib.models.heterogeneous import Decisions, Moves, fixed_point
from paperlib.papers.chang_lee.parameters import Grid, Parameters, capital_grid, exogenous_chain

# Even where no firm is, the marginal value must stay roughly right.
_LEAST_MASS = 1e-8


def composite_capital(private: Any, public: Any, *, weight: float, elasticity: float) -> Array:
    """[θ k^ψ + (1−θ) N^ψ]^(1/ψ) with ψ = 1 − 1/λ, accurate through the Cobb-Douglas limit."""
    power = 1 - 1 / elasticity
    gap = np.log(public / private)
    if power == 0:
        return private * np.exp((1 - weight) * gap)
    if abs(power) < 1:
        return private * np.exp(np.log1p((1 - weight) * np.expm1(power * gap)) / power)
    return private * np.exp(np.logaddexp(np.log(weight), np.log1p(-weight) + power * gap) / power)


def private_share(private: Any, composite: Any, *, weight: float, elasticity: float) -> Array:
    """The elasticity of the composite to private capital. The rest is that to public capital."""
    return weight * (private / composite) ** (1 - 1 / elasticity)


def optimal_output(efficiency: Any, wage: Any, labour_share: float) -> Array:
    """Output of a firm that makes `efficiency` l^γ and hires l at `wage` to maximise profit."""
    return (efficiency * (labour_share / wage) ** labour_share) ** (1 / (1 - labour_share))


@dataclass(frozen=True, eq=False)
class Policy:
    """Investment rates, (capital, state, [paying, not paying]), and the share that pays."""

    rates: Array
    paying: Array


class Firms:
    """The firms of one economy.

    A year's inputs are `discount` (to next year), `wage`, `corporate_tax`,
    `infrastructure_poor` and `infrastructure_good`.
    """

    def __init__(self, parameters: Parameters, grid: Grid) -> None:
        self.parameters = parameters
        self.capital = capital_grid(grid)
        self.chain = exogenous_chain(parameters, grid)
        region, log_productivity = self.chain.states.T
        efficiency = np.exp(log_productivity) * parameters.good_productivity**region
        # Row r holds the productivity terms of region r's states, and zeros for the other's.
        self._by_region = (region == np.arange(2)[:, None]) * 1.0
        self._efficiency = self._by_region * efficiency ** (1 / (1 - parameters.labour_share))
        self._produced: tuple[tuple[float, ...], tuple[Array, Array]] | None = None

    def production(self, inputs: Mapping[str, float]) -> tuple[Array, Array]:
        """Output, and the marginal product of private capital, each (capital, state)."""
        key = (inputs["infrastructure_poor"], inputs["infrastructure_good"], inputs["wage"])
        # A Jacobian asks hundreds of times at the stationary inputs.
        if self._produced is None or self._produced[0] != key:
            self._produced = key, self._produce(np.array(key[:2]), key[2])
        return self._produced[1]

    def _produce(self, public: Array, wage: float) -> tuple[Array, Array]:
        p, capital = self.parameters, self.capital[:, None]
        mix = {"weight": p.private_weight, "elasticity": p.elasticity}
        composite = composite_capital(capital, public, **mix)
        output = optimal_output(composite**p.capital_share, wage, p.labour_share)
        marginal = p.capital_share * private_share(capital, composite, **mix) * output / capital
        return output @ self._efficiency, marginal @ self._efficiency

    def decide(self, continuation: Array, inputs: Mapping[str, float]) -> Decisions:
        """One year, given the expected marginal value of capital in the next."""
        output, marginal_product = self.production(inputs)
        current, policy, moves = self.choose(continuation, marginal_product, inputs)
        return Decisions(continuation=current, moves=moves, outcomes=self.outcomes(output, policy))

    def choose(
        self, continuation: Array, marginal_product: Array, inputs: Mapping[str, float]
    ) -> tuple[Array, Policy, Moves]:
        """This year's expected marginal value, the investment policy and where it takes firms."""
        policy, moves = _empty_policy(continuation.shape)
        arguments: tuple = (*self._terms(marginal_product, inputs), False, *_arrays(policy, moves))
        marginal = _backward_step(continuation, *arguments)
        return marginal @ self.chain.transition.T, policy, moves

    def stationary_continuation(
        self,
        marginal_product: Array,
        inputs: Mapping[str, float],
        *,
        start: Array | None,
        mass: Array | None,
        tolerance: float,
    ) -> tuple[Array, Policy, Moves]:
        """The same for inputs that last for ever. Errors count most where there is `mass`."""
        if start is None or mass is None:
            start, mass = (
                1 + marginal_product,
                np.full(marginal_product.shape, 1 / marginal_product.size),
            )
        policy, moves = _empty_policy(marginal_product.shape)
        arguments: tuple = (*self._terms(marginal_product, inputs), True, *_arrays(policy, moves))
        continuation = fixed_point(
            lambda guess: _backward_step(guess, *arguments),
            start,
            weights=np.sqrt(mass + _LEAST_MASS) / (1 + marginal_product),
            tolerance=tolerance,
            name="the firms' marginal value",
        )
        return continuation, policy, moves

    def outcomes(self, output: Array, policy: Policy) -> dict[str, Array]:
        """What firms at each point make, hold and spend, averaged over the fixed cost."""
        p = self.parameters
        capital, investment, convex, overhead = _spending(
            self.capital, policy.rates, policy.paying, p.convex_cost, p.fixed_cost
        )
        return {
            "output": output,
            "capital": capital,
            "investment": investment,
            "adjustment_cost": convex,
            "overhead_labour": overhead,
        }

    def moves(self, policy: Policy) -> Moves:
        """Where any policy, optimal or not, takes firms."""
        grid = self.capital
        targets = grid[:, None, None] * (1 - self.parameters.depreciation + policy.rates)
        shares = np.stack([policy.paying, 1 - policy.paying], axis=-1)
        return Moves.towards(grid, targets.clip(grid[0], grid[-1]), shares)

    def regional(self, by_state: Array) -> Array:
        """Sums over the states of each region, along the last axis."""
        return by_state @ self._by_region.T

    def _terms(self, marginal_product: Array, inputs: Mapping[str, float]) -> tuple:
        p, tax = self.parameters, inputs["corporate_tax"]
        return (
            (1 - tax) * marginal_product + tax * p.depreciation,
            self.capital,
            self.chain.transition,
            float(inputs["discount"]),
            float(inputs["wage"] * p.fixed_cost),
            float(p.convex_cost),
            float(p.free_band),
            1.0 - p.depreciation,
        )


def _empty_policy(shape: tuple[int, ...]) -> tuple[Policy, Moves]:
    rates, to_lower, to_upper = np.empty((3, *shape, 2))
    lower = np.empty(rates.shape, np.uint32)
    return Policy(rates, np.empty(shape)), Moves(lower, to_lower, to_upper)


def _arrays(policy: Policy, moves: Moves) -> tuple[Array, ...]:
    return policy.rates, policy.paying, moves.lower, moves.to_lower, moves.to_upper


@njit(cache=True, fastmath={"reassoc", "contract"}, error_model="numpy")
def _backward_step(
    continuation: Array,
    dividend: Array,
    grid: Array,
    transition: Array,
    discount: float,
    highest_cost: float,
    convex: float,
    band: float,
    survival: float,
    stationary: bool,
    rates: Array,
    paying: Array,
    lower: Array,
    to_lower: Array,
    to_upper: Array,
) -> Array:
    """One step of the module's equations; fills the last five arrays.

    It returns J_k, or if `stationary` its expectation. Then each point uses the values just found
    below it (Gauss-Seidel): most firms shrink in most years, so a sweep looks many years ahead.
    Names that begin with a belong to a firm that adjusts freely, and with c to a constrained one.
    """
    points, states = continuation.shape
    # Unsigned indices spare the compiled code its checks for negative ones.
    one, last = np.uint64(1), np.uint64(points - 2)
    width = grid[1:] - grid[:-1]
    value = discount * continuation
    integral = np.zeros((points, states))
    for k in range(1, points):
        for s in range(states):
            integral[k, s] = integral[k - 1, s] + width[k - 1] * (value[k - 1, s] + value[k, s]) / 2
    # What the sweep has added so far to the integrals that it has not yet rewritten.
    shift = np.zeros(states)
    marginal = np.empty((points, states))
    current = np.empty((points, states)) if stationary else marginal
    segment = np.zeros(states, np.uint64)
    intercept = 1 - convex * survival
    per_cost = 1 / highest_cost if highest_cost > 0 else 0.0
    free_top = np.uint64(0)

    for k in range(points):
        here, capital = np.uint64(k), grid[k]
        per_capital = 1 / capital
        slope = convex * per_capital
        floor = min(max((survival - band) * capital, grid[0]), grid[-1])
        ceiling = min(max((survival + band) * capital, grid[0]), grid[-1])
        while free_top < last and grid[free_top + one] <= ceiling:
            free_top += one
        ceiling_share = (ceiling - grid[free_top]) / width[free_top]
        for s in range(states):
            # The segment in which marginal cost, intercept + slope k', overtakes marginal value.
            a = segment[s]
            while a < last and value[a + one, s] > intercept + slope * grid[a + one]:
                a += one
            while a > 0 and value[a, s] <= intercept + slope * grid[a]:
                a -= one
            segment[s] = a
            left = value[a, s] - intercept - slope * grid[a]
            right = value[a + one, s] - intercept - slope * grid[a + one]
            a_share = 0.0 if left <= 0 else 1.0 if right >= 0 else left / (left - right)
            a_capital = grid[a] + a_share * width[a]

            if a_capital >= ceiling:
                c, c_share, c_capital = free_top, ceiling_share, ceiling
            elif a_capital >= floor:
                c, c_share, c_capital = a, a_share, a_capital
            else:
                c = free_top
                while c > 0 and grid[c] > floor:
                    c -= one
                c_share, c_capital = (floor - grid[c]) / width[c], floor

            a_value = value[a, s] + a_share * (value[a + one, s] - value[a, s])
            c_value = value[c, s] + c_share * (value[c + one, s] - value[c, s])
            a_rate, c_rate = a_capital * per_capital - survival, c_capital * per_capital - survival
            a_cost, c_cost = a_rate * (1 + convex * a_rate / 2), c_rate * (1 + convex * c_rate / 2)
            gain = (
                (integral[a, s] - integral[c, s])
                + shift[s] * ((a >= here) - (c >= here))
                + (a_capital - grid[a]) * (value[a, s] + a_value) / 2
                - (c_capital - grid[c]) * (value[c, s] + c_value) / 2
                - capital * (a_cost - c_cost)
            )
            q = 1.0 if gain >= highest_cost else max(gain, 0.0) * per_cost
            marginal[k, s] = (
                dividend[k, s]
                + q * ((survival + a_rate) * a_value - a_cost)
                + (1 - q) * ((survival + c_rate) * c_value - c_cost)
            )
            rates[k, s, 0], rates[k, s, 1], paying[k, s] = a_rate, c_rate, q
            lower[k, s, 0], lower[k, s, 1] = a, c
            to_lower[k, s, 0], to_upper[k, s, 0] = q * (1 - a_share), q * a_share
            to_lower[k, s, 1], to_upper[k, s, 1] = (1 - q) * (1 - c_share), (1 - q) * c_share

        if stationary:
            for s in range(states):
                total = 0.0
                for following in range(states):
                    total += transition[s, following] * marginal[k, following]
                current[k, s] = total
                change = (discount * current[k, s] - value[k, s]) / 2
                value[k, s] = discount * current[k, s]
                if k > 0:
                    shift[s] += change * width[k - 1]
                integral[k, s] += shift[s]
                if k <= last:
                    shift[s] += change * width[k]
    return current


@njit(cache=True)
def _spending(grid: Array, rates: Array, paying: Array, convex: float, fixed: float) -> Array:
    """Capital, investment, convex cost and overhead labour (footnote 3 of Appendix D)."""
    result = np.empty((4, *paying.shape))
    for k in range(paying.shape[0]):
        for s in range(paying.shape[1]):
            q, large, small = paying[k, s], rates[k, s, 0], rates[k, s, 1]
            result[0, k, s] = grid[k]
            result[1, k, s] = grid[k] * (q * large + (1 - q) * small)
            result[2, k, s] = grid[k] * (q * large**2 + (1 - q) * small**2) * convex / 2
            result[3, k, s] = fixed * q * q / 2
    return result
