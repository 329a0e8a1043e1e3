"""Results as the paper's tables, and how they compare with them. Nothing here feeds the model."""

from collections.abc import Mapping
from typing import Any

import numpy as np
import pandas as pd

from paperlib.core.arrays import Array
from paperlib.papers.pfeiffer_varga_intveld import inputs
from paperlib.papers.pfeiffer_varga_intveld.economy import by_year
from paperlib.papers.pfeiffer_varga_intveld.hypotheses import CHOOSING, ZLOTY
from paperlib.papers.pfeiffer_varga_intveld.parameters import Parameters
from paperlib.papers.pfeiffer_varga_intveld.plans import FIRST_YEAR, next_generation_eu
from paperlib.papers.pfeiffer_varga_intveld.readings import (
    SIBLING,
    SIBLING_INVESTMENT,
    SIBLING_PRICES,
    WIOD,
)
from paperlib.papers.pfeiffer_varga_intveld.regions import group_members
from paperlib.report import scorecard
from paperlib.report.scorecard import ByGap, published
from paperlib.responses import Responses

Scores = Mapping[str, float]

YEARS = [*range(2021, 2031), 2040]
_LINES = {"baseline": "", "of which spillover": "spillover.", "low productivity": "low."}
_FLOATING = (
    "It falls if this member has the lower bound when it invests alone and not when all do, "
    "which the appendix does not say. Whether that is the whole cause is unknown."
)
NOTES = {
    f"pvi.{name.lower()}.*spillover.202[123]": ByGap(larger=_FLOATING, opposite=_FLOATING)
    for name in inputs.FLOATS
}
"""What is known of the floating members' cells, by pattern of id; see `hypotheses`."""
_OTHER_INPUTS = {
    "Trade within the EU": ("printed", "Tables C.2 and C.3, for 2018"),
    "Exchange-rate regimes": ("printed", "Appendix H: BG, DK and HR peg; CZ, HU, PL, RO, SE float"),
    "Repayment": ("printed", "Appendix G: grants in 2027–58, loans in 2031–50, by lump sums"),
    "GDP": ("data", "AMECO, 2019"),
    "Imports": ("data", "AMECO, 2018; what is not from the EU is from the rest of the world"),
    "Government consumption, debt": ("data", "AMECO, mean share of GDP in 2015–19"),
    "Public investment": ("data", "AMECO, mean share of GDP in 2000–20"),
    "Social benefits": ("data", "AMECO, share of GDP in 2018"),
    "Recovery and Just Transition grants": ("data", "Regulations (EU) 2021/241 and 2021/1056"),
    "Loans": ("data", "Requests known in 2021, from press reports"),
    "REACT-EU": ("part assumed", "Seven countries' first tranche is known; the rest is pro rata"),
    "Additionality": ("assumed", "All grants and half of the loans buy extra investment"),
    "Exports, foreign assets": ("assumed", "Trade is balanced and foreign assets are zero"),
    "The rest of the world's shares": ("assumed", "The EU's averages"),
    "Trend inflation, tariffs": ("assumed", "Zero"),
}


def input_table(parameters: Parameters | None = None) -> pd.DataFrame:
    """Every input, and whether it is printed in the appendix, borrowed, from data, or assumed."""
    listed = (parameters or Parameters()).to_frame()
    default = Parameters().to_frame().value
    borrowed = {"sibling model": SIBLING | SIBLING_PRICES | SIBLING_INVESTMENT, "WIOD": WIOD}
    rows = [("printed", f"{(listed.source == 'Table C.1').sum()} common parameters", "Table C.1")]
    for name, _, value, meaning, source in listed[listed.source != "Table C.1"].itertuples():
        sources = [key for key, given in borrowed.items() if (name, value) in given.items()]
        own = "printed" if source != "assumed" and value == default[name] else "assumed"
        words = {"None": "equal" if name == "spending_weights" else "not given"}
        shown = (words | {"True": "yes", "False": "no"}).get(str(value), value)
        rows.append((next(iter(sources), own), meaning, f"{name}: {shown}"))
    rows += [(source, name, detail) for name, (source, detail) in _OTHER_INPUTS.items()]
    order = ["printed", *borrowed, "data", "part assumed", "assumed"]
    rows.sort(key=lambda row: order.index(row[0]))
    return pd.DataFrame(rows, columns=["source", "input", "value"]).set_index(["source", "input"])


