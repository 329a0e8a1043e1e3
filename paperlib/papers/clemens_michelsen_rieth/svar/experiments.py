"""An economy whose multiplier is 2 at every horizon, to test the data work and the bands on."""

import warnings

import numpy as np
import pandas as pd

from paperlib.core.arrays import Array
from paperlib.core.errors import InputError, WeakInstrumentWarning
from paperlib.papers.clemens_michelsen_rieth.svar.reconstruction import interpolated
from paperlib.papers.clemens_michelsen_rieth.svar.series import HORIZONS, OUTPUT, SPENDING
from paperlib.papers.clemens_michelsen_rieth.svar.specification import multiplier
from paperlib.timeseries.instruments import strength
from paperlib.timeseries.svar.estimators import proxy_svar
from paperlib.timeseries.svar.proxy import proxy_impact, proxy_sample
from paperlib.timeseries.svar.weak_instruments import anderson_rubin_multiplier
from paperlib.timeseries.var.bootstrap import Method
from paperlib.timeseries.var.dynamics import run_var
from paperlib.timeseries.var.reduced_form import fit_var

MULTIPLIER = 2.0
_PRIVATE = "private_investment"
_BANDS = {"normal": "standard errors", "efron": "Efron", "hall": "Hall"}


def economy(instrument: pd.Series, *, concentration: float, seed: int) -> pd.DataFrame:
    """Public investment, private investment and GDP, in percent of trend GDP.

    Public investment has a shock of its own and is countercyclical. Each euro of it adds one
    of private investment, and so two of GDP. `concentration` is roughly the first-stage F.
    """
    periods = len(instrument)
    if not 0 <= concentration < np.inf:
        raise InputError(f"concentration must not be negative, but is {concentration!r}")
    explained = concentration / (periods + concentration)
    unexplained, business, own = np.random.default_rng(seed).standard_normal((3, periods))
    signal = ((instrument - instrument.mean()) / instrument.std()).fillna(0.0).to_numpy()
    shock = np.sqrt(explained) * signal + np.sqrt(1 - explained) * unexplained

    def autoregression(slopes: list[float], inputs: Array) -> Array:
        return run_var(np.array(slopes)[:, None], inputs[:, None], lags=len(slopes))[:, 0]

    public = autoregression([0.4, 0.3, 0.2], 0.18 * shock - 0.06 * business)
    cycle = autoregression([0.85], 0.9 * business)
    private = public + 0.4 * cycle + autoregression([0.7], 0.3 * own)
    levels = {
        SPENDING: 4 + public,
        _PRIVATE: 18 + private,
        OUTPUT: 100 + MULTIPLIER * public + cycle,
    }
    return pd.DataFrame(levels, instrument.index)


def interpolation_experiment(
    instrument: pd.Series, *, samples: int, concentration: float = 11.0
) -> pd.DataFrame:
    """The estimate in each sample, as more of public investment is known only by year.

    Total investment is always observed, and private investment is what remains of it. Impacts
    are those of a shock that rises with the instrument.
    """
    records = {"Quarterly throughout": None, "Annual until 1990": 1990, "Annual throughout": 9999}
    spans = ["Impact", "1 year", "3 years"]
    horizons, rows = [HORIZONS[span] for span in spans], []
    for seed in range(samples):
        truth = economy(instrument, concentration=concentration, seed=seed)
        for record, until in records.items():
            public = (
                truth[SPENDING] if until is None else interpolated(truth[SPENDING], until=until)
            )
            private = truth[_PRIVATE] + truth[SPENDING] - public
            seen = truth.assign(**{SPENDING: public, _PRIVATE: private})
            sample = proxy_sample(fit_var(seen, lags=4), instrument)
            paths = sample.model.propagate(proxy_impact(sample), horizons[-1])
            sums = paths.cumsum(axis=0)
            f = strength(sample.residuals[:, 0], sample.instruments).ols
            rows.append([record, f, *paths[0], *(sums[:, 2] / sums[:, 0])[horizons]])
    columns = ["record", "F", "Public", "Private", "GDP", *spans]
    return pd.DataFrame(rows, columns=columns)


def coverage_experiment(instrument: pd.Series, *, samples: int, draws: int) -> pd.DataFrame:
    """How often, in percent, each band for the one-year multiplier holds the truth.

    The strong and the weak instrument are normal in every quarter; the third is `instrument`.
    """
    designs = {"Strong": 100.0, "Weak": 2.0, "Narrative": 11.0}
    columns = {}
    for design, concentration in designs.items():
        covered = []
        for seed in range(samples):
            dense = np.random.default_rng([seed, 1]).standard_normal(len(instrument))
            z = instrument if design == "Narrative" else pd.Series(dense, instrument.index)
            series = economy(z, concentration=concentration, seed=seed)
            covered.append(pd.Series(_covers(series, z, draws=draws, seed=samples + seed)))
        columns[design] = 100 * pd.concat(covered, axis=1).mean(axis=1).unstack(sort=False)
    return pd.concat(columns, axis=1)


def _covers(
    series: pd.DataFrame, instrument: pd.Series, *, draws: int, seed: int
) -> dict[tuple[str, str], bool]:
    levels = {"68%": 0.68, "95%": 0.95}
    horizon, covered = HORIZONS["1 year"], {}
    methods: tuple[Method, ...] = ("wild", "block", "centred")
    for method in methods:
        with warnings.catch_warnings(action="ignore", category=WeakInstrumentWarning):
            drawn = multiplier(
                proxy_svar(
                    series, instrument, horizon=horizon, draws=draws, seed=seed, bootstrap=method
                )
            )
        for bands, title in _BANDS.items():
            for label, level in levels.items():
                lower, upper = drawn.labelled(bands=bands).band(level)
                name = f"{method.capitalize()} bootstrap, {title}"
                covered[name, label] = lower[-1, 0] <= MULTIPLIER <= upper[-1, 0]
    model = fit_var(series, lags=4)
    for label, level in levels.items():
        sets = anderson_rubin_multiplier(
            model, instrument, spending=SPENDING, output=OUTPUT, horizon=horizon, level=level
        )
        covered["Anderson-Rubin set", label] = sets.contains(MULTIPLIER)[-1, 0]
    return covered
