import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from paperlib import (
    InputError,
    Responses,
    cumulative_multiplier,
    impact_multiplier,
    peak_multiplier,
    present_value_multiplier,
    yearly_multiplier,
)

NAMES = {"spending": "g", "output": "y"}
PATHS = np.array([[2.0, 1.0], [4.0, 3.0], [1.0, 2.0]])


def test_the_peak_is_taken_within_each_draw_whatever_the_sign_of_the_shock():
    draws = Responses.from_posterior(np.stack([PATHS, -2 * PATHS]), ["g", "y"])
    peak = peak_multiplier(draws, spending="g", output="y", share=0.5)
    np.testing.assert_allclose(peak.draws_of("multiplier"), [[1, 3, 3]] * 2)


def test_spending_must_move_on_impact():
    announced = Responses(variables=("g", "y"), estimate=PATHS - [2, 0])
    with pytest.raises(InputError, match="does not respond"):
        peak_multiplier(announced, spending="g", output="y")


@given(st.floats(0, 0.2), st.floats(0.05, 1))
def test_multipliers_of_geometric_paths_meet_their_closed_form(rate, share):
    horizons = np.arange(12)
    paths = Responses(variables=("g", "y"), estimate=np.c_[0.8**horizons, 0.3 * 0.9**horizons])

    def total(decay):
        ratio = decay / (1 + rate)
        return (1 - ratio ** (horizons + 1)) / (1 - ratio)

    found = present_value_multiplier(paths, **NAMES, rate=rate, share=share)["multiplier"]
    np.testing.assert_allclose(found, 0.3 * total(0.9) / total(0.8) / share)
    assert impact_multiplier(paths, **NAMES, share=share).estimate.item() == pytest.approx(
        0.3 / share
    )


def test_multipliers_are_computed_draw_by_draw(posterior):
    sums = posterior.draws.cumsum(axis=1)
    found = cumulative_multiplier(posterior, **NAMES)
    expected = np.quantile(sums[..., 1] / sums[..., 0], [0.5, 0.05], axis=0)
    np.testing.assert_allclose([found.estimate[:, 0], found.band(0.9)[0][:, 0]], expected)


def test_an_announced_rise_has_no_multiplier_until_it_starts():
    announced = Responses(variables=("g", "y"), estimate=PATHS - [2, 0])
    np.testing.assert_allclose(
        cumulative_multiplier(announced, **NAMES)["multiplier"], [np.nan, 2, 6]
    )


@pytest.mark.parametrize(("period", "steps"), [("year", 1), ("quarter", 4), ("month", 12)])
@pytest.mark.parametrize("rate", [None, 0.25])
def test_the_yearly_multiplier_discounts_once_a_year_whatever_the_period(period, steps, rate):
    # All of a year's spending falls in its first period, and all of its output in its last.
    paths = np.zeros((3 * steps, 2))
    paths[::steps, 0], paths[steps - 1 :: steps, 1] = [10, 5, 0], [1, 3, 4]
    responses = Responses(variables=("g", "y"), estimate=paths, period=period)
    given = {} if rate is None else {"annual_rate": rate}
    found = yearly_multiplier(responses, **NAMES, share=0.2, **given)
    d = 1 / (1 + (rate or 0.04))
    expected = [1 / 2, (1 + 3 * d) / (2 + d), (1 + 3 * d + 4 * d**2) / (2 + d)]
    np.testing.assert_allclose(found["multiplier"], expected)
    assert found.period == "year"


def test_the_yearly_multiplier_is_computed_draw_by_draw(posterior):
    found = yearly_multiplier(posterior.labelled(period="quarter"), **NAMES, annual_rate=0)
    sums = posterior.draws[:, :8].sum(axis=1)
    np.testing.assert_allclose(found.draws_of("multiplier")[:, -1], sums[:, 1] / sums[:, 0])
    assert found["multiplier"][1] == pytest.approx(np.median(sums[:, 1] / sums[:, 0]))
