"""Dates are found, however they are laid out, and labels that are no dates do not pass unseen."""

from pathlib import Path

import numpy as np
import pandas as pd
import pytest

from paperlib import estimate_multiplier
from paperlib.core.errors import InputError
from paperlib.user_data.reader import read_series

SAMPLES = Path(__file__).parents[1] / "samples"
CLEAN = pd.read_csv(SAMPLES / "00-reference.csv")[["g", "y"]]
QUARTERS = pd.period_range("2000Q1", periods=40, freq="Q")
ROWS = range(40)
SEASONS = ["Winter", "Spring", "Summer", "Autumn"]


@pytest.fixture
def read(tmp_path):
    def read(labels, *, data=CLEAN, reverse=False, **options):
        frame = pd.concat([pd.DataFrame(labels), data], axis=1)
        frame[:: -1 if reverse else 1].to_csv(tmp_path / "data.csv", index=False)
        return read_series(tmp_path / "data.csv", ["g", "y"], **options)

    return read


@pytest.mark.parametrize("name", ["02-fiscal-years-newest-first.csv", "16-split-years.csv"])
def test_fiscal_years_give_the_clean_files_multiplier(name):
    data = read_series(SAMPLES / name, ["g", "y"])
    assert any("fiscal" in note and "under" in note for note in data.attrs["notes"])
    assert str(data.index[0]) == "1980"
    result = estimate_multiplier(
        data,
        **{"method": "cholesky", "variables": ["g", "y"], "spending": "g", "output": "y"},
        **{"log": ["g", "y"], "share": 0.2, "trend": True, "lags": 1, "horizon": 8, "draws": 0},
    )
    assert result.estimate[8, 0] == pytest.approx(1.4368, abs=1e-4)


UNREAD = {
    "seasons": [f"{SEASONS[n % 4]} {1990 + n // 4}" for n in ROWS],
    "short seasons": [f"{SEASONS[n % 4][:3]} '{(95 + n // 4) % 100:02}" for n in ROWS],
    "before now": [f"t-{40 - n}" for n in ROWS],
    "Polish": [f"{['sty', 'kwi', 'lip', 'paź'][n % 4]} {1990 + n // 4}" for n in ROWS],
    "five years": [f"{1800 + 5 * n}-{1804 + 5 * n}" for n in ROWS],
    "a week skipped": [f"wk {n % 52 + 1} {1990 + n // 52}" for n in range(30, 71) if n != 52],
    "a gap": [f"P{n + 8 * (n > 20):03}" for n in ROWS],
    "a count with a gap": [n + 8 * (n > 20) for n in ROWS],
    "shuffled": [f"P{n * 17 % 40:03}" for n in ROWS],
    "a shuffled count": [n * 17 % 40 for n in ROWS],
}
RISING = {
    "weeks": [f"wk {(n + 30) % 52 + 1} {1990 + (n + 30) // 52}" for n in ROWS],
    "Russian": [f"{n % 4 + 1} квартал {1990 + n // 4} г." for n in ROWS],
    "Korean": [f"{1990 + n // 4}년 {n % 4 + 1}분기" for n in ROWS],
    "codes": [f"P{n + 1:03}" for n in ROWS],
    "count": list(ROWS),
    "Stata's quarters": [160 + n for n in ROWS],
    "seconds": [int(one.start_time.timestamp()) for one in QUARTERS],
    "quarters alone": [f"Q{n % 4 + 1}" for n in ROWS],
    "months alone": [(pd.Period("2000-01") + n).strftime("%b") for n in ROWS],
    "seasons alone": [SEASONS[n % 4] for n in ROWS],
}


@pytest.mark.parametrize("reverse", [False, True])
@pytest.mark.parametrize("kind", UNREAD)
def test_ordered_labels_that_cannot_be_read_are_refused(read, kind, reverse):
    for name in ["", "label"] + ["date"] * ("count" not in kind):
        with pytest.raises(InputError, match="--time none"):
            read({name: UNREAD[kind]}, reverse=reverse)
    np.testing.assert_array_equal(read({"label": UNREAD[kind]}, time="none"), CLEAN)


@pytest.mark.parametrize("kind", RISING)
def test_labels_that_count_are_taken_upwards_and_refused_downwards(read, kind):
    np.testing.assert_array_equal(read({"label": RISING[kind]}), CLEAN)
    with pytest.raises(InputError, match=r"column 'label'.*--time none"):
        read({"label": RISING[kind]}, reverse=True)


def test_a_running_number_does_not_overrule_labels(read):
    np.testing.assert_array_equal(read({"obs": ROWS, "label": UNREAD["seasons"]}), CLEAN)
    with pytest.raises(InputError, match="--time none"):
        read({"obs": ROWS, "label": UNREAD["seasons"][::-1]})


