"""The wording of records/unread_columns.py: columns that are not read, and that could change the result."""

from collections.abc import Sequence

from sojourn.common.errors import cited
from sojourn.common.field_names import field_title
from sojourn.common.notices import Level, Notice
from sojourn.common.phrases import Phrase
from sojourn.records.messages.places import cited_fields

# What a column must hold to be read as each field.
_MEANINGS = {
    "end_date": Phrase(
        "the last day of absence, and not the day on which the file was put away",
        "le dernier jour d'arrêt, et non le jour du classement du dossier",
    ),
    "return_date": Phrase("the first day back at work", "le jour de la reprise du travail"),
    "paid_from": Phrase("the first day paid", "le premier jour indemnisé"),
    "deductible_days": Phrase("the number of unpaid first days", "le nombre de jours de franchise"),
    "days_worked": Phrase("the days back at work since the start", "les jours de reprise depuis le début de l'arrêt"),
    "invalidity_date": Phrase("the day of the passage into invalidity", "le jour du passage en invalidité"),
    "invalidity_benefit": Phrase("the annuity, as an amount a day", "la rente, en montant par jour"),
    "weight": Phrase("the number of cases that a row stands for", "le nombre de cas que représente une ligne"),
    "exit_date": Phrase("the day on which the employee left", "le jour de la sortie du salarié"),
    "exit_reason": Phrase("who left, or why", "l'indication ou le motif d'une sortie"),
    "work_rate": Phrase("the share of full time that is worked", "la part travaillée d'un temps plein"),
    "salary_months": Phrase("the months of salary that a year pays", "le nombre de mois de salaire par an"),
    "children": Phrase("the number of children", "le nombre d'enfants"),
    "child_quarters": Phrase("the quarters of insurance for children", "les trimestres d'assurance pour enfants"),
    "bonus_quarters": Phrase("the bonuses, in quarters", "les bonifications, en trimestres"),
    "active_years": Phrase("the years in the active category", "les années en catégorie active"),
    "active_category": Phrase("yes for the active category", "oui pour la catégorie active"),
    "part_time": Phrase("yes for part time", "oui pour un temps partiel"),
}


def looks_like_field(file: str, headers: Sequence[str], field: str, level: Level) -> Notice:
    """The file lacks `field`, and the unread `headers` look like it, the likeliest first."""
    text = Phrase(
        "{file} gives no {field}, unless under {headers}, of which the result takes no account.",
        "{file} : la donnée « {field} » n'a pas été identifiée. Elle figure peut-être sous {headers}, dont le calcul "
        "ne tient pas compte.",
        file=file,
        field=field_title(field),
        headers=cited_fields(*headers),
    )
    remedy = Phrase(
        "If '{header}' holds {meaning}, read it with --column \"{field}={header}\". If not, confirm with --column "
        "{field}=.",
        "Si '{header}' contient {meaning}, désignez-la par --column \"{field}={header}\". Sinon, confirmez par "
        "--column {field}=.",
        field=field,
        header=headers[0],
        meaning=_MEANINGS[field],
    )
    return Notice("unread-column", text, level, remedy=remedy)


def thirteenth_month_not_counted(file: str, headers: Sequence[str]) -> Notice:
    """`headers` are those of the unread columns that speak of a thirteenth month."""
    text = Phrase(
        "{file}: monthly pay is counted 12 times a year, and no account is taken of {headers}.",
        "{file} : le salaire mensuel est annualisé sur 12 mois, sans tenir compte de {headers}.",
        file=file,
        headers=cited(headers),
    )
    remedy = Phrase(
        "Give --salary-months 13 if everybody has a 13th month, or add a column salary_months. To leave it out, give "
        "--salary-months 12.",
        "Indiquez --salary-months 13 si tous ont un 13e mois, ou ajoutez une colonne salary_months. Pour l'exclure, "
        "indiquez --salary-months 12.",
    )
    return Notice("unread-thirteenth-month", text, "serious", remedy=remedy)


def pay_not_added(file: str, headers: Sequence[str]) -> Notice:
    text = Phrase(
        "{file}: the salary is taken as it stands, without adding {headers}. It is assumed to include all the pay that "
        "counts.",
        "{file} : le salaire est retenu tel quel, sans ajout de {headers}. Il est supposé comprendre tous les éléments "
        "de la rémunération de référence.",
        file=file,
        headers=cited_fields(*headers),
    )
    return Notice("unread-pay", text, "note")
