"""Our numbers beside the printed ones, and the list of exhibits."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from fnmatch import fnmatchcase
from typing import Any

import numpy as np
import pandas as pd

from paperlib.core.checks import as_names, require_known
from paperlib.core.errors import DataError, InputError
from paperlib.core.files import bundled

STATUSES = ("matches", "close", "differs", "fitted", "not scored")
HOLDING = ("matches", "close")
COMPARED = (*HOLDING, "differs")
COLUMNS = (
    *("id", "paper", "exhibit", "quantity", "published"),
    *("ours", "status", "data", "note", "chosen"),
)
RULE = (
    "A number matches if it is within 5% of the published one, or within half a unit of its last "
    "printed digit. It is close within 25%, or one and a half such units. Either way it holds."
)
# What opens the note of a number that differs, by the kind of its gap.
DIRECTIONS = {
    "smaller": "Ours is smaller in size.",
    "larger": "Ours is larger in size.",
    "opposite": "Ours has the other sign.",
    "empty": "Ours is empty.",
}
NO_CAUSE, NO_REASON = "Cause unknown.", "No reason is given."


@dataclass(frozen=True)
class ByGap:
    """A note that depends on which way our number misses. A kind left blank has no note.

    Attributes:
        smaller: Ours has the published sign, and is nearer to zero.
        larger: Ours has the published sign and is further from zero, or the paper prints zero.
        opposite: Ours has the other sign.
        empty: Why we have no number.
    """

    smaller: str = ""
    larger: str = ""
    opposite: str = ""
    empty: str = ""


Notes = Mapping[str, str | ByGap]


def paper_names() -> dict[str, str]:
    """Each paper's authors, by its short name, in the book's order."""
    return dict(pd.read_csv(bundled("papers.csv")).itertuples(index=False))


def published(paper: str) -> pd.DataFrame:
    """A paper's printed results by id: exhibit, quantity, published, and the last digit's unit."""
    require_known([paper], paper_names(), "paper")
    files = sorted(bundled("published", paper).glob("scores*.csv"))
    if not files:
        return pd.DataFrame(columns=["exhibit", "quantity", "published", "unit"]).rename_axis("id")
    table = pd.concat(pd.read_csv(file, index_col="id") for file in files)
    if table.index.has_duplicates:
        raise DataError(f"{table.index[table.index.duplicated()][0]} is published twice")
    return table


def exhibit_names(paper: str) -> list[str]:
    """The figures and tables that a paper prints."""
    table = pd.read_csv(bundled("exhibits.csv"))
    return list(table.exhibit[table.paper == paper])


def headline(paper: str) -> pd.DataFrame:
    """The rows of `published` that carry the paper's claims."""
    table = pd.read_csv(bundled("headline.csv"))
    return published(paper).loc[list(table.id[table.paper == paper])]


def limits(printed: float, unit: float) -> tuple[float, float]:
    """The widest gap that matches, and the widest that is close."""
    return max(0.05 * abs(printed), unit / 2), max(0.25 * abs(printed), 1.5 * unit)


def agreement(printed: float, ours: float, unit: float) -> str:
    """Whether `ours` matches (5%, or half a unit), is close (25%, or 1.5 units), or differs."""
    # The slack keeps a gap of exactly the limit from falling to binary rounding.
    gap = abs(ours - printed) * (1 - 1e-9)
    matching, close = limits(printed, unit)
    if gap <= matching:
        return "matches"
    return "close" if gap <= close else "differs"


def holds(paper: str, readings: pd.DataFrame) -> pd.DataFrame:
    """Whether each of `readings`, by id and reading, matches or is close.

    Rows take the published order, and those that the paper does not print are left out.
    """
    printed = published(paper)
    printed = printed[printed.index.isin(readings.index)]
    ours = readings.loc[printed.index].to_numpy(dtype=float)
    verdicts = [
        [agreement(value, one, unit) in HOLDING for one in row]
        for value, unit, row in zip(printed.published, printed.unit, ours, strict=True)
    ]
    return pd.DataFrame(verdicts, printed.index, readings.columns)


