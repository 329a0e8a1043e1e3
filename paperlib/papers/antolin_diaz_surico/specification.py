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
_UNITS = {"news": "% of GDP", "deficit": "% of GDP", "debt": "% of GDP", "rate": "points"}


@dataclass(frozen=True, kw_only=True)
class Specification:
    r"""The choices that `estimate` takes. `BOOK` holds those that the book scores.

    The VAR has a Minnesota prior. In the equation of variable :math:`i`, the coefficient on lag
    :math:`\ell` of variable :math:`j` has the prior variance

    .. math:: \frac{\lambda^2}{\ell^\alpha} \, \frac{\Sigma_{ii}}{\psi_j},

    where :math:`\Sigma` is the covariance of the VAR's errors, and :math:`\psi_j` is the residual
    variance of an AR(1) in variable :math:`j`.

    Attributes:
        variables: Columns of the data; "news" and "spending" must be among them.
        lags: The VAR's lags, in quarters.
        tightness: :math:`\lambda`. A smaller value shrinks the coefficients harder.
        decay: :math:`\alpha`. A larger value shrinks distant lags harder.
        single_unit_root: :math:`\theta` in equation 5, whose dummy observation favours unit roots
            and cointegration. Smaller is tighter, and None leaves it out.
        sum_of_coefficients: The like for the prior that each variable has a unit root of its own.
        zero_mean: Centre every own first lag on zero.
        without: Episodes of footnote 13, such as "Korean War", whose news is set to zero.
        annual: Average the quarters of each year; `lags` and horizons are then years.
        scaling: How spending and GDP enter: in "logs", as changes over last quarter's GDP
            ("previous_gdp"), or over "potential" GDP. These are the three panels of Figure 2.
        share: Spending over GDP, a fraction, which turns the responses of logs into dollars.
        tfp: The column that enters as "tfp"; `load_data` describes the versions.
        news_own_lag: The prior mean of the news's own first lag. Section I.B allows 0, and
            section III.C states 0.9.

    References:
        Antolin-Diaz and Surico (2025), "The Long-Run Effects of Government Spending", American
        Economic Review, section I.B, equations 3 to 5.

    Examples:
        A yearly VAR keeps the quarterly prior's persistence, so 0.9 becomes 0.9 ** 4.

        >>> from paperlib.papers import antolin_diaz_surico as ads
        >>> own_lag = ads.Specification(annual=True, lags=15).prior().own_lag
        >>> print(f"{own_lag['gdp']:.2f} {own_lag['debt']:.2f}")
        1.00 0.66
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
        """The Minnesota prior of equations 3 to 5.

        Returns:
            A prior that centres the own first lag of trending series on 1, that of persistent ones
            on 0.9 a quarter, and that of changes on 0.
        """
        return MinnesotaPrior(
            tightness=self.tightness,
            decay=self.decay,
            single_unit_root=self.single_unit_root,
            sum_of_coefficients=self.sum_of_coefficients,
            own_lag=0.0 if self.zero_mean else own_lags(self),
        )

    def series(self, data: pd.DataFrame) -> pd.DataFrame:
        """What enters the VAR.

        Args:
            data: A quarterly table like `load_data`'s.

        Returns:
            The `variables`, by quarter or by year, from the first date at which all exist.
        """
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
        r"""Scale the shock so that the first four quarters' spending adds up to 1% of GDP.

        Each draw is rescaled so that :math:`s \sum_{h=0}^{3} g_h = 1`, where :math:`g_h` is the
        response of spending in quarter :math:`h`. Here :math:`s` is `share` under "logs", and 1
        otherwise. The unit is one quarter's GDP, so in a yearly VAR :math:`s g_0 = 1/4`.

        Args:
            responses: Responses of `series` to a shock of any size.

        Returns:
            Responses in percent, percent of GDP or points, as their `units` say. Those of changes
            are cumulated to levels. `diagnostics["share"]` holds :math:`s`.
        """
        if self.scaling == "previous_gdp":
            responses = responses.derive(
                lambda r: {v: r[v].cumsum(axis=-1) if v in ("spending", "gdp") else r[v] for v in r}
            )
        share = self.share if self.scaling == "logs" else 1.0
        periods = 1 if self.annual else 4
        units = {name: _UNITS.get(name, "%") for name in responses.variables}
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
    """`estimate` for a `Specification` that is already built, such as `BOOK`.

    Args:
        data: A quarterly table like `load_data`'s.
        specification: The variables, lags, prior and scaling.
        draws: The number of posterior draws.
        seed: Seeds the draws.

    Returns:
        Fifteen years of responses to military news, as from `estimate`.

    Examples:
        The book's specification, on the simulated stand-in:

        >>> from paperlib.papers import antolin_diaz_surico as ads
        >>> responses = ads.responses_under(ads.stand_in_data(), ads.BOOK, draws=10)
        >>> responses.shock, responses.draws.shape
        ('military news', (10, 61, 7))
    """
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
    r"""Responses to news of US military spending, from a Bayesian VAR with long lags.

    .. math:: y_t' A_0 = \sum_{\ell=1}^{p} y_{t-\ell}' A_\ell + c + \varepsilon_t'

    Here :math:`y_t` holds the variables, :math:`p` is `lags`, the :math:`A_\ell` are coefficients,
    :math:`c` is a constant, and the shocks :math:`\varepsilon_t` are independent standard normals.
    The news is an internal instrument: it comes first in a Cholesky ordering.

    Args:
        data: A quarterly table like `load_data`'s.
        draws: The number of posterior draws.
        seed: Seeds the draws.
        **choices: Fields of `Specification`.

    Returns:
        Posterior medians and draws for quarters 0 to 60, or years 0 to 15, with each variable's
        unit in `units`. The first four quarters' spending adds up to 1% of a quarter's GDP.
        `diagnostics["share"]` is the ratio of spending to GDP that `multiplier` divides by.

    Raises:
        InputError: If a choice or a series is unknown.

    References:
        Antolin-Diaz and Surico (2025), "The Long-Run Effects of Government Spending", American
        Economic Review, equation 1 and Figure 1.

    Examples:
        The shock's size, on the simulated stand-in:

        >>> from paperlib.papers import antolin_diaz_surico as ads
        >>> responses = ads.estimate(ads.stand_in_data(), lags=4, draws=20)
        >>> first_year = responses.cumulated()["spending"][3]
        >>> print(f"{0.19 * first_year:.2f}% of GDP")
        1.00% of GDP
    """
    return responses_under(data, record_from(Specification, choices), draws=draws, seed=seed)


def multiplier(responses: Responses, data: pd.DataFrame) -> Responses:
    r"""The present-value multiplier of `estimate`'s result, at the sample's mean interest rate.

    .. math::
        M(h) = \frac{1}{s} \,
        \frac{\sum_{j=0}^{h} (1+i)^{-j/4} \, y_j}{\sum_{j=0}^{h} (1+i)^{-j/4} \, g_j}

    Here :math:`y_j` and :math:`g_j` are the responses of GDP and spending in quarter :math:`j`,
    :math:`i` is the mean annual interest rate, and :math:`s` is `diagnostics["share"]`. For yearly
    responses the exponent is :math:`-j`.

    Args:
        responses: From `estimate` or `responses_under`, with "spending" and "gdp".
        data: A table whose column `rate` is the nominal interest rate, as a fraction a year.

    Returns:
        The one variable "multiplier", in dollars of GDP per dollar spent, by horizon and draw.

    References:
        Antolin-Diaz and Surico (2025), "The Long-Run Effects of Government Spending", American
        Economic Review, section II.B and Figure 2.

    Examples:
        A dollar is spent now and brings a dollar of GDP a year later. At 5% that is worth 1 / 1.05.

        >>> import pandas as pd, paperlib as pl
        >>> from paperlib.papers import antolin_diaz_surico as ads
        >>> paths = [[1, 0], [0, 0], [0, 0], [0, 0], [0, 1]]
        >>> responses = pl.Responses(
        ...     variables=["spending", "gdp"], estimate=paths, diagnostics={"share": 1.0}
        ... ).labelled(period="quarter")
        >>> found = ads.multiplier(responses, pd.DataFrame({"rate": [0.05]}))
        >>> print(f"{found['multiplier'][4]:.2f}")
        0.95
    """
    rate = (1 + data.rate.mean()) ** (1 if responses.period == "year" else 0.25) - 1
    share = responses.diagnostics["share"]
    return present_value_multiplier(
        responses, spending="spending", output="gdp", rate=rate, share=share
    ).labelled(units={"multiplier": "Dollars per dollar"})
