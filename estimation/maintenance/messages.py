"""What a maintenance fit tells the user of its raw laws. `name` is always that of a segment."""

from collections.abc import Sequence
from typing import NamedTuple

from sojourn.common.errors import InputError
from sojourn.common.notices import Level, Notice
from sojourn.common.phrases import Phrase, Text

_RANGES_SHOWN = 4


class DayRange(NamedTuple):
    """Days of seniority, both ends included."""

    first: int
    last: int


def _listed(ranges: Sequence[DayRange]) -> list[Text]:
    """The ranges in words. Of a long list, only the first three and the last are shown."""
    texts: list[Text] = []
    for first, last in ranges:
        if last > first:
            texts.append(Phrase("{first} to {last}", "{first} à {last}", first=str(first), last=str(last)))
        else:
            texts.append(str(last))
    if len(texts) <= _RANGES_SHOWN:
        return texts
    return [*texts[: _RANGES_SHOWN - 1], "…", texts[-1]]


def table_too_long(most_rows: int) -> InputError:
    text = Phrase(
        "The table would exceed {rows} rows. Use a longer --period or fewer segments.",
        "La table dépasserait {rows} lignes. Allongez --period, ou réduisez le nombre de segments.",
        rows=most_rows,
    )
    return InputError(text, code="table-too-long", setting=("period", "by"))


def segment_column_clashes(column: str) -> InputError:
    text = Phrase(
        "--by {column}: Sojourn uses that name. Rename it: --column my_{column}={column} --by my_{column}.",
        "--by {column} : Sojourn utilise ce nom. Renommez la colonne : --column my_{column}={column} --by my_{column}.",
        column=column,
    )
    return InputError(text, code="reserved-name", setting=("by", "column"))


def late_start(name: Text, unobserved: Sequence[DayRange], first_day: int) -> Notice:
    text = Phrase(
        "{name}: nobody is at risk on days {days}. The law is that of the claims that last beyond day {first}.",
        "{name} : l'effectif sous risque est vide aux jours {days}. La loi est celle des sinistres qui durent "
        "plus de {first} jours.",
        name=name,
        days=_listed(unobserved),
        first=first_day,
    )
    return Notice("late-start", text)


def empty_risk_set(name: Text, gaps: Sequence[DayRange], end_of_first_gap: int, level: Level) -> Notice:
    text = Phrase(
        "{name}: the risk set is empty on days {days}. The law assumes no exit there, for want of data. "
        "--from-day {day} fits the law after the first gap, and starts every segment there.",
        "{name} : l'effectif sous risque est vide aux jours {days}. Faute de données, la loi n'y suppose aucune "
        "sortie. --from-day {day} ajuste la loi après le premier trou, et y fait partir tous les segments.",
        name=name,
        days=_listed(gaps),
        day=str(end_of_first_gap),
    )
    return Notice("empty-risk-set", text, level)


def zero_before_entrants(name: Text, day: float, later_entrants: float, from_day: int, level: Level) -> Notice:
    text = Phrase(
        "{name}: the law reaches zero on day {day}, yet later entrants exist ({n}), and the table ignores them. "
        "--from-day {start} gives the law conditional on lasting beyond that day, in every segment.",
        "{name} : la loi s'annule au jour {day}, alors que des sinistres entrent plus tard ({n}) et que la table "
        "les ignore. --from-day {start} donne la loi conditionnelle au-delà de ce jour, dans tous les segments.",
        name=name,
        day=day,
        n=later_entrants,
        start=str(from_day),
    )
    return Notice("zero-before-entrants", text, level)


def thin_risk_set(name: Text, min_at_risk: int, thin_days: Sequence[DayRange]) -> Notice:
    text = Phrase(
        "{name}: the risk set is thin, with fewer than {least} claims on days {days}.",
        "{name} : l'effectif sous risque est faible, avec moins de {least} sinistres aux jours {days}.",
        name=name,
        least=min_at_risk,
        days=_listed(thin_days),
    )
    return Notice("thin-risk-set", text)


def open_tail(name: Text, survivors: float, last_day: int) -> Notice:
    text = Phrase(
        "{name}: {left:,.1f} claims in 10,000 remain on day {day}, the last observed. Residual durations and "
        "reserves from the raw law stop there, and are understated.",
        "{name} : il reste {left:,.1f} sinistres sur 10 000 au jour {day}, le dernier observé. Les durées "
        "résiduelles et les provisions de la loi brute s'y arrêtent et sont sous-estimées.",
        name=name,
        left=survivors,
        day=last_day,
    )
    return Notice("open-tail", text)


def gap_with_day_zero(day: int, survivors: float, day_zero_survivors: float) -> Phrase:
    """A sentence of `dependent_entry`, with its leading space."""
    return Phrase(
        " On day {day}, {full:,.1f} claims in 10,000 remain on all rows, and {zero:,.1f} on those seen from day 0; "
        "--day-zero-only fits on these.",
        " Au jour {day}, il reste {full:,.1f} sinistres sur 10 000 avec toutes les lignes, et {zero:,.1f} avec "
        "ceux observés dès le jour 0 ; --day-zero-only ajuste sur ces derniers.",
        day=day,
        full=survivors,
        zero=day_zero_survivors,
    )


def dependent_entry(name: Text, z: float, gap: Text) -> Notice:
    text = Phrase(
        "{name}: entry is not independent of exit (z = {z:.1f}). At the same seniority, late entrants leave {pace}, so "
        "the law is biased.{gap} Check that each row is a whole claim, not a payment period, or segment by deductible.",
        "{name} : l'entrée n'est pas indépendante de la sortie (z = {z:.1f}). À ancienneté égale, les entrants tardifs "
        "sortent {pace} : la loi est biaisée.{gap} Vérifiez que chaque ligne est un sinistre entier, et non une "
        "période de paiement, ou segmentez par franchise.",
        name=name,
        z=z,
        pace=Phrase("faster", "plus vite") if z > 0 else Phrase("more slowly", "moins vite"),
        gap=gap,
    )
    return Notice("dependent-entry", text, "serious")


def lifelines_disagrees(name: Text, gap: float) -> Notice:
    text = Phrase(
        "{name}: lifelines gives a law that differs by {gap:.3g} survivors. Do not use this law.",
        "{name} : lifelines donne une loi qui s'écarte de {gap:.3g} survivants. N'utilisez pas cette loi.",
        name=name,
        gap=gap,
    )
    return Notice("recomputation", text, "serious")


def checks_failed(titles: Sequence[Text]) -> Notice:
    text = Phrase(
        "The tables do not pass these checks of the dossier: {titles}.",
        "Les tables échouent à ces contrôles du dossier : {titles}.",
        titles=list(titles),
    )
    return Notice("checks-failed", text, "serious")
