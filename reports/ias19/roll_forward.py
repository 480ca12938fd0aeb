"""The change in the obligation, and the tables of the note in the accounts."""

from collections.abc import Iterable, Mapping

import numpy as np
import pandas as pd

from sojourn.common.phrases import Phrase, Text
from sojourn.reports.document.model import Block, Chart, Column, Facts, Panel, Paragraph, Section, Series, Table, Total
from sojourn.reports.ias19.names import name_of
from sojourn.reports.shared.sections import MONEY, in_units
from sojourn.simulation.ias19.roll_forward import LINES, MEMO
from sojourn.simulation.ias19.valuation import ValuationRun
from sojourn.simulation.ias19.year.accounts import BALANCE, EXPENSE, MOVEMENT

# These lines stand out, and are shown even if they are nil.
_TOTALS = ("opening", "closing", "expense", "opening_liability", "closing_liability")
# With more plans than this, only the workbook has a column for each.
_MOST_PLANS = 5
_HALF_A_CENT = 0.005
_SMALLEST_MOVE_DRAWN = 0.5
# The room left below the lowest level of the chart, as a share of the range of its levels.
_MARGIN_BELOW = 0.35
# Places in the palette. The caption names the last two colours.
_BALANCE_COLOUR = 0
_RISE_COLOUR = 1
_FALL_COLOUR = 2

_ORDER_OF_STEPS = Phrase(
    "A positive amount raises the obligation. Experience is measured on last year's assumptions and plans. Demographic "
    "assumptions then change, then financial ones, then the attribution; past service cost comes last, on this year's "
    "assumptions. Turnover here is every exit other than retirement and death.",
    "Un montant positif accroît l'engagement. L'expérience est mesurée avec les hypothèses et régimes d'ouverture. "
    "Viennent ensuite les hypothèses démographiques, puis financières, puis l'étalement ; le coût des services passés "
    "vient en dernier, aux hypothèses de clôture. Le turnover couvre ici toute sortie hors retraite et décès.",
)
_ABOUT_TREATMENTS = Phrase(
    "Use the column of the standard that the company applies; ANC is French GAAP. Under all three, the gains and "
    "losses on long-service awards go to profit or loss, and a change of attribution goes to opening equity.",
    "Retenez la colonne du référentiel appliqué. Dans les trois, les écarts sur médailles du travail passent en "
    "résultat, et un changement d'étalement en capitaux propres d'ouverture.",
)


def roll_forward_sections(run: ValuationRun) -> list[Section]:
    """The obligation and then the accounts; or nothing, if the valuation has no opening basis."""
    if run.roll is None:
        return []
    return [_obligation_section(run.result.tables), _accounts_section(run.result.tables, run.roll.working_life)]


def _obligation_section(tables: Mapping[str, pd.DataFrame]) -> Section:
    """The lines of the roll-forward, as a chart and as a table, and the movements of the members."""
    title = Phrase("Change in the obligation", "Évolution de l'engagement")
    ledger = tables["roll_forward"].set_index("line")
    plans = len(ledger.columns.drop("total"))
    shown = ledger if 1 < plans <= _MOST_PLANS else ledger[["total"]]
    blocks: list[Block] = [
        _waterfall(ledger["total"]),
        _statement(title, shown, LINES),
        Paragraph(_ORDER_OF_STEPS, quiet=True),
        _statement(Phrase("For the record", "Pour mémoire"), shown, MEMO),
        _headcount_table(tables["headcount"]),
    ]
    if plans > _MOST_PLANS:
        blocks.append(_statement(Phrase("By plan", "Par régime"), ledger, LINES, sheet_only=True))
    return Section(title, blocks)


