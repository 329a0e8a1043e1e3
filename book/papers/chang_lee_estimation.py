# %% [markdown]
# # Chang & Lee: estimating the model
#
# [The chapter](chang_lee) took the paper's eight estimated parameters as given. Here we estimate
# them by the paper's method, from starting values drawn at random. The one that matters most is $\lambda$,
# the elasticity of substitution between private and public capital. The paper puts it at 1.185,
# with a 90% interval of 1.180 to 1.190.

# %% tags=["hide-input"]
import pandas as pd
from scipy.stats import chi2

from paperlib.notebooks import Page
from paperlib.papers.chang_lee import BASELINE, estimates, figures, stationary_equilibrium, tables
from paperlib.papers.chang_lee.estimation import (
    priors,
    problem_options,
    target_moments,
    with_estimates,
)
from paperlib.report.scorecard import ByGap

page = Page("chang_lee")
printed, prior, targets = tables.printed(), priors(), target_moments()
symbols = prior["symbol"].to_dict()
paper = pd.Series({name: printed[f"cl.smm.{key}"] for name, key in prior["id"].items()})
options = problem_options(BASELINE)
grid = options["grid"]

best = page.once(estimates.best_fit, BASELINE, starts=page.pick(full=3, quick=2))
tried = page.pick(full=[tenths / 10 for tenths in range(15, 3, -1)], quick=[1.4, 1.1, 0.8])
profile = page.once(estimates.ridge, start=best, parameter="elasticity", at=tried, **options)
cells = tables.estimate_cells(best)
cut = chi2.ppf(0.9, 1)
accepted = profile[profile["distance"] < best["distance"] + cut]
page.say(f"""
    **What we find.** The best fit has λ = **{best["elasticity"]:.2f}**, near the paper's value. But the
    moments say little about it. Values from **{accepted["elasticity"].min():.1f} to
    {accepted["elasticity"].max():.1f}** fit nearly as well, complements and substitutes alike, and the
    best fit lies in a corner of the prior. Our estimate meets the paper's targets
    much better than its own does, with a Good region that is less productive than the Poor one.
""")

# %% [markdown]
# ## The method
#
# The simulated method of moments looks for parameters $\Theta$ at which the model's moments
# $m(\Theta)$ are close to the data's, $\hat m$.

# %%
page.table(
    targets.set_index("description").rename_axis(None).rename(columns=str.capitalize),
    "Table 3",
    digits=3,
    caption="The targets and their sources, as the paper gives them.",
)

# %% [markdown]
# In general equilibrium, each trial $\Theta$ needs a search for the prices that clear the markets.
# The paper's idea is to skip that search. It treats the wage $w$ and marginal utility $p$ as two more
# parameters, and the two markets' gaps as two more moments, with targets of zero. With uniform
# priors, the posterior is
#
# $$
# f(\Theta, w, p) \propto \exp\left[-\frac12 \sum_{i=1}^{8} \left(\frac{m_i - \hat m_i}{s\,\hat m_i}\right)^2 - \frac12 \sum_{j=1}^{2} \left(\frac{\text{gap}_j}{s_M}\right)^2\right].
# $$
#
# The paper does not give its weights. We allow each moment a standard error of $s = 1\%$, and each
# market $s_M = 0.1\%$, a hundred times the weight. We fixed both before seeing any estimate. They
# are a choice and not a measured sampling error, so our intervals mean "fits about as well", no more.
#
# We first find the best fit by least squares, from the best of many random points in the prior. (The
# paper uses a particle swarm.) Markov chains then start from it, and each runs the paper's 2,000
# iterations of burn-in and 2,000 draws. An iteration is two Metropolis-Hastings steps: one for the
# prices, and one for the parameters. The same calls work for any model:
#
# ```python
# from paperlib import MomentProblem, best_fits, convergence_summary, simulated_method_of_moments
#
# problem = MomentProblem(model=..., bounds=..., targets=..., errors=..., markets=...)
# posterior = simulated_method_of_moments(problem, best_fits(problem).iloc[0], chains=4)
# posterior.summary(0.9)
# convergence_summary(posterior.draws)
# ```
#
# ## The best fit

