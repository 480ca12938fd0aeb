"""The report of `sojourn reserve`. It holds totals only, never a claim."""

from collections.abc import Sequence

import pandas as pd

from sojourn.common.notices import Notice
from sojourn.common.phrases import Phrase, Text, joined
from sojourn.common.small_groups import SMALLEST_GROUP
from sojourn.reports.document.model import (
    Block,
    Chart,
    Column,
    Document,
    Facts,
    Figure,
    Figures,
    Number,
    Panel,
    Paragraph,
    Section,
    Series,
    Table,
    Total,
)
from sojourn.reports.document.wording import SYNTHETIC
from sojourn.reports.reserves import privacy
from sojourn.reports.reserves.basis import NOT_COVERED, assumptions_section, method_section
from sojourn.reports.shared.alternatives import alternative_blocks
from sojourn.reports.shared.pooling import POOLING_NOTE, amounts_table, with_total
from sojourn.reports.shared.reservations import reservation_blocks
from sojourn.reports.shared.sections import (
    CLAIMS,
    MONEY,
    YEAR,
    audit_blocks,
    decision_blocks,
    in_units,
    reproduction_blocks,
    warnings_section,
)
from sojourn.settings.reserves import ReserveSettings
from sojourn.simulation.reserves.results import ReserveRun

_RESERVE = Phrase("Reserve", "Provision")
_BEST_ESTIMATE = Phrase("Best estimate", "Meilleure estimation")
_PARTS = {
    "incapacity": Phrase("Incapacity", "Incapacité en cours"),
    "pending_invalidity": Phrase("Pending invalidity", "Invalidité en attente"),
    "invalidity": Phrase("Current invalidity", "Invalidité en cours"),
    privacy.BOTH_INVALIDITIES: Phrase("Pending and current invalidity", "Invalidité en attente et en cours"),
}
# A longer table of cash flows is folded on screen, and annexed in print.
_MOST_YEARS_SHOWN = 12
_UNCERTAINTY = Phrase(
    "Process uncertainty is the chance outcome of independent claims under the law. Estimation uncertainty is "
    "the sampling error of its exit and passage rates; a supplied table gives none. Neither covers a change in "
    "behaviour.",
    "L'erreur de processus mesure l'aléa des sinistres, supposés indépendants, autour de la loi. L'erreur d'estimation "
    "provient de l'échantillonnage des taux de sortie et de passage ; elle n'est pas mesurable pour une table externe. "
    "Ni l'une ni l'autre ne couvre un changement de comportement.",
)
_TOO_FEW = Phrase(
    "Fewer than {least} claims have a reserve, so this report shows no amount: it would be that of a few people. The "
    "amounts are in the data files.",
    "Moins de {least} sinistres étant provisionnés, ce rapport ne présente aucun montant, qui se rapporterait à "
    "quelques personnes. Les montants figurent dans les fichiers de résultats.",
    least=SMALLEST_GROUP,
)


def reserves_report(valuation: ReserveRun, settings: ReserveSettings) -> Document:
    """The totals and their alternatives first, then the warnings, the assumptions, the checks and the data."""
    notices: Sequence[Notice] = valuation.notices
    if privacy.has_few_claims(valuation):
        # The finding of a material alternative states the total.
        priced = {alternative.code for alternative in valuation.alternatives}
        notices = [notice for notice in notices if notice.code not in priced]
        summary: list[Block] = [Paragraph(_TOO_FEW)]
        sections = [warnings_section(notices), assumptions_section(valuation, settings)]
    else:
        amounts = privacy.breakdown(valuation)
        summary = _summary(valuation, settings, amounts.parts)
        sections = [
            _results_section(valuation, amounts),
            warnings_section(notices),
            assumptions_section(valuation, settings),
            *_analyses(valuation),
        ]
    data = Section(Phrase("Data", "Données"), audit_blocks(valuation.audits[0]), name="data")
    return Document(
        title=Phrase("Reserves for open claims", "Provisions pour sinistres en cours"),
        subtitle=Phrase(
            "On {day}, at {rate:.2%}", "Au {day}, au taux de {rate:.2%}", day=settings.date, rate=settings.rate
        ),
        banner=SYNTHETIC if valuation.result.summary["synthetic"] else None,
        sections=[*sections, data, method_section(settings)],
        summary=[*summary, *decision_blocks(notices), *reservation_blocks(notices)],
        reproduction=_reproduction(valuation, settings),
        as_of=settings.date,
    )


