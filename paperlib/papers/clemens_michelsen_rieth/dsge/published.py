"""The numbers that Tables 3, A.5 and A.6 print, and their ids on the scorecard."""

from __future__ import annotations

from collections.abc import Iterable
from functools import cache

import pandas as pd

from paperlib.core.checks import require_known
from paperlib.core.files import bundled

PAPER = "clemens_michelsen_rieth"
SYMBOLS = {
    "rho_1": "ρ₁",
    "rho_2": "ρ₂",
    "rho_3": "ρ₃",
    "alpha_kg": "αᵏᵍ",
    "sigma_i": "σᴵ",
    "sigma_x": "σˣ",
    "sigma_c": "σᶜ",
    "kappa_g": "κᵍ",
    "habit": "h",
    "psi": "ψ",
    "theta_p": "θp",
}
"""The estimated parameters, in the paper's order."""
ROWS = (
    "table_3",
    "table_a6",
    # Table A.5, from top to bottom.
    "baseline",
    "non_savers",
    "substitutes",
    "capital_share",
    "depreciation",
    "no_indexation",
    "investment_share",
    "debt_rule",
    "phipi",
    "phiy",
)
_IDS = {"kappa_g": "kappa", "1 year": "multiplier.y1", "5 years": "multiplier.y5"}


def published_estimates(row: str) -> pd.Series:
    """One of `ROWS`, by parameter."""
    require_known([row], ROWS, "row of estimates")
    return published(row, SYMBOLS)


def published(row: str, names: Iterable[str]) -> pd.Series:
    """Cells of a row: parameters, "1 year" or "5 years". Row "se" has Table 3's standard errors."""
    return pd.Series({name: _printed()[_id(row, name)] for name in names})


def by_id(row: str, ours: pd.Series) -> dict[str, float]:
    """Our values for a row's cells, under the scorecard's ids."""
    return {_id(row, str(name)): value for name, value in ours.items()}


def _id(row: str, name: str) -> str:
    headline = row == ("table_3" if name in SYMBOLS else "baseline")
    return f"cmr.dsge.{'' if headline else row + '.'}{_IDS.get(name, name)}"


@cache
def _printed() -> dict[str, float]:
    table = pd.read_csv(bundled("published", PAPER, "scores_dsge.csv"), index_col="id")
    return table["published"].to_dict()
