"""A VAR by least squares, identified by the order of its variables, with bootstrap bands."""

from __future__ import annotations

from typing import TYPE_CHECKING

from paperlib.estimation import parts
from paperlib.estimation.declaration import InstrumentRole, Method, Specification
from paperlib.estimation.options import DRAWS

if TYPE_CHECKING:
    import pandas as pd

    from paperlib.responses import Responses


def responses(sample: pd.DataFrame, specification: Specification, target: str) -> Responses:
    from paperlib.timeseries.svar.estimators import recursive_svar
    from paperlib.timeseries.var.reduced_form import fit_var

    data = sample[specification.system]
    result = recursive_svar(data, **parts.bootstrap_settings(sample, specification))
    model = fit_var(data, **parts.regressors(sample, specification))
    return parts.with_diagnostics(
        result,
        **parts.internal_first_stage(model.residuals(), specification, target, model.design),
        largest_root=float(model.largest_root()),
        draws=specification[DRAWS],
    )


METHOD = Method(
    name="cholesky",
    title="Recursive VAR",
    position=10,
    instrument=InstrumentRole.ORDERED_FIRST,
    options=[DRAWS.but(least=0)],
    sizes=parts.bootstrap_sizes,
    responses=responses,
)
