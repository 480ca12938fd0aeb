"""Each past year's general level of pay rises, beside the one that is carried forward."""

import numpy as np
import pandas as pd

from sojourn.bundle.pay_levels import PayLevels
from sojourn.common.phrases import Phrase
from sojourn.reports.document.model import Block, Chart, Column, Panel, Series, Table
from sojourn.reports.shared.sections import YEAR

LEVEL = Phrase("General level of pay rises", "Niveau général des hausses de salaire")
_USED = Phrase("Carried forward", "Niveau retenu")
_EXCEPTIONAL = Phrase("Exceptional", "Année atypique")
# A table of more years than this is folded on screen, and annexed in print.
_MOST_YEARS = 20


def pay_level_blocks(levels: PayLevels, used: float) -> list[Block]:
    """A chart and a table of the past levels. `used` is the one carried forward, and includes inflation as they do."""
    by_year = levels.table()
    return [_chart(by_year, used), _table(by_year, used)]


def _chart(by_year: pd.DataFrame, used: float) -> Chart:
    """A bar for each year, and a line at the level that is carried forward."""
    years = by_year["year"].to_numpy()
    series = [
        Series(Phrase("Each year", "Niveau observé"), years, by_year["level"].to_numpy(), style="bars"),
        Series(_USED, years, np.full(len(years), used), style="dashed", colour=1),
    ]
    caption = Phrase(
        "The mean growth of pay without promotion, inflation included, at a constant mix of employees. The law is "
        "set on a general level of {used:.2%} a year, from which the rates that it applies may differ.",
        "Hausse moyenne des salaires hors promotions, inflation comprise, à structure d'effectif constante. La "
        "loi est calée sur un niveau général de {used:.2%} par an, dont les taux appliqués peuvent s'écarter.",
        used=used,
    )
    return Chart(caption, [Panel(LEVEL, YEAR.title, series, y_scale="percent")])


def _table(by_year: pd.DataFrame, used: float) -> Table:
    """A row for each year. Inflation, and the mark of an exceptional year, have a column only if some year has them."""
    columns = {
        "year": YEAR,
        "level": Column(Phrase("Level", "Niveau observé"), ".2%"),
        "used": Column(_USED, ".2%"),
    }
    if by_year["inflation"].notna().any():
        columns["inflation"] = Column("Inflation", ".2%")
        columns["real_level"] = Column(Phrase("Real level", "Hors inflation"), ".2%")
    if by_year["exceptional"].any():
        columns["exceptional"] = Column(Phrase("Remark", "Observation"))
    marks = [_EXCEPTIONAL if is_exceptional else "" for is_exceptional in by_year["exceptional"]]
    shown = by_year.assign(used=used, exceptional=marks)
    title = Phrase("The general level, year by year", "Niveau général des hausses par année")
    return Table.of(title, shown, columns, detail=len(shown) > _MOST_YEARS)
