"""Everything that a reserve is valued from, loaded in one place."""

from dataclasses import dataclass

import numpy as np

from sojourn.bundle.archive import Bundle
from sojourn.common.files import PathLike
from sojourn.common.notices import Progress
from sojourn.common.phrases import Phrase
from sojourn.records.audit import Audit
from sojourn.records.claims.open_claims import OpenClaims, read_open_claims
from sojourn.records.files.sources import Sources
from sojourn.records.reserves.benefit_levels import Benefits, read_benefits
from sojourn.settings.reserves import ReserveSettings
from sojourn.simulation.reserves.basis import Basis, load_basis
from sojourn.simulation.reserves.discounting import Discounting
from sojourn.simulation.reserves.invalidity import Invalidity, read_invalidity
from sojourn.simulation.reserves.messages import claims as messages


@dataclass(frozen=True, eq=False)
class ReserveInputs:
    """The records, laws and settings of a valuation.

    Attributes:
        claims: The claims that are open on the valuation date.
        basis: The maintenance law.
        benefits: The schedules of benefit levels.
        schedule_of_claim: For each claim, the index of its schedule among these.
        invalidity: The invalidity table; None if the reserve covers incapacity alone.
        discounting: The valuation date and rates.
        settings: All the settings.
    """

    claims: OpenClaims
    basis: Basis
    benefits: Benefits
    schedule_of_claim: np.ndarray
    invalidity: Invalidity | None
    discounting: Discounting
    settings: ReserveSettings

    @property
    def audits(self) -> list[Audit]:
        """The account of each file, that of the open claims first."""
        audits = [self.claims.audit, *self.basis.audits, *self.benefits.audits]
        if self.invalidity is not None:
            audits.append(self.invalidity.audit)
        return audits


def load_inputs(
    bundle: Bundle | PathLike, source: Sources, settings: ReserveSettings, progress: Progress
) -> ReserveInputs:
    """Load the law and the tables, then the open claims, whose required columns depend on them."""
    basis = load_basis(bundle, settings)
    benefits = read_benefits(settings.benefits, settings)
    invalidity = None
    if settings.invalidity:
        invalidity = read_invalidity(settings.invalidity, settings.age_limit, settings)

    progress(Phrase("Reading the open claims", "Lecture des sinistres en cours"))
    needs = required_columns(basis.by_age, benefits, settings)
    claims = read_open_claims(source, basis.law.by, basis.law.curves, settings, needs)
    progress(Phrase("Valuing {n:claim|claims}", "Évaluation de {n:sinistre|sinistres}", n=len(claims.rows)))
    return ReserveInputs(
        claims=claims,
        basis=basis,
        benefits=benefits,
        schedule_of_claim=benefits.assign(claims.rows, claims.audit.name),
        invalidity=invalidity,
        discounting=Discounting.of(settings),
        settings=settings,
    )


def required_columns(by_age: bool, benefits: Benefits, settings: ReserveSettings) -> dict[str, Phrase]:
    """The optional columns of the open claims that this valuation cannot do without, each with the reason."""
    reasons = {}
    if benefits.by_risk:
        reasons["risk"] = messages.WHY_RISK_IS_NEEDED
    if by_age or settings.age_limit or settings.invalidity:
        reasons["birth_date"] = messages.WHY_BIRTH_DATE_IS_NEEDED
    return reasons
