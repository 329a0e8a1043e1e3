# %% [markdown]
# # Perfect foresight
#
# A government announces today that it will spend more next year. People start to adjust at once,
# so we cannot step forward from today without knowing tomorrow. If there are no further surprises
# there is a way out: write down the equations of *every* date, and solve them together. Nothing
# is linearised, so the change may be large, or permanent.
#
# ## A small model
#
# A household with log utility owns capital $k$. The government takes $g$ of output:
#
# $$
# c_t + k_t + g_t = k_{t-1}^{\alpha} + (1-\delta)k_{t-1}, \qquad
# \frac{c_{t+1}}{c_t} = \beta\left(\alpha k_t^{\alpha-1} + 1 - \delta\right).
# $$
#
# In year 0 it announces that $g$ will be 0.2 in years 5 to 9.
#
# ## By hand
#
# The first equation gives consumption from capital. That leaves one Euler equation for each date,
# and one unknown, $k_t$. Capital starts in its steady state, and we pin it there again far in the
# future. Newton's method does the rest.

# %%
import numpy as np
import pandas as pd

alpha, beta, delta, years = 0.33, 0.96, 0.1, 100
k_steady = (alpha / (1 / beta - 1 + delta)) ** (1 / (1 - alpha))
spending = np.zeros(years + 1)
spending[5:10] = 0.2


def residuals(k):
    path = np.concatenate([[k_steady], k, [k_steady]])
    c = path[:-1] ** alpha + (1 - delta) * path[:-1] - path[1:] - spending
    return c[1:] / c[:-1] - beta * (alpha * k ** (alpha - 1) + 1 - delta)


k, errors = np.full(years, k_steady), []
while (error := np.abs(residuals(k)).max()) > 1e-10:
    errors.append(error)
    perturbed = [residuals(k + 1e-7 * unit) for unit in np.eye(years)]
    jacobian = (np.array(perturbed) - residuals(k)).T / 1e-7
    k = k - np.linalg.solve(jacobian, residuals(k))
print("Largest error before each step:", *(f"{error:.0e}" for error in errors))

# %% [markdown]
# Each step roughly doubles the number of correct digits. Now look at the corner of the Jacobian:

# %%
pd.DataFrame(jacobian[:5, :5]).round(2)

# %% [markdown]
# The equation of one date involves only that date and its two neighbours. With $n$ variables, each
# number above becomes an $n \times n$ block, and a step of Newton's method must solve
#
# $$
# C\,y_{t-1} + B\,y_t + A\,y_{t+1} = r_t, \qquad t = 0, \dots, T-1.
# $$
#
# Such a system can be solved one date at a time, at a cost that is linear in $T$
# {cite:p}`boucekkine1995alternative`. Guess that $y_t = P y_{t-1} + h_t$. The guess holds if
#
# $$
# A P^2 + B P + C = 0, \qquad h_t = (AP + B)^{-1}(r_t - A h_{t+1}).
# $$
#
# So one pass backwards carries news of the future to the present, and one pass forwards builds the
# path. paperlib finds $P$ once, at the steady state, and reuses it in every step and every
# scenario. Those steps are cheap but not exact, so Anderson acceleration mixes the last few. The
# *residuals* are always the exact nonlinear ones, and so is the answer. If a change is too large
# for this, the solver turns to the exact Jacobian.
#
# ## In one call

# %%
from paperlib import Model, PerfectForesight


def equations(v, p):
    yield "resources", v.c + v.k + v.g == v.k(-1) ** p.alpha + (1 - p.delta) * v.k(-1)
    yield "Euler", v.c(+1) / v.c == p.beta * (p.alpha * v.k ** (p.alpha - 1) + 1 - p.delta)


model = Model(
    equations,
    variables="c k",
    exogenous="g",
    parameters={"alpha": alpha, "beta": beta, "delta": delta},
    guess={"c": 1, "k": 3},
    period="year",
)
solver = PerfectForesight(model)
announced = solver.solve({"g": spending[:10]}, periods=years)
np.testing.assert_allclose(k_steady + announced["k"][:40], k[:40], atol=1e-7)

# %% [markdown]
# The two agree. The solver needs no terminal value: it asks only that the path end on the model's
# stable branch. So a permanent change is no harder than a temporary one.

# %%
from paperlib import plot_responses
from paperlib.notebooks import Page

page = Page()
runs = {
    "Announced": announced,
    "A surprise": solver.solve({"g": [0.2] * 5}),
    "Announced and permanent": solver.solve({"g": [0] * 5}, permanent={"g": 0.2}),
}

# %%
page.figure(
    plot_responses(
        {name: run.select(horizon=30) for name, run in runs.items()},
        {"g": "Spending", "c": "Consumption", "k": "Capital"},
    ),
    caption="Changes from the steady state, in units of goods. With warning, households cut consumption at once and build up capital to eat later.",
    alt="Three panels of spending, consumption and capital under a surprise, an announced and a permanent rise in spending.",
)

# %% [markdown]
# [The chapter on spillovers](../papers/pfeiffer_varga_intveld) uses the same solver for half a
# million unknowns.
#
# ```{exercise}
# :label: foresight-size
# In a linear model, a plan five times as large has five times the effect, and a cut mirrors a rise.
# How far is that from true here? Compare the first year's consumption per unit of spending.
# ```
#
# ```{solution-start} foresight-size
# :class: dropdown
# ```

# %%
sizes = [-1.0, -0.2, 0.001, 0.2, 1.0]
pd.Series({g: solver.solve({"g": [g] * 5})["c"][0] / g for g in sizes}, name="Δc / g").round(3)

# %% [markdown]
# The middle row is the linear answer, and it is not far off. A large plan runs capital down and
# raises its return, so households give up a little more consumption for each unit spent.
#
# ```{solution-end}
# ```
