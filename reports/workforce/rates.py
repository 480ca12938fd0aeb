"""One law: its retained rates by age and category, as a chart and as a table."""

import pandas as pd

from sojourn.common.field_names import field_title
from sojourn.common.law_names import model_title
from sojourn.common.phrases import Phrase, Text
from sojourn.estimation.workforce.stages import WorkforceRun
from sojourn.reports.document.model import Block, Chart, Column, Facts, Number, Panel, Table
from sojourn.reports.workforce.lines import MOST_LINES, lines_by_column
from sojourn.reports.workforce.names import NOT_STATED, covariate_name, name_of, of_law
from sojourn.reports.workforce.privacy import levels_shown

_RATE = Phrase("Yearly rate", "Taux annuel")
# The page has the rates of every fifth year. The workbook has them all.
_YEARS_APART = 5


def rates_blocks(run: WorkforceRun, law: str) -> list[Block]:
    """What the law rests on, and its rates. With neither age nor service, it has only its mean."""
    contest = run.contests[law]
    sample = contest.sample
    facts: list[tuple[Text, object]] = [
        (Phrase("Model retained", "Modèle retenu"), name_of(contest.retained)),
        (Phrase("Exposure, in employee-years", "Exposition, en années-salariés"), Number(sample.weight.sum(), ",.0f")),
        (Phrase("Mean yearly rate observed", "Taux annuel moyen observé"), Number(sample.mean_rate, ".2%")),
    ]
    table = run.tables.get(f"{law}_table")
    if table is None or table.columns[0] == "rate":
        return [Facts(facts)]
    rates = _by_category(table, run.targets.census)
    if rates.empty:
        return [Facts(facts)]

    axis = covariate_name(table.columns[0])
    unnamed = NOT_STATED if "category" in table else _RATE
    labels: list[Text] = [category if category else unnamed for category in rates]
    panel = Panel(title=_RATE, x_label=axis, series=lines_by_column(rates, labels), y_scale="percent")
    every_year = Table(
        of_law(law, Phrase("full table", "table complète")),
        [Column(axis, ".0f"), *(Column(label, ".2%") for label in labels)],
        list(rates.itertuples()),
        sheet_only=True,
    )
    caption = _caption(law, contest.retained, "net_of_inflation" in table, len(labels))
    return [Facts(facts), Chart(caption, [panel]), _every_fifth_year(law, rates, labels), every_year]


def _by_category(table: pd.DataFrame, census: pd.DataFrame) -> pd.DataFrame:
    """A row for each age, and a column for each category that is large enough to be shown."""
    if "category" in table:
        table = table[table["category"].isin(levels_shown(census, "category"))]
    else:
        table = table.assign(category="")
    return table.pivot(index=table.columns[0], columns="category", values="rate")


def _every_fifth_year(law: str, rates: pd.DataFrame, labels: list[Text]) -> Table:
    """A row for each category, so that the table fits the page however many there are."""
    shown = rates[rates.index % _YEARS_APART == 0]
    if shown.empty:
        shown = rates
    headings = [
        Phrase("{n}", "{n} ans", n=years) if years > 1 else Phrase("{n}", "{n} an", n=years) for years in shown.index
    ]
    title = Phrase("rates retained, by {axis}", "taux retenus par {axis}", axis=field_title(rates.index.name))
    columns = [Column(Phrase("Category", "Catégorie")), *(Column(heading, ".1%") for heading in headings)]
    return Table(
        of_law(law, title), columns, [(label, *shown[name]) for label, name in zip(labels, shown, strict=True)]
    )


def _caption(law: str, model: str, net_of_inflation: bool, category_count: int) -> Phrase:
    """What the chart is, and for salaries what it leaves out."""
    details: list[Text] = [model_title(model)]
    if model != "classical":
        details.append(Phrase("averaged over recent employees", "en moyenne sur les effectifs récents"))
    if law == "salary":
        details.append(Phrase("without promotion", "hors promotions"))
    if net_of_inflation:
        details.append(Phrase("net of inflation", "hors inflation"))
    if category_count > MOST_LINES:
        details.append(Phrase("first {n} categories", "{n} premières catégories", n=MOST_LINES))
    return of_law(law, Phrase("the retained law ({details}).", "loi retenue ({details}).", details=details))
