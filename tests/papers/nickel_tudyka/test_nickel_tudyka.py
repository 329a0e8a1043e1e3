import tracemalloc
import zipfile

import numpy as np
import pandas as pd
import pytest

from paperlib.core.errors import DataError, InputError
from paperlib.datasets.ameco import pinned_ameco, pinned_files
from paperlib.datasets.sources import fetch
from paperlib.papers import nickel_tudyka as nt
from paperlib.papers.nickel_tudyka import results, robustness
from paperlib.papers.nickel_tudyka.data import CHAPTERS
from paperlib.report.scorecard import published

FILES = pinned_files("2018autumn", CHAPTERS["2018autumn"])


@pytest.fixture(scope="module")
def real(need_sources):
    need_sources(*FILES)
    return nt.load_data()


@pytest.fixture(scope="module")
def panel():
    return nt.stand_in_data()


def test_germany_grows_as_west_germany_did_until_reunification(real):
    west = pinned_ameco("2018autumn", [6]).series("1.1.0.0.OVGD")["D_W"].loc[1970:1991]
    ours = real.loc["Germany", "Y"].loc[1970:1991]
    np.testing.assert_allclose(np.diff(np.log(ours)), np.diff(np.log(west)), atol=1e-12)


def test_real_investment_uses_amecos_own_deflator(real):
    ameco = pinned_ameco("2018autumn", [3])
    nominal, price = (
        ameco.series(c)["ITA"].loc[1970:2010] for c in ("1.0.0.0.UIGP", "3.1.0.0.PIGT")
    )
    np.testing.assert_allclose(real.loc["Italy", "I"].loc[1970:2010], 100 * nominal / price, 1e-4)


def test_forecasts_are_cut_and_the_trend_span_changes_no_observation(real):
    assert real.index.get_level_values("year").max() == 2017
    common = nt.estimate(real, draws=1).model.design
    own = nt.estimate(real, draws=1, trend_span="own", first_year=1960).model.design
    assert common.index.equals(own.index)
    assert len(common.index.unique("country")) == 17
    assert not np.allclose(common.columns, own.columns)


def test_a_users_zipped_vintage_gives_the_same_panel(real, tmp_path):
    with zipfile.ZipFile(tmp_path / "ameco0.zip", "w") as archive:
        for file in FILES:
            archive.write(fetch(file), file.rpartition("_")[2])
    pd.testing.assert_frame_equal(nt.load_data(tmp_path / "ameco0.zip").loc[real.index], real)


def test_a_vintage_without_the_countries_is_refused(tmp_path):
    (tmp_path / "AMECO6.TXT").write_text("CODE;1990\nAUT.1.0.0.0.UVGD;1\n")
    with pytest.raises(DataError, match="no series for Belgium"):
        nt.load_data(tmp_path)


def test_responses_equal_least_squares_worked_by_hand(panel):
    names, ratio = ["G", "Y", "I", "D", "TB"], 90
    sample = panel.query("1970 <= year <= 2010").dropna(subset=names)
    now, before, debt = [], [], []
    for _, rows in sample.groupby("country"):
        values = np.c_[100 * np.log(rows[names[:4]]), rows["TB"]]
        powers = np.vander(np.arange(len(rows)), 3)
        cycles = values - powers @ np.linalg.lstsq(powers, values)[0]
        now, before, debt = [*now, *cycles[1:]], [*before, *cycles[:-1]], [*debt, *rows["D"][:-1]]
    now, impact, lagged = np.array(now), np.zeros((5, 5)), np.zeros((5, 5))
    for k in range(5):
        z = np.c_[before, now[:, :k]]
        both = np.linalg.lstsq(np.c_[z, z * np.c_[debt]], now[:, k])[0]
        lagged[:, k], impact[:k, k] = np.split(both[: 5 + k] + ratio * both[5 + k :], [5])
    inverse = np.linalg.inv(np.eye(5) - impact)
    path = [inverse[0] @ np.linalg.matrix_power(lagged @ inverse, h) for h in range(21)]
    g, i = sample["G_share"].mean(), sample["I_share"].mean()
    # A prior this tight pins every draw to least squares.
    ours = nt.estimate(panel, prior_scale=1e-14, draws=5).responses(ratio)
    np.testing.assert_allclose(ours.estimate, np.array(path) * [g, 1, i, 0.9, 1] / g, atol=1e-5)


def test_the_shock_is_one_per_cent_of_gdp_wherever_spending_is_ordered(panel):
    fitted = nt.estimate(panel, variables=["D", "G", "Y"], draws=50)
    np.testing.assert_allclose(fitted.responses(60).draws[:, 0, :2], [[0, 1]] * 50)
    for responses in nt.spending_and_output(panel, draws=50).values():
        assert responses.variables == ("spending", "output")
        assert responses["spending"][0] == pytest.approx(1)


def test_every_published_number_is_computed_and_the_threshold_is_the_first(panel):
    numbers = results.reported_numbers(panel, draws=100)
    assert set(published("nickel_tudyka").index) <= set(numbers.index)
    fitted = nt.estimate(panel, draws=100)
    low, high = results.debt_range(fitted)
    sums = {
        d: np.median(fitted.responses(d).draws_of("Y").cumsum(1), 0) for d in range(low, high + 1)
    }
    first = next((debt for debt, path in sums.items() if path.min() < 0), np.nan)
    np.testing.assert_equal(numbers["nt.threshold"], first if first > low else np.nan)


def test_the_debt_effect_is_the_cumulative_difference_of_figure_6(panel):
    effect = robustness.debt_effect(nt.estimate(panel, draws=500)).loc["GDP, to year 10"]
    figure = results.main_bands(panel, draws=500)["differences"]["cumulative"]
    expected = figure.loc["Debt 109% less 40%", "Y", 10]
    np.testing.assert_allclose(effect[["median", "16%", "84%"]], expected)
    assert (effect["probability"] > 0.5) == (effect["median"] < 0)


def test_surfaces_at_the_papers_draws_stay_far_below_a_gigabyte(panel):
    tracemalloc.start()
    results.surfaces(panel, points=3)
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    assert peak < 250e6


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"lag": 2}, "did you mean 'lags'"),
        ({"without": ["Grece"]}, "did you mean 'Greece'"),
        ({"without": "Grece"}, "did you mean 'Greece'"),
        ({"variables": ["Y", "D"]}, "must include G"),
        ({"first_year": 2030}, "no G in 2030-2010"),
    ],
)
def test_bad_options_are_named(panel, options, message):
    with pytest.raises(InputError, match=message):
        nt.estimate(panel, **options)


def test_a_result_survives_only_if_mostly_supported_and_never_contradicted():
    chances = {"firm": [0.9, 0.9, 0.2], "contradicted": [0.9, 0.9, 0.1], "weak": [0.9, 0.8, 0.8]}
    effects = pd.DataFrame(chances).rename_axis(columns="measure").stack().to_frame("probability")
    assert robustness.survivors(effects) == ["firm"]
