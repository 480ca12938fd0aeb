"""The headers and the words of censuses, and of price indices."""

from sojourn.records.cells.vocabulary.common import words

HEADERS: dict[str, tuple[str, ...]] = {
    "year": words("année, exercice, an"),
    "employee_id": words("matricule, id salarié, identifiant salarié, n° salarié"),
    "hire_date": words("dda, date ancienneté, date embauche, date entrée"),
    "birth_year": words("année naissance"),
    "hire_year": words("année embauche, année entrée"),
    "age": (),
    "service": words("ancienneté, anc, length of service, tenure"),
    "salary": words("sab, salaire, salaire annuel, salaire annuel brut, salaire brut, rémunération"),
    "monthly_salary": words(
        "salaire mensuel brut, salaire brut mensuel, rémunération mensuelle brute, rémunération brute mensuelle, "
        "brut mensuel, mensuel brut, gross monthly salary, monthly gross salary"
    ),
    "salary_months": words("nb mois payés, nombre mois payés, nb mois salaire, nombre mois salaire, months paid"),
    "work_rate": words("tx, taux activité, temps travail, quotité, etp"),
    "company": words("société, entreprise, entité"),
    "exit_date": words("date sortie, date départ"),
    "from_date": words("date effet"),
    "index": words("indice, indice prix, ipc, price index, cpi, IM, indice majoré"),
}
# These are tried only where a file has none of a field's `HEADERS`.
LAST_RESORT: dict[str, tuple[str, ...]] = {
    "year": words(
        "millésime, année référence, année effectif, date situation, situation au, date arrêté, arrêté au, "
        "date effectif, effectif au, date clôture, census date, snapshot date"
    ),
    "employee_id": words(
        "mat, matr, matric, n° matricule, no matricule, num matricule, numéro matricule, matricule salarié, "
        "matricule RH, matricule paie, matricule agent, numéro salarié, code salarié, id collaborateur, "
        "employee number, employee no, staff number"
    ),
    "hire_date": words(
        "entré le, entrée le, entré(e) le, embauché le, embauchée le, embauché(e) le, entrée, embauche, dt entrée, "
        "dt embauche, dt ancienneté, date entrée société, date entrée dans la société, date entrée entreprise, "
        "date entrée dans l'entreprise, date entrée groupe, date entrée dans le groupe, date ancienneté groupe, "
        "date arrivée, date recrutement, date of hire, hiring date, seniority date"
    ),
    "salary": words(
        "brut annuel, annuel brut, salaire brut annuel, rémunération annuelle, rémunération annuelle brute, "
        "rémunération brute annuelle, rémunération brute, rab, salaire annuel référence, salaire annuel base, "
        "salaire base annuel, annual salary, gross annual salary, annual gross salary, yearly salary"
    ),
    "monthly_salary": words(
        "salaire mensuel, salaire base mensuel, salaire mensuel base, salaire base mensuel brut, "
        "salaire mensuel brut base, salaire mensuel référence, rémunération mensuelle, base mensuelle, monthly pay"
    ),
    "salary_months": words(
        "nb mois, nbre mois, nombre mois, mensualités, nb mensualités, nombre mensualités, payé sur, mois payés, "
        "mois rémunérés, nbre mois payés, nb mois rémunérés, nombre mois rémunérés"
    ),
    "work_rate": words(
        "taux emploi, tx activité, tx emploi, taux temps travail, quotité travail, quotité temps travail, "
        "pourcentage activité, équivalent temps plein, fte"
    ),
    "from_date": words("date changement, date début poste, date début affectation, date affectation, effective date"),
    "company": words("raison sociale, entité juridique, code société, nom société, filiale, sté"),
    "exit_date": words(
        "sorti le, sortie le, sorti(e) le, parti le, parti(e) le, dt sortie, date sortie société, "
        "date sortie des effectifs, date radiation, date rupture, leaving date, termination date"
    ),
}
# A file that has the second field does without the first.
STANDS_IN_FOR = {"monthly_salary": "salary", "salary_months": "salary"}

