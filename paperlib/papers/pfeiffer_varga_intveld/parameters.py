"""The parameters that all regions share: Table C.1, and what the appendix leaves out."""

from __future__ import annotations

from dataclasses import dataclass, field, fields
from inspect import cleandoc
from math import inf, isclose
from numbers import Real
from textwrap import fill
from typing import Any, TypeVar

import pandas as pd

from paperlib.core.checks import require_count
from paperlib.core.errors import InputError

_Record = TypeVar("_Record", bound=type)
_TINY = 1e-9
_SHARE, _INSIDE, _POSITIVE = (0, 1), (_TINY, 1 - _TINY), (_TINY, inf)
_PART, _GROWTH = (0, 1 - _TINY), (0, 0.05)
_QUARTERLY, _FRACTION = "a fraction per quarter", "a fraction"
_OR_OWN = "; each country's own if not given"


def _input(source: str) -> Any:
    def declare(
        value: Any, symbol: str, meaning: str, limits: Any = (0, inf), *, unit: str = ""
    ) -> Any:
        about = {"source": source, "symbol": symbol, "meaning": meaning, "limits": limits}
        return field(default=value, metadata=about | {"unit": unit})

    return declare


_table, _text, _assumed = _input("Table C.1"), _input("appendix text"), _input("assumed")


def _with_attributes(record: _Record) -> _Record:
    """Write each field's declaration into the docstring, so that the two cannot disagree."""
    entries = []
    for item in fields(record):
        about = item.metadata
        number = "from 0 to 1" if about["limits"][1] <= 1 else "a pure number"
        unit = about["unit"] or {"bool": "True or False", "int": "quarters"}.get(
            str(item.type), number
        )
        facts = "; ".join(filter(None, [about["symbol"], unit, about["source"]]))
        text = f"{item.name}: {about['meaning']} ({facts})."
        entries.append(fill(text, 92, initial_indent=" " * 4, subsequent_indent=" " * 8))
    section = "\n".join(["Attributes:", *entries])
    record.__doc__ = cleandoc(record.__doc__ or "").replace("Raises:", f"{section}\n\nRaises:")
    return record


