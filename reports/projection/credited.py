"""The section on what credited periods cost, against the flat transfer that pays for them."""

from collections.abc import Mapping

import pandas as pd

from sojourn.common.phrases import Phrase
from sojourn.reports.document.model import Block, Chart, Panel, Paragraph, Section, Series, Table
from sojourn.reports.projection.amounts import chart_of, chart_unit, milestones, scaled_table
from sojourn.reports.projection.names import column_of, columns_of, in_constant_prices
from sojourn.reports.shared.sections import YEAR

_METHOD = Phrase(
    "The credited quarters are removed from each career, the date of retirement is found again, and the pension "
    "computed again. The cost is the difference in direct pensions; contributions are left as they are. In one year, "
    "the cost is that of past periods, while the transfer pays for present ones. The fair comparison is therefore over "
    "the life of a cohort.",
    "Les trimestres assimilés sont supprimés de chaque carrière, puis la date de départ et la pension sont "
    "recalculées. Le coût est l'écart qui en résulte sur les droits directs, sans effet sur les cotisations. En coupe "
    "transversale, il tient aux périodes validées par le passé, alors que le transfert couvre celles de l'année : la "
    "comparaison pertinente est longitudinale, sur le cycle de vie d'une génération.",
)
_BREAK_EVEN = Phrase(
    "The delay is the one that retirees would bear without these quarters. The break-even rate is the real rate of "
    "interest at which the cost and the transfer have the same present value.",
    "Le décalage est celui qu'entraînerait la suppression de ces trimestres. Le taux d'équilibre est le taux "
    "d'actualisation réel qui égalise le coût et le transfert.",
)
_AMOUNTS = ["cost_constant", "transfer_constant"]


def credited_section(tables: Mapping[str, pd.DataFrame], start: int) -> Section:
    """Year by year, and then over the life of each cohort that the scenario follows."""
    yearly = tables["credited"]
    columns = {"year": YEAR, **columns_of(*_AMOUNTS)}
    some_years = in_constant_prices(Phrase("Cost and transfer of the year", "Coût et transfert de l'année"), start)
    every_year = in_constant_prices(Phrase("Credited periods by year", "Périodes assimilées par année"), start)
    blocks: list[Block] = [
        Paragraph(_METHOD),
        *_yearly_chart(yearly, start),
        scaled_table(some_years, milestones(yearly), columns, _AMOUNTS),
        Table.of(every_year, yearly, columns, sheet_only=True),
    ]
    cohorts = tables.get("credited_cohorts")
    if cohorts is not None and len(cohorts):
        title = in_constant_prices(Phrase("Cost and transfer by cohort", "Coût et transfert par génération"), start)
        blocks.append(scaled_table(title, cohorts, columns_of(*cohorts.columns), _AMOUNTS))
        blocks.append(Paragraph(_BREAK_EVEN, quiet=True))
    return Section(Phrase("Credited periods", "Périodes assimilées"), blocks, name="credited-periods")


def _yearly_chart(yearly: pd.DataFrame, start: int) -> list[Chart]:
    scale, title = chart_unit(Phrase("Yearly amounts", "Masses annuelles"), yearly[_AMOUNTS])
    lines = [
        Series(column_of(name).title, yearly["year"].to_numpy(), yearly[name].to_numpy() / scale, colour=colour)
        for colour, name in enumerate(_AMOUNTS)
    ]
    caption = Phrase(
        "The cost of credited periods and the flat transfer", "Coût des périodes assimilées et transfert forfaitaire"
    )
    return chart_of(in_constant_prices(caption, start), [Panel(title, YEAR.title, lines)])
