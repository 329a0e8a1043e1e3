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
    """Responses to a surprise in public investment, in percent of steady-state GDP.

    `size` is the surprise in that unit; the default is the one that the paper reports.
    """
    p = parameters or published_parameters()
    found = solve_linear(build_model(p)).impulse(
        "u", size=size / p.ig_share, horizon=horizon, variables=list(OBSERVED.values())
    )
    return _labelled(found.estimate, list(OBSERVED), "government investment shock")


def investment_programme(
    spending: Any, parameters: Parameters | None = None, *, horizon: int = 20
) -> Responses:
    """Responses to extra public investment whose whole path is announced in quarter 0.

    Args:
        spending: Extra investment by quarter as a share of steady-state GDP, so that 0.01 is one
            percent. It is zero after the last value.
        parameters: By default `parameters()`. The AR(3) plays no part.
        horizon: The last quarter returned.

    Returns:
        "spending", "output", "private_investment" and "private_consumption", in percent of
        steady-state GDP. The solution is of first order, so they are proportional to the path.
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
    """Euros of GDP per euro of public investment, both summed from impact."""
    ratio = cumulative_multiplier(responses, spending=SPENDING, output="gdp")
    return ratio.labelled(units={"multiplier": "Euros of GDP per euro"})


def multipliers(responses: Responses) -> pd.Series:
    """The two multipliers that Table A.5 reports: over the first 4 and the first 20 quarters."""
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
