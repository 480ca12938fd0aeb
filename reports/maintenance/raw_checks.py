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
from sojourn.reports.maintenance.privacy import periods_shown
from sojourn.reports.shared.sections import SEGMENT

# The estimators are compared so many periods after the start of the law.
_PERIODS_COMPARED = (1, 3, 12)
_MOST_ROWS_UNFOLDED = 12


def raw_checks_section(details: FitDetails) -> Section:
    parts = [_recomputation(details)] if details.differences else []
    parts += [_entry_test(details), *_estimators(details)]
    return Section(Phrase("Checks on the raw laws", "Contrôles des lois brutes"), [], parts, name="raw-checks")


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
    gaps = {segment: details.differences[segment] for segment in details.segments}
    rows = [(segment_name(segment), gap, PASS if gap <= AGREEMENT else FAIL) for segment, gap in gaps.items()]
    table = Table(Phrase("Recomputation, by segment", "Recalcul indépendant, par segment"), columns, rows, detail=True)
    return Section(Phrase("Independent recomputation", "Recalcul indépendant"), [Paragraph(text), table])


def _entry_test(details: FitDetails) -> Section:
    """Whether late entrants leave as the others do, in each segment."""
    title = Phrase("Independence of entry and exit", "Indépendance de la troncature")
    if not details.settings.entry_test:
        return Section(title, [Paragraph(Phrase("This test was not asked for.", "Ce test n'a pas été demandé."))])
    text = Phrase(
        "A claim that enters late, after a deductible or when the window opens, must behave like the others of the "
        "same seniority. The score test compares exit rates by day of entry; a segment fails below p = {level:.2g}, "
        "which is {overall:.0%} shared between the segments. The ratio is the exit rate of late entrants over that of "
        "the earliest. Segments with too few late entrants are not tested.",
        "Un sinistre tronqué à gauche, par une franchise ou par le début de l'observation, doit se comporter comme les "
        "autres à ancienneté égale. Le test du score compare les taux de sortie selon l'ancienneté d'entrée en "
        "observation ; l'indépendance est rejetée si p < {level:.2g}, soit un risque de {overall:.0%} réparti entre "
        "les segments. Le ratio rapporte le taux de sortie des sinistres entrés tardivement à celui des premiers "
        "entrés. Le test n'est pas réalisé si les sinistres tronqués sont trop peu nombreux.",
        level=ENTRY_TEST_LEVEL / len(details.claims.segments),
        overall=ENTRY_TEST_LEVEL,
    )
    columns = [
        SEGMENT,
        Column("Ratio", ".2f"),
        Column("z", ".1f"),
        Column(Phrase("p-value", "p-valeur"), "p"),
        RESULT,
    ]
    rows = [(segment_name(segment), *_entry_cells(fit)) for segment, fit in details.segments.items()]
    return Section(
        title, [Paragraph(text), Table(Phrase("Test of independence", "Test d'indépendance"), columns, rows)]
    )


def _entry_cells(fit: SegmentFit) -> tuple[object, ...]:
    if fit.entry is None:
        return None, None, None, NOT_TESTED
    return fit.entry.ratio, fit.entry.z, fit.entry.p_value, FAIL if fit.dependent else PASS


def _estimators(details: FitDetails) -> list[Section]:
    """The survivors that each of the three methods gives at a few periods, whichever was retained; if any is shown."""
    period = details.settings.period
    first_period = details.settings.from_day // period
    rows = []
    for segment, fit in largest_segments(details.segments, MOST_SEGMENTS_IN_DETAIL).items():
        by_method = [raw_law(fit.spells, method, period).table["survivors"] for method in METHODS]
        is_shown = periods_shown(fit.raw)
        for periods_later in _PERIODS_COMPARED:
            compared = first_period + periods_later
            if compared < len(is_shown) and is_shown[compared]:
                rows.append((segment_name(segment), compared, *(survivors[compared] for survivors in by_method)))
    if not rows:
        return []
    text = Phrase(
        "The grouped method counts an entrant for the whole of its first period, which overstates survivors where "
        "deductibles are shorter than a period. The actuarial method counts entrants and censored claims for half a "
        "period. Kaplan-Meier by day needs neither assumption, but needs true days.",
        "La méthode groupée compte un entrant pour toute sa première période, ce qui surestime le maintien quand les "
        "franchises sont plus courtes qu'une période. La méthode actuarielle compte entrants et censurés pour une "
        "demi-période. Kaplan-Meier journalier évite ces hypothèses, mais exige des durées au jour près.",
    )
    columns = [SEGMENT, PERIOD, *(Column(name, "survivors") for name in METHODS.values())]
    title = Phrase("Survivors out of 10,000 by method", "Maintien sur 10 000 selon la méthode")
    blocks: list[Block] = [Paragraph(text), Table(title, columns, rows, detail=len(rows) > _MOST_ROWS_UNFOLDED)]
    return [Section(Phrase("The three estimators", "Comparaison des estimateurs"), blocks)]
