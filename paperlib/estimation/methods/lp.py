"""Local projections, with a multiplier by instrumental variables on cumulated series."""

from __future__ import annotations

from typing import TYPE_CHECKING, Any

from paperlib.estimation import parts
from paperlib.estimation.declaration import InstrumentRole, Method, Specification
from paperlib.estimation.options import DRAWS, HORIZON, INSTRUMENT, LAGS, SEED

if TYPE_CHECKING:
    import pandas as pd

    from paperlib.responses import Responses


def responses(sample: pd.DataFrame, specification: Specification, target: str) -> Responses:
    from paperlib.timeseries.lp.projections import local_projections

    result = local_projections(
        sample,
        shock=specification.system[0],
        horizon=specification[HORIZON],
        **specification.regressors,
    )
    if specification[INSTRUMENT] in (None, target) or result.standard_error is None:
        return result
    # The projection of `target` on impact is the first stage, so F is its squared t statistic.
    place = 0, result.variables.index(target)
    strength = float((result.estimate[place] / result.standard_error[place]) ** 2)
    return parts.with_diagnostics(result, **{"HAC F": [strength]})


def multiplier(sample: pd.DataFrame, specification: Specification, **ratio: Any) -> Responses:
    from paperlib.timeseries.lp.multipliers import local_projection_multiplier

    return local_projection_multiplier(
        sample,
        instrument=specification.system[0],
        horizon=specification[HORIZON],
        **specification.regressors,
        **ratio,
    )


def sizes(specification: Specification, rows: int) -> dict[str, int]:
    return {"rows × horizons × variables": rows * specification.path_size}


METHOD = Method(
    name="lp",
    title="Local projections",
    position=40,
    instrument=InstrumentRole.REGRESSOR,
    options=[LAGS.but(least=0), DRAWS.but(least=0, help="unused"), SEED.but(help="unused")],
    sizes=sizes,
    responses=responses,
    multiplier=multiplier,
    shock_size="one unit",
    bands=lambda specification: "normal, from Newey-West errors with h + 1 lags",
)
