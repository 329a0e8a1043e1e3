# %% [markdown]
# # Reproduction notes: Chang & Lee
#
# This page says how we read {cite:t}`chang2023bridging`, and what each choice did. **Every reading
# here was found with the published numbers in view**, so a match that follows from one is weaker
# evidence than a match that does not. The results are in [the chapter](chang_lee), and on its pages
# about [the estimation](chang_lee_estimation), [the states](chang_lee_states) and
# [taxes and time to build](../sensitivity/chang_lee).
#
# ## The ladder

# %% tags=["hide-input"]
from dataclasses import replace

import pandas as pd
from scipy.optimize import brentq
from scipy.stats import chi2

from paperlib.notebooks import Page
from paperlib.papers.chang_lee import (
    BASELINE,
    LADDER,
    Economy,
    Experiment,
    Reading,
    RepresentativeEconomy,
    estimates,
    multipliers,
    state_data,
    tables,
)
from paperlib.papers.chang_lee.readings import EXPONENTS
from paperlib.papers.chang_lee.state_production import estimate_state_production, least_poor_hours
from paperlib.report.scorecard import fits_any

page = Page("chang_lee")
printed = tables.printed()
panels = page.load(lambda: page.once(state_data.load_panels), stand_in=state_data.stand_in_panels)


def measure(**settings):
    reading = Reading(**settings)
    starts = page.pick(full=3, quick=2)
    best_fit = page.once(estimates.best_fit, reading.for_estimation, starts=starts)
    return tables.headline_numbers(reading, best_fit=best_fit, states=panels["sample"])


page.ladder(LADDER, measure)

# %% [markdown]
# Most of the gain comes from one step, the timing, in which the paper's figures contradict its
# equations. Three things are not on the ladder.
#
# - **λ is the best fit on every step.** The paper prints a posterior mean. Ours is well below it, and
#   we turned to the best fit with both in view. That fit in turn
#   [depends on where the prior for μ ends](chang_lee_estimation). Under the plain reading it lies at an
#   end of its own prior, and so is empty.
# - **Some choices are in the plain reading already.** $G$ is a fixed level of spending, as in the paper's
#   estimation, and not the tax revenue of its equations. Hours include public employment. An investment
#   rate above 20% counts as lumpy. We compared about twenty variants of the stationary economy with
#   Table 5, these among them, so its match is not an independent test.
# - **The states' stocks begin in 1994**, the best of six constructions when compared with the ranks
#   and shares of infrastructure in Table A.1.
#
# (cl-sources)=
# ## What the authors say elsewhere
#
# We found no code for this paper. Two other sources bear on its open choices.
#
# **Lee's code** for a model of lumpy investment has this paper's $\alpha$, $\gamma$, $\delta$ and process
# of productivity {cite:p}`lee2026computation`. It takes eleven Tauchen points over three standard
# deviations each way, and counts an investment rate above 20% as lumpy. So do we.
#
# **The revision of November 2025** adds congestion and regional labour markets, and estimates the
# model again {cite:p}`chang2025bridging`. Its results, such as a λ of 1.076 and a multiplier of 1.149, are
# those of another model and test nothing here. But it spells out three things that we had picked by fit:
# the tax change lasts two years (its Appendix D.2), the chances of moving between regions come from the
# numbers of firms (footnote 21), and the earlier version ranked the states over 1994-2017 (footnote 9 of
# its appendix). It also gives all moments the same weight (Appendix C.2), which hardly moves our best fit.
#
# ## The readings, side by side
#
# ### Timing and discounting
#
# The text asks for present values. The numbers fit weights of $1/(1+r_{t-1})$ for year $t$, which are not
# compounded. Public capital is the cleanest test, as its path is mere arithmetic.

# %% tags=["hide-input"]
economy, p = BASELINE.economy(), BASELINE.parameters
state = economy.stationary
timings = ("Usable at once", "A year later, as printed")
weights = {"uncompounded": "Not compounded", "present_value": "Present value", "none": "None"}
conventions = {}
for lag, timing in enumerate(timings):
    path = replace(BASELINE, time_to_build=lag).respond("ge")
    for discounting, label in weights.items():
        two, five = (multipliers(path, years=years, discounting=discounting) for years in (2, 5))
        stock = five["public_capital"] / two["public_capital"]
        conventions[timing, label] = two["output"], five["output"], stock
