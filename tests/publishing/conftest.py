import shutil
import subprocess
import sys
from pathlib import Path

import pytest

from paperlib.publishing.building import Book

ROOT = Path(__file__).parents[2]


@pytest.fixture
def write_book(tmp_path, monkeypatch):
    """Call with files' texts by name, for a book with the project's own settings."""
    monkeypatch.setenv("PAPERLIB_PROFILE", "quick")
    monkeypatch.setenv("PAPERLIB_JOBS", "1")
    monkeypatch.setenv("PAPERLIB_CACHE", str(tmp_path / ".cache"))
    monkeypatch.delenv("PAPERLIB_DATA", raising=False)
    monkeypatch.delenv("PAPERLIB_STAND_IN", raising=False)
    shutil.copy(ROOT / "_config.yml", tmp_path)
    shutil.copytree(ROOT / "book" / "_static", tmp_path / "book" / "_static")

    def write(files):
        for name, text in files.items():
            (tmp_path / name).parent.mkdir(parents=True, exist_ok=True)
            (tmp_path / name).write_text(text, encoding="utf-8")
        return Book(tmp_path)

    return write


@pytest.fixture
def build():
    """Runs `jupyter-book build`, with warnings as errors."""

    def run(book, *options):
        command = [sys.executable, "-c", "from jupyter_book.cli.main import main; main()"]
        command += ["build", ".", "--warningiserror", "--keep-going", *options]
        return subprocess.run(command, cwd=book.root, capture_output=True, text=True)

    return run


@pytest.fixture
def ipynb():
    """Makes the text of a notebook. A cell is a title, code, or code with its tags.

    Each code cell has a stored output, which no build may show.
    """
    from nbformat import v4

    def cell(source, *tags):
        if source.startswith("# "):
            return v4.new_markdown_cell(source)
        stored = [v4.new_output("stream", text="STALE")]
        return v4.new_code_cell(
            source, outputs=stored, execution_count=9, metadata={"tags": [*tags]}
        )

    def make(*cells, **metadata):
        made = [cell(one) if isinstance(one, str) else cell(*one) for one in cells]
        return v4.writes(v4.new_notebook(cells=made, metadata=metadata))

    return make
