"""The regressions of a set of local projections, for the actual series or for simulated ones."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np
import pandas as pd
from numpy.lib.stride_tricks import sliding_window_view

from paperlib.core.arrays import Array
from paperlib.core.checks import require_count, require_known
from paperlib.core.errors import InputError
from paperlib.timeseries.design import Trend, deterministic_terms, exogenous_values, lag_matrix
from paperlib.timeseries.regression import principal_components


@dataclass(frozen=True, kw_only=True, eq=False)
class Sample:
    """What all the regressions of one call share. A row is a period from `start` on.

    Attributes:
        names: Of the series.
        series: (period, series); NaN where omitted or not observed.
        start: The periods that serve only as lags.
        index: The dates of the rows.
        fixed: (row, term), the trend terms and the exogenous series.
        fixed_names: Their names.
        shock: The position of the series whose coefficient is the response.
    """

    names: list[str]
    series: Array
    start: int
    index: pd.Index
    fixed: Array
    fixed_names: list[str]
    shock: int


@dataclass(frozen=True, kw_only=True, eq=False)
class Regressions:
    """Those of some outcomes on the same controls and the shock, at every horizon.

    Attributes:
        lags: How many of each series are controls.
        outcomes: Positions among the series.
        discounts: (horizon,). If given, an outcome is its discounted sum through the horizon.
        loadings: (1 + lag, component). If given, these combinations of a constant and the lags
            replace the lags.
    """

    sample: Sample
    lags: Sequence[int]
    outcomes: Sequence[int]
    horizon: int
    discounts: Array | None = None
    loadings: Array | None = None

    def regressors(self, series: Array) -> Array:
        """(..., row, regressor): the fixed terms, the lags and, last, the shock."""
        fixed = self.sample.fixed
        lagged = self._lagged(series)
        if self.loadings is not None:
            lagged = self.loadings[0] + lagged @ self.loadings[1:]
        shock = series[..., self.sample.start :, [self.sample.shock]]
        fixed = np.broadcast_to(fixed, series.shape[:-2] + fixed.shape)
        return np.concatenate([fixed, lagged, shock], axis=-1)

    def leads(self, series: Array, *, beyond: float = 0.0) -> Array:
        """(..., outcome, horizon, row), with `beyond` for periods after the last."""
        outcomes = series[..., self.sample.start :, self.outcomes].mT
        padding = np.full((*outcomes.shape[:-1], self.horizon), beyond)
        padded = np.concatenate([outcomes, padding], axis=-1)
        leads = sliding_window_view(padded, outcomes.shape[-1], axis=-1)
        if self.discounts is None:
            return leads
        return np.cumsum(leads * self.discounts[:, None], axis=-2)

    @property
    def labels(self) -> list[str]:
        """The regressors' names."""
        sample = self.sample
        counts = zip(sample.names, self.lags, strict=True)
        lagged = [f"lag {lag + 1} of {name}" for name, count in counts for lag in range(count)]
        if self.loadings is not None:
            lagged = [f"principal component {j + 1}" for j in range(self.loadings.shape[1])]
        return [*sample.fixed_names, *lagged, repr(sample.names[sample.shock])]

    @cached_property
    def rows(self) -> Array:
        """(horizon, row): whether the regressors and the outcomes are all there."""
        series = self.sample.series
        complete = ~np.isnan(self.regressors(series)).any(axis=-1)
        return np.asarray(complete & ~np.isnan(self.leads(series, beyond=np.nan)).any(axis=0))

    @property
    def size(self) -> int:
        """The numbers in one sample's regressors and leads."""
        return self.rows.shape[1] * len(self.labels) + self.rows.size * len(self.outcomes)

    def with_components(self, count: int | None) -> "Regressions":
        """With that many principal components in place of the lags."""
        if count is None:
            return self
        lagged = self._lagged(self.sample.series)[self.rows[0]]
        means, spread = lagged.mean(axis=0), lagged.std(axis=0)
        spread = np.where(spread > 0, spread, 1.0)
        standardised, components = (lagged - means) / spread, principal_components(lagged, count)
        slopes = np.linalg.lstsq(standardised, components)[0] / spread[:, None]
        return replace(self, loadings=np.vstack([-means @ slopes, slopes]))

    def _lagged(self, series: Array) -> Array:
        start = self.sample.start
        blocks = [
            lag_matrix(series[..., start - count :, [column]], count)
            for column, count in enumerate(self.lags)
        ]
        return np.concatenate(blocks, axis=-1)


def projection_sample(
    series: Array,
    dates: pd.Index,
    lags: Mapping[str, int],
    *,
    shock: str,
    start: int,
    trend: Trend,
    exogenous: pd.DataFrame | None,
) -> Sample:
    """`lags` names the series in order, with the fewest lags of each that any regression has."""
    if len(series) < start + 2:
        raise InputError(f"too few rows: {len(series)} rows cannot carry {start} lags")
    terms, term_names = deterministic_terms(len(series) - start, trend)
    names = list(lags)
    sample = Sample(
        names=names,
        series=series,
        start=start,
        index=dates[start:],
        fixed=terms,
        fixed_names=term_names,
        shock=names.index(shock),
    )
    if exogenous is None:
        return sample
    # Exogenous series are needed only in the rows that can be used.
    used = Regressions(sample=sample, lags=list(lags.values()), outcomes=[], horizon=0).rows[0]
    values, more_names = exogenous_values(exogenous, dates, start + np.flatnonzero(used))
    extra = np.full((len(used), len(more_names)), np.nan)
    extra[used] = values
    return replace(sample, fixed=np.hstack([terms, extra]), fixed_names=term_names + more_names)


def lag_counts(lags: int | Mapping[str, int], names: Sequence[str]) -> dict[str, int]:
    """A checked number of lags for every column."""
    if isinstance(lags, Mapping):
        require_known(lags, names, "variable")
    counts = {name: lags.get(name, 0) if isinstance(lags, Mapping) else lags for name in names}
    for count in counts.values():
        require_count(count, "lags", minimum=0)
    return counts
