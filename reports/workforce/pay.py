"""What the report adds for salaries and promotions: inflation, long projections, and where promotions lead."""

import pandas as pd

from sojourn.bundle.archive import companion_of
from sojourn.bundle.companions import PAY_LEVELS
from sojourn.bundle.pay_levels import PayLevels
from sojourn.common.phrases import Phrase
from sojourn.common.small_groups import SMALLEST_GROUP
from sojourn.estimation.workforce.contest.results import Contest
from sojourn.estimation.workforce.evidence.weighting import is_balanced_table, mean_fitted_rate
from sojourn.estimation.workforce.salary.projection import CAREER_YEARS
from sojourn.estimation.workforce.stages import WorkforceRun
from sojourn.reports.document.model import Block, Chart, Column, Panel, Paragraph, Section, Table
from sojourn.reports.shared.pay_levels import LEVEL, pay_level_blocks
from sojourn.reports.shared.sections import YEAR
from sojourn.reports.workforce.lines import lines_by_column, lines_by_model
from sojourn.reports.workforce.names import MODEL, of_law, with_model_names
from sojourn.reports.workforce.privacy import moves_shown

_YEARS_AHEAD = Phrase("Years ahead", "Années de projection")


def mean_and_rate_applied(contest: Contest) -> Phrase:
    """How the mean rise of the past stands to the rates of the retained salary law."""
    figures = {"mean": contest.sample.mean_rate, "rate": mean_fitted_rate(contest)}
    if is_balanced_table(contest):
        return Phrase(
            "Pay rises by {mean:.2%} on average by head, but the law applies {rate:.2%} to all. That one rate is "
            "weighted by pay and service, so as to reflect the rises of those who carry the obligation.",
            "La hausse moyenne des salaires est de {mean:.2%} par tête, mais la loi applique à tous un taux de "
            "{rate:.2%}. Ce taux uniforme est pondéré par le salaire et l'ancienneté, afin de refléter les "
            "augmentations des salariés qui portent l'engagement.",
            **figures,
        )
    if contest.retained == "classical":
        return Phrase(
            "The law applies the mean rise by head, {rate:.2%}, to all.",
            "La loi applique à tous la hausse moyenne par tête, soit {rate:.2%}.",
            **figures,
        )
    return Phrase(
        "Pay rises by {mean:.2%} on average by head. The law gives each employee the rate of their own profile: "
        "{rate:.2%} on average for past staff, and more or less for the staff that is valued.",
        "La hausse moyenne des salaires est de {mean:.2%} par tête. La loi attribue à chaque salarié le taux de son "
        "profil : {rate:.2%} en moyenne sur l'historique, cette moyenne variant avec l'effectif évalué.",
        **figures,
    )


def salary_parts(run: WorkforceRun) -> list[Section]:
    """The general level of pay rises, inflation if prices were given, and the law over a career."""
    parts = []
    levels = companion_of(run.bundle, PAY_LEVELS, PayLevels)
    if levels:
        parts.append(Section(LEVEL, pay_level_blocks(levels, levels.usual.level), name="pay-level"))
    if "inflation" in run.tables:
        parts.append(_inflation_section(run.tables["inflation"], run.tables.get("inflation_tests")))
    if run.tables["salary_projection"]["employees"].min() >= SMALLEST_GROUP:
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
        "Évolution moyenne des salaires hors promotions, et des prix.",
    )
    blocks: list[Block] = [Chart(caption, [panel])]
    if tests is not None:
        columns = {
            "test": Column("Test"),
            "years": Column(Phrase("Years", "Années"), ".0f"),
            "correlation": Column(Phrase("Correlation", "Corrélation"), ".2f"),
            "p_value": Column(Phrase("p-value", "p-valeur"), "p"),
        }
        title = Phrase(
            "Correlation of pay with prices, with one observation a year",
            "Corrélation entre salaires et prix, à raison d'une observation par an",
        )
        blocks.append(Table.of(title, tests.assign(test=tests["test"].str.capitalize()), columns))
    return Section("Inflation", blocks, name="inflation")


def _career_section(run: WorkforceRun) -> Section:
    """Where each model takes the youngest employees in forty years."""
    text = Phrase(
        "The youngest employees of the last census are projected for {n} years without promotion, at the usual general "
        "level. A covariate that leaves the fitted range is held at its edge.",
        "Les salaires des plus jeunes salariés du dernier arrêté sont projetés sur {n} ans, hors promotions, au niveau "
        "général d'une année normale. Une variable qui sort du domaine d'ajustement est ramenée à sa borne.",
        n=CAREER_YEARS,
    )
    columns = {
        "model": MODEL,
        "median_factor": Column(Phrase("Median multiple", "Coefficient médian"), ".2f"),
        "lowest": Column(Phrase("Lowest yearly growth", "Taux annuel minimal"), ".2%"),
        "median": Column(Phrase("Median", "Taux médian"), ".2%"),
        "highest": Column(Phrase("Highest", "Taux maximal"), ".2%"),
        "outside_range": Column(Phrase("Outside the range", "Hors domaine"), ",.0f"),
        "employees": Column(Phrase("Employees", "Salariés projetés"), ",.0f"),
    }
    projection = run.tables["salary_projection"]
    at_the_end = with_model_names(projection[projection["years"] == CAREER_YEARS])
    title = of_law("salary", Phrase("projection over {n} years", "projection à {n} ans", n=CAREER_YEARS))
    table = Table.of(title, at_the_end, columns)
    return Section(Phrase("Over a career", "Projection sur une carrière"), [Paragraph(text), table, _career_chart(run)])


def _career_chart(run: WorkforceRun) -> Chart:
    """The projection year by year, and the back-test if there is one."""
    contest = run.contests["salary"]
    projection = Panel(
        title=Phrase("Median salary, as a multiple", "Salaire médian, base 1"),
        x_label=_YEARS_AHEAD,
        series=lines_by_model(run.tables["salary_projection"], contest, "years", "median_factor"),
    )
    panels = [projection]
    if "salary_backtest" in run.tables:
        backtest = Panel(
            title=Phrase("Back-test: error on the payroll", "Back-test : écart de masse salariale"),
            x_label=_YEARS_AHEAD,
            series=lines_by_model(run.tables["salary_backtest"], contest, "years", "error", labelled=False),
            y_scale="percent",
        )
        panels.append(backtest)
    caption = Phrase(
        "Pay over a career, under each model. Where years allow, a back-test sets an earlier projection against what "
        "stayers earned, at the same general level.",
        "Salaire projeté selon chaque modèle. Si l'historique le permet, un back-test compare une projection passée "
        "aux salaires constatés, à niveau général identique.",
    )
    return Chart(caption, panels)


def promotion_parts(run: WorkforceRun) -> list[Section]:
    """The section on where promotions lead, if some move is common enough to be shown."""
    columns = {
        "origin": Column(Phrase("From", "Catégorie d'origine")),
        "destination": Column(Phrase("To", "Catégorie d'arrivée")),
        "share": Column(Phrase("Share of promotions", "Part des promotions"), ".1%"),
        "rise": Column(Phrase("Pay rise that year", "Augmentation associée"), ".1%"),
    }
    moves = moves_shown(run.tables["promotion_moves"], run.contests["promotion"].sample)
    if moves.empty:
        return []
    table = Table.of(Phrase("Moves between categories", "Passages entre catégories"), moves, columns)
    return [Section(Phrase("Where promotions lead", "Destination des promotions"), [table])]
