"""The choices between the plainest reading of the paper and the one that the book scores."""

from paperlib.papers.antolin_diaz_surico.monte_carlo import NEWS_SHARE, noise_for_share
from paperlib.papers.antolin_diaz_surico.specification import BOOK
from paperlib.report.ladder import Step

LADDER = (
    Step(
        "The plain reading",
        {"tfp": "tfp", "noise": 1.0, "remove_noise": False, "unit_root_as_data": False},
        ground="The text, with utilisation measured against its mean and the standard normal "
        "shocks of the note to Table 2",
    ),
    Step(
        "Utilisation against its trend",
        {"tfp": BOOK.tfp},
        ground="Utilisation is cyclical, and 6.25 is the standard smoothing for yearly data",
        tried=70,
    ),
    Step(
        "The text's Monte Carlo",
        {"noise": noise_for_share(NEWS_SHARE)},
        ground="Section III.C matches the news's share of variance, which section II.A puts at "
        "30-40%",
        tried=2,
    ),
    Step(
        "PS and R² less simulation noise",
        {"remove_noise": True},
        ground="Squaring noisy covariances is a known upward bias",
        tried=2,
    ),
    Step(
        "The unit-root row as data",
        {"unit_root_as_data": True},
        ground="Equation 4 is the prior, and equation 5 appends the row to the sample",
        tried=2,
    ),
)
