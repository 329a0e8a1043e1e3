"""Confidence sets that need not be intervals, as a weak instrument gives."""

from dataclasses import dataclass

import numpy as np
import pandas as pd

from paperlib.core.arrays import Array


@dataclass(frozen=True, kw_only=True, eq=False, repr=False)
class ConfidenceSets:
    """Confidence sets by horizon and variable, which under a weak instrument may be unbounded.

    Attributes:
        variables: The names along the last axis.
        estimate: (horizon, variable). The point estimate.
        lower, upper: (horizon, variable). The ends of an interval; infinite if nothing can be
            ruled out.
        outside: (horizon, variable). False where the set is that interval, and true where it is
            two rays: everything but the interval.
        level: The coverage, as a fraction.
        period: The length of one horizon, such as "quarter".
    """

    variables: tuple[str, ...]
    estimate: Array
    lower: Array
    upper: Array
    outside: Array
    level: float
    period: str = "period"

    def __repr__(self) -> str:
        return (
            f"{self.level:.0%} confidence sets for {', '.join(self.variables)} (horizons "
            f"0-{len(self.estimate) - 1}; {(~self.bounded).sum()} of {self.lower.size} unbounded)"
        )

    @property
    def bounded(self) -> Array:
        """Whether each set is a finite interval."""
        return ~self.outside & np.isfinite(self.lower) & np.isfinite(self.upper)

    def contains(self, values: float | Array) -> Array:
        """Whether values are in the sets, which is to say that the test does not reject them.

        Args:
            values: One number, or an array that broadcasts to (horizon, variable).

        Returns:
            True or false for each set, (horizon, variable).
        """
        between = (self.lower <= values) & (values <= self.upper)
        return np.where(self.outside, (values <= self.lower) | (self.upper <= values), between)

    def to_frame(self) -> pd.DataFrame:
        """The sets as a tidy table.

        Returns:
            A row for each variable and horizon, with the columns `variable`, `horizon`,
            `estimate`, `bounded`, and `set`, which is in words such as "0.5 to 1.2".
        """
        horizons = len(self.estimate)
        cells = zip(self.lower.T.flat, self.upper.T.flat, self.outside.T.flat, strict=True)
        return pd.DataFrame(
            {
                "variable": np.repeat(self.variables, horizons),
                "horizon": np.tile(np.arange(horizons), len(self.variables)),
                "estimate": self.estimate.T.ravel(),
                "bounded": self.bounded.T.ravel(),
                "set": [_written(*cell) for cell in cells],
            }
        )


def _written(lower: float, upper: float, outside: bool) -> str:
    if outside:
        return f"below {lower:.3g} or above {upper:.3g}"
    return "any value" if np.isinf([lower, upper]).all() else f"{lower:.3g} to {upper:.3g}"
