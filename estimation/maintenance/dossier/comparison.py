"""The graduated law beside a reference table or an earlier bundle's law, in survivors and remaining days.

See docs/dossier.md.
"""

from collections.abc import Iterable, Sequence

import numpy as np
import pandas as pd

from sojourn.bundle.annuities import Annuity
from sojourn.bundle.archive import Bundle, choose_law
from sojourn.bundle.curves import Curve
from sojourn.bundle.durations import RADIX, DurationLaw
from sojourn.common.segments import Segment
from sojourn.estimation.maintenance.graduation.reference import Reference
from sojourn.records.claims.spells import Spells


def beside_reference(law: Curve, reference: Reference, spells: Spells) -> pd.DataFrame:
    """A law for all ages beside the reference, at the end of each of the reference's months.

    The reference is averaged over the ages of these claims, or read at --reference-age if that is given. Remaining days
    stop with the shorter of the two laws.
    """
    other = reference.for_claims(spells)
    table = _side_by_side(law, other, days=other.edges, until=min(law.last_day, other.last_day))
    return table.assign(period=np.searchsorted(other.edges, table["day"]))


def beside_parent(law: Curve, parent_law: Curve, spells: Spells, period: int) -> pd.DataFrame:
    """A law for all ages beside that of the earlier bundle, at the end of each period. Each runs to its own end.

    With t₀ the later of their first days, each law has, on the days t that both know:

        survivors(t)     = 10,000 × S(t) / S(t₀)
        residual days(t) = Σ over u > t of S(u − 1) / S(t)
        period           = ⌈t / period⌉,   where `period` is in days

    If the earlier law is by age, its S is the mean of those of the claims `spells`, each at its own age.
    """
    other = _averaged_over_ages(parent_law, spells)
    table = _side_by_side(law, other, days=law.period_ends(period), until=np.inf)
    # The law's last day may fall within a period, so the division rounds up.
    return table.assign(period=(table["day"] + period - 1) // period)


def parent_laws(
    parent: Bundle, segments: Iterable[Segment], by: Sequence[str], name: str | None = None
) -> dict[Segment, Curve]:
    """The earlier bundle's retained law, or the one of that `name`, for each segment that it covers.

    That bundle may be segmented on fewer columns than `by`, and in any order.
    """
    _, law = choose_law(parent, "maintenance", name)
    if not isinstance(law, DurationLaw) or not set(law.by) <= set(by):
        return {}
    curves = {}
    for segment in segments:
        parent_segment = tuple(segment[by.index(column)] for column in law.by)
        if parent_segment in law.curves:
            curves[segment] = law.curves[parent_segment]
    return curves


def _side_by_side(law: Curve, other: Curve, days: np.ndarray, until: float) -> pd.DataFrame:
    """Two laws on those of `days` that both know. With t₀ the later of their first days:

        survivors(t)     = 10,000 × S(t) / S(t₀)
        residual days(t) = Σ over t < u ≤ until of S(u − 1) / S(t)

    The day of exit counts among the residual days, which are not discounted.

    S(t) is a law's chance that a claim lasts more than t days. The columns of `other` end in "_other".
    """
    start = max(law.first_day, other.first_day)
    days = days[(days >= start) & (days <= min(law.last_day, other.last_day))]
    columns = {"day": days}
    for suffix, curve in (("", law), ("_other", other)):
        daily = curve.daily()
        survival_from_start = np.cumprod(np.append(1, 1 - daily[start:]))
        columns[f"survivors{suffix}"] = RADIX * survival_from_start[days - start]
        columns[f"residual_days{suffix}"] = Annuity(daily).value(days, until=until)
    return pd.DataFrame(columns)


def _averaged_over_ages(law: Curve, spells: Spells) -> Curve:
    """A law by age as one law for these claims. A claim of unknown age takes the middle age of the law.

        S(t) = Σ over ages of claims(age) × S(age, t) / the number of claims

    Claims count for their weight. The result has one rate for each day: 1 − S(t) / S(t − 1).
    """
    if law.ages is None:
        return law
    claims_by_age = np.bincount(law.row_of(spells.ages), spells.weight, len(law.ages))
    survivors = claims_by_age @ np.array([law.survival(row) for row in range(len(law.ages))])
    staying = np.divide(survivors[1:], survivors[:-1], out=np.zeros(law.last_day), where=survivors[:-1] > 0)
    return Curve(edges=np.arange(law.last_day + 1), rates=1 - staying[None], first_day=law.first_day)
