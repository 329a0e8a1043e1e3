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
from paperlib.responses.quantiles import STUDENTISED, critical_values, quantiles

Bands = Literal[
    "posterior", "efron", "hall", "normal", "hc3", "percentile-t", "envelope", "symmetric"
]
ARRAYS = ("estimate", "draws", "standard_error", "hc3_error", "bootstrap_t")
_PERIODS_A_YEAR = {"year": 1, "quarter": 4, "month": 12}


@dataclass(frozen=True, kw_only=True, eq=False, repr=False)
class Responses:
    """Impulse responses with their uncertainty: what every estimator and model returns.

    Horizon 0 is impact, so responses through horizon H have H + 1 rows. No method changes the
    object; each returns a new one.

    Attributes:
        variables: The names along the last axis.
        estimate: (horizon, variable). The point estimate, or the posterior median.
        draws: (draw, horizon, variable). Posterior draws or bootstrap replications, if any.
        bands: How the bands are made, such as "posterior" or "normal". See `band`.
        standard_error: (horizon, variable). Gives normal bands where there are no draws.
        hc3_error: (horizon, variable). Local projections' HC3 standard errors.
        bootstrap_t: (VAR, draw, horizon, variable). In each sample that they simulate from each
            VAR, the estimate less the truth, over its HC3 standard error.
        shock: The name of the shock.
        period: The length of one horizon, such as "quarter" or "year".
        units: The unit of each variable that has one, such as "Percent".
        diagnostics: Settings and checks, as plain numbers, text, lists and dicts.

    Examples:
        >>> import paperlib as pl
        >>> paths = [[1.0, 0.5], [0.5, 1.0], [0.25, 0.5]]
        >>> responses = pl.Responses(variables=("g", "y"), estimate=paths, period="year")
        >>> responses["y"].tolist()
        [0.5, 1.0, 0.5]
        >>> responses.normalised("g", size=2).cumulated()["y"].tolist()
        [1.0, 3.0, 4.0]
    """

    variables: tuple[str, ...]
    estimate: Array
    draws: Array | None = None
    bands: Bands = "posterior"
    standard_error: Array | None = None
    hc3_error: Array | None = None
    bootstrap_t: Array | None = None
    shock: str = "shock"
    period: str = "period"
    units: Mapping[str, str] = field(default_factory=dict)
    diagnostics: Mapping[str, Any] = field(default_factory=dict)

    def __post_init__(self) -> None:
        object.__setattr__(self, "variables", tuple(self.variables))
        for name in ARRAYS:
            if getattr(self, name) is not None:
                object.__setattr__(self, name, np.asarray(getattr(self, name), dtype=float))
        require_known([self.bands], get_args(Bands), "kind of band")
        shape = self.estimate.shape
        if len(set(self.variables)) != len(self.variables):
            raise InputError(f"variable names repeat: {self.variables}")
        if len(shape) != 2 or shape[1] != len(self.variables):
            raise InputError(f"estimate must be (horizon, {len(self.variables)}), not {shape}")
        for name, axes in (("draws", ["draw"]), ("bootstrap_t", ["VAR", "draw"])):
            if (values := getattr(self, name)) is not None and values.shape[len(axes) :] != shape:
                raise InputError(
                    f"{name} must be ({', '.join(axes)}, *{shape}), not {values.shape}"
                )
        for name in ("standard_error", "hc3_error"):
            if (values := getattr(self, name)) is not None and values.shape != shape:
                raise InputError(f"{name} must be {shape}, not {values.shape}")
        for name in STUDENTISED.get(self.bands, ()):
            if getattr(self, name) is None:
                raise InputError(f"{self.bands} bands need {name}, which these responses lack")

    @classmethod
    def from_posterior(cls, draws: Array, variables: Sequence[str], **labels: Any) -> Responses:
        """Responses from posterior draws.

        Args:
            draws: (draw, horizon, variable).
            variables: The names along the last axis.
            **labels: Any of `shock`, `period`, `units` and `diagnostics`.

        Returns:
            Responses whose estimate is the median of the draws, at each horizon on its own.
        """
        (median,) = quantiles(draws, [0.5])
        return cls(variables=tuple(variables), estimate=median, draws=draws, **labels)

    @property
    def horizon(self) -> int:
        """The last horizon; there are `horizon + 1` rows."""
        return len(self.estimate) - 1

    @property
    def has_bands(self) -> bool:
        """Whether there are draws or standard errors."""
        return any(one is not None for one in (self.draws, self.standard_error, self.hc3_error))

    def __repr__(self) -> str:
        draws = "" if self.draws is None else f", {len(self.draws):,} draws"
        names = ", ".join(self.variables)
        return f"Responses of {names} to {self.shock} (horizons 0-{self.horizon}{draws})"

    def __getitem__(self, variable: str) -> pd.Series:
        """One variable's estimate, as in `responses["gdp"]`.

        Args:
            variable: Its name.

        Returns:
            A series indexed by horizon.
        """
        horizons = pd.RangeIndex(self.horizon + 1, name="horizon")
        return pd.Series(self.estimate[:, self._position(variable)], horizons, name=variable)

    def draws_of(self, variable: str) -> Array:
        """One variable's posterior draws or bootstrap replications.

        Args:
            variable: Its name.

        Returns:
            An array, (draw, horizon).
        """
        if self.draws is None:
            raise InputError("these responses have no draws")
        return self.draws[:, :, self._position(variable)]

    def band(self, level: float = 0.68) -> tuple[Array, Array]:
        r"""The limits of a pointwise band: one that holds for each horizon on its own.

        Let :math:`\hat\theta` be the estimate, :math:`q_p` the :math:`p` quantile of the draws,
        and :math:`a = (1 - \text{level}) / 2` the probability in each tail. Then `bands` of

        * "posterior" or "efron" give :math:`[q_a,\ q_{1-a}]`;
        * "hall" give :math:`[2\hat\theta - q_{1-a},\ 2\hat\theta - q_a]`;
        * "normal" give :math:`\hat\theta \pm z_{1-a}\, s`, where :math:`z` is a quantile of the
          standard normal and :math:`s` the draws' standard deviation.

        Without draws those bands are normal, and :math:`s` is `standard_error`. Local projections
        have four more kinds. With :math:`s` for `hc3_error`, and :math:`t_p` for the :math:`p`
        quantile of one VAR's `bootstrap_t`,

        * "hc3" gives :math:`\hat\theta \pm z_{1-a}\, s`;
        * "percentile-t" gives :math:`[\hat\theta - t_{1-a}\, s,\ \hat\theta - t_a\, s]`, or its
          outer ends over several VARs;
        * "envelope" stretches that, if need be, to hold the estimate;
        * "symmetric" gives :math:`\hat\theta \pm c\, s`, where :math:`c` is the `level` quantile
          of :math:`|t|`, or the largest of several VARs'.

        Args:
            level: The coverage, as a fraction. 0.68 is about one standard error either way.

        Returns:
            The lower and the upper limits, each (horizon, variable); NaN if there are no bands.

        References:
            Kilian and Lütkepohl (2017), *Structural Vector Autoregressive Analysis*, chapter 12.
        """
        require_level(level)
        if self.bands in STUDENTISED and self.hc3_error is not None:
            low, high = critical_values(self.bands, level, self.bootstrap_t)
            return self.estimate - high * self.hc3_error, self.estimate - low * self.hc3_error
        if self.draws is not None and self.bands != "normal":
            lower, upper = quantiles(self.draws, [(1 - level) / 2, (1 + level) / 2])
            if self.bands == "hall":
                return 2 * self.estimate - upper, 2 * self.estimate - lower
            return lower, upper
        spread = self.standard_error if self.draws is None else self.draws.std(axis=0, ddof=1)
        half_width = NormalDist().inv_cdf((1 + level) / 2) * (np.nan if spread is None else spread)
        return self.estimate - half_width, self.estimate + half_width

    def to_frame(self, level: float = 0.68) -> pd.DataFrame:
        """The responses as a tidy table.

        Args:
            level: The bands' coverage, as a fraction.

        Returns:
            A row for each variable and horizon, with the columns `variable`, `horizon`,
            `estimate`, `lower` and `upper`.
        """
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
        """The same numbers under other labels.

        Args:
            **labels: New values for any of `shock`, `period`, `units`, `bands` and `diagnostics`.

        Returns:
            A copy with those fields replaced.
        """
        require_known(labels, ["shock", "period", "units", "bands", "diagnostics"], "label")
        return replace(self, **labels)

    def select(
        self, variables: str | Sequence[str] | None = None, *, horizon: int | None = None
    ) -> Responses:
        """Keep some of the variables or horizons.

        Args:
            variables: One name or several, in the order wanted; by default all.
            horizon: The last horizon to keep; by default the last there is.

        Returns:
            The smaller responses, with their draws or standard errors.
        """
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
            **{name: cut(getattr(self, name)) for name in ARRAYS},
            units={name: unit for name, unit in self.units.items() if name in names},
        )

    def derive(self, formula: Callable[[Mapping[str, Array]], Mapping[str, Array]]) -> Responses:
        """New variables from old ones, computed draw by draw.

        Args:
            formula: Takes the paths by name, each an array whose last axis is the horizon, and
                returns new ones in the same form: `lambda r: {"private": r["gdp"] - r["g"]}`.

        Returns:
            Responses of the new variables. The estimate is the median of the new draws for a
            posterior, and otherwise the formula at the old estimate. Standard errors do not carry
            over, since they hold no covariances.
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
            self,
            variables=names,
            estimate=estimate,
            draws=draws,
            bands="normal" if self.bands in STUDENTISED else self.bands,
            standard_error=None,
            hc3_error=None,
            bootstrap_t=None,
            units=units,
        )

    def cumulated(self, *, rate: float = 0.0) -> Responses:
        r"""Discounted sums of each response :math:`x_j`, through each horizon :math:`h`.

        .. math:: X_h = \sum_{j=0}^{h} (1 + r)^{-j} x_j

        Args:
            rate: The discount rate :math:`r` for one period, such as 0.01 for 1%.

        Returns:
            The sums under the same names, computed as by `derive`.
        """
        weights = discount_factors(self.horizon, rate)
        return self.derive(lambda r: {name: np.cumsum(r[name] * weights, axis=-1) for name in r})

    def yearly(self) -> Responses:
        """Monthly or quarterly responses as means over each year, counted from impact.

        A mean keeps the unit of a flow: 1% of GDP in each quarter is 1% of GDP in the year.

        Returns:
            Responses by year, computed as by `derive`. Horizon 0 is the first year, which is
            quarters 0 to 3, and a last part of a year is left out. Yearly responses come back
            as they are.

        Raises:
            InputError: If `period` is not "month", "quarter" or "year", or no year is whole.
        """
        if self.period not in _PERIODS_A_YEAR:
            raise InputError(
                f"cannot tell how many of the period {self.period!r} make a year: for months, "
                'quarters or years, say which, as in responses.labelled(period="quarter")'
            )
        steps = _PERIODS_A_YEAR[self.period]
        if steps == 1:
            return self
        if not (years := len(self.estimate) // steps):
            raise InputError(f"a year needs horizons 0 to {steps - 1}; the last is {self.horizon}")

        def means(path: Array) -> Array:
            return path[..., : years * steps].reshape(*path.shape[:-1], years, steps).mean(axis=-1)

        return self.derive(lambda r: {name: means(r[name]) for name in r}).labelled(period="year")

    def scaled(self, factor: float | Mapping[str, float]) -> Responses:
        """Change the size of the shock, or the unit of some variables.

        Args:
            factor: One number for all variables, or a number by name for some of them.

        Returns:
            The responses times the factor, with their draws or standard errors.
        """
        if isinstance(factor, Mapping):
            require_known(factor, self.variables, "variable")
            factors = np.array([factor.get(name, 1.0) for name in self.variables])
        else:
            factors = np.full(len(self.variables), factor)

        def times(values: Array | None, scale: Array) -> Array | None:
            return None if values is None else values * scale

        return replace(
            self,
            estimate=self.estimate * factors,
            draws=times(self.draws, factors),
            standard_error=times(self.standard_error, np.abs(factors)),
            hc3_error=times(self.hc3_error, np.abs(factors)),
            bootstrap_t=times(self.bootstrap_t, np.sign(factors)),
        )

    def normalised(self, variable: str, *, size: float = 1.0, periods: int = 1) -> Responses:
        """Rescale the shock so that it moves one variable by a given amount.

        Args:
            variable: The variable whose response is fixed.
            size: What its response is to sum to, in its own unit.
            periods: How many horizons that sum takes, from impact on.

        Returns:
            The rescaled responses. Each draw gets its own scale; without draws, the scale is
            treated as known.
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
