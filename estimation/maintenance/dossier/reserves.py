"""The open claims of a segment, valued under each law that the dossier compares. See docs/dossier.md."""

from dataclasses import asdict, dataclass

from sojourn.bundle.curves import Curve
from sojourn.estimation.maintenance.dossier.open_claims import OpenClaims
from sojourn.estimation.maintenance.dossier.prudence import NewAnnuities, prudence
from sojourn.estimation.maintenance.graduation.laws import Graduation
from sojourn.estimation.maintenance.graduation.reference import Reference
from sojourn.estimation.maintenance.segment_fit import SegmentFit


@dataclass(frozen=True)
class Valuation:
    """What all the segments are valued with.

    Attributes:
        rate: The yearly discount rate.
        reference: The reference table, if one was given.
        annuities: The value of new invalidity annuities, if a table of them was given.
    """

    rate: float
    reference: Reference | None
    annuities: NewAnnuities | None


def open_reserves(
    fit: SegmentFit, graduation: Graduation, parent_law: Curve | None, valuation: Valuation
) -> dict[str, float]:
    """One segment's row of open_reserves.csv.

    Two laws that are compared stop on the same day, so that the gap between them is not that of their lengths. The
    earlier bundle's law is the exception: it runs to its own end, as it did in the reserves that were booked on it.
    """
    open_claims = OpenClaims.among(fit.spells)
    rate = valuation.rate
    retained = graduation.retained.curve
    all_ages = graduation.all_ages.curve
    errors = prudence(open_claims, retained, rate, valuation.annuities)
    last_day_with_raw = min(fit.raw.curve.last_day, all_ages.last_day)
    row = {
        "claims": open_claims.count,
        "reserve": open_claims.reserve(retained, rate),
        "estimation_error": errors.estimation_error,
        "outlasting": open_claims.share_outlasting(all_ages),
        "raw_reserve": open_claims.reserve(fit.raw.curve, rate, until=last_day_with_raw),
        "graduated_reserve": open_claims.reserve(all_ages, rate, until=last_day_with_raw),
    }
    reference = valuation.reference
    if reference:
        last_day_with_reference = min(retained.last_day, reference.curve.last_day)
        # Each claim is read at its own age, unless --reference-age sets one for all.
        reference_law = reference.curve if reference.age is None else reference.for_claims(fit.spells)
        row["reserve_like_reference"] = open_claims.reserve(retained, rate, until=last_day_with_reference)
        row["reference_reserve"] = open_claims.reserve(reference_law, rate, until=last_day_with_reference)
    if parent_law:
        row["parent_reserve"] = open_claims.reserve(parent_law, rate)
    return row | {name: amount for name, amount in asdict(errors).items() if amount is not None}
