# %% [markdown]
# # Your own data
#
# One command takes a spreadsheet, as it came, to a multiplier with bands. This page shows it on a
# **simulated** spreadsheet, so that we know the right answer and can see how near the command comes.
# [The command line](command_line) lists every option.
#
# ## A messy spreadsheet
#
# We simulate sixty years of quarterly government spending and GDP, which move around a common trend.
# Spending is a fifth of GDP, and does not react to GDP within the quarter. A third column, a
# forecaster's error in predicting spending, measures the spending shock with noise.
#
# Then we save it as a statistical office might: a title on top and a footnote below, the newest quarter
# first, numbers as text with decimal commas, stray spaces and capitals, and a colon where a figure
# is not out yet. To follow along, download {download}`accounts.xlsx <accounts.xlsx>`.

# %% tags=["hide-input"]
import shlex
import subprocess
import sys
import tempfile
from pathlib import Path

import numpy as np
import pandas as pd

import paperlib
from paperlib.notebooks import Page

page = Page()
scratch = tempfile.TemporaryDirectory()
folder = Path(scratch.name)

slopes = np.array([[0.8, 0.0], [0.03, 0.7]])  # spending and GDP, in % from trend
impact = np.array([1.5, 0.24])  # of a spending shock
sums = np.cumsum([np.linalg.matrix_power(slopes, h) @ impact for h in range(13)], axis=0)
truth = sums[:, 1] / sums[:, 0] / 0.2


def simulate(seed):
    """Spending and GDP in levels, and the forecaster's error."""
    shock, other, noise = np.random.default_rng(seed).standard_normal((3, 240))
    cycle = np.outer(shock, impact) + np.outer(other, [0, 0.5])
    for t in range(1, len(cycle)):
        cycle[t] += slopes @ cycle[t - 1]
    levels = [2_000, 10_000] * np.exp((cycle + 0.5 * np.arange(240)[:, None]) / 100)
    return pd.DataFrame(levels, columns=["spending", "gdp"]).assign(surprise=shock + noise)


def typed(number):
    return f"{number:,.2f}".translate(str.maketrans(",.", ".,"))


quarters = pd.period_range("1965Q1", periods=240, freq="Q").strftime("Q%q %Y")
rows = [[q, *map(typed, row)] for q, row in zip(quarters, simulate(0).to_numpy(), strict=True)]
rows[-1][2] = ":"
top = [
    ["Simulated national accounts"],
    [],
    ["Quarter", " SPENDING", "GDP ", "Surprise"],
    ["", "million", "million", "% of forecast"],
]
rows = [*top, *rows[::-1], [], ["Source: simulated for this page"]]
sheet = pd.DataFrame([row + [""] * (4 - len(row)) for row in rows])
sheet.to_excel(folder / "accounts.xlsx", header=False, index=False)


def run(command):
    """Run a command in the spreadsheet's folder, and show what a terminal would."""
    arguments = [sys.executable, "-m", *shlex.split(command)]
    done = subprocess.run(arguments, cwd=folder, capture_output=True, encoding="utf-8")
    print(done.stderr, done.stdout, sep="\n" if done.stdout else "", end="")
    return done.returncode


shown = sheet.set_axis(list("ABCD"), axis=1).set_axis(pd.Index(sheet.index + 1, name="Row"))
page.table(
    pd.concat([shown[:7], shown[-3:]]),
    caption="The top and the bottom of `accounts.xlsx`. The data are simulated.",
)

# %% [markdown]
# ## One command
#
# Name the method and the variables, with the shocked one first. The series are in levels, so `--log`
# takes their logarithms, and `--share` turns the ratio of two percentages into one of currency. In a
# terminal, type what stands between the quotes, on one line.

# %%
status = run("""
paperlib multiplier accounts.xlsx --method cholesky --variables spending,gdp
    --spending spending --output gdp --log spending,gdp --share 0.2 --trend
    --horizon 12 --plot multiplier.pdf --save multiplier.npz
""")

# %% [markdown]
# The first lines go to standard error. Read them: they say which rows were left out, what the sample
# is, and whether the VAR is stable. The table goes to standard output, so `> multiplier.csv` saves it
# alone, and `--format latex` sets it for a paper.

# %% tags=["hide-input"]
assert status == 0 and (folder / "multiplier.pdf").exists()
result = paperlib.load_responses(folder / "multiplier.npz")
figure = paperlib.plot_estimates(result)
figure.axes[0].plot(truth, "k--", linewidth=1.2, label="True multiplier of the simulation")
figure.axes[0].legend(loc="lower left", bbox_to_anchor=(0, 0.06))
page.figure(
    figure,
    caption="The figure that `--plot` writes, on simulated data. We have added the true multiplier, dashed.",
    alt="The estimated cumulative multiplier over twelve quarters with its 68% band, beside the true path.",
)

# %% tags=["hide-input"]
last = result.to_frame().iloc[-1]
samples = page.pick(full=100, quick=20)
settings = {
    "variables": ["spending", "gdp"],
    "log": ["spending", "gdp"],
    "spending": "spending",
    "output": "gdp",
    "share": 0.2,
    "trend": True,
    "horizon": 12,
    "draws": 200,
}
others = pd.DataFrame(
    paperlib.estimate_multiplier(simulate(seed), method="cholesky", **settings).to_frame().iloc[-1]
    for seed in range(1, samples + 1)
)
covered = ((others.lower <= truth[-1]) & (truth[-1] <= others.upper)).sum()
verdict = "holds" if last.lower <= truth[-1] <= last.upper else "misses"
page.say(f"""
After twelve quarters the estimate is **{last.estimate:.2f}**, with a 68% band from {last.lower:.2f} to
{last.upper:.2f}. The band {verdict} the truth, which is {truth[-1]:.2f}. A 68% band should miss one time in
three, so we simulated {samples} more such economies. Their estimates average {others.estimate.mean():.2f}, with a
standard deviation of {others.estimate.std():.2f}, and {covered} of their bands hold the truth. That is the
uncertainty with sixty years of data and the right model. Expect more on real data.
""")

