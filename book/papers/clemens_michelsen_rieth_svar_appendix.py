# %% [markdown]
# # Clemens, Michelsen & Rieth: tests of the VAR and of its bands
#
# A proxy SVAR needs an instrument that is strong and cannot be forecast, and bands that cover what
# they claim to. This page checks each for the [chapter](clemens_michelsen_rieth_svar.py)'s VAR, on the
# same data, and holds the paper's Tables A.1-A.3 and Figures A.1-A.4. Where government investment
# is imputed, a path is the mean over the imputations and a test statistic is their median. The
# [reproduction notes](clemens_michelsen_rieth_notes.py) score the tables.

# %% tags=["parameters"]
data_file = ""  # Your own series for this page alone; PAPERLIB_GERMAN_DATA sets them for all.

# %% tags=["hide-input"]
import pandas as pd

from paperlib import plot_sets
from paperlib.notebooks import Page
from paperlib.papers.clemens_michelsen_rieth import svar
from paperlib.papers.clemens_michelsen_rieth.svar import exhibits, experiments, figures
from paperlib.papers.clemens_michelsen_rieth.svar.series import VARIABLES
from paperlib.papers.clemens_michelsen_rieth.svar.specification import prepare
from paperlib.timeseries.svar.imputed import imputed_response_sets, median_first_stage

page = Page("clemens_michelsen_rieth")
draws = page.pick(full=1000, quick=200)
data, baseline = svar.book_data(page, data_file)
inputs = prepare(data, **baseline)
models, instrument = inputs.fits(), inputs.instrument
tests = page.once(exhibits.specification_tests, data, **baseline)

# %%
page.figure(
    figures.spending(inputs.series),
    "Figure A.1",
    caption="The two kinds of government spending. The long fall of investment is why the VAR has a trend.",
    alt="Government investment and government consumption in percent of trend GDP. Investment falls over the sample.",
)

# %% [markdown]
# ## Is the VAR enough?
#
# The shock is *invertible* if the VAR's current and past values reveal it. Then past values of the
# instrument add nothing to the VAR's forecasts, which can be tested {cite:p}`stock2018identification`.
# The paper finds no rejection.

# %% tags=["hide-input"]
invertible = tests["invertibility"]
page.table(
    invertible.rename(index=VARIABLES).T,
    "Table A.1",
    caption="Robust tests that four lags of the instrument add nothing to each equation.",
    digits=3,
)
rejected = [VARIABLES[name] for name in invertible.index[invertible["p"] < 0.05]]
page.say(f"Equations in which we reject at 5%: {', '.join(rejected) or 'none'}.")
page.table(
    exhibits.residual_table(data, **baseline).rename(index=VARIABLES).T,
    caption="The tests of the paper's footnote 8, as p-values: autocorrelation up to four lags, heteroskedasticity, and clustered volatility. The paper finds no autocorrelation, and one rejection for each of the other two.",
    digits=3,
)

# %% [markdown]
# ## Is the instrument a surprise, and is it strong?

# %% tags=["hide-input"]
predictable = tests["predictability"]
page.table(
    predictable.rename_axis("Lags").T,
    "Table A.2",
    caption="Robust tests that the instrument cannot be forecast from lags of itself and of the six series.",
    digits=3,
)
strength = median_first_stage(models, instrument).to_frame()
reliable = exhibits.reliability(data, **baseline)
columns = [*strength.to_numpy(), reliable.to_numpy()]
page.table(
    pd.DataFrame(columns, ["OLS F", "Robust F", "HAC F", "Reliability"], ["Value", "p"]).T,
    "Table A.3",
    caption="The instrument's strength. Reliability is the R² of the estimated shock on the instrument's non-zero values. The paper has 12.15, 32.54, 32.71 and 0.65.",
    digits=3,
)

# %% tags=["hide-input"]
replications = {
    f"{method.capitalize()} bootstrap": exhibits.replicated_first_stage(
        data, draws=draws, bootstrap=method, **baseline
    )
    for method in ("wild", "block")
}
page.figure(
    figures.first_stages(replications),
    "Figure A.2",
    caption="The first-stage F across replications, with a line at 10; the last bin holds all larger values. The wild bootstrap barely varies the instrument's covariance with the errors, so on imputed data much of its spread comes from the imputations.",
    alt="Histograms of three F statistics under the wild and the block bootstrap.",
)

# %% [markdown]
# ## Do the bands cover?
#
# A 95% band should hold the truth in 95 samples of 100. We count, in the chapter's
# [simulated economy](cmr-gap) with its full quarterly record, for the multiplier after one year.
# The concentration parameter, roughly the $F$ to expect, is 100 for the strong instrument and 2 for
# the weak one. The narrative one has the dates and sizes of Table 1, and a concentration of 11.
#
# From the same replications, *standard-error* bands add and subtract a multiple of their standard
# deviation, *Efron's* take their percentiles, and *Hall's* reflect those about the estimate. The
# *centred* bootstrap, `paperlib`'s default, is a block bootstrap whose blocks wrap around the end of the
# sample, and whose replications have their mean bias removed.

# %% tags=["hide-input"]
samples = page.pick(full=400, quick=15)
coverage = page.once(
    experiments.coverage_experiment,
    instrument,
    samples=samples,
    draws=page.pick(full=399, quick=99),
)
page.table(
    coverage,
    caption=f"Percent of {samples} simulated samples in which each band holds the true multiplier. Sampling error is about {100 * (0.68 * 0.32 / samples) ** 0.5:.0f} points at 68% and {100 * (0.95 * 0.05 / samples) ** 0.5:.0f} at 95%.",
    digits=0,
    data="none",
)
at_95 = coverage.xs("95%", axis=1, level=1)
page.say(f"""
    Even with a strong instrument, the paper's 95% band, from wild-bootstrap standard errors, covers
    **{at_95.loc["Wild bootstrap, standard errors", "Strong"]:.0f}%** of the time. Efron's band covers
    {at_95.loc["Block bootstrap, Efron", "Strong"]:.0f}% from the block bootstrap, and
    {at_95.loc["Centred bootstrap, Efron", "Strong"]:.0f}% from the centred one.
    Across the three instruments the Anderson-Rubin set covers between
    {at_95.loc["Anderson-Rubin set"].min():.0f}% and {at_95.loc["Anderson-Rubin set"].max():.0f}%.
    With a weak instrument, bootstrap standard errors of a ratio are driven by a few huge
    replications, so a band can also cover too often.
""")

# %% [markdown]
# Here are the Anderson-Rubin sets for the other five German responses. They are per unit of government
# investment on impact, so all are bounded if that impact differs significantly from zero, and none is
# if it does not. On imputed data their variance includes that between the imputations.

# %%
sets = imputed_response_sets(models, instrument, level=0.9)

# %%
page.figure(
    plot_sets(
        sets, {name: VARIABLES[name] for name in sets.variables}, unit="Euros per euro on impact"
    ),
    caption="90% sets, robust to a weak instrument. A bounded set may run off the axis; an unbounded one ends in arrows.",
    alt="Five panels with a vertical bar for the confidence set at each horizon, and a line for the estimate.",
)

# %% [markdown]
# ## The shocks in history

# %%
page.figure(
    figures.history(exhibits.history(data, **baseline)),
    "Figure A.3",
    caption="The estimated shocks, and GDP with and without them. The paper's shocks add most to GDP just after reunification.",
    alt="Cumulated shocks above; below, detrended GDP and a dashed line for GDP without the shocks.",
)
page.missing(
    "Figure A.4",
    "We could not obtain government investment by level of government, quarterly or annual.",
)
