# %% [markdown]
# # Antolin-Diaz & Surico: the long run
#
# Most studies of government spending stop looking after five years. {cite:t}`antolindiaz2025long`
# look for fifteen, in US data that start in 1890. They find that a military build-up raises output
# twice: while the money is spent, and again about a decade later, when productivity has risen. They
# trace the second rise to public research and development.

# %% tags=["hide-input"]
from dataclasses import replace

import pandas as pd

from paperlib.notebooks import Page
from paperlib.papers import antolin_diaz_surico as ads
from paperlib.papers.antolin_diaz_surico import backcast, comparison, figures, inference, mechanism
from paperlib.report.plots import plot_responses
from paperlib.report.scorecard import ByGap, published

page = Page("antolin_diaz_surico")
draws = page.pick(full=5000, quick=200)
data = page.load(lambda: page.once(ads.load_data), stand_in=ads.stand_in_data)
baseline = page.once(ads.responses_under, data, ads.BOOK, draws=draws)
in_logs = ads.multiplier(baseline, data)

horizons = inference.TABLE_1_HORIZONS
printed = published(page.paper).published
table_1 = pd.Series({h: printed[f"ads.multiplier.h{h}"] for h in horizons})
excess = in_logs["multiplier"][horizons] / table_1 - 1
positive = (baseline.draws_of("gdp") > 0).mean(axis=0)
lower, upper = (limit[60, 0] for limit in in_logs.band(0.9))
page.say(f"""
    **What we find.** A dollar of spending buys **{in_logs["multiplier"][4]:.2f}** dollars of output
    after a year, and **{in_logs["multiplier"][60]:.2f}** after fifteen (90% band {lower:.1f} to
    {upper:.1f}). The paper has {table_1[4]:.2f} and {table_1[60]:.2f}. The posterior probability
    that GDP is above its path is {positive[40]:.0%} after ten years, and {positive[60]:.0%} after
    fifteen. Our multiplier departs from the printed one by {excess.min():+.0%} to
    {excess.max():+.0%}, depending on the horizon.
""")

# %% [markdown]
# On the real data the two booms in GDP, the multiplier's path and the late rise in productivity
# reproduce, though our bands are wider than the paper's. Military news probably raises R&D's share
# of spending too, but our R&D before 1920 is a backcast, and how sure that step is depends on it.
# We settled what the paper leaves open with its numbers in view, so the agreement is no independent
# test. The [reproduction notes](antolin_diaz_surico_notes) list each choice and what it changes.

# %% [markdown]
# ## The data
#
# Wars give the experiment. {cite:t}`ramey2018government` read the press for news of future defence
# spending, and put a present value on each piece of news. Since wars abroad do not wait for a
# recession at home, the news should be unrelated to the state of the economy.

# %%
page.figure(
    figures.data_overview(data),
    caption="The instrument, and what it should move. In the US record three wars hold nearly all the variance of the news.",
    alt="Three time series from 1890 to 2015: military news, the share of government spending in GDP, and log GDP per head.",
)

