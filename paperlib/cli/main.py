"""The entry point. Whatever goes wrong, the user gets one line and a non-zero exit."""

import io
import os
import sys
from collections.abc import Sequence
from importlib import import_module

from paperlib.cli.arguments import parse
from paperlib.core.errors import PaperlibError

_MODULES = {"irf": "estimate", "multiplier": "estimate"}
_EXTRAS = dict.fromkeys(["dask", "distributed"], "dask") | dict.fromkeys(
    ["IPython", "ipykernel", "jupyter_client", "jupytext", "nbformat", "papermill"], "notebooks"
)


def main(arguments: Sequence[str] | None = None) -> int:
    """Run one command, and return its exit status."""
    if sys.stderr is None:
        # It was closed, and `print` would put the diagnostics into the table instead.
        sys.stderr = io.StringIO()
    if isinstance(sys.stdout, io.TextIOWrapper) and not sys.stdout.isatty():
        sys.stdout.reconfigure(encoding="utf-8")
    try:
        options = parse(sys.argv[1:] if arguments is None else arguments)
    except SystemExit as stop:
        return int(stop.code or 0)
    try:
        command = import_module(f"paperlib.cli.{_MODULES.get(options.command, options.command)}")
        status = command.run(options)
        sys.stdout.flush()
        return int(status)
    except BrokenPipeError:
        # The reader, such as `head`, has had enough. Python would complain again on exit.
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
        return 141
    except KeyboardInterrupt:
        say("interrupted")
        return 130
    except Exception as error:
        if os.environ.get("PAPERLIB_TRACEBACK"):
            raise
        say(f"error: {_explanation(error)}")
        return 1


def say(text: str) -> None:
    """One line on standard error. Characters that could steer a terminal become spaces."""
    print("".join(c if c.isprintable() else " " for c in text), file=sys.stderr, flush=True)


def _explanation(error: Exception) -> str:
    if isinstance(error, PaperlibError):
        return str(error)
    if isinstance(error, ModuleNotFoundError) and error.name in _EXTRAS:
        return f"this needs {error.name}: install paperlib with its [{_EXTRAS[error.name]}] extra"
    if isinstance(error, MemoryError):
        return "out of memory; use fewer draws or a shorter horizon"
    if isinstance(error, OSError) and error.strerror:
        return ": ".join(map(str, filter(None, [error.filename, error.strerror])))
    if type(error).__name__ == "LinAlgError":
        return "the series are too nearly collinear, or the rows too few, for this model"
    return f"{type(error).__name__}: {error} (PAPERLIB_TRACEBACK=1 shows where)"
