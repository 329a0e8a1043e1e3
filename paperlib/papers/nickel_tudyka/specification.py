"""The paper's panel VAR (section 4) and the units of its responses (section 5)."""

from dataclasses import dataclass
from typing import Any, Literal

import numpy as np
import pandas as pd

from paperlib.core.checks import as_names, record_from, require_count, require_known
from paperlib.core.errors import InputError
from paperlib.papers.nickel_tudyka.data import REUNIFICATION
from paperlib.responses import Responses
from paperlib.timeseries.bayes.normal_gamma import NormalGammaPrior
from paperlib.timeseries.design import Trend
from paperlib.timeseries.panel.design import Effects
from paperlib.timeseries.panel.interacted import PanelVAR, fit_panel_var

# The paper's outermost columns, in % of GDP.
LOW_DEBT, HIGH_DEBT = 40, 109
HORIZON = 20
LOGGED = ("G", "Y", "I", "C", "P", "D")


@dataclass(frozen=True, kw_only=True)
class Specification:
    """The choices that `estimate` takes. The defaults are the plainest reading of the paper.

    `BASELINE` holds the changes that the book makes to them.

    Attributes:
        variables: Columns of `load_data`, in causal order. The shock is always to G.
        interacted: Whether the coefficients depend on the debt ratio.
        lags: The VAR's lags, in years.
        debt_lag: How many years the interacting debt ratio is lagged.
        first_year, last_year: The years of the regressions, lags included.
        without: Countries to leave out, by name.
        min_debt: Leave out the years with a lower debt ratio, in percent of GDP.
        trend: Each country's deterministic terms: "none", "constant", "linear" or "quadratic".
        trend_span: Fit a country's trends to the years in which it has every variable ("common"),
            or to each series' "own" years.
        trend_start, trend_end: Years that give the trends a longer period than the regressions.
        effects: Remove the trends "first", or estimate them with the VAR ("joint"). "pooled"
            removes them first, and adds a constant and the debt ratio as regressors. See
            `fit_panel_var`.
        log_debt: Whether debt as a variable is in logs. As the interaction it never is.
        prior_scale: The coefficients' prior covariance, as a multiple of the least-squares one.
        prior_centre: Their prior mean: the least-squares estimate ("ols"), or "zero".
        prior_weight: The error variance's prior degrees of freedom, as a fraction of the sample's.
        west_germany: Whether Germany's series go back before 1991, by West Germany's.
        investment_deflator: Divide investment by its "own" price, or by that of "gdp".

    References:
        Nickel and Tudyka (2013), "Fiscal Stimulus in Times of High Debt: Reconsidering Multipliers
        and Twin Deficits", ECB Working Paper 1513, sections 3 and 4.

    Examples:
        >>> from paperlib.papers import nickel_tudyka as nt
        >>> nt.Specification().trend_years
        (1970, 2010)
        >>> nt.Specification(**nt.BASELINE).trend_years
        (1960, 2010)
    """

    variables: tuple[str, ...] = ("G", "Y", "I", "D", "TB")
    interacted: bool = True
    lags: int = 1
    debt_lag: int = 1
    first_year: int = 1970
    last_year: int = 2010
    without: tuple[str, ...] = ()
    min_debt: float = 0.0
    trend: Trend = "quadratic"
    trend_span: Literal["common", "own"] = "common"
    effects: Effects = "first"
    log_debt: bool = True
    prior_scale: float = 10.0
    prior_centre: Literal["ols", "zero"] = "ols"
    prior_weight: float = 0.01
    trend_start: int | None = None
    trend_end: int | None = None
    west_germany: bool = True
    investment_deflator: Literal["own", "gdp"] = "own"

    def __post_init__(self) -> None:
        for name in ("variables", "without"):
            object.__setattr__(self, name, as_names(getattr(self, name)))
        require_known(self.variables, [*LOGGED, "TB", "R"], "variable")
        require_known([self.trend_span], ["common", "own"], "trend span")
        require_known([self.investment_deflator], ["own", "gdp"], "investment deflator")
        if "G" not in self.variables:
            raise InputError("variables must include G, which is shocked")
        start, end = self.trend_years
        if start > self.first_year or end < self.last_year:
            raise InputError(
                f"the trends, {start}-{end}, must cover the regressions, "
                f"{self.first_year}-{self.last_year}"
            )

    @property
    def trend_years(self) -> tuple[int, int]:
        """The first and the last year to which trends are fitted."""
        return (
            self.first_year if self.trend_start is None else self.trend_start,
            self.last_year if self.trend_end is None else self.trend_end,
        )


