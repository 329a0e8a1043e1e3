# %% [markdown]
# # Clemens, Michelsen & Rieth: what does a euro of public investment buy?
#
# When Germany spends one more euro on roads, railways and schools, by how much does its GDP rise?
# {cite:t}`clemens2025estimation` answer: by about two euros, partly because private firms
# invest alongside. Their evidence is a list of federal investment programmes, dug out of the
# finance ministry's archive, which they use as an instrument in a vector autoregression (VAR).
#
# **We can rebuild their method and nearly their instrument, but we lack their key series.** The
# Federal Statistical Office publishes quarterly government investment since 1970; we could not
# obtain it for the years before 1991. Unless you [supply it](cmr-own-data), this chapter imputes
# those quarters, and its data are a *substitute*. On them the first years of the paper's multiplier
# come out about right. That does not confirm the paper, because the largest programmes began in
# [unusually mild winters](cmr-winters), when building goes well anyway.

# %% tags=["parameters"]
data_file = ""  # Your own series for this page alone; PAPERLIB_GERMAN_DATA sets them for all.

# %% tags=["hide-input"]
import pandas as pd

from paperlib.notebooks import Page
from paperlib.papers.clemens_michelsen_rieth import svar
from paperlib.papers.clemens_michelsen_rieth.svar import (
    exhibits,
    experiments,
    figures,
    scores,
    weather,
)
from paperlib.papers.clemens_michelsen_rieth.svar.instrument import programmes
from paperlib.papers.clemens_michelsen_rieth.svar.pages import book_euro_area
from paperlib.papers.clemens_michelsen_rieth.svar.reconstruction import predictor_table
from paperlib.papers.clemens_michelsen_rieth.svar.series import SPENDING, VARIABLES, WEATHER
from paperlib.papers.clemens_michelsen_rieth.svar.specification import prepare
from paperlib.report.scorecard import published
from paperlib.timeseries.imputation import pattern_regression
from paperlib.timeseries.svar.imputed import imputed_multiplier_sets

page = Page("clemens_michelsen_rieth")
draws = page.pick(full=1000, quick=200)
data, baseline = svar.book_data(page, data_file)
euro_area = book_euro_area(page, data, data_file)
inputs = prepare(data, **baseline)
instrument = inputs.instrument
ONE_DECIMAL = dict.fromkeys(["F", "Robust F", "Impact", "1 year", "3 years", "10 years"], 1)

ours = scores.of_instrument(data) | page.once(scores.of_baseline, data, **baseline)
shown = ["instrument.sd", "f.ols", "impact.ig", "impact.i", "impact.y"]
shown += [f"multiplier.{when}" for when in ("impact", "y1", "y3", "y10")]
printed = published("clemens_michelsen_rieth").loc[[f"cmr.{name}" for name in shown]]
glance = pd.DataFrame({"Published": printed["published"], "Ours": printed.index.map(ours)})
glance.index = [text[0].upper() + text[1:] for text in printed["quantity"]]
page.table(glance, caption="The chapter at a glance. Impacts are in percent of trend GDP.")

# %% [markdown]
# ## The instrument
#
# Governments often invest *because* the economy is weak, so the plain correlation of investment
# with GDP mixes cause and effect. The way out is to find spending that was decided for other
# reasons. The authors read the records of 24 programmes, and discard the seven that answered a
# recession or came with other spending.

# %% tags=["hide-input"]
table = programmes().rename_axis("No.").rename(columns=str.capitalize)
page.table(
    table.rename(columns={"Volume": "Billion euros"}),
    "Table 1",
    caption="Federal investment programmes, as the paper lists them. The last column is ours: it is model-labelled, from the titles and the paper's text.",
    data="none",
)

# %% [markdown]
# The instrument $m_t$ is a programme's whole volume, in percent of that year's GDP: positive in
# the quarter in which it starts, negative in the one in which it expires, and otherwise zero.
# It need not measure spending well. It need only move with surprises in public investment, and
# with no other shock.

