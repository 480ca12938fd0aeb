"""The work on one shard: its careers once for each set of grids, then every scenario on them."""

from dataclasses import dataclass

import numpy as np
import pandas as pd

from sojourn.records.careers.civil import INVALIDITY, PAID
from sojourn.simulation.careers import slots as at
from sojourn.simulation.careers.draws import salted
from sojourn.simulation.careers.engine import LAST_AGE, NO_TILTS, Engine
from sojourn.simulation.careers.payroll import points_paid
from sojourn.simulation.pensions.scheme import NEVER, History
from sojourn.simulation.projection.credited import credited_sums
from sojourn.simulation.projection.departures import Departure, depart
from sojourn.simulation.projection.job import Job, Shard, Variant
from sojourn.simulation.projection.lives import OLD_AGE, SURVIVOR, Fate
from sojourn.simulation.projection.sums import Ledger, Sums, career_sums, compared, pension_sums


@dataclass(frozen=True, eq=False)
class Totals:
    """For each variant, sums with a row for each of `cohorts`: years of entry, or the start for those there."""

    replication: int
    people: int
    cohorts: np.ndarray
    sums: list[Sums]


def work_on(job: Job, shard: Shard) -> Totals:
    scenario, seed = job.scenario, (job.scenario.seed, shard.replication)
    if shard.joining is None:
        people = shard.members if shard.pensioners is None else shard.pensioners
        assert people is not None
        entry = np.full(len(people), scenario.start)
    else:
        entry, people = shard.joining[:, 0], job.recruiter.draw(shard.joining[:, 0], shard.joining[:, 1], seed)
    people = people.assign(_salted=salted(people["_key"].to_numpy(), seed))
    cohorts, groups = np.unique(entry, return_inverse=True)
    ledger = Ledger(people["_weight"].to_numpy(float), groups, len(cohorts))
    return Totals(
        shard.replication,
        len(people),
        cohorts,
        (_of_members if shard.pensioners is None else _of_pensioners)(job, people, ledger),
    )


def _rate(job: Job) -> float:
    return job.scenario.reversion.rate if job.scenario.reversion else 0.0


def _of_pensioners(job: Job, people: pd.DataFrame, ledger: Ledger) -> list[Sums]:
    since, kinds = np.full(len(people), job.variants[0].setting.first_month), people["kind"].cat.codes.to_numpy()
    fate, own = job.lives.fate(people, since, kinds), kinds != SURVIVOR
    # A survivor is the spouse of somebody who died just before the start.
    fate = fate.where(~own, Fate(since - 1, fate.death))
    pensions = people["pension"].to_numpy()
    return [
        pension_sums(ledger, variant, since - 1, fate, pensions, own, np.where(own, _rate(job), 1))
        for variant in job.variants
    ]


def _history(job: Job, engine: Engine, people: pd.DataFrame) -> History:
    # The laws may spell the sexes their own way.
    values = engine.values(people.assign(sex=people["_sex_in_laws"]) if "_sex_in_laws" in people else people)
    before, (first, until, fresh) = values.copy(), (people[name].to_numpy() for name in ("_first", "_until", "_fresh"))
    careers, earnings = (
        engine.advance(values, people["_salted"].to_numpy(), first, until, fresh, NO_TILTS),
        job.scenario.earnings,
    )
    if earnings is None:
        return History(
            people.assign(_paid=people["state"].isin(PAID)),
            careers,
            before,
            engine.levels["state"],
            points_paid(careers),
            engine.model.grids,
        )
    shares = np.array([*(earnings.states.get(state, 0) for state in engine.levels["state"]), 0])
    ages, factors = zip(*sorted((earnings.profile or {0: 1}).items()), strict=True)
    profile = np.interp(earnings.start_age + np.arange(careers.slots.shape[2]) // 4, ages, factors)
    pay = shares[careers.slots[at.STATE]] * profile * people["earnings"].to_numpy()[:, None]
    return History(people, careers, before, engine.levels["state"], pay.astype(np.float32))


def _of_members(job: Job, people: pd.DataFrame, ledger: Ledger) -> list[Sums]:
    scenario, reference = job.scenario, job.variants[0]
    since = np.maximum(3 * people["_first"].to_numpy(np.int64), reference.setting.first_month)
    healthy, results, pairs = job.lives.fate(people, since, OLD_AGE), [], list[tuple[Variant, Departure]]()
    histories: dict[Engine, tuple[History, np.ndarray, Fate]] = {}
    for variant in job.variants:
        if variant.engine not in histories:
            history, unfit, fate = _history(job, variant.engine, people), np.full(len(people), NEVER), healthy
            if variant.scheme.civil:
                invalid = history.careers.slots[at.STATE] == INVALIDITY
                unfit = np.where(invalid.any(axis=1), since + 3 * invalid.argmax(axis=1), NEVER)
                fate = job.lives.fate(people, since, OLD_AGE, np.where(unfit < NEVER, unfit, since))
            histories[variant.engine] = history, unfit, fate
        history, unfit, fate = histories[variant.engine]
        before = pairs[0][1] if pairs and not variant.uncredited else None
        pairs.append((variant, depart(variant, history, unfit, healthy, fate, before)))
        sums = career_sums(ledger, variant, history, pairs[-1][1], _rate(job))
        if variant.uncredited and scenario.credited:
            sums |= credited_sums(ledger, history, scenario.credited, (pairs[0], pairs[-1]))
        else:
            sums |= compared(
                ledger, history, (pairs[0], pairs[-1]), scenario.horizon - LAST_AGE - 1, len(job.lives.categories)
            )
        results.append(sums)
    return results
