# %% [markdown]
# # Reproduction notes: Antolin-Diaz & Surico
#
# We have the paper, but not its supplement, code or data. Where it is silent we had to choose, and
# **we chose with its published numbers in view**. This page shows what each choice in
# [the chapter](antolin_diaz_surico) changes, what else we tried, and what still differs.

# %% tags=["hide-input"]
from dataclasses import replace

import numpy as np
import pandas as pd

from paperlib.notebooks import Page
from paperlib.papers import antolin_diaz_surico as ads
from paperlib.papers.antolin_diaz_surico import comparison, inference, mechanism, readings
from paperlib.papers.antolin_diaz_surico import monte_carlo as mc
from paperlib.papers.antolin_diaz_surico.readings import LADDER
from paperlib.report.scorecard import holds, published

page = Page("antolin_diaz_surico")
data = page.load(lambda: page.once(ads.load_data), stand_in=ads.stand_in_data)
draws = page.pick(full=5000, quick=200)
repetitions, sample_draws = page.pick(full=(1000, 1000), quick=(20, 100))
printed, horizons = published(page.paper), inference.TABLE_1_HORIZONS
text_noise = mc.noise_for_share(mc.NEWS_SHARE)


def holding(values):
    """How many of these numbers hold, by the scorecard's rule."""
    return holds(page.paper, pd.DataFrame({"ours": values})).ours.sum()


def simulated(process, scored, **options):
    """Table 2 for a process. One that the book does not score gets a fifth of the samples."""
    count = repetitions if scored else repetitions // 5
    return page.once(mc.by_scaling, process, repetitions=count, draws=sample_draws, **options)


# %% [markdown]
# ## The ladder
#
# The ladder starts from the plainest reading of the text, and makes our choices one at a time. PS is
# Müller's prior sensitivity. A Monte Carlo that is not the scored one has a fifth as many samples, so
# a coverage may move by a few hundredths between steps for that reason alone.


# %% tags=["hide-input"]
def measure(tfp, noise, remove_noise, unit_root_as_data):
    chosen = replace(ads.BOOK, tfp=tfp)
    table = page.once(
        inference.sensitivity_table, data, chosen, draws=draws, unit_root_as_data=unit_root_as_data
    )
    white = simulated(mc.WhiteNoise(mc.baseline_covariance(data, chosen)), chosen == ads.BOOK)
    root = simulated(mc.SingleUnitRoot(noise=noise), noise == text_noise)
    return {
        "ads.lambda": page.once(inference.best_tightness, data, chosen),
        **comparison.table_1_scores(table, remove_noise=remove_noise),
        **comparison.table_2_scores("iid", white.loc["common"]),
        **comparison.table_2_scores("root", root.loc["common"]),
    }


page.ladder(LADDER, measure)

# %% [markdown]
# ## The readings
#
# ### Utilisation
#
# The paper says only that it adjusts TFP "following Imbs". Output over capital and output over
# consumption stand for how hard machines and people work, but relative to what? Against their means
# over 125 years, swings that last decades count as utilisation. We tried about 70 variants, and kept
# the Hodrick–Prescott trend with a smoothing of 6.25. That value is the standard one for yearly data,
# so we count its numbers as chosen, and not as fitted. Here are some of the others.

# %% tags=["hide-input"]
baseline = page.once(ads.responses_under, data, ads.BOOK, draws=draws)
others = page.once(readings.other_utilisation, data, draws=draws)


def means(responses):
    """Table 1's twelve estimates."""
    paths = {
        "gdp": responses.draws_of("gdp").mean(axis=0),
        "multiplier": ads.multiplier(responses, data)["multiplier"],
    }
    return {f"ads.{name}.h{h}": path[h] for name, path in paths.items() for h in horizons}


def summary(values):
    return {
        (title, h): values[f"ads.{name}.h{h}"]
        for name, title in {"gdp": "GDP, %", "multiplier": "Multiplier"}.items()
        for h in (4, 20, 60)
    }


