"""The members that a projection starts from, and those who join it."""

from collections.abc import Iterator
from dataclasses import dataclass, replace
from datetime import date

import numpy as np
import pandas as pd

from sojourn.common.errors import InputError, quoted
from sojourn.common.notices import Notice
from sojourn.common.phrases import Phrase
from sojourn.records.audit import Audit
from sojourn.records.careers.civil import SEXES
from sojourn.records.careers.covariates import NO_CHILD, Needs, among_known, read_covariates
from sojourn.records.careers.grids import CATEGORIES
from sojourn.records.careers.panel import Columns, Panel, read_panel, read_weights
from sojourn.records.careers.periods import QUARTERS
from sojourn.records.census.reading import categorical
from sojourn.records.files.sources import Source
from sojourn.records.reader import Records
from sojourn.records.tables.keyed_tables import within
from sojourn.settings.careers import PanelReading
from sojourn.settings.projection import Earnings
from sojourn.simulation.careers.draws import keys_of, numbered, salted, uniform
from sojourn.simulation.careers.engine import LAST_AGE, Model
from sojourn.simulation.careers.people import entrants, known_covariates, read_people, starting
from sojourn.simulation.pensions.cases import months_and_days

_SIMULATED = ("state", "age", "period", "duration", "young_child")
_RIGHTS = ("service_quarters", "duration_quarters", "active_quarters", "other_quarters")
_MANY, _SLACK = 0.1, 4
_UNUSED = [
    "birth_date",
    "entry_date",
    "grade_date",
    "step_date",
    "last_birth_date",
    "bonus_rate",
    "_person",
    "_period",
    "_line",
]


@dataclass(frozen=True, eq=False)
class Population:
    """`members` are as the simulator takes them, with `_born` and `_category`, a place in `categories`."""

    members: pd.DataFrame
    categories: tuple[str, ...]
    audit: Audit
    rejected: pd.DataFrame
    notices: list[Notice]


def with_births(people: pd.DataFrame) -> pd.DataFrame:
    months, days = months_and_days(people["birth_date"].to_numpy())
    people["birth_month"], people["_born"] = months.astype(np.int32), (months + (days > 0)).astype(np.int32)
    return people


def civil_servants(source: Source, model: Model, start: int, until: int, reading: PanelReading) -> Population:
    quarter = (start - 1970) * 4 + 3
    panel = read_people(
        source, model, reading.model_copy(update={"observed_to": date(start, 12, 31)}), snapshot=quarter
    )
    people = starting(panel, model, quarter, until)
    people["_quarters"] = (quarter + 1 - QUARTERS.of_days(people["entry_date"].to_numpy())).astype(np.float32)
    panel.notices.extend(_doubts(panel, people, quarter))
    guessed = {
        "duration_quarters": "service_quarters" if "service_quarters" in people else "_quarters",
        "service_quarters": "duration_quarters",
    }
    absent = [name for name in ("service_quarters", "active_quarters") if name not in people]
    for name, other in guessed.items():
        people[name] = people.get(name, people.get(other))
    people["active_quarters"] = people.get(
        "active_quarters", people["duration_quarters"] * (people["active_category"] == "yes")
    )
    if absent:
        text = Phrase(
            "{file} has no {names}. Past service is taken as unbroken since entry, at full time, in today's kind of "
            "post.",
            "{file} n'a pas {names}. Les services passés sont supposés continus depuis l'affiliation, à temps plein, "
            "dans l'emploi actuel.",
            file=panel.audit.name,
            names=absent,
        )
        panel.notices.append(Notice("past-service", text))
    return Population(_ready(people), CATEGORIES, panel.audit, panel.rejected, panel.notices)


def _doubts(panel: Panel, people: pd.DataFrame, quarter: int) -> Iterator[Notice]:
    last, file = panel.rows.groupby("_person")["_period"].max(), panel.audit.name
    if len(last) > len(people):
        recent = int(last.between(quarter - 4, quarter - 1).sum())
        text = Phrase(
            "{file}: {n:person has|people have} no row in {quarter}, and are not projected; {recent} were last seen "
            "in the year before.",
            "{file} : {n:personne n'a|personnes n'ont} pas de ligne en {quarter}, hors projection ; {recent} ont été "
            "vues pour la dernière fois dans l'année qui précède.",
            file=file,
            n=len(last) - len(people),
            quarter=QUARTERS.label(quarter),
            recent=recent,
        )
        yield Notice("not-at-start", text, "serious" if recent > _MANY * len(people) else "note")
    if "duration_quarters" in people:
        most = people["_quarters"] + 2 * people["children"] + _SLACK
        if (share := (people["duration_quarters"] > most).mean()) > _MANY:
            text = Phrase(
                "{file}: duration_quarters exceeds the time since entry for {share:.0%} of the members. It must "
                "leave out other_quarters and bonus_quarters, which are added to it.",
                "{file} : duration_quarters dépasse le temps écoulé depuis l'affiliation pour {share:.0%} des "
                "affiliés. Il doit exclure other_quarters et bonus_quarters, qui lui sont ajoutés.",
                file=file,
                share=share,
            )
            yield Notice("long-duration", text, "serious")
    elif "service_quarters" in people:
        text = Phrase(
            "{file} has no duration_quarters, so service_quarters stands in: past part time delays retirement.",
            "{file} n'a pas duration_quarters, remplacé par service_quarters : le temps partiel passé retarde la "
            "retraite.",
            file=file,
        )
        yield Notice("past-duration", text)
    if panel.from_spells and (given := [name for name in _RIGHTS if name in panel.audit.columns]):
        text = Phrase(
            "{file}: on each person's last spell, {names} must be as at the end of {quarter}, not at the spell's "
            "start.",
            "{file} : sur la dernière période de chacun, {names} doivent être arrêtés à fin {quarter}, non au début "
            "de la période.",
            file=file,
            names=given,
            quarter=QUARTERS.label(quarter),
        )
        yield Notice("rights-on-spells", text, "serious")


