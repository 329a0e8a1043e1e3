"""The normal-inverse-Wishart posterior of a VAR: its moments, marginal likelihood and draws.

The symbols are those of `fit_bvar` and `MinnesotaPrior`.
"""

from collections.abc import Iterator
from dataclasses import asdict, dataclass
from functools import cached_property
from typing import Any

import numpy as np
from scipy.linalg import blas, lapack, solve_triangular
from scipy.special import gammaln

from paperlib.core.arrays import Array
from paperlib.core.checks import require_count
from paperlib.core.errors import InputError
from paperlib.core.seeds import fast_generator
from paperlib.timeseries.bayes.minnesota import MinnesotaPrior
from paperlib.timeseries.bayes.normals import fill_normal
from paperlib.timeseries.design import Design, full_rank_qr, sample_summary
from paperlib.timeseries.var.dynamics import run_var
from paperlib.timeseries.var.reduced_form import VAR

# Coefficients drawn at a time: few enough to stay in the processor's cache.
_BATCH = 120_000


def conjugate_posterior(design: Design, prior: MinnesotaPrior) -> "Posterior":
    """The posterior under one prior. For many priors, form `SufficientStatistics` once."""
    return SufficientStatistics(design, prior).posterior(prior)


class SufficientStatistics:
    """The data's cross-products, formed once for priors that share `own_lag` and `scale_lags`."""

    def __init__(self, design: Design, prior: MinnesotaPrior) -> None:
        self.design = design
        self.prior_mean = prior.mean(design)
        self.scales = prior.scales(design)
        values = design.values[~np.isnan(design.values[:, 0])]
        full_rank_qr(values - values.mean(axis=0), [repr(name) for name in design.variables])
        rows = np.hstack([design.x, design.y - design.x @ self.prior_mean])
        # Squaring large levels would lose digits, so the means enter later, as one row.
        mean = rows.mean(axis=0)
        self._mean_row = mean * np.sqrt(len(rows))
        rows -= mean
        self._cross_products = np.asfortranarray(rows.T @ rows)

    def posterior(self, prior: MinnesotaPrior) -> "Posterior":
        """One Cholesky factorisation of [X'X + 1/Omega, X'U; U'X, U'U + Psi], with U = Y - X B0.

        Dummy observations can be huge, so they enter unsquared, by a QR update of the factor.
        """
        variances = prior.variances(self.design, self.scales)
        x, y = prior.dummy_observations(self.design)
        u = y - x @ self.prior_mean
        matrix = self._cross_products.copy(order="F")
        np.einsum("ii->i", matrix)[:] += np.concatenate([1 / variances, self.scales])
        lower, failed = lapack.dpotrf(matrix, lower=True, overwrite_a=True)
        if failed:
            raise InputError(
                "the regressors are collinear, and the prior is too loose to tell them apart"
            )
        rows = np.vstack([self._mean_row, np.hstack([x, u])])
        factor = lapack.dtpqrt(0, min(16, len(lower)), lower.T, rows, overwrite_b=True)[0]

        count, size = len(variances), len(self.scales)
        log_diagonal = 2 * np.log(np.abs(np.diag(factor)))
        total = len(self.design.y) + len(y)
        joint = self._log_density(
            total, log_diagonal[:count].sum() + np.log(variances).sum(), log_diagonal[count:].sum()
        )
        # The dummy observations belong to the prior, so their own density is divided out.
        row_root = np.linalg.cholesky(np.eye(len(x)) + (x * variances) @ x.T)
        whitened = np.linalg.solve(row_root, u)
        dummies_alone = self._log_density(
            len(x),
            2 * np.log(np.diag(row_root)).sum(),
            np.linalg.slogdet(np.diag(self.scales) + whitened.T @ whitened).logabsdet,
        )
        return Posterior(self, prior, factor, total + size + 2, joint - dummies_alone)

    def _log_density(self, rows: int, log_det_rows: float, log_det_scale: float) -> float:
        """The matrix-t log density of `rows` observations.

        The two log determinants are those of I + X Omega X' and of Sigma's posterior scale matrix.
        """
        size = len(self.scales)
        halves = (size + 2 - np.arange(size)) / 2
        return float(
            (gammaln(halves + rows / 2) - gammaln(halves)).sum()
            + (size + 2) / 2 * np.log(self.scales).sum()
            - size / 2 * (rows * np.log(np.pi) + log_det_rows)
            - (rows + size + 2) / 2 * log_det_scale
        )