rows = {"Paper": summary(printed.published)} | {
    name: summary(means(result))
    | {("TFP, %", h): result["tfp"][h] for h in (2, 40)}
    | {("Table 1", "Hold, of 12"): holding(means(result))}
    for name, result in ({"Smoothing of 6.25 (scored)": baseline} | others).items()
}
page.table(
    pd.DataFrame(list(rows.values()), list(rows)).pipe(
        lambda table: table.set_axis(pd.MultiIndex.from_tuples(table.columns), axis=1)
    ),
    caption="Responses to military news, by quarter, under other measures of utilisation. A larger smoothing gives a stiffer trend. The one-sided filter uses no later year.",
    digits={("Table 1", "Hold, of 12"): 0},
)
short = replace(ads.BOOK, lags=mechanism.SHORT_LAGS)
chances = [
    (inference.long_run_means(result["public_rd"], "share") > 0).mean()
    for result in (
        page.once(mechanism.public_sector, data, chosen, draws=draws // 5)
        for chosen in (replace(short, tfp="tfp"), short)
    )
]
page.say(f"""
    Three things could count against our choice.

    - The filter looks ahead, so past TFP carries some news of future output into the VAR.
      The multiplier after five years is {rows["Smoothing of 6.25 (scored)"]["Multiplier", 20]:.2f} with
      this filter, {rows["6.25, one-sided"]["Multiplier", 20]:.2f} with the one-sided one, and
      {rows["Not adjusted"]["Multiplier", 20]:.2f} with no adjustment at all.
    - The paper has TFP fall at first. Ours is {baseline["tfp"][2]:+.2f}% off its path after two quarters,
      and {others["Against its mean"]["tfp"][2]:+.2f}% when utilisation is measured against its mean.
    - On the sample from 1929, the probability that news raises R&D's share of spending goes from
      {chances[0]:.0%} against the mean to {chances[1]:.0%} against the trend.
""")

# %% [markdown]
# ### The size of the Monte Carlo's shocks
#
# The paper gives it twice, and the two do not agree. The note to Table 2 has all shocks standard normal,
# and the news then explains 1% of the variance of detrended spending. The text has the process match the
# share in the data, 30–40%. We tried both, the second at its midpoint, and score the text's.

# %% tags=["hide-input"]
text = mc.SingleUnitRoot(noise=text_noise)
root, by_note = simulated(text, True), simulated(mc.SingleUnitRoot(noise=1.0), False)


def panel(process, tables):
    """Three horizons of one panel of Table 2, and how many of its 21 numbers hold."""
    scores = {name: comparison.table_2_scores(process, table) for name, table in tables.items()}
    columns = {
        (column.capitalize(), h): f"ads.mc.{process}.{column}.h{h}"
        for column in ("bias", "length", "coverage")
        for h in (4, 8, 40)
    }
    table = pd.DataFrame({"Paper": printed.published} | scores).loc[list(columns.values())].T
    table = table.set_axis(pd.MultiIndex.from_tuples(columns), axis=1)
    table["Hold", "of 21"] = pd.Series({name: holding(own) for name, own in scores.items()})
    return table


page.table(
    panel("root", {"The note": by_note.loc["common"], "The text (scored)": root.loc["common"]}),
    caption="The unit-root process of Table 2, by quarter, under the two sizes of its shocks.",
    digits={("Hold", "of 21"): 0},
    data="none",
)

# %% [markdown]
# ### Müller's measures
#
# For each of these we computed two versions, and score the one that is nearer to the paper's.
#
# - **The unit-root row counts as data.** Equation 4 is the prior, and equation 5 appends the row to the
#   sample. The posterior does not change, but all twelve values of PI fall to zero.
# - **Simulation noise is removed** from PS and $R^2$. Left in, it adds about 2,947 / 5,000 to $R^2$, the
#   number of coefficients over that of draws. Nine of the twelve printed values exceed 1, so the paper's
#   own are not free of it.
# - **$R^2$ is on the covariance $\Sigma$ as well as the coefficients.** The table's note says "the
#   underlying parameters", and section I.A names both. No headline number depends on this.
#
# ### Smaller choices
#
# - We scale each draw by its own first-year spending. The paper does not say whether it does.
# - We score the multiplier's median, where the paper prints a mean. A ratio whose denominator can be near
#   zero has no mean, and at long horizons the mean of the draws does not settle.
# - The paper does not say which scaling Table 1 uses. We take logs, its baseline.
# - Of the [four backcasts](#ads-backcasts) of R&D we score the first, which assumes least. We had seen
#   the correlation of the two shocks under all four.
#
# ## Numbers that chose nothing
#
# Only these test the reading. The scorecard has eight: the best tightness $\lambda$, and the seven
# coverages under white noise, which do not depend on the units that we picked for that panel. Those are
# a weak test, since they are near 1 for any band that is wide enough. The paper's footnote 20 also gives
# the mean shares of the three parts of spending, which checks our substitute.

# %% tags=["hide-input"]
early = page.load(lambda: page.once(ads.load_early_shares), stand_in=ads.stand_in_early_shares)
split = ads.with_early_years(data, early)
shares = 100 * np.exp(split[list(mechanism.CATEGORIES)].sub(split.spending, axis=0)).mean()
page.say(f"""
    The marginal likelihood peaks at $\\lambda = {page.once(inference.best_tightness, data, ads.BOOK):.3f}$,
    and the paper has {printed.published["ads.lambda"]:.2f}. With the substitute for 1890–1928,
    consumption, investment and R&D average {shares.iloc[0]:.0f}%, {shares.iloc[1]:.0f}% and
    {shares.iloc[2]:.0f}% of spending; the paper has 77%, 20% and 3%.
""")

# %% [markdown]
# ## What still differs
#
# Unless we say otherwise, we named the numbers that would choose a hypothesis, and those that would only
# test it, before we ran it. We kept none. We found no code for this paper. We did read the first author's
# earlier code for Bayesian VARs with narrative sign restrictions, in a third party's copy: the folder
# `Replication_SI_Appendix/functions` of `AldoPaolillo/The-Macroeconomic-Spillovers-from-Space---PNAS` on GitHub.
#
# (ads-spread)=
# ### Our posterior is wider
#
# The standard deviation and PS of GDP at 40 quarters are headline numbers. The other 22 such cells of
# Table 1 test each hypothesis, except the first and the third, which we found with the whole table in view.
#
# 1. **More degrees of freedom.** The prior can be written as one artificial row for each of the 421
#    coefficients. Counting those rows as observations about halves $\Sigma$.
# 2. **One scale for all draws**, in place of each draw's own first-year spending. This cannot change the
#    multiplier, so it predicts that only GDP's cells narrow.
# 3. **The impact held fixed**, at the posterior mean of $\Sigma$.
# 4. **1890–1904 as observations.** The paper counts 504 quarters, though sixty lags use up fifteen years.
#    We fill the lags with the first quarter's values.
# 5. **Explosive draws dropped**, as in that earlier code. This is too slow to run in
#    the build. In a separate trial on the real data it kept about one draw in forty, and their standard
#    deviations were still far above the printed ones.

# %% tags=["hide-input"]
scored = page.once(inference.sensitivity_table, data, ads.BOOK, draws=draws, unit_root_as_data=True)
spreads = {"As scored": scored} | page.once(readings.other_spreads, data, draws=draws)
cells = {name: comparison.table_1_scores(table) for name, table in spreads.items()}
shown = {
    ("GDP at 40 quarters", "S.d."): "ads.gdp.sd.h40",
    ("GDP at 40 quarters", "PS"): "ads.gdp.ps.h40",
    ("Multiplier at 8 quarters", "S.d."): "ads.multiplier.sd.h8",
    ("Multiplier at 8 quarters", "PS"): "ads.multiplier.ps.h8",
}
table = pd.DataFrame({"Paper": printed.published} | cells).loc[list(shown.values())].T
table = table.set_axis(pd.MultiIndex.from_tuples(shown), axis=1)
tests = printed.filter(regex=r"\.(sd|ps)\.", axis=0).index.difference(list(shown.values())[:2])
table["Other cells", "Hold, of 22"] = pd.Series(
    {name: holding({n: own[n] for n in tests}) for name, own in cells.items()}
)
page.table(
    table,
    caption="The spread of the posterior under four hypotheses. The last column counts the cells that test them.",
    digits=dict.fromkeys(shown, 3) | {("Other cells", "Hold, of 22"): 0},
)

# %% [markdown]
# On the real data only the first closes the gap, and it does so almost everywhere. It also predicts shorter bands and lower coverage in
# Table 2, which we set aside to test it.
#
# ### The Monte Carlo's bands cover too often
#
# The unit-root process leaves one headline number that differs, the coverage at eight quarters. We test
# the extra degrees of freedom, and one more hypothesis: that each draw is scaled by its **own first-year
# spending**, as in our Figure 1. The three headline numbers of that panel choose, and its other 18 test.

# %% tags=["hide-input"]
white = mc.WhiteNoise(mc.baseline_covariance(data, ads.BOOK))


def variants(process):
    stated, narrow = simulated(process, True), simulated(process, False, narrow=True)
    return {
        "As scored": stated.loc["common"],
        "More degrees of freedom": narrow.loc["common"],
        "Own first-year spending": stated.loc["own"],
        "Both": narrow.loc["own"],
    }


page.table(
    pd.concat(
        {"White noise": panel("iid", variants(white)), "Unit root": panel("root", variants(text))}
    ),
    caption="Table 2, by quarter, under the two hypotheses. With more degrees of freedom a shock of one standard deviation is also too small, which adds to the bias unless each draw is rescaled.",
    digits={("Hold", "of 21"): 0},
)

# %% [markdown]
# On the real data neither helps alone. The extra degrees of freedom overshoot, and rescaling raises the
# coverage that it should lower. Together they suit white noise about as well as the scored reading does, and the unit
# root worse, since they miss its bias and its later lengths. We combined them only after looking.
#
# So the extra degrees of freedom are a possible cause of the narrower Table 1, and no more. They
# contradict the prior that the paper states, and the first author's earlier code counts the degrees of
# freedom as we do. We keep our sampler.
#
# ### Debt peaks lower
#
# The paper has debt peak at about 1.5% of GDP. Perhaps its ratio is defined otherwise. The peak chooses,
# and the twelve estimates of Table 1 test.

# %% tags=["hide-input"]
debts = {"Over GDP (scored)": baseline} | page.once(readings.other_debt, data, draws=draws)
page.table(
    pd.DataFrame(
        {
            "Peak, % of GDP": [result["debt"].max() for result in debts.values()],
            "Table 1: hold, of 12": [holding(means(result)) for result in debts.values()],
        },
        index=list(debts),
    ),
    caption="The peak of the median response of debt, under four definitions. The response of the log is converted at the median debt ratio.",
)

# %% [markdown]
# On the real data none reaches the paper's peak, and the cause is unknown.
#
# (ads-scalings)=
# ### The other scalings end lower
#
# In Figure 2's second panel, spending and GDP are "divided by" last quarter's GDP. We divide their
# changes, since the paper cites Barro and Redlick and likens this to a VAR in differences. It could also
# mean the level of spending. The paper's range at 60 quarters, 1.7 to 2, chooses. Its other statements
# test: from 1 to 1.35 on impact, below 1 after a year, and above 1 beyond eight years.

# %% tags=["hide-input"]
changes = page.once(
    ads.responses_under, data, replace(ads.BOOK, scaling="previous_gdp"), draws=draws
)
scalings = {"Its change (Figure 2)": ads.multiplier(changes, data)}
scalings |= page.once(readings.level_over_previous_gdp, data, draws=draws)
page.table(
    pd.DataFrame(
        {name: result["multiplier"][[0, 4, 20, 40, 60]] for name, result in scalings.items()}
    ).T.rename_axis(index="Spending enters as", columns="Quarters"),
    caption="The median multiplier with spending over last quarter's GDP. The ratio of the level falls when GDP rises; the last row adds that back, at spending's median share of GDP.",
)

# %% [markdown]
# On the real data the last row agrees with all four statements. But it needs spending's share of GDP,
# which the paper says that this panel does without, and it is one of five variants that we tried. So we
# leave Figure 2 as it is, and draw no lesson from its second panel: its long run depends on the reading.
#
# ### The R&D shock explains less
#
# Our shock accounts for little of the three programmes in Figure 9. In a separate trial, neither another
# backcast nor counting the shocks from before each programme changed that. The cause is unknown.
#
# ## Errata
#
# - Equation 3 puts the prior mean $\delta$ on variable 1. It belongs on each variable's own first lag.
# - Section I.B gives $\delta = 0$ to series that are not persistent, such as the news. Section III.C lists
#   the baseline's means by series, and gives the news 0.9. We follow the list.
# - The text calls the decay $1/\ell^\alpha$ exponential. It is a power of the lag.
# - The bands are called highest-density intervals, and also central ones. Ours are quantiles.
# - The note to Table 2 and the text give different sizes for the shocks.
# - The notes to Figure 10 list TFP twice. We include it once.
# - The notes to Figure 11 leave public R&D out of the first two VARs, but the figure shows its response. We add it.
#
# ## Scorecard
#
# ```{book-results} antolin_diaz_surico
# ```
