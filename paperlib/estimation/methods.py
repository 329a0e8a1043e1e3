"""Each method's estimator, called with the settings that suit data we have not seen.

An estimator is imported when it is used, since SciPy alone takes longer than most estimates.
"""

from dataclasses import replace
from functools import partial
from typing import Any

import numpy as np
import pandas as pd

from paperlib.core.arrays import Array
from paperlib.core.errors import InputError
from paperlib.core.parallel import cluster_map
from paperlib.estimation.specification import Specification
from paperlib.responses import Responses
from paperlib.timeseries.design import Trend

# A series at least this autocorrelated is shrunk towards a random walk, and others towards noise.
_PERSISTENT = 0.7
# Numbers in the companion matrices of the posterior draws that are checked for stability.
_STABILITY_VALUES = 2_000_000


def responses(
    sample: pd.DataFrame, specification: Specification, target: str
) -> Responses | dict[float, Responses]:
    """`target` is the variable that an instrument stands for."""
    if specification.method == "panel":
        return _panel(sample, specification)
    if specification.method == "lp":
        from paperlib.timeseries.lp.projections import local_projections

        result = local_projections(
            sample, shock=specification.system[0], **_dynamics(specification)
        )
        result = _with(result, **_impact_strength(result, specification, target))
    elif specification.method == "bvar":
        result = _bvar(sample[specification.system], specification, target)
    else:
        result = _svar(sample, specification, target)
    return result.select(specification.variables)


def projected_multiplier(
    sample: pd.DataFrame, specification: Specification, **ratio: Any
) -> Responses:
    from paperlib.timeseries.lp.multipliers import local_projection_multiplier

    return local_projection_multiplier(
        sample, instrument=specification.system[0], **_dynamics(specification), **ratio
    )


def _trend(specification: Specification) -> Trend:
    return "linear" if specification.trend else "constant"


def _dynamics(specification: Specification) -> dict[str, Any]:
    lags, horizon = specification.lags, specification.horizon
    return {"lags": lags, "horizon": horizon, "trend": _trend(specification)}


def _svar(sample: pd.DataFrame, specification: Specification, target: str) -> Responses:
    from paperlib.timeseries.svar.estimators import proxy_svar, recursive_svar
    from paperlib.timeseries.var.reduced_form import fit_var

    data = sample[specification.system]
    options = _dynamics(specification)
    options.update(draws=specification.draws, seed=specification.seed, bootstrap="centred")
    if specification.method == "proxy":
        result = proxy_svar(data, sample[specification.instrument], shock=target, **options)
    else:
        result = recursive_svar(data, **options)
    model = fit_var(data, lags=specification.lags, trend=_trend(specification))
    if specification.method == "cholesky":
        result = _with(result, **_first_stage(model.residuals(), specification, target))
    return _with(result, largest_root=float(model.largest_root()), draws=specification.draws)


def _first_stage(residuals: Array, specification: Specification, target: str) -> dict[str, float]:
    """How well the innovation of an instrument inside the VAR explains that of `target`."""
    from paperlib.timeseries.instruments import strength

    position = specification.system.index(target)
    if specification.instrument is None or position == 0:
        return {}
    return strength(residuals[:, position], residuals[:, :1]).summary()


def _impact_strength(
    projections: Responses, specification: Specification, target: str
) -> dict[str, list[float]]:
    """The projection of `target` on impact is the first stage, so F is its squared t statistic."""
    if specification.instrument in (None, target) or projections.standard_error is None:
        return {}
    place = 0, projections.variables.index(target)
    return {
        "HAC F": [float((projections.estimate[place] / projections.standard_error[place]) ** 2)]
    }


def _bvar(data: pd.DataFrame, specification: Specification, target: str) -> Responses:
    from paperlib.timeseries.bayes.bvar import fit_bvar
    from paperlib.timeseries.bayes.hyperparameters import optimise_prior
    from paperlib.timeseries.bayes.minnesota import MinnesotaPrior
    from paperlib.timeseries.design import checked_values
    from paperlib.timeseries.svar.identification import recursive_shock
    from paperlib.timeseries.var.dynamics import is_explosive
    from paperlib.timeseries.var.reduced_form import fit_var

    checked_values(data)
    lags, trend = specification.lags, _trend(specification)
    states, observations = lags * data.shape[1], len(data) - lags
    # The prior can carry more coefficients than observations, but should not be all there is.
    if observations < min(states + data.shape[1] + 2, max(2 * lags, 30)):
        raise InputError(f"too few rows: {len(data)} rows cannot carry {lags} lags")
    if observations >= states + data.shape[1] + 2:
        # The prior would hide a series that is only another's lag; least squares refuses it.
        fit_var(data, lags=lags, trend=trend)
    own_lag = {str(name): float(series.autocorr() >= _PERSISTENT) for name, series in data.items()}
    prior = optimise_prior(
        data, lags=lags, prior=MinnesotaPrior(own_lag=own_lag), hyperpriors=True, trend=trend
    )
    model = fit_bvar(
        data,
        lags=lags,
        prior=prior,
        draws=specification.draws,
        seed=specification.seed,
        trend=trend,
    )
    result = recursive_shock(model).responses(specification.horizon)
    residuals = model.design.y - model.design.x @ model.coefficients.mean(axis=0)
    result = _with(result, **_first_stage(residuals, specification, target))
    checked = model.coefficients[: _STABILITY_VALUES // states**2]
    if not len(checked):
        return result
    return _with(result, explosive_share=float(is_explosive(checked, lags).mean()))


def _panel(
    sample: pd.DataFrame, specification: Specification
) -> Responses | dict[float, Responses]:
    from paperlib.core.convergence import MIN_DRAWS, convergence_summary

    seeds = np.random.SeedSequence(specification.seed).generate_state(specification.chains)
    chains = cluster_map(
        partial(_panel_chain, sample, specification),
        [specification.seed, *map(int, seeds[1:])],
        label="Chains",
    )
    dates = chains[0].design.index.get_level_values(-1)
    record: dict[str, Any] = {"first": str(dates.min()), "last": str(dates.max())}
    record |= {"draws": specification.draws, "chains": len(chains), "seed": specification.seed}
    record["interact"] = specification.interact
    if specification.draws >= MIN_DRAWS:
        draws = np.stack([np.hstack([*chain.coefficients, chain.variances]) for chain in chains])
        record |= convergence_summary(draws)
    by_equation = zip(*(chain.coefficients for chain in chains), strict=True)
    model = replace(
        chains[0],
        coefficients=tuple(map(np.concatenate, by_equation)),
        variances=np.concatenate([chain.variances for chain in chains]),
        diagnostics={**chains[0].diagnostics, **record},
    )

    def at(value: float | None) -> Responses:
        return model.responses(value, horizon=specification.horizon).select(specification.variables)

    if model.design.state is None:
        return at(None)
    quartiles = [float(f"{q:.3g}") for q in np.percentile(model.design.state, [25, 50, 75])]
    return {value: at(value) for value in specification.at or dict.fromkeys(quartiles)}


def _panel_chain(sample: pd.DataFrame, specification: Specification, seed: int) -> Any:
    from paperlib.timeseries.panel.interacted import fit_panel_var

    unit, time = sample.index.names
    return fit_panel_var(
        sample,
        unit=unit,
        time=time,
        variables=specification.system,
        interact=specification.interact,
        lags=specification.lags,
        trend=_trend(specification),
        draws=specification.draws,
        seed=seed,
    )


def _with(result: Responses, **diagnostics: Any) -> Responses:
    return result.labelled(diagnostics={**result.diagnostics, **diagnostics})
