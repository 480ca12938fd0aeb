"""What is said of the census of a valuation, and of the year's movements."""

from collections.abc import Iterable, Sequence
from datetime import date

from sojourn.common.errors import InputError, quoted
from sojourn.common.notices import Notice
from sojourn.common.phrases import Phrase, Text

OTHER_YEAR = Phrase("the census of another year", "effectif d'une autre année")
OTHER_DAY = Phrase("the census of another date", "effectif d'une autre date")
LEFT_BEFORE_VALUATION = Phrase("left on or before the valuation date", "sorti au plus tard à la date d'évaluation")
HIRED_AFTER_VALUATION = Phrase("hired after the valuation date", "embauché après la date d'évaluation")
NO_WORK_RATE = Phrase("work_rate is empty or zero", "work_rate est vide ou nul")
NEGATIVE_PAYMENT = Phrase("a payment is negative", "un paiement est négatif")
REPEATED_PAYMENT = Phrase(
    "repeats an earlier row; add up two equal payments", "répète une ligne ; additionnez deux versements égaux"
)


def not_positive(column: str) -> Phrase:
    return Phrase("{name} is zero or negative", "{name} est nul ou négatif", name=column)


def unknown_status(statuses: Sequence[str]) -> Phrase:
    return Phrase("member_status is none of {words}", "member_status n'est pas parmi {words}", words=statuses)


