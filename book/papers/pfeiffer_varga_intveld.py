# %% [markdown]
# # Pfeiffer, Varga & in 't Veld: spillovers
#
# In 2020 the European Union agreed to borrow on a large scale so that all its members could invest
# at once. The programme is called NextGenerationEU. If Italy builds a railway, some of the money
# buys German machines, and a richer Italy later buys more of everything. Adding up 27 national
# forecasts would miss this. {cite:t}`pfeiffer2022quantifying` measure it in the European
# Commission's model, QUEST, with a region for each member state and one for the rest of the world.

# %% tags=["hide-input"]
from dataclasses import replace

import numpy as np
import pandas as pd

from paperlib.notebooks import Page
from paperlib.papers.pfeiffer_varga_intveld import (
    BASELINE,
    by_year,
    diagrams,
    figures,
    inputs,
    simulate_plan,
    tables,
)
from paperlib.papers.pfeiffer_varga_intveld.experiments import appendix_results
from paperlib.report.plots import heat_map
from paperlib.report.scorecard import published

page = Page("pfeiffer_varga_intveld")
runs = page.once(appendix_results, BASELINE, rough=page.quick)
printed = published(page.paper).published
ours = tables.result_tables(runs, all_loans=True)
paper = {name: tables.from_ids(printed, tables.ids(name, table)) for name, table in ours.items()}
eu, eu_paper = ours["Table F.1"].loc["EU"], paper["Table F.1"].loc["EU"]
total, spillover = eu.loc["baseline"], eu.loc["of which spillover"]
page.say(f"""
    **What we find.** EU output peaks **{total[2026]:.2f}%** above its path in 2026, and is still
    {total[2040]:.2f}% above it in 2040. The paper has {eu_paper.loc["baseline", 2026]:.1f}% and
    {eu_paper.loc["baseline", 2040]:.1f}%. Spillovers make the peak
    **{spillover[2026] / (total - spillover)[2026]:.0%}** larger than the national plans would
    alone; the paper says about a third. The ranking of countries, the spending years and the
    effects abroad reproduce well. Our gains after 2026 are larger than the paper's, and we do not
    find its early losses in the countries whose currencies float. [The verdict](#pvi-gap) has more.
""")

# %% [markdown]
# We worked from the paper's online appendix. It states the model, but omits most of the country
# data and several parameters. We take those parameters from a *sibling model*: the version of QUEST
# in {cite:t}`priftis2017macroeconomic`, whose code is public. So this chapter rebuilds the model and
# fills the gaps in the open; it does not rerun the authors' code. It needs no download.

# %% [markdown]
# ## The model
#
# All 28 regions have the same parts. They differ in size, taxes, trading partners and
# exchange-rate regime.

# %%
page.figure(
    diagrams.region(),
    "Graph A.1",
    caption="One region, in our own drawing.",
    alt="Boxes for households, firms, the government, the EU budget, the central bank and other regions, joined by arrows for the flows between them.",
)
page.figure(
    diagrams.world(),
    "Graph A.2",
    caption="The regions, by their regimes in 2021. Every region trades with every other.",
    alt="Four boxes joined by arrows: the euro area, three pegged members, five floating members and the rest of the world.",
)

# %% [markdown]
# **Public capital.** Firms make tradable or non-tradable goods from intermediate inputs and value
# added. Value added takes labour $L$, private capital $K$ used at the rate $u$, and public capital
# $K^G$, which firms get free:
#
# $$
# VA_t = A\,(u_t K_t)^{1-\alpha} (L_t - \bar L)^{\alpha}\,(K^G_t)^{\alpha_g} - F.
# $$ (pvi-production)
#
# Here $A$ is productivity and $\alpha$ is labour's share. The overhead labour $\bar L$ produces
# nothing, and the fixed cost $F$ absorbs the profits from firms' mark-ups.
#
# Following {cite:t}`leeper2010government`, investment $A^G$ that is authorised today is paid for
# over the next $N = 4$ quarters, and is of no use until it is finished:
#
# $$
# I^G_t = \sum_{n=0}^{N} \psi_n A^G_{t-n}, \qquad K^G_t = (1-\delta_g - g) K^G_{t-1} + A^G_{t-N}.
# $$ (pvi-building)
#
# The shares $\psi_n$ of the outlays $I^G$ are equal. All quantities are measured against a trend, so
# capital shrinks by the rate of growth $g$ as well as by its depreciation $\delta_g$.
#
# So a plan first adds to demand, and later to supply. The elasticity $\alpha_g$ is 0.12, or 0.05 in
# the *low-productivity* case. It is the most important number in the model.

