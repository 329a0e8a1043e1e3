"""The object through which a notebook loads data, shows exhibits and scores itself."""

from collections.abc import Callable, Collection, Mapping, Sequence
from html import escape
from numbers import Real
from pathlib import Path
from typing import TYPE_CHECKING, Any, Literal, TypeVar, get_args

import numpy as np
import pandas as pd
from IPython.core.getipython import get_ipython
from IPython.display import display

from paperlib.core.checks import require_known
from paperlib.core.errors import InputError, SourceUnavailableError
from paperlib.notebooks import records
from paperlib.notebooks.memo import once
from paperlib.notebooks.rendering import exhibit_html, figure_html, notice_html, prose
from paperlib.notebooks.settings import profile, stand_in_forced
from paperlib.report import ladder_views, scorecard
from paperlib.report.ladder import Step, Values, climb
from paperlib.report.scorecard_views import scores_html
from paperlib.report.style import use_style
from paperlib.report.tables import Digits, table_html

if TYPE_CHECKING:
    from matplotlib.figure import Figure

Value = TypeVar("Value")
# From the best to the worst; a page takes the worst that it has loaded.
DataKind = Literal["none", "public", "substitute", "stand-in"]
_DATA_LABELS = {"substitute": "substitute data", "stand-in": "simulated stand-in"}


