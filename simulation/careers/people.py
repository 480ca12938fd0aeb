"""Those whom a simulation starts from, and those who join later."""

import numpy as np
import pandas as pd

from sojourn.common.calendar_arrays import to_datetimes
from sojourn.common.errors import InputError, quoted
from sojourn.common.notices import Notice
from sojourn.common.phrases import Phrase
from sojourn.records.careers.civil import COUNTERS, FLAG, OWN, SEXES, STATES, describe_grades, read_careers
from sojourn.records.careers.covariates import NO_CHILD, YOUNG, in_whole_years, read_states
from sojourn.records.careers.panel import Panel
from sojourn.records.careers.periods import QUARTERS
from sojourn.records.files.sources import Source
from sojourn.records.tables.keys import Keys
from sojourn.settings.careers import PanelReading
from sojourn.simulation.careers.draws import keys_of, numbered, salted, uniform
from sojourn.simulation.careers.engine import LAST_AGE, Model

_FIRST_JOB = 16


def read_people(source: Source, model: Model, settings: PanelReading, snapshot: int | None = None) -> Panel:
    names = {12: "month", 4: "quarter", 1: "year"}
    settings = settings.model_copy(update={"frequency": settings.frequency or names.get(model.per_year or 0)})
    if model.grids:
        return read_careers(source, model.grids.grades, model.grids.steps, model.needs, settings, snapshot=snapshot)
    panel = read_states(source, model.needs, model.states, settings)
    if model.per_year and panel.calendar.per_year != model.per_year:
        raise InputError(f"The laws are by {names[model.per_year]}, and the periods of {panel.audit.name} are not.")
    return panel


