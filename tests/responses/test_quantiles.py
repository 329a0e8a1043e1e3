import numpy as np
import pytest
from numpy.testing import assert_allclose
from scipy.stats import norm

from paperlib import InputError, Responses, cumulative_multiplier

# With 99 draws the k-th smallest is the k% quantile. The two VARs' t run over -3..1.9 and -1..3.9.
STEPS = np.arange(99) / 20
T = np.stack([STEPS - 3, STEPS - 1])[:, ::-1, None, None]


def responses(bands, t=T):
    errors = {"standard_error": [[1.0]], "hc3_error": [[2.0]], "bootstrap_t": t}
    return Responses(variables=("y",), estimate=[[10.0]], bands=bands, **errors)


@pytest.mark.parametrize(
    ("bands", "t", "limits"),
    [
        ("normal", T, [10 - norm.ppf(0.95), 10 + norm.ppf(0.95)]),
        ("hc3", T, [10 - 2 * norm.ppf(0.95), 10 + 2 * norm.ppf(0.95)]),
        ("percentile-t", T[:1], [10 - 2 * 1.7, 10 + 2 * 2.8]),
        ("percentile-t", T[:1] + 4, [10 - 2 * 5.7, 10 - 2 * 1.2]),
        ("envelope", T, [10 - 2 * 3.7, 10 + 2 * 2.8]),
        ("envelope", T[:1] + 4, [10 - 2 * 5.7, 10]),
        ("envelope", T[:1] - 4, [10, 10 + 2 * 6.8]),
        ("symmetric", T, [10 - 2 * 3.45, 10 + 2 * 3.45]),
        ("symmetric", -T, [10 - 2 * 3.45, 10 + 2 * 3.45]),
    ],
)
def test_each_kind_of_band_by_hand(bands, t, limits):
    assert_allclose(np.ravel(responses(bands, t).band(0.9)), limits)


def test_a_negative_scale_mirrors_an_asymmetric_band():
    lower, upper = responses("envelope").band(0.9)
    assert_allclose(responses("envelope").scaled(-3).band(0.9), [-3 * upper, -3 * lower])


def test_selecting_keeps_each_variables_band():
    t = np.random.default_rng(0).normal(size=(2, 50, 3, 2))
    arrays = {"estimate": t[0, 0], "hc3_error": np.abs(t[0, 1]), "bootstrap_t": t}
    whole = Responses(variables=("g", "y"), bands="envelope", **arrays)
    assert_allclose(whole.select("y", horizon=1).band(), np.array(whole.band())[:, :2, 1:])
    # The t statistics are pointwise, so they say nothing of a sum or a ratio.
    assert not cumulative_multiplier(whole, spending="g", output="y").has_bands


def test_a_band_without_its_arrays_is_refused():
    with pytest.raises(InputError, match="envelope bands need bootstrap_t"):
        responses("envelope", None)
    with pytest.raises(InputError, match="bootstrap_t must be"):
        responses("envelope", T[0])
