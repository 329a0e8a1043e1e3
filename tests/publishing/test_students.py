import re
from pathlib import Path

import nbformat
import pytest

from paperlib.core.errors import DataError, InputError
from paperlib.notebooks.execution import kernel, run_notebook
from paperlib.notebooks.rendering import prose
from paperlib.publishing.building import Book
from paperlib.publishing.recorded import recorded_pages
from paperlib.publishing.students import export

ROOT = Path(__file__).parents[2]
PAGE = r"""
# %% [markdown]
# # A title
#
# As {cite:t}`one` say in {eq}`law`; see [this page](page.py), not [that one](../manual/install).
#
# $$
# y = [a](x)
# $$ (law)

# %%
from pathlib import Path

size = len(Path("cases.yml").read_text())

# %% [markdown]
# ```{exercise}
# :label: first
# Double it.
# ```
#
# ```{solution-start} first
# :class: dropdown
# ```
# SECRET words

# %%
double = 2 * size  # SECRET code

# %% [markdown]
# SECRET again
# ```{solution-end}
# ```
#
# ````{exercise} Harder
# Why?
# ````
#
# ```{solution} second
# SECRET reason
# ```
#
# The end.

# %%
print(size)
"""


@pytest.fixture
def root(tmp_path):
    files = {
        "papers/page.py": PAGE,
        "papers/cases.yml": "a: {}",
        "papers/page_run.py": "",
        "../_toc.yml": "root: book/papers/page",
        "references/all.bib": r"@book{one, author={M{\"u}ller, A. and van Dam, B.}, year=2001}",
    }
    for name, text in files.items():
        path = tmp_path / "project" / "book" / name
        path.parent.mkdir(parents=True, exist_ok=True)
        path.write_text(text)
    return tmp_path / "project"


def sources(path):
    return [cell.source for cell in nbformat.read(path, 4).cells]


def test_a_notebook_loses_its_solutions_and_still_runs(root, tmp_path):
    (path,) = export(root, tmp_path / "out")
    cells = sources(path)
    assert cells[0] == (
        "# A title\n\nAs Müller and van Dam (2001) say in (1); see [this page](page.ipynb), "
        "not that one.\n\n$$\ny = [a](x)\n\\tag{1}\n$$"
    )
    assert cells[2:7] == [
        "### Exercise 1\n\nDouble it.",
        "# Your answer",
        "### Exercise 2: Harder\n\nWhy?",
        "# Your answer",
        "The end.",
    ]
    assert "SECRET" not in path.read_text(encoding="utf-8")
    assert path.with_name("page_run.py").exists()
    with kernel(path.parent) as manager:
        executed = run_notebook(path, manager)
    assert executed.cells[-1].outputs[0].text == "5\n"

    nbformat.write(executed, path)
    with pytest.raises(DataError, match="has been worked in"):
        export(root, tmp_path / "out")


def test_the_teachers_copy_keeps_them(root, tmp_path):
    (path,) = export(root, tmp_path / "out", solutions=True)
    assert "".join(sources(path)).count("SECRET") == 4


@pytest.mark.parametrize(
    ("old", "new", "cause"),
    [
        ("print(size)", "print([double for _ in 'ab'])", "'double' is defined in a solution"),
        ("{solution-end}", "{note}", "out of place"),
    ],
)
def test_a_page_that_would_not_run_is_refused(root, tmp_path, old, new, cause):
    (root / "book/papers/page.py").write_text(PAGE.replace(old, new))
    with pytest.raises(InputError, match=cause):
        export(root, tmp_path / "out")
    assert not (tmp_path / "out").exists()


@pytest.fixture(scope="module")
def written(tmp_path_factory):
    return export(ROOT, tmp_path_factory.mktemp("students"))


def test_the_whole_book_exports_with_no_markup_left_and_no_dead_link(written):
    assert len(written) == len(Book(ROOT).pages())
    own = {page.stem for page in recorded_pages(Book(ROOT))}
    assert own
    for path in (path for path in written if path.stem in own):
        cells = nbformat.read(path, 4).cells
        prose = "\n".join(cell.source for cell in cells if cell.cell_type == "markdown")
        assert not re.search(r"(```|:::)\{|\{[a-z:]+\}`", prose), path.name
        assert prose.count("### Exercise") == sum(c.source == "# Your answer" for c in cells)
        for link in re.findall(r"\]\(([\w./-]+\.ipynb)\)", prose):
            assert (path.parent / link).exists()


def test_code_that_the_book_folds_is_folded_in_jupyterlab(written):
    cells = nbformat.read(next(path for path in written if path.stem == "your_own_data"), 4).cells
    code = [cell for cell in cells if cell.cell_type == "code"]
    folded = [cell.metadata.get("jupyter", {}).get("source_hidden", False) for cell in code]
    assert folded[:2] == [True, False]


def test_a_computed_number_at_the_start_of_a_line_begins_no_list():
    assert prose("\n    - It is zero in\n      31.\n    - Next") == "- It is zero in 31.\n- Next"
    assert prose("Steps:\n1. One\n   more\n2. Two") == "Steps:\n1. One\n   more\n2. Two"


def test_own_pages_come_with_their_files_and_without_outputs_or_drafts(write_book, ipynb, tmp_path):
    myst = "---\nfile_format: mystnb\n---\n# Two\n\n![A map](pictures/map.png) [Back](../book/one)"
    book = write_book(
        {
            "_toc.yml": "root: book/one\nentries: [file: course/two, file: book/plain]",
            "book/one.ipynb": ipynb("open('tables/a.csv')"),
            "book/tables/a.csv": "1",
            "book/plain.md": "# Plain",
            "book/exam.ipynb": ipynb("SECRET"),
            "book/exam.py": "# %%\nSECRET",
            "course/two.md": myst,
            "course/pictures/map.png": "",
        }
    )
    out = tmp_path / "_build" / "students"
    one, two = export(book.root, out)
    assert {file.relative_to(out).as_posix() for file in out.rglob("*.*")} == {
        *("README.md", "book/one.ipynb", "book/tables/a.csv"),
        *("course/two.ipynb", "course/pictures/map.png"),
    }
    assert sources(one)[0] == "# One" and "STALE" not in one.read_text(encoding="utf-8")
    assert "[Back](../book/one.ipynb)" in sources(two)[0]
    with pytest.raises(InputError, match="would mix"):
        export(book.root, book.root / "course")
