"""Values as a page prints them."""

from datetime import date

import pytest

from sojourn.common.phrases import Phrase
from sojourn.reports.document.wording import printable


def test_phrases_localise_their_values():
    phrase = Phrase("{n:row|rows}, {x:.1%}, {d}", "{n:ligne|lignes}, {x:.1%}, {d}", n=1200, x=0.035, d=date(2025, 3, 4))
    assert phrase.say("en") == "1,200 rows, 3.5%, 2025-03-04"
    assert phrase.say("fr") == "1\u202f200 lignes, 3,5\u202f%, 04/03/2025"


@pytest.mark.parametrize("missing", [None, float("nan"), float("inf")])
def test_a_missing_value_is_a_dash(missing):
    assert printable(missing, "en", ",.2f") == "–"


def test_only_the_reports_own_wording_gets_no_break_spaces():
    assert printable(Phrase("", "« a » : b ; c"), "fr") == "«\u00a0a\u00a0»\u00a0: b\u00a0; c"
    assert printable("a : b\x00c", "fr") == "a : b c"
