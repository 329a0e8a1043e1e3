"""The units that results state, and the warnings about `share`."""

import re
import warnings
from pathlib import Path

import numpy as np
import pandas as pd
import pytest

from paperlib import SpecificationWarning, estimate_multiplier, estimate_responses, example_data
from paperlib.report.diagnostics import describe

SAMPLES = Path(__file__).parents[1] / "user_data" / "samples"
LEVELS = pd.read_csv(SAMPLES / "00-reference.csv", index_col="date")[["g", "y"]]
LOGS = np.log(LEVELS)
US = example_data()[["realgovt", "realgdp"]].set_axis(["g", "y"], axis=1)
YEARS = US.groupby(US.index.year).mean()
MODEL = {"method": "cholesky", "variables": ["g", "y"], "lags": 1, "horizon": 8, "draws": 0}
BOTH = {"log": ["g", "y"]}
DEFINED = {"define": ["g=log(g)", "y=log(y)"]}
OVER_TREND = {"define": ["g=g/trend(y, 1)", "y=y/trend(y, 1)"]}
FOR_LOGS, ELASTICITY, ONE = "is for series in logs", "an elasticity", "only one of spending"

CASES = {
    "levels": (LEVELS, {}, None),
    "levels, share": (LEVELS, {"share": 0.2}, "seem to be in levels.*5 times it"),
    "trillions, share": (US / 1000, {"share": 0.1}, FOR_LOGS),
    "trillions": (US / 1000, {}, None),
    "years, share": (YEARS, {"share": 0.2}, FOR_LOGS),
    "--log, share": (LEVELS, BOTH | {"share": 0.2}, None),
    "--log": (LEVELS, BOTH, f"{ELASTICITY}.*are in 100 times logs.*averages 0.2"),
    "--log, far share": (US, BOTH | {"share": 0.2}, "--share is 0.2, but .* averages 0.1"),
    "--log, share in percent": (LEVELS, BOTH | {"share": 20}, "averages 0.2"),
    "--log, two units": (LEVELS * [1000, 1], BOTH | {"share": 0.3}, None),
    "--log of logs": (LOGS, BOTH | {"share": 0.2}, "look like logs already"),
    "logs, share": (LOGS, {"share": 0.2}, None),
    "logs": (LOGS, {}, f"{ELASTICITY}.*seem to be in natural logs"),
    "logs per head": (np.log(US / 3e5), {}, ELASTICITY),
    "logs of trillions": (np.log(US / 700), {}, ELASTICITY),
    "logs of years": (np.log(YEARS), {}, ELASTICITY),
    "100 logs, share": (100 * LOGS, {"share": 0.2}, None),
    "100 logs": (100 * LOGS, {}, f"{ELASTICITY}.*100 times logs"),
    "defined, share": (LEVELS, DEFINED | {"share": 0.2}, None),
    "defined": (LEVELS, DEFINED, f"{ELASTICITY}.*are in natural logs"),
    "defined, far share": (US, DEFINED | {"share": 0.2}, "averages 0.1"),
    "defined and --log": (LEVELS, {"define": "g=log(g)*100", "log": "y", "share": 0.2}, None),
    "--log beside 100 logs": (LEVELS.assign(y=100 * LOGS.y), {"log": "g", "share": 0.2}, None),
    "over trend": (LEVELS, OVER_TREND, None),
    "over trend, share": (LEVELS, OVER_TREND | {"share": 0.2}, "are in levels"),
    "came over trend": (LEVELS / LEVELS.y.mean(), {}, None),
    "came over trend, share": (LEVELS / LEVELS.y.mean(), {"share": 0.2}, FOR_LOGS),
    "percent of trend, share": (100 * LEVELS / LEVELS.y.mean(), {"share": 0.2}, FOR_LOGS),
    "indexes, share": (100 * LEVELS / LEVELS.iloc[0], {"share": 0.2}, None),
    "gaps, share": (100 * (LOGS - LOGS.mean()), {"share": 0.2}, None),
    "gaps": (LEVELS - LEVELS.mean(), {}, None),
    "small numbers": (100 * (LOGS - LOGS.mean()) / 2 + 15, {}, None),
    "one under --log": (LEVELS, {"log": "y", "share": 0.2}, ONE),
    "one in logs": (LEVELS.assign(g=LOGS.g), {"share": 0.2}, ONE),
    "two kinds of logs": (LOGS * [1, 100], {"share": 0.2}, "100 times its size"),
    "--log beside logs": (LEVELS.assign(y=LOGS.y), {"log": "g", "share": 0.2}, "0.01 times its"),
    "growth": (
        LEVELS,
        {"define": ["g=diff(log(g))", "y=log(y)", "y=y-lag(y)"], "share": 0.2},
        "growth rates of g and y",
    ),
}


