"""What the reader does between a table and the series: codes, flags, projections and joins."""

import numpy as np
import pandas as pd
import pytest

from paperlib.core.errors import InputError
from paperlib.user_data.reader import read_series, series_of_frame
from paperlib.user_data.series.projections import future_notes

pytestmark = pytest.mark.filterwarnings("error::UserWarning", "error::RuntimeWarning")

QUARTERS = pd.period_range("2000Q1", periods=24, freq="Q", name="date")
WALKS = (np.random.default_rng(0).standard_normal((24, 2)) + 1).cumsum(axis=0)
CLEAN = pd.DataFrame(([2000, 20_000] + WALKS * [10, 80]).round(1), QUARTERS, ["g", "y"])


def changed(cells, column="y"):
    frame = CLEAN.astype(object)
    for date, cell in cells.items():
        frame.loc[date, column] = cell
    return frame


def flagged(flag, dates, column="y"):
    return changed({date: f"{CLEAN.loc[date, column]}{flag}" for date in dates}, column)


def without(dates, column="y"):
    return changed(dict.fromkeys(dates, np.nan), column).astype(float)


def assert_same(frame, expected):
    pd.testing.assert_frame_equal(frame, expected, check_names=False, check_index_type=False)


def notes(frame):
    return "\n".join(frame.attrs["notes"])


@pytest.fixture
def files(tmp_path):
    def files(*frames, **options):
        paths = [tmp_path / f"{name}.csv" for name in "abc"[: len(frames)]]
        for frame, path in zip(frames, paths, strict=True):
            frame.to_csv(path, **options)
        return paths

    return files


@pytest.fixture(params=["file", "DataFrame"])
def read(request, files):
    def read(frame, columns=("g", "y"), **options):
        if request.param == "file":
            return read_series(files(frame), columns, **options)
        return series_of_frame(frame, columns, **options)

    return read


def test_a_code_is_refused_with_both_remedies(read):
    frame = changed({"2002Q1": -999})
    with pytest.raises(InputError, match=r"row (9|10), column 'y': '-999' looks like a code") as e:
        read(frame)
    assert all(text in str(e.value) for text in ("2002Q1", "--missing -999 ", "--missing none"))
    assert read(frame, missing="none").y["2002Q1"] == -999
    blanked = read(frame, missing=-999)
    assert_same(blanked, without(["2002Q1"]))
    assert "blanked 1 cell: 1 of y" in notes(blanked)


@pytest.mark.parametrize("code", [-9.99e33, 1e20, np.float32(-999.9), np.float32(123456789), 0])
def test_the_remedy_can_be_pasted(code):
    frame = changed({"2002Q1": float(code)})
    with pytest.raises(InputError) as error:
        series_of_frame(frame, ["g", "y"])
    pasted = str(error.value).split("--missing")[1][1:].split()[0]
    assert_same(series_of_frame(frame, ["g", "y"], missing=pasted), without(["2002Q1"]))


def test_a_doubtful_value_is_used_with_a_warning(read):
    frame = changed({"2002Q1": 207_123.4})
    with pytest.warns(UserWarning, match="column 'y': '207123.4' may be a code"):
        assert read(frame).y["2002Q1"] == 207_123.4
    read(frame, missing="none")


@pytest.mark.parametrize("cell", ["-999.0", "-999,0", "-9.99E+02", "−999", "-999 p", "(999)"])
@pytest.mark.parametrize("code", [-999, "-999", "-999,00"])
def test_a_code_matches_however_it_is_written(cell, code):
    frame = series_of_frame(changed({"2000Q1": cell}), ["g", "y"], missing=code)
    assert_same(frame, without(["2000Q1"]))


def test_a_code_that_only_looks_the_same_stays(read):
    frame = pd.DataFrame({"g": ["9.5", "9.999", "10.25"]}, QUARTERS[:3])
    kept = read(frame, ["g"], missing=9999)
    assert list(kept.g) == [9.5, 9.999, 10.25]
    assert "blanked no cell" in notes(kept)


def test_several_codes_of_which_one_is_text(read):
    frame = changed({"2000Q1": "k.A.", "2000Q2": -888, "2005Q4": -999})
    with pytest.raises(InputError, match=r"give --missing k\.A\."):
        read(frame)
    with pytest.raises(InputError, match="give --missing -888 --missing -999 if"):
        read(frame, missing="K.A.")
    result = read(frame, missing=["k.a.", -888, "-999"])
    assert_same(result, without(["2000Q1", "2000Q2", "2005Q4"]))


