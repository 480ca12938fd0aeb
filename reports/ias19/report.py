"""The report of `sojourn value`. It holds totals only, never a person."""

from collections.abc import Mapping
from typing import Any

import pandas as pd

from sojourn.common.phrases import Phrase, Text
from sojourn.reports.document.model import Block, Column, Document, Facts, Paragraph, Section, Table
from sojourn.reports.document.wording import SYNTHETIC
from sojourn.reports.ias19.basis import basis_section
from sojourn.reports.ias19.funding import funding_sections
from sojourn.reports.ias19.method import method_section
from sojourn.reports.ias19.names import AMOUNTS, PLAN, name_of
from sojourn.reports.ias19.payments import payments_section
from sojourn.reports.ias19.roll_forward import roll_forward_sections
from sojourn.reports.ias19.sensitivities import sensitivity_sections
from sojourn.reports.shared.alternatives import alternative_blocks
from sojourn.reports.shared.sections import MONEY, audit_blocks, notice_blocks
from sojourn.simulation.ias19.results.privacy import POOLED, SMALLEST_GROUP
from sojourn.simulation.ias19.valuation import ValuationRun

_PLAN_COLUMNS = {
    "plan": PLAN,
    "members": Column(Phrase("Members", "Bénéficiaires"), MONEY),
    **AMOUNTS,
    "duration": Column(Phrase("Duration, years", "Duration, années"), ".1f"),
}
_GROUP_COLUMNS = {
    "people": Column(Phrase("People", "Effectif"), MONEY),
    "age": Column(Phrase("Mean age", "Âge moyen"), ".1f"),
    "service": Column(Phrase("Mean service", "Ancienneté moyenne"), ".1f"),
    "payroll": Column(Phrase("Payroll", "Masse salariale"), MONEY),
    "dbo": AMOUNTS["dbo"],
    "service_cost": AMOUNTS["service_cost"],
}
_COSTS_OF_THE_COMING_YEAR = Phrase(
    "Service cost, interest cost and benefits are those of the coming year. The service cost is valued at the "
    "valuation date, and its interest is in the interest cost.",
    "Le coût des services, le coût financier et les prestations sont ceux de l'exercice à venir. Le coût des "
    "services est évalué à la date d'évaluation ; ses intérêts figurent dans le coût financier.",
)
# A table of more groups than this is folded on screen, and annexed in print.
_MOST_GROUPS = 20


def valuation_report(run: ValuationRun) -> Document:
    """The whole report, from the results to the digests of the inputs."""
    tables = run.result.tables
    return Document(
        title=Phrase("Employee benefits under IAS 19", "Engagements sociaux selon IAS 19"),
        subtitle=Phrase("On {day}", "Au {day}", day=run.closing_basis.basis.valuation_date),
        banner=SYNTHETIC if run.result.summary["synthetic"] else None,
        sections=[
            _results_section(run),
            basis_section(run),
            *roll_forward_sections(run),
            payments_section(tables["payments"]),
            *funding_sections(run),
            *sensitivity_sections(tables),
            _members_section(tables["breakdown"]),
            method_section(run),
            _data_section(run),
        ],
    )


def _results_section(run: ValuationRun) -> Section:
    summary = run.result.summary
    blocks = [
        _headline_facts(summary),
        _plans_table(run.result.tables["plans"], summary),
        Paragraph(_COSTS_OF_THE_COMING_YEAR, quiet=True),
        *alternative_blocks(run.alternatives, summary["dbo"], "DBO"),
        *notice_blocks(run.notices),
    ]
    return Section(Phrase("Results", "Résultats"), blocks)


def _headline_facts(summary: Mapping[str, Any]) -> Block:
    """From the DBO to the net liability, and who was valued."""
    facts: list[tuple[Text, object]] = [
        (Phrase("Defined benefit obligation (DBO)", "Engagement (DBO)"), round(summary["dbo"])),
        (Phrase("Plan assets", "Actifs de couverture"), round(summary["assets"])),
    ]
    if summary["beyond_asset_ceiling"]:
        facts.append((name_of("asset_ceiling"), round(summary["beyond_asset_ceiling"])))
    facts += [
        (Phrase("Net liability", "Passif net"), round(summary["net_liability"])),
        (Phrase("People valued", "Personnes évaluées"), summary["employees"]),
        (Phrase("Rows rejected, and not valued", "Lignes rejetées, non évaluées"), summary["not_valued"]),
    ]
    if "turnover_reasons" in summary:
        title = Phrase("Exits that the turnover law counts", "Sorties comptées par la loi de turnover")
        facts.append((title, summary["turnover_reasons"]))
    return Facts(facts)


def _plans_table(plans: pd.DataFrame, summary: Mapping[str, Any]) -> Block:
    """A row for each plan, and for their total if there are several."""
    if len(plans) > 1:
        total = {column: summary.get(column) for column in plans}
        total.update(plan="Total", members=summary["employees"])
        plans = pd.DataFrame([*plans.to_dict("records"), total])
    named = plans.assign(plan=[name_of(plan) for plan in plans["plan"]])
    return Table.of(Phrase("By plan", "Par régime"), named, _PLAN_COLUMNS)


def _members_section(breakdown: pd.DataFrame) -> Section:
    """A table for each way of grouping the members, unless they are too few for any total to be shown."""
    title = Phrase("Members", "Bénéficiaires")
    if breakdown["people"].max() < SMALLEST_GROUP:
        too_few = Phrase("Too few people to describe.", "Effectif trop faible pour être décrit.")
        return Section(title, [Paragraph(too_few)])
    blocks: list[Block] = [_groups_table(grouping, rows) for grouping, rows in breakdown.groupby("by", sort=False)]
    pooling = Phrase(
        "Groups of fewer than {n} are pooled.", "Les groupes de moins de {n} personnes sont réunis.", n=SMALLEST_GROUP
    )
    return Section(title, [*blocks, Paragraph(pooling, quiet=True)])


def _groups_table(grouping: str, rows: pd.DataFrame) -> Table:
    # Companies and categories are in the user's words, which must not be translated even if they look like a key.
    groups = [name_of(group) if grouping == "status" or group == POOLED else group for group in rows["group"]]
    columns = {"group": Column(name_of(grouping)), **_GROUP_COLUMNS}
    return Table.of(name_of(f"by {grouping}"), rows.assign(group=groups), columns, detail=len(rows) > _MOST_GROUPS)


def _data_section(run: ValuationRun) -> Section:
    blocks = [block for audit in run.audits for block in audit_blocks(audit)]
    # A census that is made of several files lists them.
    files = [file for recorded in run.result.summary["inputs"] for file in recorded.get("files", [recorded])]
    digests: list[tuple[Text, object]] = [(f"SHA-256, {file['name']}", file["sha256"]) for file in files]
    return Section(Phrase("Data", "Données"), [*blocks, Facts(digests)])
