"""A method is one file: nothing else lists it, and its declaration gives all the checks."""

import ast
import dataclasses
import re
import subprocess
import sys
from pathlib import Path

import pytest

import paperlib
from paperlib import InputError
from paperlib.estimation import methods, registry
from paperlib.estimation.declaration import Method
from paperlib.estimation.options import AT, INSTRUMENT, LAGS, UNIT, Count, Number, Text
from paperlib.estimation.registry import METHODS, find_methods, gather_options, specify
from paperlib.notebooks.imports import Library

PACKAGE = Path(paperlib.__file__).parent
HERE = Path(__file__).parent
WITH_NEW_METHOD = f"""
import os, sys
from paperlib.estimation import methods
methods.__path__.append({str(HERE / "new_method")!r})
from paperlib.cli.main import main
main(["irf", "--help"])
assert not {{"numpy", "pandas"}} & set(sys.modules)
main("irf absent.csv --variables g --method lp --share-window 3".split())
main("irf absent.csv --variables g --method max-share --share-window -3".split())
main("irf absent.csv --variables g --method max-share --share-windw 3".split())
os.environ["PYTEST_DISABLE_PLUGIN_AUTOLOAD"] = "1"
import pytest
tests = {str(HERE / "methods" / "test_every_method.py")!r}
sys.exit(pytest.main([tests, "-k", "max-share", "-q", "--assert=plain", "-p", "no:cacheprovider"]))
"""


def test_one_new_file_gives_the_choice_flags_help_checks_and_shared_tests(tmp_path):
    command = [sys.executable, "-c", WITH_NEW_METHOD]
    done = subprocess.run(command, capture_output=True, text=True, cwd=tmp_path)
    assert done.returncode == 0, done.stdout + done.stderr
    out = " ".join(done.stdout.replace("-\n", "-").split()).replace("- ", "-")
    assert re.search(r"--method \{cholesky,proxy,bvar,lp,panel,\S*max-share", out)
    assert "--share-window N under max-share: periods to explain, default 8" in out
    assert "max-share Max-share VAR; no instrument" in out
    assert re.search(r"measures the shock; .*max-share[\w, -]*: not taken", out)
    assert int(re.search(r"(\d+) passed", out)[1]) >= 10
    foreign, negative, misspelt = done.stderr.splitlines()[:3]
    assert foreign == "error: --share-window applies to the max-share method, not to lp"
    assert "share_window must be a whole number of at least 1, not -3" in negative
    assert "did you mean --share-window?" in misspelt


def named_methods(source, *, strict):
    """The methods that code names. "panel" is a plain word too, so unless `strict` it counts only
    in a statement that also speaks of a method."""
    tree, found = ast.parse(source), set()
    for node in ast.walk(tree):
        if isinstance(node, ast.Import | ast.ImportFrom):
            paths = [f"{getattr(node, 'module', '')}.{one.name}" for one in node.names]
            found |= set(re.findall(r"estimation\.methods\.(\w+)", " ".join(paths)))
        is_simple = isinstance(node, ast.stmt) and not hasattr(node, "body")
        if is_simple or isinstance(node, ast.Compare | ast.Match) or (strict and node is tree):
            texts = {n.value for n in ast.walk(node) if isinstance(n, ast.Constant)} & set(METHODS)
            if texts and (strict or "method" in ast.unparse(node).lower()):
                found |= texts
    return found


def test_no_code_names_a_method_outside_its_own_file():
    strays = {}
    for file in PACKAGE.rglob("*.py"):
        path, source = file.relative_to(PACKAGE), file.read_text(encoding="utf-8")
        if path.as_posix() == "responses/storage.py":
            # The one exception is closed: what the files of the first release meant.
            source = re.sub(r"(?ms)^_FIRST_RELEASE_WORDING = \{.*?^\}", "", source)
        if path.parent.as_posix() == "estimation/methods":
            # One method may borrow another's functions.
            source = source.replace("estimation.methods.", "")
            source = source.replace(f'name="{file.stem.replace("_", "-")}"', "name=''")
        strict = path.parts[0] in ("cli", "estimation", "report", "responses")
        strays[path.as_posix()] = named_methods(source, strict=strict)
    assert not {path: names for path, names in strays.items() if names}


@pytest.mark.parametrize(
    ("source", "loosely", "strictly"),
    [
        ("if record.get('method') == 'lp': pass", True, True),
        ("match spec.method:\n case 'bvar': pass", True, True),
        ("METHOD_NAMES = {'proxy': 'Proxy SVAR'}", True, True),
        ("from paperlib.estimation.methods import panel", True, True),
        ("if name in ('lp', 'other'): pass", False, True),
        ("def method():\n read('panel')\n say('a panel method')", False, True),
        ("say('a panel method')", False, False),
    ],
)
def test_the_guard_tells_a_branch_from_a_word(source, loosely, strictly):
    assert bool(named_methods(source, strict=False)) == loosely
    assert bool(named_methods(source, strict=True)) == strictly


def test_a_stored_result_depends_on_every_method_although_no_import_names_one():
    reached = Library(PACKAGE.parent).reachable([PACKAGE / "estimation" / "calls.py"])
    assert set((PACKAGE / "estimation" / "methods").glob("*.py")) <= reached


def test_a_declaration_without_an_estimator_cannot_exist():
    with pytest.raises(TypeError, match="responses"):
        Method(name="new", title="New", instrument=None, sizes=dict)
    with pytest.raises(TypeError, match="needs an estimator"):
        dataclasses.replace(METHODS["lp"], responses=None)


