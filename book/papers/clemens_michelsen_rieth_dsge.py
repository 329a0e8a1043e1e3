# %% [markdown]
# # Clemens, Michelsen & Rieth: why would public investment crowd in?
#
# In a textbook model, a government that builds more leaves less for everyone else, and private
# investment falls. In the [German evidence](clemens_michelsen_rieth_svar) it rises at once.
# {cite:t}`clemens2025estimation` build a New Keynesian model that can do the same, fit it to
# their estimated responses, and ask which of its channels does the work. This chapter reproduces
# their section 4 and appendix A.3.

# %% tags=["parameters"]
data_file = ""  # Your own series for this page alone; PAPERLIB_GERMAN_DATA sets them for all.

# %% tags=["hide-input"]
import pandas as pd

from paperlib.notebooks import Page
from paperlib.papers.clemens_michelsen_rieth import dsge, svar
from paperlib.papers.clemens_michelsen_rieth.dsge import estimation, exhibits, experiments
from paperlib.papers.clemens_michelsen_rieth.dsge.calibration import calibration_table
from paperlib.papers.clemens_michelsen_rieth.dsge.published import (
    SYMBOLS,
    by_id,
    published,
    published_estimates,
)
from paperlib.papers.clemens_michelsen_rieth.readings import FITTED

page = Page("clemens_michelsen_rieth")
data, baseline = svar.book_data(page, data_file)
evidence = page.once(svar.estimate, data, horizon=19, draws=1000, warn=False, **baseline)

printed = dsge.parameters("printed")
starts = page.pick(full=12, quick=3)
fit = page.once(
    dsge.estimate, evidence, printed, starts=starts, draws=page.pick(full=1000, quick=40)
)
doubts = estimation.identification_problems(evidence, printed, fit["estimates"])
ours = fit["estimates"].where(doubts == "")

readings = experiments.between_readings(dsge.parameters(estimates="baseline"))
paper = published("baseline", readings.columns)
without = dsge.multipliers(
    dsge.responses(dsge.parameters("printed", estimates="baseline", kappa_g=0))
)

impact = evidence["government_investment"][0]
misses = exhibits.residuals_table(
    {
        "Printed reading": estimation.standardised_residuals(evidence, printed),
        "Consistent reading": estimation.standardised_residuals(
            evidence, dsge.parameters("consistent")
        ),
        "Printed, with κᵍ = 0": estimation.standardised_residuals(
            evidence, printed.replace(kappa_g=0)
        ),
    }
)

# %%
page.say(f"""
**The answer.** At the paper's own estimates, a euro of public investment raises GDP by
**{readings.loc["Printed", "1 year"]:.2f}** euros over one year and **{readings.loc["Printed", "5 years"]:.2f}** over five in our
version of the model; the paper has {paper["1 year"]:.2f} and {paper["5 years"]:.2f}. At those estimates,
{misses.loc["Printed reading", "Within 2 s.e."]} of the model's 79 responses lie within two standard errors of our
VAR, to which it was never fitted. Three things qualify that agreement.

- The first year rests on one assumption, that growth in public investment makes private investment
  cheaper to speed up. Without it the one-year multiplier is {without["1 year"]:.2f}.
- The printed equations can be read in several ways, and we picked ours by these multipliers. The
  reading in which the accounts close gives {readings.loc["Consistent", "5 years"]:.2f} over five years.
- Responses like these pin down few parameters. Of the eleven, our VAR identifies {ours.count()}:
  {", ".join(SYMBOLS[name] for name in ours.dropna().index)}. Our estimate of the adjustment-cost effect κᵍ is
  {fit["estimates"]["kappa_g"]:.2f}, against the paper's {printed.kappa_g:.2f}.
""")

