import numpy as np
import pandas as pd
import pytest

from paperlib.papers.clemens_michelsen_rieth import dsge
from paperlib.papers.clemens_michelsen_rieth.dsge import estimation
from paperlib.papers.clemens_michelsen_rieth.svar.series import SPENDING
from paperlib.responses import Responses


@pytest.fixture(scope="module")
def noisy():
    exact = dsge.responses(dsge.parameters("printed"))
    draws = exact.estimate + np.random.default_rng(0).normal(0, 0.05, (200, 20, 4))
    return Responses(variables=exact.variables, estimate=exact.estimate, draws=draws)


def test_an_estimate_that_says_nothing_is_empty_however_right_it_is(noisy):
    p = dsge.parameters("printed")
    exact = pd.Series({name: getattr(p, name) for name in estimation.ESTIMATED})
    exact[["habit", "sigma_x"]] = 0.0, np.nan
    why = estimation.identification_problems(noisy, p, exact)
    assert list(why[["kappa_g", "psi", "habit", "sigma_x"]]) == [
        "",
        estimation.NOT_IDENTIFIED,
        estimation.ON_BOUND,
        estimation.NO_EFFECT,
    ]
    assert list(dsge.identified(noisy, p, exact).dropna().index) == list(why.index[why == ""])


def test_residuals_are_in_standard_errors(noisy):
    p = dsge.parameters("printed")
    assert len(estimation.standardised_residuals(noisy, p)) == 79
    assert estimation.standardised_residuals(noisy, p).abs().max() < 1e-9
    lower = dsge.responses(p.replace(kappa_g=0))["gdp"][0] - noisy["gdp"][0]
    missed = estimation.standardised_residuals(noisy, p.replace(kappa_g=0))["gdp", 0]
    assert missed == pytest.approx(lower / noisy.draws_of("gdp")[:, 0].std(ddof=1))


def test_a_shock_sized_at_another_share_overshoots_in_proportion(noisy):
    def impact(share):
        p = dsge.parameters("printed", ig_share=share)
        fit = dsge.estimate(noisy, p, sized_at=0.03, fixed=list(estimation.BOUNDS), starts=1)
        return fit["responses"][SPENDING][0], fit["objective"]

    assert impact(0.03) == pytest.approx((0.18, 0), abs=1e-8)
    assert impact(0.04)[0] == pytest.approx(0.24)