# %%
page.figure(
    figures.instrument(instrument, exhibits.detrended_investment(data, **baseline)),
    "Figure 1",
    caption="The instrument and government investment. Most of the large programmes start before 1991. Where quarters are imputed, the line is their mean.",
    alt="Bars for the instrument, a few of them near one percent of GDP, over a line for detrended government investment.",
)
page.say(
    f"""
    The instrument is not zero in {(instrument.dropna() != 0).sum()} quarters, against the paper's 24.
    It runs from {instrument.min():.2f} in {instrument.idxmin()} to {instrument.max():.2f} in
    {instrument.idxmax()}; the paper reports −0.69 in 1981Q4 and 1.12 in 1989Q1. The years before 1991
    hold {(instrument[:"1990Q4"] ** 2).sum() / (instrument**2).sum():.0%} of its sum of squares.
""".replace(" -", " −")
)

# %% [markdown]
# ## The data
#
# The VAR has six quarterly series for 1970-2018, each real, per head and in percent of trend GDP.
# Since all share one unit, the ratio of two responses is in euros per euro.
#
# | Series | The paper | Our substitute |
# |---|---|---|
# | GDP, private and government consumption | Federal Statistical Office | OECD national accounts |
# | Government capital formation | Quarterly throughout | Its annual share of all investment (AMECO), with its own quarterly pattern from 1991 and an **imputed** one before |
# | Investment grants, added to it | Finance statistics from 1991; before that, 22% | 22% throughout |
# | Private investment | Measured | Total investment less government capital formation |
# | Taxes | Quarterly revenue | The annual tax ratio (OECD), smoothed, times GDP; quarterly revenue from 2002 (Eurostat) |
#
# West Germany is linked to united Germany in 1991. The pattern for 1991-2001 is model-transcribed
# from a compilation of official figures that are not seasonally adjusted; we remove each quarter's
# mean. From 2002 it is Eurostat's adjusted series.
#
# ### Imputing the missing quarters
#
# For 1970-1990 we know each year's government investment, but not how it fell across the quarters.
# Two things that we do know are informative. Government investment is part of total investment.
# And most of it is construction, which stops in a frost.
#
# Call $\tilde g_t$ the logarithm of government investment over the smoothest path with the same
# annual means, and $\tilde I_t$ the same for total investment. Let $w_t$ be the quarter's mean
# temperature less its norm, counting December to March only, and also net of its smoothest path
# (German Weather Service). On the years of record, 1991-2018, we fit
#
# $$ \tilde g_t = \beta_I \tilde I_t + \beta_w w_t + e_t. $$
#
# A prediction from this equation would be too smooth, since it lacks the errors $e_t$. So we draw
# many series that could have been, which is called *multiple imputation*. Each draw refits the
# equation on years sampled with replacement, gives every missing year the four errors of a year of
# record, and is adjusted to the known annual means. We estimate the VAR on each draw, and report
# the mean of the responses and the median of each test statistic. The bootstrap is spread over the
# draws, so that the bands include our doubt about the data.

# %% tags=["hide-input"]
if baseline:
    rule = pattern_regression(data[SPENDING], predictor_table(data), until=1990)
    drawn = pd.DataFrame(inputs.completed[..., 0].T, data.index)
    page.figure(
        figures.imputations(drawn[:"2002Q4"], prepare(data).series[SPENDING]),
        caption="Government investment, imputed until 1990 and on record from 1991. Relative to its level, an imputation is about as rough as the record. Interpolation has no quarterly surprises at all.",
        alt="A jagged line inside a shaded band until 1990, around a smooth dashed line. From 1991 the jagged line continues alone.",
    )
    page.say(f"""
        The slope on total investment is {rule.slopes["total investment"]:.2f}, and a quarter that is one degree
        milder adds {100 * rule.slopes["weather"]:.1f}% to government investment. The two explain
        {rule.r_squared:.0%} of its movement within the year, or {rule.r_squared_left_out:.0%} when each year is predicted
        from the others alone. We draw {drawn.shape[1]} series. No result of the paper enters them, but the
        method was picked from among several [with those results in view](clemens_michelsen_rieth_notes.py).
    """)
else:
    page.say("Your series are used as they are, so nothing on this page is imputed.")

