r"""The Gibbs sampler of a regression y = Z a + e under an independent Normal-Gamma prior.

With h = 1 / var(e), the sampler alternates (Koop 2003; Nickel and Tudyka 2013, section 4.3)

    a | h ~ N(V (V0^-1 a0 + h Z'y), V),   V = (V0^-1 + h Z'Z)^-1
    h | a ~ Gamma((v + T) / 2, rate = (v s^2 + |y - Z a|^2) / 2).

V0 is a multiple of the least-squares covariance. So with Z = QR, the coordinates
t = R (a - a_ols) are independent given h, with one precision, and |y - Z a|^2 is the least-squares
sum plus |t|^2. The chain of h is then a recursion in scalars, and no draw factorises anything.
"""

from dataclasses import dataclass
from typing import Literal

import numpy as np
from numba import njit

from paperlib.core.arrays import Array
from paperlib.core.checks import require_known
from paperlib.core.errors import InputError


@dataclass(frozen=True, kw_only=True)
class NormalGammaPrior:
    r"""The independent Normal-Gamma prior of each equation of a panel VAR.

    For the regression :math:`y = Za + e` with :math:`T` observations, net of unit effects, and
    error precision :math:`h = 1 / \operatorname{var}(e)`,

    .. math::
        a \sim N\big(a_0,\ \kappa s^2 (Z'Z)^{-1}\big), \qquad
        h \sim \operatorname{Gamma}(\text{shape } wT/2,\ \text{rate } wTs^2/2),

    where :math:`s^2` is the least-squares error variance. The defaults are Nickel and Tudyka's.
    `scale=math.inf, weight=0` is the flat prior.

    Attributes:
        scale: :math:`\kappa`, the coefficients' prior covariance over the least-squares one.
        centre: :math:`a_0`, their prior mean: "ols" for the least-squares estimate, or "zero".
        weight: :math:`w`, the prior's degrees of freedom as a share of the sample's.

    References:
        Koop (2003), *Bayesian Econometrics*, Wiley.

        Nickel and Tudyka (2013), "Fiscal stimulus in times of high debt: reconsidering multipliers
        and twin deficits", ECB Working Paper 1513, section 4.3.

    Examples:
        A prior at zero that is as precise as the data halves a simulated slope of 0.2.

        >>> import numpy as np, pandas as pd, paperlib as pl
        >>> g, noise = np.random.default_rng(0).normal(size=(2, 20_000))
        >>> unit, year = np.divmod(np.arange(20_000), 1000)
        >>> data = pd.DataFrame({"unit": unit, "year": year, "g": g, "y": 0.2 * g + noise})
        >>> prior = pl.NormalGammaPrior(scale=1, centre="zero")
        >>> columns = {"unit": "unit", "time": "year", "variables": ["g", "y"]}
        >>> model = pl.fit_panel_var(data, **columns, prior=prior)
        >>> print(f"{model.responses(size=1)['y'][0]:.1f}")
        0.1
    """

    scale: float = 10.0
    centre: Literal["ols", "zero"] = "ols"
    weight: float = 0.01

    def __post_init__(self) -> None:
        require_known([self.centre], ["ols", "zero"], "prior centre")
        if not self.scale > 0:
            raise InputError(f"the prior's scale must be positive, not {self.scale!r}")
        if not 0 <= self.weight < np.inf:
            raise InputError(f"the prior's weight must be zero or more, not {self.weight!r}")


def sample_regression(
    factor: Array,
    *,
    observations: int,
    prior: NormalGammaPrior,
    draws: int,
    burn_in: int,
    rng: np.random.Generator,
) -> tuple[Array, Array]:
    """Coefficients, (draw, regressor), and error variances, (draw,), after the burn-in.

    `factor` is the R of the QR decomposition of [Z y]. The chain starts from least squares.
    """
    size = len(factor) - 1
    projected, residual_sum = factor[:size, size], factor[size, size] ** 2
    variance = residual_sum / (observations - size)
    prior_precision = 1 / (prior.scale * variance)
    prior_mean = -projected if prior.centre == "zero" else np.zeros(size)
    distance = np.linalg.norm(prior_mean)
    direction = prior_mean / distance if distance else np.eye(size)[0]

    # The next h depends on a draw's normals only through their component parallel to the prior mean
    # and the squared length of the rest, so the burn-in draws just those two.
    normals = rng.standard_normal((size, draws))
    parallel = direction @ normals
    orthogonal_square = np.einsum("ij,ij->j", normals, normals) - parallel**2
    prior_degrees = prior.weight * observations
    precisions = _precision_chain(
        np.r_[rng.standard_normal(burn_in), parallel],
        np.r_[2 * rng.standard_gamma((size - 1) / 2, burn_in), orthogonal_square],
        rng.chisquare(prior_degrees + observations, burn_in + draws),
        1 / variance,
        prior_precision,
        float(distance),
        prior_degrees * variance + residual_sum,
    )[burn_in:]

    posterior_precision = prior_precision + precisions[:-1]
    normals /= np.sqrt(posterior_precision)
    normals += projected[:, None]
    if distance:
        normals += np.outer(prior_mean, prior_precision / posterior_precision)
    return (np.linalg.inv(factor[:size, :size]) @ normals).T, 1 / precisions[1:]


@njit(cache=True, nogil=True)
def _precision_chain(
    parallel: Array,
    orthogonal_square: Array,
    chi_squares: Array,
    start: float,
    prior_precision: float,
    distance: float,
    sum_at_ols: float,
) -> Array:
    """The error precision h at the start and after each Gibbs step."""
    chain = np.empty(len(parallel) + 1)
    chain[0] = start
    for draw in range(len(parallel)):
        variance = 1 / (prior_precision + chain[draw])
        offset = prior_precision * distance * variance + parallel[draw] * np.sqrt(variance)
        chain[draw + 1] = chi_squares[draw] / (
            sum_at_ols + offset * offset + orthogonal_square[draw] * variance
        )
    return chain
