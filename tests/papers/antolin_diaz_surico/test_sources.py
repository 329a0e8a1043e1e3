import numpy as np
import pandas as pd
import pytest
from numpy.testing import assert_allclose

from paperlib.papers.antolin_diaz_surico import sources


def test_the_transcribed_table_meets_the_national_accounts(need_sources):
    need_sources("Section1All_xls.xlsx")
    nipa = sources.national_accounts()[0].loc[1929]
    expected = [nipa.A788RC + nipa.A798RC + nipa.A799RC, nipa.Y694RC - nipa.Y006RC]
    assert sources.fixed_assets().loc[1929].tolist() == pytest.approx(expected, rel=1e-3)


@pytest.fixture
def folder(tmp_path, monkeypatch):
    monkeypatch.setattr(sources, "fetch", lambda name: tmp_path / name)
    return tmp_path


def test_a_fraction_of_a_year_is_its_quarter(folder):
    table = pd.DataFrame({"quarter": [1888.75, 1889.0, 1889.25, 1889.75]})
    table.to_excel(folder / "RZDAT.xlsx", sheet_name="rzdat")
    assert list(sources.ramey_zubairy().index.astype(str)) == ["1889Q1", "1889Q2", "1889Q4"]


def test_percent_at_annual_rates_becomes_quarterly_log_changes(folder):
    table = pd.DataFrame({"date": ["1947:Q2", "Mean"]}).assign(dtfp=4, dtfp_util=8, dLP=2, dhours=1)
    table.to_excel(folder / "quarterly_tfp.xlsx", sheet_name="quarterly", startrow=1)
    assert_allclose(sources.fernald(), [[0.01, 0.02, 0.005, 0.0025]])


def test_a_zero_in_the_old_accounts_is_a_gap(folder):
    (folder / "gd_qua.csv").write_text("year,quarter,CPRATE\n1890,1,0\n1890,2,5\n")
    assert_allclose(sources.balke_gordon().CPRATE, [np.nan, 5])