# %% [markdown]
# The chapter keeps two exercises apart. The first takes the paper's estimates as given.
# The second estimates the model again, on our own responses.
#
# ## The model
#
# The frame is that of {cite:t}`leeper2017clearing`: households with habits, sticky prices and
# wages, capital that is costly to adjust, long-term public debt, and rules for the interest rate
# and for transfers. A share $n$ of households spends its whole income; the baseline has $n=0$.
# Log public investment $I^G$ follows an AR(3) with coefficients $\rho_1,\rho_2,\rho_3$. Besides
# adding to demand, it works through three channels.
#
# **Public capital is productive.** It accumulates as $K^G_t=(1-\delta^G)K^G_{t-1}+I^G_t$ and
# raises the value added that private capital and labour yield, net of a fixed cost $\bar O$:
#
# $$ VA_t = A\,K_t^{\alpha}L_t^{1-\alpha}\,(K^G_{t-1})^{\alpha^{kg}}-\bar O. \tag{5} $$
#
# This channel is slow, because a quarter's investment is small beside the stock.
#
# **Public investment lowers private adjustment costs.** Of each unit invested, only $\Phi_t$
# becomes capital:
#
# $$ \Phi_t = 1-\frac{\kappa^k}{2}\left[\left(\frac{I_t}{I_{t-1}}-1\right)-\kappa^g\left(\frac{I^G_t}{I^G_{t-1}}-1\right)\right]^2. \tag{6} $$
#
# Nothing is lost when private investment grows $\kappa^g$ times as fast as public investment. So
# firms are pulled along when the state speeds up, and held back when it slows down.
#
# **Public investment is an input.** Value added passes through a manufacturing sector $X$ and on to
# the makers of investment and consumption goods, $I$ and $C$. Each combines its private input
# with a third of public investment, at an elasticity of substitution $\sigma$. The public input is
# rationed, so it has a shadow price $1+\theta_t$, and marginal cost is
#
# $$ MC_t=\left[(1-s^G)\,p_t^{1-\sigma}+s^G(1+\theta_t)^{1-\sigma}\right]^{1/(1-\sigma)}, \tag{8} $$
#
# where $p_t$ is the private input's price. One percent more public investment cuts the shadow price
# by about $1/\sigma$ percent, and costs by $s^G/\sigma$. With $\sigma$ near 0.2, that is five
# times what the input's small share suggests.
#
# We state all the equations in levels, and the library differentiates them and solves them to first
# order. The [primer](../methods/dsge) shows how.
#
# ````{dropdown} All the equations, as the library reads them
# ```{literalinclude} ../../paperlib/papers/clemens_michelsen_rieth/dsge/equations.py
# :start-at: def equations
# ```
# ````

# %%
page.table(
    calibration_table().rename(columns=str.capitalize).rename_axis("Name in the code"),
    "Table A.4",
    caption="The paper's quarterly calibration, which is our input. Wages are reset once in 25 years: the authors' estimate of their stickiness went to its bound.",
    digits=3,
    data="none",
)

# %% [markdown]
# ### Two readings
#
# The printed equations contain misprints and leave gaps; the [errata](cmr-dsge-errata) list them.
# Most have one natural repair. Three do not, and they are switches:
#
# | Switch | `"printed"` | `"consistent"` |
# |---|---|---|
# | What buyers of the manufactured good pay | The intermediate good's price, as in (8) and the budget (A.18) | Its own price, as in (A.30) and (A.34) |
# | The Phillips curve of intermediate goods | As in (A.16), whose exponents make it four times flatter | The one that constant returns in (5) imply |
# | Capital utilisation, whose cost the paper never specifies | Fixed | Elasticity of 2/3 to the rental rate, our choice |
#
# We score the printed reading. **It was chosen from among the readings that the text supports by
# comparison with Table A.5**, so that table's twenty multipliers count as fitted, and not as
# matches. For new experiments use the consistent reading, which is the
# default: in the printed one, buyers pay one price and sellers receive another.
#
# ## The model at the paper's estimates
#
# The shock is the paper's: public investment rises by 0.18% of
# GDP. A multiplier is the sum of extra GDP over the sum of extra public investment, from impact.

# %%
model_says = {name: dsge.responses(dsge.parameters(name)) for name in ("printed", "consistent")}
dsge.multipliers(model_says["printed"]).round(2)

