"""The open claims laid out for valuation: the last day that each can be paid, its cohort and its status.

See docs/reserves.md.
"""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass

import numpy as np

from sojourn.bundle.annuities import outlasting
from sojourn.bundle.durations import DurationLaw
from sojourn.common.calendar_arrays import birthdays, whole_years
from sojourn.common.days import YEAR
from sojourn.simulation.reserves.cohorts import Cohort, group_claims
from sojourn.simulation.reserves.inputs import ReserveInputs
from sojourn.simulation.reserves.invalidity import annuities_in_payment

# The statuses of reserves.csv.
VALUED = "valued"
BEFORE_LAW = "before_law"
BEYOND_LAW = "beyond_law"
RIGHTS_ENDED = "rights_ended"
PAST_AGE_LIMIT = "past_age_limit"

# An incapacity lasts three years at most, which a published table covers in 36 months of at least 30 days.
_DAYS_OF_A_FULL_TABLE = 1_080
# What 36 months of 30 days lack of three years. Rights that end within this of a table's end are covered by it.
_DAYS_LOST_TO_SHORT_MONTHS = 16


@dataclass(frozen=True)
class Portfolio:
    """The open claims, ready to be valued. Each array has one entry for each open claim.

    Attributes:
        incapacity: The cohorts of the claims in incapacity.
        invalidity: The cohorts of the annuities in payment.
        status: One of the statuses above.
        age: The claimant's exact age in years, (valuation date + 1 − birth date) / 365.25; NaN if none is needed.
        daily_annuity: The annuity that a passage into invalidity would bring, in today's money.
        age_outside_table: Whether the claim is valued on the nearest age, its own not being in its table.
        chance_of_outlasting: The chance that the claim is still open, with rights left, when its law ends.
    """

    incapacity: list[Cohort]
    invalidity: list[Cohort]
    status: np.ndarray
    age: np.ndarray
    daily_annuity: np.ndarray
    age_outside_table: np.ndarray
    chance_of_outlasting: np.ndarray


@dataclass(frozen=True, eq=False)
class _Terms:
    """What decides the table and the last paid day of each open claim.

    Attributes:
        in_invalidity: Whether it is an annuity in payment, and not an incapacity.
        seniority: The days of absence, at the end of the valuation date.
        entry_age: The age last birthday at the start of the incapacity, or at the passage for an annuity.
        end_of_rights: The last day of an incapacity that its benefit levels and `--max-days` pay. It may be infinite.
        days_to_age_limit: From the valuation date to the eve of the birthday on which benefits stop, or infinite.
    """

    in_invalidity: np.ndarray
    seniority: np.ndarray
    entry_age: np.ndarray
    end_of_rights: np.ndarray
    days_to_age_limit: np.ndarray


def lay_out(inputs: ReserveInputs, law: DurationLaw) -> Portfolio:
    """Group the open claims into cohorts under this maintenance law, and give each claim its status.

    A cohort is claims that share their exit rates and benefit levels. With dates as day numbers, and S(t) the chance
    that a claim lasts more than t days:

        age                  = (valuation date + 1 − birth date) / 365.25, in years
        chance of outlasting = S(the law's last day) / S(seniority)

    That chance is zero unless the claim is an incapacity that has not reached the end of its law, and whose rights go
    on past it. Rights are taken to end with a supplied table of 1,080 days or more, unless `--benefits` or `--max-days`
    is given and they go over 16 days past it.
    """
    rows = inputs.claims.rows
    terms = _terms_of(inputs)
    incapacity = list(_incapacity_cohorts(inputs, law, terms))
    invalidity = list(_invalidity_cohorts(inputs, terms))
    status = _statuses(incapacity, terms)

    # A claim with nothing to pay, or that is not valued, has its own warning and needs no other.
    has_days_to_pay = np.isin(status, (VALUED, BEFORE_LAW))
    can_outlast = has_days_to_pay & ~_rights_end_with_table(inputs, terms)
    end_of_valuation_day = inputs.discounting.valuation_day + 1
    return Portfolio(
        incapacity=incapacity,
        invalidity=invalidity,
        status=status,
        age=(end_of_valuation_day - rows["birth"].to_numpy()) / YEAR,
        daily_annuity=rows["annuity"].to_numpy(),
        age_outside_table=has_days_to_pay & _age_outside_table([*incapacity, *invalidity], terms),
        chance_of_outlasting=np.where(can_outlast, _chance_of_outlasting(incapacity, len(rows)), 0.0),
    )


