# %% [markdown]
# # Reproduction notes: Nickel & Tudyka
#
# We have neither the code of {cite:t}`nickel2013fiscal` nor their vintage of the data. This page shows
# how we came to the reading that the [chapter](nickel_tudyka.py) uses, and what a match with the paper is
# worth.
#
# **We found that reading with the published numbers in view.** About a dozen readings were compared with
# Tables 1 and 2 before we came to the trends from 1960. Then 13,824 combinations of choices were estimated
# by least squares and compared with those tables too, and about twenty further changes were tried on the
# result. With so many tries, agreement with the tables is weak evidence. So we set aside the other numbers
# in the paper's text, and wrote down their definitions before computing them. They are *held out*: they
# chose nothing, and only they test the reading.

# %% tags=["hide-input"]
from functools import partial

import pandas as pd

from paperlib.notebooks import Page
from paperlib.papers import nickel_tudyka as nt
from paperlib.papers.nickel_tudyka import curve, reported, results
from paperlib.papers.nickel_tudyka.data import VINTAGES
from paperlib.papers.nickel_tudyka.paths import LeastSquares
from paperlib.papers.nickel_tudyka.readings import HYPOTHESES, OPEN_CHOICES
from paperlib.papers.nickel_tudyka.reported import HELD_OUT
from paperlib.report.scorecard import ByGap, published
from paperlib.report.tables import format_cell

page = Page("nickel_tudyka")
draws = page.pick(full=20_000, quick=500)
by_vintage = {
    name: page.load(partial(nt.load_data, name), stand_in=nt.stand_in_data, kind=nt.data_kind(name))
    for name in VINTAGES.values()
}
panels = {title: by_vintage[name] for title, name in VINTAGES.items()}
panel = by_vintage[nt.HYBRID]
paper = published("nickel_tudyka")
sizes = reported.groups(paper.index).value_counts()


def number(value, digits=1):
    return "none" if pd.isna(value) else format_cell(float(value), digits)


def counted(numbers):
    return reported.held(numbers).rename(columns=lambda group: f"{group}, of {sizes[group]}")


# %% [markdown]
# ## The ladder
#
# Each series is detrended before anything is estimated, and the paper does not say over which years. The
# plain reading uses the years of 1970–2010 in which a country has all five series. But the paper speaks
# of "each series", and the toolbox of {cite:t}`towbin2011limits`, whose method it follows, fits each
# series' trend to all the years in which that series exists. (We read the toolbox in the translation of
# {cite:t}`goumilevski2023ipvar`.) The difference is large for a country such as Iceland, whose GDP starts
# decades before its debt. The start in 1960 was inferred from the fit. But 1960 is the first year of
# the source, and not a value tuned to suit a number, so we count the results as chosen and not as fitted.


# %%
def measure(vintage, **choices):
    return page.once(results.table_numbers, by_vintage[vintage], draws=draws, **choices).to_dict()


page.ladder(nt.LADDER, measure)

# %% [markdown]
# ## Do the choices help on numbers that chose nothing?
#
# The held-out numbers are the debt ratios at which four other responses first change sign, the timing
# and size of several peaks, and the results of the models with no interaction and with the interest
# rate. Most describe the same estimate as the tables do, so they are not an independent test. From here
# on, other readings are estimated by least squares, which can move a change of sign by a year.

# %% tags=["hide-input"]
crossed = pd.DataFrame(
    {
        (title, trends): curve.least_squares_numbers(panels[title], **choices)
        for title in ("ESA 95 hybrid", "AMECO 2018")
        for trends, choices in OPEN_CHOICES["Trends"].items()
    }
).T.rename_axis(["Data", "Trends"])
page.table(
    counted(crossed),
    caption="How many published numbers hold, by data and trends. The first row is our baseline, and AMECO 2018 with common years is the plain reading. The numbers in the middle column were in view too.",
)

readings = page.once(curve.specification_curve, panels, every=page.pick(full=1, quick=7))
scores = reported.held(readings)
bar = scores[reported.HEADLINE].quantile(0.9, interpolation="higher")
best, aside = scores[reported.HEADLINE] >= bar, scores[reported.SET_ASIDE]
page.say(f"""
    The chapter's specification curve gives a wider check. Of its {len(readings)} readings, the {best.sum()} that hold at
    least {bar} headline numbers hold on average {aside[best].mean():.1f} of the
    {(reported.groups(readings.columns) == reported.SET_ASIDE).sum()} held-out numbers that come from the main model. The
    other readings hold {aside[~best].mean():.1f}, and our baseline {aside.iloc[0]}.
""")