# %%
page.figure(
    exhibits.plot_model_responses(
        {f"{name.capitalize()} reading": r for name, r in model_says.items()}
    ),
    caption="The model at the estimates of the paper's Table 3. The readings agree on impact and then part.",
    alt="Five panels over 20 quarters. Public investment, private investment and GDP jump, drop back and fade slowly; consumption rises a little. The consistent reading lies above the printed one.",
    data="none",
)
page.table(
    pd.concat([paper.to_frame("Paper").T, readings]),
    caption="Multipliers at the baseline estimates of Table A.5, which differ slightly from Table 3's. Who pays which price matters most.",
    data="none",
)
page.score(
    by_id("baseline", readings.loc["Printed"]),
    data="none",
    fitted=[FITTED],
    notes={"*": "The printed reading was picked by comparison with Table A.5."},
)

# %% [markdown]
# The [sensitivity page](../sensitivity/clemens_michelsen_rieth_dsge) makes this comparison for all ten
# rows of Table A.5. No reading gives that table exactly.
#
# ### A test against our VAR
#
# The authors fitted the model to their VAR, so its agreement with that VAR is no test. Ours is built
# from other series, and nothing was fitted to it. Scale the model's shock to our VAR's impact on
# public investment, and compare the other 79 responses: 20 quarters of public investment, private
# investment, consumption and GDP.

# %% tags=["hide-input"]
page.table(
    misses,
    caption="The model at the estimates of the paper's Table 3, against our VAR: how many of 79 responses lie within one and two bootstrap standard errors. The objective is the sum of the squared gaps.",
    digits=1,
)
page.say(f"""
The printed reading's largest gap is {misses["Largest gap, in s.e."].iloc[0]:.1f} standard errors. The consistent
reading's is {misses["Largest gap, in s.e."].iloc[1]:.1f}, and without the adjustment-cost channel it is
{misses["Largest gap, in s.e."].iloc[2]:.1f}. The counts are not a formal test: neighbouring responses share their
errors, and both VARs describe the same economy in the same years.
""")

# %% [markdown]
# ### Which channel does the work?

# %%
cases = {
    name.capitalize(): experiments.counterfactuals(dsge.parameters(name)) for name in model_says
}

# %%
page.figure(
    exhibits.plot_model_responses(cases["Printed"]),
    "Figure 9",
    caption="One change at a time from Table 3, in the printed reading: an AR(1) of 0.5; κᵍ = 0; αᵏᵍ = 0; every σ = 10. Only the adjustment-cost channel matters much on impact.",
    alt="Five panels with five lines each. Without the effect on adjustment costs, private investment does not jump and the multiplier starts near 1. The other changes lower the multiplier later.",
    data="none",
)
page.table(
    exhibits.counterfactual_table(cases),
    caption="The paper describes its Figure 9 in words. The first two statements hold here. The third does not, and substitution cuts the multiplier by less than half.",
    data="none",
)

# %%
steady = dsge.build_model(printed).steady_state()
page.say(f"""
The impact is almost arithmetic. Private investment is {steady["i"] / steady["ig"]:.1f} times as large as public
investment and rises by about $\\kappa^g$ percent for each percent of it, so the multiplier starts near
$1+\\kappa^g I/I^G={1 + printed.kappa_g * steady["i"] / steady["ig"]:.2f}$. The whole model gives
{dsge.multiplier(model_says["printed"])["multiplier"][0]:.2f}. Matching the impact therefore says little about the rest of the model.

In both readings consumption holds up without productive public capital, and the network matters
less than the paper says. We do not know why.
""")

