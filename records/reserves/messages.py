"""What is said of a file of benefit levels or of past payments."""

from collections.abc import Iterable
from datetime import date

from sojourn.common.errors import InputError, cited, quoted
from sojourn.common.notices import Notice
from sojourn.common.phrases import Phrase
from sojourn.records.audit import Reason
from sojourn.records.messages.places import cited_fields

# Benefit levels

LEVEL_IS_NO_FRACTION = Phrase("level is not a fraction such as 0.5", "level n'est pas une fraction telle que 0,5")
UNTIL_DAY_IS_NOT_WHOLE = Reason(
    Phrase("until_day is not a whole day", "until_day n'est pas un jour entier"),
    Phrase("the last day is not a whole number", "dernier jour non entier"),
)
CORRECT_THE_SCHEDULE = Phrase("Correct the schedule.", "Corrigez le barème.")


def shipped_schedules_hint(names: Iterable[str]) -> Phrase:
    return Phrase(
        "Or name a shipped schedule: {names}.", "Ou nommez un barème fourni : {names}.", names=", ".join(names)
    )


def repeated_level(file: str, line: int) -> InputError:
    text = Phrase(
        "{file}, line {line}: another row has the same risk, from_date and until_day.",
        "{file}, ligne {line} : une autre ligne a les mêmes risk, from_date et until_day.",
        file=file,
        line=str(line),
    )
    return InputError(text, code="repeated-benefit-level")


def unknown_schedule_column(file: str, header: str) -> InputError:
    text = Phrase(
        "{file}: the column '{header}' is not understood, and might say whom a level is for. The columns are risk, "
        "from_date, until_day, level, confirmed, source and note. If it is a remark, head it 'note'.",
        "{file} : la colonne '{header}' n'est pas reconnue, et pourrait indiquer à qui s'applique un niveau. Les "
        "colonnes sont risk, from_date, until_day, level, confirmed, source et note. Si c'est une remarque, "
        "donnez-lui l'en-tête 'note'.",
        file=file,
        header=header,
    )
    return InputError(text, code="unknown-schedule-column")


def no_level_for_claim(file: str, line: int, risk: str, known_risks: Iterable[str]) -> InputError:
    text = Phrase(
        "{file}, line {line}: --benefits has no level for the risk '{risk}' on this claim's start_date. It knows "
        "{known}. Add to the schedule rows for that risk, with an empty from_date.",
        "{file}, ligne {line} : --benefits n'a pas de niveau pour le risque '{risk}' à la start_date de ce sinistre. "
        "Il connaît {known}. Ajoutez au barème des lignes pour ce risque, avec une from_date vide.",
        file=file,
        line=str(line),
        risk=risk,
        known=quoted(sorted(name.upper() for name in known_risks)),
    )
    return InputError(text, code="no-benefit-level", setting="benefits")


def risk_matches_no_claim(file: str, unused: Iterable[str], by_default: Iterable[str]) -> Notice:
    """`unused` are risks of the schedule, and `by_default` those of the claims that it does not name."""
    text = Phrase(
        "{file} gives levels of benefit for {unused}, which is the risk of no claim. Its default levels serve for "
        "{others}.",
        "{file} fixe des niveaux d'indemnisation pour {unused}, risque dont ne relève aucun sinistre. Ses niveaux par "
        "défaut sont appliqués à {others}.",
        file=file,
        unused=cited(name.upper() for name in unused),
        others=cited(by_default),
    )
    remedy = Phrase(
        "If the levels are meant for one of these, spell it as the claims do.",
        "Si ces niveaux visent l'un de ces risques, reprenez son libellé dans le fichier des sinistres.",
    )
    return Notice("benefits-scope", text, "serious", remedy=remedy)


# Past payments

PAID_BEFORE_OCCURRENCE = Reason(
    Phrase("payment_date is before occurrence_date", "payment_date précède occurrence_date"),
    Phrase("paid before the date of occurrence", "règlement antérieur à la survenance"),
)
PAID_AFTER_VALUATION = Phrase("paid after the valuation date", "règlement postérieur à la date d'inventaire")
OCCURRED_BEFORE_PAYMENTS = Phrase(
    "occurred before the first year of payments", "survenance antérieure à la première année de règlements"
)


def payments_not_filtered(file: str, header: str) -> Notice:
    """`header` is that of a filter on the claims."""
    text = Phrase(
        "{file} cannot be filtered on {header} as the claims are, so the chain ladder also counts the payments of the "
        "claims left out.",
        "{file} ne permet pas d'appliquer le critère de périmètre {header} : le chain ladder inclut donc les "
        "règlements des sinistres hors périmètre.",
        file=file,
        header=cited_fields(header),
    )
    remedy = Phrase(
        "Give it the column '{header}', with the same values.",
        "Ajoutez-lui la colonne '{header}', avec les mêmes valeurs.",
        header=header,
    )
    return Notice("payments-not-filtered", text, remedy=remedy)


def too_few_years_of_payments(file: str) -> InputError:
    text = Phrase(
        "{file}: a chain ladder needs the payments of at least two years.",
        "{file} : un chain ladder demande les paiements d'au moins deux années.",
        file=file,
    )
    return InputError(text, code="too-few-payment-years")


def year_without_payment(file: str, year_end: date) -> InputError:
    text = Phrase(
        "{file} has no payment in the year to {day}. A chain ladder needs every year up to the valuation date.",
        "{file} n'a aucun paiement dans l'année close le {day}. Un chain ladder demande toutes les années jusqu'à la "
        "date d'inventaire.",
        file=file,
        day=year_end,
    )
    return InputError(text, code="payment-year-missing")
