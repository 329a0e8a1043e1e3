"""The estimates behind the exhibits that go beyond the baseline responses.

Many of these first stages are weak. The pages print each F, so nothing here warns.
`choices` are the fields of `Specification`. On imputed data a path or a share is the mean over
imputations, and a test statistic or a projection's ratio is the median.
"""

import warnings
from collections.abc import Callable, Mapping
from functools import partial
from typing import Any

import numpy as np
import pandas as pd

from paperlib.core.arrays import Array
from paperlib.core.checks import as_names
from paperlib.core.errors import WeakInstrumentWarning
from paperlib.papers.clemens_michelsen_rieth.svar.instrument import narrative_instrument
from paperlib.papers.clemens_michelsen_rieth.svar.reconstruction import interpolated
from paperlib.papers.clemens_michelsen_rieth.svar.series import (
    ECONOMY,
    HORIZONS,
    OUTPUT,
    SPENDING,
    VARIABLES,
)
from paperlib.papers.clemens_michelsen_rieth.svar.specification import (
    Inputs,
    Specification,
    can_add,
    dummies,
    estimate,
    multiplier,
    over_trend_gdp,
    polynomial_trend,
    prepare,
)
from paperlib.responses import Responses
from paperlib.timeseries.imputation import combine_imputations
from paperlib.timeseries.instruments import strength
from paperlib.timeseries.lp.multipliers import local_projection_multiplier
from paperlib.timeseries.panel.pooled import fit_pooled_var
from paperlib.timeseries.svar.identification import recursive_shock
from paperlib.timeseries.svar.imputed import (
    imputed_proxy_shocks,
    imputed_proxy_svar,
    replicate_imputed,
)
from paperlib.timeseries.svar.indirect import indirect_svar
from paperlib.timeseries.svar.proxy import proxy_sample, proxy_shock
from paperlib.timeseries.svar.shock import Shock
from paperlib.timeseries.svar.specification_tests import (
    instrument_reliability,
    invertibility_test,
    predictability_test,
    residual_tests,
)
from paperlib.timeseries.var.bootstrap import Method, Sample, actual_sample
from paperlib.timeseries.var.reduced_form import VAR

_SUMMARY_SPANS = ("Impact", "1 year", "3 years", "5 years")
# Tests and projections are slow, so they take the first so many imputations. An odd count makes the
# median F and the median p-value those of one imputation.
MAX_TEST_IMPUTATIONS = 51


def variations(
    data: pd.DataFrame, variants: Mapping[str, Mapping[str, Any]], **shared: Any
) -> dict[str, Responses]:
    """The point estimate under each named set of choices for which `data` has the series."""
    return {
        label: estimate(data, draws=0, warn=False, **{**shared, **choices})
        for label, choices in variants.items()
        if can_add(data, choices.get("added", ()))
    }


def summary(multipliers: Mapping[str, Responses]) -> pd.DataFrame:
    """Each multiplier at a few horizons, after its first-stage F statistics if it has any."""
    rows = {
        label: {name: result.diagnostics.get(name, np.nan) for name in ("F", "robust F")}
        | {span: result["multiplier"][HORIZONS[span]] for span in _SUMMARY_SPANS}
        for label, result in multipliers.items()
    }
    return pd.DataFrame(rows).T.rename(columns={"robust F": "Robust F"})


def reconstructions(data: pd.DataFrame) -> pd.DataFrame:
    """First stage, impacts and multipliers as the series are rebuilt in other ways."""
    variants: dict[str, dict[str, Any]] = {
        "This chapter's series": {},
        "Investment annual until 2001": {"annual_until": 2001},
        "Investment annual throughout": {"annual_until": 2018},
        "Investment spread like the total": {"guide": "total investment"},
        "Sample from 1991": {"start": "1991Q1"},
    }
    results = variations(data, variants)
    smooth_taxes = data.assign(taxes=interpolated(data["taxes"], until=2001))
    results |= variations(smooth_taxes, {"Taxes smooth until 2001": {}})
    return impacts(results)


def completions(data: pd.DataFrame, **baseline: Any) -> pd.DataFrame:
    """`impacts` under the imputing `baseline`, and with the quarters filled in other ways."""
    variants: dict[str, dict[str, Any]] = {
        "Imputed, as in this chapter": {},
        "Imputed from weather alone": {"predictors": ["weather"]},
        "Imputed from total investment alone": {"predictors": ["total investment"]},
        "Predicted, with no errors added": {"residuals": False},
        "Interpolated": {"predictors": []},
        "Record hidden until 2001, imputed": {"annual_until": 2001},
        "Record hidden until 2001, interpolated": {"annual_until": 2001, "predictors": []},
        "Sample from 1991, nothing filled in": {"start": "1991Q1", "predictors": []},
    }
    return impacts(variations(data, variants, horizon=HORIZONS["10 years"], **baseline))


