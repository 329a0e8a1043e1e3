"""The Bayesian VAR under a conjugate Minnesota prior: draws, responses, marginal likelihood."""

import pandas as pd

from paperlib.core.checks import require_count
from paperlib.responses import Responses
from paperlib.timeseries.bayes.minnesota import MinnesotaPrior
from paperlib.timeseries.bayes.posterior import conjugate_posterior
from paperlib.timeseries.design import Trend, period_name, var_design
from paperlib.timeseries.var.reduced_form import VAR
from paperlib.user_data.sample import Omit


def fit_bvar(
    data: pd.DataFrame,
    *,
    lags: int = 4,
    prior: MinnesotaPrior | None = None,
    draws: int = 1000,
    seed: int = 0,
    trend: Trend = "constant",
    exogenous: pd.DataFrame | None = None,
    omit: Omit = None,
) -> VAR:
    r"""Independent draws from the posterior of a VAR under a Minnesota prior.

    The :math:`T` observations of :math:`Y = XB + U` include the prior's dummy observations, if it
    has any. With :math:`B_0`, :math:`\Omega`, :math:`\psi` and :math:`n` as in `MinnesotaPrior`,

    .. math::
        \Sigma \mid Y &\sim IW(S,\ T + n + 2), \qquad
        \operatorname{vec} B \mid \Sigma, Y \sim N(\operatorname{vec} \bar B,\ \Sigma \otimes V), \\
        V &= (X'X + \Omega^{-1})^{-1}, \qquad \bar B = V (X'Y + \Omega^{-1} B_0), \\
        S &= \operatorname{diag} \psi + (Y - X \bar B)'(Y - X \bar B)
            + (\bar B - B_0)' \Omega^{-1} (\bar B - B_0).

    There may be more coefficients than observations. Explosive draws are kept.

    Args:
        data: (period, variable). Complete series, in any date order.
        lags: :math:`p`, in periods. The first `lags` rows are taken as given.
        prior: By default `MinnesotaPrior()`, which suits series in levels or log levels.
        draws: How many draws to make.
        seed: Fixes the draws.
        trend: The deterministic terms: "none", "constant", "linear" or "quadratic".
        exogenous: More regressors of every equation, unlagged, matched to `data` by date.
        omit: Dates to leave out: one such as "2020Q2", a range "2020..2021Q2", or a list. A row
            goes if its outcome or any lag touches one. They may hold anything, or be skipped.

    Returns:
        A `VAR` whose `coefficients` are (draw, regressor, variable) and whose `covariance` is
        (draw, variable, variable). Its diagnostics hold the "prior" and the
        "log_marginal_likelihood".

    Raises:
        InputError: If a series has gaps, is collinear with others, or has no innovations.

    References:
        Giannone, Lenza and Primiceri (2015), "Prior selection for vector autoregressions", *Review
        of Economics and Statistics* 97(2).

    Examples:
        A long sample of white noise overrules the prior's random walk.

        >>> import numpy as np, pandas as pd, paperlib as pl
        >>> data = pd.DataFrame(np.random.default_rng(0).normal(size=(5000, 2)), columns=["g", "y"])
        >>> model = pl.fit_bvar(data, lags=2, draws=500)
        >>> model.coefficients.shape
        (500, 5, 2)
        >>> bool(abs(model.coefficients.mean(axis=0)).max() < 0.05)
        True
    """
    design = var_design(data, lags=lags, trend=trend, exogenous=exogenous, omit=omit)
    prior = prior or MinnesotaPrior()
    return conjugate_posterior(design, prior).sample(draws, seed)