# %% [markdown]
# ## Our own estimates
#
# Impulse-response matching {cite:p}`christiano2005nominal` picks the parameters $\zeta$ whose
# responses $\Theta(\zeta)$ come closest to the estimated ones, $\hat\Theta$:
#
# $$ \min_\zeta\ [\hat\Theta-\Theta(\zeta)]'\,V^{-1}\,[\hat\Theta-\Theta(\zeta)]. \tag{11} $$
#
# $\hat\Theta$ stacks 20 quarters of public investment, private investment, consumption and GDP,
# less the first response of public investment, which sets the size of the shock. $V$ holds their
# bootstrap variances on its diagonal. Estimating again on each bootstrap draw gives standard errors.
#
# **The data differ from the paper's,** unless you have [named the true series](cmr-own-data). We could
# not obtain its quarterly public investment before 1991, and [impute it](cmr-gap). We use the paper's
# wild bootstrap, whose bands are too narrow if anything; ours also carry the spread between imputations.
#
# The paper gives no bounds or starting values. Our bounds hold every estimate that it prints, and
# no search starts from its estimates. The whole estimation is two calls:
#
# ```python
# evidence = svar.estimate(svar.load_data(weather=True), horizon=19, **svar.BASELINE)
# fit = dsge.estimate(evidence, dsge.parameters("printed"), starts=12, draws=1000)
# ```

# %%
page.figure(
    exhibits.plot_model_responses(
        {
            "Our VAR": evidence,
            "Model, our estimates": fit["responses"],
            "Model, paper's estimates": dsge.responses(printed, size=impact),
        }
    ),
    "Figure 8",
    caption="Our VAR with 68% and 95% bands, and the model for a shock of the same size. Compare the two versions of the model with the width of the bands.",
    alt="Five panels. Each has the VAR's response with its bands, a line for the model at our estimates, and one for the model at the paper's.",
)

# %% tags=["varies-by-processor"]
# Along a flat direction, rounding decides whether a re-estimation stops at a bound or short of it.
page.table(
    exhibits.estimates_table(fit, doubts),
    "Table 3",
    caption="Estimates, with bootstrap standard errors and percentiles. We give no number for a parameter that ends on a bound of the search or is not identified. The next section has the test.",
    digits=3,
)

# %%
searches = fit["starts"]["objective"]
others = [name for name in estimation.BOUNDS if name != "kappa_g"]
few = dsge.estimate(evidence, printed, fixed=others, starts=1)
page.say(f"""
The best of {len(searches)} searches has an objective of {fit["objective"]:.1f}, and {searches.isna().sum()} failed. Of
{len(fit["draws"]):,} re-estimations, {fit["draws"]["objective"].isna().sum()} failed and are left out.

Why does our $\\kappa^g$ differ? On impact our VAR has
{evidence["private_investment"][0] / impact:.2f} euros of private investment for each public euro, where the paper has
{0.23 / 0.18:.2f}. And the other channels can do part of the same work. With the seven parameters behind them held at the
paper's values, $\\kappa^g$ is {few["estimates"]["kappa_g"]:.2f} in place of {fit["estimates"]["kappa_g"]:.2f}, and the objective is {few["objective"]:.1f}.
The estimator is not the cause. Handed the model's own responses at the paper's estimates, it finds
those estimates again from our starting values:
""")

# %%
weights = estimation.inverse_variances(evidence)
again = dsge.estimate(dsge.responses(printed), printed, weights=weights, starts=1)["estimates"]
assert (again - published_estimates("table_3")).abs().max() < 1e-4
again.dropna().round(3).to_frame("estimate").T

# %% [markdown]
# ### What can these responses identify?
#
# Recovering parameters from exact responses is one thing. Estimated responses are noisy, and a
# parameter is lost in that noise if it hardly moves them, or if others can undo what it does.

# %% tags=["varies-by-processor"]
page.figure(
    exhibits.plot_distributions(fit),
    "Figure A.22",
    caption="Estimates on each bootstrap draw. Apart from the AR(3), each axis spans the parameter's bounds. The AR(3) and κᵍ have bell shapes; a pile at the edge is a bound, not a precise estimate.",
    alt="Histograms of ten parameters. The three autoregressive coefficients and the adjustment-cost effect are bell-shaped, and several others pile up at a bound.",
)

# %% [markdown]
# Each re-estimation starts from our estimate and finds the nearest minimum, so these histograms
# understate the doubt where there are several minima. A *profile* is more searching: force one
# parameter to a value, let the others do their best, and see how much worse the fit gets.

