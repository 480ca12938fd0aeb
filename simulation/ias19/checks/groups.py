"""Rows of a table that are meant for a category, a sex or a company, and that nobody takes. See docs/valuation.md.

A value that a table lacks stops the run, unless the table has default rows or the basis a fallback. With either, a
name that is spelt in two ways would give its people the wrong rates, and nothing else would show it.
"""

import re
from collections.abc import Iterator, Mapping, Sequence
from difflib import SequenceMatcher
from typing import NamedTuple

import numpy as np

from sojourn.common.notices import Notice
from sojourn.records.cells.text import Labels
from sojourn.records.cells.vocabulary.common import SEXES
from sojourn.records.census.staff import ACTIVE, Staff
from sojourn.records.tables.keys import Keys, comparable_form
from sojourn.simulation.ias19.basis.assumptions import Assumptions, is_not_retired
from sojourn.simulation.ias19.basis.matching import among
from sojourn.simulation.ias19.benefits.promotions import current_categories
from sojourn.simulation.ias19.messages import census as messages
from sojourn.simulation.ias19.messages.pieces import Named, setting_label
from sojourn.simulation.life_tables.age_rates import AgeRates

# The share of their letters that two spellings of one word have in common. "Cadre" and "Cadres" have 0.91.
_LEAST_LIKENESS = 0.8
# A word this short tells two names apart, as in "Cadre A", "Niveau III" or "Non cadre".
_LONGEST_MARK = 3
_LINKING_WORDS = {"de", "des", "du", "et", "la", "le", "les", "of", "and", "sa", "sas"}


class _Table(NamedTuple):
    """A table, a law or a setting that depends on who people are, and the mask of the people who read it."""

    label: Named
    keys: Keys
    readers: np.ndarray


def group_notices(staff: Staff, assumptions: Assumptions) -> Iterator[Notice]:
    """Compare the values that each table of the basis names with those of the census, one column at a time."""
    for table in _tables(staff, assumptions):
        for column in table.keys.columns:
            if column in staff.labels:
                in_census = _values_in_census(staff, assumptions, column)
                of_readers = _values_held(staff.labels[column], table.readers)
                yield from _column_notices(table, column, in_census, of_readers)


def _tables(staff: Staff, assumptions: Assumptions) -> Iterator[_Table]:
    """The tables by age, the levels of fitted laws, the scales, and the settings that are given by category."""
    is_active = staff["status"] == ACTIVE
    everybody = np.ones(len(staff), dtype=bool)
    laws = assumptions.laws
    for rates in (laws.turnover, laws.salary):
        if isinstance(rates, AgeRates):
            yield _Table(rates, rates.keys, is_active)
    for life_table in (assumptions.mortality, assumptions.annuity_mortality):
        yield _Table(life_table, life_table.keys, everybody)
    for law in laws.fitted().values():
        for covariate, levels in law.levels().items():
            yield _Table(law, Keys.of(covariate, levels, literal=True), is_active)

    settings = [
        ("retirement_age", assumptions.retirement.age, is_not_retired(staff)),
        ("career_start_age", assumptions.retirement.career_start, is_not_retired(staff)),
    ]
    for plan in assumptions.plans:
        covered = plan.covers(staff, current_categories(staff))[:, 0]
        settings.append(("employer_charges", assumptions.charges_of(plan), covered))
        # The categories of a shipped scale are those of `managers`, which is checked with the plan.
        if not plan.has_shipped_scale:
            yield _Table(plan.label, plan.keys, covered & is_active)
    for setting, given, readers in settings:
        if isinstance(given, Mapping):
            yield _Table(setting_label(setting), Keys.of("category", list(given)), readers)


def _values_held(labels: Labels, people: np.ndarray | slice = slice(None)) -> list[str]:
    """The values of these people. The names of a column also hold those of the rows that are not valued."""
    return [labels.names[code] for code in np.flatnonzero(np.bincount(labels.codes[people]))]


def _values_in_census(staff: Staff, assumptions: Assumptions, column: str) -> list[str]:
    """The values that somebody holds, and the categories that a promotion leads to."""
    values = _values_held(staff.labels[column])
    promotion = assumptions.laws.promotion
    if column == "category" and promotion and promotion.moves:
        values += [move.destination for move in promotion.moves.rows]
    return values


def _column_notices(
    table: _Table, column: str, in_census: Sequence[str], of_readers: Sequence[str]
) -> Iterator[Notice]:
    """At most one notice, the first of these that applies:

        serious   people have no rows of their own, and their value is another spelling of one that the table names
        warning   the table names a value that nobody has, and some people have no rows of their own
        warning   the table names a value that nobody has, and it is another spelling of one that somebody has
        note      the table names a value that nobody has

    A fitted law gets only the first, since a level that has died out is no slip, and its fallback has its own warning.
    """
    unmatched = table.keys.mismatch(column, in_census).unmatched
    without_rows = table.keys.mismatch(column, of_readers).without_rows
    misspelt = _misspellings(table.keys.named(column), without_rows)
    if misspelt:
        yield messages.group_misspelt(table.label, column, misspelt)
        return
    if not unmatched or table.keys.literal:
        return
    # A staff of men leaves the rows for women idle, and no slip is to blame.
    if column == "sex" and among(column, [*unmatched, *without_rows], list(SEXES)).all():
        return
    spelt_twice = _misspellings(unmatched, in_census)
    if without_rows:
        yield messages.group_unmatched(table.label, column, unmatched, without_rows)
    elif spelt_twice:
        yield messages.group_spelt_twice(table.label, column, spelt_twice)
    else:
        yield messages.group_unused(table.label, column, unmatched)


def _misspellings(in_table: Sequence[str], in_census: Sequence[str]) -> list[tuple[str, str]]:
    """Each name of the table that seems to be one of the census spelt otherwise, with that one."""
    words_in_census = {name: _words(name) for name in in_census}
    pairs = []
    for name in in_table:
        words = _words(name)
        pairs += [(name, other) for other, other_words in words_in_census.items() if _are_alike(words, other_words)]
    return pairs


def _words(name: str) -> list[str]:
    """The words, numbers and final sign of a name, without its case, its accents and its linking words.

    >>> _words("Non-cadre niveau2"), _words("A+"), _words("Agent de maîtrise")
    (['non', 'cadre', 'niveau', '2'], ['a', '+'], ['agent', 'maitrise'])
    """
    words = re.findall(r"[^\W\d_]+|\d+|[+-]$", comparable_form("category", name))
    return [word for word in words if word not in _LINKING_WORDS]


def _are_alike(words: Sequence[str], others: Sequence[str]) -> bool:
    """Whether two names differ only by their spaces, or by a few letters of their longer words."""
    if "".join(words) == "".join(others):
        return bool(words)
    return len(words) == len(others) and all(map(_is_same_word, words, others))


def _is_same_word(word: str, other: str) -> bool:
    if word.isdigit() or min(len(word), len(other)) <= _LONGEST_MARK:
        return word == other
    return SequenceMatcher(None, word, other).ratio() >= _LEAST_LIKENESS
