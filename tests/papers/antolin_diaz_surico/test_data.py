import numpy as np
import pandas as pd
import pytest
from numpy.testing import assert_allclose

from paperlib import SourceUnavailableError
from paperlib.papers import antolin_diaz_surico as ads
from paperlib.papers.antolin_diaz_surico import sources, stand_in
from paperlib.papers.antolin_diaz_surico.data import QUARTERS, _productivity
from paperlib.papers.antolin_diaz_surico.specification import BASELINE
from paperlib.timeseries.disaggregation import annual_means

FILES = "RZDAT.xlsx gd_qua.csv BCLDatabase_online_v2.3.xlsx quarterly_tfp.xlsx JSTdatasetR6.xlsx lazarus_paneldata.csv Section1All_xls.xlsx"  # noqa: E501


@pytest.fixture(scope="module")
def real(need_sources):
    need_sources(*FILES.split())
    return ads.load_data()


def test_the_real_data_have_the_papers_sample_and_share(real):
    assert real[list(BASELINE)].dropna().shape == (504, 7)
    assert np.exp(real.spending - real.gdp).median() == pytest.approx(0.19, abs=0.005)
    assert real.notna().equals(ads.stand_in_data().notna())


def test_the_stand_in_is_its_scripts_draw_and_not_the_real_data(real, shared_innovations):
    drawn = stand_in.simulation(real, np.random.default_rng(0))
    tables = (ads.stand_in_data(), drawn.sample(drawn.draws), real)
    ours, plain, observed = map(ads.BOOK.series, tables)
    assert shared_innovations(ours, plain).min() > 0.5
    assert shared_innovations(ours, observed).abs().max() < 3.5 / np.sqrt(len(real))
    assert (ours[["rate", "debt"]] > 0).all(axis=None)


def test_the_parts_add_up_to_the_totals(real):
    levels = np.exp(real.loc["1929":]).groupby(lambda quarter: quarter.year).mean()
    public = levels.public_consumption + levels.public_investment + levels.public_rd
    private = levels.consumption + levels.investment + levels.exports - levels.imports
    # The totals come from an earlier vintage of the accounts than the parts.
    np.testing.assert_allclose(public, levels.spending, rtol=0.04)
    np.testing.assert_allclose(public + private, levels.gdp, rtol=0.03)


def test_interpolation_keeps_the_yearly_values(real):
    yearly = real.tfp_unadjusted.groupby(real.index.year).mean()
    np.testing.assert_allclose(yearly, np.log(sources.bergeaud_cette_lecat().tfp[yearly.index]))


def test_the_trend_in_utilisation_stays_in_tfp(real):
    used = annual_means(real.tfp_unadjusted - real.tfp).to_numpy()
    second = np.diff(np.eye(len(used)), 2, axis=0)
    trend = np.linalg.solve(np.eye(len(used)) + 6.25 * second.T @ second, used)
    np.testing.assert_allclose(annual_means(real.tfp_trend_adjusted - real.tfp), trend, atol=1e-8)


def test_the_library_never_falls_back_to_the_stand_in(monkeypatch, tmp_path):
    monkeypatch.setenv("PAPERLIB_DATA", str(tmp_path))
    monkeypatch.setenv("PAPERLIB_CACHE", str(tmp_path))
    with pytest.raises(SourceUnavailableError, match="RZDAT"):
        ads.load_data()


YEARS = np.arange(1890, 2016)
# Fractions of GDP, by code in the national accounts.
NIPA = {"DPCERC": 0.6, "A006RC": 0.2, "B020RC": 0.07, "B021RC": 0.05}
NIPA |= {"A997RC": 0.04, "A542RC": 0.02, "A991RC": 0.08, "A788RC": 0.01, "A798RC": 0.02}
NIPA |= {"A799RC": 0.03, "Y694RC": 0.025, "Y006RC": 0.015}


def yearly(series):
    return series.groupby(series.index.year).mean()


