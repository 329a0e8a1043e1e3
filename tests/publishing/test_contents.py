"""The pages are those in `_toc.yml`."""

import pytest

from paperlib.core.errors import InputError

PERCENT = "# %% [markdown]\n# # A title\n\n# %%\nx = 1\n"
MYST = "---\nfile_format: mystnb\n---\n# A title\n\n```{code-cell}\nx = 1\n```\n"


def toc(*entries):
    return {"_toc.yml": f"root: index\nentries: [{', '.join(entries)}]", "index.md": "# Front"}


def names(book, files):
    return [file.relative_to(book.root).as_posix() for file in files]


def test_parts_sections_globs_and_suffixes_give_the_pages_in_reading_order(write_book, ipynb):
    contents = """
        format: jb-book
        root: start
        parts:
        - caption: One
          chapters:
          - file: book/z.ipynb
            sections: [{file: book/week1.5}, {url: "https://example.org"}]
          - glob: course/*
        - caption: Two
          chapters: [{file: book/long_run}, {file: book/plain}]
    """
    book = write_book(
        {
            "_toc.yml": contents,
            "start.ipynb": ipynb("1"),
            "book/z.ipynb": ipynb("1"),
            "book/z.py": PERCENT,
            "book/week1.5.md": MYST,
            "book/long_run.py": PERCENT,
            "book/plain.md": "---\ntitle: x\n---\n# Plain\n\n````\n```{code-cell}\n```\n````\n",
            "book/draft.py": PERCENT,
            "course/short_run.py": PERCENT,
            "course/b.md": MYST,
            "course/helpers.py": "x = 1",
            "course/b_run.py": '# %% tags=["parameters"]\nx = 1',
            "course/deeper/c.py": PERCENT,
            "course/.ipynb_checkpoints/b-checkpoint.md": MYST,
        }
    )
    notebooks = ["start.ipynb", "book/z.ipynb", "book/week1.5.md"]
    notebooks += ["course/b.md", "course/short_run.py", "book/long_run.py"]
    assert names(book, book.contents()) == [*notebooks, "book/plain.md"]
    assert names(book, book.pages()) == sorted(notebooks)
    assert names(book, book.left_out()) == ["book/draft.py"]


def test_a_glob_reaches_no_checkpoint_no_build_and_nothing_excluded(write_book):
    hidden = ["a/.ipynb_checkpoints/b.py", "_build/executed/b.py", "tests/b.py", ".venv/b.py"]
    book = write_book(toc("glob: '**'") | dict.fromkeys(["a/b.py", *hidden], PERCENT))
    assert names(book, book.pages()) == ["a/b.py"]


@pytest.mark.parametrize("entry", ["file: a", "glob: 'a*'"])
def test_of_a_jupytext_pair_the_text_counts_unless_the_two_differ(write_book, ipynb, entry):
    book = write_book(toc(entry) | {"a.py": PERCENT, "a.ipynb": ipynb("# A title", "x = 1")})
    assert names(book, book.pages()) == ["a.py"]
    write_book({"a.ipynb": ipynb("# A title", "x = 2")})
    with pytest.raises(InputError, match=r"a\.(py|ipynb) or a\.(py|ipynb), which differ"):
        book.pages()


@pytest.mark.parametrize(
    ("entries", "cause"),
    [
        (["file: missing"], "lists missing, but there is no such file"),
        (["file: a.md"], r"lists a\.md, but there is no such file$"),
        (["file: a.py", "file: a.ipynb"], r"lists both a\.py and a\.ipynb"),
        (["file: ../a"], "from the project's folder"),
        (["file: tests/a"], "exclude_patterns"),
        (["fil: a"], r"cannot read _toc\.yml"),
    ],
)
def test_a_wrong_entry_is_named(write_book, entries, cause):
    book = write_book(toc(*entries) | dict.fromkeys(["a.py", "a.ipynb", "tests/a.py"], PERCENT))
    with pytest.raises(InputError, match=cause):
        book.pages()
