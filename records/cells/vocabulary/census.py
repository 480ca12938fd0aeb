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
    "work_rate": words("tx, taux activité, temps travail, quotité, etp"),
    "company": words("société, entreprise, entité"),
    "exit_date": words("date sortie, date départ"),
    "from_date": words("date effet"),
    "index": words("indice, indice prix, ipc, price index, cpi, IM, indice majoré"),
}

# Exit reasons of a census: those of a resignation, and those by which the employee has not left.
RESIGNATION = words("resignation, resigned, quit, démission, dém")
NO_EXIT = words("not applicable, active, actif, présent, present, stable, stayed, aucun, sans objet, 0")
