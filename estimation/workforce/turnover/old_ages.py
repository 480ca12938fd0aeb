"""Turnover at the oldest ages: as observed, or brought to zero. See docs/workforce.md."""

from dataclasses import replace

from sojourn.bundle.features import Feature
from sojourn.bundle.laws import Law
from sojourn.bundle.yearly import TAPER_YEARS, USUAL_ZERO_AGE, YearlyLaw
from sojourn.estimation.workforce.contest.results import Contest
from sojourn.estimation.workforce.turnover import messages

_FIRST_LATE_AGE = USUAL_ZERO_AGE - TAPER_YEARS


def with_zero_age(contest: Contest, asked: int | None) -> Contest:
    """Bring every model to zero at the age `asked`; or, if none is, at 60 when nobody resigned from 55.

        rate = the model's rate × (zero age − age last birthday) / 5, with that factor held between 0 and 1

    The models were compared as observed, so the choice among them does not depend on the zero age. If the sample
    has no ages, or only one, the laws are left as they are.
    """
    sample = contest.sample
    age = sample.feature("age")
    if age is None:
        return contest
    if asked is not None:
        return _with_tapered_laws(contest, age, asked)
    if sample.y[sample.frame["age"] >= _FIRST_LATE_AGE].any():
        return contest
    tapered = _with_tapered_laws(contest, age, USUAL_ZERO_AGE)
    return tapered.with_notices(messages.no_late_resignation(_FIRST_LATE_AGE, USUAL_ZERO_AGE))


def checked_against_parent(contest: Contest, parents_law: Law | None) -> Contest:
    """Warn if the parent's law fell to zero at an age, and the retained one does not do so at the same age.

    A refit takes no setting from its parent, and this one alone can move a DBO by a sixth.
    """
    if not isinstance(parents_law, YearlyLaw) or not parents_law.zero_age:
        return contest
    if parents_law.zero_age == contest.retained_law.zero_age:
        return contest
    return contest.with_notices(messages.zero_age_changed(parents_law.zero_age))


def _with_tapered_laws(contest: Contest, age: Feature, zero_age: int) -> Contest:
    entrants = {}
    for name, entrant in contest.entrants.items():
        tested = _tapered(entrant.tested, age, zero_age) if entrant.tested else None
        entrants[name] = replace(entrant, law=_tapered(entrant.law, age, zero_age), tested=tested)
    return replace(contest, entrants=entrants)


def _tapered(law: YearlyLaw, age: Feature, zero_age: int) -> YearlyLaw:
    """The law with a zero age. It needs the age for that, even if its model has no use for it."""
    reads_age = any(feature.name == "age" for feature in law.features)
    features = law.features if reads_age else (*law.features, age)
    return replace(law, zero_age=zero_age, features=features)
