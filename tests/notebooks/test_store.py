import numpy as np
import pandas as pd
import pytest

from paperlib import InputError, Responses
from paperlib.notebooks.store import load_values, save_values


def test_values_come_back_equal(tmp_path):
    index = pd.MultiIndex.from_product([["a", "b"], pd.period_range("1990Q1", periods=2, freq="Q")])
    table = pd.DataFrame({"x": [1.5, np.nan, 3, 4], "n": [1, 2, 3, 4], 7: list("wxyz")}, index)
    responses = Responses.from_posterior(np.ones((3, 2, 1)), ["y"], diagnostics={"a": [1]})
    save_values({(1, "k"): [table, table.x], "r": responses, "dict": np.float64(2)}, tmp_path / "v")
    loaded = load_values(tmp_path / "v")
    pd.testing.assert_frame_equal(loaded[1, "k"][0], table)
    pd.testing.assert_series_equal(loaded[1, "k"][1], table.x)
    assert (loaded["r"].draws.shape, loaded["r"].diagnostics, loaded["dict"]) == (
        (3, 2, 1),
        {"a": [1]},
        2,
    )
    with pytest.raises(InputError, match="cannot keep a object"):
        save_values(object(), tmp_path / "w")
