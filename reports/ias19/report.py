"""The report of `sojourn value`. It holds totals only, never a person. See docs/ias19-report.md."""

from sojourn.common.phrases import Phrase, Text, labelled
from sojourn.reports.document.model import Block, Document, Facts, Paragraph, Section
from sojourn.reports.document.wording import SYNTHETIC
from sojourn.reports.ias19.accounts import accounts_section
from sojourn.reports.ias19.assumptions import assumptions_section
from sojourn.reports.ias19.disclosures import disclosures_section
from sojourn.reports.ias19.funding import funding_sections
from sojourn.reports.ias19.method import method_section, scope_section
from sojourn.reports.ias19.names import dated
from sojourn.reports.ias19.payments import payments_section
from sojourn.reports.ias19.plans import plans_section
from sojourn.reports.ias19.population import population_section
from sojourn.reports.ias19.results import results_section
from sojourn.reports.ias19.risks import risks_section
from sojourn.reports.ias19.roll_forward import roll_forward_section
from sojourn.reports.ias19.sensitivities import sensitivity_sections
from sojourn.reports.ias19.summary import summary_blocks
from sojourn.reports.shared.sections import named_account, reproduction_blocks, warnings_section
from sojourn.simulation.ias19.basis.currency import currency_of_basis
from sojourn.simulation.ias19.valuation import ValuationRun

_ABOUT_THE_DATA = Phrase(
    "The records were checked for consistency, and not audited. Every row that was read is accounted for below. A "
    "rejected row is in none of the amounts.",
    "Les données individuelles ont fait l'objet de contrôles de cohérence, et non d'un audit. Il est rendu "
    "compte ci-dessous de chaque ligne lue. Les lignes rejetées n'entrent dans aucun montant.",
)


def valuation_report(run: ValuationRun, currency: str = "") -> Document:
    """The whole report: the results, what they rest on, the note in the accounts, and the checks.

    `currency` is the one that the signer names, if any. The sentences of the summary quote their amounts in it.
    """
    basis = run.closing_basis.basis
    currency = currency or currency_of_basis(basis)
    of_the_year = []
    if run.roll:
        of_the_year = [roll_forward_section(run, run.roll), accounts_section(run, run.roll)]
    return Document(
        title=Phrase("Employee benefits under IAS 19", "Engagements sociaux selon IAS 19"),
        subtitle=Phrase("Actuarial valuation report", "Rapport d'évaluation actuarielle"),
        banner=SYNTHETIC if run.result.summary["synthetic"] else None,
        summary=summary_blocks(run, currency),
        sections=[
            scope_section(run),
            results_section(run),
            plans_section(run),
            population_section(run),
            method_section(run),
            assumptions_section(run),
            *of_the_year,
            payments_section(run),
            *funding_sections(run),
            *sensitivity_sections(run),
            risks_section(run),
            _data_section(run),
            warnings_section(run.notices),
            disclosures_section(run),
        ],
        reproduction=_reproduction(run),
        as_of=basis.valuation_date,
        currency=currency,
    )


def _data_section(run: ValuationRun) -> Section:
    """The account of the rows of each census, and then of the movements if there are any."""
    names = [dated(Phrase("Census", "Fichier du personnel"), population.day) for population in run.populations]
    names.append(Phrase("Movements of the period", "Mouvements de l'exercice"))
    blocks: list[Block] = [Paragraph(_ABOUT_THE_DATA)]
    for name, audit in zip(names, run.audits, strict=False):
        blocks.append(named_account(name, audit))
    return Section(Phrase("Data", "Données"), blocks, name="data")


def _reproduction(run: ValuationRun) -> list[Block]:
    """The censuses and the settings, then the laws of each date and the digest of every other file."""
    audits = list({(audit.name, audit.sha256): audit for audit in reversed(run.audits)}.values())[::-1]
    facts: list[tuple[Text, object]] = []
    for loaded in run.bases:
        day = loaded.basis.valuation_date
        facts.append((dated(Phrase("Basis", "Base"), day), loaded.name))
        laws = [law.name for law in loaded.assumptions.laws.fitted().values()]
        if laws:
            facts.append((dated(Phrase("Laws", "Lois"), day), ", ".join(laws)))
    # A census that is made of several files lists them.
    files = [file for recorded in run.result.summary["inputs"] for file in recorded.get("files", [recorded])]
    described = {audit.sha256 for audit in audits}
    facts += [
        (labelled("SHA-256", file["name"]), file["sha256"])
        for file in files
        if file["sha256"] and file["sha256"] not in described
    ]
    return [*reproduction_blocks(audits, run.settings), Facts(facts)]
