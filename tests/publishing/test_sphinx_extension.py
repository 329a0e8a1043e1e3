"""A teacher's book, built for real."""

import nbformat
import pandas as pd
from bs4 import BeautifulSoup

TOC = """
format: jb-book
root: start
chapters:
- file: book/mine.ipynb
- file: book/words
- file: book/saved
- glob: course/*/same
"""
MYST = """---
file_format: mystnb
---
# In MyST

```{code-cell}
:load: steps.py
```

```{code-cell}
from myst_nb import glue

glue("answer", 6 * 7, display=False)
print("read", open("input.txt").read())
```

The answer is {glue:text}`answer`.
"""
WORDS = """# Words

See [a chapter](left_out), [its file](left_out.py), [its section](#far-away), {doc}`that <left_out>`
and [my page](mine), after {cite:t}`one`. By {eq}`law` it holds.

```{page-outputs} book/left_out
```

```{book-results} statuses
```
"""
SAME = "# %% [markdown]\n# # Twin\n\n# %%\nimport os\nprint('in', os.path.basename(os.getcwd()))\n"
FIGURE = "import matplotlib.pyplot as plt\nplt.plot([1, 2]);"
TABLE = "import pandas as pd\npd.DataFrame({'x': [111 * 3]})"


def article(book, name):
    path = book.root / "_build" / "html" / f"{name}.html"
    return BeautifulSoup(path.read_text(encoding="utf-8"), "html.parser").article


def test_listed_notebooks_of_every_format_run_and_drafts_do_not(write_book, build, ipynb):
    mine = ipynb(
        TABLE,
        FIGURE,
        ("1 / 0", "raises-exception"),
        ("raise SystemExit", "skip-execution"),
        "%%capture\nhidden = 1",
        "print(f'{2 / 3:.2f}')",
    )
    r_kernel = {"name": "ir", "display_name": "R", "language": "R"}
    book = write_book(
        {
            "_toc.yml": TOC,
            "start.md": MYST,
            "steps.py": "print('step', 1 + 1)",
            "input.txt": "first",
            "book/mine.ipynb": mine,
            "book/saved.ipynb": ipynb("x", kernelspec=r_kernel, mystnb={"execution_mode": "off"}),
            "book/words.md": WORDS,
            "book/references/all.bib": "@book{one, author={Smith, A.}, year=1776}",
            "course/a/same.py": SAME,
            "course/b/same.py": SAME,
            "book/left_out.py": "# %% [markdown]\n# (far-away)=\n# # Far\n# $$x$$ (law)\n# %%\n(",
            "book/draft.ipynb": "{",
            "book/draft.md": MYST + "```{nonsense}\n```",
            "book/mine.py": "# %%\n(",
            "course/a/.ipynb_checkpoints/same.ipynb": "{",
        }
    )
    done = build(book)
    assert done.returncode == 0, done.stderr

    start = article(book, "start").text
    assert all(text in start for text in ("step 2", "read first", "The answer is 42"))
    page = article(book, "book/mine")
    assert page.h1.text.startswith("Mine")
    assert page.select_one(".cell_output td").text == "333"
    assert page.select_one(".cell_output img")
    assert "ZeroDivisionError" in page.text and "0.67" in page.text and "STALE" not in page.text
    assert "STALE" in article(book, "book/saved").text
    assert "in a" in article(book, "course/a/same").text
    assert "in b" in article(book, "course/b/same").text

    words = article(book, "book/words")
    text = " ".join(words.text.split())
    assert "a chapter, its file, its section, that and my page, after Smith (1776)." in text
    assert "By law it holds." in text
    assert [link["href"] for link in words.select("p a")] == ["mine.html"]
    assert "which this book leaves out" in text and "pages left out of the contents" in text
    html = book.root / "_build" / "html"
    assert set(pd.read_csv(html / "scorecard.csv").note) == {"not computed"}

    for name, shown in {
        "start": "read first",
        "book/mine": "0.67",
        "course/b/same": "in b",
    }.items():
        assert f"_sources/{name}.ipynb" in (html / f"{name}.html").read_text(encoding="utf-8")
        download = nbformat.read(html / "_sources" / f"{name}.ipynb", 4)
        assert shown in str([cell.get("outputs") for cell in download.cells])
    last = book.executed(book.root / "book" / "mine.ipynb").cells[-1]
    assert last.metadata.paperlib.unrounded == [["0.67", 2 / 3]]

    write_book({"steps.py": "print('step', 1 + 2)"})
    assert [book.name(page) for page in book.pages() if not book.is_current(page)] == ["start"]
    write_book({"steps.py": "print('step', 1 + 1)", "input.txt": "second"})
    write_book({"book/words.md": WORDS + "[A slip](left_owt)"})
    again = build(book)
    assert "Running 1 of 5 pages" in again.stdout
    assert "read second" in article(book, "start").text
    assert again.returncode != 0
    assert again.stderr.count("WARNING") == 1 and "left_owt" in again.stderr


def test_the_released_settings_and_another_table_of_contents_build(write_book, build, ipynb):
    book = write_book(
        {
            "_toc.yml": "root: missing",
            "short.yml": "root: book/one\nentries: [file: two]",
            "book/one.py": SAME,
            "two.ipynb": ipynb("1 / 0", "print(6 * 7)", mystnb={"execution_allow_errors": True}),
        }
    )
    # What the settings of release 0.1 have in place of today's.
    settings = (book.root / "_config.yml").read_text(encoding="utf-8")
    settings = settings.replace("paperlib.publishing.", "paperlib.notebooks.")
    settings = settings.replace("tests]", 'tests, "**/*_run.py"]')
    write_book({"_config.yml": settings + '    include_patterns: ["book/**"]\n'})
    done = build(book, "--toc", str(book.root / "short.yml"))
    assert done.returncode == 0, done.stderr
    assert "in book" in article(book, "book/one").text
    assert "42" in article(book, "two").text
