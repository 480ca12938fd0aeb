"""The headers and the words of the members of a plan, and of the year's movements."""

from sojourn.records.cells.vocabulary.claims import CAUSES
from sojourn.records.cells.vocabulary.common import words

HEADERS: dict[str, tuple[str, ...]] = {
    "member_status": words("statut bénéficiaire, type bénéficiaire"),
    "pension": words("rente, rente annuelle, pension annuelle, annual pension"),
    "spouse_birth_date": words("date naissance conjoint, ddn conjoint"),
    "career_start_age": words("âge début carrière, âge début activité"),
    "past_work_rate": words("taux activité moyen, tx moyen"),
    "benefit_paid": words("prestation versée, indemnité versée, montant versé, prestation payée"),
}
# These are tried only where a file has none of a field's `HEADERS`.
LAST_RESORT: dict[str, tuple[str, ...]] = {
    "pension": words(
        "rente annuelle brute, montant rente, montant annuel rente, rente mensuelle, rente mensuelle brute, "
        "pension mensuelle, montant mensuel rente, rente par mois, monthly pension, rente trimestrielle, "
        "rente trimestrielle brute, pension trimestrielle, montant trimestriel rente, rente par trimestre, "
        "quarterly pension, yearly pension, rente semestrielle"
    ),
}

# By the instalments in a year, the words of a header that say what period an amount of pension is for.
PERIODS_OF_A_PENSION = {
    1: words("annuel, annuelle, annuels, annualisé, annualisée, an, annual, yearly, year"),
    2: words("semestriel, semestrielle, semestre"),
    4: words("trimestriel, trimestrielle, trimestriels, trimestre, quarterly, quarter"),
    12: words("mensuel, mensuelle, mensuels, mensualité, mois, monthly, month"),
}
# The words of a header whose column says how often a pension is paid.
FREQUENCY_OF_PAYMENT = words("périodicité, fractionnement, fréquence, frequency")
# The words, at either end of the name of a sheet or of a file, that are no part of the name of a company.
WORDS_OF_ANY_CENSUS = words(
    "effectif, effectifs, personnel, salariés, liste, fichier, export, extraction, données, registre, census, staff, "
    "employees, au, de, des, du, fin, décembre, déc, sorties, mouvements, exits, movements"
)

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
    "transfer": words(
        "transfer, transferred, transfert, transféré, transférée, mutation, muté, mutée, cession, acquisition"
    ),
}
