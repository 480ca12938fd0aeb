"""The file of those who are already paid a pension when a projection starts."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np
import pandas as pd

from sojourn.common.days import YEAR
from sojourn.common.notices import Notice
from sojourn.records.audit import Audit
from sojourn.records.careers.civil import SEXES
from sojourn.records.careers.covariates import among_known
from sojourn.records.careers.panel import read_weights
from sojourn.records.cells.headers import WantedColumns
from sojourn.records.cells.vocabulary.careers import PENSION_KINDS
from sojourn.records.census.staff_columns import instalments_a_year
from sojourn.records.claims.bare_years import read_dates
from sojourn.records.claims.snapshots import keep_one_row_each
from sojourn.records.files.sources import Source
from sojourn.records.messages.reasons import not_positive
from sojourn.records.pensions.messages import members as messages
from sojourn.records.reader import Records
from sojourn.settings.reading import Condition, Reading, SideReading

KINDS = tuple(PENSION_KINDS)
_COLUMNS = ("person_id", "birth_date", "sex", "pension", "kind", "category", "weight", "death_date")
_YOUNGEST = 16
_OLDEST = 120
# If half the pensions are below this, they are likely monthly.
_LOW_YEARLY_PENSION = 2500
# If half are above this, they are likely in cents.
_HIGH_YEARLY_PENSION = 200_000


class Pensioners(NamedTuple):
    """A file of pensioners, read.

    Attributes:
        people: A row a pensioner, with `birth_date` as a day number, the yearly `pension`, `sex`, `kind`, `category`,
            `_weight`, and `_id`, which is the identifier or else the line of the file.
        audit: Where each row of the file went.
        rejected: The rows that could not be used.
        notices: The warnings about the file.
    """

    people: pd.DataFrame
    audit: Audit
    rejected: pd.DataFrame
    notices: list[Notice]


def read_pensioners(source: Source, today: float, categories: Sequence[str], reading: Reading) -> Pensioners:
    """The pensioners on the day number `today`. Each has one of the members' `categories`, or none.

        age     = (today − birth date) / 365.25, in years
        pension = the file's × the instalments a year that its header states

    A row is rejected if that age is outside 16 to 120, or if its pension, in euros a year, is not positive. A median
    pension under 2,500 looks monthly, and one over 200,000 in cents: either gets a warning.
    A row weighs 1 unless the file gives a weight. Those who have died by `today` are left outside.
    """
    records = _open_file(source, reading)
    records.require("birth_date", "sex", "pension")
    keep_one_row_each(records, "person_id", is_a_stock=True)
    kinds = _kinds(records)
    _set_the_dead_aside(records, today, is_survivor=np.asarray(kinds == "survivor"))
    birth_dates = read_dates(records, "birth_date", required=["birth_date"])["birth_date"]
    pensions = records.numbers("pension", required=["pension"])["pension"] * instalments_a_year(records)
    ages = (today - birth_dates) / YEAR
    records.reject((ages < _YOUNGEST) | (ages > _OLDEST), "birth_date", messages.implausible_pensioner_age())
    records.reject(pensions <= 0, "pension", not_positive("pension"))

    people = pd.DataFrame({"_weight": 1.0, "birth_date": birth_dates, "pension": pensions})
    people["sex"] = among_known(records, "sex", records.words("sex"), {sex: [sex] for sex in SEXES})
    people["kind"] = kinds
    people["category"] = _categories(records, categories)
    people = people.assign(**read_weights(records))
    people["_id"] = records.cells("person_id").to_numpy() if "person_id" in records else _distinct_lines(records)
    audit, rejected = records.close()
    people = people[records.in_use].reset_index(drop=True)

    notices = list(records.notices)
    if "kind" not in records:
        notices.append(messages.no_pension_kind(records.name))
    median = people["pension"].median()
    if median < _LOW_YEARLY_PENSION:
        notices.append(messages.pensions_look_monthly(records.name, _LOW_YEARLY_PENSION))
    elif median > _HIGH_YEARLY_PENSION:
        notices.append(messages.pensions_look_like_cents(records.name, _HIGH_YEARLY_PENSION))
    return Pensioners(people=people, audit=audit, rejected=rejected, notices=notices)


def _open_file(source: Source, reading: Reading) -> Records:
    """The file, under the settings of the members' file, but for `--column` and `--sheet`, which do not reach it.

    A `--where` applies if the pensioners have its column too. Otherwise they are all kept, under a warning.
    """
    settings = {key: getattr(reading, key) for key in Reading.model_fields}
    unfiltered = SideReading.parse(settings | {"column": {}, "sheet": None, "where": ()})
    records = Records(source, _COLUMNS, unfiltered)
    shared = []
    notices = []
    for text in reading.where:
        header = Condition.parse(text).header
        if header in records or WantedColumns([header]).fields_in(records.grid.headers):
            shared.append(text)
        else:
            notices.append(messages.pensioners_not_filtered(records.name, header))
    if shared:
        records = Records(source, _COLUMNS, unfiltered.model_copy(update={"where": tuple(shared)}))
    records.notices += notices
    return records


def _set_the_dead_aside(records: Records, today: float, is_survivor: np.ndarray) -> None:
    """On the row of a survivor, a date of death may be that of the spouse: the row is kept, under a warning."""
    has_past_death = records.in_use & (read_dates(records, "death_date")["death_date"] <= today)
    dead = has_past_death & ~is_survivor
    if dead.any():
        records.notices.append(
            messages.dead_pensioners(records.name, records.line(int(dead.argmax())), int(dead.sum()))
        )
        records.set_aside(dead, "outside", messages.died_before_start())
    doubtful = has_past_death & is_survivor
    if doubtful.any():
        first = records.line(int(doubtful.argmax()))
        records.notices.append(messages.survivors_may_be_dead(records.name, first, int(doubtful.sum())))


def _distinct_lines(records: Records) -> np.ndarray:
    """The line of each row, counted on from one sheet to the next, so that no two pensioners share their draws."""
    return records.grid.lines + records.origin_of_row.astype(np.int64) * int(records.grid.lines.max())


def _kinds(records: Records) -> pd.Categorical:
    """An empty cell is a pension for old age."""
    spellings = {kind: [kind] for kind in KINDS}
    spellings["old_age"].append("")
    return among_known(records, "kind", records.words("kind"), spellings)


def _categories(records: Records, categories: Sequence[str]) -> pd.Categorical:
    """The last category is the empty one. If the members have no categories, the column is not read."""
    if not categories:
        return pd.Categorical.from_codes(np.zeros(len(records), dtype=int), [""])
    spellings = {name: [name] for name in (*categories, "")}
    return among_known(records, "category", records.words("category"), spellings)
