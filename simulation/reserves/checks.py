"""The warnings of a valuation: every claim that is not simply valued is counted aloud. See docs/reserves.md."""

from collections.abc import Iterator

import numpy as np

from sojourn.common.days import YEAR, day_number
from sojourn.common.months import MONTHS_A_YEAR, first_day_of_month, month_number
from sojourn.common.notices import Notice
from sojourn.common.segments import segment_name
from sojourn.records.cells.vocabulary.common import words
from sojourn.records.census.wording import says
from sojourn.records.files.named_years import NamedDate, dates_in
from sojourn.simulation.reserves.inputs import ReserveInputs
from sojourn.simulation.reserves.messages import claims as messages
from sojourn.simulation.reserves.portfolio import BEFORE_LAW, BEYOND_LAW, PAST_AGE_LIMIT, RIGHTS_ENDED, Portfolio

# A law stops too soon if a larger share of a segment's claims, weighted by their benefit, would still be open.
_MOST_OUTLASTING = 0.005
# An extract may be taken in the quarter before the closing, as a census may.
_MOST_MONTHS_EARLY = 3
# With one of these words, the date in a name tells when the claims began, and not when they were extracted.
_WORDS_OF_OCCURRENCE = words("survenance, survenances, survenus, depuis, génération, occurrence, occurred, since")


def valuation_notices(inputs: ReserveInputs, portfolio: Portfolio) -> Iterator[Notice]:
    """What the user must know of the claims, the law, the benefit levels and the invalidity table, in that order."""
    yield from inputs.claims.notices
    yield from _old_extract(inputs)
    yield from _claims_outside_the_law(inputs, portfolio)
    yield from _claims_at_a_limit(portfolio)
    yield from _missing_invalidity(portfolio, with_invalidity=inputs.invalidity is not None)
    yield from inputs.basis.notices
    yield from inputs.benefits.notices(inputs.claims.rows)
    unconfirmed_risks = inputs.benefits.unconfirmed_risks(np.unique(inputs.schedule_of_claim))
    if unconfirmed_risks:
        yield messages.unconfirmed_benefits(unconfirmed_risks)
    if inputs.invalidity is not None:
        yield from inputs.invalidity.notices


def _old_extract(inputs: ReserveInputs) -> Iterator[Notice]:
    """Warn if the dates in the name of the file, and the starts of its open claims, are all over three months old."""
    name = inputs.claims.audit.name
    named_days = [_last_day_of(date) for date in dates_in(name)]
    if not named_days or says(name, _WORDS_OF_OCCURRENCE):
        return
    latest = inputs.claims.rows["start"].to_numpy().max(initial=max(named_days))
    months = round((day_number(inputs.settings.date) - latest) / YEAR * MONTHS_A_YEAR)
    if months > _MOST_MONTHS_EARLY:
        yield messages.old_extract(name, months, inputs.settings.date)


def _last_day_of(date: NamedDate) -> int:
    """The day number of a date. A bare year stands for its 31 December."""
    month, day = (date.month, date.day) if date.day else (12, 31)
    return int(first_day_of_month(month_number(np.array(date.year), month))) + day - 1


def _claims_outside_the_law(inputs: ReserveInputs, portfolio: Portfolio) -> Iterator[Notice]:
    """For each segment: the claims past the end of its law, those before its start, and those that may outlast it.

    A claim is past the end if its seniority in days is at least the law's last day, and before the start if it is under
    the law's first day. Neither applies to an annuity, or to a claim at the end of its rights or at the age limit. With
    S(t) the chance of lasting more than t days, the law stops too soon if

        Σ daily benefit × S(last day) / S(seniority)  >  0.5% × Σ daily benefit

    The right sum is over all the segment's claims, annuities included. The left one is over its incapacities that are
    not past the end, and whose rights go on past the law. Rights are taken to end with a supplied table of 1,080 days
    or more, unless `--benefits` or `--max-days` is given and they go over 16 days past it.
    """
    claims = inputs.claims
    rows = claims.rows.assign(
        status=portfolio.status, outlasting_benefit=portfolio.chance_of_outlasting * claims.rows["benefit"]
    )
    for segment, members in rows.groupby("segment"):
        name = segment_name(claims.segments[segment])
        curve = inputs.basis.law.curves[claims.laws[segment]]

        beyond = members[members["status"] == BEYOND_LAW]
        if len(beyond):
            yield messages.claims_beyond_law(name, len(beyond), curve.last_day, daily_benefit=beyond["benefit"].sum())

        before_count = int((members["status"] == BEFORE_LAW).sum())
        if before_count:
            yield messages.claims_before_law(name, before_count, curve.first_day)

        outlasting_benefit = members["outlasting_benefit"].sum()
        total_benefit = members["benefit"].sum()
        if outlasting_benefit > _MOST_OUTLASTING * total_benefit:
            share = outlasting_benefit / total_benefit
            raw_is_asked = inputs.settings.law in ("raw", "maintenance.raw")
            yield messages.law_stops_too_soon(
                name, share, curve.last_day, supplied=inputs.basis.supplied, raw_is_asked=raw_is_asked
            )


def _claims_at_a_limit(portfolio: Portfolio) -> Iterator[Notice]:
    """The claims at the end of their rights, past the age limit, or of an age that their table lacks."""
    rights_ended = int((portfolio.status == RIGHTS_ENDED).sum())
    if rights_ended:
        yield messages.rights_ended(rights_ended)
    past_age_limit = int((portfolio.status == PAST_AGE_LIMIT).sum())
    if past_age_limit:
        yield messages.past_age_limit(past_age_limit)
    age_outside_table = int(portfolio.age_outside_table.sum())
    if age_outside_table:
        yield messages.age_outside_table(age_outside_table)


def _missing_invalidity(portfolio: Portfolio, with_invalidity: bool) -> Iterator[Notice]:
    """Pending invalidity takes both a law with passages and an invalidity table. Say so if only one is there."""
    has_passages = [cohort.has_passages for cohort in portfolio.incapacity]
    if with_invalidity and not all(has_passages):
        yield messages.no_passages()
    elif not with_invalidity and any(has_passages):
        yield messages.incapacity_only()