# %% tags=["hide-input"]
at_paper = stationary_equilibrium(grid=grid)
at_best = stationary_equilibrium(with_estimates(best), grid=grid)
fit = pd.DataFrame(
    {
        "Data": targets["data"],
        "At our best fit": at_best.moments(),
        "At the paper's estimate": at_paper.moments(),
    }
)
page.table(
    fit.rename(index=targets["description"]).rename_axis(None),
    digits=3,
    caption="The fit of the two estimates.",
)
paper_distance = (((fit.iloc[:, 2] / fit["Data"] - 1) / 0.01) ** 2).sum()
page.say(f"""
    The sum of squared errors is {best["distance"]:.1f} at our best fit, and {paper_distance:.0f} at the
    paper's estimate. The difference is mostly the Good region. It has about 83% of the firms and 85%
    of the output, so its firms are hardly larger than the others, although they have four times the
    infrastructure. The model can match that only if they are *less* productive: x is
    {best["good_productivity"]:.2f}, not {paper["good_productivity"]:.2f}. Output is then lower, and G
    falls with it.
""")

# %% [markdown]
# ### The profile of λ
#
# How much worse would another elasticity do? We hold $\lambda$ at each value in turn, and fit the other
# seven parameters again.

# %%
page.figure(
    figures.fit_profile(profile, best, paper=paper["elasticity"], cut=cut),
    caption="A lower λ costs little fit, since a higher θ makes up for it. A higher λ would need a θ below 0.5, which the prior rules out. The multiplier takes infrastructure to be usable at once.",
    alt="Three panels against the elasticity. The loss of fit is a shallow valley with its floor near the published estimate. The weight of private capital falls to 0.5 there and stays. The multiplier is on the right.",
)

# %% tags=["hide-input"]
equal = options | {"moment_error": 0.003, "relative": False}
from_paper = {**paper, "wage": at_paper.wage, "marginal_utility": 1 / at_paper.consumption}
held = {"private_weight": [paper["private_weight"]], "convex_cost": [2.5, 6]}
by_weight, by_cost = (
    page.once(estimates.ridge, start=best, parameter=name, at=values, **options)
    for name, values in held.items()
)
fits = {
    "Our best fit": pd.Series(best),
    "Equal weights": page.once(estimates.optima, starts=[best], **equal).iloc[0],
    "Equal weights, from Table 4": page.once(estimates.optima, starts=[from_paper], **equal).iloc[
        0
    ],
    "θ held at the paper's value": by_weight.iloc[0],
    "μ held at 2.5": by_cost.iloc[0],
    "μ held at 6, beyond its prior": by_cost.iloc[1],
}
shown = symbols | {"distance": "Squared errors"}
fits = pd.DataFrame({name: found[list(shown)] for name, found in fits.items()}, dtype=float).T
page.table(
    fits.rename(columns=shown),
    digits=3,
    caption="Other best fits. Under equal weights every moment has a standard error of 0.003, so those squared errors are on a scale of their own. A μ of 3.5 and a θ of 0.5 are the ends of their priors.",
)
elasticities = fits["elasticity"]
page.say(f"""
    The weights matter little. The authors' later revision gives every moment the same weight
    {{cite:p}}`chang2025bridging`, and λ is then {elasticities["Equal weights"]:.2f}. Nor is the published
    estimate a second optimum: a search that begins there ends at
    x = {fits["good_productivity"]["Equal weights, from Table 4"]:.2f} too.

    The other parameters matter more. With θ at the paper's own estimate, λ is
    {elasticities["θ held at the paper's value"]:.2f}. With the convex cost μ at 2.5 it is
    {by_cost["elasticity"][0]:.2f}, and with μ at 6, which the prior rules out, it is
    {by_cost["elasticity"][1]:.2f}. All of these fit about as well as our best. So **our agreement with the
    paper on λ rests partly on where its prior for μ ends**, and is weak evidence for either estimate.
""")

# %% [markdown]
# ## The posterior
#
# The chains below depend on rounding, so on another computer their numbers differ by simulation error.