conventions["The paper's numbers", ""] = (
    printed["cl.ge.output"],
    printed["cl.long.output"],
    printed["cl.long.public_capital"] / printed["cl.ge.public_capital"],
)
page.table(
    pd.DataFrame(
        conventions, ["Output, 2 years", "Output, 5 years", "Public capital, 5 years over 2"]
    ).T.rename_axis(["Infrastructure", "Discounting"]),
    digits=3,
    caption="Multipliers under each convention. We score the first row. The last column picks its discounting, although a present value is nearer on five-year output.",
    data="none",
)

# %% [markdown]
# ### The representative firm
#
# The paper does not give this firm's productivity $A$. It matters, since $A$ sets the wage, the wage sets
# what is left of the budget after public pay, and that sets the stock of infrastructure.

# %% tags=["hide-input"]
zeta, both = EXPONENTS["rep"], ["output", "investment"]
same_output = RepresentativeEconomy.with_output(state.totals["output"], public_elasticity=zeta)
levels = {
    "The regions' mean (scored)": p.mean_productivity,
    "One": 1.0,
    "The heterogeneous firms' output": same_output.productivity,
    "Section 4.5.1's estimate": printed["cl.state.crs.productivity"],
}
rows = {}
for name, level in levels.items():
    firm = RepresentativeEconomy(public_elasticity=zeta, productivity=level, periods=60)
    found = [multipliers(firm.respond(Experiment(time_to_build=lag)))[both] for lag in (1, 0)]
    rows[name] = [level, *found[0], *found[1]]
rows["The paper's numbers"] = [None, *printed[["cl.rep.output", "cl.rep.investment"]], None, None]
columns = [(timing, name.capitalize()) for timing in timings[::-1] for name in both]
page.table(
    pd.DataFrame(rows, pd.MultiIndex.from_tuples([("", "A"), *columns]), dtype=float).T,
    digits=3,
    caption="Two-year multipliers of the representative firm, by where A comes from. Only with the printed year of building do output and investment both hold. The fourth row comes nearest, as does an A fitted to the published multiplier, but nothing in the text links that estimate to this firm.",
    data="none",
)

# %% [markdown]
# ### Prices in Table 9

# %% tags=["hide-input"]
margins = {"extensive": "Extensive only", "intensive": "Intensive only", "neither": "Neither"}
prices = {"general": "The baseline's prices (scored)", "cleared": "Markets cleared again"}
sources = {
    label: tables.case_cells(replace(BASELINE, margin_prices=kind), ["ge", *margins])
    for kind, label in prices.items()
} | {"The paper's numbers": printed}
rows = {}
for source, cells in sources.items():
    rises = [cells[f"cl.{case}.output"] - cells["cl.ge.output"] for case in margins]
    apart = cells["cl.extensive.investment"] + cells["cl.intensive.investment"]
    rows[source] = [*rises, apart / cells["cl.ge.investment"]]
columns = [("Rise in the output multiplier", label) for label in margins.values()]
columns += [("Crowding out", "Sum of the margins over the total")]
page.table(
    pd.DataFrame(rows, pd.MultiIndex.from_tuples(columns)).T,
    digits=3,
    caption="Either reading fits the output multipliers. With the baseline's prices the two margins add up to the total, as they nearly do in the paper. The choice has no other ground.",
    data="none",
)

# %% [markdown]
# ## What still differs, and what we tested
#
# None of the following changes is in the scored reading.
#
# ### The elasticity in the state data
#
# *Hypothesis:* we find no elasticity because our stocks begin in 1994, where the text says 1977. If so,
# stocks that begin earlier should reject values far from the published 0.445, and more so over a longer
# sample. Our counts of establishments begin in 1978, so we start there. Before 1992 we split
# infrastructure by that year's highway investment.

