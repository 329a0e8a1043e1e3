"""Mixed frequencies are picked apart or refused, and finer series are aggregated."""

from pathlib import Path

import numpy as np
import pandas as pd
import pytest
from pandas.tseries.holiday import USFederalHolidayCalendar

from paperlib.core.errors import InputError
from paperlib.user_data.reader import read_series
from paperlib.user_data.series.frequency import at_frequency
from paperlib.user_data.series.time_column import split_by_frequency
from paperlib.user_data.tables.selection import Selection
from paperlib.user_data.tables.table import Table

SAMPLES = Path(__file__).parents[1] / "samples"
MONTHS = pd.period_range("2000-01", "2005-12", freq="M", name="date")
MONTHLY = pd.DataFrame({"g": np.random.default_rng(0).integers(100, 200, 72) * 1.0}, MONTHS)
QUARTERLY, ANNUAL = (MONTHLY.groupby(MONTHS.asfreq(code)).sum() for code in "QY")


def by_loop(series, code, how="mean"):
    """Each period's aggregate, one period at a time."""
    dates = series.index
    periods = dates.asfreq(code) if isinstance(dates, pd.PeriodIndex) else dates.to_period(code)
    reduce = {"mean": np.mean, "sum": np.sum, "last": lambda values: values[-1]}[how]
    return [reduce(series[periods == one].dropna().to_numpy()) for one in periods.unique()]


def rows(frame, form):
    return [f"{date.strftime(form)},{value}" for date, value in frame.g.items()]


def with_totals(form, total, parts=QUARTERLY):
    return [
        line
        for year in ANNUAL.index
        for line in rows(parts.loc[str(year) : str(year)], form) + rows(ANNUAL.loc[[year]], total)
    ]


@pytest.fixture
def read(tmp_path):
    def read(*files, columns=("g",), **options):
        paths = [tmp_path / f"{number}.csv" for number in range(len(files))]
        for path, lines in zip(paths, files, strict=True):
            path.write_text("\n".join(lines))
        return read_series(paths, columns, **options)

    return read


def assert_same(frame, expected):
    assert frame.index.equals(expected.index)
    np.testing.assert_allclose(frame, expected)


def test_years_and_then_quarters():
    path = SAMPLES / "01-annual-then-quarterly.csv"
    with pytest.raises(InputError, match=r"annual \('1955'.*quarterly.*--frequency quarterly"):
        read_series(path, ["g", "y"])
    clean = read_series(SAMPLES / "00-reference.csv", ["g", "y"])
    assert_same(read_series(path, ["g", "y"], frequency="quarterly"), clean)
    assert read_series(path, ["g"], frequency="annual").g.iloc[[0, -1]].tolist() == [7904, 29914]
    with pytest.raises(InputError, match="cannot be made monthly"):
        read_series(path, ["g"], frequency="monthly")


TOTALS = {
    "years": ["date,g", *with_totals("%YQ%q", "%Y")],
    "no heading": [",g", *rows(ANNUAL, "%Y"), *rows(QUARTERLY, "%Y Q%q")],
    "colons": ["date,g", *with_totals("%Y:%q", "%Y")],
    "points": ["date,g", *with_totals("%Y.%q", "%Y")],
    "digits": ["when,g", *with_totals("%Y%q", "%Y")],
    "days": ["date,g", *with_totals("%Y-%m-%d", "%Y")],
    "words": ["date,g", *with_totals("%YQ%q", "%Y Total")],
    "bare totals": ["date,g", *with_totals("%YQ%q", "Total")],
    "fiscal": ["date,g", *with_totals("FY%Y Q%q", "FY%Y")],
    **{
        f"two columns, {word!r}": ["year,quarter,g", *with_totals("%Y,%q", f"%Y,{word}")]
        for word in ("Annual", "", "Total", "0", "5")
    },
    "Q05": ["year,period,g", *with_totals("%Y,Q0%q", "%Y,Q05")],
}


@pytest.mark.parametrize("layout", TOTALS)
def test_annual_totals_among_quarters(read, layout):
    frame = read(TOTALS[layout])
    assert_same(frame, QUARTERLY)
    assert "used the quarterly rows, and left out the annual" in " ".join(frame.attrs["notes"])
    assert_same(read(TOTALS[layout], frequency="annual"), ANNUAL)


