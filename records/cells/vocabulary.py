"""The headers and the words that French extracts use.

Case, accents and punctuation do not matter. Nor, in a header, do small words such as "de", "du" and "la".
"""


def _words(text: str) -> tuple[str, ...]:
    """A list is written as one text with commas, which is easier to read and to extend than as many texts."""
    return tuple(word.strip() for word in text.split(","))


# For each field, its usual headers beside its own name.
HEADERS: dict[str, tuple[str, ...]] = {
    # Claims, by dates or by durations.
    "claim_id": _words(
        "sinistre, id sinistre, identifiant sinistre, numéro sinistre, n° sinistre, no sinistre, num sinistre,"
        "référence sinistre, n° dossier, numéro dossier, num dossier, id événement, n° événement"
    ),
    "start_date": _words(
        "date survenance, survenance, dt survenance, date sinistre, date début, début, date début arrêt, début arrêt,"
        "date arrêt, dt début, occurrence date"
    ),
    "paid_from": _words(
        "date début indemnisation, début indemnisation, date indemnisation, date première indemnisation,"
        "premier jour indemnisé, date début paiement, début prestation, date début prestation"
    ),
    "end_date": _words("date fin, fin, date fin arrêt, fin arrêt, dt fin, date fin indemnisation, fin indemnisation"),
    "exit_reason": _words("motif sortie, cause sortie, motif fin, motif clôture, motif départ, motif, cause"),
    "birth_date": _words("date naissance, naissance, ddn, dt naissance, né le, date of birth"),
    "daily_benefit": _words("indemnité journalière, ij, montant journalier, montant ij, prestation journalière"),
    "entry": _words("entrée, troncature"),
    "exit": _words("sortie"),
    "event": _words("événement"),
    "weight": _words("poids, pondération, effectif"),
    # Columns that many kinds of file have.
    "risk": _words("risque, type risque, code risque"),
    "employer": _words("employeur, collectivité, type collectivité"),
    "sex": _words("sexe, genre, gender"),
    "category": _words("catégorie, csp, collège"),
    "synthetic": (),
    # Censuses, and price indices.
    "year": _words("année, exercice, an"),
    "employee_id": _words("matricule, id salarié, identifiant salarié, n° salarié"),
    "hire_date": _words("dda, date ancienneté, date embauche, date entrée"),
    "birth_year": _words("année naissance"),
    "hire_year": _words("année embauche, année entrée"),
    "age": (),
    "service": _words("ancienneté, anc, length of service, tenure"),
    "salary": _words("sab, salaire, salaire annuel, salaire annuel brut, salaire brut, rémunération"),
    "work_rate": _words("tx, taux activité, temps travail, quotité, etp"),
    "company": _words("société, entreprise, entité"),
    "exit_date": _words("date sortie, date départ"),
    "from_date": _words("date effet"),
    "index": _words("indice, indice prix, ipc, price index, cpi, IM, indice majoré"),
    # Stoppages, open claims and their payments.
    "person_id": _words("matricule, id agent, identifiant agent, n° agent, agent, id assuré, employee id"),
    "occurrence_date": _words("date survenance, survenance, dt survenance, date sinistre"),
    "stoppage_type": _words("type arrêt, nature arrêt"),
    "cancelled": _words("annulé, annulation, indicateur annulation, canceled"),
    "initial_risk": _words("risque initial, risque associé"),
    "days_worked": _words("jours reprise, jours travaillés"),
    "invalidity_date": _words("date invalidité, date passage invalidité, date mise invalidité"),
    "invalidity_benefit": _words("rente journalière"),
    "payment_date": _words("date paiement, date règlement"),
    "amount": _words("montant, montant réglé, montant payé"),
    "entry_age": _words("âge, âge entrée, âge à l'entrée, âge survenance"),
    # The members of a plan, and the year's movements.
    "member_status": _words("statut bénéficiaire, type bénéficiaire"),
    "pension": _words("rente, rente annuelle, pension annuelle, annual pension"),
    "spouse_birth_date": _words("date naissance conjoint, ddn conjoint"),
    "career_start_age": _words("âge début carrière, âge début activité"),
    "past_work_rate": _words("taux activité moyen, tx moyen"),
    "benefit_paid": _words("prestation versée, indemnité versée, montant versé, prestation payée"),
    # Careers and pay grids.
    "period": _words("période, trimestre, quarter, mois, month"),
    "state": _words("état, position, position statutaire, situation"),
    "grade": (),
    "step": _words("échelon"),
    "gross_index": _words("IB, indice brut"),
    "duration": _words("durée"),
    "next_grade": _words("grade suivant, grade supérieur"),
    "entry_date": _words("date affiliation, date entrée, date titularisation"),
    "grade_date": _words("date grade, date entrée grade"),
    "step_date": _words("date échelon"),
    "children": _words("enfants, nombre enfants, nb enfants"),
    "part_time": _words("temps partiel"),
    "active_category": _words("catégorie active"),
    "bonus_rate": _words("taux primes, taux prime"),
    # Pensions and earnings.
    "pension_date": _words("date liquidation, date effet pension, date retraite, date départ"),
    "reference_pay": _words("traitement, traitement référence, traitement annuel"),
    "service_quarters": _words("trimestres services, trimestres liquidables"),
    "bonus_quarters": _words("bonifications, trimestres bonification"),
    "all_scheme_quarters": _words("durée assurance, trimestres tous régimes"),
    "active_years": _words("années actives, services actifs"),
    "kind": _words("nature, nature pension, type pension, type droit, nature droit, droit"),
    "earnings": _words("revenu, revenus, wages"),
    "claim_date": _words("date demande, date liquidation, date retraite"),
    "death_date": _words("date décès"),
    # The yearly flows of a scheme.
    "payroll": _words("masse salariale, assiette"),
    "contributions": _words("cotisations"),
    "pensions": _words("prestations, benefits"),
    "other_income": _words("autres recettes, autres produits"),
    "expenses": _words("frais, frais gestion"),
    "contributors": _words("cotisants"),
    "retirees": _words("retraités, pensionnés"),
    "interest": _words("taux intérêt, rendement"),
    # Tables of assumptions.
    "rate": _words("taux, qx, q"),
    "survivors": _words("survivants, lx"),
    "maturity": _words("maturité, échéance, terme"),
    "months": _words("mois, nombre mois, nb mois, droits"),
    "per_year": _words("par an, par année, mois par an, mois par année"),
}

