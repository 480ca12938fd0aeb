"""The headers and the words of careers, pay grids and pensions."""

from sojourn.records.cells.vocabulary import census
from sojourn.records.cells.vocabulary.common import words

# These are tried only where a file has none of a field's `HEADERS`.
LAST_RESORT: dict[str, tuple[str, ...]] = {
    "person_id": words(
        "individu, id individu, identifiant individu, id personne, identifiant personne, "
        "n° matricule, no matricule, num matricule, numéro matricule, matricule agent, numéro agent"
    ),
    "state": words(
        "statut, status, code état, code situation, code position, situation professionnelle, statut activité, "
        "situation administrative, position administrative"
    ),
    "children": words("nb enf, nbre enf, nbr enf, nbre enfants, nbr enfants, enfants élevés, nombre enfants élevés"),
    "pension_date": words(
        "date départ retraite, date mise à la retraite, date effet retraite, date jouissance, date entrée jouissance, "
        "dt liquidation, liquidation"
    ),
    "reference_pay": words(
        "traitement annuel brut, traitement brut annuel, traitement indiciaire annuel, traitement indiciaire brut "
        "annuel, traitement indiciaire annuel brut, traitement annuel référence, TIB annuel"
    ),
    "service_quarters": words(
        "trimestres service, trim services, trim liquidables, nb trimestres services, nombre trimestres services, "
        "nb trimestres liquidables, nombre trimestres liquidables, trimestres services effectifs, "
        "durée services (trimestres), services (trimestres)"
    ),
    "bonus_quarters": words("trimestres bonifications, trim bonification, bonifications (trimestres)"),
    "all_scheme_quarters": words(
        "durée assurance tous régimes, durée assurance totale, durée assurance (trimestres), trimestres assurance, "
        "durée assurance tous régimes (trimestres), trim tous régimes, nb trimestres tous régimes, "
        "nombre trimestres tous régimes"
    ),
    "child_quarters": words("trimestres enfants, trimestres pour enfants"),
    "active_years": words("années services actifs, années catégorie active, services actifs (années)"),
    "invalidity_rate": words("taux invalidité"),
    "contributed_quarters": words("trimestres cotisés, durée cotisée (trimestres)"),
    "surcote_quarters": words("trimestres surcote"),
}
# These too are of last resort, but only for some readers. Among claims, "Identifiant" may be that of a row; and in a
# price index, "Année" is not the month.
VAGUE_HEADERS = {
    "person_id": words("identifiant, ident, id"),
    "period": words(
        "année, an, year, exercice, millésime, année référence, année observation, date observation, date arrêté"
    ),
}
HEADERS: dict[str, tuple[str, ...]] = {
    # Careers and pay grids.
    "period": words("période, trimestre, quarter, mois, month"),
    "state": words("état, position, position statutaire, situation"),
    "start_period": words("année début, trimestre début, mois début, période début, start year, start month, start"),
    "end_period": words("année fin, trimestre fin, mois fin, période fin, end year, end month, end"),
    # A decree has one column for the grades and their steps.
    "grade": words("grades, libellé grade, grades et échelons, grade et échelon"),
    "step": words("échelon, échelons, n° échelon, grades et échelons, grade et échelon"),
    "gross_index": words("IB, indice brut, indices bruts, indice brut (IB)"),
    "index": (*census.HEADERS["index"], *words("indices majorés, indice majoré (IM), INM")),
    "duration": words(
        "durée, durées, durée échelon, durée dans l'échelon, durée unique, durée (mois), durée (ans), durée (années)"
    ),
    "next_grade": words("grade suivant, grade supérieur"),
    "entry_date": words("date affiliation, date entrée, date titularisation"),
    "grade_date": words("date grade, date entrée grade"),
    "step_date": words("date échelon"),
    "children": words("enfants, nombre enfants, nb enfants"),
    "part_time": words("temps partiel"),
    "active_category": words("catégorie active"),
    "bonus_rate": words("taux primes, taux prime"),
    # Pensions and earnings.
    "pension_date": words("date liquidation, date effet pension, date retraite, date départ"),
    "reference_pay": words("traitement, traitement référence, traitement annuel"),
    "service_quarters": words("trimestres services, trimestres liquidables"),
    "bonus_quarters": words("bonifications, trimestres bonification"),
    "all_scheme_quarters": words("durée assurance, trimestres tous régimes"),
    "active_years": words("années actives, services actifs"),
    "kind": words("nature, nature pension, type pension, type droit, nature droit, droit"),
    "earnings": words("revenu, revenus, wages"),
    "claim_date": words("date demande, date liquidation, date retraite"),
    "death_date": words("date décès"),
}

# What people and programs write for a value that is not known, beside NA, NULL and the like. In lower case.
NOT_KNOWN = words(
    "<na>, (null), <null>, n.a., n.d., n/d, ?, --, –, —, inconnu, inconnue, non renseigné, non renseignée, "
    "non renseigne, manquant, unknown, missing, (vide), (blank)"
)
# These often mean the same, but may be true codes: NC is also "non cadre".
MAYBE_NOT_KNOWN = words(
    "NR, ND, NC, NSP, non communiqué, non connu, non disponible, non déterminé, indéterminé, ne sait pas"
)
# Why a pension is paid.
PENSION_KINDS = {
    "old_age": words("old age, vieillesse, droit direct"),
    "invalidity": words("invalidity, invalidité"),
    "survivor": words("survivor, réversion, droit dérivé"),
}
# The statutory positions of a civil servant.
POSITIONS = {
    "activity": words("activité, en activité, ACT"),
    "sick_leave": words("CMO, maladie, maladie ordinaire, congé maladie ordinaire, congé de maladie ordinaire"),
    "injury_leave": words("CAT, CITIS, AT, accident de service, accident du travail"),
    "long_leave": words("CLM, CLD, longue maladie, longue durée, congé longue maladie, congé longue durée"),
    "maternity_leave": words("maternity, maternité, congé maternité, congé de maternité, MAT"),
    "parental_leave": words("parental, congé parental"),
    "unpaid_leave": words("disponibilité, dispo"),
    "invalidity": words("invalidité, INV"),
}