# %% [markdown]
# We do not have the authors' files, so we rebuilt each series from public sources. Yearly series
# become quarterly by the method of {cite:t}`chow1971best`, as in the paper.
#
# | Series | Our source | How it differs from the paper's |
# |---|---|---|
# | News, spending, GDP, deficit, debt | {cite:t}`ramey2018government` | The same source. We divide the news by the last quarter's GDP, and carry debt through its last two quarters by the deficit |
# | Short rate | The same, from 1915 | Before then, Balke and Gordon's commercial paper rate, less its premium in 1915–19 |
# | TFP, productivity, hours | {cite:t}`bergeaud2016productivity`, guided within the year by {cite:t}`fernald2012quarterly` from 1947 and by GDP before | Our own adjustment for utilisation |
# | Consumption, investment, trade | National accounts from 1929; {cite:t}`jorda2017macrofinancial` before | The paper has unpublished investment data for 1901–28. Ours may include public investment then |
# | Patents | Yearly grants, from a secondary compilation | The paper has a commercial database |
# | Public consumption, investment, R&D | National accounts from 1929; [a substitute](#ads-early) before | The authors digitised 1890–1928 themselves |
#
# Measured productivity rises in a war partly because machines and people are worked harder.
# Following {cite:t}`imbs1999technology` we infer both from what firms and workers would choose,
# and take them out:
#
# $$
# \log A^{\text{adjusted}} = \log A - \operatorname{cycle}\left[a\,\frac{\delta}{r+\delta}\log\frac{Y}{K} + \frac{1-a}{1+\chi}\log\frac{Y}{C}\right].
# $$
#
# Here $A$ is total factor productivity (TFP), and $Y$, $K$ and $C$ are output, capital and
# consumption. The capital share $a = 0.3$ is the source's. The paper gives no other value, so we assume
# depreciation $\delta = 0.08$, a real rate $r = 0.04$, and a curvature of the cost of effort $\chi = 1$.
# The two ratios also drift over decades, which is not utilisation. So we keep only the *cycle*: the
# gap from a Hodrick–Prescott trend with the standard smoothing for yearly data, 6.25. That choice
# matters, and the paper does not state its own.
#
# ## The method
#
# Seven series, with the news first, form a vector $y_t$ that depends on fifteen years of its own past:
#
# $$
# y_t = c + \sum_{\ell=1}^{60} B_\ell\, y_{t-\ell} + u_t, \qquad u_t \sim N(0, \Sigma).
# $$
#
# Each equation has 421 coefficients, and 444 quarters remain to estimate them. Least squares would
# fit noise. A [Minnesota prior](../methods/bayesian_var) pulls each series towards a simple
# autoregression, and pulls harder on distant lags (the paper's equation 4):
#
# $$
# \operatorname{Var}\big[(B_\ell)_{ij} \mid \Sigma\big] = \frac{\lambda^2}{\ell^{\alpha}}\,\frac{\Sigma_{ii}}{\psi_j},
# $$
#
# where $\psi_j$ is the residual variance of an AR(1) in series $j$. One artificial observation, of
# weight $1/\theta$, adds the belief that the series share a trend. The paper sets $\lambda = 0.36$,
# $\alpha = 2$ and $\theta = 0.01$, and so do we. The prior mean of a series' own first lag is 1 for
# spending, GDP and TFP, and 0.9 for the rest. `ads.BOOK` names these settings.

# %%
tightness = page.once(inference.best_tightness, data, ads.BOOK)
page.say(f"On our data the marginal likelihood peaks at $\\lambda = {tightness:.2f}$.")

# %% [markdown]
# The shock is the surprise in the news series, an *internal instrument*
# {cite:p}`plagborgmoller2021local`. It is scaled so that the extra spending of the first four
# quarters adds up to 1% of one quarter's GDP.
#
# ## Two booms

# %%
page.figure(
    plot_responses(baseline, figures.FIGURE_1),
    "Figure 1",
    caption="Responses to military news: posterior medians, with 68% and 90% bands. Look for the paper's second rise in GDP, some ten years on, when spending is far below its peak.",
    alt="Six panels of responses over 60 quarters: spending, GDP, TFP, the interest rate, the deficit and debt.",
)

# %% [markdown]
# ## The multiplier
#
# The present-value multiplier divides the discounted sum of the responses of GDP, $\hat y$, by that
# of spending, $\hat g$. Both are in logs, so the ratio is an elasticity, and dividing by $G/Y$
# turns it into dollars per dollar:
#
# $$
# M(h) = \frac{1}{G/Y}\;\frac{\sum_{j=0}^{h} (1+i)^{-j}\,\hat y_j}{\sum_{j=0}^{h} (1+i)^{-j}\,\hat g_j}.
# $$
#
# The paper uses the sample's median share of spending in GDP, $G/Y = 0.19$, and its mean interest rate, $i$.
# Two other scalings
# divide both series by a measure of GDP before estimation, and need no conversion.

# %%
scalings = {"Over last quarter's GDP": "previous_gdp", "Over potential GDP": "potential"}
multipliers = {"In logs": in_logs}
for title, scaling in scalings.items():
    responses = page.once(
        ads.responses_under, data, replace(ads.BOOK, scaling=scaling), draws=draws
    )
    multipliers[title] = ads.multiplier(responses, data)

# %%
page.figure(
    figures.multipliers(multipliers, table_1),
    "Figure 2",
    caption="The present-value multiplier under three scalings, with 68% and 90% bands, cut off at 0 and 4. Compare the first years with the last, and the lines with the paper's dots.",
    alt="Three panels of the multiplier over 60 quarters, each with the six values of the paper's Table 1 as dots.",
)

# %% tags=["hide-input"]
last = [f"{result['multiplier'][60]:.2f}" for result in multipliers.values()]
page.say(f"""
    After fifteen years the three scalings give {last[0]}, {last[1]} and {last[2]}. The paper says
    that all three of its own end between 1.7 and 2. A value outside that range is a miss of ours, and
    the [notes](#ads-scalings) show how much it depends on the reading.
""")

