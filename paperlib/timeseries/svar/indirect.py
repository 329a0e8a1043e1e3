r"""Identification of a policy shock with instruments for something else (Caldara and Kamps 2017).

Policy reacts within the period to output: u(policy) = a u(output) + shock. Instruments that move
output but not policy give a by two-stage least squares, and what the rule leaves unexplained is
the shock. With a = 0 this is the Cholesky shock of policy ordered first.
"""

from functools import partial

import numpy as np
import pandas as pd

from paperlib.core.arrays import Array
from paperlib.core.errors import InputError
from paperlib.responses import Responses
from paperlib.timeseries.instruments import aligned, centred, strength
from paperlib.timeseries.svar.estimators import BootstrapBands, bootstrapped_responses
from paperlib.timeseries.svar.proxy import one_standard_deviation
from paperlib.timeseries.var.bootstrap import Method, Sample, actual_sample, replicate
from paperlib.timeseries.var.reduced_form import VAR


def indirect_svar(
    model: VAR,
    instruments: pd.Series | pd.DataFrame,
    *,
    shock: str,
    output: str,
    horizon: int = 20,
    draws: int = 1_000,
    seed: int = 0,
    bootstrap: Method = "centred",
    bands: BootstrapBands = "efron",
    block_length: int | None = None,
) -> Responses:
    """Responses to one standard deviation of the shock to the policy variable `shock`.

    `model` comes from `fit_var` or, for a panel, from `fit_pooled_var`; then the instruments are
    common to all units, and the F statistics, which treat units as independent, overstate their
    strength. The diagnostics hold those and the "reaction" a. Other options are as in `proxy_svar`.
    """
    if shock == output:
        raise InputError(f"shock and output must differ, but both are {shock!r}")
    rule = [model.design.position(shock), model.design.position(output)]
    actual = actual_sample(model, aligned(instruments, model.design.index))
    stage = strength(actual.residuals[:, rule[1]], actual.instruments)
    stage.warn_if_weak(output)

    def identify(sample: Sample) -> Array:
        columns = sample.model.covariance[..., rule]
        direction = columns[..., :1] - _reaction(sample, rule)[..., None, None] * columns[..., 1:]
        return one_standard_deviation(direction, sample.model.covariance)

    return bootstrapped_responses(
        actual,
        identify,
        partial(replicate, actual, block_length=block_length),
        name=shock,
        horizon=horizon,
        draws=draws,
        seed=seed,
        bootstrap=bootstrap,
        bands=bands,
        diagnostics={"reaction": float(_reaction(actual, rule)), **stage.summary()},
    )


def _reaction(sample: Sample, rule: list[int]) -> Array:
    """Two-stage least squares of the policy residual on the output residual."""
    z = centred(sample.instruments)[0]
    moments = sample.moments().mT[..., rule]
    explained = moments.mT @ np.linalg.solve(z.mT @ z, moments)
    return explained[..., 0, 1] / explained[..., 1, 1]