def starting(panel: Panel, model: Model, period: int, until: int) -> pd.DataFrame:
    """The people of one period, as the engine takes them. Each must have every covariate, at a level that the laws
    know.
    """
    rows = np.flatnonzero(panel.rows["_period"] == period)
    if not len(rows):
        raise InputError(f"{panel.audit.name} has nobody in {panel.calendar.label(period)}.")
    people = panel.rows if len(rows) == len(panel.rows) else panel.rows.iloc[rows].reset_index(drop=True)
    known_covariates(people, model, panel.audit.name, panel.notices)
    if "age" in people and "birth_date" not in people and in_whole_years(people["age"], model.per_year):
        text = Phrase(
            "age is in whole years, so everybody has the same birthday, and is half a year too young at a threshold. "
            "Give birth_date.",
            "age est en années entières : tous ont le même anniversaire, et six mois de moins face à un seuil. "
            "Donnez birth_date.",
        )
        panel.notices.append(Notice("whole-ages", text))
    people["_key"] = keys_of(panel.ids.take(people["_person"].to_numpy()).to_numpy(zero_copy_only=False))
    people["_weight"] = people.get("_weight", 1.0)
    people["_first"], people["_until"], people["_fresh"] = np.int32(period + 1), np.int32(until), False
    if "birth_date" in people and panel.calendar.dated:
        people["birth_month"] = to_datetimes(people["birth_date"].to_numpy()).astype("M8[M]").astype(np.int32)
    if model.grids:
        people["_until"] = np.minimum(until, (people["birth_month"] + 12 * LAST_AGE) // 3 + 1)
    return people


def known_covariates(people: pd.DataFrame, model: Model, file: str, notices: list[Notice]) -> None:
    """Spell each category as the laws do."""
    outside = {}
    for name, feature in {
        each.name: each for law in model.laws.values() for each in law.features if each.name in people
    }.items():
        if (empty := people[name].isna()).any():
            raise InputError(f"{file}, line {people['_line'][empty].iloc[0]}: {name} is empty, and the laws need it.")
        if not feature.levels:
            outside[name] = int(feature.outside(people).sum())
        elif not (model.grids and name in OWN):
            keys, used = Keys.of(name, feature.levels, literal=True), people[name].cat.remove_unused_categories()
            found = {value: keys.find({name: value}) for value in used.cat.categories}
            for value in (value for value, places in found.items() if len(places) != 1):
                raise InputError(
                    f"{file}, line {people['_line'][used == value].iloc[0]}: the laws do not know the {name} "
                    f"'{value}'. They have {quoted(feature.levels)}."
                )
            people[name] = pd.Categorical.from_codes(
                np.array([places[0] for places in found.values()])[used.cat.codes], feature.levels
            )
    if beyond := [f"{name}: {count:,}" for name, count in outside.items() if count > len(people) / 100]:
        text = Phrase(
            "Some people start outside the fitted range ({names}), and are read as at its edge.",
            "Des personnes partent hors du domaine ajusté ({names}) : lecture à sa limite.",
            names=beyond,
        )
        notices.append(Notice("outside-range", text))


def copied(people: pd.DataFrame, copies: int) -> pd.DataFrame:
    """The first copy keeps the person's own draws."""
    if copies == 1:
        return people
    keys = people["_key"].to_numpy()
    others = (salted(keys, "copy", number) for number in range(1, copies))
    many = people.loc[people.index.repeat(copies)].reset_index(drop=True)
    return many.assign(
        _key=np.column_stack([keys, *others]).ravel(),
        _weight=many["_weight"] / copies,
        _copy=np.tile(np.arange(copies), len(people)),
    )


def check_entrants(model: Model) -> None:
    if model.entrants is None:
        raise InputError(
            "The bundle has no law of entrants. Fit it on records that show people joining, or ask for none."
        )
    if extra := [
        name
        for name in model.needs.kinds
        if name not in (*OWN, *COUNTERS, *model.needs.counters, "duration", "young_child", "period")
    ]:
        raise InputError(
            f"The laws use {quoted(extra)}, which the law of entrants does not draw. Fit without, or ask for no "
            f"entrants."
        )


def entrants(model: Model, years: np.ndarray, numbers: np.ndarray, until: int, seed: object) -> pd.DataFrame:
    """The people of these numbers among those who join in these years, at the start of any of its quarters."""
    assert model.entrants
    assert model.grids
    keys = numbered(years, numbers)
    own = salted(keys, seed)
    people = model.entrants.draw(len(keys), lambda trait: uniform(own, trait))
    first = (years - 1970) * 4 + (4 * uniform(own, "quarter")).astype(int)
    born = np.floor(QUARTERS.last_days(first) - (people["age"].to_numpy() + uniform(own, "birthday")) * 365.25)
    for name, levels in (("sex", SEXES), ("grade", model.grids.names), ("part_time", FLAG), ("active_category", FLAG)):
        people[name] = pd.Categorical(people[name], levels)
    young = (people["young_child"] > 0) & (people["children"] > 0)
    age = (QUARTERS.last_days(first) - born) / 365.25
    other = np.minimum(people["other_quarters"], np.floor(4 * np.maximum(age - 0.25 - _FIRST_JOB, 0)))
    people = people.assign(
        state=pd.Categorical.from_codes(np.zeros(len(keys), dtype=int), STATES),
        birth_date=born,
        birth_month=to_datetimes(born).astype("M8[M]").astype(np.int32),
        entry_date=QUARTERS.last_days(first - 1) + 1,
        age=age,
        entry_age=age - 0.25,
        period=1970 + first / 4,
        other_quarters=other,
        quarters_before_20=np.minimum(people["quarters_before_20"], other),
        child_age=np.where(young, np.floor(4 * YOUNG * uniform(own, "child")) / 4, NO_CHILD),
        young_child=young * 1.0,
        **dict.fromkeys(("duration", "time_in_grade", "time_in_step", "_weight"), 1.0),
        **{name: float(STATES[0] in states) for name, states in model.needs.counters.items()},
    )
    describe_grades(people, model.grids.grades)
    last = np.minimum(until, (people["birth_month"] + 12 * LAST_AGE) // 3 + 1)
    return people.assign(_key=keys, _first=first, _until=last, _fresh=True, _number=numbers)
