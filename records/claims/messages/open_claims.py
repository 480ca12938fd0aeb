"""The wording of `open_claims` and `fallback`: the claims to reserve for."""

from collections.abc import Iterable, Sequence
from datetime import date

from sojourn.common.calendar_arrays import OLDEST, YOUNGEST
from sojourn.common.errors import InputError, quoted
from sojourn.common.notices import Notice
from sojourn.common.phrases import Phrase, Text
from sojourn.common.segments import Segment, segment_name
from sojourn.records.audit import Rule

# Why a row is rejected.
INVALIDITY_BEFORE_START = Phrase("invalidity_date is before start_date", "invalidity_date précède start_date")
IMPLAUSIBLE_AGE = Phrase(
    "the age at entry is not from {a} to {b}", "l'âge à l'entrée n'est pas entre {a} et {b} ans", a=YOUNGEST, b=OLDEST
)
NO_DAY_OF_ABSENCE = Phrase("days_worked leaves no day of absence", "days_worked ne laisse aucun jour d'arrêt")

# Why a valid claim is not valued.
NOT_BEGUN = Phrase("begins after the valuation date", "débute après la date d'inventaire")
CLOSED = Phrase("closed by the valuation date", "clos à la date d'inventaire")


def negative(column: str) -> Phrase:
    return Phrase("{name} is negative", "{name} est négatif", name=column)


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
            "Elle connaît chaque valeur, mais pas ensemble. Corrigez le fichier, ou réajustez sur moins de colonnes.",
        )
    else:
        remedy = Phrase(
            "Correct the file, refit, or give --fallback {column}=VALUE.",
            "Corrigez le fichier, réajustez la loi, ou donnez --fallback {column}=VALEUR.",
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
        "{name} is unknown to the law: its claims ({n}) are valued as {other}.",
        "{name} est inconnu de la loi : ses sinistres ({n}) sont évalués comme {other}.",
        name=segment_name(segment),
        other=segment_name(fallback),
        n=claims,
    )
    return Notice("fallback", text)


def ended_invalidity(claims: int, first_line: Text) -> Notice:
    text = Phrase(
        "{n:claim has|claims have} an end_date after the invalidity_date, the first at {line}. That ends "
        "the claim, so its annuity is NOT valued. If it only ends the incapacity, empty it and exit_reason.",
        "{n:sinistre a|sinistres ont} une end_date postérieure à l'invalidity_date, le premier en {line}. "
        "Elle clôt le sinistre : la rente n'est PAS évaluée. Si elle ne clôt que l'incapacité, videz-la, ainsi que "
        "exit_reason.",
        n=claims,
        line=first_line,
    )
    return Notice("ended-invalidity", text, "serious")


def undated_invalidity(claims: int) -> Notice:
    text = Phrase(
        "{n:claim has|claims have} ended in invalidity with no invalidity_date: their annuities are NOT valued.",
        "{n:sinistre s'est terminé|sinistres se sont terminés} en invalidité sans invalidity_date : leurs rentes "
        "ne sont PAS évaluées.",
        n=claims,
    )
    return Notice("undated-invalidity", text, "serious")


def not_open(rules: Sequence[Rule], valuation_date: date) -> Notice:
    text = Phrase(
        "{n:claim is|claims are} not open on {day}, and not valued ({reasons}).",
        "{n:sinistre n'est pas ouvert|sinistres ne sont pas ouverts} au {day}, donc sans provision ({reasons}).",
        n=sum(rule.rows for rule in rules),
        day=valuation_date,
        reasons=[rule.reason for rule in rules],
    )
    return Notice("not-open", text)
