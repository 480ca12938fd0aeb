"""The wording of `stand_ins` and `statuses`: what a file of claims says in other columns than the usual ones."""

from collections.abc import Sequence

from sojourn.common.errors import cited
from sojourn.common.notices import Notice
from sojourn.common.phrases import Phrase
from sojourn.records.audit import Reason
from sojourn.records.messages.places import cited_fields

NOT_A_NUMBER_OF_DAYS = Reason(
    Phrase("deductible_days is not a whole number of days", "deductible_days n'est pas un nombre entier de jours"),
    Phrase("the deductible is not a whole number of days", "franchise non exprimée en jours entiers"),
)


def return_read_as_end(file: str, header: str) -> Notice:
    text = Phrase(
        "{file}: {header} is read as the first day back at work, so each claim ends the day before. A claim that has "
        "no such date is taken as still open.",
        "{file} : la colonne {header} est interprétée comme le jour de la reprise, l'arrêt prenant fin la veille. En "
        "l'absence de cette date, le sinistre est considéré comme en cours.",
        file=file,
        header=cited_fields(header),
    )
    return Notice("return-date", text, "note")


def return_may_be_end(header: str) -> Phrase:
    return Phrase(
        "If every claim that has ended has its first day back at work in '{header}', give --column \"return_date="
        '{header}".',
        "Si chaque sinistre terminé a son jour de reprise dans '{header}', indiquez --column \"return_date={header}\".",
        header=header,
    )


def end_may_be_return(file: str, header: str) -> Notice:
    """`header` is read as the end date, though it speaks of a return to work."""
    text = Phrase(
        "{file}: {header} is read as the last day of absence. If it is the first day back at work, each claim is a day "
        "too long.",
        "{file} : la colonne {header} est interprétée comme le dernier jour d'arrêt. S'il s'agit du jour de la "
        "reprise, la durée de chaque arrêt est surestimée d'un jour.",
        file=file,
        header=cited_fields(header),
    )
    remedy = Phrase(
        'If so, give --column "return_date={header}" instead. If not, confirm with --column return_date=.',
        'Dans ce cas, indiquez plutôt --column "return_date={header}". Sinon, confirmez par --column return_date=.',
        header=header,
    )
    return Notice("end-may-be-return", text, remedy=remedy)


def deductible_read(file: str, header: str) -> Notice:
    text = Phrase(
        "{file}: {header} is read as the number of unpaid days at the start of each claim, at 30 days a month.",
        "{file} : la colonne {header} est interprétée comme la franchise de chaque arrêt, à raison de 30 jours par "
        "mois.",
        file=file,
        header=cited_fields(header),
    )
    remedy = Phrase(
        "To leave it unread, give --column deductible_days=.", "Pour l'ignorer, indiquez --column deductible_days=."
    )
    return Notice("deductible-days", text, "note", remedy=remedy)


def _counted_against_status(file: str, header: str, words: Sequence[str], claims: int) -> Phrase:
    return Phrase(
        "{file}: the column {header} is not used, and says {words} of {n:claim|claims}",
        "{file} : la colonne {header}, non exploitée, indique {words} pour {n:sinistre|sinistres}",
        file=file,
        header=cited_fields(header),
        words=cited(words),
        n=claims,
    )


def closed_claims_valued(file: str, header: str, words: Sequence[str], claims: int) -> Notice:
    """`words` are the statuses that say that a claim is over."""
    text = Phrase(
        "{fact} with no end date, which the reserve includes.",
        "{fact} sans date de fin. Ces sinistres sont néanmoins provisionnés.",
        fact=_counted_against_status(file, header, words, claims),
    )
    remedy = Phrase(
        'If they were over on the valuation date, give --where "{header}!={values}". If they were open, confirm with '
        "--column claim_status=.",
        "S'ils étaient clos à la date d'inventaire, indiquez --where \"{header}!={values}\". S'ils étaient en cours, "
        "confirmez par --column claim_status=.",
        header=header,
        values=",".join(words),
    )
    return Notice("closed-claims-valued", text, "serious", remedy=remedy)


def closed_counted_open(file: str, header: str, words: Sequence[str], claims: int) -> Notice:
    text = Phrase(
        "{fact} with no end date, which the law counts as still running.",
        "{fact} sans date de fin. Ces sinistres sont néanmoins considérés comme en cours.",
        fact=_counted_against_status(file, header, words, claims),
    )
    remedy = Phrase(
        "Give them their end_date, and remove those that never were claims. If they are running, confirm with "
        "--column claim_status=.",
        "Renseignez leur end_date, et retirez les dossiers sans suite. S'ils sont en cours, confirmez par "
        "--column claim_status=.",
    )
    return Notice("closed-counted-open", text, "serious", remedy=remedy)


def open_status_counted_closed(file: str, header: str, words: Sequence[str], claims: int) -> Notice:
    """`words` are the statuses that say that a claim is running."""
    text = Phrase(
        "{fact} with an end date, which the law counts as exits.",
        "{fact} ayant une date de fin. Ces sinistres sont néanmoins comptés comme des sorties.",
        fact=_counted_against_status(file, header, words, claims),
    )
    remedy = Phrase(
        'If they were still running on that date, give --column "exit_reason={header}" --open "{word}". If they had '
        "ended, confirm with --column claim_status=.",
        'S\'ils étaient en cours à cette date, indiquez --column "exit_reason={header}" --open "{word}". Sinon, '
        "confirmez par --column claim_status=.",
        header=header,
        word='" --open "'.join(words),
    )
    return Notice("open-status-counted-closed", text, "serious", remedy=remedy)