@pytest.mark.parametrize("cell", [-999, "secret", "1e999"])
def test_only_the_dates_in_use_are_judged(read, cell):
    frame = changed({"2002Q1": cell})
    assert_same(read(frame, start="2002Q2"), CLEAN["2002Q2":])
    assert_same(read(frame, end="2001"), CLEAN[:"2001Q4"])
    assert len(read(frame, omit="2002Q1")) == len(CLEAN)
    growth = read(frame, ["d"], define="d=diff(y)", start="2002Q3")
    np.testing.assert_allclose(growth.d, CLEAN.y.diff()["2002Q3":])
    for options in (
        {"define": "d=diff(y)", "start": "2002Q2"},
        {"define": "d=lag(y)", "omit": "2002Q1"},
        {"define": "d=y/trend(y, 1)", "end": "2001"},
        {"define": "d=y", "frequency": "annual", "start": "2002Q4"},
    ):
        with pytest.raises(InputError, match="column 'y'"):
            read(frame, ["d"], **options)


def test_a_defined_series_is_not_judged(read):
    assert read(CLEAN, ["d"], define=f"d=y-(y+999)*(y=={CLEAN.y.iloc[5]})").d.min() == -999


def test_a_panel_is_judged_in_time_order_and_by_unit(read):
    units = {"Large": CLEAN * 1e4, "Small": (CLEAN / 1e3).assign(y=CLEAN.y / 1e3), "Mid": CLEAN / 2}
    panel = pd.concat(units, names=["geo"]).sample(frac=1, random_state=0)
    assert_same(read(panel, unit="geo"), panel.sort_index())
    panel.loc[("Small", "2003Q2"), "y"] = 9999
    with pytest.raises(InputError, match="2003Q2 of 'Small'"):
        read(panel, unit="geo")


def test_flags_leave_the_numbers_and_a_note(read):
    frame = read(flagged(" (p)", ["2005Q3", "2005Q4"]))
    assert_same(frame, CLEAN)
    assert "2 numbers" in notes(frame) and "break" not in notes(frame)
    assert not notes(read(flagged(" (p)", ["2005Q4"]), end="2004"))


def test_a_break_has_its_own_note(read):
    frame = read(flagged(" b", ["2003Q1"]))
    assert_same(frame, CLEAN)
    assert "break in the series at 2003Q1" in notes(frame)


@pytest.mark.parametrize(
    "frame",
    [flagged("b", QUARTERS), flagged(" bp", QUARTERS), changed({"2005Q4": "22.1 b"})],
    ids=["billions", "basis points", "billions among millions"],
)
def test_a_b_that_may_be_a_scale_is_refused(read, frame):
    with pytest.raises(InputError, match="may be a scale"):
        read(frame)


MARKED_DATES = CLEAN.set_axis([f"{q}{'f' * (q >= QUARTERS[-2])}" for q in QUARTERS])
FLAGGED_CELLS = flagged(" f", QUARTERS[-2:]).assign(g=flagged("f", QUARTERS[-2:], "g").g)


@pytest.mark.parametrize("frame", [MARKED_DATES, FLAGGED_CELLS], ids=["dates", "cells"])
def test_projections_are_left_out_unless_end_asks(read, frame):
    result = read(frame)
    assert_same(result, CLEAN[:-2])
    assert "left out the projections of g, y for 2005Q3 to 2005Q4; --end" in notes(result)
    result = read(frame, end="2005Q3")
    assert_same(result, CLEAN[:-1])
    assert "used the projections of g, y for 2005Q3, as" in notes(result)
    assert "projections" not in notes(read(frame, end="2004"))


def test_a_trend_is_not_fitted_on_projections(read):
    options = {"columns": ["t"], "define": "t=trend(y, 1)"}
    assert_same(read(FLAGGED_CELLS, **options), read(CLEAN[:-2], **options))


def test_projections_end_each_series_and_unit_apart(read):
    panel = pd.concat({"A": flagged(" f", QUARTERS[-2:]), "B": CLEAN}, names=["geo"])
    result = read(panel, unit="geo")
    assert_same(result.loc["A"], without(QUARTERS[-2:]))
    assert_same(result.loc["B"], CLEAN)


def test_a_forecast_that_fills_a_hole_in_the_past_stays(read):
    frame = read(flagged(" f", ["2002Q1"]))
    assert_same(frame, CLEAN)
    assert "used the projections of y for 2002Q1" in notes(frame)


def test_a_series_of_projections_alone_needs_end(read):
    with pytest.raises(InputError, match=r"every value of y is marked.*--end 2005Q4"):
        read(flagged(" f", QUARTERS))
    assert_same(read(flagged(" f", QUARTERS), end="2005Q4"), CLEAN)


def test_series_on_rows_of_their_own_frequencies_are_read_apart(read):
    months = pd.period_range("2000-01", periods=72, freq="M")
    y = pd.DataFrame({"y": np.repeat(CLEAN["y"].to_numpy(), 3) + [-2, 0, 2] * 24}, months)
    mixed = pd.concat([CLEAN[["g"]].rename(index=str), y.rename(index=str)]).rename_axis("date")
    assert_same(read(mixed, frequency="quarterly"), CLEAN)
    with pytest.raises(InputError, match="--frequency quarterly"):
        read(mixed)


