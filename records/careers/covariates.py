"""The covariates that laws need, and the reading of those that a file gives. See docs/transitions.md."""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, field

import numpy as np
import pandas as pd

from sojourn.records.careers.messages import panels as messages
from sojourn.records.careers.panel import Columns, holds_spells
from sojourn.records.careers.unknown_values import find_unknown_values, read_names, read_new_names
from sojourn.records.careers.zero_decimals import with_one_spelling
from sojourn.records.cells.text import Labels
from sojourn.records.cells.vocabulary import HEADERS
from sojourn.records.census.reading import categorical
from sojourn.records.claims.bare_years import read_dates
from sojourn.records.claims.round_off import snapped
from sojourn.records.reader import Records
from sojourn.records.tables.keys import comparable_form
from sojourn.settings.terms import Factor

# A child is young until this age, in years, at which parental leave ends.
YOUNG_CHILD_AGE = 3
# The age of the youngest child, for one who has none.
NO_CHILD = 99.0
# Numbers that the history of a panel can give, as it can the counters.
_NUMBERS_FROM_HISTORY = ("period", "duration", "young_child")


@dataclass(frozen=True)
class Needs:
    """The covariates that some laws read.

    Attributes:
        kinds: For each, True if it is a category, False if it is a number, and None if its cells are to decide.
        counters: For each that counts the periods spent in some states, those states.
        levels: For each category of a law that is already fitted, its levels.
    """

    kinds: Mapping[str, bool | None] = field(default_factory=dict)
    counters: Mapping[str, tuple[str, ...]] = field(default_factory=dict)
    levels: Mapping[str, tuple[str, ...]] = field(default_factory=dict)

    @classmethod
    def of(cls, terms: Iterable[Factor], by: Iterable[Factor]) -> "Needs":
        """The needs of the factors of some terms, and of those that make the segments."""
        uses = [(factor, _is_category(factor, if_plain=None)) for factor in terms]
        uses += [(factor, _is_category(factor, if_plain=True)) for factor in by]
        kinds: dict[str, bool | None] = {}
        counters = {}
        for factor, is_category in uses:
            name = factor.name
            if kinds.get(name) is None:
                kinds[name] = is_category
            elif is_category is not None and is_category != kinds[name]:
                raise messages.number_and_category(name)
            if is_category and (factor.states or name in _NUMBERS_FROM_HISTORY):
                raise messages.number_as_category(name)
            # A panel's own columns start with an underscore.
            if name.startswith("_") or name == "person_id":
                raise messages.reserved_covariate(name)
            if factor.states:
                counters[name] = factor.states
        return cls(kinds, counters)


def _is_category(factor: Factor, if_plain: bool | None) -> bool | None:
    """Only a number has bands, logs or powers, and C(x) is a category. A plain name does not tell."""
    if factor.form in ("band", "log", "log1p") or factor.power > 1:
        return False
    if factor.form == "levels":
        return True
    return if_plain


def among_known(records: Records, name: str, labels: Labels, spellings: Mapping[str, Sequence[str]]) -> pd.Categorical:
    """The known value of each row, whatever its case and accents. A row with any other is rejected.

    `spellings` has, for each known value, the words that may stand for it.
    """
    code_of_value = {value: code for code, value in enumerate(spellings)}
    code_of_word = {}
    for code, words in enumerate(spellings.values()):
        for word in words:
            code_of_word[comparable_form(name, word)] = code
    # An exact match comes first, since two known values may differ by their case alone.
    code_of_label = [
        code_of_value.get(label, code_of_word.get(comparable_form(name, label), -1)) for label in labels.names
    ]
    codes = np.array(code_of_label, dtype=np.int16)[labels.codes]
    records.reject(codes < 0, name, messages.unknown_value(name, spellings))
    return pd.Categorical.from_codes(codes, list(spellings))


