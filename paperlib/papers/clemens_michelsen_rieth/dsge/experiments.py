"""What the model says at given parameters. Nothing here needs data."""

from __future__ import annotations

from typing import Any

import pandas as pd

from paperlib.core.arrays import spending_path
from paperlib.models.linear.solution import solve_linear
from paperlib.papers.clemens_michelsen_rieth.dsge.calibration import (
    READINGS,
    Parameters,
)
from paperlib.papers.clemens_michelsen_rieth.dsge.calibration import (
    parameters as published_parameters,
)
from paperlib.papers.clemens_michelsen_rieth.dsge.model import build_model
from paperlib.responses import Responses, cumulative_multiplier

SPENDING = "government_investment"
OBSERVED = {SPENDING: "ig", "private_investment": "i", "private_consumption": "c", "gdp": "y"}
"""The model's variable for each of the VAR's that the paper matches."""
COUNTERFACTUALS: dict[str, dict[str, float]] = {
    "Estimates": {},
    "Shorter shock": {"rho_1": 0.5, "rho_2": 0.0, "rho_3": 0.0},
    "No effect on adjustment costs": {"kappa_g": 0.0},
    "Unproductive public capital": {"alpha_kg": 0.0},
    "Inputs are substitutes": {"sigma_x": 10.0, "sigma_i": 10.0, "sigma_c": 10.0},
}
_STEPS = {
    "inputs_at_market_price": "Printed, but inputs at their market price",
    "flat_phillips_curve": "Printed, but the constant-returns Phillips curve",
    "utilisation_elasticity": "Printed, but variable utilisation",
}
_UNIT = "% of GDP"


def responses(
    parameters: Parameters | None = None, *, size: float = 0.18, horizon: int = 19
) -> Responses:
    r"""The model's first-order responses to a surprise in public investment.

    The surprise is :math:`u_0`, in the process for the log deviation of public investment:

    .. math:: \hat\imath^G_t = \sum_{k=1}^{3} \rho_k \hat\imath^G_{t-k} + u_t .

    Args:
        parameters: By default `parameters()`.
        size: The rise in public investment on impact, in percent of steady-state GDP. The default
            is the one that the paper reports.
        horizon: The last quarter returned. Quarter 0 is impact.

    Returns:
        "government_investment", "private_investment", "private_consumption" and "gdp", by quarter,
        in percent of steady-state GDP.

    Raises:
        IndeterminacyError: If the parameters allow many stable solutions.
        ExplosiveError: If they allow none.

    References:
        Clemens, Michelsen and Rieth (2025), "An Estimation and Decomposition of the Government
        Investment Multiplier", DIW Discussion Paper 2106, Figure 8.

    Examples:
        >>> from paperlib.papers.clemens_michelsen_rieth import dsge
        >>> p = dsge.parameters(rho_1=0.5, rho_2=0, rho_3=0)
        >>> dsge.responses(p, size=1, horizon=2)["government_investment"].round(2).tolist()
        [1.0, 0.5, 0.25]
    """
    p = parameters or published_parameters()
    found = solve_linear(build_model(p)).impulse(
        "u", size=size / p.ig_share, horizon=horizon, variables=list(OBSERVED.values())
    )
    return _labelled(found.estimate, list(OBSERVED), "government investment shock")


