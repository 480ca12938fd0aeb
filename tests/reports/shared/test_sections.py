"""The tables and callouts that several reports share."""

import pandas as pd

from sojourn.common.notices import Notice
from sojourn.common.phrases import Phrase
from sojourn.reports.document.model import Column
from sojourn.reports.shared.sections import notice_blocks, segment_table


def test_only_the_columns_asked_for_are_totalled_and_only_over_several_segments():
    frame = pd.DataFrame({"risk": ["AT", "LM"], "reserve": [10, 20], "ratio": [0.5, 0.7]})
    columns = {"reserve": Column("Reserve", ""), "ratio": Column("Ratio", "")}
    table = segment_table("Title", frame, ["risk"], columns, total=["reserve"])
    assert table.rows == [("AT", 10, 0.5), ("LM", 20, 0.7), ("Total", 30, None)]
    assert segment_table("Title", frame[:1], ["risk"], columns, total=["reserve"]).rows == [("AT", 10, 0.5)]


def test_the_gravest_notices_come_first_and_a_long_list_is_cut():
    text = Phrase("Text", "Texte")
    serious, warnings = notice_blocks([*[Notice("weak", text)] * 63, Notice("wrong", text, "serious")])
    assert (serious.level, serious.items) == ("serious", [text])
    *shown, rest = warnings.items
    assert shown == [text] * 60
    assert rest.values == {"n": 3}
