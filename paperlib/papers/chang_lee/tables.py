"""Our numbers under the ids of the published ones, and the two side by side."""

from collections.abc import Iterable, Mapping
from typing import Any

import pandas as pd
from scipy.stats import norm

from paperlib.papers.chang_lee.estimation import priors
from paperlib.papers.chang_lee.experiment import Discounting, multipliers
from paperlib.papers.chang_lee.readings import Reading
from paperlib.papers.chang_lee.state_production import (
    estimate_state_production,
    implied_state_production,
)
from paperlib.report.scorecard import published
from paperlib.responses import Responses

# The long run is this many years longer than the short run.
_LONG_RUN_EXTRA_YEARS = 3
_HEADLINE_CASES = ("ge", "pe", "high", "low", "rep", "extensive", "equal", "lowtax", "t2b")
# Set aside before they were compared with ours.
HELD_OUT = ("cl.a1.*.output_share", "cl.a1.*.establishment_share")
LARGER_STOCK = (
    "The paper's experiments imply a larger stock of infrastructure than its Table 5, and why is "
    "unknown. This number holds once G is fitted to that stock."
)


def printed() -> pd.Series:
    """The paper's numbers by id."""
    return published("chang_lee")["published"]


def _cell(case: str, row: str) -> str:
    return f"cl.{case}.{row}".replace("cl.ge.long.", "cl.long.")


def multiplier_cells(
    cases: Mapping[str, Responses], *, years: int = 2, discounting: Discounting = "uncompounded"
) -> dict[str, float]:
    """Each case's multipliers over `years` and over the long run, and Table 8's mean changes."""
    cells: dict[str, float] = {}
    for case, responses in cases.items():
        rows = dict(multipliers(responses, years=years, discounting=discounting))
        long = multipliers(responses, years=years + _LONG_RUN_EXTRA_YEARS, discounting=discounting)
        rows |= dict(long.add_prefix("long."))
        rows |= {name: responses[name].iloc[:years].mean() for name in ("employment", "wage")}
        cells |= {_cell(case, row): float(value) for row, value in rows.items()}
    return cells


def case_cells(reading: Reading, cases: Iterable[str], **changes: Any) -> dict[str, float]:
    """The same for the cases of `Reading.respond`. Table H.4 sums one more year than the rest."""
    cells: dict[str, float] = {}
    for case in cases:
        cells |= multiplier_cells(
            {case: reading.respond(case, **changes)},
            years=3 if case.startswith("t2b") else 2,
            discounting=reading.discounting,
        )
    return cells


def estimate_cells(best_fit: Mapping[str, float]) -> dict[str, float | None]:
    """Table 4's estimates. One that the search left at an end of its prior is no estimate."""
    cells: dict[str, float | None] = {}
    for name, prior in priors().to_dict("index").items():
        value, margin = best_fit[str(name)], 1e-4 * (prior["high"] - prior["low"])
        inside = prior["low"] + margin < value < prior["high"] - margin
        cells[f"cl.smm.{prior['id']}"] = value if inside else None
    return cells


def state_summary_cells(summary: pd.DataFrame) -> dict[str, float]:
    """Table A.1, from `state_data.state_summary`."""
    return {
        f"cl.a1.{str(state).lower().replace(' ', '_')}.{name}": value
        for state, row in summary.iterrows()
        for name, value in row.items()
    }


def state_production_cells(fit: Mapping[str, Any]) -> dict[str, float | None]:
    """Table 6. The weight b has no meaning apart from the elasticity, and is empty with it."""
    found, width = fit["estimate"], norm.ppf(0.95)
    limits = {"elasticity": fit["accepted"]}
    for name in "ab":
        limits[name] = [found[name] + side * width * found[f"{name}_error"] for side in (-1, 1)]
    return {
        f"cl.nls.{name}{ending}": value if name == "a" or fit["identified"] else None
        for name, (lower, upper) in limits.items()
        for ending, value in {"": found[name], ".lower": lower, ".upper": upper}.items()
    }


def headline_numbers(
    reading: Reading, *, best_fit: Mapping[str, float], states: pd.DataFrame
) -> dict[str, float | None]:
    """The twenty headline numbers by id, and others. `best_fit` is from `estimates.best_fit`."""
    state = reading.economy().stationary
    moments = state.moments()
    if reading.capital_ratio == "K/N":
        moments["capital_ratio"] = state.totals["capital"] / state.infrastructure
    return {
        **{f"cl.moment.{name}": value for name, value in moments.items()},
        **case_cells(reading, _HEADLINE_CASES),
        **estimate_cells(best_fit),
        **state_production_cells(estimate_state_production(states)),
        "cl.state.elasticity": implied_state_production(state)["elasticity"],
    }


def in_exhibits(cells: Mapping[str, float], *exhibits: str) -> dict[str, float]:
    """The cells that the scorecard lists under these exhibits."""
    listed = published("chang_lee")["exhibit"]
    return {name: cells[name] for name in listed.index[listed.isin(exhibits)]}


def beside_paper(
    cells: Mapping[str, float], rows: Mapping[str, str], cases: Mapping[str, str]
) -> pd.DataFrame:
    """For each case, a column of ours and one of the paper's. Both mappings are id: label."""
    sources = {"Ours": cells, "Paper": printed()}
    columns = {
        (label, source): [values.get(_cell(case, row)) for row in rows]
        for case, label in cases.items()
        for source, values in sources.items()
    }
    return pd.DataFrame(columns, list(rows.values()), dtype=float)