def _summary(valuation: ReserveRun, settings: ReserveSettings, parts: Sequence[str]) -> list[Block]:
    """The reserve in a sentence, as headline figures and by part; then the alternative that would move it most."""
    totals = valuation.result.summary
    text = Phrase(
        "On {day}, the reserve for open claims is {total:spoken}, with a prudence margin of {margin:%}. It is the "
        "present value, at {rate:%}, of the benefits still to be paid on them.",
        "Au {day}, la provision pour sinistres en cours s'élève à {total:spoken}, marge de prudence de {margin:%} "
        "comprise. Elle correspond à la valeur actuelle probable, au taux de {rate:%}, des prestations restant à "
        "verser.",
        day=settings.date,
        total=totals["reserve"],
        margin=settings.margin,
        rate=settings.rate,
    )
    not_valued = None
    if totals["not_valued"]:
        not_valued = Phrase("{n} not valued", "dont {n:non provisionné|non provisionnés}", n=totals["not_valued"])
    figures = [
        Figure(_RESERVE, totals["reserve"], remark=Phrase("With margin", "Marge comprise")),
        Figure(_BEST_ESTIMATE, totals["best_estimate"], remark=Phrase("Without margin", "Hors marge")),
        Figure(Phrase("Open claims", "Sinistres en cours"), Number(totals["claims"], ",.0f"), remark=not_valued),
    ]
    blocks: list[Block] = [Paragraph(joined(text, NOT_COVERED)), Figures(figures), _parts_table(valuation, parts)]
    largest = max(valuation.alternatives, key=lambda each: abs(each.total - totals["reserve"]), default=None)
    if largest and largest.total != totals["reserve"]:
        other = Phrase(
            "The alternative that weighs most would give {total:spoken}. {reading}",
            "La variante de plus fort impact conduirait à {total:spoken}. {reading}",
            total=largest.total,
            reading=largest.reading,
        )
        blocks.append(Paragraph(other))
    return blocks


def _parts_table(valuation: ReserveRun, parts: Sequence[str]) -> Table:
    totals = dict(valuation.result.summary)
    totals[privacy.BOTH_INVALIDITIES] = totals["pending_invalidity"] + totals["invalidity"]
    rows: list[tuple[Text | Total, float]] = [(_PARTS[part], totals[part]) for part in parts]
    if not rows:
        rows.append((_BEST_ESTIMATE, totals["best_estimate"]))
    rows.append((Phrase("Prudence margin", "Marge de prudence"), totals["reserve"] - totals["best_estimate"]))
    rows.append((Total(_RESERVE), totals["reserve"]))
    columns = [Column(Phrase("Part", "Composante")), Column(Phrase("Amount", "Montant"), MONEY)]
    return Table(Phrase("Parts of the reserve", "Décomposition de la provision"), columns, rows)


def _results_section(valuation: ReserveRun, amounts: privacy.Breakdown) -> Section:
    """The reserve by segment, and what it would be under other readings."""
    columns = {"claims": CLAIMS}
    if valuation.result.summary["not_valued"]:
        columns["valued"] = Column(Phrase("Valued", "Provisionnés"), MONEY)
    columns |= {part: Column(_PARTS[part], MONEY) for part in amounts.parts}
    columns["best_estimate"] = Column(_BEST_ESTIMATE, MONEY)
    columns["reserve"] = Column(Phrase("Reserve, with margin", "Provision, marge comprise"), MONEY)
    title = Phrase("Reserves by segment", "Provisions par segment")
    blocks: list[Block] = [amounts_table(title, with_total(amounts.rows), columns)]
    if amounts.is_pooled:
        blocks.append(POOLING_NOTE)
    alternatives = alternative_blocks(valuation.alternatives, valuation.result.total, _RESERVE, valuation.adopted)
    parts = [Section(Phrase("Alternatives", "Variantes"), alternatives, name="alternatives")] if alternatives else []
    return Section(Phrase("Reserves", "Provisions"), blocks, parts, name="results")


