"""The expected payments, year by year."""

from collections.abc import Sequence
from itertools import pairwise

import numpy as np
import pandas as pd

from sojourn.common.phrases import Phrase, joined
from sojourn.common.small_groups import is_small
from sojourn.reports.document.model import Block, Chart, Column, Panel, Paragraph, Section, Series, Table
from sojourn.reports.ias19 import titles
from sojourn.reports.shared.sections import MONEY, YEAR, in_units
from sojourn.simulation.ias19.valuation import ValuationRun

_EXPECTED = Phrase("Expected payments", "Prestations attendues")
_EARNED = Phrase("Of which earned", "Dont droits acquis")
_YEARS_JOINED = Phrase(
    "Years with few retirements are shown at their mean.",
    "Les années comptant peu de départs en retraite sont présentées en moyenne.",
)
# The first and the last year of each row of the maturity profile, counted from the valuation date.
_MATURITY_BANDS = ((1, 1), (2, 2), (3, 3), (4, 4), (5, 5), (6, 10), (11, 20), (21, 999))
# The chart stops once all later payments are this many times smaller than the largest.
_TOO_SMALL_TO_SEE = 200
# Places in the palette.
_EXPECTED_COLOUR = 5
_EARNED_COLOUR = 0


def payments_section(run: ValuationRun) -> Section:
    """The duration, a chart and a maturity profile for all plans. The workbook also has the figures of the chart."""
    yearly = run.result.tables["payments"].groupby("year")[["payments", "earned"]].sum()
    blocks: list[Block] = []
    duration = run.result.summary["duration"]
    if duration is not None:
        text = Phrase(
            "The duration of the obligation, which is the mean term of its payments weighted by their present value, "
            "is {years:.1f} years. Each year below is the twelve months that end on an anniversary of the valuation.",
            "La duration de l'engagement, soit l'échéance moyenne des prestations pondérée par leur valeur actuelle, "
            "est de {years:.1f} ans. Chaque année désigne les douze mois qui s'achèvent à l'anniversaire de l'arrêté.",
            years=duration,
        )
        blocks.append(Paragraph(text))
    bands = _maturity_bands(len(yearly))
    periods = [period for band in bands for period in _periods_of(band, run.populations[0].retirements)]
    profile = _table_of(Phrase("Maturity profile", "Échéancier des prestations"), yearly, bands)
    sheet = _table_of(Phrase("Payments by year", "Prestations par année"), yearly, periods, sheet_only=True)
    return Section(titles.PAYMENTS, [*blocks, _chart(yearly, periods), profile, sheet], name="payments")


def _maturity_bands(years: int) -> list[range]:
    """The years of each row of the maturity profile, counted from 0."""
    return [range(first - 1, min(last, years)) for first, last in _MATURITY_BANDS if first <= years]


def _periods_of(band: range, retirements: np.ndarray) -> list[range]:
    """A band cut into years, some of them joined so that no period has from one to four retirements.

    >>> _periods_of(range(0, 6), retirements=np.array([7, 0, 2, 3, 9, 1]))
    [range(0, 1), range(1, 2), range(2, 4), range(4, 6)]
    """
    starts = [band.start]
    for year in band[1:]:
        has_few_before = is_small(retirements[starts[-1] : year].sum())
        has_few_after = is_small(retirements[year : band.stop].sum())
        if not has_few_before and not has_few_after:
            starts.append(year)
    return [range(start, stop) for start, stop in pairwise([*starts, band.stop])]


def _chart(by_year: pd.DataFrame, periods: Sequence[range]) -> Chart:
    """Bars of the payments of each year, with the earned part in front. Years that are joined show their mean."""
    period_of_year = np.repeat(np.arange(len(periods)), [len(period) for period in periods])
    yearly = by_year.groupby(period_of_year).transform("mean")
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
        "Prestations non actualisées des bénéficiaires actuels, charges comprises, et part correspondant aux droits "
        "acquis.",
    )
    if len(periods) < len(yearly):
        caption = joined(caption, _YEARS_JOINED)
    return Chart(caption, [Panel(title, YEAR.title, series)])


def _table_of(title: Phrase, yearly: pd.DataFrame, periods: Sequence[range], sheet_only: bool = False) -> Table:
    rows = []
    for period in periods:
        years = yearly.iloc[period]
        name = str(years.index[0]) if len(years) == 1 else f"{years.index[0]}–{years.index[-1]}"
        rows.append((name, *years.sum()))
    columns = [Column(Phrase("Years", "Années")), Column(_EXPECTED, MONEY), Column(_EARNED, MONEY)]
    return Table(title, columns, rows, sheet_only=sheet_only)
