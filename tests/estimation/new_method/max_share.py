"""The shock that explains most of the first variable's forecast errors, in a Bayesian VAR."""

from __future__ import annotations

from typing import TYPE_CHECKING

from paperlib.estimation.declaration import Method, Specification
from paperlib.estimation.options import DRAWS, HORIZON, SEED, Count
from paperlib.estimation.parts import posterior_sizes, regressors

if TYPE_CHECKING:
    import pandas as pd

    from paperlib.responses import Responses

WINDOW = Count(name="share_window", metavar="N", help="periods to explain", default=8, most=400)


def responses(sample: pd.DataFrame, spec: Specification, target: str) -> Responses:
    from paperlib.timeseries.bayes.bvar import fit_bvar
    from paperlib.timeseries.svar.identification import max_share_shock

    data = sample[spec.system]
    model = fit_bvar(data, draws=spec[DRAWS], seed=spec[SEED], **regressors(sample, spec))
    shock = max_share_shock(model, spec.variables[0], periods=spec[WINDOW])
    return shock.responses(spec[HORIZON])


METHOD = Method(
    name="max-share",
    title="Max-share VAR",
    instrument=None,
    options=[WINDOW],
    sizes=posterior_sizes,
    responses=responses,
    test_options={"share_window": 4},
)
