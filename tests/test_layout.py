"""Imports run one way, and the library loads light."""

import ast
import pkgutil
import subprocess
import sys
from collections import Counter
from graphlib import TopologicalSorter
from pathlib import Path
from xml.etree import ElementTree

import pytest

import paperlib

PACKAGE = Path(paperlib.__file__).parent
TESTS = Path(__file__).parent
METHODS = {"datasets", "fitting", "models", "timeseries"}
# Every layer may import `core` too.
MAY_IMPORT = {
    "core": set(),
    "responses": set(),
    "user_data": set(),
    "datasets": set(),
    "timeseries": {"responses", "user_data"},
    "models": {"responses"},
    "fitting": {"models", "responses"},
    "report": {"responses"},
    "estimation": {"responses", "timeseries", "user_data"},
    "papers": {"report", "responses", "user_data", *METHODS},
    "notebooks": {"datasets", "report", "responses"},
    "publishing": {"datasets", "notebooks", "report"},
    "sweeps": {"notebooks", "report", "responses"},
    "cli": {"datasets", "estimation", "report", "responses", "sweeps", "user_data"},
}
# Released names, which only pass on to where the code lives.
FORWARDERS = {
    PACKAGE / f"{name}.py"
    for name in ("errors", "notebooks/__main__", "notebooks/sphinx_extension", "notebooks/students")
}


def imports(file):
    for node in ast.walk(ast.parse(file.read_text(encoding="utf-8"))):
        if isinstance(node, ast.ImportFrom):
            assert node.level == 0, f"{file}: a page's fingerprint follows absolute imports only"
            names = [f"{node.module}.{alias.name}" for alias in node.names]
        else:
            names = [alias.name for alias in node.names] if isinstance(node, ast.Import) else []
        yield from (name.split(".")[1:] for name in names if name.startswith("paperlib."))


@pytest.mark.parametrize("layer", MAY_IMPORT)
def test_imports_run_one_way(layer):
    allowed = {layer, "core", "__version__", *MAY_IMPORT[layer]}
    files = set((PACKAGE / layer).rglob("*.py")) - FORWARDERS
    assert files
    assert not [(f.name, name) for f in files for name in imports(f) if name[0] not in allowed]


def test_the_layers_form_no_cycle():
    assert set(TopologicalSorter(MAY_IMPORT).static_order()) == set(MAY_IMPORT)


def test_every_module_belongs_to_a_layer():
    found = {module.name for module in pkgutil.iter_modules([str(PACKAGE)])}
    assert found == {"__main__", "errors", *MAY_IMPORT}


def test_forwarders_hold_no_code_and_the_library_never_uses_them():
    names = {file.relative_to(PACKAGE).with_suffix("").parts for file in FORWARDERS}
    for file in FORWARDERS:
        nodes = ast.walk(ast.parse(file.read_text(encoding="utf-8")))
        assert not any(isinstance(node, ast.FunctionDef | ast.ClassDef) for node in nodes), file
    for file in PACKAGE.rglob("*.py"):
        assert not names & {tuple(name[:n]) for name in imports(file) for n in (1, 2)}, file


def test_no_folder_is_crowded():
    sizes = Counter(file.parent for file in PACKAGE.rglob("*.py"))
    assert sizes[PACKAGE] <= 4
    crowded = [folder for folder, size in sizes.items() if size > 16]
    assert all(folder.is_relative_to(PACKAGE / "papers") for folder in crowded), crowded


def test_the_tests_mirror_the_library():
    tested = {file.parent.relative_to(TESTS) for file in TESTS.rglob("test_*.py")}
    packages = {file.parent.relative_to(PACKAGE) for file in PACKAGE.rglob("__init__.py")}
    assert tested - packages == {Path("book"), Path("formats")}
    assert packages - tested == {Path("papers")}


def test_no_paper_imports_another():
    for file in (PACKAGE / "papers").glob("*/**/*.py"):
        own = file.relative_to(PACKAGE).parts[1]
        assert {name[1] for name in imports(file) if name[0] == "papers"} <= {own}, file


def test_importing_the_library_loads_nothing_heavy():
    code = "import sys, paperlib; print(*{'numpy', 'pandas', 'numba'} & set(sys.modules))"
    assert not subprocess.check_output([sys.executable, "-c", code]).strip()


def test_importing_a_paper_loads_no_plotting():
    found = pkgutil.walk_packages([str(PACKAGE / "papers")], "paperlib.papers.")
    packages = ", ".join(module.name for module in found if module.ispkg)
    code = f"import sys, {packages}; print(*{{'matplotlib'}} & set(sys.modules))"
    assert not subprocess.check_output([sys.executable, "-c", code]).strip()


def test_every_public_name_loads_without_the_extras():
    absent = "IPython distributed jupyter_client jupytext markdown_it nbformat papermill sphinx"
    code = (
        f"import sys; sys.modules.update(dict.fromkeys({absent.split()})); from paperlib import *"
    )
    papers = "antolin_diaz_surico, chang_lee, nickel_tudyka, pfeiffer_varga_intveld"
    code += f"; from paperlib.papers import {papers}"
    code += "; from paperlib.papers.clemens_michelsen_rieth import dsge, svar"
    subprocess.run([sys.executable, "-c", code], check=True)


def test_the_manuals_diagram_shows_every_layer_and_only_imports_that_are_allowed():
    picture = ElementTree.parse(TESTS.parent / "book" / "_static" / "layers.svg")
    names = {element.get("id") for element in picture.iter()} - {None, "tip"}
    arrows = [name.split("-") for name in names if "-" in name and not name.startswith("book")]
    assert {name for name in names if "-" not in name} == {"book", *MAY_IMPORT}
    assert arrows and all(lower in {"core", *MAY_IMPORT[upper]} for upper, lower in arrows)
