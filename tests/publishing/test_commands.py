"""`python -m paperlib.notebooks` on a book that a reader has changed."""

import sys

import pytest

from paperlib.publishing.commands import main

SCORING = """# %%
from paperlib.notebooks import Page

Page("antolin_diaz_surico").score({"ads.lambda": 0.36})
print(0.36)
"""


@pytest.fixture
def command(write_book, monkeypatch, capsys):
    monkeypatch.setenv("PAPERLIB_STAND_IN", "1")
    monkeypatch.chdir(write_book({"book/index.md": "# Front"}).root)

    def run(words, *listed):
        write_book({"_toc.yml": str({"root": listed[0]} | _entries(listed[1:]))})
        monkeypatch.setattr(sys, "argv", ["notebooks", *words.split()])
        return main(), "".join(capsys.readouterr())

    return run


def _entries(names):
    return {"entries": [{"file": name} for name in names]} if names else {}


def test_added_and_left_out_pages_are_named_and_not_compared(write_book, command, ipynb):
    write_book({"book/one.py": SCORING, "book/copy.py": SCORING, "own.ipynb": ipynb("print(1.5)")})
    assert command("record", "book/one")[0] == 0

    status, said = command("check", "book/one", "own")
    assert status == 0 and "own ran, but has no record" in said
    assert command("recorded-sources", "book/one", "own") == (0, "book/one.py\n")
    executed = "_build/executed/quick-stand-in/book/one.ipynb\n"
    assert command("recorded-executed", "book/one", "own") == (0, executed)

    status, said = command("check", "own")
    assert status == 0 and "not compared: book/one." in said
    status, said = command("record", "own")
    assert status == 1 and "book/one is recorded, but not listed" in said

    # A page that uses `Page` belongs in the record, and naming another does not spare it a run.
    status, said = command("check own.ipynb", "book/one", "book/copy")
    assert status == 1 and "book/copy: " in said and "is new" in said


def test_a_draft_can_be_previewed_and_a_wrong_argument_is_named(write_book, command, ipynb):
    write_book({"draft.ipynb": ipynb("print(6 * 7)"), "stops.ipynb": ipynb("raise SystemExit")})
    status, said = command("preview draft.ipynb", "book/index")
    assert status == 0 and "42" in said and "STALE" not in said
    for name, cause in [
        ("stops.ipynb", "stops.ipynb: SystemExit"),
        ("book/index.md", "is not a notebook"),
        ("none.py", "there is no file"),
    ]:
        status, said = command(f"run {name}", "book/index")
        assert status == 1 and cause in said
