"""The periods that `simulate` covers, and everybody whom it follows through them."""

import numpy as np
import pandas as pd

from sojourn.common.months import QUARTERS_A_YEAR, quarter_of_year
from sojourn.records.careers.civil import PAID
from sojourn.records.careers.panel import Panel
from sojourn.settings.careers import SimulateSettings
from sojourn.simulation.careers import messages
from sojourn.simulation.careers.entrants import check_entrants, draw_entrants
from sojourn.simulation.careers.model import LAST_AGE, Model, quarter_of_birthday
from sojourn.simulation.careers.people import starting_people, with_copies

MAX_PEOPLE = 20_000_000
MAX_ROWS_WRITTEN = 2_000_000_000
# A last period with less than this share of the people of the fullest is taken for a few stray rows.
_NEARLY_EMPTY = 0.25
# The `_person` of an entrant, who has no row in the panel.
_NOT_IN_PANEL = -1


def periods_of(panel: Panel, model: Model, settings: SimulateSettings) -> np.ndarray:
    """The numbers of the periods from the start to start + count, both included. All but the start are simulated.

    The start is `--start`, or else the panel's last period. The count is `--periods`, or else the periods from the
    start to the end of the panel. If that is 0, civil servants are followed to the end of a year by which all those of
    the start are 70:

        count = quarters left in the start's year + 4 × ⌈70 − the youngest age in the last period⌉

    A model is of civil servants if it has pay `grids`. Its periods are quarters, and ages are in years.
    """
    last = int(panel.rows["_period"].max())
    if settings.start:
        start = panel.calendar.parse(settings.start, "--start")
    else:
        _check_last_period_is_full(panel, last)
        start = last
    count = settings.periods if settings.periods else max(last - start, 0)
    if count == 0 and model.grids:
        youngest_age = panel.rows["age"][panel.rows["_period"] == last].min()
        quarters_left_in_year = QUARTERS_A_YEAR - quarter_of_year(start)
        count = quarters_left_in_year + QUARTERS_A_YEAR * int(np.ceil(LAST_AGE - youngest_age))
    if count <= 0:
        raise messages.periods_needed()
    return np.arange(start, start + count + 1)


def _check_last_period_is_full(panel: Panel, last: int) -> None:
    """Refuse a panel whose last period has under a quarter of the rows of its fullest one.

    One mistyped period would otherwise start the simulation from one person. The message names the latest period that
    has at least half the rows of the fullest.
    """
    headcounts = panel.rows["_period"].value_counts()
    if headcounts[last] >= _NEARLY_EMPTY * headcounts.max():
        return
    last_full_period = headcounts.index[headcounts >= headcounts.max() / 2].max()
    raise messages.last_period_nearly_empty(
        place=panel.place(int(panel.rows["_period"].argmax())),
        period=panel.calendar.label(last),
        people=headcounts[last],
        most_people=headcounts.max(),
        full_period=panel.calendar.label(last_full_period),
    )


def population_of(panel: Panel, model: Model, periods: np.ndarray, settings: SimulateSettings) -> pd.DataFrame:
    """The starting people with their copies, then the entrants, as `Engine` takes them.

    Entrants weigh about as much as a starting career does:

        entrants drawn a year = entrants a year / mean weight of a starting career, rounded up
        weight of each = entrants a year / entrants drawn a year

    The further column `_exit` is the first period in which a person is no longer counted: for a civil servant, the
    quarter in which they reach `--exit-age`. Their career is still drawn beyond it.

    A starting career is one of the `--copies` of a person, and has an equal part of their weight. The entrants a year
    are `--entrants`, or else the fitted rate of entry × the weighted headcount in paid positions at the start. Only the
    civil service has entrants. In a year that is simulated in part, those who would join outside that part are dropped.
    """
    until = int(periods[-1]) + 1
    people = starting_people(panel, model, int(periods[0]), until)
    years = np.unique(panel.calendar.years(periods[1:]))
    entrants_a_year = _entrants_a_year(people, model, settings)
    mean_weight = people["_weight"].mean() / settings.copies
    if not mean_weight > 0:
        raise messages.every_weight_zero(panel.audit.name)
    drawn_a_year = int(np.ceil(entrants_a_year / mean_weight))

    size = len(people) * settings.copies + drawn_a_year * len(years)
    if size > MAX_PEOPLE or (settings.careers and size * len(periods) > MAX_ROWS_WRITTEN):
        raise messages.simulation_too_large(size, len(periods) - 1, MAX_PEOPLE, MAX_ROWS_WRITTEN)

    people = with_copies(people, settings.copies)
    if drawn_a_year > 0:
        numbers = np.tile(np.arange(drawn_a_year), len(years))
        entrants = draw_entrants(model, years.repeat(drawn_a_year), numbers, until, settings.seed)
        # The first and last years may be simulated in part only.
        entrants = entrants[entrants["_first"].between(periods[1], periods[-1])]
        entrants = entrants.assign(_weight=entrants_a_year / drawn_a_year, _person=_NOT_IN_PANEL)
        if "_copy" in people:
            entrants = entrants.assign(_copy=0)
        people = pd.concat([people, entrants], ignore_index=True)
    people["_exit"] = quarter_of_birthday(people["birth_month"], settings.exit_age) if model.grids else until
    return people


def _entrants_a_year(people: pd.DataFrame, model: Model, settings: SimulateSettings) -> float:
    """The number given by `--entrants`; or else the fitted rate of entry times the paid headcount of the start."""
    if not model.grids or settings.entrants == 0:
        return 0.0
    check_entrants(model)
    if settings.entrants is not None:
        return settings.entrants
    assert model.entrants
    paid_headcount = people["_weight"][people["state"].isin(PAID)].sum()
    return model.entrants.rate * paid_headcount
