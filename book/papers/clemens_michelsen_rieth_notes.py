# %% [markdown]
# # Reproduction notes: Clemens, Michelsen & Rieth
#
# This page says how we came to the readings that the chapters on [the evidence](clemens_michelsen_rieth_svar.py)
# and [the model](clemens_michelsen_rieth_dsge.py) use, what we tried and dropped, and where the paper and we
# still differ. **Every reading was found with the published numbers in view,** so a number that holds
# is not by itself evidence that the authors did the same. We found no code or data of theirs.

# %% tags=["parameters"]
data_file = ""  # Your own series for this page alone; PAPERLIB_GERMAN_DATA sets them for all.

# %% tags=["hide-input"]
import numpy as np
import pandas as pd

from paperlib.notebooks import Page
from paperlib.papers.clemens_michelsen_rieth import dsge, svar
from paperlib.papers.clemens_michelsen_rieth.dsge.estimation import inverse_variances
from paperlib.papers.clemens_michelsen_rieth.dsge.published import SYMBOLS
from paperlib.papers.clemens_michelsen_rieth.dsge.published import published as published_row
from paperlib.papers.clemens_michelsen_rieth.readings import LADDER, choices_for, model_numbers
from paperlib.papers.clemens_michelsen_rieth.svar import exhibits, hypotheses, scores
from paperlib.papers.clemens_michelsen_rieth.svar.data import load_founders_gdp
from paperlib.papers.clemens_michelsen_rieth.svar.pages import book_euro_area
from paperlib.papers.clemens_michelsen_rieth.svar.specification import prepare
from paperlib.report.scorecard import ByGap, holds, published
from paperlib.timeseries.svar.imputed import imputed_first_stages, median_first_stage

page = Page("clemens_michelsen_rieth")
data, baseline = svar.book_data(page, data_file)
euro_area = book_euro_area(page, data, data_file)
printed = published("clemens_michelsen_rieth")
starts = page.pick(full=12, quick=3)
of_instrument = scores.of_instrument(data)
of_euro_area = scores.of_euro_area(exhibits.other_identifications(data, euro_area, **baseline))

# %% [markdown]
# ## The ladder
#
# The plain reading interpolates the quarters of government investment that we lack, and repairs the
# model's equations so that its accounts close. Two steps replace the interpolation by
# [multiple imputation](cmr-gap); with your own series they change nothing. The last step takes the
# model nearer to its print.


# %%
def measure(imputed, reading):
    choices = choices_for(imputed, baseline)
    evidence = page.once(svar.estimate, data, horizon=19, draws=1000, warn=False, **choices)
    of_var = page.once(scores.of_baseline, data, **choices)
    return of_instrument | of_euro_area | of_var | model_numbers(evidence, reading, starts=starts)


page.ladder(LADDER, measure)

# %% [markdown]
# ### The readings tried
#
# **The data.** Six ways to predict the missing quarters were compared with the paper. The chapter's
# [table](cmr-gap) shows the main ones. No published number enters the prediction, and the years of
# record test it. Then came four ways to combine the imputations: with the imputing equation fixed
# or refitted in each, and with the mean or the median of the test statistics. We refit, because its
# slopes are estimates too. We take the median, because an $F$ statistic is skewed, and because the
# median $F$ and the median $p$-value belong together.
#
# **The model.** About 22,000 combinations of readings of its equations were compared with the twenty
# multipliers of Table A.5, and none gave that table exactly. The printed reading keeps two oddities
# that the paper prints, and fixes capital utilisation, for which the paper gives no parameter. That
# value was picked from a grid. So the twenty multipliers are *fitted*, and never count as matches.
#
# **What we do not score.** We could match the model to its own responses at the paper's estimates,
# and score the estimates that come back. They would agree by construction. We also leave empty any
# estimate that sits on a bound of the search or is not identified, however near the paper's it lies.

# %% tags=["hide-input"]
inputs = prepare(data, **baseline)
models = inputs.fits()
low_f, high_f = np.quantile(imputed_first_stages(models, inputs.instrument).ols, [0.05, 0.95])
if baseline:
    other_seeds = {f"Seed {seed}": {"imputation_seed": seed} for seed in range(4)}
    seeds = exhibits.impacts(exhibits.variations(data, other_seeds, horizon=39, **baseline))
    page.table(
        seeds,
        caption="The baseline on other random imputations. We score seed 0. A number near the edge of the scorecard's 25% may fall on either side.",
    )
    page.say(f"Within seed 0, 90% of the imputations give an $F$ from {low_f:.1f} to {high_f:.1f}.")

