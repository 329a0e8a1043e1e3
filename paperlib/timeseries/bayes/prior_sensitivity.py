"""How much of a result is owed to the prior (Müller 2012)."""

import numpy as np
import pandas as pd
from scipy.linalg import solve_triangular

from paperlib.core.arrays import Array
from paperlib.core.errors import InputError
from paperlib.timeseries.bayes.bvar import Evidence
from paperlib.timeseries.bayes.minnesota import MinnesotaPrior
from paperlib.timeseries.var.reduced_form import VAR


def prior_sensitivity(
    model: VAR, results: pd.DataFrame, *, artificial_as_data: bool = False
) -> pd.DataFrame:
    """Müller's measures for any results, (draw, result), computed from the draws of `fit_bvar`.

    With c the posterior covariance of a result with the coefficients, P and Q their prior and
    posterior variances at the posterior mean of Sigma, and v = Q^-1 c, the columns are:

    - `mean`, `sd`: of the result.
    - `sensitivity`: sqrt(c' P^-1 c), the most that its mean moves if the prior mean moves by one
      prior standard deviation.
    - `informativeness`: 1 - v'Pv / v'P(P - Q)^-1 Pv, the prior's share of the information.
    - `r_squared`: c' Q^-1 c / sd^2, how nearly the result is linear in the coefficients.
    - `corrected_sensitivity`, `corrected_r_squared`: c is estimated from the draws, and squaring
      its noise adds about coefficients / draws to `r_squared`. These multiply estimates from the
      two halves of the draws instead, which removes that bias. Where noise makes that product
      negative, the sensitivity is undefined, and is NaN.
    - `covariance_r_squared`: the adjusted R-squared on the elements of Sigma. They are uncorrelated
      with the coefficients, so adding it to either R-squared gives that on all the parameters.

    The artificial observations of the unit-root and sum-of-coefficients priors count as prior, or
    with `artificial_as_data` as data. The posterior is the same either way. But only those rows
    bind the constant, so without them its all but flat prior drives `informativeness` to zero.
    """
    if "prior" not in model.diagnostics or "hyperparameters" in model.diagnostics:
        raise InputError("prior sensitivity needs the draws of fit_bvar, under one fixed prior")
    if len(results) != len(model.covariance) or len(results) < 4:
        raise InputError(
            f"results needs a row for each of {len(model.covariance)} draws, at least 4"
        )
    prior = MinnesotaPrior(**model.diagnostics["prior"])
    evidence = Evidence(model.design, prior)
    posterior = evidence.posterior(prior)

    # In these coordinates Q is the identity, and P is diagonal with entries 1 / prior_share.
    root = posterior.precision_root
    prior_rows = np.diag(prior.variances(model.design, evidence.scales) ** -0.5)
    data_rows, artificial = model.design.x, prior.artificial_observations(model.design)[0]
    if artificial_as_data:
        data_rows = np.vstack([data_rows, artificial])
    else:
        prior_rows = np.vstack([prior_rows, artificial])
    vectors, singular, _ = np.linalg.svd(solve_triangular(root, prior_rows.T, trans="T"), False)
    prior_share = singular**2
    rotation = vectors.T @ root
    data_share = (solve_triangular(root, vectors).T @ data_rows.T) ** 2
    whitening = np.linalg.inv(np.linalg.cholesky(posterior.mean_covariance))

    values = results.to_numpy(dtype=float)
    equations = model.coefficients.swapaxes(1, 2)

    def covariance(rows: slice) -> Array:
        centred = values[rows] - values[rows].mean(axis=0)
        raw = np.tensordot(centred, equations[rows], axes=(0, 0)) / (len(centred) - 1)
        return whitening @ raw @ rotation.T

    half = len(values) // 2
    squares = (covariance(slice(None)) ** 2).sum(axis=1)
    products = (covariance(slice(half)) * covariance(slice(half, None))).sum(axis=1)
    variance = values.var(axis=0, ddof=1)
    corrected = products @ prior_share
    weights = squares / prior_share
    inflated = weights / np.maximum(data_share.sum(axis=1), 1e-300)
    return pd.DataFrame(
        {
            "mean": values.mean(axis=0),
            "sd": np.sqrt(variance),
            "sensitivity": np.sqrt(squares @ prior_share),
            "informativeness": 1 - weights.sum(axis=1) / inflated.sum(axis=1),
            "r_squared": squares.sum(axis=1) / variance,
            "corrected_sensitivity": np.sqrt(np.where(corrected < 0, np.nan, corrected)),
            "corrected_r_squared": products.sum(axis=1) / variance,
            "covariance_r_squared": _explained(values, whitening @ model.covariance @ whitening.T),
        },
        index=results.columns,
    )


def _explained(values: Array, covariances: Array) -> Array:
    """The adjusted R-squared of each column of `values` on the distinct elements of Sigma."""
    rows, columns = np.tril_indices(covariances.shape[-1])
    x = np.column_stack([np.ones(len(values)), covariances[:, rows, columns]])
    slopes, _, rank, _ = np.linalg.lstsq(x, values, rcond=1e-10)
    if rank >= len(values):
        return np.full(values.shape[1], np.nan)
    unexplained = ((values - x @ slopes) ** 2).sum(axis=0) / (len(values) - rank)
    return 1 - unexplained / values.var(axis=0, ddof=1)
