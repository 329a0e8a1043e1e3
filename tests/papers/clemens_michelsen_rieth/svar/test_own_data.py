import pandas as pd
import pytest
from numpy.testing import assert_allclose

from paperlib.core.errors import InputError, SourceUnavailableError
from paperlib.core.files import bundled
from paperlib.notebooks import Page
from paperlib.papers.clemens_michelsen_rieth import svar
from paperlib.papers.clemens_michelsen_rieth.svar import exhibits, own_data, scores
from paperlib.papers.clemens_michelsen_rieth.svar.series import PAPER, VARIABLES

SCALES = ["population", "nominal_gdp"]


@pytest.fixture
def filled():
    """The template with the six series filled in, and its other columns blank."""
    template = pd.read_csv(bundled("calibration", PAPER, "own_data_template.csv"), index_col=0)
    return template.assign(**{name: svar.stand_in_data()[name].to_numpy() for name in VARIABLES})


@pytest.fixture
def read(tmp_path, monkeypatch):
    monkeypatch.setattr(own_data, "load_data", lambda: 2 * svar.stand_in_data())

    def write_and_read(table, **layout):
        table.to_csv(tmp_path / "own.csv", **layout)
        return svar.read_own_data(tmp_path / "own.csv")

    return write_and_read


def estimate(data):
    return svar.estimate(data, draws=0, warn=False).estimate


def test_the_template_gives_the_baseline_of_its_series(read, filled):
    expected = svar.stand_in_data()
    german = read(filled[list(VARIABLES)].rename(columns=str.upper), sep=";", decimal=",")
    for data in (read(filled), german):
        assert_allclose(data["gdp"], expected["gdp"])
        assert_allclose(data["unemployment"], 2 * expected["unemployment"])
        assert_allclose(estimate(data), estimate(expected))


def test_an_own_instrument_replaces_table_1(read, filled):
    other = svar.narrative_instrument(svar.stand_in_data(), kind="infrastructure")
    data = read(filled.assign(instrument=other.to_numpy()))
    assert_allclose(svar.narrative_instrument(data), other)
    assert svar.narrative_instrument(data, kind="education")["2011Q1"] > 0


def test_a_shorter_sample_is_kept_as_it_is(read, filled):
    filled.iloc[:86] = None
    data = read(filled)
    assert str(data.index[0]) == "1991Q3"
    assert exhibits.reconstructions(data).notna().all(axis=None)
    # The book's scenarios name earlier quarters, and must still run.
    without = svar.narrative_instrument(data, without=["1989Q1"])
    assert_allclose(without, svar.narrative_instrument(data))
    assert set(scores.of_late_samples(data).values()) == {None}


def test_without_the_public_sources_the_file_must_stand_alone(read, filled, monkeypatch):
    def unavailable():
        raise SourceUnavailableError("offline")

    monkeypatch.setattr(own_data, "load_data", unavailable)
    with pytest.raises(SourceUnavailableError, match="add population and nominal_gdp"):
        read(filled)
    data = read(filled.assign(**{name: svar.stand_in_data()[name].to_numpy() for name in SCALES}))
    assert_allclose(estimate(data), estimate(svar.stand_in_data()))
    assert exhibits.economy_wide(data, draws=0) == {}
    assert exhibits.variations(data, {"Factor": {"added": ["real_factor"]}}) == {}


@pytest.mark.parametrize(
    ("spoil", "message"),
    [
        (lambda t: t.drop(columns="taxes"), "taxes"),
        (lambda t: t.drop(index="1980Q2"), "1980Q"),
        (lambda t: t.assign(gdp=t["gdp"] - t["gdp"].mean()), "positive level"),
        (lambda t: t[::4].set_axis(pd.RangeIndex(1970, 2019, name="year")), "by quarter"),
        (lambda t: t.assign(instrument=["maybe", *[0.0] * 195]), "maybe"),
        (lambda t: t.assign(population=[None, *[80.0] * 195]), "population"),
    ],
)
def test_a_faulty_file_is_refused(read, filled, spoil, message):
    with pytest.raises(InputError, match=message):
        read(spoil(filled))


@pytest.mark.parametrize(
    ("name", "slip"), [("instrument", "instrumnet"), ("population", "Populaton")]
)
def test_a_misspelt_optional_column_is_not_ignored(read, filled, name, slip):
    with pytest.raises(InputError, match=slip):
        read(filled.drop(columns=name).assign(**{slip: 1.0}))


@pytest.fixture
def named(read, filled, tmp_path, monkeypatch):
    """The reader's file, named in the environment, with taxes that tell it from the stand-in."""
    monkeypatch.delenv("PAPERLIB_STAND_IN", raising=False)
    monkeypatch.setenv("PAPERLIB_GERMAN_DATA", str(tmp_path / "own.csv"))
    return read(filled.assign(taxes=3 * filled["taxes"]))


def test_a_file_named_once_is_used_as_it_is_and_is_no_substitute(named):
    page = Page(PAPER)
    data, choices = svar.book_data(page)
    assert_allclose(data[list(VARIABLES)], named[list(VARIABLES)])
    assert (choices, page.data) == ({}, "public")


def test_a_pages_own_parameter_wins(named, filled, tmp_path):
    filled.to_csv(tmp_path / "other.csv")
    data, _ = svar.book_data(Page(PAPER), str(tmp_path / "other.csv"))
    assert_allclose(data["taxes"], filled["taxes"])


def test_a_named_file_that_cannot_serve_never_gives_way_to_other_data(named, monkeypatch):
    def unavailable():
        raise SourceUnavailableError("offline")

    monkeypatch.setattr(own_data, "load_data", unavailable)
    with pytest.raises(SourceUnavailableError, match="add population"):
        svar.book_data(Page(PAPER))
    monkeypatch.setenv("PAPERLIB_GERMAN_DATA", "absent.csv")
    with pytest.raises(InputError, match=r"PAPERLIB_GERMAN_DATA names .*absent\.csv"):
        svar.book_data(Page(PAPER))


def test_without_a_file_the_book_imputes_and_an_older_scenario_does_not(monkeypatch):
    monkeypatch.setenv("PAPERLIB_GERMAN_DATA", "")
    monkeypatch.setenv("PAPERLIB_STAND_IN", "1")
    assert svar.book_data(Page(PAPER))[1]["predictors"] == svar.BASELINE["predictors"]
    assert svar.book_data(Page(PAPER), reconstruction="interpolated")[1] == {}
