"""The independent Normal-Gamma Gibbs sampler as a textbook states it, to check and time ours."""

import numpy as np

from paperlib.core.arrays import Array
from paperlib.timeseries.bayes.normal_gamma import NormalGammaPrior


def textbook_gibbs(
    z: Array, y: Array, *, prior: NormalGammaPrior, draws: int, burn_in: int, seed: int
) -> Array:
    """(draw, parameter): the coefficients, then the error variance. Z'Z and Z'y are formed once."""
    rng = np.random.default_rng(seed)
    periods, size = z.shape
    zz, zy = z.T @ z, z.T @ y
    ols = np.linalg.solve(zz, zy)
    variance = np.sum((y - z @ ols) ** 2) / (periods - size)
    prior_precision = zz / (prior.scale * variance)
    prior_information = prior_precision @ (ols if prior.centre == "ols" else np.zeros(size))
    freedom = prior.weight * periods
    precision = 1 / variance
    kept = np.empty((burn_in + draws, size + 1))
    for draw in kept:
        covariance = np.linalg.inv(prior_precision + precision * zz)
        mean = covariance @ (prior_information + precision * zy)
        coefficients = mean + np.linalg.cholesky(covariance) @ rng.standard_normal(size)
        errors = y - z @ coefficients
        precision = rng.gamma((freedom + periods) / 2, 2 / (freedom * variance + errors @ errors))
        draw[:size], draw[size] = coefficients, 1 / precision
    return kept[burn_in:]
