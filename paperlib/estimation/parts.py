"""Steps that several methods share."""

from __future__ import annotations

from typing import TYPE_CHECKING, Any

from paperlib.estimation.declaration import Specification
from paperlib.estimation.options import DRAWS, EXOGENOUS, HORIZON, INSTRUMENT, OMIT, SEED

if TYPE_CHECKING:
    import pandas as pd

    from paperlib.core.arrays import Array
    from paperlib.responses import Responses
    from paperlib.timeseries.design import Design


def regressors(sample: pd.DataFrame, specification: Specification) -> dict[str, Any]:
    """`lags` and `trend`, with `exogenous` (a DataFrame) and `omit` where they are given.

    The sample holds the exogenous series too, so give the estimator `sample[specification.system]`.
    """
    keywords = specification.regressors
    if names := specification[EXOGENOUS]:
        keywords["exogenous"] = sample[list(names)]
    if dates := specification[OMIT]:
        keywords["omit"] = dates
    return keywords


def bootstrap_sizes(specification: Specification, rows: int) -> dict[str, int]:
    draws = specification[DRAWS]
    return {
        "draws × horizons × variables": draws * specification.path_size,
        "draws × rows": draws * rows,
    }


def posterior_sizes(specification: Specification, rows: int) -> dict[str, int]:
    draws = specification[DRAWS]
    return {
        "draws × horizons × variables": draws * specification.path_size,
        "draws × coefficients": draws * specification.coefficients * len(specification.system),
    }


def bootstrap_settings(sample: pd.DataFrame, specification: Specification) -> dict[str, Any]:
    """The keywords of a bootstrapped structural VAR."""
    settings = {option.name: specification[option] for option in (HORIZON, DRAWS, SEED)}
    return regressors(sample, specification) | settings | {"bootstrap": "centred"}


def internal_first_stage(
    residuals: Array, specification: Specification, target: str, design: Design
) -> dict[str, float]:
    """How well the innovation of an instrument inside the VAR explains that of `target`."""
    from paperlib.timeseries.instruments import strength

    position = specification.system.index(target)
    if specification[INSTRUMENT] is None or position == 0:
        return {}
    residuals, rows = residuals[~design.dummied], design.rows[~design.dummied]
    return strength(residuals[:, position], residuals[:, :1], rows=rows).summary()


def with_diagnostics(result: Responses, **diagnostics: Any) -> Responses:
    return result.labelled(diagnostics={**result.diagnostics, **diagnostics})