# %% tags=["hide-input"]
long = panels["long"]
samples = {
    "Stocks and sample from 1994 (scored)": panels["sample"],
    "Stocks from 1978, sample from 1994": long.query("year >= 1994"),
    "Stocks and sample from 1978": long,
}
methods = {"nls": "Least squares", "gmm": "GMM"}
worst = pd.DataFrame(
    {
        label: {
            name: page.once(estimate_state_production, panel, method=method)["profile"][
                "excess"
            ].max()
            for name, panel in samples.items()
        }
        for method, label in methods.items()
    }
)
cut = chi2.ppf(0.9, 1)
page.table(
    worst,
    caption=f"The loss of fit at the worst elasticity, from nearly fixed proportions to nearly perfect substitutes. It is a χ² statistic, and rejects that elasticity at 10% if it passes {cut:.2f}.",
)
page.say(f"""
    *Outcome:* of these {worst.size} estimates, {(worst > cut).to_numpy().sum()} reject any elasticity
    at all. The paper's own 90% interval runs from below zero, where no
    elasticity can be, to {printed["cl.nls.elasticity.upper"]:.2f}.
""")

# %% [markdown]
# Before comparing them, we set aside two columns of Table A.1 as a test of the panel itself: each state's
# share of GDP, and its share of establishments. The published *ranks* by establishments are means over
# 1978-2018, a span found by comparison, and we took the same years for the shares. These 102 cells are the
# only numbers of this paper that chose nothing. They test our data, and say nothing about the model.

# %% tags=["hide-input"]
ours = pd.Series(tables.state_summary_cells(state_data.state_summary(panels["sample"], long)))
gaps = (ours - printed)[[name for name in printed.index if fits_any(name, tables.HELD_OUT)]].abs()
page.say(
    "The simulated stand-in has no real states, so it cannot make this test."
    if page.data == "stand-in"
    else f"""
    *Outcome:* the paper prints them to three decimals. Our shares of establishments are never more than
    {gaps.filter(like="establishment").max():.4f} away, and our shares of GDP never more than
    {gaps.filter(like="output").max():.4f}.
    """
)

# %% [markdown]
# ### The elasticity in the model
#
# None of 1,620 ways that we tried of adding up the model's firms gives the published productivity and
# elasticity. *Hypothesis:* they are not exact solutions of the paper's equations. That can be tested
# without our model, since the paper fits the same allocation twice: with decreasing returns it finds an
# elasticity of 0.349, and with constant returns 0.482. For the Poor region, with capital $K$,
# infrastructure $N$, hours $L$ and the CES mean $M$,
#
# $$
# M_{0.349}(K, N)^{\alpha} L^{\gamma} = M_{0.482}(K, N)^{\alpha} L^{1-\alpha}, \qquad \text{so} \qquad
# L = \left[\frac{M_{0.349}(K, N)}{M_{0.482}(K, N)}\right]^{\frac{\alpha}{1-\alpha-\gamma}}.
# $$
#
# Two such means cannot be far apart, whatever $K$ and $N$ are. That puts a floor under $L$.

# %% tags=["hide-input"]
floor = least_poor_hours(
    p, decreasing=printed["cl.state.elasticity"], constant=printed["cl.state.crs.elasticity"]
)
poor_hours = (1 - printed["cl.moment.good_y"]) * printed["cl.moment.hours"]
page.say(f"""
    *Outcome:* both elasticities can fit only if the Poor region works at least **{floor:.3f}** hours.
    Hours in production are proportional to output, so by the paper's Table 5 it works at most
    **{poor_hours:.3f}**, or {poor_hours / (1 - p.good_firm_share):.3f} per firm. The two published pairs
    therefore cannot both solve the equations at the paper's own equilibrium. The revision of 2025 prints
    the same two pairs, although its model and all eight of its estimates have changed. Where they come
    from is unknown.
""")

# %% [markdown]
# ### Multipliers that are a little high
#
# *Hypothesis:* the paper's experiments start from more infrastructure than its Table 5 has. Because of the
# convex cost, the share of a dollar that ends up as infrastructure reveals how large the stock is. So we fit
# $G$ to one published number, the multiplier of public capital in partial equilibrium. The marginal product
# of infrastructure and the other multipliers should then follow, and Table 5 should not. All these numbers
# had been in view before, so none is held out.
#
# *A second hypothesis:* the paper's household also consumes the wages of overhead labour, which firms'
# dividends then fail to deduct. That should move consumption, and little else.


# %% tags=["hide-input"]
def stock_gap(budget):
    trial = Economy(replace(p, government_spending=budget), grid=BASELINE.grid, periods=5)
    found = multipliers(trial.respond(prices="partial"))["public_capital"]
    return found - printed["cl.pe.public_capital"]


