"""From a scenario's [mortality] and [reversion] to a life table for each sex, category and kind of pension."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from itertools import product
from pathlib import Path

import numpy as np

from sojourn.common.notices import Notice
from sojourn.records.audit import Audit
from sojourn.records.careers.civil import SEXES
from sojourn.records.pensions.pensioners import KINDS
from sojourn.records.tables.keyed_tables import TableAudit, reading_notices
from sojourn.records.tables.keys import Keys, comparable_form
from sojourn.settings.projection import Mortality, Reversion
from sojourn.settings.reading import Reading
from sojourn.simulation.life_tables.age_rates import AGES, AgeRates
from sojourn.simulation.life_tables.mortality import aged, closed, load_mortality
from sojourn.simulation.projection.messages import mortality as messages
from sojourn.simulation.projection.people.deaths import DeathModel

# Younger ages take the table's first rate, which would be too high for them if it were that of a later age.
_LATEST_FIRST_AGE = 25


def load_death_model(
    mortality: Mortality, reversion: Reversion | None, categories: Sequence[str], folder: Path, reading: Reading
) -> tuple[DeathModel, Audit | None]:
    """The mortality of a population that has these categories, and the account of its file if it comes from one.

    For each sex, category and kind of pension, the yearly probability of death is the table's at a shifted age:

        q(x) = table's q(x + shift of the sex + shift of the category + shift of invalids)

    The shifts are in years. The first, if "regulatory", is that of the age x + the other two. The last is only for
    those on an invalidity pension. The table is closed with q = 1 past its last age, and is refused if, after the first
    shift, it starts after the age of 25. Unless it has rates for them, survivors take those of old age, and people with
    no category the mean over the categories. See docs/projection.md.
    """
    source, audit = load_mortality(mortality.table, mortality.age_shift, folder, reading, ("sex", "category", "kind"))
    source = closed(source)
    first_age = source.covered[:, 0].max()
    if first_age > _LATEST_FIRST_AGE:
        raise messages.life_table_starts_late(source.name, int(first_age), _LATEST_FIRST_AGE)

    category_shifts = _category_shifts(mortality, categories)
    with_no_category = (*categories, "")
    rates = []
    for sex, category, kind in product(SEXES, with_no_category, KINDS):
        shift = category_shifts.get(comparable_form("category", category), 0)
        if kind == "invalidity":
            shift += mortality.invalidity_shift
        rates.append(_shifted_rates(source, _matching_groups(source, sex, category, kind), shift))

    model = DeathModel(
        table=replace(source, rates=np.array(rates)),
        categories=with_no_category,
        reversion=reversion,
        spouse_probability=_spouse_probability(reversion),
    )
    if audit:
        audit = TableAudit.of(audit, [*reading_notices(audit), *_unmatched_notices(source, categories)])
    return model, audit


def _unmatched_notices(table: AgeRates, categories: Sequence[str]) -> Iterator[Notice]:
    """Warn where a table names a value that nobody has, while some people take its default rows.

    That value may be theirs under another spelling.
    """
    held_by_column: dict[str, Sequence[str]] = {"sex": SEXES, "category": categories, "kind": KINDS}
    for column in table.keys.columns:
        unmatched, without_rows = table.keys.mismatch(column, held_by_column[column])
        if unmatched and without_rows:
            yield messages.life_table_names_nobody(table.name, column, unmatched, without_rows)


def _category_shifts(mortality: Mortality, categories: Sequence[str]) -> dict[str, int]:
    """The years added to the age in each category, whatever its case and accents."""
    shifts = {comparable_form("category", name): years for name, years in mortality.category_shift.items()}
    unknown = shifts.keys() - {comparable_form("category", name) for name in categories}
    if unknown:
        raise messages.unknown_shifted_category(sorted(unknown), categories)
    return shifts


def _matching_groups(table: AgeRates, sex: str, category: str, kind: str) -> list[int]:
    """The groups of the user's table whose mean rates apply to these people.

    A survivor has the rates of old age unless the table gives others. Somebody with no category has the mean of all
    categories, unless the table has rates for no category.
    """
    kinds_to_try = [kind, "old_age"] if kind == "survivor" else [kind]
    for tried_kind in kinds_to_try:
        groups = set(table.keys.find({"sex": sex, "category": category, "kind": tried_kind}))
        if not groups and not category:
            for name in _categories_of(table):
                groups.update(table.keys.find({"sex": sex, "category": name, "kind": tried_kind}))
        if groups:
            return sorted(groups)
    raise messages.no_rates_for_group(table.name, [name for name in (sex, category, kind) if name], table.keys.names())


def _categories_of(table: AgeRates) -> list[str]:
    if "category" not in table.keys.columns:
        return []
    position = table.keys.columns.index("category")
    return [group[position] for group in table.keys.groups]


def _shifted_rates(source: AgeRates, groups: list[int], shift: int) -> np.ndarray:
    """[generation, age]: the mean rates of these groups, read `shift` years older, and closed again at the last age."""
    mean_rates = source.rates[groups].mean(axis=0)
    one_group = replace(source, keys=Keys(), rates=mean_rates[None], covered=np.array([[0, AGES]]))
    return closed(aged(one_group, shift)).rates[0]


def _spouse_probability(reversion: Reversion | None) -> np.ndarray:
    """The probability that a death leaves a spouse, by sex of the dead."""
    if reversion is None:
        return np.zeros(len(SEXES))
    if not isinstance(reversion.probability, dict):
        return np.full(len(SEXES), reversion.probability)
    by_sex = {comparable_form("sex", sex): probability for sex, probability in reversion.probability.items()}
    if by_sex.keys() != set(SEXES):
        raise messages.reversion_not_by_sex()
    return np.array([by_sex[sex] for sex in SEXES])
