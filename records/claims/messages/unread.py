"""The wording of `stand_ins` and `statuses`: what a file of claims says in other columns than the usual ones."""

from collections.abc import Sequence

from sojourn.common.errors import quoted
from sojourn.common.notices import Notice
from sojourn.common.phrases import Phrase

NOT_A_NUMBER_OF_DAYS = Phrase(
    "deductible_days is not a whole number of days", "deductible_days n'est pas un nombre entier de jours"
)


def return_read_as_end(file: str, header: str) -> Notice:
    text = Phrase(
        "{file}: '{header}' is read as the first day back at work, so each claim ends the day before. A claim that "
        "has no such date is taken as still open.",
        "{file} : '{header}' est lue comme le jour de la reprise : chaque arrêt finit donc la veille. Un sinistre "
        "sans cette date est tenu pour en cours.",
        file=file,
        header=header,
    )
    return Notice("return-date", text, "note")


def return_may_be_end(header: str) -> Phrase:
    return Phrase(
        "If every claim that has ended has its first day back at work in '{header}', give --column \"return_date="
        '{header}".',
        "Si chaque sinistre terminé a son jour de reprise dans '{header}', donnez --column \"return_date={header}\".",
        header=header,
    )


def end_may_be_return(file: str, header: str) -> Notice:
    text = Phrase(
        "{file}: '{header}' is read as the last day of absence. If it is the first day back at work, each claim is a "
        'day too long: give --column "return_date={header}" instead. If not, confirm with --column return_date=.',
        "{file} : '{header}' est lue comme le dernier jour d'arrêt. Si c'est le jour de la reprise, chaque arrêt a un "
        'jour de trop : donnez plutôt --column "return_date={header}". Sinon, confirmez par --column return_date=.',
        file=file,
        header=header,
    )
    return Notice("end-may-be-return", text)


def deductible_read(file: str, header: str) -> Notice:
    text = Phrase(
        "{file}: '{header}' is read as the number of unpaid days at the start of each claim, at 30 days a month. To "
        "leave it unread, give --column deductible_days=.",
        "{file} : '{header}' est lue comme le nombre de jours non indemnisés au début de chaque arrêt, à 30 jours "
        "par mois. Pour l'ignorer, donnez --column deductible_days=.",
        file=file,
        header=header,
    )
    return Notice("deductible-days", text, "note")


def _counted_against_status(file: str, header: str, words: Sequence[str], claims: int) -> Phrase:
    return Phrase(
        "{file}: '{header}' is not read, and says {words} of {n:claim|claims}",
        "{file} : '{header}' n'est pas lue, et indique {words} pour {n:sinistre|sinistres}",
        file=file,
        header=header,
        words=quoted(words),
        n=claims,
    )


def closed_claims_valued(file: str, header: str, words: Sequence[str], claims: int) -> Notice:
    text = Phrase(
        "{fact} with no end_date, which the reserve includes. If they were over on the valuation date, give --where "
        '"{header}!={values}". If they were open, confirm with --column claim_status=.',
        "{fact} sans end_date, que la provision inclut. S'ils étaient terminés à la date d'inventaire, donnez --where "
        '"{header}!={values}". S\'ils étaient en cours, confirmez par --column claim_status=.',
        fact=_counted_against_status(file, header, words, claims),
        header=header,
        values=",".join(words),
    )
    return Notice("closed-claims-valued", text, "serious")


def closed_counted_open(file: str, header: str, words: Sequence[str], claims: int) -> Notice:
    text = Phrase(
        "{fact} with no end_date, which the law counts as still running. Give them their end_date, and remove those "
        "that never were claims. If they are running, confirm with --column claim_status=.",
        "{fact} sans end_date, que la loi tient pour en cours. Donnez-leur une end_date, et retirez ceux qui n'ont "
        "jamais été des sinistres. S'ils sont en cours, confirmez par --column claim_status=.",
        fact=_counted_against_status(file, header, words, claims),
    )
    return Notice("closed-counted-open", text, "serious")


def open_status_counted_closed(file: str, header: str, words: Sequence[str], claims: int) -> Notice:
    text = Phrase(
        "{fact} with an end_date, which the law counts as exits. If they were still running on that date, give "
        '--column "exit_reason={header}" --open "{word}". If they had ended, confirm with --column claim_status=.',
        "{fact} avec une end_date, que la loi compte comme des sorties. S'ils étaient en cours à cette date, donnez "
        '--column "exit_reason={header}" --open "{word}". Sinon, confirmez par --column claim_status=.',
        fact=_counted_against_status(file, header, words, claims),
        header=header,
        word='" --open "'.join(words),
    )
    return Notice("open-status-counted-closed", text, "serious")
