"""What a maintenance fit tells the user of its raw laws. `name` is always that of a segment.

The last day observed is the duration of one claim, so it is given in a remedy, which no report prints.
"""

from collections.abc import Sequence
from dataclasses import replace
from typing import NamedTuple

from sojourn.common.errors import InputError
from sojourn.common.notices import Level, Notice
from sojourn.common.phrases import Phrase, Text, joined
from sojourn.common.small_groups import SMALLEST_GROUP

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
        "{name} : aucun sinistre n'est sous risque aux jours {days}. La loi ne vaut que pour les arrêts de plus de "
        "{first} jours.",
        name=name,
        days=_listed(unobserved),
        first=first_day,
    )
    return Notice("late-start", text)


def empty_risk_set(name: Text, gaps: Sequence[DayRange], end_of_first_gap: int, level: Level) -> Notice:
    """A gap begins and ends with single claims, so only the remedy gives its days."""
    text = Phrase(
        "{name}: the risk set is empty at some seniorities. The law assumes no exit there, for want of data.",
        "{name} : l'effectif sous risque est nul à certaines anciennetés. Faute de données, la loi n'y retient aucune "
        "sortie.",
        name=name,
    )
    remedy = Phrase(
        "It is empty on days {days}. --from-day {day} fits the law after the first gap, and starts every segment "
        "there.",
        "Il est nul aux jours {days}. --from-day {day} ajuste la loi après la première interruption, et y fait "
        "commencer tous les segments.",
        days=_listed(gaps),
        day=str(end_of_first_gap),
    )
    return Notice("empty-risk-set", text, level, remedy)


def zero_before_entrants(name: Text, day: float, later_entrants: float, from_day: int, level: Level) -> Notice:
    """The `day` on which the law reaches zero is one claim's duration, so only the remedy gives it."""
    text = Phrase(
        "{name}: the law reaches zero before some claims come under observation, and the table ignores them.",
        "{name} : la loi s'annule avant l'entrée en observation de certains sinistres, que la table ignore donc.",
        name=name,
    )
    remedy = Phrase(
        "It reaches zero on day {day}, yet later entrants exist ({n}). --from-day {start} gives the law conditional "
        "on lasting beyond that day, in every segment.",
        "Elle s'annule au jour {day}, alors que des sinistres entrent plus tard ({n}). --from-day {start} donne la "
        "loi conditionnelle au-delà de ce jour, dans tous les segments.",
        day=day,
        n=later_entrants,
        start=str(from_day),
    )
    return Notice("zero-before-entrants", text, level, remedy)


def thin_risk_set(name: Text, min_at_risk: int, thin_days: Sequence[DayRange], *, matters: bool) -> Notice:
    """A warning if the days from the first thin one on weigh in a reserve, and otherwise a note."""
    if matters:
        effect = Phrase("The raw rates are unsteady there.", "Les taux bruts y sont volatils.")
    else:
        effect = Phrase(
            "So late a seniority weighs next to nothing in a reserve.",
            "Ces anciennetés élevées ont un poids négligeable dans les provisions.",
        )
    text = Phrase(
        "{name}: the risk set is thin at some seniorities, with fewer than {least} claims, first on day {day}. "
        "{effect}",
        "{name} : l'effectif sous risque est faible à certaines anciennetés (moins de {least} sinistres), la première "
        "fois au jour {day}. {effect}",
        name=name,
        least=min_at_risk,
        day=thin_days[0].first,
        effect=effect,
    )
    remedy = Phrase(
        "See at_risk in maintenance.csv, on days {days}.",
        "Voir at_risk dans maintenance.csv, aux jours {days}.",
        days=_listed(thin_days),
    )
    return Notice("thin-risk-set", text, "warning" if matters else "note", remedy)


def open_tail(name: Text, survivors: float, last_day: int) -> Notice:
    text = Phrase(
        "{name}: {left:,.1f} claims in 10,000 remain at the last seniority observed. Residual durations and "
        "reserves from the raw law stop there, and are understated.",
        "{name} : {left:,.1f} sinistres sur 10 000 sont encore en cours à la dernière ancienneté observée. Les durées "
        "résiduelles et les provisions issues de la loi brute, tronquées à cette ancienneté, sont sous-estimées.",
        name=name,
        left=survivors,
    )
    remedy = Phrase("The data stop on day {day}.", "Les données s'arrêtent au jour {day}.", day=last_day)
    return Notice("open-tail", text, remedy=remedy)


def gap_with_day_zero(day: int, survivors: float, day_zero_survivors: float) -> Phrase:
    """A sentence of `dependent_entry`."""
    return Phrase(
        "On day {day}, {full:,.1f} claims in 10,000 remain on all rows, and {zero:,.1f} on those seen from day 0.",
        "Au jour {day}, le maintien est de {full:,.1f} sur 10 000 pour l'ensemble des sinistres, contre {zero:,.1f} "
        "pour ceux qui sont observés dès l'origine.",
        day=day,
        full=survivors,
        zero=day_zero_survivors,
    )


def dependent_entry(name: Text, z: float, gap: Phrase | None) -> Notice:
    """`gap` compares the law with that of the claims seen from day 0, if there are some."""
    text = Phrase(
        "{name}: entry is not independent of exit (z = {z:.1f}). At the same seniority, late entrants leave {pace}, so "
        "the law is biased.",
        "{name} : la troncature n'est pas indépendante de la durée (z = {z:.1f}). À ancienneté égale, les sinistres "
        "entrés tardivement en observation sortent {pace} : la loi est biaisée.",
        name=name,
        z=z,
        pace=Phrase("faster", "plus vite") if z > 0 else Phrase("more slowly", "moins vite"),
    )
    remedy = Phrase(
        "Check that each row is a whole claim, not a payment period, or segment by deductible.",
        "Vérifiez que chaque ligne est un sinistre entier, et non une période de paiement, ou segmentez par franchise.",
    )
    if gap:
        text = joined(text, gap)
        day_zero_only = Phrase("--day-zero-only fits on these.", "--day-zero-only limite l'ajustement à ces derniers.")
        remedy = joined(day_zero_only, remedy)
    return Notice("dependent-entry", text, "serious", remedy)


def lifelines_disagrees(name: Text, gap: float) -> Notice:
    text = Phrase(
        "{name}: an independent recomputation, with the lifelines library, gives a law that differs by {gap:.3g} "
        "survivors. This law must not be used.",
        "{name} : un recalcul indépendant (bibliothèque lifelines) donne un maintien qui diffère de {gap:.3g} sur "
        "10 000. Cette loi ne doit pas être utilisée.",
        name=name,
        gap=gap,
    )
    return Notice("recomputation", text, "serious")


def checks_failed(titles: Sequence[Text]) -> Notice:
    text = Phrase(
        "The tables do not pass these checks of the dossier: {titles}.",
        "Les tables ne satisfont pas aux contrôles suivants du dossier : {titles}.",
        titles=list(titles),
    )
    return Notice("checks-failed", text, "serious")


def of_a_small_segment(name: Text, notice: Notice) -> Notice:
    """The same notice, with its finding moved into the remedy: its figures would be those of a few claims."""
    text = Phrase(
        "{name}: with fewer than {least} claims, the law cannot be relied on.",
        "{name} : l'effectif est insuffisant (moins de {least} sinistres) pour que la loi soit fiable.",
        name=name,
        least=SMALLEST_GROUP,
    )
    return replace(notice, text=text, remedy=notice.in_full)