USED_BY_FITTED_LAWS = Phrase("The fitted laws use it.", "Les lois ajustées l'utilisent.")
WHAT_PENSION_IS = Phrase(
    "It is the yearly pension of those who are not active.", "C'est la rente annuelle de ceux qui ne sont pas actifs."
)
REASON_OR_PAYMENT = Phrase(
    "It needs exit_reason, benefit_paid or both.", "Il lui faut exit_reason, benefit_paid ou les deux."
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
    if year < day.year:
        gap = Phrase("it is {n:year|years} old", "il date de {n:an|ans}", n=day.year - year)
    else:
        gap = Phrase("it is {n:year|years} later", "il est postérieur de {n:an|ans}", n=year - day.year)
    text = Phrase(
        "{file} is the census of {year}, but is valued on {day}: {gap}. Its people and their pay are not those of "
        "that date. Give the census of that date, or correct valuation_date.",
        "{file} est l'effectif de {year}, mais il est évalué au {day} : {gap}. Ses salariés et leurs salaires ne sont "
        "pas ceux de cette date. Donnez l'effectif de cette date, ou corrigez valuation_date.",
        file=file,
        year=str(year),
        day=day,
        gap=gap,
    )
    return Notice("census-year", text, "serious")


def census_months_old(file: str, months: int, day: date, *, is_serious: bool) -> Notice:
    text = Phrase(
        "{file} is dated {n} months before {day}, the day on which it is valued. Its people and their pay are not "
        "those of that date. Give the census of that date, or correct valuation_date.",
        "{file} est daté de {n} mois avant le {day}, jour où il est évalué. Ses salariés et leurs salaires ne sont pas "
        "ceux de cette date. Donnez l'effectif de cette date, ou corrigez valuation_date.",
        file=file,
        n=months,
        day=day,
    )
    return Notice("census-year", text, "serious" if is_serious else "warning")


def hires_stop_early(file: str, silence: float, hires: int, years: int, day: date) -> Notice:
    text = Phrase(
        "{file} seems to be about {n:year|years} old: it shows no hire and no exit for that long before {day}, after "
        "{hires} hires in {years} years. Give the census of that date, or correct valuation_date. If it is of that "
        "date, put {year} in its name.",
        "{file} semble dater d'environ {n:an|ans} : il ne montre ni embauche ni sortie sur cette durée avant le {day}, "
        "après {hires} embauches en {years} ans. Donnez l'effectif de cette date, ou corrigez valuation_date. S'il est "
        "bien de cette date, mettez {year} dans son nom.",
        file=file,
        n=round(silence),
        day=day,
        hires=hires,
        years=years,
        year=str(day.year),
    )
    return Notice("census-year", text, "serious")


def census_taken_later(file: str, late_hires: int, day: date, *, keeps_leavers: bool) -> Notice:
    if keeps_leavers:
        harm = Phrase("Its pay may be of that later time.", "Ses salaires peuvent être de cette époque ultérieure.")
    else:
        harm = Phrase(
            "It then lacks those who have left in between, and its pay is of that later time.",
            "Il lui manque alors les sortis de l'intervalle, et ses salaires sont de cette époque ultérieure.",
        )
    text = Phrase(
        "{file} seems to have been taken well after {day}: {n} people were hired over six months later. {harm} Give "
        "the census of that date, or correct valuation_date.",
        "{file} semble bien postérieur au {day} : {n} personnes ont été embauchées plus de six mois après. {harm} "
        "Donnez l'effectif de cette date, ou corrigez valuation_date.",
        file=file,
        day=day,
        n=late_hires,
        harm=harm,
    )
    return Notice("census-year", text, "warning" if keeps_leavers else "serious")


def not_employed(file: str, rows: int, reason: Phrase, first: Text, *, is_register: bool) -> Notice:
    text = Phrase(
        "{file}: {n:row is|rows are} not valued ({reason}), the first at {line}.",
        "{file} : {n:ligne non évaluée|lignes non évaluées} ({reason}), la première en {line}.",
        file=file,
        n=rows,
        reason=reason,
        line=first,
    )
    return Notice("not-employed", text, "note" if is_register else "warning")


def exit_without_date(file: str, employees: int, first: Text) -> Notice:
    text = Phrase(
        "{file}: {n:employee has|employees have} an exit_reason but no exit_date, and are valued as present. The "
        "first is at {line}.",
        "{file} : {n:salarié a|salariés ont} un exit_reason sans exit_date, et sont évalués comme présents. Le "
        "premier est en {line}.",
        file=file,
        n=employees,
        line=first,
    )
    return Notice("exit-without-date", text)


def companies_named_after_sheets(file: str, companies: Sequence[str]) -> Notice:
    text = Phrase(
        "{file}: where no column gives the company, it is the name of the sheet or of the file: {companies}.",
        "{file} : faute de colonne, la société est le nom de la feuille ou du fichier : {companies}.",
        file=file,
        companies=quoted(companies),
    )
    return Notice("company-from-name", text, "note")


def identifiers_shared(file: str, identifiers: int) -> Notice:
    text = Phrase(
        "{file}: {n:employee_id is|values of employee_id are} given by several companies, to people born on different "
        "days. Each of them is valued, and is called COMPANY/employee_id.",
        "{file} : {n:employee_id est attribué|employee_id sont attribués} par plusieurs sociétés, à des personnes "
        "nées des jours différents. Chacune est évaluée, sous le nom SOCIÉTÉ/employee_id.",
        file=file,
        n=identifiers,
    )
    return Notice("shared-identifiers", text, "note")


def maybe_valued_twice(file: str, rows: int, first: Text) -> Notice:
    text = Phrase(
        "{file}: {n:row has|rows have} the birth date and hire date of another, with the same pay or nearly the same "
        "employee_id. The first is at {line}. Both are valued: if they are one person, remove one.",
        "{file} : {n:ligne a|lignes ont} la naissance et l'embauche d'une autre, avec le même salaire ou presque le "
        "même employee_id. La première est en {line}. Les deux sont évaluées : s'il s'agit d'une même personne, "
        "retirez-en une.",
        file=file,
        n=rows,
        line=first,
    )
    return Notice("valued-twice", text, "serious")


def company_left_out(origin: str, year: str) -> Notice:
    text = Phrase(
        "{origin} is NOT valued, since it is not of {year}, yet most of its people are in no other sheet or file of "
        "that year. If it is another company's census of {year}, put that year in its name, or in its column 'year'.",
        "{origin} n'est PAS évalué, car il n'est pas de {year}, or la plupart de ses salariés ne figurent nulle part "
        "ailleurs cette année-là. Si c'est l'effectif {year} d'une autre société, mettez cette année dans son nom, ou "
        "dans sa colonne 'year'.",
        origin=origin,
        year=year,
    )
    return Notice("company-left-out", text, "serious")


def origin_without_people(origin: str) -> Notice:
    text = Phrase(
        "{origin} has a header and nobody under it. If it should have, extract it again.",
        "{origin} a un en-tête, mais ne contient personne. Si ce n'est pas normal, refaites l'extraction.",
        origin=origin,
    )
    return Notice("company-left-out", text, "serious")


def pension_by_instalment(file: str, header: str, instalments: int) -> Notice:
    text = Phrase(
        "{file}: the yearly pension is '{header}' × {n}.",
        "{file} : la rente annuelle est '{header}' × {n}.",
        file=file,
        header=header,
        n=instalments,
    )
    return Notice("pension-unit", text, "note")


PERIOD_IN_HEADER = Phrase(
    "Head it 'yearly pension', 'quarterly pension' or 'monthly pension', and give no --column for it.",
    "Intitulez-la 'rente annuelle', 'rente trimestrielle' ou 'rente mensuelle', sans --column pour elle.",
)


def pension_may_be_instalment(file: str, header: str, frequency: str) -> Notice:
    text = Phrase(
        "{file}: '{header}' is read as a yearly pension, though '{frequency}' suggests that it may be one instalment. "
        "{remedy}",
        "{file} : '{header}' est lu comme une rente annuelle, mais '{frequency}' suggère qu'il peut s'agir d'un seul "
        "arrérage. {remedy}",
        file=file,
        header=header,
        frequency=frequency,
        remedy=PERIOD_IN_HEADER,
    )
    return Notice("pension-unit", text, "serious")


def everybody_full_time(file: str) -> Notice:
    text = Phrase(
        "{file} has no work_rate, so with --full-time-pay everybody is valued as full-time.",
        "{file} n'a pas de work_rate : avec --full-time-pay, tous sont évalués à temps plein.",
        file=file,
    )
    return Notice("no-work-rate", text, "serious")


def second_exit_reason(place: Text) -> InputError:
    text = Phrase(
        "{place} is a second reason for one employee. Keep one.",
        "{place} est un second motif pour un même salarié. N'en gardez qu'un.",
        place=place,
    )
    return InputError(text, code="second-exit-reason")
