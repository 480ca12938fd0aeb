"""Who is at risk in each law, and what counts as its outcome. See docs/transitions.md and docs/civil-service.md."""

from collections.abc import Iterable, Mapping, Sequence

import numpy as np
import pandas as pd

from sojourn.estimation.careers.formulas import Formula
from sojourn.estimation.careers.messages import data as messages
from sojourn.estimation.careers.sequences import Sample
from sojourn.estimation.careers.transitions import Transitions
from sojourn.records.careers.civil import FLAG, INVALIDITY, MATERNITY, PARENTAL, UNPAID
from sojourn.records.careers.messages.panels import unknown_state
from sojourn.settings.careers import TransitionSettings

# Besides staying and the next grade, the law of grades keeps this many destinations out of each.
_OTHER_GRADES = 5


def panel_samples(
    transitions: Transitions, formulas: Mapping[str, Formula], settings: TransitionSettings
) -> dict[str, Sample]:
    """The sample of the one law of any panel: every transition, or those out of the states of `--origin`."""
    origins = transitions.before("state")
    states = list(origins.cat.categories)
    order = _order_of_states(settings, states)
    fitted_origins = _known_states(settings.origin, states, "origin") if settings.origin else states
    sample = transitions.sample(
        formulas["state"],
        origin="state",
        outcome=transitions.after("state"),
        at_risk=origins.isin(fitted_origins).to_numpy(),
        order=order,
    )
    return {"state": sample}


def civil_service_samples(
    transitions: Transitions, formulas: Mapping[str, Formula], grades: pd.DataFrame, settings: TransitionSettings
) -> dict[str, Sample]:
    """The sample of each law of the civil service. Those at risk are the people for whom a simulation draws it.

    A transition is one person in two successive quarters, which `before` and `after` read. To stay fit is to be invalid
    in neither.

        law           at risk                                       outcome
        invalidity    all who are not yet invalid                   becomes invalid
        birth         fit, and were not on maternity leave          starts that leave; for a man, has one more child
        state         fit, but for women who start that leave       the next position
        elsewhere     fit, and end on unpaid leave                  gains a quarter in another scheme
        three others  fit, and end in a paid position               the next grade, part time and active category

    The codes of the paid positions are those below PARENTAL: activity, and sick, injury, long and maternity leave.
    Nobody is at risk for `elsewhere` in a file of spells that gives `other_quarters`. A transition that lacks one of a
    law's covariates is left out of that law. See docs/civil-service.md.
    """
    origins = transitions.before("state")
    destinations = transitions.after("state")
    order = _order_of_states(settings, list(origins.cat.categories))
    state_before = origins.cat.codes.to_numpy()
    state_after = destinations.cat.codes.to_numpy()
    stays_fit = (state_before != INVALIDITY) & (state_after != INVALIDITY)
    is_woman = (transitions.before("sex") == "F").to_numpy()
    _check_no_man_on_maternity_leave(transitions, ~is_woman & (state_after == MATERNITY))

    # Maternity leave may start before the birth is recorded, so for a woman it is the event.
    has_new_child = transitions.after("children") > transitions.before("children")
    is_birth = np.where(is_woman, state_after == MATERNITY, has_new_child) & (state_before != MATERNITY)
    earns_elsewhere = transitions.after("other_quarters") > transitions.before("other_quarters")
    may_earn_elsewhere = stays_fit & (state_after == UNPAID)
    if transitions.panel.from_spells and "other_quarters" in transitions.panel.audit.columns:
        transitions.notices.append(messages.quarters_elsewhere_undated())
        may_earn_elsewhere[:] = False

    def of_event(law: str, happens: np.ndarray, at_risk: np.ndarray) -> Sample:
        outcome = pd.Series(pd.Categorical.from_codes(np.asarray(happens, dtype=np.int8), FLAG))
        # The event is tried first, so that the coefficients are those of its odds.
        return transitions.sample(formulas[law], origin=None, outcome=outcome, at_risk=at_risk, order={"": ["yes"]})

    draws_position = stays_fit & ~(is_birth & is_woman)
    return {
        "state": transitions.sample(
            formulas["state"], origin="state", outcome=destinations, at_risk=draws_position, order=order
        ),
        "invalidity": of_event("invalidity", state_after == INVALIDITY, at_risk=state_before != INVALIDITY),
        "birth": of_event("birth", is_birth, at_risk=stays_fit & (state_before != MATERNITY)),
        "elsewhere": of_event("elsewhere", earns_elsewhere, at_risk=may_earn_elsewhere),
        **_samples_of_paid_quarters(transitions, formulas, grades, is_paid=stays_fit & (state_after < PARENTAL)),
    }


def _samples_of_paid_quarters(
    transitions: Transitions, formulas: Mapping[str, Formula], grades: pd.DataFrame, is_paid: np.ndarray
) -> dict[str, Sample]:
    """The samples of the grade, of part time and of the active category."""
    # One first stays or leaves the grade; then, if it has a next grade, goes there or elsewhere.
    order_of_grades = {}
    for grade, next_grade in zip(grades["grade"], grades["next_grade"], strict=True):
        order_of_grades[grade] = [grade, next_grade] if next_grade else [grade]
    grade_after = transitions.after("grade")
    # Posts go with grades, so the law of the active category reads the grade at the destination.
    new_post = {"grade": grade_after, "new_grade": (grade_after != transitions.before("grade")).astype(float)}
    return {
        "grade": transitions.sample(
            formulas["grade"],
            origin="grade",
            outcome=grade_after,
            at_risk=is_paid,
            order=order_of_grades,
            shares_after=_OTHER_GRADES,
        ),
        "part_time": transitions.sample(
            formulas["part_time"], origin="part_time", outcome=transitions.after("part_time"), at_risk=is_paid
        ),
        "active_category": transitions.sample(
            formulas["active_category"],
            origin="active_category",
            outcome=transitions.after("active_category"),
            at_risk=is_paid,
            covariates=new_post,
        ),
    }


def _check_no_man_on_maternity_leave(transitions: Transitions, is_such_a_man: np.ndarray) -> None:
    if is_such_a_man.any():
        row = transitions.destination_rows[is_such_a_man.argmax()]
        raise messages.man_on_maternity_leave(transitions.panel.place(row))


def _order_of_states(settings: TransitionSettings, states: Sequence[str]) -> dict[str, list[str]]:
    """The destinations that `--order` puts first, for each origin that it names."""
    order = {}
    for written_origin, written_destinations in settings.order.items():
        [origin] = _known_states([written_origin], states, "order")
        order[origin] = _known_states(written_destinations.split(","), states, "order")
    return order


def _known_states(written: Iterable[str], states: Sequence[str], setting: str) -> list[str]:
    """The states that a setting names, once each."""
    names = [name.strip() for name in written]
    for name in names:
        if name not in states:
            raise unknown_state(f"--{setting}", name, states, setting)
    return list(dict.fromkeys(names))