once, twice = (
    LeastSquares(panel, debt_lag=lag, **nt.BASELINE).path("Y", 109, summed=True)[10]
    for lag in (1, 2)
)
page.say(f"""
    The paper also makes a claim that we cannot score: that lagging debt by two years, and not one, has almost no
    effect. On our reading, it takes the ten-year total for GDP at 109% debt from {number(once)} to {number(twice)}.
    {"That is evidence that our estimate is not quite the authors'." * bool(once * twice < 0)}
""")

# %% [markdown]
# ## The ESA 95 hybrid
#
# The paper's highest debt ratio is 143%, its sample ends in 2010, and it was first presented in 2011. So
# its vintage is probably Spring 2011, which we could not find. The hybrid is a substitute, built from
# AMECO's Autumn 2018 and the World Bank's World Development Indicators of December 2013. (Our copies of
# AMECO do not state their dates; we infer them from their last forecast years.)
#
# | Series | In the hybrid |
# |---|---|
# | Countries and years | Those of AMECO 2018, to 2012 |
# | Government consumption, GDP, its deflator | The World Bank's growth rates |
# | Private investment | Total investment at the World Bank's growth rates, times AMECO's private share |
# | Trade balance, government consumption's share of GDP | The World Bank's |
# | Debt ratio | AMECO's debt over the World Bank's GDP. Where that is missing, the ratio of the two GDPs is carried back |
# | Private consumption, the interest rate, other shares | AMECO's |
#
# Wherever else the World Bank has no figure, AMECO's stands. The paper's description of its data gives
# some checks that need no estimate.

# %% tags=["hide-input"]
debts = {title: LeastSquares(data).sample["D"] for title, data in panels.items()}
described = pd.DataFrame(
    {
        title: {
            "Lowest": debt.min(),
            "5th percentile": debt.quantile(0.05),
            "95th percentile": debt.quantile(0.95),
            "Highest": debt.max(),
            "Highest in Cyprus": debt["Cyprus"].max(),
        }
        for title, debt in debts.items()
    }
)
printed = paper["published"][["nt.debt.lowest", "nt.debt.p95", "nt.debt.highest"]].map(
    "{:.0f}".format
)
described["Paper"] = [printed.iloc[0], "", *printed.iloc[1:], "70 or more"]
page.table(
    described,
    digits=1,
    caption="Debt ratios in 1970–2010, in % of GDP. The paper takes only countries whose debt reached 70%, and Cyprus is among them.",
)


def growth_in(country, year):
    spending = {title: data.loc[country, "G"] for title, data in panels.items()}
    return {title: 100 * (one[year] / one[year - 1] - 1) for title, one in spending.items()}


growth = growth_in("Bulgaria", 1998)
page.say(f"""
    Revisions matter most for the observations with most weight. In 1998, Bulgaria's real government consumption
    grew by {number(growth["AMECO 2018"], 0)}% according to AMECO 2018, and by {number(growth["ESA 95 hybrid"], 0)}% in the hybrid.
    The hybrid may have flaws of its own. Its series for Ireland grows by {number(growth_in("Ireland", 1970)["ESA 95 hybrid"], 0)}% in 1970, against
    {number(growth_in("Ireland", 1970)["AMECO 2018"], 0)}% in AMECO 2018. Where the two part widely, the World Bank's series may have a break, and it
    enters the trends. We leave the published figures as they are.
""")

# %% [markdown]
# ## What still differs
#
# Four headline numbers led us to look further: the threshold of 65%, the year in which cumulative GDP
# turns negative at that ratio, and the years in which spending turns negative at 35% and at 112% debt. Each
# change below has some ground, and predicts more than those four. All but the last two are also choices
# of the specification curve; those two contradict the paper's text or AMECO's figures.
#
# | Change to the baseline | Its ground | What else it predicts |
# |---|---|---|
# | Debt in levels | Section 5 says that debt is "already" in % of GDP, and converts only spending and investment from logs | Table 1's row for debt holds; changes of sign in Table 2 are final |
# | A constant and debt as regressors | The toolbox has both, and section 4.2 says that debt "enters in levels" too | The tables' other cells move towards the paper's |
# | Country trends as regressors | Section 4.1 says that the model includes country effects and trends | The same |
# | Trends to 2012 | A file of Spring 2011 that starts in 1960 ends with forecasts to 2012. We have only outturns | The same |
# | Germany from 1991 | AMECO lists West Germany apart, and the paper mentions no splice | The same |
# | Investment over the GDP deflator | The paper does not name its deflator | The rows for investment move towards the paper's |
# | This year's debt as the interaction | The toolbox does not lag its interaction, though the paper says that it does | The tables' other cells move towards the paper's |
# | No debt below 18% | The paper gives 18% as its lowest ratio | The same |

