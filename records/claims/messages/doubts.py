"""The wording of `round_off`, `units`, `deductibles` and `selection`: valid rows that may not mean what they say."""

from sojourn.common.notices import Notice
from sojourn.common.phrases import Phrase, Text

# The kinds of claim that rejected rows may hold too many of.
CLOSED_CLAIMS = Phrase("closed claims", "sinistres clos")
OPEN_CLAIMS = Phrase("open claims", "sinistres en cours")


def exits_by(cause: str) -> Phrase:
    return Phrase("exits by '{cause}'", "sorties par « {cause} »", cause=cause)


def claims_of_over(days: int) -> Phrase:
    return Phrase("claims of over {days} days", "sinistres de plus de {days} jours", days=days)


def days_made_whole(file: str, name: str, rows: int, tolerance: float) -> Notice:
    text = Phrase(
        "{file}: on {n:row|rows}, {name} is within {tolerance} of a whole day, and is read as that day.",
        "{file} : sur {n:ligne|lignes}, {name} est à moins de {tolerance} d'un jour entier, et vaut ce jour.",
        file=file,
        name=name,
        n=rows,
        tolerance=tolerance,
    )
    return Notice("days-made-whole", text, "note")


def durations_not_in_days(file: str, longest: int | None) -> Notice:
    """`longest` is a length that no claim exceeds; None if it is the header that raises the doubt."""
    if longest is None:
        sign = Phrase("the header of exit names another unit", "l'en-tête de exit nomme une autre unité")
        if_days = Phrase("change that header", "changez cet en-tête")
    else:
        sign = Phrase("no claim lasts over {n}", "aucun sinistre ne dure plus de {n}", n=longest)
        if_days = Phrase("give a shorter --period, such as 1 or 7", "donnez un --period plus court, tel que 1 ou 7")
    text = Phrase(
        "{file}: entry and exit are read as days, yet {sign}. If they are months, multiply both by 30.4375; if years, "
        "by 365.25. If they are days, {if_days}.",
        "{file} : entry et exit sont lus en jours, mais {sign}. S'il s'agit de mois, multipliez les deux par 30,4375 ; "
        "d'années, par 365,25. S'il s'agit de jours, {if_days}.",
        file=file,
        sign=sign,
        if_days=if_days,
    )
    return Notice("duration-unit", text, "serious")


def benefit_not_daily(first_place: Text, name: str, *, header: str, rows: int, total: int) -> Notice:
    """`rows` of the `total` that have an amount in the field `name` are doubted."""
    text = Phrase(
        "{place}: the column '{header}' is read as an amount a day, and does not look like one ({n:row|rows} of "
        "{total}, from this one). Divide a yearly amount by 365.25, a monthly one by 30.4375, a weekly one by 7 and "
        "cents by 100, or name the daily amounts with --column {name}=THEIRS.",
        "{place} : la colonne '{header}' est lue comme un montant par jour, et n'en a pas l'air ({n:ligne|lignes} sur "
        "{total}, à partir de celle-ci). Divisez un montant annuel par 365,25, un montant mensuel par 30,4375, un "
        "montant hebdomadaire par 7 et des centimes par 100, ou désignez les montants journaliers par "
        "--column {name}=EN-TÊTE.",
        place=first_place,
        header=header,
        name=name,
        n=rows,
        total=total,
    )
    return Notice("benefit-unit", text, "serious")


def paid_from_doubtful(first_place: Text, unpaid: int, closed: int) -> Notice:
    text = Phrase(
        "{place}: paid_from is after end_date on {n} of the {closed} closed claims, from this one. They are left out "
        "as ended within their deductible, but do not look it. If the two columns are swapped, name each with "
        "--column. If paid_from is the date of a payment, leave it unread with --column paid_from=.",
        "{place} : paid_from suit end_date pour {n} des {closed} sinistres clos, à partir de celui-ci. Ils sont "
        "écartés comme terminés pendant la franchise, mais n'en ont pas l'air. Si les deux colonnes sont inversées, "
        "désignez chacune par --column. Si paid_from est une date de règlement, ignorez-la avec --column paid_from=.",
        place=first_place,
        n=unpaid,
        closed=closed,
    )
    return Notice("paid-from-doubtful", text, "serious")


def exits_within_deductible(first_place: Text, rows: int) -> Notice:
    text = Phrase(
        "{place}: exit is not after entry on {n:row|rows}, from this one. They are left out, as claims that did not "
        "outlast their deductible. If exit counts only the paid days, the law is wrong: add entry to it.",
        "{place} : exit ne suit pas entry sur {n:ligne|lignes}, à partir de celle-ci. Ces sinistres sont écartés, "
        "faute d'avoir dépassé leur franchise. Si exit ne compte que les jours indemnisés, la loi est fausse : "
        "ajoutez-lui entry.",
        place=first_place,
        n=rows,
    )
    return Notice("exit-within-deductible", text)


def filter_on_outcome(file: str, header: str) -> Notice:
    text = Phrase(
        "{file}: --where keeps rows by '{header}', which is what the law measures. The other rows were at risk too, "
        "so the rates are biased. Remove that --where.",
        "{file} : --where retient les lignes selon '{header}', c'est-à-dire ce que la loi mesure. Les autres lignes "
        "étaient aussi exposées : les taux sont biaisés. Retirez ce --where.",
        file=file,
        header=header,
    )
    return Notice("filter-on-outcome", text, "serious")


def exits_without_cause(file: str, share: float) -> Notice:
    text = Phrase(
        "{file}: {share:.0%} of the exits have no exit_reason, or one such as NA. They make the cause 'unknown', and "
        "any passage into invalidity or death among them is missing from those causes.",
        "{file} : {share:.0%} des sorties n'ont pas d'exit_reason, ou une valeur telle que NA. Elles forment la cause "
        "'unknown' : les passages en invalidité et les décès qui s'y trouvent manquent à ces causes.",
        file=file,
        share=share,
    )
    return Notice("exits-without-cause", text)


def benefits_rejected(file: str, share_of_rows: float, share_of_benefits: float) -> Notice:
    text = Phrase(
        "{file}: the rejected rows are {rows:.1%} of the open claims, but hold {benefits:.0%} of their daily benefits. "
        "The reserve leaves them out. Correct those rows, which rejected.csv lists.",
        "{file} : les lignes rejetées font {rows:.1%} des sinistres en cours, mais {benefits:.0%} de leurs indemnités "
        "journalières. La provision les ignore. Corrigez ces lignes (voir rejected.csv).",
        file=file,
        rows=share_of_rows,
        benefits=share_of_benefits,
    )
    return Notice("rejected-benefits", text, "serious")
