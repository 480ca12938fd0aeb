"""The projected unit credit method, one employee and one year of age at a time. It shares no code with Sojourn."""

from datetime import date
from math import floor
from typing import NamedTuple

# In years: an anniversary that falls on the day of retirement counts, whatever the rounding.
INSTANT = 1e-9


class Figures(NamedTuple):
    pvfb: float
    dbo: float
    service_cost: float


def years_between(start, end):
    """Every year has 365 days, and 29 February is taken as 1 March."""

    def position(day):
        in_common_year = date(2001, 3, 1) if (day.month, day.day) == (2, 29) else date(2001, day.month, day.day)
        return day.year * 365 + in_common_year.timetuple().tm_yday

    return (position(end) - position(start)) / 365


def months_of(scale, service):
    """The months that steps of (years, months) give for this service, and the least service that gives as many."""
    months = 0
    threshold = 0
    for step_years, step_months in scale:
        if service >= step_years - INSTANT and step_months > months:
            months = step_months
            threshold = step_years
    return months, threshold


def share_earned(attribution, service, years_left, threshold):
    if years_left < INSTANT:
        return 1.0
    if attribution == "service":
        return service / (service + years_left)
    if attribution == "accrual":
        return min(1, service / threshold)
    return max(0, threshold - years_left) / threshold


def value_one(person, day, rate, growth, turnover, mortality, retirement, scale, charges, attribution):
    """Value one employee's retirement indemnity on `day`.

    `rate` is a function of the term, and `scale` of the person. `growth`, `turnover` and `mortality` are functions of
    the person and a whole age.
    """
    age = years_between(person["birth_date"], day)
    service = years_between(person["hire_date"], day)
    years_left = max(retirement - age, 0)

    presence = 1.0
    salary = person["salary"]
    while age < retirement:
        whole_age = floor(age)
        next_age = min(whole_age + 1, retirement)
        presence *= ((1 - mortality(person, whole_age)) * (1 - turnover(person, whole_age))) ** (next_age - age)
        salary *= (1 + growth(person, whole_age)) ** (next_age - age)
        age = next_age

    months, threshold = months_of(scale(person), service + years_left)
    if not months:
        return Figures(0.0, 0.0, 0.0)
    pvfb = months * salary / 12 * (1 + charges) * presence / (1 + rate(years_left)) ** years_left
    coming_year = min(1, years_left)
    earned = share_earned(attribution, service, years_left, threshold)
    earned_next = share_earned(attribution, service + coming_year, years_left - coming_year, threshold)
    return Figures(pvfb, pvfb * earned, pvfb * (earned_next - earned))
