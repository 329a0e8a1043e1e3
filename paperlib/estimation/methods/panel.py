"""A recursive Bayesian panel VAR with unit effects, whose coefficients may vary with a state."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import replace
from functools import partial
from typing import TYPE_CHECKING, Any

from paperlib.core import limits
from paperlib.estimation import parts
from paperlib.estimation.declaration import InstrumentRole, Method, Specification
from paperlib.estimation.options import AT, DRAWS, HORIZON, INTERACT, LAGS, OMIT, SEED, UNIT, Count

if TYPE_CHECKING:
    import pandas as pd

    from paperlib.estimation.declaration import Estimates
    from paperlib.timeseries.panel.interacted import PanelVAR

CHAINS = Count(
    name="chains", metavar="N", help="Markov chains of --draws each", default=1, most=limits.CHAINS
)


def responses(sample: pd.DataFrame, specification: Specification, target: str) -> Estimates:
    import numpy as np

    model, horizon = _posterior(sample, specification), specification[HORIZON]
    if model.design.state is None:
        return model.responses(horizon=horizon)
    quartiles = [float(f"{q:.3g}") for q in np.percentile(model.design.state, [25, 50, 75])]
    values = specification[AT] or dict.fromkeys(quartiles)
    return {value: model.responses(value, horizon=horizon) for value in values}


def unbalanced(data: pd.DataFrame, specification: Specification) -> tuple[pd.DataFrame, list[str]]:
    """Every row is kept, since a gap costs only the observations that touch it."""
    from paperlib.user_data.sample import panel_holes, require_values

    require_values(data)
    return data, panel_holes(data, specification[OMIT])


def sizes(specification: Specification, rows: int) -> dict[str, int]:
    draws, states = specification[DRAWS] * specification[CHAINS], max(len(specification[AT]), 1)
    companion = (len(specification.system) * specification[LAGS]) ** 2
    return {
        "draws × horizons × variables": draws * specification.path_size * states,
        "draws × (variables × lags)²": draws * companion,
    }


def remarks(record: Mapping[str, Any]) -> list[str]:
    dates = record["observations"] / record["units"]
    return [
        f"bias: with {dates:.0f} observations a unit, the unit effects make responses fade too "
        "fast (Nickell 1981), and the bands do not allow for it"
    ]


def _posterior(sample: pd.DataFrame, specification: Specification) -> PanelVAR:
    """The draws of all chains together, with their convergence in the diagnostics."""
    import numpy as np

    from paperlib.core.convergence import MIN_DRAWS, convergence_summary
    from paperlib.core.parallel import cluster_map

    count, seed, interact = specification[DRAWS], specification[SEED], specification[INTERACT]
    settings = {"variables": specification.system, "interact": interact, "draws": count}
    seeds = np.random.SeedSequence(seed).generate_state(specification[CHAINS])
    chains = cluster_map(
        partial(_chain, sample, settings | parts.regressors(sample, specification)),
        [seed, *map(int, seeds[1:])],
        label="Chains",
    )
    dates = chains[0].design.index.get_level_values(-1)
    record: dict[str, Any] = {"first": str(dates.min()), "last": str(dates.max())}
    record |= {"draws": count, "chains": len(chains), "seed": seed, "interact": interact}
    if count >= MIN_DRAWS:
        draws = np.stack([np.hstack([*chain.coefficients, chain.variances]) for chain in chains])
        record |= convergence_summary(draws)
    by_equation = zip(*(chain.coefficients for chain in chains), strict=True)
    return replace(
        chains[0],
        coefficients=tuple(map(np.concatenate, by_equation)),
        variances=np.concatenate([chain.variances for chain in chains]),
        diagnostics={**chains[0].diagnostics, **record},
    )


def _chain(sample: pd.DataFrame, settings: dict[str, Any], seed: int) -> PanelVAR:
    from paperlib.timeseries.panel.interacted import fit_panel_var

    unit, time = sample.index.names
    return fit_panel_var(sample, unit=unit, time=time, seed=seed, **settings)


METHOD = Method(
    name="panel",
    title="Bayesian panel VAR",
    position=50,
    instrument=InstrumentRole.ORDERED_FIRST,
    options=[
        LAGS.but(default=1),
        UNIT.but(required=True),
        INTERACT,
        AT.but(help="values of the state; default its quartiles"),
        CHAINS,
    ],
    sizes=sizes,
    sample=unbalanced,
    responses=responses,
    remarks=remarks,
    test_options={"unit": "country"},
)
