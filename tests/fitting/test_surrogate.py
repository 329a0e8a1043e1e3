import numpy as np
import pytest
from scipy.stats import truncnorm

from paperlib.fitting.surrogate import Surrogate


def linear(centre, root, moments):
    moments = np.array(moments, float)
    return Surrogate(
        centre=np.array(centre, float),
        root=np.array(root, float),
        degree=1,
        moments=moments,
        prices=moments,
    )


@pytest.mark.parametrize(("points", "degree"), [(8, 1), (15, 2), (16, 3)])
def test_a_fit_takes_four_points_a_term_and_equals_numpys(points, degree):
    x, weights = np.random.default_rng(0).uniform(0.5, 2, (2, points))
    y = np.sin(3 * x)[:, None]
    fitted = linear([0], [[1]], [[0, 1]]).refitted(x[:, None], 2 * y, y, weights)
    expected = np.polyval(np.polyfit(x, y[:, 0], degree, w=weights), 1.7)
    assert fitted.forecast_prices(np.array([1.7])).item() == pytest.approx(expected, abs=1e-6)


def test_a_cubic_with_cross_terms_is_fitted_exactly():
    a, b = x = np.random.default_rng(1).normal([[1], [-2]], 1, (2, 60))
    y = (1 + a * b - 2 * a * b**2 + a**3)[:, None]
    fitted = linear([0, 0], np.eye(2), [[0, 1, 1]]).refitted(x.T, y, y, np.ones(60))
    assert fitted.forecast_prices(np.array([2.0, -1])).item() == pytest.approx(1 - 2 - 4 + 8)


def test_the_steps_sample_a_truncated_normal_and_report_the_rise_in_its_log_density():
    """The residual is (x - 1) / 2, and the prior's gradient moves the mode to 1 + 4 / 2."""
    surrogate, rng = linear([5], [[4]], [[2, 2]]), np.random.default_rng(0)
    limits, law = (np.array([1.0]), np.array([9.0])), truncnorm(-1, 3, loc=3, scale=2)
    options = {"steps": 50, "scale": 1, "limits": limits, "log_prior_gradient": np.array([0.5])}
    runs = [surrogate.metropolis(np.array([2.0]), **options, rng=rng) for _ in range(3000)]
    ends = np.array([end.item() for end, _, _ in runs])
    assert [ends.mean(), ends.std()] == pytest.approx([law.mean(), law.std()], abs=0.1)
    rises = [rise for _, rise, _ in runs]
    np.testing.assert_allclose(rises, law.logpdf(ends) - law.logpdf(2), atol=1e-10)
