"""Each simulated sample, through the command, gives the clean file's multiplier or a refusal."""

import io
from pathlib import Path

import pandas as pd
import pytest

from paperlib.cli.main import main

SAMPLES = Path(__file__).with_name("samples")
MODEL = "--variables g,y --spending g --output y --trend --lags 1 --horizon 8 --draws 0"
LEVELS = "--method cholesky"
LOGS = f"{LEVELS} --log g,y --share 0.2"
PROXY = "--method proxy --instrument z --log g,y --share 0.2"
CLEAN = 1.4368

# The files, the options, the multiplier at horizon 8, and words that standard error must hold.
ANSWERED = [
    ("00", LOGS, CLEAN, []),
    ("00", LEVELS, 1.6181, []),
    ("00", f"{LEVELS} --share 0.2", 1.6181 / 0.2, ["warning", "--share"]),
    ("00", f"{LEVELS} --log g,y", CLEAN * 0.2, ["warning", "--share"]),
    ("00", PROXY, 1.4430, []),
    ("01", f"{LOGS} --frequency quarterly", CLEAN, ["quarterly", "annual"]),
    ("02", LOGS, CLEAN, ["fiscal"]),
    ("03b", f"{PROXY} --missing 123456789", 1.4182, ["10 cells"]),
    ("09", LOGS, 1.4259, ["left out the projections", "2024 to 2029", "--end"]),
    ("09", f"{LOGS} --end 2029", CLEAN, ["used the projections"]),
    ("10", LOGS, CLEAN, []),
    ("12", LOGS, CLEAN, []),
    ("13a 13b", f"{PROXY} --where geo=XA", 1.4430, []),
    ("15", LOGS, CLEAN, []),
    ("16", LOGS, CLEAN, ["fiscal"]),
    ("17", LOGS, CLEAN, []),
    ("18d", LOGS, CLEAN, []),
    ("20", f"{LEVELS} --share 0.2", CLEAN, ["log points"]),
]
REFUSED = [
    ("01", LOGS, ["annual", "quarterly", "--frequency"]),
    ("03a", LEVELS, ["row 22", "--missing -999", "--missing none"]),
    ("03b", PROXY, ["row 2,", "--missing 123456789", "--missing none"]),
    ("00 21", f"{LOGS} --exogenous r", ["monthly", "quarterly", "--frequency quarterly"]),
]


def sample(number):
    (path,) = SAMPLES.glob(f"{number}-*")
    return path


@pytest.fixture
def run(capsys):
    def run(paths, options):
        status = main(["multiplier", *map(str, paths), *MODEL.split(), *options.split()])
        return status, *capsys.readouterr()

    return run


def last_estimate(printed):
    return pd.read_csv(io.StringIO(printed)).estimate.iloc[-1]


@pytest.mark.parametrize(("files", "options", "multiplier", "words"), ANSWERED)
def test_a_sample_gives_its_multiplier(run, files, options, multiplier, words):
    status, printed, said = run(map(sample, files.split()), options)
    assert status == 0, said
    assert last_estimate(printed) == pytest.approx(multiplier, rel=2e-4)
    assert all(word in said for word in words), said


@pytest.mark.parametrize(("files", "options", "words"), REFUSED)
def test_a_sample_is_refused_with_its_cause_and_remedy(run, files, options, words):
    status, printed, said = run(map(sample, files.split()), options)
    assert (status, printed) == (1, "")
    assert all(word in said for word in words), said


@pytest.mark.parametrize("number", ["18a", "18b"])
def test_a_stata_label_picks_the_rows_that_pandas_picks(run, tmp_path, number):
    rows = pd.read_stata(sample(number)).query("country == 'Aland'")
    rows[["year", "g", "y"]].to_csv(by_hand := tmp_path / "by_hand.csv", index=False)
    picked = run([sample(number)], f"{LOGS} --where country=Aland")[1]
    assert last_estimate(picked) == pytest.approx(last_estimate(run([by_hand], LOGS)[1]))


def test_sdmx_headers_with_labels(run, tmp_path):
    long = pd.read_csv(sample("00")).melt("date")
    columns = {
        "DATAFLOW": "XX:NA(1.0)",
        "ITEM: Item": long.variable + ": Series " + long.variable.str.upper(),
        "TIME_PERIOD: Time period": long.date.str.replace("Q", "-Q"),
        "OBS_VALUE: Observation value": long.value,
    }
    pd.DataFrame(columns).to_csv(path := tmp_path / "sdmx.csv", index=False)
    assert last_estimate(run([path], LOGS)[1]) == pytest.approx(CLEAN, rel=2e-4)


def test_months_beside_quarters_give_what_their_means_give(run, tmp_path):
    quarters, months = pd.read_csv(sample("00")), pd.read_csv(sample("21"))
    means = months.r.to_numpy().reshape(-1, 3).mean(axis=1)
    quarters.assign(r=means).to_csv(by_hand := tmp_path / "by_hand.csv", index=False)
    options = f"{LOGS} --exogenous r"
    joined = run([sample("00"), sample("21")], f"{options} --frequency quarterly")[1]
    assert last_estimate(joined) == pytest.approx(last_estimate(run([by_hand], options)[1]))
