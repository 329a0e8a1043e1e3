"""An edit reruns all that can depend on it, and nothing else."""

import ast
import os
import shutil
import time
from pathlib import Path

import jupytext
import nbformat
import pytest

from paperlib.notebooks import fingerprint
from paperlib.notebooks.execution import kernel_environment
from paperlib.notebooks.imports import Library, parsed

ROOT = Path(__file__).parents[2]


@pytest.fixture
def project(tmp_path, monkeypatch):
    files = {
        "paperlib/used.py": "def f():\n    from paperlib.deep import g\n",
        "paperlib/deep.py": "g = bundled('published', 'smith'), 'PAPERLIB_SMITH_DATA'\n",
        "paperlib/unused.py": "h = 1\n",
        "paperlib/__main__.py": "import paperlib.cli.main\n",
        "paperlib/cli/main.py": "import_module(name)\n",
        "paperlib/cli/command.py": "",
        "book/lib/model.py": "from . import part\n",
        "book/lib/part.py": "import paperlib.deep\nopen(Path(__file__).with_name('weights.txt'))\n",
        "book/lib/weights.txt": "1\n",
        "book/pkg/__init__.py": "",
        "book/pkg/inner/core.py": "",
        "book/series/de/gdp.csv": "1\n",
        "book/runs.csv": "name,file\nMine,my data.txt\n",
        "book/my data.txt": "1\n",
        "shared.py": "",
        "paperlib/papers/smith/__init__.py": "from paperlib.used import f\n",
        "data/published/smith/scores.csv": "1\n",
        "data/published/jones/scores.csv": "1\n",
        "data/stand_in/smith/series.csv": "1\n",
        "data/exhibits.csv": "1\n",
        "book/page.py": "from paperlib.papers import smith\nopen('runs.yml')\n"
        "# See other.py.\npage.say('See [this](other.py).')\n# %run helper.py\n",
        "book/helper.py": "x = 1\n",
        "book/runs.yml": "Mine: {file: own.csv}\n",
        "book/own.csv": "1\n",
        "book/other.py": "x = 1\n",
    }
    for name, text in files.items():
        (tmp_path / name).parent.mkdir(parents=True, exist_ok=True)
        (tmp_path / name).write_text(text)
    monkeypatch.setattr(fingerprint, "_ROOT", tmp_path)
    monkeypatch.setattr(fingerprint, "bundled", lambda: tmp_path / "data")
    return tmp_path


@pytest.mark.parametrize(
    ("edited", "matters"),
    [
        ("paperlib/deep.py", True),
        ("data/published/smith/scores.csv", True),
        ("book/runs.yml", True),
        ("book/own.csv", True),
        ("book/helper.py", True),
        ("paperlib/unused.py", False),
        ("data/published/jones/scores.csv", False),
        ("data/stand_in/smith/series.csv", False),
        ("data/exhibits.csv", False),
        ("book/other.py", False),
    ],
)
def test_a_page_depends_on_what_it_imports_and_names(project, edited, matters):
    assert reruns(project / "book/page.py", project / edited) == matters


def write_page(project, suffix, *cells, prose="See other.py."):
    cells = [nbformat.v4.new_markdown_cell(prose), *map(nbformat.v4.new_code_cell, cells)]
    form = {".py": "py:percent", ".ipynb": "ipynb", ".md": "md:myst"}[suffix]
    page = project / f"book/lecture{suffix}"
    jupytext.write(nbformat.v4.new_notebook(cells=cells), page, fmt=form)
    return page


def reruns(page, edited):
    before = fingerprint.notebook_fingerprint(page)
    with edited.open("a") as file:
        file.write("2\n")
    return fingerprint.notebook_fingerprint(page) != before


