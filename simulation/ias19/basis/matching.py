"""Finding each person's group in a table, or level in a fitted law.

Nobody is valued on a group that is not theirs, unless the basis gives a `fallback`. See docs/valuation.md.

The methods of `Matcher` share two arguments. `needed` has a row a person, and may have a column for each category that
they could come to hold; it is true where an answer is needed. `categories`, of the same shape, then gives the category
of each cell, in place of the one in the census.
"""

from collections.abc import Mapping, Sequence

import numpy as np

from sojourn.common.months import year_of_month
from sojourn.common.notices import Notice
from sojourn.records.census.staff import Staff
from sojourn.records.tables.keys import Keys, comparable_form
from sojourn.simulation.ias19.messages import census as messages
from sojourn.simulation.ias19.messages.pieces import Named, setting_label
from sojourn.simulation.life_tables.age_rates import AgeRates

# One number for everybody, or one for each category.
ByCategory = float | Mapping[str, float]
_NOT_LOOKED_UP = -1


class Matcher:
    """Looks people up in the tables and laws of one basis, and remembers what it found.

    Attributes:
        fallback: For a column such as category, the value to read in place of one that a table lacks.
        notices: A warning for each use of a fallback so far, by its text.
    """

    def __init__(self, fallback: Mapping[str, str]) -> None:
        self.fallback = fallback
        self.notices: dict[str, Notice] = {}
        self._known_groups: dict[object, np.ndarray] = {}

    def groups(
        self, keys: Keys, table: Named, staff: Staff, needed: np.ndarray, categories: np.ndarray | None = None
    ) -> np.ndarray:
        """The position of each person's group among `keys`, in the shape of `needed`; 0 where it is not needed.

        A profile is one combination of the values that the table depends on, such as a sex and a category. Each is
        looked up once, however many people have it.

        `keys` lists the groups of a table, such as one for each sex. A profile is numbered by its flat position in an
        array of shape `sizes`, with an axis for each column. `group_of_profile` is kept between calls, and is −1 until
        a profile is looked up. One that fits no group, even with the basis's fallback values, or that fits several, is
        refused.
        """
        if not keys.columns or not needed.any():
            return np.zeros(needed.shape, dtype=np.intp)
        for column in keys.columns:
            if column not in staff.labels:
                raise messages.column_needed_by_table(staff.file, column, table.name)

        values_by_column = tuple(staff.labels[column].names for column in keys.columns)
        sizes = [len(values) for values in values_by_column]
        profiles = _profile_numbers(keys.columns, staff, needed, categories)
        group_of_profile = self._known_groups.setdefault(
            (keys, values_by_column), np.full(np.prod(sizes), _NOT_LOOKED_UP)
        )
        is_new = needed & (group_of_profile[profiles] == _NOT_LOOKED_UP)
        for profile in np.unique(profiles[is_new]):
            codes = zip(keys.columns, np.unravel_index(profile, sizes), strict=True)
            person = {column: staff.labels[column].names[code] for column, code in codes}
            first_row = np.argwhere(needed & (profiles == profile))[0, 0]
            group_of_profile[profile] = self._look_up(keys, table, person, staff, first_row)
        return np.where(needed, group_of_profile[profiles], 0)

    def lines(
        self, table: AgeRates, staff: Staff, needed: np.ndarray, categories: np.ndarray | None = None
    ) -> np.ndarray:
        """Each person's line in a table by age: that of their group and generation."""
        groups = self.groups(table.keys, table, staff, needed, categories)
        birth_years = year_of_month(staff["birth_month"])
        return table.lines(groups, _one_row_a_person(birth_years, needed))

    def values(
        self, given: ByCategory, setting: str, staff: Staff, needed: np.ndarray, categories: np.ndarray | None = None
    ) -> np.ndarray:
        """Each person's value of a setting that is one number, or one for each category.

        The result has the shape of `needed`. `groups` is the position of the person's category among the keys of
        `given`, or of each cell's if `categories` are passed. It is 0, so the first value, where none is needed.
        """
        if not isinstance(given, Mapping):
            return np.broadcast_to(float(given), needed.shape)
        groups = self.groups(Keys.of("category", list(given)), setting_label(setting), staff, needed, categories)
        return np.array(list(given.values()))[groups]

    def _look_up(self, keys: Keys, table: Named, person: dict[str, str], staff: Staff, row: int) -> int:
        """The one group that fits a profile. `row` is the first person who has it, whom an error names."""
        found = keys.find(person)
        if not found:
            found = self._look_up_with_fallback(keys, table, person)
        if len(found) > 1:
            raise messages.several_groups_fit(table.name, [keys.names()[group] for group in found], person)
        if not found:
            by_promotion = "category" in person and person["category"] != staff.labels["category"].values()[row]
            raise messages.group_absent(staff, row, person, table.name, keys, by_promotion=by_promotion)
        return found[0]

    def _look_up_with_fallback(self, keys: Keys, table: Named, person: dict[str, str]) -> list[int]:
        """Try the fallback of each column alone, and then all of them together."""
        fallbacks = {column: self.fallback[column] for column in person if column in self.fallback}
        attempts = [{column: value} for column, value in fallbacks.items()]
        for replacements in [*attempts, fallbacks]:
            found = keys.find(person | replacements)
            if found:
                notice = messages.fallback_used(table, person, replacements.values())
                self.notices[str(notice)] = notice
                return found
        return []


def _profile_numbers(
    columns: Sequence[str], staff: Staff, needed: np.ndarray, categories: np.ndarray | None
) -> np.ndarray:
    """One number for each combination of values, which `np.unravel_index` turns back into a code for each column.

        profile = (code₁ × n₂ + code₂) × n₃ + code₃ …

    A code is the position of the person's value among the n values that the census has for that column, such as sex.
    The result has the shape of `needed`. `categories`, if given, replaces today's category by that of each cell.
    """
    profiles = np.zeros(needed.shape, dtype=np.intp)
    for column in columns:
        labels = staff.labels[column]
        if column == "category" and categories is not None:
            codes = categories
        else:
            codes = _one_row_a_person(labels.codes, needed)
        profiles = profiles * len(labels.names) + codes
    return profiles


def _one_row_a_person(values: np.ndarray, needed: np.ndarray) -> np.ndarray:
    """One value a person, in a shape that broadcasts against `needed`."""
    return values if needed.ndim == 1 else values[:, None]


def among(column: str, names: Sequence[str], chosen: Sequence[str]) -> np.ndarray:
    """Whether each of `names` is one of those `chosen`, whatever its case and accents."""
    wanted = {comparable_form(column, name) for name in chosen}
    return np.array([comparable_form(column, name) in wanted for name in names], dtype=bool)
