"""How much of a result is owed to the prior (Müller 2012)."""

import numpy as np
import pandas as pd
from scipy.linalg import solve_triangular

from paperlib.core.arrays import Array
from paperlib.core.errors import InputError
from paperlib.timeseries.bayes.minnesota import MinnesotaPrior
from paperlib.timeseries.bayes.posterior import conjugate_posterior
from paperlib.timeseries.var.reduced_form import VAR


def prior_sensitivity(
    model: VAR, results: pd.DataFrame, *, artificial_as_data: bool = False
) -> pd.DataFrame:
    r"""Müller's measures of how much a Bayesian VAR's results depend on the prior.

    Let :math:`c` be the posterior covariance of a result with the coefficients, :math:`P` and
    :math:`Q` their prior and posterior variances at the posterior mean of :math:`\Sigma`, and
    :math:`v = Q^{-1} c`. Prior sensitivity, prior informativeness and the fit of a linear
    approximation are

    .. math::
        PS = \sqrt{c' P^{-1} c}, \qquad
        PI = 1 - \frac{v' P v}{v' P (P - Q)^{-1} P v}, \qquad
        R^2 = \frac{c' Q^{-1} c}{\operatorname{var}(\text{result})}.

    Args:
        model: The draws of `fit_bvar`, at least four.
        results: (draw, result). Any functions of those draws, such as responses or multipliers.
        artificial_as_data: Count the dummy observations of the single-unit-root and
            sum-of-coefficients priors as data, and not as prior. The posterior is the same either
            way. But only those rows bind the constant, so without them its all but flat prior
            drives `informativeness` to zero.

    Returns:
        A row for each result, with these columns.

        - `mean` and `sd` are the result's posterior mean and standard deviation.
        - `sensitivity` is :math:`PS`, in the result's unit. It is the most that the mean moves if
          the prior mean moves by one prior standard deviation.
        - `informativeness` is :math:`PI`, the prior's share of the information, from 0 to 1.
        - `r_squared` is :math:`R^2`, how nearly the result is linear in the coefficients.
        - `corrected_sensitivity` and `corrected_r_squared` are free of simulation bias. :math:`c`
          is estimated from the draws, and squaring its noise adds about coefficients / draws to
          `r_squared`. These multiply estimates from the two halves of the draws instead. Where
          noise makes that product negative, the sensitivity is undefined, and is NaN.
        - `covariance_r_squared` is the adjusted R-squared on the elements of :math:`\Sigma`. They
          are uncorrelated with the coefficients, so adding it to either R-squared gives that on
          all the parameters.

    Raises:
        InputError: If `model` was not drawn under one fixed prior, or `results` has other rows.

    References:
        Müller (2012), "Measuring prior sensitivity and prior informativeness in large Bayesian
        models", *Journal of Monetary Economics* 59(6).

    Examples:
        With one coefficient, informativeness is the prior's share of the posterior precision. Here
        the prior is worth :math:`1 / 0.01^2` observations of simulated noise, as many as there are.

        >>> import numpy as np, pandas as pd, paperlib as pl
        >>> data = pd.DataFrame({"y": np.random.default_rng(0).normal(size=10_000)})
        >>> prior = pl.MinnesotaPrior(tightness=0.01, own_lag=0)
        >>> model = pl.fit_bvar(data, lags=1, prior=prior, trend="none")
        >>> slope = pd.DataFrame(model.coefficients[:, 0, 0])
        >>> print(f"{pl.prior_sensitivity(model, slope).informativeness[0]:.2f}")
        0.50
    """
    if "prior" not in model.diagnostics or "hyperparameters" in model.diagnostics:
        raise InputError("prior sensitivity needs the draws of fit_bvar, under one fixed prior")
    if len(results) != len(model.covariance) or len(results) < 4:
        raise InputError(
            f"results needs a row for each of {len(model.covariance)} draws, at least 4"
        )
    prior = MinnesotaPrior(**model.diagnostics["prior"])
    posterior = conjugate_posterior(model.design, prior)

    # In these coordinates Q is the identity, and P is diagonal with entries 1 / prior_share.
    root = posterior.precision_root
    prior_rows = np.diag(prior.variances(model.design, posterior.statistics.scales) ** -0.5)
    data_rows, dummies = model.design.x, prior.dummy_observations(model.design)[0]
    if artificial_as_data:
        data_rows = np.vstack([data_rows, dummies])
    else:
        prior_rows = np.vstack([prior_rows, dummies])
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
    # The terms of v'Pv, and of v'P(P - Q)^-1 Pv.
    numerator = squares / prior_share
    denominator = numerator / np.maximum(data_share.sum(axis=1), 1e-300)
    return pd.DataFrame(
        {
            "mean": values.mean(axis=0),
            "sd": np.sqrt(variance),
            "sensitivity": np.sqrt(squares @ prior_share),
            "informativeness": 1 - numerator.sum(axis=1) / denominator.sum(axis=1),
            "r_squared": squares.sum(axis=1) / variance,
            "corrected_sensitivity": np.sqrt(np.where(corrected < 0, np.nan, corrected)),
            "corrected_r_squared": products.sum(axis=1) / variance,
            "covariance_r_squared": _adjusted_r_squared(
                values, whitening @ model.covariance @ whitening.T
            ),
        },
        index=results.columns,
    )


def _adjusted_r_squared(values: Array, covariances: Array) -> Array:
    """The adjusted R-squared of each column of `values` on the distinct elements of Sigma."""
    rows, columns = np.tril_indices(covariances.shape[-1])
    x = np.column_stack([np.ones(len(values)), covariances[:, rows, columns]])
    slopes, _, rank, _ = np.linalg.lstsq(x, values, rcond=1e-10)
    if rank >= len(values):
        return np.full(values.shape[1], np.nan)
    unexplained = ((values - x @ slopes) ** 2).sum(axis=0) / (len(values) - rank)
    return 1 - unexplained / values.var(axis=0, ddof=1)
