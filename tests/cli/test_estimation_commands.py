"""`paperlib irf`, `multiplier` and `export`, called as a user calls them.

The numbers, method by method, are tested in `tests/estimation`.
"""

import io
import re
import shlex
import subprocess
import sys
from pathlib import Path
from types import SimpleNamespace

import numpy as np
import pandas as pd
import pytest
import statsmodels.api as sm

from paperlib import (
    Responses,
    estimate_multiplier,
    estimate_responses,
    load_responses,
    plot_estimates,
    save_responses,
)
from paperlib.cli.main import main
from paperlib.datasets.sources import find

SLOPES = np.array([[0.6, 0.0], [0.3, 0.5]])


def simulated(periods, seed=0, impact=0.5):
    """A spending shock of size 2 moves output by `impact` a unit; z measures it with noise."""
    rng = np.random.default_rng(seed)
    shock, other, noise = rng.standard_normal((3, periods))
    values = np.column_stack([2 * shock, 2 * impact * shock + other])
    for period in range(1, periods):
        values[period] += SLOPES @ values[period - 1]
    dates = pd.period_range("1950Q1", periods=periods, freq="Q", name="date")
    return pd.DataFrame(values + 100, dates, ["g", "y"]).assign(z=shock + noise / 2)


DATA = simulated(120)
PANEL = pd.concat(
    {
        f"c{debt}": simulated(80, debt, 1 - debt / 100).assign(debt=debt + np.arange(80) % 5)
        for debt in range(20, 120, 10)
    },
    names=["country"],
)
IRF = "irf data.csv --variables g,y --draws 50 --horizon 4"
MULTIPLIER = "multiplier data.csv --variables g,y --spending g --output y --draws 50 --horizon 4"


@pytest.fixture
def run(tmp_path, monkeypatch, capsys):
    monkeypatch.chdir(tmp_path)

    def run(command, data=DATA):
        data.to_csv("data.csv")
        status = main(shlex.split(command))
        out, err = capsys.readouterr()
        table = pd.read_csv(io.StringIO(out)) if out and "latex" not in command else None
        return SimpleNamespace(status=status, out=out, err=err, table=table)

    return run


def test_repeated_logs_add_up(run):
    command = f"{MULTIPLIER} --method cholesky --share 0.2"
    assert run(f"{command} --log g --log y").out == run(f"{command} --log g,y").out != ""


def test_the_defaults_and_the_trend_agree_with_statsmodels(run):
    for flag, trend in (("", "c"), ("--trend", "ct")):
        table = run(f"irf data.csv --variables g,y --method cholesky {flag}").table
        assert list(table) == ["variable", "horizon", "estimate", "lower", "upper"]
        fit = sm.tsa.VAR(DATA[["g", "y"]].to_numpy()).fit(4, trend=trend)
        np.testing.assert_allclose(table.estimate, fit.orth_ma_rep(20)[..., 0].T.ravel(), atol=1e-8)


def test_a_panel_multiplier_falls_with_debt_as_simulated(run):
    options = "--method panel --unit Country --interact debt --at 40,90 --chains 2"
    done = run(f"{MULTIPLIER} {options}", PANEL)
    assert list(done.table) == ["horizon", "estimate", "lower", "upper", "at"]
    impact = done.table.query("horizon == 0").set_index("at").estimate
    np.testing.assert_allclose(impact[[40, 90]], [0.62, 0.12], atol=0.06)
    assert "R-hat" in done.err
    assert "stability at 90: " in done.err
    assert run(f"{IRF} --method panel --unit country", PANEL).table["at"].isna().all()


def test_the_command_prints_what_the_function_returns(run):
    result = estimate_multiplier(
        DATA.reset_index()[::-1],
        method="bvar",
        variables=["g", "y"],
        spending="G",
        output="y",
        draws=50,
        horizon=4,
        seed=3,
    )
    table = run(f"{MULTIPLIER} --method bvar --seed 3 --level 0.9").table
    np.testing.assert_allclose(table, result.to_frame(0.9).drop(columns="variable"), rtol=1e-9)
    assert not table.equals(run(f"{MULTIPLIER} --method bvar --seed 4 --level 0.9").table)


def test_ragged_ends_are_trimmed_and_reported(run):
    ragged = DATA.assign(g=DATA.g[3:], y=DATA.y[:-2])
    done = run(f"{IRF} --method cholesky", ragged)
    assert done.out == run(f"{IRF} --method cholesky", DATA[3:-2]).out
    assert done.out == run(f"{IRF} --method cholesky --start 1950Q4 --end 1979-06").out
    assert "trimmed 3 rows (1950Q1 to 1950Q3) at the start, for lack of g" in done.err
    assert "trimmed 2 rows (1979Q3 to 1979Q4) at the end, for lack of y" in done.err


