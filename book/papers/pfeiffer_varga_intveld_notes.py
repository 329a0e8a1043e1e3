# %% [markdown]
# # Reproduction notes: Pfeiffer, Varga & in 't Veld
#
# This page says how we filled the gaps in the appendix for [the chapter](pfeiffer_varga_intveld),
# what each choice adds, and what still differs. **We made every choice with the published tables in
# view.** All 3,333 of their cells were counted when readings were compared, so no cell is an
# independent test of our baseline.

# %% tags=["hide-input"]
from functools import cache

import pandas as pd

from paperlib.notebooks import Page
from paperlib.papers.pfeiffer_varga_intveld import (
    BASELINE,
    LADDER,
    READINGS,
    Parameters,
    hypotheses,
    leads,
    tables,
)
from paperlib.papers.pfeiffer_varga_intveld.experiments import (
    LOW_ELASTICITY,
    appendix_results,
    reading_results,
)
from paperlib.report.ladder import climb
from paperlib.report.scorecard import published

page = Page("pfeiffer_varga_intveld")
printed = published(page.paper).published
if page.quick:
    page.say(
        "On the quick profile every reading but the baseline keeps only seven countries apart, so the tables count only their cells."
    )


@cache
def results(parameters, all_loans=True):
    simulate = appendix_results if parameters == BASELINE else reading_results
    runs = page.once(simulate, parameters, rough=page.quick)
    return tables.result_tables(runs, all_loans=all_loans)


def measure(all_loans, **settings):
    return tables.scores(results(Parameters(**settings), all_loans))


scores = {name: tables.scores(results(p)) for name, p in READINGS.items() if name != "guesses"}

# %% [markdown]
# ## The ladder
#
# The plain reading takes each equation as printed. Its shares of tradables and intermediates are EU
# averages for 2014 from the World Input-Output Database, the source that Appendix C names. For the
# other inputs that the appendix omits, it takes round guesses.
#
# The later steps replace the guesses with the inputs of the *sibling model*: the version of QUEST
# in {cite:t}`priftis2017macroeconomic`, whose authors gave their code to the Macroeconomic Model
# Data Base as model EA_PV17. It has two regions and one sector. It is by other authors at the
# Commission, so it shows the house's practice, and not what this paper did. It shares Table C.1's
# costs of changing capital, investment, employment and prices, and the coefficients of its debt
# rule and of its usual monetary rule. Where the two disagree, as on habits and the cost of changing
# wages, we follow Table C.1.

# %%
page.ladder(LADDER, measure)

# %% [markdown]
# | Step | What it changes |
# |---|---|
# | The sibling model's inputs | An equity premium. Overhead labour of 6% of employment. Mark-ups that take a quarter of value added, and fixed costs that absorb them; footnote 2 names overheads and fixed costs, and gives no size. Trend growth of 0.425% a quarter. A risk premium of 0.0001. Benefits of 40% of the wage, for the unemployed alone. Its employment rate and tax rates, in place of our estimates by country. We leave out its inertia in imports, because B.43 prints import demand without it |
# | Its price equation | **This departs from B.13**, which divides the cost of changing prices by the elasticity among goods, $\sigma$ |
# | Its rule for public investment | The usual public investment moves with nominal GDP. **This perhaps departs from footnote 9**, which holds "government spending" constant and does not name investment |
# | Table I.2 divides by all loans | The multiplier of a country that borrows is per euro of grants and loans, though only half of the loans buys extra investment. Neither headline multiplier is of such a country |
#
# The rule for public investment costs two headline numbers, EU output in 2030 and in 2040. What it
# gains is in Table I.2, which has only two headline numbers. The next table counts every cell.

# %% tags=["hide-input", "varies-by-processor"]
# Among thousands of cells, one may lie so near the edge of holding that rounding decides.
rungs = {f"{n}. {rung.step.name}": rung.values for n, rung in enumerate(climb(LADDER, measure))}
rivals = {
    "Not scored: a picked subset of the sibling's inputs": scores["picked"],
    "Not scored: that subset, and two inputs fitted": scores["fitted"],
}
shares = tables.shares_holding(rungs | rivals)
page.table(
    shares,
    caption="The percent of each table's cells that hold, after each step and under two rival readings. Read Tables I.1 and I.2 against the first row: many of their cells are so small that zero is close to them.",
    digits=0,
)

