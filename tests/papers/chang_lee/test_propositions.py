import pytest

from paperlib.papers.chang_lee.propositions import aggregate_estimates, check_propositions


def test_aggregate_estimates_solve_their_equations():
    elasticity, exponent = aggregate_estimates(4, 4.1, 2, weight=0.5, elasticity=2)
    per_capital = (0.5 * 4**0.5 + 0.5 * 2**0.5) ** 2 / 4
    power = 1 - 1 / elasticity
    assert (0.5 * 4.1**power + 0.5 * 2**power) ** (1 / power) == pytest.approx(4.1 * per_capital)
    assert 2**exponent == pytest.approx(per_capital)


def test_a_mean_cannot_exceed_both_of_its_parts():
    small = check_propositions(100).xs("k < N", level=1)
    assert (small.loc[[1, 3], "Can be fitted"] == 0).all()
    assert (small.loc[[2, 4], "Conclusion holds"] == small.loc[[2, 4], "Data sets"]).all()
