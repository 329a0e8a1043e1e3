from types import SimpleNamespace

import numpy as np
import pandas as pd
import pytest
from numpy.testing import assert_allclose

from paperlib.papers.clemens_michelsen_rieth import svar
from paperlib.papers.clemens_michelsen_rieth.svar import data as loaders
from paperlib.papers.clemens_michelsen_rieth.svar import (
    weather,
)
from paperlib.papers.clemens_michelsen_rieth.svar.data import (
    load_euro_area,
    stand_in_euro_area,
    winter_temperature,
)
from paperlib.papers.clemens_michelsen_rieth.svar.series import (
    QUARTERS,
    SPENDING,
    VARIABLES,
    WEATHER,
)
from paperlib.papers.clemens_michelsen_rieth.svar.stand_in import simulation

SOURCES = [
    "latifi_data.xlsx",
    "cepremap_rawdata.RData",
    "oecd_tax_revenue.csv",
    "Section1All_xls.xlsx",
    "WTISPLC.csv",
    *(f"ameco_2023_AMECO{chapter}.TXT" for chapter in (1, 3, 6, 7)),
]


@pytest.fixture(scope="module")
def real(need_sources):
    need_sources(*SOURCES)
    return svar.load_data()


def test_the_stand_in_is_its_scripts_draw_and_not_the_real_data(
    need_sources, real, data, shared_innovations
):
    need_sources("dwd_TEMPERATURE.rda")
    drawn = simulation(real.join(winter_temperature()), np.random.default_rng(0))
    tables = (data, drawn.sample(drawn.draws), real)
    ours, plain, observed = (np.log(table[list(VARIABLES)]) for table in tables)
    assert shared_innovations(ours, plain).min() > 0.5
    # The shared programmes and trends give any draw about 0.07. Chance adds a standard error of
    # 0.1, since only the 112 quarters from 1991 have government investment's own innovations.
    assert shared_innovations(ours, observed).abs().max() < 0.07 + 3 * 0.1


def test_the_reconstruction_has_the_right_units_and_no_break(real, data):
    assert [*real, WEATHER] == list(data) and real.index.equals(data.index)
    assert real.notna().all(axis=None)
    # In 2015 real and nominal coincide, so AMECO's GDP fixes the workbook's unstated unit.
    year = real.loc["2015"].mean()
    assert year["gdp"] == pytest.approx(year["nominal_gdp"], rel=0.005)
    assert year[SPENDING] / year["gdp"] == pytest.approx(0.026, abs=0.002)
    growth = np.log(real[[*VARIABLES, "population"]]).diff().loc["1991Q1"]
    assert growth.abs().max() < 0.1 and growth["population"] < 0.005
    euro_area, simulated = load_euro_area(), stand_in_euro_area()
    assert list(euro_area.index) == list(simulated.index)
    assert (euro_area[SPENDING] / euro_area["gdp"]).between(0.015, 0.06).all()


def test_the_winters_are_the_known_ones(need_sources, data):
    need_sources("dwd_TEMPERATURE.rda")
    degrees = winter_temperature()
    assert (degrees[degrees.index.quarter.isin([2, 3])] == 0).all()
    assert degrees.mean() == pytest.approx(0, abs=1e-12)
    # December 2010 was the coldest in decades, and early 1990 the mildest start of a year.
    assert str(degrees[degrees.index.quarter == 4].idxmin()) == "2010Q4"
    assert weather.first_quarters(data.assign(**{WEATHER: degrees}))["rank"]["1990Q1"] == 1


