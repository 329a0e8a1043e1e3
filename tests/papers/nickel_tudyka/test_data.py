import zipfile

import numpy as np
import pandas as pd
import pytest
from numpy.testing import assert_allclose

from paperlib.core.errors import DataError
from paperlib.datasets.ameco import pinned_ameco, pinned_files
from paperlib.datasets.sources import fetch
from paperlib.papers import nickel_tudyka as nt
from paperlib.papers.nickel_tudyka.data import CHAPTERS, COUNTRIES

FILES = pinned_files("2018autumn", CHAPTERS["2018autumn"])


@pytest.fixture(scope="module")
def real(need_sources):
    need_sources(*FILES)
    return nt.load_data()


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


def test_the_panel_from_made_up_accounts(tmp_path):
    nominal = {"UVGD": 200, "UIGP": 30, "UIGT": 50, "UXGS": 70, "UMGS": 60, "UCTG": 40, "UCPH": 120}
    real = {"OVGD": 100, "OIGT": 20, "OCTG": 18, "OCPH": 55, "ILRV": 3}
    series = {f"1.0.0.0.{code}": value for code, value in nominal.items()}
    series |= {f"1.1.0.0.{code}": value for code, value in real.items()} | {"1.0.319.0.UDGG": 60}
    rows = ["CODE;1990;1991"]
    for code, value in series.items():
        rows += [f"{area}.{code};NA;{value}" for area in COUNTRIES]
        # West Germany is 80% of the whole in 1991, and grew by a quarter.
        rows.append(f"D_W.{code};{0.64 * value};{0.8 * value}")
    (tmp_path / "AMECO6.TXT").write_text("\n".join(rows))
    panel = nt.load_data(tmp_path)
    expected = {"G": 18, "Y": 100, "I": 30 / 2.5, "C": 55, "P": 2, "D": 60, "TB": 5, "R": 3}
    expected |= {"G_share": 0.2, "I_share": 0.15, "C_share": 0.6}
    assert panel.loc["Italy", 1991].to_dict() == pytest.approx(expected)
    # Levels are spliced, and ratios and rates are West Germany's own.
    assert_allclose(panel.loc["Germany", 1990][["Y", "D", "TB", "R"]], [80, 48, 5, 0.64 * 3])
