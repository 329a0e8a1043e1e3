import pandas as pd

from paperlib.papers.clemens_michelsen_rieth.dsge.published import by_id, published


def test_horizons_and_rows_name_the_cells_of_table_a5():
    assert published("baseline", ["1 year", "5 years"]).tolist() == [2.5059, 2.4445]
    assert published("phipi", ["5 years"]).tolist() == [2.0227]
    assert by_id("phipi", pd.Series({"1 year": 1, "5 years": 5})) == {
        "cmr.dsge.phipi.multiplier.y1": 1,
        "cmr.dsge.phipi.multiplier.y5": 5,
    }
