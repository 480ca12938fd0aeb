"""A worker's benefit under US Social Security, one person at a time, for somebody born on 2 January.

It shares no code with the product, only the published series. It is also the benchmark's peer.
"""

import csv
from fractions import Fraction
from importlib.resources import files
from math import floor

_ROWS = list(csv.DictReader((files("sojourn.simulation.legislation") / "data/us_series.csv").read_text().splitlines()))


def _series(name):
    """The series by year, in floats and in exact fractions."""
    written = {int(row["year"]): row["value"] for row in _ROWS if row["series"] == name}
    return {
        float: {year: float(value) for year, value in written.items()},
        Fraction: {year: Fraction(value) for year, value in written.items()},
    }


_WAGE_INDEX = _series("wage_index")
_WAGE_BASE = _series("wage_base")
_COLA = _series("cola")


def plain_benefit(born, year, month, earnings, exact=False):
    """The AIME, the PIA and the benefit of a claim in that year and month. `earnings` are dollars by year."""
    number = Fraction if exact else float
    wage_index = _WAGE_INDEX[number]
    wage_base = _WAGE_BASE[number]
    half = number(1) / 2
    # Floats need a nudge before they are rounded down, and fractions do not.
    nudge = 0 if exact else 1e-6
    wages_at_60 = wage_index[born + 60]

    cents = []
    for earned_in, amount in earnings.items():
        if earned_in < year:
            capped = min(Fraction(str(amount)) if exact else amount, wage_base[earned_in])
            indexed = capped * wages_at_60 / wage_index[earned_in] if earned_in < born + 60 else capped
            cents.append(floor(100 * indexed + half + nudge / 10))
    counted_years = min(35, born + 62 - 1951 - 5)
    aime = sum(sorted(cents)[-counted_years:]) // (1200 * counted_years)

    first_bend = floor(180 * wages_at_60 / wage_index[1977] + half)
    second_bend = floor(1085 * wages_at_60 / wage_index[1977] + half)
    first_slice = min(aime, first_bend)
    second_slice = max(min(aime, second_bend) - first_bend, 0)
    third_slice = max(aime - second_bend, 0)
    dimes = (90 * first_slice + 32 * second_slice + 15 * third_slice) // 10
    last_cola_year = year if month == 12 else year - 1
    for cola_year in range(born + 62, last_cola_year + 1):
        dimes = floor(dimes * (1 + _COLA[number][cola_year]) + nudge)

    age = 12 * (year - born) + month - 1
    return aime, number(dimes) / 10, dimes * _claim_factor_in_7200ths(born, age) // 72_000


def _claim_factor_in_7200ths(born, age):
    """In this unit, 5/9% is 40 and 5/12% is 30. Ages are in months."""
    full_age = 65 * 12 + 2 * min(max(born - 1937, 0), 6) + 2 * min(max(born - 1954, 0), 6)
    if age < full_age:
        months_early = full_age - age
        return 7200 - 40 * min(months_early, 36) - 30 * max(months_early - 36, 0)
    # Each half percent of yearly credit is 3 for a month.
    half_percents = min(6 + (born - 1923) // 2, 16)
    return 7200 + 3 * half_percents * (min(age, 70 * 12) - full_age)
