"""The headers and the words of the members of a plan, and of the year's movements."""

from sojourn.records.cells.vocabulary.claims import CAUSES
from sojourn.records.cells.vocabulary.common import words

LAST_RESORT: dict[str, tuple[str, ...]] = {}
HEADERS: dict[str, tuple[str, ...]] = {
    "member_status": words("statut bénéficiaire, type bénéficiaire"),
    "pension": words("rente, rente annuelle, pension annuelle, annual pension"),
    "spouse_birth_date": words("date naissance conjoint, ddn conjoint"),
    "career_start_age": words("âge début carrière, âge début activité"),
    "past_work_rate": words("taux activité moyen, tx moyen"),
    "benefit_paid": words("prestation versée, indemnité versée, montant versé, prestation payée"),
}

# Where a member of an annuity plan stands.
MEMBER_STATUSES = {
    "active": words("active, actif, salarié, employee"),
    "deferred": words("deferred, différé, radié, ancien salarié"),
    "pensioner": words("pensioner, retired, retiree, retraité, retraitée, rentier, rentière"),
    "survivor": words("survivor, réversataire, réversion, conjoint survivant, veuf, veuve"),
}
# The exits that the roll-forward of an obligation tells apart.
MOVEMENTS = {
    "retirement": words(
        "retirement, retired, retraite, départ retraite, départ en retraite, départ à la retraite, mise à la retraite, "
        "mise en retraite, départ volontaire à la retraite, retraite anticipée, early retirement"
    ),
    "death": CAUSES["death"],
    "curtailment": words("curtailment, réduction, réduction de régime, PSE, plan social"),
    "settlement": words("settlement, liquidation de régime"),
    "transfer": words("transfer, transfert, mutation, cession, acquisition"),
}
