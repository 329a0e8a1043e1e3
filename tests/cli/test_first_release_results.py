"""Results that release 0.1.0 saved, from simulated data, read as that release read them.

`exported.json` holds what it printed for each, and its figure's caption. Never renew these files.
"""

import json
from pathlib import Path

import pytest

from paperlib import load_responses, plot_estimates, to_csv
from paperlib.cli.main import main

FILES = Path(__file__).parent / "first_release"
EXPORTED = json.loads((FILES / "exported.json").read_text(encoding="utf-8"))


@pytest.mark.parametrize("names", EXPORTED)
def test_the_command_prints_the_same_table_and_diagnostics(names, capsys):
    assert main(["export", *(str(FILES / name) for name in names.split())]) == 0
    out, err = capsys.readouterr()
    assert out.splitlines() == EXPORTED[names]["table"]
    assert err.splitlines() == EXPORTED[names]["diagnostics"]


@pytest.mark.parametrize("names", EXPORTED)
def test_the_library_gives_the_same_table_and_caption(names):
    loaded = [load_responses(FILES / name) for name in names.split()]
    results = {result.diagnostics.get("at"): result for result in loaded}
    assert plot_estimates(results).get_suptitle() == EXPORTED[names]["caption"]
    assert to_csv(results.get(None, results)).splitlines() == EXPORTED[names]["table"]
