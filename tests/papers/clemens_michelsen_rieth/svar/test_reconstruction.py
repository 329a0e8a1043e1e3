import numpy as np
import pandas as pd
import pytest
from numpy.testing import assert_allclose

from paperlib.papers.clemens_michelsen_rieth.svar.reconstruction import (
    GRANTS,
    annual_means,
    interpolated,
    pattern_from_1991,
    reconstructed,
    smoothed,
    total_investment,
    with_public,
)
from paperlib.papers.clemens_michelsen_rieth.svar.series import (
    SPENDING,
)


def test_interpolation_keeps_annual_means_and_the_later_record(data):
    series = data["gdp"]
    rebuilt = interpolated(series, until=1990)
    assert_allclose(annual_means(rebuilt), annual_means(series))
    assert_allclose(rebuilt["1996Q1":], series["1996Q1":], rtol=1e-4)
    assert_allclose(rebuilt[:"1985Q4"], smoothed(series)[:"1985Q4"], rtol=1e-4)


@pytest.mark.parametrize("how", [(2018, None), (None, "total investment")])
def test_reconstructions_keep_total_investment(data, how):
    def total(table):
        return table["private_investment"] + table[SPENDING] / (1 + GRANTS)

    other = reconstructed(data, *how)
    assert_allclose(total(other), total(data))
    assert not np.allclose(other[SPENDING], data[SPENDING], rtol=0.01)


def test_the_quarterly_pattern_has_no_season_left():
    pattern = pattern_from_1991()
    assert_allclose(pattern.groupby(pattern.index.quarter).mean(), 1)
    assert 0.01 < pattern.std() < 0.05


def test_grants_of_22_percent_are_no_part_of_total_investment():
    table = pd.DataFrame({SPENDING: [12.2], "private_investment": 90.0})
    assert total_investment(table)[0] == pytest.approx(100)
    assert_allclose(with_public(table, pd.Series([24.4])), [[24.4, 80]])