# %% [markdown]
# ## Is it the prior?
#
# With so many coefficients, the second boom might be the prior speaking. The paper tests that in
# five ways. The [sensitivity page](../sensitivity/antolin_diaz_surico) changes the sample and the
# prior (Figures 3 and 4), and the [Monte Carlo page](antolin_diaz_surico_monte_carlo) feeds the
# method data with no long-run effect (Table 2). Three more follow here.
#
# First, let the data choose the prior. Following {cite:t}`giannone2015prior`, a Metropolis chain
# draws $\lambda$, $\alpha$, $\theta$ and the weight $\mu$ of a sum-of-coefficients prior together
# with the coefficients.

# %%
hierarchical = page.once(inference.hierarchical_responses, data, ads.BOOK, draws=draws)

# %% tags=["hide-input"]
page.figure(
    plot_responses({"Hierarchical prior": hierarchical, "Baseline": baseline}, figures.FIGURE_1),
    "Figure 5",
    caption="Responses when the prior's settings are estimated too, with 68% and 90% bands. Compare GDP and TFP after 32 quarters with the dashed baseline.",
    alt="Six panels of responses under the hierarchical prior, with the baseline medians dashed.",
)
chain = pd.DataFrame(hierarchical.diagnostics["hyperparameters"])
settings = chain.quantile([0.05, 0.5, 0.95]).T.set_axis(["5%", "Median", "95%"], axis=1)

# %% tags=["hide-input"]
settings["Effective draws"] = pd.Series(hierarchical.diagnostics["effective_sample_size"])
page.table(
    settings.set_axis(["λ", "α", "θ", "μ"]),
    caption=f"The posterior of the prior's settings. The chain accepted {hierarchical.diagnostics['acceptance_rate']:.0%} of its proposals.",
    digits={"5%": 3, "Median": 3, "95%": 3, "Effective draws": 0},
)

# %%
page.say(f"""
    After ten years GDP is {hierarchical["gdp"][40]:+.2f}% off its path under this prior, and TFP
    {hierarchical["tfp"][40]:+.2f}%. The baseline has {baseline["gdp"][40]:+.2f}% and
    {baseline["tfp"][40]:+.2f}%. The paper finds that both rises survive.
""")

# %% [markdown]
# Second, ask how far a result would move if the prior's mean moved by one prior standard deviation.
# That is the prior sensitivity, PS, of {cite:t}`muller2012measuring`. His prior informativeness,
# PI, is the prior's share of the information, and $R^2$ says how nearly the result is linear in the
# parameters, which PI assumes.

# %% tags=["hide-input"]
muller = page.once(inference.sensitivity_table, data, ads.BOOK, draws=draws, unit_root_as_data=True)
as_prior = page.once(
    inference.sensitivity_table, data, ads.BOOK, draws=draws, unit_root_as_data=False
)

ours = comparison.table_1_scores(muller, with_covariance=True)
labels = {"": "Estimate", ".sd": "S.d.", ".ps": "PS", ".pi": "PI", ".r2": "R²"}
side_by_side = pd.DataFrame(
    {
        (label, source): [values[f"ads.{name}{key}.h{h}"] for name, h in muller.index]
        for key, label in labels.items()
        for source, values in (("ours", ours), ("paper", printed))
    },
    index=muller.rename({"gdp": "GDP", "multiplier": "Multiplier"}).index.set_names(
        [None, "Quarters"]
    ),
)
page.table(
    side_by_side,
    "Table 1",
    caption="Prior sensitivity and informativeness. The estimate is the mean, except that ours of the multiplier is the median: a few draws put its denominator near zero, and at long horizons they rule its mean. A cell is empty where one draw holds a tenth of the variance.",
)
gdp = muller.loc["gdp"]
wider = gdp.sd / [printed[f"ads.gdp.sd.h{h}"] for h in horizons]
page.say(f"""
    A shift of the prior moves the GDP response by at most
    {(gdp.corrected_sensitivity / gdp.sd).max():.1f} posterior standard deviations; the paper has
    about one half. Three cautions:

    - **Spread.** Our standard deviations for GDP are {wider.min():.1f} to {wider.max():.1f} times the
      printed ones. The [notes](#ads-spread) test five possible causes.
    - **Noise.** PS and $R^2$ add up squared covariances with 2,947 coefficients, each estimated from
      the draws. The table shows the values with that noise removed.
    - **PI** for GDP averages {gdp.informativeness.mean():.2f} when the artificial observation counts as
      data, as in the table, and {as_prior.informativeness["gdp"].mean():.2f} when it counts as prior.
      The posterior is the same. Without that observation the prior on the constant is nearly flat,
      which alone drives PI to zero. So the zeros are weak evidence that the prior is harmless.
""")