def test_remarks_and_other_series_are_no_labels(read):
    rng = np.random.default_rng(0)
    others = {
        "country": ["Aland"] * 40,
        "remark": [f"revised in {2020 - n}" if n % 5 == 0 else "" for n in ROWS],
        "vintage": [f"release {2020 - n // 5}" for n in ROWS],
        "story": [f"the budget of {2020 - n} was passed late in the year" for n in ROWS],
        "source": [f"table {number}" for number in rng.permutation(500)[:40]],
        "fy": rng.normal(2000, 50, 40),
        "base": ["2004-05"] * 20 + ["2011-12"] * 20,
        "rank": rng.permutation(40),
        "rate": np.round(9 - np.cumsum(rng.uniform(0, 0.3, 40)), 1),
        "dummy": [int(n < 10) for n in ROWS],
        "months to the vote": [15 - n % 16 for n in ROWS],
    }
    np.testing.assert_array_equal(read(others), CLEAN)


def test_a_panels_labels_of_time_are_told_from_its_units(read):
    units = {"unit": [f"u{n // 5}" for n in ROWS], "code": [f"R{9 - n // 5}" for n in ROWS]}
    np.testing.assert_array_equal(read(units, unit="unit"), CLEAN)
    waves = {"unit": [f"u{n // 10}" for n in ROWS], "wave": [f"W{10 - n % 10}" for n in ROWS]}
    with pytest.raises(InputError, match=r"'wave'.*--time none"):
        read(waves, unit="unit")


APART = {
    "year on the first quarter": {
        "": [f"{q.year} Q1" if q.quarter == 1 else f"Q{q.quarter}" for q in QUARTERS]
    },
    "roman": {
        "when": [
            f"{q.year}: " * (q.quarter == 1) + ["I", "II", "III", "IV"][q.quarter - 1]
            for q in QUARTERS
        ]
    },
    "no headings": {"": QUARTERS.year, " ": QUARTERS.strftime("Q%q")},
    "split years": {
        "Year": [f"{y}-{(y + 1) % 100:02}" for y in QUARTERS.year],
        "Quarter": QUARTERS.quarter,
    },
    "fiscal years": {"Fiscal year": QUARTERS.year, "Qtr": QUARTERS.strftime("Q%q")},
    "months for quarters": {"year": QUARTERS.year, "quarter": QUARTERS.month},
    "fiscal years beside": {
        "FY": [f"FY{(q + 1).year}" for q in QUARTERS],
        "year": QUARTERS.year,
        "quarter": QUARTERS.quarter,
    },
    "fiscal years beside numbers": {
        "fy": [f"FY{(q + 1).year}" for q in QUARTERS],
        "when": 2000 + np.arange(40) / 4,
    },
}


@pytest.mark.parametrize("layout", APART)
def test_a_year_apart_from_its_quarter(read, layout):
    frame = read(APART[layout])
    assert frame.index.equals(QUARTERS)
    np.testing.assert_array_equal(frame, CLEAN)


@pytest.mark.parametrize("reverse", [False, True])
def test_the_months_of_a_fiscal_year_run_into_the_next_calendar_year(read, reverse):
    months = pd.period_range("1998-04", periods=40, freq="M")
    opens, names = (months - 3).year, months.strftime("%B")
    split = [f"{year}-{(year + 1) % 100:02}" for year in opens]
    frame = read({"year": split, "month": names}, reverse=reverse)
    assert frame.index.equals(months)
    np.testing.assert_array_equal(frame, CLEAN)
    with pytest.raises(InputError, match=r"of the fiscal year .* is not a date.*--time none"):
        read({"year": opens, "month": names}, reverse=reverse)


def test_shuffled_years_and_quarters_are_not_taken_for_fiscal_ones(read):
    for seed in range(10):
        order = np.random.default_rng(seed).permutation(40)
        labels = {"year": QUARTERS.year[order], "quarter": QUARTERS.quarter[order]}
        np.testing.assert_array_equal(
            read(labels, data=CLEAN.iloc[order].reset_index(drop=True)), CLEAN
        )


@pytest.mark.parametrize("heading", ["Fiscal Year", "Year", ""])
def test_a_budget_offices_table(read, heading):
    years = [*range(1960, 1977), "TQ", *range(1977, 1997), "1997 estimate", "1998 estimate"]
    frame = read({heading: years})
    assert frame.index.equals(pd.period_range("1960", "1996", freq="Y"))
    np.testing.assert_array_equal(frame, CLEAN.drop([17, 38, 39]))
    assert any("transition quarter" in note for note in frame.attrs["notes"])


def test_a_projections_mark_on_the_year_holds_for_its_quarters(read):
    years = [f"{year}{'f' * (year == 2009)}" for year in QUARTERS.year]
    assert read({"year": years, "quarter": QUARTERS.quarter}).index.equals(QUARTERS[:-4])
