"""Scenario files as people write them before they read the manual."""

import pytest

from paperlib import InputError
from paperlib.notebooks.scenario_files import read_scenarios

NAMED = {"a": {"lags": 2}, "b": {"lags": 4}}
UNNAMED = {"lags=2": {"lags": 2}, "lags=4": {"lags": 4}}


@pytest.mark.parametrize(
    ("file", "text", "expected"),
    [
        ("s.yml", "- {name: a, lags: 2}\n- {scenario: b, lags: 4}", NAMED),
        ("s.yml", "scenarios:\n- {name: a, parameters: {lags: 2}}\n- b: {lags: 4}", NAMED),
        ("s.json", '[{"lags": 2}, {"params": {"lags": 4}}]', UNNAMED),
        ("s.yml", "lags: [2, 4]", UNNAMED),
        ("s.yml", "lags: [2]\nmethod: lp", {"lags=2": {"method": "lp", "lags": 2}}),
        ("s.csv", "\ufeffname, lags, seed\na, 2,\n\nb, 4,\n", NAMED),
        ("s.csv", "lags\n2\n4", UNNAMED),
    ],
)
def test_scenarios_in_other_shapes(tmp_path, file, text, expected):
    (tmp_path / file).write_text(text, encoding="utf-8")
    assert read_scenarios(tmp_path / file) == expected


@pytest.mark.parametrize(
    ("file", "text", "cause"),
    [
        ("s.yml", "- {name: a}\n- {name: a}", "'a' appears twice"),
        ("s.yml", "[2, 4]", "scenario 1 must hold"),
        ("s.csv", "name,rate\na,0,5", "a cell for each"),
        ("s.csv", "", "names no scenario"),
    ],
)
def test_unclear_scenarios_are_refused(tmp_path, file, text, cause):
    (tmp_path / file).write_text(text)
    with pytest.raises(InputError, match=cause):
        read_scenarios(tmp_path / file)


def test_scenario_files_mean_what_people_write(tmp_path):
    file = tmp_path / "s.yml"
    file.write_text(
        "defaults: {at: 1990:1}\nscenarios:\n  A: {unit: NO, tol: 1e-3}\ngrid: {lags: [1, 2]}"
    )
    expected = {"at": "1990:1", "unit": "NO", "tol": 0.001}
    assert read_scenarios(file) == {f"A, lags={n}": expected | {"lags": n} for n in (1, 2)}


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("A: {x: 1}\nA: {x: 2}", "'A' appears twice"),
        ("scenarios: {A: {}}\ngird: {}", "did you mean 'grid'"),
        ("format_version: 9\nscenarios: {A: {}}", "upgrade paperlib"),
        ("A: 3", "name: value"),
        ("", "names no scenario"),
    ],
)
def test_bad_scenario_files_are_refused(tmp_path, text, message):
    (tmp_path / "s.yml").write_text(text)
    with pytest.raises(InputError, match=message):
        read_scenarios(tmp_path / "s.yml")
