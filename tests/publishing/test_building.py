"""A small book, built for real."""

from base64 import b64encode

import nbformat
import pandas as pd
import pytest
from bs4 import BeautifulSoup

from paperlib.core.errors import DataError, InputError, NotebookError
from paperlib.datasets.sources import sources
from paperlib.notebooks.scenarios import run_scenarios
from paperlib.publishing import recorded
from paperlib.report.scorecard import scorecard

RUN = """
# %% tags=["parameters"]
size = 1.0
label = "a=b"

# %%
from paperlib.notebooks import keep

assert "leftover" not in dir()
leftover = True
keep(value=size * float(open("input.csv").read()), label=label)
"""
PAGE = """
# %% [markdown]
# # A page

# %%
from paperlib.datasets.sources import fetch
from paperlib.notebooks import Page
from paperlib.report.plots import panels

page = Page("antolin_diaz_surico")
page.load(lambda: fetch("RZDAT.xlsx"), stand_in=lambda: None)
runs = page.scenarios("one_run.py", "one.yml")
figure, (axes,) = panels()
axes.plot([run["value"] for run in runs.values()])
page.figure(figure, "Figure 1", caption="Sizes.", alt="A line.")
page.say(f"The value is {runs['Double']['value']:.2f}, for {runs['Double']['label']}.")
page.score({"ads.lambda": runs["Double"]["value"]})
"""
HEADLINE = """
# %% [markdown]
# # How big

# %% tags=["headline"]
from paperlib.datasets.sources import fetch
from paperlib.notebooks import Page
from paperlib.report.plots import panels

page = Page("antolin_diaz_surico")
page.load(lambda: fetch("RZDAT.xlsx"), stand_in=lambda: None)
page.figure(panels()[0], caption="Sizes.", alt="An empty panel.")
page.score({"ads.lambda": 0.5})
"""
RECORDED = """
# %%
import pandas as pd

from paperlib.notebooks import Page
from paperlib.report.plots import panels

page, value = Page("antolin_diaz_surico"), {0}
{2}
# %%

# %%
page.say(f"It is {{value:.3f}}, or {{value:.1%}}.")
page.table(pd.DataFrame({{"x": [value, None]}}), "Table 1", caption="A table.", digits=3)
figure, (axes,) = panels()
axes.plot([{1} * y for y in [1, 2, 4][::{1}]])
page.figure(figure, "Figure 1", caption="A path.", alt="A line.")
page.score({{"ads.lambda": value}})
"""


@pytest.fixture
def book(write_book):
    files = {
        "_toc.yml": "format: jb-book\nroot: book/index\n"
        "chapters:\n- file: book/one\n- file: book/works\n",
        "book/index.md": "# Front\n\n```{book-results} antolin_diaz_surico\n```\n",
        "book/works.md": "# Works\n\n```{bibliography}\n:all:\n```\n",
        "book/references/none.bib": "",
        "book/one.py": PAGE,
        "book/one_run.py": RUN,
        "book/one.yml": "Plain: {}\nDouble: {size: 2}\n",
        "book/input.csv": "0.18",
    }
    return write_book(files)


def test_a_plain_build_runs_scenarios_follows_edits_and_fails_with_a_cell(book, build):
    html = book.root / "_build" / "html"
    assert build(book).returncode == 0
    page = (html / "book" / "one.html").read_text()
    for expected in (
        "The value is 0.36, for a=b.",
        "Simulated stand-in",
        "Quick profile",
        "one.ipynb",
    ):
        assert expected in page
    score = pd.read_csv(html / "scorecard.csv", index_col="id").loc["ads.lambda"]
    assert (score.ours, score.status, score.data) == (0.36, "not scored", "stand-in")
    assert pd.read_csv(html / "exhibits.csv").page[0] == "book/one.html"
    assert book.is_current(book.pages()[0])

    (book.root / "book" / "input.csv").write_text("0.4435")
    (book.root / "book" / "references" / "new.bib").write_text("@misc{k, title={A new work}}")
    assert build(book).returncode == 0
    assert "The value is 0.89" in (html / "book" / "one.html").read_text()
    assert "0.887" in (html / "book" / "index.html").read_text()
    assert "new work" in (html / "book" / "works.html").read_text()

    (book.root / "book" / "one.py").write_text("# %%\n1 / 0\n")
    failed = build(book)
    assert failed.returncode != 0
    assert "ZeroDivisionError" in failed.stdout + failed.stderr


def test_a_missing_source_is_announced_and_a_wrong_one_stops_the_build(book, monkeypatch):
    said = []
    book.run([], said.append)
    assert "simulated stand-in" in said[0]
    monkeypatch.setenv("PAPERLIB_DATA", str(book.root))
    (book.root / list(sources())[-1]).write_text("something else")
    with pytest.raises(DataError, match="not the pinned file"):
        book.run([], said.append)


def test_a_misspelt_parameter_is_refused_before_anything_runs(book):
    with pytest.raises(InputError, match="'Bad': unknown parameter 'sise'; did you mean 'size'"):
        run_scenarios(book.root / "book" / "one_run.py", {"Good": {}, "Bad": {"sise": 2}})
    assert not (book.root / ".cache").exists()


