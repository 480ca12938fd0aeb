"""The wording of `round_off`, `units`, `deductibles` and `selection`: valid rows that may not mean what they say."""

from sojourn.common.field_names import field_title
from sojourn.common.notices import Notice
from sojourn.common.phrases import Phrase, Text, joined
from sojourn.records.messages.places import cited_fields, first_at
from sojourn.records.messages.reader import CORRECT_REJECTED_ROWS

# The kinds of claim that rejected rows may hold too many of.
CLOSED_CLAIMS = Phrase("closed claims", "sinistres clos")
OPEN_CLAIMS = Phrase("open claims", "sinistres en cours")


_EXITS = {
    "recovery": Phrase("recoveries", "reprises du travail"),
    "invalidity": Phrase("passages into invalidity", "passages en invalidité"),
    "death": Phrase("deaths", "décès"),
    "unknown": Phrase("exits of unknown cause", "sorties de cause inconnue"),
}


def exits_by(cause: str) -> Phrase:
    return _EXITS.get(cause, Phrase("exits by '{cause}'", "sorties pour motif « {cause} »", cause=cause))


def claims_of_over(days: int) -> Phrase:
    return Phrase("claims of over {days} days", "sinistres de plus de {days} jours", days=days)


def days_made_whole(file: str, name: str, rows: int, tolerance: float) -> Notice:
    text = Phrase(
        "{file}: on {n:row|rows}, the {name} is within {tolerance} of a whole day, and is read as that day.",
        "{file} : sur {n:ligne|lignes}, la donnée « {name} » est arrondie au jour entier, dont elle s'écarte de moins "
        "de {tolerance}.",
        file=file,
        name=field_title(name),
        n=rows,
        tolerance=tolerance,
    )
    return Notice("days-made-whole", text, "note")


def durations_not_in_days(file: str, longest: int | None) -> Notice:
    """`longest` is a length that no claim exceeds; None if it is the header that raises the doubt."""
    if longest is None:
        sign = Phrase("a header names another unit", "un en-tête mentionne une autre unité")
        if_days = Phrase("change the header of exit", "changez l'en-tête de la colonne exit")
    else:
        sign = Phrase("no claim lasts over {n}", "aucune ne dépasse {n}", n=longest)
        if_days = Phrase("give a shorter --period, such as 1 or 7", "indiquez un --period plus court, tel que 1 ou 7")
    text = Phrase(
        "{file}: durations are read as days, yet {sign}.",
        "{file} : les durées sont supposées exprimées en jours, mais {sign}.",
        file=file,
        sign=sign,
    )
    remedy = Phrase(
        "If entry and exit are months, multiply both by 30.4375; if years, by 365.25. If they are days, {if_days}.",
        "Si entry et exit sont en mois, multipliez-les par 30,4375 ; en années, par 365,25. S'il s'agit bien de jours, "
        "{if_days}.",
        if_days=if_days,
    )
    return Notice("duration-unit", text, "serious", remedy=remedy)


def benefit_not_daily(file: str, first: Text, name: str, *, header: str, rows: int, total: int) -> Notice:
    """`rows` of the `total` that have an amount in the field `name` are doubted."""
    text = Phrase(
        "{file}: the column {header} is read as an amount a day, and does not look like one ({n:row|rows} of {total}).",
        "{file} : la colonne {header} est traitée comme un montant journalier, ce qui est peu vraisemblable pour "
        "{n:ligne|lignes} sur {total}.",
        file=file,
        header=cited_fields(header),
        n=rows,
        total=total,
    )
    remedy = Phrase(
        "Divide a yearly amount by 365.25, a monthly one by 30.4375, a weekly one by 7 and cents by 100, or name the "
        "daily amounts with --column {name}=THEIRS.",
        "Divisez un montant annuel par 365,25, un montant mensuel par 30,4375, un montant hebdomadaire par 7 et des "
        "centimes par 100, ou désignez les montants journaliers par --column {name}=EN-TÊTE.",
        name=name,
    )
    return Notice("benefit-unit", text, "serious", remedy=joined(first_at(first), remedy))


