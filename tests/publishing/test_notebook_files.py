import pytest

from paperlib.core.errors import InputError
from paperlib.publishing.notebook_files import is_notebook, read_source, title_of

R = {"name": "ir", "display_name": "R", "language": "R"}


@pytest.fixture
def file(tmp_path):
    def write(name, text):
        (tmp_path / name).write_text(text, encoding="utf-8")
        return tmp_path / name

    return write


@pytest.mark.parametrize(
    ("header", "expected"),
    [
        ("file_format: mystnb", True),
        ("jupytext: {text_representation: {format_name: myst}}", True),
        ("kernelspec: {name: python3}", True),
        ("title: Plain", False),
        ("[not yaml", False),
    ],
)
def test_markdown_is_a_notebook_only_by_its_front_matter(file, header, expected):
    assert is_notebook(file("a.md", f"---\n{header}\n---\n```{{code-cell}}\n1\n```")) == expected


@pytest.mark.parametrize(
    ("text", "title"),
    [
        ("# %%\n1\n# %% [markdown]\n# (label)=\n# # Later", "Later"),
        ("# %% [markdown]\n# Underlined\n# ===", "Underlined"),
        ("# %% [markdown]\n# ```\n# # A comment\n# ```\n# ## A section", "Week one"),
        ("", "Week one"),
    ],
)
def test_the_title_is_the_first_heading_or_else_the_files_name(file, text, title):
    assert title_of(read_source(file("week_one.py", text))) == title


def test_another_python_kernel_gives_way_to_this_one_and_stored_outputs_go(file, ipynb):
    kernel = {"name": "conda-env-mine", "display_name": "Mine", "language": "python"}
    notebook = read_source(file("a.ipynb", ipynb("1", kernelspec=kernel)))
    assert notebook.metadata.kernelspec.name == "python3"
    assert "STALE" not in str(notebook)


def test_another_language_is_refused_unless_it_is_to_be_shown_as_saved(file, ipynb):
    with pytest.raises(InputError, match=r"a\.ipynb is a notebook for R"):
        read_source(file("a.ipynb", ipynb("1", kernelspec=R)))
    saved = ipynb("1", kernelspec=R, mystnb={"execution_mode": "off"})
    assert "STALE" in str(read_source(file("a.ipynb", saved)))


@pytest.mark.parametrize("text", ["", "{", "[]", '{"nbformat": 4, "nbformat_minor": 5}'])
def test_a_damaged_notebook_is_named(file, text):
    with pytest.raises(InputError, match=r"cannot read the notebook .*a\.ipynb"):
        read_source(file("a.ipynb", text))
