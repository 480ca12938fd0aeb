"""The expected payments, year by year."""

import pandas as pd

from sojourn.common.phrases import Phrase
from sojourn.reports.document.model import Chart, Column, Panel, Section, Series, Table
from sojourn.reports.ias19.names import PLAN
from sojourn.reports.shared.sections import MONEY, YEAR, in_units

_EXPECTED = Phrase("Expected payments", "Prestations attendues")
_EARNED = Phrase("Of which earned", "Dont acquises")
_AMOUNT_COLUMNS = {"payments": Column(_EXPECTED, MONEY), "earned": Column(_EARNED, MONEY)}
# The first and the last year of each row of the maturity profile, counted from the valuation date.
_MATURITY_BANDS = ((1, 1), (2, 2), (3, 3), (4, 4), (5, 5), (6, 10), (11, 20), (21, 999))
# The chart stops once all later payments are this many times smaller than the largest.
_TOO_SMALL_TO_SEE = 200
# Places in the palette.
_EXPECTED_COLOUR = 5
_EARNED_COLOUR = 0


def payments_section(payments: pd.DataFrame) -> Section:
    """A chart and a maturity profile for all plans. The workbook also has each plan and year."""
    yearly = payments.groupby("year")[["payments", "earned"]].sum()
    columns = {"plan": PLAN, "year": YEAR, **_AMOUNT_COLUMNS}
    by_plan = Table.of(Phrase("By plan and year", "Par régime et par année"), payments, columns, sheet_only=True)
    return Section(_EXPECTED, [_chart(yearly), _maturity_profile(yearly), by_plan])


def _chart(yearly: pd.DataFrame) -> Chart:
    """Bars of the payments of each year, with the earned part in front."""
    largest = yearly["payments"].max()
    largest_from_then_on = yearly["payments"][::-1].cummax()[::-1]
    shown = yearly[largest_from_then_on >= largest / _TOO_SMALL_TO_SEE]
    years = shown.index.to_numpy()
    unit, title = in_units(_EXPECTED, largest)
    series = [
        Series(_EXPECTED, years, shown["payments"].to_numpy() / unit, style="bars", colour=_EXPECTED_COLOUR),
        Series(_EARNED, years, shown["earned"].to_numpy() / unit, style="bars", colour=_EARNED_COLOUR),
    ]
    caption = Phrase(
        "Undiscounted payments to today's members, charges included, and the part that past service has earned.",
        "Prestations non actualisées des bénéficiaires actuels, charges comprises, et part acquise par les services "
        "passés.",
    )
    return Chart(caption, [Panel(title, YEAR.title, series)])


def _maturity_profile(yearly: pd.DataFrame) -> Table:
    rows = []
    for first, last in _MATURITY_BANDS:
        band = yearly.iloc[first - 1 : last]
        if len(band) == 1:
            rows.append((str(band.index[0]), *band.sum()))
        elif len(band) > 1:
            rows.append((f"{band.index[0]}–{band.index[-1]}", *band.sum()))
    columns = [Column(Phrase("Years", "Années")), *_AMOUNT_COLUMNS.values()]
    return Table(Phrase("Maturity profile", "Échéancier"), columns, rows)
