"""The sample that a method is given."""

import numpy as np
import pandas as pd
import pytest

from paperlib import InputError, SpecificationWarning, estimate_responses, read_series
from paperlib.estimation.registry import specify
from paperlib.estimation.sample import rounding_error, take_sample


def sample(data, **options):
    return take_sample(data, specify("cholesky", ["g", "y"], **options))


def test_ragged_ends_are_trimmed_and_reported(economy):
    data = economy.series()
    trimmed, notes = sample(data.assign(g=data.g[3:], y=data.y[:-2]))
    np.testing.assert_array_equal(trimmed, data[["g", "y"]][3:-2])
    pd.testing.assert_frame_equal(trimmed, sample(data, start="1950Q4", end="1979-06")[0])
    assert notes == [
        "trimmed 3 rows (1950Q1 to 1950Q3) at the start, for lack of g",
        "trimmed 2 rows (1979Q3 to 1979Q4) at the end, for lack of y",
    ]


def test_logs_are_in_percent_and_taken_once_even_of_unlabelled_rows(economy):
    data = economy.series()[["g", "y"]]
    levels = np.exp(data / 100).reset_index(drop=True)
    np.testing.assert_allclose(sample(levels, log=["G", "y", "g"])[0], data)
    result = estimate_responses(levels, method="lp", variables=["g", "y"], log="y")
    assert result.units == {"y": "Percent"}


def test_the_logarithm_of_zero_is_refused_by_its_date(economy):
    data = economy.series()
    data.loc["1951Q2", "g"] = 0
    with pytest.raises(InputError, match="'g' has no logarithm: it is not positive at 1951Q2"):
        sample(data, log="g", missing="none")


@pytest.mark.parametrize("date", ["1950Q1", "1960Q1", "1979Q4"])
def test_what_cannot_be_computed_is_refused_by_its_date_and_never_trimmed(economy, date):
    data = economy.series()
    data.loc[date, "g"] = 0
    with pytest.raises(InputError, match=f"'g' cannot be computed: y/g divides by zero at {date}"):
        sample(data, define="g=y/g", missing="none")
    assert sample(data, define="g=y/g", omit=date)[0].g.count() == 119


def test_what_cannot_be_computed_does_no_harm_outside_the_sample(economy):
    data = economy.series()
    data.loc["1950Q2", "g"] = -1
    expected = np.log(data.g[2:])
    for cut, options in [(data, {"start": "1950Q3"}), (data.assign(y=data.y[2:]), {})]:
        found, _ = sample(cut, define="g=log(g)", missing="none", **options)
        np.testing.assert_allclose(found.g, expected)
    with pytest.raises(InputError, match="not positive at 1950Q2"):
        sample(data, define="g=diff(log(g))", missing="none", start="1950Q3")


def test_in_a_panel_what_cannot_be_computed_is_refused_by_unit_unless_its_row_is_lost(economy):
    data = economy.panel(30).assign(p=1.0)
    data.loc[("c2", "1951Q1"), "p"] = 0
    specification = specify("panel", ["g", "y"], unit="country", define="g=g/p", missing="none")
    with pytest.raises(InputError, match="g/p divides by zero at 1951Q1 in c2"):
        take_sample(data, specification)
    assert take_sample(data.assign(y=data.y.where(data.p > 0)), specification)[0].g.count() == 119


def test_what_read_series_could_not_compute_is_refused_later(economy, tmp_path):
    economy.series().to_csv(tmp_path / "data.csv")
    data = read_series(tmp_path / "data.csv", ["g", "y"], define="g=g/(date > 1950Q1)")
    with pytest.raises(InputError, match="divides by zero at 1950Q1"):
        sample(data)


def test_a_lag_reaches_before_the_start(economy):
    data = economy.series()
    found, notes = sample(data, define=["g=diff(G, 2)", "y=y/lag(Y)"], start="1951")
    np.testing.assert_allclose(found.g, data.g.diff(2)[4:])
    np.testing.assert_allclose(found.y, (data.y / data.y.shift())[4:])
    assert notes == []


def test_no_misspelt_name_passes_in_silence(economy):
    data, model = economy.series(), {"method": "cholesky", "variables": ["g", "y"], "draws": 0}
    with pytest.warns(SpecificationWarning, match="nothing uses the definition gg=g/t"):
        estimate_responses(data, define="gg=g/t", **model)
    for define in ("g=g/tt", "unused=tt"):
        with pytest.raises(InputError, match="'tt'; did you mean 't'"):
            estimate_responses(data, define=define, **model)


def test_the_rounding_error_is_that_which_rounding_makes():
    exact = pd.Series(np.random.default_rng(0).uniform(0, 50, 20_000))
    assert rounding_error(exact) == 0
    for decimals in (0, 2):
        rounded = exact.round(decimals)
        assert rounding_error(rounded) == pytest.approx((rounded - exact).std(), rel=0.02)


def test_an_identity_is_found_through_rounding_and_logs_but_a_close_fit_is_not_one(economy):
    data = economy.series()
    # At a level of 10 the logarithm magnifies the rounding, and at 1,000 it shrinks it.
    small, large = data.g / 10, data.g * 10
    with pytest.raises(InputError, match="'y' is collinear with 'g'"):
        sample(data.assign(g=small, y=small * 3.3).round(3), log=["g", "y"])
    close = data.assign(g=large, y=large + data.y / 100).round(2)
    assert len(sample(close, log=["g", "y"])[0]) == 120


def test_a_total_is_named_with_its_parts_alone(economy):
    data = economy.series()
    specification = specify("cholesky", ["g", "z", "y", "total"])
    with pytest.raises(InputError, match="'total' is collinear with 'g' and 'y': "):
        take_sample(data.assign(total=data.g + data.y).round(2), specification)


def test_an_instrument_must_vary_after_the_lags_and_no_later(economy):
    data = economy.series()
    with pytest.raises(InputError, match="all zeros after the first lags"):
        sample(data.assign(z=1.0 * (np.arange(120) == 3)), instrument="z")
    assert sample(data.assign(z=1.0 * (np.arange(120) == 4)), instrument="z")[0].z.sum() == 1


def test_in_a_panel_each_unit_loses_its_own_first_lags(economy):
    data, dates = economy.panel(30), np.tile(np.arange(30), 4)
    specification = specify("panel", ["g", "y"], unit="country", instrument="z", lags=2)
    with pytest.raises(InputError, match="all zeros after the first lags"):
        take_sample(data.assign(z=1.0 * (dates == 1)), specification)
    assert take_sample(data.assign(z=1.0 * (dates == 2)), specification)[0].z.sum() == 4