# %% [markdown]
# ## The method
#
# A VAR forecasts the six series $y_t$ from four of their lags and from controls $x_t$: a trend, and
# dummies for the quarter, reunification and the financial crisis.
#
# $$
# y_t = c + A_1 y_{t-1} + \dots + A_4 y_{t-4} + \Gamma x_t + u_t,
# \qquad u_t = b\,\varepsilon_t + \text{other shocks}.
# $$
#
# The forecast errors $u_t$, with covariance $\Sigma$, mix all the shocks of the quarter. We want
# $b$, the impact of the investment shock $\varepsilon_t$. If the instrument is correlated with that
# shock alone, the other shocks drop out of its covariance with the errors, and $b$ is left, up
# to scale {cite:p}`stock2012disentangling,mertens2013dynamic`:
#
# $$
# \gamma = \operatorname{cov}(u_t, m_t) \propto b,
# \qquad b = \frac{\gamma}{\sqrt{\gamma' \Sigma^{-1} \gamma}}.
# $$
#
# The second equation scales the shock to one standard deviation. The VAR then carries $b$
# forward in time. This is a *proxy SVAR*. The multiplier after $h$ quarters is the sum of GDP's
# responses so far over the sum of government investment's.
#
# Everything hangs on the first element of $\gamma$, which ends up in a denominator. The
# *first-stage* $F$ statistic tests whether it differs from zero, and by a rule of thumb an
# instrument with $F$ below 10 is weak. In the call below, `baseline` asks for the imputation.

# %%
responses = svar.estimate(data, draws=draws, warn=False, **baseline)
multiplier = svar.multiplier(responses)

# %% [markdown]
# ## Responses and the multiplier

# %% tags=["hide-input"]
page.figure(
    figures.responses(responses),
    "Figure 2",
    caption="Responses to one standard deviation of the shock, with one and two standard errors from the paper's wild bootstrap. Compare the two investment panels with the published impacts.",
    alt="Six panels of responses over twenty quarters with shaded bands. Diamonds mark the published impacts on government investment, private investment and GDP.",
)
page.figure(
    figures.multipliers(multiplier),
    "Figure 3",
    caption="The cumulative multiplier, with 68% and 95% bands from the wild bootstrap. On imputed data they are percentiles, since a few replications with almost no spending would set a standard error.",
    alt="The multiplier over twenty quarters with shaded bands, and three diamonds near 2 for the published values.",
)
stage = responses.diagnostics
page.say(f"""
    The multiplier is {ours["cmr.multiplier.y1"]:.1f} after a year, {ours["cmr.multiplier.y3"]:.1f} after three and
    {ours["cmr.multiplier.y10"]:.1f} after ten; the paper has 2.3, 2.5 and 1.7. The first-stage $F$ is
    **{stage["F"]:.1f}**, or {stage["robust F"]:.1f} allowing for heteroskedasticity, against the
    paper's 12.2 and 32.5. On these data the instrument
    {"is weak" if min(stage["F"], stage["robust F"]) < 10 else "passes the rule of thumb"}.
""")

# %% [markdown]
# ### How sure can we be?
#
# Less sure than those bands say. The wild bootstrap makes new samples by flipping the sign of
# each quarter's errors and instrument together. That leaves their product, and so $\gamma$, almost
# unchanged: the bands leave out the very uncertainty that matters most
# {cite:p}`jentsch2019dynamic`. A *block* bootstrap resamples stretches of history and does not
# have this flaw, so `paperlib`'s default is one of that kind.
#
# Neither is built for a denominator that might be zero. *Anderson-Rubin* sets
# {cite:p}`montielolea2021inference` are. They hold each multiplier $M$ for which "output less $M$ times
# spending does not respond" cannot be rejected, and they are unbounded when the data cannot tell.
# The [appendix](clemens_michelsen_rieth_svar_appendix.py) counts how often each kind of band
# covers a known truth.

# %%
block = svar.multiplier(
    svar.estimate(data, draws=draws, bootstrap="block", bands="efron", warn=False, **baseline)
)
sets = imputed_multiplier_sets(
    inputs.fits(), instrument, spending="government_investment", output="gdp", level=0.95
)