@dataclass(frozen=True, eq=False, repr=False)
class Posterior:
    """The normal-inverse-Wishart distribution of B and Sigma.

    Sigma ~ IW(C'C, degrees_of_freedom), and vec(B) | Sigma ~ N(vec(mean), Sigma (x) (R'R)^-1).
    `factor` is upper triangular, with R and then C on its diagonal.
    """

    statistics: SufficientStatistics
    prior: MinnesotaPrior
    factor: Array
    degrees_of_freedom: int
    log_marginal_likelihood: float

    @cached_property
    def precision_root(self) -> Array:
        """R, with R'R = X'X + 1/Omega."""
        count = len(self.statistics.prior_mean)
        return np.asfortranarray(self.factor[:count, :count])

    @cached_property
    def mean(self) -> Array:
        """The posterior mean of B."""
        count = len(self.precision_root)
        shift = solve_triangular(
            self.precision_root, self.factor[:count, count:], check_finite=False
        )
        return self.statistics.prior_mean + shift

    @property
    def mean_covariance(self) -> Array:
        """The posterior mean of Sigma."""
        root = self._scale_root
        return root.T @ root / (self.degrees_of_freedom - len(root) - 1)

    @property
    def diagnostics(self) -> dict[str, Any]:
        design = self.statistics.design
        return {
            "lags": design.lags,
            **sample_summary(design.index),
            "prior": asdict(self.prior),
            "log_marginal_likelihood": self.log_marginal_likelihood,
        }

    def sample(self, draws: int, seed: int) -> VAR:
        """A VAR of independent draws."""
        require_count(draws, "draws")
        count, size = self.mean.shape
        equations = np.empty((draws, size, count))
        covariance = self.fill(equations, fast_generator(seed))
        return VAR(
            design=self.statistics.design,
            coefficients=equations.swapaxes(1, 2),
            covariance=covariance,
            diagnostics=self.diagnostics | {"draws": draws, "seed": seed},
        )

    def response_draws(
        self, position: int, *, horizon: int, draws: int, seed: int, antithetic: bool = False
    ) -> Array:
        """Responses, (draw, horizon + 1, variable), to the Cholesky shock at `position`.

        `antithetic` draws are exact, but come in pairs; see `coefficient_batches`.
        """
        rng, lags = fast_generator(seed), self.statistics.design.lags
        roots = self.covariance_roots(draws, rng)
        impact = np.linalg.cholesky(roots @ roots.swapaxes(1, 2))[:, None, :, position]
        paths = np.empty((draws, horizon + 1, impact.shape[-1]))
        for rows, batch in self.coefficient_batches(roots, rng, antithetic=antithetic):
            paths[rows] = run_var(
                batch.swapaxes(1, 2), impact[rows], lags=lags, periods=horizon + 1
            )
        return paths

    def fill(self, equations: Array, rng: np.random.Generator) -> Array:
        """Write draws of B', (draw, variable, regressor), in place; return those of Sigma."""
        roots = self.covariance_roots(len(equations), rng)
        for rows, batch in self.coefficient_batches(roots, rng):
            equations[rows] = batch
        return roots @ roots.swapaxes(1, 2)

    def covariance_roots(self, draws: int, rng: np.random.Generator) -> Array:
        """Draws of a square root of Sigma."""
        size = self.mean.shape[1]
        # Bartlett's decomposition: with A A' a standard Wishart, Sigma = (C'A'^-1)(C'A'^-1)'.
        bartlett = np.tril(rng.standard_normal((draws, size, size)), -1)
        squares = rng.chisquare(self.degrees_of_freedom - np.arange(size), (draws, size))
        np.einsum("dii->di", bartlett)[:] = np.sqrt(squares)
        return np.linalg.solve(bartlett, self._scale_root).swapaxes(1, 2)

    def coefficient_batches(
        self, roots: Array, rng: np.random.Generator, *, antithetic: bool = False
    ) -> Iterator[tuple[slice, Array]]:
        """Rows of `roots`, and draws of B' given those. Each batch overwrites the one before.

        With `antithetic`, every second draw negates the normals of the one before. That halves
        the costliest step, and gives the quantiles of a nearly linear result no less precisely.
        """
        draws, (count, size) = len(roots), self.mean.shape
        signs = (1.0, -1.0) if antithetic else (1.0,)
        per_normal = len(signs)
        # Multiplying is faster than solving, which repays an inverse once draws are many.
        many = draws * size > count
        triangle = lapack.dtrtri(self.precision_root)[0] if many else self.precision_root
        apply = blas.dtrmm if many else blas.dtrsm
        step = min(draws, per_normal * max(1, _BATCH // (size * count)))
        normals, scratch = np.empty((2, step, size, count))
        mean = np.ascontiguousarray(self.mean.T)
        for start in range(0, draws, step):
            rows, batch = slice(start, start + step), scratch[: draws - start]
            noise = fill_normal(normals[: len(batch[::per_normal])], rng)
            apply(1.0, triangle, noise.reshape(-1, count).T, overwrite_b=True)
            for offset, sign in enumerate(signs):
                own = roots[rows][offset::per_normal]
                np.matmul(sign * own, noise[: len(own)], out=batch[offset::per_normal])
            batch += mean
            yield rows, batch

    @property
    def _scale_root(self) -> Array:
        """C, where C'C is Sigma's posterior scale matrix."""
        count = len(self.statistics.prior_mean)
        return self.factor[count:, count:]