@pytest.fixture
def made_up(tmp_path, monkeypatch):
    """Sources that report an economy in which nothing moves but reunification and two prices."""
    years, quarters = range(1970, 2019), QUARTERS.astype(str)
    billions = {"gdp_OECD": 3000, "cons_OECD": 1700, "inv_OECD": 600, "exp_OECD": 550}
    others = "budgetbalance_interp yield cpi unemp reer tb dax ifo_erw"
    workbook = pd.DataFrame(
        {name: 100 * np.log(1e9 * value) for name, value in billions.items()}, quarters
    ).assign(interbank=5, infl=2, **dict.fromkeys(others.split(), 1))
    workbook.to_excel(tmp_path / "latifi_data.xlsx", sheet_name="data")
    taxes = pd.DataFrame({"TIME": years, "LOCATION": "DEU", "MEASURE": "PC_GDP", "Value": 35})
    taxes.to_csv(tmp_path / "oecd_tax_revenue.csv")
    with pd.ExcelWriter(tmp_path / "Section1All_xls.xlsx") as file:
        for sheet, growth in {"T10106-Q": 0.007, "T10109-Q": 0.01}.items():
            row = [1, "GDP", "code", *np.exp(growth * np.arange(196))]
            table = pd.DataFrame([row], columns=["Line", "Title", "Code", *quarters])
            table.to_excel(file, sheet_name=sheet, startrow=7, index=False)
    oil = pd.DataFrame({"WTISPLC": np.exp(0.03 * np.arange(196))}, QUARTERS.to_timestamp())
    oil.to_csv(tmp_path / "WTISPLC.csv")
    # West Germany's value and united Germany's, which begins in 1991.
    ameco = {"NPTD": (64e3, 80e3), "UVGD": (1200, 1500), "UIGG": (20, 36), "UIGT": (200, 300)}
    ameco |= {"PVGD": (70, 90), "RWCDV": (50, 50)}

    def series(code, countries):
        table = pd.DataFrame([ameco[code.rpartition(".")[2]]] * 49, years, ["D_W", "DEU"], float)
        table.loc[:1990, "DEU"] = np.nan if "D_W" in countries else 50
        return table[countries]

    eurostat = pd.concat(
        pd.DataFrame({"country": country, "period": QUARTERS[100:].to_timestamp()})
        for country in ("DE", "FR", "IT", "ES")
    ).assign(pubinves=30, definves=150, inves=120, conso=300, gdp=500, totrev=250, defgdp=125)
    monkeypatch.setattr(loaders, "fetch", lambda name: tmp_path / name)
    monkeypatch.setattr(loaders, "pinned_ameco", lambda *_: SimpleNamespace(series=series))
    monkeypatch.setattr(
        loaders, "read_r_table", lambda *_, **__: eurostat.assign(pubcons=100, pop=5e6)
    )


def test_germany_from_made_up_sources(made_up):
    table = svar.load_data()
    means = table.groupby(table.index.year).mean()
    # Government does 12% of investment in united Germany, and grants add 22% to that.
    expected = {SPENDING: 72 * 1.22, "private_investment": 528, "private_consumption": 1700}
    expected |= {"gdp": 3000, "taxes": 1050, "government_consumption": 550, "population": 80}
    expected |= {"gdp_deflator": 100 * np.log(90), "real_wage": 100 * np.log(50)}
    expected |= {"real_rate": 3, "us_growth": 0.7, "oil_growth": 2}
    for year, nominal in {1980: 1200, 1990: 1200, 1991: 1500, 2010: 1500}.items():
        assert means.loc[year, list(expected)].to_dict() == pytest.approx(expected)
        assert means.loc[year, "nominal_gdp"] == nominal


def test_the_euro_area_is_real_and_per_head(made_up):
    table = load_euro_area()
    assert len(table) == 3 * 80
    assert_allclose(table.loc["FR"].iloc[0], np.array([20, 100, 300, 500, 200, 80]) / 5)


def test_only_december_to_march_count_as_winter(monkeypatch):
    months = pd.period_range("1970-01", "2018-12", freq="M")
    # Each month of 1990 is warmer than in other years by its number, which lifts the norm by 1/49.
    monthly = pd.Series(months.month * (1.0 + (months.year == 1990)), months)
    monkeypatch.setattr(loaders, "fetch", str)
    monkeypatch.setattr(loaders, "read_r_series", lambda *_: monthly)
    assert_allclose(winter_temperature().loc["1990"], np.array([6, 0, 0, 12]) / 3 * 48 / 49)
