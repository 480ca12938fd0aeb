"""`sojourn pension cnracl`: the pensions of given people, with each step."""

from collections.abc import Iterator
from datetime import date
from itertools import compress
from typing import Any

import numpy as np
import pandas as pd

from sojourn.common.days import day_number
from sojourn.common.notices import Notice, Progress, quiet
from sojourn.common.phrases import Phrase
from sojourn.records.duplicates import merge_repeats
from sojourn.records.files.sources import Source
from sojourn.records.reader import Records
from sojourn.records.tables.keyed_tables import within
from sojourn.settings.pensions import CnraclLaw, CnraclSettings
from sojourn.simulation.legislation.tables import by_birth, by_month, parameters
from sojourn.simulation.pensions.cases import Workings, in_years, months_and_days
from sojourn.simulation.pensions.cnracl.formula import (
    ACTIVE,
    INVALIDITY,
    ROUTES,
    SEDENTARY,
    Case,
    least_quarters,
    pension_steps,
)
from sojourn.simulation.pensions.french import Cohorts

_DATES = ("birth_date", "pension_date", "active_15_years_date")
_REQUIRED = {"reference_pay": 1e6, "service_quarters": 240, "all_scheme_quarters": 300}
_ZERO_IF_EMPTY = {"bonus_quarters": 100, "active_years": 55, "children": 25, "child_quarters": 100}
_OPTIONAL = {"invalidity_rate": 1, "started_before": 21, "contributed_quarters": 300, "surcote_quarters": 80}
_EARLIEST, _LOW_PAY = date(2009, 1, 1), 9_000
_LONG_CAREERS_FROM, _CHILDREN_COUNT_FROM = (2012 - 1970) * 12 + 10, (2026 - 1970) * 12 + 8
_AMOUNTS = ["annual_pension", "computed_pension", "minimum_garanti", "invalidity_floor", "child_supplement"]


def cnracl_pensions(source: Source, settings: CnraclSettings, progress: Progress = quiet) -> Workings:
    progress("Computing the pensions")
    records = Records(source, ["person_id", *_DATES, *_REQUIRED, *_ZERO_IF_EMPTY, *_OPTIONAL], settings)
    case = _read(records)
    laws = np.full(len(records), int(settings.law)) if settings.law else _in_force(case.month)
    parts = []
    for law in np.unique(laws):
        rows = np.flatnonzero(laws == law)
        own = case.take(rows)
        parts.append(pd.DataFrame(pension_steps(own, Cohorts(CnraclLaw(version=int(law)))), rows))  # type: ignore[arg-type]
    steps = pd.concat(parts).sort_index()
    early = Phrase(
        "the pension is before the opening age; an invalidity needs invalidity_rate, and a long career "
        "started_before and enough contributed quarters",
        "la pension précède l'âge d'ouverture ; une invalidité demande invalidity_rate, une carrière longue "
        "started_before et assez de trimestres cotisés",
    )
    phased = Phrase(
        "with under 17 active years, the pension is before the opening age; if 15 were done before 2015, "
        "give active_15_years_date",
        "avec moins de 17 ans de services actifs, la pension précède l'âge d'ouverture ; si 15 étaient acquis avant "
        "2015, "
        "donnez active_15_years_date",
    )
    records.reject(~steps["open"].to_numpy() & _undated(case, records), "active_years", phased)
    records.reject(~steps.pop("open").to_numpy(), "pension_date", early)
    short = (case.service < least_quarters(case.month)) & np.isnan(case.invalidity)
    records.reject(
        short,
        "service_quarters",
        Phrase("too little service for a CNRACL pension", "services insuffisants pour une pension CNRACL"),
    )
    ids = records.cells("person_id").to_numpy()
    audit, rejected = records.close()
    table = _table(case, steps, laws, settings)[records.in_use]
    notices = [*records.notices, *_doubts(case, steps, table, records, settings)]
    listed = pd.DataFrame({"person_id": ids})[records.in_use | (records.is_rejected & ~records.is_footer)]
    return Workings.of(listed.join(table).reset_index(drop=True), rejected, audit, notices)


def _in_force(months: np.ndarray) -> np.ndarray:
    laws = parameters("laws")
    starts = laws["in_force"].to_numpy("M8[D]").astype("M8[M]").astype(int)
    return laws["law"].to_numpy()[np.maximum(np.searchsorted(starts, months, "right") - 1, 0)]


def _undated(case: Case, records: Records) -> np.ndarray:
    """Those who may have enough active years, depending on a date that is not given."""
    unknown = np.isnan(records.dates(*_DATES)["active_15_years_date"])
    return unknown & (case.active_years >= 15) & (case.active_years < case.active_years_needed)