@pytest.mark.parametrize(
    ("name", "source"),
    [("empty", ""), ("copied", "from paperlib.estimation.methods.lp import METHOD")],
)
def test_a_file_must_declare_the_method_of_its_name(name, source, tmp_path, monkeypatch):
    (tmp_path / f"{name}.py").write_text(source)
    monkeypatch.setattr(methods, "__path__", [*methods.__path__, str(tmp_path)])
    with pytest.raises(TypeError, match=f"methods/{name}.py must set METHOD"):
        find_methods()


def test_methods_that_share_a_flag_must_share_its_kind():
    other = dataclasses.replace(METHODS["lp"], options=[Count(name="unit", help="")])
    with pytest.raises(TypeError, match="gives --unit another kind"):
        gather_options([METHODS["panel"], other])


def test_a_declaration_sets_its_own_options_checks_and_shock(economy, monkeypatch):
    elasticity = Number(name="elasticity", help="of taxes to output", required=True)
    errors = Text(name="errors", help="", choices=("cluster", "plain"))

    def check(specification):
        if specification[elasticity] < 0:
            raise InputError("taxes rise with output")

    new = dataclasses.replace(
        METHODS["lp"],
        name="new",
        options=[elasticity, errors, UNIT],
        check=check,
        shock=lambda specification: "y",
    )
    monkeypatch.setattr(registry, "METHODS", {"panel": METHODS["panel"], "lp": METHODS["lp"]})
    registry.METHODS["new"] = new
    monkeypatch.setattr(registry, "OPTIONS", gather_options(registry.METHODS.values()))
    for method, options, cause in [
        ("new", {}, "the new method needs --elasticity, of taxes to output"),
        ("new", {"elasticity": "2"}, "--elasticity must be a number, not '2'"),
        ("new", {"elasticity": -1}, "taxes rise with output"),
        ("new", {"elasticity": 2, "errors": "clustr"}, "did you mean 'cluster'"),
        ("lp", {"elasticity": 0}, "--elasticity applies to the new method, not to lp"),
        ("lp", {"unit": "geo"}, "--unit applies to the panel and new methods, not to lp"),
    ]:
        with pytest.raises(InputError, match=cause):
            specify(method, "g", **options)
    result = paperlib.estimate_responses(
        economy.series(), method="new", variables="g", elasticity=0
    )
    assert result.shock == "y"


def test_defaults_are_the_methods_own():
    assert specify("cholesky", "g", lags=None)[LAGS] == 4
    assert specify("panel", "g", unit="geo")[LAGS] == 1
    assert specify("panel", "g", unit="geo", interact="debt", at=40)[AT] == (40,)
    assert specify("lp", ["g", "y"], instrument="G")[INSTRUMENT] == "g"


@pytest.mark.parametrize(
    ("method", "options"),
    [
        ("lp", {"lags": 0, "draws": 0, "seed": 5}),
        ("lp", {"draws": 10**6, "horizon": 1000}),
        ("cholesky", {"draws": 0, "chains": 1, "at": (), "interact": ""}),
        ("proxy", {"draws": 0, "at": [], "instrument": "z"}),
    ],
)
def test_what_the_release_accepted_is_accepted(method, options):
    specification = specify(method, ["g", "y"], **options)
    specification.require_room(100)
    assert specification.system == ["g", "y"]


@pytest.mark.parametrize(
    ("method", "options", "cause"),
    [
        ("choleski", {}, "did you mean 'cholesky'"),
        ("lp", {"lag": 2}, "did you mean 'lags'"),
        ("lp", {"variables": []}, "name at least one variable"),
        ("lp", {"variables": ["g", "g"]}, "named twice"),
        ("lp", {"variables": range(51)}, "variables: 51 is beyond"),
        ("lp", {"lags": 121}, "lags: 121 is beyond the limit of 120"),
        ("lp", {"horizon": 2.0}, "horizon must be a whole number of at least 0"),
        ("lp", {"trend": "linear"}, "trend must be True or False"),
        ("lp", {"log": "y"}, "unknown series under --log 'y'"),
        ("lp", {"exogenous": "G"}, "'g' is one of the variables, so it cannot be exogenous"),
        ("lp", {"exogenous": "z", "instrument": "Z"}, "is the instrument, so it cannot be"),
        ("lp", {"aggregate": "sum"}, "--aggregate needs --frequency"),
        ("lp", {"frequency": "quartely"}, "did you mean 'quarterly'"),
        ("lp", {"missing": [None]}, "--missing must be numbers or text"),
        ("lp", {"define": "g=g+"}, "a name or a number is missing"),
        ("lp", {"hac": -1}, "hac must be a whole number of at least 0"),
        ("lp", {"hac": "h"}, "--hac must be a whole number or horizon, not 'h'"),
        ("cholesky", {"hac": 0}, "--hac applies to the lp method"),
        ("cholesky", {"lags": 0}, "lags must be a whole number of at least 1"),
        ("bvar", {"draws": 0}, "draws must be a whole number of at least 1"),
        ("proxy", {}, "the proxy method needs --instrument$"),
        ("proxy", {"instrument": "G"}, "take 'g' out of the variables"),
        ("panel", {}, "the panel method needs --unit, the column of countries or regions"),
        ("panel", {"unit": "geo", "draws": 0}, "draws must be a whole number of at least 1"),
        ("panel", {"unit": "geo", "chains": 65}, "chains: 65 is beyond"),
        ("panel", {"unit": "geo", "at": 40}, "a column that --interact must name"),
        ("panel", {"unit": "geo", "at": "40"}, "--at must be numbers, such as 40,90"),
        ("panel", {"unit": "geo", "at": float("inf")}, "--at must be numbers"),
        ("panel", {"unit": "geo", "at": range(51)}, "values of --at: 51 is beyond"),
    ],
)
def test_a_bad_option_is_refused_by_its_cause(method, options, cause):
    with pytest.raises(InputError, match=cause):
        specify(method, **{"variables": "g", **options})