@pytest.mark.parametrize("suffix", [".py", ".ipynb", ".md"])
@pytest.mark.parametrize(
    ("code", "edited"),
    [
        ("from paperlib.used import f", "paperlib/deep.py"),
        ("%matplotlib inline\nimport paperlib.deep", "paperlib/deep.py"),
        ("!echo hello\nimport paperlib.deep", "paperlib/deep.py"),
        ("%%time\nimport paperlib.deep", "paperlib/deep.py"),
        ("%time import helper", "book/helper.py"),
        ("%run helper", "book/helper.py"),
        ("!wc own.csv", "book/own.csv"),
        ("!paperlib irf", "paperlib/cli/command.py"),
        ("import os, helper", "book/helper.py"),
        ("from lib import model", "book/lib/part.py"),
        ("from lib import model", "book/lib/weights.txt"),
        ("import lib.model", "paperlib/deep.py"),
        ("import pkg", "book/pkg/inner/core.py"),
        ("import sys\nsys.path.append('..')\nimport shared", "shared.py"),
        ("import sys\nsys.path.append('lib')\nimport part", "paperlib/deep.py"),
        ("Path('series') / country", "book/series/de/gdp.csv"),
        ("page.scenarios('helper.py', 'runs.csv')", "book/my data.txt"),
    ],
)
def test_every_format_is_followed_as_far_as_it_reaches(project, suffix, code, edited):
    page = write_page(project, suffix, "x = 1", code)
    assert reruns(page, project / edited)
    assert not reruns(page, project / "paperlib/unused.py")
    assert not reruns(page, project / "book/other.py")


@pytest.mark.parametrize(
    "code",
    [
        "import_module('helper')",
        "%load_ext helper",
        "!python -c 'import helper; from paperlib import f'",
        "import helper\nthis is (no Python",
    ],
)
def test_code_that_cannot_be_followed_depends_on_all_of_paperlib(project, code):
    page = write_page(project, ".ipynb", code)
    assert reruns(page, project / "paperlib/unused.py")
    assert reruns(page, project / "book/helper.py")


def test_a_page_depends_on_what_a_notebook_that_it_names_imports(project):
    write_page(project, ".md", "%matplotlib inline\nimport helper")
    page = write_page(project, ".ipynb", "page.scenarios('lecture.md', 'runs.yml')")
    names = {file.name for file in fingerprint.named_files(page)}
    assert names == {"lecture.ipynb", "lecture.md", "helper.py", "runs.yml", "own.csv"}


def test_a_module_on_the_python_path_counts_unless_it_is_installed_there(project, monkeypatch):
    monkeypatch.setenv("PYTHONPATH", str(project))
    page = write_page(project, ".py", "import shared")
    assert reruns(page, project / "shared.py")
    (project / "shared-1.0.dist-info").mkdir()
    assert not reruns(page, project / "shared.py")


def test_a_folder_too_large_to_read_always_counts_as_changed(project, monkeypatch):
    page = write_page(project, ".py", "Path('lib')")
    assert len({fingerprint.notebook_fingerprint(page) for _ in range(2)}) == 1
    monkeypatch.setattr(fingerprint, "_MOST_FILES", 2)
    assert len({fingerprint.notebook_fingerprint(page) for _ in range(2)}) == 2


def test_an_edit_is_seen_though_it_keeps_the_size_and_date_of_an_old_file(project, monkeypatch):
    monkeypatch.setattr(fingerprint, "_SETTLED_SECONDS", 0.02)
    page, file = project / "book/page.py", project / "book/own.csv"
    time.sleep(0.05)
    before, status = fingerprint.notebook_fingerprint(page), file.stat()
    file.write_text("3\n")
    os.utime(file, ns=(status.st_atime_ns, status.st_mtime_ns))
    time.sleep(0.05)
    assert fingerprint.notebook_fingerprint(page) != before


def test_a_page_depends_on_the_profile(project, monkeypatch):
    prints = set()
    for profile in ("full", "quick"):
        monkeypatch.setenv("PAPERLIB_PROFILE", profile)
        prints.add(fingerprint.notebook_fingerprint(project / "book/page.py"))
    assert len(prints) == 2