def bayesian_svar(
    data: pd.DataFrame,
    *,
    shock: str | None = None,
    lags: int = 4,
    horizon: int = 20,
    prior: MinnesotaPrior | None = None,
    draws: int = 1000,
    seed: int = 0,
    trend: Trend = "constant",
    exogenous: pd.DataFrame | None = None,
    omit: Omit = None,
) -> Responses:
    r"""Responses to a Cholesky shock of one standard deviation, in a Bayesian VAR.

    In each posterior draw the impact is the shocked variable's column of :math:`P`, the lower
    triangular matrix with :math:`PP' = \Sigma`, and the draw's coefficients carry it forward.
    The responses equal those of `recursive_shock(fit_bvar(...))`. Each batch of coefficients is
    used and dropped, so with many lags this is faster and needs far less memory.

    Args:
        data: (period, variable). Complete series, in any date order. On impact, a variable responds
            only to its own shock and to those of the columns before it.
        shock: The variable whose shock it is; by default the first.
        lags: :math:`p`, in periods. The first `lags` rows are taken as given.
        horizon: The last horizon, in periods; 0 is impact.
        prior: By default `MinnesotaPrior()`.
        draws: How many draws to make.
        seed: Fixes the draws.
        trend: The deterministic terms: "none", "constant", "linear" or "quadratic".
        exogenous: More regressors of every equation, unlagged, matched to `data` by date.
        omit: Dates to leave out: one such as "2020Q2", a range "2020..2021Q2", or a list. A row
            goes if its outcome or any lag touches one. They may hold anything, or be skipped.

    Returns:
        The posterior median, (horizon + 1, variable), and every draw, in the units of the data.
        The diagnostics are those of `fit_bvar`.

    References:
        Giannone, Lenza and Primiceri (2015), "Prior selection for vector autoregressions", *Review
        of Economics and Statistics* 97(2).

    Examples:
        Simulated spending is a random walk with steps of one, and output moves by 1.5 times as
        much.

        >>> import numpy as np, pandas as pd, paperlib as pl
        >>> g, other = np.random.default_rng(0).normal(size=(2, 20_000)).cumsum(axis=1)
        >>> data = pd.DataFrame({"g": g, "y": 1.5 * g + other})
        >>> pl.bayesian_svar(data, lags=1, horizon=2)["y"].round(1).tolist()
        [1.5, 1.5, 1.5]
    """
    require_count(draws, "draws")
    require_count(horizon, "horizon", minimum=0)
    design = var_design(data, lags=lags, trend=trend, exogenous=exogenous, omit=omit)
    name, prior = design.variables[0] if shock is None else shock, prior or MinnesotaPrior()
    position = design.position(name)
    posterior = conjugate_posterior(design, prior)
    paths = posterior.response_draws(position, horizon=horizon, draws=draws, seed=seed)
    return Responses.from_posterior(
        paths,
        design.variables,
        shock=name,
        period=period_name(design.dates),
        diagnostics=posterior.diagnostics | {"draws": draws, "seed": seed},
    )


def log_marginal_likelihood(
    data: pd.DataFrame,
    *,
    lags: int = 4,
    prior: MinnesotaPrior | None = None,
    trend: Trend = "constant",
    exogenous: pd.DataFrame | None = None,
    omit: Omit = None,
) -> float:
    r"""The log density of the data under a Minnesota prior, with the parameters integrated out.

    With :math:`V` and :math:`S` as in `fit_bvar`, :math:`d = n + 2`, and :math:`\Gamma_n` the
    multivariate gamma function, the density of :math:`T` observations is

    .. math::
        p(Y) = \pi^{-nT/2} \frac{\Gamma_n((T + d)/2)}{\Gamma_n(d/2)}
            \left(\frac{\det V}{\det \Omega}\right)^{n/2}
            \frac{(\prod_j \psi_j)^{d/2}}{(\det S)^{(T + d)/2}}.

    Dummy observations belong to the prior, so their own density is divided out.

    Args:
        data: (period, variable). Complete series, in any date order.
        lags: :math:`p`, in periods. The first `lags` rows are taken as given, so values for
            different lags are densities of different rows, and cannot be compared as they stand.
        prior: By default `MinnesotaPrior()`.
        trend: The deterministic terms: "none", "constant", "linear" or "quadratic".
        exogenous: More regressors of every equation, unlagged, matched to `data` by date.
        omit: Dates to leave out: one such as "2020Q2", a range "2020..2021Q2", or a list. A row
            goes if its outcome or any lag touches one. They may hold anything, or be skipped.

    Returns:
        The natural logarithm of :math:`p(Y)`. The difference between two priors is the log of
        their Bayes factor.

    References:
        Giannone, Lenza and Primiceri (2015), "Prior selection for vector autoregressions", *Review
        of Economics and Statistics* 97(2).

    Examples:
        Simulated white noise prefers a prior that is centred on white noise.

        >>> import numpy as np, pandas as pd, paperlib as pl
        >>> data = pd.DataFrame(np.random.default_rng(0).normal(size=(100, 2)), columns=["g", "y"])
        >>> noise, walk = pl.MinnesotaPrior(own_lag=0), pl.MinnesotaPrior(own_lag=1)
        >>> pl.log_marginal_likelihood(data, prior=noise) > pl.log_marginal_likelihood(
        ...     data, prior=walk
        ... )
        True
    """
    design = var_design(data, lags=lags, trend=trend, exogenous=exogenous, omit=omit)
    prior = prior or MinnesotaPrior()
    return conjugate_posterior(design, prior).log_marginal_likelihood
