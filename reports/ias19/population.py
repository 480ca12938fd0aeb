"""The members at both dates, and the movements between them."""

from collections.abc import Sequence

import pandas as pd

from sojourn.common.phrases import Phrase, Text, joined
from sojourn.common.small_groups import SMALLEST_GROUP, is_small
from sojourn.reports.document.model import Block, Column, Number, Paragraph, Section, Table, Total
from sojourn.reports.ias19.names import AMOUNTS, dated, group_name, name_of, side_by_side
from sojourn.reports.shared.sections import MONEY
from sojourn.simulation.ias19.results.population import Population
from sojourn.simulation.ias19.valuation import ValuationRun

_PEOPLE = Phrase("People", "Effectif")
_MEAN_AGE = Phrase("Mean age", "Âge moyen")
_MEAN_SERVICE = Phrase("Mean service", "Ancienneté moyenne")
_PAYROLL = Phrase("Payroll", "Masse salariale")
_GROUP_COLUMNS = {
    "people": Column(_PEOPLE, MONEY),
    "age": Column(_MEAN_AGE, ".1f"),
    "service": Column(_MEAN_SERVICE, ".1f"),
    "payroll": Column(_PAYROLL, MONEY),
    "dbo": AMOUNTS["dbo"],
}
_ABOUT_THE_MEANS = Phrase(
    "The means are those of employees. The payroll is yearly, at each person's hours, and without charges.",
    "Les moyennes portent sur les salariés. La masse salariale est annuelle, hors charges, et tient compte des temps "
    "partiels.",
)
_ABOUT_POOLING = Phrase(
    "No group of fewer than {n} people is described, nor one that would give so few away by subtraction. Such groups "
    "are pooled.",
    "Par confidentialité, les groupes de moins de {n} personnes sont regroupés, de même que ceux qui permettraient "
    "d'en isoler un par différence.",
    n=SMALLEST_GROUP,
)
_TOO_FEW = Phrase(
    "With fewer than {n} employees, their age, service and pay are not shown.",
    "L'effectif salarié étant inférieur à {n}, l'âge, l'ancienneté et les salaires ne sont pas présentés.",
    n=SMALLEST_GROUP,
)
# A table of more groups than this is folded on screen, and annexed in print.
_MOST_GROUPS = 15


def population_section(run: ValuationRun) -> Section:
    """The totals of both dates side by side, the movements, and a table for each way of grouping the members."""
    populations = run.populations
    days = [population.day for population in populations]
    has_former = any(population.members > population.employees for population in populations)
    lines = [_main_figures(population, has_former) for population in populations]
    remarks = [_ABOUT_THE_MEANS, _ABOUT_POOLING]
    if any(is_small(population.employees) for population in populations):
        remarks.append(_TOO_FEW)
    blocks: list[Block] = [
        side_by_side(Phrase("Main figures of the population", "Caractéristiques de la population"), days, lines),
        Paragraph(joined(*remarks), quiet=True),
    ]
    if run.roll:
        blocks.append(_movements_table(run.roll.headcount))
    for grouping in ("status", "category", "age", "company"):
        blocks += _group_tables(grouping, populations)
    return Section(Phrase("Population", "Population"), blocks, name="population")


def _main_figures(population: Population, has_former: bool) -> dict[Text | Total, object]:
    former = population.members - population.employees
    return {
        Phrase("Employees", "Salariés"): population.employees,
        Phrase("Former employees and survivors", "Anciens salariés et réversataires"): former if has_former else None,
        _MEAN_AGE: Number(population.mean_age, ".1f"),
        _MEAN_SERVICE: Number(population.mean_service, ".1f"),
        Phrase("Mean yearly salary, at full time", "Salaire annuel moyen à temps plein"): population.mean_salary,
        _PAYROLL: population.payroll,
    }


def _movements_table(headcount: pd.DataFrame) -> Table:
    """Counts alone, since a movement may be that of one person."""
    # Elsewhere, turnover is only the exits that its assumption counts.
    names = {"turnover": Phrase("Resignations and other exits", "Démissions et autres sorties")}
    rows: list[tuple[object, ...]] = [
        (names.get(row.fate, name_of(row.fate)), row.opening, row.closing) for row in headcount.itertuples()
    ]
    rows.append((Total(name_of("total")), headcount["opening"].sum(), headcount["closing"].sum()))
    columns = [
        Column(Phrase("Movement", "Mouvement")),
        Column(Phrase("In the opening census", "Dans l'effectif d'ouverture"), MONEY),
        Column(Phrase("In the closing census", "Dans l'effectif de clôture"), MONEY),
    ]
    return Table(Phrase("Movements of the members", "Mouvements de l'effectif"), columns, rows)


def _group_tables(grouping: str, populations: Sequence[Population]) -> list[Table]:
    """A table for each date at which there are several groups. Last year's by age and by company are annexed."""
    tables = []
    for population in populations:
        rows = population.breakdown[population.breakdown["by"] == grouping]
        if len(rows) < 2:
            continue
        columns = {"group": Column(name_of(grouping)), **_GROUP_COLUMNS}
        is_closing = population is populations[0]
        if is_closing:
            columns["service_cost"] = AMOUNTS["service_cost"]
        if population.employees < SMALLEST_GROUP:
            columns = {key: columns[key] for key in ("group", "people", "age", "dbo")}
        names = [name_of(group) if grouping == "status" else group_name(group) for group in rows["group"]]
        is_annexed = len(rows) > _MOST_GROUPS or (not is_closing and grouping in ("age", "company"))
        title = dated(name_of(f"by {grouping}"), population.day)
        tables.append(Table.of(title, rows.assign(group=names), columns, detail=is_annexed))
    return tables