def _accounts_section(tables: Mapping[str, pd.DataFrame], working_life: float) -> Section:
    """The expense, the change in the liability and the balance sheet, and the assets if there are any."""
    accounts = tables["accounts"].set_index("line")
    assets = tables["assets"].set_index("line").rename(columns={"amount": "total"})
    change_in_liability = Phrase("Change in the net liability", "Évolution de la provision")
    blocks: list[Block] = [
        Paragraph(_ABOUT_TREATMENTS),
        _statement(Phrase("Profit or loss", "Compte de résultat"), accounts, [*EXPENSE, "expense"]),
        _statement(change_in_liability, accounts, [*MOVEMENT, "closing_liability"]),
        _statement(Phrase("Balance sheet", "Bilan"), accounts, [*BALANCE, "closing_liability"]),
    ]
    if assets["total"].any():
        blocks.append(_statement(name_of("assets"), assets, assets.index))
    life = Phrase("Mean working life left at the opening, years", "Durée résiduelle probable à l'ouverture, années")
    blocks.append(Facts([(life, working_life)]))
    return Section(Phrase("The accounts", "Comptabilisation"), blocks)


def _statement(title: Text, amounts: pd.DataFrame, lines: Iterable[str], *, sheet_only: bool = False) -> Table:
    """These lines of a table of amounts, to the cent. Those that are nil throughout are left out."""
    rows: list[tuple[object, ...]] = []
    for line in lines:
        # Adding 0.0 turns −0.0 into 0.0.
        rounded = amounts.loc[line].round(2) + 0.0
        if line in _TOTALS:
            rows.append((Total(name_of(line)), *rounded))
        elif (amounts.loc[line].abs() >= _HALF_A_CENT).any():
            rows.append((name_of(line), *rounded))
    columns = [Column(""), *(Column(name_of(name), MONEY) for name in amounts)]
    return Table(title, columns, rows, sheet_only=sheet_only)


def _headcount_table(headcount: pd.DataFrame) -> Table:
    rows: list[tuple[object, ...]] = [(name_of(row.fate), row.opening, row.closing) for row in headcount.itertuples()]
    rows.append((Total("Total"), headcount["opening"].sum(), headcount["closing"].sum()))
    columns = [Column(""), Column(name_of("opening"), MONEY), Column(name_of("closing"), MONEY)]
    title = Phrase("Members of each census, by what happened", "Bénéficiaires de chaque arrêté, selon leur sort")
    return Table(title, columns, rows)


def _waterfall(total: pd.Series) -> Chart:
    """A bar for the opening, one for each line from where the last one ended, and one for the closing."""
    moves = total[list(LINES)].drop(["opening", "closing"])
    moves = moves[moves.abs() >= _SMALLEST_MOVE_DRAWN]
    levels = total["opening"] + np.append(0, moves.cumsum())
    # The axis starts near the lowest level, or the year's movements would be too thin to read.
    floor = max(levels.min() - _MARGIN_BELOW * np.ptp(levels), 0) if np.ptp(levels) else 0
    unit, title = in_units(name_of("dbo"), levels.max())
    starts = np.array([floor, *levels[:-1], floor]) / unit
    ends = np.array([*levels, levels[-1]]) / unit
    colours = np.array([_BALANCE_COLOUR, *np.where(moves > 0, _RISE_COLOUR, _FALL_COLOUR), _BALANCE_COLOUR])

    series = []
    for colour in (_BALANCE_COLOUR, _RISE_COLOUR, _FALL_COLOUR):
        rows = np.flatnonzero(colours == colour)
        series.append(Series(None, starts[rows], rows, style="steps", colour=colour, band=(starts[rows], ends[rows])))
    caption = Phrase(
        "From the opening obligation to the closing one: rises in orange, falls in green. The axis may not start at "
        "zero.",
        "De l'engagement d'ouverture à celui de clôture : hausses en orange, baisses en vert. L'axe peut ne pas "
        "partir de zéro.",
    )
    names = [name_of(line) for line in ("opening", *moves.index, "closing")]
    return Chart(caption, [Panel(title, "", series, y_names=names, x_scale="number")])