# %% [markdown]
# Third, drop the prior and the VAR altogether. [Local projections](../methods/identification)
# {cite:p}`jorda2005estimation` regress each future value on today's news.

# %%
projections = {
    "Local projections": inference.projected_responses(data, ads.BOOK),
    "With 43 principal components": inference.projected_responses(data, ads.BOOK, components=43),
    "Baseline VAR": baseline,
}

# %%
page.figure(
    plot_responses(projections, figures.FIGURE_1),
    "Figure 6",
    caption="Local projections with 60 lags of the news and the outcome and 20 of the rest, with 68% and 90% Newey–West bands. The dashed line replaces the other series' lags by principal components, after footnote 18.",
    alt="Six panels that compare two sets of local projections with the baseline VAR's responses.",
)

# %% [markdown]
# ## What carries the effect?
#
# The paper adds two private-sector series at a time to the VAR. It finds that the build-up first
# crowds out consumption, investment and patents, and that all three later rise with productivity.

# %%
private = page.once(mechanism.private_sector, data, ads.BOOK, draws=draws)

# %%
page.figure(
    figures.response_grid([(figures.TITLES[n], r, n) for n, r in private.items()], columns=2),
    "Figure 7",
    caption="The private sector after military news, with 68% and 90% bands. Each row is one VAR. Compare the sign in the first four years with that after eight.",
    alt="Eight panels: labour productivity, hours, unadjusted TFP, patents, consumption, investment, exports and imports.",
)

# %% [markdown]
# (ads-early)=
# ### The parts of public spending
#
# The rest of the paper splits public spending into consumption, investment and R&D. The national
# accounts do so from 1929, and the authors' own figures for the years before are not among our
# sources. **Figures 8 to 11 therefore use a substitute for 1890–1928**, which gives them the paper's
# sample and its sixty lags.
#
# | Part | Our series before 1929 |
# |---|---|
# | Investment | From 1914, the Bureau of Economic Analysis's Fixed Assets Table 7.5, model-transcribed. Before then it grows as public investment does in {cite:t}`kendrick1961productivity` |
# | R&D | From 1920, the same table. Before then, **a backcast**: R&D keeps its share of GDP, and so does not rise with the First World War |
# | Consumption | The rest of spending |

# %%
early = page.load(lambda: page.once(ads.load_early_shares), stand_in=ads.stand_in_early_shares)
split = ads.with_early_years(data, early)
studies = [mechanism.public_sector, mechanism.research_shock, mechanism.category_shocks]
public, research, categories = (page.once(study, split, ads.BOOK, draws=draws) for study in studies)

# %%
page.figure(
    figures.response_grid(
        [(figures.TITLES[n], r, n) for n, r in public.items()]
        + [("Its share of spending", r, "share") for r in public.values()],
        columns=3,
    ),
    "Figure 8",
    caption="The parts of public spending after military news, with 68% and 90% bands. The paper finds that investment leads, and that only R&D's share is higher in the long run.",
    alt="Six panels: the responses of public consumption, investment and R&D, and of their shares in total spending.",
    data="substitute",
)
page.table(
    research["correlations"]
    .rename({"gdp": "GDP", "tfp": "TFP"})
    .set_axis(["Median", "16%", "84%"], axis=1),
    caption="Correlation of the growth of public R&D with that of GDP and TFP, over swings longer than fifteen years: from the VAR's spectrum, and from projections on slow cosines after Müller and Watson. The paper's factor model is in a supplement that we lack.",
    data="substitute",
)

# %% tags=["hide-input"]
rd_share = inference.long_run_means(public["public_rd"], "share")
page.say(f"""
    The paper's key step is that military news raises R&D's share of spending in the long run. The
    probability of that, over years 8 to 15, is **{(rd_share > 0).mean():.0%}** on this backcast.
    [Three others](#ads-backcasts) follow below.
""")

# %% [markdown]
# A correlation over a dozen slow swings {cite:p}`muller2020low` cannot say what causes what. So the
# paper drops the news, and defines an R&D shock as the one that explains most of the surprise in
# public R&D over a year {cite:p}`uhlig2004what`. That is credible if large research programmes are
# started for reasons that have nothing to do with the economy.

