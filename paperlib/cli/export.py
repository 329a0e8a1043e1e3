"""`paperlib export`, and how every result leaves: files first, then diagnostics, then the table."""

import sys
import warnings
from argparse import Namespace
from collections.abc import Sequence
from contextlib import ExitStack
from pathlib import Path

from paperlib.cli.main import say
from paperlib.core.errors import InputError
from paperlib.core.files import replacing
from paperlib.report.diagnostics import describe
from paperlib.report.export import Results, by_state, to_csv, to_latex
from paperlib.responses import load_responses, save_responses

_FIGURE_SUFFIXES = (".pdf", ".png", ".svg", ".eps", ".jpg", ".jpeg", ".tif", ".tiff")


def run(options: Namespace) -> int:
    options.save = None
    check_targets(options)
    loaded = [load_responses(path) for path in options.files]
    states = {result.diagnostics.get("at"): result for result in loaded}
    if len(loaded) > 1 and (None in states or len(states) < len(loaded)):
        raise InputError("give one file, or those of one panel at several values of --at")
    deliver(loaded[0] if None in states else states, options)
    return 0


def check_targets(options: Namespace) -> None:
    """Refuse before the work what could not be written after it."""
    if options.plot and options.plot.suffix.lower() not in _FIGURE_SUFFIXES:
        raise InputError(
            f"--plot {options.plot}: the name must end in {', '.join(_FIGURE_SUFFIXES)}"
        )
    taken = {path.resolve() for path in options.files}
    for target in filter(None, [options.plot, options.save]):
        if target.resolve() in taken:
            raise InputError(f"{target} is named twice, and would be overwritten")
        if target.is_dir():
            raise InputError(f"{target} is a folder; give a file's name")
        if not target.parent.is_dir():
            raise InputError(f"cannot write {target}: there is no folder {target.parent}")
        taken.add(target.resolve())


def deliver(results: Results, options: Namespace, cautions: Sequence[str] = ()) -> None:
    table = (to_csv if options.format == "csv" else to_latex)(results, level=options.level)
    # All files appear together, or none does.
    with ExitStack() as files, warnings.catch_warnings(record=True) as caught:
        if options.plot:
            from paperlib.report.figures import plot_estimates, save_figure

            figure = plot_estimates(results, level=options.level)
            save_figure(figure, files.enter_context(replacing(options.plot)))
        for at, result in by_state(results).items() if options.save else ():
            save_responses(result, files.enter_context(replacing(_at(options.save, at))))
    if any("missing from" in str(warning.message) for warning in caught):
        cautions = [*cautions, "the figure's font lacks some characters of the names"]
    for line in [*describe(results), *(f"warning: {text}" for text in dict.fromkeys(cautions))]:
        say(line)
    sys.stdout.write(table)


def _at(path: Path, at: float | None) -> Path:
    return path if at is None else path.with_stem(f"{path.stem}_at_{at:.10g}")
