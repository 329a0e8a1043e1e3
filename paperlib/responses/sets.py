"""Confidence sets that need not be intervals, as a weak instrument gives."""

from dataclasses import dataclass

import numpy as np
import pandas as pd

from paperlib.core.arrays import Array


@dataclass(frozen=True, kw_only=True, eq=False, repr=False)
class ConfidenceSets:
    """A set for each horizon and variable; every array is (horizon, variable).

    Where `outside` is false the set runs from `lower` to `upper`, which are infinite if nothing
    can be ruled out. Where it is true the set is two rays: everything but that interval.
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
        """Whether each set holds its value; `values` broadcasts to (horizon, variable)."""
        between = (self.lower <= values) & (values <= self.upper)
        return np.where(self.outside, (values <= self.lower) | (self.upper <= values), between)

    def to_frame(self) -> pd.DataFrame:
        """A tidy table: variable, horizon, estimate, whether bounded, and the set written out."""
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