# %% tags=["hide-input"]
page.figure(
    figures.research_history(research, split),
    "Figure 9",
    caption=f"How much of three programmes the R&D shock explains, and its history, with 68% bands. Grey marks wars, and dashes the programmes' starts. Its correlation with the military news shock is {research['news_correlation']:.2f}; the paper has {printed['ads.shock.correlation']:.2f}.",
    alt="Three panels of actual and explained public R&D around three programmes, above the shock's time series from 1907.",
    data="substitute",
)
page.figure(
    plot_responses(
        research["responses"],
        {
            n: figures.TITLES[n]
            for n in ["public_rd", "spending", "gdp", "tfp", "investment", "patents"]
        },
    ),
    "Figure 10",
    caption="Responses to the R&D shock, with 68% and 90% bands, scaled as in Figure 1. The paper finds lasting rises in GDP, TFP, investment and patents.",
    alt="Six panels of responses to the R&D shock: public R&D, spending, GDP, TFP, private investment and patents.",
    data="substitute",
)
page.figure(
    figures.response_grid(
        [(f"{figures.TITLES[n]}: GDP", r, "gdp") for n, r in categories.items()]
        + [("R&D's share of spending", r, "share") for r in categories.values()],
        columns=3,
    ),
    "Figure 11",
    caption="One shock to each part of public spending, with 68% and 90% bands; note the scales. The paper's claim is that long-run GDP rises from left to right, with the share of R&D.",
    alt="Six panels: GDP and the share of R&D after shocks to public consumption, investment and R&D.",
    data="substitute",
)
explained = [
    f"{research['programmes'][name]['public_rd'].iloc[-1] / split.public_rd.diff().loc[a:b].sum():.0f}%"
    for name, (a, b) in mechanism.PROGRAMMES.items()
]
late = {name: result["gdp"][60] for name, result in categories.items()}
page.say(f"""
    The shock explains {", ".join(explained)} of the rise in R&D by the end of the three programmes,
    where the paper finds that it tracks them very closely.
    After fifteen years GDP is {late["public_consumption"]:+.2f}% off its path after the consumption
    shock, {late["public_investment"]:+.2f}% after the investment shock, and {late["public_rd"]:+.2f}%
    after the R&D shock. The R&D shock moves patents by
    {research["responses"]["patents"][32:].mean():+z.2f}% on average after the eighth year, where the
    paper has a rise.
""")

# %% [markdown]
# (ads-backcasts)=
# ### How much rests on the backcast?
#
# Before 1920 R&D might keep its share of GDP, or its share of spending. The official series also more
# than doubles in 1929, which is probably a break; *splicing* raises the earlier years to remove it.
# That makes four backcasts, and we tried no others. The figures above use the first, which assumes
# least. A fifth course is to use no early data, and forty lags so that the sample starts in 1939.

