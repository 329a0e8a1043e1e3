import subprocess
import sys
from pathlib import Path

import numpy as np
import pandas as pd
import pytest

from paperlib.models.foresight.solver import PerfectForesight
from paperlib.models.linear.solution import solve_linear
from paperlib.papers.clemens_michelsen_rieth import dsge
from paperlib.papers.clemens_michelsen_rieth.dsge.calibration import FINANCING


def test_responses_equal_those_that_dynare_gave():
    # From Dynare 5.3's stoch_simul on `benchmarks.dynare.mod_file` of this model, for u = 1.
    theirs = pd.read_csv(Path(__file__).with_name("dynare_responses.csv"))
    solution = solve_linear(dsge.build_model(dsge.parameters(non_savers=0.1)))
    ours = solution.impulse("u", horizon=len(theirs) - 1, variables=list(theirs))
    assert ours.estimate == pytest.approx(theirs.to_numpy(), rel=1e-8, abs=1e-11)


def test_linear_and_nonlinear_paths_differ_by_the_square_of_the_shock():
    model = dsge.build_model(dsge.parameters())
    names = ["ig", "y", "i", "c", "pi_c", "b"]
    linear = solve_linear(model).anticipated({"u": [0, 0, 1]}, horizon=40, variables=names).estimate
    gaps = []
    for size in (1e-3, 1e-4):
        exact = PerfectForesight(model).solve({"u": [0, 0, size]}, periods=300, tolerance=1e-13)
        gap = exact.select(names, horizon=40).estimate / size - linear
        gaps.append((np.abs(gap).max(axis=0) / np.abs(linear).max(axis=0)).max())
    assert gaps[1] < 1e-3
    assert gaps[0] / gaps[1] == pytest.approx(10, rel=0.05)


@pytest.mark.parametrize(("reading", "closes"), [("consistent", True), ("printed", False)])
def test_the_savers_budget_which_is_not_imposed_holds_in_the_consistent_reading(reading, closes):
    p = dsge.parameters(reading, non_savers=0.2)
    model = dsge.build_model(p)
    steady = model.steady_state()
    moves = solve_linear(model).impulse("u", size=1e-5)
    path = pd.DataFrame(moves.estimate, columns=moves.variables) + steady.to_series()
    v, past = path[1:], path.shift()[1:]
    paid = v.p_x if closes else 1
    rent, wages = v.rk * v.nu * past.k_bar, v.w * v.l
    profits = v.va - rent - wages + v.p_x * v.x - v.input_x
    profits += v.p_c * v.c + v.p_i * v.i - paid * (v.input_c + v.input_i)
    upkeep = (1 - p.tau_k) * steady["rk"] * (v.nu - 1) * past.k_bar
    bonds = (1 + steady["decay"] * v.p_b) * past.b / v.pi - v.p_b * v.b
    income = 0.8 * ((1 - p.tau_w) * wages + v.z) + (1 - p.tau_k) * rent - upkeep + profits + bonds
    spending = 0.8 * (1 + p.tau_c) * v.p_c * v.c_s + v.p_i * v.i + steady["levy"]
    assert ((income - spending).abs().max() < 1e-10) == closes


@pytest.mark.parametrize(("reading", "flatter"), [("consistent", 1), ("printed", 0.67 / 2.65)])
def test_the_calvo_recursions_give_the_textbook_phillips_curve(reading, flatter):
    p = dsge.parameters(reading)
    r = solve_linear(dsge.build_model(p)).impulse("u", variables="pi mc", percent=True)
    net = (r["pi"] - p.chi_p * r["pi"].shift(fill_value=0)).to_numpy()
    slope = flatter * (1 - p.theta_p) * (1 - p.beta * p.theta_p) / p.theta_p
    assert net[:-1] == pytest.approx(p.beta * net[1:] + slope * r["mc"].to_numpy()[:-1])


def test_the_debt_rule_matters_only_with_non_savers_or_distorting_taxes():
    def effect(**changes):
        mild, harsh = (dsge.responses(dsge.parameters(gamma_s=g, **changes)) for g in (-0.26, -1))
        return np.abs(mild.estimate - harsh.estimate).max()

    assert effect() < 1e-10
    assert effect(non_savers=0.1) > 1e-4
    assert all(effect(financing=way) > 1e-5 for way in FINANCING[1:])


def test_sigma_x_is_idle_in_the_printed_reading_alone():
    def effect(reading):
        low, high = (dsge.responses(dsge.parameters(reading, sigma_x=s)) for s in (0.1, 5))
        return np.abs(low.estimate - high.estimate).max()

    assert effect("printed") < 1e-10 and effect("consistent") > 1e-2


def test_cobb_douglas_is_the_limit_of_its_neighbours():
    at, near = (dsge.responses(dsge.parameters(sigma_c=s, sigma_x=s)) for s in (1, 1 + 1e-6))
    assert at.estimate == pytest.approx(near.estimate, abs=1e-6)


def test_time_to_build_delays_public_capital():
    p = dsge.parameters(time_to_build=6, delta_g=0.05, rho_1=0, rho_2=0, rho_3=0)
    stock = solve_linear(dsge.build_model(p)).impulse("u", horizon=8)["kg"] / p.ig_share
    assert stock.to_numpy() == pytest.approx([0] * 6 + [1, 0.95, 0.95**2], abs=1e-12)


def test_the_package_imports_without_matplotlib():
    code = f"import sys, {dsge.__name__}; sys.exit('matplotlib' in sys.modules)"
    assert subprocess.run([sys.executable, "-c", code]).returncode == 0