def investment_programme(
    spending: Any, parameters: Parameters | None = None, *, horizon: int = 20
) -> Responses:
    """The responses to extra public investment whose whole path is announced in quarter 0.

    Args:
        spending: Extra investment by quarter, as a fraction of that quarter's steady-state GDP, so
            that 0.01 is one percent. It is zero after the last value.
        parameters: By default `parameters()`. The AR(3) plays no part.
        horizon: The last quarter returned.

    Returns:
        "spending", "output", "private_investment" and "private_consumption", in percent of
        steady-state GDP. The solution is of first order, so they are proportional to the path.

    Raises:
        InputError: If `spending` is not a list of finite fractions of GDP.

    Examples:
        Output is the sum of the other three.

        >>> from paperlib.papers.clemens_michelsen_rieth import dsge
        >>> path = dsge.investment_programme([0.01] * 4, horizon=5)
        >>> public = path["output"] - path["private_investment"] - path["private_consumption"]
        >>> public.round(2).abs().tolist()
        [1.0, 1.0, 1.0, 1.0, 0.0, 0.0]
    """
    shares = spending_path(spending)
    p = (parameters or published_parameters()).replace(rho_1=0.0, rho_2=0.0, rho_3=0.0)
    found = solve_linear(build_model(p)).anticipated(
        {"u": 100 * shares / p.ig_share},
        horizon=horizon,
        variables="ig y i c",
    )
    names = ["spending", "output", "private_investment", "private_consumption"]
    return _labelled(found.estimate, names, "announced public investment")


def counterfactuals(p: Parameters) -> dict[str, Responses]:
    """Figure 9: each channel switched off in turn."""
    return {name: responses(p.replace(**changes)) for name, changes in COUNTERFACTUALS.items()}


def between_readings(p: Parameters) -> pd.DataFrame:
    """Multipliers as the switches go from "printed" to "consistent", one at a time and together."""
    printed, consistent = p.replace(**READINGS["printed"]), READINGS["consistent"]
    cases = {"Printed": printed}
    cases |= {label: printed.replace(**{name: consistent[name]}) for name, label in _STEPS.items()}
    cases["Consistent"] = p.replace(**consistent)
    return pd.DataFrame({label: multipliers(responses(case)) for label, case in cases.items()}).T


def multiplier(responses: Responses) -> Responses:
    r"""The cumulative multiplier of public investment at each horizon, with no discounting.

    .. math:: M_h = \frac{\sum_{t=0}^{h} \Delta Y_t}{\sum_{t=0}^{h} \Delta I^G_t} ,

    where :math:`\Delta Y` and :math:`\Delta I^G` are the responses of GDP and public investment.

    Args:
        responses: With "gdp" and "government_investment" in one unit, as `responses` gives them.

    Returns:
        Responses whose one variable, "multiplier", is in euros of GDP per euro.

    Examples:
        >>> import paperlib as pl
        >>> from paperlib.papers.clemens_michelsen_rieth import dsge
        >>> names = ("government_investment", "gdp")
        >>> paths = pl.Responses(variables=names, estimate=[[1, 1], [1, 2]])
        >>> dsge.multiplier(paths)["multiplier"].tolist()
        [1.0, 1.5]
    """
    ratio = cumulative_multiplier(responses, spending=SPENDING, output="gdp")
    return ratio.labelled(units={"multiplier": "Euros of GDP per euro"})


def multipliers(responses: Responses) -> pd.Series:
    """The cumulative multipliers after one year and after five.

    Args:
        responses: Quarterly, with at least 20 quarters, and named as for `multiplier`.

    Returns:
        "1 year", over quarters 0 to 3, and "5 years", over quarters 0 to 19, in euros per euro.

    References:
        Clemens, Michelsen and Rieth (2025), "An Estimation and Decomposition of the Government
        Investment Multiplier", DIW Discussion Paper 2106, Table A.5.

    Examples:
        The first row of the paper's table has 2.51 and 2.44. The model as printed comes near them.

        >>> from paperlib.papers.clemens_michelsen_rieth import dsge
        >>> p = dsge.parameters("printed", estimates="baseline")
        >>> dsge.multipliers(dsge.responses(p)).round(1).to_dict()
        {'1 year': 2.3, '5 years': 2.4}
    """
    path = multiplier(responses.select(horizon=19))["multiplier"]
    return pd.Series({"1 year": path[3], "5 years": path[19]})


def _labelled(estimate: Any, names: list[str], shock: str) -> Responses:
    return Responses(
        variables=tuple(names),
        estimate=estimate,
        shock=shock,
        period="quarter",
        units=dict.fromkeys(names, _UNIT),
    )
