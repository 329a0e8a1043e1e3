# %% [markdown]
# # Nickel & Tudyka: does stimulus fail when debt is high?
#
# A government that already owes a year's GDP announces more spending. Households may see taxes
# coming and save; firms may put off investment. If they do, the stimulus that works in a country
# with little debt could backfire in this one.
#
# {cite:t}`nickel2013fiscal` look for that pattern in 17 European countries from 1970 to 2010, and
# find it. In their estimates, government consumption of 1% of GDP raises output by about 1.2% at
# once, whatever the debt. What follows depends on debt: above about 65% of GDP, output later falls
# so far below trend that the total effect is negative, and the trade balance swings into surplus.
# We rebuild their estimate on a substitute for their data, and ask how firm it is.

# %% tags=["parameters", "hide-input"]
vintage = "esa95hybrid"  # or "2018autumn", "2023", or the path of your own AMECO files

# %% tags=["hide-input"]
from functools import cache, partial

import pandas as pd

from paperlib.notebooks import Page
from paperlib.papers import nickel_tudyka as nt
from paperlib.papers.nickel_tudyka import curve, figures, reported, results, robustness
from paperlib.papers.nickel_tudyka.data import VINTAGES
from paperlib.report.scorecard import published
from paperlib.report.tables import format_cell

page = Page("nickel_tudyka")
draws = page.pick(full=20_000, quick=500)


@cache
def load(name):
    real = partial(nt.load_data, name)
    return page.load(real, stand_in=nt.stand_in_data, kind=nt.data_kind(name))


panel = load(vintage)
panels = {title: load(name) for title, name in VINTAGES.items()}
paper = published("nickel_tudyka")["published"]

main, main_2018, ours, ours_2018 = (
    page.once(compute, data, draws=draws, **nt.BASELINE)
    for compute in (results.main_bands, results.table_numbers)
    for data in (panel, panels["AMECO 2018"])
)
in_text = page.once(results.text_numbers, panel, draws=draws, **nt.BASELINE)
effects = page.once(robustness.departures, panel, panels, draws=draws, **nt.BASELINE)
readings = page.once(curve.specification_curve, panels, every=page.pick(full=1, quick=7))

yearly, summed = main["responses"]["yearly"], main["responses"]["cumulative"]
low, high = "Debt 40%", "Debt 109%"
decade = effects.xs("GDP, to year 10", level="measure")
baseline = decade.iloc[0]
bulgaria, greece, crisis = ("Without", "Bulgaria"), ("Without", "Greece"), ("End", "2007")


def number(value, digits=1):
    return format_cell(float(value), digits)


def with_band(row, digits=1):
    middle, lower, upper = (number(row[k], digits) for k in ("estimate", "lower", "upper"))
    return f"{middle}% of GDP (68% band {lower} to {upper})"


def sides(measure):
    chance = effects.xs(measure, level="measure")["probability"]
    return f"on the paper's side in {(chance > 0.84).sum()} and on the other in {(chance < 0.16).sum()}"


survivors = robustness.survivors(effects)
firm = "GDP, to year 10" in survivors
numbers = pd.concat([ours, in_text])
held = reported.held(numbers.to_frame().T).iloc[0]
sizes = reported.groups(numbers.index).value_counts()
threshold = ours["nt.threshold"]
turning = (
    "has no threshold within the range of debt that we search"
    if pd.isna(threshold)
    else f"turns negative from a debt ratio of **{threshold:.0f}%**"
)
page.say(f"""
    ## The answer

    - **The paper's numbers.** Of its {sizes[reported.HEADLINE]} headline numbers,
      {held[reported.HEADLINE]} match or come close, on a reading that we picked with those numbers in view.
      Of {sizes[reported.SET_ASIDE]} numbers that played no part in that choice, {held[reported.SET_ASIDE]} do.
    - **On impact** GDP rises by **{number(ours["nt.impact.y"], 2)}%** at the median debt ratio. It rises by
      {number(yearly.estimate[low, "Y", 0])}% when debt is 40% of GDP and by {number(yearly.estimate[high, "Y", 0])}% when it is
      109%, where the paper finds the same at both.
    - **Over ten years** the responses of GDP add up to {number(summed.estimate[low, "Y", 10])}% of a year's GDP at
      the lower ratio, and to {number(summed.estimate[high, "Y", 10])}% at the higher. The posterior probability that
      high debt makes this total smaller is **{baseline["probability"]:.0%}**. The running total {turning}.
    - **The effect of debt on GDP is {"robust" if firm else "fragile"}.** That ten-year difference is
      {number(baseline["median"])}. It is {number(decade["median"][bulgaria])} without Bulgaria, and
      {number(decade["median"][crisis])} if the sample ends in 2007. Of {len(readings)} ways to read the paper's text,
      {readings[curve.LOSS].mean():.0%} turn a gain in GDP at low debt into a loss at high debt.
    - **Later spending and the trade balance.** The paper also says that indebted governments take a stimulus back
      sooner, and that their trade balance improves. Of {len(decade)} samples and trends, the 68% band for spending is
      {sides("Spending, to year 10")}. For the trade balance it is {sides("Trade balance, to year 10")}, and for GDP
      {sides("GDP, to year 10")}.
""")

