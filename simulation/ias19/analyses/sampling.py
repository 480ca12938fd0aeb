"""A few hundred people who stand for a large census, where the DBO must be valued many times over."""

from dataclasses import dataclass

import numpy as np

from sojourn.records.census.staff import Staff
from sojourn.simulation.ias19.basis.assumptions import Assumptions
from sojourn.simulation.ias19.obligation import obligation_of


@dataclass(frozen=True, eq=False)
class Sample:
    """People on whom a relative change in the DBO is measured. See docs/valuation.md.

    Attributes:
        staff: The people. One who has a large DBO may be there more than once.
        dbo: The DBO of each.
        weights: The part of the whole DBO that each stands for.
    """

    staff: Staff
    dbo: np.ndarray
    weights: np.ndarray

    @classmethod
    def of(cls, staff: Staff, dbo: np.ndarray, size: int) -> "Sample":
        """Everybody who has a DBO; or beyond `size` people, that many, at even steps of the cumulated DBO.

            person k, from 0 = the first in rank whose cumulated DBO reaches (k + ½) / size × the total DBO
            weight           = the total DBO / size,  or the person's own DBO if everybody is taken

        People are ranked by whole years of age, and then by category and the like. A weight is the amount of the total
        DBO that the person stands for. One with a large DBO may be taken several times.
        """
        rows = np.flatnonzero(dbo > 0)
        if len(rows) <= size:
            return cls(staff=staff.take(rows), dbo=dbo[rows], weights=dbo[rows])
        # Age weighs most on how a DBO moves, so people are ranked by year of age, and then by category and the like.
        label_codes = [labels.codes[rows] for labels in staff.labels.values()]
        ranked = rows[np.lexsort((*label_codes, np.floor(staff["age"][rows])))]
        middles_of_steps = (np.arange(size) + 0.5) / size * dbo.sum()
        chosen = ranked[np.searchsorted(dbo[ranked].cumsum(), middles_of_steps)]
        return cls(staff=staff.take(chosen), dbo=dbo[chosen], weights=np.full(size, dbo.sum() / size))

    def change_to(self, new_dbo: np.ndarray) -> np.ndarray:
        """About how much the whole DBO moves, if that of each person becomes `new_dbo`, or each row of it.

            change = Σ weight × (new DBO / DBO − 1)

        See docs/valuation.md.
        """
        return (new_dbo / self.dbo - 1) @ self.weights

    def change_under(self, assumptions: Assumptions) -> float:
        """About how much the whole DBO would move under other assumptions."""
        new_dbo = obligation_of(self.staff, assumptions, by_person=True).dbo.sum(axis=0)
        return float(self.change_to(new_dbo))
