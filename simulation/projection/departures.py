"""When each person leaves, how, and with what pension."""

from dataclasses import dataclass, fields

import numpy as np

from sojourn.simulation.careers.engine import LAST_AGE
from sojourn.simulation.pensions.scheme import Claim, History
from sojourn.simulation.projection.job import Variant
from sojourn.simulation.projection.lives import Fate


@dataclass(frozen=True, eq=False)
class Departure:
    """`month` is the first out of work. One who `died` in service leaves the `claim` to a spouse."""

    month: np.ndarray
    died: np.ndarray
    claim: Claim
    fate: Fate

    @property
    def retired(self) -> np.ndarray:
        return ~self.died & (self.claim.pension > 0)


def depart(
    variant: Variant,
    history: History,
    invalid_from: np.ndarray,
    healthy: Fate,
    invalid: Fate,
    reference: Departure | None,
) -> Departure:
    """Civil servants cannot retire before the start; others have whole careers, so they may have done.

    A reform leaves those as they are in its `reference`.
    """
    scheme, behaviour, born = variant.scheme, variant.behaviour, history.born
    rights = scheme.rights(history, variant.uncredited)
    soonest = variant.setting.first_month if scheme.civil or reference else born
    latest = np.maximum(born + 12 * LAST_AGE, soonest)
    earliest, month = (np.clip(months, soonest, latest).astype(np.int64) for months in scheme.dates(rights))
    if behaviour.age:
        month = np.clip(born + round(12 * behaviour.age), earliest, latest)
    elif behaviour.replacement:
        # The rate rises with the date, so halving finds the first month that reaches it.
        low, month = earliest - 1, latest
        while (month - low > 1).any():
            middle = (low + month + 1) // 2
            claim = scheme.claim(rights, middle, np.zeros(len(born), dtype=bool))
            enough = claim.pension >= behaviour.replacement * claim.last_pay - 1e-6
            low, month = np.where(enough | (middle == month), low, middle), np.where(enough, middle, month)
    unfit = (invalid_from < month) & (invalid_from < healthy.death)
    month, fate = np.where(unfit, invalid_from, month), healthy.where(unfit, invalid)
    died = fate.death <= month
    month = np.minimum(month, fate.death)
    claim = scheme.claim(rights, month, unfit | died)
    if reference and (gone := reference.month < soonest).any():
        month, died = np.where(gone, reference.month, month), np.where(gone, reference.died, died)
        claim = Claim(
            *(np.where(gone, getattr(reference.claim, each.name), getattr(claim, each.name)) for each in fields(Claim))
        )
    return Departure(month, died, claim, fate)
