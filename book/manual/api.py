# %% [markdown]
# # The library
#
# Every name below imports from `paperlib`, unless its heading names another package. Each section
# opens with an example that runs when the book is built.
#
# **What will keep working.** A program written against these names, their arguments and the command
# line's flags works in every later release. `tests/public_api.txt` is the exact list. A page that you
# have downloaded keeps working too, by `tests/released_pages.txt`. All other modules and members are internal.
#
# **Conventions.** Data are pandas tables with time down the rows. Options are keywords. Horizon 0 is
# impact. Randomness comes from `seed`, and no result depends on the number of workers.
#
# The examples use a simulated economy whose multiplier is 1.5, with a noisy record of the spending shock.

# %%
import numpy as np
import pandas as pd

import paperlib as pl

rng = np.random.default_rng(0)
shock, cycle, noise = rng.standard_normal((3, 400))
fading = 0.7 ** np.arange(40)
spending = np.convolve(shock, fading)[:400]
data = pd.DataFrame(
    {"spending": spending, "output": 1.5 * spending + np.convolve(cycle, fading)[:400]},
    pd.period_range("1920Q1", periods=400, freq="Q"),
)
record = pd.Series(shock + noise, data.index, name="record")

# %% [markdown]
# ## In one call
#
# These are the functions under [the command line](command_line).

# %%
options = {"variables": ["spending", "output"], "spending": "spending", "output": "output"}
found = pl.estimate_multiplier(data, method="cholesky", horizon=2, **options)
print(pl.to_csv(found))

# %% [markdown]
# ```{eval-rst}
# .. currentmodule:: paperlib
#
# .. autofunction:: read_series
# .. autofunction:: estimate_responses
# .. autofunction:: estimate_multiplier
# .. autofunction:: to_csv
# .. autofunction:: to_latex
# ```

# %% [markdown]
# ## Results and multipliers
#
# Every estimator and model returns `Responses`.

# %%
responses = pl.recursive_svar(data, horizon=8)
multiplier = pl.present_value_multiplier(responses, spending="spending", output="output", rate=0.01)
multiplier.to_frame(level=0.9).tail(2).round(2)

# %% [markdown]
# ```{eval-rst}
# .. currentmodule:: paperlib
#
# .. autoclass:: Responses
#    :members:
# .. autofunction:: impact_multiplier
# .. autofunction:: peak_multiplier
# .. autofunction:: cumulative_multiplier
# .. autofunction:: present_value_multiplier
# .. autofunction:: yearly_multiplier
# .. autofunction:: save_responses
# .. autofunction:: load_responses
# .. autofunction:: plot_responses
# .. autofunction:: plot_estimates
# ```

# %% [markdown]
# ## VARs and their shocks

# %%
model = pl.fit_var(data, lags=2)
pl.recursive_shock(model).variance_share(8)["output"].tail(1).to_frame().round(2)

# %% [markdown]
# ```{eval-rst}
# .. currentmodule:: paperlib
#
# .. autofunction:: fit_var
# .. autoclass:: VAR
#    :members:
# .. autofunction:: recursive_svar
# .. autofunction:: recursive_shock
# .. autofunction:: internal_instrument_shock
# .. autofunction:: max_share_shock
# .. autoclass:: Shock
#    :members:
# .. autofunction:: residual_tests
# ```

# %% [markdown]
# ## Instruments

# %%
proxy = pl.proxy_svar(data, record, horizon=2)
pl.cumulative_multiplier(proxy, spending="spending", output="output").to_frame().round(2)

# %% [markdown]
# ```{eval-rst}
# .. currentmodule:: paperlib
#
# .. autofunction:: proxy_svar
# .. autofunction:: proxy_shock
# .. autofunction:: first_stage
# .. autoclass:: FirstStage
#    :members:
# .. autofunction:: instrument_reliability
# .. autofunction:: invertibility_test
# .. autofunction:: predictability_test
# .. autofunction:: anderson_rubin_responses
# .. autofunction:: anderson_rubin_multiplier
# .. autoclass:: ConfidenceSets
#    :members:
# .. autofunction:: plot_sets
# .. autofunction:: indirect_svar
# .. autofunction:: fit_pooled_var
# ```

