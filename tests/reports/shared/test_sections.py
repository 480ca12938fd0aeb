"""The tables and callouts that several reports share."""

import pandas as pd

from sojourn.common.notices import Notice
from sojourn.common.phrases import Phrase
from sojourn.reports.document.model import Column, Total
from sojourn.reports.shared.pooling import amounts_table, with_total
from sojourn.reports.shared.sections import decision_blocks, notice_blocks, segment_table


def test_a_total_is_given_only_over_several_segments():
    frame = pd.DataFrame({"segment": ["AT", "LM"], "reserve": [10, 20], "ratio": [0.5, 0.7]})
    columns = {"reserve": Column("Reserve", ""), "ratio": Column("Ratio", "")}
    amounts = frame[["segment", "reserve"]]
    table = amounts_table("Title", with_total(amounts), {"reserve": columns["reserve"]})
    assert table.rows == [("AT", 10), ("LM", 20), (Total("Total"), 30)]
    assert amounts_table("Title", with_total(frame[:1]), columns).rows == [("AT", 10, 0.5)]
    assert segment_table("Title", frame, ["segment"], columns).rows == [("AT", 10, 0.5), ("LM", 20, 0.7)]


def finding(code, words, level="warning", **more):
    return Notice(code, Phrase(words, words), level, remedy=Phrase("Add --by.", "Ajoutez --by."), **more)


def test_findings_are_ranked_and_grouped_by_cause_with_no_remedy():
    thin = [finding("thin", f"Segment {number} is thin.") for number in range(16)]
    small = finding("small", "Small.", "serious", worth=0.04)
    large = finding("large", "Large.", "serious", worth=-0.3)
    set_up = finding("set-up", "Set-up.", "serious", for_client=False)
    serious, weak, annexed = notice_blocks([*thin, small, set_up, large])
    assert [str(text) for text in serious.items] == ["Large.", "Small."]
    (grouped,) = weak.items
    assert str(grouped).startswith("Segment 0 is thin.")
    assert grouped.values["n"] == 15
    assert [str(text) for (text,) in annexed.rows] == [f"Segment {number} is thin." for number in range(16)]


def test_a_summary_has_the_first_decisions_and_counts_the_rest():
    notices = [finding(f"code-{number}", f"{number}.", "serious", worth=number / 100) for number in range(5)]
    (callout,) = decision_blocks([finding("weak", "Weak."), *notices])
    assert [str(text) for text in callout.items[:3]] == ["4.", "3.", "2."]
    assert callout.items[3].values["n"] == 2
    assert decision_blocks([finding("weak", "Weak.")]) == []