# %% tags=["hide-input"]
tried = pd.DataFrame(
    {
        name: curve.least_squares_numbers(panel, **nt.BASELINE | changes)
        for name, changes in {"Baseline": {}, **HYPOTHESES}.items()
    }
).T
open_numbers = {
    "nt.threshold": "Threshold",
    "nt.cumsign.y.d65": "Cumulative GDP at 65%",
    "nt.sign.g.d35": "Spending at 35%",
    "nt.sign.g.d112": "Spending at 112%",
}
table = pd.concat([paper["published"].rename("Paper").to_frame().T, tried])[list(open_numbers)]
table = table.rename(columns=open_numbers).map(partial(number, digits=0))
page.table(
    table.join(counted(tried).astype(str)).fillna(""),
    caption="The four numbers under each change, and how many published numbers then hold. The threshold is in % of GDP, and the next three columns are years.",
)

# %% tags=["hide-input"]
ours = pd.concat(
    page.once(compute, panel, draws=draws, **nt.BASELINE)
    for compute in (results.table_numbers, results.text_numbers)
)[paper.index]
holds, counts = reported.holding(tried), reported.held(tried)
levels = LeastSquares(panel, **nt.BASELINE | HYPOTHESES["Debt in levels"])
total = levels.path("Y", 109, summed=True)
better = counts.index[counts[reported.HEADLINE] > counts[reported.HEADLINE]["Baseline"]]
page.say(f"""
    **We adopt none of them.** Of the {len(HYPOTHESES)}, {len(better) or "none"} would make more headline numbers hold.

    - **Debt in levels** is the most serious rival. It moves the threshold to
      {number(tried["nt.threshold"]["Debt in levels"], 0)}, and {holds.filter(like="sign.d.").loc["Debt in levels"].sum()} of the three
      cells for debt in Table 1 hold, against {holds.filter(like="sign.d.").loc["Baseline"].sum()}. But the paper says that
      cumulative responses never change sign twice, and that GDP's ends clearly below zero at high debt. With debt
      in levels, that response at 109% has its low at {number(total.min())} and ends at {number(total[-1])}. Section 3 also says
      outright that every variable but the trade balance is in logs. We kept logs before we saw the held-out
      numbers, of which {counts[reported.SET_ASIDE]["Debt in levels"]} hold with levels and {counts[reported.SET_ASIDE]["Baseline"]} with logs.
    - **Germany from 1991** gives a threshold of {number(tried["nt.threshold"]["Germany from 1991"], 0)}, and holds
      {counts[reported.SET_ASIDE]["Germany from 1991"]} held-out numbers. Its only ground is the paper's silence, and we do not let
      the held-out numbers choose. The authors' count of observations would settle it, but the paper gives none.
    - **No debt below 18%** leaves {counts[reported.HEADLINE]["No debt below 18%"]} headline numbers holding. It removes Bulgaria's last
      years, among others. We take the paper's 18% for a description, and not for a rule; our 5th
      percentile is {number(described["ESA 95 hybrid"]["5th percentile"], 0)}%.
""")

# %% [markdown]
# ### How well do the data fix a threshold?
#
# The threshold is the lowest debt ratio at which the *median* cumulative response of GDP dips below zero
# within twenty years. The paper gives it no band. We can ask instead how many of the posterior draws dip
# below zero at each ratio.