def _read(records: Records) -> Case:
    records.require("person_id", "birth_date", "pension_date", *_REQUIRED)
    merge_repeats(records, "person_id")
    days = records.dates(*_DATES, required=["birth_date", "pension_date"])
    numbers = records.numbers(*_REQUIRED, *_ZERO_IF_EMPTY, *_OPTIONAL, required=list(_REQUIRED))
    for name, highest in (_REQUIRED | _ZERO_IF_EMPTY | _OPTIONAL).items():
        within(records, name, numbers[name], 0, highest, whole=name == "children")
    (born, birthday), (month, day) = (months_and_days(days[name]) for name in ("birth_date", "pension_date"))
    age, given = (
        month - born - (day < birthday),
        {name: np.nan_to_num(numbers[name]) for name in (*_REQUIRED, *_ZERO_IF_EMPTY)},
    )
    for wrong, name, reason in (
        (
            days["pension_date"] < day_number(_EARLIEST),
            "pension_date",
            Phrase("the rules are held from 2009 on", "les règles sont connues à partir de 2009"),
        ),
        (
            (age < 18 * 12) | (age > 80 * 12),
            "birth_date",
            Phrase("the age at pension_date is not from 18 to 80", "l'âge à pension_date n'est pas entre 18 et 80 ans"),
        ),
        (given["reference_pay"] == 0, "reference_pay", Phrase("reference_pay is zero", "reference_pay est nul")),
        (
            given["service_quarters"] > (age - 14 * 12) / 3,
            "service_quarters",
            Phrase("more service than the age allows", "plus de services que l'âge ne le permet"),
        ),
        (
            given["all_scheme_quarters"] < np.floor(given["service_quarters"]),
            "all_scheme_quarters",
            Phrase(
                "all_scheme_quarters must include service_quarters", "all_scheme_quarters doit inclure service_quarters"
            ),
        ),
    ):
        records.reject(wrong, name, reason)
    records.reject(
        (numbers["started_before"] > 0) & (month < _LONG_CAREERS_FROM) & (age < 60 * 12),
        "started_before",
        Phrase(
            "the rules of long careers are held from November 2012",
            "les règles des carrières longues sont connues depuis novembre 2012",
        ),
    )
    fifteen = days["active_15_years_date"]
    late = Phrase("active_15_years_date is after pension_date", "active_15_years_date suit pension_date")
    records.reject(fifteen > days["pension_date"], "active_15_years_date", late)
    # With no date, the 15 years were done by the pension's date at the latest.
    needed = by_month("active_years", "months", months_and_days(np.fmin(fifteen, days["pension_date"]))[0])
    contributed = numbers["contributed_quarters"]
    for_children = given["child_quarters"] - np.minimum(given["child_quarters"], 2) * (month >= _CHILDREN_COUNT_FROM)
    return Case(
        birth_month=born,
        month=month,
        age=age,
        pay=given["reference_pay"],
        service=given["service_quarters"],
        bonus=given["bonus_quarters"],
        duration=given["all_scheme_quarters"],
        contributed=np.where(
            np.isnan(contributed),
            given["all_scheme_quarters"] - np.maximum(given["bonus_quarters"], for_children),
            contributed,
        ),
        active_years=given["active_years"],
        children=given["children"],
        child_quarters=given["child_quarters"],
        started_before=np.where(
            (numbers["started_before"] > 0) & (month >= _LONG_CAREERS_FROM), numbers["started_before"], np.nan
        ),
        invalidity=np.where(numbers["invalidity_rate"] > 0, numbers["invalidity_rate"], np.nan),
        minimum=12 * by_month("minimum", "monthly", month),
        worked=np.nan_to_num(numbers["surcote_quarters"], nan=np.inf),
        # 15 years and 4 months may be written 15.33.
        active_years_needed=np.floor(needed / 12 * 100) / 100,
    )


def _table(case: Case, steps: pd.DataFrame, laws: np.ndarray, settings: CnraclSettings) -> pd.DataFrame:
    table = steps.assign(**(steps[_AMOUNTS] + 1e-7).round(2))
    # A monthly payment is rounded down to the cent.
    table.insert(1, "monthly_pension", np.floor(table["annual_pension"] / 12 * 100 + 1e-6) / 100)
    table.insert(2, "law", laws)
    table["route"] = np.array(ROUTES)[steps["route"]]
    table = table.astype(dict.fromkeys(["law", "required_quarters", "decote_quarters", "surcote_quarters"], "Int64"))
    table["explanation"] = [
        _explain(pay, service, bonus, row)
        for pay, service, bonus, row in zip(case.pay, case.service, case.bonus, table.itertuples(), strict=True)
    ]
    table[["opening_age", "cancelling_age"]] /= 12
    if settings.uprate_to:
        rises = parameters("uprating")
        starts, rates = rises["from"].to_numpy("M8[D]"), rises["rate"].to_numpy()
        due = (starts.astype("M8[M]").astype(int) > case.month[:, None]) & (starts <= np.datetime64(settings.uprate_to))
        table.insert(2, "uprated_pension", (table["annual_pension"] * (1 + rates * due).prod(axis=1)).round(2))
    return table.assign(unconfirmed=_unconfirmed(case, steps, laws))


