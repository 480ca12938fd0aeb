"""What the user must know of a graduated law."""

from collections.abc import Iterator

from sojourn.common.notices import Notice
from sojourn.common.phrases import Phrase, Text
from sojourn.estimation.maintenance.graduation.experience import Experience
from sojourn.estimation.maintenance.graduation.passages import Closing
from sojourn.estimation.maintenance.graduation.reference import Position
from sojourn.estimation.maintenance.graduation.tails import Tail
from sojourn.settings.maintenance import MaintenanceSettings

CLOSING_PASSAGES = "closing-passages"
_FEW_EXITS, _FEW_AT_CLOSING = 100, 30


def cautions(
    name: Text,
    pooled: Experience,
    likely: list[int],
    wants_tail: bool,
    tail: Tail | None,
    place: Position | None,
    thin: bool,
    last_day: int | None,
    declared: bool,
    closing: Closing | None,
    settings: MaintenanceSettings,
) -> Iterator[Notice]:
    if settings.graduation == "moving-average":
        text = Phrase(
            "The moving average lags the law, and is meant for comparison. Reserves use it unless given --law raw.",
            "La moyenne mobile retarde la loi, et sert à la comparaison. Les provisions l'utilisent, sauf avec --law "
            "raw.",
        )
        yield Notice("moving-average", text, "serious")
    if likely:
        text = Phrase(
            "{name}: the exit rate jumps in periods {periods}. If these are cliffs, declare them with --breaks, or "
            "graduation will blur them.",
            "{name} : le taux de sortie bondit aux périodes {periods}. S'il s'agit de fins de droits, déclarez-les "
            "avec --breaks, sans quoi le lissage les estompe.",
            name=name,
            periods=likely,
        )
        yield Notice("likely-breaks", text)
    if wants_tail and tail is None:
        text = Phrase(
            "{name}: the last periods have too few exits to fit a tail, so the law stops with the data. Give an "
            "earlier --tail-from.",
            "{name} : les dernières périodes ont trop peu de sorties pour ajuster une queue ; la loi s'arrête avec "
            "les données. Donnez un --tail-from plus précoce.",
            name=name,
        )
        yield Notice("no-tail", text)
    if tail and settings.tail is None:
        text = Phrase(
            "{name}: the data stop before the maximum duration, so an exponential tail runs from period {k}.",
            "{name} : les données s'arrêtent avant la durée maximale ; une queue exponentielle part de la période {k}.",
            name=name,
            k=tail.applies,
        )
        yield Notice("tail-added", text, "note")
    if closing and tail and not closing.exits:
        text = Phrase(
            "{name}: no claim has yet lasted until the closing day, on which passages into invalidity usually crowd. "
            "Of those open then, {share:.0%} are taken to pass, as among the last exits seen, so pending invalidity "
            "may be far too low. Value it on a supplied table, with --passage, until the history is longer.",
            "{name} : aucun sinistre n'a encore atteint le jour de fermeture, où se concentrent d'ordinaire les "
            "passages en invalidité. Parmi ceux alors ouverts, {share:.0%} sont supposés passer, comme parmi les "
            "dernières sorties observées : l'invalidité en attente peut être très sous-estimée. Évaluez-la sur une "
            "table fournie, avec --passage, tant que l'historique est court.",
            name=name,
            share=closing.share,
        )
        yield Notice(CLOSING_PASSAGES, text, "serious")
    elif closing and closing.exits < _FEW_AT_CLOSING:
        text = Phrase(
            "{name}: {n:claim was|claims were} seen to end on or after the closing day. Of those open then, "
            "{share:.0%} are taken to pass into invalidity, on thin evidence.",
            "{name} : {n:sinistre s'est terminé|sinistres se sont terminés} au jour de fermeture ou après. Parmi ceux "
            "alors ouverts, {share:.0%} sont supposés passer en invalidité, sur une base mince.",
            name=name,
            n=closing.exits,
            share=closing.share,
        )
        yield Notice(CLOSING_PASSAGES, text)
    if thin and not place:
        text = Phrase(
            "{name}: not positioned, since the reference table ends before its claims or its maximum duration do.",
            "{name} : non positionné, car la table de référence s'arrête avant ses sinistres ou sa durée maximale.",
            name=name,
        )
        yield Notice("not-positioned", text)
    if place:
        text = Phrase(
            "{name}: with {n:exit|exits}, its law is the reference table with a force of exit multiplied by "
            "{factor:.3f} (credibility {z:.0%}). Every claim ends by day {day}.",
            "{name} : avec {n:sortie|sorties}, sa loi est la table de référence dont la force de sortie est multipliée "
            "par {factor:.3f} (crédibilité {z:.0%}). Tout sinistre finit au plus tard le jour {day}.",
            name=name,
            n=place.exits,
            factor=place.factor,
            z=place.credibility,
            day=last_day,
        )
        yield Notice("positioned", text, "warning" if declared else "serious")
    elif pooled.exits.sum() < _FEW_EXITS:
        text = Phrase(
            "{name}: the graduated law rests on {n:exit|exits}. Merge the segment, or use --reference and --position.",
            "{name} : la loi lissée repose sur {n:sortie|sorties}. Fusionnez le segment, ou utilisez --reference et "
            "--position.",
            name=name,
            n=pooled.exits.sum(),
        )
        yield Notice("few-exits", text)
