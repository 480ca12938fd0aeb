"""The alternatives of a valuation or a reserve, for the first page of its report."""

from collections.abc import Sequence

from sojourn.common.phrases import Phrase, Text
from sojourn.reports.document.model import Block, Column, Paragraph, Table, Total
from sojourn.reports.shared.sections import MONEY
from sojourn.simulation.alternatives import Alternative


def alternative_blocks(
    alternatives: Sequence[Alternative], total: float, amount_name: Text, adopted: Sequence[Phrase] = ()
) -> list[Block]:
    """They come largest first. `adopted` are the readings that the total already follows."""
    if not alternatives:
        return []
    retained = Phrase("As retained", "Lecture retenue")
    if adopted:
        retained = Phrase("As retained.", "Lecture retenue.")
    for reading in adopted:
        retained = Phrase("{a} {b}", "{a} {b}", a=retained, b=reading)
    rows: list[tuple[object, ...]] = [(Total(retained), total, None, None)]
    for each in alternatives:
        rows.append((each.reading, each.total, each.total - total, each.total / total - 1 if total else None))
    columns = [
        Column(Phrase("What is assumed", "Ce qui est supposé")),
        Column(amount_name, MONEY),
        Column(Phrase("Change", "Écart"), "+" + MONEY),
        Column("%", "+.1%"),
    ]
    text = Phrase(
        "Each line is the whole amount under one other reading of the data. The changes do not add up.",
        "Chaque ligne est le montant entier sous une autre lecture des données. Les écarts ne s'additionnent pas.",
    )
    title = Phrase("Other readings of the data", "Autres lectures des données")
    return [Table(title, columns, rows), Paragraph(text, quiet=True)]
