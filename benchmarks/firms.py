"""The firm model's stationary equilibrium and Jacobian: `python -m benchmarks.firms`."""

from collections.abc import Callable
from functools import partial

import numpy as np

from benchmarks.harness import Comparison, Growth, measure_growth, seconds
from benchmarks.plain_firms import plain_equilibrium
from paperlib.core.arrays import Array
from paperlib.models.heterogeneous import sequence_jacobians
from paperlib.papers.chang_lee import Economy, Grid, Parameters, stationary_equilibrium
from paperlib.papers.chang_lee.equilibrium import StationaryState

INPUTS, OUTCOMES = ("discount", "wage"), ("output", "investment", "adjustment_cost")


def _stationary() -> Comparison:
    p, grid = Parameters(), Grid()
    ours, plain = stationary_equilibrium(p, grid=grid), plain_equilibrium(p, grid)
    # The two interpolate differently, so they agree as closely as either does with a finer grid.
    for name, level in {"wage": ours.wage, **ours.totals}.items():
        np.testing.assert_allclose(level, plain[name], rtol=1e-3, err_msg=name)
    return Comparison(
        work="Firm model: stationary equilibrium, 200 x 14 points",
        peer="compiled plain value and distribution iteration",
        ours_seconds=seconds(lambda: stationary_equilibrium(p, grid=grid), repeats=10),
        peer_seconds=seconds(lambda: plain_equilibrium(p, grid)),
        target=10,
    )


def _peer_jacobians(state: StationaryState, periods: int) -> Callable[[], dict]:
    """The same firms as a sequence-jacobian block, by the endogenous grid method."""
    from sequence_jacobian import het, interpolate

    p, firms, inputs = state.parameters, state.firms, state.population.inputs
    survival, convex, tax = 1 - p.depreciation, p.convex_cost, p.corporate_tax
    at_unit_wage = [part.T.copy() for part in firms.production({**inputs, "wage": 1.0})]

    @het(exogenous="Pi", policy="k", backward="Vk")
    def firm(Vk_p: Array, k_grid: Array, discount: float, wage: float) -> tuple[Array, ...]:
        scale = wage ** (-p.labour_share / (1 - p.labour_share))
        output, product = scale * at_unit_wage[0], scale * at_unit_wage[1]
        starts = k_grid / (survival + (discount * Vk_p - 1) / convex)
        k = interpolate.interpolate_y(starts, k_grid, k_grid).clip(k_grid[0], k_grid[-1])
        rate = k / k_grid - survival
        investment = rate * k_grid
        adjustment_cost = convex / 2 * rate * investment
        Vk = (1 - tax) * product + (tax * p.depreciation + survival)
        Vk += convex * rate * (survival + rate / 2)
        return Vk, k, output, investment, adjustment_cost

    calibration = {name: inputs[name] for name in INPUTS}
    calibration |= {"Pi": firms.chain.transition, "k_grid": firms.capital}
    firm.backward_init = lambda _: {"Vk": np.full(at_unit_wage[0].shape, 1.3)}
    steady = firm.steady_state(calibration, backward_tol=1e-11)
    outputs = [name.upper() for name in OUTCOMES]
    return lambda: firm.jacobian(steady, inputs=list(INPUTS), outputs=outputs, T=periods)


def _jacobian(periods: int) -> Comparison:
    # A block of the peer has one choice at each point, so both get firms without a fixed cost.
    # Our code still works through the two branches.
    state = stationary_equilibrium(Parameters(fixed_cost=0))
    ours = partial(
        sequence_jacobians, state.population, inputs=INPUTS, outcomes=OUTCOMES, periods=periods
    )
    peer = _peer_jacobians(state, periods)
    theirs = peer()
    for (outcome, name), block in ours().items():
        expected = theirs[outcome.upper()][name]
        np.testing.assert_allclose(block, expected, atol=2e-3 * np.abs(expected).max())
    return Comparison(
        work=f"Firm model: 6 Jacobians, 200 x 14 points, {periods} periods",
        peer="sequence-jacobian",
        ours_seconds=seconds(ours, repeats=5),
        peer_seconds=seconds(peer, repeats=5),
        target=1,
    )


def compare() -> list[Comparison]:
    # The book uses 100 periods, and the peer's default is 300.
    return [_stationary(), _jacobian(100), _jacobian(300)]


def growth() -> list[Growth]:
    def equilibrium(points: int) -> Callable[[], object]:
        return lambda: stationary_equilibrium(grid=Grid(capital_points=points))

    def transition(years: int) -> Callable[[], object]:
        return lambda: Economy(periods=years).respond()

    return [
        measure_growth(
            "Firm model: stationary equilibrium",
            "200 to 2,000 capital points",
            equilibrium(200),
            equilibrium(2000),
        ),
        measure_growth(
            "Firm model: equilibrium path", "100 to 1,000 years", transition(100), transition(1000)
        ),
    ]


if __name__ == "__main__":
    print(*compare(), *growth(), sep="\n")
