import numpy as np
import pandas as pd
import pytest
import statsmodels.api as sm
from scipy.special import multigammaln


class TextbookBVAR:
    """The model of Giannone, Lenza and Primiceri (2015), written out with nothing from paperlib.

    The regressors are lag 1 of each variable, lag 2, ..., the constant, and then `others`.
    """

    def __init__(
        self,
        data,
        lags,
        *,
        others=None,
        tightness=0.2,
        decay=2,
        single_unit_root=None,
        sum_of_coefficients=None,
        own_lag=1,
        scale_lags=1,
    ):
        self.size = size = data.shape[1]
        terms = [(lag, name) for lag in range(1, lags + 1) for name in data]
        lagged = pd.concat([data[name].shift(lag) for lag, name in terms], axis=1)
        self.x = pd.concat([lagged.assign(constant=1.0), others], axis=1).to_numpy()[lags:]
        self.y = data.to_numpy()[lags:]
        unshrunk = self.x.shape[1] - len(terms)

        psi = {}
        for name, series in data.items():
            past = pd.concat([series.shift(lag) for lag in range(1, scale_lags + 1)], axis=1)
            fit = sm.OLS(series.to_numpy(), sm.add_constant(past.to_numpy()), missing="drop").fit()
            psi[name] = fit.scale
        self.psi = np.array(list(psi.values()))
        omega = [tightness**2 / (lag**decay * psi[name]) for lag, name in terms]
        # Exogenous series count in their own standard deviations.
        names = ["constant", *([] if others is None else others.columns)]
        spread = zip(names, self.x[:, len(terms) :].var(axis=0), strict=True)
        omega += [1e7 if name in ("constant", "trend") else 1e7 / size for name, size in spread]
        self.omega = np.array(omega)

        self.b0 = np.zeros((self.x.shape[1], size))
        for equation, name in enumerate(data):
            own = own_lag.get(name, 1) if isinstance(own_lag, dict) else own_lag
            self.b0[terms.index((1, name)), equation] = own

        start, dummies = data[:lags].mean().to_numpy(), []
        if single_unit_root:
            dummies.append((start / single_unit_root, 1 / single_unit_root))
        if sum_of_coefficients:
            dummies += [(row / sum_of_coefficients, 0) for row in np.diag(start)]
        rows = [[*row] * lags + [constant] + [0] * (unshrunk - 1) for row, constant in dummies]
        self.dummy_x = np.reshape(rows, (-1, self.x.shape[1]))
        self.dummy_y = np.reshape([row for row, _ in dummies], (-1, size))

    def posterior(self, rows=None):
        """After the first `rows` observations: B's mean, V, and Sigma's scale and freedom."""
        # As least squares on stacked rows, which stays accurate when the levels are large.
        weights = np.diag(self.omega**-0.5)
        x = np.vstack([weights, self.dummy_x, self.x[:rows]])
        y = np.vstack([weights @ self.b0, self.dummy_y, self.y[:rows]])
        inverse = np.linalg.pinv(x)
        residuals = y - x @ inverse @ y
        scale = np.diag(self.psi) + residuals.T @ residuals
        return inverse @ y, inverse @ inverse.T, scale, len(x) - len(weights) + self.size + 2

    def log_marginal_likelihood(self):
        """The ratio of the posterior's normalising constant to the prior's."""

        def log_constant(_, v, scale, freedom):
            determinants = (
                self.size * np.linalg.slogdet(v)[1] - freedom * np.linalg.slogdet(scale)[1]
            )
            return multigammaln(freedom / 2, self.size) + determinants / 2

        ratio = log_constant(*self.posterior()) - log_constant(*self.posterior(0))
        return ratio - self.y.size / 2 * np.log(np.pi)


@pytest.fixture(scope="session")
def textbook():
    return TextbookBVAR


@pytest.fixture(
    params=[
        {},
        {"tightness": 0.5, "decay": 1, "single_unit_root": 0.3, "own_lag": {"y": 0.5}},
        {"single_unit_root": 2, "sum_of_coefficients": 0.4, "own_lag": 0.9, "scale_lags": 2},
    ],
    ids=["default", "one dummy", "all dummies"],
)
def hyperparameters(request):
    return request.param