# %% tags=["hide-input", "varies-by-processor"]
length = page.pick(full={"draws": 2000, "burn_in": 2000}, quick={"draws": 80, "burn_in": 120})
chains = page.pick(full=4, quick=2)
posterior = page.once(estimates.estimate, best, chains=chains, **length, **options)
summary, draws = posterior["summary"].loc[prior.index], posterior["draws"]
ids = [f"cl.smm.{key}" for key in prior["id"]]
table_4 = {
    ("Ours", "Best fit"): [cells[name] for name in ids],
    ("Ours", "Mean"): list(summary["mean"]),
    ("Ours", "5%"): list(summary["lower"]),
    ("Ours", "95%"): list(summary["upper"]),
    **{
        ("Paper", label): [printed[name + ending] for name in ids]
        for label, ending in {"Mean": "", "5%": ".lower", "95%": ".upper"}.items()
    },
    ("Prior", "Least"): list(prior["low"]),
    ("Prior", "Most"): list(prior["high"]),
}
page.table(
    pd.DataFrame(table_4, list(prior["description"] + ", " + prior["symbol"]), dtype=float),
    "Table 4",
    digits=3,
    caption="Best fits, posterior means and 90% intervals. A best fit is blank where it lies at an end of the prior.",
)
page.figure(
    figures.posterior_densities(draws, prior, paper),
    caption="Each panel spans the prior. The data fix the free band, the Good region's productivity, spending and the disutility of labour. They say far less about the other four.",
    alt="Eight histograms of posterior draws, each with a dashed line at the published mean. The Good region's productivity and government spending lie far below the published values.",
)
elasticity = summary.loc["elasticity"]
thinned = draws.iloc[:: len(draws) // page.pick(full=80, quick=5)]
multiplier = page.once(estimates.output_multipliers, thinned, grid=grid)
shorter = page.pick(full={"draws": 600, "burn_in": 1400}, quick={"draws": 40, "burn_in": 60})
tighter = page.once(estimates.estimate, best, chains=2, moment_error=0.0025, **shorter, **options)
page.say(f"""
    The posterior mean of λ is **{elasticity["mean"]:.2f}**, with a 90% interval of
    {elasticity["lower"]:.2f} to {elasticity["upper"]:.2f}. The best fit is in a corner of the prior, and
    the values that fit nearly as well stretch away from it towards a lower λ. How far they pull the
    mean depends on our standard errors: with 0.25% in place of 1% it is
    {tighter["summary"]["mean"]["elasticity"]:.2f}. The best fit does not depend on that scale. The
    paper's chain starts at its optimum and, to judge by its intervals, barely moves. So its mean is in
    effect a best fit too. We score the best fit against the published mean, **a choice that we made with both in view**.

    Over the draws the two-year multiplier has a median of {multiplier.median():.2f}, and a 90% interval
    of {multiplier.quantile(0.05):.2f} to {multiplier.quantile(0.95):.2f}.
""")

# %% [markdown]
# ## Have the chains converged?
#
# There is a catch in treating prices as parameters. If markets must nearly clear, the parameters
# cannot move far while the prices stand still, nor the prices while the parameters do. A plain
# random walk then creeps.
#
# Our sampler keeps the two blocks, but proposes better. During the burn-in it fits a polynomial to
# the model. It proposes parameters by many cheap steps on that surrogate, and carries the prices
# along by the polynomial's forecast. At least one move in ten first corrects that forecast on the
# true model, or a chain could stick in a tail where the polynomial is poor. The true model still
# accepts or rejects every move, so the posterior is the same. Below we call these proposals *guided*.

# %% tags=["hide-input", "varies-by-processor"]
plain = page.once(estimates.estimate, best, chains=2, guided=False, **length, **options)
page.figure(
    figures.traces(
        {"Guided proposals": draws["elasticity"], "Plain random walk": plain["draws"]["elasticity"]}
    ),
    caption="The same posterior, from the same start, at the same length. The plain chains see a small part of it.",
    alt="Two panels of draws of the elasticity. The guided chains sweep a wide range again and again; the plain ones drift slowly within a narrow one.",
)
diagnostics = {
    "effective_draws": "Effective draws",
    "split_rhat": "Split R-hat",
    "max_abs_geweke": "Largest Geweke score",
}
page.table(
    pd.concat(
        {
            label: run["summary"][list(diagnostics)].rename(columns=diagnostics)
            for label, run in {"Guided": posterior, "Plain": plain}.items()
        },
        axis=1,
    ).rename(index=symbols | {"wage": "w", "marginal_utility": "p"}),
    digits={(label, "Effective draws"): 0 for label in ("Guided", "Plain")},
    caption="Converged chains have an R-hat near 1, and Geweke scores that seldom pass 3.",
)
by_chain = plain["draws"]["elasticity"].groupby(level="chain")
plain_width = (by_chain.quantile(0.95) - by_chain.quantile(0.05)).mean()
solves = page.once(estimates.solves_to_clear, thinned, grid=grid)
page.say(f"""
    One plain chain would report an interval for λ that is {plain_width:.3f} wide, against our
    {elasticity["upper"] - elasticity["lower"]:.2f}. The paper's is 0.010 wide. Heavier weights
    would narrow the interval and slow the plain walk further, so we cannot tell how much of that
    precision is real.

    **What the method saves.** An iteration solves the firms' problem {posterior["solves"]:.1f} times
    on average. Clearing the labour market to 0.01% at our draws takes {solves:.1f} solutions each,
    starting from the draw before. So the saving is a factor of about
    {solves / posterior["solves"]:.1f}. It is modest because only the wage needs a search: $p$ does not
    enter the stationary firm's problem.
""")

# %% [markdown]
# ## Can the estimator return the paper's Table 4?
#
# Aim it at the *model* column of the paper's Table 5, and it should give back the parameters that
# made that column. It can do so only up to a ridge. In a stationary state firms neither grow nor
# shrink on average, so the mean of $\log(1-\delta+i)$ is zero. That nearly fixes the mean of $i$ once
# its spread is known, and one of the eight moments tells us almost nothing new. So we hand the
# estimator the published convex cost $\mu$, and ask whether it can find $\lambda$.

# %% tags=["hide-input"]
known = {"convex_cost": paper["convex_cost"]}
exact = page.once(
    estimates.ridge,
    at_paper.moments(),
    best,
    parameter="convex_cost",
    at=[*known.values()],
    grid=grid,
)
paper_model = {name: printed[f"cl.moment.{name}"] for name in targets.index}
held = page.pick(full=[1.4, paper["elasticity"], 1.0, 0.8, 0.6], quick=[1.4, 0.8])
ridge = page.once(
    estimates.ridge, paper_model, best, parameter="elasticity", at=held, held=known, grid=grid
)
exact.index = ["Unrounded moments"]
ridge.index = [f"Printed moments, λ held at {value:g}" for value in held]
in_paper = pd.DataFrame(
    {**paper, "multiplier": estimates.output_multiplier(paper, grid=grid)}, ["The paper's Table 4"]
)
shown |= {"multiplier": "Multiplier"}
page.table(
    pd.concat([in_paper, exact, ridge])[list(shown)].rename(columns=shown),
    digits=3,
    caption="Best fits with μ held, when the targets are the paper's model moments: unrounded from our model at its parameters, or as printed, to three decimals. A sum of squared errors below 1 is an excellent fit. The multiplier is ours, at that row's parameters.",
)
recovered = (exact[prior.index].iloc[0] / paper - 1).abs().max()
page.say(f"""
    From unrounded moments the estimator returns the other seven parameters to within
    {max(recovered, 0.001):.1%}, so it works. But at the precision of real data every row fits, with squared errors of at most
    {ridge["distance"].max():.2f}. That takes λ from {min(held):g} to {max(held):g}, across the line between
    complements and substitutes, and the multiplier from {ridge["multiplier"].max():.2f} to
    {ridge["multiplier"].min():.2f}. It would take further moments, such as how strongly investment
    responds to its price or to new roads, to choose among them.
""")

# %% [markdown]
# The [reproduction notes](chang_lee_notes) score Table 4 with the rest of the paper: our best fit
# against its means, and our intervals against its intervals.

# %% tags=["hide-input"]
too_productive = ByGap(
    smaller="The published value misses the Good region's share of output (0.984 against 0.849). Ours meets it, and a search begun at the published estimate ends at ours."
)
less_output = ByGap(smaller="Output is lower at our estimate of x, and G falls with it.")
page.score(
    cells,
    notes={
        "cl.smm.lambda": "The best fit, scored in place of the posterior mean with both in view. It has mu and theta at the ends of their priors, and rises with the ceiling on mu.",
        "cl.smm.x": too_productive,
        "cl.smm.g": less_output,
        "cl.smm.*": ByGap(empty="The best fit lies at an end of this parameter's prior."),
    },
)

# %% tags=["hide-input", "varies-by-processor"]
wide = "The moments leave a ridge along which the adjustment costs, theta and lambda move together, and our chains travel along it. The paper's weights are unknown."
page.score(
    {
        f"{name}.{side}": value
        for side in ("lower", "upper")
        for name, value in zip(ids, summary[side], strict=True)
    },
    notes={
        "cl.smm.x.*": too_productive,
        "cl.smm.g.*": less_output,
        "cl.smm.*.lower": ByGap(smaller=wide),
        "cl.smm.*.upper": ByGap(larger=wide),
    },
)