def read_covariates(records: Records, needs: Needs) -> Columns:
    """The covariates that the file gives, and the columns from which the others will be worked out.

    An empty cell is kept as missing: its row is still a destination, and a part of the history.
    """
    columns: Columns = {}
    for name, is_category in needs.kinds.items():
        if _comes_from_history(records, name, needs):
            continue
        if name == "age":
            columns |= _read_age(records, is_category)
        elif is_category is None and (name in _NUMBERS_FROM_HISTORY or name in needs.counters):
            columns |= _read_covariate(records, name, is_category=False)
        else:
            columns |= _read_covariate(records, name, is_category, needs.levels.get(name, ()))
    if "young_child" in needs.kinds and "young_child" not in records:
        if "last_birth_date" in records:
            columns |= read_dates(records, "last_birth_date")
        else:
            records.require("children", hint=messages.needed_by_young_child())
            columns |= records.numbers("children")
    # A rounding error would put these in the wrong band, or pass for a rise.
    for name in ("age", "duration", "children", *needs.counters):
        values = columns.get(name)
        if isinstance(values, np.ndarray):
            columns[name] = snapped(values)
    return columns


def _comes_from_history(records: Records, name: str, needs: Needs) -> bool:
    """Whether a covariate is worked out from the panel's states and periods, and not read from a column of its own."""
    if name in ("state", "period"):
        return True
    # The duration written on a spell is its whole length, which would give the outcome away.
    if name == "duration" and holds_spells(records):
        return True
    return (name in _NUMBERS_FROM_HISTORY or name in needs.counters) and name not in records


def _read_age(records: Records, is_category: bool | None) -> Columns:
    """The age, the date of birth that it will be worked out from, or both."""
    if holds_spells(records):
        records.require("birth_date", hint=messages.age_moves_in_spell())
    has_age = "age" in records
    if "birth_date" not in records or (has_age and is_category):
        return _read_covariate(records, "age", is_category)
    if not has_age or holds_spells(records):
        return {**read_dates(records, "birth_date")}
    # The date only refines an age in whole years, so a row is not rejected for it.
    birth_dates = read_dates(records, "birth_date", lenient=["birth_date"])
    return birth_dates | _read_covariate(records, "age", is_category)


def _read_covariate(records: Records, name: str, is_category: bool | None, known_levels: Sequence[str] = ()) -> Columns:
    """One column. Where `is_category` is None, it is a category unless most of its cells are numbers.

    In a category, NA and the like are missing, unless they are `known_levels` or --blank-segment keeps such rows.
    """
    records.require(name, hint=messages.used_by_terms())
    if name == "young_child":
        return {name: records.flags(name, required=False).astype(float)}
    if is_category is None:
        is_category = not _holds_mostly_numbers(records, name)
    if not is_category:
        return _read_number(records, name)
    if records.reading.blank_segment:
        labels = records.labels(name, records.reading.blank_segment)
        return {name: categorical(labels if known_levels else with_one_spelling(records, name, labels))}
    unknown_words, rows = find_unknown_values(records, name, known_levels)
    if unknown_words:
        records.notices.append(messages.levels_not_known(records.name, name, unknown_words, int(rows.sum())))
    labels = read_names(records, name) if known_levels else read_new_names(records, name)
    # Without its level, a cell is missing.
    missing = [level for level in labels.names if level in ("", *unknown_words)]
    return {name: categorical(labels).remove_categories(missing)}


def _read_number(records: Records, name: str) -> Columns:
    """A covariate that must be a number. A column of words is refused as a whole, since no row of it is at fault."""
    rows_in_use = records.in_use.copy()
    # The unit of a user's own covariate is the one in which the law was fitted.
    numbers = records.numbers(name, as_written=name not in HEADERS)
    if not np.isfinite(numbers[name][rows_in_use]).any() and (rows_in_use & ~records.in_use).any():
        raise messages.words_for_a_number(records.name, name)
    return {**numbers}


def _holds_mostly_numbers(records: Records, name: str) -> bool:
    """Whether more than half of the filled cells of a column are numbers. NA and NULL count as empty."""
    words = records.words(name)
    is_filled = np.array([word != "" for word in words.names])[words.codes]
    is_number = np.isfinite(records.numbers(name, lenient=[name], as_written=True)[name])
    return bool(is_number[records.in_use].sum() > is_filled[records.in_use].sum() / 2)
