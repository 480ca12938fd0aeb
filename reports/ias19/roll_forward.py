"""The change in the obligation over the period."""

import numpy as np
import pandas as pd

from sojourn.common.phrases import Phrase, joined
from sojourn.reports.document.model import Block, Chart, Number, Panel, Paragraph, Section, Series
from sojourn.reports.ias19 import titles
from sojourn.reports.ias19.accounts import statement
from sojourn.reports.ias19.names import name_of, plan_name
from sojourn.reports.ias19.results import shown_plans
from sojourn.reports.shared.sections import in_units
from sojourn.simulation.ias19.roll_forward import LINES, MEMO, RollForward
from sojourn.simulation.ias19.valuation import ValuationRun

# With more plans than this, only the workbook has a column for each.
_MOST_PLANS = 5
# A smaller amount is printed as 0.
_SMALLEST_MOVE = 0.5
# The room left below the lowest level of the chart, as a share of the range of its levels.
_MARGIN_BELOW = 0.35
# The unit suits the movements, which are about this share of the obligation.
_USUAL_MOVE = 0.05
# The labels of the bars are in the unit of the axis, with the decimals that give the largest level so many digits.
_DIGITS_OF_A_BALANCE = 5
# Places in the palette. The caption names the last two colours.
_BALANCE_COLOUR = 0
_RISE_COLOUR = 1
_FALL_COLOUR = 2

_ORDER_OF_STEPS = Phrase(
    "A positive amount raises the obligation. Experience is measured on last year's assumptions and plans. Demographic "
    "assumptions then change, then financial ones, then the attribution; past service cost comes last, on this year's "
    "assumptions. Turnover here is every exit other than retirement and death.",
    "Un montant positif accroît l'engagement. Les écarts d'expérience sont mesurés avec les hypothèses et les régimes "
    "d'ouverture. Sont ensuite isolés les changements d'hypothèses démographiques, d'hypothèses financières et de "
    "méthode d'étalement, puis le coût des services passés, aux hypothèses de clôture. Le turnover s'entend ici de "
    "toute sortie hors retraite et décès.",
)
_EVENTS = {
    "past_service_cost": Phrase("Plans amended", "Régimes modifiés"),
    "curtailments": Phrase("Plans curtailed", "Régimes ayant fait l'objet d'une réduction"),
    "settlements": Phrase("Plans settled in whole or in part", "Régimes liquidés en tout ou partie"),
}
_NO_EVENT = Phrase(
    "The data show no amendment, curtailment or settlement that changes the obligation.",
    "Les données ne font apparaître aucune modification, réduction ou liquidation de régime ayant une incidence sur "
    "l'engagement.",
)


def roll_forward_section(run: ValuationRun, roll: RollForward) -> Section:
    """The lines of the roll-forward, as a chart and as a table, and the plans that were changed."""
    by_plan = roll.ledger.T.groupby(shown_plans(run, roll.ledger.columns), sort=False).sum().T
    total = {name_of("total"): by_plan.sum(axis=1)}
    plans = {plan_name(plan): amounts for plan, amounts in by_plan.items()}
    shown = total | plans if 1 < len(plans) <= _MOST_PLANS else total
    blocks: list[Block] = [
        _waterfall(by_plan.sum(axis=1)),
        statement(Phrase("Roll-forward of the DBO", "Tableau de passage de l'engagement"), shown, LINES),
        Paragraph(_ORDER_OF_STEPS, quiet=True),
        Paragraph(_events_text(roll)),
        statement(Phrase("For the record", "Pour mémoire"), shown, MEMO),
    ]
    if len(plans) > _MOST_PLANS:
        title = Phrase("Roll-forward by plan", "Tableau de passage par régime")
        blocks.append(statement(title, total | plans, LINES, sheet_only=True))
    return Section(titles.ROLL_FORWARD, blocks, name="roll-forward")


def plans_by_event(roll: RollForward) -> dict[str, list[str]]:
    """The plans that were amended, curtailed or settled, by line of the roll-forward. Only lines with some are kept."""
    amounts = roll.ledger.abs()
    # A settlement at the very value of the obligation leaves no gain or loss.
    amounts.loc["settlements"] += amounts.loc["settlement_payments"]
    plans = {line: list(amounts.columns[amounts.loc[line] >= _SMALLEST_MOVE]) for line in _EVENTS}
    return {line: names for line, names in plans.items() if names}


def _events_text(roll: RollForward) -> Phrase:
    sentences = [
        Phrase("{event}: {plans}.", "{event} : {plans}.", event=_EVENTS[line], plans=list(map(plan_name, plans)))
        for line, plans in plans_by_event(roll).items()
    ]
    return joined(*sentences) if sentences else _NO_EVENT


def _waterfall(total: pd.Series) -> Chart:
    """A bar for the opening, one for each line from where the last one ended, and one for the closing."""
    moves = total[list(LINES)].drop(["opening", "closing"])
    moves = moves[moves.abs() >= _SMALLEST_MOVE]
    levels = total["opening"] + np.append(0, moves.cumsum())
    # The axis starts near the lowest level, or the year's movements would be too thin to read.
    floor = max(levels.min() - _MARGIN_BELOW * np.ptp(levels), 0) if np.ptp(levels) else 0
    unit, title = in_units(name_of("dbo"), levels.max() * _USUAL_MOVE)
    starts = np.array([floor, *levels[:-1], floor]) / unit
    ends = np.array([*levels, levels[-1]]) / unit
    colours = np.array([_BALANCE_COLOUR, *np.where(moves > 0, _RISE_COLOUR, _FALL_COLOUR), _BALANCE_COLOUR])
    decimals = max(_DIGITS_OF_A_BALANCE - len(f"{levels.max() / unit:.0f}"), 0) if unit > 1 else 0
    spec = f",.{decimals}f"
    labels = [Number(ends[0], spec), *(Number(move / unit, f"+{spec}") for move in moves), Number(ends[-1], spec)]

    series = []
    for colour in (_BALANCE_COLOUR, _RISE_COLOUR, _FALL_COLOUR):
        rows = np.flatnonzero(colours == colour)
        band = (starts[rows], ends[rows])
        series.append(Series(None, starts[rows], rows, "steps", colour, band, [labels[row] for row in rows]))
    caption = Phrase(
        "From the opening obligation to the closing one: rises in orange, falls in green.",
        "Passage de l'engagement d'ouverture à celui de clôture : hausses en orange, baisses en vert.",
    )
    if floor:
        caption = joined(caption, Phrase("The axis does not start at zero.", "L'axe ne part pas de zéro."))
    names = [name_of(line) for line in ("opening", *moves.index, "closing")]
    return Chart(caption, [Panel(title, "", series, y_names=names, x_scale="number")])