@pytest.mark.parametrize(
    ("header", "form", "total"),
    [
        ("year,period,g", "%Y,M%m", "%Y,M13"),
        ("date,g", "%YM%m", "%YM13"),
        ("date,g", "%Y %b", "%Y"),
        ("date,g", "%Y-%m", "%Y"),
        ("date,g", "%Y%m", "%Y"),
        ("date,g", "%Y%m", "%Y13"),
        ("year,month,g", "%Y,%B", "%Y,Annual"),
    ],
)
def test_annual_rows_among_months(read, header, form, total):
    lines = [header, *with_totals(form, total, MONTHLY)]
    assert_same(read(lines), MONTHLY)
    assert_same(read(lines, frequency="annual"), ANNUAL)
    assert_same(read(lines, frequency="quarterly", aggregate="sum"), QUARTERLY)


def test_years_quarters_and_months(read):
    lines = ["date,g", *rows(ANNUAL, "%Y"), *rows(QUARTERLY, "%Y Q%q"), *rows(MONTHLY, "%Y %b")]
    with pytest.raises(InputError, match=r"annual.*quarterly.*monthly.*--frequency"):
        read(lines)
    for frequency, frame in {"annual": ANNUAL, "quarterly": QUARTERLY, "monthly": MONTHLY}.items():
        assert_same(read(lines, frequency=frequency), frame)


@pytest.mark.parametrize("side", ["start", "end"])
@pytest.mark.parametrize("years", [5, 40])
@pytest.mark.parametrize("form", ["%Y-%m-%d", "%YQ%q"])
def test_dates_whose_spacing_changes(read, side, years, form):
    early = pd.DataFrame({"g": 150.0}, pd.period_range(end="1999", periods=years, freq="Y"))
    both = pd.concat([part.asfreq("D", how=side).dropna() for part in (early, QUARTERLY)])
    lines = ["date,g", *rows(both, form)]
    if years > len(QUARTERLY):
        with pytest.raises(InputError, match=r"annual.*quarterly.*--frequency"):
            read(lines)
    else:
        assert "used the quarterly rows, and left out the annual" in read(lines).attrs["notes"][0]
    assert_same(read(lines, frequency="quarterly"), QUARTERLY)
    assert_same(read(lines, frequency="annual"), early)


def test_wider_steps_in_the_middle_are_gaps(read):
    gappy = MONTHLY.drop(MONTHS[[13, 14, 16, 17, 19, 20, 22, 23, 25, 26]])
    assert_same(read(["date,g", *rows(gappy, "%Y-%m")]), gappy)


def test_quarters_typed_in_two_ways_are_one_frequency(read):
    for cut in (12, 23):
        lines = ["date,g", *rows(QUARTERLY[:cut], "%YQ%q"), *rows(QUARTERLY[cut:], "%Y-%m-%d")]
        assert_same(read(lines), QUARTERLY)


def test_fiscal_dates_do_not_join_calendar_ones_in_silence(read):
    def joined(frame, form, other):
        files = ["date,g", *rows(frame, form)], ["date,y", *rows(frame, other)]
        return " ".join(read(*files, columns=["g", "y"]).attrs["notes"])

    assert "joined to calendar years" in joined(ANNUAL, "FY%Y", "%Y")
    assert "calendar" not in joined(ANNUAL, "FY%Y", "FY%y")
    with pytest.raises(InputError, match="parts of fiscal years"):
        joined(QUARTERLY, "FY%Y Q%q", "%YQ%q")


@pytest.mark.parametrize("how", ["mean", "sum", "last"])
def test_monthly_rates_beside_quarters(how):
    files = [SAMPLES / "00-reference.csv", SAMPLES / "21-monthly.csv"]
    frame = read_series(files, ["g", "r"], frequency="quarterly", aggregate=how)
    rates = pd.read_csv(files[1]).r.to_numpy().reshape(40, 3)
    expected = {"mean": rates.mean(axis=1), "sum": rates.sum(axis=1), "last": rates[:, 2]}[how]
    np.testing.assert_allclose(frame.r, expected)


@pytest.mark.parametrize("how", ["mean", "sum", "last"])
def test_a_part_of_a_period_is_missing(how):
    holed = MONTHLY[1:-1].drop(MONTHS[30])
    holed.loc["2001-01"] = np.nan
    frame, notes = at_frequency(holed, "quarterly", how)
    lacking = frame.g.isna().to_numpy()
    assert list(frame.index[lacking].astype(str)) == ["2000Q1", "2001Q1", "2002Q3", "2005Q4"]
    np.testing.assert_allclose(frame.g[~lacking], np.array(by_loop(MONTHLY.g, "Q", how))[~lacking])
    assert "2000Q1, 2001Q1, 2002Q3, 2005Q4" in notes[-1]


