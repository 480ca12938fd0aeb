"""What a reader calls the fields of a file and the covariates of a law, in place of their names."""

from sojourn.common.phrases import Phrase, Text

SEXES = {"M": Phrase("Men", "Hommes"), "F": Phrase("Women", "Femmes")}
_CLAIMS = {
    "claim_id": Phrase("claim number", "numéro de sinistre"),
    "start_date": Phrase("start date", "date de début"),
    "occurrence_date": Phrase("date of occurrence", "date de survenance"),
    "paid_from": Phrase("first day paid", "date de début d'indemnisation"),
    "end_date": Phrase("end date", "date de fin"),
    "return_date": Phrase("date of return to work", "date de reprise"),
    "exit_reason": Phrase("reason for exit", "motif de sortie"),
    "daily_benefit": Phrase("daily benefit", "indemnité journalière"),
    "entry": Phrase("duration at entry", "ancienneté à l'entrée en observation"),
    "exit": Phrase("duration at exit", "ancienneté à la sortie"),
    "event": Phrase("exit indicator", "indicateur de sortie"),
    "weight": Phrase("weight", "pondération"),
    "stoppage_type": Phrase("type of stoppage", "type d'arrêt"),
    "cancelled": Phrase("cancellation mark", "indicateur d'annulation"),
    "risk": Phrase("risk", "risque"),
    "secondary_risks": Phrase("secondary risks", "risques secondaires"),
    "initial_risk": Phrase("initial risk", "risque initial"),
    "deductible_days": Phrase("deductible in days", "franchise en jours"),
    "claim_status": Phrase("claim status", "statut du sinistre"),
    "days_worked": Phrase("days worked", "jours travaillés"),
    "invalidity_date": Phrase("date of invalidity", "date de passage en invalidité"),
    "invalidity_benefit": Phrase("daily invalidity benefit", "rente journalière d'invalidité"),
    "payment_date": Phrase("date of payment", "date de règlement"),
    "amount": Phrase("amount", "montant"),
    "entry_age": Phrase("age at entry", "âge à l'entrée"),
}
_PEOPLE = {
    "person_id": Phrase("personal identifier", "identifiant individuel"),
    "birth_date": Phrase("date of birth", "date de naissance"),
    "birth_year": Phrase("year of birth", "année de naissance"),
    "death_date": Phrase("date of death", "date de décès"),
    "age": Phrase("age", "âge"),
    "sex": Phrase("sex", "sexe"),
    "category": Phrase("category", "catégorie"),
    "employer": Phrase("employer", "employeur"),
    "year": Phrase("year", "année"),
    "synthetic": Phrase("mark of synthetic data", "indicateur de données synthétiques"),
}
_CENSUSES = {
    "employee_id": Phrase("employee number", "matricule"),
    "company": Phrase("company", "société"),
    "hire_date": Phrase("hire date", "date d'embauche"),
    "hire_year": Phrase("year of hire", "année d'embauche"),
    "exit_date": Phrase("exit date", "date de sortie"),
    "from_date": Phrase("effective date", "date d'effet"),
    "service": Phrase("service", "ancienneté"),
    "pay": Phrase("pay", "salaire"),
    "salary": Phrase("salary", "salaire"),
    "monthly_salary": Phrase("monthly salary", "salaire mensuel"),
    "salary_months": Phrase("number of months paid", "nombre de mois payés"),
    "work_rate": Phrase("work rate", "taux d'activité"),
    "past_work_rate": Phrase("mean past work rate", "taux d'activité moyen passé"),
    "member_status": Phrase("member's status", "statut du bénéficiaire"),
    "pension": Phrase("pension", "pension"),
    "spouse_birth_date": Phrase("spouse's date of birth", "date de naissance du conjoint"),
    "career_start_age": Phrase("age at the start of the career", "âge de début de carrière"),
    "benefit_paid": Phrase("benefit paid", "prestation versée"),
}
_CAREERS = {
    "period": Phrase("period", "période"),
    "start_period": Phrase("first period", "période de début"),
    "end_period": Phrase("last period", "période de fin"),
    "state": Phrase("state", "état"),
    "duration": Phrase("duration", "durée"),
    "grade": Phrase("grade", "grade"),
    "next_grade": Phrase("next grade", "grade suivant"),
    "step": Phrase("step", "échelon"),
    "index": Phrase("index", "indice"),
    "gross_index": Phrase("gross index", "indice brut"),
    "entry_date": Phrase("date of joining", "date d'affiliation"),
    "grade_date": Phrase("date of entry into the grade", "date d'entrée dans le grade"),
    "step_date": Phrase("date of entry into the step", "date d'entrée dans l'échelon"),
    "time_in_grade": Phrase("time in the grade", "ancienneté dans le grade"),
    "time_in_step": Phrase("time in the step", "ancienneté dans l'échelon"),
    "count": Phrase("headcount", "effectif"),
    "children": Phrase("number of children", "nombre d'enfants"),
    "young_child": Phrase("presence of a young child", "présence d'un jeune enfant"),
    "child_age": Phrase("age of the youngest child", "âge du dernier enfant"),
    "last_birth_date": Phrase("date of the last child's birth", "date de naissance du dernier enfant"),
    "part_time": Phrase("part time", "temps partiel"),
    "active_category": Phrase("active category", "catégorie active"),
    "bonus_rate": Phrase("rate of bonuses", "taux de primes"),
}
_PENSIONS = {
    "kind": Phrase("kind of pension", "nature de la pension"),
    "pension_date": Phrase("date of retirement", "date de liquidation"),
    "claim_date": Phrase("date of claiming", "date de demande de la pension"),
    "reference_pay": Phrase("reference pay", "traitement de référence"),
    "earnings": Phrase("earnings", "revenus"),
    "service_quarters": Phrase("quarters of service", "trimestres de services"),
    "bonus_quarters": Phrase("bonus quarters", "trimestres de bonification"),
    "all_scheme_quarters": Phrase("quarters in all schemes", "durée d'assurance tous régimes"),
    "child_quarters": Phrase("quarters for children", "trimestres pour enfants"),
    "contributed_quarters": Phrase("quarters contributed", "trimestres cotisés"),
    "surcote_quarters": Phrase("quarters of surcote", "trimestres de surcote"),
    "duration_quarters": Phrase("quarters of insurance in the scheme", "durée d'assurance dans le régime"),
    "other_quarters": Phrase("quarters in other schemes", "trimestres dans d'autres régimes"),
    "active_quarters": Phrase("quarters in the active category", "trimestres de services actifs"),
    "sick_quarters": Phrase("quarters of sick leave", "trimestres de congé de maladie"),
    "unpaid_quarters": Phrase("quarters of unpaid leave", "trimestres de disponibilité"),
    "quarters_before_20": Phrase("quarters before the age of 20", "trimestres validés avant 20 ans"),
    "started_before": Phrase("age limit of the start of work", "borne d'âge de début d'activité"),
    "active_15_years_date": Phrase("date of 15 years of active service", "date des 15 ans de services actifs"),
    "spouse_claim_date": Phrase("spouse's date of claiming", "date de demande du conjoint"),
    "spouse_pia": Phrase("spouse's own benefit", "pension propre du conjoint"),
    "active_years": Phrase("years in the active category", "années de services actifs"),
    "invalidity_rate": Phrase("degree of invalidity", "taux d'invalidité"),
}
_TABLES = {
    "scenario": Phrase("scenario", "scénario"),
    "payroll": Phrase("payroll", "masse salariale"),
    "contributions": Phrase("contributions", "cotisations"),
    "pensions": Phrase("pensions", "prestations"),
    "other_income": Phrase("other income", "autres produits"),
    "expenses": Phrase("expenses", "frais de gestion"),
    "contributors": Phrase("contributors", "cotisants"),
    "retirees": Phrase("retirees", "retraités"),
    "interest": Phrase("interest rate", "taux d'intérêt"),
    "inflation": Phrase("inflation", "inflation"),
    "rate": Phrase("rate", "taux"),
    "survivors": Phrase("survivors", "survivants"),
    "maturity": Phrase("maturity", "maturité"),
    "months": Phrase("months of pay", "mois de salaire"),
    "per_year": Phrase("months per year of service", "mois par année d'ancienneté"),
    "level": Phrase("level of benefit", "niveau d'indemnisation"),
    "until_day": Phrase("last day", "dernier jour"),
    "age label": Phrase("age band", "tranche d'âge"),
    "service label": Phrase("service band", "tranche d'ancienneté"),
}
_TITLES = _CLAIMS | _PEOPLE | _CENSUSES | _CAREERS | _PENSIONS | _TABLES


def field_title(name: str) -> Text:
    """A field as it stands inside a sentence, with no article. Any other name is the user's own, and is kept.

    >>> field_title("birth_date").say("fr"), field_title("code_region")
    ('date de naissance', 'code_region')
    """
    return _TITLES.get(name, name)


def capitalised(text: Text) -> Text:
    """A phrase with a capital first, as it heads a row or a column. A plain string is the user's own, and is kept.

    >>> capitalised(field_title("age")).say("fr"), capitalised("code_region")
    ('Âge', 'code_region')
    """
    if isinstance(text, str):
        return text
    english = text.say("en")
    french = text.say("fr")
    return Phrase(english[:1].upper() + english[1:], french[:1].upper() + french[1:])
