import numpy as np
import pytest

from paperlib.responses import Responses


@pytest.fixture
def dated_path():
    """Invented responses to spending of 1 in year 0. Output is 1, 10, 100, ..., so the digits of
    a sum tell which years it holds. The interest rate is 25% in year 0, 100% in year 1, then 0."""
    powers = 10.0 ** np.arange(7)
    paths = {
        "spending": powers == 1,
        "output": powers,
        "employment": 2 * powers,
        "wage": 4 * powers,
        "interest_rate": [0, 75, -25, -25, -25, -25, -25],
    }
    return Responses(
        variables=tuple(paths),
        estimate=np.column_stack(list(paths.values())),
        period="year",
        units=dict(zip(paths, ["% of output"] * 2 + ["%", "%", "percentage points"], strict=True)),
        diagnostics={"stationary": {"discount": 0.8}},
    )
