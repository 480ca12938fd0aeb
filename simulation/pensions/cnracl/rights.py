"""What simulated careers earn in the CNRACL. It depends on no version of the legislation, so reforms share it."""

from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from sojourn.common.months import MONTHS_A_QUARTER, QUARTERS_A_YEAR, month_of_year
from sojourn.records.careers.covariates import YOUNG_CHILD_AGE
from sojourn.simulation.careers.draws import uniform
from sojourn.simulation.pensions.cnracl.claimants import RULES
from sojourn.simulation.pensions.history import NEVER, History

# Work began before an age if five quarters were earned by the end of the year of that birthday. Four are enough for
# somebody born in October or later.
_QUARTERS_OF_AN_EARLY_START = 5
_OCTOBER = 10


class Quarters(NamedTuple):
    """The five counts of quarters that the CNRACL's rules use.

    Attributes:
        service: Those that count for the amount. Part time counts in proportion.
        duration: The duration of insurance in all schemes, bonus quarters included.
        active_duration: The same as the active category counts it: a tenth is added to hospital service.
        contributed: Those that count for a long career.
        active: Those served in posts of the active category.
    """

    service: np.ndarray
    duration: np.ndarray
    active_duration: np.ndarray
    contributed: np.ndarray
    active: np.ndarray


class Situations(NamedTuple):
    """What the counting of quarters needs to know of each person when their simulation starts.

    Attributes:
        quarters_for_a_birth: The quarters of duration that a birth gives: 2 to a woman, and none to a man (L12 bis).
        hospital_share: What each quarter of service adds to the active duration: a tenth in a hospital, or nothing.
        sick_quarters_left: The quarters of sick leave that can still count as contributed, out of 4 in a career. The
            file's `sick_quarters` are taken off, and they include past leave for an injury.
        young_child_quarters_left: The quarters until the youngest child turns 3; zero or less if there is none.
    """

    quarters_for_a_birth: np.ndarray
    hospital_share: np.ndarray
    sick_quarters_left: np.ndarray
    young_child_quarters_left: np.ndarray


@dataclass(frozen=True, eq=False)
class CnraclRights:
    """What careers earn in the CNRACL.

    Attributes:
        history: The careers.
        quarters: Running totals [person, quarter], at the start of each quarter.
        forfeit_month: The month in which a reclassification takes away the person's active service, or NEVER.
        started_before: The age before which work began, in years, for a long career; NaN if it did not begin early.
        severity_draw: A uniform draw for each person, which decides whether an invalidity would be of 60% or more.
    """

    history: History
    quarters: Quarters
    forfeit_month: np.ndarray
    started_before: np.ndarray
    severity_draw: np.ndarray


def rights_of(history: History, uncredited: tuple[str, ...]) -> CnraclRights:
    """The running totals of quarters that each career earns in the CNRACL, at the start of each simulated quarter.

    They open with the counts of the file of members, and each quarter then adds:

                                            service   duration   contributed
        paid, at full time                     1          1           1
        paid, at part time                    0.8         1           1      service is 1 with a child under 3
        on sick leave, after the fourth      as paid      1           0
        on parental leave, child under 3       1          1           0
        at work in another scheme              0          1           1

    A birth adds 2 quarters to a woman's duration, as an advance on parental leave. Time in the `uncredited` states
    earns nothing itself, but a birth or work elsewhere still counts. The active duration gains a tenth more than the
    duration for each quarter that gives service in a hospital, and the active count gains 1 for a paid quarter in an
    active post.

    `forfeit_month` is the first month of the quarter in which a reclassification takes away active service.
    `started_before` is the lowest of 16, 18, 20 and 21 before which work began. `severity_draw` is uniform on (0, 1),
    and decides whether an invalidity would be of 60% or more. See docs/projection.md.
    """
    from sojourn.simulation.pensions.cnracl.kernel import count_quarters, forfeit_quarters

    situations = _situations(history)
    people, length = history.pay.shape
    totals = Quarters(*np.empty((len(Quarters._fields), people, length + 1), dtype=np.float32))
    count_quarters(
        careers=history.careers.slots,
        opening=_opening_quarters(history, situations.hospital_share),
        situations=situations,
        is_credited=~np.isin(history.states, uncredited),
        young_child_quarters=float(RULES["parental_quarters"]),
        totals=totals,
    )
    forfeit_quarter = forfeit_quarters(history.careers.slots)
    return CnraclRights(
        history=history,
        quarters=totals,
        forfeit_month=np.where(forfeit_quarter < 0, NEVER, history.first_month + MONTHS_A_QUARTER * forfeit_quarter),
        started_before=_started_before(history),
        severity_draw=uniform(history.people["_salted"].to_numpy(), "severity"),
    )


