# %% [markdown]
# # How big is the multiplier?
#
# Five papers give five answers, and each means something else by the question. This chapter puts
# them on one definition. Then it makes the three structural models run the same experiment, and
# removes their differences one by one to see which matter. All numbers are ours, from the
# reproductions in this book, and not the papers'. Each is on the reading that its chapter scores,
# which we [picked with the published numbers in view](scorecard.md).
#
# ## One definition
#
# We add up output, $\Delta Y$, and public spending, $\Delta G$, year by year, in the same money, and
# discount both at 4% a year:
#
# $$
# M(H) = \frac{\sum_{t=1}^{H} 1.04^{-t}\,\Delta Y_t}{\sum_{t=1}^{H} 1.04^{-t}\,\Delta G_t}.
# $$
#
# Year 1 is the year of the shock. Above 1, private spending has been drawn in. Below 1, some has
# been pushed out. `paperlib.yearly_multiplier` computes this from any estimate or model, draw by draw.
# The [primer](methods/multipliers) compares it with other definitions.

# %% tags=["hide-input"]
from dataclasses import replace
from functools import partial

import pandas as pd

from paperlib import plot_responses, present_value_multiplier, yearly_multiplier
from paperlib.notebooks import Page
from paperlib.papers import antolin_diaz_surico as ads
from paperlib.papers import chang_lee
from paperlib.papers import nickel_tudyka as nt
from paperlib.papers import pfeiffer_varga_intveld as quest
from paperlib.papers.clemens_michelsen_rieth import dsge, svar
from paperlib.papers.pfeiffer_varga_intveld.experiments import appendix_results
from paperlib.papers.pfeiffer_varga_intveld.regions import group_members
from paperlib.report.intervals import plot_intervals
from paperlib.report.plots import add_legend, draw_responses, panels

page = Page()
us = page.load(lambda: page.once(ads.load_data), stand_in=ads.stand_in_data)
europe = page.load(lambda: nt.load_data(nt.HYBRID), stand_in=nt.stand_in_data, kind="substitute")
germany, imputing = svar.book_data(page)

