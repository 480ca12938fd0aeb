"""The scope of a fit, and the conventions by which it counts days and periods."""

from datetime import date

from sojourn.common.phrases import Phrase, Text
from sojourn.estimation.maintenance.details import FitDetails
from sojourn.reports.document.model import Block, Facts, Paragraph
from sojourn.reports.maintenance.columns import METHODS
from sojourn.settings.maintenance import Method

_ESTIMATORS: dict[Method, Phrase] = {
    "exact": Phrase(
        "Survivors follow the Kaplan-Meier product-limit estimate with delayed entry, computed day by day and read at "
        "the end of each period: the product over days of 1 − exits / claims at risk.",
        "Le maintien suit l'estimateur de Kaplan-Meier avec troncature à gauche, calculé jour par jour et lu à la fin "
        "de chaque période : produit, sur les jours, de 1 − sorties / effectif sous risque.",
    ),
    "grouped": Phrase(
        "Survivors are the product over periods of 1 − exits / claims at risk. An entrant counts from the start of its "
        "period, and a censored claim until the end of its own.",
        "Le maintien est le produit, sur les périodes, de 1 − sorties / effectif sous risque. Un entrant compte dès le "
        "début de sa période, et un sinistre censuré jusqu'à la fin de la sienne.",
    ),
    "actuarial": Phrase(
        "Survivors are the product over periods of 1 − exits / exposure, where exposure = at risk − entries / 2 − "
        "censored / 2. A rate above 1 is capped at 1.",
        "Le maintien est le produit, sur les périodes, de 1 − sorties / exposition, où exposition = sous risque − "
        "entrées / 2 − censurés / 2. Un taux supérieur à 1 est ramené à 1.",
    ),
}
_CLAIMS_FROM_STOPPAGES = Phrase(
    "Each row is a stoppage. Cancelled rows are dropped. The others make one claim when they share a claim number, or "
    "a person and a date of occurrence, or when they overlap for one person. Days back at work do not count, and days "
    "entered twice count once. A requalified claim counts under its final risk. A contradictory history is rejected "
    "whole.",
    "Chaque ligne est un arrêt. Les lignes annulées sont écartées. Les autres forment un même sinistre si elles ont le "
    "même numéro, ou la même personne et la même date de survenance, ou si elles se chevauchent pour une personne. Les "
    "jours de reprise ne comptent pas, et les jours saisis deux fois comptent une fois. Un sinistre requalifié compte "
    "dans son risque final. Un historique contradictoire est rejeté en entier.",
)


def scope_facts(details: FitDetails) -> Facts:
    """The window, the segments and the method, with any setting that narrows what the laws describe."""
    settings = details.settings
    window = _window(settings.observed_from, details.claims.observed_to)
    facts: list[tuple[Text, object]] = [
        (Phrase("Observation window", "Fenêtre d'observation"), window),
        (Phrase("Segmented by", "Segmentation"), ", ".join(settings.by) if settings.by else None),
        (Phrase("Method", "Méthode"), METHODS[settings.method]),
    ]
    if settings.stoppages:
        counted = Phrase("included", "inclus") if settings.secondary else Phrase("left out", "exclus")
        risks = Phrase("{risks}: {counted}", "{risks} : {counted}", risks=settings.secondary_risks, counted=counted)
        facts.append((Phrase("Secondary risks", "Risques secondaires"), risks))
    if settings.from_day:
        lasting = Phrase("claims lasting beyond day {n}", "sinistres durant plus de {n} jours", n=settings.from_day)
        facts.append((Phrase("Conditional on", "Condition"), lasting))
    if settings.note:
        facts.append((Phrase("Note", "Note"), settings.note))
    return Facts(facts)


def _window(first: date | None, last: date | None) -> Phrase:
    if last is None:
        return Phrase("as given by the durations", "donnée par les durées")
    if first is None:
        return Phrase("up to {last}", "jusqu'au {last}", last=last)
    return Phrase("{first} to {last}", "du {first} au {last}", first=first, last=last)


def conventions(details: FitDetails) -> list[Block]:
    """How claims are built, how their days are counted, how the law is estimated, and how its table is read."""
    settings = details.settings
    counting_days = Phrase(
        "Seniority counts days from the first day of the claim, and both the first and the last day count. A claim is "
        "at risk from its first paid day, or from the opening of the window if later, until it ends or the window "
        "closes. On a given day, exits come before censorings.",
        "L'ancienneté se compte en jours depuis le premier jour du sinistre, premier et dernier jours inclus. Un "
        "sinistre est sous risque de son premier jour indemnisé, ou de l'ouverture de la fenêtre si elle est "
        "postérieure, jusqu'à sa fin ou à la clôture de la fenêtre. Un même jour, les sorties précèdent les censures.",
    )
    reading_the_table = Phrase(
        "Period 1 is days 1 to {n}, period 2 the next {n}, and so on; period 0 has 10,000 survivors. The number at "
        "risk counts claims at risk at any time in the period. The residual is the sum of later survivors over those "
        "of the period: it counts whole periods, and stops at the end of the table.",
        "La période 1 va du jour 1 au jour {n}, la période 2 couvre les {n} suivants, etc. ; la période 0 part de "
        "10 000. L'effectif sous risque compte les sinistres exposés à un moment de la période. La durée résiduelle "
        "est la somme des maintiens ultérieurs divisée par celui de la période : elle compte des périodes entières et "
        "s'arrête à la fin de la table.",
        n=settings.period,
    )
    texts = [counting_days, _ESTIMATORS[settings.method], reading_the_table]
    if settings.stoppages:
        texts.insert(0, _CLAIMS_FROM_STOPPAGES)
    return [Paragraph(text) for text in texts]
