"""The moments, priors and weights of the estimation (Section 4 and Appendix B)."""

from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from math import asinh, dist, log
from typing import Any

import pandas as pd

from paperlib.core.checks import require_known
from paperlib.core.errors import InputError
from paperlib.core.files import bundled
from paperlib.fitting.moments import MomentProblem
from paperlib.papers.chang_lee.equilibrium import MOMENTS, StationaryState, state_at_wage
from paperlib.papers.chang_lee.parameters import Grid, Parameters
from paperlib.papers.chang_lee.readings import Reading

# Half the points of the default grid: no moment moves by 0.001, and a draw costs far less.
ESTIMATION_GRID = Grid(capital_points=100)
# A chain's next point is often nearer to an earlier solution than to the last, which it refused.
_STARTS_KEPT = 6
_PRICES = {"wage": (0.2, 4.0), "marginal_utility": (0.5, 10.0)}
_MARKETS = {"wage": "labour_market", "marginal_utility": "goods_market"}


def priors() -> pd.DataFrame:
    """The estimated parameters and their uniform priors (Table 4)."""
    return pd.read_csv(bundled("calibration", "chang_lee", "priors.csv"), index_col=0)


def target_moments() -> pd.DataFrame:
    """Table 3."""
    return pd.read_csv(bundled("calibration", "chang_lee", "targets.csv"), index_col=0)


@dataclass(kw_only=True)
class MomentsAtPrices:
    """The moments and market gaps of Section 4.2.2, at prices that need not clear the markets."""

    calibration: Parameters
    grid: Grid
    tolerance: float
    _solved: list[tuple[list[float], StationaryState]] = field(
        default_factory=list, init=False, repr=False
    )

    def __call__(self, values: Mapping[str, float]) -> dict[str, float]:
        p = with_estimates(values, self.calibration)
        point = [asinh(100 * values[name]) for name in sorted(values) if name != "marginal_utility"]
        self._solved.sort(key=lambda entry: dist(entry[0], point))
        near = self._solved[0][1] if self._solved else None
        state = state_at_wage(
            p, values["wage"], grid=self.grid, near=near, tolerance=self.tolerance
        )
        if not state.consumption > 0:
            raise InputError("at these prices nothing is left for consumption")
        self._solved[_STARTS_KEPT - 1 :] = []
        self._solved.append((point, state))
        return {
            **state.moments(),
            "labour_market": log(state.reservation_wage / state.wage),
            "goods_market": log(values["marginal_utility"] * state.consumption),
        }


def with_estimates(
    values: Mapping[str, float], calibration: Parameters | None = None
) -> Parameters:
    """`calibration` with those of `values` that are parameters."""
    known = Parameters.__dataclass_fields__
    changes: dict = {name: float(value) for name, value in values.items() if name in known}
    return replace(calibration or Parameters(), **changes)


def problem_options(reading: Reading) -> dict[str, Any]:
    """The `targets`, `calibration` and `grid` of `estimation_problem` under this reading."""
    targets = target_moments()["data"].to_dict()
    if reading.capital_ratio == "K/N":
        targets["capital_ratio"] /= 1 + targets["capital_ratio"]
    grid = replace(reading.grid, capital_points=ESTIMATION_GRID.capital_points)
    return {"targets": targets, "calibration": reading.parameters, "grid": grid}


def estimation_problem(
    targets: Mapping[str, float] | None = None,
    *,
    moment_error: float = 0.01,
    market_error: float = 0.001,
    relative: bool = True,
    held: Mapping[str, float] | None = None,
    calibration: Parameters | None = None,
    grid: Grid = ESTIMATION_GRID,
    tolerance: float = 1e-11,
) -> MomentProblem:
    """The paper's problem, aimed at `targets`: by default the data of Table 3.

    The paper gives no weighting matrix. Ours is diagonal: each moment may miss by `moment_error`
    of its target (or by that much outright, if not `relative`), and each market by `market_error`.
    Parameters in `held` keep those values.
    """
    targets = dict(target_moments()["data"] if targets is None else targets)
    require_known(targets, MOMENTS, "moment")
    errors = {
        name: moment_error * (abs(target) if relative else 1) for name, target in targets.items()
    }
    held = held or {}
    require_known(held, priors().index, "estimated parameter")
    bounds = {name: (row.low, row.high) for name, row in priors().drop(list(held)).iterrows()}
    fixed = with_estimates(held, calibration)
    model = MomentsAtPrices(calibration=fixed, grid=grid, tolerance=tolerance)
    return MomentProblem(
        model=model,
        bounds={**bounds, **_PRICES},
        targets=targets,
        errors={**errors, **dict.fromkeys(_MARKETS.values(), market_error)},
        markets=_MARKETS,
    )
