"""Numbers that apply to some segments only."""

import pytest
from support import refused

from sojourn.settings.selectors import check_selectors, number_for


@pytest.mark.parametrize(
    ("rules", "number"),
    [
        (["LD:1"], None),
        (["1", "2"], 2),
        (["AT/MP:1", "2"], 1),
        (["AT/MP/H:1", "H:2"], 1),
        (["H:1", "AT/MP:2"], 2),
        (["*/H:1", "*/F:2"], 1),
    ],
)
def test_the_most_precise_rule_wins_and_then_the_last(rules, number):
    assert number_for(rules, ("AT/MP", "H")) == number


def test_a_selector_must_fit_some_segment_in_one_way():
    segments = [("H", "A"), ("F", "H")]
    check_selectors("--tail-from", ["H/*:3", "A:3", "3"], segments)
    with refused("unknown-segment", "--tail-from X:3", setting="tail_from"):
        check_selectors("--tail-from", ["X:3"], segments)
    with refused("ambiguous-segment", "--tail-from H:3", setting="tail_from"):
        check_selectors("--tail-from", ["H:3"], segments)
