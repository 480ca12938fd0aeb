"""What the user is told of a graduated law. `name` is always that of a segment."""

from collections.abc import Sequence

from sojourn.common.errors import InputError
from sojourn.common.notices import Level, Notice
from sojourn.common.phrases import Phrase, Text, labelled
from sojourn.common.small_groups import SMALLEST_GROUP, is_small


def fractional_days() -> InputError:
    text = Phrase(
        "Graduation needs whole days. Convert entry and exit to days, and round them.",
        "Le lissage exige des jours entiers. Convertissez entry et exit en jours, et arrondissez-les.",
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
        "{name} : une table lissée est limitée à {periods} périodes et {cells} cellules. Indiquez --max-duration, ou "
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
        "La table de référence est par âge, et un segment n'a aucun âge. Indiquez --reference-age.",
    )
    return InputError(text, code="reference-needs-an-age", setting="reference_age")


def moving_average() -> Notice:
    text = Phrase(
        "The moving average lags the law, and is meant for comparison.",
        "Le lissage par moyenne mobile décale la loi vers les anciennetés élevées ; il n'a qu'une valeur de "
        "comparaison.",
    )
    remedy = Phrase("Reserves use it unless given --law raw.", "Les provisions l'utilisent, sauf avec --law raw.")
    return Notice("moving-average", text, "serious", remedy)


def likely_breaks(name: Text, periods: Sequence[int], flags: str) -> Notice:
    text = Phrase(
        "{name}: the exit rate jumps in periods {periods}. If these are cliffs at the end of rights, graduation blurs "
        "them.",
        "{name} : le taux de sortie présente un pic aux périodes {periods}. S'il s'agit de fins de droits, le lissage "
        "les atténue à tort.",
        name=name,
        periods=list(periods),
    )
    remedy = Phrase("In that case, declare them with {flags}.", "Dans ce cas, déclarez-les avec {flags}.", flags=flags)
    return Notice("likely-breaks", text, remedy=remedy)


def no_tail(name: Text) -> Notice:
    """A tail was asked for, or is needed to reach the maximum duration, and could not be fitted."""
    text = Phrase(
        "{name}: the last periods have too few exits to fit a tail, so the law stops with the data.",
        "{name} : les sorties des dernières périodes sont trop peu nombreuses pour extrapoler la loi, qui s'arrête à "
        "la dernière ancienneté observée.",
        name=name,
    )
    remedy = Phrase(
        "Give --tail exponential with an earlier --tail-from, which may name the segment. If the whole segment has too "
        "few, use --reference and --position.",
        "Indiquez --tail exponential avec un --tail-from plus précoce, qui peut désigner le segment. Si tout le "
        "segment manque de sorties, utilisez --reference et --position.",
    )
    return Notice("no-tail", text, remedy=remedy)


def tail_added(name: Text, first_period: int) -> Notice:
    text = Phrase(
        "{name}: the data stop before the maximum duration, so an exponential tail runs from period {k}.",
        "{name} : les données n'atteignent pas la durée maximale ; la loi est extrapolée par une queue exponentielle "
        "à partir de la période {k}.",
        name=name,
        k=first_period,
    )
    return Notice("tail-added", text, "note")


def end_of_rights_unreached(name: Text, share: float) -> Notice:
    """`share` is that of the claims open on the closing day which are taken to pass into invalidity."""
    text = Phrase(
        "{name}: no claim has yet lasted until the closing day, on which passages into invalidity usually crowd. "
        "Of those open then, {share:.0%} are taken to pass, as among the last exits seen, so pending invalidity "
        "may be far too low.",
        "{name} : aucun sinistre n'a encore atteint la fin des droits, où se concentrent habituellement les passages "
        "en invalidité. Le taux de passage retenu à cette date, {share:.0%}, est celui des dernières sorties "
        "observées : l'invalidité en attente peut être fortement sous-estimée.",
        name=name,
        share=share,
    )
    remedy = Phrase(
        "Value it on a supplied table, with --passage, until the history is longer.",
        "Évaluez-la sur une table externe, avec --passage, tant que l'historique est court.",
    )
    return Notice("closing-passages", text, "serious", remedy)


def few_exits_at_closing(name: Text, exits: float, share: float) -> Notice:
    """The rate of passage of a few claims would tell what became of each, so the finding then gives neither figure."""
    figures = Phrase(
        "{n:claim was|claims were} seen to end on or after the closing day. Of those open then, {share:.0%} are taken "
        "to pass into invalidity, on thin evidence.",
        "{n:sortie seulement est observée|sorties seulement sont observées} en fin de droits. Le taux de passage en "
        "invalidité retenu à cette date, {share:.0%}, est donc estimé sur un effectif réduit.",
        n=exits,
        share=share,
    )
    if not is_small(exits):
        return Notice("closing-passages", labelled(name, figures))
    text = Phrase(
        "{name}: the share that pass into invalidity on the closing day rests on fewer than {least} claims.",
        "{name} : le taux de passage en invalidité en fin de droits est estimé sur moins de {least} sinistres.",
        name=name,
        least=SMALLEST_GROUP,
    )
    return Notice("closing-passages", text, remedy=figures)


def not_positioned(name: Text) -> Notice:
    text = Phrase(
        "{name}: the law is not positioned, since the reference table ends before its claims or its maximum duration "
        "do.",
        "{name} : la loi n'est pas positionnée, la table de référence étant plus courte que les sinistres observés ou "
        "que la durée maximale.",
        name=name,
    )
    return Notice("not-positioned", text)


def positioned(
    name: Text, exits: float, factor: float, credibility: float, closing_day: int | None, level: Level
) -> Notice:
    text = Phrase(
        "{name}: with {n:exit|exits}, its law is the reference table with a force of exit multiplied by "
        "{factor:.3f} (credibility {z:.0%}). Every claim ends by day {day}.",
        "{name} : avec {n:sortie|sorties}, la loi est positionnée sur la table de référence, dont le taux instantané "
        "de sortie est multiplié par {factor:.3f} (crédibilité de {z:.0%}). Elle est fermée au jour {day}.",
        name=name,
        n=exits,
        factor=factor,
        z=credibility,
        day=closing_day,
    )
    return Notice("positioned", text, level)


def few_exits(name: Text, exits: float) -> Notice:
    text = Phrase(
        "{name}: the graduated law rests on {n:exit|exits}.",
        "{name} : la loi lissée ne repose que sur {n:sortie|sorties}.",
        name=name,
        n=exits,
    )
    remedy = Phrase(
        "Merge the segment, or use --reference and --position.",
        "Regroupez ce segment avec un autre, ou utilisez --reference et --position.",
    )
    return Notice("few-exits", text, remedy=remedy)