class GDPUnits:
    """What turns the model's responses into the paper's units (section 5)."""

    def __init__(self, specification: Specification, sample: pd.DataFrame) -> None:
        self._shares = {name: sample[f"{name}_share"].mean() for name in ("G", "I", "C")}
        self._log_debt, self._mean_debt = specification.log_debt, sample["D"].mean()
        # The rise in 100 log G that is 1% of GDP.
        self.shock: float = 1 / self._shares["G"]

    def factor(self, variable: str, debt: float | None) -> float:
        """What multiplies a variable's response at a debt ratio."""
        if variable == "D" and self._log_debt:
            return float(self._mean_debt if debt is None else debt) / 100
        return float(self._shares.get(variable, 1.0))


@dataclass(frozen=True, kw_only=True, eq=False, repr=False)
class Estimate:
    """What `estimate` returns: a fitted panel VAR, which gives responses at any debt ratio.

    Attributes:
        specification: The choices under which it was fitted.
        model: The posterior draws. Logs enter it times 100, and debt in percent of GDP.
        sample: The rows of the data, by country and year, that have every variable.
    """

    specification: Specification
    model: PanelVAR
    sample: pd.DataFrame

    def __repr__(self) -> str:
        return repr(self.model)

    def responses(self, debt: float | None = None, *, horizon: int = HORIZON) -> Responses:
        """Responses at a debt ratio to government consumption of 1% of GDP.

        The log responses of G, I and C are multiplied by the sample's mean share of each in GDP.
        That of log debt is multiplied by `debt`, or by the mean ratio if there is no interaction.

        Args:
            debt: The debt ratio in percent of GDP, such as 60, held fixed along the path. None for
                a model with no interaction.
            horizon: The last year. Year 0 is that of the shock.

        Returns:
            Posterior medians and draws, in percent of GDP; P is in percent, and R in points.
            `diagnostics["explosive_share"]` is the fraction of draws with an explosive root.
        """
        units = GDPUnits(self.specification, self.sample)
        raw = self.model.responses(debt, horizon=horizon, shock="G", size=units.shock)
        in_gdp = raw.scaled({name: units.factor(name, debt) for name in raw.variables})
        return in_gdp.labelled(
            shock="government consumption",
            period="year",
            units={name: unit_of(name) for name in raw.variables},
        )


def estimate(data: pd.DataFrame, *, draws: int = 20_000, seed: int = 0, **choices: Any) -> Estimate:
    r"""Fit a panel VAR whose coefficients depend on the debt ratio, by Gibbs sampling.

    .. math::
        y_{it} = y_{it} A_0 + \sum_{p=1}^{P} y_{i,t-p} A_p + \varepsilon_{it}, \qquad
        A_p = B_p^0 + B_p^1 d_{i,t-1}

    The row :math:`y_{it}` holds the detrended variables of country :math:`i` in year :math:`t`,
    :math:`d` is its debt ratio, and :math:`P` is `lags`. The coefficients :math:`B_p^0` and
    :math:`B_p^1` are common to all countries. The shocks :math:`\varepsilon_{it}` are uncorrelated
    and :math:`A_0` is strictly upper triangular, so within the year a variable reacts only to those
    before it.

    Args:
        data: A panel like `load_data`'s, indexed by country and year.
        draws: The number of posterior draws kept. A burn-in of 1.5 times as many comes first, which
            makes the paper's 50,000 in all by default.
        seed: Seeds the draws.
        **choices: Fields of `Specification`.

    Returns:
        An `Estimate`, whose `responses` are evaluated at a debt ratio.

    Raises:
        InputError: If a choice or a country is unknown, or a variable has no data in those years.

    References:
        Nickel and Tudyka (2013), "Fiscal Stimulus in Times of High Debt: Reconsidering Multipliers
        and Twin Deficits", ECB Working Paper 1513, equations 2 and 3, and section 4.3.

    Examples:
        The shock's size, on the simulated stand-in:

        >>> from paperlib.papers import nickel_tudyka as nt
        >>> responses = nt.estimate(nt.stand_in_data(), draws=50).responses(60)
        >>> print(f"{responses['G'][0]:.2f}", responses.units["G"])
        1.00 % of GDP
    """
    require_count(draws, "draws")
    chosen = record_from(Specification, choices)
    sample, regressions = prepare(data, chosen)
    model = fit_panel_var(
        **regressions,
        prior=NormalGammaPrior(
            scale=chosen.prior_scale, centre=chosen.prior_centre, weight=chosen.prior_weight
        ),
        draws=draws,
        burn_in=3 * draws // 2,
        seed=seed,
    )
    return Estimate(specification=chosen, model=model, sample=sample)


