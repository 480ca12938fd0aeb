"""What is said of the census of a valuation, and of the year's movements."""

from collections.abc import Iterable, Sequence
from datetime import date

from sojourn.common.errors import InputError, cited, quoted
from sojourn.common.notices import Notice
from sojourn.common.phrases import Phrase, Text, joined
from sojourn.records.audit import Reason
from sojourn.records.messages.places import cited_fields, first_at

OTHER_YEAR = Phrase("the census of another year", "effectif d'une autre année")
OTHER_DAY = Phrase("the census of another date", "effectif d'une autre date")
LEFT_BEFORE_VALUATION = Phrase("left on or before the valuation date", "sorti au plus tard à la date d'évaluation")
HIRED_AFTER_VALUATION = Phrase("hired after the valuation date", "embauché après la date d'évaluation")
NO_WORK_RATE = Reason(
    Phrase("work_rate is empty or zero", "work_rate est vide ou nul"),
    Phrase("missing or zero work rate", "taux d'activité manquant ou nul"),
)
NEGATIVE_PAYMENT = Phrase("a payment is negative", "prestation versée négative")
REPEATED_PAYMENT = Reason(
    Phrase("repeats an earlier row; add up two equal payments", "doublon ; additionnez deux versements égaux"),
    Phrase("payment listed twice", "versement en double"),
)


def unknown_status(statuses: Sequence[str]) -> Reason:
    return Reason(
        Phrase("member_status is none of {words}", "member_status n'est pas parmi {words}", words=statuses),
        Phrase("member's status not recognised", "statut du bénéficiaire non reconnu"),
    )


USED_BY_FITTED_LAWS = Phrase("The fitted laws use it.", "Les lois ajustées l'utilisent.")
WHAT_PENSION_IS = Phrase(
    "It is the yearly pension of those who are not active.",
    "Il s'agit de la rente annuelle des anciens salariés et réversataires.",
)
REASON_OR_PAYMENT = Phrase(
    "It needs exit_reason, benefit_paid or both.", "Il lui faut exit_reason, benefit_paid ou les deux."
)
_GIVE_CENSUS_OF_DATE = Phrase(
    "Give the census of that date, or correct valuation_date.",
    "Fournissez le fichier arrêté à cette date, ou corrigez valuation_date.",
)


CORRECT_THE_FILE = Phrase("Correct the file.", "Corrigez le fichier.")


# The census of a valuation, and the movements between two.


def nobody_to_value(file: str, day: date) -> InputError:
    text = Phrase(
        "{file} has nobody to value on {day}. Check valuation_date.",
        "{file} ne contient personne à évaluer au {day}. Vérifiez valuation_date.",
        file=file,
        day=day,
    )
    return InputError(text, code="nobody-to-value", setting="valuation_date")


def no_census_of_year(file: str, years: Iterable[int], wanted: int) -> InputError:
    text = Phrase(
        "{file} has the censuses of {years}, and none of {wanted}. Check valuation_date.",
        "{file} contient les effectifs de {years}, mais pas celui de {wanted}. Vérifiez valuation_date.",
        file=file,
        years=quoted(years),
        wanted=str(wanted),
    )
    return InputError(text, code="no-census-of-year", setting="valuation_date")


def census_of_another_year(file: str, year: int, day: date) -> Notice:
    """`year` is that of the census, before or after that of the valuation `day`."""
    if year < day.year:
        gap = Phrase("it is {n:year|years} old", "{n:an|ans} plus tard", n=day.year - year)
    else:
        gap = Phrase("it is {n:year|years} later", "{n:an|ans} plus tôt", n=year - day.year)
    text = Phrase(
        "{file} is the census of {year}, but is valued on {day}: {gap}. Its people and their pay are not those of "
        "that date.",
        "{file} décrit l'effectif de {year}, alors que l'évaluation est faite au {day}, soit {gap}. La population et "
        "les salaires ne sont pas ceux de cette date.",
        file=file,
        year=str(year),
        day=day,
        gap=gap,
    )
    return Notice("census-year", text, "serious", remedy=_GIVE_CENSUS_OF_DATE)


