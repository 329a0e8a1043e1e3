"""Paths by horizon and variable, with their uncertainty."""

from __future__ import annotations

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field, replace
from numbers import Real
from statistics import NormalDist
from typing import Any, Literal, get_args

import numpy as np
import pandas as pd

from paperlib.core.arrays import Array
from paperlib.core.checks import as_names, require_count, require_known, require_level
from paperlib.core.errors import InputError

Bands = Literal["posterior", "efron", "hall", "normal"]


@dataclass(frozen=True, kw_only=True, eq=False, repr=False)
class Responses:
    """What every estimator and model returns. Horizon 0 is impact.

    Attributes:
        variables: The names along the last axis.
        estimate: (horizon, variable). The point estimate, or the posterior median.
        draws: (draw, horizon, variable). Posterior draws or bootstrap replications, if any.
        bands: How draws become bands. "posterior" and "efron" take their quantiles, "hall"
            reflects those about the estimate, and "normal" uses their standard deviation.
        standard_error: (horizon, variable). Gives normal bands where there are no draws.
        shock: What is responded to.
        period: The length of one horizon, such as "quarter" or "year".
        units: The unit of each variable that has one.
        diagnostics: Settings and checks, as plain numbers, text, lists and dicts.
    """

    variables: tuple[str, ...]
    estimate: Array
    draws: Array | None = None
    bands: Bands = "posterior"
    standard_error: Array | None = None
    shock: str = "shock"
    period: str = "period"
    units: Mapping[str, str] = field(default_factory=dict)
    diagnostics: Mapping[str, Any] = field(default_factory=dict)

    def __post_init__(self) -> None:
        object.__setattr__(self, "variables", tuple(self.variables))
        for name in ("estimate", "draws", "standard_error"):
            if getattr(self, name) is not None:
                object.__setattr__(self, name, np.asarray(getattr(self, name), dtype=float))
        require_known([self.bands], get_args(Bands), "kind of band")
        shape = self.estimate.shape
        if len(set(self.variables)) != len(self.variables):
            raise InputError(f"variable names repeat: {self.variables}")
        if len(shape) != 2 or shape[1] != len(self.variables):
            raise InputError(f"estimate must be (horizon, {len(self.variables)}), not {shape}")
        if self.draws is not None and self.draws.shape[1:] != shape:
            raise InputError(f"draws must be (draw, *{shape}), not {self.draws.shape}")
        if self.standard_error is not None and self.standard_error.shape != shape:
            raise InputError(f"standard_error must be {shape}, not {self.standard_error.shape}")

    @classmethod
    def from_posterior(cls, draws: Array, variables: Sequence[str], **labels: Any) -> Responses:
        """Wrap posterior draws, (draw, horizon, variable); the estimate is their median."""
        (median,) = quantiles(draws, [0.5])
        return cls(variables=tuple(variables), estimate=median, draws=draws, **labels)

    @property
    def horizon(self) -> int:
        """The last horizon; there are `horizon + 1` rows."""
        return len(self.estimate) - 1

    @property
    def has_bands(self) -> bool:
        """Whether there are draws or standard errors."""
        return self.draws is not None or self.standard_error is not None

    def __repr__(self) -> str:
        draws = "" if self.draws is None else f", {len(self.draws):,} draws"
        names = ", ".join(self.variables)
        return f"Responses of {names} to {self.shock} (horizons 0-{self.horizon}{draws})"

    def __getitem__(self, variable: str) -> pd.Series:
        """One variable's estimate, by horizon."""
        horizons = pd.RangeIndex(self.horizon + 1, name="horizon")
        return pd.Series(self.estimate[:, self._position(variable)], horizons, name=variable)

    def draws_of(self, variable: str) -> Array:
        """One variable's draws, (draw, horizon)."""
        if self.draws is None:
            raise InputError("these responses have no draws")
        return self.draws[:, :, self._position(variable)]

    def band(self, level: float = 0.68) -> tuple[Array, Array]:
        """Pointwise lower and upper limits, each (horizon, variable); NaN if there are none."""
        require_level(level)
        if self.draws is not None and self.bands != "normal":
            lower, upper = quantiles(self.draws, [(1 - level) / 2, (1 + level) / 2])
            if self.bands == "hall":
                return 2 * self.estimate - upper, 2 * self.estimate - lower
            return lower, upper
        spread = self.standard_error if self.draws is None else self.draws.std(axis=0, ddof=1)
        half_width = NormalDist().inv_cdf((1 + level) / 2) * (np.nan if spread is None else spread)
        return self.estimate - half_width, self.estimate + half_width

    def to_frame(self, level: float = 0.68) -> pd.DataFrame:
        """A tidy table: variable, horizon, estimate, lower, upper."""
        lower, upper = self.band(level)
        return pd.DataFrame(
            {
                "variable": np.repeat(self.variables, self.horizon + 1),
                "horizon": np.tile(np.arange(self.horizon + 1), len(self.variables)),
                "estimate": self.estimate.T.ravel(),
                "lower": lower.T.ravel(),
                "upper": upper.T.ravel(),
            }
        )

    def labelled(self, **labels: Any) -> Responses:
        """A copy with another `shock`, `period`, `units`, `bands` or `diagnostics`."""
        require_known(labels, ["shock", "period", "units", "bands", "diagnostics"], "label")
        return replace(self, **labels)

    def select(
        self, variables: str | Sequence[str] | None = None, *, horizon: int | None = None
    ) -> Responses:
        """Keep some variables, or the horizons up to `horizon`."""
        names = self.variables if variables is None else as_names(variables)
        columns = [self._position(name) for name in names]
        if horizon is not None:
            require_count(horizon, "horizon", minimum=0)
            if horizon > self.horizon:
                raise InputError(f"horizon {horizon} lies beyond the last one, {self.horizon}")
        rows = slice(None if horizon is None else horizon + 1)

        def cut(values: Array | None) -> Any:
            return None if values is None else values[..., rows, columns]

        return replace(
            self,
            variables=names,
            estimate=cut(self.estimate),
            draws=cut(self.draws),
            standard_error=cut(self.standard_error),
            units={name: unit for name, unit in self.units.items() if name in names},
        )

    def derive(self, formula: Callable[[Mapping[str, Array]], Mapping[str, Array]]) -> Responses:
        """New variables from old ones, computed draw by draw.

        `formula` maps names to arrays whose last axis is the horizon, and returns the same kind:
        `responses.derive(lambda r: {"private": r["gdp"] - r["spending"]})`. Standard errors do
        not carry over, since they hold no covariances.
        """

        def apply(values: Array) -> tuple[tuple[str, ...], Array]:
            paths = formula(dict(zip(self.variables, np.moveaxis(values, -1, 0), strict=True)))
            return tuple(paths), np.stack(list(paths.values()), axis=-1)

        draws = None
        if self.draws is not None:
            names, draws = apply(self.draws)
        if draws is not None and self.bands == "posterior":
            (estimate,) = quantiles(draws, [0.5])
        else:
            names, estimate = apply(self.estimate)
        units = {name: unit for name, unit in self.units.items() if name in names}
        return replace(
            self, variables=names, estimate=estimate, draws=draws, standard_error=None, units=units
        )

    def cumulated(self, *, rate: float = 0.0) -> Responses:
        """Sums from impact through each horizon, discounted at `rate` a period."""
        weights = discount_factors(self.horizon, rate)
        return self.derive(lambda r: {name: np.cumsum(r[name] * weights, axis=-1) for name in r})

    def scaled(self, factor: float | Mapping[str, float]) -> Responses:
        """Multiply all variables by one number, or the named ones each by its own."""
        if isinstance(factor, Mapping):
            require_known(factor, self.variables, "variable")
            factors = np.array([factor.get(name, 1.0) for name in self.variables])
        else:
            factors = np.full(len(self.variables), factor)
        errors = self.standard_error
        return replace(
            self,
            estimate=self.estimate * factors,
            draws=None if self.draws is None else self.draws * factors,
            standard_error=None if errors is None else errors * np.abs(factors),
        )

    def normalised(self, variable: str, *, size: float = 1.0, periods: int = 1) -> Responses:
        """Rescale the shock so that `variable`, summed over its first `periods`, equals `size`.

        Each draw gets its own scale. Without draws the scale is treated as known.
        """
        require_count(periods, "periods")
        total = self.select([variable], horizon=periods - 1).estimate.sum()
        if total == 0:
            raise InputError(f"cannot normalise on {variable!r}: it does not respond")
        if self.draws is None:
            return self.scaled(size / total)

        def rescale(paths: Mapping[str, Array]) -> dict[str, Array]:
            scale = size / paths[variable][..., :periods].sum(axis=-1, keepdims=True)
            return {name: path * scale for name, path in paths.items()}

        return self.derive(rescale)

    def _position(self, variable: str) -> int:
        require_known([variable], self.variables, "variable")
        return self.variables.index(variable)


