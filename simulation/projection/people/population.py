"""The members and pensioners that a projection starts from, made ready for the simulator of careers.

Besides the simulator's own columns, a table of people has:

    birth_month   The month of birth, numbered as in common/months.py.
    _age_origin   The month from which ages count: that of birth for somebody born on the 1st, and else the next.
    _category     The position of the person's category among the population's.
"""

from dataclasses import dataclass
from datetime import date

import numpy as np
import pandas as pd

from sojourn.common.months import (
    MONTHS_A_QUARTER,
    MONTHS_A_YEAR,
    QUARTERS_A_YEAR,
    day_of_month,
    month_of_day,
    period_start,
    quarter_number,
    year_of_month,
)
from sojourn.common.notices import Notice
from sojourn.records.audit import Audit
from sojourn.records.careers.covariates import NO_CHILD, Needs
from sojourn.records.careers.grids import CATEGORIES
from sojourn.records.careers.periods import QUARTERS
from sojourn.records.files.sources import Source
from sojourn.records.pensions.members import complete_past_service, read_workers
from sojourn.records.pensions.pensioners import Pensioners, read_pensioners
from sojourn.settings.careers import PanelReading
from sojourn.settings.projection import Earnings
from sojourn.settings.reading import Reading
from sojourn.simulation.careers.draws import keys_of, salted
from sojourn.simulation.careers.model import LAST_AGE, Model, quarter_of_birthday
from sojourn.simulation.careers.people import conform_covariates, read_people, starting_people
from sojourn.simulation.projection.messages import scenarios as messages

# A worker's covariates that the simulation itself gives, and those that are read whether or not the laws use them.
_SIMULATED_COVARIATES = ("state", "age", "period", "duration", "young_child")
_ALWAYS_READ = ("sex", "category", "earnings", "children")
# The simulation does not use these, and a whole scheme has millions of rows.
_UNUSED_COLUMNS = (
    "birth_date",
    "entry_date",
    "grade_date",
    "step_date",
    "last_birth_date",
    "bonus_rate",
    "_person",
    "_period",
    "_line",
)


@dataclass(frozen=True, eq=False)
class Population:
    """The members at the start.

    Attributes:
        members: A row a person, as the simulator of careers takes them.
        categories: The names of their categories, such as A, B and C. There may be none.
        audit: Where each row of the file went.
        rejected: The rows that could not be used.
        notices: The warnings about the file.
    """

    members: pd.DataFrame
    categories: tuple[str, ...]
    audit: Audit
    rejected: pd.DataFrame
    notices: list[Notice]


def load_civil_servants(source: Source, model: Model, start: int, until: int, reading: PanelReading) -> Population:
    """The civil servants of the last quarter of the year `start`, to be simulated up to the quarter `until`."""
    quarter = quarter_number(start, 4)
    to_the_start = reading.model_copy(update={"observed_to": date(start, 12, 31)})
    panel = read_people(source, model, to_the_start, snapshot=quarter)
    members = starting_people(panel, model, quarter, until)
    past_service_notices = complete_past_service(members, panel, quarter)
    prepare(members)
    return Population(
        members=members,
        categories=CATEGORIES,
        audit=panel.audit,
        rejected=panel.rejected,
        notices=[*panel.notices, *past_service_notices],
    )


def load_workers(
    source: Source, model: Model, earnings: Earnings, start: int, until: int, reading: PanelReading
) -> Population:
    """The people of any age who are alive at the start. Each whole career is simulated, from its beginning."""
    if model.per_year != QUARTERS_A_YEAR:
        raise messages.laws_not_quarterly()
    for state in (earnings.first_state, *earnings.states):
        if state not in model.states:
            raise messages.unknown_earnings_state(state, model.states)

    not_further = (*_SIMULATED_COVARIATES, *model.needs.counters, *_ALWAYS_READ)
    further_kinds = {name: kind for name, kind in model.needs.kinds.items() if name not in not_further}
    further_covariates = Needs(further_kinds, levels=model.needs.levels)
    panel = read_workers(source, further_covariates, start, reading)
    ids = panel.ids.take(panel.rows["_person"].to_numpy()).to_numpy(zero_copy_only=False)
    members = panel.rows.assign(_weight=panel.rows.get("_weight", 1.0), _key=keys_of(ids))

    # The career laws may spell the sexes their own way, while mortality and pensions need F and M.
    sex = members["sex"]
    conform_covariates(members, model, panel.audit.name, panel.notices)
    members["_sex_in_laws"] = members["sex"]
    members["sex"] = sex

    prepare(members)
    return Population(
        members=at_start_of_career(members, model, earnings, until),
        categories=tuple(members["category"].cat.categories) if "category" in members else (),
        audit=panel.audit,
        rejected=panel.rejected,
        notices=panel.notices,
    )


