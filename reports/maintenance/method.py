"""The scope of a fit, and the conventions by which it counts days and periods."""

from collections.abc import Sequence

from sojourn.common.field_names import field_title
from sojourn.common.phrases import Phrase, Text, first_few
from sojourn.common.segments import Segment, segment_name
from sojourn.common.small_groups import SMALLEST_GROUP
from sojourn.estimation.maintenance.details import FitDetails
from sojourn.reports.document.model import Block, Facts, Paragraph, Section
from sojourn.reports.maintenance.columns import METHODS
from sojourn.settings.maintenance import Method

_ESTIMATORS: dict[Method, Phrase] = {
    "exact": Phrase(
        "Survivors follow the Kaplan-Meier product-limit estimate with delayed entry, computed day by day and read at "
        "the end of each period: the product over days of 1 − exits / claims at risk.",
        "Le maintien est estimé par Kaplan-Meier avec troncature à gauche, au pas journalier, puis relevé à la fin "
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
    "Chaque ligne de l'extraction est un arrêt ; les arrêts annulés sont écartés. Des arrêts forment un même sinistre "
    "s'ils portent le même numéro, s'ils concernent le même assuré et la même date de survenance, ou s'ils se "
    "chevauchent pour un même assuré. Les jours de reprise sont déduits, et les jours saisis en double ne sont comptés "
    "qu'une fois. Un sinistre requalifié est rattaché à son risque final. Un historique incohérent est rejeté en "
    "totalité.",
)


_CONFIDENTIALITY = Phrase(
    "No figure describes a group of fewer than {least} claims. Such a segment, year, age band, cause of exit or level "
    "of a factor is left out or shown as a dash, and so is the next smallest where a subtraction would give it back. "
    "Raw rates are not shown where fewer than {least} claims are at risk. A group that is shown has its numbers of "
    "exits and censorings, however small. The data files that come with this report are not masked in this way.",
    "Aucun résultat ne porte sur un groupe de moins de {least} sinistres. Un segment, une année, une tranche d'âge, un "
    "motif de sortie ou une modalité d'effectif inférieur est omis ou remplacé par un tiret, de même que le groupe "
    "suivant lorsqu'une soustraction permettrait de le retrouver. Les taux bruts ne sont pas présentés lorsque moins "
    "de {least} sinistres sont sous risque. Les nombres de sorties et de censures d'un groupe présenté sont donnés, "
    "même faibles. Les fichiers de résultats qui accompagnent ce rapport ne sont pas masqués.",
    least=SMALLEST_GROUP,
)


_MOST_HIDDEN_NAMED = 6


def scope_facts(details: FitDetails) -> Facts:
    """The window, the segments and the estimator, with any setting that narrows what the laws describe."""
    settings = details.settings
    by = [field_title(name) for name in settings.by]
    facts: list[tuple[Text, object]] = [
        (Phrase("Claims observed", "Sinistres observés"), window(details)),
        (Phrase("Segmented by", "Segmentation"), by if by else Phrase("none", "aucune")),
        (Phrase("Estimator", "Estimateur"), METHODS[settings.method]),
    ]
    if settings.stoppages:
        counted = Phrase("included", "inclus") if settings.secondary else Phrase("left out", "exclus")
        risks = Phrase("{risks}: {counted}", "{risks} : {counted}", risks=settings.secondary_risks, counted=counted)
        facts.append((Phrase("Secondary risks", "Risques secondaires"), risks))
    if settings.from_day:
        lasting = Phrase("claims lasting beyond day {n}", "arrêts de plus de {n} jours", n=settings.from_day)
        facts.append((Phrase("Conditional on", "Restriction"), lasting))
    if settings.day_zero_only:
        from_start = Phrase("those seen from their first day", "ceux qui sont observés dès leur premier jour")
        facts.append((Phrase("Claims kept", "Sinistres retenus"), from_start))
    if settings.note:
        facts.append((Phrase("Note", "Note"), settings.note))
    return Facts(facts)


def window(details: FitDetails) -> Phrase:
    """The words that follow "claims observed"."""
    first = details.settings.observed_from
    last = details.claims.observed_to
    if last is None:
        return Phrase("over an unspecified period", "sur une période non précisée")
    if first is None:
        return Phrase("up to {last}", "jusqu'au {last}", last=last)
    return Phrase("from {first} to {last}", "du {first} au {last}", first=first, last=last)


def kind_of_law(details: FitDetails) -> Phrase:
    if details.settings.by_age:
        return Phrase("graduated rates, by age at entry", "taux lissés, par âge à l'entrée")
    if details.settings.graduation:
        return Phrase("graduated rates, all ages together", "taux lissés, tous âges confondus")
    return Phrase("raw rates, all ages together", "taux bruts, tous âges confondus")


def hidden_note(hidden: Sequence[Segment]) -> Phrase:
    names = first_few([segment_name(segment) for segment in hidden], _MOST_HIDDEN_NAMED)
    return Phrase(
        "With fewer than {least} claims, {n:segment is|segments are} not shown: {names}. Such a law cannot be relied "
        "on.",
        "L'effectif étant insuffisant (moins de {least} sinistres), {n:segment n'est pas présenté|segments ne sont pas "
        "présentés} : {names}. Une loi estimée sur un tel effectif n'est pas fiable.",
        least=SMALLEST_GROUP,
        n=len(hidden),
        names=names,
    )


def method_section(details: FitDetails, hidden: Sequence[Segment]) -> Section:
    blocks = [Paragraph(_CONFIDENTIALITY)]
    if hidden:
        blocks.append(Paragraph(hidden_note(hidden)))
    part = Section(Phrase("Confidentiality", "Confidentialité"), blocks, name="confidentiality")
    title = Phrase("Method and conventions", "Méthode et conventions")
    return Section(title, _conventions(details), [part], name="method")


def _conventions(details: FitDetails) -> list[Block]:
    """How claims are built, how their days are counted, how the law is estimated, and how its table is read."""
    settings = details.settings
    counting_days = Phrase(
        "Seniority counts days from the first day of the claim, and both the first and the last day count. A claim is "
        "at risk from its first paid day, or from the opening of the window if later, until it ends or the window "
        "closes. On a given day, exits come before censorings.",
        "L'ancienneté dans l'arrêt est comptée en jours, premier et dernier jours inclus. Un sinistre est sous risque "
        "à compter de son premier jour indemnisé, ou du début de l'observation s'il est postérieur, jusqu'à sa sortie "
        "ou à la fin de l'observation. À ancienneté égale, les sorties précèdent les censures.",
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