# %% [markdown]
# ## Local projections

# %%
pl.local_projection_multiplier(
    data.join(record), spending="spending", output="output", instrument="record", horizon=2
).to_frame().round(2)

# %% [markdown]
# ```{eval-rst}
# .. currentmodule:: paperlib
#
# .. autofunction:: local_projections
# .. autofunction:: local_projection_multiplier
# ```

# %% [markdown]
# ## Bayesian VARs

# %%
prior = pl.optimise_prior(data, lags=8, prior=pl.MinnesotaPrior(own_lag=0.5))
pl.recursive_shock(pl.fit_bvar(data, lags=8, prior=prior)).responses(1).to_frame().round(2)

# %% [markdown]
# ```{eval-rst}
# .. currentmodule:: paperlib
#
# .. autoclass:: MinnesotaPrior
#    :members:
# .. autofunction:: bayesian_svar
# .. autofunction:: fit_bvar
# .. autofunction:: log_marginal_likelihood
# .. autofunction:: optimise_prior
# .. autofunction:: fit_hierarchical_bvar
# .. autofunction:: prior_sensitivity
# .. autofunction:: spectral_correlation
# .. autofunction:: cosine_correlation
# ```

# %% [markdown]
# ## Panel VARs
#
# Here the sample is cut into ten countries of forty periods.

