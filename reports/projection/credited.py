"""The section on what credited periods cost, against the flat transfer that pays for them."""

from collections.abc import Mapping

import pandas as pd

from sojourn.common.phrases import Phrase
from sojourn.reports.document.model import Block, Chart, Panel, Paragraph, Section, Series, Table
from sojourn.reports.projection.names import COLUMNS, columns_of, milestones, table_unit
from sojourn.reports.shared.sections import YEAR, in_units

_METHOD = Phrase(
    "The credited quarters are removed, the date of retirement is found again, and the pension computed again. "
    "The cost is the difference in direct pensions. In one year, it is that of past periods, while the transfer "
    "pays for present ones: a cohort's life is the fair comparison. Amounts are in constant prices.",
    "Les trimestres assimilés sont retirés, la date de départ est recherchée de nouveau, et la pension "
    "recalculée. Le coût est l'écart de droits directs. Sur une année, il tient aux périodes passées, alors que "
    "le transfert couvre les présentes : la bonne comparaison est la vie d'une génération. Montants en prix "
    "constants.",
)
_AMOUNTS = ["cost_constant", "transfer_constant"]


def credited_section(tables: Mapping[str, pd.DataFrame]) -> Section:
    """Year by year, and then over the life of each cohort that the scenario follows."""
    yearly = tables["credited"]
    columns = {"year": YEAR, **columns_of(*_AMOUNTS)}
    blocks: list[Block] = [
        Paragraph(_METHOD),
        _yearly_chart(yearly),
        Table.of(Phrase("In one year", "Sur une année"), milestones(yearly), columns),
    ]
    if "credited_cohorts" in tables:
        blocks.append(_cohorts_table(tables["credited_cohorts"]))
    return Section(Phrase("Credited periods", "Périodes assimilées"), blocks)


def _yearly_chart(yearly: pd.DataFrame) -> Chart:
    scale, title = in_units(Phrase("Each year", "Chaque année"), yearly[_AMOUNTS].abs().max(axis=None))
    lines = [
        Series(COLUMNS[name].title, yearly["year"].to_numpy(), yearly[name].to_numpy() / scale, colour=colour)
        for colour, name in enumerate(_AMOUNTS)
    ]
    caption = Phrase(
        "The cost of credited periods, and the flat transfer.", "Coût des périodes assimilées et transfert forfaitaire."
    )
    return Chart(caption, [Panel(title, YEAR.title, lines)])


def _cohorts_table(cohorts: pd.DataFrame) -> Table:
    scale, title = table_unit(Phrase("Over a cohort's life", "Sur la vie d'une génération"), cohorts[_AMOUNTS])
    return Table.of(title, cohorts.assign(**cohorts[_AMOUNTS] / scale), columns_of(*cohorts.columns))
