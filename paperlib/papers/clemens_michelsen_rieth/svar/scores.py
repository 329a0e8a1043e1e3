"""Our value of each number that the empirical part prints, under the scorecard's id.

`choices` are the fields of `Specification`. An estimate that is not identified, or that the data
do not reach, is None.
"""

from collections.abc import Mapping
from statistics import NormalDist
from typing import Any

import numpy as np
import pandas as pd

from paperlib.papers.clemens_michelsen_rieth.svar import exhibits
from paperlib.papers.clemens_michelsen_rieth.svar.instrument import narrative_instrument
from paperlib.papers.clemens_michelsen_rieth.svar.series import (
    HORIZONS,
    OUTPUT,
    SCORED_HORIZONS,
    SPENDING,
    SYMBOLS,
)
from paperlib.papers.clemens_michelsen_rieth.svar.specification import estimate, multiplier, prepare
from paperlib.responses import Responses
from paperlib.timeseries.instruments import WEAK_F
from paperlib.timeseries.svar.proxy import first_stage

Scores = dict[str, float | None]
# Below this robust F, the 95% Anderson-Rubin set of a ratio is unbounded.
IDENTIFYING_F = NormalDist().inv_cdf(0.975) ** 2
# The sample of Figure A.17, but for its first quarter.
LATE: dict[str, Any] = {"trend_order": 2, "dummies": ("crisis", "quarters")}


def of_instrument(data: pd.DataFrame) -> Scores:
    """Section 2.4."""
    instrument = narrative_instrument(data).dropna()
    described = {"nonzero": (instrument != 0).sum(), "sd": instrument.std()}
    described |= instrument.agg(["max", "min", "mean"]).to_dict()
    return {f"cmr.instrument.{name}": float(value) for name, value in described.items()}


def of_baseline(data: pd.DataFrame, **choices: Any) -> Scores:
    """Figures 2 and 3, and Tables 2 and A.3."""
    responses = estimate(data, horizon=HORIZONS["10 years"], draws=0, warn=False, **choices)
    per_euro, stage = multiplier(responses)["multiplier"], responses.diagnostics
    scores = {"f.ols": stage["F"], "f.robust": stage["robust F"], "f.hac": stage["HAC F"]}
    scores["reliability"] = exhibits.reliability(data, **choices)["R squared"]
    for name in (SPENDING, "private_investment", OUTPUT):
        scores[f"impact.{SYMBOLS[name]}"] = responses[name][0]
    for label, horizon in SCORED_HORIZONS.items():
        scores[f"multiplier.{label}"] = per_euro[horizon]
    for (ahead, name), share in exhibits.variance_table(data, **choices).stack().items():
        scores[f"fevd.{SYMBOLS[name]}.h{ahead}"] = share
    return {f"cmr.{name}": float(value) for name, value in scores.items()}


def of_tests(tests: Mapping[str, pd.DataFrame]) -> Scores:
    """Tables A.1 and A.2, from `exhibits.specification_tests`."""
    invertible = tests["invertibility"].stack()
    predictable = tests["predictability"].set_axis(["f", "p", "p_own"], axis=1).stack()
    return {
        f"cmr.invertibility.{key.lower()}.{SYMBOLS[name]}": value
        for (name, key), value in invertible.items()
    } | {f"cmr.predictability.{key}.lags{lags}": x for (lags, key), x in predictable.items()}


def of_euro_area(compared: Mapping[str, Responses]) -> Scores:
    """From `exhibits.other_identifications`, which has no such line without the public sources."""
    if (line := compared.get("Euro area, indirect")) is None:
        return dict.fromkeys(["cmr.euro.multiplier.y1", "cmr.euro.f.ols", "cmr.euro.f.robust"])
    return {
        "cmr.euro.multiplier.y1": _year_average(line, 1),
        "cmr.euro.f.ols": line.diagnostics["F"],
        "cmr.euro.f.robust": line.diagnostics["robust F"],
    }


def of_late_samples(data: pd.DataFrame, **choices: Any) -> Scores:
    """The note to Figure A.17. We take its later start to be the fall of the Wall."""
    scores: Scores = {}
    for start in ("1989Q1", "1989Q4"):
        name = f"cmr.late.f.{start.lower()}"
        scores[name] = None
        if pd.Period(start) in data.index:
            late = estimate(data, draws=0, warn=False, start=start, **LATE, **choices)
            scores[name] = late.diagnostics["F"]
    return scores


def of_text(
    data: pd.DataFrame, euro_area: pd.DataFrame | None, *, draws: int, **choices: Any
) -> Scores:
    """The numbers that only the text gives. None of them was looked at to pick a reading."""
    five_years = HORIZONS["5 years"]
    education = estimate(data, draws=0, warn=False, kind="education", **choices)
    replicated = exhibits.replicated_first_stage(data, draws=draws, bootstrap="wild", **choices)
    scores: Scores = {
        "education": multiplier(education)["multiplier"].loc[:five_years].max()
        if _identified(education)
        else None,
        "weak_share": 100 * (replicated["OLS"] < WEAK_F).mean(),
    }
    if wider := exhibits.economy_wide(data, draws=0, **choices):
        scores["real_wage"] = wider["real_wage"]["real_wage"].loc[:five_years].max()
        scores["unemployment"] = wider["unemployment"]["unemployment"].loc[:five_years].min()
        scores["lowest_f"] = min(one.diagnostics["robust F"] for one in wider.values())
    if euro_area is not None:
        compared = exhibits.other_identifications(data, euro_area, **choices)
        abroad = compared["Euro area, indirect"]
        spent = compared["German government consumption, indirect"]
        scores |= {f"consumption.y{year}": _year_average(spent, year) for year in (1, 2, 3)}
        scores["euro.y2"] = _year_average(abroad, 2)
        scores["euro.reaction"] = abroad.diagnostics["reaction"] if _identified(abroad) else None
        models = prepare(data, **choices).fits()[: exhibits.MAX_TEST_IMPUTATIONS]
        oil = [first_stage(model, data["oil_growth"], OUTPUT) for model in models]
        scores["german_oil.ols"] = float(np.median([stage.ols for stage in oil]))
        scores["german_oil.robust"] = float(np.median([stage.robust for stage in oil]))
    return {f"cmr.text.{name}": value for name, value in scores.items()}


def _year_average(line: Responses, year: int) -> float | None:
    """The mean of a multiplier over the quarters of its first, second, ... year."""
    return float(line["multiplier"][4 * year - 4 : 4 * year].mean()) if _identified(line) else None


def _identified(result: Responses) -> bool:
    return bool(result.diagnostics["robust F"] >= IDENTIFYING_F)
