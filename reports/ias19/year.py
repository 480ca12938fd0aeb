"""The year's movements, and the tables of the note in the accounts."""

from collections.abc import Sequence

import numpy as np
import pandas as pd

from sojourn.common.phrases import Phrase, Text
from sojourn.reports.document.model import Block, Chart, Column, Facts, Panel, Paragraph, Section, Series, Table, Total
from sojourn.reports.ias19.names import name_of
from sojourn.reports.shared.sections import MONEY, in_units
from sojourn.simulation.ias19.accounts import BALANCE, EXPENSE, MOVEMENT
from sojourn.simulation.ias19.roll_forward import LINES, MEMO
from sojourn.simulation.ias19.valuation import Workings

_TOTALS = ("opening", "closing", "expense", "opening_liability", "closing_liability")
_MOST_PLANS = 5
_ORDER = Phrase(
    "A positive amount raises the obligation. Experience is measured on last year's assumptions and plans. Demographic "
    "assumptions then change, then financial ones, then the attribution; past service cost comes last, on this year's "
    "assumptions. Turnover here is every exit other than retirement and death.",
    "Un montant positif accroît l'engagement. L'expérience est mesurée avec les hypothèses et régimes d'ouverture. "
    "Viennent ensuite les hypothèses démographiques, puis financières, puis l'étalement ; le coût des services passés "
    "vient en dernier, aux hypothèses de clôture. Le turnover couvre ici toute sortie hors retraite et décès.",
)
_TREATMENTS = Phrase(
    "Use the column of the standard that the company applies; ANC is French GAAP. Under all three, the gains and "
    "losses on long-service awards go to profit or loss, and a change of attribution goes to opening equity.",
    "Retenez la colonne du référentiel appliqué. Dans les trois, les écarts sur médailles du travail passent en "
    "résultat, et un changement d'étalement en capitaux propres d'ouverture.",
)


def year_sections(workings: Workings) -> list[Section]:
    if workings.roll is None:
        return []
    tables = workings.result.tables
    ledger = tables["roll_forward"].set_index("line")
    title = Phrase("Change in the obligation", "Évolution de l'engagement")
    shown = ledger.iloc[:, :1] if not 2 < ledger.shape[1] <= _MOST_PLANS + 1 else ledger
    people = tables["headcount"]
    counts: list[tuple[object, ...]] = [
        (name_of(fate), before, after) for fate, before, after in people.itertuples(False, None)
    ]
    counts.append((Total("Total"), people["opening"].sum(), people["closing"].sum()))
    columns = [Column(""), Column(name_of("opening"), MONEY), Column(name_of("closing"), MONEY)]
    blocks: list[Block] = [
        _waterfall(ledger["total"]),
        _statement(title, shown, LINES),
        Paragraph(_ORDER, quiet=True),
        _statement(Phrase("For the record", "Pour mémoire"), shown, MEMO),
        Table(
            Phrase("Members of each census, by what happened", "Bénéficiaires de chaque arrêté, selon leur sort"),
            columns,
            counts,
        ),
    ]
    if ledger.shape[1] > _MOST_PLANS + 1:
        blocks.append(_statement(Phrase("By plan", "Par régime"), ledger, LINES, sheet_only=True))
    return [Section(title, blocks), Section(Phrase("The accounts", "Comptabilisation"), _accounts(workings))]


def _statement(title: Text, frame: pd.DataFrame, lines: Sequence[str], **options: bool) -> Table:
    """Lines that are nil throughout are left out."""
    rows = [
        (Total(name_of(line)) if line in _TOTALS else name_of(line), *frame.loc[line].round(2) + 0.0)
        for line in lines
        if line in _TOTALS or (frame.loc[line].abs() >= 0.005).any()
    ]
    return Table(title, [Column(""), *(Column(name_of(name), MONEY) for name in frame)], rows, **options)


def _waterfall(total: pd.Series) -> Chart:
    moves = total[list(LINES[1:-1])].loc[lambda amounts: amounts.abs() >= 0.5]
    levels = total["opening"] + np.append(0, moves.cumsum())
    # The axis starts near the lowest level, or the year's movements would be too thin to read.
    floor = max(levels.min() - 0.35 * np.ptp(levels), 0) if np.ptp(levels) else 0
    scale, title = in_units(name_of("dbo"), levels.max())
    starts, ends = np.array([floor, *levels[:-1], floor]) / scale, np.array([*levels, levels[-1]]) / scale
    kinds = np.array([0, *np.where(moves > 0, 1, 2), 0])
    series = [
        Series(
            None,
            starts[kinds == kind],
            np.flatnonzero(kinds == kind),
            "steps",
            kind,
            (starts[kinds == kind], ends[kinds == kind]),
        )
        for kind in range(3)
    ]
    caption = Phrase(
        "From the opening obligation to the closing one: rises in orange, falls in green. The axis may not start at "
        "zero.",
        "De l'engagement d'ouverture à celui de clôture : hausses en orange, baisses en vert. L'axe peut ne pas "
        "partir de zéro.",
    )
    names = [name_of(line) for line in ("opening", *moves.index, "closing")]
    return Chart(caption, [Panel(title, "", series, y_names=names, x_scale="number")])


def _accounts(workings: Workings) -> list[Block]:
    assert workings.roll
    accounts, assets = (workings.result.tables[name].set_index("line") for name in ("accounts", "assets"))
    blocks: list[Block] = [
        Paragraph(_TREATMENTS),
        _statement(Phrase("Profit or loss", "Compte de résultat"), accounts, [*EXPENSE, "expense"]),
        _statement(
            Phrase("Change in the net liability", "Évolution de la provision"),
            accounts,
            [*MOVEMENT, "closing_liability"],
        ),
        _statement(Phrase("Balance sheet", "Bilan"), accounts, [*BALANCE, "closing_liability"]),
    ]
    if assets["amount"].any():
        blocks.append(_statement(name_of("assets"), assets.rename(columns={"amount": "total"}), assets.index))
    life = Phrase("Mean working life left at the opening, years", "Durée résiduelle probable à l'ouverture, années")
    return [*blocks, Facts([(life, workings.roll.working_life)])]
