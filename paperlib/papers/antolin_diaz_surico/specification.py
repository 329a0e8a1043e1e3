"""The paper's VAR(60) of military news (sections I and II), and its variants."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any, Literal, get_args

import numpy as np
import pandas as pd

from paperlib.core.checks import as_names, record_from, require_known
from paperlib.core.errors import InputError
from paperlib.responses import Responses, present_value_multiplier
from paperlib.timeseries.bayes.bvar import bayesian_svar, fit_bvar
from paperlib.timeseries.bayes.minnesota import MinnesotaPrior
from paperlib.timeseries.svar.identification import internal_instrument_shock
from paperlib.timeseries.var.reduced_form import VAR

Scaling = Literal["logs", "previous_gdp", "potential"]
BASELINE = ("news", "spending", "gdp", "tfp", "rate", "deficit", "debt")
YEARS = 15
# The prior mean of the own first lag of a series that is stationary but persistent.
PERSISTENT = 0.9
# Footnote 13.
CLUSTERS = {
    "Navy Bill": ("1890Q2", "1890Q2"),
    "Cuban War": ("1898Q2", "1898Q3"),
    "World War I": ("1915Q4", "1918Q4"),
    "World War II": ("1940Q2", "1945Q4"),
    "Korean War": ("1950Q3", "1953Q4"),
    "Sputnik": ("1957Q4", "1957Q4"),
    "Kennedy era": ("1961Q1", "1961Q4"),
    "Vietnam War": ("1965Q1", "1967Q4"),
    "Cold War buildup": ("1980Q1", "1981Q1"),
    "End of the Cold War": ("1986Q4", "1992Q1"),
    "War on Terror": ("2001Q3", "2008Q3"),
    "Afghanistan surge": ("2008Q4", "2015Q4"),
}
_RATIOS = {"news": "% of GDP", "deficit": "% of GDP", "debt": "% of GDP", "rate": "points"}


@dataclass(frozen=True, kw_only=True)
class Specification:
    """The choices that `estimate` takes. `BOOK` holds those that the book scores.

    The four settings of the prior are `MinnesotaPrior`'s.

    Attributes:
        variables: Columns of the data; "news" and "spending" must be among them.
        tfp: The column that enters as "tfp"; `load_data` describes the versions.
        news_own_lag: The prior mean of the news's own first lag. Section I.B allows 0, and
            section III.C states 0.9.
        zero_mean: Centre every own first lag on zero.
        without: Names in `CLUSTERS` whose news is set to zero.
        annual: Average the quarters of each year; `lags` are then years.
        scaling: Spending and GDP in logs, as changes over last quarter's GDP, or over potential.
        share: G/Y, which turns the responses of logs into dollars.
    """

    variables: Sequence[str] = BASELINE
    lags: int = 60
    tightness: float = 0.36
    decay: float = 2.0
    single_unit_root: float | None = 0.01
    sum_of_coefficients: float | None = None
    zero_mean: bool = False
    without: Sequence[str] = ()
    annual: bool = False
    scaling: Scaling = "logs"
    share: float = 0.19
    tfp: str = "tfp"
    news_own_lag: float = 0.0

    def __post_init__(self) -> None:
        for name in ("variables", "without"):
            object.__setattr__(self, name, as_names(getattr(self, name)))
        require_known(self.without, CLUSTERS, "cluster of news")
        require_known([self.scaling], get_args(Scaling), "scaling")
        if not 0 < self.share <= 1:
            raise InputError(f"share must be a fraction, such as 0.19, not {self.share!r}")
        if not 0 <= self.news_own_lag <= 1:
            raise InputError(f"news_own_lag must lie from 0 to 1, not {self.news_own_lag!r}")

    def prior(self) -> MinnesotaPrior:
        """Equation 3: trending series are centred on 1, persistent ones on 0.9, others on 0."""
        return MinnesotaPrior(
            tightness=self.tightness,
            decay=self.decay,
            single_unit_root=self.single_unit_root,
            sum_of_coefficients=self.sum_of_coefficients,
            own_lag=0.0 if self.zero_mean else own_lags(self),
        )

    def series(self, data: pd.DataFrame) -> pd.DataFrame:
        """What enters the VAR, from the first date at which all of it exists."""
        require_known(self.variables, data.columns, "series")
        table = data.copy()
        if "tfp" in self.variables:
            require_known([self.tfp], data.columns, "series")
            table["tfp"] = data[self.tfp]
        for name in self.without:
            table.loc[slice(*CLUSTERS[name]), "news"] = 0.0
        for name in ("spending", "gdp"):
            if self.scaling == "potential":
                table[name] = np.exp(data[name] - data.potential)
            elif self.scaling == "previous_gdp":
                table[name] = np.exp(data[name]).diff() / np.exp(data.gdp).shift()
        table = table[list(self.variables)]
        table = table.loc[table.dropna().index[0] :]
        if self.annual:
            table = table.groupby(table.index.asfreq("Y")).mean()
        return table

    def normalised(self, responses: Responses) -> Responses:
        """Scale the shock so that the first four quarters' spending adds up to 1% of GDP."""
        if self.scaling == "previous_gdp":
            responses = responses.derive(
                lambda r: {v: r[v].cumsum(axis=-1) if v in ("spending", "gdp") else r[v] for v in r}
            )
        share = self.share if self.scaling == "logs" else 1.0
        periods = 1 if self.annual else 4
        units = {name: _RATIOS.get(name, "%") for name in responses.variables}
        if self.scaling != "logs":
            units |= {"spending": "% of GDP", "gdp": "% of GDP"}
        return responses.normalised("spending", size=periods / 4 / share, periods=periods).labelled(
            units=units, diagnostics={**responses.diagnostics, "share": share}
        )


