"""Prints the coverage of 90% bands for each method and economy, and the worst of them."""

import argparse
import warnings
from dataclasses import replace
from functools import partial
from typing import Any

import numpy as np
import pandas as pd
from joblib import Parallel, delayed

from benchmarks.band_coverage.economies import ECONOMIES, Economy
from paperlib import Responses, cumulative_multiplier, estimate_multiplier, estimate_responses
from paperlib.core.arrays import Array
from paperlib.estimation.registry import METHODS

LEVEL, HORIZON, NEAR = 0.9, 20, 12


def suits(method: str, economy: Economy) -> bool:
    needs = {name for name, option in METHODS[method].takes.items() if option.required}
    has_instrument = economy.noise is not None or "instrument" not in needs
    return has_instrument and ("unit" in needs) == (economy.units > 1)


def truth(method: str, economy: Economy) -> Array:
    """(horizon, 3): the responses of spending and output, and the multiplier."""
    paths = economy.responses(HORIZON)[:, :2]
    sums = paths.cumsum(axis=0)
    variance = 1 + (economy.noise or 0) ** 2
    if METHODS[method].shock_size == "one unit":
        paths = paths / (paths[0, 0] if economy.noise is None else variance)
    elif method != "proxy":
        # An instrument that is ordered first passes on only its signal.
        paths = paths / np.sqrt(variance)
    return np.column_stack([paths, sums[:, 1] / sums[:, 0]])


def limits(method: str, bands: str | None, economy: Economy, seed: int) -> Array:
    """One sample's lower and upper limits, and the width of Newey-West bands if it has those."""
    settings: dict[str, Any] = {
        "method": method,
        "variables": economy.variables,
        "instrument": None if economy.noise is None else "z",
        "unit": "unit" if economy.units > 1 else None,
        "trend": economy.trend,
        "bands": bands,
        "horizon": HORIZON,
        "seed": seed,
    }
    data = economy.sample(seed)
    with warnings.catch_warnings(action="ignore"):
        responses = estimate_responses(data, **settings)
        assert isinstance(responses, Responses)
        # Where the multiplier is only a ratio of the responses, they need not be estimated again.
        multiplier = (
            estimate_multiplier(data, spending="g", output="y", **settings)
            if METHODS[method].multiplier
            else cumulative_multiplier(responses, spending="g", output="y")
        )
    parts = []
    for result in (responses, multiplier):
        assert isinstance(result, Responses)
        former = result if result.standard_error is None else result.labelled(bands="normal")
        parts.append(np.stack([*result.band(LEVEL), np.ptp(former.band(LEVEL), axis=0)])[..., :2])
    return np.concatenate(parts, axis=-1)


def measure(
    method: str, bands: str | None, economy: Economy, samples: int, jobs: int
) -> pd.DataFrame:
    """For responses and multipliers: the range of coverage, and the largest median width."""
    one = delayed(partial(limits, method, bands, economy))
    lower, upper, former = np.stack(Parallel(jobs)(map(one, range(samples))), axis=1)
    true = truth(method, economy)
    covered = ((lower <= true) & (true <= upper)).mean(axis=0)
    with np.errstate(invalid="ignore", divide="ignore"):
        width = np.median((upper - lower) / former, axis=0)
    # Spending moves itself by exactly one unit on impact.
    is_exact = (upper - lower).max(axis=0) < 1e-9
    covered[is_exact] = width[is_exact] = np.nan
    rows = {
        name: {
            "lowest": np.nanmin(covered[: NEAR + 1, columns]),
            "highest": np.nanmax(covered[: NEAR + 1, columns]),
            "last": covered[HORIZON, columns].min(),
            "width": np.nanmax(width[: NEAR + 1, columns]),
            "last width": width[HORIZON, columns].max(),
        }
        for name, columns in {"responses": [0, 1], "multipliers": [2]}.items()
    }
    return pd.DataFrame(rows).T


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("methods", nargs="*", default=list(METHODS), help="such as lp or lp:hc3")
    parser.add_argument("--samples", type=int, default=800)
    parser.add_argument("--rows", type=int, help="in place of each economy's own")
    parser.add_argument("--jobs", type=int, default=-1)
    options = parser.parse_args()
    for label in options.methods:
        method, _, bands = label.partition(":")
        tables = {}
        for name, economy in ECONOMIES.items():
            if suits(method, economy):
                economy = replace(economy, rows=options.rows or economy.rows)
                tables[name] = measure(
                    method, bands or None, economy, options.samples, options.jobs
                )
                print(f"{label}; {name}\n{tables[name].round(3)}", flush=True)
        worst = pd.concat(tables).groupby(level=1, sort=False)
        summary = worst.max().assign(lowest=worst["lowest"].min(), last=worst["last"].min())
        print(f"{label}; all {len(tables)} economies\n{summary.round(3)}\n", flush=True)


if __name__ == "__main__":
    main()
