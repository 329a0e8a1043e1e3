"""Standard errors and bands for local projections. book/manual/bands.md states the method."""

import math
import warnings
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from functools import partial
from numbers import Integral
from typing import Any, Literal, get_args

import numpy as np

from paperlib.core import limits
from paperlib.core.arrays import Array
from paperlib.core.checks import require_count, require_known
from paperlib.core.errors import BandsWarning, InputError
from paperlib.core.parallel import cluster_map
from paperlib.core.seeds import generator
from paperlib.timeseries.lp.least_squares import Fit, Projector
from paperlib.timeseries.lp.simulation import SimulatingVAR, simulating_vars
from paperlib.timeseries.regression import bartlett_sums

Bands = Literal["envelope", "symmetric", "percentile-t", "hc3", "newey-west"]
HacLags = int | Literal["horizon"] | None
# From a fit's slopes and scores to what is reported and its scores, in the same layout.
Statistic = Callable[[Array, Array], tuple[Array, Array]]

# How many times its bias is taken off each simulating VAR. Two VARs bracket the true persistence.
_CORRECTIONS = {"envelope": (0, 3), "symmetric": (0, 3), "percentile-t": (1,)}
# From each VAR. With fewer, the tails of a 90% band would rest on a draw or two.
_FEWEST_DRAWS = 50
# Numbers in a batch's main array: few enough to stay in the processor's cache.
_BATCH_VALUES = 250_000
# Samples, and the most numbers in them, that together stand for the simulated population.
_POPULATION_DRAWS, _POPULATION_VALUES = 500, 10_000_000
# Observations for each horizon, of at least 20, from which Newey-West bands cover as they should.
_LONG_SAMPLE = 100
# A horizon is long beyond this share of the observations.
_LONG_HORIZON = 0.25
# The shock rests on one date if that has this share of its variance, given the controls.
_ONE_DATE = 0.9


@dataclass(frozen=True, kw_only=True)
class Inference:
    """The caller's choices, checked. `bands` of None leaves the choice to `hac_lags`."""

    bands: Bands | None
    default: Bands
    hac_lags: HacLags
    draws: int
    seed: int

    def __post_init__(self) -> None:
        require_known([self.bands or self.default], get_args(Bands), "kind of band")
        require_count(self.draws, "draws", minimum=0)
        if isinstance(self.hac_lags, str) and self.hac_lags != "horizon":
            raise InputError(f"hac_lags must be a whole number or 'horizon', not {self.hac_lags!r}")
        if self.hac_lags not in (None, "horizon"):
            require_count(self.hac_lags, "HAC lags", minimum=0)

    def kind(self, observations: int, horizon: int) -> Bands:
        is_long = observations >= _LONG_SAMPLE * max(horizon, 20)
        return self.bands or (
            "newey-west" if is_long or self.hac_lags is not None else self.default
        )

    def newey_west(self, scores: Array) -> Array:
        """Standard errors from (outcome, horizon, row).

        The error at horizon h is a moving average of order h or so; hence h + 1 lags by default.
        """
        errors = np.empty(scores.shape[:2])
        for h in range(scores.shape[1]):
            lags = int(self.hac_lags) if isinstance(self.hac_lags, Integral) else h + 1
            errors[:, h] = np.linalg.norm(bartlett_sums(scores[:, h].T, lags), axis=0)
        return errors


def estimates_with_bands(
    projectors: Sequence[Projector], fits: Sequence[Fit], statistic: Statistic, inference: Inference
) -> tuple[dict[str, Any], dict[str, Any]]:
    """The numerical fields of `Responses`, with the projectors' outcomes in turn; and diagnostics.

    `fits` are the projectors' fits to the actual series.
    """
    rows = projectors[0].regressions.rows
    observations, horizon = int(rows[0].sum()), len(rows) - 1
    _warn_if_doubtful(observations, horizon, fits[0].weights[0])
    kind = inference.kind(observations, horizon)
    estimate, scores = zip(*(statistic(fit.slopes, fit.scores) for fit in fits), strict=True)
    fields: dict[str, Any] = {
        "estimate": np.concatenate(estimate).T,
        "standard_error": np.concatenate(list(map(inference.newey_west, scores))).T,
        "bands": "normal",
    }
    record: dict[str, Any] = {"bands": "newey-west", "hac_lags": inference.hac_lags}
    if inference.hac_lags is None:
        record["hac_lags"] = "horizon"
    if kind == "newey-west":
        return fields, record
    if kind != "hc3":
        try:
            fields["bootstrap_t"] = _bootstrap_t(projectors, statistic, inference, kind).mT
        except (InputError, np.linalg.LinAlgError, FloatingPointError) as error:
            warnings.warn(
                f"the bands are Newey-West ones, which are too narrow in short samples: {error}",
                BandsWarning,
                stacklevel=3,
            )
            return fields, record
        record |= {"draws": math.prod(fields["bootstrap_t"].shape[:2]), "seed": inference.seed}
    fields |= {"hc3_error": _with_hc3(fits, statistic)[1].T, "bands": kind}
    return fields, record | {"bands": kind}