@pytest.mark.parametrize("rows", [slice(None, None, -1), [0, 1, 2, 5, 6, 7]])
def test_undated_rows_that_were_reversed_or_dropped_get_a_warning(rows):
    undated = CLEAN.reset_index(drop=True).iloc[rows]
    with pytest.warns(UserWarning, match="falls or skips"):
        assert series_of_frame(undated, ["g"])["g"].tolist() == undated["g"].tolist()
    series_of_frame(undated, ["g"], time="none")
    dated = CLEAN.reset_index().iloc[rows]
    assert_same(series_of_frame(dated, ["g", "y"]), CLEAN.iloc[rows].sort_index())


def test_dates_in_the_near_future_get_a_note_and_stay(read):
    (note,) = future_notes(QUARTERS, pd.Timestamp("2004-11-05"))
    assert "through 2005Q4" in note and "--end" in note
    assert future_notes(QUARTERS, pd.Timestamp("2003-02-01")) == [note]
    assert not future_notes(QUARTERS, pd.Timestamp("2006-01-01"))
    years = pd.period_range(end=str(pd.Timestamp.today().year + 5), periods=len(CLEAN), freq="Y")
    frame = read(CLEAN.set_axis(years))
    assert len(frame) == len(CLEAN) and "reach into the future" in notes(frame)
    simulated = pd.period_range("1900", "2500", freq="Y")
    assert not future_notes(simulated, pd.Timestamp("2004-11-05"))


def test_months_are_joined_to_quarters_only_when_asked(files):
    months = pd.period_range("2000-01", periods=72, freq="M", name="date")
    rate = pd.DataFrame({"r": np.sin(np.arange(72)).round(2)}, months)
    paths = files(CLEAN, rate)
    with pytest.raises(InputError, match=r"b\.csv is monthly.*a\.csv is quarterly.*y quarterly"):
        read_series(paths, ["g", "r"])
    frame = read_series(paths, ["r", "g"], frequency="quarterly")
    np.testing.assert_allclose(frame.r, rate.to_numpy().reshape(24, 3).mean(axis=1))
    frame = read_series(paths, ["d"], define="d=g*r", frequency="annual", aggregate="last")
    np.testing.assert_allclose(frame.d, CLEAN.g.to_numpy()[3::4] * rate.r.to_numpy()[11::12])


def test_units_match_in_any_case_and_a_series_without_units_is_common(files):
    first = pd.concat({"Peru": CLEAN.g, "Chile": 2 * CLEAN.g, "Fiji": CLEAN.g}, names=["geo"])
    second = pd.concat({"CHILE": 3 * CLEAN.y, "peru": CLEAN.y}, names=["GEO"])
    world = CLEAN.y[::-1].rename("w") / 7
    frame = read_series(files(world, first, second), ["g", "y", "w"], unit="geo")
    assert_same(frame.loc["Peru"], CLEAN.assign(w=world))
    assert_same(frame.loc["Chile"], (CLEAN * [2, 3]).assign(w=world))
    assert frame.loc["Fiji"].y.isna().all()
    assert "c.csv has no rows for Fiji" in notes(frame) and "every unit gets its w" in notes(frame)


def test_files_that_share_no_date_or_no_unit_say_so(files):
    with pytest.raises(InputError, match=r"b\.csv has no date in common.*2003Q1 to 2005Q4"):
        read_series(files(CLEAN.g[:12], CLEAN.y[12:]), ["g", "y"])
    panels = [pd.concat({geo: CLEAN[x]}, names=["geo"]) for geo, x in (("PE", "g"), ("Peru", "y"))]
    with pytest.raises(InputError, match="no unit in common"):
        read_series(files(*panels), ["g", "y"], unit="geo")


def test_a_column_may_be_spelt_twice_in_definitions_but_not_asked_for_twice(read):
    np.testing.assert_allclose(read(CLEAN, ["d"], define="d=g+G").d, 2 * CLEAN.g)
    with pytest.raises(InputError, match="named twice"):
        read(CLEAN, ["g", "G"])


def test_a_dataframe_keeps_its_notes_and_is_not_changed():
    frame = CLEAN.set_axis([QUARTERS.year.to_numpy(), QUARTERS.quarter.to_numpy()])
    frame.attrs["notes"] = ["first"]
    result = series_of_frame(frame, ["g", "y"], missing=-1)
    assert_same(result, CLEAN)
    assert result.attrs["notes"][0] == "first" and len(result.attrs["notes"]) == 2
    assert frame.attrs["notes"] == ["first"]
