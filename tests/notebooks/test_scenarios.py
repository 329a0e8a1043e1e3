"""Pages and sweeps run a scenario in one way, and agree on when it is stale.

Every test takes both routes. Those of the rule alone put a recorder in the kernel's place.
"""

import os
from contextlib import nullcontext
from pathlib import Path

import jupytext
import pytest

from paperlib import InputError, run_sweep
from paperlib.core.errors import NotebookError
from paperlib.datasets.sources import sources
from paperlib.notebooks import fingerprint, scenarios
from paperlib.notebooks.store import save_values
from paperlib.sweeps import running

HEAD = """# %% [markdown]
# Some prose.

# %% tags=["parameters"]
size = 1
files = {}
flag = True
"""
NOTEBOOK = f"""{HEAD}
# %%
# %matplotlib inline
import helper, pytest  # A remark.
from paperlib.used import f

open("named.csv"), open("later.csv"), Path("series"), "out"
"""
FILES = {
    "paperlib/used.py": "SOURCES = 'sources.csv', 'PAPERLIB_SMITH_DATA'\n",
    "paperlib/deep.py": "",
    "paperlib/unused.py": "",
    "work/model.py": NOTEBOOK,
    "work/helper.py": "import second\n",
    "work/second.py": "import paperlib.deep\nopen('indirect.csv')\n",
    **dict.fromkeys(("work/named.csv", "work/indirect.csv", "work/unnamed.csv"), "1\n"),
    **dict.fromkeys(("work/nested.csv", "work/series/de/gdp.csv", "own.csv"), "1\n"),
}
TWO = {"a": {}, "b": {"files": {"de": ["nested.csv"]}}}


def on_a_page(notebook, named):
    return {name: run["kept"] for name, run in scenarios.run_scenarios(notebook, named).items()}


def in_a_sweep(notebook, named):
    sweep = run_sweep(notebook, named, "out", jobs=1)
    if sweep.failures:
        raise NotebookError("\n".join(f"scenario {n!r}: {e}" for n, e in sweep.failures.items()))
    return sweep.values


@pytest.fixture(params=[on_a_page, in_a_sweep])
def run(request, tmp_path, monkeypatch):
    for name, text in FILES.items():
        (tmp_path / name).parent.mkdir(parents=True, exist_ok=True)
        (tmp_path / name).write_text(text)
    monkeypatch.chdir(tmp_path / "work")
    for name in ("PAPERLIB_DATA", "PAPERLIB_RESULTS", "PAPERLIB_PROFILE", "PAPERLIB_STAND_IN"):
        monkeypatch.delenv(name, raising=False)
    monkeypatch.setenv("PAPERLIB_CACHE", str(tmp_path / "cache"))
    monkeypatch.setenv("PAPERLIB_SMITH_DATA", "../own.csv")
    monkeypatch.setenv("PAPERLIB_JOBS", "1")
    # The figure is slow, and tested with the sweeps.
    monkeypatch.setattr(running, "plot_sweep", lambda *_, **__: None)
    monkeypatch.setattr(running, "save_figure", lambda _, path: path.touch())
    return lambda named, notebook="model.py": request.param(Path(notebook).resolve(), named)


class Recorder:
    """Notes each job, and calls `meanwhile` as if that happened during its run."""

    def __init__(self, run, scratch):
        self.run, self.scratch = run, scratch
        self.jobs, self.data, self.meanwhile = [], [], lambda job: None

    def run_job(self, job, manager=None):
        self.jobs.append(job)
        self.meanwhile(job)
        save_values({"value": 1}, self.scratch)
        return scenarios.Outcome(files={"values.zip": self.scratch.read_bytes()}, data=self.data)

    def __call__(self, named=TWO, notebook="model.py"):
        """The names of the scenarios that had to run."""
        self.jobs = []
        assert self.run(named, notebook) == {name: {"value": 1} for name in named}
        return "".join(job.name for job in self.jobs)


@pytest.fixture
def stale(run, tmp_path, monkeypatch):
    recorder = Recorder(run, tmp_path / "scratch.zip")
    monkeypatch.setattr(fingerprint, "_ROOT", tmp_path)
    monkeypatch.setattr(scenarios, "run_job", recorder.run_job)
    monkeypatch.setattr(scenarios, "kernel", lambda *_: nullcontext())
    return recorder


