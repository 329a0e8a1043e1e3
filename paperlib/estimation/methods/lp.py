"""Local projections, with a multiplier by instrumental variables on cumulated series."""

from __future__ import annotations

from collections.abc import Mapping
from typing import TYPE_CHECKING, Any

from paperlib.estimation import parts
from paperlib.estimation.declaration import InstrumentRole, Method, Specification
from paperlib.estimation.options import DRAWS, HAC, HORIZON, INSTRUMENT, LAGS, SEED, Text

if TYPE_CHECKING:
    import pandas as pd

    from paperlib.responses import Responses

_WORDS = {
    "envelope": "outer ends of percentile-t bands from two VARs, with HC3 errors",
    "symmetric": "the wider of symmetric percentile-t bands from two VARs, with HC3 errors",
    "percentile-t": "percentile-t, from a bias-corrected VAR, with HC3 errors",
    "hc3": "normal, from HC3 errors",
    "newey-west": "normal, from Newey-West errors",
}
BANDS = Text(
    name="bands",
    metavar="KIND",
    help="the kind of band (by default envelope, or for a multiplier symmetric)",
    choices=tuple(_WORDS),
)


def responses(sample: pd.DataFrame, specification: Specification, target: str) -> Responses:
    from paperlib.timeseries.lp.projections import local_projections

    system = specification.system
    result = local_projections(sample[system], shock=system[0], **_settings(sample, specification))
    if specification[INSTRUMENT] in (None, target) or result.standard_error is None:
        return result
    # The projection of `target` on impact is the first stage, so F is its squared t statistic.
    place = 0, result.variables.index(target)
    strength = float((result.estimate[place] / result.standard_error[place]) ** 2)
    return parts.with_diagnostics(result, **{"HAC F": [strength]})


def multiplier(sample: pd.DataFrame, specification: Specification, **ratio: Any) -> Responses:
    from paperlib.timeseries.lp.multipliers import local_projection_multiplier

    system, settings = specification.system, _settings(sample, specification)
    return local_projection_multiplier(sample[system], instrument=system[0], **settings, **ratio)


def sizes(specification: Specification, rows: int) -> dict[str, int]:
    return {"rows × horizons × variables": rows * specification.path_size}


def bands(record: Mapping[str, Any]) -> str:
    """Those that were made, which are not those asked for if samples could not be simulated."""
    words = _WORDS[record["bands"]]
    if record["bands"] == "newey-west":
        return f"{words} with {str(record['hac_lags']).replace('horizon', 'h + 1')} lags"
    return (
        f"{words}; {record['draws']:,} draws, seed {record['seed']}" if "draws" in record else words
    )


def _settings(sample: pd.DataFrame, specification: Specification) -> dict[str, Any]:
    return parts.regressors(sample, specification) | {
        "horizon": specification[HORIZON],
        "bands": specification[BANDS],
        "hac_lags": specification[HAC],
        "draws": specification[DRAWS],
        "seed": specification[SEED],
    }


METHOD = Method(
    name="lp",
    title="Local projections",
    position=40,
    instrument=InstrumentRole.REGRESSOR,
    options=[LAGS.but(least=0), DRAWS.but(least=0), HAC, BANDS],
    sizes=sizes,
    responses=responses,
    multiplier=multiplier,
    shock_size="one unit",
    bands=bands,
)
