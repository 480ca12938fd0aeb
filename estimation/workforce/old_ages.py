"""Turnover at the oldest ages: as observed, or brought to zero."""

from collections.abc import Iterator
from dataclasses import replace

from sojourn.bundle.features import Feature
from sojourn.bundle.laws import Law
from sojourn.bundle.yearly import TAPER_YEARS, USUAL_ZERO_AGE, YearlyLaw
from sojourn.common.notices import Notice
from sojourn.common.phrases import Phrase
from sojourn.estimation.workforce.contest import Contest


def with_zero_age(contest: Contest, asked: int | None) -> Contest:
    """Every model reaches zero at the age `asked`. Unasked, they do so at 60 only if nobody resigned from 55.

    The models were compared as observed, so the choice among them does not depend on it.
    """
    sample = contest.sample
    first_age = USUAL_ZERO_AGE - TAPER_YEARS
    age = next((feature for feature in sample.features() if feature.name == "age"), None)
    if age is None:
        return contest
    zero_age = asked
    notices = contest.notices
    if zero_age is None:
        if sample.y[sample.frame["age"] >= first_age].any():
            return contest
        text = Phrase(
            "Turnover: nobody resigned from the age of {first}, so it falls to zero at {zero}.",
            "Turnover : personne n'a démissionné à partir de {first} ans ; il s'annule donc à {zero} ans.",
            first=first_age,
            zero=USUAL_ZERO_AGE,
        )
        zero_age = USUAL_ZERO_AGE
        notices = (*notices, Notice("no-late-resignation", text, "note"))
    entrants = {
        name: replace(
            each,
            law=_tapered(each.law, age, zero_age),
            tested=_tapered(each.tested, age, zero_age) if each.tested else None,
        )
        for name, each in contest.entrants.items()
    }
    return replace(contest, entrants=entrants, notices=notices)


def zero_age_changes(contest: Contest, last_year: Law | None) -> Iterator[Notice]:
    """A refit takes no setting from its parent, and this one alone can move a DBO by a sixth."""
    zero_age = contest.entrants[contest.retained].law.zero_age
    if not isinstance(last_year, YearlyLaw) or not last_year.zero_age or last_year.zero_age == zero_age:
        return
    text = Phrase(
        "Turnover: the parent's law fell to zero at {age}, and this one does not. To keep that, give --zero-age {age}.",
        "Turnover : la loi précédente s'annulait à {age} ans, ce qui n'est plus le cas. Pour le conserver, ajoutez "
        "--zero-age {age}.",
        age=last_year.zero_age,
    )
    yield Notice("zero-age-changed", text)


def _tapered(law: YearlyLaw, age: Feature, zero_age: int) -> YearlyLaw:
    """A GLM that had no use for the age now reads it."""
    reads_age = any(feature.name == "age" for feature in law.features)
    return replace(law, zero_age=zero_age, features=law.features if reads_age else (*law.features, age))
