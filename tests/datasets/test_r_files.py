import pandas as pd
import pytest
import rdata

from paperlib.core.errors import DataError, InputError
from paperlib.datasets.r_files import read_r_series, read_r_table
from paperlib.datasets.sources import fetch


def test_reads_the_only_table_with_its_dates(tmp_path):
    path = tmp_path / "one.rda"
    rdata.write_rda(path, {"gdp": pd.DataFrame({"day": [0.0, 9131.0], "value": [1.5, 2.5]})})
    table = read_r_table(path, dates=["day"])
    assert list(table["day"]) == [pd.Timestamp("1970-01-01"), pd.Timestamp("1995-01-01")]
    assert list(table["value"]) == [1.5, 2.5]


def test_several_tables_need_a_name(tmp_path):
    path = tmp_path / "two.rda"
    rdata.write_rda(path, {"first": pd.DataFrame({"x": [1.0]}), "next": pd.DataFrame({"x": [2.0]})})
    assert read_r_table(path, "next")["x"].item() == 2.0
    with pytest.raises(DataError, match="name one"):
        read_r_table(path)
    with pytest.raises(InputError, match="did you mean 'first'"):
        read_r_table(path, "frist")


def test_another_kind_of_file_is_refused(tmp_path):
    path = tmp_path / "text.rda"
    path.write_text("year,value\n1990,1\n")
    with pytest.raises(DataError, match="not an R data file"):
        read_r_table(path)


def test_a_time_series_is_dated_by_period(need_sources):
    need_sources("dwd_TEMPERATURE.rda")
    series = read_r_series(fetch("dwd_TEMPERATURE.rda"), "TEMPERATURE")
    assert (str(series.index[0]), str(series.index[-1])) == ("1881-01", "2023-08")
    by_month = series.groupby(series.index.month).mean()
    assert (by_month.idxmin(), by_month.idxmax()) == (1, 7)


def test_a_table_is_not_taken_for_a_time_series(tmp_path):
    rdata.write_rda(tmp_path / "one.rda", {"gdp": pd.DataFrame({"value": [1.5, 2.5]})})
    with pytest.raises(DataError, match="not a time series"):
        read_r_series(tmp_path / "one.rda", "gdp")
