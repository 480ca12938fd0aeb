"""The checks on the raw laws: lifelines, independence of entry, and the other estimators."""

from typing import get_args

from sojourn.common.phrases import Phrase
from sojourn.common.segments import segment_name
from sojourn.estimation.maintenance.raw import raw_law
from sojourn.estimation.maintenance.recompute import AGREEMENT
from sojourn.estimation.maintenance.segment_fit import ENTRY_TEST_LEVEL, SegmentFit
from sojourn.estimation.maintenance.workings import Workings
from sojourn.reports.document.model import Block, Column, Paragraph, Section, Table, Verdict
from sojourn.reports.maintenance.raw_laws import PERIOD, largest
from sojourn.reports.shared.sections import SEGMENT
from sojourn.settings.maintenance import Method

PASS = Verdict("good", Phrase("Pass", "Conforme"))
FAIL = Verdict("bad", Phrase("Fail", "Non conforme"))
NOT_TESTED = Verdict("neutral", Phrase("Not tested", "Non testé"))
RESULT = Column(Phrase("Result", "Résultat"))
P_VALUE = Column(Phrase("p-value", "p-valeur"), "p")
METHODS: dict[Method, Phrase] = {
    "exact": Phrase("Exact", "Exacte"),
    "grouped": Phrase("Grouped", "Groupée"),
    "actuarial": Phrase("Actuarial", "Actuarielle"),
}


def raw_checks_section(workings: Workings) -> Section:
    parts = [_recomputation(workings), _entry(workings), _methods(workings)]
    return Section(Phrase("Checks on the raw laws", "Contrôles des lois brutes"), [], parts)


def _recomputation(workings: Workings) -> Section:
    text = Phrase(
        "Each law was computed again from the claims with the lifelines library. The largest difference, over all "
        "segments and periods, is {gap:.1e} survivors out of 10,000.",
        "Chaque loi a été recalculée à partir des sinistres avec la bibliothèque lifelines. Le plus grand écart, tous "
        "segments et périodes confondus, est de {gap:.1e} sur 10 000.",
        gap=max(workings.differences.values()),
    )
    columns = [SEGMENT, Column(Phrase("Largest difference", "Plus grand écart"), ".1e"), RESULT]
    rows = [(segment_name(key), gap, PASS if gap <= AGREEMENT else FAIL) for key, gap in workings.differences.items()]
    table = Table(Phrase("Difference by segment", "Écart par segment"), columns, rows, detail=True)
    return Section(Phrase("Independent recomputation", "Recalcul indépendant"), [Paragraph(text), table])


def _entry(workings: Workings) -> Section:
    title = Phrase("Independence of entry and exit", "Indépendance de l'entrée et de la sortie")
    if not workings.settings.entry_test:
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
        level=ENTRY_TEST_LEVEL / len(workings.segments),
        overall=ENTRY_TEST_LEVEL,
    )
    columns = [SEGMENT, Column(Phrase("Ratio", "Rapport"), ".2f"), Column("z", ".1f"), P_VALUE, RESULT]
    rows = [(segment_name(segment), *_entry_cells(fit)) for segment, fit in workings.segments.items()]
    return Section(title, [Paragraph(text), Table(Phrase("Test by segment", "Test par segment"), columns, rows)])


def _entry_cells(fit: SegmentFit) -> tuple[object, ...]:
    if fit.entry is None:
        return None, None, None, NOT_TESTED
    return fit.entry.ratio, fit.entry.z, fit.entry.p_value, FAIL if fit.dependent else PASS


def _methods(workings: Workings) -> Section:
    settings, rows = workings.settings, []
    for segment, fit in largest(workings, workings.segments).items():
        tables = [raw_law(fit.spells, method, settings.period).table["survivors"] for method in get_args(Method)]
        periods = [settings.from_day // settings.period + step for step in (1, 3, 12)]
        rows += [(segment_name(segment), k, *(table[k] for table in tables)) for k in periods if k < len(tables[0])]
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
    blocks: list[Block] = [Paragraph(text), Table(title, columns, rows, detail=len(rows) > 12)]
    return Section(Phrase("The three estimators", "Les trois estimateurs"), blocks)
