"""The model's parameters: Table A.4, the paper's estimates, and two readings of its equations."""

from __future__ import annotations

import dataclasses
import math
from dataclasses import dataclass
from functools import cache
from numbers import Real
from typing import Any, Literal, get_args

import pandas as pd

from paperlib.core.checks import require_count, require_known
from paperlib.core.errors import InputError
from paperlib.core.files import bundled
from paperlib.papers.clemens_michelsen_rieth.dsge.published import PAPER, published_estimates

Financing = Literal["transfers", "labour_tax", "consumption_tax"]
FINANCING = get_args(Financing)
READINGS: dict[str, dict[str, Any]] = {
    "consistent": {
        "inputs_at_market_price": True,
        "flat_phillips_curve": False,
        "utilisation_elasticity": 1 / 1.5,
    },
    "printed": {
        "inputs_at_market_price": False,
        "flat_phillips_curve": True,
        "utilisation_elasticity": 0.0,
    },
}

_RANGES = {
    "above 0 and below 1": (
        lambda x: 0 < x < 1,
        "beta alpha delta delta_g public_input_share ig_share",
    ),
    "at least 0 and below 1": (
        lambda x: 0 <= x < 1,
        "non_savers habit theta_p theta_w g_share tau_k tau_w",
    ),
    "at least 0": (lambda x: x >= 0, "psi kappa_k utilisation_elasticity"),
    "above 0": (lambda x: x > 0, "sigma_i sigma_x sigma_c transfer_share debt_ratio"),
    "above 1": (lambda x: x > 1, "epsilon_p epsilon_w duration"),
}


@dataclass(frozen=True, kw_only=True)
class Parameters:
    """The model's parameters, named after the paper's symbols. `parameters()` makes a set.

    Attributes:
        rho_1, rho_2, rho_3: The AR(3) of log public investment.
        alpha_kg: The output elasticity of public capital.
        sigma_i, sigma_x, sigma_c: Substitution between public and private inputs in the
            investment, manufacturing and consumption sectors.
        kappa_g: How far growth in public investment lowers private adjustment costs.
        habit, psi, theta_p: Habit, the inverse Frisch elasticity, and the Calvo price parameter.
        inputs_at_market_price: Buyers of the manufactured good pay its price, as in (A.30) and
            (A.34). Otherwise they reckon with the intermediate good's, as in (8) and (A.18).
        flat_phillips_curve: Keep the exponents of (A.16), which belong to decreasing returns.
        utilisation_elasticity: Of capital's use to its rental rate; the paper gives none.
        time_to_build: Quarters before spending joins the public capital stock; the paper has 0.
        financing: What the debt rule moves: "transfers" as in the paper, or the "labour_tax" or
            "consumption_tax" rate, by as much as yields the same at the steady-state tax base.
    """

    rho_1: float
    rho_2: float
    rho_3: float
    alpha_kg: float
    sigma_i: float
    sigma_x: float
    sigma_c: float
    kappa_g: float
    habit: float
    psi: float
    theta_p: float

    beta: float
    alpha_g: float
    non_savers: float
    alpha: float
    delta: float
    delta_g: float
    kappa_k: float
    theta_w: float
    chi_p: float
    chi_w: float
    epsilon_p: float
    epsilon_w: float
    public_input_share: float
    g_share: float
    ig_share: float
    transfer_share: float
    tau_c: float
    tau_k: float
    tau_w: float
    debt_ratio: float
    gamma_s: float
    phi_tau: float
    duration: float
    phi_r: float
    phi_pi: float
    phi_y: float

    inputs_at_market_price: bool
    flat_phillips_curve: bool
    utilisation_elasticity: float

    time_to_build: int = 0
    financing: Financing = "transfers"

    def __post_init__(self) -> None:
        require_count(self.time_to_build, "time_to_build", minimum=0)
        require_known([self.financing], FINANCING, "financing")
        for name, value in self.numbers().items():
            if not (isinstance(value, Real) and math.isfinite(value)):
                raise InputError(f"{name} must be a finite number, not {value!r}")
        for wording, (holds, names) in _RANGES.items():
            for name in names.split():
                if not holds(getattr(self, name)):
                    raise InputError(f"{name} must be {wording}, not {getattr(self, name)!r}")

    def numbers(self) -> dict[str, float]:
        """The fields that enter the equations as numbers."""
        return {k: v for k, v in vars(self).items() if k not in ("time_to_build", "financing")}

    def replace(self, **changes: Any) -> Parameters:
        """A copy with some fields changed."""
        require_known(changes, vars(self), "parameter")
        return dataclasses.replace(self, **changes)


def parameters(
    reading: str = "consistent", *, estimates: str = "table_3", **changes: Any
) -> Parameters:
    """Table A.4's calibration with a row of the paper's estimates, and any `changes`.

    Args:
        reading: "consistent", in which the accounts close, or "printed", which keeps two oddities
            of the printed equations and comes closer to the paper's multipliers.
        estimates: "table_3", "table_a6", or a row of Table A.5 as `published.ROWS` names it.
    """
    require_known([reading], READINGS, "reading")
    values = _table_a4()["value"].to_dict() | published_estimates(estimates).to_dict()
    return Parameters(**values, **READINGS[reading]).replace(**changes)


def calibration_table() -> pd.DataFrame:
    """Table A.4: symbol, meaning and value, by our name."""
    return _table_a4().copy()


@cache
def _table_a4() -> pd.DataFrame:
    return pd.read_csv(bundled("calibration", PAPER, "table_a4.csv"), index_col="name")
