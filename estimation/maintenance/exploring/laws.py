"""The laws that the explorer holds against the claims, and their exit rate in each period. See docs/explorer.md."""

from collections.abc import Mapping

import numpy as np

from sojourn.bundle.archive import provenance_of
from sojourn.bundle.curves import Curve
from sojourn.common.segments import Segment
from sojourn.estimation.maintenance.details import FitDetails
from sojourn.estimation.maintenance.dossier.comparison import parent_laws

# The name of last year's law, beside those of the fit's own.
PARENT = "parent"
_BY_AGE = "maintenance.by_age"
_GRADUATED = "maintenance.graduated"


def laws_shown(details: FitDetails) -> dict[str, Mapping[Segment, Curve]]:
    """The retained law, the one for all ages if that is by age, and last year's if it covers some segment."""
    laws = {details.retained_name: details.retained.curves}
    if details.retained_name == _BY_AGE:
        laws[_GRADUATED] = details.laws[_GRADUATED].curves
    parents_curves = _parents_curves(details)
    if parents_curves:
        laws[PARENT] = parents_curves
    return laws


def _parents_curves(details: FitDetails) -> dict[Segment, Curve]:
    """The parent's retained law. Where this fit reads no age, its law for all ages stands in for one by age."""
    if details.parent is None:
        return {}
    name = provenance_of(details.parent).retained.get("maintenance")
    if name == _BY_AGE and "age" not in details.claims.spells.traits:
        name = _GRADUATED
    if name not in details.parent.laws:
        return {}
    return parent_laws(details.parent, details.segments, details.settings.by, name)


def rates_by_period(law: Curve, fitted: Curve, length: int, periods: int) -> np.ndarray:
    """A law's exit rates over the days that the `fitted` law covers, as [row of the law, period − 1].

        rate = 1 − Π over those days of the period of (1 − the law's daily chance of exit)

    It is NaN in a period that has no such day, or has one that the law does not cover. A law that is closed within a
    period covers the rest of it. `length` is in days.
    """
    edges = np.clip(np.arange(periods + 1) * length, fitted.first_day, fitted.last_day)
    starts = edges[:-1]
    ends = edges[1:]
    staying = 1 - law.by_day(law.rates, law.rates)
    is_closed = staying[0, -1] == 0
    is_covered = (starts < ends) & (starts >= law.first_day) & (starts < law.last_day)
    if not is_closed:
        is_covered &= ends <= law.last_day

    rates = np.full((len(staying), periods), np.nan)
    if is_covered.any():
        # The periods that are covered follow one another.
        last_day = ends[is_covered][-1]
        rates[:, is_covered] = 1 - np.multiply.reduceat(staying[:, :last_day], starts[is_covered], axis=1)
    return rates
