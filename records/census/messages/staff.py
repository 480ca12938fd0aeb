"""What is said of the census of a valuation, and of the year's movements."""

from collections.abc import Iterable, Sequence
from datetime import date

from sojourn.common.errors import InputError, quoted
from sojourn.common.notices import Notice
from sojourn.common.phrases import Phrase, Text

OTHER_YEAR = Phrase("the census of another year", "arrêté d'une autre année")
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
        "{file} contient les arrêtés de {years}, mais pas celui de {wanted}. Vérifiez valuation_date.",
        file=file,
        years=quoted(years),
        wanted=str(wanted),
    )
    return InputError(text, code="no-census-of-year", setting="valuation_date")


def census_of_another_year(file: str, year: int, day: date) -> Notice:
    text = Phrase(
        "{file} is the census of {year}, but is valued on {day}.",
        "{file} est l'arrêté de {year}, mais il est évalué au {day}.",
        file=file,
        year=str(year),
        day=day,
    )
    return Notice("census-year", text, "serious")


def not_employed(file: str, rows: int, reason: Phrase, first_line: int) -> Notice:
    text = Phrase(
        "{file}: {n:row is|rows are} not valued ({reason}), the first at line {line}.",
        "{file} : {n:ligne non évaluée|lignes non évaluées} ({reason}), la première en ligne {line}.",
        file=file,
        n=rows,
        reason=reason,
        line=str(first_line),
    )
    return Notice("not-employed", text)


def exit_without_date(file: str, employees: int, first_line: int) -> Notice:
    text = Phrase(
        "{file}: {n:employee has|employees have} an exit_reason but no exit_date, and are valued as present. The "
        "first is at line {line}.",
        "{file} : {n:salarié a|salariés ont} un exit_reason sans exit_date, et sont évalués comme présents. Le "
        "premier est en ligne {line}.",
        file=file,
        n=employees,
        line=str(first_line),
    )
    return Notice("exit-without-date", text)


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
