"""The legal parameters that a calculation applies, each with its sources and its standing. See docs/pensions.md."""

from collections.abc import Collection, Iterable
from typing import Literal, NamedTuple

import pandas as pd

from sojourn.common.field_names import capitalised
from sojourn.common.phrases import Phrase, Text
from sojourn.simulation.legislation import titles
from sojourn.simulation.legislation.tables import parameters

Standing = Literal["verified", "derived", "unconfirmed"]


class Parameter(NamedTuple):
    """A rule, or those rows of a dated file that have the same standing.

    Attributes:
        references: As the files write them.
        value: None if it depends on a date, or if the rule has no figure.
        spec: The format of the value.
    """

    title: Text
    standing: Standing
    references: tuple[str, ...]
    value: float | None = None
    spec: str = ""

    @property
    def sources(self) -> list[Text]:
        """Its references in words, each once."""
        parts = dict.fromkeys(part for reference in self.references for part in reference.split("; "))
        return [titles.SOURCES.get(part, part) for part in parts]


def rule_parameters(scheme: str, but: Collection[str] = ()) -> list[Parameter]:
    """The rules of a scheme that depend on no date, without those that `but` names."""
    found = []
    for rule in parameters("rules", scheme=scheme).itertuples():
        if rule.name not in but:
            title, spec = titles.RULES[scheme][rule.name]
            value = None if spec is None else rule.value
            found.append(Parameter(title, rule.standing, (rule.reference,), value, spec or ""))
    return found


def dated_parameters(name: str, version: int | None = None, **where: object) -> list[Parameter]:
    """The rows of a dated file, as `parameters` chooses them."""
    return _by_standing(titles.DATED[name], parameters(name, version, **where))


def civil_service_ages(versions: Iterable[int]) -> list[Parameter]:
    """The ages and durations of both categories of civil servants, and of long careers, under these versions."""
    found = []
    for version in versions:
        for name in ("ages", "age_limits"):
            for category, words in titles.CATEGORIES.items():
                title = Phrase("{rule}, {category}", "{rule}, {category}", rule=titles.DATED[name], category=words)
                found += _by_standing(title, parameters(name, version, category=category))
        found += dated_parameters("long_careers", version)
    return merged_parameters(found)


def us_series_parameters(until: int) -> list[Parameter]:
    """The published series of US Social Security, up to this year."""
    found = []
    for series, title in titles.US_SERIES.items():
        rows = parameters("us_series", series=series)
        for standing, alike in rows[rows["year"] <= until].groupby("standing", sort=False):
            last = str(alike["year"].max())
            if len(alike) == 1:
                dated = Phrase("{series} of {last}", "{series} de {last}", series=title, last=last)
            else:
                dated = Phrase("{series}, up to {last}", "{series}, jusqu'en {last}", series=title, last=last)
            found.append(Parameter(capitalised(dated), standing, tuple(alike["reference"].unique())))
    return found


def _by_standing(title: Text, rows: pd.DataFrame) -> list[Parameter]:
    by_standing = rows.groupby("standing", sort=False)["reference"]
    return [Parameter(title, standing, tuple(references.unique())) for standing, references in by_standing]


def merged_parameters(found: Iterable[Parameter]) -> list[Parameter]:
    """Each parameter once for each standing, with the references of all its rows, and beside its other standings."""
    by_title: dict[str, dict[Standing, Parameter]] = {}
    for parameter in found:
        alike = by_title.setdefault(str(parameter.title), {})
        earlier = alike.get(parameter.standing, parameter)
        references = dict.fromkeys([*earlier.references, *parameter.references])
        alike[parameter.standing] = parameter._replace(references=tuple(references))
    return [parameter for alike in by_title.values() for parameter in alike.values()]


def unconfirmed(found: Iterable[Parameter]) -> list[Parameter]:
    return [parameter for parameter in found if parameter.standing == "unconfirmed"]
