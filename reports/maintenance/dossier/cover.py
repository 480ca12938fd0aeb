"""What the dossier is about: the purpose of the tables, the cover, its risks and its population."""

import numpy as np

from sojourn.common.phrases import Phrase, Text, joined
from sojourn.common.segments import Segment, segment_name
from sojourn.common.small_groups import SMALLEST_GROUP
from sojourn.estimation.maintenance.details import FitDetails
from sojourn.reports.document.model import Block, Column, Paragraph, Section, Table
from sojourn.reports.maintenance.drawing import MOST_SEGMENTS_IN_DETAIL, largest_segments, omission_note
from sojourn.reports.maintenance.method import kind_of_law, window
from sojourn.reports.maintenance.privacy import claims_of
from sojourn.reports.maintenance.risks import RISKS, risks_of
from sojourn.reports.shared.sections import CLAIMS, SEGMENT

COVER = Phrase("Cover and population", "Garanties et population")
# The ages that are quoted leave out this share of the claims at each end.
_EXTREME_AGES = 0.05
_LEFT_TO_THE_SIGNER = Phrase(
    "The data do not say who the insurer and the policyholders are, what the contracts provide (levels of benefit, "
    "exclusions, revaluation), how many people are insured, or how claims are handled. Those are for the signer's "
    "commentary.",
    "Les données ne renseignent ni sur l'organisme assureur et les souscripteurs, ni sur les clauses des contrats "
    "(niveaux d'indemnisation, exclusions, revalorisation), ni sur l'effectif assuré ou les règles de gestion. Ces "
    "éléments relèvent du commentaire du signataire.",
)


def purpose_section(details: FitDetails) -> Section:
    """What the tables give, what they serve for, and what they leave out."""
    purpose = Phrase(
        "The tables give, out of 10,000 claims, how many are still running at the end of each period of "
        "{days:day|days} ({kind}). They are built on the portfolio's own experience, to value the benefits still to be "
        "paid on claims in payment. This dossier gives the certifier what is needed to judge the data, the method, the "
        "fit and the prudence of the tables.",
        "Les tables donnent, pour 10 000 arrêts, le nombre de ceux qui sont encore en cours à la fin de chaque période "
        "de {days:jour|jours} ({kind}). Construites sur l'expérience du portefeuille, elles servent à évaluer les "
        "prestations restant à verser sur les arrêts en cours. Ce dossier réunit les éléments permettant au "
        "certificateur d'apprécier les données, la méthode, l'adéquation et la prudence des tables.",
        days=details.settings.period,
        kind=kind_of_law(details),
    )
    if details.claims.invalidity is None:
        passages = Phrase(
            "They have no law of passage into invalidity, and so cannot value pending invalidity.",
            "Elles ne comportent pas de loi de passage en invalidité, et ne permettent donc pas d'évaluer l'invalidité "
            "en attente.",
        )
    else:
        passages = Phrase(
            "They come with a law of passage into invalidity, on which pending invalidity rests.",
            "Elles sont complétées par une loi de passage en invalidité, sur laquelle repose l'invalidité en attente.",
        )
    outside = Phrase(
        "The frequency of claims, maintenance in invalidity, mortality and claims not yet reported are outside their "
        "scope. They are not enough to set a price.",
        "La fréquence des arrêts, le maintien en invalidité, la mortalité et les sinistres tardifs sont hors de leur "
        "périmètre. Elles ne suffisent pas à établir un tarif.",
    )
    blocks = [Paragraph(purpose), Paragraph(joined(passages, outside))]
    return Section(Phrase("Purpose and scope", "Objet et périmètre"), blocks, name="purpose")


