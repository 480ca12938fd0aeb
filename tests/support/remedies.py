"""A remedy that a message offers is tested by applying it."""

import re

import pytest

from sojourn import InputError

# `@remedy_for("code", …)` says whose remedies a test applies. tests/test_messages.py looks for one for each message.
remedy_for = pytest.mark.remedy_for


def complaint(code, attempt, **settings):
    """The text of the error or of the warning of this code that `attempt(**settings)` gives."""
    try:
        result = attempt(**settings)
    except InputError as error:
        assert error.code == code, f"{error.code}: {error}"
        return str(error)
    texts = [str(notice) for notice in result._notices if notice.code == code]
    assert texts, f"{code} is not among {[notice.code for notice in result._notices]}"
    return " ".join(texts)


def without(code, result):
    """The result, once it is known to have no warning of this code. It may have a note that says what was done."""
    left = [notice for notice in getattr(result, "_notices", ()) if notice.code == code and notice.level != "note"]
    assert not left, str(left[0])
    return result


def cured(code, attempt, **remedy):
    """`attempt()` is refused or warned of, by a message that names these settings. With them, it gives this result."""
    text = complaint(code, attempt)
    for key in remedy:
        assert re.search(key.replace("_", "[-_]"), text), f"{key} is not offered in: {text}"
    return without(code, attempt(**remedy))