def _terms_of(inputs: ReserveInputs) -> _Terms:
    """Each claim's age at entry and limits. Without `--age-limit`, only annuities stop at an age: their table's.

        entry age         = age last birthday at the start of the incapacity, or at the passage for an annuity
        end of rights     = min(last day that its schedule of benefit levels pays, `--max-days`)
        days to age limit = day of the birthday on which benefits stop − 1 − valuation date

    Dates are day numbers. The end of rights is a day of the claim, counted from 1. A limit that is not set is infinite.
    """
    rows = inputs.claims.rows
    settings = inputs.settings
    today = inputs.discounting.valuation_day
    birth = rows["birth"].to_numpy()
    passage_day = rows["invalid_since"].to_numpy()
    in_invalidity = np.isfinite(passage_day)

    last_day_of_schedule = np.array([schedule.last_day for schedule in inputs.benefits.schedules])
    end_of_rights = last_day_of_schedule[inputs.schedule_of_claim]
    if settings.max_days is not None:
        end_of_rights = np.minimum(end_of_rights, settings.max_days)

    entry_age = whole_years(birth, rows["start"].to_numpy())
    days_to_age_limit = np.full(len(rows), np.inf)
    if settings.age_limit is not None:
        days_to_age_limit = _days_before_birthday(birth, settings.age_limit, today)
    if inputs.invalidity is not None:
        annuitant_birth = birth[in_invalidity]
        annuity_age_limit = inputs.invalidity.table.age_limit
        entry_age[in_invalidity] = whole_years(annuitant_birth, passage_day[in_invalidity])
        days_to_age_limit[in_invalidity] = _days_before_birthday(annuitant_birth, annuity_age_limit, today)
    return _Terms(
        in_invalidity=in_invalidity,
        seniority=rows["seniority"].to_numpy(),
        entry_age=entry_age,
        end_of_rights=end_of_rights,
        days_to_age_limit=days_to_age_limit,
    )


def _days_before_birthday(birth: np.ndarray, age: float, today: int) -> np.ndarray:
    """The days after `today` that come before the birthday of this age. The birthday itself is not paid."""
    return birthdays(birth, age) - 1 - today


def _incapacity_cohorts(inputs: ReserveInputs, law: DurationLaw, terms: _Terms) -> Iterator[Cohort]:
    """One cohort for each segment, row of its law and schedule of benefit levels. For each claim,

        last paid day = min(end of rights, seniority + days to the age limit)

    It is a day of the claim, whose first is day 1, and is infinite if neither limit applies.

    Rights end on the last day that the benefit levels and `--max-days` pay. Seniority is the days of absence so far,
    and the days to the age limit run from the valuation date to the eve of that birthday.
    """
    rows = inputs.claims.rows
    deductible = rows["deductible"].to_numpy()
    daily_benefit = rows["benefit"].to_numpy()
    last_paid_day = np.minimum(terms.end_of_rights, terms.seniority + terms.days_to_age_limit)

    for segment, index in rows[~terms.in_invalidity].groupby("segment").groups.items():
        curve = law.curves[inputs.claims.laws[segment]]
        in_segment = index.to_numpy()
        age_rows = curve.row_of(terms.entry_age[in_segment])
        for (age_row, schedule), claims in group_claims(in_segment, age_rows, inputs.schedule_of_claim[in_segment]):
            yield Cohort(
                claims=claims,
                seniority=terms.seniority[claims],
                deductible=deductible[claims],
                last_paid_day=last_paid_day[claims],
                daily_benefit=daily_benefit[claims],
                curve=curve,
                age_row=age_row,
                levels=inputs.benefits.schedules[schedule].daily_levels(curve.last_day),
            )


