import numpy as np
import pytest

from paperlib.papers.chang_lee import Grid, Parameters
from paperlib.papers.chang_lee.parameters import exogenous_chain


def test_constant_spending_leads_to_the_stationary_stock():
    stock = 30.0
    for _ in range(2000):
        stock = 0.98 * stock + 1 - 3.124 / 2 / stock
    assert Parameters().stock_per_spending == pytest.approx(stock)


def test_the_regions_keep_their_shares_of_the_firms():
    p = Parameters(good_firm_share=0.75, good_to_poor=0.1, good_productivity=3)
    chain = exogenous_chain(p, Grid(productivity_points=3))
    good = chain.states[:, 0] == 1
    assert chain.stationary[good].sum() == pytest.approx(0.75)
    np.testing.assert_allclose(chain.transition[good][:, ~good].sum(axis=1), 0.1)
    assert p.mean_productivity == pytest.approx(0.25 + 0.75 * 3)
    np.testing.assert_allclose(p.regional_shares, [0.19, 0.81])
