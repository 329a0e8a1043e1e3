# %% [markdown]
# # Heterogeneous firms: histograms and Jacobians
#
# When firms differ, the state of the economy is a whole distribution. Two ideas make that
# manageable. Keep the distribution as a **histogram** on a grid. And describe how totals respond to
# prices by a matrix, the **sequence-space Jacobian**. We build both by hand for a toy industry.

# %% tags=["hide-input"]
import numpy as np

from paperlib import (
    Decisions,
    MarkovChain,
    Moves,
    PathSolver,
    Population,
    sequence_jacobians,
    stationary_histogram,
    totals_by_state,
)
from paperlib.notebooks import Page
from paperlib.report.plots import add_legend, panels

page = Page()

# %% [markdown]
# ## A toy industry
#
# A firm's productivity $z$ is low or high. It looks at the present value of its revenue per unit
# of capital, and closes half the gap between its capital and that number:
#
# $$
# q_t = p_t z_t + 0.6\,\mathbb{E}\,q_{t+1}, \qquad k_{t+1} = \tfrac12 k_t + \tfrac12 q_t.
# $$
#
# Like any dynamic problem, this is one step backward in time. It takes what is expected next year
# and this year's price, and gives this year's choices.

# %%
grid = np.linspace(0, 5, 11)
chain = MarkovChain(states=np.array([0.5, 1.5]), transition=np.array([[0.8, 0.2], [0.2, 0.8]]))


def step(expected, price):
    worth = price * chain.states + 0.6 * expected
    return worth @ chain.transition.T, grid[:, None] / 2 + worth / 2


expected = np.zeros((len(grid), 2))
for _ in range(60):
    expected, choice = step(expected, price=1)

# %% [markdown]
# ## The histogram
#
# A firm's choice seldom lies on the grid. Following {cite:t}`young2010solving`, we send part of its
# mass to the point below and the rest to the point above, so that mean capital is right. Then
# productivity changes. No random number is drawn, so there is no simulation noise.


# %%
def move(histogram, choice):
    shares = np.maximum(1 - np.abs(choice - grid[:, None, None]) / (grid[1] - grid[0]), 0)
    return (shares * histogram).sum(axis=1) @ chain.transition


histogram = np.full(choice.shape, 1 / choice.size)
for _ in range(100):
    histogram = move(histogram, choice)

assert np.allclose(histogram, stationary_histogram(Moves.towards(grid, choice), chain))

# %% [markdown]
# ## The Jacobian
#
# Given a path of prices, we step backward to find each year's choices, and then forward to move the
# histogram. Entry $(t, s)$ of the Jacobian is the effect on total capital in year $t$ of a higher
# price in year $s$. By brute force, that is one pass in each direction for every $s$.


# %%
def total_capital(prices):
    ahead, choices = expected, []
    for price in prices[::-1]:
        ahead, chosen = step(ahead, price)
        choices.insert(0, chosen)
    mass, totals = histogram, []
    for chosen in choices:
        totals.append(grid @ mass.sum(axis=1))
        mass = move(mass, chosen)
    return np.array(totals)


years = 25
baseline = total_capital(np.ones(years))
changes = [total_capital(1 + 1e-5 * unit) - baseline for unit in np.eye(years)]
by_hand = np.column_stack(changes) / 1e-5

# %% [markdown]
# {cite:t}`auclert2021using` noticed that a choice depends only on how far ahead the price change
# lies. One backward pass therefore serves for every $s$. The library needs only the step, with its
# parts named.


# %%
def decide(continuation, inputs):
    ahead, chosen = step(continuation, inputs["price"])
    capital = np.broadcast_to(grid[:, None], chosen.shape)
    moves = Moves.towards(grid, chosen)
    return Decisions(continuation=ahead, moves=moves, outcomes={"capital": capital})


firms = Population(
    decide=decide, chain=chain, inputs={"price": 1.0}, continuation=expected, histogram=histogram
)
jacobians = sequence_jacobians(firms, inputs=["price"], outcomes=["capital"], periods=years)
jacobian = jacobians["capital", "price"]

assert np.allclose(jacobian, by_hand, atol=1e-6)

# %% tags=["hide-input"]
figure, (bars, lines) = panels(2)
bars.bar(grid - 0.1, 100 * histogram[:, 0], 0.2, label="Low productivity")
bars.bar(grid + 0.1, 100 * histogram[:, 1], 0.2, label="High productivity", hatch="////")
bars.set(title="The stationary histogram", xlabel="Capital", ylabel="% of firms")
for date, dashes, colour in zip((0, 8, 16), ("-", "--", "-."), ("C2", "C3", "C6"), strict=True):
    lines.plot(jacobian[:, date], dashes, color=colour, label=f"Price up in year {date}")
lines.set(title="Three columns of the Jacobian", xlabel="Year", ylabel="Change in total capital")
add_legend(figure)
page.figure(
    figure,
    caption="Firms build ahead of a price rise that they foresee. Far from year 0, each column is the one before, shifted.",
    alt="On the left, bars showing that productive firms hold more capital. On the right, three peaks of capital, each a year after its price rise.",
)

# %% [markdown]
# ## Equilibrium
#
# Let the price fall as the industry grows: $p_t = d_t \bar K / K_t$, where $d_t$ is demand. That is one
# equation a year in the whole path of prices. Newton's method solves it, and the stationary Jacobian
# is a good enough approximation even for a large shock.

# %%
demand = 1 + 0.2 * 0.7 ** np.arange(years)


def market_gap(paths):
    capital = totals_by_state(firms, paths)["capital"].sum(axis=1)
    return {"market": paths["price"] - demand * baseline / capital}


solver = PathSolver({("market", "price"): np.eye(years) + jacobian / baseline[0]})
prices = solver.solve(market_gap, {"price": np.ones(years)}).paths["price"]

assert np.allclose(prices, demand * baseline / total_capital(prices))
print("Prices in the first years:", *prices[:5].round(3))

# %% [markdown]
# [Chang and Lee's economy](../papers/chang_lee) is solved by these same calls. Its step is an
# investment problem with a fixed cost, and it has two markets.
#
# ```{exercise}
# :label: firms-permanent
# Without solving anything, what is the long-run effect on total capital of a price that is higher by
# 0.01 for ever? Find it in the Jacobian.
# ```
#
# ```{solution-start} firms-permanent
# :class: dropdown
# ```
#
# Mean capital equals mean $q$, which is $p/(1-0.6)$, so the effect is 0.025. A permanent change adds
# up all the columns. Take a row far from both ends.

# %%
round(0.01 * jacobian[years // 2].sum().item(), 4)

# %% [markdown]
# ```{solution-end}
# ```
