"""The checks on the raw laws: lifelines, independence of entry, and the other estimators."""

from sojourn.common.phrases import Phrase
from sojourn.common.segments import segment_name
from sojourn.estimation.maintenance.details import FitDetails
from sojourn.estimation.maintenance.raw import raw_law
from sojourn.estimation.maintenance.recompute import AGREEMENT
from sojourn.estimation.maintenance.segment_fit import ENTRY_TEST_LEVEL, SegmentFit
from sojourn.reports.document.model import (
    Block,
    Column,
    Paragraph,
    Section,
    Table,
)
from sojourn.reports.maintenance.columns import (
    FAIL,
    METHODS,
    NOT_TESTED,
    PASS,
    PERIOD,
    RESULT,
)
from sojourn.reports.maintenance.drawing import (
    MOST_SEGMENTS_IN_DETAIL,
    largest_segments,
)
from sojourn.reports.shared.sections import SEGMENT

# The estimators are compared so many periods after the start of the law.
_PERIODS_COMPARED = (1, 3, 12)
_MOST_ROWS_UNFOLDED = 12


def raw_checks_section(details: FitDetails) -> Section:
    parts = [_recomputation(details), _entry_test(details), _estimators(details)]
    return Section(Phrase("Checks on the raw laws", "Contrôles des lois brutes"), [], parts)


def _recomputation(details: FitDetails) -> Section:
    """How far each raw law is from the one that lifelines gives."""
    text = Phrase(
        "Each law was computed again from the claims with the lifelines library. The largest difference, over all "
        "segments and periods, is {gap:.1e} survivors out of 10,000.",
        "Chaque loi a été recalculée à partir des sinistres avec la bibliothèque lifelines. Le plus grand écart, tous "
        "segments et périodes confondus, est de {gap:.1e} sur 10 000.",
        gap=max(details.differences.values()),
    )
    columns = [SEGMENT, Column(Phrase("Largest difference", "Plus grand écart"), ".1e"), RESULT]
    rows = [
        (segment_name(segment), gap, PASS if gap <= AGREEMENT else FAIL) for segment, gap in details.differences.items()
    ]
    table = Table(Phrase("Difference by segment", "Écart par segment"), columns, rows, detail=True)
    return Section(Phrase("Independent recomputation", "Recalcul indépendant"), [Paragraph(text), table])


def _entry_test(details: FitDetails) -> Section:
    """Whether late entrants leave as the others do, in each segment."""
    title = Phrase("Independence of entry and exit", "Indépendance de l'entrée et de la sortie")
    if not details.settings.entry_test:
        return Section(title, [Paragraph(Phrase("Not tested (--no-entry-test).", "Non testé (--no-entry-test)."))])
    text = Phrase(
        "A claim that enters late, after a deductible or when the window opens, must behave like the others of the "
        "same seniority. The score test compares exit rates by day of entry; a segment fails below p = {level:.2g}, "
        "which is {overall:.0%} shared between the segments. The ratio is the exit rate of late entrants over that of "
        "the earliest. Segments with too few late entrants are not tested.",
        "Un sinistre qui entre tard, après une franchise ou à l'ouverture de la fenêtre, doit se comporter comme les "
        "autres de même ancienneté. Le test du score compare les taux de sortie selon le jour d'entrée ; un segment "
        "échoue sous p = {level:.2g}, soit {overall:.0%} répartis entre les segments. Le rapport divise le taux de "
        "sortie des entrants tardifs par celui des premiers entrés. Sans assez d'entrants tardifs, le test est omis.",
        level=ENTRY_TEST_LEVEL / len(details.segments),
        overall=ENTRY_TEST_LEVEL,
    )
    columns = [
        SEGMENT,
        Column(Phrase("Ratio", "Rapport"), ".2f"),
        Column("z", ".1f"),
        Column(Phrase("p-value", "p-valeur"), "p"),
        RESULT,
    ]
    rows = [(segment_name(segment), *_entry_cells(fit)) for segment, fit in details.segments.items()]
    return Section(title, [Paragraph(text), Table(Phrase("Test by segment", "Test par segment"), columns, rows)])


def _entry_cells(fit: SegmentFit) -> tuple[object, ...]:
    if fit.entry is None:
        return None, None, None, NOT_TESTED
    return fit.entry.ratio, fit.entry.z, fit.entry.p_value, FAIL if fit.dependent else PASS


def _estimators(details: FitDetails) -> Section:
    """The survivors that each of the three methods gives at a few periods, whichever was retained."""
    period = details.settings.period
    first_period = details.settings.from_day // period
    rows = []
    for segment, fit in largest_segments(details.segments, MOST_SEGMENTS_IN_DETAIL).items():
        by_method = [raw_law(fit.spells, method, period).table["survivors"] for method in METHODS]
        for periods_later in _PERIODS_COMPARED:
            compared = first_period + periods_later
            if compared < len(by_method[0]):
                rows.append((segment_name(segment), compared, *(survivors[compared] for survivors in by_method)))
    text = Phrase(
        "The grouped method counts an entrant for the whole of its first period, which overstates survivors where "
        "deductibles are shorter than a period. The actuarial method counts entrants and censored claims for half a "
        "period. The exact method needs neither assumption, but needs true days.",
        "La méthode groupée compte un entrant pour toute sa première période, ce qui surestime le maintien quand les "
        "franchises sont plus courtes qu'une période. La méthode actuarielle compte entrants et censurés pour une "
        "demi-période. La méthode exacte se passe de ces hypothèses, mais demande les jours réels.",
    )
    columns = [SEGMENT, PERIOD, *(Column(name, "survivors") for name in METHODS.values())]
    title = Phrase("Survivors out of 10,000 by method", "Maintien sur 10 000 selon la méthode")
    blocks: list[Block] = [Paragraph(text), Table(title, columns, rows, detail=len(rows) > _MOST_ROWS_UNFOLDED)]
    return Section(Phrase("The three estimators", "Les trois estimateurs"), blocks)