# %%
nests = diagrams.nests(BASELINE)
page.figure(
    nests["Graph B.1"],
    "Graph B.1",
    caption="Production. Each σ is the elasticity of substitution among the parts below it.",
    alt="A tree: output splits into value added, from labour and two kinds of capital, and intermediates, which are tradable or not.",
)

# %% [markdown]
# **Households.** Some spend their whole income. The others, called Ricardian, save and own the
# firms. Their marginal utility $\lambda$ depends on a habit $h$, and obeys the Euler equation:
#
# $$
# \lambda_t = \frac{1-h}{(1+t^c)(C_t - h C_{t-1})}, \qquad
# \lambda_t = \beta\,\frac{1+i_t}{1+\pi_{t+1}}\,\lambda_{t+1}.
# $$ (pvi-euler)
#
# **Prices and wages** are costly to change, as are employment and investment. Demand therefore
# moves output in the short run. Unions pull the real wage, net of tax and benefits, slowly towards
# the households' marginal rate of substitution, $mrs$. Leaving out indexation and small terms,
#
# $$
# \frac{\gamma_W}{\theta}\left(\pi^w_t - \beta \pi^w_{t+1}\right) = mrs_t^{0.1}\,(w^{net}_{t-1})^{0.9} - w^{net}_t.
# $$ (pvi-wages)
#
# **Trade.** Each kind of demand splits into non-tradables, home tradables and imports, and imports
# split by origin. Region $n$ buys from region $f$
#
# $$
# M^{f}_{n,t} = s^f_n \left(P^f_{n,t} / P^M_{n,t}\right)^{-\sigma_1} M_{n,t},
# $$ (pvi-trade)
#
# where the shares $s^f_n$ come from the trade data. This is the first channel of spillover.

# %%
page.figure(
    nests["Graph B.2"],
    "Graph B.2",
    caption="Households and the government buy the same mix of goods.",
    alt="A tree: final demand splits into non-tradables and tradables, these into home goods and imports, and imports by origin.",
)
page.figure(
    nests["Graph B.3"],
    "Graph B.3",
    caption="Private investment buys only tradables, so more of it leaks abroad.",
    alt="A tree: private investment splits into home goods and imports, and imports by origin.",
)
page.figure(
    nests["Graph B.4"],
    "Graph B.4",
    caption="Intermediates carry imports even into non-tradable goods.",
    alt="A tree: intermediates split into non-tradables and tradables, these into home goods and imports, and imports by origin.",
)

# %% [markdown]
# **Money** is the second channel. Each central bank follows a Taylor rule, and interest parity
# ties each region's rate to the rest of the world's, with a premium that rises with foreign debt:
#
# $$
# i_t = \rho_t i_{t-1} + (1-\rho_t)\left(\bar r + \tau_\pi \pi_t + \tau_y\,gap_t\right), \qquad
# i_t = i^{W}_t + \Delta e_{t+1} - \phi\,\frac{B^F_t}{4 Y_t}.
# $$ (pvi-money)
#
# The members of the euro share one rule and one exchange rate $e$, so one country's plan moves the
# interest rate and the currency of all. To mimic the lower bound, $\rho_t$ is 0.94 in place of 0.82
# for the first six quarters.
#
# **Budgets.** The EU borrows to make grants, and all members repay it from 2027 to 2058 in
# proportion to GDP. Loans are repaid by their borrowers from 2031 to 2050. Both repayments come
# from lump-sum taxes. Apart from that, no tax responds to debt for fifty years. Government
# consumption and transfers stay constant, and the usual public investment moves with GDP.
#
# ## The inputs
#
# Wherever the appendix is silent and the sibling model has a value, we take that value. The shares
# of tradables and intermediates are EU averages from the World Input-Output Database, WIOD
# {cite:p}`timmer2015illustrated`. We also follow the sibling model in two places where the appendix
# is not silent.
#
# - **Prices.** The appendix's equation B.13 divides the cost of changing prices by the elasticity of
#   substitution among goods. The sibling model has the same cost and does not, so its prices are
#   several times as sticky.
# - **Public investment.** In the sibling model the usual public investment is a share of nominal
#   GDP. That perhaps departs from the appendix's footnote 9, which holds "government spending"
#   constant.
#
# The library calls these inputs `BASELINE`.