def _invalidity_cohorts(inputs: ReserveInputs, terms: _Terms) -> Iterator[Cohort]:
    """The annuities in payment, as a cohort for each row of the table. The day of the passage is their day 1:

        days in invalidity = valuation date − date of the passage + 1
        last paid day      = days in invalidity + days from the valuation date to the eve of the age limit

    Dates are day numbers, and the annuity is in money a day. Without an invalidity table, there is no cohort.
    A passage that is dated later, after an incapacity that has already ended, is taken to be tomorrow.
    """
    if inputs.invalidity is None:
        return
    rows = inputs.claims.rows
    claims = np.flatnonzero(terms.in_invalidity)
    passage_day = rows["invalid_since"].to_numpy()[claims]
    yield from annuities_in_payment(
        inputs.invalidity.table,
        claims,
        age_at_passage=terms.entry_age[claims],
        days_in_invalidity=(inputs.discounting.valuation_day - passage_day + 1).astype(int),
        days_to_age_limit=terms.days_to_age_limit[claims],
        daily_annuity=rows["annuity"].to_numpy()[claims],
    )


def _statuses(incapacity: Sequence[Cohort], terms: _Terms) -> np.ndarray:
    """The status of each claim. A later rule wins: a claim with no day left to pay needs no law to be valued."""
    status = np.full(len(terms.seniority), VALUED, dtype=object)
    for cohort in incapacity:
        status[cohort.claims[cohort.seniority < cohort.curve.first_day]] = BEFORE_LAW
        status[cohort.claims[cohort.seniority >= cohort.curve.last_day]] = BEYOND_LAW
    status[~terms.in_invalidity & (terms.seniority >= terms.end_of_rights)] = RIGHTS_ENDED
    status[terms.days_to_age_limit <= 0] = PAST_AGE_LIMIT
    return status


def _age_outside_table(cohorts: Sequence[Cohort], terms: _Terms) -> np.ndarray:
    """Whether each claim's table is by age, and has no row for its age at entry."""
    outside = np.zeros(len(terms.entry_age), dtype=bool)
    for cohort in cohorts:
        if cohort.curve.ages is not None:
            outside[cohort.claims] = terms.entry_age[cohort.claims] != cohort.curve.ages[cohort.age_row]
    return outside


def _chance_of_outlasting(incapacity: Sequence[Cohort], claim_count: int) -> np.ndarray:
    """The chance that each claim is still open, with rights left, when its law ends.

        chance = S(the law's last day) / S(seniority) if its last paid day is after the law's, and otherwise 0

    S(t) is the chance that a claim lasts more than t days, on the law's row for its age at entry. Seniority is in days.
    """
    chance = np.zeros(claim_count)
    for cohort in incapacity:
        still_open = outlasting(cohort.curve.daily(cohort.age_row), cohort.seniority)
        has_rights_left = cohort.last_paid_day > cohort.curve.last_day
        chance[cohort.claims] = np.where(has_rights_left, still_open, 0.0)
    return chance


def _rights_end_with_table(inputs: ReserveInputs, terms: _Terms) -> np.ndarray:
    """Whether the rights of each claim are taken to end where its table does, so that none can outlast it.

    That takes a supplied table, not a fitted law, of at least 1,080 days (36 months of 30). It then holds for every
    claim if neither `--benefits` nor `--max-days` is given, and otherwise where

        last day of the claim's rights ≤ last day of the table + 16

    The 16 days are what 36 months of 30 days lack of three years.
    """
    claim_count = len(terms.end_of_rights)
    if not inputs.basis.supplied:
        return np.zeros(claim_count, dtype=bool)
    table_end = inputs.basis.law.curves[()].last_day
    if table_end < _DAYS_OF_A_FULL_TABLE:
        return np.zeros(claim_count, dtype=bool)
    if inputs.settings.benefits is None and inputs.settings.max_days is None:
        return np.ones(claim_count, dtype=bool)
    return terms.end_of_rights <= table_end + _DAYS_LOST_TO_SHORT_MONTHS
