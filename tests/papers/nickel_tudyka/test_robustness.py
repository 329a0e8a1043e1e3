import numpy as np
import pandas as pd
from numpy.testing import assert_allclose

from paperlib.papers import nickel_tudyka as nt
from paperlib.papers.nickel_tudyka import results, robustness


def test_the_debt_effect_is_the_cumulative_difference_of_figure_6(panel):
    effect = robustness.debt_effect(nt.estimate(panel, draws=500)).loc["GDP, to year 10"]
    figure = results.main_bands(panel, draws=500)["differences"]["cumulative"]
    expected = figure.loc["Debt 109% less 40%", "Y", 10]
    np.testing.assert_allclose(effect[["median", "16%", "84%"]], expected)
    assert (effect["probability"] > 0.5) == (effect["median"] < 0)


def test_a_result_survives_only_if_mostly_supported_and_never_contradicted():
    chances = {"firm": [0.9, 0.9, 0.2], "contradicted": [0.9, 0.9, 0.1], "weak": [0.9, 0.8, 0.8]}
    effects = pd.DataFrame(chances).rename_axis(columns="measure").stack().to_frame("probability")
    assert robustness.survivors(effects) == ["firm"]


def test_each_measure_sums_through_its_own_year_at_109_less_40_percent(known):
    table = robustness.debt_effect(known)
    sums = {"GDP, impact": 0, "GDP, to year 10": 55, "GDP, to year 20": 210}
    sums |= {"Trade balance, to year 10": 55, "Spending, to year 10": 55}
    u = np.array([0.05, 0.16, 0.5, 0.84, 0.95]) - 0.205
    assert_allclose(table.loc[list(sums), "5%":"95%"], 69 * np.outer(list(sums.values()), u))
    # The paper has GDP and spending lower at high debt, and the trade balance higher.
    assert_allclose(table["probability"][1:], np.array([21, 21, 80, 21]) / 101)
    assert_allclose(table["explosive"], 0.109)


def test_a_band_excludes_zero_beyond_its_own_tail():
    tails = np.array([0.045, 0.055, 0.155, 0.165, 0.49])
    index = pd.Index(["GDP"] * 9, name="measure")
    counts = robustness.tally(pd.DataFrame({"probability": [*tails, *(1 - tails[:4])]}, index))
    assert counts.loc["GDP", "The paper's sign"].tolist() == [4, 3, 1]
    assert counts.loc["GDP", "The opposite sign"].tolist() == [5, 3, 1]
