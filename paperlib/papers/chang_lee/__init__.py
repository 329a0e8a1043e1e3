"""Chang and Lee (2023): infrastructure in an economy of heterogeneous firms."""

from paperlib.papers.chang_lee.economy import Economy, investment_programme
from paperlib.papers.chang_lee.equilibrium import (
    StationaryState,
    recalibrated,
    stationary_equilibrium,
)
from paperlib.papers.chang_lee.experiment import Experiment, multipliers
from paperlib.papers.chang_lee.parameters import Grid, Parameters
from paperlib.papers.chang_lee.readings import BASELINE, LADDER, Reading
from paperlib.papers.chang_lee.representative import RepresentativeEconomy

__all__ = [
    "BASELINE",
    "LADDER",
    "Economy",
    "Experiment",
    "Grid",
    "Parameters",
    "Reading",
    "RepresentativeEconomy",
    "StationaryState",
    "investment_programme",
    "multipliers",
    "recalibrated",
    "stationary_equilibrium",
]
