"""The projected unit credit method, one employee and one year of age at a time. It shares no code with Sojourn."""

from datetime import date
from math import floor


def years_between(start, end):
    def position(day):
        usual = date(2001, 3, 1) if (day.month, day.day) == (2, 29) else date(2001, day.month, day.day)
        return day.year * 365 + usual.timetuple().tm_yday

    return (position(end) - position(start)) / 365


def months_of(scale, service):
    months = threshold = 0
    for years, given in scale:
        if service >= years - 1e-9 and given > months:
            months, threshold = given, years
    return months, threshold


def share(attribution, service, left, threshold):
    if left < 1e-9:
        return 1.0
    if attribution == "service":
        return service / (service + left)
    if attribution == "accrual":
        return min(1, service / threshold)
    return max(0, threshold - left) / threshold


def value_one(person, day, rate, growth, turnover, mortality, retirement, scale, charges, attribution):
    """`rate` is a function of the term; `growth`, `turnover` and `mortality`, of the person and a whole age."""
    age, service = years_between(person["birth_date"], day), years_between(person["hire_date"], day)
    left, presence, salary = max(retirement - age, 0), 1.0, person["salary"]
    while age < retirement:
        whole = floor(age)
        step = min(whole + 1, retirement) - age
        presence *= ((1 - mortality(person, whole)) * (1 - turnover(person, whole))) ** step
        salary *= (1 + growth(person, whole)) ** step
        age = min(whole + 1, retirement)
    months, threshold = months_of(scale(person), service + left)
    if not months:
        return 0.0, 0.0, 0.0
    pvfb = months * salary / 12 * (1 + charges) * presence / (1 + rate(left)) ** left
    ahead = min(1, left)
    now, later = (
        share(attribution, service, left, threshold),
        share(attribution, service + ahead, left - ahead, threshold),
    )
    return pvfb, pvfb * now, pvfb * (later - now)