# %% tags=["hide-input"]
profiles = page.once(
    estimation.profiles, evidence, printed, fit["starts"], points=page.pick(full=7, quick=3)
)
page.figure(
    exhibits.plot_profiles(profiles, fit),
    caption="The rise in the objective when one parameter is held fixed, on a scale that is logarithmic above 1. A rise of 1 is what one more response, off by one standard error, would add. κᵍ has by far the deepest valley.",
    alt="Seven profiles of the objective. That of the adjustment-cost effect rises by hundreds on both sides of its minimum; the others are much flatter.",
)

# %% [markdown]
# The last test is the one that we score by. Move one parameter across its
# range at its present slope, let the other ten offset it as well as they can, and measure what is
# left in standard errors of the responses. One over this *leverage* is about the parameter's
# standard error as a share of its range. A blind guess within the range has $1/\sqrt{12}$, so below
# 3.5 the responses say less than the bounds do. The test is generous, since it treats the 79
# responses as independent.

# %% tags=["hide-input"]
at_ours = dsge.at_estimates(printed, fit["estimates"])
leverage = {
    "At the paper's estimates": estimation.identification(printed, evidence, size=0.18)["net"],
    "At ours": estimation.identification(at_ours, evidence, size=impact)["net"],
}
page.table(
    pd.DataFrame(leverage).rename(exhibits.LABELS),
    caption="Leverage of each parameter, given the precision of our VAR. We call a parameter identified if the second column is above 3.5. The first column uses the paper's shock and the second ours.",
    digits=1,
)

# %% [markdown]
# The responses reveal the path of spending and the jump in private investment. They say little
# about $\alpha^{kg}$, the number that matters most for the long run, because five years of a
# small shock barely change the public capital stock. The paper's standard error, three times its
# estimate, says the same. Near the paper's estimates the responses also carry some information on
# $\sigma^I$ and $\sigma^C$, since costs move with $1/\sigma$; it fades as $\sigma$ grows.
#
# ### Another VAR, another reading

# %% tags=["hide-input"]
in_logs = svar.estimate(
    data, horizon=19, draws=1000, warn=False, logs=True, dummies=(), trend="constant", **baseline
)
logs_fit = page.once(dsge.estimate, in_logs, printed, starts=starts)
logs_doubts = estimation.identification_problems(in_logs, printed, logs_fit["estimates"])
from_logs = logs_fit["estimates"].where(logs_doubts == "")
closed = dsge.parameters("consistent")
consistent = page.once(dsge.estimate, evidence, closed, starts=starts)
page.table(
    pd.DataFrame(
        {
            ("Paper", "Baseline"): published_estimates("table_3"),
            ("Paper", "VAR in logs"): published_estimates("table_a6"),
            ("Ours", "Baseline"): ours,
            ("Ours", "VAR in logs"): from_logs,
            ("Ours", "Consistent reading"): dsge.identified(
                evidence, closed, consistent["estimates"]
            ),
        }
    ).rename(exhibits.LABELS),
    "Table A.6",
    caption="Estimates from a VAR in log levels with no trend or dummies. The last column is our addition: the baseline VAR under the other reading. An empty cell is on a bound or not identified.",
    digits=3,
)
page.say(f"""
The consistent reading reaches an objective of {consistent["objective"]:.1f} and the printed one {fit["objective"]:.1f}.
They put $\\kappa^g$ at {consistent["estimates"]["kappa_g"]:.2f} and {fit["estimates"]["kappa_g"]:.2f}.
""")
errors = fit["draws"][list(SYMBOLS)].std().where(doubts == "")
page.score(
    by_id("table_3", ours) | by_id("se", errors) | by_id("table_a6", from_logs),
    notes=exhibits.score_notes({"table_3": doubts, "se": doubts, "table_a6": logs_doubts}),
)

# %% [markdown]
# ## What holds
#
# The model at its published estimates describes our substitute VAR well, and it needs the
# adjustment-cost channel to match the impact. The responses identify that channel and the path of spending.
# Those of the baseline VAR do not identify the productivity of public capital or the network, so the paper's split of the
# multiplier between those two rests on little. The [reproduction notes](clemens_michelsen_rieth_notes.py)
# have the readings that we tried, the errata and every score.
#
# ## Exercises
#
# ```{exercise}
# :label: cmr-dsge-programme
# The government announces that it will invest an extra 1% of GDP for two years, starting in a
# year. What does private investment do at the announcement, at the start and at the end? Use
# `dsge.investment_programme`, and explain the answer from equation (6).
# ```
#
# ```{solution-start} cmr-dsge-programme
# :class: dropdown
# ```