# %% tags=["hide-input", "varies-by-processor"]
zeros, whole, picked, fitted = (shares.iloc[row] for row in (0, -3, -2, -1))
short = printed - pd.Series(scores["plain"])
early = [short[[f"pvi.eu.{line}2021", f"pvi.eu.{line}2022"]].mean() for line in ("", "low.")]
elasticity = BASELINE.public_elasticity
on_supply = (1 - early[1] / early[0]) * elasticity / (elasticity - LOW_ELASTICITY)
page.say(f"""
    A model in which nothing happens holds on {zeros["Table I.1"]:.0f}% of Table I.1 and
    {zeros["Table I.2"]:.0f}% of Table I.2. Ours holds on {whole["Table I.1"]:.0f}% and
    {whole["Table I.2"]:.0f}%.

    **Why the plain reading falls short.** Its EU output in 2021 and 2022 is {early[0]:.2f} points
    a year below the paper's, and {early[1]:.2f} at low productivity. Along that line, {on_supply:.0%} of the
    shortfall would vanish if public capital were useless. So it is not just a weak response to
    spending: much of it is a weak response to the output that is to come.

    **The whole source, or a subset?** On our baseline {whole["Cells that differ"]:.0f} cells differ.
    On the picked subset {picked["Cells that differ"]:.0f} do. It leaves out the sibling's mark-up,
    employment rate, tax rates, growth in public capital and two minor inputs, and reads 0.2 as a
    Frisch elasticity. Nothing but the fit speaks for that selection, so we score the whole.

    **A fitted variant.** The last row also lets the central banks ignore the output gap, and spends
    an authorisation early, in shares of 5, 4, 3, 2 and 1 fifteenths. Both were set to suit Table
    F.1, so we do not score them. They leave {fitted["Cells that differ"]:.0f} cells that differ.
    Table I.1 played no part in setting them, and the share of it that holds goes from
    {picked["Table I.1"]:.0f}% to {fitted["Table I.1"]:.0f}%.
""")

# %% [markdown]
# ## Why are our later years higher?
#
# Footnote 9 suggests a cause: the authors may have held public investment constant too. That would
# lower EU output in 2030 and 2040, the two headline numbers that prompted the test. It also
# predicts lower output in each country after spending ends, and lower multipliers. We set aside the
# countries' later years under the four-year profile. Table I.2 is no fresh test, since it helped to
# choose the baseline's rule.

# %% tags=["hide-input"]
pair = {"Moves with GDP": "baseline", "Constant": "constant investment"}
later = tables.later_years_table({label: scores[name] for label, name in pair.items()})
page.table(
    later.rename_axis("public investment"),
    caption="The two rules for the usual public investment. The third column was set aside. A multiplier abroad is the sum over the other members, averaged over plans.",
    digits={name: 0 if "hold" in name else 2 for name in later},
)

# %% [markdown]
# The test cuts both ways. Constant investment brings the later years and the multipliers at home
# nearer to the paper's, and takes the multipliers abroad far from them. No one rule fits every
# table, so the rule in our baseline is a sufficient cause of the paper's large effects abroad, and
# not an identified one. The next table shows another that goes much of the way: benefits that do
# not rise with wages. It also shows that the multiplier abroad depends on the distant future, where
# the debt rule starts again in 2071.

# %% tags=["hide-input"]
german = printed.filter(like="pvi.multiplier.de.")
at_home = german["pvi.multiplier.de.de"]
theirs = pd.DataFrame({"At home": at_home, "Abroad": german.sum() - at_home}, ["The paper"])
page.table(
    pd.concat([theirs, page.once(hypotheses.german_multipliers)]).rename_axis("variant"),
    caption="The German plan's multiplier over 100 years, in a model of Germany, the rest of the EU and the rest of the world.",
)

# %% [markdown]
# ## Why do the paper's floating members lose at first?
#
# In the paper, the five members whose currencies float *lose* from the others' plans in 2021. In
# our model they gain.

# %% tags=["hide-input"]
pattern = tables.floating_pattern()
page.say(f"""
    The paper's losses have an odd pattern: across the five, they correlate at {pattern:.2f} with
    the size of the country's *own* plan. A spillover is the joint run less the run alone, so the
    own plan should drop out, unless the two runs differ in something else.
""")

# %% [markdown]
# The lower bound could be that something. A central bank that is slow to raise its rate lets its
# currency fall, which adds to output in proportion to its own plan. We tried four hypotheses.
#
# - **(a)** Imports adjust slowly, as they do in the sibling model, though not in B.43.
# - **(b)** Only the euro and its pegs have the lower bound. In the sibling model only the euro has it.
# - **(c)** A floating member has the bound when it invests alone, and not when all invest.
# - **(d)** As (c), but when it invests alone its rate is frozen for the six quarters. The sibling
#   model imposes its bound in that way.
#
# Poland's spillover in 2021 was the target. We set aside the five members' other spillovers and
# their output in 2021–23, under both profiles. The test is not a clean one: four of those cells are
# in the pattern that suggested (c), and we formed (d) after seeing how (c) did on all of them.
# Appendix H gives one more check: it says that in the joint run the złoty *gains* a little against
# Poland's partners in the first year.

# %%
floating = tables.floating_table(page.once(hypotheses.floating_results))
page.table(
    floating,
    caption=f"Four hypotheses, in a model of seven regions. The paper has {printed[hypotheses.CHOOSING]} for Poland. The last column is the złoty's effective rate in the joint run; below zero is a gain.",
    digits={name: 0 if "hold" in name else 2 for name in floating},
)