# %% tags=["hide-input"]
samples = {name: ads.with_early_years(data, early, name) for name in backcast.BACKCASTS}
cases = {name: (sample, ads.BOOK) for name, sample in list(samples.items())[1:]}
cases["From 1929, forty lags"] = (data, replace(ads.BOOK, lags=mechanism.SHORT_LAGS))
found = {"Share of GDP": (public, research, categories)} | {
    name: [page.once(study, *case, draws=draws // 5) for study in studies]
    for name, case in cases.items()
}
page.figure(
    figures.backcasts(samples, {name: results[0]["public_rd"] for name, results in found.items()}),
    caption="The four backcasts, and the median response of R&D's share under each. Compare them after 32 quarters with the sample that starts in 1929.",
    alt="Two panels: four paths of R&D's share of spending from 1890 to 1939, and five responses of that share over 60 quarters.",
    data="substitute",
)
findings = pd.DataFrame({name: mechanism.key_findings(*three) for name, three in found.items()}).T
page.table(
    findings,
    caption=f"The paper's claims about R&D under each backcast. Probabilities and median responses are of the mean over years 8 to 15. The first row has {draws:,} draws, and the others {draws // 5:,}.",
    data="substitute",
)
step, _, patents, _, investment, rd = (column for _, column in findings.items())
page.say(f"""
    Across the four backcasts the probability of the key step runs from {step[:4].min():.0%} to
    {step[:4].max():.0%}. Without the years before 1929 it is {step.iloc[4]:.0%}. The R&D shock raises
    long-run GDP by more than the investment shock under {(rd > investment)[:4].sum()} of the four, and
    the probability that it raises patents is at most {patents[:4].max():.0%}.
""")

# %% [markdown]
# ## What holds
#
# On the real data:
#
# - **The two booms and the multiplier in logs hold** at all six horizons of Table 1, once utilisation is
#   measured against its trend. Against its mean, the multiplier is about a fifth higher.
# - **Our posterior is wider** than the printed one, so the second boom is less sure here, and the rise
#   in TFP is [less sure again without the First World War](../sensitivity/antolin_diaz_surico). The peak of
#   debt is lower, and the other two scalings end below the paper's range.
# - **The link from military news to R&D appears** on the paper's sample, and not on one that starts in
#   1929. Whether R&D does more for long-run output than other public investment depends on the
#   backcast.
# - **Patents do not clearly rise**, after military news or after an R&D shock, and that shock explains
#   less than half of each research programme. Our patents are not the authors' series.
#
# The [reproduction notes](antolin_diaz_surico_notes) have the ladder of choices, the errata and the
# full scorecard.

# %% tags=["remove-input"]
spread = ByGap(
    larger="Adding the 421 coefficients of an equation to the posterior's degrees of freedom closes nearly all such gaps, but contradicts the stated prior. It is a possible cause, and we do not score it.",
    empty="A few draws put the multiplier's denominator near zero. One of them holds over a tenth of the variance, so this moment is not determined.",
)
page.score(
    ours | {"ads.lambda": tightness, "ads.debt.peak": baseline["debt"].max()},
    notes={
        "ads.*.sd.*": spread,
        "ads.*.ps.*": spread,
        "ads.*.r2.*": ByGap(
            smaller="On the coefficients and the covariance, less simulation noise. A true R-squared cannot exceed 1, as most printed ones do.",
            empty=spread.empty,
        ),
        "ads.debt.peak": ByGap(
            smaller="Debt over last quarter's GDP, over potential GDP, or in logs does not close the gap. The cause is unknown."
        ),
    },
    held_out=["ads.lambda"],
)
page.score(
    {"ads.shock.correlation": research["news_correlation"]},
    notes={"ads.shock.correlation": "Public R&D before 1920 is a backcast, at its share of GDP."},
    data="substitute",
)

# %% [markdown]
# ## Exercises
#
# ```{exercise}
# :label: ads-postwar
# Estimate the model on 1947–2015 alone, with twenty lags. The Korean War then falls among the
# initial conditions. What is left of the five-year multiplier?
# ```
#
# ```{solution-start} ads-postwar
# :class: dropdown
# ```

# %%
postwar = ads.responses_under(data.loc["1947":], replace(ads.BOOK, lags=20), draws=draws // 5)
ads.multiplier(postwar, data).to_frame(0.9).iloc[[20]].round(2)

# %% [markdown]
# With no great war in the sample the news barely moves spending. The denominator is then near zero,
# and the band says almost nothing.
#
# ```{solution-end}
# ```
#
# ```{exercise}
# :label: ads-share
# What share of the forecast error of spending, GDP and TFP does military news explain, after two and
# after fifteen years? The paper reports 30–40% and about 20% for spending, and about 10% for the others.
# ```
#
# ```{solution-start} ads-share
# :class: dropdown
# ```

# %%
from paperlib import fit_bvar, recursive_shock

model = fit_bvar(ads.BOOK.series(data), lags=60, prior=ads.BOOK.prior(), draws=draws // 5)
shares = recursive_shock(model, "news").variance_share(60)
pd.DataFrame({name: shares[name][[8, 60]] for name in ["spending", "gdp", "tfp"]}).round(2)

# %% [markdown]
# ```{solution-end}
# ```
#
# ```{exercise}
# :label: ads-probability
# Find the posterior probability that the multiplier exceeds 1 after one, five and fifteen years. Why
# can you not read it off the bands of GDP and of spending in Figure 1?
# ```
#
# ```{solution-start} ads-probability
# :class: dropdown
# ```

# %%
above_one = (in_logs.draws_of("multiplier") > 1).mean(axis=0)
pd.DataFrame({"probability": above_one}).rename_axis("horizon").loc[[4, 20, 60]].round(2)

# %% [markdown]
# The multiplier is a ratio of sums, so it depends on how the responses move together across
# variables and horizons. Pointwise bands do not show that. Each draw does.
#
# ```{solution-end}
# ```
