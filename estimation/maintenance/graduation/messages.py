"""What the user is told of a graduated law. `name` is always that of a segment."""

from collections.abc import Sequence

from sojourn.common.errors import InputError
from sojourn.common.notices import Level, Notice
from sojourn.common.phrases import Phrase, Text


def fractional_days() -> InputError:
    text = Phrase(
        "Graduation needs whole days. Convert entry and exit to days, and round them.",
        "Le lissage demande des jours entiers. Convertissez entry et exit en jours, et arrondissez-les.",
    )
    return InputError(text, code="graduation-needs-whole-days")


def max_duration_before_entry(name: Text, max_duration: int, first_day: int) -> InputError:
    text = Phrase(
        "{name}: --max-duration {maximum} is not after day {first}, where its claims enter.",
        "{name} : --max-duration {maximum} ne dépasse pas le jour {first}, où ses sinistres entrent en observation.",
        name=name,
        maximum=str(max_duration),
        first=str(first_day),
    )
    return InputError(text, code="max-duration-before-entry", setting="max_duration")


def table_too_large(name: Text, most_periods: int, most_cells: int) -> InputError:
    text = Phrase(
        "{name}: a graduated table is limited to {periods} periods and {cells} cells. Give --max-duration or a longer "
        "--period.",
        "{name} : une table lissée est limitée à {periods} périodes et {cells} cellules. Donnez --max-duration, ou "
        "allongez --period.",
        name=name,
        periods=most_periods,
        cells=most_cells,
    )
    return InputError(text, code="graduated-table-too-large", setting=("max_duration", "period"))


def no_plausible_age(name: Text) -> InputError:
    text = Phrase(
        "{name}: no claim has a plausible age at entry, so there is no table by age.",
        "{name} : aucun sinistre n'a un âge à l'entrée vraisemblable ; il n'y a donc pas de table par âge.",
        name=name,
    )
    return InputError(text, code="no-plausible-age", setting="by_age")


def reference_needs_an_age() -> InputError:
    text = Phrase(
        "The reference table is by age, and some segment has no age. Give --reference-age.",
        "La table de référence est par âge, et un segment n'a aucun âge. Donnez --reference-age.",
    )
    return InputError(text, code="reference-needs-an-age", setting="reference_age")


def moving_average() -> Notice:
    text = Phrase(
        "The moving average lags the law, and is meant for comparison. Reserves use it unless given --law raw.",
        "La moyenne mobile retarde la loi, et sert à la comparaison. Les provisions l'utilisent, sauf avec --law raw.",
    )
    return Notice("moving-average", text, "serious")


def likely_breaks(name: Text, periods: Sequence[int], remedy: str) -> Notice:
    text = Phrase(
        "{name}: the exit rate jumps in periods {periods}. If these are cliffs, declare them with {remedy}, or "
        "graduation will blur them.",
        "{name} : le taux de sortie bondit aux périodes {periods}. S'il s'agit de fins de droits, déclarez-les "
        "avec {remedy}, sans quoi le lissage les estompe.",
        name=name,
        periods=list(periods),
        remedy=remedy,
    )
    return Notice("likely-breaks", text)


def no_tail(name: Text) -> Notice:
    text = Phrase(
        "{name}: the last periods have too few exits to fit a tail, so the law stops with the data. Give "
        "--tail exponential with an earlier --tail-from, which may name the segment. If the whole segment has too "
        "few, use --reference and --position.",
        "{name} : les dernières périodes ont trop peu de sorties pour ajuster une queue ; la loi s'arrête avec "
        "les données. Donnez --tail exponential avec un --tail-from plus précoce, qui peut nommer le segment. Si tout "
        "le segment en a trop peu, utilisez --reference et --position.",
        name=name,
    )
    return Notice("no-tail", text)


def tail_added(name: Text, first_period: int) -> Notice:
    text = Phrase(
        "{name}: the data stop before the maximum duration, so an exponential tail runs from period {k}.",
        "{name} : les données s'arrêtent avant la durée maximale ; une queue exponentielle part de la période {k}.",
        name=name,
        k=first_period,
    )
    return Notice("tail-added", text, "note")


def end_of_rights_unreached(name: Text, share: float) -> Notice:
    text = Phrase(
        "{name}: no claim has yet lasted until the closing day, on which passages into invalidity usually crowd. "
        "Of those open then, {share:.0%} are taken to pass, as among the last exits seen, so pending invalidity "
        "may be far too low. Value it on a supplied table, with --passage, until the history is longer.",
        "{name} : aucun sinistre n'a encore atteint le jour de fermeture, où se concentrent d'ordinaire les "
        "passages en invalidité. Parmi ceux alors ouverts, {share:.0%} sont supposés passer, comme parmi les "
        "dernières sorties observées : l'invalidité en attente peut être très sous-estimée. Évaluez-la sur une "
        "table fournie, avec --passage, tant que l'historique est court.",
        name=name,
        share=share,
    )
    return Notice("closing-passages", text, "serious")


def few_exits_at_closing(name: Text, exits: float, share: float) -> Notice:
    text = Phrase(
        "{name}: {n:claim was|claims were} seen to end on or after the closing day. Of those open then, "
        "{share:.0%} are taken to pass into invalidity, on thin evidence.",
        "{name} : {n:sinistre s'est terminé|sinistres se sont terminés} au jour de fermeture ou après. Parmi ceux "
        "alors ouverts, {share:.0%} sont supposés passer en invalidité, sur une base mince.",
        name=name,
        n=exits,
        share=share,
    )
    return Notice("closing-passages", text)


def not_positioned(name: Text) -> Notice:
    text = Phrase(
        "{name}: not positioned, since the reference table ends before its claims or its maximum duration do.",
        "{name} : non positionné, car la table de référence s'arrête avant ses sinistres ou sa durée maximale.",
        name=name,
    )
    return Notice("not-positioned", text)


def positioned(
    name: Text, exits: float, factor: float, credibility: float, closing_day: int | None, level: Level
) -> Notice:
    text = Phrase(
        "{name}: with {n:exit|exits}, its law is the reference table with a force of exit multiplied by "
        "{factor:.3f} (credibility {z:.0%}). Every claim ends by day {day}.",
        "{name} : avec {n:sortie|sorties}, sa loi est la table de référence dont la force de sortie est multipliée "
        "par {factor:.3f} (crédibilité {z:.0%}). Tout sinistre finit au plus tard le jour {day}.",
        name=name,
        n=exits,
        factor=factor,
        z=credibility,
        day=closing_day,
    )
    return Notice("positioned", text, level)


def few_exits(name: Text, exits: float) -> Notice:
    text = Phrase(
        "{name}: the graduated law rests on {n:exit|exits}. Merge the segment, or use --reference and --position.",
        "{name} : la loi lissée repose sur {n:sortie|sorties}. Fusionnez le segment, ou utilisez --reference et "
        "--position.",
        name=name,
        n=exits,
    )
    return Notice("few-exits", text)
