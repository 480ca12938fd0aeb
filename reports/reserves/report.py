"""The report of `sojourn reserve`. It holds totals only, never a claim."""

import pandas as pd

from sojourn.common.phrases import Phrase, Text
from sojourn.reports.document.model import Chart, Column, Document, Facts, Panel, Paragraph, Section, Series, Table
from sojourn.reports.document.wording import SYNTHETIC
from sojourn.reports.shared.alternatives import alternative_blocks
from sojourn.reports.shared.sections import (
    CLAIMS,
    MONEY,
    YEAR,
    audit_blocks,
    changed_settings,
    in_units,
    segment_table,
    warnings_section,
)
from sojourn.settings.reserves import ReserveSettings
from sojourn.simulation.reserves.results import ReserveRun

_RESERVE = Phrase("Reserve", "Provision")
# A part of the best estimate has a column only if some claim has that part.
_PARTS = {
    "incapacity": Phrase("Incapacity", "Incapacité"),
    "pending_invalidity": Phrase("Pending invalidity", "Invalidité en attente"),
    "invalidity": Phrase("Current invalidity", "Invalidité en cours"),
}
# A longer table of cash flows is folded on screen, and annexed in print.
_MOST_YEARS_SHOWN = 12
_METHOD = Phrase(
    "Each claim is valued day by day, given its seniority at the end of the valuation date: the daily benefit, at the "
    "level due on that day, times the chance that the claim is still open, revalued and discounted over years of "
    "365.25 days. Claims not yet reported, relapses of closed claims, days due but unpaid, and expenses are not "
    "covered.",
    "Chaque sinistre est évalué jour par jour, selon son ancienneté au soir de la date d'inventaire : prestation "
    "journalière au niveau dû ce jour-là, multipliée par la probabilité que le sinistre soit encore ouvert, "
    "revalorisée et actualisée sur des années de 365,25 jours. Les tardifs, les rechutes de sinistres clos, les jours "
    "échus non payés et les frais ne sont pas couverts.",
)
_UNCERTAINTY = Phrase(
    "Process uncertainty is the chance outcome of independent claims under the law. Estimation uncertainty is "
    "the sampling error of its exit and passage rates; a supplied table gives none. Neither covers a change in "
    "behaviour.",
    "L'incertitude de processus est l'aléa de sinistres indépendants sous la loi. L'incertitude d'estimation "
    "est l'erreur d'échantillonnage de ses taux de sortie et de passage ; une table fournie n'en donne pas. "
    "Aucune ne couvre un changement de comportement.",
)


def reserves_report(valuation: ReserveRun, settings: ReserveSettings) -> Document:
    """The totals and their alternatives first, then the warnings, the cash flows, the checks and the data."""
    tables = valuation.result.tables
    sections = [
        _totals_section(valuation),
        warnings_section(valuation.notices),
        _cash_flows_section(tables["cash_flows"]),
    ]
    if "quantiles" in tables:
        sections.append(_uncertainty_section(tables["quantiles"]))
    if "chain_ladder" in tables:
        sections.append(_chain_ladder_section(tables["chain_ladder"]))
    sections.append(Section(Phrase("Data", "Données"), audit_blocks(valuation.audits[0])))
    sections.append(_method_section(valuation, settings))
    return Document(
        title=Phrase("Reserves for open claims", "Provisions pour sinistres en cours"),
        subtitle=Phrase(
            "On {day}, at {rate:.2%}", "Au {day}, au taux de {rate:.2%}", day=settings.date, rate=settings.rate
        ),
        banner=SYNTHETIC if valuation.result.summary["synthetic"] else None,
        sections=sections,
    )