def _with_hc3(fits: Sequence[Fit], statistic: Statistic) -> tuple[Array, Array]:
    """Estimates and their HC3 standard errors, (..., outcome, horizon)."""
    estimates, errors = [], []
    for fit in fits:
        estimate, scores = statistic(fit.slopes, fit.scores * fit.inflation[..., None, :, :])
        estimates.append(estimate)
        errors.append(np.sqrt(np.vecdot(scores, scores)))
    return np.concatenate(estimates, axis=-2), np.concatenate(errors, axis=-2)


def _bootstrap_t(
    projectors: Sequence[Projector], statistic: Statistic, inference: Inference, kind: Bands
) -> Array:
    """(VAR, draw, outcome, horizon). An error says why the samples could not be simulated."""
    if not inference.draws:
        raise InputError("the default bands need draws, and 0 were asked for")
    regressions = [projector.regressions for projector in projectors]
    size = sum(one.size for one in regressions)
    if inference.draws * size > limits.PROJECTION_WORK:
        raise InputError(
            f"at this size the default bands allow {limits.PROJECTION_WORK // size:,} draws at most"
        )
    rng, corrections = generator(inference.seed), _CORRECTIONS[kind]
    lags = max(1, *(count for one in regressions for count in one.lags))
    try:
        models = simulating_vars(regressions[0].sample, lags, corrections, rng)
    except (InputError, np.linalg.LinAlgError) as error:
        raise InputError(f"the VAR behind the default bands cannot be fitted ({error})") from error
    # All random numbers come first, so that the size of a batch cannot change the result.
    draws = max(math.ceil(inference.draws / len(models)), _FEWEST_DRAWS)
    chosen = [model.choose(rng, draws) for model in models]
    tasks, step = [], max(_BATCH_VALUES // size, 1)
    for model, rows in zip(models, chosen, strict=True):
        slopes = [_population_slopes(projector, model, rng) for projector in projectors]
        truth = np.concatenate([statistic(one, np.zeros((*one.shape, 1)))[0] for one in slopes])
        tasks += [(model, truth, rows[start : start + step]) for start in range(0, draws, step)]
    found = cluster_map(partial(_t_statistics, projectors, statistic), tasks, label="Bootstrap")
    return np.concatenate(found).reshape(len(models), draws, *truth.shape)


def _t_statistics(
    projectors: Sequence[Projector], statistic: Statistic, task: tuple[SimulatingVAR, Array, Array]
) -> Array:
    model, truth, chosen = task
    series = model.series(chosen)
    with np.errstate(over="raise", invalid="raise", divide="raise"):
        estimate, error = _with_hc3([one.fit(series) for one in projectors], statistic)
    # The shock explains itself exactly on impact.
    return np.divide(estimate - truth, error, out=np.zeros_like(error), where=error > 0)


def _population_slopes(
    projector: Projector, model: SimulatingVAR, rng: np.random.Generator
) -> Array:
    """What the regressions estimate in the simulated economy, (outcome, horizon)."""
    regressions = projector.regressions
    if regressions.loadings is None and min(regressions.lags) == model.lags:
        paths = model.responses(regressions.sample.shock, regressions.horizon)
        paths = paths[:, regressions.outcomes].T
        discounts = regressions.discounts
        return paths if discounts is None else np.cumsum(paths * discounts, axis=-1)
    # With fewer controls than the VAR has, that is not its response: pool many samples instead.
    draws = int(np.clip(_POPULATION_VALUES // regressions.size, 1, _POPULATION_DRAWS))
    return projector.pooled_slopes(model.series(model.choose(rng, draws)))


def _warn_if_doubtful(observations: int, horizon: int, weights: Array) -> None:
    if horizon > _LONG_HORIZON * observations:
        warnings.warn(
            f"horizon {horizon} is long for {observations} observations: beyond horizon "
            f"{int(_LONG_HORIZON * observations)}, estimates may be biased and bands too narrow",
            BandsWarning,
            stacklevel=4,
        )
    if (weights**2).max() > _ONE_DATE * (weights**2).sum():
        warnings.warn(
            "nearly all of the shock's variation is at one date, so no band can be trusted",
            BandsWarning,
            stacklevel=4,
        )
