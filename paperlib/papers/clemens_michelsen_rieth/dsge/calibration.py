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
    r"""The parameters of the New Keynesian model. A period is a quarter. `parameters` makes a set.

    Public investment :math:`I^G` acts through three channels. It builds public capital
    :math:`K^G`, which raises productivity in proportion to :math:`(K^G)^{\alpha^{kg}}`. It is an
    input of three sectors. And it lowers the cost of adjusting private investment :math:`I`, of
    which this share is installed:

    .. math::
        \Phi_t = 1 - \frac{\kappa^k}{2} \left[\frac{I_t}{I_{t-1}} - 1
            - \kappa^g \left(\frac{I^G_t}{I^G_{t-1}} - 1\right)\right]^2 .

    The paper estimates the first eleven fields. Shares and rates are fractions, so 0.15 is 15%.

    Attributes:
        rho_1, rho_2, rho_3: ρ₁, ρ₂ and ρ₃, the coefficients of the AR(3) of log public investment.
        alpha_kg: αᵏᵍ, the elasticity of output to public capital.
        sigma_i, sigma_x, sigma_c: σᴵ, σˣ and σᶜ, the elasticities of substitution between public
            and private inputs in the investment, manufacturing and consumption sectors.
        kappa_g: κᵍ, the points of growth in private investment that are free of adjustment costs,
            per point of growth in public investment.
        habit: h, the weight of last quarter's consumption in the habit, from 0 to below 1.
        psi: ψ, the inverse of the Frisch elasticity.
        theta_p: θ_p, the Calvo probability that a price is not reset in a quarter.
        beta: β, the discount factor, per quarter.
        alpha_g: αᵍ, the weight of public consumption beside private in utility. Below 0, the two
            are complements.
        non_savers: n, the share of households that spend all their income.
        alpha: α, the elasticity of output to private capital.
        delta, delta_g: δ and δᴳ, the depreciation of private and of public capital, per quarter.
        kappa_k: κᵏ, the scale of the investment adjustment cost.
        theta_w: θ_w, the Calvo probability that a wage is not reset in a quarter.
        chi_p, chi_w: χ_p and χ_w, the share of last quarter's inflation to which prices and wages
            are indexed.
        epsilon_p, epsilon_w: ε_p and ε_w, the elasticities of substitution among goods and among
            kinds of labour. Both exceed 1.
        public_input_share: sᴳ, the public input's share of costs in each of the three sectors.
        g_share, ig_share, transfer_share: G/Y, Iᴳ/Y and Z/Y: government consumption, government
            investment and transfers, as shares of steady-state GDP.
        tau_c, tau_k, tau_w: τᶜ, τᵏ and τʷ, the tax rates on consumption, capital income and wages.
        debt_ratio: Steady-state debt over annual GDP, which Table A.4 calls 4S.
        gamma_s: γ_S, the elasticity of transfers to the debt ratio. It is negative.
        phi_tau: φ_τ, the weight of last quarter's transfers in their rule.
        duration: The duration of public debt, in quarters, which Table A.4 calls ρ.
        phi_r: φᴿ, the weight of last quarter's interest rate in the Taylor rule.
        phi_pi, phi_y: φ_π and φ_y, the elasticities of the gross quarterly interest rate to gross
            inflation and to GDP in that rule.
        inputs_at_market_price: Whether buyers of the manufactured good pay its price, as in (A.30)
            and (A.34). Otherwise they reckon with the intermediate good's, as in (8) and (A.18).
        flat_phillips_curve: Whether to keep the exponents of (A.16), which belong to decreasing
            returns.
        utilisation_elasticity: The elasticity of capital's utilisation to its rental rate. The
            paper gives none.
        time_to_build: Quarters before spending joins the public capital stock. The paper has 0.
        financing: What the debt rule moves: "transfers" as in the paper, or the "labour_tax" or
            "consumption_tax" rate, by as much as yields the same at the steady-state tax base.

    Raises:
        InputError: If a value is not a finite number, or is out of its range.

    References:
        Clemens, Michelsen and Rieth (2025), "An Estimation and Decomposition of the Government
        Investment Multiplier", DIW Discussion Paper 2106, Section 4.1, equations (5) to (8),
        and Tables 3 and A.4.

    Examples:
        >>> from paperlib.papers.clemens_michelsen_rieth import dsge
        >>> slow = dsge.parameters().replace(time_to_build=4)
        >>> slow.time_to_build, slow.alpha_kg
        (4, 0.041)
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
        """A copy with some fields changed.

        Args:
            **changes: New values, by the name of the field.

        Returns:
            New `Parameters`, whose values are checked again.
        """
        require_known(changes, vars(self), "parameter")
        return dataclasses.replace(self, **changes)


def parameters(
    reading: str = "consistent", *, estimates: str = "table_3", **changes: Any
) -> Parameters:
    """The paper's calibration (Table A.4), with one set of its estimates.

    Args:
        reading: "consistent", in which the accounts close, or "printed", which keeps two oddities
            of the printed equations and comes closer to the paper's multipliers. It sets
            `inputs_at_market_price`, `flat_phillips_curve` and `utilisation_elasticity`.
        estimates: "table_3", "table_a6", or a row of Table A.5: "baseline", "non_savers",
            "substitutes", "capital_share", "depreciation", "no_indexation", "investment_share",
            "debt_rule", "phipi" or "phiy". A row gives the eleven estimates alone; pass its
            changed calibration in `changes`.
        **changes: New values for any fields of `Parameters`.

    Returns:
        The `Parameters`.

    Examples:
        >>> from paperlib.papers.clemens_michelsen_rieth import dsge
        >>> p = dsge.parameters("printed", phi_pi=1.2)
        >>> p.kappa_g, p.phi_pi, p.flat_phillips_curve
        (0.154, 1.2, True)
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
