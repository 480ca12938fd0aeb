"""The wording of `reading`, `rows`, `traits`, `causes` and `segmenting`: an extract to fit laws on."""

from collections.abc import Iterable

from sojourn.common.calendar_arrays import OLDEST, YOUNGEST
from sojourn.common.errors import InputError, cited, quoted
from sojourn.common.notices import Notice
from sojourn.common.phrases import Phrase, Text, joined
from sojourn.records.audit import Audit, Reason
from sojourn.records.messages.places import cited_fields
from sojourn.records.messages.reasons import negative

# Why a row is rejected.
EVENT_IS_NO_CAUSE = Reason(
    Phrase("event is not 0 or the number of a cause", "event n'est ni 0 ni le numéro d'une cause"),
    Phrase("invalid exit indicator", "indicateur de sortie non valide"),
)
NEGATIVE_ENTRY = negative("entry")
EXIT_NOT_AFTER_ENTRY = Reason(
    Phrase("exit is not after entry, so the spell is never at risk", "exit ne dépasse pas entry : aucune exposition"),
    Phrase("exit not after entry, so never at risk", "sortie non postérieure à l'entrée, donc sans exposition"),
)
PAID_LONG_AFTER_THE_END = Reason(
    Phrase(
        "paid_from is after end_date, and over three years after start_date",
        "paid_from suit end_date, plus de trois ans après start_date",
    ),
    Phrase(
        "first day paid after the end date, and over three years after the start",
        "début d'indemnisation postérieur à la fin de l'arrêt, plus de trois ans après son début",
    ),
)
OVER_100_YEARS = Phrase("the claim lasts over 100 years", "durée supérieure à 100 ans")
IMPOSSIBLE_WEIGHT = Reason(
    Phrase("weight is negative or above a billion", "weight est négatif ou dépasse un milliard"),
    Phrase("weight negative or above a billion", "pondération négative ou supérieure à un milliard"),
)

# Why a valid row is outside the scope.
ZERO_WEIGHT = Phrase("weight is zero", "pondération nulle")
ENDED_BEFORE_THE_WINDOW = Phrase("ended before the window", "terminé avant la période d'observation")
ENDED_WITHIN_DEDUCTIBLE = Phrase("ended within its deductible", "terminé pendant la franchise")
NO_PAID_DAY = Phrase("no paid day of absence in the window", "aucun jour indemnisé sur la période d'observation")
NOT_SEEN_FROM_DAY_ZERO = Reason(
    Phrase("not seen from day 0 (--day-zero-only)", "non observé dès le jour 0 (--day-zero-only)"),
    Phrase("not observed from its first day", "non observé dès le premier jour d'arrêt"),
)

# What is added to a refusal by the reader of files.
STOPPAGES_JOIN_ROWS = Phrase(
    " (--stoppages joins the rows of one claim)", " (--stoppages réunit les lignes d'un sinistre)"
)
TWO_LAYOUTS = Phrase(
    "A claims file has either start_date and end_date, or entry, exit and event.",
    "Un fichier de sinistres contient soit start_date et end_date, soit entry, exit et event.",
)
NEEDED_BY_AGE = Phrase("--by-age needs it.", "--by-age nécessite cette colonne.")
NEEDED_BY_CAUSES = Phrase("Causes need it.", "L'analyse par cause de sortie nécessite cette colonne.")


class NoClaimsError(InputError):
    """The file has valid claims, but every one of them is outside the window or the scope."""


def not_seen_after(day: int) -> Phrase:
    return Phrase("not seen after day {day}", "non observé au-delà du jour {day}", day=day)


def both_layouts(file: str) -> InputError:
    text = Phrase(
        "{file} has both durations (entry, exit, event) and dates (start_date, end_date). Leave one set unread, with "
        "--column entry= or --column start_date=.",
        "{file} contient à la fois des durées (entry, exit, event) et des dates (start_date, end_date). Écartez les "
        "unes ou les autres, avec --column entry= ou --column start_date=.",
        file=file,
    )
    return InputError(text, code="both-durations-and-dates", setting="column")


def durations_have_no_dates(file: str, flag: str) -> InputError:
    text = Phrase(
        "{file} holds durations, not dates, so {flag} does not apply. Remove it.",
        "{file} contient des durées, et non des dates : {flag} est sans objet. Retirez cette option.",
        file=file,
        flag=flag,
    )
    return InputError(text, code="durations-have-no-dates", setting=flag.removeprefix("--").replace("-", "_"))


def same_records_twice(first_place: Text, second_place: Text, name: str, count: int) -> InputError:
    """The two places are rows with one identifier. `count` is the number of identifiers that are repeated so."""
    text = Phrase(
        "{first} and {second} have the same {name}, and {n} identifiers in all are in several sheets or files. If "
        "these are snapshots at different dates, give each identifier once: the latest snapshot alone for a valuation, "
        "and its latest row for a fit. If they are different books, make the identifiers differ.",
        "{first} et {second} ont le même {name}, et {n} identifiants en tout figurent dans plusieurs feuilles ou "
        "fichiers. S'il s'agit de photographies à des dates différentes, donnez chaque identifiant une fois : la "
        "dernière photographie seule pour une évaluation, sa dernière ligne pour un ajustement. S'il s'agit de "
        "portefeuilles différents, distinguez les identifiants.",
        first=first_place,
        second=second_place,
        name=name,
        n=count,
    )
    return InputError(text, code="same-records-twice")


def every_row_rejected(audit: Audit) -> InputError:
    return InputError(_no_row_left(audit), code="every-claim-rejected")