# %%
programme = dsge.investment_programme([0] * 4 + [0.01] * 8, horizon=19)
programme["private_investment"][[0, 3, 4, 11, 12, 19]].round(2)

# %% [markdown]
# It creeps up after the news, jumps in quarter 4 and drops by about as much in quarter 12.
# Equation (6) ties private investment to the *growth* of public investment, so the end of a
# programme undoes its start.
#
# ```{solution-end}
# ```
#
# ```{exercise}
# :label: cmr-dsge-taylor
# A central bank that fights inflation harder usually shrinks the multiplier. Raise $\phi^\pi$ from
# 1.1 to 1.5 in the consistent reading. Then lower it to 0.9.
# ```
#
# ```{solution-start} cmr-dsge-taylor
# :class: dropdown
# ```

# %%
from paperlib import ConvergenceError, solve_linear

inflation = solve_linear(dsge.build_model(dsge.parameters())).impulse(
    "u", size=0.06, percent=True, variables="pi_c"
)
print(f"Consumer prices after a year: {inflation['pi_c'][:4].sum():+.3f}%")
for phi_pi in (1.1, 1.5, 0.9):
    try:
        print(
            phi_pi,
            dsge.multipliers(dsge.responses(dsge.parameters(phi_pi=phi_pi))).round(2).to_dict(),
        )
    except ConvergenceError as error:
        print(phi_pi, error)

# %% [markdown]
# The multiplier grows. Through the network, public investment cuts costs by more than it raises
# demand, so prices fall and a more active bank eases more. Below 1 the rule breaks the Taylor
# principle, and the model no longer picks a single path.
#
# ```{solution-end}
# ```
#
# ```{exercise}
# :label: cmr-dsge-fixed
# Since the responses cannot tell, an author might simply assume $\alpha^{kg}$. Fix it at 0 and at
# 0.1, and estimate the rest. Compare the fit. Then, at the paper's other estimates, compare what a
# lasting programme does after 25 years.
# ```
#
# ```{solution-start} cmr-dsge-fixed
# :class: dropdown
# ```

# %%
rows = {}
for alpha_kg in (0.0, 0.1):
    assumed = dsge.parameters("consistent", alpha_kg=alpha_kg)
    refit = dsge.estimate(evidence, assumed, fixed=["alpha_kg"], starts=page.pick(full=6, quick=2))
    lasting = dsge.investment_programme([0.01] * 400, assumed, horizon=99)
    rows[alpha_kg] = {
        "objective": refit["objective"],
        "GDP per euro in quarter 99": lasting["output"][99],
    }
pd.DataFrame(rows).round(1)

# %% [markdown]
# Set the gap between the objectives beside the hundreds that a wrong $\kappa^g$ costs. The
# long-run answer follows from the assumption, which five years of responses can hardly check.
#
# ```{solution-end}
# ```
#
# ```{exercise}
# :label: cmr-dsge-financing
# In the paper, debt is repaid by cutting transfers, which savers treat as a lump-sum tax. How do the
# multipliers change if the labour tax or the consumption tax rises instead?
# ```
#
# ```{solution-start} cmr-dsge-financing
# :class: dropdown
# ```

# %%
ways = ("transfers", "labour_tax", "consumption_tax")
pd.DataFrame(
    {way: dsge.multipliers(dsge.responses(dsge.parameters(financing=way))) for way in ways}
).round(2)

# %% [markdown]
# Hardly at all. The boom lifts GDP and tax revenue, so the debt ratio barely moves for five years
# and the rule has little to do. Set `kappa_g=0` and every $\sigma$ to 10 to weaken the boom, and the
# choice of tax begins to show.
#
# ```{solution-end}
# ```
