"""The obligation and the net liability, in all and by plan, and the expense of the coming year."""

from collections.abc import Iterable

import pandas as pd

from sojourn.common.phrases import Phrase, Text, joined
from sojourn.common.small_groups import SMALLEST_GROUP
from sojourn.reports.document.model import Block, Column, Number, Paragraph, Section, Table, Total
from sojourn.reports.ias19 import titles
from sojourn.reports.ias19.names import AMOUNTS, ITEM, PLAN, name_of, plan_name, side_by_side
from sojourn.reports.shared.alternatives import alternative_blocks
from sojourn.reports.shared.sections import MONEY
from sojourn.simulation.ias19.basis.loading import award_names_of
from sojourn.simulation.ias19.results.population import members_by_plan
from sojourn.simulation.ias19.results.privacy import POOLED, plans_to_pool
from sojourn.simulation.ias19.valuation import ValuationRun

DBO = Phrase("Obligation (DBO)", "Engagement (DBO)")
_DURATION = Phrase("Duration, years", "Duration (années)")
_PLAN_COLUMNS = {
    "plan": PLAN,
    "members": Column(Phrase("Members", "Bénéficiaires"), MONEY),
    **AMOUNTS,
    "duration": Column(_DURATION, ".1f"),
}
_ABOUT_THE_PLANS = Phrase(
    "The PVFB is the present value of all future benefits, earned or not. Service cost, interest cost and benefits are "
    "those of the coming year. One person may be a member of several plans.",
    "La VAPF est la valeur actuelle des prestations futures, acquises ou non. Le coût des services rendus, la charge "
    "d'intérêt et les prestations sont ceux de l'exercice suivant. Une personne peut relever de plusieurs régimes.",
)
_PLANS_POOLED = Phrase(
    "A plan of fewer than {n} members is shown together with another.",
    "Un régime de moins de {n} bénéficiaires est regroupé avec un autre.",
    n=SMALLEST_GROUP,
)
_SMALL_PLAN_SHOWN = Phrase(
    "The amounts that the accounts need are given whatever the headcount. Some of them concern fewer than {n} people, "
    "so this report is to be treated as confidential.",
    "Les montants nécessaires aux comptes sont présentés quel que soit l'effectif. Certains portent sur moins de {n} "
    "personnes : le présent rapport est donc à traiter de manière confidentielle.",
    n=SMALLEST_GROUP,
)
_ABOUT_NEXT_YEAR = Phrase(
    "The service cost is valued at the valuation date, and its interest is in the interest cost. Amendments, "
    "curtailments, settlements and actuarial gains or losses cannot be foreseen, and are left out of this table.",
    "Le coût des services rendus est évalué à la date d'arrêté ; les intérêts qu'il porte figurent dans la charge "
    "d'intérêt. Les modifications, réductions et liquidations de régime et les écarts actuariels, imprévisibles, sont "
    "exclus de ce tableau.",
)
_INTEREST = ("interest_cost", "return_on_assets", "asset_ceiling_cost")
_HEADINGS = {
    "return_on_assets": name_of("interest_income"),
    "asset_ceiling_cost": Phrase("Interest on the effect of the ceiling", "Intérêts sur l'effet du plafond"),
}
# In years. A period that is further than this from a year is not set against the coming one.
_A_WEEK = 7 / 365


def results_section(run: ValuationRun) -> Section:
    blocks: list[Block] = [_balance_table(run), _plans_table(run), Paragraph(_ABOUT_THE_PLANS, quiet=True)]
    if POOLED in shown_plans(run, run.result.tables["plans"]["plan"]):
        blocks.append(Paragraph(_PLANS_POOLED, quiet=True))
    if any(notice.code == "small-plan-shown" for notice in run.notices):
        blocks.append(Paragraph(_SMALL_PLAN_SHOWN, quiet=True))
    parts = [_next_year_section(run)]
    if run.alternatives:
        alternatives = alternative_blocks(run.alternatives, run.result.total, AMOUNTS["dbo"].title)
        parts.append(Section(Phrase("Alternatives", "Variantes"), alternatives, name="alternatives"))
    return Section(titles.RESULTS, blocks, parts, name="results")


def shown_plans(run: ValuationRun, plans: Iterable[str]) -> list[str]:
    """The name under which each of these plans is shown: its own, or POOLED."""
    awards = award_names_of(run.bases)
    to_pool = plans_to_pool(members_by_plan(run.populations), awards)
    return [POOLED if plan in to_pool else plan for plan in plans]


def _balance_table(run: ValuationRun) -> Table:
    """From the DBO to the net liability, at each date."""
    summary = run.result.summary
    balances = [(summary["dbo"], 0.0 - summary["assets"], summary["beyond_asset_ceiling"], summary["net_liability"])]
    if run.roll:
        opening = run.result.tables["net_liability"].set_index("line").loc["opening"]
        dbo = opening["post_employment"] + opening["awards"]
        balances.append((dbo, opening["assets"], opening["asset_ceiling"], opening["net_liability"]))
    lines: list[dict[Text | Total, object]] = [
        {
            DBO: dbo,
            name_of("assets"): assets,
            name_of("asset_ceiling"): round(ceiling, 2) or None,
            Total(name_of("net_liability")): net,
            _DURATION: Number(population.duration, ".1f"),
        }
        for (dbo, assets, ceiling, net), population in zip(balances, run.populations, strict=True)
    ]
    title = Phrase("Obligation and net liability", "Engagement et provision")
    return side_by_side(title, [population.day for population in run.populations], lines)


