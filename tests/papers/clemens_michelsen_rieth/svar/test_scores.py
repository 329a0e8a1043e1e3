import numpy as np
import pandas as pd
import pytest

from paperlib import Responses
from paperlib.papers.clemens_michelsen_rieth import svar
from paperlib.papers.clemens_michelsen_rieth.svar import (
    exhibits,
    hypotheses,
    scores,
)
from paperlib.papers.clemens_michelsen_rieth.svar.data import stand_in_euro_area
from paperlib.papers.clemens_michelsen_rieth.svar.series import PAPER, QUARTERS
from paperlib.report.scorecard import published

FEW = svar.BASELINE | {"imputations": 3}


def test_every_number_of_the_evidence_has_a_value_or_is_not_identified(data):
    panel = stand_in_euro_area()
    lines = exhibits.other_identifications(data, panel, **FEW)
    ours = hypotheses.numbers(data, **FEW) | scores.of_text(data, panel, draws=6, **FEW)
    ours |= scores.of_euro_area(lines)
    rest = set(published(PAPER).index) - set(ours)
    assert all(name.startswith(("cmr.dsge.", "cmr.p.")) for name in rest)
    for strength, expected in ((3.8, None), (3.9, pytest.approx(2.5))):
        line = Responses(
            variables=["multiplier"],
            estimate=np.arange(1.0, 9)[:, None],
            diagnostics={"F": 20.0, "robust F": strength},
        )
        assert (
            scores.of_euro_area({"Euro area, indirect": line})["cmr.euro.multiplier.y1"] == expected
        )


def test_each_scored_multiplier_sums_its_own_quarters(data, counting, monkeypatch):
    monkeypatch.setattr(scores, "estimate", counting)
    ours = scores.of_baseline(data)
    expected = {"multiplier.impact": 1, "multiplier.y1": 4, "multiplier.y3": 12}
    expected |= {"multiplier.y10": 40, "f.ols": 11, "f.robust": 12, "f.hac": 13}
    expected |= {"impact.ig": 2, "impact.i": 7, "impact.y": 2}
    assert {name: ours[f"cmr.{name}"] for name in expected} == expected


def test_the_variance_shares_keep_their_variable_and_quarters(data, baseline):
    ours = scores.of_baseline(data)["cmr.fevd.y.h20"]
    explained = (baseline.paths[:20, 3] ** 2).sum()
    assert ours == pytest.approx(100 * explained / baseline.fit.mse(20)[-1, 3, 3])


def test_the_texts_years_are_averages_and_its_peaks_lie_within_five_years(
    data, counting, monkeypatch
):
    line, rising = svar.multiplier(counting()), np.arange(1.0, 22)
    wider = {
        name: Responses(
            variables=[name], estimate=sign * rising[:, None], diagnostics={"robust F": f}
        )
        for name, sign, f in [("real_wage", 1, 15), ("unemployment", -1, 14)]
    }
    lines = {
        "Euro area, indirect": line.scaled(10).labelled(diagnostics={"robust F": 5, "reaction": 3}),
        "German government consumption, indirect": line,
    }
    replicated = pd.DataFrame({"OLS": [9.9, 10.1, 11, 12], "Robust": 0})
    monkeypatch.setattr(scores, "estimate", counting)
    monkeypatch.setattr(exhibits, "economy_wide", lambda *_, **__: wider)
    monkeypatch.setattr(exhibits, "other_identifications", lambda *_, **__: lines)
    monkeypatch.setattr(exhibits, "replicated_first_stage", lambda *_, **__: replicated)
    ours = scores.of_text(data, stand_in_euro_area(), draws=4)
    expected = {"education": 20, "real_wage": 20, "unemployment": -20, "lowest_f": 14}
    expected |= {"consumption.y1": 2.5, "consumption.y2": 6.5, "consumption.y3": 10.5}
    expected |= {"euro.y2": 65, "euro.reaction": 3, "weak_share": 25}
    assert {name: ours[f"cmr.text.{name}"] for name in expected} == pytest.approx(expected)


def test_the_instrument_is_described_over_its_observed_quarters():
    data = pd.DataFrame({"instrument": [np.nan, 0, 4, -1]}, QUARTERS[:4])
    expected = {"nonzero": 2, "sd": np.sqrt(14 / 2), "max": 4, "min": -1, "mean": 1}
    assert scores.of_instrument(data) == pytest.approx(
        {f"cmr.instrument.{name}": value for name, value in expected.items()}
    )


def test_each_test_statistic_has_its_own_id(data):
    tests = exhibits.specification_tests(data)
    ours = scores.of_tests(tests)
    for key, column in {"f": "F", "p": "p", "p_own": "p, own lags"}.items():
        assert ours[f"cmr.predictability.{key}.lags2"] == tests["predictability"].loc[2, column]
    assert ours["cmr.invertibility.f.t"] == tests["invertibility"].loc["taxes", "F"]


def test_the_late_samples_and_the_euro_area_report_the_plain_f(data, counting, monkeypatch):
    monkeypatch.setattr(scores, "estimate", counting)
    assert scores.of_late_samples(data) == {"cmr.late.f.1989q1": 11, "cmr.late.f.1989q4": 11}
    ours = scores.of_euro_area({"Euro area, indirect": svar.multiplier(counting())})
    assert ours == {"cmr.euro.multiplier.y1": 2.5, "cmr.euro.f.ols": 11, "cmr.euro.f.robust": 12}