# The words that cells hold. Each table gives, for a value that Sojourn uses, the words that mean it.
YES = _words("1, true, vrai, yes, oui, y, o, t, v, x")
NO = _words("0, false, faux, no, non, n, f")
# Exit reasons by which a claim has not ended.
STILL_OPEN = _words("en cours, ouvert, open, ongoing, still open, en arrêt, censuré, censored, non clos")
# Why a claim ended.
CAUSES = {
    "recovery": _words(
        "recovery, recovered, return to work, reprise, reprise travail, reprise du travail, reprise d'activité, "
        "guérison"
    ),
    "invalidity": _words(
        "invalidity, disabled, disability, invalidité, invalide, passage en invalidité, mise en invalidité, retraite "
        "pour invalidité"
    ),
    "death": _words("death, died, dead, deceased, décès, décédé, DC"),
}
# How a stoppage relates to the one before it.
STOPPAGE_TYPES = {
    "initial": _words("initial, initiale, arrêt initial, I, ini"),
    "prolongation": _words("prolongation, extension, P, prol"),
    "relapse": _words("relapse, rechute, R"),
}
# Exit reasons of a census: those of a resignation, and those by which the employee has not left.
RESIGNATION = _words("resignation, resigned, quit, démission, dém")
NO_EXIT = _words("not applicable, active, actif, présent, present, stable, stayed, aucun, sans objet, 0")
# 1 and 2 are the codes of the French national identity number.
SEXES = {
    "M": _words("M, H, male, man, men, homme, hommes, masculin, monsieur, Mr, 1"),
    "F": _words("F, W, female, woman, women, femme, femmes, féminin, madame, Mme, 2"),
}
# Where a member of an annuity plan stands.
MEMBER_STATUSES = {
    "active": _words("active, actif, salarié, employee"),
    "deferred": _words("deferred, différé, radié, ancien salarié"),
    "pensioner": _words("pensioner, retired, retiree, retraité, retraitée, rentier, rentière"),
    "survivor": _words("survivor, réversataire, réversion, conjoint survivant, veuf, veuve"),
}
# Why a pension is paid.
PENSION_KINDS = {
    "old_age": _words("old age, vieillesse, droit direct"),
    "invalidity": _words("invalidity, invalidité"),
    "survivor": _words("survivor, réversion, droit dérivé"),
}
# The exits that the roll-forward of an obligation tells apart.
MOVEMENTS = {
    "retirement": _words(
        "retirement, retired, retraite, départ retraite, départ en retraite, départ à la retraite, mise à la retraite, "
        "mise en retraite, départ volontaire à la retraite, retraite anticipée, early retirement"
    ),
    "death": CAUSES["death"],
    "curtailment": _words("curtailment, réduction, réduction de régime, PSE, plan social"),
    "settlement": _words("settlement, liquidation de régime"),
    "transfer": _words("transfer, transfert, mutation, cession, acquisition"),
}
# The statutory positions of a civil servant.
POSITIONS = {
    "activity": _words("activité, en activité, ACT"),
    "sick_leave": _words("CMO, maladie, maladie ordinaire, congé maladie ordinaire, congé de maladie ordinaire"),
    "injury_leave": _words("CAT, CITIS, AT, accident de service, accident du travail"),
    "long_leave": _words("CLM, CLD, longue maladie, longue durée, congé longue maladie, congé longue durée"),
    "maternity_leave": _words("maternity, maternité, congé maternité, congé de maternité, MAT"),
    "parental_leave": _words("parental, congé parental"),
    "unpaid_leave": _words("disponibilité, dispo"),
    "invalidity": _words("invalidité, INV"),
}