def test_half_years(read):
    lines = ["date,g", *(f"{2000 + n // 2}-S{n % 2 + 1},{100 + n}" for n in range(7))]
    frame = read(lines, frequency="annual", aggregate="sum")
    np.testing.assert_array_equal(frame.g, [201, 205, 209, np.nan])
    with pytest.raises(InputError, match="half-yearly, and cannot be made quarterly"):
        read(lines, frequency="quarterly")


@pytest.mark.parametrize("step", ["B", "D", "W-FRI", "2W-WED"])
def test_days_and_weeks(step):
    days = pd.date_range("2001-01-01", "2002-12-31", freq=step)
    series = pd.Series(np.random.default_rng(1).normal(size=len(days)), days, name="g")
    if step == "B":
        series[days.isin(USFederalHolidayCalendar().holidays("2001", "2003"))] = np.nan
        series["2001-09-11":"2001-09-14"] = np.nan
    for how in ("mean", "sum", "last"):
        for whole in (series, series.dropna()):
            frame, _ = at_frequency(whole.to_frame(), "quarterly", how)
            np.testing.assert_allclose(frame.g, by_loop(series, "Q", how))
    series["2002-05-06":"2002-05-20"] = np.nan
    frame, _ = at_frequency(series["2001-01-20":"2002-12-10"].to_frame(), "monthly")
    assert list(frame.index[frame.g.isna()].astype(str)) == ["2001-01", "2002-05", "2002-12"]


def test_a_panel_is_aggregated_unit_by_unit():
    panel = pd.concat({"A": MONTHLY[:-2], "B": 2 * MONTHLY[2:]}, names=["unit"])
    frame, _ = at_frequency(panel, "annual", "sum")
    assert frame.index.names == ["unit", "date"]
    np.testing.assert_allclose(frame.g["A"], [*ANNUAL.g[:-1], np.nan])
    np.testing.assert_allclose(frame.g["B"], [np.nan, *2 * ANNUAL.g[1:]])


@pytest.mark.parametrize("month", [0, 1, 2])
def test_a_quarterly_series_on_every_third_row(month):
    frame = MONTHLY.assign(y=QUARTERLY.g.set_axis(MONTHS[month::3]))
    assert_same(at_frequency(frame[["y"]], None)[0], QUARTERLY)
    assert_same(at_frequency(frame, "quarterly", "sum")[0], QUARTERLY[["g", "g"]])
    assert_same(at_frequency(frame, "annual", "sum")[0], ANNUAL[["g", "g"]])
    with pytest.raises(InputError, match=r"'y' is quarterly and 'g' is monthly.*--frequency quar"):
        at_frequency(frame, None)
    with pytest.raises(InputError, match="'y' is quarterly, and cannot be made monthly"):
        at_frequency(frame, "monthly")


def test_coarser_series_among_quarters_and_days():
    frame = QUARTERLY.assign(y=ANNUAL.g.set_axis(QUARTERLY.index[3::4]))
    assert_same(at_frequency(frame, "annual", "sum")[0], ANNUAL[["g", "g"]])
    daily = pd.Series(1.0, pd.bdate_range("2000", "2005-12-31"), name="r")
    joint = pd.concat([daily, MONTHLY.to_timestamp()], axis=1, sort=True)
    assert_same(at_frequency(joint, "quarterly", "sum")[0][["g"]], QUARTERLY)


def test_a_gappy_series_is_not_taken_for_a_coarser_one():
    gappy = MONTHLY.assign(z=MONTHLY.g.iloc[[3, 15, 21, 48, 60]])
    assert at_frequency(gappy, None)[0] is gappy


def test_rows_that_only_count_have_no_frequency():
    with pytest.raises(InputError, match="needs dates"):
        at_frequency(MONTHLY.reset_index(drop=True), "annual")


def test_series_at_two_frequencies_in_one_table_are_parted():
    cells = [[str(date), value, ""] for date, value in QUARTERLY.g.items()]
    cells += [[str(date), "", value] for date, value in MONTHLY.g.items()]

    def parted(cells):
        table = Table(header=["date", "g", "r"], rows=dict(enumerate(cells)))
        whole = Selection(path=Path(), table=table, columns=["g", "r"], time=None, unit=None)
        return [one.columns for one in split_by_frequency({"": whole}).values()]

    assert parted(cells) == [["g"], ["r"]]
    assert parted([["1999Q4", 1.0, 1.0], *cells[:24]]) == [["g", "r"]]
