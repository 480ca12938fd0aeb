"""Projections from a bundle alone. Nothing here imports a fitting or plotting library."""

from sojourn.simulation.careers.api import simulate
from sojourn.simulation.careers.simulation import Simulation
from sojourn.simulation.diff.api import diff
from sojourn.simulation.diff.pricing import Diff
from sojourn.simulation.ias19.api import value
from sojourn.simulation.ias19.valuation import Valuation
from sojourn.simulation.pensions.api import pension
from sojourn.simulation.pensions.cases import Pensions
from sojourn.simulation.projection.api import project
from sojourn.simulation.projection.projection import Projection
from sojourn.simulation.reserves.api import reserve
from sojourn.simulation.reserves.results import Reserves
from sojourn.simulation.solvency.api import solvency
from sojourn.simulation.solvency.balance import Solvency
from sojourn.simulation.workforce.api import predict
from sojourn.simulation.workforce.predictions import Predictions

__all__ = [
    "Diff",
    "Pensions",
    "Predictions",
    "Projection",
    "Reserves",
    "Simulation",
    "Solvency",
    "Valuation",
    "diff",
    "pension",
    "predict",
    "project",
    "reserve",
    "simulate",
    "solvency",
    "value",
]