budget = brentq(stock_gap, 0.1, 0.12, xtol=1e-8)
variants = {
    "Scored": {},
    "G fitted": {"government_spending": budget},
    "G fitted, overhead pay consumed": {"government_spending": budget, "overhead_is_income": True},
}
readings = {}
for label, changes in variants.items():
    at_rest = BASELINE.economy(**changes).stationary
    cases = ["ge", "pe", "equal", "lowtax", "hightax", "t2b"]
    readings[label] = tables.case_cells(BASELINE, cases, **changes) | {
        "cl.mpk_aggregate.infrastructure": at_rest.marginal_products()["aggregate"][
            "infrastructure"
        ],
        "cl.moment.capital_ratio": at_rest.moments()["capital_ratio"],
    }
checked = {
    "cl.pe.public_capital": "Public capital, partial equilibrium (the fitted number)",
    "cl.mpk_aggregate.infrastructure": "Marginal product of infrastructure",
    "cl.ge.output": "Output",
    "cl.long.output": "Output, five years",
    "cl.pe.output": "Output, partial equilibrium",
    "cl.long.investment": "Investment, five years",
    "cl.ge.consumption": "Consumption",
    "cl.equal.consumption": "Consumption, equal spending",
    "cl.equal.consumption_good": "Consumption, equal spending, Good region",
    "cl.hightax.consumption": "Consumption, high tax",
    "cl.t2b.consumption": "Consumption, longer to build",
    "cl.lowtax.consumption": "Consumption, low tax",
    "cl.pe.consumption": "Consumption, partial equilibrium",
    "cl.moment.capital_ratio": "Private share of all capital (Table 5)",
}
page.table(
    pd.DataFrame(readings | {"Paper": printed.to_dict()}).loc[list(checked)].rename(index=checked),
    digits=3,
    caption=f"With G = {budget:.4f} in place of the published {p.government_spending}, whose 90% interval ends at {printed['cl.smm.g.upper']}.",
    data="none",
)

# %% [markdown]
# *Outcome:* with the larger stock, the marginal product is met, and so are the multipliers of investment and
# consumption that differ in the scorecard. Table 5 moves away, and so does consumption with the low tax and
# in partial equilibrium. Overhead pay brings those two back within range. We keep neither change. The first
# fits a free number and does not explain why the stocks differ. The second breaks the resource constraint,
# and contradicts both the paper's Appendix D and Lee's other code.
#
# ## Errata

# %% tags=["hide-input"]
earnings = state.wage * (state.hours + p.public_employment) / state.totals["output"]
implied = (1 + p.discount_factor) * earnings * printed[["cl.ge.wage", "cl.ge.employment"]].sum()
page.say(f"""
    - **Timing and discounting** differ between the text and the numbers, as shown above. The
      representative firm follows the text's timing, and the heterogeneous firms do not.
    - **Table 8's wage** and employment would together give an earnings multiplier of {implied:.2f}.
      The same table prints {printed["cl.ge.earnings"]:.2f}.
    - **The "private-to-infrastructure capital ratio"** must be K/(K+N). K/N itself is
      {state.totals["capital"] / state.infrastructure:.1f}.
    - **G** is tax revenue in the paper's equations, but a free parameter in its estimation. Under the
      second, infrastructure spending is {state.spending / state.totals["output"]:.1%} of output, where the
      paper's source for φ has 2.4%.
    - **The firm's problem** in Appendix C lacks the depreciation allowance. We follow Section 3.5.
    - **Moving between regions.** The printed chances of staying, 0.90 and 0.98, do not give the Good
      region Table 2's share of firms. We keep 0.98 and that share, which makes the first
      {1 - p.poor_to_good:.4f}.
    - **The states' stocks** are said to begin in 1977, but the source has highways by state only from 1992.
    - **Table A.1** mixes two spans of years: 24 for infrastructure, and 41 for establishments.
""")

# %% [markdown]
# ## Scorecard
#
# Table A.1 has 306 cells, more than all the other tables together, so read the counts by exhibit. The
# published numbers are model-transcribed.
#
# ```{book-results} chang_lee
# ```
