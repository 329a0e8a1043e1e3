"""A simulated sample on which an estimator finds what it finds on the real data.

One draw from a fitted model misses the model's own estimates by their sampling error, which in
these papers can change the conclusion. That error comes from the innovations' chance covariances
with the regressors and with each other, so those covariances are set, and the rest stays random.
"""

from collections.abc import Callable, Sequence
from dataclasses import dataclass

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike
from scipy.linalg import orth
from scipy.optimize import approx_fprime, least_squares

from paperlib.core.arrays import Array

# Groups of numbers in one unit each, such as one variable's responses.
Estimates = Callable[[pd.DataFrame], Sequence[ArrayLike]]
# A miss of this share of a group's largest number costs as much as moving the draws by one.
_TOLERANCE = 0.01
_MOST_STEPS = 25


@dataclass(frozen=True, kw_only=True, eq=False)
class Simulation:
    """A fitted model, with the random numbers that drive it.

    Attributes:
        sample: Turns draws into a table like the real one.
        draws: Independent standard normals, (observation, innovation).
        regressors: (observation, regressor). The draws move only by combinations of these and of
            themselves. They must be far fewer than the observations, and hold no real outcome, or
            the sample would turn into the real one.
    """

    sample: Callable[[Array], pd.DataFrame]
    draws: Array
    regressors: Array

    def matched(
        self, real: pd.DataFrame, estimates: Estimates, *, rough: Estimates | None = None
    ) -> pd.DataFrame:
        """The sample, with its draws moved as little as it takes to give `estimates(real)`.

        Args:
            rough: A cheaper version of `estimates`, from which to take derivatives.
        """
        basis = orth(np.hstack([self.regressors, self.draws]))
        target = [np.ravel(group) for group in estimates(real)]

        def moved(shift: Array) -> pd.DataFrame:
            return self.sample(self.draws + basis @ shift.reshape(basis.shape[1], -1))

        def costs(shift: Array, estimator: Estimates) -> Array:
            misses = [
                (np.ravel(found) - wanted) / (_TOLERANCE * np.abs(wanted).max())
                for found, wanted in zip(estimator(moved(shift)), target, strict=True)
            ]
            return np.concatenate([*misses, shift])

        count = basis.shape[1] * self.draws.shape[1]
        solution = least_squares(
            lambda shift: costs(shift, estimates),
            np.zeros(count),
            jac=lambda shift: approx_fprime(shift, costs, 1e-4, rough or estimates),
            x_scale=np.sqrt(count),  # Chance alone moves the draws about this far.
            ftol=0.01,
            max_nfev=_MOST_STEPS,
        )
        return moved(solution.x)
