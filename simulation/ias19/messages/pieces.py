"""The pieces that several messages share."""

from collections.abc import Mapping
from typing import NamedTuple, Protocol

from sojourn.common.field_names import field_title
from sojourn.common.phrases import Phrase, Text, joined
from sojourn.records.census.staff import Staff
from sojourn.records.messages.places import place_of_line

# The assumptions, by their keys in a basis.
ASSUMPTION_TITLES = {
    "discount_rate": Phrase("Discount rate", "Taux d'actualisation"),
    "salary_growth": Phrase("Salary growth", "Évolution des salaires"),
    "turnover": Phrase("Turnover", "Turnover"),
    "promotion": Phrase("Promotion", "Promotion"),
    "mortality": Phrase("Mortality", "Mortalité"),
    "annuity_mortality": Phrase("Mortality of pensioners", "Mortalité des rentiers"),
    "retirement_age": Phrase("Retirement age", "Âge de départ à la retraite"),
    "career_start_age": Phrase("Age at which work began", "Âge de début de carrière"),
    "employer_charges": Phrase("Employer's charges", "Charges patronales"),
    "indexation": Phrase("Indexation", "Revalorisation"),
}
_KINDS_OF_PLAN = {
    "indemnity": Phrase("Retirement indemnities", "Indemnités de fin de carrière"),
    "award": Phrase("Long-service awards", "Médailles du travail"),
    "annuity": Phrase("Pensions", "Retraite à prestations définies"),
}


class Named(Protocol):
    """A table, a law or a setting. A finding gives its `title`; an error or a remedy gives its file or key, `name`."""

    @property
    def name(self) -> Text: ...

    @property
    def title(self) -> Text: ...


class Label(NamedTuple):
    """The two names of something that is neither a table by age nor a fitted law."""

    name: Text
    title: Text


def setting_label(key: str) -> Label:
    return Label(key, ASSUMPTION_TITLES[key])


def scale_label(source: str, plan: str) -> Label:
    return Label(source, Phrase("Scale ({plan})", "Barème ({plan})", plan=plan_title(plan)))


def plan_title(name: str) -> Text:
    """A plan as a reader calls it. One that the basis did not name is called after its kind.

    >>> str(plan_title("award 2")), plan_title("Syntec")
    ('Long-service awards 2', 'Syntec')
    """
    if name in _KINDS_OF_PLAN:
        return _KINDS_OF_PLAN[name]
    kind, _, rank = name.partition(" ")
    if kind in _KINDS_OF_PLAN and rank.isdigit():
        return joined(_KINDS_OF_PLAN[kind], rank)
    return name


def where_to_state_pay_level(*, has_inflation: bool) -> Phrase:
    """A basis that gives both pay_level and inflation is refused."""
    if has_inflation:
        return Phrase("in place of inflation in the basis", "à la place de la clé inflation dans la base")
    return Phrase("in the basis", "dans la base")


def place_of(staff: Staff, row: int) -> Phrase:
    """The file and the line of one person."""
    return place_of_line(staff.file_of(row), staff["line"][row])


def profile_of(person: Mapping[str, str]) -> str:
    """A person's values, such as: sex 'F', category 'Cadre'."""
    return ", ".join(f"{column} '{value}'" for column, value in person.items())


def profile_in_words(person: Mapping[str, str]) -> Phrase:
    """The same, with each field as a reader calls it."""
    return joined(*(joined(field_title(column), f"'{value}'") for column, value in person.items()), between=", ")


def first_at(file: str, line: int) -> Phrase:
    """Where to look for the rows that a finding counts."""
    return Phrase(
        "See {file}, where the first is at line {line}.",
        "Voir {file}, à partir de la ligne {line}.",
        file=file,
        line=str(line),
    )
