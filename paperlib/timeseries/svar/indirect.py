"""Identification of a policy shock with instruments for output (Caldara and Kamps 2017)."""

from functools import partial

import numpy as np
import pandas as pd

from paperlib.core.arrays import Array
from paperlib.core.errors import InputError
from paperlib.responses import Responses
from paperlib.timeseries.instruments import centred, strength
from paperlib.timeseries.svar.estimators import BootstrapBands, bootstrapped_responses
from paperlib.timeseries.svar.proxy import one_standard_deviation
from paperlib.timeseries.var.bootstrap import Method, Sample, instrumented_sample, replicate
from paperlib.timeseries.var.reduced_form import VAR


def indirect_svar(
    model: VAR,
    instruments: pd.Series | pd.DataFrame,
    *,
    shock: str,
    output: str,
    horizon: int = 20,
    draws: int = 1_000,
    seed: int = 0,
    bootstrap: Method = "centred",
    bands: BootstrapBands = "efron",
    block_length: int | None = None,
) -> Responses:
    r"""Estimate responses to a policy shock, with instruments that move output and not policy.

    Policy reacts to output within the period, so their residuals obey the rule

    .. math:: u^g_t = a \, u^y_t + \varepsilon_t.

    Two-stage least squares gives the reaction :math:`a`, and what the rule leaves unexplained is
    the shock :math:`\varepsilon_t`. With :math:`a = 0` it is the Cholesky shock to policy ordered
    first.

    Args:
        model: From `fit_var` or, for a panel, from `fit_pooled_var`. Then the instruments are
            common to all units, and the F statistics, which treat units as independent, overstate
            their strength.
        instruments: One series or several columns, dated like the VAR's data and uncorrelated
            with the policy shock. They may be missing in any period.
        shock: The name of the policy variable, :math:`g`.
        output: The name of the variable that policy reacts to, :math:`y`.
        horizon: The last horizon, in periods; 0 is impact.
        draws: Bootstrap replications; 0 for the estimate alone.
        seed: The seed of the bootstrap.
        bootstrap: "centred", "block" or "wild", as in `proxy_svar`.
        bands: Percentile ("efron"), reflected percentile ("hall") or standard-error ("normal").
        block_length: Periods in a bootstrap block; the default is as in `proxy_svar`.

    Returns:
        `Responses` to one standard deviation, in the variables' units. The diagnostics hold the
        "reaction", and "F", "robust F" and "HAC F" from the first stage for `output`.

    Warns:
        WeakInstrumentWarning: If the plain or the robust F is below 10.

    References:
        Caldara and Kamps (2017), "The Analytics of SVARs: A Unified Framework to Measure Fiscal
        Multipliers", *Review of Economic Studies*.

    Examples:
        Simulated spending falls by 0.4 for each unit of output, which foreign demand moves.

        >>> import numpy as np, pandas as pd, paperlib as pl
        >>> policy, abroad, other = np.random.default_rng(0).standard_normal((3, 5_000))
        >>> y = policy + abroad + other
        >>> model = pl.fit_var(pd.DataFrame({"g": policy - 0.4 * y, "y": y}), lags=1)
        >>> found = pl.indirect_svar(model, pd.Series(abroad), shock="g", output="y", draws=0)
        >>> print(f"{found.diagnostics['reaction']:.2f}")
        -0.39
    """
    if shock == output:
        raise InputError(f"shock and output must differ, but both are {shock!r}")
    rule = [model.design.position(shock), model.design.position(output)]
    actual = instrumented_sample(model, instruments)
    stage = strength(actual.residuals[:, rule[1]], actual.instruments, rows=model.design.rows)
    stage.warn_if_weak(output)

    def identify(sample: Sample) -> Array:
        columns = sample.model.covariance[..., rule]
        direction = columns[..., :1] - _reaction(sample, rule)[..., None, None] * columns[..., 1:]
        return one_standard_deviation(direction, sample.model.covariance)

    return bootstrapped_responses(
        actual,
        identify,
        partial(replicate, actual, block_length=block_length),
        name=shock,
        horizon=horizon,
        draws=draws,
        seed=seed,
        bootstrap=bootstrap,
        bands=bands,
        diagnostics={"reaction": float(_reaction(actual, rule)), **stage.summary()},
    )


def _reaction(sample: Sample, rule: list[int]) -> Array:
    """Two-stage least squares of the policy residual on the output residual."""
    z = centred(sample.instruments)[0]
    moments = sample.moments().mT[..., rule]
    explained = moments.mT @ np.linalg.solve(z.mT @ z, moments)
    return explained[..., 0, 1] / explained[..., 1, 1]
