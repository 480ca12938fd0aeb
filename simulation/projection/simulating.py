"""The work on one shard: draw its careers and deaths once, and then apply every variant to them."""

import numpy as np
import pandas as pd

from sojourn.simulation.careers.draws import salted
from sojourn.simulation.careers.engine import Engine
from sojourn.simulation.careers.model import LAST_AGE
from sojourn.simulation.pensions.history import NEVER
from sojourn.simulation.projection.departures import Departures, Lives, departures_under
from sojourn.simulation.projection.inputs import Assumptions
from sojourn.simulation.projection.people.careers import invalidity_months, simulate_careers
from sojourn.simulation.projection.people.deaths import OLD_AGE, SURVIVOR, Deaths
from sojourn.simulation.projection.results.credited import credited_sums
from sojourn.simulation.projection.results.ledger import Ledger, ShardTotals, Sums
from sojourn.simulation.projection.results.winners import comparison_sums
from sojourn.simulation.projection.results.yearly_sums import PensionsPaid, career_sums, pension_sums
from sojourn.simulation.projection.shards import EntrantShard, FileShard, Shard


def simulate_shard(assumptions: Assumptions, shard: Shard) -> ShardTotals:
    """The headcounts and flows of one block of people, under the scenario and under each of its variants.

        sum[intake, year] = Σ over the people of that intake of weight × their value in that year

    An intake is the people who join in one year, or those who are there at the start: its row is its position in
    `entry_years`. Pensioners need only their deaths drawn, and others their careers too. A person's draws depend on
    `_salted`, which mixes their own key with the seed and the replication.
    """
    seed = (assumptions.scenario.seed, shard.replication)
    if isinstance(shard, EntrantShard):
        people = assumptions.entrants.draw(shard.years, shard.numbers, seed)
        entry_years = shard.years
    else:
        people = shard.people
        entry_years = np.full(len(people), assumptions.scenario.start)
    people = people.assign(_salted=salted(people["_key"].to_numpy(), seed), _is_record=isinstance(shard, FileShard))

    distinct_entry_years, intake = np.unique(entry_years, return_inverse=True)
    ledger = Ledger(people["_weight"].to_numpy(float), intake, len(distinct_entry_years))
    if isinstance(shard, FileShard) and shard.kind == "pensioners":
        sums = _pensioner_sums(assumptions, people, ledger)
    else:
        sums = _member_sums(assumptions, people, ledger)
    return ShardTotals(replication=shard.replication, people=len(people), entry_years=distinct_entry_years, sums=sums)


def _reversion_rate(assumptions: Assumptions) -> float:
    reversion = assumptions.scenario.reversion
    return reversion.rate if reversion else 0.0


def _pensioner_sums(assumptions: Assumptions, people: pd.DataFrame, ledger: Ledger) -> list[Sums]:
    """The headcounts and pensions [intake, year] of those who are already paid at the start, under each variant.

        pensions(year) = index of pensions(year) × Σ weight × yearly pension at the start × months paid / 12

    A pension is paid up to the month of death included, and is then paid at the reversion rate to a spouse who
    survives. A survivor's pension does not revert again. The index is 1 at the start, and it alone differs by variant.
    """
    first_month = np.full(len(people), assumptions.reference.economy.first_month)
    kinds = people["kind"].cat.codes.to_numpy()
    is_survivor = kinds == SURVIVOR
    deaths = assumptions.deaths.draw(people, first_month, kinds)
    # Pensions start a month before the projection, so that they count in the headcounts of the start.
    month_before = first_month - 1
    # A survivor is entered as the spouse of somebody who has just died, and whose pension reverts in full.
    pensions = PensionsPaid(
        first_month=month_before,
        deaths=deaths.replaced(is_survivor, Deaths(own=month_before, spouse=deaths.own)),
        units=people["pension"].to_numpy(),
        is_drawn=~is_survivor,
        reversion_rate=np.where(is_survivor, 1, _reversion_rate(assumptions)),
    )
    return [
        Sums(yearly=pension_sums(ledger, pensions, variant.scheme.pension_index), compared={})
        for variant in assumptions.variants
    ]


def _member_sums(assumptions: Assumptions, people: pd.DataFrame, ledger: Ledger) -> list[Sums]:
    """The careers and pensions of members or entrants under each variant, and how they compare with the reference.

    For each variant, the yearly sums are Σ weight × value, by year of entry and calendar year, of the headcounts, pay,
    contributions and pensions. The first variant is the reference, and variants with the same `engine` of careers share
    their careers and deaths. The comparison is one of two:

        without credited periods: cost = direct pensions in the reference − direct pensions in this variant
        any other variant:        first and lifetime pensions under both, and winners and losers, by group

    The second covers only those who leave after the start in the reference, and were born by the year horizon − 71: all
    have reached 70 and left by the horizon.
    """
    scenario = assumptions.scenario
    last_complete_cohort = scenario.horizon - LAST_AGE - 1
    lives_by_engine: dict[Engine, Lives] = {}
    reference: Departures | None = None
    sums = []
    for variant in assumptions.variants:
        if variant.engine not in lives_by_engine:
            lives_by_engine[variant.engine] = _draw_lives(assumptions, variant.engine, people)
        lives = lives_by_engine[variant.engine]
        # Taking away credited periods is no reform: it changes past departures too.
        departures = departures_under(variant, lives, None if variant.uncredited else reference)
        if reference is None:
            reference = departures

        if variant.uncredited and scenario.credited:
            compared = credited_sums(ledger, lives.history, scenario.credited, reference, departures)
        else:
            categories = len(assumptions.deaths.categories)
            compared = comparison_sums(ledger, lives.history, reference, departures, last_complete_cohort, categories)
        sums.append(Sums(career_sums(ledger, lives.history, departures, _reversion_rate(assumptions)), compared))
    return sums


def _draw_lives(assumptions: Assumptions, engine: Engine, people: pd.DataFrame) -> Lives:
    """Draw each person's career, month of invalidity and month of death. A reform acts on them only by `engine`.

        alive_in = max(first month of the career, first month of the projection)

    Death is drawn from the life table of old age, given survival to `alive_in`. A civil servant has a second death from
    the same draw, with the mortality of invalids from the month in which their career turns to invalidity. That month
    is NEVER for anybody whose career does not.
    """
    reference = assumptions.reference
    history = simulate_careers(engine, people, assumptions.scenario.earnings)
    alive_in = np.maximum(history.first_month, reference.economy.first_month)
    deaths = assumptions.deaths.draw(people, alive_in, OLD_AGE)
    if not reference.scheme.is_civil_service:
        # Only the civil service's careers have invalidity.
        never = np.full(len(people), NEVER)
        return Lives(history=history, invalidity_month=never, deaths=deaths, deaths_as_invalids=deaths)

    invalidity_month = invalidity_months(history)
    # The death as an invalid of somebody who never becomes one is not used, so any month will do for them.
    invalid_from = np.where(invalidity_month < NEVER, invalidity_month, alive_in)
    return Lives(
        history=history,
        invalidity_month=invalidity_month,
        deaths=deaths,
        deaths_as_invalids=assumptions.deaths.draw(people, alive_in, OLD_AGE, invalid_from),
    )
