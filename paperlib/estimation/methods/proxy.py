"""A VAR by least squares, identified by an external instrument, with bootstrap bands."""

from __future__ import annotations

from typing import TYPE_CHECKING

from paperlib.estimation import parts
from paperlib.estimation.declaration import InstrumentRole, Method, Specification
from paperlib.estimation.options import DRAWS, INSTRUMENT

if TYPE_CHECKING:
    import pandas as pd

    from paperlib.responses import Responses


def responses(sample: pd.DataFrame, specification: Specification, target: str) -> Responses:
    from paperlib.timeseries.svar.estimators import proxy_svar
    from paperlib.timeseries.var.reduced_form import fit_var

    data, instrument = sample[specification.system], sample[specification[INSTRUMENT]]
    settings = parts.bootstrap_settings(sample, specification)
    result = proxy_svar(data, instrument, shock=target, **settings)
    root = fit_var(data, **parts.regressors(sample, specification)).largest_root()
    return parts.with_diagnostics(result, largest_root=float(root), draws=specification[DRAWS])


METHOD = Method(
    name="proxy",
    title="Proxy SVAR",
    position=20,
    instrument=InstrumentRole.EXTERNAL,
    options=[INSTRUMENT.but(required=True), DRAWS.but(least=0)],
    sizes=parts.bootstrap_sizes,
    responses=responses,
    test_options={"instrument": "z"},
)
