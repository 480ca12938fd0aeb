"""What the reports on careers call periods, segments and the terms of equations."""

from collections import Counter
from collections.abc import Sequence
from datetime import date

import numpy as np

from sojourn.bundle.design import Key, Part, Regressor, band_labels
from sojourn.common.career_names import CareerNames
from sojourn.common.days import to_date
from sojourn.common.months import MONTHS_A_YEAR, QUARTERS_A_YEAR
from sojourn.common.phrases import Phrase, Text, joined, labelled
from sojourn.records.careers.periods import Calendar

_PERIODS = {
    1: Phrase("year", "an"),
    QUARTERS_A_YEAR: Phrase("quarter", "trimestre"),
    MONTHS_A_YEAR: Phrase("month", "mois"),
}


def per_period(calendar: Calendar) -> Phrase:
    """The words after a rate, such as "per quarter"."""
    unit = _PERIODS.get(calendar.per_year or 0, Phrase("period", "période"))
    return Phrase("per {unit}", "par {unit}", unit=unit)


def period_title(calendar: Calendar, period: int) -> Text:
    """A period as each language writes it: 2020Q1 is "Q1 2020", and "T1 2020" in French."""
    year, _, quarter = calendar.label(period).partition("Q")
    if quarter:
        return Phrase("Q{quarter} {year}", "T{quarter} {year}", quarter=quarter, year=year)
    return year


def last_day(calendar: Calendar, period: int) -> date | None:
    """None if the periods have no dates."""
    return to_date(calendar.last_days(np.array([period]))[0]) if calendar.dated else None


def period_span(calendar: Calendar, first: int, last: int) -> Phrase:
    start = period_title(calendar, first)
    end = period_title(calendar, last)
    if not calendar.dated:
        return Phrase("from period {a} to period {b}", "de la période {a} à la période {b}", a=start, b=end)
    if calendar.per_year == QUARTERS_A_YEAR:
        return Phrase("from {a} to {b}", "du {a} au {b}", a=start, b=end)
    return Phrase("from {a} to {b}", "de {a} à {b}", a=start, b=end)


def term_title(regressor: Regressor, names: CareerNames) -> Text:
    """A column of a logit, in words.

    >>> age, band = Part("age", "value"), Part("children", "band", low=3)
    >>> str(term_title(Regressor("age^2:children[3+]", (age, age, band)), CareerNames(is_civil_service=True)))
    'age squared × number of children: 3 or more'
    """
    factors = [_factor_title(part, power, names) for part, power in Counter(regressor.parts).items()]
    return factors[0] if len(factors) == 1 else joined(*factors, between=" × ")


def _factor_title(part: Part, power: int, names: CareerNames) -> Text:
    """One covariate of a term, which the term has `power` times."""
    name = names.covariate(part.name)
    if part.form == "level":
        return labelled(name, names.level(part.name, part.level))
    if part.form == "band":
        if names.is_civil_service and part.name == "children" and part.low is not None and part.high == part.low + 1:
            return labelled(name, f"{part.low:g}")
        return labelled(name, _band_title(part.low, part.high))
    if part.form == "log":
        return Phrase("{name} (logarithm)", "{name} (logarithme)", name=name)
    if part.form == "log1p":
        return Phrase("{name} (logarithm of 1 + x)", "{name} (logarithme de 1 + x)", name=name)
    if power == 1:
        return name
    if power == 2:
        return Phrase("{name} squared", "{name} au carré", name=name)
    return Phrase("{name} to the power {n}", "{name} à la puissance {n}", name=name, n=power)


def _band_title(low: float | None, high: float | None) -> Phrase:
    if low is None:
        return Phrase("under {high:g}", "moins de {high:g}", high=high)
    if high is None:
        return Phrase("{low:g} or more", "{low:g} et plus", low=low)
    return Phrase("{low:g} to under {high:g}", "{low:g} à moins de {high:g}", low=low, high=high)


def segment_title(keys: Sequence[Key], labels: Sequence[str], names: CareerNames) -> Text:
    """A segment, from its label under each key. A band says which number it is of."""
    parts: list[Text] = []
    for key, label in zip(keys, labels, strict=True):
        if label in (band_labels(key.cuts) if key.cuts else ()):
            parts.append(joined(names.covariate(key.name), label))
        else:
            parts.append(names.level(key.name, label))
    return parts[0] if len(parts) == 1 else joined(*parts, between=", ")