def impacts(results: Mapping[str, Responses]) -> pd.DataFrame:
    """Each estimate's F statistics, impacts in percent of trend GDP, and multipliers."""
    table = summary({label: multiplier(result) for label, result in results.items()})
    shown = {"Public": SPENDING, "Private": "private_investment", "GDP": OUTPUT}
    for place, (title, name) in enumerate(shown.items(), start=2):
        table.insert(place, title, [result[name][0] for result in results.values()])
    last = HORIZONS["10 years"]
    if all(result.horizon >= last for result in results.values()):
        table["10 years"] = [multiplier(result)["multiplier"][last] for result in results.values()]
    return table.drop(columns="5 years")


def other_identifications(
    data: pd.DataFrame, euro_area: pd.DataFrame | None, **choices: Any
) -> dict[str, Responses]:
    """The multipliers that Figure 4 sets beside the baseline; without a panel, Cholesky's alone."""
    germany = _test_inputs(data, choices).fits()
    cholesky = _combined([recursive_shock(model).responses(20) for model in germany])
    recursive = {"Germany, Cholesky": multiplier(cholesky)}
    if euro_area is None:
        return recursive
    pooled = euro_area_var(euro_area)
    consumption = "government_consumption"
    indirect = partial(indirect_svar, output=OUTPUT, draws=0)
    with warnings.catch_warnings(action="ignore", category=WeakInstrumentWarning):
        abroad = indirect(pooled, data["oil_growth"], shock=SPENDING)
        spent = _combined([indirect(one, data["us_growth"], shock=consumption) for one in germany])
    return recursive | {
        "Euro area, indirect": multiplier(abroad),
        "Euro area, Cholesky": multiplier(recursive_shock(pooled).responses(20)),
        "German government consumption, indirect": multiplier(spent, spending=consumption),
    }


def euro_area_var(euro_area: pd.DataFrame, *, year_effects: bool = True) -> VAR:
    """The panel VAR of section 3.2.2, from levels by country and quarter."""
    panel = euro_area.groupby(level=0, sort=False, group_keys=False).apply(over_trend_gdp, 1)
    quarters = panel.index.unique(level=1)
    # Four lags use up the first year, and the constant stands for the second.
    years = pd.get_dummies(pd.Series(quarters.year, quarters), dtype=float).iloc[:, 2:]
    controls = [years if year_effects else None, dummies(quarters, ["crisis", "quarters"])]
    return fit_pooled_var(panel, lags=4, exogenous=pd.concat(controls, axis=1))


def economy_wide(data: pd.DataFrame, *, draws: int, **choices: Any) -> dict[str, Responses]:
    """Figure 5: each variable's response when it alone joins the baseline."""
    return {
        name: estimate(data, added=[name], draws=draws, warn=False, **choices).select([name])
        for name in ECONOMY
        if name in data
    }


def leave_one_out(data: pd.DataFrame, **choices: Any) -> dict[str, Responses]:
    """Figure A.9: the estimate without each of the instrument's events in turn."""
    inputs = prepare(data, **choices)
    instrument, models = inputs.instrument, inputs.fits()
    without = as_names(choices.pop("without", ()))
    rest = {name: choices[name] for name in ("kind", "weights", "winsorise") if name in choices}
    # The VAR does not depend on the instrument, so it is fitted once.
    with warnings.catch_warnings(action="ignore", category=WeakInstrumentWarning):
        return {
            date: inputs.in_units(
                imputed_proxy_svar(
                    models, narrative_instrument(data, without=[*without, date], **rest), draws=0
                )
            )
            for date in instrument.index[instrument.fillna(0) != 0].astype(str)
        }


def projections(data: pd.DataFrame, **choices: Any) -> dict[str, Responses]:
    """Figure A.21: multipliers from local projections with the VAR's controls."""
    inputs = _test_inputs(data, choices)
    options: dict[str, Any] = inputs.terms | {"spending": SPENDING, "output": OUTPUT}
    options |= {"instrument": inputs.instrument, "share": inputs.shares.get(SPENDING, 1.0)}
    options["hac_lags"] = "horizon"

    def projected(steps: Any) -> Responses:
        each = [local_projection_multiplier(one, steps=steps, **options) for one in inputs.tables()]
        if len(each) == 1:
            return each[0]
        median = np.median([one.estimate for one in each], axis=0)
        return Responses(variables=each[0].variables, estimate=median, period=each[0].period)

    with warnings.catch_warnings(action="ignore", category=WeakInstrumentWarning):
        return {"Projections, one step": projected(1), "Projections, three steps": projected(3)}


