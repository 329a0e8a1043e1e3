import numpy as np
import pytest

from paperlib.core.errors import (
    InputError,
)
from paperlib.models.model import Model


def chain(v, p):
    yield "first", v.c == p.alpha
    yield "second", v.k == v.c(-1)
    yield "third", v.y == v.k(+1)


def declared(equations):
    guess = dict.fromkeys("cky", 0)
    return Model(equations, variables="c k y", parameters={"alpha": 0.3}, guess=guess)


def test_a_keyword_wins_over_a_dict_and_the_first_model_stays_as_it_was():
    model = declared(chain)
    assert model.with_parameters({"alpha": 1}, alpha=2).steady_state()["y"] == pytest.approx(2)
    assert model.parameters == {"alpha": 0.3}


@pytest.mark.parametrize(
    ("equations", "message"),
    [
        (lambda v, p: list(chain(v, p))[:2], r"2 equations \('first', 'second'\) for 3"),
        (lambda v, p: [*chain(v, p), ("more", v.c == 1)], r"4 equations .*'more'"),
        (lambda v, p: {"a": v.c == 1, "b": v.k == 1, "d": v.k == v.c}, "no equation contains 'y'"),
        (lambda v, p: {"a": v.c == 1, "b": v.c == 2, "d": v.k == v.y}, "'a', 'b' have too few"),
        (lambda v, p: {"a": v.c - 1}, "'a' must have the form left == right"),
        (lambda v, p: [("a", v.c == 1), ("a", v.k == 1)], "two equations are named 'a'"),
        (lambda v, p: {"a": v.c == p.alpah}, "unknown parameter 'alpah'; did you mean 'alpha'"),
        (lambda v, p: {"a": v.K == 1}, "unknown variable 'K'; did you mean 'k'"),
        (lambda v, p: {"a": v.k(0.5) == 1}, "whole number"),
        (lambda v, p: [v.k == 1], "a pair"),
    ],
)
def test_a_faulty_statement_is_refused_with_its_cause(equations, message):
    with pytest.raises(InputError, match=message):
        declared(equations)


@pytest.mark.parametrize(
    ("changes", "message"),
    [({"alpah": 1}, "did you mean"), ({"alpha": np.nan}, "finite"), ({"alpha": [1, 2]}, "shape")],
)
def test_faulty_parameters_are_refused(changes, message):
    with pytest.raises(InputError, match=message):
        declared(chain).with_parameters(changes)