# %% [markdown]
# ## The data
#
# The paper's data come from AMECO, the European Commission's annual database. The paper takes the
# countries whose debt reached 70% of GDP at some time, and five series for each:
#
# | | Series | AMECO codes | Enters as |
# |---|---|---|---|
# | $G$ | Real government consumption | OCTG | log |
# | $Y$ | Real GDP | OVGD | log |
# | $I$ | Real private investment | UIGP, deflated by UIGT / OIGT | log |
# | $D$ | Government debt, % of GDP | UDGGL, else UDGG | log |
# | $TB$ | Trade balance, % of GDP | (UXGS − UMGS) / UVGD | level |
#
# **Our data are a substitute for the paper's.** AMECO is revised twice a year. The authors' edition,
# or *vintage*, followed the ESA 95 accounting rules, and we do not have it. We have Autumn 2018 and
# Spring 2023, which follow ESA 2010. But the World Bank's indicators of December 2013 still followed
# ESA 95. So we keep the country-years of AMECO 2018, take growth rates and the trade balance from the
# World Bank, and divide debt by the older GDP. We call the result the *ESA 95 hybrid*. The
# [reproduction notes](nickel_tudyka_notes.py) give its recipe, and the main results show AMECO 2018
# beside it. Germany is extended back from 1991 with West Germany's figures.
#
# If you have another vintage, set `vintage` in the first cell to the folder or zip archive of its bulk
# files, and run the page again. For the other specifications, set it under `defaults` in
# `book/sensitivity/nickel_tudyka.yml`.

# %%
fitted = nt.estimate(panel, draws=draws, **nt.BASELINE)
debt = fitted.sample["D"]

# %%
page.figure(
    figures.debt_histogram(debt),
    "Figure 1",
    caption="Debt ratios in the sample. Both tails are thin.",
    alt="Histogram of debt ratios in bins of five points, with the 5th, 50th and 95th percentiles marked.",
)

# %% tags=["hide-input"]
indebted = debt[debt > 100].groupby("country").size().sort_values(ascending=False)
page.say(f"""
    The panel has {len(debt)} country-years, {fitted.model.diagnostics["observations"]} after the lag.
    Debt runs from {debt.min():.0f}% to {debt.max():.0f}% of GDP, where the paper reports 18% to 143%.
    Only {indebted.sum()} observations lie above 100%:
    {", ".join(f"{count} from {country}" for country, count in indebted.items())}. The model also learns
    about high debt from years of low debt, as we shall see.
""")