# %%
listed = BASELINE.to_frame()
common = listed[listed.source == "Table C.1"].drop(columns="source")
page.table(
    common.assign(value=common.value.map("{:g}".format)),
    "Table C.1",
    caption="The parameters that all regions share, by quarter. The names are the fields of Parameters.",
)
page.table(
    tables.input_table(BASELINE),
    caption="Every input, and where it comes from. No number was fitted to a published result, but the sources were chosen with those results in view.",
)

# %% tags=["hide-input"]
countries = inputs.countries()
money = inputs.allocations().mul(countries.gdp, axis=0).sum() / countries.gdp.sum()
page.say(f"""
    Grants come to {money.grants:.1%} of the EU's GDP in 2019 and loans to {money.loans:.1%}. We take
    half of the loans to pay for spending that would have happened anyway, so the extra investment
    is {money.grants + money.loans / 2:.1%} of one year's GDP, spread evenly over six years, or over
    four in the fast profile. The appendix does not state that half, and we could not confirm it.
    The trade matrices and each country's figures are on [the next page](pfeiffer_varga_intveld_countries).
""")

# %% [markdown]
# ## Solving it

# %%
page.say(f"""
    The programme is announced in 2021, and nothing else happens. Everyone can then foresee the
    whole future, so we solve the equations of every quarter together:
    {runs["six"].diagnostics["unknowns"]:,} nonlinear equations in as many unknowns. It takes
    a few steps of the method that
    [the primer](../methods/perfect_foresight) explains. A country's **spillover** is its output
    when all invest, less its output when it invests alone, so each table below needs 28 solutions.
""")

# %% [markdown]
# ## What the programme does

# %%
profiles = {"Six years": ("six", "Table F.1"), "Four years": ("four", "Table F.2")}
page.figure(
    figures.lines(
        {
            title: {
                "All plans together": by_year(runs[run], "output").EU,
                "Of which spillover": by_year(runs[run], "spillover").EU,
                "Low productivity": by_year(runs[f"{run}, low"], "output").EU,
            }
            for title, (run, _) in profiles.items()
        },
        printed={title: dict(paper[name].loc["EU"].T) for title, (_, name) in profiles.items()},
    ),
    caption="EU output: our lines, and the paper's values as dots. Output climbs while the money is spent, drops when it stops, and then fades as the new capital wears out. We are near the paper in the spending years. Afterwards we stay above it, unless productivity is low.",
    alt="Two panels of EU output from 2021 to 2040, for a six-year and a four-year programme. Our line for all plans lies near the paper's dots until spending ends, and above them afterwards.",
)


# %% tags=["hide-input"]
def in_year(result, series, year):
    return by_year(result, series).loc[year].drop("EU")


page.figure(
    figures.own_and_spillover(
        in_year(runs["four"], "output", 2024),
        in_year(runs["four"], "spillover", 2024),
        paper["Table F.2"][2024].xs("baseline", level="line"),
    ),
    "Graph I.2",
    caption="Output in 2024 under the four-year profile. The south and east gain mostly from their own large plans. Small open economies with small plans, such as Luxembourg and Ireland, gain mostly from the plans of others.",
    alt="Stacked bars for 27 countries, from Greece at the top to Sweden at the bottom, with the paper's totals as dots near their tops.",
)
page.figure(
    figures.own_and_spillover(
        in_year(runs["six, low"], "output", 2026),
        in_year(runs["six, low"], "spillover", 2026),
        paper["Table F.1"][2026].xs("low productivity", level="line"),
    ),
    "Graph I.3",
    caption="Output in 2026 under the six-year profile, if public capital is less productive. Own effects and spillovers both shrink.",
    alt="Stacked bars for 27 countries, in much the same order and about half as tall as in the last graph.",
)