def _totals_section(valuation: ReserveRun) -> Section:
    """The reserve, what it would be under other readings, and its parts by segment."""
    result = valuation.result
    open_claims = Phrase("Open claims", "Sinistres en cours")
    headline = Facts([(_RESERVE, round(result.total)), (open_claims, result.summary["claims"])])
    alternatives = alternative_blocks(valuation.alternatives, result.total, _RESERVE, valuation.adopted)

    columns = {"claims": CLAIMS, "valued": Column(Phrase("Valued", "Évalués"), MONEY)}
    for name, title in _PARTS.items():
        if result.summary[name] != 0:
            columns[name] = Column(title, MONEY)
    columns["best_estimate"] = Column(Phrase("Best estimate", "Meilleure estimation"), MONEY)
    columns["reserve"] = Column(Phrase("Reserve, with margin", "Provision, avec marge"), MONEY)
    by_segment = segment_table(
        Phrase("By segment", "Par segment"), result.tables["segments"], valuation.by, columns, total=list(columns)
    )
    return Section(Phrase("Reserves", "Provisions"), [headline, *alternatives, by_segment])


def _cash_flows_section(flows: pd.DataFrame) -> Section:
    """The expected payments of each calendar year, as bars and as a table."""
    section_title = Phrase("Cash flows", "Flux de trésorerie")
    if flows.empty:
        return Section(section_title, [Paragraph(Phrase("None.", "Aucun."))])

    title = Phrase("Expected payments", "Paiements attendus")
    unit, title_with_unit = in_units(title, flows["payments"].max())
    bars = Series(label=None, x=flows["year"].to_numpy(), y=flows["payments"].to_numpy() / unit, style="bars")
    caption = Phrase("Expected payments by year, without margin.", "Paiements attendus par année, hors marge.")
    chart = Chart(caption, [Panel(title_with_unit, YEAR.title, [bars])])

    columns = {
        "year": YEAR,
        "payments": Column(title, MONEY),
        "present_value": Column(Phrase("Present value", "Valeur actuelle"), MONEY),
    }
    return Section(section_title, [chart, Table.of(title, flows, columns, detail=len(flows) > _MOST_YEARS_SHOWN)])


def _uncertainty_section(quantiles: pd.DataFrame) -> Section:
    title = Phrase("Quantiles of the total, without margin", "Quantiles du total, hors marge")
    columns = {
        "quantile": Column("Quantile", ".1%"),
        "process": Column(Phrase("Process", "Processus"), MONEY),
        "estimation": Column("Estimation", MONEY),
        "total": Column(Phrase("Both", "Ensemble"), MONEY),
    }
    return Section(Phrase("Uncertainty", "Incertitude"), [Paragraph(_UNCERTAINTY), Table.of(title, quantiles, columns)])


def _chain_ladder_section(by_origin: pd.DataFrame) -> Section:
    title = Phrase("Incapacity by year of origin, undiscounted", "Incapacité par année de survenance, non actualisée")
    columns = {
        "year": YEAR,
        "paid": Column(Phrase("Paid", "Payé"), MONEY),
        "factor": Column(Phrase("Factor", "Facteur"), ".3f"),
        "outstanding": Column(Phrase("To pay, chain ladder", "À payer, chain ladder"), MONEY),
        "expected_by_law": Column(Phrase("To pay, by the law", "À payer, selon la loi"), MONEY),
    }
    table = Table.of(title, by_origin, columns)
    return Section(Phrase("Chain-ladder cross-check", "Recoupement par chain ladder"), [table])


def _method_section(valuation: ReserveRun, settings: ReserveSettings) -> Section:
    """The method in words, and what it takes to redo the valuation: the digests of its files, and its settings."""
    law = valuation.result.summary["law"]
    law_name = law["name"]
    if law["label"]:
        law_name = f"{law_name} · {law['label']}"
    facts: list[tuple[Text, object]] = [
        (Phrase("Law", "Loi"), law_name),
        (Phrase("SHA-256 of its file", "SHA-256 de son fichier"), law["sha256"]),
    ]
    for audit in valuation.audits:
        # A supplied table is both the law and one of the files read.
        if audit.sha256 != law["sha256"]:
            facts.append((f"SHA-256, {audit.name}", audit.sha256))
    facts += changed_settings(settings)
    return Section(Phrase("Method and settings", "Méthode et paramètres"), [Paragraph(_METHOD), Facts(facts)])
