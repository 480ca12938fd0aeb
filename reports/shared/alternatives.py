"""The alternatives of a valuation or a reserve."""

from collections.abc import Sequence

from sojourn.common.phrases import Phrase, Text, joined
from sojourn.reports.document.model import Block, Column, Paragraph, Table, Total
from sojourn.reports.shared.sections import MONEY
from sojourn.simulation.alternatives import Alternative


def alternative_blocks(
    alternatives: Sequence[Alternative], total: float, amount_name: Text, adopted: Sequence[Phrase] = ()
) -> list[Block]:
    """A table of the retained `total`, then of each alternative with its change, in the order given.

        change = the alternative's total − the retained total

    `amount_name` heads the column of totals. `adopted` are the readings that the retained total already follows.
    """
    if not alternatives:
        return []
    if adopted:
        retained = joined(Phrase("As retained.", "Scénario central."), *adopted)
    else:
        retained = Phrase("As retained", "Scénario central")
    rows: list[tuple[object, ...]] = [(Total(retained), total, None, None)]
    for alternative in alternatives:
        change = alternative.total - total
        relative_change = alternative.total / total - 1 if total else None
        rows.append((alternative.reading, alternative.total, change, relative_change))
    columns = [
        Column(Phrase("What is assumed", "Variante")),
        Column(amount_name, MONEY),
        Column(Phrase("Change", "Écart"), "+" + MONEY),
        Column("%", "+.1%"),
    ]
    text = Phrase(
        "Each line is the whole amount under one other reading of the data. The changes do not add up.",
        "Chaque ligne donne le montant total recalculé dans une seule variante. Les écarts ne sont pas additifs.",
    )
    title = Phrase("Other readings of the data", "Variantes chiffrées")
    return [Table(title, columns, rows), Paragraph(text, quiet=True)]