# %%
page.figure(
    figures.three_kinds_of_band(multiplier, block, sets),
    caption="One estimate, three 95% bands: from the wild bootstrap, from the block bootstrap, and Anderson-Rubin sets. Bands may run off the axis; arrows mark a set that has no end.",
    alt="Three panels of the same multiplier, with a band from each of the three methods.",
)
page.say(
    f"""
    After one year the wild bootstrap allows {multiplier.band(0.95)[0][3, 0]:.1f} to
    {multiplier.band(0.95)[1][3, 0]:.1f}, the block bootstrap {block.band(0.95)[0][3, 0]:.1f} to
    {block.band(0.95)[1][3, 0]:.1f}, and the Anderson-Rubin set is
    {"bounded" if sets.bounded[3, 0] else "**unbounded**"}: {sets.to_frame()["set"][3]}.
    {"All three include the spread between imputations, but take the imputing equation to be right." if baseline else ""}
""".replace(" -", " −")
)

# %% [markdown]
# (cmr-gap)=
# ## How much rests on the imputation?
#
# A proxy SVAR lives on what happens *in the quarter* in which a programme starts, and most of the
# large programmes start in the imputed years. Total investment is also in the VAR, so imputing from
# it might build the answer in. The weather is in no equation of the VAR, which makes the row
# "weather alone" the check on that.

# %% tags=["hide-input"]
rebuilt = exhibits.completions(data, **baseline) if baseline else exhibits.reconstructions(data)
page.table(
    rebuilt,
    caption="Other ways to fill in the quarters. Public, Private and GDP are impacts in percent of trend GDP; the later columns are multipliers.",
    digits=ONE_DECIMAL,
)
if baseline:
    on_impact = rebuilt["Impact"]
    recorded = rebuilt.loc["Sample from 1991, nothing filled in"]
    page.say(f"""
        From the weather alone the multiplier on impact is **{on_impact["Imputed from weather alone"]:.1f}**, beside
        {on_impact.iloc[0]:.1f} from both predictors and {on_impact["Imputed from total investment alone"]:.1f} from total
        investment alone. With interpolated quarters it is {on_impact["Interpolated"]:.1f}.

        Imputation has a bias of its own. It cannot see a programme that raises government's *share* of
        investment within the year, and so books part of such a jump as private. Hide the record until 2001
        and impute those years too, and the multiplier on impact goes from {on_impact.iloc[0]:.1f} to
        {on_impact["Record hidden until 2001, imputed"]:.1f}.

        The last row uses only quarters that are on record. It gives {recorded["Impact"]:.1f} on impact and
        {recorded["1 year"]:.1f} after a year, with an $F$ of {recorded["F"]:.1f}. Any gap to the paper in that row
        cannot be blamed on filled-in quarters. But that sample is short, and has lost most of the large programmes.
    """)

# %% [markdown]
# ### Why not interpolate?
#
# Interpolation spreads a quarter's jump over its neighbours, so the surprise all but vanishes from
# public investment. GDP still jumps. So does total investment, and the jump is booked as private.
# Real data cannot show how much harm that does, since we do not know their true multiplier. So build an
# economy where we do. In it, public investment $g_t$ has a persistent shock of the paper's size,
# which the real instrument tracks about as well as in the paper. Every euro draws in one of private
# investment $i_t$, and a business cycle $x_t$, against which policy leans a little, does the rest:
#
# $$
# \begin{aligned}
# g_t &= 0.4 g_{t-1} + 0.3 g_{t-2} + 0.2 g_{t-3} + 0.18\,\varepsilon_t - 0.06\,\eta_t, \\
# x_t &= 0.85 x_{t-1} + 0.9\,\eta_t, \\
# i_t &= g_t + 0.4 x_t + \text{noise}, \\
# \text{GDP}_t &= 2 g_t + x_t.
# \end{aligned}
# $$
#
# Its multiplier is exactly 2 at every horizon. We simulate it many times, hide some of the quarterly
# record of $g_t$, interpolate, and estimate.

# %%
experiment = page.once(
    experiments.interpolation_experiment, instrument, samples=page.pick(full=500, quick=30)
)
typical = experiment.groupby("record", sort=False).median()