def census_months_old(file: str, months: int, day: date, *, is_serious: bool) -> Notice:
    text = Phrase(
        "{file} is dated {n} months before {day}, the day on which it is valued. Its people and their pay are not "
        "those of that date.",
        "{file} est arrêté {n} mois avant la date d'évaluation, le {day}. La population et les salaires ne sont pas "
        "ceux de cette date.",
        file=file,
        n=months,
        day=day,
    )
    return Notice("census-year", text, "serious" if is_serious else "warning", remedy=_GIVE_CENSUS_OF_DATE)


def hires_stop_early(file: str, silence: float, hires: int, years: int, day: date) -> Notice:
    """`silence` is the years with no movement, and `hires` counts those of the `years` before it."""
    text = Phrase(
        "{file} seems to be about {n:year|years} old: it shows no hire and no exit for that long before {day}, after "
        "{hires} hires in {years} years.",
        "{file} semble antérieur d'environ {n:an|ans} au {day} : il ne comporte ni embauche ni sortie sur cette "
        "période, contre {hires} embauches au cours des {years} années précédentes.",
        file=file,
        n=round(silence),
        day=day,
        hires=hires,
        years=years,
    )
    confirm = Phrase(
        "If it is of that date, put {year} in its name.",
        "S'il est bien de cette date, faites figurer {year} dans son nom.",
        year=str(day.year),
    )
    return Notice("census-year", text, "serious", remedy=joined(_GIVE_CENSUS_OF_DATE, confirm))


def census_taken_later(file: str, late_hires: int, day: date, *, keeps_leavers: bool) -> Notice:
    """It is only a warning if the file `keeps_leavers`, since nobody is then missing."""
    if keeps_leavers:
        harm = Phrase("Its pay may be of that later time.", "Les salaires sont peut-être ceux de la date d'extraction.")
    else:
        harm = Phrase(
            "It then lacks those who have left in between, and its pay is of that later time.",
            "Les salariés sortis entre-temps en sont alors absents, et les salaires sont ceux de la date d'extraction.",
        )
    text = Phrase(
        "{file} seems to have been taken well after {day}: {n} people were hired over six months later. {harm}",
        "{file} semble avoir été extrait bien après le {day} : {n} salariés ont été embauchés plus de six mois après "
        "cette date. {harm}",
        file=file,
        day=day,
        n=late_hires,
        harm=harm,
    )
    return Notice("census-year", text, "warning" if keeps_leavers else "serious", remedy=_GIVE_CENSUS_OF_DATE)


def not_employed(file: str, rows: int, reason: Phrase, first: Text, *, is_register: bool) -> Notice:
    text = Phrase(
        "{file}: {n:row is|rows are} not valued ({reason}).",
        "{file} : {n:ligne est exclue|lignes sont exclues} de l'évaluation ({reason}).",
        file=file,
        n=rows,
        reason=reason,
    )
    return Notice("not-employed", text, "note" if is_register else "warning", remedy=first_at(first))


def exit_without_date(file: str, employees: int, first: Text) -> Notice:
    text = Phrase(
        "{file}: {n:employee has|employees have} a reason for exit but no exit date. They are valued as present.",
        "{file} : {n:salarié a|salariés ont} un motif de sortie sans date de sortie. Ces salariés sont évalués comme "
        "présents.",
        file=file,
        n=employees,
    )
    remedy = Phrase(
        "Give their exit_date, or empty their exit_reason.", "Renseignez leur exit_date, ou videz leur exit_reason."
    )
    return Notice("exit-without-date", text, remedy=joined(first_at(first), remedy))


def companies_named_after_sheets(file: str, companies: Sequence[str]) -> Notice:
    text = Phrase(
        "{file}: where no column gives the company, it is the name of the sheet or of the file: {companies}.",
        "{file} : à défaut de colonne, la société est déduite du nom de la feuille ou du fichier : {companies}.",
        file=file,
        companies=cited(companies),
    )
    return Notice("company-from-name", text, "note")


def identifiers_shared(file: str, identifiers: int) -> Notice:
    text = Phrase(
        "{file}: {n:employee number is|employee numbers are} given by several companies, to people born on different "
        "days. Each of these people is valued.",
        "{file} : {n:matricule est attribué|matricules sont attribués} par plusieurs sociétés à des salariés dont les "
        "dates de naissance diffèrent. Chacun d'eux est évalué.",
        file=file,
        n=identifiers,
    )
    remedy = Phrase(
        "The results call them COMPANY/employee_id.", "Les résultats les désignent par SOCIÉTÉ/employee_id."
    )
    return Notice("shared-identifiers", text, "note", remedy=remedy)


