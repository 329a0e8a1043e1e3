from dataclasses import replace

import pytest

from paperlib.core.errors import InputError
from paperlib.papers.pfeiffer_varga_intveld import (
    BASELINE,
    Parameters,
)


@pytest.mark.parametrize(
    "changes",
    [{"labour_tax": 29.5}, {"employment": 1}, {"public_growth": 1.7}, {"fixed_costs": 0.2}],
)
def test_a_bad_input_is_named(changes):
    with pytest.raises(InputError, match=next(iter(changes))):
        replace(BASELINE, **changes)


@pytest.mark.parametrize(
    "changes",
    [
        {"public_elasticity": -0.1},
        {"public_depreciation": 0},
        {"habit": "high"},
        {"wage_cost": float("nan")},
        {"time_to_build": 2.5},
        {"all_pegged": "yes"},
        {"spending_weights": (0.5, 0.4)},
    ],
)
def test_a_bad_parameter_is_named(changes):
    with pytest.raises(InputError, match=next(iter(changes))):
        Parameters(**changes)


def test_the_docstring_gives_each_fields_symbol_unit_and_source():
    text = " ".join(Parameters.__doc__.split())
    assert "public capital (δg; a fraction per quarter; Table C.1)." in text
    assert "bound_quarters: Quarters at the lower bound (quarters; appendix text)." in text
