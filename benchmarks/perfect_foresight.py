"""Perfect foresight in the many-region QUEST model, against Dynare.

Each side starts from differentiated equations and the steady state, and runs to a residual of
1e-10. Our time includes the solver's whole set-up; Dynare's preprocessor is not timed. Dynare
runs its compiled bytecode, which is faster here than its default. For a larger model than the
default's five regions, give their number: `python -m benchmarks.perfect_foresight 10`.
"""

import sys

import numpy as np

from benchmarks.dynare import run_dynare
from benchmarks.harness import Comparison, Growth, measure_growth, seconds
from paperlib.core.arrays import Array
from paperlib.models.foresight.solver import PerfectForesight
from paperlib.models.model import Model
from paperlib.papers.pfeiffer_varga_intveld import Parameters
from paperlib.papers.pfeiffer_varga_intveld.equations import SWITCHES, quest
from paperlib.papers.pfeiffer_varga_intveld.inputs import MEMBERS, countries
from paperlib.papers.pfeiffer_varga_intveld.plans import next_generation_eu
from paperlib.papers.pfeiffer_varga_intveld.regions import group_members

PERIODS = 400


def problem(regions: int) -> tuple[Model, dict[str, Array]]:
    """NextGenerationEU with the largest states apart, the other states, and the world."""
    largest = list(countries().gdp.nlargest(regions - 2).index)
    grouped = group_members(None if regions > len(MEMBERS) else largest)
    return quest(grouped, Parameters()), next_generation_eu(grouped).paths(Parameters())


def by_dynare(model: Model, exogenous: Array, terminal: Array) -> tuple[Array, float]:
    """Deviations from the steady state, (date, variable), and the solver's processor time.

    Dynare needs the variables' deviations after the last date: `terminal`.
    """
    script = f"""
        dates = M_.maximum_lag + (1:{len(exogenous)});
        oo_.exo_simul(dates, :) = {_matrix(exogenous)};
        oo_.endo_simul(1:{len(terminal)}, end) += {_matrix(terminal[:, None])};
        options_.dynatol.f = 1e-10; options_.dynatol.x = 1e-10;
        start = cputime; perfect_foresight_solver; out.seconds = cputime - start;
        out.solved = oo_.deterministic_simulation.status;
        out.path = (oo_.endo_simul(:, dates) - oo_.steady_state)';
    """
    setup = f"perfect_foresight_setup(periods={len(exogenous)});"
    out = run_dynare(model, setup, script, model_options="bytecode", timeout=1800)
    assert out["solved"], "Dynare did not converge"
    return out["path"][:, : len(model.variables)], float(out["seconds"])


def _matrix(values: Array) -> str:
    return "[" + ";".join(" ".join(f"{value:.17g}" for value in row) for row in values) + "]"


def compare(regions: int = 5) -> list[Comparison]:
    model, paths = problem(regions)
    solver = PerfectForesight(model, switches=SWITCHES)
    # Dynare ends where our path does, so that both solve the same equations.
    solved = solver.solve(paths, periods=PERIODS + 1)
    ours, exogenous = np.hsplit(solved.estimate, [len(model.variables)])
    theirs, peer_seconds = by_dynare(model, exogenous[:-1], ours[-1])
    np.testing.assert_allclose(ours[:-1], theirs, atol=1e-7)
    works = {
        "": lambda: PerfectForesight(model, switches=SWITCHES).solve(paths, periods=PERIODS),
        ", each further scenario": lambda: solver.solve(paths, periods=PERIODS),
    }
    return [
        Comparison(
            work=f"Perfect foresight, {regions} regions, {PERIODS} quarters{detail}",
            peer="Dynare (bytecode)",
            ours_seconds=seconds(work),
            peer_seconds=peer_seconds,
            target=10,
        )
        for detail, work in works.items()
    ]


def growth() -> list[Growth]:
    (small, few), (large, many) = problem(3), problem(28)
    solver = PerfectForesight(large, switches=SWITCHES)
    return [
        measure_growth(
            "Perfect foresight with its set-up, 400 quarters",
            "3 to 28 regions",
            lambda: PerfectForesight(small, switches=SWITCHES).solve(few, periods=PERIODS),
            lambda: PerfectForesight(large, switches=SWITCHES).solve(many, periods=PERIODS),
        ),
        measure_growth(
            "Perfect foresight once set up, 28 regions",
            "400 to 4,000 quarters",
            lambda: solver.solve(many, periods=PERIODS),
            lambda: solver.solve(many, periods=10 * PERIODS),
        ),
    ]


if __name__ == "__main__":
    for line in (*compare(*map(int, sys.argv[1:])), *growth()):
        print(line)