# %% [markdown]
# ## Numbers that chose nothing
#
# Every number in the paper's tables was in view when we picked the readings. But its text quotes
# twelve more, which we listed before computing any of them. They test the substitute data and the
# instrument together. Five are indirect estimates, which need an instrument of their own. We count such a
# ratio as not identified if its robust first-stage $F$ is below 3.84, since its 95% confidence set
# then has no end. The wage is an interpolated series, and the kinds of programme are model-labelled.

# %% tags=["hide-input"]
of_text = scores.of_text(data, euro_area, draws=page.pick(full=1000, quick=200), **baseline)
set_aside = printed.loc[printed.index.str.startswith("cmr.text.")]
page.table(
    pd.DataFrame(
        {"Published": set_aside["published"], "Ours": pd.Series(of_text, dtype=float)},
        set_aside.index,
    ).set_axis([text[0].upper() + text[1:] for text in set_aside["quantity"]]),
    caption="Numbers from the paper's text that played no part in any choice. An empty cell is not identified.",
)
held = holds(page.paper, pd.DataFrame({"ours": of_text}).dropna()).ours
if page.data != "stand-in" and not page.quick:
    page.say(
        f"We have a value for {len(held)} of the {len(set_aside)}, and **{held.sum()}** of those hold."
    )

# %% [markdown]
# ## Further hypotheses
#
# ### The instrument, and the multiplier after ten years
#
# Table 1 gives 26 non-zero quarters where the paper counts 24, and our multiplier fades sooner than
# the paper's. The text suggests three other readings.
#
# 1. **The Reunification Fund comes in two parts.** Table 1 says "4 bn in 1990", and the note to
#    Figure A.7 mentions a value in 1991Q1, when no listed programme starts or ends. So put the
#    other 6.5 billion there.
# 2. **Its programmes also have no end.** That note lists four dates around reunification, and all
#    are starts. So also drop the values in 1990Q2, 1990Q4 and 1995Q1. This goes against the paper's
#    footnote 7, by which every programme has one.
# 3. **The West German share is not linked.** The paper says that government investment starts at 6%
#    of GDP. Linking it to united Germany's share in 1991 raises ours above that, so leave it unlinked.
#
# The instrument's description and the later multipliers suggested these readings. To test them we
# set aside Tables A.1 to A.3 and the two $F$ statistics of Figure A.17 for the first two, and Table 2
# for the third. A reading that is right should bring those closer too.

# %% tags=["hide-input"]
readings = {"Our baseline": data}
if "instrument" not in data and data.index[0].year < 1990 < data.index[-1].year:
    readings["1. Fund in two parts"] = hypotheses.fund_in_two_parts(data)
    readings["2. And with no ends"] = hypotheses.four_reunification_dates(data)
if baseline:
    readings["3. West German share"] = hypotheses.western_share(data)
tried = pd.DataFrame({name: hypotheses.numbers(one, **baseline) for name, one in readings.items()})
page.table(
    hypotheses.key_numbers(tried, printed),
    caption="The numbers that suggested the readings, and some that they were not meant to move.",
)
page.table(
    hypotheses.holding(tried, printed),
    caption="How many published numbers hold under each reading, among those that test it.",
)
if len(readings) > 2:
    ours, no_ends = tried["Our baseline"], tried["2. And with no ends"]
    page.say(f"""
        The second reading gives {no_ends["cmr.instrument.nonzero"]:.0f} non-zero quarters, and a ten-year multiplier of
        {no_ends["cmr.multiplier.y10"]:.1f} in place of {ours["cmr.multiplier.y10"]:.1f}. It takes the first year's from
        {ours["cmr.multiplier.y1"]:.1f} to {no_ends["cmr.multiplier.y1"]:.1f}, and the robust $F$ from {ours["cmr.f.robust"]:.0f} to {no_ends["cmr.f.robust"]:.0f}.
    """)

# %% [markdown]
# On our substitute data none of the three does better on the numbers that test it, so we keep none.
# They do show how much the long-run multiplier depends on a few quarters around reunification.
#
# ### The euro area
#
# The paper's oil price explains euro-area GDP with an $F$ of 10.5; in our three countries it explains
# almost nothing. If the six missing countries were the cause, the oil price should be a strong
# instrument in all nine. We have their GDP, though not their other series, and so can test that in
# a panel autoregression of GDP alone.

# %% tags=["hide-input"]
if euro_area is None:
    page.say("This test needs the public sources.")
