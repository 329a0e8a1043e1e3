"""`estimate_responses` and `estimate_multiplier`, whatever the method."""

import inspect
import re
import typing

import numpy as np
import pandas as pd
import pytest

from paperlib import InputError, estimate_multiplier, estimate_responses
from paperlib.estimation.calls import Options
from paperlib.estimation.registry import OPTIONS

LP = {"method": "lp", "variables": ["g", "y"], "horizon": 2}
RATIO = {"spending": "g", "output": "y"}


@pytest.mark.parametrize("call", [estimate_responses, estimate_multiplier])
def test_an_editor_sees_the_options_of_the_registry(call):
    assert typing.get_type_hints(call)["options"] == typing.Unpack[Options]
    expected = {name: option.accepts | None for name, option in OPTIONS.items()}
    assert typing.get_type_hints(Options) == expected, "add the option to `Options` in calls.py"


def test_the_docstring_explains_every_option():
    section = inspect.getdoc(estimate_responses).split("Keyword Args:")[1].split("Returns:")[0]
    heads = re.findall(r"^ {4}(\w[\w, ]*):", section, re.MULTILINE)
    assert sorted(", ".join(heads).split(", ")) == sorted(OPTIONS)


def test_numpy_numbers_are_taken_as_plain_ones(economy):
    plain = {"share": 0.25, "rate": 0.01, "lags": 1, "start": 1955, "end": 1975}
    model = {"method": "cholesky", "variables": ["g", "y"], "draws": 0, **RATIO}
    data = economy.series(120).set_axis(pd.period_range("1950", periods=120, freq="Q"))
    found = estimate_multiplier(data, **model, **{k: np.array(v)[()] for k, v in plain.items()})
    assert (found.estimate == estimate_multiplier(data, **model, **plain).estimate).all()


def test_exogenous_values_are_not_taken_for_their_names(economy):
    data = economy.series(120)
    with pytest.raises(InputError, match="exogenous takes names"):
        estimate_responses(data, **LP, exogenous=data[["z"]].shift())


def test_names_are_found_in_any_case_and_rows_in_any_order(economy):
    data = economy.series()
    plain = estimate_multiplier(data, instrument="g", **LP, **RATIO)
    loose = estimate_multiplier(
        data.reset_index()[::-1], instrument="G", spending="G", output="Y", **LP
    )
    np.testing.assert_array_equal(loose.estimate, plain.estimate)
    assert (loose.shock, loose.units) == ("g", {"multiplier": "y per unit of g"})


@pytest.mark.parametrize(
    ("changes", "notes"),
    [
        ({"rate": 0.24}, []),
        ({"log": ["g", "y"], "share": 0.2}, []),
        ({"variables": ["y", "g"], "instrument": "z"}, []),
        ({"variables": ["y", "g"]}, ["the shock is to the first variable, y, not to g"]),
        ({"log": "y"}, ["only one of spending and output is in logs"]),
        (
            {"log": ["g", "y"]},
            ["without --share, series in logs give an elasticity, not a multiplier"],
        ),
        ({"share": 20}, ["a share of 20 puts spending above output; 20% is 0.2"]),
        ({"rate": 1}, ["a rate of 1 is 100% a period; 1% is 0.01"]),
    ],
)
@pytest.mark.filterwarnings("ignore::paperlib.SpecificationWarning")
def test_a_likely_slip_gets_a_note(economy, changes, notes):
    result = estimate_multiplier(economy.series(), **LP | RATIO | changes)
    assert result.diagnostics["notes"] == notes


@pytest.mark.parametrize(
    ("changes", "cause"),
    [
        ({"share": 0}, "share must be a positive number"),
        ({"rate": -1}, "rate must be a number above -1"),
        ({"output": "z"}, "'z' is not among the variables"),
        ({"output": "G"}, "spending and output are both 'g'"),
    ],
)
def test_a_bad_ratio_is_refused(economy, changes, cause):
    with pytest.raises(InputError, match=cause):
        estimate_multiplier(economy.series(), **LP | RATIO | changes)