def _analyses(valuation: ReserveRun) -> list[Section]:
    tables = valuation.result.tables
    sections = []
    if len(tables["cash_flows"]):
        sections.append(_cash_flows_section(privacy.cash_flows(valuation)))
    if "quantiles" in tables:
        sections.append(_uncertainty_section(tables["quantiles"]))
    if "chain_ladder" in tables:
        sections.append(_chain_ladder_section(privacy.chain_ladder(valuation)))
    return sections


def _cash_flows_section(flows: pd.DataFrame) -> Section:
    """The expected payments of each calendar year, as bars and as a table. The last years are one row, and no bar."""
    title = Phrase("Expected payments", "Prestations probables")
    columns = {
        "year": YEAR,
        "payments": Column(title, MONEY),
        "present_value": Column(Phrase("Present value", "Valeur actuelle"), MONEY),
    }
    blocks: list[Block] = [Table.of(title, flows, columns, detail=len(flows) > _MOST_YEARS_SHOWN)]
    years = flows[[not isinstance(year, Phrase) for year in flows["year"]]]
    if len(years) > 1:
        unit, title_with_unit = in_units(title, years["payments"].max())
        bars = Series(label=None, x=years["year"].to_numpy(int), y=years["payments"].to_numpy() / unit, style="bars")
        caption = Phrase(
            "Expected payments by year, without margin, up to {year}.",
            "Prestations probables par année, hors marge, jusqu'en {year}.",
            year=str(bars.x[-1]),
        )
        blocks.insert(0, Chart(caption, [Panel(title_with_unit, YEAR.title, [bars])]))
    return Section(Phrase("Cash flows", "Flux de prestations"), blocks, name="cash-flows")


def _uncertainty_section(quantiles: pd.DataFrame) -> Section:
    title = Phrase("Quantiles of the total, without margin", "Quantiles de la charge totale, hors marge")
    columns = {
        "quantile": Column("Quantile", ".1%"),
        "process": Column(Phrase("Process", "Processus"), MONEY),
        "estimation": Column("Estimation", MONEY),
        "total": Column(Phrase("Both", "Ensemble"), MONEY),
    }
    blocks: list[Block] = [Paragraph(_UNCERTAINTY), Table.of(title, quantiles, columns)]
    return Section(Phrase("Uncertainty", "Incertitude"), blocks, name="uncertainty")


def _chain_ladder_section(by_origin: pd.DataFrame) -> Section:
    title = Phrase("Incapacity by year of origin, undiscounted", "Incapacité par année de survenance, non actualisée")
    columns = {
        "year": YEAR,
        "paid": Column(Phrase("Paid", "Règlements cumulés"), MONEY),
        "factor": Column(Phrase("Factor", "Facteur à l'ultime"), ".3f"),
        "outstanding": Column(Phrase("To pay, chain ladder", "Reste à payer, Chain Ladder"), MONEY),
        "expected_by_law": Column(Phrase("To pay, by the law", "Reste à payer, loi de maintien"), MONEY),
    }
    table = Table.of(title, by_origin, columns)
    return Section(Phrase("Chain-ladder cross-check", "Recoupement par Chain Ladder"), [table], name="chain-ladder")


def _reproduction(valuation: ReserveRun, settings: ReserveSettings) -> list[Block]:
    """A supplied table is among the files read. A fitted law is named by its key and by the digest of its bundle."""
    blocks = reproduction_blocks(valuation.audits, settings)
    if valuation.supplied:
        return blocks
    law = valuation.result.summary["law"]
    return [*blocks, Facts([(Phrase("Law", "Loi"), law["name"]), ("SHA-256, laws.bundle", law["sha256"])])]
