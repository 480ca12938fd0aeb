"""How a phrase prints its values."""

from sojourn.common.phrases import Phrase


def test_a_large_number_is_written_in_full():
    assert Phrase("{x:g}", "{x:g}", x=3e8).say("en") == "300,000,000"
