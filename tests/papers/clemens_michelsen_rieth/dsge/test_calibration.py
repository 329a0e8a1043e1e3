import pytest

from paperlib.core.errors import (
    ExplosiveError,
    IndeterminacyError,
    InputError,
    SteadyStateError,
)
from paperlib.papers.clemens_michelsen_rieth import dsge


@pytest.mark.parametrize(
    ("changes", "error", "message"),
    [
        ({"phi_pi": 0.9}, IndeterminacyError, "roots of modulus"),
        ({"gamma_s": 0}, ExplosiveError, r"modulus .*1\.00402"),
        ({"non_savers": 0.95}, SteadyStateError, "savers would consume nothing"),
        ({"habit": 1}, InputError, "habit must be at least 0 and below 1"),
        ({"habit": "high"}, InputError, "habit must be a finite number"),
        ({"habbit": 0.5}, InputError, "did you mean 'habit'"),
        ({"financing": "labor tax"}, InputError, "did you mean 'labour_tax'"),
        ({"time_to_build": 1.5}, InputError, "whole number"),
        ({"estimates": "table3"}, InputError, "did you mean 'table_3'"),
    ],
)
def test_impossible_parameters_are_refused_with_the_cause(changes, error, message):
    with pytest.raises(error, match=message):
        dsge.responses(dsge.parameters(**changes))
