"""Those who join the civil service during a simulation."""

import numpy as np
import pandas as pd

from sojourn.common.days import YEAR
from sojourn.common.months import QUARTERS_A_YEAR, month_of_day, period_start, quarter_number
from sojourn.records.careers.civil import ACTIVITY, COUNTERS, FLAG, MODEL_VARIABLES, SEXES, STATES, describe_grades
from sojourn.records.careers.covariates import NO_CHILD, YOUNG_CHILD_AGE
from sojourn.records.careers.periods import QUARTERS
from sojourn.simulation.careers import messages
from sojourn.simulation.careers.draws import entrant_keys, salted, uniform
from sojourn.simulation.careers.model import LAST_AGE, Model, quarter_of_birthday

# No quarter is earned before this age, when compulsory schooling ends.
_FIRST_JOB_AGE = 16
_QUARTER_IN_YEARS = 1 / QUARTERS_A_YEAR


def check_entrants(model: Model) -> None:
    """Refuse a model that has no law of entrants, or whose laws read a covariate that an entrant would not have."""
    if model.entrants is None:
        raise messages.no_entrant_law()
    needs = model.needs
    known = (*MODEL_VARIABLES, *COUNTERS, *needs.counters, "duration", "young_child", "period")
    not_drawn = [name for name in needs.kinds if name not in known]
    if not_drawn:
        raise messages.covariates_not_drawn(not_drawn)


def draw_entrants(model: Model, years: np.ndarray, numbers: np.ndarray, until: int, seed: object) -> pd.DataFrame:
    """Entrants, as `Engine` takes them, to be simulated up to the quarter `until`. See docs/civil-service.md.

    Entrant i is the one of number `numbers[i]` among those who join in `years[i]`. Their traits come from the law of
    entrants. They join in activity, on the first day of a quarter that is drawn evenly among the four.

    With u a uniform draw between 0 and 1, and quarters numbered in sequence:

        _first = the first quarter of the year of entry + ⌊4 × u⌋
        _until = min(until, the quarter of the 70th birthday + 1)

    Each has a weight of 1. Every draw depends only on the seed, the year, the number and the name of what is drawn.
    """
    assert model.entrants
    assert model.grids
    keys = entrant_keys(years, numbers)
    seeded_keys = salted(keys, seed)
    people = model.entrants.draw(len(keys), lambda trait: uniform(seeded_keys, trait))
    levels = {"sex": SEXES, "grade": model.grids.names, "part_time": FLAG, "active_category": FLAG}
    for name, names_of_levels in levels.items():
        people[name] = pd.Categorical(people[name], names_of_levels)

    first_quarter = quarter_number(years) + (QUARTERS_A_YEAR * uniform(seeded_keys, "quarter")).astype(int)
    _add_dates(people, first_quarter, seeded_keys)
    _cap_earlier_quarters(people)
    _add_youngest_child(people, seeded_keys)

    people["state"] = pd.Categorical.from_codes(np.full(len(keys), ACTIVITY), STATES)
    # Times include the current quarter, which is spent in activity.
    for name in ("duration", "time_in_grade", "time_in_step"):
        people[name] = 1.0
    for name, counted_states in model.needs.counters.items():
        people[name] = 1.0 if STATES[ACTIVITY] in counted_states else 0.0
    describe_grades(people, model.grids.grades)
    return people.assign(
        _weight=1.0,
        _key=keys,
        _first=first_quarter,
        _until=np.minimum(until, quarter_of_birthday(people["birth_month"], LAST_AGE) + 1),
        _fresh=True,
        _number=numbers,
    )


def _add_dates(people: pd.DataFrame, first_quarter: np.ndarray, keys: np.ndarray) -> None:
    """Turn the whole age that was drawn into a date of birth and an exact age, at the end of the first quarter.

        birth date = last day of the first quarter − (whole age + a uniform draw) × 365.25, rounded down to a day
        age        = (last day of the first quarter − birth date) / 365.25
        entry date = first day of that quarter
        entry age  = age − 1/4

    Dates are day numbers, and ages are in years. `birth_month` counts months from January 1970. `period` is the start
    of the quarter as a year with decimals, such as 2025.5.
    """
    last_day = QUARTERS.last_days(first_quarter)
    birth_day = np.floor(last_day - (people["age"].to_numpy() + uniform(keys, "birthday")) * YEAR)
    people["birth_date"] = birth_day
    people["birth_month"] = month_of_day(birth_day).astype(np.int32)
    people["entry_date"] = QUARTERS.last_days(first_quarter - 1) + 1
    people["age"] = (last_day - birth_day) / YEAR
    people["entry_age"] = people["age"] - _QUARTER_IN_YEARS
    people["period"] = period_start(first_quarter, QUARTERS_A_YEAR)


def _cap_earlier_quarters(people: pd.DataFrame) -> None:
    """Traits are drawn by bands of age, so the quarters earned before joining may be more than the age allows.

        other quarters ≤ 4 × max(age at entry − 16, 0), rounded down
        quarters before 20 ≤ other quarters

    The other quarters are those earned in other schemes. The age at entry, in years, must already be known.
    """
    years_since_first_job = np.maximum(people["entry_age"] - _FIRST_JOB_AGE, 0)
    people["other_quarters"] = np.minimum(people["other_quarters"], np.floor(QUARTERS_A_YEAR * years_since_first_job))
    people["quarters_before_20"] = np.minimum(people["quarters_before_20"], people["other_quarters"])


def _add_youngest_child(people: pd.DataFrame, keys: np.ndarray) -> None:
    """Draw the age in years of each entrant's youngest child, evenly among the twelve quarters under three.

        child age = ⌊4 × 3 × u⌋ / 4,  with u uniform between 0 and 1

    That is for one who was drawn with a young child and has children. Anybody else takes 99, which stands for none.
    """
    has_young_child = (people["young_child"] > 0) & (people["children"] > 0)
    age_in_quarters = np.floor(QUARTERS_A_YEAR * YOUNG_CHILD_AGE * uniform(keys, "child"))
    people["child_age"] = np.where(has_young_child, age_in_quarters / QUARTERS_A_YEAR, NO_CHILD)
    people["young_child"] = has_young_child.astype(float)