DEFAULT = Specification()
#: The book's baseline: utilisation against its trend, and the prior means of section III.C.
BOOK = Specification(tfp="tfp_trend_adjusted", news_own_lag=PERSISTENT)


def own_lags(specification: Specification) -> dict[str, float]:
    """The prior mean of each variable's own first lag."""
    quarters = 4 if specification.annual else 1
    persistent = PERSISTENT**quarters
    scaled = {"logs": 1.0, "previous_gdp": 0.0, "potential": persistent}[specification.scaling]
    centres = dict.fromkeys(["rate", "deficit", "debt"], persistent)
    centres |= {"news": specification.news_own_lag**quarters, "spending": scaled, "gdp": scaled}
    return {name: centres.get(name, 1.0) for name in specification.variables}


def fit(data: pd.DataFrame, specification: Specification, *, draws: int, seed: int = 0) -> VAR:
    """The posterior draws of the reduced form."""
    series, prior = specification.series(data), specification.prior()
    return fit_bvar(series, lags=specification.lags, prior=prior, draws=draws, seed=seed)


def news_responses(model: VAR, specification: Specification) -> Responses:
    """Fifteen years of responses to military news."""
    responses = internal_instrument_shock(model, "news").responses(_horizon(specification))
    return specification.normalised(responses).labelled(shock="military news")


def responses_under(
    data: pd.DataFrame, specification: Specification, *, draws: int, seed: int = 0
) -> Responses:
    """`estimate` for a `Specification` that is already built, such as `BOOK`."""
    require_known(["news"], specification.variables, "variable")
    responses = bayesian_svar(
        specification.series(data)[list(dict.fromkeys(["news", *specification.variables]))],
        lags=specification.lags,
        horizon=_horizon(specification),
        prior=specification.prior(),
        draws=draws,
        seed=seed,
    )
    return specification.normalised(responses).labelled(shock="military news")


def _horizon(specification: Specification) -> int:
    return YEARS if specification.annual else 4 * YEARS


def estimate(data: pd.DataFrame, *, draws: int = 5000, seed: int = 0, **choices: Any) -> Responses:
    """Responses to military news, as in Figure 1. `choices` are the fields of `Specification`."""
    return responses_under(data, record_from(Specification, choices), draws=draws, seed=seed)


def multiplier(responses: Responses, data: pd.DataFrame) -> Responses:
    """The present-value multiplier of `estimate`'s result, at the sample's mean interest rate."""
    rate = (1 + data.rate.mean()) ** (1 if responses.period == "year" else 0.25) - 1
    share = responses.diagnostics["share"]
    return present_value_multiplier(
        responses, spending="spending", output="gdp", rate=rate, share=share
    ).labelled(units={"multiplier": "Dollars per dollar"})