@_with_attributes
@dataclass(frozen=True, kw_only=True)
class Parameters:
    r"""The parameters that all regions of the QUEST model share. A period is a quarter.

    Each region has a tradable and a non-tradable sector; a name that ends in `_t` is for the first,
    and in `_n` for the second. Overhead labour and fixed costs aside, a sector's value added is
    proportional to

    .. math:: (u_t K_t)^{1-\alpha} \, L_t^{\alpha} \, (K^G_t)^{\alpha_g} ,

    with utilisation :math:`u`, private capital :math:`K`, labour :math:`L` and public capital
    :math:`K^G`.

    The defaults fill the appendix's gaps with round guesses. The book uses `BASELINE`, which fills
    them from a sibling model, the version of QUEST in Priftis and Vogel (2017); change it with
    `dataclasses.replace`. After each meaning below stand the symbol, if there is one, the unit and
    the source of the default.

    Raises:
        InputError: If a value is of the wrong type, or out of its range.

    References:
        Pfeiffer, Varga and in 't Veld (2022), "Quantifying Spillovers of Coordinated Investment
        Stimulus in the EU", Macroeconomic Dynamics, online appendix, Appendix B, equation B.3
        and Table C.1.

    Examples:
        >>> from dataclasses import replace
        >>> from paperlib.papers import pfeiffer_varga_intveld as quest
        >>> low = replace(quest.BASELINE, public_elasticity=0.05)
        >>> low.to_frame().loc["public_elasticity"].tolist()
        ['αg', 0.05, 'Output elasticity of public capital', 'Table C.1']
    """

    discount_factor: float = _table(0.997, "β", "Discount factor", _INSIDE, unit="per quarter")
    habit: float = _table(0.85, "hᶜ", "Habit in consumption", (0, 1 - _TINY))
    labour_elasticity: float = _table(0.2, "1/κ", "Labour supply elasticity", _POSITIVE)
    labour_cost: float = _table(25, "γL", "Cost of changing employment")
    price_cost: float = _table(20, "γP", "Cost of changing prices")
    rental_t: float = _table(
        0.04, "γu1", "Linear cost of utilisation, tradables", _INSIDE, unit=_QUARTERLY
    )
    rental_n: float = _table(
        0.03, "γu1", "Linear cost of utilisation, non-tradables", _INSIDE, unit=_QUARTERLY
    )
    utilisation_cost: float = _table(0.05, "γu2", "Quadratic cost of utilisation")
    capital_cost: float = _table(20, "γK", "Cost of changing capital")
    investment_cost: float = _table(75, "γI", "Cost of changing investment")
    wage_cost: float = _table(120, "γW", "Cost of changing wages")
    forward_t: float = _table(0.9, "sfp", "Forward-looking price setters, tradables", _SHARE)
    import_lag: float = _table(0.5, "sfpm", "Weight of the lag in import prices", (0, 1 - _TINY))
    forward_wage: float = _table(0.9, "sfw", "Forward-looking wage setters", _SHARE)
    forward_n: float = _table(1.0, "sfph", "Forward-looking price setters, non-tradables", _SHARE)
    wage_inertia: float = _table(0.9, "wrlag", "Real wage inertia", (0, 1 - _TINY))
    sector_elasticity: float = _table(0.5, "σtnt", "Substitution: tradables, non-tradables")
    trade_elasticity: float = _table(1.2, "σx", "Substitution: home goods, imports")
    origin_elasticity: float = _table(0.99, "σ1", "Substitution among origins of imports")
    labour_share: float = _table(0.65, "α", "Labour's share of value added", _INSIDE)
    public_elasticity: float = _table(0.12, "αg", "Output elasticity of public capital", _SHARE)
    input_elasticity: float = _table(0.5, "σin", "Substitution: value added, intermediates")
    skill_elasticity: float = _table(6, "θ", "Substitution among kinds of labour", (1, inf))
    depreciation_t: float = _table(0.015, "δT", "Depreciation, tradables", _INSIDE, unit=_QUARTERLY)
    depreciation_n: float = _table(
        0.005, "δNT", "Depreciation, non-tradables", _INSIDE, unit=_QUARTERLY
    )
    public_depreciation: float = _table(
        0.013, "δg", "Depreciation of public capital", (_TINY, 1), unit=_QUARTERLY
    )
    tax_on_debt: float = _table(0.01, "τb", "Response of the lump-sum tax to debt", _POSITIVE)
    tax_on_deficit: float = _table(0.1, "τdef", "Response of the lump-sum tax to the deficit")
    smoothing: float = _table(0.82, "ρ", "Interest-rate smoothing", _SHARE)
    bound_smoothing: float = _table(0.94, "ρZLB", "The same, at the lower bound", _SHARE)
    inflation_response: float = _table(1.5, "τπ", "Response of the policy rate to inflation")

    time_to_build: int = _text(4, "N", "Quarters until authorised investment is productive")
    bound_quarters: int = _text(6, "", "Quarters at the lower bound")
    rule_delay: int = _text(200, "", "Quarters for which the debt rule is off")
    peg_response: float = _text(20, "τE", "Response of a peg's rate to its euro price", _POSITIVE)
    all_pegged: bool = _text(False, "", "Every member outside the euro pegs to it")
    indexed_spending: bool = _text(False, "", "Other spending and transfers grow with GDP")

    spending_weights: tuple[float, ...] | None = _assumed(
        None,
        "ψ",
        "Shares of an authorisation spent in quarters 0 to N; equal if not given",
        unit="fractions",
    )
    elasticity_is_frisch: bool = _assumed(
        True, "", "The labour supply elasticity is Frisch's, and not 1/κ"
    )
    equity_premium: bool = _assumed(True, "", "A premium lifts the rental rates to the printed γu1")
    constrained_share: float = _assumed(0.4, "sˡ", "Households without assets", (0, 1 - _TINY))
    variety_elasticity: float = _assumed(10, "σ", "Substitution among varieties", (1 + _TINY, inf))
    gap_response: float = _assumed(0.05, "τy", "Response of the policy rate to the output gap")
    trend_smoothing: float = _assumed(0.95, "", "Persistence of employment's trend", _SHARE)
    risk_premium: float = _assumed(
        0.0025, "", "Premium per annual GDP owed abroad", _POSITIVE, unit=_QUARTERLY
    )
    replacement_rate: float = _assumed(0.3, "benrr", "Benefits over the gross wage", _SHARE)
    debt_rate_smoothing: float = _assumed(0.95, "ρig", "Inertia of the rate on debt", _SHARE)
    final_tradables: float = _assumed(0.4, "sT", "Tradables in final demand", _INSIDE)
    inputs_t: float = _assumed(0.6, "sin", "Share of intermediates, tradables", _INSIDE)
    inputs_n: float = _assumed(0.4, "sin", "Share of intermediates, non-tradables", _INSIDE)
    traded_inputs_t: float = _assumed(0.7, "sint", "Tradables in intermediates, tradables", _INSIDE)
    traded_inputs_n: float = _assumed(
        0.35, "sint", "Tradables in intermediates, non-tradables", _INSIDE
    )
    import_limit: float = _assumed(0.75, "", "Largest share of imports in tradables", _INSIDE)
    world_size: float = _assumed(4.4, "", "The rest of the world's GDP over the EU's", _POSITIVE)
    local_content: float = _assumed(
        0.0, "", "Share of a plan spent on non-tradables alone; the rest buys the usual mix", _SHARE
    )

    price_cost_divided: bool = _text(True, "", "The cost of changing prices is divided by σ")
    indexed_investment: bool = _text(False, "", "Baseline public investment moves with nominal GDP")
    indexed_benefits: bool = _text(True, "", "Benefits move with the wage")
    import_inertia: float = _text(0.0, "", "Damping of imports by their own growth")
    floats_at_bound: bool = _text(True, "", "The lower bound holds where a member floats")
    world_at_bound: bool = _text(True, "", "The lower bound holds in the rest of the world")

    markup_on_value_added: bool = _assumed(
        False, "", "Mark-ups take 1/σ of value added, and not of output"
    )
    inputs_in_output: bool = _assumed(
        False, "", "The shares of intermediates are of output, and not of costs"
    )
    overhead_labour: float = _assumed(0.0, "", "Overhead share of baseline employment", _PART)
    fixed_costs: bool = _assumed(False, "", "Fixed costs absorb profits, so the wage share is α")
    private_growth: float = _assumed(
        0.0, "g", "Trend growth that dilutes private capital", _GROWTH, unit=_QUARTERLY
    )
    public_growth: float = _assumed(
        0.0, "g", "Trend growth that dilutes public capital", _GROWTH, unit=_QUARTERLY
    )
    unemployed_share: float = _assumed(1.0, "", "Share of those not employed on benefits", _SHARE)
    utilisation_smoothing: float | None = _assumed(
        None, "", "Persistence of utilisation's trend; as employment's if not given", _SHARE
    )
    employment: float | None = _assumed(
        None, "L", f"Employment rate{_OR_OWN}", _INSIDE, unit=_FRACTION
    )
    labour_tax: float | None = _assumed(None, "tʷ", f"Tax on wages{_OR_OWN}", _PART, unit=_FRACTION)
    profit_tax: float | None = _assumed(
        None, "tᵏ", f"Tax on profits{_OR_OWN}", _PART, unit=_FRACTION
    )
    consumption_tax: float | None = _assumed(
        None, "tᶜ", f"Tax on consumption{_OR_OWN}", unit=_FRACTION
    )
    employer_tax: float | None = _assumed(
        None, "ssc", f"Employers' contributions{_OR_OWN}", unit=_FRACTION
    )

    def __post_init__(self) -> None:
        for item in fields(self):
            value, (low, high) = getattr(self, item.name), item.metadata["limits"]
            if item.type == "int":
                require_count(value, item.name, minimum=0)
            elif item.type == "bool" and not isinstance(value, bool):
                raise InputError(f"{item.name} must be True or False, not {value!r}")
            elif item.type == "float | None" and value is None:
                continue
            elif item.type in ("float", "float | None") and not (
                isinstance(value, Real) and low <= float(value) <= high and value != inf
            ):
                limits = f"between {round(low, 6):g} and {round(high, 6):g}"
                raise InputError(f"{item.name} must be a number {limits}, not {value!r}")
        if self.spending_weights is not None:
            weights = tuple(self.spending_weights)
            if not isclose(sum(weights), 1) or min(weights) < 0:
                raise InputError(f"spending_weights must be shares that sum to 1, not {weights}")
            object.__setattr__(self, "spending_weights", weights)

    def numbers(self) -> dict[str, float]:
        """The fields that can enter an equation."""
        kept = [item.name for item in fields(self) if item.type in ("float", "bool")]
        own = self.utilisation_smoothing
        return {name: float(getattr(self, name)) for name in kept} | {
            "utilisation_smoothing": float(self.trend_smoothing if own is None else own)
        }

    def to_frame(self) -> pd.DataFrame:
        """The parameters as a table.

        Returns:
            A row for each field, with its "symbol", "value" and "meaning", and the "source" of its
            default: "Table C.1", "appendix text" or "assumed".
        """
        rows = {
            item.name: {**item.metadata, "value": getattr(self, item.name)} for item in fields(self)
        }
        table = pd.DataFrame(rows, dtype=object).T[["symbol", "value", "meaning", "source"]]
        return table.rename_axis("name")
