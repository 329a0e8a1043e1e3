"""A re-solve at new parameters against Dynare's `resol`, on the model of Clemens et al.

We compute and check the steady state on every solve. Dynare is handed it and only checks it, so
the parameter that changes is one that leaves it alone.
"""

import numpy as np

from benchmarks.dynare import run_dynare
from benchmarks.harness import Comparison, Growth, measure_growth, seconds
from paperlib.models.linear.solution import solve_linear
from paperlib.papers.clemens_michelsen_rieth import dsge, svar

VALUES = np.linspace(0.05, 0.25, 100).tolist()
SCRIPT = """
at = strcmp(M_.param_names, 'c{slot}');
out.seconds = inf;
for repeat = 1:3
  start = cputime;
  for value = {values}
    M_.params(at) = value;
    [dr, info] = resol(0, M_, options_, oo_);
    assert(info(1) == 0);
  end
  out.seconds = min(out.seconds, cputime - start);
end
out.responses = irf(M_, options_, dr, 1, 40, 0, 1, 1);
out.version = dynare_version;
"""


def compare() -> list[Comparison]:
    model = dsge.build_model(dsge.parameters())
    peer = run_dynare(
        model,
        "shocks; var x0 = 1; end;\nstoch_simul(order=1, irf=0, nomoments, noprint);",
        SCRIPT.format(slot=model.system.slots["kappa_g"], values=VALUES),
    )
    ours = solve_linear(model.with_parameters(kappa_g=VALUES[-1])).impulse("u", horizon=39)
    theirs = peer["responses"][: len(model.variables)].T
    np.testing.assert_allclose(ours.estimate, theirs, rtol=1e-8, atol=1e-9)

    def resolve() -> None:
        for value in VALUES:
            solve_linear(model.with_parameters(kappa_g=value))

    return [
        Comparison(
            work=f"Linear DSGE re-solve, {len(model.system.names)} variables",
            peer=f"Dynare {peer['version']} resol under Octave",
            ours_seconds=seconds(resolve) / len(VALUES),
            peer_seconds=peer["seconds"] / len(VALUES),
            target=5,
        )
    ]


def growth() -> list[Growth]:
    p = dsge.parameters("printed")
    target = svar.estimate(svar.stand_in_data(), horizon=19, warn=False)
    dsge.estimate(target, p, starts=1, jobs=1)
    return [
        measure_growth(
            "Linear DSGE, announced programme",
            "400 to 4,000 quarters",
            lambda: dsge.investment_programme([0.01] * 400, horizon=399),
            lambda: dsge.investment_programme([0.01] * 4000, horizon=3999),
        ),
        measure_growth(
            "Impulse-response matching",
            "10 to 100 re-estimations",
            lambda: dsge.estimate(target, p, starts=1, draws=10, jobs=1),
            lambda: dsge.estimate(target, p, starts=1, draws=100, jobs=1),
        ),
    ]


if __name__ == "__main__":
    for line in (*compare(), *growth()):
        print(line)
