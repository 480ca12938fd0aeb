"""The expected payments, year by year."""

import pandas as pd

from sojourn.common.phrases import Phrase
from sojourn.reports.document.model import Block, Chart, Column, Panel, Paragraph, Section, Series, Table
from sojourn.reports.ias19 import titles
from sojourn.reports.ias19.names import PLAN, plan_name
from sojourn.reports.ias19.results import shown_plans
from sojourn.reports.shared.sections import MONEY, YEAR, in_units
from sojourn.simulation.ias19.valuation import ValuationRun

_EXPECTED = Phrase("Expected payments", "Prestations attendues")
_EARNED = Phrase("Of which earned", "Dont droits acquis")
_AMOUNT_COLUMNS = {"payments": Column(_EXPECTED, MONEY), "earned": Column(_EARNED, MONEY)}
# The first and the last year of each row of the maturity profile, counted from the valuation date.
_MATURITY_BANDS = ((1, 1), (2, 2), (3, 3), (4, 4), (5, 5), (6, 10), (11, 20), (21, 999))
# The chart stops once all later payments are this many times smaller than the largest.
_TOO_SMALL_TO_SEE = 200
# Places in the palette.
_EXPECTED_COLOUR = 5
_EARNED_COLOUR = 0


def payments_section(run: ValuationRun) -> Section:
    """The duration, a chart and a maturity profile for all plans. The workbook also has each plan and year."""
    payments = run.result.tables["payments"]
    yearly = payments.groupby("year")[["payments", "earned"]].sum()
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
    by_plan = payments.assign(plan=shown_plans(run, payments["plan"]))
    by_plan = by_plan.groupby(["plan", "year"], sort=False, as_index=False).sum()
    title = Phrase("Payments by plan and year", "Prestations par régime et par année")
    columns = {"plan": PLAN, "year": YEAR, **_AMOUNT_COLUMNS}
    sheet = Table.of(title, by_plan.assign(plan=by_plan["plan"].map(plan_name)), columns, sheet_only=True)
    return Section(titles.PAYMENTS, [*blocks, _chart(yearly), _maturity_profile(yearly), sheet], name="payments")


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
        "Prestations non actualisées des bénéficiaires actuels, charges comprises, et part correspondant aux droits "
        "acquis.",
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
    return Table(Phrase("Maturity profile", "Échéancier des prestations"), columns, rows)
