"""Every field has a title that a client can read."""

from sojourn.common.field_names import capitalised, field_title
from sojourn.common.phrases import Phrase, say
from sojourn.records.cells.vocabulary import HEADERS, LAST_RESORT
from sojourn.settings.workforce import FIELDS


def test_every_field_has_a_title_in_words():
    for name in (*HEADERS, *LAST_RESORT, *FIELDS, "pay", "young_child"):
        title = field_title(name)
        assert isinstance(title, Phrase), name
        for lang in ("en", "fr"):
            assert title.say(lang).islower(), name
            assert "_" not in title.say(lang), name


def test_a_users_own_name_is_kept():
    assert say(capitalised(field_title("zone_{0}")), "fr") == "zone_{0}"


def test_a_capital_leaves_the_rest_as_it_is():
    heading = capitalised(Phrase("{x} of the DBO", "{x} de la DBO", x=Phrase("{a}", "écart")))
    assert (say(heading, "en"), say(heading, "fr")) == ("{a} of the DBO", "Écart de la DBO")
