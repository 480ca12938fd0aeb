"""Each past year's general level of pay rises, beside the one that is carried forward."""

import numpy as np

from sojourn.bundle.pay_levels import PayLevels
from sojourn.common.phrases import Phrase
from sojourn.reports.document.model import Block, Chart, Column, Panel, Series, Table
from sojourn.reports.shared.sections import YEAR

LEVEL = Phrase("General level of pay rises", "Niveau général des hausses de salaire")
_USED = Phrase("Carried forward", "Reconduit")
_EXCEPTIONAL = Phrase("Exceptional", "Exceptionnelle")


def pay_level_blocks(levels: PayLevels, used: float) -> list[Block]:
    """`used` includes inflation, as each year's level does."""
    table = levels.table()
    years = table["year"].to_numpy()
    series = [
        Series(Phrase("Each year", "Chaque année"), years, table["level"].to_numpy(), "bars"),
        Series(_USED, years, np.full(len(years), used), "dashed", 1),
    ]
    caption = Phrase(
        "The mean growth of pay without promotion, inflation included, at a constant mix of employees. {used:.2%} a "
        "year is carried forward.",
        "La hausse moyenne des salaires hors promotion, inflation comprise, à structure d'effectif constante. Le "
        "niveau reconduit est de {used:.2%} par an.",
        used=used,
    )
    columns = {
        "year": YEAR,
        "level": Column(Phrase("Level", "Niveau"), ".2%"),
        "used": Column(_USED, ".2%"),
    }
    if table["inflation"].notna().any():
        columns["inflation"] = Column("Inflation", ".2%")
        columns["real_level"] = Column(Phrase("Real level", "Niveau réel"), ".2%")
    if table["exceptional"].any():
        columns["exceptional"] = Column("")
    shown = table.assign(used=used, exceptional=[_EXCEPTIONAL if each else "" for each in table["exceptional"]])
    title = Phrase("The general level, year by year", "Le niveau général, année par année")
    chart = Chart(caption, [Panel(LEVEL, YEAR.title, series, "percent")])
    return [chart, Table.of(title, shown, columns, detail=len(shown) > 20)]
