"""Sensitivity of the results to each uncertain input, in a model of five regions."""

from __future__ import annotations

from dataclasses import replace
from typing import Any

import pandas as pd

from paperlib.papers.pfeiffer_varga_intveld.economy import Economy, by_year
from paperlib.papers.pfeiffer_varga_intveld.experiments import ROUGH
from paperlib.papers.pfeiffer_varga_intveld.inputs import FLOATS, MEMBERS
from paperlib.papers.pfeiffer_varga_intveld.parameters import Parameters
from paperlib.papers.pfeiffer_varga_intveld.plans import next_generation_eu
from paperlib.papers.pfeiffer_varga_intveld.readings import (
    BASELINE,
    READINGS,
    SIBLING_IMPORT_INERTIA,
)
from paperlib.papers.pfeiffer_varga_intveld.regions import Regions, group_members

FIVE_REGIONS = {"DE": ["DE"], "PL": ["PL"], "floats": [name for name in FLOATS if name != "PL"]}
"""With the rest of the EU and of the world. Its EU totals are close to those of all 28."""

COLUMNS = {
    "EU 2021": "pvi.eu.2021",
    "EU 2022": "pvi.eu.2022",
    "EU 2026": "pvi.eu.2026",
    "EU 2040": "pvi.eu.2040",
    "DE spillover 2022": "pvi.de.spillover.2022",
    "PL spillover 2021": "pvi.pl.spillover.2021",
    "DE multiplier": "pvi.multiplier.de.de",
}


def variant_table(*, rough: bool = False) -> pd.DataFrame:
    """`COLUMNS` under the book's baseline, and under one change to it at a time."""
    changes: dict[str, dict[str, Any]] = {
        "The baseline": {},
        "Constant public investment": {"indexed_investment": False},
        "No growth in public capital": {"public_growth": 0},
        "Mark-ups of a tenth of output": {"variety_elasticity": 10, "markup_on_value_added": False},
        "No fixed costs": {"fixed_costs": False},
        "A Frisch elasticity of 0.2, not κ = 5": {"elasticity_is_frisch": True},
        "The sibling's inertia in imports": {"import_inertia": SIBLING_IMPORT_INERTIA},
        "The plans buy only non-tradables": {"local_content": 1},
        "Outlays with no delay": {"spending_weights": (1,)},
        "Outlays that fall early": {"spending_weights": READINGS["fitted"].spending_weights},
        "No response to the output gap": {"gap_response": 0},
    }
    regions = group_members(FIVE_REGIONS)
    rows = {
        name: _row(regions, replace(BASELINE, **change), {}, rough)
        for name, change in changes.items()
    }
    return pd.DataFrame(rows, list(COLUMNS)).T.rename_axis("variant")


def lead_table(*, rough: bool = False) -> pd.DataFrame:
    """`COLUMNS` under the default parameters, and under one change to them at a time."""
    regions = group_members(FIVE_REGIONS)

    def row(grouped: Regions = regions, plan: Any = None, **changes: Any) -> list[float]:
        return _row(grouped, Parameters(**changes), plan or {}, rough)

    uniform = pd.DataFrame({"grants": 0.04, "loans": 0.0}, list(MEMBERS))
    rows = {
        "Our reading": row(),
        "Grants of 4% of GDP everywhere": row(plan={"allocation": uniform}),
        "Trade outside the EU 0.6 times that inside": row(_with_guessed_trade(regions)),
        "No equity premium": row(equity_premium=False),
        "κ = 5, not a Frisch elasticity of 0.2": row(elasticity_is_frisch=False),
        "All loans are additional": row(plan={"additional_loans": 1}),
        "Spending falls early: ψ = 5, 4, 3, 2, 1 fifteenths": row(
            spending_weights=tuple(n / 15 for n in (5, 4, 3, 2, 1))
        ),
        "Risk premium a tenth as steep": row(risk_premium=0.00025),
        "Mark-ups of 25%, not 11%": row(variety_elasticity=5),
        "(a) No response to the output gap": row(gap_response=0),
        "(b) The plans buy only non-tradables": row(local_content=1),
        "(c) Wages four times as costly to change": row(wage_cost=480),
        "(a), (b) and (c) together": row(gap_response=0, local_content=1, wage_cost=480),
    }
    return pd.DataFrame(rows, list(COLUMNS)).T.rename_axis("variant")


def _row(
    regions: Regions, parameters: Parameters, plan: dict[str, Any], rough: bool
) -> list[float]:
    economy, joint = Economy(regions, parameters), next_generation_eu(regions, **plan)
    runs = [
        economy.simulate(part, **(ROUGH if rough else {}))
        for part in (joint, joint.alone("DE"), joint.alone("PL"))
    ]
    together, germany, poland = (by_year(run, "output") for run in runs)
    return [
        *together.EU[[2021, 2022, 2026, 2040]],
        together.DE[2022] - germany.DE[2022],
        together.PL[2021] - poland.PL[2021],
        runs[1]["output"].sum() / runs[1]["spending"].sum(),
    ]


def _with_guessed_trade(regions: Regions) -> Regions:
    inside = regions.trade.sum(axis=0) + regions.trade.sum(axis=1)
    return replace(regions, data=regions.data.assign(imports=0.8 * inside / regions.data.gdp))