# %% [markdown]
# ## Who gains from whose plan
#
# Now let one country invest at a time. Each row below is one plan, and each column one country.

# %%
page.figure(
    heat_map(ours["Table I.1"], unit="% above baseline", limit=0.3),
    "Table I.1",
    caption="Output in 2024 under each four-year plan alone; the last row is all plans together. Colours stop at 0.3, far below most of the diagonal. Italy and Spain, which are large and receive much, lift nearly everyone.",
    alt="A 28 by 27 heat map with a dark diagonal, a dark last row, and shaded rows for Italy and Spain.",
)
page.figure(
    heat_map(ours["Table I.2"], unit="euros of output per euro of grants and loans", limit=0.6),
    "Table I.2",
    caption="Long-run multipliers, undiscounted, of each six-year plan. Colours stop at 0.6. Counted in euros, spillovers go to large economies, and to Germany above all.",
    alt="A 27 by 27 heat map with a dark diagonal and a shaded column for Germany.",
)

# %% tags=["hide-input"]
matrices = [ours["Table I.2"], paper["Table I.2"]]
own = [pd.Series(np.diag(matrix), matrix.index) for matrix in matrices]
abroad = [matrix.sum(axis=1) - np.diag(matrix) for matrix in matrices]
page.say(f"""
    Over the whole simulation, a euro of the programme brings on average **{own[0].mean():.1f}** euros of
    output at home and **{abroad[0].mean():.1f}** in the rest of the EU. The paper has
    {own[1].mean():.1f} and {abroad[1].mean():.1f}. Germany's own multiplier is {own[0].DE:.1f}
    (the paper: {own[1].DE:.1f}). It is high because Germany invests only
    {countries.public_investment.DE:.1%} of GDP, and scarce public capital has a high return. Do not
    compare these figures with the short-run multipliers of other chapters: they add up decades of
    returns without discounting.
""")

# %% [markdown]
# (pvi-gap)=
# ## What holds

# %%
pairs = tables.comparisons(ours, paper)
page.figure(
    figures.against_paper(pairs),
    caption="Our numbers against the paper's. A point on the grey line is a match. The spillovers that the paper has below zero are those of the floating members in 2021 and 2022.",
    alt="Six scatter plots. Output in the spending years, own effects and multipliers abroad lie along the line of equality. Later output and multipliers at home lie above it.",
)

# %% tags=["varies-by-processor"]
page.table(
    tables.shares_holding({"Our model": tables.scores(ours)}),
    caption="The percent of each table's cells that hold: they are within 25% of the paper's, or within one and a half units of its last digit. Many cells of Tables I.1 and I.2 are so small that a model in which nothing happens holds too.",
    digits=0,
)

# %% tags=["hide-input"]
slopes = {name: (a * b).sum() / (b * b).sum() for name, (a, b) in pairs.items()}
fits = {name: np.corrcoef(a, b)[0, 1] for name, (a, b) in pairs.items()}
early, late = "Output in 2021–26, %", "Output in 2027–40, %"
page.say(f"""
    The pattern across countries is the paper's: output correlates with it at {fits[early]:.2f} in
    the spending years and at {fits[late]:.2f} afterwards. The size is {slopes[early]:.0%} of the
    paper's in the first period and {slopes[late]:.0%} in the second. Poland's spillover in 2021 is
    {ours["Table F.1"].loc[("PL", "of which spillover"), 2021]:+.1f}%, where the paper has
    {paper["Table F.1"].loc[("PL", "of which spillover"), 2021]:+.1f}%.
""")

