import numpy as np
import pytest

from paperlib.papers.chang_lee import (
    Economy,
    Experiment,
    Grid,
    Parameters,
    RepresentativeEconomy,
)


def test_identical_firms_respond_as_the_representative_one():
    p = Parameters(
        fixed_cost=0, volatility=0, elasticity=1, good_productivity=1, good_infrastructure_share=0.5
    )
    many = Economy(p, grid=Grid(capital_points=400, central_capital=0.2), periods=60)
    public = p.capital_share * (1 - p.private_weight)
    one = RepresentativeEconomy.with_output(
        many.stationary.totals["output"],
        Parameters(capital_share=p.capital_share - public),
        public_elasticity=public,
        periods=60,
    )
    assert one.productivity == pytest.approx(0.5**public, rel=1e-3)
    experiment = Experiment(spending=[0.01, 0.01], time_to_build=1, corporate_tax=[0.2, 0.2])
    expected = one.respond(experiment)
    found = many.respond(experiment).select(expected.variables)
    np.testing.assert_allclose(found.estimate[:15], expected.estimate[:15], atol=1e-3)