# %% [markdown]
# Of these, only a difference between the runs turns the sign, and (d) gets most of the size. The złoty
# gains, as Appendix H says, just when Poland lacks the bound in the joint run. So the paper's
# negative spillovers may come from comparing runs under different monetary rules, and not from the
# others' plans. We cannot confirm that. The appendix gives one rule for all regions and runs, so we
# keep that rule, and these cells differ.
#
# ## The other readings that we tried
#
# The 23 alternatives in step 1 of the ladder are the whole source, the picked subset, the last nine
# rows of this table, and twelve changes to the library's default parameters, which
# `leads.lead_table` computes. Those defaults are round guesses, with an equity premium and a Frisch
# elasticity of 0.2. We also tried guessed sector shares, and each country's own.

# %% tags=["hide-input"]
target = printed[list(leads.COLUMNS.values())].set_axis(list(leads.COLUMNS)).to_frame("The paper").T
variants = page.once(leads.variant_table, rough=page.quick)
page.table(
    pd.concat([target, variants]).rename_axis("variant"),
    caption="One change to the baseline at a time, in a model of five regions. Output and spillovers are in percent; the last column is Germany's long-run multiplier. No change lifts 2021 to the paper's value and also lowers 2040 to it.",
)

# %% [markdown]
# Luxembourg and Malta gain less from their own plans than in the paper. Their plans may be too
# small in our inputs, which know the REACT-EU grants of only seven countries. We have not tested
# this.
#
# ## Errata and open choices
#
# Some apparent misprints may come from our text copy of the appendix.
#
# | Where | What the appendix has | What we do |
# |---|---|---|
# | Table C.1, $\gamma_{u,1}$ | By B.10 and B.11 it must equal the rental rate of capital, yet it is over twice what $\beta$ and $\delta$ imply | Keep the printed values, and add the equity premium that supports them. The sibling model has such a premium |
# | Table C.1, $1/\kappa$ | It is called the Frisch elasticity, but B.14 makes that $(1-L)/(\kappa L)$ | Set $\kappa = 5$, as the sibling model does |
# | B.6, B.17 | Costs fall on changes in levels, so they depend on units | Quarterly GDP is 1, and employment is a share of the population of working age, as in the sibling model |
# | B.9–B.11 | The marginal products lack the sector's relative price, which B.5 has | Include it |
# | B.13, B.20 | $\sigma^{j-1}$ stands for $\sigma^j - 1$; $\sigma_c$ is never given | Correct the first; set $\sigma_c = 1$, as log utility implies |
# | B.21, B.27 | Neither mentions growth | Measure capital against a growing trend, as the sibling model does |
# | B.22 | Rent is untaxed, unlike in B.15, and the adjustment cost has the wrong sign | Derive it again. B.29 gets the same allowance for depreciation |
# | B.24, B.29 | Benefits go to "the unemployed", written $1 - L$ | Leave out those who seek no work, as the sibling model does |
# | B.26 | $mrs$ is not defined | The disutility of work over mean marginal utility |
# | B.39, B.43 | The home input appears twice; import demand uses the home price | The imported input; the price of the bundle |
# | B.47 | The text describes prices that are sticky in the importer's currency, and the equation a simple lag | The lag. Exporters get the producer's price, and importers keep the margin |
# | B.52, B.53 | Interest on the EU's debt is paid in B.29, and missing here | Add it, at each member's own rate |
# | B.3.2, footnote 9 | Government consumption and transfers follow GDP in one, and are constant in the other | Constant, except for the graphs of debt |
# | Market clearing, real GDP | Not stated | GDP is output less intermediates at baseline prices. Adjustment costs use no goods. In the sibling model they do, but they are of second order |
# | Mark-ups | Not given. The sibling model's are a quarter of the price, but it has no intermediates | A quarter of each sector's value added |
# | Appendix C | It uses each country's effective tax rates, and prints none | The sibling model's rates for the euro area, in every region |
# | The monetary union | One rate, but a risk premium for each member | Each member has its own interest parity, and the rule sets their mean rate |
# | Tables C.2, C.3 | They omit the rest of the world | It takes the rest of each country's trade. The most open economies get more tradable intermediates, so that their imports have a use |
# | Table I.2 | "Long-run" has no horizon | All 400 quarters |
# | Graph I.3 | Its note calls 2021–26 the fast profile | The six-year profile |
#
# ## Scorecard
#
# Every cell of the four tables is scored, on the baseline. Where a cell that differs holds under
# one of the rival readings above, its note names the first.

# %% tags=["hide-input"]
remedies = {
    "with constant public investment": scores["constant investment"],
    "on a picked subset of the sibling model's inputs": scores["picked"],
    "on a picked subset of the sibling model's inputs with two more fitted": scores["fitted"],
}
notes = tables.NOTES | tables.remedy_notes(scores["baseline"], remedies)
page.score(scores["baseline"], notes=notes, data="public")

# %% [markdown]
# ```{book-results} pfeiffer_varga_intveld
# ```