# %% [markdown]
# ## The method
#
# Forty annual observations are too few for one country's VAR, so the countries share one. Each
# series is first taken in deviations from that country's own quadratic trend. We fit each trend to all
# the years in which that series exists, from 1960, where AMECO begins. The regressions use 1970–2010.
# The paper does not say that its trends start earlier; this reading, `nt.BASELINE`, is the one that
# comes nearest to its numbers. With $y_{it}$ the row $(G, Y, I, D, TB)$ of country $i$ in year $t$,
#
# $$
# y_{it} = y_{it}\,A_0(d_{i,t-1}) + y_{i,t-1}\,A_1(d_{i,t-1}) + \varepsilon_{it},
# \qquad A_j(d) = B_j + C_j\,d .
# $$ (nt-model)
#
# The second equation is the *interaction* {cite:p}`towbin2011limits`. Every coefficient is a
# straight line in last year's debt ratio $d$. In practice, each regressor enters twice: alone, and
# multiplied by debt. Debt thus has two jobs. Its deviation from trend is one of the five variables,
# and its plain level, in % of GDP, sets the coefficients. Like the paper's equations, ours have no
# constant and no term in $d$ alone. Towbin and Weber's toolbox has both, and `effects="pooled"` adds them.
#
# **Identification.** $A_0$ is zero on and below its diagonal, so within the year each variable
# responds only to those before it. Government consumption comes first: budgets are assumed to be
# fixed before the year's news arrives. The errors are then uncorrelated, and {eq}`nt-model` is five
# separate regressions.
#
# **Responses.** Fix a debt ratio $d$, and the model is an ordinary VAR. A shock $e$ moves the
# economy by $e\,(I - A_0)^{-1}$ on impact, and each later year multiplies that by
# $A_1 (I - A_0)^{-1}$. Note that $d$ stays fixed along the way, even though the shock moves debt.
#
# **Estimation.** For one equation, $y = Z\alpha + \varepsilon$ with error precision $h$, the prior
# makes $\alpha$ normal, $N(\alpha_0, V_0)$, and $h$ gamma, independently. A Gibbs sampler draws each
# in turn, given the other:
#
# $$
# \alpha \mid h \sim N\!\big(V (V_0^{-1}\alpha_0 + h Z'y),\; V\big), \quad V = (V_0^{-1} + h Z'Z)^{-1},
# $$
#
# $$
# h \mid \alpha \sim \text{Gamma}\Big(\tfrac{\nu + T}{2},\; \tfrac{\nu s^2 + \lVert y - Z\alpha \rVert^2}{2}\Big).
# $$
#
# The paper centres the prior on the least-squares estimates $\alpha_0$ and $s^2$, makes $V_0$ ten
# times their covariance, and sets $\nu = 0.01\,T$. Such a prior says very little, so expect results
# close to least squares. It does use the data twice, and the trends are treated as known, so the bands
# are somewhat too narrow. Because $V_0$ is proportional to $(Z'Z)^{-1}$, one matrix decomposition
# serves every draw, which is why the call above takes a fraction of a second. The paper, and the
# full build of this book, take 50,000 draws and keep the last 20,000.

# %% tags=["hide-input"]
chains = fitted.model.summary()
explosive = main["explosive"]
page.say(f"""
    **Has the sampler converged?** The test of {{cite:t}}`geweke1992evaluating` compares the first 10% of
    the kept draws with the last 40%. At the 5% level it rejects for
    {(chains["geweke"].abs() > 1.96).sum()} of the {len(chains)} parameters, where chance alone would
    give about {0.05 * len(chains):.0f}. The smallest effective sample size is
    {chains["effective_sample_size"].min():,.0f}, out of {draws:,} draws.

    **Explosive draws.** Nothing forces a draw to be stable. The share whose responses grow without
    bound is {", ".join(f"{share:.1%} at {title.lower()}" for title, share in explosive.items())}.
    We keep them all. Dropping them would narrow the bands just where the data say least.
""")

# %% [markdown]
# ## Responses at four levels of debt
#
# The shock raises government consumption by 1% of GDP. Responses of $G$ and $I$ are turned from
# logs into % of GDP with their mean shares, and that of $D$ with the column's debt ratio. Lines are
# posterior medians, and bands hold 68% of the draws, as in the paper. Year 0 is the year of the shock.

# %%
page.figure(
    figures.response_grid(yearly, beside=main_2018["responses"]["yearly"]),
    "Figure 2",
    caption="Responses to government consumption of 1% of GDP. Read along a row to see what debt changes. Dashed lines are the medians on AMECO 2018.",
    alt="Grid of impulse responses with bands: five variables in rows, and debt of 40, 60, 90 and 109% in columns.",
)