def cover_section(details: FitDetails) -> Section:
    """What the data tell of the cover. What they do not tell is said to be the signer's."""
    cover = Phrase(
        "The cover pays a benefit for each day of a claim, from the end of its deductible until it ends or its rights "
        "run out. The population is that of the claims observed {window}.",
        "La garantie verse une prestation pour chaque jour d'arrêt, de la fin de la franchise jusqu'à la sortie ou à "
        "l'épuisement des droits. La population étudiée est celle des sinistres observés {window}.",
        window=window(details),
    )
    ages = usual_ages(details)
    blocks: list[Block] = [Paragraph(joined(cover, ages) if ages else cover)]
    if details.segments:
        blocks += _risk_blocks(details)
    if details.settings.stoppages:
        blocks.append(Paragraph(_secondary_risks(details)))
    return Section(COVER, [*blocks, Paragraph(_LEFT_TO_THE_SIGNER)], name="cover")


def usual_ages(details: FitDetails) -> Phrase | None:
    """The ages at entry of nine claims in ten; None if too few are known for each end to leave out a group."""
    spells = details.claims.spells
    is_known = ~np.isnan(spells.ages)
    ages = spells.ages[is_known].astype(int)
    claims_up_to = np.bincount(ages, spells.weight[is_known], minlength=1).cumsum()
    claims = claims_up_to[-1]
    if claims * _EXTREME_AGES < SMALLEST_GROUP:
        return None
    youngest, oldest = np.searchsorted(claims_up_to, [claims * _EXTREME_AGES, claims * (1 - _EXTREME_AGES)])
    return Phrase(
        "Nine claims in ten began between the ages of {youngest} and {oldest}.",
        "Neuf arrêts sur dix ont débuté entre {youngest} et {oldest} ans.",
        youngest=youngest,
        oldest=oldest,
    )


def _risk_blocks(details: FitDetails) -> list[Block]:
    """A row for each of the largest segments. The column of risks is there only if their codes are the usual ones."""
    segments = largest_segments(details.segments, MOST_SEGMENTS_IN_DETAIL)
    risks = risks_of(details.claims.segments)
    columns = [
        SEGMENT,
        *([Column(Phrase("Risk", "Risque"))] if risks else []),
        Column(Phrase("Deductibles seen (days)", "Franchises observées (jours)")),
        CLAIMS,
        Column(Phrase("Maximum duration (days)", "Durée maximale (jours)"), ",.0f"),
    ]
    rows = []
    for segment, fit in segments.items():
        risk = [risks.get(segment)] if risks else []
        closed_on = details.graduations[segment].closed_on
        rows.append((segment_name(segment), *risk, _deductibles(details, segment), claims_of(fit), closed_on))
    remark = Phrase(
        "Deductibles are read off the days before the first paid day. The maximum duration is the day on which the law "
        "is closed; a dash means that it is not.",
        "Les franchises sont reconstituées d'après le délai précédant le premier jour indemnisé. La durée maximale est "
        "celle à laquelle la loi est fermée ; un tiret signale une loi non fermée.",
    )
    if risks:
        codes = Phrase(
            "Risks are named after the usual meaning of their codes.",
            "Les risques sont désignés d'après le sens usuel de leur code.",
        )
        remark = joined(codes, remark)
    table = Table(Phrase("Risks, deductibles and durations", "Risques, franchises et durées"), columns, rows)
    return [table, Paragraph(remark, quiet=True), *omission_note(len(segments), len(details.segments))]


def _deductibles(details: FitDetails, segment: Segment) -> list[str] | None:
    table = details.part("deductibles", segment)
    if table.empty:
        return None
    return list(table.dropna()["unpaid_days"]) or None


def _secondary_risks(details: FitDetails) -> Phrase:
    """Whether the days of the risks that extend a claim count in it."""
    names: list[Text] = []
    for code in details.settings.secondary_risks:
        if code in RISKS:
            names.append(Phrase("{risk} ({code})", "{risk} ({code})", risk=RISKS[code], code=code))
        else:
            names.append(code)
    if details.settings.secondary:
        return Phrase(
            "The days of these secondary risks count in the claim that they extend: {names}.",
            "Les jours relevant des risques secondaires suivants sont rattachés au sinistre qu'ils prolongent : "
            "{names}.",
            names=names,
        )
    return Phrase(
        "The days of these secondary risks are left out: {names}.",
        "Les jours relevant des risques secondaires suivants sont exclus : {names}.",
        names=names,
    )