# %% tags=["hide-input"]
page.figure(
    figures.interpolation(experiment, experiments.MULTIPLIER),
    caption="Estimates from the simulated economy: the median, and the middle 50% and 80% of samples. Dashed lines mark an F of 10 and the true multiplier.",
    alt="As more years are interpolated, the first-stage F falls and the estimated multiplier rises far above its true value of 2.",
    data="none",
)
page.table(
    typical.rename_axis("Public investment recorded"),
    caption="Medians in the simulated economy. The true impacts are 0.18, 0.18 and 0.36, and the true multiplier is 2.",
    digits=dict.fromkeys(["F", "Impact", "1 year", "3 years"], 1),
    data="none",
)
full, like_ours = typical.loc["Quarterly throughout"], typical.loc["Annual until 1990"]
page.say(f"""
    With the whole record the method works: the median estimate on impact is {full["Impact"]:.1f}.
    Interpolate until 1990, and $F$ falls from {full["F"]:.1f} to {like_ours["F"]:.1f}, part of the public
    impact moves into the private column, and the multiplier becomes **{like_ours["Impact"]:.1f}**.
    This shows what interpolation can do to a true multiplier of 2. It does not show that
    Germany's is 2.
""")

# %% [markdown]
# (cmr-winters)=
# ## The programmes began in mild winters
#
# The instrument is valid only if it moves with no other shock. A mild winter is such a shock: it
# raises public construction, private construction and GDP in the same quarter, and seasonal
# adjustment removes only the *usual* winter. No government can time a programme by the weather.
# But with only a few large events, chance is enough.

# %% tags=["hide-input"]
if WEATHER in data:
    winters = weather.first_quarters(data)
    largest = winters.nlargest(3, "instrument").sort_index()
    page.figure(
        figures.winters(winters),
        caption="The temperature of each first quarter. A number is the instrument in that quarter, in percent of GDP. Look at the winters in which the three largest programmes start.",
        alt="Bars for each winter's temperature above or below normal, with those of the programmes' starts and ends marked.",
    )
    controlled = weather.with_controls(data, **baseline)
    page.table(
        controlled,
        caption="The baseline, with the winter's temperature among the VAR's controls.",
        digits=ONE_DECIMAL,
    )
    total = weather.for_total_investment(data)
    plain, held = controlled.iloc[0], controlled.iloc[1:]
    page.say(f"""
        The instrument's three largest winter values come in {", ".join(largest.index.astype(str))}. Among
        {len(winters)} first quarters, with the mildest first, these rank
        **{", ".join(largest["rank"].astype(str))}**. Over all quarters its correlation with $w_t$ is
        {weather.correlation(data):.2f}. With the weather held fixed, $F$ goes from {plain["F"]:.1f} to between
        **{held["F"].min():.1f} and {held["F"].max():.1f}**, and the multiplier on impact from {plain["Impact"]:.1f} to between
        {held["Impact"].min():.1f} and {held["Impact"].max():.1f}.

        *Total* investment is on record in every quarter, so the same check on it involves no imputation.
        In a VAR with the total in place of its two parts, the instrument's $F$ goes from {total.iloc[0]:.1f} to between
        {total.iloc[1:].min():.1f} and {total.iloc[1:].max():.1f}.
    """)
else:
    page.say("This check needs the weather series, which is among the public sources.")
if baseline:
    page.say("""
        Our imputed quarters know of a programme only through total investment and the weather. So
        whatever strength the instrument gains from them, it owes in part to those winters, and
        agreement with the paper does not confirm its identification. Nor does this refute it,
        since we could not make the check on the authors' own series of government investment.
    """)

# %% [markdown]
# ## Other identifications, other countries
#
# Without a narrative instrument one must assume something about how investment reacts to GDP within
# the quarter. A *Cholesky* ordering assumes that it does not. *Indirect* identification
# {cite:p}`caldara2017analytics` estimates the reaction, with an instrument that moves GDP, and takes
# what is left as the shock. The paper does so with oil prices in a panel of euro-area countries,
# and with foreign growth for German government consumption.