# %% tags=["hide-input"]
page.say(f"""
    On impact GDP moves by {with_band(yearly.loc[low, "Y", 0], 2)} at low debt, and by
    {with_band(yearly.loc[high, "Y", 0], 2)} at high debt. The paper finds about 1.2 at both.
    Five years on, GDP is at {number(yearly.estimate[low, "Y", 5], 2)}% from trend at low debt and
    {number(yearly.estimate[high, "Y", 5], 2)}% at high debt. In the paper, only above a debt ratio of
    about 60% does GDP fall clearly below trend.
""")

# %% [markdown]
# To judge a stimulus, add up the years. A cumulative response of 2 means that the economy has so
# far produced an extra 2% of one year's GDP. It is not a multiplier, since it is not divided by
# cumulative spending; the [primer on multipliers](../methods/multipliers.py) does that.

# %%
page.figure(
    figures.response_grid(summed, beside=main_2018["responses"]["cumulative"]),
    "Figure 3",
    caption="Cumulative responses of the four flows. The paper's claim is that the GDP row ends above zero on the left, and below it on the right. Dashed lines are the medians on AMECO 2018.",
    alt="Grid of cumulative responses with bands: four variables in rows, and four debt ratios in columns.",
)

# %% tags=["hide-input"]
page.say(f"""
    After twenty years the total for GDP is {with_band(summed.loc[low, "Y", 20])} at low debt, and
    {with_band(summed.loc[high, "Y", 20])} at high debt. For the trade balance, which in the paper goes
    from a deficit to a surplus as debt rises, the medians are {number(summed.estimate[low, "TB", 20])}
    and {number(summed.estimate[high, "TB", 20])}.
""")

# %%
page.figure(
    figures.superimposed(yearly, summed),
    "Figure 4",
    caption="The medians of Figures 2 and 3, laid over one another. Without their bands, the gaps look firmer than they are.",
    alt="Eight panels of median responses, yearly above and cumulative below, each with a line for each debt ratio.",
)

# %% [markdown]
# ## Are the differences real?
#
# Comparing two bands by eye does not answer this, because both come from the same coefficients and
# their errors are correlated. The right way is to subtract the two responses *within each draw*, and
# look at the band of the difference.

# %%
page.figure(
    figures.response_grid(main["differences"]["yearly"]),
    "Figure 5",
    caption="Responses at higher debt less those at lower debt. Debt matters where a band excludes zero.",
    alt="Differences of responses with bands for five variables: 109 less 40% debt, and 90 less 60%.",
)

# %%
page.figure(
    figures.response_grid(main["differences"]["cumulative"]),
    "Figure 6",
    caption="The same differences for the cumulative responses.",
    alt="Differences of cumulative responses with bands for four variables and two pairs of debt ratios.",
)

# %% tags=["hide-input"]
gap = main["differences"]["cumulative"].xs("Debt 109% less 40%").xs("Y")
page.say(f"""
    Through year 10, high debt changes the total for GDP by {with_band(gap.loc[10])}. The band lies
    wholly below zero at {(gap["upper"] < 0).sum()} of the {len(gap)} horizons. The paper reports
    differences that are clearest at middle horizons.
""")

# %% [markdown]
# ## When do the signs change?
#
# Debt is continuous, so we can trace the median response over every ratio from the sample's 5th
# percentile to its 95th. That gives a surface. Its *zero contour* shows, for each debt ratio, the
# year in which the response changes sign.

# %% tags=["hide-input"]
surfaces = page.once(results.surfaces, panel, draws=draws, **nt.BASELINE)

# %%
page.figure(
    figures.surfaces_and_contours(surfaces["yearly"]),
    "Figure 7",
    caption="Median responses over all debt ratios (left), and where they are positive (right, shaded). A border that leans left as debt rises means an earlier change of sign.",
    alt="For five variables, a surface of the response over years and debt, beside a map of where it is above zero.",
)

# %%
page.figure(
    figures.surfaces_and_contours(surfaces["cumulative"]),
    "Figure 8",
    caption="The same for cumulative responses. In the paper, GDP's map is shaded throughout below a debt ratio of about 65%.",
    alt="For four variables, a surface of the cumulative response over years and debt, beside a map of where it is above zero.",
)