def append(file, text="2\n"):
    with Path(file).open("a") as opened:
        opened.write(text)


def replace(file, old, new):
    text = Path(file).read_text()
    assert old in text
    Path(file).write_text(text.replace(old, new))


def fetch_a_source(*_):
    append(Path(os.environ["PAPERLIB_CACHE"], next(iter(sources()))))


@pytest.mark.parametrize(
    ("edited", "expected"),
    [
        ("model.py", "ab"),
        ("named.csv", "ab"),
        ("later.csv", "ab"),
        ("helper.py", "ab"),
        ("second.py", "ab"),
        ("indirect.csv", "ab"),
        ("series/de/gdp.csv", "ab"),
        ("series/new.csv", "ab"),
        ("../own.csv", "ab"),
        ("../paperlib/used.py", "ab"),
        ("../paperlib/deep.py", "ab"),
        ("nested.csv", "b"),
        ("unnamed.csv", ""),
        ("series/.hidden", ""),
        ("../paperlib/unused.py", ""),
    ],
)
def test_an_edit_reruns_what_it_can_affect_and_no_more(stale, edited, expected):
    assert stale() == "ab"
    append(edited)
    assert (stale(), stale()) == (expected, "")


@pytest.mark.parametrize("form", ["py:percent", "ipynb", "md:myst"])
def test_code_and_tags_count_in_every_format_and_prose_does_not(stale, form):
    notebook = f"lecture.{form.split(':')[0]}"

    def write(old="", new=""):
        replace("model.py", old, new)
        jupytext.write(jupytext.read("model.py"), notebook, fmt=form)
        return stale(notebook=notebook)

    assert write() == "ab"
    page = fingerprint.notebook_fingerprint(Path(notebook))
    assert (write("Some prose", "Other prose"), write("A remark", "Another")) == ("", "")
    assert fingerprint.notebook_fingerprint(Path(notebook)) != page
    assert write("size = 1", "size = 2") == "ab"
    assert write("# %%\n", '# %% tags=["raises-exception"]\n') == "ab"
    append("second.py")
    assert write() == "ab"


def test_parameters_count_by_value(stale):
    stale({"a": {"size": 1, "flag": False}, "b": {"files": {"x": [1]}}})
    assert stale({"a": {"flag": False, "size": 1}, "b": {"files": {"x": [2]}}}) == "b"


def test_a_deleted_input_counts(stale):
    stale()
    Path("nested.csv").unlink()
    assert stale() == "b"


@pytest.mark.parametrize(("package", "expected"), [("scipy", "ab"), ("pytest", "ab"), ("tqdm", "")])
def test_an_upgrade_of_a_package_counts(stale, monkeypatch, package, expected):
    stale()
    installed = fingerprint.version
    monkeypatch.setattr(fingerprint, "version", lambda n: "99" if n == package else installed(n))
    assert stale() == expected


@pytest.mark.parametrize(("name", "value"), [("PROFILE", "quick"), ("STAND_IN", "1")])
def test_settings_count_and_travel_with_the_job(stale, monkeypatch, tmp_path, name, value):
    stale()
    monkeypatch.setenv(f"PAPERLIB_{name}", value)
    monkeypatch.setenv("PAPERLIB_JOBS", "2")
    assert stale({"a": {}}) == "a"
    expected = {
        f"PAPERLIB_{name}": value,
        "PAPERLIB_SMITH_DATA": str(tmp_path.resolve() / "own.csv"),
        "PAPERLIB_JOBS": "1",
        "PAPERLIB_OFFLINE": "1",
    }
    assert stale.jobs[0].environment.items() >= expected.items()


@pytest.mark.parametrize(("data", "expected"), [("public", ""), ("stand-in", "a")])
def test_outside_data_count_unless_the_run_itself_fetched_them(stale, tmp_path, data, expected):
    (tmp_path / "cache").mkdir()
    stale.data, stale.meanwhile = [data], fetch_a_source
    stale({"a": {}})
    stale.meanwhile = lambda job: None
    assert stale({"a": {}}) == expected
    fetch_a_source()
    assert stale({"a": {}}) == "a"