class Page:
    """One page of the book: it loads data, shows captioned exhibits, and scores its numbers.

    Making one sets the book's style for figures. What it shows appears in Jupyter and in the book.

    Args:
        paper: The paper that the page reproduces, by its name in `data/papers.csv`. A page that
            scores nothing and shows none of a paper's exhibits needs none.

    Attributes:
        quick: Whether this is the quick profile, `PAPERLIB_PROFILE=quick`, which takes fewer draws.
        data: The least faithful kind of data loaded so far: "none", "public", "substitute" (series
            that the paper did not use) or "stand-in" (simulated). It labels exhibits and scores,
            unless a call says with its own `data` argument that it uses other data, or none. Once
            a stand-in is loaded, only "none" lifts that label.

    Examples:
        Where the real data cannot be had, the page takes a simulated stand-in, and says so:

        >>> from paperlib import SourceUnavailableError
        >>> from paperlib.notebooks import Page
        >>> def download():
        ...     raise SourceUnavailableError("there is no network")
        >>> page = Page()
        >>> page.load(download, stand_in=lambda: [1.0, 1.2]), page.data
        ([1.0, 1.2], 'stand-in')
    """

    once = staticmethod(once)

    def __init__(self, paper: str | None = None) -> None:
        if paper is not None:
            require_known([paper], scorecard.paper_names(), "paper")
        self.paper = paper
        self.quick = profile() == "quick"
        self.data: DataKind = "none"
        self._rows: list[dict[str, Any]] = []
        if (shell := get_ipython()) and shell.display_formatter:
            shell.run_line_magic("matplotlib", "inline")
            as_html = shell.display_formatter.formatters["text/html"]
            as_html.for_type(pd.Series, lambda one: one.to_frame(one.name or "")._repr_html_())
        use_style()
        if self.quick:
            text = "This page was run with fewer draws. Its numbers are rough, and not scored."
            _show(notice_html("Quick profile", text), kind="profile")

    def pick(self, *, full: Value, quick: Value) -> Value:
        """Choose a setting, such as a number of draws, by the profile in force.

        Args:
            full: The value for the full profile, which is the default.
            quick: The value under `PAPERLIB_PROFILE=quick`.

        Returns:
            One of the two.
        """
        return quick if self.quick else full

    def load(
        self, real: Callable[[], Value], *, stand_in: Callable[[], Value], kind: DataKind = "public"
    ) -> Value:
        """Load the real data, or a simulated stand-in with a notice where they cannot be had.

        Args:
            real: A function of no arguments that loads the data. Any error but
                `SourceUnavailableError` stops the page.
            stand_in: One that loads the simulated sample. `PAPERLIB_STAND_IN=1` forces it.
            kind: What `real` loads: "public", or "substitute" for series that the paper did not
                use.

        Returns:
            What `real()` returns, or else `stand_in()`.
        """
        if not stand_in_forced():
            try:
                loaded = real()
            except SourceUnavailableError:
                pass
            else:
                self._use(kind)
                return loaded
        self._use("stand-in")
        return stand_in()

    def scenarios(self, notebook: str, file: str) -> dict[str, dict[str, Any]]:
        """Run a notebook once for each scenario, and show both files, folded.

        A scenario runs again only when it is out of date, by the same rule as in `run_sweep`. The
        kinds of data that the scenarios load count as this page's.

        Args:
            notebook: The path, from the page's folder, of a notebook with a cell tagged
                `parameters`.
            file: The path of a scenario file, in YAML, JSON or CSV.

        Returns:
            By scenario, in the file's order, and then by name, what the notebook passed to `keep`.

        Raises:
            InputError: A scenario sets a parameter that the notebook does not declare.
            NotebookError: A scenario failed, or gave no result. The others are remembered.
        """
        from paperlib.notebooks.scenario_files import read_scenarios
        from paperlib.notebooks.scenarios import run_scenarios

        runs = run_scenarios(Path(notebook).resolve(), read_scenarios(Path(file)))
        for kind in sorted({kind for run in runs.values() for kind in run["data"]}):
            self._use(kind)
        listings = "".join(
            f"<details><summary>{what}: <code>{escape(Path(name).name)}</code></summary>"
            f"<pre>{escape(Path(name).read_text(encoding='utf-8'))}</pre></details>"
            for what, name in (("The scenarios", file), ("The notebook that runs each", notebook))
        )
        _show(f'<div class="paperlib-listing">{listings}</div>', kind="listing")
        return {name: run["kept"] for name, run in runs.items()}

    def say(self, text: str) -> None:
        """Show a paragraph, for sentences that hold computed numbers.

        Args:
            text: Markdown, usually an f-string. Its common indentation is removed.
        """
        display({"text/markdown": prose(text)}, raw=True)

    def figure(
        self,
        figure: "Figure",
        exhibit: str | None = None,
        *,
        caption: str,
        alt: str,
        partial: str = "",
        data: DataKind | None = None,
    ) -> None:
        """Show a figure with its caption. One drawn from substitute or simulated data says so.

        Args:
            figure: A Matplotlib figure.
            exhibit: The paper's own name for it, such as "Figure 1", as in `data/exhibits.csv`;
                None for a figure of ours.
            caption: What to see in it, in Markdown, with mathematics between dollar signs.
            alt: A description for readers who cannot see it. It may not be empty.
            partial: What it lacks of the paper's exhibit, if anything.
            data: The kind of data behind it, if not the page's: "none", "public" or "substitute".
        """
        if not alt.strip():
            raise InputError("a figure needs alt text")
        drawn = records.drawn_numbers(figure)
        image = figure_html(figure, alt=alt, stamp=_DATA_LABELS.get(self._kind(data), ""))
        self._exhibit(image, exhibit, caption, partial, data, above=False, drawn=drawn)

    def table(
        self,
        table: pd.DataFrame | pd.Series,
        exhibit: str | None = None,
        *,
        caption: str,
        digits: Digits = 2,
        partial: str = "",
        data: DataKind | None = None,
    ) -> None:
        """Show a table under its caption. One made from substitute or simulated data says so.

        Args:
            table: The numbers, unrounded, with labelled rows and columns.
            exhibit: The paper's own name for it, such as "Table 1", as in `data/exhibits.csv`;
                None for a table of ours.
            caption: What to see in it, in Markdown, with mathematics between dollar signs.
            digits: The decimals to show: one count for all, or a count by column name.
            partial: What it lacks of the paper's exhibit, if anything.
            data: The kind of data behind it, if not the page's: "none", "public" or "substitute".
        """
        frame = pd.DataFrame(table)
        cells = frame.to_numpy(dtype=object).flat
        numbers = [_finite(cell) for cell in cells if isinstance(cell, Real)]
        texts = [*frame.columns, *frame.index, *frame.to_numpy(dtype=object).flat]
        words = " | ".join(str(text) for text in texts if isinstance(text, str | tuple))
        body = table_html(frame, digits)
        self._exhibit(body, exhibit, caption, partial, data, above=True, cells=numbers, words=words)

    def missing(self, exhibit: str, reason: str) -> None:
        """Say that one of the paper's exhibits cannot be built, and why.

        Args:
            exhibit: The paper's own name for it, as in `data/exhibits.csv`.
            reason: A sentence of plain text, such as which data are not public.
        """
        html = f"<p><strong>{escape(exhibit)}</strong> is not built. {escape(reason)}</p>"
        _show(html, kind="exhibit", **self._entry(exhibit, "not built", reason))

    def score(
        self,
        values: Mapping[str, float | None],
        *,
        notes: scorecard.Notes | None = None,
        fitted: Collection[str] = (),
        held_out: Collection[str] = (),
        data: DataKind | None = None,
    ) -> None:
        """Set our numbers beside the published ones, for the scorecard.

        Keys of `notes` and items of `fitted` and `held_out` are ids, or patterns such as
        "ads.mc.*". Nothing is scored on a stand-in, or under the quick profile.

        Args:
            values: Our numbers, unrounded and in the paper's units, by their ids in
                `data/published/<paper>/scores.csv`. None means that we find no such number.
            notes: Why a number differs. An id takes its own note, or else, unless it matches, the
                first whose pattern fits. A note that holds for one direction of the gap must be a
                `ByGap`. A number that differs and has no note is recorded as of unknown cause.
            fitted: The published numbers that were used to set an input, and so test nothing.
            held_out: Those that were not looked at when the reading of the paper was picked. All
                others count as chosen.
            data: The kind of data behind them, if not the page's: "none", "public" or "substitute".
        """
        printed = scorecard.published(self._paper())
        require_known(values, printed.index, "published number")
        rows = [
            scorecard.score_row(
                {"id": name, "paper": self.paper, **printed.loc[name].to_dict()},
                ours,
                data=self._kind(data),
                quick=self.quick,
                fitted=scorecard.fits_any(name, fitted),
                held_out=scorecard.fits_any(name, held_out),
                notes=notes,
            )
            for name, ours in values.items()
        ]
        self._rows += rows
        _show("", kind="scores", rows=rows)

    def ladder(self, steps: Sequence[Step], measure: Callable[..., Values]) -> None:
        """Show how the headline numbers move as the specification changes, one choice at a time.

        This cumulative sensitivity analysis starts from the plainest reading of the paper.

        Args:
            steps: The choices, in order. The first is the plain reading, and the last must give
                what the book scores.
            measure: Called after each step, with the changes of all steps so far as keyword
                arguments. It gives our numbers by id, as `score` takes them.
        """
        rungs = list(climb(steps, measure))
        ladder = ladder_views.scored_ladder(self._paper(), rungs, data=self.data, quick=self.quick)
        self.table(
            ladder_views.steps_table(ladder),
            caption=f"The ladder. Each step keeps the choices before it, and the last is the "
            f"reading that we score. The counts are of the paper's {ladder.id.nunique()} headline "
            f"numbers. {scorecard.RULE}",
        )
        self.figure(
            ladder_views.plot_ladder(ladder),
            caption="How each choice moves the headline numbers. A number holds inside the grey "
            "band. The filled dots are the reading that we score.",
            alt="For each headline number, its gap from the published value after each step.",
        )
        caption = "The headline numbers after each step: ● matches, ○ is close, f is fitted."
        body = table_html(ladder_views.values_table(ladder))
        self._exhibit(body, None, caption, "", None, above=True, cells=[*map(_finite, ladder.ours)])
        rows = ladder.astype(object).where(ladder.notna(), None).to_dict("records")
        _show("", kind="ladder", rows=rows)

    def scorecard(self) -> None:
        """Show what this page has scored: counts by exhibit, then every number, folded."""
        if not self._rows:
            raise InputError("this page has scored nothing yet")
        _show(scores_html(pd.DataFrame(self._rows)), kind="listing")

    def _use(self, kind: DataKind) -> None:
        notice = ""
        if kind == "stand-in" and self.data != kind:
            notice = notice_html(
                "Simulated stand-in",
                "This page ran on series simulated from a fitted model, in place of the real "
                "data. They give nearly the same main estimates, but others may differ. "
                "Results so labelled are no evidence about the world, and are not scored.",
            )
        self.data = max(self.data, self._kind(kind), key=get_args(DataKind).index)
        _show(notice, kind="data", data=kind)

    def _kind(self, data: DataKind | None) -> DataKind:
        require_known([data or self.data], get_args(DataKind), "kind of data")
        # No call can pass the stand-in off as observations.
        if self.data == "stand-in" and data != "none":
            return self.data
        return data or self.data

    def _paper(self) -> str:
        if self.paper is None:
            raise InputError("this page belongs to no paper: name one in Page(...)")
        return self.paper

    def _entry(self, exhibit: str | None, status: str, note: str) -> dict[str, Any]:
        if exhibit is not None:
            require_known([exhibit], scorecard.exhibit_names(self._paper()), "exhibit")
        return {"paper": self.paper, "exhibit": exhibit, "status": status, "note": note}

    def _exhibit(
        self,
        body: str,
        exhibit: str | None,
        caption: str,
        partial: str,
        data: DataKind | None,
        *,
        above: bool,
        **content: Any,
    ) -> None:
        """`content` is what the record keeps: the exhibit's numbers, before they are rounded."""
        label = _DATA_LABELS.get(self._kind(data))
        remarks = [partial] * bool(partial) + ([f"On {label}."] if label else [])
        html = exhibit_html(body, name=exhibit, caption=caption, remarks=remarks, above=above)
        note = partial or (f"On {label}." if label else "")
        entry = self._entry(exhibit, "partial" if partial else "built", note)
        _show(html, kind="exhibit", caption=caption, **content, **entry)


def _finite(value: Any) -> float | None:
    """JSON has no word for a missing or an infinite number."""
    return float(value) if np.isfinite(float(value)) else None


def _show(html: str, **record: Any) -> None:
    if get_ipython():
        display({"text/html": html}, raw=True, metadata={records.KEY: record})