@pytest.mark.parametrize("case", CASES)
def test_a_share_that_does_not_suit_the_series_gets_one_warning(case):
    data, options, expected = CASES[case]
    with warnings.catch_warnings(record=True) as caught:
        warnings.simplefilter("always")
        result = estimate_multiplier(data, spending="g", output="y", **MODEL, **options)
    texts = [str(one.message) for one in caught]
    assert len(texts) == (expected is not None), texts
    assert result.diagnostics.get("warnings", []) == texts
    if expected:
        assert re.search(expected, texts[0])
        assert (caught[0].category, caught[0].filename) == (SpecificationWarning, __file__)
        assert describe(result).count(f"warning: {texts[0]}") == 1


def test_a_warning_changes_no_number_and_keeps_the_note():
    ratio = {"spending": "g", "output": "y", "trend": True}
    with pytest.warns(UserWarning, match=FOR_LOGS):
        result = estimate_multiplier(LEVELS, share=0.2, **MODEL, **ratio)
    assert result.estimate[8, 0] == pytest.approx(1.6181 / 0.2, abs=1e-3)
    with pytest.warns(UserWarning, match=ELASTICITY):
        result = estimate_multiplier(LEVELS, **BOTH, **MODEL, **ratio)
    assert result.estimate[8, 0] == pytest.approx(1.4368 * 0.2, abs=1e-4)
    assert ELASTICITY in result.diagnostics["notes"][0]
    assert sum(ELASTICITY in line for line in describe(result)) == 1


@pytest.mark.parametrize(
    ("data", "options", "unit"),
    [
        (LEVELS, {}, None),
        (US / 1000, {}, None),
        (100 * LOGS, {}, None),
        (LEVELS, {"log": "y"}, "Percent"),
        (LEVELS, {"define": "y=100*log(y/g)"}, "Percent"),
        (LEVELS, {"define": ["a=log(y)-log(g)", "y=(a+1)/0.01"]}, "Percent"),
        (LEVELS, {"define": "y=log(y)"}, "Log points"),
        (LEVELS, {"define": "y=exp(log(y))"}, None),
        (LEVELS, {"define": "y=log(y)*g"}, None),
        (LEVELS, {"define": "y=100*diff(log(y))"}, "Percentage points of growth"),
        (LEVELS, {"define": "y=400*diff(log(y))"}, "Log points times 400 of growth"),
        (LOGS, {}, "Log points (a guess from the values)"),
    ],
)
def test_responses_state_their_units_and_the_size_of_the_shock(data, options, unit):
    result = estimate_responses(data, **MODEL, **options)
    assert result.units.get("y") == unit
    (line,) = (line for line in describe(result) if line.startswith("units: "))
    assert f"y in {unit.lower() if unit else 'their own units'};" in line
    assert line.endswith(f"deviation, and moves g by {result.estimate[0, 0]:.3g} on impact")


def test_a_logarithm_taken_twice_gets_a_warning():
    with pytest.warns(SpecificationWarning, match="takes the logarithm again"):
        estimate_responses(LEVELS, define="y=log(y)", log="y", **MODEL)