def load_pensioners(source: Source, start: int, categories: tuple[str, ...], reading: Reading) -> Pensioners:
    """The pensioners at the end of the year `start`, with the columns that the draws of their deaths need."""
    last_day = QUARTERS.last_days(np.array(quarter_number(start, 4)))
    # The user's names of columns, sheet and filters are those of the file of members.
    plain_reading = reading.for_side_file().model_copy(update={"max_rejected": reading.max_rejected})
    pensioners = read_pensioners(source, float(last_day), categories, plain_reading)

    people = pensioners.people
    _add_birth_months(people)
    # A pensioner must not share the draws of a member who has the same identifier.
    people["_key"] = salted(keys_of(people.pop("_id").astype(str).to_numpy()), "pensioner")
    people["_category"] = people["category"].cat.codes
    return pensioners


def prepare(people: pd.DataFrame) -> None:
    """Add the projection's own columns, and drop those that it does not use. The table is changed in place."""
    _add_birth_months(people)
    people["_category"] = people["category"].cat.codes if "category" in people else np.int8(0)
    for name in _UNUSED_COLUMNS:
        if name in people:
            del people[name]


def _add_birth_months(people: pd.DataFrame) -> None:
    """Add two columns to `people`, both in months counted from January 1970.

        birth_month = the month that holds the date of birth
        _age_origin = that month for somebody born on the 1st, and the next for anybody else

    So on the first day of month m, a person's age is m − _age_origin whole months.
    """
    birth_dates = people["birth_date"].to_numpy()
    months = month_of_day(birth_dates).astype(np.int32)
    people["birth_month"] = months
    people["_age_origin"] = np.where(day_of_month(birth_dates) == 1, months, months + 1)


def at_start_of_career(people: pd.DataFrame, model: Model, earnings: Earnings, until: int) -> pd.DataFrame:
    """Workers in the first quarter of their career, which opens the year in which they turn `start_age`.

        _first = first quarter of the year (year of birth + start age)
        age    = (3 × (_first + 1) − _age_origin) / 12, in years, at the end of that quarter
        _until = min(until, quarter of the 70th birthday + 1), the first quarter that is not simulated

    Months and quarters count from January 1970, and `_age_origin` is the month from which age counts. `period` is the
    start of the first quarter as a year, and `duration` is the quarters spent in the state. `_fresh` tells the
    simulator that these values are those of the first quarter itself, and not of the one before.
    """
    first_quarter = quarter_number(year_of_month(people["birth_month"]) + earnings.start_age)
    age_at_quarter_end = (MONTHS_A_QUARTER * (first_quarter + 1) - people["_age_origin"]) / MONTHS_A_YEAR
    first_state = np.full(len(people), model.states.index(earnings.first_state))
    # A counter of the time spent in some states includes this first quarter.
    counters = {name: 1.0 if earnings.first_state in states else 0.0 for name, states in model.needs.counters.items()}
    return people.assign(
        state=pd.Categorical.from_codes(first_state, model.states),
        age=age_at_quarter_end,
        period=period_start(first_quarter, QUARTERS_A_YEAR),
        duration=1.0,
        child_age=NO_CHILD,
        **counters,
        _first=first_quarter,
        _until=np.minimum(until, quarter_of_birthday(people["birth_month"], LAST_AGE) + 1),
        _fresh=True,
    )