# %% [markdown]
# ## When the file is at fault
#
# What cannot be read for certain is not guessed. The command prints one line, writes nothing, and exits
# with a non-zero status. Here is a misspelt name, and then a remark typed into a column of numbers.

# %%
status = run("paperlib irf accounts.xlsx --method cholesky --variables spendng,gdp")

# %%
sheet.iloc[40, 1] = "see note"
sheet.to_excel(folder / "annotated.xlsx", header=False, index=False)
status = run("paperlib irf annotated.xlsx --method cholesky --variables spending,gdp")

# %% [markdown]
# ## From Python
#
# Each command is one function of a DataFrame, with the same options. `read_series` is the command's
# reader, but any DataFrame will do. Here are four methods on the same file. The last two identify
# the shock by the forecaster's error.

# %%
data = paperlib.read_series(folder / "accounts.xlsx", ["spending", "gdp", "surprise"])
both = ["spending", "gdp"]
options = {
    "variables": both,
    "log": both,
    "spending": "spending",
    "output": "gdp",
    "share": 0.2,
    "trend": True,
    "horizon": 12,
}

results = {
    "cholesky": paperlib.estimate_multiplier(data, method="cholesky", **options),
    "bvar": paperlib.estimate_multiplier(data, method="bvar", **options),
    "proxy": paperlib.estimate_multiplier(data, method="proxy", instrument="surprise", **options),
    "lp": paperlib.estimate_multiplier(data, method="lp", instrument="surprise", **options),
}

# %% tags=["hide-input"]
assert np.allclose(results["cholesky"].estimate, result.estimate)
table = pd.concat(
    {name: r.to_frame().set_index("horizon").loc[[0, 12]] for name, r in results.items()},
    names=["method"],
)
table = table.drop(columns="variable").assign(truth=truth[table.index.get_level_values("horizon")])
page.table(
    table,
    caption="The multiplier on impact and after twelve quarters, with 68% bands, on simulated data.",
)

# %% [markdown]
# All four are valid here, because the simulation meets the assumptions of each. They also share one
# sample and its luck, so methods that agree with each other can all be far from the truth.
#
# ## Preparing series
#
# Real series seldom come ready. `--define` makes new ones, and `--omit` leaves out an episode. We turn
# to **real** US data, which `paperlib data example > us.csv` saves. Their spending is federal, and its
# share of GDP falls by more than half over the sample, so no one `--share` suits all years. Dividing
# both series by the trend of GDP puts them in the same unit, and then no share is needed. We also leave
# out the financial crisis.

# %%
paperlib.example_data().to_csv(folder / "us.csv")
status = run("""
paperlib multiplier us.csv --method cholesky --variables g,y --spending g --output y
    --define "g=realgovt/trend(realgdp,2)" --define "y=realgdp/trend(realgdp,2)"
    --omit 2008Q3..2009Q3 --trend --horizon 4
""")

# %% tags=["remove-cell"]
assert status == 0
scratch.cleanup()

# %% [markdown]
# In Python these are `define=` and `omit=`. [Preparing data](preparing_data) has the other functions
# that a definition may use, and the options for monthly series and for further regressors.
#
# ## Which method?
#
# | You have | Use | It assumes |
# |---|---|---|
# | Quarterly spending and output | `cholesky`, spending first | Spending does not react to output within the period, and its changes are not foreseen |
# | Many variables or lags for the sample | `bvar` | The same, and that distant lags matter little |
# | A measure of the shock, such as forecast errors | `proxy` | It is related to no other shock, and the VAR's residuals span the shock |
# | News of future spending | `lp`, or `cholesky` or `bvar`, with `--instrument` | The news is related to no other shock |
# | Short series for many countries | `panel` | The ordering of `cholesky`, and that countries share their dynamics, up to `--interact` |
#
# The primers explain [multipliers](../methods/multipliers), [identification](../methods/identification) and
# [Bayesian VARs](../methods/bayesian_var).
#
# ## Downloads
#
# Files from FRED, Eurostat and AMECO need no editing. Several files are joined on their dates, and
# where a file tells series apart by codes, the codes are the names. These commands are for files that
# you have downloaded from those offices. [Files](files) has the rules.
#
# ```bash
# # FRED: a file for each series
# paperlib irf GCEC1.csv GDPC1.csv --method bvar --variables GCEC1,GDPC1 --log GCEC1,GDPC1
#
# # Eurostat: one country, unit and adjustment out of many
# paperlib irf estat_namq_10_gdp.tsv.gz --method lp --variables P3_S13,B1GQ --log P3_S13,B1GQ \
#     --where geo=PT --where unit=CLV10_MEUR --where s_adj=SCA
#
# # AMECO: a panel of four countries
# paperlib irf AMECO2.TXT AMECO6.TXT --method panel --unit geo --where geo=DEU,ESP,FRA,ITA \
#     --variables 1.1.0.0.OCTG,1.1.0.0.OVGD --log 1.1.0.0.OCTG,1.1.0.0.OVGD --trend
# ```
