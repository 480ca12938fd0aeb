"""The kinds of file that `sojourn init` can recognise. Each step declares its own."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from sojourn.workbench.drafting.recognised import Recognised

# The most values of one column that a draft lists in a comment.
MOST_LISTED = 30


@dataclass(frozen=True, eq=False)
class Kind:
    """A kind of extract. A file is of the first kind whose required columns it has, and that confirms it.

    Attributes:
        words: What the draft and the console call it.
        required: The fields that it must have.
        optional: The other fields to look for.
        confirm: A test on the cells, for kinds that columns alone cannot tell apart.
        rank: Kinds are tried from the lowest rank. One whose columns no other kind has can stay at 0.
        may_mark_open_claims: Whether a column of words such as "En cours" is to be taken for its exit reason.
    """

    words: str
    required: Sequence[str]
    optional: Sequence[str] = ()
    confirm: Callable[["Recognised"], bool] | None = None
    rank: int = 0
    may_mark_open_claims: bool = False

    @property
    def fields(self) -> list[str]:
        return list(dict.fromkeys([*self.required, *self.optional]))


@dataclass(frozen=True)
class SettingsFile:
    """A kind of TOML file that a step reads.

    Attributes:
        words: What it is called.
        key: The key by which it is recognised.
        french: Its name in French messages, with its article.
        is_input: Whether it is the step's `file`, and not one of its settings.
    """

    words: str
    key: str
    french: str
    is_input: bool = False


# These are the input of no step, so a draft only says where to name them. They are tried after every extract.
SIDE_TABLES = (
    Kind("a price index: name it as prices, under [workforce]", ("year", "index")),
    Kind("a maintenance or passage table: name it as reference, under [maintenance]", ("entry_age", "m0")),
    Kind("an invalidity table: name it as invalidity, under [reserve]", ("entry_age", "y0")),
    Kind("pensioners: name them in the scenario", ("birth_date", "sex", "pension")),
    Kind("rates by age: name them in the basis or the scenario", ("age", "rate")),
)