def detrended_investment(data: pd.DataFrame, **choices: Any) -> pd.Series:
    """Figure 1: government investment in percent of trend GDP, less a polynomial like GDP's."""
    series = prepare(data, **choices).series[SPENDING]
    return series - polynomial_trend(series, Specification.trend_order)


def baseline_shock(data: pd.DataFrame) -> Shock:
    """The shock in `data` as they are."""
    return proxy_shock(prepare(data).fit(), narrative_instrument(data))


def variance_table(data: pd.DataFrame, **choices: Any) -> pd.DataFrame:
    """Table 2: the shock's percent share in the error of forecasts so many quarters ahead."""
    quarters = pd.Index([4, 8, 20, 100], name="Quarters")
    shocks = _shocks(prepare(data, **choices))
    shares = np.mean([shock.variance_share(quarters[-1] - 1).estimate for shock in shocks], axis=0)
    return pd.DataFrame(100 * shares[quarters - 1], quarters, list(VARIABLES))


def reliability(data: pd.DataFrame, **choices: Any) -> pd.Series:
    """Table A.3: the R squared of the shock on the instrument's non-zero values, and its p."""
    inputs = prepare(data, **choices)
    each = [instrument_reliability(shock, inputs.instrument) for shock in _shocks(inputs)]
    return pd.concat(each, axis=1).median(axis=1)


def specification_tests(data: pd.DataFrame, **choices: Any) -> dict[str, pd.DataFrame]:
    """Tables A.1 ("invertibility") and A.2 ("predictability")."""
    inputs = _test_inputs(data, choices)
    return {
        "invertibility": _median(invertibility_test, inputs.fits(), inputs.instrument),
        "predictability": _median(predictability_test, inputs.tables(), inputs.instrument),
    }


def residual_table(data: pd.DataFrame, **choices: Any) -> pd.DataFrame:
    """The p-values of footnote 8."""
    return _median(residual_tests, _test_inputs(data, choices).fits())


def history(data: pd.DataFrame, **choices: Any) -> pd.DataFrame:
    """Figure A.3: the cumulated shock, and the part of GDP due to all shocks and to the others."""

    def columns(shock: Shock) -> Array:
        model = shock.model
        gdp = model.design.position(OUTPUT)
        gap = (model.design.y - model.simulate(np.zeros_like(model.design.y)))[:, gdp]
        others = gap - shock.contribution().estimate[:, gdp]
        return np.column_stack([shock.series().cumsum(), gap, others])

    shocks = _shocks(prepare(data, **choices))
    mean = np.mean([columns(shock) for shock in shocks], axis=0)
    return pd.DataFrame(mean, shocks[0].model.design.index, ["shocks", "gdp", "gdp_without"])


def replicated_first_stage(
    data: pd.DataFrame, *, draws: int, bootstrap: Method, **choices: Any
) -> pd.DataFrame:
    """Figure A.2: the three F statistics in each replication."""

    def statistics(sample: Sample) -> Array:
        stage = strength(sample.residuals[..., 0], sample.instruments)
        return np.column_stack([stage.ols, stage.robust, stage.hac])

    inputs = prepare(data, **choices)
    models = inputs.fits()
    z = proxy_sample(models[0], inputs.instrument).instruments
    samples = [actual_sample(model, z) for model in models]
    values = replicate_imputed(samples, statistics, draws=draws, seed=0, method=bootstrap)
    return pd.DataFrame(values, columns=["OLS", "Robust", "HAC"])


def _shocks(inputs: Inputs) -> list[Shock]:
    return imputed_proxy_shocks(inputs.fits(), inputs.instrument)


def _test_inputs(data: pd.DataFrame, choices: Mapping[str, Any]) -> Inputs:
    count = min(choices.get("imputations", Specification.imputations), MAX_TEST_IMPUTATIONS)
    return prepare(data, **{**choices, "imputations": count})


def _combined(results: list[Responses]) -> Responses:
    return results[0] if len(results) == 1 else combine_imputations(results)


def _median(test: Callable[..., pd.DataFrame], each: list[Any], *more: Any) -> pd.DataFrame:
    tables = [test(one, *more) for one in each]
    return pd.DataFrame(np.median(tables, axis=0), tables[0].index, tables[0].columns)