# %% tags=["hide-input"]
ratios = (20, 30, 40, 50, 65, 85, 109)
loss = page.once(results.probability_of_loss, panel, ratios, draws=draws, **nt.BASELINE)
page.table(
    pd.DataFrame(
        {
            "Chance that cumulative GDP turns negative, %": 100 * loss["chance"],
            "Lowest point of its median, % of GDP": loss["lowest median"],
        }
    ).rename_axis("Debt, % of GDP"),
    digits={"Chance that cumulative GDP turns negative, %": 0},
    caption="The threshold is near the ratio at which the chance passes 50%. The more slowly the chance rises, the less the data say about it.",
)
near, right = reported.holding(readings), reported.holding(ours.to_frame().T).iloc[0]
lowest = loss["lowest median"][65]
verdict = "holds" if right["nt.threshold"] else "is not reproduced, and we do not know why"
page.say(f"""
    Our threshold is {number(ours["nt.threshold"], 0)}. The chance of a loss is {loss["chance"][30]:.0%} at a debt ratio of 30%, and
    {loss["chance"][65]:.0%} at 65%. There the median's lowest point is {number(lowest)}% of a year's GDP, which is as much as
    {number(abs(lowest) / 15)}% a year for fifteen years. A response that much higher would put the threshold there.

    The paper's 65% holds in {near["nt.threshold"].sum()} of the {len(readings)} readings of the specification curve. In
    {(near["nt.threshold"] & near["nt.cumsign.y.d65"]).sum()} of those, so does the year in which the sign changes at that ratio. No reading holds
    more than {scores[reported.HEADLINE].max()} headline numbers. We cannot say which reading, if any, is the authors'. On ours,
    **the threshold {verdict}.**
""")

# %% [markdown]
# ## Errata and conventions
#
# - The paper gives 112% as the 95th percentile of debt, and also says that about 5% of observations
#   lie above 130%. Both cannot hold. We score the first.
# - Its text says that spending never turns negative below a debt ratio of 37%, and its Table 1 has spending
#   turn negative at 35%. We score both.
# - Its text says that GDP first turns negative at about 35% debt, but also that GDP only reverts to trend,
#   "after approximately 10 years", up to 60%. The second statement seems to be about the bands. We score the first.
# - It says that every variable but the trade balance is in logs, and later that debt is already in %
#   of GDP. We take logs and convert the response back.
# - Its equation (2) puts $A_0^*$ to the left of the row $y_{it}$. It belongs on the right, as in {eq}`nt-model`.
# - It does not say whether its tables call the year of the shock 0 or 1. It must be 0, since Table 1 has
#   cells equal to 1 and a response cannot change sign in the year that it starts. Five cells of the tables
#   are dashes, which the chapter shows but we cannot score.
# - Its text names only the outer columns of Figures 2 and 3, at 40% and 109%. We take 60% and 90% from
#   Table 1. Where it speaks of low debt, or of high debt, we score at 40% and at 109%.
# - We search for a threshold between the 5th and the 95th percentile of debt, as the paper does. If the
#   sign already changes at the lower end, the threshold is not identified, and we leave it empty.
#
# ## Scorecard
#
# These are posterior medians of our baseline on the ESA 95 hybrid. A year of crossing is a delicate
# statistic: where a response runs close to zero, a small shift moves it a long way, and even the seed can
# move it by a year. The rule is also generous here. A count of years is close if it is one year off, however
# small it is, and the ladder's figure shows which numbers hold only at the very edge of the band.

# %% tags=["hide-input"]
no_change = "The median does not make this change of sign within 20 years."
at_the_end = "The sign already changes at the lowest ratio searched, the 5th percentile of debt."
why_empty = {
    "nt.sign.g.d35": f"{no_change} The paper's text says the same of all ratios below 37%.",
    **dict.fromkeys(
        paper.filter(like="sign.d.", axis=0).index,
        "Debt rises on impact, so it cannot change from negative to positive.",
    ),
    "nt.text.threshold.y": at_the_end,
    "nt.text.threshold.cum_i": at_the_end,
}


def note(name):
    cures = [change for change in HYPOTHESES if holds.loc[change, name]]
    tested = f"Cause unknown: it holds under none of the {len(HYPOTHESES)} further changes tried."
    if cures:
        tested = f"Cause unknown. It holds under changes that we do not adopt: {'; '.join(cures)}."
    return ByGap(tested, tested, tested, empty=f"{why_empty.get(name, no_change)} {tested}")


notes = {name: note(name) for name in right.index[~right]}
notes["nt.debt.lowest"] = ByGap(
    smaller="All three vintages have lower ratios, in the 1970s and in Bulgaria's last years. The paper's figure lies near our 5th percentile."
)
page.score(ours.to_dict(), notes=notes, held_out=[HELD_OUT])

# %% [markdown]
# ```{book-results} nickel_tudyka
# ```
