"""Readers have downloaded the released pages, so all that those take from paperlib keeps working.

At a release, run `python tests/test_released_pages.py`. It adds what the pages then use to
`released_pages.txt`, and never takes a line out.
"""

import ast
import functools
import inspect
import pkgutil
import subprocess
import sys
from importlib.util import find_spec
from pathlib import Path

import pytest

LISTING = Path(__file__).with_name("released_pages.txt")
HEADER = "# Every import, name and form of call that a released page takes from paperlib.\n"
LINES = LISTING.read_text("utf-8").splitlines()[1:]


def uses(source):
    """A page's imports from paperlib, and what it reads from them and how it calls that."""
    nodes, names = list(ast.walk(ast.parse(source))), {}
    for node in nodes:
        for alias in node.names if isinstance(node, ast.Import | ast.ImportFrom) else ():
            module = getattr(node, "module", None)
            full = f"{module}.{alias.name}" if module else alias.name
            if full.split(".")[0] == "paperlib":
                names[alias.asname or alias.name] = full
                yield f"from {module} import {alias.name}" if module else f"import {full}"

    def dotted(node):
        if isinstance(node, ast.Attribute) and (owner := dotted(node.value)):
            return f"{owner}.{node.attr}"
        return names.get(node.id) if isinstance(node, ast.Name) else None

    for node in nodes:
        if isinstance(node, ast.Attribute) and dotted(node):
            yield dotted(node)
        elif isinstance(node, ast.Call) and dotted(node.func):
            ordered = ["_" for one in node.args if not isinstance(one, ast.Starred)]
            keywords = sorted(f"{one.arg}=_" for one in node.keywords if one.arg)
            yield f"{dotted(node.func)}({', '.join(ordered + keywords)})"


def require_working(line):
    if line.startswith(("from ", "import ")):
        exec(line, {})
        return
    name, is_call, arguments = line.removesuffix(")").partition("(")
    found = resolved(name)
    if is_call and not inspect.isbuiltin(found):
        arguments = list(filter(None, arguments.split(", ")))
        keywords = {one.removesuffix("=_"): None for one in arguments if one != "_"}
        inspect.signature(found).bind_partial(*[None] * arguments.count("_"), **keywords)


def resolved(name):
    # Some names are attributes of a package only once their module is imported.
    try:
        return functools.reduce(getattr, name.split(".")[1:], __import__("paperlib"))
    except AttributeError:
        return pkgutil.resolve_name(name)


@pytest.mark.parametrize("line", LINES)
def test_what_a_released_page_uses_still_works(line):
    require_working(line)


def test_the_guard_reads_a_page_and_sees_what_is_gone():
    page = "import paperlib as pl\nfrom paperlib.report import gone\npl.fit_var(d, lag=2)\npl.VAR.b"
    found = set(uses(page))
    assert found > {"import paperlib", "paperlib.fit_var"}
    for line in (
        "from paperlib.report import gone",
        "paperlib.fit_var(_, lag=_)",
        "paperlib.VAR.b",
    ):
        assert line in found
        with pytest.raises((ImportError, TypeError, AttributeError)):
            require_working(line)


@pytest.mark.parametrize(
    ("module", "words"),
    [
        ("paperlib", "irf multiplier export sweep data"),
        ("paperlib.notebooks", "run preview check record"),
        ("paperlib.notebooks.students", "OUT --solutions"),
    ],
)
def test_the_released_commands_answer(module, words):
    said = subprocess.check_output([sys.executable, "-m", module, "--help"], text=True)
    assert all(word in said for word in words.split())


def test_modules_that_the_release_named_outside_its_pages_are_there():
    assert find_spec("paperlib.papers.antolin_diaz_surico.stand_in")
    assert {"setup", "read_page"} <= set(dir(resolved("paperlib.notebooks.sphinx_extension")))
    assert resolved("paperlib.errors.InputError") is resolved("paperlib.InputError")


if __name__ == "__main__":
    pages = Path(sys.argv[1] if sys.argv[1:] else "book").rglob("*.py")
    lines = {*LINES, *(line for page in pages for line in uses(page.read_text("utf-8")))}
    LISTING.write_text(
        HEADER + "".join(f"{line}\n" for line in sorted(lines)), "utf-8", newline="\n"
    )
