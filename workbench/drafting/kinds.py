"""The kinds of file that `sojourn init` can recognise. Each step declares its own."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import TYPE_CHECKING

from sojourn.common.phrases import Phrase, Text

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
        place: For a side table, where a user names it.
    """

    words: Text
    required: Sequence[str] = ()
    optional: Sequence[str] = ()
    confirm: Callable[["Recognised"], bool] | None = None
    rank: int = 0
    may_mark_open_claims: bool = False
    place: Text = ""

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

    @property
    def with_article(self) -> Phrase:
        return Phrase(f"a {self.words}", self.french)


def _under(key: str, table: str) -> Phrase:
    return Phrase("as {key}, under [{table}]", "comme {key}, sous [{table}]", key=key, table=table)


def _in_basis(key: str) -> Phrase:
    return Phrase("as {key}, in the basis", "comme {key}, dans la base", key=key)


# Side tables, which are the input of no step. Two are known by their columns, and the others by their readers.
PRICES = Kind(Phrase("a price index", "un indice des prix"), ("year", "index"), place=_under("prices", "workforce"))
PENSIONERS = Kind(
    Phrase("pensioners", "des retraités"),
    ("birth_date", "sex", "pension"),
    place=Phrase("as pensioners, in the scenario", "comme pensioners, dans le scénario"),
)
CURVE = Kind(Phrase("a yield curve", "une courbe des taux"), place=_in_basis("discount_rate"))
SCALE = Kind(Phrase("a scale of indemnities", "un barème d'indemnités"), place=_in_basis("scale"))
LIFE_TABLE = Kind(Phrase("a life table", "une table de mortalité"), place=_in_basis("mortality"))
TURNOVER = Kind(Phrase("rates of turnover", "des taux de turnover"), place=_in_basis("turnover"))
PAY_GROWTH = Kind(Phrase("rates of pay growth", "des taux d'évolution des salaires"), place=_in_basis("salary_growth"))
RATES_BY_AGE = Kind(Phrase("rates by age", "des taux par âge"), place=_in_basis("turnover / salary_growth / mortality"))
PAY_GRIDS = Kind(Phrase("pay grids", "des grilles indiciaires"), place=_under("grids", "transitions"))
MAINTENANCE_TABLE = Kind(
    Phrase("a maintenance table", "une table de maintien"),
    place=Phrase(
        "as reference, under [maintenance]; or as bundle, under [reserve]",
        "comme reference, sous [maintenance] ; ou comme bundle, sous [reserve]",
    ),
)
PASSAGES = Kind(Phrase("a table of passages", "une table de passage"), place=_under("passage", "reserve"))
INVALIDITY_TABLE = Kind(Phrase("an invalidity table", "une table d'invalidité"), place=_under("invalidity", "reserve"))