def _plans_table(run: ValuationRun) -> Table:
    """A row for each plan, and for their total if there are several."""
    plans = run.result.tables["plans"]
    is_pooled = pd.Series(shown_plans(run, plans["plan"])) == POOLED
    rows = [{**plan, "plan": plan_name(plan["plan"])} for plan in plans[~is_pooled].to_dict("records")]
    if is_pooled.any() and rows:
        rows.append({"plan": plan_name(POOLED), **plans.loc[is_pooled, list(AMOUNTS)].sum()})
    if len(rows) != 1:
        summary = run.result.summary
        rows.append({**summary, "plan": Total(name_of("total")), "members": summary["employees"]})
    table = pd.DataFrame(rows, columns=list(_PLAN_COLUMNS))
    return Table.of(Phrase("Results by plan", "Résultats par régime"), table, _PLAN_COLUMNS)


def expense_of_last_year(run: ValuationRun) -> dict[str, float]:
    """The lines of next year's expense, as they were in the year that has closed. It is empty without such a year."""
    if run.roll is None or abs(run.roll.period - 1) > _A_WEEK:
        return {}
    accounts = run.result.summary["accounts"]["ias19"]
    lines = {line: accounts[line] for line in ("service_cost", *_INTEREST)}
    net_interest = sum(accounts[line] for line in _INTEREST)
    return lines | {
        "net_interest": net_interest,
        "expense": accounts["service_cost"] + net_interest,
        "expected_benefits": 0.0 - run.result.summary["roll_forward"]["benefits_paid"],
        "expected_contributions": 0.0 - accounts["contributions"],
    }


def _next_year_section(run: ValuationRun) -> Section:
    """The expense of the coming year, and then its cash, beside those of the year that has closed."""
    amounts = run.result.tables["next_year"].set_index("line")
    columns = [ITEM, Column(Phrase("Coming year", "Exercice suivant"), MONEY)]
    last_year = expense_of_last_year(run)
    if last_year:
        amounts = amounts.assign(last_year=pd.Series(last_year))
        columns.append(Column(Phrase("Year just closed", "Exercice clos"), MONEY))

    def table(title: Text, headings: dict[str, Text | Total]) -> Table:
        rows = [(heading, *amounts.loc[line]) for line, heading in headings.items()]
        return Table(title, columns, rows)

    lines = ["service_cost", "net_interest"]
    cash: dict[str, Text | Total] = {"expected_benefits": Phrase("Benefits", "Prestations")}
    remarks = [_ABOUT_NEXT_YEAR]
    if has_fund(run):
        lines = ["service_cost", *(line for line in _INTEREST if amounts.loc[line].any())]
        cash["expected_contributions"] = name_of("contributions")
        remarks.append(_about_the_fund(run))
    costs: dict[str, Text | Total] = {line: _HEADINGS.get(line, name_of(line)) for line in lines}
    costs["expense"] = Total(name_of("total"))
    costs.setdefault("net_interest", Phrase("Of which net interest", "Dont intérêts nets"))
    blocks: list[Block] = [
        table(Phrase("Service cost and net interest", "Coût des services rendus et intérêts nets"), costs),
        Paragraph(joined(*remarks), quiet=True),
        table(Phrase("Cash flows of the year", "Flux de trésorerie de l'exercice"), cash),
    ]
    return Section(titles.NEXT_YEAR, blocks, name="next-year")


def has_fund(run: ValuationRun) -> bool:
    """Whether the plans have assets at either date, or a fund that takes or is to take contributions."""
    accounts = [loaded.basis.accounts for loaded in run.bases]
    return any(each.assets for each in accounts) or bool(
        accounts[0].contributions or accounts[0].expected_contributions
    )


def _about_the_fund(run: ValuationRun) -> Phrase:
    """Which cash flows next year's interest on the assets allows for."""
    accounts = run.closing_basis.basis.accounts
    if accounts.expected_contributions is None and not accounts.expected_benefits_from_assets:
        return Phrase(
            "The fund's cash for the coming year was not given, so the discount rate is applied to the closing assets.",
            "Les flux du fonds pour l'exercice suivant n'ayant pas été communiqués, le taux d'actualisation est "
            "appliqué aux actifs de clôture.",
        )
    return Phrase(
        "Next year, the assets earn the discount rate, with contributions of {paid_in:,.0f} and payments by the fund "
        "of {paid_out:,.0f} at mid-year.",
        "Le produit d'intérêts de l'exercice suivant est calculé au taux d'actualisation, compte tenu de "
        "{paid_in:,.0f} de cotisations et de {paid_out:,.0f} de prestations du fonds en milieu d'année.",
        paid_in=accounts.expected_contributions or 0,
        paid_out=accounts.expected_benefits_from_assets,
    )
