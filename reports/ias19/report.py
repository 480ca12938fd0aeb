"""The report of `sojourn value`. It holds totals only, never a person."""

import pandas as pd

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
from sojourn.reports.ias19.basis import basis_section, method_section
from sojourn.reports.ias19.funding import funding_sections
from sojourn.reports.ias19.names import AMOUNTS, PLAN, name_of
from sojourn.reports.ias19.variants import variant_sections
from sojourn.reports.ias19.year import year_sections
from sojourn.reports.shared.alternatives import alternative_blocks
from sojourn.reports.shared.sections import MONEY, YEAR, audit_blocks, in_units, notice_blocks
from sojourn.simulation.ias19.totals import FEWEST, POOLED
from sojourn.simulation.ias19.valuation import Workings

_BANDS = ((1, 1), (2, 2), (3, 3), (4, 4), (5, 5), (6, 10), (11, 20), (21, 999))


def valuation_report(workings: Workings) -> Document:
    summary, tables = workings.result.summary, workings.result.tables
    digests: list[tuple[Text, object]] = [(f"SHA-256, {each['name']}", each["sha256"]) for each in summary["inputs"]]
    sections = [
        Section(Phrase("Results", "Résultats"), [*_results(workings), *notice_blocks(workings.notices)]),
        basis_section(workings),
        *year_sections(workings),
        Section(Phrase("Expected payments", "Prestations attendues"), _payments(tables["payments"])),
        *funding_sections(workings),
        *variant_sections(workings),
        Section(Phrase("Members", "Bénéficiaires"), _members(tables["breakdown"])),
        method_section(workings),
        Section(
            Phrase("Data", "Données"),
            [*(block for audit in workings.audits for block in audit_blocks(audit)), Facts(digests)],
        ),
    ]
    subtitle = Phrase("On {day}", "Au {day}", day=workings.bases[0].basis.valuation_date)
    title = Phrase("Employee benefits under IAS 19", "Engagements sociaux selon IAS 19")
    return Document(title, subtitle, SYNTHETIC if summary["synthetic"] else None, sections)


def _results(workings: Workings) -> list[Block]:
    summary, plans = workings.result.summary, workings.result.tables["plans"]
    facts: list[tuple[Text, object]] = [
        (Phrase("Defined benefit obligation (DBO)", "Engagement (DBO)"), round(summary["dbo"])),
        (Phrase("Plan assets", "Actifs de couverture"), round(summary["assets"])),
        (Phrase("Net liability", "Passif net"), round(summary["net_liability"])),
        (Phrase("People valued", "Personnes évaluées"), summary["employees"]),
        (Phrase("Rows rejected, and not valued", "Lignes rejetées, non évaluées"), summary["not_valued"]),
    ]
    if summary["beyond_asset_ceiling"]:
        facts.insert(2, (name_of("asset_ceiling"), round(summary["beyond_asset_ceiling"])))
    if len(plans) > 1:
        total = {name: summary.get(name) for name in plans} | {"plan": "Total", "members": summary["employees"]}
        plans = pd.DataFrame([*plans.to_dict("records"), total])
    columns = {"plan": PLAN, "members": Column(Phrase("Members", "Bénéficiaires"), MONEY), **AMOUNTS}
    columns["duration"] = Column(Phrase("Duration, years", "Duration, années"), ".1f")
    text = Phrase(
        "Service cost, interest cost and benefits are those of the coming year. The service cost is valued at the "
        "valuation date, and its interest is in the interest cost.",
        "Le coût des services, le coût financier et les prestations sont ceux de l'exercice à venir. Le coût des "
        "services est évalué à la date d'évaluation ; ses intérêts figurent dans le coût financier.",
    )
    table = Table.of(
        Phrase("By plan", "Par régime"), plans.assign(plan=[name_of(each) for each in plans["plan"]]), columns
    )
    if reasons := summary.get("turnover_reasons"):
        facts.append((Phrase("Exits that the turnover law counts", "Sorties comptées par la loi de turnover"), reasons))
    alternatives = alternative_blocks(workings.alternatives, summary["dbo"], "DBO")
    return [Facts(facts), table, Paragraph(text, quiet=True), *alternatives]


def _payments(payments: pd.DataFrame) -> list[Block]:
    yearly = payments.groupby("year")[["payments", "earned"]].sum()
    shown = yearly[yearly["payments"][::-1].cummax()[::-1] >= yearly["payments"].max() / 200]
    titles = {
        "payments": Phrase("Expected payments", "Prestations attendues"),
        "earned": Phrase("Of which earned", "Dont acquises"),
    }
    scale, title = in_units(titles["payments"], yearly["payments"].max())
    series = [
        Series(label, shown.index.to_numpy(), shown[name].to_numpy() / scale, "bars", colour)
        for colour, (name, label) in zip((5, 0), titles.items(), strict=True)
    ]
    caption = Phrase(
        "Undiscounted payments to today's members, charges included, and the part that past service has earned.",
        "Prestations non actualisées des bénéficiaires actuels, charges comprises, et part acquise par les services "
        "passés.",
    )
    amounts = {name: Column(label, MONEY) for name, label in titles.items()}
    bands = [
        ("–".join(dict.fromkeys(str(year) for year in part.index[[0, -1]])), *part.sum())
        for first, last in _BANDS
        if len(part := yearly.iloc[first - 1 : last])
    ]
    return [
        Chart(caption, [Panel(title, YEAR.title, series)]),
        Table(Phrase("Maturity profile", "Échéancier"), [Column(Phrase("Years", "Années")), *amounts.values()], bands),
        Table.of(
            Phrase("By plan and year", "Par régime et par année"),
            payments,
            {"plan": PLAN, "year": YEAR, **amounts},
            sheet_only=True,
        ),
    ]


def _members(breakdown: pd.DataFrame) -> list[Block]:
    columns = {
        "people": Column(Phrase("People", "Effectif"), MONEY),
        "age": Column(Phrase("Mean age", "Âge moyen"), ".1f"),
        "service": Column(Phrase("Mean service", "Ancienneté moyenne"), ".1f"),
        "payroll": Column(Phrase("Payroll", "Masse salariale"), MONEY),
        **{name: AMOUNTS[name] for name in ("dbo", "service_cost")},
    }
    if breakdown["people"].max() < FEWEST:
        return [Paragraph(Phrase("Too few people to describe.", "Effectif trop faible pour être décrit."))]
    blocks: list[Block] = []
    for by, rows in breakdown.groupby("by", sort=False):
        named = rows.assign(
            group=[name_of(each) if by == "status" or each == POOLED else each for each in rows["group"]]
        )
        title = name_of(f"by {by}")
        blocks.append(Table.of(title, named, {"group": Column(name_of(by)), **columns}, detail=len(rows) > 20))
    text = Phrase(
        "Groups of fewer than {n} are pooled.", "Les groupes de moins de {n} personnes sont réunis.", n=FEWEST
    )
    return [*blocks, Paragraph(text, quiet=True)]