else:
    three = euro_area["gdp"].unstack(level=0)
    all_known = page.load(load_founders_gdp, stand_in=three.copy) if baseline else three
    panels = {f"{gdp.shape[1]} countries": gdp for gdp in (all_known[list(three)], all_known)}
    page.table(
        pd.DataFrame(
            {
                name: hypotheses.oil_first_stages(gdp, data["oil_growth"])
                for name, gdp in panels.items()
            }
        ).T,
        caption="The first-stage F of the growth in the real price of West Texas oil. The paper has year effects, and uses the price that US refiners pay for imports.",
        digits=1,
        data="substitute",
    )

# %% [markdown]
# On the public data the nine countries give hardly more strength than the three, so we reject that
# cause. The year effects matter more, but the paper says that it has them. The European (Brent) oil
# price and a lag of one quarter were also tried, outside this build, and neither makes the instrument strong. The cause is unknown.
#
# ### Table A.5 with public investment at 4% of GDP
#
# A larger share of public investment makes the same shock a smaller percent change, so $\kappa^g$
# should *rise* by a third to give the same crowding in. In the paper it falls. Section 4.2 says that the impact
# on government investment "is set by assumption". Suppose that this row keeps the baseline's shock of 6%
# of public investment, which now overshoots the VAR's impact by a third. Then the estimate must also
# make spending fade faster, so $\rho_1$ should fall.
#
# The row's $\kappa^g$ and $\rho_1$ suggested this, and its other numbers test it. In place of the authors' VAR we
# match the model's own responses at Table 3, which they fitted to that VAR.

# %% tags=["hide-input"]
model = dsge.parameters("printed")
evidence = page.once(svar.estimate, data, horizon=19, draws=1000, warn=False, **baseline)
weights = inverse_variances(evidence)
columns = ["kappa_g", "rho_1", "rho_2", "rho_3", "1 year", "5 years"]
rows = {"Paper, baseline": published_row("baseline", columns)}
rows["Paper, 4% of GDP"] = published_row("investment_share", columns)
for label, sized_at in {"Shock rescaled to the VAR": None, "Shock kept at 6%": 0.03}.items():
    fit = dsge.estimate(
        dsge.responses(model),
        model.replace(ig_share=0.04),
        weights=weights,
        sized_at=sized_at,
        starts=starts,
    )
    rows[label] = pd.concat([fit["estimates"], dsge.multipliers(fit["responses"])])[columns]
page.table(
    pd.DataFrame(rows).T.rename(columns=SYMBOLS),
    caption="The paper's rows, and our two readings of the second. The last two columns are multipliers.",
)

