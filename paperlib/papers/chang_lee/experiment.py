"""A fiscal experiment, and the responses and multipliers by which it is reported (Section 5)."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import Any, Literal, get_args

import numpy as np
import pandas as pd

from paperlib.core.arrays import Array, as_floats, finite_path, spending_path
from paperlib.core.checks import require_count, require_known
from paperlib.core.errors import InputError
from paperlib.papers.chang_lee import markets
from paperlib.papers.chang_lee.parameters import Parameters
from paperlib.responses import Responses, cumulative_multiplier

Discounting = Literal["uncompounded", "present_value", "none"]
Financing = Literal["lump_sum_tax", "labour_tax"]
OF_OUTPUT = "% of output"


@dataclass(frozen=True, kw_only=True)
class Experiment:
    r"""An unexpected change in fiscal policy, whose whole path is announced in year 0.

    Spending :math:`F` becomes infrastructure :math:`N` after :math:`s` years:

    .. math::
        N_t = (1 - \delta_N) N_{t-1} + F_{t-s} - \frac{\mu}{2} \frac{F_{t-s}^2}{N_{t-1}} ,

    where :math:`\delta_N` is depreciation and :math:`\mu` the adjustment cost. The default is the
    paper's experiment: 1% of output, for one year.

    Attributes:
        spending: Extra infrastructure spending in years 0, 1, ..., as fractions of stationary
            output, so that 0.01 is one percent.
        permanent: Whether the last of those lasts for ever.
        time_to_build: s, the years from paying for infrastructure to using it. The paper's
            equations say 1; its numbers need 0. Its two years to build are then 1.
        financing: "lump_sum_tax", to which debt is equivalent here, or "labour_tax", a surtax on
            wages that pays for each year's extra spending in that year.
        corporate_tax: The tax rate in years 0, 1, ..., as fractions. The usual one then returns.
        poor_share: The Poor region's fraction of the added stock, if not its usual one.

    Raises:
        InputError: If a value is out of its range, or a permanent change also sets `poor_share`
            or a labour tax.

    References:
        Chang and Lee (2023), "Bridging Micro and Macro Production Functions: The Fiscal
        Multiplier of Infrastructure Investment", working paper, Sections 3.4 and 5.1.

    Examples:
        >>> from paperlib.papers import chang_lee as cl
        >>> experiment = cl.Experiment(spending=[0.01, 0.02], time_to_build=1)
        >>> path = cl.Economy(grid=cl.Grid(capital_points=60), periods=40).respond(experiment)
        >>> path["finished"][:4].round(2).tolist()  # In percent of output, a year after the outlay.
        [0.0, 1.0, 2.0, 0.0]
    """

    spending: Sequence[float] = (0.01,)
    permanent: bool = False
    time_to_build: int = 0
    financing: Financing = "lump_sum_tax"
    corporate_tax: Sequence[float] = ()
    poor_share: float | None = None

    def __post_init__(self) -> None:
        spending = spending_path(np.atleast_1d(as_floats(self.spending)))
        taxes = np.atleast_1d(as_floats(self.corporate_tax))
        taxes = finite_path(taxes, "corporate_tax") if taxes.size else taxes
        object.__setattr__(self, "spending", tuple(spending.tolist()))
        object.__setattr__(self, "corporate_tax", tuple(taxes.tolist()))
        require_count(self.time_to_build, "time_to_build", minimum=0)
        require_known([self.financing], get_args(Financing), "financing")
        if not all(0 <= rate < 1 for rate in self.corporate_tax):
            raise InputError(f"corporate_tax must lie in [0, 1), not {self.corporate_tax}")
        if self.poor_share is not None and not 0 <= self.poor_share <= 1:
            raise InputError(f"poor_share must lie in [0, 1], not {self.poor_share!r}")
        if self.permanent and (self.poor_share is not None or self.financing != "lump_sum_tax"):
            raise InputError("a permanent change keeps lump-sum taxes and the regional shares")

    def policy(
        self, p: Parameters, *, output: float, spending: float, years: int
    ) -> dict[str, Array]:
        """The paths of spending, its finished part, the stock and taxes, in levels."""
        needed = max(len(self.spending) + self.time_to_build, len(self.corporate_tax))
        if needed > years:
            raise InputError(f"the experiment lasts {needed} years, but the path only {years}")
        extra = np.full(years, self.spending[-1] * self.permanent)
        extra[: len(self.spending)] = self.spending
        paid = spending + output * extra
        finished = np.concatenate([np.full(self.time_to_build, spending), paid])[:years]
        tax = np.full(years, p.corporate_tax)
        tax[: len(self.corporate_tax)] = self.corporate_tax
        stock = markets.infrastructure_path(p, p.stock_per_spending * spending, finished)
        return {
            "spending": paid,
            "finished": finished,
            "public_capital": stock,
            "corporate_tax": tax,
            "levy": (paid - spending) * (self.financing == "labour_tax"),
        }


def discount_path(p: Parameters, consumption: Array) -> Array:
    """β C_t / C_(t+1), by the household's Euler equation. Growth stops after the last year."""
    return p.discount_factor * consumption / np.append(consumption[1:], consumption[-1])


