"""The ways to fill the appendix's gaps: the book's baseline, the steps to it, and its rivals.

The sibling model is the version of QUEST in Priftis and Vogel (2017), whose authors gave their
code to the Macroeconomic Model Data Base, as EA_PV17. It shares most of Table C.1.
"""

from dataclasses import replace
from typing import Any

from paperlib.papers.pfeiffer_varga_intveld.parameters import Parameters
from paperlib.report.ladder import Step

_PLAIN: dict[str, Any] = {"equity_premium": False, "elasticity_is_frisch": False}

_PICKED: dict[str, Any] = {
    "equity_premium": True,
    "overhead_labour": 0.06,
    "fixed_costs": True,
    "private_growth": 0.00425,
    "risk_premium": 0.0001,
    "replacement_rate": 0.4,
    "unemployed_share": 0.156,
}
SIBLING: dict[str, Any] = _PICKED | {
    "elasticity_is_frisch": False,
    "public_growth": 0.00425,
    # It has no intermediates, so its mark-up of a quarter of the price is one of value added.
    "variety_elasticity": 4,
    "markup_on_value_added": True,
    "employment": 0.656,
    "labour_tax": 0.295,
    "profit_tax": 0.28,
    "consumption_tax": 0.17,
    "employer_tax": 0.15,
    "constrained_share": 0.4,
    "gap_response": 0.05,
    "trend_smoothing": 0.95,
    "utilisation_smoothing": 0.99,
    # Its world is 5.94 euro areas, and the euro area is 86% of the EU.
    "world_size": 4.1,
}
"""The sibling model's value for every input that it has and the appendix omits."""

WIOD: dict[str, Any] = {
    "inputs_in_output": True,
    "final_tradables": 0.34,
    "inputs_t": 0.58,
    "inputs_n": 0.38,
    "traded_inputs_t": 0.85,
    "traded_inputs_n": 0.60,
}
"""The EU's sector shares in 2014, from the 2016 release of the World Input-Output Database."""

SIBLING_PRICES: dict[str, Any] = {"price_cost_divided": False}
SIBLING_INVESTMENT: dict[str, Any] = {"indexed_investment": True}
SIBLING_IMPORT_INERTIA = 0.9
"""Not in the baseline: B.43 prints import demand without it."""

LADDER = (
    Step(
        "The plain reading",
        _PLAIN | WIOD | {"all_loans": False},
        ground="The equations as printed, sector shares from the source named, and round guesses",
    ),
    Step(
        "The sibling model's inputs",
        SIBLING,
        ground="The Commission's own values, taken whole wherever the appendix is silent",
        tried=23,
    ),
    Step(
        "Its price equation",
        SIBLING_PRICES,
        ground="It has the same cost of 20, and does not divide it by σ. This departs from B.13",
        tried=2,
    ),
    Step(
        "Its rule for public investment",
        SIBLING_INVESTMENT,
        ground="There it is a share of nominal GDP. This perhaps departs from footnote 9",
        tried=3,
    ),
    Step(
        "Table I.2 divides by all loans",
        {"all_loans": True},
        ground="Its note divides by the NGEU investment, not by the additional part of it",
        tried=2,
    ),
)
"""From the plain reading to `BASELINE`. A setting is a field of `Parameters`, or the `all_loans`
of `tables.result_tables`."""

BASELINE = Parameters(**SIBLING, **SIBLING_PRICES, **WIOD, **SIBLING_INVESTMENT)
"""The parameters that the book scores. Change them with `dataclasses.replace`."""

_SUBSET = Parameters(**_PICKED, **SIBLING_PRICES, **WIOD, **SIBLING_INVESTMENT)
READINGS = {
    "guesses": Parameters(),
    "plain": Parameters(**_PLAIN, **WIOD),
    "baseline": BASELINE,
    "constant investment": replace(BASELINE, indexed_investment=False),
    "picked": _SUBSET,
    "fitted": replace(
        _SUBSET, gap_response=0, spending_weights=tuple(n / 15 for n in (5, 4, 3, 2, 1))
    ),
}
"""Parameters by name. "guesses" is the default of every function. "picked" takes only those of
the sibling's inputs that help, and "fitted" also sets two inputs to suit Table F.1. Neither is
scored."""
