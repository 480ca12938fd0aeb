"""The header of a column of a side table, read word by word: what it measures, and for whom. See docs/tables.md."""

import re
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from functools import cache, lru_cache
from typing import NamedTuple

from sojourn.records.cells.text import fold
from sojourn.records.cells.units import without_unit
from sojourn.records.cells.vocabulary import tables as vocabulary
from sojourn.records.cells.vocabulary.common import SEXES
from sojourn.records.tables.bands import read_band

# The notations of actuaries, and the names of the French regulatory tables, each with the words that it stands for.
_NOTATIONS = (
    (r"(?i:\b[sl] ?\(x\)|\bl_x)", " lx "),
    (r"(?i:(?:\b[n\d]_?)?q(?: ?\(x[^)]*\)|_?x\b))", " qx "),
    (r"(?i:\b([edmp]) ?\(x[^)]*\))", r" \1x "),
    (r"(?i:(?<![a-z])(?:fre)?tg?h(?:[ _-]?0[025]){0,2}(?![a-z\d]))", " hommes "),
    (r"(?i:(?<![a-z])(?:fre)?tg?f(?:[ _-]?0[025]){0,2}(?![a-z\d]))", " femmes "),
    (r"(?i:année de naissance|year of birth|birth[ _]year)", " génération "),
    # Which pay a scale is a share of says nothing of whom it is for.
    (r"(?i:\b(?:salaire|rémunération)(?: brute?)? (?:mensuel|annuel)(?:le)?(?: brute?)?\b)", " salaire "),
    (r"(?i:\bmonthly (?:pay|salary)\b)", " salary "),
    # As in "qxH" or "TauxCadres".
    (r"(?<=[a-z])(?=[A-Z])", " "),
)
_WORD = re.compile(r"[^\W\d_]+\+?|\d+")
_YEAR = re.compile(r"(?:18|19|2\d)\d\d")
# In lower case these are small words, as in "à l'âge". In capitals they may be categories.
_SMALL_LETTERS = ("a", "à", "d", "l")
_SEX_BY_WORD = {fold(word): sex for sex, words in SEXES.items() for word in words if not word.isdigit()}


@dataclass(frozen=True)
class Measure:
    """What the numbers of a table are, and the words by which a header says so.

    Attributes:
        name: Sojourn's name for it, such as "rate".
        words: Any one of these names it.
        around: These may stand beside one of `words`, as "sortie" does in "Taux de sortie".
    """

    name: str
    words: tuple[str, ...]
    around: tuple[str, ...] = ()


class Heading(NamedTuple):
    """What a header says of its column. A part that it does not give is empty.

    Attributes:
        measure: The name of what it measures.
        sex: "M" or "F".
        category: The words that are left, as they are spelt.
        year: A year that it names.
        is_generation: Whether it says that this is a year of birth.
        is_total: Whether it says that the column is for everybody, as "Ensemble" does.
        is_remainder: Whether it says that the column is for everybody else, as "Autres" does.
    """

    measure: str = ""
    sex: str = ""
    category: str = ""
    year: str = ""
    is_generation: bool = False
    is_total: bool = False
    is_remainder: bool = False

    @property
    def is_for_some(self) -> bool:
        """Whether the column is for some people only."""
        return bool(self.sex or self.category or self.is_remainder)


@cache
def _folded(words: tuple[str, ...]) -> frozenset[str]:
    return frozenset(fold(word) + ending for word in words for ending in ("", "s"))


def has_word(text: str, words: tuple[str, ...]) -> bool:
    """Whether one of these words, or its plural, is in a text."""
    return any(fold(word) in _folded(words) for word in _WORD.findall(_spelt_out(text)))


def has_only(text: str, words: tuple[str, ...]) -> bool:
    """Whether a text has nothing but these words, small words and numbers."""
    left = _without(_WORD.finditer(_spelt_out(text)), (*words, *vocabulary.SMALL_WORDS, *_SMALL_LETTERS))
    return all(word[0].isdigit() for word in left)


def sex_named_by(text: str) -> str:
    """The one sex that a text such as the name of a sheet names, as M or F. It is empty if there is none."""
    sexes = {_SEX_BY_WORD.get(fold(word)) for word in _WORD.findall(_spelt_out(text))} - {None}
    return str(sexes.pop()) if len(sexes) == 1 else ""


def read_heading(header: str, measures: Sequence[Measure], *, letters_are_sexes: bool = True) -> Heading | None:
    """What a header says; or None if its column holds something else, such as an exposure or a remark.

    >>> turnover = [Measure("rate", ("taux",), around=("sortie",))]
    >>> read_heading("Taux de sortie Agents de maîtrise femmes (%)", turnover)[:3]
    ('rate', 'F', 'Agents de maîtrise')
    >>> read_heading("Nombre de sorties", turnover) is None
    True
    """
    text = _spelt_out(header)
    words = [word for word in _WORD.finditer(text) if word[0] not in _SMALL_LETTERS]
    words = _without(words, (*vocabulary.SMALL_WORDS, *vocabulary.EMPTY_WORDS))
    measure = next((each for each in measures if has_word(text, (each.name, *each.words))), None)
    if measure:
        words = _without(words, (*measure.name.split("_"), *measure.words, *measure.around))

    if any(has_word(word[0], vocabulary.LIFE_FUNCTIONS) for word in words):
        return None

    years = [word for word in words if _YEAR.fullmatch(word[0])]
    is_generation = bool(years) and has_word(text, vocabulary.GENERATION)
    if is_generation:
        words = _without(words, vocabulary.GENERATION)
    sexes = [word for word in words if fold(word[0]) in _SEX_BY_WORD and (letters_are_sexes or len(word[0]) > 1)]
    words = [word for word in words if word not in years and word not in sexes]
    words = _without(words, (*vocabulary.EVERYBODY, *vocabulary.EVERYBODY_ELSE))

    category = text[words[0].start() : words[-1].end()] if words else ""
    if category and not _may_be_category(category):
        return None
    return Heading(
        measure=measure.name if measure else "",
        sex=sex_named_by(" ".join(word[0] for word in sexes)),
        category=category,
        year=years[0][0] if years else "",
        is_generation=is_generation,
        is_total=has_word(text, vocabulary.EVERYBODY),
        is_remainder=has_word(text, vocabulary.EVERYBODY_ELSE),
    )


@lru_cache(maxsize=4096)
def _spelt_out(header: str) -> str:
    text = without_unit(header)
    for notation, words in _NOTATIONS:
        text = re.sub(notation, words, text)
    return text


def _without(found: Iterable[re.Match[str]], words: tuple[str, ...]) -> list[re.Match[str]]:
    return [word for word in found if fold(word[0]) not in _folded(words)]


def _may_be_category(text: str) -> bool:
    """A category has a letter, is not a band such as "5 à 9 ans", and does not name another quantity."""
    has_letter = any(character.isalpha() for character in text)
    return has_letter and read_band(text) is None and not has_word(text, vocabulary.OTHER_QUANTITIES)