def test_half_years_keep_their_step(run):
    halves = DATA.set_axis([f"{1950 + n // 2}-S{n % 2 + 1}" for n in range(len(DATA))])
    assert run(f"{IRF} --method lp", halves).out == run(f"{IRF} --method lp").out


def test_a_weak_instrument_warns(run):
    noise = np.random.default_rng(1).standard_normal(len(DATA))
    done = run(f"{IRF} --method proxy --instrument z", DATA.assign(z=noise))
    assert done.status == 0
    assert "warning: weak instrument" in done.err


def test_the_manuals_command_gives_ramey_and_zubairys_multipliers(run, need_sources):
    need_sources("RZDAT.xlsx")
    page = Path(__file__).parents[2] / "book" / "manual" / "preparing_data.md"
    command = re.search(r"```bash\npaperlib (.*?)```", page.read_text(encoding="utf-8"), re.DOTALL)[
        1
    ]
    workbook = shlex.quote(str(find("RZDAT.xlsx")))
    done = run(command.replace("\\\n", " ").replace("RZDAT.xlsx", workbook))
    np.testing.assert_allclose(done.table.estimate[[7, 15]], [0.664, 0.713], atol=5e-4)
    assert "--share" not in done.err


def test_repeated_flags_add_up_and_a_definition_is_applied_once(run):
    coded = DATA.assign(x=np.cos(np.arange(120)))
    coded.iloc[0, 0], coded.iloc[-1, 1] = -999, -9.99e33
    flags = (
        "--missing -999 --missing -9.99e33 --define g=g/2 --define 'g = G + lag(x, 2)' "
        "--exogenous x --exogenous z --omit 1960Q1 --omit 1965..1966Q1,1970"
    )
    done = run(f"{IRF} --method cholesky {flags}", coded)
    expected = estimate_responses(
        coded.assign(g=coded.g / 2 + coded.x.shift(2))[2:-1],
        method="cholesky",
        variables=["g", "y"],
        exogenous=["x", "z"],
        omit=["1960Q1", "1965..1966Q1", "1970"],
        draws=0,
        horizon=4,
    )
    np.testing.assert_allclose(done.table.estimate, expected.to_frame().estimate, rtol=1e-7)


def test_a_warning_is_given_once_and_again_on_export(run):
    first = run(f"{MULTIPLIER} --method cholesky --log g,y --define u=z --save m.npz")
    warned = [line for line in first.err.splitlines() if line.startswith("warning: ")]
    assert (first.status, len(warned), first.err.count("elasticity")) == (0, 2, 1)
    assert run("export m.npz").err == first.err


def assert_refused(done, cause):
    assert (done.status != 0, done.out) == (True, "")
    assert done.err.count("\n") == 1
    assert done.err.startswith("error: ")
    assert cause in done.err


BAD_DATA = {
    "did you mean 'yy'": DATA.rename(columns={"y": "yy"}),
    "row 12, column 'y': 'x' is not a number": DATA.astype(object).mask(
        DATA.y.iloc[10] == DATA, "x"
    ),
    "the date 1952Q3 is repeated": pd.concat([DATA[:11], DATA[10:]]),
    "'y' is constant": DATA.assign(y=1.0),
    "too few rows": DATA[:12],
}


@pytest.mark.parametrize("command", [IRF, MULTIPLIER], ids=["irf", "multiplier"])
@pytest.mark.parametrize("cause", BAD_DATA)
def test_bad_data_get_one_line_and_no_output(run, tmp_path, cause, command):
    done = run(f"{command} --method cholesky --instrument z --plot out.png", BAD_DATA[cause])
    assert_refused(done, cause)
    assert [path.name for path in tmp_path.iterdir()] == ["data.csv"]


