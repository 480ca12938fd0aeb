"""What the report adds for salaries and promotions: inflation, long projections, and where promotions lead."""

from sojourn.bundle.archive import companion_of
from sojourn.bundle.companions import PAY_LEVELS
from sojourn.bundle.pay_levels import PayLevels
from sojourn.common.phrases import Phrase
from sojourn.estimation.workforce.salaries import HORIZON
from sojourn.estimation.workforce.workings import Workings
from sojourn.reports.document.model import Block, Chart, Column, Panel, Paragraph, Section, Series, Table
from sojourn.reports.shared.pay_levels import LEVEL, pay_level_blocks
from sojourn.reports.shared.sections import YEAR
from sojourn.reports.workforce.contests import by_model
from sojourn.reports.workforce.names import MODEL, named

_YEARS_AHEAD = Phrase("Years ahead", "Années de projection")


def salary_parts(workings: Workings) -> list[Section]:
    parts = []
    if levels := companion_of(workings.bundle, PAY_LEVELS, PayLevels):
        parts.append(Section(LEVEL, pay_level_blocks(levels, levels.usual.level)))
    if "inflation" in workings.tables:
        parts.append(_inflation(workings))
    return [*parts, _long_run(workings)]


def _inflation(workings: Workings) -> Section:
    table = workings.tables["inflation"]
    labels = {"salary_growth": Phrase("Salaries", "Salaires"), "inflation": Phrase("Prices", "Prix")}
    lines = [
        Series(label, table["year"].to_numpy(), table[name].to_numpy(), colour=n)
        for n, (name, label) in enumerate(labels.items())
    ]
    caption = Phrase(
        "Mean growth of pay without promotion, and of prices.",
        "Évolution moyenne des salaires hors promotion, et des prix.",
    )
    blocks: list[Block] = [
        Chart(caption, [Panel(Phrase("Yearly growth", "Évolution annuelle"), YEAR.title, lines, "percent")])
    ]
    if (tests := workings.tables.get("inflation_tests")) is not None:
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


def _long_run(workings: Workings) -> Section:
    contest, table = workings.contests["salary"], workings.tables["salary_projection"]
    text = Phrase(
        "The youngest employees of the last census are projected for {n} years without promotion, at the usual general "
        "level. A covariate that leaves the fitted range is held at its edge.",
        "Les plus jeunes salariés du dernier arrêté sont projetés sur {n} ans sans promotion, au niveau général "
        "habituel. Une variable qui sort du domaine ajusté est maintenue à sa limite.",
        n=HORIZON,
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
    panels = [
        Panel(
            Phrase("Median salary, as a multiple", "Salaire médian, en multiple"),
            _YEARS_AHEAD,
            by_model(table, contest, "years", "median_factor"),
        )
    ]
    if (back := workings.tables.get("salary_backtest")) is not None:
        panels.append(
            Panel(
                Phrase("Back-test: error on the payroll", "Test rétrospectif : erreur sur la masse"),
                _YEARS_AHEAD,
                by_model(back, contest, "years", "error", False),
                "percent",
            )
        )
    caption = Phrase(
        "The projection; and, where years allow, the one made before the validation years against what stayers earned "
        "at that level.",
        "La projection ; et, si les années le permettent, celle faite avant la validation, face aux salaires des "
        "stables ramenés à ce niveau.",
    )
    final = named(table[table["years"] == HORIZON], "model")
    title = Phrase("After {n} years", "Après {n} ans", n=HORIZON)
    return Section(
        Phrase("Over a career", "Sur une carrière"),
        [Paragraph(text), Table.of(title, final, columns), Chart(caption, panels)],
    )


def promotion_parts(workings: Workings) -> list[Section]:
    columns = {
        "origin": Column(Phrase("From", "De")),
        "destination": Column(Phrase("To", "Vers")),
        "share": Column(Phrase("Share of promotions", "Part des promotions"), ".1%"),
        "rise": Column(Phrase("Pay rise that year", "Augmentation de l'année"), ".1%"),
    }
    table = Table.of("promotion_moves.csv", workings.tables["promotion_moves"], columns)
    return [Section(Phrase("Where promotions lead", "Destination des promotions"), [table])]
