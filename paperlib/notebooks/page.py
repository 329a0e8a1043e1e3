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
from paperlib.notebooks.drawn import drawn_numbers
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
    """One page of the book. `paper` is a name in `data/papers.csv`, or None.

    Attributes:
        quick: Whether this is the quick profile.
        data: The kind of data loaded so far. It labels exhibits and scores, unless a call that
            uses other data, or none, says so with its own `data` argument.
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
        """The setting for the profile in force."""
        return quick if self.quick else full

    def load(
        self, real: Callable[[], Value], *, stand_in: Callable[[], Value], kind: DataKind = "public"
    ) -> Value:
        """`real()`, or `stand_in()` with a notice where an outside source cannot be had."""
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
        """Run `notebook` for each scenario in `file`, and return what each passed to `keep`."""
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
        """A paragraph of Markdown, for sentences with computed numbers."""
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
        """Show a figure under the paper's own name for it. `partial` says what it lacks."""
        if not alt.strip():
            raise InputError("a figure needs alt text")
        drawn = drawn_numbers(figure)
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
        """Show a table, as `figure` does. `digits` is one count of decimals, or one by column."""
        frame = pd.DataFrame(table)
        cells = frame.to_numpy(dtype=object).flat
        numbers = [_finite(cell) for cell in cells if isinstance(cell, Real)]
        texts = [*frame.columns, *frame.index, *frame.to_numpy(dtype=object).flat]
        words = " | ".join(str(text) for text in texts if isinstance(text, str | tuple))
        body = table_html(frame, digits)
        self._exhibit(body, exhibit, caption, partial, data, above=True, cells=numbers, words=words)

    def missing(self, exhibit: str, reason: str) -> None:
        """Say that one of the paper's exhibits cannot be built, and why."""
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
        """Set our numbers, by id, beside the published ones.

        Keys of `notes` and items of `fitted` and `held_out` are ids, or patterns such as
        "ads.mc.*". `held_out` names the numbers that were not looked at when the reading was
        picked; all others count as chosen. An id takes its own note, or else, unless it matches,
        the first whose pattern fits. A note that holds for one direction of the gap must be a
        `ByGap`. A number that differs and has no note is recorded as of unknown cause.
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
        """Show the paper's headline numbers on its plain reading, and after each later step.

        `measure(**settings)` takes the changes of all steps so far, and gives our numbers by id.
        The last step must give what the book scores.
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
                "data. Results so labelled say nothing about the world, and are not scored.",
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