# %%
panel = data.assign(country=np.arange(400) // 40, year=np.arange(400) % 40)
fitted = pl.fit_panel_var(panel, unit="country", time="year", variables=["spending", "output"])
fitted.responses(horizon=1).to_frame().round(2)

# %% [markdown]
# ```{eval-rst}
# .. currentmodule:: paperlib
#
# .. autofunction:: fit_panel_var
# .. autoclass:: PanelVAR
#    :members:
# .. autoclass:: NormalGammaPrior
#    :members:
# .. autofunction:: response_difference
# .. autofunction:: response_surface
# .. autofunction:: zero_contour
# .. autofunction:: convergence_summary
# .. autofunction:: effective_sample_size
# .. autofunction:: geweke
# .. autofunction:: split_rhat
# ```

# %% [markdown]
# ## From years to quarters

# %%
yearly = data.output.groupby(data.index.year).mean()
quarterly = pl.chow_lin(yearly, data.spending)
print(f"Correlation with the true quarters: {quarterly.corr(data.output):.2f}")

# %% [markdown]
# ```{eval-rst}
# .. currentmodule:: paperlib
#
# .. autofunction:: chow_lin
# .. autofunction:: denton
# ```

# %% [markdown]
# ## Models
#
# One statement of the equations serves the linear and the nonlinear solver. The primers on
# [DSGE solution](../methods/dsge) and [perfect foresight](../methods/perfect_foresight) go further.


# %%
def growth(v, p):
    yield "Euler", v.c(+1) / v.c == p.beta * p.alpha * v.k ** (p.alpha - 1)
    yield "resources", v.c + v.k + v.g == v.k(-1) ** p.alpha


economy = pl.Model(
    growth,
    variables="c k",
    exogenous="g",
    parameters={"alpha": 0.3, "beta": 0.96},
    guess={"c": 0.4, "k": 0.2},
)
linear = pl.solve_linear(economy).impulse("g", size=0.1, horizon=2)
exact = pl.PerfectForesight(economy).solve({"g": [0.1]})
pd.DataFrame({"linear": linear["c"], "nonlinear": exact["c"][:3]}).round(4)

# %% [markdown]
# ```{eval-rst}
# .. currentmodule:: paperlib
#
# .. autoclass:: Model
#    :members:
# .. autofunction:: indexed
# .. autoclass:: SteadyState
#    :members:
# .. autofunction:: solve_linear
# .. autoclass:: LinearSolution
#    :members:
# .. autoclass:: PerfectForesight
#    :members:
# ```

# %% [markdown]
# ## Estimating models

# %%
target = pl.solve_linear(economy.with_parameters(alpha=0.4)).impulse("g", variables="c k")
match = pl.match_responses(economy, target, shock="g", bounds={"alpha": (0.1, 0.6)}, weights=1)
print(f"The estimate of alpha is {match.parameters['alpha']:.3f}.")

# %% [markdown]
# ```{eval-rst}
# .. currentmodule:: paperlib
#
# .. autofunction:: match_responses
# .. autoclass:: Match
#    :members:
# .. autoclass:: MomentProblem
#    :members:
# .. autofunction:: best_fits
# .. autofunction:: simulated_method_of_moments
# .. autoclass:: MomentPosterior
#    :members:
# ```

# %% [markdown]
# ## Heterogeneous agents
#
# The [primer](../methods/heterogeneous_firms) builds an economy from these parts.

# %%
chain = pl.tauchen(persistence=0.75, volatility=0.13, points=3)
pd.DataFrame(chain.transition).round(3)

# %% [markdown]
# ```{eval-rst}
# .. currentmodule:: paperlib
#
# .. autofunction:: tauchen
# .. autoclass:: MarkovChain
#    :members:
# .. autoclass:: Moves
#    :members:
# .. autofunction:: advance_histogram
# .. autofunction:: stationary_histogram
# .. autofunction:: fixed_point
# .. autoclass:: Decisions
#    :members:
# .. autoclass:: Population
#    :members:
# .. autofunction:: totals_by_state
# .. autofunction:: sequence_jacobians
# .. autofunction:: difference_jacobians
# .. autoclass:: PathSolver
#    :members:
# .. autoclass:: SolvedPaths
#    :members:
# ```

# %% [markdown]
# ## Sweeps, clusters and sources
#
# [Sweeps](sweeps) and [Data](data) explain these.
#
# ```{eval-rst}
# .. currentmodule:: paperlib
#
# .. autofunction:: run_sweep
# .. autofunction:: load_sweep
# .. autoclass:: Sweep
#    :members:
# .. autofunction:: on_cluster
# .. autofunction:: example_data
# .. autofunction:: source_status
# .. autofunction:: read_ameco
# .. autoclass:: Ameco
#    :members:
# ```

# %% [markdown]
# ## Errors

# %%
try:
    pl.fit_var(data.assign(twice=2 * data.spending))
except pl.InputError as error:
    print(error)

# %% [markdown]
# ```{eval-rst}
# .. currentmodule:: paperlib
#
# .. autoexception:: PaperlibError
# .. autoexception:: InputError
# .. autoexception:: DataError
# .. autoexception:: SourceUnavailableError
# .. autoexception:: ConvergenceError
# .. autoexception:: SteadyStateError
# .. autoexception:: SolutionError
# .. autoexception:: IndeterminacyError
# .. autoexception:: ExplosiveError
# .. autoexception:: NotebookError
# .. autoexception:: ClusterError
# .. autoexception:: WeakInstrumentWarning
# .. autoexception:: BandsWarning
# .. autoexception:: SpecificationWarning
# ```

# %% [markdown]
# ## The papers
#
# Each paper is a package under `paperlib.papers`. The three models need no data. The defaults of
# its functions are not the reading that the book scores. That reading has a name, listed first below.

# %%
from paperlib.papers import chang_lee

roads = chang_lee.investment_programme([0.01] * 4, horizon=9)
ten_years = pl.cumulative_multiplier(roads, spending="spending", output="output")
print(f"Ten-year multiplier: {ten_years['multiplier'][9]:.2f}")

# %% [markdown]
# ### `antolin_diaz_surico`
#
# ```{eval-rst}
# .. currentmodule:: paperlib.papers.antolin_diaz_surico
#
# .. data:: BOOK
#
#    The ``Specification`` that the book scores. Pass it to ``responses_under``.
#
# .. autoclass:: Specification
#    :members:
# .. autofunction:: estimate
# .. autofunction:: load_data
# .. autofunction:: load_early_shares
# .. autofunction:: multiplier
# .. autofunction:: responses_under
# .. autofunction:: stand_in_data
# .. autofunction:: stand_in_early_shares
# .. autofunction:: with_early_years
# ```
#
# ### `nickel_tudyka`
#
# ```{eval-rst}
# .. currentmodule:: paperlib.papers.nickel_tudyka
#
# .. data:: BASELINE
#
#    The choices that the book scores: ``estimate(load_data(HYBRID), **BASELINE)``.
#
# .. data:: HYBRID
#
#    The name of the ESA 95 hybrid, a substitute for the paper's vintage of the data.
#
# .. data:: LADDER
#
#    The steps from the plainest reading of the paper to the book's.
#
# .. autoclass:: Estimate
#    :members:
# .. autoclass:: Specification
#    :members:
# .. autofunction:: data_kind
# .. autofunction:: estimate
# .. autofunction:: load_data
# .. autofunction:: spending_and_output
# .. autofunction:: stand_in_data
# ```
#
# ### `clemens_michelsen_rieth.svar`
#
# ```{eval-rst}
# .. currentmodule:: paperlib.papers.clemens_michelsen_rieth.svar
#
# .. data:: BASELINE
#
#    The imputation that the book scores: ``estimate(load_data(weather=True), **BASELINE)``.
#
# .. autoclass:: Specification
#    :members:
# .. autofunction:: book_data
# .. autofunction:: estimate
# .. autofunction:: load_data
# .. autofunction:: multiplier
# .. autofunction:: narrative_instrument
# .. autofunction:: own_file
# .. autofunction:: read_own_data
# .. autofunction:: stand_in_data
# ```
#
# ### `clemens_michelsen_rieth.dsge`
#
# ```{eval-rst}
# .. currentmodule:: paperlib.papers.clemens_michelsen_rieth.dsge
#
# .. autoclass:: Parameters
#    :members:
# .. autofunction:: at_estimates
# .. autofunction:: build_model
# .. autofunction:: estimate
# .. autofunction:: identified
# .. autofunction:: investment_programme
# .. autofunction:: multiplier
# .. autofunction:: multipliers
# .. autofunction:: parameters
# .. autofunction:: responses
# ```
#
# ### `pfeiffer_varga_intveld`
#
# ```{eval-rst}
# .. currentmodule:: paperlib.papers.pfeiffer_varga_intveld
#
# .. data:: BASELINE
#
#    The ``Parameters`` that the book scores. Change them with ``dataclasses.replace``.
#
# .. data:: LADDER
#
#    The steps from the plainest reading of the paper to the book's.
#
# .. data:: READINGS
#
#    ``Parameters`` by name: the defaults, the plain reading, the baseline and its rivals.
#
# .. autoclass:: Parameters
#    :members:
# .. autofunction:: by_quarter
# .. autofunction:: by_year
# .. autofunction:: programme
# .. autofunction:: simulate_plan
# ```
#
# ### `chang_lee`
#
# ```{eval-rst}
# .. currentmodule:: paperlib.papers.chang_lee
#
# .. data:: BASELINE
#
#    The ``Reading`` that the book scores. Pass its ``grid`` to the functions here.
#
# .. data:: LADDER
#
#    The steps from the plainest reading of the paper to the book's.
#
# .. autoclass:: Economy
#    :members:
# .. autoclass:: Experiment
#    :members:
# .. autoclass:: Grid
#    :members:
# .. autoclass:: Parameters
#    :members:
# .. autoclass:: Reading
#    :members:
# .. autoclass:: RepresentativeEconomy
#    :members:
# .. autoclass:: StationaryState
#    :members:
# .. autofunction:: investment_programme
# .. autofunction:: multipliers
# .. autofunction:: recalibrated
# .. autofunction:: stationary_equilibrium
# ```

# %% [markdown]
# ## Pages
#
# These import from `paperlib.notebooks`. [Adding a paper](adding_a_paper) shows them at work.
#
# ```{eval-rst}
# .. currentmodule:: paperlib.notebooks
#
# .. autoclass:: Page
#    :members:
# .. autofunction:: keep
# ```
