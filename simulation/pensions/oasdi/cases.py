"""`sojourn pension oasdi`: the benefits of given people, with each step."""

from collections.abc import Iterator
from pathlib import Path

import numpy as np
import pandas as pd

from sojourn.common.errors import InputError
from sojourn.common.notices import Notice, Progress, quiet, stage
from sojourn.common.phrases import Phrase
from sojourn.records.files.sources import Source
from sojourn.records.files.toml_files import read_toml
from sojourn.records.pensions.earnings import EarningsRecords, read_earnings
from sojourn.settings.pensions import OasdiSettings
from sojourn.settings.projection import Scenario
from sojourn.simulation.legislation.tables import YEARS
from sojourn.simulation.legislation.us import Series, last_published, nearest_multiple
from sojourn.simulation.pensions.cases import Workings, months_and_days
from sojourn.simulation.pensions.oasdi import family
from sojourn.simulation.pensions.oasdi import formula as oasdi
from sojourn.simulation.pensions.oasdi.formula import EARLIEST, RULES, Histories, by_cohort, floored
from sojourn.simulation.pensions.paths import paths_of

_AXIS = (YEARS[0] - 1970) * 12
# Those eligible before 1984 had transitional formulas.
_FIRST_ELIGIBLE = 1984 - YEARS[0]


def oasdi_pensions(source: Source, settings: OasdiSettings, progress: Progress = quiet) -> Workings:
    series, file = _series(settings), read_earnings(source, settings, stage(progress, "Reading the earnings"))
    dates = Dates(file.people)
    _check(file, dates)
    last = np.minimum(dates.claim, dates.death) // 12 + YEARS[0]
    file.leave_outside(last, Phrase("after the year of the claim or death", "après l'année de la demande ou du décès"))
    audit, rejected = file.close()
    progress("Computing the benefits")
    people, (starts, years, earnings) = file.people[file.valid], file.histories()
    dates, histories = Dates(people), Histories(starts, np.subtract(years, YEARS[0], out=years), earnings)
    beyond = _beyond(file, dates, series)
    table = benefits(people, dates, histories, series).set_axis(people.index)
    listed, doubts = file.people[["person_id"]], file.notices
    # The rows of earnings are most of the memory, and the table is about to be copied.
    del file, histories, years, earnings
    notices = [*doubts, *beyond, *_doubts(table, dates, audit.name)]
    return Workings.of(listed.astype(object).join(table), rejected, audit, notices)


