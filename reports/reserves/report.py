"""The report of `sojourn reserve`. It holds totals only, never a claim."""

from datetime import date

from sojourn.common.phrases import Phrase, Text
from sojourn.reports.document.model import (
    Block,
    Chart,
    Column,
    Document,
    Facts,
    Panel,
    Paragraph,
    Section,
    Series,
    Table,
)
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
from sojourn.simulation.reserves.valuation import AMOUNTS, Workings

_AMOUNTS = {
    "incapacity": Phrase("Incapacity", "Incapacité"),
    "pending_invalidity": Phrase("Pending invalidity", "Invalidité en attente"),
    "invalidity": Phrase("Current invalidity", "Invalidité en cours"),
    "best_estimate": Phrase("Best estimate", "Meilleure estimation"),
    "reserve": Phrase("Reserve, with margin", "Provision, avec marge"),
}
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


def reserves_report(valuation: Workings, settings: ReserveSettings) -> Document:
    summary = valuation.result.summary
    digests: list[tuple[Text, object]] = [
        (Phrase("SHA-256 of its file", "SHA-256 de son fichier"), summary["law"]["sha256"])
    ]
    digests += [(f"SHA-256, {audit.name}", audit.sha256) for audit in valuation.audits if audit.sha256 != digests[0][1]]
    digests.insert(
        0, (Phrase("Law", "Loi"), " · ".join(filter(None, [summary["law"]["name"], summary["law"]["label"]])))
    )
    name = Phrase("Reserve", "Provision")
    headline = Facts(
        [(name, round(summary["reserve"])), (Phrase("Open claims", "Sinistres en cours"), summary["claims"])]
    )
    alternatives = alternative_blocks(valuation.alternatives, summary["reserve"], name, valuation.adopted)
    sections = [
        Section(Phrase("Reserves", "Provisions"), [headline, *alternatives, *_totals(valuation)]),
        warnings_section(valuation.notices),
        Section(Phrase("Cash flows", "Flux de trésorerie"), _cash_flows(valuation)),
        *_checks(valuation),
        Section(Phrase("Data", "Données"), audit_blocks(valuation.audits[0])),
        Section(
            Phrase("Method and settings", "Méthode et paramètres"),
            [Paragraph(_METHOD), Facts(digests + changed_settings(settings))],
        ),
    ]
    day = date.fromisoformat(summary["date"])
    subtitle = Phrase("On {day}, at {rate:.2%}", "Au {day}, au taux de {rate:.2%}", day=day, rate=summary["rate"])
    title = Phrase("Reserves for open claims", "Provisions pour sinistres en cours")
    return Document(title, subtitle, SYNTHETIC if summary["synthetic"] else None, sections)


def _totals(valuation: Workings) -> list[Block]:
    summary = valuation.result.summary
    columns = {"claims": CLAIMS, "valued": Column(Phrase("Valued", "Évalués"), MONEY)}
    columns |= {name: Column(title, MONEY) for name, title in _AMOUNTS.items() if summary[name] or name in AMOUNTS[:2]}
    title = Phrase("By segment", "Par segment")
    return [segment_table(title, valuation.result.tables["segments"], valuation.by, columns, total=list(columns))]


def _cash_flows(valuation: Workings) -> list[Block]:
    flows = valuation.result.tables["cash_flows"]
    title = Phrase("Expected payments", "Paiements attendus")
    columns = {
        "year": YEAR,
        "payments": Column(title, MONEY),
        "present_value": Column(Phrase("Present value", "Valeur actuelle"), MONEY),
    }
    if flows.empty:
        return [Paragraph(Phrase("None.", "Aucun."))]
    scale, heading = in_units(title, flows["payments"].max())
    series = Series(None, flows["year"].to_numpy(), flows["payments"].to_numpy() / scale, "bars")
    caption = Phrase("Expected payments by year, without margin.", "Paiements attendus par année, hors marge.")
    panel = Panel(heading, YEAR.title, [series])
    return [Chart(caption, [panel]), Table.of(title, flows, columns, detail=len(flows) > 12)]


def _checks(valuation: Workings) -> list[Section]:
    tables, sections = valuation.result.tables, []
    if "quantiles" in tables:
        text = Phrase(
            "Process uncertainty is the chance outcome of independent claims under the law. Estimation uncertainty is "
            "the sampling error of its exit and passage rates; a supplied table gives none. Neither covers a change in "
            "behaviour.",
            "L'incertitude de processus est l'aléa de sinistres indépendants sous la loi. L'incertitude d'estimation "
            "est l'erreur d'échantillonnage de ses taux de sortie et de passage ; une table fournie n'en donne pas. "
            "Aucune ne couvre un changement de comportement.",
        )
        columns = {
            "quantile": Column("Quantile", ".1%"),
            "process": Column(Phrase("Process", "Processus"), MONEY),
            "estimation": Column("Estimation", MONEY),
            "total": Column(Phrase("Both", "Ensemble"), MONEY),
        }
        table = Table.of(
            Phrase("Quantiles of the total, without margin", "Quantiles du total, hors marge"),
            tables["quantiles"],
            columns,
        )
        sections.append(Section(Phrase("Uncertainty", "Incertitude"), [Paragraph(text), table]))
    if "chain_ladder" in tables:
        columns = {
            "year": YEAR,
            "paid": Column(Phrase("Paid", "Payé"), MONEY),
            "factor": Column(Phrase("Factor", "Facteur"), ".3f"),
            "outstanding": Column(Phrase("To pay, chain ladder", "À payer, chain ladder"), MONEY),
            "expected_by_law": Column(Phrase("To pay, by the law", "À payer, selon la loi"), MONEY),
        }
        table = Table.of(
            Phrase("Incapacity by year of origin, undiscounted", "Incapacité par année de survenance, non actualisée"),
            tables["chain_ladder"],
            columns,
        )
        sections.append(Section(Phrase("Chain-ladder cross-check", "Recoupement par chain ladder"), [table]))
    return sections