draws = page.pick(full=5000, quick=200)
military = page.once(ads.responses_under, us, ads.BOOK, draws=draws)
by_debt = nt.spending_and_output(europe, draws=draws, **nt.BASELINE)
resampling = {"draws": draws // 5, "bootstrap": "block", "bands": "efron"}
narrative = svar.estimate(germany, horizon=39, warn=False, **resampling, **imputing)
german_model = dsge.responses(dsge.parameters("printed"), horizon=39)
recovery_plan = page.once(appendix_results, quest.BASELINE, rough=page.quick)["six"]
roads = partial(chang_lee.investment_programme, grid=chang_lee.BASELINE.grid)
investment = {"spending": "government_investment", "output": "gdp"}

substitute = ",\non substitute data"
evidence = {
    "US military (Antolin-Diaz & Surico)": yearly_multiplier(
        military, output="gdp", share=ads.BOOK.share
    ),
    f"European consumption (Nickel & Tudyka){substitute}": yearly_multiplier(by_debt["low debt"]),
    "… at debt of 109% of GDP, not 40%": yearly_multiplier(by_debt["high debt"]),
    f"German investment (Clemens et al.){substitute * bool(imputing)}": yearly_multiplier(
        narrative, **investment
    ),
}
models = {
    "German investment (Clemens et al.)": yearly_multiplier(german_model, **investment),
    "EU investment (Pfeiffer et al.)": yearly_multiplier(recovery_plan),
    "US infrastructure (Chang & Lee)": yearly_multiplier(roads([0.01])),
    "… if productive only a year later": yearly_multiplier(roads([0.01], time_to_build=1)),
}

# %% tags=["headline"]
page.figure(
    plot_intervals(
        {"Estimated from data, with 68% and 90% bands": evidence, "From a model": models},
        "multiplier",
        {"First year": 0, "Five years": 4, "Ten years": 9},
        limits=(-2, 8),
        unit="Output gained per unit spent, in present value",
        reference=1,
    ),
    caption="Our reproductions of the five papers, on one definition. The dashed line marks 1, and an arrow a band that runs off the axis.",
    alt="Dots and bands for eight multipliers from five papers, after one, five and ten years, on a common axis.",
    data="public",
)

# %% tags=["hide-input"]
short = ["military", "low debt", "high debt", "German", "network", "QUEST", "firms", "late"]
paths = [result["multiplier"][:10].to_numpy() for result in [*evidence.values(), *models.values()]]
values = pd.DataFrame(dict(zip(short, paths, strict=True)))
first, tenth = values.iloc[0], values.iloc[9]


def eu_first_year(**changes):
    two_regions = quest.programme(replace(quest.BASELINE, **changes), regions=["DE"])
    return yearly_multiplier(two_regions)["multiplier"][0]


page.say(
    f"""
    **In the first year** military spending gives {first["military"]:.1f}, and government consumption
    {first["low debt"]:.1f} at low debt and {first["high debt"]:.1f} at high debt. Public investment gives
    {first["firms"]:.1f} in the US model, {first["QUEST"]:.1f} in the EU model and {first["network"]:.1f} in the German one.
    The German data give {first["German"]:.1f}, from an instrument whose first-stage $F$ is
    {narrative.diagnostics["F"]:.1f}. Below about 10, such an estimate is unreliable.

    The EU model's first year is mostly anticipation. Little has been paid out yet, but households and firms already
    expect more productive capital, and the central bank is slow to raise its rate. With the EU grouped into two regions it
    gives {eu_first_year():.1f}. That falls to {eu_first_year(bound_quarters=0):.1f} if the bank reacts as usual, and to
    {eu_first_year(public_elasticity=0):.1f} if public capital is useless.

    **After ten years** the three models give {tenth["firms"]:.1f}, {tenth["QUEST"]:.1f} and {tenth["network"]:.1f}, in
    that order, and the German data {tenth["German"]:.1f}. Military spending gives {tenth["military"]:.1f}, and
    government consumption {tenth["low debt"]:.1f} at low debt.
""".replace(" -", " −")
)

# %% [markdown]
# ### What this figure cannot tell you
#
# One definition does not make one experiment.
#
# | Result | What is bought, and for how long | How far to trust it |
# |---|---|---|
# | [US military](papers/antolin_diaz_surico) | Arms, soldiers and research, for about four years | The best identified, but it rests on three wars, which also brought rationing, price controls and the draft |
# | [European consumption](papers/nickel_tudyka) | Public services. The rise fades slowly at low debt, and is reversed within a few years at high debt | Assumes that budgets ignore the current year. The effect of debt changes with the reading, and with two years of Bulgaria. At high debt total spending nears zero by the tenth year, so that ratio means nothing |
# | [German investment, data](papers/clemens_michelsen_rieth_svar) | Federal programmes, lasting years | The bands are wide, and the largest programmes began in mild winters, which also help building. Unless you supply the series, quarterly public investment before 1991 is imputed. The paper finds about 2 |
# | [German investment, model](papers/clemens_michelsen_rieth_dsge) | The same | Fitted by its authors to their estimate, so it is no second witness. We picked our reading of its equations to suit their multipliers |
# | [EU investment](papers/pfeiffer_varga_intveld) | Six years of NextGenerationEU, in all states at once | Calibrated. We have only the paper's appendix, and take the inputs that it omits from a sibling model of the Commission. Other public investment rises with GDP, and is not counted as spending |
# | [US infrastructure](papers/chang_lee) | One year of spending | Has no sticky prices and no central bank, so it leaves out demand by design |
#
# The models have no bands. That is a gap in what we know, and not precision. The rows also differ in
# who pays and when, and in what the central bank does. Data cannot hold those fixed. Models can.
#
# ## The same experiment in three models
#
# Each government now invests an extra 1% of GDP for four years, starting at once, and pays by
# lump-sum taxes or lower transfers. We call the models *network* (Clemens, Michelsen and Rieth, in the
# reading whose accounts close), *QUEST* (Pfeiffer, Varga and in 't Veld, with the whole EU spending,
# grouped into two regions, and with other public investment held fixed), and *firms* (Chang and Lee).
# Then we make them agree on four things.
#
# 1. **Public capital.** An output elasticity of 0.08, which is the mean of their own three; a stock
#    of about 60% of GDP that loses 5% a year; and a year between paying for it and using it.
# 2. **No special channels.** In the network model, public investment no longer cheapens private
#    investment, and is no longer a scarce input.
# 3. **Flexible prices.** Prices and wages adjust freely, the interest rate is not held down, and
#    every household can save. The firms model is like this already.
# 4. **Labour supply.** A Frisch elasticity of 2, with no habits and no cost of changing hours.

# %% tags=["hide-input"]
CHANGES = {
    "Public capital": {
        "network": {"alpha_kg": 0.08, "delta_g": 0.013, "time_to_build": 4},
        "QUEST": {"public_elasticity": 0.08, "public_growth": 0},
        "firms": {"common_capital": True},
    },
    "No special channels": {"network": {"kappa_g": 0, "sigma_i": 10, "sigma_x": 10, "sigma_c": 10}},
    "Flexible prices": {
        "network": {"theta_p": 0.01, "theta_w": 0.01},
        "QUEST": {
            "price_cost": 0,
            "wage_cost": 0,
            "wage_inertia": 0,
            "bound_quarters": 0,
            "constrained_share": 0,
        },
    },
    "Labour supply": {
        "network": {"psi": 0.5, "habit": 0},
        "QUEST": {
            "labour_elasticity": 2,
            "elasticity_is_frisch": True,
            "habit": 0,
            "labour_cost": 0,
        },
        "firms": {"frisch": 2},
    },
}
YEARS = 25


def network(**changes):
    return dsge.investment_programme([0.01] * 16, dsge.parameters(**changes), horizon=4 * YEARS - 1)


def eu(**changes):
    same_spending = {"spending_weights": (1, 0, 0, 0, 0), "indexed_investment": False}
    chosen = replace(quest.BASELINE, **same_spending, **changes)
    plan = {"EU": [0.01] * 16}
    options = {"financing": "lump_sum_tax", "regions": ["DE"], "spillovers": False}
    return quest.simulate_plan(plan, parameters=chosen, **options).select(horizon=4 * YEARS - 1)


def firms(common_capital=False, **changes):
    chosen = chang_lee.Parameters(**changes)
    if common_capital:
        chosen = replace(chosen, public_depreciation=0.052)
        chosen = chang_lee.recalibrated(
            chosen, public_elasticity=0.08, public_capital_ratio=0.6, grid=chang_lee.BASELINE.grid
        )
    return roads([0.01] * 4, chosen, horizon=YEARS - 1, time_to_build=int(common_capital))


def experiment(steps):
    """Each model's multiplier by year, once the named changes are made."""
    results = {}
    for name, run in {"network": network, "QUEST": eu, "firms": firms}.items():
        changes = {
            key: value for step in steps for key, value in CHANGES[step].get(name, {}).items()
        }
        results[name] = yearly_multiplier(run(**changes))
    return results


# %%
steps = list(CHANGES)
in_turn = {"As calibrated": experiment([])}
in_turn |= {f"{n}. {step}": experiment(steps[:n]) for n, step in enumerate(steps, start=1)}

# %% tags=["hide-input"]
figure, axes = panels(len(in_turn), height=2.4, sharey=True)
for panel, (title, results) in zip(axes, in_turn.items(), strict=True):
    for series, (name, result) in enumerate(results.items()):
        draw_responses(
            panel,
            result,
            "multiplier",
            x=range(1, YEARS + 1),
            label=name[0].upper() + name[1:],
            series=series,
        )
    panel.set(title=title, xlabel="Years summed", ylabel="Multiplier")
add_legend(figure)
page.figure(
    figure,
    caption="The same spending in three models. Each panel keeps the changes before it. Watch the right-hand ends meet in step 1, and the left-hand ends in steps 2 to 4.",
    alt="Five panels of three multiplier paths over 25 years. The paths start far apart and draw together as assumptions are made common.",
    data="none",
)


def spread(results):
    """The highest multiplier less the lowest."""
    paths = pd.DataFrame({name: result["multiplier"] for name, result in results.items()})
    gaps = paths.max(axis=1) - paths.min(axis=1)
    return pd.Series({"1 year": gaps[0], "10 years": gaps[9], "25 years": gaps[24]})


together = pd.DataFrame({title: spread(results) for title, results in in_turn.items()}).T
alone = pd.DataFrame(
    [spread(in_turn["As calibrated"]), *(spread(experiment([step])) for step in steps)],
    together.index,
)
page.table(
    pd.concat({"With the changes before it": together, "This change alone": alone}, axis=1),
    caption="The disagreement that is left: the highest multiplier less the lowest. The order of the changes matters, so the right half makes each one alone.",
    data="none",
)
start = together.iloc[0]
last = pd.DataFrame(
    {name: result["multiplier"] for name, result in in_turn["4. Labour supply"].items()}
)
page.say(f"""
    **The long run is about public capital.** With the same spending but their own parameters, the
    models are {start["25 years"]:.1f} apart after 25 years. Giving them the same public capital cuts
    that to {together.iloc[1]["25 years"]:.1f}, and leaves the first year {together.iloc[1]["1 year"]:.1f} apart.

    **The short run is about how private demand reacts.** Among these runs, the first-year gap starts at
    {start["1 year"]:.1f}. Removing the network model's two special channels, and nothing else, cuts it
    to {alone.iloc[2]["1 year"]:.1f}.

    **What is left.** After all four changes the first-year multipliers lie between
    {last.iloc[0].min():.1f} and {last.iloc[0].max():.1f}, and the ten-year ones between
    {last.iloc[9].min():.1f} and {last.iloc[9].max():.1f}. The small ten-year gap at the start
    was an accident: that is where the calibrated paths cross.
""")

# %% [markdown]
# The rest comes from what we could not make common, and we have not split it up: QUEST imports part
# of what it buys, the firms model pays to install public capital, and the three differ in taxes,
# markups, fixed costs and the cost of private investment.
#
# ### An elasticity is not a return
#
# Why do the models part so far in the long run, when their elasticities look alike? A euro of
# public capital yields its elasticity times $Y/K^G$ each year, so the same elasticity pays far more
# where the stock is small.

# %% tags=["hide-input"]
own = dsge.parameters()
stationary = chang_lee.stationary_equilibrium(grid=chang_lee.BASELINE.grid)
union = group_members(["DE"])
eu_investment = (union.data["public_investment"] * union.shares).sum()
capital = pd.DataFrame(
    {
        "Network": [own.alpha_kg, own.ig_share / (4 * own.delta_g)],
        "QUEST": [
            quest.BASELINE.public_elasticity,
            eu_investment
            / (4 * (quest.BASELINE.public_depreciation + quest.BASELINE.public_growth)),
        ],
        "Firms": [
            stationary.infrastructure_elasticity,
            stationary.infrastructure / stationary.totals["output"],
        ],
    },
    index=["Elasticity", "Stock over GDP"],
).T
capital["Return, % a year"] = 100 * capital["Elasticity"] / capital["Stock over GDP"]
capital["Multiplier, 25 years"] = [
    result["multiplier"][24] for result in in_turn["As calibrated"].values()
]
page.table(
    capital,
    caption="What each model assumes about public capital, and the long-run multiplier that follows. The return is before depreciation, with private inputs fixed.",
    digits={"Elasticity": 3, "Return, % a year": 0, "Multiplier, 25 years": 1},
    data="none",
)

# %% [markdown]
# The ranking of the long-run multipliers is the ranking of these returns. And the return is what
# the evidence pins down least. QUEST takes its elasticity from the literature. In the network model
# [five years of responses cannot identify it](papers/clemens_michelsen_rieth_dsge). In the firms model
# it comes from moments of the economy at rest, [which do not fix it either](papers/chang_lee_estimation).
#
# ## What to take away
#
# - For the first year, start from between 0.5 and 1.5. A larger number needs a reason why private
#   spending follows at once. In the German model, public investment makes private investment cheaper.
#   In the EU model, people foresee the capital while the interest rate stays low. The one estimate
#   here that supports so large a number is the German one, and on our imputed series its bands also allow 1.
# - For the long run, ask what is bought and what it earns. A model's long-run multiplier largely
#   restates its assumed return on public capital.
# - That high debt turns stimulus harmful is not established by these data.
#
# Five papers are not a survey. They were chosen for their range of methods, and three of them study
# public investment.
#
# ## Exercises
#
# ```{exercise}
# :label: how-big-unproductive
# Make public capital useless in QUEST. What is the multiplier after one year and after 25? What does
# the difference from the calibrated model measure?
# ```
#
# ```{solution-start} how-big-unproductive
# :class: dropdown
# ```

# %%
cases = {
    "Calibrated": yearly_multiplier(eu()),
    "Useless": yearly_multiplier(eu(public_elasticity=0)),
}
page.figure(
    plot_responses(cases, {"multiplier": "QUEST"}),
    caption="The multiplier with and without productive public capital.",
    alt="Two multiplier paths: the calibrated one rises steadily, and the other stays flat.",
    data="none",
)

# %% [markdown]
# What remains is the pure effect of demand, as for government consumption. The gap is the supply
# effect. It is there from the first year, because households and firms see it coming.
#
# ```{solution-end}
# ```
#
# ```{exercise}
# :label: how-big-discount
# A finance ministry discounts at 8%, and a climate economist at 1%. How much does that change the
# 25-year multiplier of the firms model, and of the network model? Why the difference?
# ```
#
# ```{solution-start} how-big-discount
# :class: dropdown
# ```

# %%
for name, responses, steps_a_year in [("Firms", firms(), 1), ("Network", network(), 4)]:
    for rate in [0.01, 0.08]:
        per_step = (1 + rate) ** (1 / steps_a_year) - 1
        found = present_value_multiplier(
            responses, spending="spending", output="output", rate=per_step
        )
        print(f"{name} at {rate:.0%}: {found['multiplier'].iloc[-1]:.1f}")

# %% [markdown]
# The firms model earns its output late, so patience raises its multiplier. The network model earns it
# early and gives some back afterwards, so patience lowers it.
#
# ```{solution-end}
# ```
#
# ```{exercise}
# :label: how-big-alone
# Let Germany run the four-year plan alone in QUEST. Compare its first-year multiplier with that of the
# whole EU spending together. Which of the two would a study of one country's data estimate?
# ```
#
# ```{solution-start} how-big-alone
# :class: dropdown
# ```

# %%
for spender in ["DE", "EU"]:
    responses = quest.simulate_plan(
        {spender: [0.01] * 16}, parameters=quest.BASELINE, regions=["DE"], spillovers=False
    )
    print(f"{spender}: {yearly_multiplier(responses)['multiplier'][0]:.2f}")

# %% [markdown]
# Alone, Germany sends much of the demand abroad, and gets none back from its neighbours' plans. One
# country's data estimate that smaller number, which here understates what a joint programme does.
#
# ```{solution-end}
# ```
