import numpy as np
import pandas as pd
import pytest

from paperlib.core.errors import DataError
from paperlib.datasets.sources import fetch
from paperlib.datasets.world_bank import pinned_file, pinned_indicator, read_indicator

HEADER = "Country Name,Country Code,Indicator Name,Indicator Code,1990,1991\n"


def test_a_download_is_read_past_its_preamble_and_trailing_commas(tmp_path):
    (tmp_path / "gdp.csv").write_text(
        '\ufeff"Data Source","World Development Indicators",\n\n"Last Updated","2020",\n\n'
        '"Country Name","Country Code","Indicator Name","Indicator Code","1990","1991",\n'
        '"Korea, Rep.","KOR","GDP","NY.GDP","1.5e3","",\n"Malta","MLT","GDP","NY.GDP","..","2",\n',
        encoding="utf-8",
    )
    table = read_indicator(tmp_path / "gdp.csv")
    assert (list(table.index), list(table)) == ([1990, 1991], ["KOR", "MLT"])
    np.testing.assert_array_equal(table, [[1500, np.nan], [np.nan, 2]])


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("", "not a World Bank table"),
        ("Country Code,Region\nMLT,Europe\n", "not a World Bank table"),
        (HEADER + "Malta,MLT,GDP,NY,1\n", "Malta ends before the last year"),
        (HEADER + 'Malta,MLT,GDP,NY,1,"2,5"\n', "row of MLT.*2,5"),
        (HEADER + "Malta,MLT,GDP,NY,1,2\nMalta,MLT,People,SP,3,4\n", "MLT twice"),
    ],
)
def test_a_file_that_cannot_be_trusted_is_refused(tmp_path, text, message):
    (tmp_path / "table.csv").write_text(text)
    with pytest.raises(DataError, match=message):
        read_indicator(tmp_path / "table.csv")


def test_a_missing_file_is_named(tmp_path):
    with pytest.raises(DataError, match=r"no file .*absent\.csv"):
        read_indicator(tmp_path / "absent.csv")


def test_a_pinned_indicator_equals_what_pandas_reads(need_sources):
    file = pinned_file("NY.GDP.MKTP.KN")
    need_sources(file)
    expected = pd.read_csv(fetch(file), index_col="Country Code").loc[:, "1960":].T
    ours = pinned_indicator("NY.GDP.MKTP.KN")
    assert list(ours) == list(expected)
    np.testing.assert_allclose(ours, expected, rtol=1e-12)
