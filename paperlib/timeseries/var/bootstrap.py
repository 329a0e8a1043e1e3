"""Bootstraps of a VAR and its instruments, for any identification and any deterministic terms.

"block" is the moving-block bootstrap of Jentsch and Lunsford (2019): it draws stretches of
residuals together with the instrument, and simulates a new sample from them. "wild" keeps the
regressors fixed and flips the sign of each period's residuals and instrument. One flip shared by
both leaves their product unchanged, so the wild bootstrap misses most of the uncertainty about
the impact; it is here to reproduce the papers that use it.

Percentile bands from "block" cover too little in short samples. Least squares understates
persistence, and each replication understates it again; and the first and last dates enter few
blocks, which moves the band off the estimate. "centred" mends both. Its blocks are short and wrap
around the end of the sample, and the replications' mean bias is taken from their coefficients.

After omitted dates a simulated sample starts again from the actual values. A date with a dummy of
its own has a residual of zero, which is no draw of the innovations: it is never resampled, keeps
its place in every replication, and counts as one at which the instruments are not observed.
"""

from collections.abc import Callable
from dataclasses import replace
from functools import cached_property
from typing import Any, Literal, get_args

import numpy as np
import pandas as pd
from numpy.lib.stride_tricks import sliding_window_view

from paperlib.core.arrays import Array
from paperlib.core.checks import require_count, require_known
from paperlib.core.errors import InputError
from paperlib.core.parallel import cluster_map
from paperlib.core.seeds import generator
from paperlib.timeseries.design import joined, lag_matrix
from paperlib.timeseries.instruments import aligned, centred
from paperlib.timeseries.var.reduced_form import VAR

Method = Literal["block", "centred", "wild"]

# Numbers in a batch's main arrays: few enough to stay in the processor's cache.
_BATCH_VALUES = 150_000
_MAX_REDRAWS = 1_000
# Replications from which the bias is measured; its error is then a twentieth of their spread.
_PILOT_DRAWS = 400


class Sample:
    """A fitted VAR with its residuals and instruments: the actual one, or a batch of replications.

    Attributes:
        residuals: ([draw,] period, variable).
        instruments: ([draw,] period, count); NaN where not observed.
    """

    def __init__(self, model: VAR, residuals: Array, instruments: Array) -> None:
        self.model, self.residuals, self.instruments = model, residuals, instruments

    def moments(self) -> Array:
        """Sums of residuals times centred instruments, ([draw,] variable, count)."""
        return self.residuals.mT @ centred(self.instruments)[0]


def actual_sample(model: VAR, instruments: Array | None = None) -> Sample:
    """The sample that `model` was fitted to, with instruments from `instruments.aligned`."""
    model.require_one_estimate()
    none = np.empty((len(model.design.y), 0))
    return Sample(model, model.residuals(), none if instruments is None else instruments)


def instrumented_sample(model: VAR, instruments: pd.Series | pd.DataFrame) -> Sample:
    """The sample that `model` was fitted to, with dated instruments."""
    design = model.design
    return actual_sample(model, aligned(instruments, design.index, unused=design.dummied))