def _explain(pay: float, service: float, bonus: float, row: Any) -> str:
    opens = "at any age" if row.route == "invalidity" else f"from {in_years(row.opening_age)}"
    steps = [
        f"Law of {row.law}, {row.route.replace('_', ' ')} route, open {opens}",
        f"{service:g} quarters of service and {bonus:g} of bonus, for {row.required_quarters} required, give "
        f"{row.liquidation_rate:.3%}",
        *[f"{row.decote_quarters} quarters of décote, which {in_years(row.cancelling_age)} would cancel"]
        * bool(row.decote_quarters),
        *[f"{row.surcote_quarters} quarters of surcote"] * bool(row.surcote_quarters),
        f"{pay:.2f} × {row.liquidation_rate:.3%} × {row.factor:.5g} = {row.computed_pension:.2f}",
        *[f"Raised to the minimum garanti, {row.minimum_garanti:.2f}"]
        * (row.minimum_garanti > max(row.computed_pension, row.invalidity_floor)),
        *[f"Raised to the invalidity floor, {row.invalidity_floor:.2f}"]
        * (row.invalidity_floor > max(row.computed_pension, row.minimum_garanti)),
        *[f"Children add {row.child_supplement:.2f}"] * bool(row.child_supplement),
    ]
    return ". ".join(steps) + "."


def _unconfirmed(case: Case, steps: pd.DataFrame, laws: np.ndarray) -> list[str]:
    """The parameters that each amount rests on, and that no source has confirmed."""
    route, doubtful = (
        steps["route"].to_numpy(),
        {name: np.zeros(len(laws), dtype=bool) for name in ("ages", "age_limits")},
    )
    for law in np.unique(laws):
        for name, category, rows in (
            ("ages", "active", route == ACTIVE),
            ("age_limits", "sedentary", (route == SEDENTARY) & (case.duration < steps["required_quarters"])),
        ):
            table = parameters(name, law, category=category)
            doubtful[name] |= (
                rows
                & (laws == law)
                & (by_birth(table.assign(no=table["standing"] == "unconfirmed"), "no", case.birth_month) == 1)
            )
    raised = (steps["minimum_garanti"] > steps["computed_pension"]).to_numpy()
    marks = {
        "required quarters": doubtful["ages"] | ((route == INVALIDITY) & (laws > 2014) & (case.age < 720)),
        "cancelling age": doubtful["age_limits"],
        "minimum garanti": raised & (by_month("minimum_scale", "standing", case.month) == "unconfirmed"),
    }
    return ["; ".join(compress(marks, row)) for row in zip(*marks.values(), strict=True)]


def _doubts(
    case: Case, steps: pd.DataFrame, table: pd.DataFrame, records: Records, settings: CnraclSettings
) -> Iterator[Notice]:
    known = (int(parameters("minimum")["from"].iloc[-1][:4]) + 1 - 1970) * 12
    near = (steps["minimum_garanti"] > 0.8 * steps["computed_pension"]).to_numpy()
    parent = (
        (case.children > 0)
        & (steps["opening_age"] >= 63 * 12)
        & (case.duration - steps["surcote_quarters"] > steps["required_quarters"])
    )
    for rows, what in (
        (
            table["unconfirmed"].reindex(steps.index, fill_value="") != "",
            Phrase(
                "a parameter is unconfirmed; see that column",
                "un paramètre n'est pas confirmé ; voir la colonne unconfirmed",
            ),
        ),
        (
            (case.month >= known) & near,
            Phrase(
                "the minimum garanti is kept at its last known value",
                "le minimum garanti reste à sa dernière valeur connue",
            ),
        ),
        (
            case.pay < _LOW_PAY,
            Phrase(
                "reference_pay looks monthly or part-time; it must be yearly and full-time",
                "reference_pay semble mensuel ou à temps partiel ; il doit être annuel, à temps plein",
            ),
        ),
        (
            _undated(case, records),
            Phrase(
                "15 to 17 active years count as sedentary; if 15 were done before 2015, give active_15_years_date",
                "15 à 17 ans de services actifs valent sédentaire ; si 15 étaient acquis avant 2015, donnez "
                "active_15_years_date",
            ),
        ),
        (
            (case.bonus > 0) & (steps["surcote_quarters"] > 0) & ("surcote_quarters" not in records),
            Phrase(
                "every bonus quarter counts for the surcote; if some are not for children or disability, give "
                "surcote_quarters",
                "toute bonification compte pour la surcote ; si certaines ne sont ni pour enfants ni pour handicap, "
                "donnez surcote_quarters",
            ),
        ),
        (
            parent & ("child_quarters" not in records),
            Phrase(
                "a parental surcote may be due; give child_quarters",
                "une surcote parentale est possible ; donnez child_quarters",
            ),
        ),
    ):
        if (rows := np.asarray(rows) & records.in_use).any():
            text = Phrase(
                "{n:row|rows}, the first at line {line}: {what}.",
                "{n:ligne|lignes}, la première en ligne {line} : {what}.",
                n=int(rows.sum()),
                line=str(records.grid.lines[rows.argmax()]),
                what=what,
            )
            yield Notice("pension-doubt", text)
    if settings.uprate_to and (settings.uprate_to.year - 1970) * 12 >= known:
        yield Notice(
            "uprating-unknown",
            Phrase(
                "No uprating is known after {year}.",
                "Aucune revalorisation n'est connue après {year}.",
                year=str(known // 12 + 1969),
            ),
        )