# %% tags=["hide-input"]
compared = exhibits.other_identifications(data, euro_area, **baseline)
page.figure(
    figures.multipliers(multiplier, compared),
    "Figure 4",
    caption="Multipliers under other identifications. A line that leaves the frame has a denominator near zero.",
    alt="The baseline multiplier with its bands, beside lines for Cholesky and indirect identification in Germany and the euro area.",
    partial="The panel holds France, Italy and Spain only, with the price of West Texas oil; government consumption lacks world industrial production as its second instrument."
    if euro_area is not None
    else "Only Germany's Cholesky line: the others need the public sources.",
)
page.table(
    exhibits.summary({"Baseline": multiplier, **compared}),
    caption="The same lines in numbers. Read the F first: an indirect estimate with an F far below 10 is noise. The paper's two have an F of about 10.",
    digits=1,
)

# %% [markdown]
# ## How much the shock explains, and what else moves

# %% tags=["hide-input"]
shares = exhibits.variance_table(data, **baseline)
page.table(
    shares.rename(columns=VARIABLES),
    "Table 2",
    caption="The shock's share, in percent, of each variable's forecast error variance.",
    digits=1,
)
page.say(f"""
    Over a year the shock explains {shares.loc[4, "government_investment"]:.0f}% of the surprises in
    government investment and {shares.loc[4, "private_investment"]:.0f}% of those in private
    investment; the paper has 53% and 22%. Over five years it explains {shares.loc[20, "gdp"]:.0f}% of
    those in GDP, against the paper's 17%.
""")

# %% tags=["hide-input"]
if wider := exhibits.economy_wide(data, draws=draws, **baseline):
    page.figure(
        figures.economy_wide(wider),
        "Figure 5",
        caption="Each variable joins the VAR alone; one and two wild-bootstrap standard errors. The paper finds higher interest rates and real wages, lower unemployment and little inflation.",
        alt="Nine panels with the responses of the budget balance, interest rates, prices, wages, unemployment, the exchange rate and net exports.",
        partial="Corporate and bank bond yields and the credit spread are missing. The interbank rate replaces the one-year rate. The budget balance and the wage are interpolated, and until 1994 the deflator follows consumer prices within the year.",
    )
else:
    page.missing("Figure 5", "Its variables need the public sources.")
page.missing(
    "Figure 6",
    "We could not obtain quarterly investment by sector and type (construction, equipment, other), nor investment grants. Our sources have the types only by year, and for all sectors together.",
)

# %% [markdown]
# ## Roads, schools or grants?
#
# Splitting the programmes by kind gives an instrument for each. A fourth uses the programmes that
# were *discarded*. Those came in recessions, so if the sorting matters they should make investment
# look useless, and in the paper they do.

# %% tags=["hide-input"]
kinds = ["infrastructure", "education", "grants", "endogenous"]
by_kind = exhibits.variations(
    data, {kind.capitalize(): {"kind": kind} for kind in kinds}, **baseline
)
by_kind = {kind: svar.multiplier(result) for kind, result in by_kind.items()}
page.figure(
    figures.multipliers(multiplier, by_kind),
    "Figure 7",
    caption="The multiplier by kind of programme. The kinds are model-labelled, in Table 1.",
    alt="The baseline multiplier with its bands, and lines for infrastructure, education, grants and the discarded programmes.",
)
page.table(
    exhibits.summary(by_kind),
    caption="Each instrument rests on a handful of quarters, and then the robust F can mislead: check both. The paper's robust values are 33.0, 8.5, 8.4 and 6.2.",
    digits=1,
)

