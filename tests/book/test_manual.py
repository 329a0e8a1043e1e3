import importlib
import io
import re
import shlex
import shutil
from itertools import takewhile
from pathlib import Path

import jupytext
import matplotlib
import pandas as pd
import pytest

from paperlib import example_data
from paperlib.cli.main import main
from paperlib.datasets.sources import find

ROOT = Path(__file__).parents[2]
README = (ROOT / "README.md").read_text(encoding="utf-8")
PAPERS = [
    ".".join(file.relative_to(ROOT).parent.parts)
    for file in sorted((ROOT / "paperlib" / "papers").rglob("__init__.py"))
    if "__all__" in file.read_text(encoding="utf-8")
]


@pytest.mark.parametrize("package", ["paperlib", "paperlib.notebooks", *PAPERS])
def test_the_reference_lists_every_public_name(package):
    page = (ROOT / "book" / "manual" / "api.py").read_text(encoding="utf-8")
    blocks = re.findall(rf"currentmodule:: {package}\n(.*?)```", page, flags=re.DOTALL)
    listed = re.findall(r"(?:auto\w+|data):: (\w+)", "".join(blocks))
    assert sorted(listed) == sorted(importlib.import_module(package).__all__)


def readme_block(language):
    """The README's example in that language: the one that names the library."""
    blocks = re.findall(rf"```{language}\n(.*?)```", README, flags=re.DOTALL)
    (block,) = [block for block in blocks if "paperlib" in block]
    return block


@pytest.mark.filterwarnings("error::UserWarning", "error::RuntimeWarning")
def test_the_readmes_examples_run_as_printed_and_agree(tmp_path, monkeypatch, capsys):
    monkeypatch.chdir(tmp_path)
    for line in readme_block("bash").replace("\\\n", "").splitlines():
        command, _, target = line.partition(" > ")
        program, *arguments = shlex.split(command)
        assert program == "paperlib" and main(arguments) == 0
        printed, said = capsys.readouterr()
        assert "warning" not in said.lower()
        if target:
            Path(target).write_text(printed, encoding="utf-8")
    shell, names = pd.read_csv(io.StringIO(printed)), {}
    exec(readme_block("python"), names)
    assert "estimate" in capsys.readouterr().out
    pd.testing.assert_frame_equal(shell, names["multiplier"].to_frame()[shell.columns])
    assert Path("multiplier.pdf").exists()

    data, share = names["data"], float(arguments[arguments.index("--share") + 1])
    assert share == round((data.realgovt / data.realgdp).mean(), 2)
    quoted = re.search(r"is (\S+) on impact, with a 68% band from (\S+) to (\S+),", README)
    assert list(map(float, quoted.groups())) == pytest.approx(list(shell.iloc[0, 1:]), abs=0.006)


def shell_examples(*pages):
    for page in pages:
        text = (ROOT / "book" / "manual" / f"{page}.md").read_text(encoding="utf-8")
        for number, block in enumerate(re.findall(r"```bash\n(.*?)```", text, flags=re.DOTALL), 1):
            # The commands' own tests run this one, and compare it with the published numbers.
            if "RZDAT.xlsx" not in block:
                yield pytest.param(shlex.split(block.replace("\\\n", "")), id=f"{page}-{number}")


@pytest.mark.parametrize("words", list(shell_examples("files", "preparing_data")))
def test_the_manuals_commands_run_as_printed(words, need_sources, tmp_path, monkeypatch, capsys):
    monkeypatch.chdir(tmp_path)
    example_data().to_csv("us.csv")
    program, *arguments = words
    files = takewhile(lambda word: not word.startswith("--"), arguments[1:])
    for file in set(files) - {"us.csv"}:
        need_sources(file)
        shutil.copyfile(find(file), file)
    assert program == "paperlib" and main(arguments) == 0
    printed, said = capsys.readouterr()
    assert "warning" not in said.lower()
    assert pd.read_csv(io.StringIO(printed))[["estimate", "lower", "upper"]].notna().all(axis=None)


def test_the_readme_links_to_files_that_exist():
    links = re.findall(r"\]\(([^)#]+)\)", README)
    assert links
    assert not [link for link in links if "://" not in link and not (ROOT / link).exists()]


def test_the_tutorials_download_is_the_spreadsheet_that_its_page_makes():
    manual, names = ROOT / "book" / "manual", {}
    cells = jupytext.read(manual / "your_own_data.py").cells
    with matplotlib.rc_context():
        exec(next(cell.source for cell in cells if cell.cell_type == "code"), names)
    with names["scratch"]:
        made = pd.read_excel(names["folder"] / "accounts.xlsx", header=None)
    pd.testing.assert_frame_equal(pd.read_excel(manual / "accounts.xlsx", header=None), made)
