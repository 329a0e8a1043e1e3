import pandas as pd

from paperlib.notebooks.memo import remembered


def test_a_result_is_computed_once_for_each_input_and_fingerprint(tmp_path, monkeypatch):
    monkeypatch.setenv("PAPERLIB_RESULTS", str(tmp_path))
    calls, table = iter(range(9)), pd.DataFrame({"x": [1.0, 2.0]})
    requests = [(table, "a"), (table.copy(), "a"), (table + 1e-12, "a"), (table, "b")]
    assert [remembered("f", [t], code, calls.__next__) for t, code in requests] == [0, 0, 1, 2]