def country_table() -> pd.DataFrame:
    """The inputs that differ by country: GDP in billions of euros, and the rest in percent."""
    table = 100 * inputs.countries().join(inputs.allocations())
    table["gdp"] /= 100
    return table.rename(columns=lambda name: "GDP" if name == "gdp" else name.replace("_", " "))


def financing_flows(years: int = 6) -> dict[str, pd.DataFrame]:
    """Graph G.3: each flow by year and country, in percent of GDP."""
    regions = group_members()
    budget = next_generation_eu(regions, years=years).budget(160)
    dates = FIRST_YEAR + pd.RangeIndex(160) // 4
    return {
        name: pd.DataFrame(100 * flow, columns=regions.names).groupby(dates).mean()
        for name, flow in budget.items()
    }


def _gdp_table(baseline: Responses, low: Responses) -> pd.DataFrame:
    """Table F.1 or F.2. `baseline` must hold spillovers."""
    parts = [by_year(baseline, "output"), by_year(baseline, "spillover"), by_year(low, "output")]
    lines = pd.concat(
        {line: part.loc[YEARS] for line, part in zip(_LINES, parts, strict=True)}, axis=1
    )
    order = pd.MultiIndex.from_product([parts[0].columns, _LINES], names=["country", "line"])
    return lines.T.swaplevel().reindex(order)


def result_tables(runs: Mapping[str, Any], *, all_loans: bool = False) -> dict[str, pd.DataFrame]:
    """The paper's four tables of results, from `appendix_results`.

    Table I.2 is per euro of extra investment, or with `all_loans` per euro of grants and loans.
    """
    return {
        "Table F.1": _gdp_table(runs["six"], runs["six, low"]),
        "Table F.2": _gdp_table(runs["four"], runs["four, low"]),
        "Table I.1": runs["effects"],
        "Table I.2": runs["multipliers"].mul(runs["additional"] if all_loans else 1, axis=0),
    }


def ids(exhibit: str, table: pd.DataFrame) -> pd.DataFrame:
    """The id of each cell of one of the `result_tables`."""
    if kind := {"Table I.1": "effect", "Table I.2": "multiplier"}.get(exhibit):
        stems = [f"{kind}.{plan}." for plan in table.index]
    else:
        profile = "fast." if exhibit == "Table F.2" else ""
        stems = [f"{country}.{profile}{_LINES[line]}" for country, line in table.index]
    names = [[f"pvi.{stem}{column}".lower() for column in table] for stem in stems]
    return pd.DataFrame(names, table.index, table.columns)


def scores(results: Mapping[str, pd.DataFrame]) -> dict[str, float]:
    """Every cell of the `result_tables`, by id."""
    return {
        name: value
        for exhibit, table in results.items()
        for name, value in zip(ids(exhibit, table).stack(), table.stack(), strict=True)
    }


def from_ids(values: pd.Series, names: pd.DataFrame) -> pd.DataFrame:
    """The table whose cells are the values of these ids."""
    return names.map(values.to_dict().__getitem__)


def comparisons(
    ours: Mapping[str, pd.DataFrame], paper: Mapping[str, pd.DataFrame]
) -> dict[str, tuple[Array, Array]]:
    """Our cells and the paper's, in six groups of like with like."""

    def groups(results: Mapping[str, pd.DataFrame]) -> dict[str, Array]:
        output, spillover = (
            results["Table F.1"].xs(line, level="line") for line in list(_LINES)[:2]
        )
        effects, multipliers = results["Table I.1"].to_numpy()[:-1], results["Table I.2"].to_numpy()
        own = np.eye(len(multipliers), dtype=bool)
        return {
            "Output in 2021–26, %": output.loc[:, :2026].to_numpy().ravel(),
            "Output in 2027–40, %": output.loc[:, 2027:].to_numpy().ravel(),
            "Spillovers, %": spillover.to_numpy().ravel(),
            "Own plan in 2024, %": effects[own],
            "Multipliers at home": multipliers[own],
            "Multipliers abroad": multipliers[~own],
        }

    theirs = groups(paper)
    return {name: (values, theirs[name]) for name, values in groups(ours).items()}


