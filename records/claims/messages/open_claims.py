"""The wording of `open_claims` and `fallback`: the claims to reserve for."""

from collections.abc import Iterable, Sequence
from datetime import date

from sojourn.common.calendar_arrays import OLDEST, YOUNGEST
from sojourn.common.errors import InputError, quoted
from sojourn.common.notices import Notice
from sojourn.common.phrases import Phrase, Text, joined
from sojourn.common.segments import Segment, segment_name
from sojourn.records.audit import Reason, Rule
from sojourn.records.messages.places import first_at

# Why a row is rejected.
INVALIDITY_BEFORE_START = Reason(
    Phrase("invalidity_date is before start_date", "invalidity_date précède start_date"),
    Phrase("invalidity before the start of the claim", "passage en invalidité antérieur au début de l'arrêt"),
)
IMPLAUSIBLE_AGE = Phrase(
    "the age at entry is not from {a} to {b}", "âge à l'entrée hors de la plage de {a} à {b} ans", a=YOUNGEST, b=OLDEST
)
NO_DAY_OF_ABSENCE = Reason(
    Phrase("days_worked leaves no day of absence", "days_worked ne laisse aucun jour d'arrêt"),
    Phrase("the days worked leave no day of absence", "aucun jour d'arrêt après déduction des jours travaillés"),
)

# Why a valid claim is not valued.
NOT_BEGUN = Phrase("begins after the valuation date", "survenu après la date d'inventaire")
CLOSED = Phrase("closed by the valuation date", "clos à la date d'inventaire")


def nothing_to_value(file: str, valuation_date: date) -> InputError:
    text = Phrase(
        "{file}: no valid claim is open on {day}. Check --date and --open. If end_date is the last day paid, empty "
        "it; where it is the valuation date itself, --piled-ends open does the same.",
        "{file} : aucun sinistre valide n'est ouvert au {day}. Vérifiez --date et --open. Si end_date est le dernier "
        "jour payé, videz-la ; là où elle est la date d'inventaire même, --piled-ends open revient au même.",
        file=file,
        day=valuation_date,
    )
    return InputError(text, code="no-claim-to-value", setting=("date", "open", "piled_ends"))


def invalidity_without_table(place: Text) -> InputError:
    text = Phrase(
        "{place}: this claim is in invalidity. Give the table to value it on with --invalidity.",
        "{place} : ce sinistre est en invalidité. Donnez la table qui sert à l'évaluer avec --invalidity.",
        place=place,
    )
    return InputError(text, code="invalidity-without-table", setting="invalidity")


def unknown_fallback(column: str, value: str, by: Sequence[str]) -> InputError:
    text = Phrase(
        "--fallback {column}={value}: the law has no such value. It is by {by}.",
        "--fallback {column}={value} : la loi ne connaît pas cette valeur. Ses colonnes de segmentation : {by}.",
        column=column,
        value=value,
        by=quoted(by) if by else Phrase("nothing", "aucune"),
    )
    return InputError(text, code="unknown-fallback", setting="fallback")


def unknown_segment(place: Text, segment: Segment, known: Iterable[Segment], column: str | None) -> InputError:
    """`column` is the one whose value the law has never seen; None if it is only the combination that is new."""
    if column is None:
        remedy = Phrase(
            "It knows each value, but not together. Correct the file, or refit by fewer columns.",
            "Cette combinaison de valeurs est nouvelle. Corrigez le fichier, ou recalibrez sur moins de variables.",
        )
    else:
        remedy = Phrase(
            "Correct the file, refit, or give --fallback {column}=VALUE.",
            "Corrigez le fichier, recalibrez la loi, ou indiquez --fallback {column}=VALEUR.",
            column=column,
        )
    text = Phrase(
        "{place} makes the unknown segment '{segment}'. The law has {known}. {remedy}",
        "{place} donne le segment inconnu '{segment}'. La loi connaît {known}. {remedy}",
        place=place,
        segment=segment_name(segment),
        known=quoted(map(segment_name, known)),
        remedy=remedy,
    )
    return InputError(text, code="unknown-segment", setting="fallback" if column else None)


def valued_on_fallback(segment: Segment, fallback: Segment, claims: int) -> Notice:
    text = Phrase(
        "The segment {name} has no law of its own: its claims ({n}) are valued as {other}.",
        "Le segment {name} n'a pas de loi de maintien : ses sinistres ({n}) sont provisionnés avec celle du segment "
        "{other}.",
        name=segment_name(segment),
        other=segment_name(fallback),
        n=claims,
    )
    return Notice("fallback", text)


def ended_invalidity(claims: int, first_line: Text) -> Notice:
    text = Phrase(
        "{n:claim has|claims have} an end date after the passage into invalidity. That ends the claim, so its annuity "
        "is not valued.",
        "{n:sinistre a|sinistres ont} une date de fin postérieure au passage en invalidité. Cette date clôt le "
        "sinistre : la rente n'est pas provisionnée.",
        n=claims,
    )
    remedy = Phrase(
        "If end_date only ends the incapacity, empty it and exit_reason.",
        "Si end_date ne clôt que l'incapacité, videz-la, ainsi qu'exit_reason.",
    )
    return Notice("ended-invalidity", text, "serious", remedy=joined(first_at(first_line), remedy))


def undated_invalidity(claims: int) -> Notice:
    text = Phrase(
        "{n:claim has|claims have} ended in invalidity with no date of passage: their annuities are not valued.",
        "{n:sinistre est sorti|sinistres sont sortis} en invalidité sans date de passage : les rentes correspondantes "
        "ne sont pas provisionnées.",
        n=claims,
    )
    remedy = Phrase("To value them, give their invalidity_date.", "Pour les provisionner, renseignez invalidity_date.")
    return Notice("undated-invalidity", text, "serious", remedy=remedy)


def not_open(rules: Sequence[Rule], valuation_date: date) -> Notice:
    text = Phrase(
        "{n:claim is|claims are} not open on {day}, and not valued ({reasons}).",
        "{n:sinistre n'est|sinistres ne sont} pas en cours au {day} ({reasons}) : aucune provision n'est constituée à "
        "ce titre.",
        n=sum(rule.rows for rule in rules),
        day=valuation_date,
        reasons=[rule.in_words for rule in rules],
    )
    return Notice("not-open", text)
