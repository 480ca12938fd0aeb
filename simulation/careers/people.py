"""The people whom a simulation starts from."""

import numpy as np
import pandas as pd

from sojourn.bundle.features import Feature
from sojourn.common.career_names import CareerNames
from sojourn.common.months import month_of_day
from sojourn.common.notices import Notice
from sojourn.records.careers.civil import MODEL_VARIABLES, read_careers
from sojourn.records.careers.history import in_whole_years
from sojourn.records.careers.panel import Panel, place_in_panel
from sojourn.records.careers.periods import FREQUENCIES
from sojourn.records.careers.states import read_states
from sojourn.records.files.sources import Sources
from sojourn.records.tables.keys import Keys
from sojourn.settings.careers import PanelReading
from sojourn.simulation.careers import messages
from sojourn.simulation.careers.draws import keys_of, salted
from sojourn.simulation.careers.model import LAST_AGE, Model, quarter_of_birthday

# A covariate is reported as outside its fitted range when it is so for more than one person in this many.
_RARELY_OUTSIDE = 100


def read_people(source: Sources, model: Model, settings: PanelReading, snapshot: int | None = None) -> Panel:
    """Read the records that a model needs, in periods of the length that it was fitted on.

    Records of civil servants that have neither periods nor spells are taken as of the quarter `snapshot`, if given.
    """
    if settings.frequency is None and model.per_year:
        settings = settings.model_copy(update={"frequency": FREQUENCIES.get(model.per_year)})
    if model.grids:
        return read_careers(source, model.grids.grades, model.grids.steps, model.needs, settings, snapshot=snapshot)
    panel = read_states(source, model.needs, model.states, settings)
    if model.per_year and panel.calendar.per_year != model.per_year:
        raise messages.other_frequency(panel.audit.name, FREQUENCIES[model.per_year])
    return panel


def starting_people(panel: Panel, model: Model, period: int, until: int) -> pd.DataFrame:
    """The people seen in one period, as `Engine` takes them, to be simulated from the next period up to `until`.

        _first  = period + 1
        _until  = until; for a civil servant, min(until, the quarter of the 70th birthday + 1)
        _weight = that of the records, or else 1
        _key    = a hash of the identifier, from which the person's random draws are made

    `_until` is the period after the last one simulated. `_fresh` is False, since none is an entrant. `birth_month`
    counts months from January 1970. Warnings join those of the panel.
    """
    rows = np.flatnonzero(panel.rows["_period"] == period)
    if len(rows) == 0:
        raise messages.nobody_in_period(panel.audit.name, panel.calendar.label(period))
    # A file of one period can be very large, so it is not copied.
    people = panel.rows if len(rows) == len(panel.rows) else panel.rows.iloc[rows].reset_index(drop=True)
    conform_covariates(people, model, panel.audit.name, panel.notices)
    if "age" in people and "birth_date" not in people and in_whole_years(people["age"], model.per_year):
        panel.notices.append(messages.whole_ages())

    ids = panel.ids.take(people["_person"].to_numpy())
    people["_key"] = keys_of(ids.to_numpy(zero_copy_only=False))
    people["_weight"] = people.get("_weight", 1.0)
    people["_first"] = np.int32(period + 1)
    people["_until"] = np.int32(until)
    people["_fresh"] = False
    if "birth_date" in people and panel.calendar.dated:
        people["birth_month"] = month_of_day(people["birth_date"].to_numpy()).astype(np.int32)
    if model.grids:
        people["_until"] = np.minimum(until, quarter_of_birthday(people["birth_month"], LAST_AGE) + 1)
    return people


def conform_covariates(people: pd.DataFrame, model: Model, file: str, notices: list[Notice]) -> None:
    """Check that everybody has each covariate, and spell each category as the laws do, in place.

    If many people have a number outside its fitted range, a warning is added to `notices`.
    """
    often_outside = {}
    for name, feature in model.features.items():
        if name not in people:
            continue
        is_empty = people[name].isna()
        if is_empty.any():
            raise messages.covariate_empty(place_in_panel(people, is_empty.argmax(), file), name)
        if feature.levels:
            # The reader of civil servants has already spelt the model's own variables.
            if not (model.grids and name in MODEL_VARIABLES):
                people[name] = _spelt_as_fitted(people, feature, file)
        else:
            outside = int(feature.outside(people).sum())
            if outside > len(people) / _RARELY_OUTSIDE:
                often_outside[name] = outside
    if often_outside:
        notices.append(messages.outside_fitted_range(often_outside, CareerNames(model.grids is not None)))


def _spelt_as_fitted(people: pd.DataFrame, feature: Feature, file: str) -> pd.Categorical:
    """A category, with the levels of the laws. Each value must match one of them, and only one."""
    name = feature.name
    fitted_levels = Keys.of(name, feature.levels, literal=True)
    column = people[name].cat.remove_unused_categories()
    codes = []
    for value in column.cat.categories:
        matches = fitted_levels.find({name: value})
        if len(matches) != 1:
            place = place_in_panel(people, (column == value).argmax(), file)
            raise messages.unknown_level(place, name, value, feature.levels)
        codes.append(matches[0])
    return pd.Categorical.from_codes(np.array(codes)[column.cat.codes], feature.levels)


def with_copies(people: pd.DataFrame, copies: int) -> pd.DataFrame:
    """Each person `copies` times in a row, numbered from 0 in `_copy`, each with the person's weight / copies.

    `_key` is the source of a person's random draws. The first copy keeps it. Each other mixes it with the copy's
    number, and so has independent draws.
    """
    if copies == 1:
        return people
    keys = people["_key"].to_numpy()
    keys_by_copy = [keys, *(salted(keys, "copy", number) for number in range(1, copies))]
    repeated = people.loc[people.index.repeat(copies)].reset_index(drop=True)
    return repeated.assign(
        _key=np.column_stack(keys_by_copy).ravel(),
        _weight=repeated["_weight"] / copies,
        _copy=np.tile(np.arange(copies), len(people)),
    )
