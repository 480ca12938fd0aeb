"""Fitting laws from records."""

from sojourn.estimation.careers.api import fit_transitions
from sojourn.estimation.careers.fit import TransitionFit
from sojourn.estimation.follow_up.api import follow_up
from sojourn.estimation.follow_up.results import FollowUp
from sojourn.estimation.maintenance.api import fit_maintenance
from sojourn.estimation.maintenance.fit import MaintenanceFit
from sojourn.estimation.workforce.api import fit_workforce
from sojourn.estimation.workforce.fit import WorkforceFit

__all__ = [
    "FollowUp",
    "MaintenanceFit",
    "TransitionFit",
    "WorkforceFit",
    "fit_maintenance",
    "fit_transitions",
    "fit_workforce",
    "follow_up",
]