# %% tags=["hide-input"]
page.say(f"""
    Our cumulative response of GDP {turning}. The paper's turns negative from about 65%. The tables read the
    contours at the paper's ratios. "2018" is the same specification on AMECO 2018.
""")
both = {"ours": ours, "2018": ours_2018, "paper": paper}

# %%
page.table(
    results.sign_table("sign", both),
    "Table 1",
    caption="The first year in which the median response has changed sign. A dash: it never changes within 20 years, or it starts on the other side.",
)

# %%
page.table(
    results.sign_table("cumsign", both),
    "Table 2",
    caption="The same for cumulative responses. In the paper, cumulative spending stays positive at every ratio.",
)

# %% [markdown]
# ## What survives?
#
# The paper's result is a difference: the response at 109% debt less that at 40%. We put it to two
# tests. The first keeps the sample and varies the reading of the text. The second keeps our reading and
# varies the sample.
#
# ### Every reading at once
#
# The text leaves several choices open, and we made ours with the published numbers in view. A
# *specification curve* shows what each combination of those choices would have given. Every dot below is
# one reading, estimated by least squares, which the paper's prior barely moves. The
# [reproduction notes](nickel_tudyka_notes.py) explain each choice.

# %%
page.figure(
    figures.specification_curve(readings, threshold=paper["nt.threshold"]),
    caption="The specification curve. Top: how much high debt changes ten years of GDP, from the most negative reading to the most positive. Middle: each reading's threshold, where it has one. Bottom: a tick for each choice that the reading makes. Ticks that crowd to one side mark a choice that matters.",
    alt="Three stacked panels over all readings: the sorted difference in GDP, the debt threshold, and a row of ticks for each choice.",
)

# %% tags=["hide-input"]
claims = readings.select_dtypes(bool)
table = 100 * claims.groupby("Data", sort=False).mean().T.assign(All=claims.mean())
page.table(
    table.assign(**{"Our baseline": claims.iloc[0]}),
    digits=0,
    caption="The percentage of readings in which each of the paper's findings is true, as debt goes from 40% to 109%. Totals run through year 20. These are point estimates, with no test of significance.",
)
found = readings["nt.threshold"].dropna()
spread = f", and four fifths of those put it between {found.quantile(0.1):.0f}% and {found.quantile(0.9):.0f}% of GDP"
page.say(f"""
    The ten-year difference has the paper's sign in {(readings[curve.GAP] < 0).mean():.0%} of the readings. The
    claim that matters for policy is stronger: that a stimulus raises total GDP at low debt and lowers it at
    high debt. That is true in **{claims[curve.LOSS].mean():.0%}** of them, and all five findings are true
    together in {claims[curve.ALL_CLAIMS].sum() or "none"}. A threshold exists in {len(found)} readings{spread if len(found) else ""}.
    The readings share nearly all their data, so these shares are not probabilities.
""")

# %% [markdown]
# ### One change of sample at a time
#
# We now leave out each country, move the first year and the last, remove trends in other ways, and
# switch to the two later vintages, as far as their last years of outturns. A finding about debt, and not
# about one country or one recession, should stay on its side of zero down the whole figure.

# %%
page.figure(
    figures.debt_effect_forest(effects),
    caption="The response at 109% debt less that at 40%: medians, with 68% (thick) and 90% (thin) bands, cut at the panel's edge. A star marks a variant in which over a quarter of the draws are explosive at one of the two ratios. The paper finds no difference on impact; there, its side means a weaker stimulus at high debt.",
    alt="Forest plot with a row for each sample or detrending, and panels for GDP on impact, GDP through years 10 and 20, and the trade balance and spending through year 10.",
)

# %%
page.table(
    robustness.tally(effects),
    caption=f"How many of the {len(decade)} rows put the median, or a whole band, on each side of zero. The rows share most of their data, so they are not independent votes.",
)

# %% [markdown]
# ### Bulgaria's part
#
# One would expect a finding about high debt to rest on Greece, Italy and Belgium. But each coefficient is
# a straight line in debt, and a line is tilted by the observations at *both* its ends. Bulgaria supplies
# both: it enters the sample in 1997 with debt near a year's GDP, and meets the recession of 2009 with almost
# none.
#
# We can measure each observation's pull. In the equation for GDP, take the regressor "spending times
# debt", and remove the part that the other regressors explain. The coefficient is estimated from what is
# left, and an observation's *weight* is its share of that remainder's sum of squares.

