"""Tests of two puzzles: the floating members' early losses, and the large multipliers abroad."""

from __future__ import annotations

from dataclasses import replace
from typing import Any

import pandas as pd

from paperlib.papers.pfeiffer_varga_intveld.economy import Economy, by_year
from paperlib.papers.pfeiffer_varga_intveld.experiments import long_run_multipliers
from paperlib.papers.pfeiffer_varga_intveld.inputs import FLOATS
from paperlib.papers.pfeiffer_varga_intveld.plans import next_generation_eu
from paperlib.papers.pfeiffer_varga_intveld.readings import BASELINE, SIBLING_IMPORT_INERTIA
from paperlib.papers.pfeiffer_varga_intveld.regions import group_members

_INERTIA = {"import_inertia": SIBLING_IMPORT_INERTIA}
_EURO_ONLY = {"floats_at_bound": False, "world_at_bound": False}
FLOATING: dict[str, tuple[dict[str, Any], dict[str, Any]]] = {
    "The baseline": ({}, {}),
    "(a) Imports adjust slowly": (_INERTIA, _INERTIA),
    "(b) Only the euro has the bound": (_EURO_ONLY, _EURO_ONLY),
    "(c) A float has it only when alone": ({"floats_at_bound": False}, {}),
    "(d) As (c), and its rate is then frozen": ({"floats_at_bound": False}, {"bound_smoothing": 1}),
}
"""For each hypothesis, its changes to the baseline in the joint run and in the runs alone."""

CHOOSING = "pvi.pl.spillover.2021"
ZLOTY = "effective rate of the złoty in 2021"
_YEARS = (2021, 2022, 2023)


def floating_results() -> pd.DataFrame:
    """A column for each hypothesis. The rows are `ZLOTY`, and the ids of the floating members'
    output and spillovers in 2021–23, under both profiles. All other members form one region."""
    return pd.DataFrame({name: _floating(*changes) for name, changes in FLOATING.items()})


def german_multipliers() -> pd.DataFrame:
    """The German plan's long-run multiplier at home and in the rest of the EU, in three regions."""
    constant: dict[str, Any] = {"indexed_investment": False}
    variants: dict[str, dict[str, Any]] = {
        "The baseline": {},
        "Constant public investment": constant,
        "The same, and benefits fixed in real terms": constant | {"indexed_benefits": False},
        "The baseline, with the debt rule off for 100 years": {"rule_delay": 400},
    }
    regions = group_members(["DE"])
    plan = next_generation_eu(regions).alone("DE")
    rows = {}
    for name, changes in variants.items():
        run = Economy(regions, replace(BASELINE, **changes)).simulate(plan)
        rows[name] = long_run_multipliers(run, regions, "DE")
    return pd.DataFrame(rows, ["At home", "Abroad"]).T


def _floating(in_joint: dict[str, Any], in_own: dict[str, Any]) -> dict[str, float]:
    regions = group_members(FLOATS)
    together, apart = (Economy(regions, replace(BASELINE, **one)) for one in (in_joint, in_own))
    options: dict[str, Any] = {"periods": 320, "tolerance": 1e-7}
    values = {}
    for years, profile in {6: "", 4: "fast."}.items():
        plan = next_generation_eu(regions, years=years)
        joint = together.simulate(plan, **options)
        if years == 6:
            values[ZLOTY] = by_year(joint, "effective_rate").PL[2021]
        output = by_year(joint, "output")
        for name in FLOATS:
            own = by_year(apart.simulate(plan.alone(name), **options), "output")[name]
            stem = f"pvi.{name.lower()}.{profile}"
            for year in _YEARS:
                values[f"{stem}{year}"] = output[name][year]
                values[f"{stem}spillover.{year}"] = output[name][year] - own[year]
    return values
