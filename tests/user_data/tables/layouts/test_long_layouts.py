"""One observation in each row."""

from itertools import permutations

import numpy as np
import pandas as pd
import pytest

from paperlib.core.errors import InputError
from paperlib.user_data.reader import series_of_frame


@pytest.fixture
def long(clean):
    frame = clean.reset_index().melt("date", var_name="what", value_name="amount")
    return frame.assign(date=frame.date.astype(str)).rename(columns={"date": "when"})


def panel(long, column="land", units=("A", "B")):
    first, second = units
    other = long.assign(amount=long.amount + 1, **{column: second})
    return pd.concat([long.assign(**{column: first}), other], ignore_index=True)


def split(long, part=lambda when: when.str[-1], name="quarter"):
    return long.assign(year=long.when.str[:4], **{name: part(long.when)}).drop(columns="when")


@pytest.mark.parametrize("order", list(permutations(["when", "what", "amount"])), ids=",".join)
def test_columns_may_have_any_names_and_order(read, same, long, order):
    same(read(long[list(order)]))


VARIANTS = {
    "shuffled": lambda long: long.sample(frac=1, random_state=0),
    "pandas' index": lambda long: long.sample(frac=1, random_state=0).to_csv(),
    "R's row names": lambda long: long.set_axis(range(1, 33)).to_csv(),
    "year and quarter": split,
    "year and Q1 under any name": lambda long: split(long, lambda when: when.str[-2:], "part"),
    "decimal years": lambda long: long.assign(when=np.tile(1990 + np.arange(16) / 4, 2)),
    "a unit for each series": lambda long: long.assign(unit=long.what.map({"g": "m", "y": "bn"})),
    "numeric attributes": lambda long: long.assign(power=6, digits=(long.what == "g") + 1),
    "flags first": lambda long: long.assign(flag=["", "p", "e", ""] * 8).iloc[:, ::-1],
    "flags that spell a name": lambda long: long.assign(status=["g", "y"] * 16),
    "remarks": lambda long: long.assign(comment=["", "", "", "revised in May"] * 8),
    "days of release": lambda long: long.assign(
        released=pd.date_range("2020-01-01", periods=32).astype(str)
    ),
    "names given once": lambda long: long.assign(what=long.what.mask(long.what.duplicated())),
    "dates given once": lambda long: (by := long.sort_values("when")).assign(
        when=by.when.mask(by.when.duplicated())
    ),
    "titles and notes": lambda long: f"Accounts\n\n{long.to_csv(index=False)}\nSource: none\n",
    "decimal commas": lambda long: long.to_csv(index=False, sep=";", decimal=","),
    "DBnomics": lambda long: pd.DataFrame(
        {
            "@frequency": "quarterly",
            "series_code": long.what,
            "series_name": "Quarterly, " + long.what,
            "indexed_at": "2024-01-05T10:00:00Z",
            "original_period": long.when,
            "period": pd.PeriodIndex(long.when, freq="Q").start_time,
            "original_value": long.amount,
            "value": long.amount,
        }
    ),
}


@pytest.mark.parametrize("name", VARIANTS)
def test_a_long_table_reads_as_the_wide_one(read, same, long, name):
    same(read(VARIANTS[name](long)))


def test_a_long_dataframe(same, long):
    same(series_of_frame(long, ["g", "y"]))
    same(series_of_frame(long.set_index(["what", "when"]), ["g", "y"]))
    same(series_of_frame(panel(long), ["g", "y"], where={"land": "B"}) - 1)


@pytest.mark.parametrize("units", [("A", "B"), (111, 112)])
def test_units_of_a_long_table(read, same, long, units):
    table = panel(long, units=units)
    same(read(table, unit="land").loc[str(units[1])] - 1)
    same(read(table, where={"land": str(units[0])}))
    with pytest.raises(InputError, match=f"choose with --where land={units[0]}"):
        read(table)


def test_two_columns_of_values(read, same, long):
    both = long.assign(other=long.amount * 2)
    with pytest.raises(InputError, match="'amount', 'other'; name the right one 'value'"):
        read(both)
    with pytest.raises(InputError, match="'value', 'value_sa'; name the right one"):
        read(both.rename(columns={"amount": "value", "other": "value_sa"}))
    frame = read(both.rename(columns={"amount": "value"}))
    same(frame)
    assert "under 'value', not 'other'" in str(frame.attrs["notes"])


def test_a_dummy_beside_values_is_not_passed_over_in_silence(read, long):
    with pytest.raises(InputError, match="'amount', 'other'"):
        read(long.assign(other=[0, 1, 0, 0] * 8))


def test_series_that_follow_each_other_in_time(read, same, long):
    stretch = np.where(long.when < "1992", "old", "new")
    frame = read(long.assign(survey=stretch))
    same(frame)
    assert "differ in survey" in str(frame.attrs["notes"])
    with pytest.raises(InputError, match="differ in currency"):
        read(long.assign(currency=stretch))


