"""A few hundred people who stand for a large census, where the DBO must be valued many times over."""

from dataclasses import dataclass

import numpy as np

from sojourn.records.census.staff import Staff
from sojourn.simulation.ias19.assumptions import Assumptions
from sojourn.simulation.ias19.obligation import obligations


@dataclass(frozen=True, eq=False)
class StandIns:
    """Each of `staff` has an obligation of `dbo`, and stands for `weights` of the whole."""

    staff: Staff
    dbo: np.ndarray
    weights: np.ndarray

    @classmethod
    def of(cls, staff: Staff, dbo: np.ndarray, size: int) -> "StandIns":
        """Everybody who has a DBO; or beyond `size` people, that many at even steps of the cumulated DBO."""
        rows = np.flatnonzero(dbo > 0)
        weights = dbo[rows]
        if len(rows) > size:
            # Age weighs most on how a DBO moves. People are ranked by year of age, then by category and the like.
            labels = [each.codes[rows] for each in staff.labels.values()]
            rows = rows[np.lexsort((*labels, np.floor(staff["age"][rows])))]
            steps = (np.arange(size) + 0.5) / size * dbo.sum()
            rows = rows[np.searchsorted(dbo[rows].cumsum(), steps)]
            weights = np.full(size, dbo.sum() / size)
        return cls(staff.take(rows), dbo[rows], weights)

    def change_under(self, assumptions: Assumptions) -> float:
        """About how much the whole DBO would move."""
        (moved,) = obligations(self.staff, [assumptions], by_person=True)
        return float((moved["dbo"].sum(axis=0) / self.dbo - 1) @ self.weights)
