"""Propositions 1-4, tried on random data sets that meet their stated conditions."""

import numpy as np
import pandas as pd
from scipy.optimize import brentq

from paperlib.core.arrays import Array
from paperlib.core.checks import require_count
from paperlib.papers.chang_lee.firm import composite_capital

_CONTINUUM = 200
_LOG_ELASTICITY = 12.0


def aggregate_estimates(
    normalised: float, total: float, public: float, *, weight: float, elasticity: float
) -> tuple[float, float]:
    """The aggregate CES elasticity ξ (NaN if none fits), and the Cobb-Douglas exponent ζ/α.

    All firms have the output per unit of capital of the one whose productivity is 1, and which
    holds the capital `normalised`. The wage term of equation (1) cancels.
    """
    own = composite_capital(normalised, public, weight=weight, elasticity=elasticity)
    per_capital = float(own) / normalised

    def gap(log_elasticity: float) -> Array:
        fitted = composite_capital(total, public, weight=weight, elasticity=np.exp(log_elasticity))
        return fitted - per_capital * total

    solvable = gap(-_LOG_ELASTICITY) < 0 < gap(_LOG_ELASTICITY)
    aggregate = np.exp(brentq(gap, -_LOG_ELASTICITY, _LOG_ELASTICITY)) if solvable else np.nan
    return aggregate, np.log(per_capital) / np.log(public)


def check_propositions(samples: int = 1000, *, seed: int = 0) -> pd.DataFrame:
    """Counts of data sets, of those that the aggregate function can fit, and of true conclusions.

    The proofs take the firm with productivity 1 to be one with k < N. The statements do not, so
    the two cases are counted apart.
    """
    require_count(samples, "samples")
    rng, rows = np.random.default_rng(seed), []
    for first, firms, add_up in ((1, 2, np.sum), (3, _CONTINUUM, np.mean)):
        for _ in range(samples):
            capital = 1 + rng.lognormal(size=firms)
            total = float(add_up(capital))
            public = rng.uniform(capital.min(), total)
            technology = {"weight": rng.uniform(0.1, 0.9), "elasticity": rng.uniform(1, 4)}
            elasticity, exponent = aggregate_estimates(capital[0], total, public, **technology)
            case = "k < N" if capital[0] < public else "k > N"
            rows.append((first, case, 1, np.isfinite(elasticity), elasticity < 1))
            rows.append((first + 1, case, 1, np.isfinite(exponent), exponent > 0))
    names = ["Proposition", "Firm with z = 1", "Data sets", "Can be fitted", "Conclusion holds"]
    return pd.DataFrame(rows, columns=names).groupby(names[:2]).sum()