def gap_kind(printed: float, ours: float) -> str:
    """Which way `ours` misses: a field of `ByGap`."""
    if not np.isfinite(ours):
        return "empty"
    if printed * ours < 0:
        return "opposite"
    return "smaller" if abs(ours) < abs(printed) else "larger"


def fits_any(name: str, patterns: Iterable[str]) -> bool:
    """Whether an id is among `patterns`, which are ids or such as "ads.mc.*"."""
    return any(fnmatchcase(name, pattern) for pattern in as_names(patterns))


def score_row(
    printed: Mapping[str, Any],
    ours: float | None,
    *,
    data: str,
    quick: bool,
    fitted: bool,
    held_out: bool = False,
    notes: Notes | None = None,
) -> dict[str, Any]:
    """One line of the scorecard. `ours` is None for what never happens, or is not identified."""
    value = np.nan if ours is None else float(ours)
    reasons = ["simulated stand-in data"] * (data == "stand-in") + ["quick profile"] * quick
    if reasons:
        status, note = "not scored", "; ".join(reasons)
    else:
        status = "fitted" if fitted else agreement(printed["published"], value, printed["unit"])
        note = _note(printed["id"], status, gap_kind(printed["published"], value), notes or {})
    return {
        **{column: printed[column] for column in COLUMNS[:5]},
        "ours": value if np.isfinite(value) else None,
        "status": status,
        "data": data,
        "note": note,
        "chosen": "no" if held_out and not fitted else "yes",
    }


def _note(name: str, status: str, gap: str, notes: Notes) -> str:
    """The id's own note, or else the first pattern's that suits the gap."""
    fitting = [notes[name]] if name in notes else []
    if status != "matches":
        # A general remark on a table does not say why one of its cells is empty.
        patterns = {k: v for k, v in notes.items() if gap != "empty" or isinstance(v, ByGap)}
        fitting += [note for pattern, note in patterns.items() if fnmatchcase(name, pattern)]
    texts = (note if isinstance(note, str) else getattr(note, gap) for note in fitting)
    text = next(filter(None, texts), "")
    if status != "differs":
        return text
    return f"{DIRECTIONS[gap]} {text or (NO_REASON if gap == 'empty' else NO_CAUSE)}"


def scorecard(rows: Iterable[Mapping[str, Any]]) -> pd.DataFrame:
    """Every published number of every paper, with the score that a page gave it, if any."""
    scored: dict[str, Mapping[str, Any]] = {}
    for row in rows:
        if scored.setdefault(row["id"], row) is not row:
            raise InputError(f"{row['id']} is scored twice")
    absent = {"ours": None, "status": "not scored", "data": "none", "note": "not computed"}
    absent |= {"chosen": "yes"}
    lines = [
        scored.get(line["id"], {**line, "paper": paper, **absent})
        for paper in paper_names()
        for line in published(paper).reset_index().to_dict("records")
    ]
    return pd.DataFrame(lines, columns=list(COLUMNS)).astype({"ours": float})


def counts(card: pd.DataFrame, by: list[str]) -> pd.DataFrame:
    """How many numbers have each status, in the order in which the groups first appear."""
    flags = pd.DataFrame({status: card.status == status for status in STATUSES})
    return flags.groupby([card[column] for column in by], sort=False).sum()


def exhibit_list(rows: Iterable[Mapping[str, Any]]) -> pd.DataFrame:
    """Every exhibit of every paper: where it is, and whether it is built, partial or not built."""
    shown = list(rows)
    lines = []
    for paper in paper_names():
        for name in exhibit_names(paper):
            parts = [row for row in shown if (row["paper"], row["exhibit"]) == (paper, name)]
            states = {row["status"] for row in parts} or {"not built"}
            drawn = [row for row in parts if row["status"] != "not built"] or parts
            notes = dict.fromkeys(row["note"] for row in parts if row["note"])
            lines.append(
                {
                    "paper": paper,
                    "exhibit": name,
                    "page": drawn[0]["page"] if drawn else "",
                    "status": states.pop() if len(states) == 1 else "partial",
                    "note": " ".join(notes) if parts else "no page of this build draws it",
                }
            )
    return pd.DataFrame(lines)
