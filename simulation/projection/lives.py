"""When each person dies, and whether a spouse then goes on. No law changes these draws."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from itertools import product
from pathlib import Path

import numpy as np
import pandas as pd

from sojourn.common.errors import InputError, quoted
from sojourn.records.audit import Audit
from sojourn.records.careers.civil import SEXES
from sojourn.records.pensions.pensioners import KINDS
from sojourn.records.tables.keys import Keys, plain
from sojourn.settings.projection import Mortality, Reversion
from sojourn.settings.reading import Reading
from sojourn.simulation.age_rates import AGES, AgeRates
from sojourn.simulation.careers.draws import uniform
from sojourn.simulation.mortality import aged, closed, load_mortality

OLD_AGE, INVALID, SURVIVOR = range(len(KINDS))


@dataclass(frozen=True, eq=False)
class Fate:
    """`death` is the first month in which the person is no longer alive; `widowed`, likewise for the spouse, if any."""

    death: np.ndarray
    widowed: np.ndarray

    def where(self, rows: np.ndarray, other: "Fate") -> "Fate":
        return Fate(np.where(rows, other.death, self.death), np.where(rows, other.widowed, self.widowed))


@dataclass(frozen=True, eq=False)
class Lives:
    """`table` has a group for each sex, category and kind. The last of `categories` is for those who have none."""

    table: AgeRates
    categories: tuple[str, ...]
    reversion: Reversion | None
    chances: np.ndarray

    def fate(
        self, people: pd.DataFrame, since: np.ndarray, kinds: np.ndarray | int, invalid_from: np.ndarray | None = None
    ) -> Fate:
        """Of people alive in the month `since`. From `invalid_from`, one still alive has the rates of invalids."""
        keys, born, sex = people["_salted"].to_numpy(), people["_born"].to_numpy(), people["sex"].cat.codes.to_numpy()
        category, vigour = people["_category"].to_numpy(), np.log(uniform(keys, "death"))
        lines = self._lines(sex, category, kinds, born)
        if invalid_from is not None:
            vigour = np.minimum(
                vigour - self.table.log_factor(lines, (since - born) / 12, (invalid_from - born) / 12), 0
            )
            lines, since = self._lines(sex, category, INVALID, born), invalid_from
        death = self._death(lines, born, since, vigour)
        if not self.reversion:
            return Fate(death, death)
        gap = np.sqrt(-2 * np.log(uniform(keys, "gap"))) * np.cos(2 * np.pi * uniform(keys, "gap angle"))
        years = (self.reversion.age_gap + self.reversion.age_gap_spread * gap) * np.where(
            sex == SEXES.index("M"), 1, -1
        )
        spouse = np.minimum(born + np.rint(12 * years).astype(int), death - 16 * 12)
        widowed = self._death(
            self._lines(1 - sex, len(self.categories) - 1, SURVIVOR, spouse),
            spouse,
            death,
            np.log(uniform(keys, "spouse")),
        )
        return Fate(
            death, np.where((uniform(keys, "married") < self.chances[sex]) & (kinds != SURVIVOR), widowed, death)
        )

    def _lines(
        self, sex: np.ndarray, category: np.ndarray | int, kind: np.ndarray | int, born: np.ndarray
    ) -> np.ndarray:
        return self.table.lines(
            (sex.astype(np.intp) * len(self.categories) + category) * len(KINDS) + kind, born // 12 + 1970
        )

    def _death(self, lines: np.ndarray, born: np.ndarray, since: np.ndarray, vigour: np.ndarray) -> np.ndarray:
        """When the log of survival from `since` falls to `vigour`. The month of death is paid."""
        ages = self.table.age_at(lines, self.table.running_total(lines, np.maximum(since - born, 0) / 12) + vigour)
        return np.maximum(born + np.floor(12 * ages).astype(int), since) + 1


def lives_of(
    mortality: Mortality, reversion: Reversion | None, categories: Sequence[str], folder: Path, reading: Reading
) -> tuple[Lives, Audit | None]:
    source, audit = load_mortality(mortality.table, mortality.age_shift, folder, reading, ("sex", "category", "kind"))
    source, names = closed(source), (*categories, "")
    if (youngest := source.covered[:, 0].max()) > 25:
        raise InputError(
            f"{source.name} starts at the age of {youngest}. A projection needs rates from 25 at the latest."
        )
    shifts = {plain("category", name): years for name, years in mortality.category_shift.items()}
    if unknown := shifts.keys() - {plain("category", name) for name in categories}:
        raise InputError(
            f"[mortality] category_shift names {quoted(sorted(unknown))}. The categories are "
            f"{quoted(categories) or 'none'}."
        )
    rates = []
    for sex, category, kind in product(SEXES, names, KINDS):
        person = {"sex": sex, "category": category, "kind": kind}
        table = replace(
            source,
            keys=Keys(),
            rates=source.rates[_groups(source, person)].mean(axis=0)[None],
            covered=np.array([[0, AGES]]),
        )
        years = shifts.get(plain("category", category), 0) + mortality.invalidity_shift * (kind == KINDS[INVALID])
        rates.append(closed(aged(table, years)).rates[0])
    given = reversion.probability if reversion else 0.0
    by_sex = (
        {plain("sex", sex): chance for sex, chance in given.items()}
        if isinstance(given, dict)
        else dict.fromkeys(SEXES, given)
    )
    if by_sex.keys() != set(SEXES):
        raise InputError("[reversion] probability is one number, or one for each of M and F.")
    return Lives(
        replace(source, rates=np.array(rates)), names, reversion, np.array([by_sex[sex] for sex in SEXES])
    ), audit


def _groups(table: AgeRates, person: dict[str, str]) -> list[int]:
    """A survivor has the rates of old age unless given others; one with no category, the mean of them all."""
    for kind in dict.fromkeys([person["kind"], *[KINDS[OLD_AGE]] * (person["kind"] == KINDS[SURVIVOR])]):
        named = (
            [group[table.keys.columns.index("category")] for group in table.keys.groups]
            if "category" in table.keys.columns
            else []
        )
        for options in ([person["category"]], [] if person["category"] else named):
            if found := sorted(
                {each for name in options for each in table.keys.find(person | {"category": name, "kind": kind})}
            ):
                return found
    raise InputError(
        f"{table.name} has no rates for {', '.join(filter(None, person.values()))}. It has "
        f"{quoted(table.keys.names())}."
    )
