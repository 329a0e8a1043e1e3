"""What a page says about its data. Its exhibits and scores are tested where the book is built."""

import pytest

from paperlib import SourceUnavailableError
from paperlib.core.errors import NotebookError
from paperlib.notebooks import page as module


@pytest.fixture
def page(monkeypatch):
    monkeypatch.delenv("PAPERLIB_STAND_IN", raising=False)
    monkeypatch.setattr(module, "use_style", lambda: None)
    return module.Page()


def test_a_page_takes_the_least_faithful_kind_of_data_that_it_has_loaded(page):
    def unavailable():
        raise SourceUnavailableError("no network")

    seen = [
        (page.load(real, stand_in=lambda: "simulated", kind=kind), page.data)
        for real, kind in [
            (lambda: "real", "substitute"),
            (lambda: "real", "public"),
            (unavailable, "public"),
            (lambda: "real", "public"),
        ]
    ]
    assert seen == [
        ("real", "substitute"),
        ("real", "substitute"),
        ("simulated", "stand-in"),
        ("real", "stand-in"),
    ]


def test_scenarios_that_give_nothing_are_refused(page, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    monkeypatch.setenv("PAPERLIB_RESULTS", str(tmp_path / "results"))
    (tmp_path / "run.py").write_text('# %% tags=["parameters"]\nsize = 1\n')
    (tmp_path / "run.yml").write_text("Plain: {}")
    with pytest.raises(NotebookError, match=r"'Plain': run\.py never calls keep"):
        page.scenarios("run.py", "run.yml")