class Dates:
    """Months on the axis. An age is reached on the day before the birthday. With no death, `death` is far off."""

    def __init__(self, people: pd.DataFrame) -> None:
        def read(name: str, absent: np.ndarray | int, days: int = 0) -> tuple[np.ndarray, np.ndarray]:
            if name not in people:
                return np.broadcast_to(absent, len(people)), np.broadcast_to(0, len(people))
            months, day = months_and_days(people[name].to_numpy() + days)
            return np.where(people[name].isna(), absent, months - _AXIS), day

        far = 12 * len(YEARS) - 1
        self.birth, self.birthday = read("birth_date", 0, -1)
        self.claim, self.claim_day = read("claim_date", 0)
        self.death, self.spouse_birth = read("death_date", far)[0], read("spouse_birth_date", far, -1)[0]
        self.spouse_claim = read("spouse_claim_date", -1)[0]
        self.dead, self.married = self.death <= self.claim, self.spouse_birth < far
        self.born, self.age = self.birth // 12, self.claim - self.birth
        self.eligible = np.minimum(self.born + 62, self.death // 12)
        self.last_cola = (self.claim + 1) // 12 - 1


def _series(settings: OasdiSettings) -> Series:
    wages, prices = (np.nan if each is None else each for each in (settings.wage_growth, settings.inflation))
    if settings.scenario:
        path = Path(settings.scenario)
        scenario = Scenario.parse(read_toml(path, "scenario")[0], path.name)
        setting, _ = paths_of(
            [scenario.economy], scenario.model_copy(update={"earnings": None}), False, path.parent, settings, []
        )
        wages, prices = setting.growth()  # type: ignore[assignment]
    series = Series.of(wages, prices)
    return Series(series.wage_index, nearest_multiple(series.cola, 0.001), series.last_base)


def _check(file: EarningsRecords, dates: Dates) -> None:
    young = (dates.age < EARLIEST) | ((dates.age == EARLIEST) & (dates.claim_day < dates.birthday))
    least = np.where(dates.dead, family.WIDOW_AGE, EARLIEST)
    for wrong, name, en, fr in (
        (young & ~dates.dead, "claim_date", "the claim is before the age of 62", "la demande précède l'âge de 62 ans"),
        (dates.death < dates.birth + 16 * 12, "death_date", "the death is before 16", "le décès précède 16 ans"),
        (
            dates.eligible < _FIRST_ELIGIBLE,
            "birth_date",
            "the rules are held for those who reach 62, or die, from 1984 on",
            "les règles sont connues pour ceux qui ont 62 ans, ou décèdent, à partir de 1984",
        ),
        (
            (dates.age > 110 * 12) | (dates.claim // 12 + YEARS[0] > 2200),
            "claim_date",
            "the claim is after the age of 110, or after 2200",
            "la demande est postérieure à 110 ans, ou à 2200",
        ),
        (
            dates.married & ((dates.spouse_birth > dates.claim - 14 * 12) | (dates.spouse_birth < -20 * 12)),
            "spouse_birth_date",
            "the spouse is under 14 at the claim, or born before 1900",
            "le conjoint a moins de 14 ans à la demande, ou est né avant 1900",
        ),
        (
            (dates.spouse_claim >= 0)
            & (dates.spouse_claim < np.maximum(dates.spouse_birth + least, np.minimum(dates.claim, dates.death))),
            "spouse_claim_date",
            "a spouse, with spouse_birth_date, claims from 62 and the worker's claim; a survivor, from 60 and the "
            "death",
            "un conjoint, avec spouse_birth_date, demande dès 62 ans et la demande de l'assuré ; un survivant, dès "
            "60 ans et le décès",
        ),
    ):
        file.reject(wrong, name, Phrase(en, fr))


def _beyond(file: EarningsRecords, dates: Dates, series: Series) -> list[Notice]:
    """Refuses a year past the series that no assumption covers."""
    last_worked = np.minimum(dates.claim, dates.death) // 12
    needs = {
        "wage_index": (np.maximum(dates.eligible, last_worked) - 2, series.wage_index, "wage index", "wage-growth"),
        "cola": (np.where(dates.last_cola >= dates.eligible, dates.last_cola, 0), series.cola, "COLA", "inflation"),
    }
    notices = []
    for name, (years, values, words, key) in needs.items():
        last = last_published(name)
        past = years + YEARS[0] > last
        if (unknown := past & np.isnan(values[years])).any():
            first = int(unknown.argmax())
            raise InputError(
                f"{file.place(int(np.flatnonzero(file.valid)[first]))} needs the {words} of "
                f"{years[first] + YEARS[0]}, beyond the published series, which ends in {last}. Give an assumption: "
                f"--{key} RATE, or --scenario FILE."
            )
        if (years + YEARS[0] >= last).any():
            text = Phrase(
                "The {name} of {last} is unconfirmed, and later ones are assumed. That concerns {n:person|people}.",
                "{name} de {last} n'est pas confirmé, et les suivants sont des hypothèses : {n:personne|personnes}.",
                name=words,
                last=str(last),
                n=int((years + YEARS[0] >= last).sum()),
            )
            notices.append(Notice("unconfirmed", text))
    return notices


def benefits(people: pd.DataFrame, dates: Dates, histories: Histories, series: Series) -> pd.DataFrame:
    """In the dollars of the claim.

    The earnings of a death's year count at once; those of a claim's, only as credits.
    """
    born, eligible, dead, amounts = dates.born, dates.eligible, dates.dead, series.amounts
    until = np.where(dead, dates.death // 12 + 1, dates.claim // 12)
    aime, credits = oasdi.averages(histories, born, eligible, until, series, amounts["wage_base"])
    current, previous = _last_two(histories, until)
    credits += np.minimum(current // amounts["credit"][dates.claim // 12], dates.claim % 12 // 3 + 1)
    insured, first = credits >= oasdi.credits_needed(born, eligible), oasdi.first_pia(aime, eligible, series)
    pia, maximum = (
        oasdi.adjusted(each, eligible, dates.last_cola, series.cola) * insured
        for each in (first, oasdi.first_family_maximum(first, eligible, series))
    )
    full_age = by_cohort("age", born)
    factor = oasdi.claim_factor(
        np.where(dead, np.maximum(dates.death - dates.birth, full_age), dates.age), full_age, born
    )
    benefit = floored(pia * factor, 1) * ~dead
    dependants = _dependants(people, dates, pia, factor, maximum)
    replacement = 12 * benefit / np.where((previous > 0) & ~dead, previous, np.nan)
    columns = {
        "aime": aime.astype(np.int64),
        "pia": pia,
        "benefit": benefit,
        "family_maximum": maximum,
        "insured": insured.astype(np.int64),
        "credits": credits.astype(np.int64),
        "eligibility_year": eligible + YEARS[0],
        **{name: amounts[name][eligible] for name in ("first_bend", "second_bend")},
        "pia_at_eligibility": first,
        "full_age": full_age / 12,
        "claim_age": dates.age / 12,
        "claim_factor": factor,
        **dependants,
        "family_benefit": benefit + dependants["family_benefit"],
    }
    columns |= {
        "withheld": family.withheld(current, columns["family_benefit"], dates.claim, dates.birth + full_age, series),
        "replacement_rate": replacement,
        "net_replacement_rate": replacement / (1 - RULES["employee_tax"]),
    }
    return pd.DataFrame(columns, copy=False)


def _last_two(histories: Histories, year: np.ndarray) -> np.ndarray:
    """The earnings of that year, and of the one before. Histories are in order, and stop there at the latest."""
    found = np.zeros((2, len(year)))
    for back in (1, 2) if len(histories.years) else ():
        rows = np.maximum(histories.starts[1:] - back, 0)
        earnings = histories.earnings[rows] * (histories.starts[1:] - back >= histories.starts[:-1])
        lag = year - histories.years[rows]
        found += earnings * (lag == 0), earnings * (lag == 1)
    return found


def _dependants(
    people: pd.DataFrame, dates: Dates, pia: np.ndarray, factor: np.ndarray, maximum: np.ndarray
) -> dict[str, np.ndarray]:
    """For a living worker, `survivor_benefit` is what a death would leave: at `death_date`, or at the full age."""
    limit = np.where(factor < 1, pia * np.maximum(factor, RULES["widow_limit"]), np.inf)
    whole, zero = pia * np.maximum(factor, 1), np.zeros(len(pia))
    if not dates.married.any() and "children" not in people:
        survivor = floored(np.minimum(whole, limit), 1) * ~dates.dead
        return {"spouse_benefit": zero, "child_benefit": zero, "survivor_benefit": survivor, "family_benefit": zero}
    children, own = (np.nan_to_num(people.get(name, zero)) for name in ("children", "spouse_pia"))
    dead, born = dates.dead, np.maximum(dates.spouse_birth // 12, 0)
    age = np.where(dates.spouse_claim >= 0, dates.spouse_claim, dates.claim) - dates.spouse_birth
    entitled = dates.married & np.where(
        dead, age >= family.WIDOW_AGE, (age >= EARLIEST) & (own < pia * RULES["spouse"])
    )
    full, room, now = (
        floored(np.where(dead, whole, pia * RULES["spouse"])) * entitled,
        maximum - pia * ~dead,
        dates.spouse_claim <= dates.claim,
    )
    adult, child = family.within_maximum(
        full * now, floored(pia * np.where(dead, RULES["orphan"], RULES["child"])), children, room
    )
    # One who claims later takes nothing from today's children, and is taken to be alone by then.
    adult = np.where(now, adult, np.minimum(full, floored(room)))
    spouse, child = family.spouse_benefit(adult, own, age, born) * ~dead, floored(child, 1)
    later = np.where(
        dates.married, np.maximum(dates.death - dates.spouse_birth, np.maximum(age, family.WIDOW_AGE)), np.inf
    )
    later = np.where(dates.death < 12 * len(YEARS) - 1, later, np.inf)
    reduced = np.where(dead, adult, whole) * family.survivor_factor(np.where(dead, age, later), born)
    survivor = floored(np.minimum(reduced, limit), 1)
    return {
        "spouse_benefit": spouse,
        "child_benefit": child,
        "survivor_benefit": survivor,
        "family_benefit": child * children + (spouse + survivor * dead) * now,
    }


def _doubts(table: pd.DataFrame, dates: Dates, name: str) -> Iterator[Notice]:
    for code, rows, en, fr in (
        (
            "not-insured",
            table["insured"] == 0,
            "too few credits to be insured, and so no benefit",
            "trop peu de crédits pour être assuré, donc aucune prestation",
        ),
        (
            "part-month",
            (dates.age == EARLIEST) & (dates.birthday > 0) & ~dates.dead,
            "a claim in the month of turning 62. Social Security would start a month later, with one month's less "
            "reduction",
            "une demande le mois des 62 ans. La Social Security paierait un mois plus tard, avec un mois de "
            "réduction en moins",
        ),
        (
            "earnings-test",
            table["withheld"].isna(),
            "earnings in a year whose exempt amount is not held, so withheld is empty",
            "des revenus une année dont le seuil d'exonération est inconnu : withheld est vide",
        ),
    ):
        if count := int(rows.sum()):
            text = Phrase(
                "{file}: {n:person has|people have} {what}.",
                "{file} : {n:personne a|personnes ont} {what}.",
                file=name,
                n=count,
                what=Phrase(en, fr),
            )
            yield Notice(code, text)
