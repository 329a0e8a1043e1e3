"""A folder that release 0.1 wrote resumes, and loses nothing on the way."""

import shutil
from pathlib import Path

import pytest

from paperlib import Responses, load_sweep, run_sweep
from paperlib.notebooks.memo import RunFolder
from paperlib.notebooks.store import save_values
from paperlib.sweeps.folder import SweepFolder

RELEASED = Path(__file__).parents[1] / "formats" / "version_1" / "sweep"
NOTEBOOK = """# %% tags=["parameters"]
size = 1

# %%
inverse = 1 / float(open("size.txt").read())
"""


def test_a_folder_is_read_at_the_level_that_is_asked_for(tmp_path):
    out = shutil.copytree(RELEASED, tmp_path / "out")
    unit = Responses(variables=("y",), estimate=[[0.0]], standard_error=[[1.0]])
    save_values({"irf": unit}, SweepFolder(out).run_folder("Small, seed=1").path / "values.zip")
    assert load_sweep(out, level=0.9).table.upper.max() == pytest.approx(1.645, abs=1e-3)


def test_an_earlier_result_is_kept_until_a_new_one_replaces_it(tmp_path):
    out, notebook = shutil.copytree(RELEASED, tmp_path / "out"), tmp_path / "model.py"
    notebook.write_text(NOTEBOOK)
    name, folder = "Small, seed=1", SweepFolder(out)
    previous = RunFolder(folder.run_folder(name).path / "previous")

    # Another paperlib wrote it, so it runs again; but its input is missing.
    failed = run_sweep(notebook, {name: {"size": 0.001}}, out)
    assert not failed.values and "FileNotFoundError" in failed.failures[name]
    assert (previous.values()["inverse"], previous.record()["name"]) == (1000, name)

    (tmp_path / "size.txt").write_text("0.5")
    run_sweep(notebook, {name: {"size": 0.001}}, out)
    assert load_sweep(out).values == {name: {"inverse": 2}}
    files = {file.name for file in folder.run_folder(name).path.iterdir()}
    assert files == {"run.json", "values.zip", "notebook.ipynb"}
    # A scenario that was left out keeps its result.
    assert folder.run_folder("Baseline, seed=1").values()["inverse"] == 1
