"""The pieces that several messages share."""

from collections.abc import Mapping

from sojourn.common.phrases import Phrase
from sojourn.records.census.staff import Staff
from sojourn.records.messages import place_of_line


def where_to_state_pay_level(*, has_inflation: bool) -> Phrase:
    """A basis that gives both pay_level and inflation is refused."""
    if has_inflation:
        return Phrase("in place of inflation in the basis", "au lieu de inflation dans la base")
    return Phrase("in the basis", "dans la base")


def place_of(staff: Staff, row: int) -> Phrase:
    """The file and the line of one person."""
    return place_of_line(staff.file_of(row), staff["line"][row])


def profile_of(person: Mapping[str, str]) -> str:
    """A person's values, such as: sex 'F', category 'Cadre'."""
    return ", ".join(f"{column} '{value}'" for column, value in person.items())