def test_a_page_depends_on_the_own_data_that_its_code_names(project, monkeypatch):
    monkeypatch.chdir(project)
    page = project / "book/page.py"
    prints = [fingerprint.notebook_fingerprint(page)]
    monkeypatch.setenv("PAPERLIB_JONES_DATA", "book/own.csv")
    assert fingerprint.notebook_fingerprint(page) == prints[0]
    monkeypatch.setenv("PAPERLIB_SMITH_DATA", "mine.csv")
    for content in ("1", "2"):
        prints.append(fingerprint.notebook_fingerprint(page))
        (project / "mine.csv").write_text(content)
    assert len({*prints, fingerprint.notebook_fingerprint(page)}) == 4
    assert kernel_environment()["PAPERLIB_SMITH_DATA"] == str(project.resolve() / "mine.csv")


@pytest.mark.parametrize(
    ("code", "reader", "sampler"),
    [
        ("import paperlib as pl\npl.fit_bvar", False, True),
        ("import paperlib.core.errors\npaperlib.read_series", True, False),
        ("from paperlib import __version__", False, False),
        ("import paperlib\ngetattr(paperlib, 'any')", True, True),
        ("from paperlib import *", True, True),
    ],
)
def test_the_top_package_reaches_only_what_is_taken_from_it(code, reader, sampler):
    library = Library(ROOT)
    names = {file.name for file in library.reachable(library.imported_by(parsed(code)))}
    assert ("reader.py" in names, "bvar.py" in names) == (reader, sampler)


@pytest.fixture
def real(tmp_path, monkeypatch):
    """A copy of the real project, to edit."""
    for folder in ("paperlib", "book", "data"):
        shutil.copytree(ROOT / folder, tmp_path / folder, ignore=shutil.ignore_patterns("__pyc*"))
    monkeypatch.setattr(fingerprint, "_ROOT", tmp_path)
    monkeypatch.setattr(fingerprint, "bundled", lambda: tmp_path / "data")
    return tmp_path


def prints_of(root):
    pages = {page.relative_to(root).as_posix(): page for page in (root / "book").rglob("*.py")}
    return {name: fingerprint.notebook_fingerprint(page) for name, page in pages.items()}


@pytest.mark.parametrize(
    ("edited", "rerun", "at_most"),
    [
        ("paperlib/user_data/files/sheets.py", "your_own_data", "manual clemens how_big"),
        ("paperlib/papers/chang_lee/firm.py", "papers/chang_lee.", "chang_lee how_big firms api"),
        (
            "paperlib/timeseries/panel/interacted.py",
            "papers/nickel_tudyka.",
            "nickel how_big manual",
        ),
        ("data/stand_in/nickel_tudyka/panel.csv", "papers/nickel_tudyka.", "nickel how_big api"),
    ],
)
def test_an_edit_to_the_real_project_reruns_only_its_dependants(real, edited, rerun, at_most):
    before = prints_of(real)
    with (real / edited).open("a") as file:
        file.write("added = 1\n")
    stale = [name for name, now in prints_of(real).items() if now != before[name]]
    assert any(rerun in name for name in stale)
    assert not [name for name in stale if not any(word in name for word in at_most.split())]


def test_no_docstring_or_comment_of_the_real_library_reruns_anything(real):
    modules = Library(real).files
    before = prints_of(real), fingerprint.module_fingerprint(modules)
    for file in modules.values():
        file.write_text("# A comment.\n" + file.read_text("utf-8"), "utf-8")
    target = real / "paperlib/timeseries/bayes/bvar.py"
    tree = ast.parse(target.read_text("utf-8"))
    for node in ast.walk(tree):
        if isinstance(node, ast.Module | ast.FunctionDef) and ast.get_docstring(node):
            node.body[0].value.value = "Other words."
    target.write_text(ast.unparse(tree), "utf-8")
    assert (prints_of(real), fingerprint.module_fingerprint(modules)) == before


def test_the_library_names_its_data_in_words_that_a_fingerprint_can_see():
    calls = [
        (file.name, node.args[0])
        for file in Library(ROOT).files.values()
        for node in ast.walk(ast.parse(file.read_text("utf-8")))
        if isinstance(node, ast.Call) and getattr(node.func, "id", "") == "bundled" and node.args
    ]
    assert calls
    assert not [name for name, first in calls if not isinstance(first, ast.Constant)]