def test_a_changed_number_fails_the_check_and_a_failing_page_stops_no_other(
    book, monkeypatch, capsys
):
    monkeypatch.setenv("PAPERLIB_STAND_IN", "1")
    page, broken = book.root / "book" / "one.py", book.root / "book" / "broken.py"
    page.write_text("# %%\nprint('multiplier', 1.25)\n")
    broken.write_text("# %%\nraise ValueError('no')\n")
    with pytest.raises(NotebookError, match=r"broken\.py: ValueError: no"):
        book.run([broken, page])
    recorded.renew(book)
    assert recorded.check(book) == 0
    page.write_text("# %%\nprint('multiplier', 1.26)\n")
    book.run(book.pages())
    assert recorded.check(book) == 1
    assert "shows 1.26, and 1.25 is recorded" in capsys.readouterr().out


def test_the_record_compares_values_before_rounding_and_prints_what_moved(
    book, monkeypatch, capsys
):
    monkeypatch.setenv("PAPERLIB_STAND_IN", "1")

    def run(value, sign=1, extra=""):
        (book.root / "book" / "one.py").write_text(RECORDED.format(value, sign, extra))
        book.run(book.pages(), lambda _: None)

    run(0.444499)
    recorded.renew(book)
    run(0.444501)
    assert "0.445" in str(book.executed(book.pages()[0]))
    assert recorded.check(book) == 0
    capsys.readouterr()

    run(0.4441, -1, "page.say('One more, of 3.'); page.score({'ads.gdp.h4': 0.3})")
    recorded.renew(book)
    said = capsys.readouterr().out
    for change in (
        "'One more, of #.' is new",
        "'It is #, or #%.', text: shows 0.4441, and 0.444499 is recorded; 2 of 2",
        "'Table 1', cells: shows 0.4441",
        "'Figure 1', panel 1, y of lines",
        "ads.lambda is 0.4441",
        "ads.gdp.h4 is 0.3",
    ):
        assert change in said
    assert recorded.check(book) == 0


def test_a_build_that_scores_nothing_shows_the_recorded_one_and_says_so(
    book, write_book, build, monkeypatch
):
    full = book.record_folder("full")
    full.mkdir(parents=True)
    row = {"id": "ads.lambda", "paper": "antolin_diaz_surico", "exhibit": "text", "quantity": "q"}
    row |= {"published": 0.36, "ours": 0.3579, "status": "matches", "data": "public", "note": ""}
    scorecard([row | {"chosen": "no"}]).to_csv(full / "scorecard.csv", index=False)
    index = "# Front\n\n```{page-outputs} book/how_big\n```\n```{book-results} summary\n```\n"
    toc = "root: book/index\nentries: [file: book/how_big]"
    write_book({"book/index.md": index, "book/how_big.py": HEADLINE, "_toc.yml": toc})
    # The full profile with no network, which only the stand-in keeps from scoring.
    monkeypatch.setenv("PAPERLIB_PROFILE", "full")
    assert build(book).returncode == 0
    html = book.root / "_build" / "html" / "book"
    front = BeautifulSoup((html / "index.html").read_text(encoding="utf-8"), "html.parser").article
    assert (html / front.img["src"]).read_bytes() == book.headline_picture().read_bytes()
    assert front.figcaption.text == "Sizes. From the recorded full build on real data."
    assert "recorded full build" in front.select_one(".paperlib-remark").text
    assert "<td>1 of 1</td>" in str(front)
    assert "On simulated stand-in." in (html / "how_big.html").read_text(encoding="utf-8")
    assert set(pd.read_csv(html.parent / "scorecard.csv").status) == {"not scored"}


def test_recording_a_full_build_renews_the_picture_from_the_headline_page_alone(
    write_book, monkeypatch, ipynb
):
    monkeypatch.setenv("PAPERLIB_PROFILE", "full")
    toc = "root: book/how_big\nentries: [file: book/mine]"
    book = write_book({"_toc.yml": toc, "book/how_big.py": "# %%", "book/mine.py": "# %%"})
    write_book({"README.md": ""})
    for page in book.pages():
        notebook = nbformat.reads(ipynb(("", "headline"), paperlib={"processor_seconds": 1}), 4)
        image = f'<img src="data:image/png;base64,{b64encode(page.stem.encode()).decode()}">'
        record = {"kind": "exhibit", "paper": None, "exhibit": None, "caption": ""}
        notebook.cells[0].outputs = [
            nbformat.v4.new_output(
                "display_data", {"text/html": image}, metadata={"paperlib": record}
            )
        ]
        book.executed_path(page).parent.mkdir(parents=True, exist_ok=True)
        nbformat.write(notebook, book.executed_path(page))
    recorded.renew(book)
    assert book.headline_picture().read_bytes() == b"how_big"


def test_a_build_on_the_readers_own_data_is_never_recorded(book, monkeypatch):
    monkeypatch.setenv("PAPERLIB_GERMAN_DATA", "mine.csv")
    (book.root / "_toc.yml").write_text("root: book/index")
    with pytest.raises(InputError, match="your own data"):
        recorded.renew(book)