BAD_OPTIONS = {
    "--lags 121": "lags: 121 is beyond the limit of 120",
    "--horizon 100000": "horizon: 100,000 is beyond",
    "--draws 1000000000": "draws: 1,000,000,000 is beyond",
    "--draws 1000000 --horizon 1000": "draws × horizons × variables",
    "--lags -1": "lags must be a whole number of at least 1",
    "--lags two": "invalid int value",
    "--level 68": "between 0 and 1",
    "--share 0": "share must be a positive number",
    "--rate nan": "rate must be a number",
    "--output z": "'z' is not among the variables",
    "--variables g,y,G": "named twice",
    "--variables g,,y": "a name is missing",
    "--horizn 4": "did you mean --horizon?",
    "--method proxy": "needs --instrument",
    "--method panel": "needs --unit",
    "--at -5,0": "--at applies to the panel method",
    "--instrument z --log z": "'z' has no logarithm",
    "--define g=log(z)": "not positive at 1950Q",
    "--define g=9^9^9^9": "is too large",
    "--define g=lag(g,1e9)": "at character 9: the periods of lag",
    "--define g": "write NAME=EXPRESSION",
    "--exogenous y": "cannot be exogenous",
    "--hac 4": "--hac applies to the lp method",
    "--omit soon": "like 1990",
    "--start 2050": "no rows lie between",
    "--start soon": "like 1990",
    "--plot out.doc": "must end in .pdf",
    "--plot nowhere/out.png": "there is no folder nowhere",
    "--save data.csv": "would be overwritten",
}


@pytest.mark.parametrize("options", BAD_OPTIONS)
def test_bad_options_get_one_line(run, options):
    assert_refused(run(f"{MULTIPLIER} --method cholesky {options}"), BAD_OPTIONS[options])


def test_names_stay_text_in_every_output(run, tmp_path):
    data = DATA.rename(columns={"g": "=1+1", "y": r"$\bad{ <b>50%, $"})
    command = r"""irf data.csv --method lp --horizon 1 --variables '=1+1,"$\bad{ <b>50%, $"'"""
    done = run(f"{command} --plot out.svg", data)
    assert list(done.table.variable.unique()) == ["'=1+1", r"$\bad{ <b>50%, $"]
    assert "<b>" not in (tmp_path / "out.svg").read_text()
    latex = run(f"{command} --format latex", data).out
    assert r"\$\textbackslash{}bad\{ \textless{}b\textgreater{}50\%, \$" in latex


def test_a_name_typed_under_an_ascii_locale_is_found(run):
    typed = "Ü".encode().decode("ascii", "surrogateescape")
    done = run(f"irf data.csv --method lp --variables {typed}", DATA.rename(columns={"g": "Ü"}))
    assert set(done.table.variable) == {"Ü"}


def test_a_saved_result_exports_the_same_table(run):
    options = "--method panel --unit country --interact debt --at 40,90"
    first = run(f"{MULTIPLIER} {options} --level 0.9 --save m.npz", PANEL)
    again = run("export m_at_40.npz m_at_90.npz --level 0.9")
    assert (again.out, again.err) == (first.out, first.err)
    assert load_responses("m_at_40.npz").draws.shape == (50, 5, 1)
    assert_refused(run("export data.csv"), "is not a file of saved responses")


def test_help_loads_no_numerical_package():
    command = [sys.executable, "-X", "importtime", "-m", "paperlib", "multiplier", "--help"]
    done = subprocess.run(command, capture_output=True, text=True, check=True)
    assert "--spending" in done.stdout
    assert "under panel: default 1" in " ".join(done.stdout.split())
    assert "numpy" not in done.stderr
    assert "pandas" not in done.stderr


def test_a_models_solver_is_not_taken_for_an_estimator(run):
    path = Responses(variables=("y",), estimate=[[1.0]], diagnostics={"method": "fixed Jacobian"})
    save_responses(path, "path.npz")
    done = run("export path.npz")
    assert (done.out, done.err) == ("variable,horizon,estimate,lower,upper\ny,0,1,,\n", "")


def test_a_closed_standard_error_leaves_the_table_clean(run, monkeypatch):
    expected = run(f"{IRF} --method cholesky").out
    monkeypatch.setattr(sys, "stderr", None)
    assert run(f"{IRF} --method cholesky").out == expected


@pytest.mark.parametrize("ratio", [False, True])
def test_long_names_stay_inside_the_figure(ratio):
    names = [
        f"Real {what}, chained 2017 dollars, seasonally adjusted annual rate" for what in "gyz"
    ]
    data, options = DATA.set_axis(names, axis=1), {"method": "cholesky", "variables": names}
    if ratio:
        result = estimate_multiplier(data, spending=names[0], output=names[1], **options)
    else:
        result = estimate_responses(data, **options)
    figure = plot_estimates(result)
    figure.draw_without_rendering()
    drawn = figure.get_tightbbox()
    assert (drawn.min >= 0).all() and (drawn.max <= figure.get_size_inches()).all()