@pytest.fixture(scope="module")
def simulated():
    """A made-up economy's true logs, its yearly series, `load_data` on its files, and those."""
    rng = np.random.default_rng(0)

    def walks(index, names, drift):
        steps = rng.normal(drift, 0.01, (len(index), len(names)))
        return pd.DataFrame(steps.cumsum(axis=0), index, names)

    logs = walks(QUARTERS, ["gdp", "spending", "prices", "people"], 0.005) + np.array(
        [8, 6, -3, 11]
    )
    # People come in thousands, totals in billions, and the national accounts in millions.
    real, nominal = (np.exp(logs.people + logs.gdp + prices) / 1e6 for prices in (0, logs.prices))
    accounts = pd.DataFrame(
        {"pop": np.exp(logs.people), "pgdp": np.exp(logs.prices), "rgdp": real, "ngdp": nominal}
    ).assign(
        ngov=nominal * np.exp(logs.spending - logs.gdp),
        rgdp_pott6=1.1 * real,
        news=0.3 * nominal.shift(),
        ndeficit_nipa=0.04 * nominal,
        pubfeddebt_treas=0.5 * nominal[:-1],
        tbill_interp=pd.Series(3.0, QUARTERS).loc["1915":],
    )
    nipa = pd.DataFrame({code: 1e3 * share * nominal for code, share in NIPA.items()})
    annual = np.exp(yearly(np.log(nipa))).loc[1929:].assign(B822RG=2.0, A191RG=1.0)
    parts = "CDURNOM CNDURNOM PRODURNO NONRESNO IRESNOM XPTNOM MPTNOM"
    gordon = np.exp(walks(QUARTERS, parts.split(), 0.01)).assign(CPRATE=5.0)
    gordon.loc[:"1914", "CPRATE"] = 8.0
    names = "rgdpbarro rconsbarro iy gdp exports imports tfp per_hour capital patents"
    history = np.exp(walks(YEARS, names.split(), 0.02))
    files = {
        "ramey_zubairy": accounts,
        "balke_gordon": gordon,
        "macrohistory": history,
        "bergeaud_cette_lecat": history,
        "patents": history.patents,
        "national_accounts": (annual, nipa.loc["1947":]),
        "fernald": walks(QUARTERS, ["dtfp", "dtfp_util", "dLP", "dhours"], 0).diff().loc["1947":],
    }
    with pytest.MonkeyPatch.context() as patch:
        for name, table in files.items():
            patch.setattr(sources, name, lambda table=table: table)
        return logs, history, ads.load_data(), files


def test_quantities_are_logs_of_real_dollars_a_head(simulated):
    logs, _, data, _ = simulated
    assert_allclose(data[["gdp", "spending"]], logs[["gdp", "spending"]])
    shares = {"potential": 1.1, "consumption": 0.6, "investment": 0.2, "exports": 0.07}
    shares |= {"imports": 0.05, "public_consumption": 0.14, "public_investment": 0.05}
    for name, share in (shares | {"public_rd": 0.01}).items():
        gap = data[name] - logs.gdp
        assert_allclose(np.exp(gap.loc["1947":]), share, err_msg=name)
        assert_allclose(np.exp(yearly(gap).loc[1929:1946]), share, rtol=1e-6, err_msg=name)
    assert_allclose(data.spending_own_prices, logs.spending - np.log(2))


def test_ratios_and_the_rate_are_fractions(simulated):
    logs, _, data, _ = simulated
    assert_allclose(data[["news", "deficit", "debt"]][1:-1], [[0.3, 0.04, 0.5]] * 502)
    # Commercial paper paid 8% before 1915, and 2 points more than bills afterwards.
    assert_allclose(data.rate[["1914Q4", "1915Q1"]], [0.06, 0.03])
    # The last quarter's debt is the one before, and a quarter of the deficit at annual rates.
    growth = np.exp((logs.gdp + logs.prices + logs.people).diff().iloc[-1])
    assert data.debt.iloc[-1] == pytest.approx(0.5 / growth + 0.01)


def test_early_years_grow_as_the_historical_series_do(simulated):
    logs, history, data, _ = simulated
    deflator, means, old = yearly(logs.prices + logs.people), yearly(data), np.log(history)
    expected = {
        "consumption": old.rconsbarro,
        "investment": old.iy + old.gdp - deflator,
        "exports": old.exports - deflator,
        "imports": old.imports - deflator,
        "patents": old.patents - yearly(logs.people),
        "productivity": old.per_hour,
        "hours": old.gdp - old.per_hour,
    }
    for name, series in expected.items():
        assert_allclose(
            means[name].diff().loc[:1929], series.diff().loc[:1929], atol=1e-6, err_msg=name
        )


def test_each_version_of_tfp_takes_out_its_part_of_utilisation(simulated):
    _, history, data, _ = simulated
    old, means = np.log(history), yearly(data)
    # The capital share is 0.3, delta / (r + delta) is 2/3, and effort's elasticity is 1/2.
    capital = 0.3 * 2 / 3 * (old.per_hour - old.capital)
    both = capital + 0.7 / 2 * (old.rgdpbarro - old.rconsbarro)
    second = np.diff(np.eye(len(both)), 2, axis=0)
    trend = np.linalg.solve(np.eye(len(both)) + 6.25 * second.T @ second, both)
    removed = {"tfp_unadjusted": 0, "tfp": both - both.mean(), "tfp_trend_adjusted": both - trend}
    for name, part in (removed | {"tfp_capital_adjusted": capital - capital.mean()}).items():
        assert_allclose(means[name], old.tfp - part, atol=1e-6, err_msg=name)


def test_each_series_takes_its_quarters_from_its_own_indicator(simulated, monkeypatch):
    _, history, data, files = simulated
    for name, table in files.items():
        monkeypatch.setattr(sources, name, lambda table=table: table)
    users = {"dtfp": {"tfp_unadjusted"}, "dLP": {"productivity"}, "dhours": {"hours"}}
    users["dtfp_util"] = {"tfp", "tfp_trend_adjusted", "tfp_capital_adjusted"}
    for column, names in users.items():
        other = files["fernald"].assign(**{column: files["fernald"][column] ** 2})
        monkeypatch.setattr(sources, "fernald", other.copy)
        moved = (_productivity(data.gdp, history) - data).abs().max() > 1e-6
        assert set(moved.index[moved]) == names