def as_responses(
    p: Parameters, paths: Mapping[str, Any], stationary: Mapping[str, Any], **diagnostics: Any
) -> Responses:
    """Label the levels in `paths` as deviations from `stationary`.

    Flows and stocks are in percent of stationary output, so that their ratios are multipliers.
    """
    changes, units = {}, {}
    for name, path in paths.items():
        if name == "discount":
            changes["interest_rate"] = 100 * (1 / path - 1 / p.discount_factor)
            units["interest_rate"] = "percentage points"
        elif name in ("wage", "employment"):
            changes[name], units[name] = 100 * (path / stationary[name] - 1), "%"
        else:
            changes[name] = 100 * (path - stationary[name]) / stationary["output"]
            units[name] = OF_OUTPUT
    levels = {name: float(level) for name, level in stationary.items()}
    return Responses(
        variables=tuple(changes),
        estimate=np.column_stack(list(changes.values())),
        shock="infrastructure spending",
        period="year",
        units=units,
        diagnostics={"stationary": levels, **diagnostics},
    )


def multipliers(
    responses: Responses, *, years: int = 2, discounting: Discounting = "uncompounded"
) -> pd.Series:
    r"""The gain in each variable over the first years, per unit spent on infrastructure.

    .. math::
        M = \frac{\sum_{t=0}^{T-1} w_t \, \Delta x_t}{\sum_{t=0}^{T-1} w_t \, \Delta F_t}

    :math:`\Delta x_t` and :math:`\Delta F_t` are the changes in the variable and in spending. The
    weights have :math:`w_0 = 1`, and follow the path's own interest rate :math:`r_t`, which runs
    from year :math:`t` to the next.

    Args:
        responses: The result of an economy's `respond`, or of `investment_programme`.
        years: :math:`T`, counting the year of impact. The paper's short run is 2, and its long 5.
        discounting: "present_value", the paper's definition, has
            :math:`w_t = w_{t-1} / (1 + r_{t-1})`. "uncompounded", which its numbers follow, has
            :math:`w_t = 1 / (1 + r_{t-1})`. "none" has :math:`w_t = 1`.

    Returns:
        Dollars per dollar, by name, for each variable that is in percent of output.

    References:
        Chang and Lee (2023), "Bridging Micro and Macro Production Functions: The Fiscal
        Multiplier of Infrastructure Investment", working paper, Section 5 and Table 7.

    Examples:
        Output is consumed, invested, lost to adjustment costs, or spent by the government.

        >>> from paperlib.papers import chang_lee as cl
        >>> path = cl.Economy(grid=cl.Grid(capital_points=60), periods=40).respond()
        >>> found = cl.multipliers(path, years=2)
        >>> private = found[["consumption", "investment", "adjustment_cost"]].sum()
        >>> print(f"{found['output']:.1f} {found['output'] - private:.1f}")
        1.1 1.0
    """
    require_count(years, "years")
    require_known([discounting], get_args(Discounting), "discounting")
    path = responses.select(horizon=years - 1)
    gross_rate = 1 / path.diagnostics["stationary"]["discount"] + path["interest_rate"] / 100
    one_year = np.append(1, 1 / gross_rate.to_numpy()[:-1])
    weights = {"uncompounded": one_year, "present_value": one_year.cumprod(), "none": 1.0}
    names = [name for name in path.variables if path.units[name] == OF_OUTPUT]
    weighted = path.derive(lambda r: {name: r[name] * weights[discounting] for name in names})
    return pd.Series(
        {
            name: cumulative_multiplier(weighted, spending="spending", output=name).estimate[-1, 0]
            for name in names
            if name != "spending"
        },
        name="multiplier",
    )
