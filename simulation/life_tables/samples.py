"""A few figures by which a reader can recognise a life table. See docs/ias19-report.md."""

import numpy as np

from sojourn.simulation.life_tables.age_rates import AGES, AgeRates


def rates_at(table: AgeRates, age: int, year: int) -> np.ndarray:
    """Each group's rate for those who reach this age in this year; NaN where the table does not give the age."""
    lines = _lines_of_generation(table, year - age)
    is_given = (table.first_ages <= age) & (age <= table.last_ages)
    return np.where(is_given, table.at(lines, np.full(len(lines), age)), np.nan)


def life_expectancies(table: AgeRates, age: int, year: int) -> np.ndarray:
    """Each group's years left to live, on a closed table, for those who reach this age in this year.

        expectancy = ½ + Σ over k from 1 of P(alive at age + k)

    It is NaN where the table starts later.
    """
    rates = table.rates.reshape(-1, AGES)[_lines_of_generation(table, year - age), age:]
    expectancies = 0.5 + np.cumprod(1 - rates, axis=1).sum(axis=1)
    return np.where(table.first_ages <= age, expectancies, np.nan)


def _lines_of_generation(table: AgeRates, birth_year: int) -> np.ndarray:
    groups = np.arange(len(table.rates))
    return table.lines(groups, np.full(len(groups), birth_year))