def _ready(people: pd.DataFrame) -> pd.DataFrame:
    with_births(people)["_category"] = people["category"].cat.codes if "category" in people else np.int8(0)
    for name in filter(people.__contains__, _UNUSED):
        del people[name]
    return people


def workers(
    source: Source, model: Model, earnings: Earnings, start: int, until: int, reading: PanelReading
) -> Population:
    """People alive at the start, of any age. Each whole career is simulated, from its beginning."""
    if model.per_year != 4:
        raise InputError("A projection needs laws by quarter.")
    for state in (earnings.first_state, *earnings.states):
        if state not in model.states:
            raise InputError(f"[earnings] names the state '{state}'. The laws have {quoted(model.states)}.")
    needs = Needs(
        {
            name: coded
            for name, coded in model.needs.kinds.items()
            if name not in (*_SIMULATED, *model.needs.counters, "sex", "category", "earnings", "children")
        }
    )

    def read(records: Records) -> Columns:
        records.require("birth_date", "sex", "earnings")
        columns: Columns = records.dates("birth_date", required=["birth_date"]) | records.numbers(
            "earnings", "children", required=["earnings"]
        )
        within(records, "earnings", columns["earnings"], 0, 100)
        ages = start - 1970 - columns["birth_date"] // 365.25
        records.reject(
            (ages < 0) | (ages > start - 1920),
            "birth_date",
            Phrase("born after the start, or before 1920", "né après le départ, ou avant 1920"),
        )
        columns |= {
            "sex": among_known(records, "sex", records.labels("sex", ""), {sex: [sex] for sex in SEXES}),
            "children": np.nan_to_num(columns["children"]),
        }
        return (
            columns
            | ({"category": categorical(records.labels("category", None))} if "category" in records else {})
            | read_covariates(records, needs)
            | read_weights(records)
        )

    panel = read_panel(
        source, ["birth_date", "sex", "earnings", "children", "category", *needs.kinds], read, reading, snapshot=0
    )
    if panel.same_person.any():
        raise InputError(
            f"{panel.place(int(panel.same_person.argmax()))}: this person is on an earlier row. Give one row a person."
        )
    people = panel.rows.assign(
        _weight=panel.rows.get("_weight", 1.0),
        _key=keys_of(panel.ids.take(panel.rows["_person"].to_numpy()).to_numpy(zero_copy_only=False)),
    )
    own = people["sex"]
    known_covariates(people, model, panel.audit.name, panel.notices)
    people["_sex_in_laws"], people["sex"] = people["sex"], own
    categories = tuple(people["category"].cat.categories) if "category" in people else ()
    return Population(
        _from_the_beginning(_ready(people), model, earnings, until),
        categories,
        panel.audit,
        panel.rejected,
        panel.notices,
    )


def _from_the_beginning(people: pd.DataFrame, model: Model, earnings: Earnings, until: int) -> pd.DataFrame:
    first = (people["birth_month"] // 12 + earnings.start_age) * 4
    return people.assign(
        state=pd.Categorical.from_codes(np.full(len(people), model.states.index(earnings.first_state)), model.states),
        age=(3 * first + 3 - people["_born"]) / 12,
        period=1970 + first / 4,
        duration=1.0,
        child_age=NO_CHILD,
        **{name: float(earnings.first_state in states) for name, states in model.needs.counters.items()},
        _first=first,
        _until=np.minimum(until, (people["birth_month"] + 12 * LAST_AGE) // 3 + 1),
        _fresh=True,
    )


@dataclass(frozen=True, eq=False)
class Recruiter:
    """Draws entrants: by the law of the civil service, or else like the youngest of the population."""

    model: Model
    until: int
    earnings: Earnings | None = None
    youngest: pd.DataFrame | None = None

    def like(self, members: pd.DataFrame) -> "Recruiter":
        return (
            replace(self, youngest=members[members["birth_month"] >= members["birth_month"].max() - 120])
            if self.earnings
            else self
        )

    def draw(self, years: np.ndarray, numbers: np.ndarray, seed: object) -> pd.DataFrame:
        if self.youngest is None or self.earnings is None:
            return _ready(entrants(self.model, years, numbers, self.until, seed))
        keys = numbered(years, numbers)
        own, shares = salted(keys, seed), self.youngest["_weight"].cumsum() / self.youngest["_weight"].sum()
        people = self.youngest.iloc[
            np.minimum(np.searchsorted(shares, uniform(own, "like")), len(shares) - 1)
        ].reset_index(drop=True)
        born = (years - self.earnings.start_age - 1970) * 12 + (12 * uniform(own, "birthday")).astype(int)
        return _from_the_beginning(
            people.assign(birth_month=born, _born=born + 1, _key=keys, _weight=1.0),
            self.model,
            self.earnings,
            self.until,
        )
