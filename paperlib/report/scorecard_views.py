"""The scorecard as HTML and Markdown."""

from html import escape

import pandas as pd

from paperlib.report.scorecard import HOLDING, counts, headline, paper_names
from paperlib.report.tables import table_html


def three_counts(card: pd.DataFrame, ladders: pd.DataFrame) -> pd.DataFrame:
    """By paper: the headline numbers that hold on the plain reading and on ours, and the numbers
    of any kind that hold among those that chose nothing."""
    rows = {}
    for paper, authors in paper_names().items():
        scores = card[card.paper == paper]
        plain = ladders[(ladders.paper == paper) & (ladders.step == 0)]
        ours = scores[scores.id.isin(headline(paper).index)]
        rows[authors] = [_holding(plain), _holding(ours), _held_out(scores)]
    columns = ["Headline, plain reading", "Headline, our reading", "Numbers that chose nothing"]
    return pd.DataFrame.from_dict(rows, orient="index", columns=columns).rename_axis("Paper")


def summary(card: pd.DataFrame) -> pd.DataFrame:
    """All numbers by paper and status, and the share that holds if every exhibit weighs the same.

    A number holds if it matches or is close. Fitted and unscored numbers are left out.
    """
    table = _tally(card, "paper")
    by_exhibit = counts(card, ["paper", "exhibit"])
    holding = by_exhibit["matches"] + by_exhibit["close"]
    share = (holding / (holding + by_exhibit["differs"])).groupby(level="paper").mean()
    table["hold, by exhibit"] = share.map("{:.0%}".format, na_action="ignore")
    return table.rename(index=paper_names()).rename_axis("Paper")


def summary_markdown(card: pd.DataFrame, ladders: pd.DataFrame) -> str:
    """`three_counts`, and beside it the count of all numbers, as a Markdown table."""
    every = [_holding(card[card.paper == paper]) for paper in paper_names()]
    table = three_counts(card, ladders).assign(**{"All numbers": every}).reset_index()
    rule = ["---", *["---:"] * (table.shape[1] - 1)]
    rows = [table.columns, rule, *table.itertuples(index=False)]
    return "\n".join("| " + " | ".join(map(str, row)) + " |" for row in rows)


def rounding_html(card: pd.DataFrame) -> str:
    """How many matches are further off than 5%, and so need the allowance for rounding."""
    matches = card[card.status == "matches"]
    if matches.empty:
        return ""
    needing = (matches.ours - matches.published).abs() > 0.05 * matches.published.abs()
    by_paper = needing.groupby(matches.paper).sum()
    return (
        f"<p>The allowance matters. Of {len(matches):,} matches, {needing.sum():,} "
        f"({needing.mean():.0%}) are further off than 5%, and match only because of it. Of those, "
        f"{by_paper.max():,} belong to {escape(paper_names()[str(by_paper.idxmax())])}.</p>"
    )


def _tally(card: pd.DataFrame, by: str) -> pd.DataFrame:
    held_out = {name: _held_out(rows) for name, rows in card.groupby(by)}
    return counts(card, [by]).assign(**{"hold, of those that chose nothing": pd.Series(held_out)})


def _holding(rows: pd.DataFrame) -> str:
    """Such as "17 of 20". A fitted number counts against the total, never as holding."""
    scored = (rows.status != "not scored").sum()
    return f"{rows.status.isin(HOLDING).sum():,} of {scored:,}" if scored else "not scored"


def _held_out(rows: pd.DataFrame) -> str:
    return _holding(rows[rows.chosen == "no"]) if (rows.chosen == "no").any() else "there are none"


def exhibits_html(exhibits: pd.DataFrame, up: str) -> str:
    """Counts by paper, then each paper's exhibits as links. `up` leads to the book's root."""
    names = paper_names()
    tally = pd.crosstab(exhibits.paper, exhibits.status)
    tally = tally.reindex(
        index=list(names), columns=["built", "partial", "not built"], fill_value=0
    )
    parts = [table_html(tally.rename(index=names).rename_axis(index="Paper", columns=None))]
    for paper, rows in exhibits.groupby("paper", sort=False):
        items = []
        for row in rows.itertuples():
            address = escape(f"{up}{row.page}#{anchor(row.exhibit)}")
            title = f'<a href="{address}">{row.exhibit}</a>' if row.page else row.exhibit
            items.append(f"<li>{title}: {row.status}. {escape(row.note)}</li>")
        parts.append(
            f"<details><summary>{escape(names[paper])}</summary><ul>{''.join(items)}</ul></details>"
        )
    return f'<div class="paperlib-listing">{"".join(parts)}</div>'


def anchor(exhibit: str) -> str:
    """The id of an exhibit within its page."""
    return "exhibit-" + exhibit.lower().replace(" ", "-").replace(".", "-")


def scores_html(card: pd.DataFrame) -> str:
    """One paper's counts by exhibit, then each exhibit's numbers and notes, folded."""
    parts = [table_html(_tally(card, "exhibit").rename_axis("Exhibit"))]
    for exhibit, rows in card.groupby("exhibit", sort=False):
        notes = {note: n for n, note in enumerate(dict.fromkeys(filter(None, rows.note)), start=1)}
        table = rows[["quantity", "published", "ours", "status", "data", "chosen"]].assign(
            published=rows.published.map("{:g}".format),
            ours=rows.ours.astype(float).map(_three_digits, na_action="ignore"),
            note=[str(notes.get(note, "")) for note in rows.note],
        )
        listed = "".join(f"<li>{escape(note)}</li>" for note in notes)
        title = "Numbers in the text" if exhibit == "text" else str(exhibit)
        parts.append(
            f"<details><summary>{escape(title)}, number by number</summary>"
            f"{table_html(table.reset_index(drop=True))}<ol>{listed}</ol></details>"
        )
    return f'<div class="paperlib-listing">{"".join(parts)}</div>'


def _three_digits(value: float) -> str:
    return f"{value:z.0f}" if abs(value) >= 1000 else f"{round(value, 6):z.3g}"
