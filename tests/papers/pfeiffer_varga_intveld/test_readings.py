from paperlib.papers.pfeiffer_varga_intveld import (
    BASELINE,
    LADDER,
    READINGS,
    Parameters,
    tables,
)
from paperlib.report.ladder import climb


def test_the_ladder_runs_from_the_plain_reading_to_the_baseline():
    rungs = [rung.values for rung in climb(LADDER, dict)]
    assert [settings.pop("all_loans") for settings in rungs] == [False] * (len(rungs) - 1) + [True]
    assert Parameters(**rungs[0]) == READINGS["plain"]
    assert Parameters(**rungs[-1]) == BASELINE


def test_the_baseline_keeps_table_c1_and_names_each_source():
    own, default = BASELINE.to_frame(), Parameters().to_frame()
    assert own.value[own.source == "Table C.1"].equals(default.value[own.source == "Table C.1"])
    source = {cell: key[0] for key, cell in tables.input_table(BASELINE).value.items()}
    assert source["price_cost_divided: no"] == source["risk_premium: 0.0001"] == "sibling model"
    assert source["inputs_t: 0.58"] == "WIOD" and source["time_to_build: 4"] == "printed"
