"""The lesser warnings of a report, as its summary gives them."""

from collections.abc import Sequence

from sojourn.common.causes import causes_of
from sojourn.common.notices import Notice
from sojourn.common.phrases import Phrase, Text
from sojourn.reports.document.model import Block, Callout, Paragraph
from sojourn.reports.shared.sections import LEVEL_TITLES, decision_blocks

# With the points to decide, which come first, a summary has room for so many findings.
_MOST_FINDINGS = 3


def reservation_blocks(notices: Sequence[Notice], others: Sequence[Text] = ()) -> list[Block]:
    """The first finding of the weightiest causes, how many weak points are left out, and then the `others`."""
    causes = causes_of(notice for notice in notices if notice.for_client)
    texts: list[Text] = [cause.first.text for cause in causes[:_MOST_FINDINGS] if cause.level == "warning"]
    left_out = sum(notice.level == "warning" and notice.for_client for notice in notices) - len(texts)
    if left_out:
        more = Phrase(
            "The points of attention set out {n:further weak point|further weak points}.",
            "La section « Points d'attention » expose en outre {n:point de vigilance|points de vigilance}.",
            n=left_out,
        )
        texts.append(more)
    texts += others
    return [Callout("warning", LEVEL_TITLES["warning"], texts)] if texts else []


def closing_blocks(notices: Sequence[Notice], failed_tests: Sequence[Text] = ()) -> list[Block]:
    """What ends the summary of a report on laws: the points to decide and the weak points, or that there are none."""
    blocks = [*decision_blocks(notices), *reservation_blocks(notices, failed_tests)]
    none = Phrase("The checks found no weak point.", "Les contrôles ne relèvent aucun point de vigilance.")
    return blocks if blocks else [Paragraph(none)]
