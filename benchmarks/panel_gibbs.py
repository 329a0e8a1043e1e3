"""The panel VAR's Gibbs sampler beside the textbook loop, on Nickel and Tudyka's specification.

The data are the simulated stand-in, which has the real panel's size.
"""

from functools import partial

import numpy as np

from benchmarks.harness import Comparison, Growth, measure_growth, seconds
from benchmarks.textbook_gibbs import textbook_gibbs
from paperlib.papers import nickel_tudyka as nt
from paperlib.papers.nickel_tudyka.results import surfaces
from paperlib.timeseries.bayes.normal_gamma import NormalGammaPrior

KEPT, BURN_IN = 20_000, 30_000


def compare() -> list[Comparison]:
    """Our time includes detrending and building the regressions; the loop is handed them."""
    panel = nt.stand_in_data()
    model = nt.estimate(panel, draws=KEPT).model
    columns = model.design.columns
    options = {"prior": NormalGammaPrior(), "draws": KEPT, "burn_in": BURN_IN, "seed": 1}
    plain = []

    def loop() -> None:
        for own in map(model.design.own_column, range(len(model.coefficients))):
            plain.append(textbook_gibbs(columns[:, :own].copy(), columns[:, own].copy(), **options))

    peer_seconds = seconds(loop, repeats=1)
    theirs, ours = np.hstack(plain), model.summary()
    # Five standard errors of the gap between two runs of this length.
    np.testing.assert_array_less(
        np.abs(theirs.mean(axis=0) - ours["mean"]), 5 * np.sqrt(2 / KEPT) * ours["sd"]
    )
    np.testing.assert_allclose(theirs.std(axis=0), ours["sd"], rtol=5 / np.sqrt(KEPT))
    return [
        Comparison(
            work="Panel Gibbs sampler, 5 equations, 50,000 draws",
            peer="the textbook loop",
            ours_seconds=seconds(partial(nt.estimate, panel, draws=KEPT), repeats=5),
            peer_seconds=peer_seconds,
            target=20,
        )
    ]


def growth() -> list[Growth]:
    panel = nt.stand_in_data()
    fitted = nt.estimate(panel, draws=2000)
    return [
        measure_growth(
            "Panel Gibbs sampler",
            "20,000 to 200,000 kept draws",
            *(partial(nt.estimate, panel, draws=draws) for draws in (KEPT, 10 * KEPT)),
        ),
        measure_growth(
            "Panel responses, 2,000 draws",
            "horizon 20 to 200",
            *(partial(fitted.responses, 60, horizon=horizon) for horizon in (20, 200)),
        ),
        measure_growth(
            "Panel response surfaces, 20,000 draws",
            "3 to 30 debt ratios",
            *(partial(surfaces, panel, points=points) for points in (3, 30)),
        ),
    ]


if __name__ == "__main__":
    for row in [*compare(), *growth()]:
        print(row)