# Exit reasons of a census: those of a resignation, and those by which the employee has not left.
RESIGNATION = words("resignation, resigned, quit, démission, dém")
NO_EXIT = words(
    "not applicable, active, actif, présent, présente, present, stable, stayed, resté, en poste, en activité, en cours,"
    "toujours présent, non sorti, employed, aucun, néant, sans objet, 0, 0.0, non, no, faux, false"
)
# With this word, --turnover-reason counts the exits that have no reason.
ANY_UNEXPLAINED_EXIT = "unknown"

# The words below are looked for within a header, a cell or the name of a sheet.

# By field, the words of a header whose column may hold the same thing; and those that show it to hold something else.
RIVAL_WORDS = {
    "hire_date": words("ancienneté, anc, entrée, entré, embauche, embauché, recrutement, arrivée, seniority, hire"),
    "salary": words("salaire, sal, rémunération, rému, brut, sab, rab, salary, pay"),
    "work_rate": words("taux activité, taux d'activité, taux emploi, taux d'emploi, quotité, work rate"),
}
NOT_RIVAL_WORDS = {
    "hire_date": words(
        "poste, grade, échelon, fonction, emploi, métier, catégorie, statut, coefficient, classification, niveau, "
        "service, équipe, établissement, site, régime, mutuelle, prévoyance, visite, médaille, prime, france, "
        "salaire, rémunération, montant, vie active, carrière, job, position, role"
    ),
    "salary": words(
        "net, imposable, chargé, charges, coût, plafonné, tranche, minimum, mini, minima, conventionnel, marché, "
        "embauche, initial, starting, market"
    ),
    "work_rate": words("moyen, moyenne, past, mean, average"),
}
SENIORITY = words("ancienneté, anc, dda, seniority")
PART_OF_PAY = words("base, fixe, hors, prime, primes, variable, bonus, basic, fixed")
EARLIER_TIME = words(
    "N-1, N-2, précédent, précédente, ancien, ouverture, début d'année, début d'exercice, 01/01, previous, prior, "
    "last year"
)
FULL_TIME = words(
    "temps plein, plein temps, temps complet, tps plein, etp, eqtp, fte, full time, base 100, à 100, 100%"
)

# By the times that it is paid in a year, the words of a header that give the period of pay.
PERIODS_OF_PAY = {
    2: words("semestriel, semestrielle, semestre, half yearly"),
    4: words("trimestriel, trimestrielle, trimestre, quarterly, quarter"),
    52: words("hebdomadaire, hebdo, semaine, weekly, week"),
}
BY_HOUR_OR_DAY = words("horaire, heure, journalier, journalière, jour, hourly, hour, daily, day")
# With one of these, a header that names such a period still holds yearly or monthly pay.
BY_YEAR_OR_MONTH = words(
    "annuel, annuelle, annualisé, annualisée, an, annual, yearly, year, mensuel, mensuelle, mensualisé, mensualisée, "
    "mois, monthly, month"
)
MEAN = words("moyen, moyenne, mean, average")

# Those who are there, and those who have gone.
PRESENT = words(
    "présent, présente, présents, présence, actif, actifs, active, en poste, en activité, inscrit, effectif, "
    "effectifs, employed"
)
GONE = words(
    "sorti, sortie, sortis, sorties, sortant, sortants, parti, partie, partis, départ, départs, radié, radiée, radiés, "
    "inactif, inactive, inactifs, démissionnaire, licencié, licenciée, décédé, décédée, anciens salariés, left, "
    "leaver, leavers, terminated, exits"
)
# With one of these, a name speaks of something else than those who have gone, or not of them alone.
NOT_ONLY_GONE = words("hors, sans, non, avec, et, dont, inclus, entrées, prévu, prévue, prévus, prévues, anticipé, and")
STATUS = words("statut, situation, état, position, status")
# All else that the header of such a column may hold. "Badge actif" and "Statut mutuelle" are of something else.
AROUND_PRESENCE = words(
    "salarié, collaborateur, agent, contrat, emploi, administrative, RH, paie, société, entreprise, est, a, toujours, "
    "encore, au, aux, dans, de, des, du, d, e, l, la, le, fin, cours, année, exercice, période, date, clôture, "
    "décembre, déc, N, O, oui, non, top, flag, indicateur, code, is, has, still, at, year, end, employee, employment"
)
