import numpy as np
import pandas as pd
import pytest

from paperlib.papers.nickel_tudyka import reported
from paperlib.report.scorecard import published

YEARS = np.arange(21.0)


def test_changes_of_sign_and_thresholds_are_read_off_known_paths(formula):
    # The yearly path crosses zero at 600 / debt years, and its sum at twice that.
    paths = formula(lambda variable, debt: 1 - debt * YEARS / 600.5)
    numbers = reported.main_numbers(paths) | reported.other_numbers(paths)
    assert numbers["nt.sign.y.d60"] == 11
    assert numbers["nt.cumsign.y.d85"] == 15
    assert numbers["nt.threshold"] == 61
    assert numbers["nt.text.threshold.g"] == 31
    assert numbers["nt.text.g.half_life"] == 4
    # A deficit that is never there cannot end, nor can a threshold below the search be found.
    assert np.isnan([numbers["nt.sign.tb.d60"], numbers["nt.text.threshold.cum_tb"]]).all()


def test_peaks_and_recoveries_are_read_off_known_paths(formula):
    waves = reported.other_numbers(formula(lambda *_: np.cos((YEARS - 2) / 4)))
    assert waves["nt.text.tb.peak_year.d110"] == 2
    assert np.isnan(waves["nt.text.i.recovery.d40"])
    faster = reported.other_numbers(formula(lambda *_: np.cos(YEARS / 2)))
    assert faster["nt.text.i.recovery.d40"] == 10
    rising = reported.other_numbers(formula(lambda *_: YEARS))
    assert np.isnan(rising["nt.text.d.peak_year.d40"])


def test_numbers_that_hold_are_counted_by_their_part_in_the_choice():
    printed = published("nickel_tudyka")["published"]
    counts = reported.held(pd.DataFrame([printed, printed * np.nan], ["same", "empty"]))
    assert counts.loc["same"].to_dict() == {"Headline": 20, "Also chosen": 17, "Held out": 17}
    assert counts.loc["empty"].sum() == 0


@pytest.mark.parametrize(
    ("table", "debts", "signs"),
    [
        ("sign", (35, 60, 90, 112), {"G": 1, "Y": 1, "I": 1, "D": -1, "TB": -1}),
        ("cumsign", (65, 85, 105, 112), {"G": 1, "Y": 1, "I": 1, "TB": -1}),
    ],
)
def test_each_cell_of_tables_1_and_2_has_its_own_variable_debt_and_year(
    formula, table, debts, signs
):
    def year(variable, debt):
        return 1 + ["G", "Y", "I", "D", "TB"].index(variable) + debt % 13

    def path(variable, debt):
        crossing = signs.get(variable, 1) * (year(variable, debt) - 0.5 - YEARS)
        return crossing if table == "sign" else np.diff(crossing, prepend=0)

    numbers = reported.main_numbers(formula(path))
    for variable in signs:
        for debt in debts:
            assert numbers[f"nt.{table}.{variable.lower()}.d{debt}"] == year(variable, debt)


def test_impacts_are_year_0_at_the_stated_debt(formula):
    paths = formula(lambda variable, debt: {"Y": 1, "TB": -1}.get(variable, 0) * debt + YEARS)
    paths.sample = pd.DataFrame({"D": [10.0, 19.6, 20.2, 50, 70, 90, 190]})
    numbers = reported.main_numbers(paths) | reported.other_numbers(paths)
    expected = {"impact.y": 50, "impact.tb.d110": -110, "text.tb.peak.d110": -90}
    expected |= {"debt.p95": 160, "debt.lowest": 10, "debt.highest": 190, "text.debt.mode": 20}
    assert {name: numbers[f"nt.{name}"] for name in expected} == pytest.approx(expected)


def test_the_trade_balance_turns_from_deficit_and_investment_from_gain(formula):
    def path(variable, debt):
        # The sums of years 0 to h are (h + 1) (1 - debt h / 481) for investment, and so on.
        return {"I": 1 - debt * YEARS / 240.5, "TB": debt * YEARS / 400.5 - 1}.get(variable, YEARS)

    numbers = reported.other_numbers(formula(path))
    expected = {"threshold.cum_i": 25, "threshold.cum_tb": 41}
    expected |= {"cumsign.i.d27": 18, "cumsign.tb.d60": 14}
    assert {name: numbers[f"nt.text.{name}"] for name in expected} == expected
    assert reported.evaluated_range(formula.sample) == (10, 190)


def test_section_6_reads_each_number_from_its_own_model(formula):
    def paths_of(_, interacted=True, variables=()):
        if "R" in variables:
            return formula(lambda _, debt: debt - (YEARS - 3) ** 2)
        return formula(lambda *_: YEARS if interacted else YEARS - 3.2)

    numbers = reported.section_6_numbers(paths_of, pd.DataFrame({"R": [1.0]}), {})
    assert numbers == {
        "nt.text.no_interaction.cumsign.tb": 7,
        "nt.text.rate.impact.d40": 31,
        "nt.text.rate.peak.d40": 40,
        "nt.text.rate.peak_year.d40": 3,
    }


def test_each_threshold_peak_and_recovery_has_its_own_variable_and_debt(formula):
    def falling(variable, debt):
        # The yearly path is negative in year 20 above this ratio, and its sum above twice that.
        ratio = {"G": 20.2, "Y": 30.2, "I": 40.2}.get(variable, 50.2)
        return 1 - debt * YEARS / (20 * ratio)

    paths = formula(falling)
    numbers = reported.main_numbers(paths) | reported.other_numbers(paths)
    found = [numbers[f"nt.text.threshold.{name}"] for name in ("g", "y", "cum_i")]
    assert [*found, numbers["nt.threshold"]] == [21, 31, 81, 61]

    def bump(variable, debt):
        gap = (YEARS - debt // 10 - {"D": 0, "TB": 2, "I": 4}.get(variable, 6)) ** 2
        return gap - 0.5 if variable == "I" else -gap

    numbers = reported.other_numbers(formula(bump))
    expected = {"d.peak_year.d40": 4, "tb.peak_year.d110": 13}
    expected |= {"i.recovery.d40": 9, "i.recovery.d109": 15}
    assert {name: numbers[f"nt.text.{name}"] for name in expected} == expected