# %% [markdown]
# We settled on these inputs with the published tables in view, so the agreement shows that the
# authors may have used something like them, and not that they did. The
# [reproduction notes](pfeiffer_varga_intveld_notes) show what each choice adds, test explanations
# of the two gaps, and hold the errata and the score of every cell. Tables F.1 and F.2 are on
# [the next page](pfeiffer_varga_intveld_countries).
#
# ## Exercises
#
# ```{exercise} Your own plan
# :label: pvi-own-plan
# Germany invests an extra 1% of GDP for four years, and France joins after a year with 0.5%. Both
# borrow. Find output, spillovers and debt by country in the fourth year. Which bystander gains most?
# ```
#
# ```{solution-start} pvi-own-plan
# :class: dropdown
# ```
#
# One call does it. Leave out `regions` to keep all 27 members apart.

# %%
plan = {"DE": [0.01] * 16, "FR": [0] * 4 + [0.005] * 12}
result = simulate_plan(
    plan, financing="debt", parameters=BASELINE, regions=["DE", "FR", "IT", "AT", "CZ"]
)
fourth = pd.DataFrame({s: by_year(result, s).loc[2024] for s in ["output", "spillover", "debt"]})
fourth.round(2)

# %%
page.say(f"""
    Among those that spend nothing, {fourth.output[["IT", "AT", "CZ"]].idxmax()} gains most. All of a
    bystander's gain is spillover, and its debt ratio falls.
""")

# %% [markdown]
# ```{solution-end}
# ```
#
# ```{exercise} Who pays
# :label: pvi-financing
# Let the whole EU invest 1% of GDP for four years. Compare the cumulative multiplier after four and
# after twenty years when it borrows, when it raises a lump-sum tax, and when it taxes wages.
# ```
#
# ```{solution-start} pvi-financing
# :class: dropdown
# ```

# %%
from paperlib import cumulative_multiplier


def multipliers(parameters=BASELINE, financing="debt"):
    options = {"parameters": parameters, "financing": financing, "spillovers": False}
    result = simulate_plan({"EU": [0.01] * 16}, regions=["DE"], **options)
    path = cumulative_multiplier(result, spending="spending", output="output")["multiplier"]
    return {"4 years": path[15], "20 years": path[79]}


ways = ["debt", "lump_sum_tax", "labour_tax"]
pd.DataFrame({way: multipliers(financing=way) for way in ways}).round(2)

# %% [markdown]
# A lump-sum tax cuts the consumption of households that cannot borrow. A tax on wages does that
# too, and also makes unions ask for more, which costs jobs.
#
# ```{solution-end}
# ```
#
# ```{exercise} Slow projects
# :label: pvi-delay
# A railway takes longer than a year. Repeat the borrowed plan with no time to build, and with four
# years of it. Which horizon suffers more?
# ```
#
# ```{solution-start} pvi-delay
# :class: dropdown
# ```

# %%
delays = [0, 4, 16]
pd.DataFrame({n: multipliers(replace(BASELINE, time_to_build=n)) for n in delays}).round(2)

# %% [markdown]
# Slow projects put off both the demand and the supply. That costs far more, in proportion, over four
# years than over twenty.
#
# ```{solution-end}
# ```
#
# ```{exercise} The long run on an envelope
# :label: pvi-envelope
# Use {eq}`pvi-production` and {eq}`pvi-building` to approximate the undiscounted multiplier,
# holding labour and private capital fixed. Does it explain the differences between countries?
# ```
#
# ```{solution-start} pvi-envelope
# :class: dropdown
# ```
#
# Leave out the fixed cost. A euro of public capital then yields $\alpha_g Y / K^G$ a quarter, and
# lasts $1/(\delta_g + g)$ quarters. In the steady state $(\delta_g + g) K^G = I^G$. So the
# multiplier is $\alpha_g$ over the usual share of public investment in GDP.

# %%
envelope = BASELINE.public_elasticity / inputs.countries().public_investment
model = pd.Series(np.diag(runs["multipliers"]), envelope.index)
page.say(f"""
    The envelope gives {envelope.mean():.1f} on average and the model {model.mean():.1f}. Across the
    27 countries they correlate at {envelope.corr(model):.2f}. The envelope omits the fixed cost,
    and the private capital, jobs and public investment that higher output brings.
""")

# %% [markdown]
# ```{solution-end}
# ```
