"""A public docstring explains each argument and the result, and its example runs as printed."""

import dataclasses
import doctest
import importlib
import inspect
import re
import runpy
import textwrap
from pathlib import Path

import matplotlib.pyplot as plt
import pytest

import paperlib

PACKAGE = Path(paperlib.__file__).parent
API = runpy.run_path(str(Path(__file__).with_name("test_public_api.py")))
PUBLIC = {
    name: found
    for name, found in API["public_objects"]()
    if (inspect.isclass(found) and not issubclass(found, Exception))
    or (callable(found) and inspect.isroutine(inspect.unwrap(found)))
}
WITH_EXAMPLES = [
    ".".join(("paperlib", *file.relative_to(PACKAGE).with_suffix("").parts)).removesuffix(
        ".__init__"
    )
    for file in sorted(PACKAGE.rglob("*.py"))
    if ">>> " in file.read_text(encoding="utf-8")
]


def section(doc, *titles):
    """The text under any of these headings."""
    blocks = re.findall(rf"^(?:{'|'.join(titles)}):\n((?:(?: +.*)?(?:\n|\Z))+)", doc, re.MULTILINE)
    return "\n".join(map(textwrap.dedent, blocks)).strip()


def lacks(found, *, needs_example):
    doc, is_class = inspect.getdoc(found) or "", inspect.isclass(found)
    is_result = is_class and found.__name__ in API["RESULTS"]
    entries = section(doc, "Args", "Keyword Args", "Attributes")
    heads = re.findall(r"^([*\w][*\w, ]*):\s+\S", entries, re.MULTILINE)
    explained = {name.strip("* ") for head in heads for name in head.split(",")}
    signature = inspect.signature(found)
    if is_result:
        fields = dataclasses.fields(found) if dataclasses.is_dataclass(found) else ()
        names = {*(field.name for field in fields), *getattr(found, "_fields", ())}
        names &= dict(API["members"](found)).keys()
    else:
        names = signature.parameters.keys() - {"self"}
    missing = sorted(names - explained)
    gives = not is_class and signature.return_annotation not in (None, "None")
    if gives and not section(doc, "Returns", "Yields"):
        missing.append("Returns")
    if needs_example and not is_result and ">>> " not in section(doc, "Examples"):
        missing.append("Examples")
    return missing


@pytest.mark.parametrize("name", PUBLIC)
def test_a_public_docstring_is_complete(name):
    # A class's example shows its methods.
    is_method = name.rpartition(".")[0] in PUBLIC
    assert not lacks(PUBLIC[name], needs_example=not is_method)


@pytest.mark.parametrize("module", WITH_EXAMPLES)
def test_examples_run_alone_and_print_what_they_show(module, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    # As for a reader who has none of the outside data.
    monkeypatch.delenv("PAPERLIB_DATA", raising=False)
    monkeypatch.setenv("PAPERLIB_CACHE", str(tmp_path / "cache"))
    flags = doctest.NORMALIZE_WHITESPACE | doctest.ELLIPSIS
    outcome = doctest.testmod(importlib.import_module(module), globs={}, optionflags=flags)
    plt.close("all")
    assert outcome.attempted and not outcome.failed


def test_the_guard_sees_what_a_docstring_lacks():
    def multiplier(output, spending, *, rate, **options) -> float:
        """Output over spending, discounted at `rate`.

        Args:
            output, spending: Paths by horizon.
                rate: This line only continues the one above.
            **options: Passed on.
        """

    assert lacks(multiplier, needs_example=True) == ["rate", "Returns", "Examples"]
