"""The three tables that a build gathers from its pages."""

from collections.abc import Mapping
from pathlib import Path
from typing import Any, NamedTuple

import pandas as pd

from paperlib.notebooks.records import records
from paperlib.report import ladder_views, scorecard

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
        scores, rungs, shown = [], [], []
        for name, notebook in notebooks.items():
            scores += [row for record in records(notebook, "scores") for row in record["rows"]]
            rungs += [row for record in records(notebook, "ladder") for row in record["rows"]]
            shown += [record | {"page": f"{name}.html"} for record in records(notebook, "exhibit")]
        card = scorecard.scorecard(scores)
        climbed = pd.DataFrame(rungs, columns=list(ladder_views.COLUMNS)).astype({"ours": float})
        ladder_views.require_top_is_scored(climbed, card)
        return cls(card, scorecard.exhibit_list(shown), climbed)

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
    def scores_nothing(self) -> bool:
        """Whether this was a quick build, or one with no real data for any number that needs it."""
        card = self.scorecard
        return bool((card.status[card.data != "none"] == "not scored").all())
