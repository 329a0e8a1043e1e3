"""Exogenous series that add nothing, which a prior or a dropped column would otherwise hide."""

import numpy as np
import pandas as pd

from paperlib.core.arrays import Array
from paperlib.core.errors import InputError
from paperlib.estimation.declaration import Specification
from paperlib.estimation.options import EXOGENOUS, INSTRUMENT, LAGS, TREND
from paperlib.user_data.notation.spans import ticks

# The share of a column's length that is left, at most, once the columns that explain it are out.
_NOTHING = 1e-8


def require_informative_exogenous(sample: pd.DataFrame, specification: Specification) -> None:
    """Refuse one that is constant, or collinear with other regressors, in the rows used."""
    names, instrument = list(specification[EXOGENOUS]), specification[INSTRUMENT]
    is_panel = sample.index.nlevels > 1
    units = sample.index.codes[0] if is_panel else np.zeros(len(sample), dtype=int)
    system = sample[specification.system].groupby(units)
    lagged = [system.shift(lag).to_numpy() for lag in range(specification[LAGS] + 1)]
    used = ~np.isnan(np.hstack([*lagged, sample[names].to_numpy()])).any(axis=1)
    for name in names:
        if sample[name][used].nunique() == 1:
            raise InputError(f"the exogenous series {name!r} is constant in the rows that are used")

    others = {"the variables' lags": np.hstack([lagged[0][:, :0], *lagged[1:]])}
    if instrument and sample[instrument][used].notna().all():
        others["the instrument"] = sample[[instrument]].to_numpy()
    others |= {repr(name): sample[[name]].to_numpy() for name in names}
    labels = [label for label, block in others.items() for _ in block.T]
    x = np.hstack(list(others.values()))[used]
    if len(x) <= x.shape[1] + 2 * len(set(units)):
        return
    x = x / np.maximum(np.abs(x).max(axis=0), 1e-300)
    lengths = np.linalg.norm(x, axis=0)
    time = ticks(sample.index.get_level_values(-1))[used] if specification[TREND] else None
    x = _without_fixed_terms(x, units[used], time)
    r = np.asarray(np.linalg.qr(x, mode="r"))
    redundant = np.abs(np.diag(r)) <= _NOTHING * lengths
    first = int(redundant.argmax())
    # Where the lags are collinear among themselves, the estimator says so.
    if redundant.any() and first >= len(labels) - len(names):
        weights = np.abs(np.linalg.solve(r[:first, :first], r[:first, first]))
        parts = [label for label, weight in zip(labels, weights, strict=False) if weight > 1e-6]
        fixed = "the trend" if specification[TREND] else "the unit effects"
        raise InputError(
            f"the exogenous series {labels[first]} is collinear with "
            f"{' and '.join(dict.fromkeys(parts)) or fixed}: leave it out"
        )


def _without_fixed_terms(x: Array, units: Array, time: Array | None) -> Array:
    """What each unit's constant, and its trend if there is one, leave of the columns."""

    def means(values: Array) -> Array:
        return pd.DataFrame(values).groupby(units).transform("mean").to_numpy()

    x = x - means(x)
    if time is None:
        return x
    centred = time[:, None] - means(time.astype(float))
    return x - centred * means(centred * x) / np.maximum(means(centred**2), 1e-300)