def paid_from_doubtful(file: str, first: Text, unpaid: int, closed: int) -> Notice:
    """`unpaid` of the `closed` claims end before their first day paid."""
    text = Phrase(
        "{file}: the first day paid is after the end date on {n} of the {closed} closed claims. They are left out as "
        "ended within their deductible, but do not look it.",
        "{file} : le début d'indemnisation est postérieur à la date de fin pour {n} des {closed} sinistres clos. Ils "
        "sont écartés comme terminés pendant la franchise, ce qui est peu vraisemblable.",
        file=file,
        n=unpaid,
        closed=closed,
    )
    remedy = Phrase(
        "If paid_from and end_date are swapped, name each with --column. If paid_from is the date of a payment, leave "
        "it unread with --column paid_from=.",
        "Si paid_from et end_date sont inversées, désignez chacune par --column. Si paid_from est une date de "
        "règlement, ignorez-la avec --column paid_from=.",
    )
    return Notice("paid-from-doubtful", text, "serious", remedy=joined(first_at(first), remedy))


def exits_within_deductible(file: str, first: Text, rows: int) -> Notice:
    """`first` is the line of the first of these rows."""
    text = Phrase(
        "{file}: on {n:row|rows}, the duration at exit does not exceed that at entry. They are left out, as claims "
        "that did not outlast their deductible. If durations count only the paid days, the law is wrong.",
        "{file} : sur {n:ligne|lignes}, l'ancienneté à la sortie ne dépasse pas l'ancienneté à l'entrée. Ces sinistres "
        "sont écartés comme terminés pendant la franchise. Si les durées ne comptent que les jours indemnisés, la loi "
        "est faussée.",
        file=file,
        n=rows,
    )
    remedy = Phrase(
        "If exit counts only the paid days, add entry to it.",
        "Si exit ne compte que les jours indemnisés, ajoutez-lui entry.",
    )
    return Notice("exit-within-deductible", text, remedy=joined(first_at(first), remedy))


def filter_on_outcome(file: str, header: str) -> Notice:
    text = Phrase(
        "{file}: claims are selected by {header}, which is what the law measures. The other claims were at risk too, "
        "so the rates are biased.",
        "{file} : les sinistres sont sélectionnés selon le critère {header}, qui dépend de leur issue. Les sinistres "
        "exclus étaient eux aussi sous risque : les taux sont biaisés.",
        file=file,
        header=cited_fields(header),
    )
    remedy = Phrase("Remove the --where on '{header}'.", "Retirez le --where sur '{header}'.", header=header)
    return Notice("filter-on-outcome", text, "serious", remedy=remedy)


def exits_without_cause(file: str, share: float) -> Notice:
    """`share` is that of the exits, by weight."""
    text = Phrase(
        "{file}: {share:.0%} of the exits have no reason, or one such as NA. Their cause is counted as unknown, so "
        "passages into invalidity and deaths may be understated.",
        "{file} : le motif de {share:.0%} des sorties n'est pas renseigné. Elles sont classées en cause inconnue, si "
        "bien que les passages en invalidité et les décès peuvent être sous-estimés.",
        file=file,
        share=share,
    )
    remedy = Phrase(
        "They make the cause 'unknown' until their exit_reason is filled in.",
        "Elles forment la cause 'unknown' tant que leur exit_reason n'est pas renseigné.",
    )
    return Notice("exits-without-cause", text, remedy=remedy)


def benefits_rejected(file: str, share_of_rows: float, share_of_benefits: float) -> Notice:
    text = Phrase(
        "{file}: the rejected rows are {rows:.1%} of the open claims, but hold {benefits:.0%} of their daily benefits. "
        "The reserve leaves them out.",
        "{file} : les lignes rejetées représentent {rows:.1%} des sinistres en cours, mais {benefits:.0%} de leurs "
        "indemnités journalières. Elles ne sont pas provisionnées.",
        file=file,
        rows=share_of_rows,
        benefits=share_of_benefits,
    )
    return Notice("rejected-benefits", text, "serious", remedy=CORRECT_REJECTED_ROWS)
