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
    """The prior of each equation of a panel VAR.

    The defaults are Nickel and Tudyka's. `scale=math.inf, weight=0` is the flat prior.

    Attributes:
        scale: The coefficients' prior covariance, as a multiple of the least-squares one.
        centre: Their prior mean: the least-squares estimate, or zero.
        weight: The error variance's prior degrees of freedom, as a share of the sample's.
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
    projected, least_sum = factor[:size, size], factor[size, size] ** 2
    variance = least_sum / (observations - size)
    prior_precision = 1 / (prior.scale * variance)
    prior_mean = -projected if prior.centre == "zero" else np.zeros(size)
    distance = np.linalg.norm(prior_mean)
    direction = prior_mean / distance if distance else np.eye(size)[0]

    # The next h depends on a draw's normals only through their component along the prior mean
    # and the squared length of the rest, so the burn-in draws just those two.
    normals = rng.standard_normal((size, draws))
    along = direction @ normals
    across = np.einsum("ij,ij->j", normals, normals) - along**2
    prior_freedom = prior.weight * observations
    precisions = _precision_chain(
        np.r_[rng.standard_normal(burn_in), along],
        np.r_[2 * rng.standard_gamma((size - 1) / 2, burn_in), across],
        rng.chisquare(prior_freedom + observations, burn_in + draws),
        1 / variance,
        prior_precision,
        float(distance),
        prior_freedom * variance + least_sum,
    )[burn_in:]

    total = prior_precision + precisions[:-1]
    normals /= np.sqrt(total)
    normals += projected[:, None]
    if distance:
        normals += np.outer(prior_mean, prior_precision / total)
    return (np.linalg.inv(factor[:size, :size]) @ normals).T, 1 / precisions[1:]


@njit(cache=True, nogil=True)
def _precision_chain(
    along: Array,
    across: Array,
    chi_squares: Array,
    start: float,
    prior_precision: float,
    distance: float,
    fixed_sum: float,
) -> Array:
    chain = np.empty(len(along) + 1)
    chain[0] = start
    for draw in range(len(along)):
        spread = 1 / (prior_precision + chain[draw])
        first = prior_precision * distance * spread + along[draw] * np.sqrt(spread)
        chain[draw + 1] = chi_squares[draw] / (fixed_sum + first * first + across[draw] * spread)
    return chain
