"""A recursive VAR under a Minnesota prior, whose tightness is set at its posterior mode."""

from __future__ import annotations

from collections.abc import Mapping
from typing import TYPE_CHECKING, Any

from paperlib.core.errors import InputError
from paperlib.estimation import parts
from paperlib.estimation.declaration import InstrumentRole, Method, Specification
from paperlib.estimation.options import DRAWS, HORIZON, LAGS, SEED

if TYPE_CHECKING:
    import pandas as pd

    from paperlib.responses import Responses

# A series at least this autocorrelated is shrunk towards a random walk, and others towards noise.
_PERSISTENT = 0.7
# Numbers in the companion matrices of the posterior draws that are checked for stability.
_STABILITY_VALUES = 2_000_000


def responses(sample: pd.DataFrame, specification: Specification, target: str) -> Responses:
    import pandas as pd

    from paperlib.timeseries.bayes.bvar import fit_bvar
    from paperlib.timeseries.bayes.hyperparameters import optimise_prior
    from paperlib.timeseries.bayes.minnesota import MinnesotaPrior
    from paperlib.timeseries.design import var_design
    from paperlib.timeseries.svar.identification import recursive_shock
    from paperlib.timeseries.var.dynamics import is_explosive
    from paperlib.timeseries.var.reduced_form import least_squares

    data, regressors = sample[specification.system], parts.regressors(sample, specification)
    design, lags = var_design(data, **regressors), specification[LAGS]
    states, observations = design.lag_columns, len(design.y) - design.exogenous_columns
    # The prior can carry more coefficients than observations, but should not be all there is.
    if observations < min(states + data.shape[1] + 2, max(2 * lags, 30)):
        raise InputError(f"too few rows: {len(data.dropna())} rows cannot carry {lags} lags")
    if observations >= states + data.shape[1] + 2:
        # The prior would hide a series that is only another's lag; least squares refuses it.
        least_squares(design)
    ordinary = pd.DataFrame(design.ordinary_values, columns=data.columns)
    own_lag = {str(name): float(ordinary[name].autocorr() >= _PERSISTENT) for name in ordinary}
    prior = optimise_prior(
        data, prior=MinnesotaPrior(own_lag=own_lag), hyperpriors=True, **regressors
    )
    model = fit_bvar(
        data, prior=prior, draws=specification[DRAWS], seed=specification[SEED], **regressors
    )
    result = recursive_shock(model).responses(specification[HORIZON])
    residuals = design.y - design.x @ model.coefficients.mean(axis=0)
    record = parts.internal_first_stage(residuals, specification, target, design)
    if len(checked := model.coefficients[: _STABILITY_VALUES // states**2]):
        record["explosive_share"] = float(is_explosive(checked, lags).mean())
    return parts.with_diagnostics(result, **record)


def remarks(diagnostics: Mapping[str, Any]) -> list[str]:
    prior = diagnostics["prior"]
    walks = ", ".join(name for name, mean in prior["own_lag"].items() if mean)
    return [
        f"prior: Minnesota, tightness {prior['tightness']:.3g} (posterior mode); "
        f"centred on a random walk for {walks or 'no variable'}",
        "convergence: the draws are independent, so there is no chain to converge",
    ]


METHOD = Method(
    name="bvar",
    title="Bayesian VAR",
    position=30,
    instrument=InstrumentRole.ORDERED_FIRST,
    sizes=parts.posterior_sizes,
    responses=responses,
    remarks=remarks,
)