def discount_factors(horizon: int, rate: float) -> Array:
    """What one unit at each of horizons 0 to `horizon` is worth on impact."""
    require_count(horizon, "horizon", minimum=0)
    if not (isinstance(rate, Real) and -1 < rate < np.inf):
        raise InputError(f"rate must be a number above -1, not {rate!r}")
    return (1.0 + rate) ** -np.arange(horizon + 1.0)


def quantiles(draws: Array, probabilities: Sequence[float]) -> Array:
    """`np.quantile` along the first axis, by a vectorised sort, which is several times faster."""
    ordered = np.array(np.moveaxis(draws, 0, -1), order="C")
    position = np.asarray(probabilities) * (len(draws) - 1)
    floor, ceiling = np.floor(position).astype(int), np.ceil(position).astype(int)
    if len(position) == 1:
        # For one quantile, such as the median, a partition is enough.
        ordered.partition(ceiling[0], axis=-1)
        below = ordered[..., : floor[0] + 1].max(axis=-1, keepdims=True)
    else:
        ordered.sort(axis=-1)
        below = ordered[..., floor]
    above = ordered[..., ceiling]
    with np.errstate(invalid="ignore"):
        values = np.where(below == above, below, below + (position % 1) * (above - below))
    # NaN sorts last, where it would otherwise pass for a large draw.
    values[np.isnan(ordered[..., ceiling.max() :]).any(axis=-1)] = np.nan
    return np.moveaxis(values, -1, 0)
