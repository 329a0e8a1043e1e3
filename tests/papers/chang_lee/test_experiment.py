import numpy as np
import pytest

from paperlib.papers.chang_lee import Experiment, Parameters, multipliers
from paperlib.papers.chang_lee.experiment import as_responses, discount_path


@pytest.mark.parametrize(
    ("discounting", "years", "expected"),
    [
        ("none", 1, 1),
        ("none", 2, 11),
        ("none", 5, 11111),
        ("uncompounded", 2, 1 + 10 / 1.25),
        ("uncompounded", 4, 1 + 10 / 1.25 + 100 / 2 + 1000),
        ("present_value", 4, 1 + 10 / 1.25 + 100 / 2.5 + 1000 / 2.5),
    ],
)
def test_a_multiplier_holds_its_years_at_their_own_rates(dated_path, discounting, years, expected):
    found = multipliers(dated_path, years=years, discounting=discounting)
    assert found.to_dict() == pytest.approx({"output": expected})


def test_by_default_two_years_count_and_later_spending_is_discounted_too(dated_path):
    path = dated_path.derive(lambda r: {**r, "spending": np.full(7, 2.0)})
    path = path.labelled(units=dated_path.units)
    assert multipliers(path)["output"] == pytest.approx((1 + 10 / 1.25) / (2 + 2 / 1.25))


def test_flows_are_in_percent_of_output_and_the_interest_rate_in_points():
    before = {"output": 2.0, "capital": 5.0, "wage": 4.0, "employment": 0.25, "discount": 0.8}
    after = {"output": 2.2, "capital": 5.6, "wage": 4.2, "employment": 0.3, "discount": 1 / 1.27}
    paths = {name: np.array([level]) for name, level in after.items()}
    found = as_responses(Parameters(discount_factor=0.8), paths, before)
    assert {name: found[name][0] for name in found.variables} == pytest.approx(
        {"output": 10, "capital": 30, "wage": 5, "employment": 20, "interest_rate": 2}
    )


def test_the_discount_factor_looks_one_year_ahead():
    found = discount_path(Parameters(discount_factor=0.9), np.array([1.0, 2.0, 6.0]))
    np.testing.assert_allclose(found, [0.45, 0.3, 0.9])


def test_each_part_of_a_policy_falls_in_its_own_year():
    experiment = Experiment(
        spending=[0.01, 0.02], time_to_build=2, financing="labour_tax", corporate_tax=[0.1, 0.2]
    )
    policy = experiment.policy(Parameters(), output=10, spending=1, years=5)
    np.testing.assert_allclose(policy["spending"], [1.1, 1.2, 1, 1, 1])
    np.testing.assert_allclose(policy["levy"], [0.1, 0.2, 0, 0, 0])
    np.testing.assert_allclose(policy["finished"], [1, 1, 1.1, 1.2, 1])
    np.testing.assert_allclose(policy["corporate_tax"], [0.1, 0.2, 0.27, 0.27, 0.27])
    assert (np.diff(policy["public_capital"]) > 1e-6).tolist() == [False, True, True, False]


def test_a_permanent_change_keeps_its_last_value():
    experiment = Experiment(spending=[0.01, 0.02], permanent=True)
    policy = experiment.policy(Parameters(), output=10, spending=1, years=4)
    np.testing.assert_allclose(policy["spending"], [1.1, 1.2, 1.2, 1.2])
    assert not policy["levy"].any()