def holding(readings: Mapping[str, Scores]) -> pd.DataFrame:
    """Whether each cell matches or is close, by (id, reading), for the ids that all have."""
    return scorecard.holds(inputs.PAPER, pd.DataFrame(dict(readings)).dropna())


def shares_holding(readings: Mapping[str, Scores]) -> pd.DataFrame:
    """For each reading and for a model of zeros: the percent of each table's cells that hold, and
    how many of all cells differ."""
    printed = published(inputs.PAPER)
    holds = holding({"A model of zeros": dict.fromkeys(printed.index, 0.0), **readings})
    table = 100 * holds.groupby(printed.exhibit).mean().T
    return table.assign(**{"Cells that differ": (~holds).sum()}).rename_axis(
        "reading", columns=None
    )


def remedy_notes(ours: Scores, remedies: Mapping[str, Scores]) -> dict[str, str]:
    """A note for each cell that differs and that holds under a remedy. It names the first such
    remedy, whose key is a phrase like "with constant public investment"."""
    holds = holding({"ours": ours, **remedies})
    differing = holds.loc[~holds.pop("ours")]
    return {
        str(name): f"It holds {row.idxmax()}, which may not be what the authors did."
        for name, row in differing.iterrows()
        if row.any()
    }


def floating_table(results: pd.DataFrame) -> pd.DataFrame:
    """From `floating_results`: the number that chose, and the verdict of those set aside."""
    holds = holding({str(name): column.to_dict() for name, column in results.items()})
    holds = holds.drop(CHOOSING)
    spillovers = holds.index.str.contains("spillover")
    table = {
        "Poland's spillover in 2021": results.loc[CHOOSING],
        f"Other spillovers that hold, of {spillovers.sum()}": holds[spillovers].sum(),
        f"Outputs that hold, of {(~spillovers).sum()}": holds[~spillovers].sum(),
        "The złoty in 2021, %": results.loc[ZLOTY],
    }
    return pd.DataFrame(table).rename_axis("hypothesis")


def floating_pattern() -> float:
    """How the floating members' published spillovers in 2021 correlate with their own plans."""
    spillovers = published(inputs.PAPER).published[
        [f"pvi.{c.lower()}.spillover.2021" for c in inputs.FLOATS]
    ]
    plans = next_generation_eu(group_members(inputs.FLOATS)).authorised[0, : len(inputs.FLOATS)]
    return float(np.corrcoef(spillovers, plans)[0, 1])


def later_years_table(readings: Mapping[str, Scores]) -> pd.DataFrame:
    """For the paper and each reading: late EU output, the countries' late output under the
    four-year profile, and the mean multipliers."""
    printed, holds = published(inputs.PAPER).published, holding(readings)
    values = pd.DataFrame({"The paper": printed, **readings}).loc[holds.index]
    names = values.index.str
    late = names.fullmatch(r"pvi\.(?!eu)\w\w\.fast\.(202[6-9]|20[34]0)")
    home = names.fullmatch(r"pvi\.multiplier\.(\w\w)\.\1")
    abroad = names.startswith("pvi.multiplier.") & ~home
    table = {
        "EU output in 2030": values.loc["pvi.eu.2030"],
        "EU output in 2040": values.loc["pvi.eu.2040"],
        f"Countries' outputs in 2026–40 that hold, of {late.sum()}": holds[late].sum(),
        "Mean multiplier at home": values[home].mean(),
        "Mean multiplier abroad": values[abroad].sum() / home.sum(),
    }
    return pd.DataFrame(table).loc[values.columns]