def test_faults_are_refused(read, long):
    with pytest.raises(InputError, match="row 34 repeats the date 1990Q1"):
        read(pd.concat([long, long[:1]]))
    with pytest.raises(InputError, match="'199OQ3' is not a date"):
        read(long.replace({"1990Q3": "199OQ3"}))
    with pytest.raises(InputError, match="unknown series 'yy'; did you mean 'y'"):
        read(long, ["g", "yy"])


def test_a_month_and_a_quarter_in_one_table(read, same, clean, long):
    months = pd.period_range("1990-01", periods=48, freq="M")
    rate = pd.DataFrame({"when": months.astype(str), "what": "r", "amount": np.arange(48) + 0.5})
    frame = read(pd.concat([long, rate]), ["g", "r"], frequency="quarterly")
    same(frame, clean[["g"]].assign(r=np.arange(16) * 3 + 1.5))


def test_years_and_quarters_of_one_series_go_on_together(read, same, long):
    years = long.groupby(["what", long.when.str[:4]]).amount.sum().reset_index()
    table = pd.concat([years.assign(freq="A"), long.assign(freq="Q")])
    same(read(table, frequency="quarterly"))
    assert read(table, frequency="annual").g.tolist() == pytest.approx(years.amount[:4].tolist())


NAMES = {"g": "Spending", "y": "Output", "DE": "Germany", "FR": "France"}


def sdmx(long, form):
    table = panel(long, "REF_AREA", ("DE", "FR"))
    status = np.where(table.when > "1993Q2", "F", np.where(table.when > "1993", "P", "A"))
    columns = {
        ("REF_AREA", "Reference area"): table.REF_AREA,
        ("MEASURE", "Measure"): table.what,
        ("TIME_PERIOD", "Time period"): table.when.str.replace("Q", "-Q"),
        ("OBS_VALUE", "Observation value"): table.amount,
        ("OBS_STATUS", "Observation status"): pd.Series(status),
        ("UNIT_MULT", "Unit multiplier"): pd.Series(["6"] * 64),
    }
    words = NAMES | {"A": "Normal value", "P": "Provisional value", "F": "Forecast value"}
    written = {"STRUCTURE": "dataflow", "STRUCTURE_ID": "X:Y(1.0)", "ACTION": "I"}
    for (code, label), cells in columns.items():
        labels = cells.map(words | {"6": "Millions"})
        if form == "pairs":
            written |= {code: cells, label: labels}
        elif form == "both":
            written[f"{code}: {label}"] = cells if labels.isna().all() else cells + ": " + labels
        else:
            written[code] = cells
    return pd.DataFrame(written)


@pytest.mark.parametrize("form", ["codes", "both", "pairs"])
def test_sdmx_leaves_out_forecasts_and_keeps_provisional_values(read, same, clean, long, form):
    table = sdmx(long, form)
    same(read(table, where={"REF_AREA": "DE"}), clean[:-2])
    same(read(table, where={"REF_AREA": "DE"}, end="1993Q4"))
    same(read(table, unit="ref_area").loc["FR"] - 1, clean[:-2])


@pytest.mark.parametrize("form", ["both", "pairs"])
@pytest.mark.parametrize("column", ["REF_AREA", "Reference area"])
@pytest.mark.parametrize("value", ["DE", "germany"])
def test_a_code_and_its_label_stand_for_each_other(read, same, clean, long, form, column, value):
    same(read(sdmx(long, form), ["Spending", "y"], where={column: value}), clean[:-2])


def test_a_status_that_is_asked_for_is_used(read, same, clean, long):
    table = pd.concat(
        [long.assign(type="actual"), long.assign(type="forecast", amount=long.amount + 1)]
    )
    same(read(table, where={"type": "forecast"}) - 1)
    with pytest.raises(InputError, match="choose with --where type=actual"):
        read(table)


def test_the_oecds_earlier_pairs(read, same, long):
    table = panel(long, "LOCATION", ("DE", "FR"))
    columns = {"LOCATION": table.LOCATION, "Country": table.LOCATION.map(NAMES)}
    columns |= {"VARIABLE": table.what, "Variable": table.what.map(NAMES)}
    columns |= {"TIME": table.when, "Time": table.when.str[-2:] + "-" + table.when.str[:4]}
    columns |= {"PowerCode Code": 6, "Reference Period": 2015, "Value": table.amount, "Flags": ""}
    same(read(pd.DataFrame(columns), ["Spending", "y"], where={"LOCATION": "Germany"}))


@pytest.mark.parametrize("title", ["Economic Outlook 115", "Staff projections"])
def test_a_data_sets_title_marks_no_rows(read, same, long, title):
    same(read(long.assign(dataset=title)))


def test_series_may_be_called_actual_and_forecast(read, same, long):
    same(read(long.replace({"g": "actual", "y": "forecast"}), ["actual", "forecast"]))


def test_dates_that_cannot_be_read_are_refused_as_such(read, long):
    with pytest.raises(InputError, match="'wave 1990Q1' is not a date"):
        read(long.assign(when="wave " + long.when).rename(columns={"when": "period"}))
