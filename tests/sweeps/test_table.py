import numpy as np
import pandas as pd
import pytest

from paperlib import Responses
from paperlib.report.figures import plot_sweep
from paperlib.sweeps.table import tidy_table


def test_every_kind_of_result_finds_its_rows():
    responses = Responses(variables=("y",), estimate=[[1.0], [2.0]], standard_error=[[1.0], [1.0]])
    kept = {
        "irf": responses,
        "tidy": responses.to_frame().assign(at=40),
        "peak": np.float64(3),
        "path": [4.0, 5.0],
        "by": {"low": pd.Series({"a": 6.0})},
        "wide": pd.DataFrame({"c": [7.0, 8.0]}),
        "remark": "text",
    }
    table = tidy_table({"one": kept, "empty": {}}, {"one": {"p": [1]}, "empty": {"p": 2}}, 0.95)
    one = table[table.scenario == "one"]
    assert one.estimate.tolist() == [1, 2, 1, 2, 3, 4, 5, 6, 7, 8]
    assert list(one.result.unique()) == ["irf", "tidy/at=40", "peak", "path", "by/low", "wide"]
    assert one.horizon.fillna(-1).tolist() == [0, 1, 0, 1, -1, 0, 1, -1, 0, 1]
    assert one.upper.iloc[0] == pytest.approx(2.96, abs=1e-3)
    assert table.p.iloc[[0, -1]].tolist() == ["[1]", 2]
    assert plot_sweep(table).axes[0].lines[-1].get_ydata().tolist() == [1, 2]
