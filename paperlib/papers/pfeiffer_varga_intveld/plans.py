"""Investment plans: who spends how much, when, and who pays (Appendices B.3 and G)."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass, replace
from typing import Any, Literal, get_args

import numpy as np
import pandas as pd
from scipy.linalg import convolution_matrix

from paperlib.core.arrays import Array, spending_path
from paperlib.core.checks import require_count, require_known
from paperlib.core.errors import InputError
from paperlib.papers.pfeiffer_varga_intveld.inputs import allocations
from paperlib.papers.pfeiffer_varga_intveld.parameters import Parameters
from paperlib.papers.pfeiffer_varga_intveld.regions import UNION, Regions

Financing = Literal["debt", "grants", "loans", "lump_sum_tax", "labour_tax"]

FIRST_YEAR = 2021
# Quarters from the start: the EU repays its debt in 2027-58, and members their loans in 2031-50.
_CONTRIBUTIONS, _REPAYMENTS = range(24, 152), range(40, 120)


@dataclass(frozen=True, kw_only=True, eq=False)
class Plan:
    """Paths by (quarter, region), as fractions of the region's baseline GDP of one quarter.

    Attributes:
        authorised: Additional public investment. What nothing below pays for adds to debt.
        grants: From the EU, which borrows, and later charges all members by their GDP.
        loans: From the EU. They are national debt, but taxes rise later to repay them.
        taxed: The part of `authorised` that taxes pay for as it is spent.
        on_labour: Whether those taxes fall on wages; otherwise they are lump sums.
    """

    regions: Regions
    authorised: Array
    grants: Array
    loans: Array
    taxed: Array
    on_labour: bool = False

    @property
    def spenders(self) -> list[str]:
        paths = zip(self.regions.names, self.authorised.T, strict=True)
        return [name for name, path in paths if path.any()]

    def alone(self, region: str) -> Plan:
        """One region's part, while the others only contribute to the cost of its grants."""
        require_known([region], self.regions.names, "region")
        own = np.array(self.regions.names) == region
        flows = {
            name: getattr(self, name) * own for name in ("authorised", "grants", "loans", "taxed")
        }
        return replace(self, **flows)

    def budget(self, quarters: int) -> dict[str, Array]:
        """Grants, loans, contributions and repayments, each by (quarter, region)."""
        shares = self.regions.shares.to_numpy()
        owed = np.full(len(shares), self.grants.sum(axis=0) @ shares)
        return {
            "grants": _padded(self.grants, quarters),
            "loans": _padded(self.loans, quarters),
            "contributions": _spread(owed, _CONTRIBUTIONS, quarters),
            "repayments": _spread(self.loans.sum(axis=0), _REPAYMENTS, quarters),
        }

    def paths(self, parameters: Parameters) -> dict[str, Array]:
        """The model's exogenous variables."""
        delay = parameters.time_to_build
        weights = parameters.spending_weights or np.full(delay + 1, 1 / (delay + 1))
        quarters = len(self.authorised) + max(delay, len(weights))
        if self.grants.any() or self.loans.any():
            quarters = max(quarters, _CONTRIBUTIONS.stop)
        budget = self.budget(quarters)
        spend = convolution_matrix(weights, len(self.authorised))  # B.28
        receipts = budget["grants"] - budget["contributions"]
        levy = (
            budget["contributions"] + budget["repayments"] + _padded(spend @ self.taxed, quarters)
        )
        return {
            "outlays": spend @ self.authorised,
            "completions": np.pad(self.authorised, ((delay, 0), (0, 0))),
            "eu_receipts": receipts,
            "eu_debt": np.cumsum(receipts @ self.regions.shares.to_numpy()),  # B.31
            "labour_levy" if self.on_labour else "lump_sum_levy": levy,
            "at_bound": np.ones(parameters.bound_quarters),
            "rule_off": np.ones(parameters.rule_delay),
        }


def next_generation_eu(
    regions: Regions,
    *,
    years: int = 6,
    additional_loans: float = 0.5,
    on_labour: bool = False,
    allocation: pd.DataFrame | None = None,
) -> Plan:
    """The programme, authorised evenly over `years` from 2021.

    All grants and the share `additional_loans` of loans buy investment that would not otherwise
    happen; the other loans replace national borrowing. `allocation` is like `allocations()`.
    """
    require_count(years, "years")
    if not 0 <= additional_loans <= 1:
        raise InputError(f"additional_loans must lie between 0 and 1, not {additional_loans!r}")
    totals = regions.weights @ (allocations() if allocation is None else allocation)
    grants, loans = (np.tile(totals[name] / years, (4 * years, 1)) for name in ("grants", "loans"))
    return Plan(
        regions=regions,
        authorised=grants + additional_loans * loans,
        grants=grants,
        loans=loans,
        taxed=0 * grants,
        on_labour=on_labour,
    )


def own_plan(regions: Regions, investment: Mapping[str, Any], financing: Financing) -> Plan:
    """A plan from a path for each region that spends. A path for "EU" is added to every region."""
    require_known([financing], get_args(Financing), "kind of financing")
    if not isinstance(investment, Mapping | pd.DataFrame):
        raise InputError("spending must give a path for each country, such as {'DE': [0.01] * 8}")
    paths = {
        name: spending_path(values, f"the plan of {name!r}") for name, values in investment.items()
    }
    require_known(paths, [*regions.names, UNION], "region")
    authorised = np.zeros((max(map(len, paths.values()), default=0), len(regions.names)))
    for name, path in paths.items():
        authorised[: len(path)] += np.outer(path, [name in (own, UNION) for own in regions.names])
    if not authorised.any():
        raise InputError("the plan spends nothing")
    return Plan(
        regions=regions,
        authorised=authorised,
        grants=authorised * (financing == "grants"),
        loans=authorised * (financing == "loans"),
        taxed=authorised * financing.endswith("tax"),
        on_labour=financing == "labour_tax",
    )


def _padded(path: Array, quarters: int) -> Array:
    return np.pad(path[:quarters], ((0, max(quarters - len(path), 0)), (0, 0)))


def _spread(totals: Array, window: range, quarters: int) -> Array:
    return np.outer(np.isin(np.arange(quarters), window), totals / len(window))