def every_claim_outside(audit: Audit, notices: Iterable[Notice]) -> NoClaimsError:
    """A doubt on `paid_from`, among the `notices`, is the likely cause."""
    doubts = [notice.in_full for notice in notices if notice.code == "paid-from-doubtful"]
    return NoClaimsError(joined(_no_row_left(audit), *doubts), code="no-claim-in-scope")


def _no_row_left(audit: Audit) -> Phrase:
    counts = [Phrase("{n} × {reason}", "{n} × {reason}", n=rule.rows, reason=rule.reason) for rule in audit.rules]
    return Phrase(
        "{file}: no row is left to fit a law on ({reasons}).",
        "{file} : il ne reste aucune ligne pour ajuster une loi ({reasons}).",
        file=audit.name,
        reasons=joined(*counts, between="; "),
    )


def too_many_values(file: str, column: str, count: int, limit: int) -> InputError:
    text = Phrase(
        "{file}: {column} has {count} values; the limit is {limit}. Group them first.",
        "{file} : {column} prend {count} valeurs, pour une limite de {limit}. Regroupez-les d'abord.",
        file=file,
        column=column,
        count=count,
        limit=limit,
    )
    return InputError(text, code="too-many-values")


def too_many_segments(file: str, columns: Iterable[str], count: int, limit: int) -> InputError:
    text = Phrase(
        "{file}: {columns} would make at least {count} segments; the limit is {limit}. Segment on fewer or coarser "
        "columns.",
        "{file} : segmenter par {columns} donnerait au moins {count} segments, pour une limite de {limit}. Prenez "
        "des colonnes moins nombreuses ou moins fines.",
        file=file,
        columns=quoted(columns),
        count=count,
        limit=limit,
    )
    return InputError(text, code="too-many-segments", setting="by")


def unknown_exit_reason(file: str, word: str, reasons: Iterable[str]) -> InputError:
    text = Phrase(
        "{file}: no exit reason is '{word}' (--cause). They are {reasons}.",
        "{file} : aucun motif de sortie ne vaut '{word}' (--cause). Les motifs sont {reasons}.",
        file=file,
        word=word,
        reasons=quoted(reasons),
    )
    return InputError(text, code="unknown-exit-reason", setting="cause")


def rows_are_stoppages() -> Notice:
    text = Phrase(
        "The file has a column of stoppage types, yet each row is taken as a whole claim.",
        "Le fichier distingue des types d'arrêt, mais chaque ligne est traitée comme un sinistre à part entière.",
    )
    remedy = Phrase("If rows are stoppages, add --stoppages.", "Si les lignes sont des arrêts, ajoutez --stoppages.")
    return Notice("rows-are-stoppages", text, "serious", remedy=remedy)


def implausible_ages(claims: float) -> Notice:
    text = Phrase(
        "{n:claim has|claims have} an implausible age at entry (missing, or not from {low} to {high}). They count in "
        "the laws for all ages, but not in those by age.",
        "{n:sinistre a|sinistres ont} un âge à l'entrée manquant ou hors de la plage de {low} à {high} ans. Ces "
        "sinistres sont retenus dans les lois tous âges confondus, mais pas dans les lois par âge.",
        n=claims,
        low=YOUNGEST,
        high=OLDEST,
    )
    return Notice("implausible-ages", text)


def paid_from_empty(claims: int) -> Notice:
    text = Phrase(
        "Claims that give no first day paid ({n}) are taken as observed from their start.",
        "Les sinistres sans date de début d'indemnisation ({n}) sont supposés observés dès leur premier jour.",
        n=claims,
    )
    remedy = Phrase(
        "Remove the rows with no paid_from if they are claims that ended within their deductible.",
        "Retirez les lignes sans paid_from s'il s'agit d'arrêts terminés pendant la franchise.",
    )
    return Notice("paid-from-empty", text, remedy=remedy)


def fractional_weights() -> Notice:
    text = Phrase(
        "Some weights are not whole. Intervals and tests read a weight as a number of claims, and mislead if the "
        "weights are amounts or sampling weights.",
        "Certaines pondérations ne sont pas entières. Les intervalles de confiance et les tests les assimilent à des "
        "nombres de sinistres, et ne sont pas valables s'il s'agit de montants ou de poids de sondage.",
    )
    return Notice("fractional-weights", text)


def cause_not_counted(reasons: Iterable[str]) -> Notice:
    text = Phrase(
        "Exits by {names} are not counted as passages into invalidity.",
        "Les sorties pour motif {names} ne sont pas comptées comme des passages en invalidité.",
        names=cited(reasons),
    )
    remedy = Phrase(
        "If they are such passages, give --cause 'REASON=invalidity' for each.",
        "Si elles en sont, indiquez --cause 'MOTIF=invalidity' pour chaque motif.",
    )
    return Notice("cause-not-counted", text, "serious", remedy=remedy)


def look_alike_names(column: str, values: Iterable[str]) -> Notice:
    text = Phrase(
        "In the column {name}, {values} differ only by case, accents or punctuation. They are kept apart.",
        "Les modalités {values} de la variable {name} ne diffèrent que par la casse, les accents ou la ponctuation. "
        "Elles sont traitées séparément.",
        name=cited_fields(column),
        values=cited(values),
    )
    remedy = Phrase(
        "Correct the file if they are the same.", "Si elles sont équivalentes, harmonisez-les dans le fichier."
    )
    return Notice("look-alike-names", text, remedy=remedy)
