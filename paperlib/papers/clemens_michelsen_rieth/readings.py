"""The ladder: from the plainest reading of the paper to the one that the book scores."""

from collections.abc import Mapping
from typing import Any

import pandas as pd

from paperlib.papers.clemens_michelsen_rieth import dsge
from paperlib.papers.clemens_michelsen_rieth.dsge.published import by_id
from paperlib.papers.clemens_michelsen_rieth.svar.pages import BASELINE
from paperlib.report.ladder import Step
from paperlib.responses import Responses

FITTED = "cmr.dsge.*multiplier.*"
"""The twenty multipliers of Table A.5, by which the printed reading was picked."""
LADDER = (
    Step(
        "The plain reading",
        {"imputed": None, "reading": "consistent"},
        ground="Table 1's instrument, interpolated quarters, and a model whose accounts close",
    ),
    Step(
        "Predict the missing quarters",
        {"imputed": "prediction"},
        ground="Total investment and winter weather predict the quarters that are on record",
        tried=6,
    ),
    Step(
        "Add the prediction's errors, and combine",
        {"imputed": "draws"},
        ground="Multiple imputation: a prediction alone is smoother than the true series",
        tried=4,
    ),
    Step("The model as printed", {"reading": "printed"}, ground=None, tried=22_000, fitted=FITTED),
)


def choices_for(imputed: str | None, baseline: Mapping[str, Any] = BASELINE) -> dict[str, Any]:
    """A step's choices for `svar.estimate`. An empty `baseline`, as with own data, stays empty."""
    if imputed is None or not baseline:
        return {}
    return {**baseline, "residuals": False} if imputed == "prediction" else dict(baseline)


def model_numbers(evidence: Responses, reading: str, *, starts: int) -> dict[str, float]:
    """The model's headline numbers: Table 3 on `evidence`, and Table A.5 at its own estimates."""
    p = dsge.parameters(reading)
    estimates: pd.Series = dsge.estimate(evidence, p, starts=starts)["estimates"]
    numbers = by_id("table_3", dsge.identified(evidence, p, estimates))
    for row, changes in {"baseline": {}, "phipi": {"phi_pi": 1.2}}.items():
        at_row = dsge.parameters(reading, estimates=row, **changes)
        numbers |= by_id(row, dsge.multipliers(dsge.responses(at_row)))
    return numbers