# %% [markdown]
# Only the fixed shock lowers both $\kappa^g$ and $\rho_1$, as the paper's row does. It also raises
# $\rho_3$ and lowers the one-year multiplier, as that row does. So we score that reading.
#
# ### The adjustment-cost effect, and the productivity of public capital
#
# Our $\kappa^g$ exceeds the paper's on the substitute data. The [model's chapter](clemens_michelsen_rieth_dsge.py)
# tests one cause: the parameters that are not identified drift to values that weaken the other
# two channels, and $\kappa^g$ makes up for them. Holding them at the paper's values closes part of the
# gap. That takes seven published numbers as inputs, so we do not score it. Of $\alpha^{kg}$ we have no estimate.
#
# ## Errata and open choices
#
# We worked from a text conversion of the paper, which may be to blame for some of these.
#
# ### The evidence
#
# - **Table 1 does not give the paper's instrument.** It implies 26 non-zero quarters, not 24, and
#   other extremes. We follow the table, and divide by the year's nominal GDP, West German until 1990.
# - **Figure 7** is said to sort the programmes behind the instrument into 15, 7 and 2, which makes 24;
#   only 17 are behind it. Our labels give 8, 7 and 2. The Digitalization Program counts as education,
#   the one reading of the titles that gives seven.
# - **Grants** are "22%" of outlays, which could mean a factor of 1.22 or of 1/0.78. We use 1.22. Any
#   such factor lowers the multiplier in proportion.
# - **Taxes** follow quarterly GDP until 2001, at the year's tax ratio. A smoothed series would let
#   the VAR see part of next quarter's GDP.
# - **The bootstrap.** We scale the residuals up for the degrees of freedom that the fit uses; the
#   paper does not say whether it does. Its footnote 10 reports shares of 0.06% and 0.01%, which 1,000
#   replications cannot produce.
# - **Horizons.** "After one year" sums four quarters, impact included.
# - **Figure A.17** gives an $F$ for a later start that it does not name. We take 1989Q4, when the Wall fell.
#
# (cmr-dsge-errata)=
# ### The model
#
# | Where | The problem | What we do |
# |---|---|---|
# | (8), (A.18) against (A.30), (A.34) | The manufactured good costs $P$ in the first two and $P^X$ in the others | A switch. At $P$, $\sigma^X$ affects no quantity, yet the paper estimates it, so the printed reading cannot be exactly the authors' model |
# | (A.16) | Has the exponents of decreasing returns, though (5) has constant private returns | A switch |
# | (A.9) | The cost of utilisation $\Psi$ is never given | A switch |
# | (7), (10), Table A.4 | A share of 0.008 and a third of $I^G$ for each sector fit together only with a negative $\theta$; the text says it is positive | 0.008 is the share of costs, and each sector's input moves in proportion to $I^G$ |
# | (A.3) | Rent is not deflated by $P^C$, unlike the other terms | Deflated |
# | (A.6) | Has no steady state with $Q=1$, and reuses $\Psi$ for the adjustment cost | Derived again from (6) and (A.8) |
# | (A.11) | Values transfers at $P^C$; section 4.1 and (A.18) use $P$ | $P$ |
# | (A.12) | Lacks the real wage, the markup and taxes; two exponents are swapped and one has the wrong sign | The standard Calvo wage equation |
# | (A.14) | Its exponents and its date for $K^G$ contradict (5) and (A.15) | Derived again from (5) |
# | (A.12), (A.16), (A.27), (A.31), (A.35) | No indexation, though (9) and Table A.4 have it; the last three lack an exponent on inflation | Both added |
# | (A.17) | $\phi^R$ is printed as a factor | An exponent |
# | (A.19) | Raises zero to a negative power in the steady state | Transfers and debt relative to their steady states |
# | (A.20) | Adds final consumption to the *input* of investment goods | GDP is $C+I+I^G+G$ at constant prices |
# | Missing | Laws of motion for relative prices and the real wage; the fixed cost; markups along the network | Added; the fixed cost leaves no profit; only intermediate goods carry a markup |
# | Table A.4 | $\rho=20$ is a duration, not a decay rate; the shares do not balance the budget | Converted; a constant levy on savers closes the gap |
# | Section 4.2 against Table A.4 | $\phi^\pi$ is 1.2 in one and 1.1 in the other | 1.1, since Table A.5 lists 1.2 as a variant |
# | Table A.5 | Rows "$n=1$" and "$\phi_\tau=-1$"; a baseline that differs from Table 3 | $n=0.1$ and $\gamma_S=-1$, as the text describes them; each row at its own estimates |
#
# ## Scorecard

# %% tags=["hide-input"]
ours = tried["Our baseline"].to_dict()
p_values = median_first_stage(models, inputs.instrument).to_frame()["p"]
ours |= {f"cmr.p.{name.lower()}": p for name, p in p_values.items()}
ours["cmr.p.reliability"] = exhibits.reliability(data, **baseline)["p"]

weak = "Not identified: the instrument's robust first-stage F is below 3.84."
notes = {
    "cmr.late.*": ByGap(empty="The data start later than this sample."),
    "cmr.*euro.*": ByGap(empty=weak if euro_area is not None else "It needs the public sources."),
    "*": ByGap(empty=weak),
}
if baseline:
    notes = {
        "cmr.f.ols": f"Cause unknown. Ours is the median over imputations; 90% of them give {low_f:.1f} to {high_f:.1f}.",
        "cmr.multiplier.y10": f"Cause unknown. Another reading of the reunification programmes gives {no_ends['cmr.multiplier.y10']:.2f}, but does no better on the numbers that test it.",
        "cmr.euro.f.*": "Cause unknown. In a panel of GDP alone, the six countries that we lack do not restore the strength.",
        "cmr.text.consumption.*": ByGap(empty=f"{weak} We lack the paper's second instrument."),
        "cmr.text.real_wage": "Cause unknown. Our wage is interpolated from annual data.",
        "cmr.text.education": "Cause unknown. The kinds of programme are model-labelled.",
        "cmr.*": "Cause unknown. Government investment and taxes are substitutes, and Table 1 does not give the paper's instrument exactly.",
    } | notes
page.score(
    {name: ours.pop(name) for name in of_instrument},
    notes={"*": "Table 1 does not give the paper's series exactly; the cause is unknown."},
    data="public",
)
# These rest on substitutes for other series, whatever the German investment data.
elsewhere = {name: of_text.pop(name) for name in [*of_text] if ".euro." in name or "wage" in name}
page.score(of_euro_area | elsewhere, notes=notes, held_out=["cmr.text.*"], data="substitute")
page.score(ours | of_text, notes=notes, held_out=["cmr.text.*"])

# %% [markdown]
# ```{book-results} clemens_michelsen_rieth
# ```