def maybe_valued_twice(file: str, rows: int, first: Text) -> Notice:
    text = Phrase(
        "{file}: {n:row has|rows have} the birth date and hire date of another, with the same pay or nearly the same "
        "employee number. Both are valued, so one person may be counted twice.",
        "{file} : {n:ligne présente|lignes présentent} les mêmes dates de naissance et d'embauche qu'une autre, avec "
        "un salaire identique ou un matricule très proche. Ces doublons possibles sont tous évalués.",
        file=file,
        n=rows,
    )
    remedy = Phrase(
        "If they are one person, remove one.", "S'il s'agit d'un même salarié, supprimez l'une des deux lignes."
    )
    return Notice("valued-twice", text, "serious", remedy=joined(first_at(first), remedy))


def company_left_out(origin: str, year: str) -> Notice:
    """`origin` is a sheet or a file that is not of the `year` valued."""
    text = Phrase(
        "{origin} is not valued, since it is not of {year}, yet most of its people are in no other sheet or file of "
        "that year.",
        "{origin} est exclu de l'évaluation, car il ne porte pas sur {year}. Or la plupart de ses salariés ne figurent "
        "dans aucune autre feuille ni aucun autre fichier de cet exercice.",
        origin=origin,
        year=year,
    )
    remedy = Phrase(
        "If it is another company's census of {year}, put that year in its name, or in its column 'year'.",
        "S'il s'agit de l'effectif {year} d'une autre société, faites figurer cette année dans son nom, ou dans sa "
        "colonne 'year'.",
        year=year,
    )
    return Notice("company-left-out", text, "serious", remedy=remedy)


def origin_without_people(origin: str) -> Notice:
    text = Phrase(
        "{origin} has a header and nobody under it.",
        "{origin} comporte un en-tête, mais aucun salarié.",
        origin=origin,
    )
    remedy = Phrase("If it should have, extract it again.", "Si ce n'est pas normal, refaites l'extraction.")
    return Notice("company-left-out", text, "serious", remedy=remedy)


def pension_by_instalment(file: str, header: str, instalments: int) -> Notice:
    text = Phrase(
        "{file}: the yearly pension is {header} × {n}.",
        "{file} : la rente annuelle retenue est égale à {header} × {n}.",
        file=file,
        header=cited_fields(header),
        n=instalments,
    )
    return Notice("pension-unit", text, "note")


PERIOD_IN_HEADER = Phrase(
    "Head it 'yearly pension', 'quarterly pension' or 'monthly pension', and give no --column for it.",
    "Intitulez-la 'rente annuelle', 'rente trimestrielle' ou 'rente mensuelle', sans --column.",
)


def pension_may_be_instalment(file: str, header: str, frequency: str) -> Notice:
    text = Phrase(
        "{file}: {header} is read as a yearly pension, though {frequency} suggests that it may be one instalment.",
        "{file} : la colonne {header} est traitée comme une rente annuelle, alors que la colonne {frequency} laisse "
        "penser qu'il s'agit du montant d'une échéance.",
        file=file,
        header=cited_fields(header),
        frequency=cited_fields(frequency),
    )
    return Notice("pension-unit", text, "serious", remedy=PERIOD_IN_HEADER)


def everybody_full_time(file: str) -> Notice:
    text = Phrase(
        "{file} gives no work rate, and its salaries are taken as full-time, so everybody is valued as full-time.",
        "{file} ne donne pas les taux d'activité, et ses salaires sont réputés à temps plein : tous les salariés sont "
        "donc évalués à temps plein.",
        file=file,
    )
    remedy = Phrase(
        "With --full-time-pay, part-timers need a column work_rate.",
        "Avec --full-time-pay, les temps partiels nécessitent une colonne work_rate.",
    )
    return Notice("no-work-rate", text, "serious", remedy=remedy)


def second_exit_reason(place: Text) -> InputError:
    text = Phrase(
        "{place} is a second reason for one employee. Keep one.",
        "{place} est un second motif pour un même salarié. N'en gardez qu'un.",
        place=place,
    )
    return InputError(text, code="second-exit-reason")