# %%
weights = robustness.impact_weights(fitted)
page.figure(
    figures.impact_weights(weights),
    caption=f"Which of the {len(weights)} observations tell the model how the impact on GDP depends on debt. The weights add up to 100%, and would each be {100 / len(weights):.1f}% if all counted alike.",
    alt="Scatter of each observation's weight against its debt ratio, with Bulgaria and Greece marked and the three heaviest named.",
)


# %% tags=["hide-input"]
def described(row):
    return f"{number(row['median'])} (68% band {number(row['16%'])} to {number(row['84%'])})"


def heaviest(table):
    country, year = table["weight"].idxmax()
    above = table["weight"][table["debt"] > 100]
    return (
        f"{country} in {year} has {table['weight'].max():.0%} of the weight, and all "
        f"{len(above)} observations with debt above 100% have {above.sum():.0%}"
    )


def without_recession(country):
    fewer = panel.drop([(country, 2009), (country, 2010)])
    effect = robustness.debt_effect(nt.estimate(fewer, draws=draws, **nt.BASELINE))
    return described(effect.loc["GDP, to year 10"])


plain = robustness.impact_weights(nt.estimate(panels["AMECO 2018"], draws=1))
newest = ("AMECO 2023", "to 2022")
page.say(f"""
    In our baseline, {heaviest(weights)}. On the plain reading, with AMECO 2018, {heaviest(plain)}.

    The ten-year difference in GDP is {described(baseline)} in the baseline.

    - **Without Greece** it is {described(decade.loc[greece])}.
    - **Without Bulgaria** it is {described(decade.loc[bulgaria])}.
    - **Without two years of one country**, 2009 and 2010, it is {without_recession("Bulgaria")} if that country is
      Bulgaria, whose debt was then about {debt["Bulgaria", 2009]:.0f}% of GDP. It is {without_recession("Greece")} if it is Greece.
    - **Before the crisis**, with the sample ending in 2007, it is {described(decade.loc[crisis])}.
    - **With more data**, the {decade["observations"][newest]} observations of AMECO 2023 that run through the euro
      crisis and the pandemic, it is {described(decade.loc[newest])}.

    Sums over many years are unreliable where many draws are explosive. That share is {decade["explosive"][bulgaria]:.0%}
    without Bulgaria and {decade["explosive"][crisis]:.0%} before the crisis, against {baseline["explosive"]:.0%} in the baseline.
""")

# %% tags=["hide-input"]
spent, traded = (
    effects.xs(f"{name}, to year 10", level="measure") for name in ("Spending", "Trade balance")
)
verdict = []
if not firm:
    verdict.append(
        "These data do not establish that high debt makes stimulus backfire. Nor do they rule it "
        "out: the bands are wide enough to hold large effects."
    )
if "Spending, to year 10" in survivors:
    verdict.append(
        "They do suggest, as the paper says, that indebted governments spend less in the years after "
        "a stimulus. That concerns how governments behave, and not households. It also "
        "means that the same shock is a smaller stimulus at high debt, so that a smaller total for "
        "GDP would not by itself prove a smaller multiplier."
    )
page.say(f"""
    ## The verdict

    Say that a result survives if its 68% band is on the paper's side in most of the {len(decade)} samples and trends,
    and on the other side in none. Of the five measures, what survives is this:
    **{"; ".join(survivors) or "nothing"}**. {" ".join(verdict)}

    Without Bulgaria, the ten-year difference in spending goes from
    {number(spent["median"].iloc[0])} to {described(spent.loc[bulgaria])}, and that in the trade balance from
    {number(traded["median"].iloc[0])} to {described(traded.loc[bulgaria])}.

    Near the middle of the sample, at 60% debt, the impact on GDP lies between
    {number(effects["impact at 60%"].min(), 2)} and {number(effects["impact at 60%"].max(), 2)} in all those estimates. The paper
    finds the same impact at every ratio. Our difference between 109% and 40% is
    {described(effects.loc[("Baseline", "1970–2010", "GDP, impact")])} in the baseline, and
    {described(effects.loc[(*newest, "GDP, impact")])} on the data through 2022.
""")

