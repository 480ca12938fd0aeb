"""Durations and benefits that do not seem to be in days. See docs/claims.md and docs/reserves.md."""

import re

import numpy as np

from sojourn.records.cells.text import fold, plain_form
from sojourn.records.claims.messages import doubts as messages
from sojourn.records.claims.spells import Spells
from sojourn.records.reader import Records
from sojourn.settings.maintenance import MaintenanceSettings

# Words of a header that name a longer time than a day.
_MONTHLY = ("mois", "mensuel", "mensuelle", "mensuels", "mensuelles", "month", "months", "monthly")
_YEARLY = ("an", "ans", "annee", "annees", "annuel", "annuelle", "year", "years", "yearly", "annual")
_WEEKLY = ("semaine", "semaines", "sem", "hebdo", "hebdomadaire", "hebdomadaires", "week", "weeks", "weekly", "wk")
_QUARTERLY = ("trimestre", "trimestres", "trim", "trimestriel", "trimestrielle", "quarter", "quarterly")
_DAILY = ("jour", "jours", "journalier", "journaliere", "day", "days", "daily")
# A header that holds this says what time an amount is for. Without it, "année" or "mois" may only say when it was paid.
_SAYS_A_RATE = re.compile(
    r"mensuel|annuel|trimestriel|hebdo|\bsem|\bweek|ly\b|annual|(/|\bpar |\bper |\() ?[a-z]+\b(?! \d)"
)

# Incapacity lasts up to 36 months, and an invalidity seldom 40 years. In days, a book of claims goes far beyond.
_MOST_MONTHS_OR_YEARS = 40
_FEWEST_CLAIMS = 30
_FEWEST_DURATIONS = 10

# 500 a day is 180,000 a year, or nearly four times the French social security ceiling.
_HIGH_DAILY_BENEFIT = 500
# Under a header that speaks of a month or a year, less is enough to doubt: this is 1.5 times that ceiling.
_HIGH_UNDER_A_DOUBTFUL_HEADER = 200
# No contract covers pay of this much a day, which is over fifteen times that ceiling.
_IMPOSSIBLE_DAILY_BENEFIT = 2_000
# An annuity is about the daily benefit that it follows, and a month has thirty days.
_HIGH_RATIO_OF_ANNUITY = 10


def header_words(records: Records, name: str) -> set[str]:
    """The words in the header of a field, in lower case and without accents."""
    header = records.grid.headers[records.positions[name]]
    return {fold(word) for word in re.split(r"[\W_]+", header)}


def is_headed_monthly(records: Records, name: str) -> bool:
    """Whether the header of a field speaks of months, and not of years."""
    words = header_words(records, name)
    return not words.isdisjoint(_MONTHLY) and words.isdisjoint(_YEARLY)


def _is_headed_in_longer_unit(records: Records, name: str) -> bool:
    words = header_words(records, name)
    return words.isdisjoint(_DAILY) and not words.isdisjoint((*_MONTHLY, *_YEARLY, *_WEEKLY, *_QUARTERLY))


def check_duration_unit(records: Records, spells: Spells, settings: MaintenanceSettings) -> None:
    """Warn if the durations of the `spells` in use seem to count months or years.

    They do if the header of `exit` says so. They also do if 30 claims or more, of 10 different lengths or more, all end
    by 40, unless the user has asked for periods short enough to show such a law.
    """
    expects_short_claims = settings.period < type(settings).model_fields["period"].default
    are_all_short = (
        not expects_short_claims
        and spells.exit.max() <= _MOST_MONTHS_OR_YEARS
        and spells.weight.sum() >= _FEWEST_CLAIMS
        and len(np.unique(spells.exit)) >= _FEWEST_DURATIONS
    )
    if _is_headed_in_longer_unit(records, "exit"):
        records.notices.append(messages.durations_not_in_days(records.name, None))
    elif are_all_short:
        records.notices.append(messages.durations_not_in_days(records.name, _MOST_MONTHS_OR_YEARS))


def check_benefit_unit(records: Records, name: str, amounts: np.ndarray, daily: np.ndarray | None = None) -> None:
    """Warn if a column of benefits seems to be by the week, the month or the year, or in cents, on the rows in use.

    The whole column is doubted if its header says so, if most of its positive amounts are over 500, or if most are over
    10 times the `daily` benefit of their row. Otherwise, single amounts over 2,000 are. A header such as "IJ du dernier
    mois" may only date the amount: it lowers the 500 to 200, and the amounts decide.
    """
    if name not in records:
        return
    is_given = records.in_use & (amounts > 0)
    header = records.grid.headers[records.positions[name]]
    names_longer_time = _is_headed_in_longer_unit(records, name)
    is_high = amounts > (_HIGH_UNDER_A_DOUBTFUL_HEADER if names_longer_time else _HIGH_DAILY_BENEFIT)
    if daily is not None:
        is_high |= (daily > 0) & (amounts > _HIGH_RATIO_OF_ANNUITY * daily)

    if names_longer_time and _SAYS_A_RATE.search(plain_form(header).replace("_", " ")):
        doubtful = is_given
    elif (is_given & is_high).sum() > is_given.sum() / 2:
        doubtful = is_given & is_high
    else:
        doubtful = is_given & (amounts > _IMPOSSIBLE_DAILY_BENEFIT)
    if doubtful.any():
        notice = messages.benefit_not_daily(
            records.name,
            records.line(int(doubtful.argmax())),
            name,
            header=header,
            rows=int(doubtful.sum()),
            total=int(is_given.sum()),
        )
        records.notices.append(notice)
