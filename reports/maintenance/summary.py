"""The first page of the report, and that of the dossier."""

from collections.abc import Sequence

from sojourn.common.field_names import field_title
from sojourn.common.notices import Notice
from sojourn.common.phrases import Phrase, joined
from sojourn.common.segments import Segment, segment_name
from sojourn.estimation.maintenance.details import FitDetails
from sojourn.reports.document.model import Block, Figure, Figures, Number, Paragraph, Table
from sojourn.reports.maintenance.columns import MEAN_DAYS, MEDIAN_DAYS
from sojourn.reports.maintenance.dossier.comparison import gap_to_reference
from sojourn.reports.maintenance.dossier.open_claims import has_benefits, open_reserves
from sojourn.reports.maintenance.dossier.verdicts import headline
from sojourn.reports.maintenance.drawing import largest_segments
from sojourn.reports.maintenance.method import hidden_note, kind_of_law, window
from sojourn.reports.maintenance.privacy import claims_of
from sojourn.reports.maintenance.raw_laws import median_and_mean
from sojourn.reports.maintenance.risks import risks_of
from sojourn.reports.shared.reservations import reservation_blocks
from sojourn.reports.shared.sections import CLAIMS, SEGMENT, decision_blocks

# More would not fit on the page.
_MOST_SEGMENTS = 5
_MOST_DECISIONS_IN_A_DOSSIER = 2


def plain_summary(details: FitDetails, notices: Sequence[Notice], hidden: Sequence[Segment]) -> list[Block]:
    text = Phrase(
        "This report presents {laws}. A maintenance law gives the chance that a claim is still running after a given "
        "time. This is not a certification dossier.",
        "Ce rapport présente {laws}. Une loi de maintien donne la probabilité qu'un arrêt soit encore en cours à une "
        "ancienneté donnée. Ce rapport ne constitue pas un dossier de certification.",
        laws=_laws_in_words(details),
    )
    blocks: list[Block] = [Paragraph(text)]
    if details.segments:
        blocks += [Figures(_volumes(details)), _main_laws(details)]
    return [*blocks, *decision_blocks(notices), *_reservations(notices, hidden)]


def dossier_summary(details: FitDetails, notices: Sequence[Notice], hidden: Sequence[Segment]) -> list[Block]:
    """What is submitted, its main figures, the verdict of the checks, and the reservations."""
    text = Phrase(
        "This dossier submits for certification {laws}. They serve to reserve for claims in payment.",
        "Ce dossier soumet à certification {laws}, pour le provisionnement des arrêts de travail en cours.",
        laws=_laws_in_words(details),
    )
    blocks: list[Block] = [Paragraph(text)]
    if details.segments:
        blocks += [Figures(_dossier_figures(details)), _main_laws(details), *gap_to_reference(details)]
    blocks += [headline(details.checks, notices), *decision_blocks(notices, _MOST_DECISIONS_IN_A_DOSSIER)]

    reservations = []
    if not details.reference:
        reservations.append(
            Phrase(
                "No comparison with the regulatory table has been made.",
                "Aucune comparaison avec la table réglementaire n'a été effectuée.",
            )
        )
    return [*blocks, *_reservations(notices, hidden, reservations)]


def _reservations(notices: Sequence[Notice], hidden: Sequence[Segment], others: Sequence[Phrase] = ()) -> list[Block]:
    """One sentence on the hidden segments stands for all their warnings."""
    if not hidden:
        return reservation_blocks(notices, others)
    names = {str(segment_name(segment)) for segment in hidden}
    of_the_rest = [notice for notice in notices if str(notice.text.values.get("name")) not in names]
    return reservation_blocks(of_the_rest, [hidden_note(hidden), *others])


def _laws_in_words(details: FitDetails) -> Phrase:
    """How many laws there are, of what kind, by what, and on which claims."""
    by = [field_title(name) for name in details.settings.by]
    laws = Phrase(
        "{n:maintenance law|maintenance laws} ({kind})",
        "{n:loi de maintien|lois de maintien} d'expérience ({kind})",
        n=len(details.claims.segments),
        kind=kind_of_law(details),
    )
    if by:
        *others, last = by
        if others:
            last = Phrase("{others} and {last}", "{others} et {last}", others=joined(*others, between=", "), last=last)
        laws = Phrase("{laws}, by {by}", "{laws}, par {by}", laws=laws, by=last)
    return Phrase(
        "{laws}, built on the claims observed {window}",
        "{laws}, à partir des sinistres observés {window}",
        laws=laws,
        window=window(details),
    )


def _volumes(details: FitDetails) -> list[Figure]:
    """The claims, the exits and the years at risk of the segments that are shown."""
    all_spells = [fit.spells for fit in details.segments.values()]
    claims = sum(spells.weight.sum() for spells in all_spells)
    exits = sum(spells.weight @ spells.event for spells in all_spells)
    days = sum(spells.weight @ (spells.exit - spells.entry) for spells in all_spells)
    remark = None
    if len(details.segments) < len(details.claims.segments):
        remark = Phrase("In the segments shown", "Segments présentés")
    return [
        Figure(Phrase("Claims observed", "Sinistres observés"), Number(claims, ",.0f"), remark=remark),
        Figure(Phrase("Exits observed", "Sorties observées"), Number(exits, ",.0f")),
        Figure(Phrase("Exposure, in days", "Exposition, en jours"), Number(days, "spoken")),
    ]


def _dossier_figures(details: FitDetails) -> list[Figure]:
    claims, exits, _ = _volumes(details)
    margin = Figure(Phrase("Prudence margin", "Marge de prudence"), Number(details.settings.margin, ".1%"))
    reserves = open_reserves(details)
    if reserves.empty or not has_benefits(details):
        return [claims, exits, margin]
    reserve = Figure(
        Phrase("Incapacity reserve", "Provision d'incapacité"),
        reserves["reserve"].sum(),
        remark=Phrase("Indicative, without margin", "Indicative, hors marge"),
    )
    return [claims, reserve, margin]


def _main_laws(details: FitDetails) -> Table:
    """The durations of the largest segments, under their law for all ages."""
    segments = largest_segments(details.segments, _MOST_SEGMENTS)
    risks = risks_of(details.claims.segments)
    rows = []
    for segment, fit in segments.items():
        curve = details.graduations[segment].all_ages.curve if details.graduations else fit.raw.curve
        name = segment_name(segment)
        if segment in risks:
            name = Phrase("{risk} ({name})", "{risk} ({name})", risk=risks[segment], name=name)
        rows.append((name, claims_of(fit), *median_and_mean(curve)))
    title = Phrase("Length of a claim under the laws", "Durée des arrêts selon les lois")
    if len(segments) < len(details.segments):
        title = Phrase(
            "{title}: the {n} largest segments", "{title} : les {n} principaux segments", title=title, n=len(segments)
        )
    return Table(title, [SEGMENT, CLAIMS, MEDIAN_DAYS, MEAN_DAYS], rows)