def replicate(
    sample: Sample,
    statistic: Callable[[Sample], Array],
    *,
    draws: int,
    seed: int,
    method: Method = "block",
    block_length: int | None = None,
) -> Array:
    """`statistic` in each replication, (draw, ...). It is called on whole batches of them.

    Residuals are first scaled up for the degrees of freedom that fitting took from them. In a
    pooled VAR all units share each date's draw, and all methods keep the regressors fixed.
    """
    require_count(draws, "draws", minimum=2)
    require_known([method], get_args(Method), "bootstrap")
    if method == "wild" and block_length is not None:
        raise InputError("block_length applies to the block bootstrap, not to the wild one")
    circular = method == "centred"
    resampler = _Wild(sample) if method == "wild" else _Blocks(sample, block_length, circular)
    # All random numbers come first, so that the size of a batch cannot change the result.
    choices = resampler.choose(generator(seed), draws)
    size = max(_BATCH_VALUES // resampler.values_per_draw, 8)

    def map_batches(chosen: Array, measure: Callable[[Sample], Any]) -> list[Any]:
        batches = [chosen[start : start + size] for start in range(0, len(chosen), size)]
        return cluster_map(lambda part: measure(resampler.batch(part)), batches, label="Bootstrap")

    if method != "centred":
        return np.concatenate(map_batches(choices, statistic))
    pilot = choices[:_PILOT_DRAWS]
    # The pilot's replications serve again, unless the sample is too large to keep them.
    small = len(pilot) * sample.residuals.size <= 20 * _BATCH_VALUES
    kept: list[Sample] = map_batches(pilot, lambda batch: batch) if small else []
    sums = map(_summed_coefficients, kept) if small else map_batches(pilot, _summed_coefficients)
    bias = sum(sums) / len(pilot) - sample.model.coefficients

    def bias_corrected(batch: Sample) -> Array:
        model = replace(batch.model, coefficients=batch.model.coefficients - bias)
        return statistic(Sample(model, batch.residuals, batch.instruments))

    rest = choices[len(pilot) :] if small else choices
    return np.concatenate([*map(bias_corrected, kept), *map_batches(rest, bias_corrected)])


def _summed_coefficients(batch: Sample) -> Array:
    return batch.model.coefficients.sum(axis=0)


def default_block_length(periods: int) -> int:
    """Jentsch and Lunsford's rule, 5.03 T^(1/4), but leaving at least four blocks."""
    return max(min(round(5.03 * periods**0.25), periods // 4), 1)


class _Resampler:
    """What the methods share. They fit in the orthonormal basis Q of the actual regressors."""

    def __init__(self, sample: Sample) -> None:
        self.model, self.instruments = sample.model, sample.instruments
        self.q, r = np.linalg.qr(self.model.design.x)
        self.r_inverse = np.linalg.inv(r)
        self.residual_df = len(self.q) - len(r)
        self.ordinary = np.flatnonzero(~self.model.design.dummied)
        self.innovations = sample.residuals * np.sqrt(len(self.ordinary) / self.residual_df)
        self.dates = self.model.design.index.nunique()
        self.units = len(self.q) // self.dates

    def refitted(self, slopes: Array, cross_products: Array) -> VAR:
        """From the innovations' slopes on Q, and the residuals' sums of squares and products."""
        coefficients = self.model.coefficients + self.r_inverse @ slopes
        return replace(
            self.model, coefficients=coefficients, covariance=cross_products / self.residual_df
        )


class _Wild(_Resampler):
    """Chooses a sign for each date. The fit is linear in those, so a batch is one product."""

    def __init__(self, sample: Sample) -> None:
        super().__init__(sample)
        shape = (*self.q.shape, self.innovations.shape[1])
        # Keeping these scores saves most of the time, unless the sample is very large.
        fits = np.prod(shape) <= 20 * _BATCH_VALUES
        self.scores = self.q[:, :, None] * self.innovations[:, None] if fits else None
        self.cross_products = self.innovations.T @ self.innovations
        self.values_per_draw = 4 * max(shape[0], shape[1] * shape[2])

    def choose(self, rng: np.random.Generator, draws: int) -> Array:
        return rng.integers(2, size=(draws, self.dates), dtype=bool)

    def batch(self, flips: Array) -> Sample:
        return _WildSample(self, np.tile(1.0 - 2.0 * flips, self.units))

    def slopes(self, signs: Array) -> Array:
        """Of the flipped innovations on Q, (draw, regressor, variable)."""
        if self.scores is None:
            return self.q.T @ (signs[..., None] * self.innovations)
        return np.tensordot(signs, self.scores, 1)


class _WildSample(Sample):
    """Wild replications. Their residuals cost more than all else, so are formed only on demand."""

    def __init__(self, wild: _Wild, signs: Array) -> None:
        self._wild, self._signs = wild, signs
        self._slopes = wild.slopes(signs)
        self.model = wild.refitted(
            self._slopes, wild.cross_products - self._slopes.mT @ self._slopes
        )
        self.instruments = signs[..., None] * wild.instruments

    @cached_property
    def residuals(self) -> Array:  # type: ignore[override]
        return self._signs[..., None] * self._wild.innovations - self._wild.q @ self._slopes

    def moments(self) -> Array:
        z = centred(self.instruments)[0].mT
        total = np.tensordot(z * self._signs[:, None], self._wild.innovations, 1)
        return (total - np.tensordot(z, self._wild.q, 1) @ self._slopes).mT


class _Blocks(_Resampler):
    """Chooses the first date of each block."""

    def __init__(self, sample: Sample, length: int | None, circular: bool = False) -> None:
        super().__init__(sample)
        if len(self.ordinary) < len(self.q):
            self.innovations = self.innovations[self.ordinary]
            self.instruments = self.instruments[self.ordinary]
            self.dates = len(self.ordinary)
        dates = self.dates
        usual = (
            min(round(dates ** (1 / 3)), dates // 2) if circular else default_block_length(dates)
        )
        self.length = usual if length is None else length
        require_count(self.length, "block_length")
        if self.length > dates // 2:
            raise InputError(f"block_length {length} is more than half of the {dates} periods")
        self.values_per_draw = self.q.size
        self.block, self.position = np.divmod(np.arange(dates), self.length)
        self.starts = dates if circular else dates - self.length + 1
        # Unless blocks wrap, the ends enter fewer of them, so the mean differs by position.
        by_unit = self.innovations.reshape(self.units, dates, -1)
        windows = sliding_window_view(by_unit, self.starts, axis=1)
        means = windows.mean(axis=-1)[:, self.position % windows.shape[1]]
        self.means = means.reshape(self.innovations.shape)

    def choose(self, rng: np.random.Generator, draws: int) -> Array:
        starts = np.empty((draws, self.block[-1] + 1), dtype=int)
        pending = np.arange(draws)
        # Blocks that miss every event of a sparse instrument identify nothing: draw them again.
        for _ in range(_MAX_REDRAWS):
            shape = len(pending), starts.shape[1]
            starts[pending] = rng.integers(self.starts, size=shape)
            pending = pending[~self._instruments_vary(starts[pending])]
            if not pending.size:
                return starts
        raise InputError("the instrument varies in too few periods for a block bootstrap")

    def batch(self, starts: Array) -> Sample:
        rows = self._rows(starts)
        innovations = self._around_dummies(self.innovations.take(rows, axis=0) - self.means, 0.0)
        x = self.q if self.units > 1 else self._simulated_regressors(innovations)
        slopes = np.linalg.solve(x.mT @ x, x.mT @ innovations)
        residuals = innovations - x @ slopes
        model = self.refitted(slopes, residuals.mT @ residuals)
        return Sample(model, residuals, self._around_dummies(self.instruments[rows], np.nan))

    def _around_dummies(self, drawn: Array, fill: float) -> Array:
        """What was drawn for the ordinary rows, with `fill` in those that have their own dummy."""
        if len(self.ordinary) == len(self.q):
            return drawn
        full = np.full((len(drawn), len(self.q), drawn.shape[-1]), fill)
        full[:, self.ordinary] = drawn
        return full

    def _instruments_vary(self, starts: Array) -> Array:
        if not self.instruments.size:
            return np.ones(len(starts), dtype=bool)
        parts = min(len(starts) * self.instruments.size // _BATCH_VALUES + 1, len(starts))
        drawn = (self.instruments[self._rows(part)] for part in np.array_split(starts, parts))
        varies = [np.fmax.reduce(z, axis=1) > np.fmin.reduce(z, axis=1) for z in drawn]
        return np.asarray(np.concatenate(varies).all(axis=-1))

    def _simulated_regressors(self, innovations: Array) -> Array:
        """With the lags that the innovations generate. In this basis they are well conditioned."""
        design, cut = self.model.design, self.model.design.lag_columns
        simulated, lagged = self.model.simulate(innovations), []
        for rows, initial in design.stretches:
            start = np.broadcast_to(initial, (len(innovations), *initial.shape))
            series = np.concatenate([start, simulated[:, rows]], axis=1)
            lagged.append(lag_matrix(series, design.lags))
        x = joined(lagged) @ self.r_inverse[:cut]
        x += design.x[:, cut:] @ self.r_inverse[cut:]
        return x

    def _rows(self, starts: Array) -> Array:
        """The rows that these blocks hold, for one unit after another."""
        dates = (starts[:, self.block] + self.position) % self.dates
        offsets = self.dates * np.arange(self.units)
        return (dates[:, None] + offsets[:, None]).reshape(len(dates), -1)