def prepare(data: pd.DataFrame, chosen: Specification) -> tuple[pd.DataFrame, dict[str, Any]]:
    """The country-years that have every variable, and the arguments of `panel_design`."""
    variables = list(chosen.variables)
    countries, years = (data.index.get_level_values(name) for name in ("country", "year"))
    require_known(chosen.without, countries.unique(), "country")
    if chosen.investment_deflator == "gdp":
        data = data.assign(I=data["Y"] * data["I_share"])
    start, end = chosen.trend_years
    kept = (years >= start) & (years <= end) & ~countries.isin(chosen.without)
    kept &= ~(data["D"].to_numpy() < chosen.min_debt)
    if not chosen.west_germany:
        kept &= (countries != "Germany") | (years >= REUNIFICATION)
    used = (years >= chosen.first_year) & (years <= chosen.last_year)
    values, debt = data[variables].to_numpy(dtype=float, copy=True), data["D"].to_numpy()
    seen = ~np.isnan(values)
    if (absent := ~seen[kept & used].any(axis=0)).any():
        name = variables[absent.argmax()]
        raise InputError(f"the panel has no {name} in {chosen.first_year}-{chosen.last_year}")
    complete = kept & seen.all(axis=1) & ~np.isnan(debt)
    rows = complete if chosen.trend_span == "common" else kept
    logged = [name in LOGGED and (name != "D" or chosen.log_debt) for name in variables]
    values = values[rows]
    values[:, logged] = 100 * np.log(values[:, logged])
    columns = {"country": countries[rows], "year": years[rows], "debt": debt[rows]}
    columns |= {"used": used[rows], **dict(zip(variables, values.T, strict=True))}
    return data[complete & used], {
        "data": pd.DataFrame(columns),
        "unit": "country",
        "time": "year",
        "variables": variables,
        "interact": "debt" if chosen.interacted else None,
        "lags": chosen.lags,
        "interaction_lag": chosen.debt_lag,
        "trend": chosen.trend,
        "effects": chosen.effects,
        "where": "used",
    }


def spending_and_output(data: pd.DataFrame, **options: Any) -> dict[str, Responses]:
    """The responses of spending and output at low and at high debt, ready for a multiplier.

    Args:
        data: A panel like `load_data`'s.
        **options: As in `estimate`: `draws`, `seed` and the fields of `Specification`.

    Returns:
        The responses at "low debt" and at "high debt", which are 40% and 109% of GDP. Each has
        "spending" and "output" for years 0 to 20, both in percent of GDP, so a multiplier needs no
        `share`. Spending rises by 1 on impact.

    Examples:
        On the simulated stand-in:

        >>> import paperlib as pl
        >>> from paperlib.papers import nickel_tudyka as nt
        >>> high = nt.spending_and_output(nt.stand_in_data(), draws=50)["high debt"]
        >>> pl.cumulative_multiplier(high, spending="spending", output="output")
        Responses of multiplier to government consumption (horizons 0-20, 50 draws)
    """
    fitted = estimate(data, **options)
    return {
        name: fitted.responses(debt)
        .derive(lambda r: {"spending": r["G"], "output": r["Y"]})
        .labelled(units={"spending": "% of GDP", "output": "% of GDP"})
        for name, debt in (("low debt", LOW_DEBT), ("high debt", HIGH_DEBT))
    }


def unit_of(variable: str) -> str:
    """The unit of a variable's response."""
    return {"P": "%", "R": "points"}.get(variable, "% of GDP")