def _situations(history: History) -> Situations:
    """What the counting of quarters needs to know of each person when their simulation starts.

        quarters for a birth      = 2 quarters of duration for a woman, and 0 for a man
        hospital share            = 0.1 in a hospital, and 0 elsewhere
        sick quarters left        = 4 − past quarters of leave for sickness or injury
        young child quarters left = 4 × (3 − age of the youngest child in years) − 1

    The share is what a quarter of service adds to the duration of the active category. The sick quarters left can still
    count for a long career, and the young child's are those until it turns 3.
    """
    in_hospital = (history.people["service"] == "hospital").to_numpy()
    return Situations(
        quarters_for_a_birth=np.where(history.is_woman, RULES["birth_quarters"], 0.0),
        hospital_share=np.where(in_hospital, RULES["hospital_active_share"], 0.0),
        sick_quarters_left=RULES["long_career_sick_quarters"] - history.column("sick_quarters"),
        # The child's age is that of the quarter before the first that is simulated.
        young_child_quarters_left=QUARTERS_A_YEAR * (YOUNG_CHILD_AGE - history.column("child_age")) - 1,
    )


def _opening_quarters(history: History, hospital_share: np.ndarray) -> Quarters:
    """Each count when the simulation starts, from the columns of the file of members.

        duration        = duration_quarters + other_quarters + bonus_quarters
        active duration = duration + a tenth of duration_quarters, in a hospital
        contributed     = min(duration_quarters, quarters since entry) + other_quarters

    `duration_quarters` is the duration in this scheme, and `other_quarters` that in other schemes. The first includes
    the quarters for births. The cap removes them only insofar as they take it above the time since entry, so after a
    career gap some count as contributed. `hospital_share` is 0.1 or 0.
    """
    in_this_scheme = history.column("duration_quarters")
    in_other_schemes = history.column("other_quarters")
    duration = in_this_scheme + in_other_schemes + history.column("bonus_quarters")
    return Quarters(
        service=history.column("service_quarters"),
        duration=duration,
        active_duration=duration + hospital_share * in_this_scheme,
        contributed=np.minimum(in_this_scheme, history.column("_quarters_since_entry")) + in_other_schemes,
        active=history.column("active_quarters"),
    )


def _started_before(history: History) -> np.ndarray:
    """The lowest of 16, 18, 20 and 21 before which each person began work; NaN if there is none.

    The file gives only the quarters earned by the end of the year of the 20th birthday. Work is taken as unbroken, so:

        quarters by the end of the year of turning A = quarters_before_20 − 4 × (20 − A)

    Work began before A if they reach 5, or 4 for somebody born in October or later. With no quarter by 20, it is NaN.
    """
    by_20 = history.column("quarters_before_20")
    born_late_in_year = month_of_year(history.birth_month) >= _OCTOBER
    needed = np.where(born_late_in_year, _QUARTERS_OF_AN_EARLY_START - 1, _QUARTERS_OF_AN_EARLY_START)

    started_before = np.full(len(by_20), np.nan)
    for age in (21, 20, 18, 16):
        by_that_age = by_20 - QUARTERS_A_YEAR * (20 - age)
        # With no quarter by 20, nothing shows that the person worked in the year after.
        started_before = np.where((by_that_age >= needed) & (by_20 > 0), age, started_before)
    return started_before