@pytest.mark.parametrize("edited", ["named.csv", "../paperlib/used.py"])
@pytest.mark.parametrize("undone", [False, True])
def test_a_run_during_an_edit_stands_for_neither_state(stale, edited, undone):
    original = Path(edited).read_text()
    stale({"a": {}})
    stale.meanwhile = lambda job: append(edited)
    stale()
    stale.meanwhile = lambda job: None
    if undone:
        Path(edited).write_text(original)
    assert stale() == ("b" if undone else "ab")


def test_an_edit_to_the_notebook_changes_none_of_the_scenarios_under_way(stale):
    stale.meanwhile = lambda job: append("model.py")
    stale()
    assert [job.content.decode() for job in stale.jobs] == [NOTEBOOK] * 2
    assert stale() == "ab"


def test_a_damaged_result_is_computed_again(stale, tmp_path):
    stale({"a": {}})
    for name in ("values.zip", "run.json"):
        (file,) = tmp_path.rglob(name)
        file.write_bytes(b"")
        assert stale({"a": {}}) == "a"


@pytest.mark.parametrize(
    ("values", "message"),
    [
        ({"sise": 2}, "'b': unknown parameter 'sise'; did you mean 'size'"),
        ({"flag": "no"}, "'b': write true or false for 'flag'"),
    ],
)
def test_a_wrong_parameter_is_refused_before_anything_runs(stale, values, message):
    with pytest.raises(InputError, match=message):
        stale({"a": {}, "b": values})
    assert not stale.jobs


def test_a_missing_notebook_is_named(stale):
    with pytest.raises(InputError, match=r"cannot read the notebook .*absent\.py"):
        stale(notebook="absent.py")


def test_real_runs_share_no_state_and_tell_their_outputs_from_their_inputs(run):
    Path("counter.py").write_text("seen = []\n")
    Path("model.py").write_text(f"""{HEAD}
# %%
from pathlib import Path
import counter

counter.seen.append(size)
runs_in_this_kernel = len(counter.seen)
print(size, file=open("runs.log", "a"), flush=True)
Path("figures").mkdir(exist_ok=True)
Path("figures", f"{{size}}.part").write_text("")
Path("figures", f"{{size}}.part").rename(Path("figures", f"{{size}}.txt"))
if size == 2:
    Path("named.csv").write_text(Path("named.csv").read_text() + "1")
10 * size
""")
    Path("named.csv").write_text("")
    first = run({"a": {"size": 1}, "b": {"size": 2}})
    # It never calls keep, so its results are the numbers that it left or displayed.
    assert first == {
        "a": {"runs_in_this_kernel": 1, "displayed": 10},
        "b": {"runs_in_this_kernel": 1, "displayed": 20},
    }
    # Only b read a file that it changed. The log and the figures make nothing stale.
    Path("named.csv").write_text("")
    assert run({"a": {"size": 1}, "b": {"size": 2}}) == first
    assert Path("runs.log").read_text().split() == ["1", "2", "2"]


def test_a_real_failure_is_named_and_stops_no_other_scenario(run, tmp_path, monkeypatch, request):
    Path("model.py").write_text(f"{HEAD}\n# %%\nif flag:\n    extra = 5\ninverse = 1 / size\n")
    started, start = [], scenarios.kernel
    monkeypatch.setattr(scenarios, "kernel", lambda *given: started.append(1) or start(*given))
    good = {"a": {"size": 2}, "b": {"size": 4, "flag": False}}
    with pytest.raises(NotebookError, match=r"scenario 'zero': .*ZeroDivisionError: division by"):
        run({"zero": {"size": 0}, **good})
    (trace,) = tmp_path.rglob("error.txt")
    assert "inverse = " in trace.read_text()
    assert run(good) == {"a": {"extra": 5, "inverse": 0.5}, "b": {"inverse": 0.25}}
    # A page gives up the kernel that failed, and then needs only one more.
    assert len(started) == (2 if "on_a_page" in request.node.name else 3)
