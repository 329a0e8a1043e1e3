import subprocess
import sys

import numpy as np
import pandas as pd
from statsmodels.datasets import macrodata

from paperlib import example_data, read_series
from paperlib.cli.main import main
from paperlib.datasets.sources import sources

FILE = next(iter(sources()))


def use_folder(monkeypatch, folder):
    monkeypatch.setenv("PAPERLIB_DATA", str(folder))
    monkeypatch.setenv("PAPERLIB_CACHE", str(folder / "cache"))


def test_every_source_is_listed_with_its_publisher(tmp_path, monkeypatch, capsys):
    use_folder(monkeypatch, tmp_path)
    assert main(["data"]) == 0
    out = capsys.readouterr().out
    assert all(source.file in out and source.publisher in out for source in sources().values())
    assert f"0 of {len(sources())} found" in out


def test_a_wrong_file_is_an_error(tmp_path, monkeypatch, capsys):
    use_folder(monkeypatch, tmp_path)
    (tmp_path / FILE).write_text("something else")
    assert main(["data"]) == 1
    assert f"{FILE} is not the pinned file" in capsys.readouterr().err


def test_fetching_offline_says_how_to_get_the_file(tmp_path, monkeypatch, capsys):
    use_folder(monkeypatch, tmp_path)
    assert main(["data", "fetch"]) == 1
    (line,) = capsys.readouterr().err.splitlines()
    assert sources()[FILE].url in line


def test_a_source_at_hand_is_not_fetched_again(need_sources, capsys):
    need_sources(FILE)
    assert main(["data", "fetch", FILE]) == 0
    assert main(["data", "list", FILE]) == 0
    assert "1 of 1 found" in capsys.readouterr().out


def test_the_example_is_statsmodels_data_in_a_form_that_the_reader_takes(tmp_path, capsys):
    assert main(["data", "example"]) == 0
    printed, said = capsys.readouterr()
    assert "statsmodels" in said and "FRED" in said
    (tmp_path / "us.csv").write_text(printed)
    original = macrodata.load_pandas().data.drop(columns=["year", "quarter"])
    for table in (example_data(), read_series(tmp_path / "us.csv", list(original))):
        assert list(table) == list(original)
        assert table.index.equals(pd.period_range("1959Q1", "2009Q3", freq="Q"))
        np.testing.assert_allclose(table, original, rtol=1e-12)


def test_a_name_after_example_is_not_ignored(capsys):
    assert main(["data", "example", "us.csv"]) == 1
    assert "example > us.csv" in capsys.readouterr().err


def test_the_example_needs_no_extra_and_survives_a_closed_pipe():
    code = "import sys; sys.modules.update(IPython=None, nbformat=None, sphinx=None); "
    code += "from paperlib.cli.main import main; sys.exit(main(['data', 'example']))"
    pipes = {"stdout": subprocess.PIPE, "stderr": subprocess.PIPE}
    with subprocess.Popen([sys.executable, "-c", code], text=True, **pipes) as process:
        process.stdout.close()
        said = process.stderr.read()
    assert process.returncode == 141 and "error" not in said.lower()