# %% [markdown]
# The paper's own checks, with its Figures 9 to 18, are on the [next page](../sensitivity/nickel_tudyka.py).
# The [reproduction notes](nickel_tudyka_notes.py) show how we came to our reading, what we tried on the
# numbers that still differ, the paper's errata, and every published number beside ours.
#
# ## Exercises
#
# ```{exercise}
# :label: nt-multiplier
# Figure 3 shows cumulative GDP, not a multiplier. Compute the cumulative multiplier through year 2,
# with its band, at 40% and at 109% debt. Why would year 15 be a poor horizon for it?
# ```
#
# ```{solution-start} nt-multiplier
# :class: dropdown
# ```
# Both responses are in % of GDP, so no conversion is needed. Once spending has reversed, its
# cumulative response can be near zero in many draws, and a ratio to it can be anything.

# %%
from paperlib import cumulative_multiplier

multipliers = {
    f"Debt {ratio}%": cumulative_multiplier(fitted.responses(ratio), spending="G", output="Y")
    for ratio in (40, 109)
}
table = pd.concat({name: m.to_frame().set_index("horizon") for name, m in multipliers.items()})
page.table(table.loc[:, "estimate":].query("horizon in (2, 15)"), caption="Cumulative multipliers.")

# %% [markdown]
# ```{solution-end}
# ```
#
# ```{exercise}
# :label: nt-leverage
# The paper's trade balance falls by 0.5% of GDP on impact at 110% debt. Estimate that response with and
# without Bulgaria, whose debt ratio is low in its last years. Would those years move the estimate in a
# model with two separate regimes, of low and of high debt?
# ```
#
# ```{solution-start} nt-leverage
# :class: dropdown
# ```
# No. Here each coefficient is a straight line in debt, so observations at one end tilt the line and
# move the other end too. With two regimes, each would be estimated from its own years alone, at the price
# of wider bands.

# %%
rows = {
    name: nt.estimate(panel, without=without, draws=draws, **nt.BASELINE)
    .responses(110, horizon=0)
    .to_frame()
    for name, without in {"All countries": [], "Without Bulgaria": ["Bulgaria"]}.items()
}
table = pd.concat(rows).query("variable == 'TB'").droplevel(1).loc[:, "estimate":]
page.table(table, caption="The trade balance on impact at 110% debt, % of GDP.")

# %% [markdown]
# ```{solution-end}
# ```
#
# ```{exercise}
# :label: nt-detrending
# Simulate 17 countries for 30 years. Let spending be an AR(1) with persistence 0.9, and output equal
# spending plus independent AR(1) noise, so that the true response of output is $0.9^h$, always positive.
# Estimate a panel VAR after removing country means, and after removing quadratic trends. Then repeat
# with 300 years. What do you conclude about Table 1?
# ```
#
# ```{solution-start} nt-detrending
# :class: dropdown
# ```
# A flexible trend fitted to a short series soaks up its slow movements, so the estimated response dies
# out far too soon. How long an effect lasts, which is what the tables measure, depends on how the trend
# was removed. This is also the call to use on a panel of your own; add `interact=` for a state.

# %%
import numpy as np
from scipy.signal import lfilter

from paperlib import fit_panel_var

rng = np.random.default_rng(0)
fifth_year = {}
for years in (30, 300):
    g, noise = lfilter([1], [1, -0.9], rng.standard_normal((2, 17, 100 + years)))[..., 100:]
    index = pd.MultiIndex.from_product([range(17), range(years)], names=["country", "year"])
    data = pd.DataFrame({"g": g.ravel(), "y": (g + noise).ravel()}, index)
    for trend in ("constant", "quadratic"):
        model = fit_panel_var(data, unit="country", time="year", variables=["g", "y"], trend=trend)
        fifth_year[f"{years} years", trend] = model.responses(size=1)["y"][5]
table = pd.Series(fifth_year).unstack().assign(truth=0.9**5).sort_index(key=lambda i: i.str.len())
page.table(table, caption="The response of output in year 5, by the trend removed.", data="none")

# %% [markdown]
# ```{solution-end}
# ```
