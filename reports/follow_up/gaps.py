"""Actual against expected for each law, by group."""

import re
from collections.abc import Sequence
from typing import TYPE_CHECKING

import numpy as np
import pandas as pd

from sojourn.common.phrases import Phrase, Text, joined, labelled
from sojourn.common.small_groups import SMALLEST_GROUP
from sojourn.reports.document.model import Block, Chart, Column, Panel, Paragraph, Section, Series, Table, Verdict
from sojourn.reports.shared.sections import NO, YES

if TYPE_CHECKING:
    from sojourn.estimation.follow_up.advice import Assessment

GAP = Phrase("Gap", "Écart")
FLAGGED = Column(Phrase("Alert", "Alerte"))
# A law with more groups than this has a chart, and its table is folded.
_MOST_GROUPS_UNFOLDED = 3
_MOST_GROUPS_DRAWN = 25
# An interval is cut at +300%, so that one small group does not flatten the others.
_HIGHEST_GAP_DRAWN = 3
# Places in the palette.
_USUAL_COLOUR = 0
_FLAGGED_COLOUR = 1
_WITHHELD = Phrase(
    "Groups under {n} are not shown, nor those from which they could be worked out.",
    "Les groupes d'effectif inférieur à {n} ne sont pas présentés, ni ceux qui permettraient de les reconstituer.",
    n=SMALLEST_GROUP,
)


def gap_format(assessment: "Assessment") -> str:
    """A gap in salary growth is a difference of rates, and needs one more decimal than a relative gap."""
    return "+.2%" if assessment.observation.is_growth else "+.1%"


def flag_verdicts(rows: pd.DataFrame) -> list[Verdict | Phrase]:
    return [Verdict("bad", YES) if flagged else NO for flagged in rows["flagged"]]


def law_section(assessment: "Assessment") -> Section:
    """A salary law has rates of growth, and any other has counts."""
    rows = _with_bands_in_order(assessment.shown_gaps)
    law = assessment.names.title
    amount_format = ".2%" if assessment.observation.is_growth else ",.0f"
    columns = {
        "group": Column(Phrase("Group", "Groupe")),
        "actual": Column(Phrase("Actual", "Observé"), amount_format),
        "expected": Column(Phrase("Expected", "Attendu"), amount_format),
        "gap": Column(GAP, gap_format(assessment)),
        "lower": Column(Phrase("Lower bound", "Borne inférieure"), gap_format(assessment)),
        "upper": Column(Phrase("Upper bound", "Borne supérieure"), gap_format(assessment)),
        "flagged": FLAGGED,
    }
    names = [assessment.names.group(row.by, row.group) for row in rows.itertuples()]
    is_long = len(rows) > _MOST_GROUPS_UNFOLDED
    blocks: list[Block] = []
    if is_long:
        blocks.append(_gap_chart(law, rows, names))
    title = labelled(law, Phrase("actual and expected", "observés et attendus"))
    blocks.append(Table.of(title, rows.assign(group=names, flagged=flag_verdicts(rows)), columns, detail=is_long))
    blocks += _period_blocks(assessment)
    if len(rows) < len(assessment.gaps):
        blocks.append(Paragraph(_WITHHELD, quiet=True))
    return Section(law, blocks)


def _with_bands_in_order(rows: pd.DataFrame) -> pd.DataFrame:
    """Bands of seniority, such as "AT, <31 d" and "AT, 31-90 d", come in alphabetical order. The shortest go first."""

    def segment_and_first_day(position: int) -> tuple[str, int]:
        segment, _, band = rows["group"].iloc[position].rpartition(", ")
        first_day = re.match(r"\d+", band)
        return segment, int(first_day[0]) if first_day else 0

    order = np.arange(len(rows))
    is_band = (rows["by"] == "seniority").to_numpy()
    order[is_band] = sorted(order[is_band], key=segment_and_first_day)
    return rows.iloc[order]


def _period_blocks(assessment: "Assessment") -> list[Block]:
    """Claims that are given as durations have no period."""
    observation = assessment.observation
    period: Text = observation.period
    quarters = re.fullmatch(r"(\d+)Q(\d) – (\d+)Q(\d)", observation.period)
    if observation.days:
        first, last = observation.days
        period = Phrase("{first} to {last}", "du {first} au {last}", first=first, last=last)
    elif quarters:
        first_year, first_quarter, last_year, last_quarter = quarters.groups()
        period = Phrase(
            f"Q{first_quarter} {first_year} to Q{last_quarter} {last_year}",
            f"du T{first_quarter} {first_year} au T{last_quarter} {last_year}",
        )
    if not period:
        return []
    return [Paragraph(Phrase("Period observed: {period}.", "Période observée : {period}.", period=period), quiet=True)]


def _gap_chart(law: Text, rows: pd.DataFrame, names: Sequence[Text]) -> Chart:
    """The gap of each group, as a point on its interval. If there are too many, those with an alert are kept first."""
    numbered = rows.reset_index(drop=True)
    goes_first = numbered["flagged"] | (numbered.index == 0)
    kept = sorted(goes_first.sort_values(ascending=False, kind="stable").index[:_MOST_GROUPS_DRAWN])
    series = [
        Series(
            label=None,
            x=np.minimum(groups["gap"].to_numpy(), _HIGHEST_GAP_DRAWN),
            y=groups.index.to_numpy(),
            style="intervals",
            colour=_FLAGGED_COLOUR if flagged else _USUAL_COLOUR,
            band=(
                np.minimum(groups["lower"].to_numpy(), _HIGHEST_GAP_DRAWN),
                np.minimum(groups["upper"].to_numpy(), _HIGHEST_GAP_DRAWN),
            ),
        )
        for flagged, groups in numbered.iloc[kept].reset_index(drop=True).groupby("flagged")
    ]
    sentences: list[Text] = [labelled(law, Phrase("gaps and their intervals.", "écarts et intervalles de confiance."))]
    if numbered["flagged"].any():
        sentences.append(Phrase("Alerts are in orange.", "Les alertes figurent en orange."))
    if (numbered["upper"][kept] > _HIGHEST_GAP_DRAWN).any():
        sentences.append(Phrase("The scale stops at {x:+.0%}.", "L'échelle s'arrête à {x:+.0%}.", x=_HIGHEST_GAP_DRAWN))
    if len(kept) < len(rows):
        sentences.append(Phrase("The table has the other groups.", "Les autres groupes figurent dans le tableau."))
    panel = Panel(GAP, "", series, x_scale="percent", y_names=[names[position] for position in kept])
    return Chart(joined(*sentences), [panel])
