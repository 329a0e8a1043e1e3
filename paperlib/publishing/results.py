"""The three tables that a build gathers from its pages, and what its summaries count."""

from collections.abc import Iterable, Mapping
from pathlib import Path
from typing import Any, NamedTuple

import pandas as pd

from paperlib.core.errors import InputError
from paperlib.notebooks.records import records
from paperlib.report import ladder_views, scorecard

RECORDED = "the recorded full build on real data"
_COLUMNS = {
    "scorecard": scorecard.COLUMNS,
    "exhibits": ("paper", "exhibit", "page", "status", "note"),
    "ladders": ladder_views.COLUMNS,
}


class Results(NamedTuple):
    """Every published number with its score, every exhibit with its page, and every ladder."""

    scorecard: pd.DataFrame
    exhibits: pd.DataFrame
    ladders: pd.DataFrame

    @classmethod
    def gather(cls, notebooks: Mapping[str, Any]) -> "Results":
        """From executed pages, by name."""
        shown = [
            record | {"page": f"{name}.html"}
            for name, notebook in notebooks.items()
            for record in records(notebook, "exhibit")
        ]
        scores, steps = _rows(notebooks, "scores"), _rows(notebooks, "ladder")
        card = scorecard.scorecard(scores)
        ladders = pd.DataFrame(steps, columns=list(ladder_views.COLUMNS)).astype({"ours": float})
        # A shortened book may list a paper's ladder without the chapter that scores it.
        scored = ladders.id.isin([row["id"] for row in scores])
        ladder_views.require_top_is_scored(ladders[scored], card)
        return cls(card, scorecard.exhibit_list(shown), ladders)

    @classmethod
    def read(cls, folder: Path) -> "Results":
        """From the files that `write` left. A table with no file is empty."""
        tables = {}
        for name, columns in _COLUMNS.items():
            path = folder / f"{name}.csv"
            table = pd.DataFrame(columns=list(columns))
            if path.exists():
                table = pd.read_csv(path, keep_default_na=False, na_values={"ours": [""]})
            tables[name] = table
        return cls(**tables)

    def write(self, folder: Path) -> None:
        """As scorecard.csv, exhibits.csv and ladders.csv."""
        for name, table in self._asdict().items():
            path = folder / f"{name}.csv"
            table.to_csv(path, index=False, float_format="%.6g", lineterminator="\n")

    @property
    def not_computed(self) -> list[str]:
        """The ids of the published numbers that no page scores."""
        card = self.scorecard
        return list(card.id[(card.status == "not scored") & (card.note == "not computed")])


class Summary(NamedTuple):
    """The scores and ladders that the book's summaries count. Each paper's are of one build.

    A build on fewer draws or on stand-ins has no verdict of its own, so the record speaks for it.

    Attributes:
        recorded: The papers that are taken from the record.
        causes: By paper, why this build left some of its numbers unscored.
    """

    scorecard: pd.DataFrame
    ladders: pd.DataFrame
    recorded: list[str]
    causes: Mapping[str, Iterable[str]]

    @classmethod
    def of(cls, own: Results, record: Results) -> "Summary":
        """This build's results, but the record's for a paper that it scores more fully."""
        unscored = own.scorecard[own.scorecard.status == "not scored"]
        scored_before = record.scorecard.id[record.scorecard.status != "not scored"]
        recorded = list(unscored.paper[unscored.id.isin(scored_before)].unique())
        notes = unscored.note.replace("not computed", "pages left out of the contents")
        causes = notes.str.split("; ").explode().groupby(unscored.paper).unique().to_dict()

        def mixed(ours: pd.DataFrame, former: pd.DataFrame) -> pd.DataFrame:
            sources = {
                paper: former if paper in recorded else ours for paper in scorecard.paper_names()
            }
            parts = [table[table.paper == paper] for paper, table in sources.items()]
            return pd.concat([part for part in parts if len(part)] or [ours], ignore_index=True)

        card = mixed(own.scorecard, record.scorecard)
        return cls(card, mixed(own.ladders, record.ladders), recorded, causes)

    def remark(self, *papers: str) -> str:
        """Whose results a table of these papers shows, and why; empty if this build scored all."""
        causes = {cause for paper in papers for cause in self.causes.get(paper, [])}
        reasons = ", ".join(sorted(causes))
        names = [scorecard.paper_names()[paper] for paper in papers if paper in self.recorded]
        if not names:
            return f"This build left numbers unscored: {reasons}." * bool(reasons)
        if len(names) == len(papers):
            return f"These results are from {RECORDED}. This build cannot score them ({reasons})."
        return (
            f"The results for {'; '.join(names)} are from {RECORDED}. This build cannot score "
            f"them ({reasons}). The others are its own."
        )


def _rows(notebooks: Mapping[str, Any], kind: str) -> list[dict[str, Any]]:
    """The rows of all records of one kind. What a copy of a page repeats counts once."""
    rows = []
    first: dict[tuple[str, int | None], tuple[str, str]] = {}
    for name, notebook in notebooks.items():
        for row in (row for record in records(notebook, kind) for row in record["rows"]):
            page, text = first.setdefault((row["id"], row.get("step")), (name, repr(row)))
            if page == name:
                rows.append(row)
            elif text != repr(row):
                call = "page.score" if kind == "scores" else "page.ladder"
                raise InputError(
                    f"{page} and {name} give different results for {row['id']}: "
                    f"remove the call of {call} from one of them"
                )
    return rows
