"""The claims still open when observation ends, on which a dossier compares laws. See docs/dossier.md."""

from dataclasses import dataclass

import numpy as np

from sojourn.bundle.annuities import Annuity, outlasting
from sojourn.bundle.curves import Curve
from sojourn.records.claims.pile_signs import RECENT_DAYS
from sojourn.records.claims.spells import Spells

# A closed law leaves a chance of about 1e-26 past its last day, which must read as none.
_SHARE_DECIMALS = 12


def lost_from_sight(spells: Spells) -> np.ndarray:
    """Whether each claim was censored too long before the window's end to be taken as still open.

    An open claim often carries its last paid day, a little before the extract, so 62 days are allowed. Without dates,
    no claim is lost from sight.

    With `exit` a claim's seniority when last seen, and `horizon` that which it would have at the window's end, in days:

        lost = it has not ended, and exit < horizon − 62
    """
    if "horizon" not in spells.traits:
        return np.zeros(len(spells), dtype=bool)
    return ~spells.event & (spells.exit < spells.traits["horizon"] - RECENT_DAYS)


@dataclass(frozen=True)
class OpenClaims:
    """The censored claims of a segment that are not lost from sight.

    Attributes:
        seniority: The days that each had lasted when it was last seen.
        age: Its age last birthday at entry; NaN if that is not known, and a law by age is then read at its middle age.
        benefit: Its daily benefit (the mean of the others if missing, or 1 if the file has none), times its weight.
        count: The number of these claims, which is the sum of their weights.
    """

    seniority: np.ndarray
    age: np.ndarray
    benefit: np.ndarray
    count: float

    @classmethod
    def among(cls, spells: Spells) -> "OpenClaims":
        still_open = spells.take(~spells.event & ~lost_from_sight(spells))
        return cls(
            seniority=still_open.exit,
            age=still_open.ages,
            benefit=still_open.weight * still_open.traits.get("benefit", 1),
            count=float(still_open.weight.sum()),
        )

    def reserve(self, law: Curve, rate: float, until: float = np.inf) -> float:
        """The present value of the benefits still to be paid, up to day `until` of each claim or the end of the law.

        For a claim of seniority s, with S the law at its age and `rate` the yearly discount rate:

            reserve = benefit × Σ over t > s of S(t − 1) / S(s) × (1 + rate) ^ (−(t − s) / 365.25)

        The day of exit is paid. There is no deductible, change of level or invalidity.

        The result is the sum over the claims. Seniorities are in days, and a claim's benefit is its daily amount, or 1
        if the file has none, times its weight.
        """
        age_rows = law.row_of(self.age)
        total = 0.0
        for age_row in np.unique(age_rows):
            of_age = age_rows == age_row
            annuity = Annuity(law.daily(age_row), rate)
            total += annuity.value(self.seniority[of_age], until=until) @ self.benefit[of_age]
        return float(total)

    def share_outlasting(self, law: Curve) -> float:
        """The share of these claims, by benefit, that would be still open when a law for all ages ends:

            Σ benefit × S(last day) / S(s) / Σ benefit

        A claim that is already past the last day counts in full.

        S is the law's survival, s a claim's seniority in days, and its benefit is its daily amount times its weight.
        The share is 0 if there is no benefit.
        """
        total_benefit = self.benefit.sum()
        if total_benefit > 0:
            chances = outlasting(law.daily(), self.seniority)
            return round(chances @ self.benefit / total_benefit, _SHARE_DECIMALS)
        return 0.0