# %% [markdown]
# (cmr-own-data)=
# ## With the real series
#
# Fill in the {download}`template <../../data/calibration/clemens_michelsen_rieth/own_data_template.csv>`,
# as CSV or Excel. The paper's appendix A.1 names these sources, all at the Federal Statistical
# Office. The six series must be seasonally adjusted totals in one real unit, such as billions of
# chained euros (not index numbers), and linked across 1991.
#
# | Column | Take it from |
# |---|---|
# | `gdp`, `private_consumption` | National accounts, Fachserie 18, Reihe 1.2 |
# | `government_investment` | Reihe 1.3, plus investment grants to the private sector from the government finance statistics, deflated by the GDP deflator. Before 1991, scale up by 22% |
# | `private_investment`, `taxes` | Reihe 1.3: non-government investment, and total revenue |
# | `government_consumption` | The same accounts; the paper names no table |
# | `instrument` (optional) | The authors' series, with 0 where nothing happened. By default it is built from Table 1 |
# | `population`, `nominal_gdp` (optional) | Any unit; and billions of euros a year. By default from AMECO |
#
# Then name the file once:
#
# ```sh
# make book GERMAN_DATA=germany.csv
# ```
#
# That sets the environment variable `PAPERLIB_GERMAN_DATA`, which you can also set yourself. Every
# page that estimates on German data then uses your series, [How big is the multiplier?](../how_big.py)
# included. Nothing is imputed, and the German results are no longer labelled substitute. To change
# one page or scenario alone, set its parameter `data_file`. Without the book:
#
# ```python
# from paperlib.papers.clemens_michelsen_rieth import svar
#
# responses = svar.estimate(svar.read_own_data("germany.csv"))
# svar.multiplier(responses).to_frame()
# ```
#
# ## What holds
#
# On substitute data we recover the size of the shock, its split between public and private
# investment, and a multiplier of two to three over the first three years. We do not recover the
# multiplier after ten years, and our euro-area panel identifies nothing. The agreement rests on the
# imputed years, and the instrument's strength rests in part on three mild winters.
#
# The [appendix](clemens_michelsen_rieth_svar_appendix.py) tests the VAR and its bands, and the
# [sensitivity page](../sensitivity/clemens_michelsen_rieth_svar.py) has Figures A.5 to A.21. The
# [reproduction notes](clemens_michelsen_rieth_notes.py) have the readings that we tried, the errata and
# every score.
#
# ## Exercises
#
# ```{exercise}
# :label: cmr-total
# Interpolation moves the surprise between public and private investment, but leaves their sum
# alone. Compute GDP gained per euro of *total* investment over the first year, on the chapter's
# series and with annual figures throughout. Is it as fragile as the multiplier? Is it a multiplier?
# ```
#
# ```{solution-start} cmr-total
# :class: dropdown
# ```

# %%
for label, choices in {"Chapter's series": baseline, "Annual only": {"annual_until": 2018}}.items():
    year = svar.estimate(data, horizon=3, draws=0, warn=False, **choices).cumulated()
    public, private, gdp = year.select(
        ["government_investment", "private_investment", "gdp"]
    ).estimate[3]
    print(
        f"{label}: {gdp / public:.1f} per public euro, {gdp / (public + private):.1f} per euro of both"
    )

# %% [markdown]
# The second ratio is far steadier. But it is no policy multiplier: its denominator includes the
# private investment that the policy brought about, which is part of the effect.
#
# ```{solution-end}
# ```
#
# ```{exercise}
# :label: cmr-cholesky
# In the simulated economy public investment leans against the cycle. Predict the sign of the bias of
# a Cholesky ordering, work out its impact multiplier from the equations, and check by simulation.
# ```
#
# ```{solution-start} cmr-cholesky
# :class: dropdown
# ```
#
# Cholesky regresses GDP's surprise on investment's. Investment is high when the cycle is low, so the
# slope is too small: $2 - (0.06 \times 0.9) / (0.18^2 + 0.06^2) = 0.5$.

# %%
from paperlib import recursive_svar

economies = [experiments.economy(instrument, concentration=11, seed=seed) for seed in range(100)]
slopes = [svar.multiplier(recursive_svar(one, draws=0))["multiplier"][0] for one in economies]
print(f"Median Cholesky multiplier on impact: {pd.Series(slopes).median():.1f}")

# %% [markdown]
# ```{solution-end}
# ```
#
# ```{exercise}
# :label: cmr-stronger
# Would a much stronger instrument cure the bias from interpolation? Repeat the experiment with
# `concentration=100`, about nine times the strength used above.
# ```
#
# ```{solution-start} cmr-stronger
# :class: dropdown
# ```

# %%
strong = experiments.interpolation_experiment(instrument, samples=50, concentration=100)
print(strong.groupby("record", sort=False)[["F", "Impact", "3 years"]].median().round(1))

# %% [markdown]
# No. With part of the record interpolated $F$ now passes the rule of thumb, and the multiplier on
# impact is still too high. A large $F$ guards against sampling error, not against a mismeasured
# denominator. The bias is smaller after three years, because interpolation keeps annual sums.
#
# ```{solution-end}
# ```
