"""What the report adds for salaries and promotions: inflation, long projections, and where promotions lead."""

import pandas as pd

from sojourn.bundle.archive import companion_of
from sojourn.bundle.companions import PAY_LEVELS
from sojourn.bundle.pay_levels import PayLevels
from sojourn.common.phrases import Phrase
from sojourn.estimation.workforce.salary.projection import CAREER_YEARS
from sojourn.estimation.workforce.stages import WorkforceRun
from sojourn.reports.document.model import Block, Chart, Column, Panel, Paragraph, Section, Table
from sojourn.reports.shared.pay_levels import LEVEL, pay_level_blocks
from sojourn.reports.shared.sections import YEAR
from sojourn.reports.workforce.lines import lines_by_column, lines_by_model
from sojourn.reports.workforce.names import MODEL, with_names

_YEARS_AHEAD = Phrase("Years ahead", "Années de projection")


def salary_parts(run: WorkforceRun) -> list[Section]:
    """The general level of pay rises, inflation if prices were given, and the law over a career."""
    parts = []
    levels = companion_of(run.bundle, PAY_LEVELS, PayLevels)
    if levels:
        parts.append(Section(LEVEL, pay_level_blocks(levels, levels.usual.level)))
    if "inflation" in run.tables:
        parts.append(_inflation_section(run.tables["inflation"], run.tables.get("inflation_tests")))
    parts.append(_career_section(run))
    return parts


def _inflation_section(yearly: pd.DataFrame, tests: pd.DataFrame | None) -> Section:
    """The growth of pay and of prices by year, and the tests of their correlation if there are enough years."""
    growth = yearly.set_index("year")[["salary_growth", "inflation"]]
    panel = Panel(
        title=Phrase("Yearly growth", "Évolution annuelle"),
        x_label=YEAR.title,
        series=lines_by_column(growth, [Phrase("Salaries", "Salaires"), Phrase("Prices", "Prix")]),
        y_scale="percent",
    )
    caption = Phrase(
        "Mean growth of pay without promotion, and of prices.",
        "Évolution moyenne des salaires hors promotion, et des prix.",
    )
    blocks: list[Block] = [Chart(caption, [panel])]
    if tests is not None:
        columns = {
            "test": Column("Test"),
            "years": Column(Phrase("Years", "Années"), ".0f"),
            "correlation": Column(Phrase("Correlation", "Corrélation"), ".2f"),
            "p_value": Column("p", "p"),
        }
        title = Phrase(
            "Tests of no link, with one observation a year", "Tests d'absence de lien, avec une observation par an"
        )
        blocks.append(Table.of(title, tests.assign(test=tests["test"].str.capitalize()), columns))
    return Section("Inflation", blocks)


def _career_section(run: WorkforceRun) -> Section:
    """Where each model takes the youngest employees in forty years."""
    text = Phrase(
        "The youngest employees of the last census are projected for {n} years without promotion, at the usual general "
        "level. A covariate that leaves the fitted range is held at its edge.",
        "Les plus jeunes salariés du dernier arrêté sont projetés sur {n} ans sans promotion, au niveau général "
        "habituel. Une variable qui sort du domaine ajusté est maintenue à sa limite.",
        n=CAREER_YEARS,
    )
    columns = {
        "model": MODEL,
        "median_factor": Column(Phrase("Median multiple", "Multiple médian"), ".2f"),
        "lowest": Column(Phrase("Lowest yearly growth", "Croissance annuelle minimale"), ".2%"),
        "median": Column(Phrase("Median", "Médiane"), ".2%"),
        "highest": Column(Phrase("Highest", "Maximale"), ".2%"),
        "outside_range": Column(Phrase("Outside the range", "Hors domaine"), ",.0f"),
        "employees": Column(Phrase("Employees", "Salariés"), ",.0f"),
    }
    projection = run.tables["salary_projection"]
    at_the_end = with_names(projection[projection["years"] == CAREER_YEARS], "model")
    table = Table.of(Phrase("After {n} years", "Après {n} ans", n=CAREER_YEARS), at_the_end, columns)
    return Section(Phrase("Over a career", "Sur une carrière"), [Paragraph(text), table, _career_chart(run)])


def _career_chart(run: WorkforceRun) -> Chart:
    """The projection year by year, and the back-test if there is one."""
    contest = run.contests["salary"]
    projection = Panel(
        title=Phrase("Median salary, as a multiple", "Salaire médian, en multiple"),
        x_label=_YEARS_AHEAD,
        series=lines_by_model(run.tables["salary_projection"], contest, "years", "median_factor"),
    )
    panels = [projection]
    if "salary_backtest" in run.tables:
        backtest = Panel(
            title=Phrase("Back-test: error on the payroll", "Test rétrospectif : erreur sur la masse"),
            x_label=_YEARS_AHEAD,
            series=lines_by_model(run.tables["salary_backtest"], contest, "years", "error", labelled=False),
            y_scale="percent",
        )
        panels.append(backtest)
    caption = Phrase(
        "The projection; and, where years allow, the one made before the validation years against what stayers earned "
        "at that level.",
        "La projection ; et, si les années le permettent, celle faite avant la validation, face aux salaires des "
        "stables ramenés à ce niveau.",
    )
    return Chart(caption, panels)


def promotion_parts(run: WorkforceRun) -> list[Section]:
    """The section on where promotions lead."""
    columns = {
        "origin": Column(Phrase("From", "De")),
        "destination": Column(Phrase("To", "Vers")),
        "share": Column(Phrase("Share of promotions", "Part des promotions"), ".1%"),
        "rise": Column(Phrase("Pay rise that year", "Augmentation de l'année"), ".1%"),
    }
    table = Table.of("promotion_moves.csv", run.tables["promotion_moves"], columns)
    return [Section(Phrase("Where promotions lead", "Destination des promotions"), [table])]
