"""The terms and segments of each law: the usual ones, and what the settings put in their place."""

from collections.abc import Iterable
from dataclasses import dataclass
from typing import NamedTuple

from sojourn.bundle.design import Key
from sojourn.estimation.careers.messages import data as messages
from sojourn.records.careers.covariates import Needs
from sojourn.settings.careers import TransitionSettings
from sojourn.settings.terms import Factor, Term, parse_factor, parse_terms


class WrittenFormula(NamedTuple):
    """A formula as `--terms` and `--by` would give it."""

    terms: str
    by: tuple[str, ...] = ()


# The laws of the civil-service model. See docs/civil-service.md.
CIVIL_LAWS = {
    "state": WrittenFormula(
        "age + band(entry_age, 30, 40) + category + young_child + log(duration) + log1p(sick_quarters) + "
        "log1p(unpaid_quarters)",
        by=("sex", "service", "band(age, 35, 50)"),
    ),
    "invalidity": WrittenFormula("age + log1p(sick_quarters)", by=("sex", "service")),
    "birth": WrittenFormula("age + age^2 + band(children, 1, 2, 3)", by=("sex",)),
    "elsewhere": WrittenFormula("sex"),
    "grade": WrittenFormula("sex + band(age, 35, 50) + eligible + newly_eligible"),
    "part_time": WrittenFormula("band(age, 35, 50) + young_child", by=("sex",)),
    "active_category": WrittenFormula("sex + new_grade", by=("grade",)),
}
# Any other panel has one law, which by default is a plain Markov chain.
_PANEL_LAWS = {"state": WrittenFormula("")}
# A segment heads a column of the results, so it cannot take the name of another.
_RESULT_COLUMNS = (
    "law", "origin", "destination", "term", "estimate", "std_error", "rows", "events", "method", "why", "left_out",
    "observed", "fitted",
)  # fmt: skip


@dataclass(frozen=True)
class Formula:
    """The form of one law.

    Attributes:
        terms: The terms of each of its logits, besides the intercept.
        by: The categories and bands whose combinations are fitted apart.
    """

    terms: tuple[Term, ...]
    by: tuple[Factor, ...]

    @property
    def keys(self) -> tuple[Key, ...]:
        return tuple(Key(factor.name, factor.cuts) for factor in self.by)


def formulas_of(settings: TransitionSettings) -> dict[str, Formula]:
    """The formula of each law. `--terms` and `--by` change the law of states, and `--law-terms` any other."""
    written = dict(CIVIL_LAWS if settings.model == "civil-service" else _PANEL_LAWS)
    for law, terms in settings.law_terms.items():
        written[law] = written[law]._replace(terms=terms)
    if settings.terms is not None:
        written["state"] = written["state"]._replace(terms=settings.terms)
    if settings.by:
        written["state"] = written["state"]._replace(by=settings.by)

    formulas = {
        name: Formula(parse_terms(terms), tuple(map(parse_factor, by))) for name, (terms, by) in written.items()
    }
    for factor in formulas["state"].by:
        if factor.name == "state":
            raise messages.segmented_by_state()
        if factor.name in _RESULT_COLUMNS:
            raise messages.segment_name_taken(factor.name)
    return formulas


def needs_of(formulas: Iterable[Formula]) -> Needs:
    """The covariates that must be read for these formulas: all those of their terms, and all those of their segments.

    A term is a tuple of factors, each of which names a covariate, and `by` holds the factors that segment a law. So
    each `+=` below extends a list.
    """
    in_terms: list[Factor] = []
    in_segments: list[Factor] = []
    for formula in formulas:
        for term in formula.terms:
            in_terms += term
        in_segments += formula.by
    return Needs.of(in_terms, in_segments)
