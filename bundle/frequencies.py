"""A population as a chain of frequency tables: each trait is drawn given some of those before it.

This is the law of entrants. See docs/civil-service.md.
"""

from collections.abc import Callable, Mapping
from dataclasses import asdict, dataclass
from typing import ClassVar, NamedTuple

import numpy as np
import pandas as pd

from sojourn.bundle.design import Key
from sojourn.bundle.stored import Arrays, Parameters, ProbePoint, Stored, as_tuples
from sojourn.common.phrases import Language, Phrase

Value = str | float
Group = tuple[Value, ...]


class Distribution(NamedTuple):
    """The `values` that a trait takes in one `group` of people, and the share of each."""

    group: Group
    values: tuple[Value, ...]
    shares: tuple[float, ...]


@dataclass(frozen=True)
class Trait:
    """One thing that is drawn for each person, such as the grade.

    Attributes:
        given: The earlier traits that it depends on, the most telling first.
        rows: Its distribution in each group. A group holds the first few of `given`, and the longest that fits a person
            is used. The empty group fits everybody.
    """

    name: str
    given: tuple[Key, ...]
    rows: tuple[Distribution, ...]

    def draw(self, people: pd.DataFrame, uniforms: np.ndarray) -> np.ndarray:
        """Draw this trait for each person, from its frequencies in their group. With u the person's uniform number:

            value = the first value k for which share(1) + … + share(k) > u

        A group is the people who share their values of the earlier traits that this one is `given`, or their bands
        where a trait has cuts. If a group has no frequencies of its own, its last trait is dropped, and so on.
        """
        distributions = {row.group: row for row in self.rows}
        is_text = isinstance(self.rows[0].values[0], str)
        drawn = np.empty(len(people), dtype=object if is_text else float)
        for group, members in self._groups(people).items():
            distribution = _longest_that_fits(group, distributions)
            # The last share is left out, so that rounding cannot leave a number above them all.
            positions = np.searchsorted(np.cumsum(distribution.shares)[:-1], uniforms[members], "right")
            drawn[members] = np.array(distribution.values, dtype=drawn.dtype)[positions]
        return drawn

    def _groups(self, people: pd.DataFrame) -> dict[Group, np.ndarray]:
        """The positions of the people who share each set of values of the `given` traits."""
        if not self.given:
            return {(): np.arange(len(people))}
        given = given_values(self.given, people)
        members_by_group = given.groupby(list(given)).indices
        # pandas gives a bare value, and not a tuple, for a group of one column.
        return {group if isinstance(group, tuple) else (group,): members for group, members in members_by_group.items()}

    def group_name(self, group: Group) -> str:
        names = []
        for key, value in zip(self.given, group, strict=False):
            names.append(f"{key.name} band {value}" if key.cuts else f"{key.name} {value}")
        return ", ".join(names)


def _longest_that_fits(group: Group, distributions: Mapping[Group, Distribution]) -> Distribution:
    while group and group not in distributions:
        group = group[:-1]
    return distributions[group]


def given_values(keys: tuple[Key, ...], frame: pd.DataFrame) -> pd.DataFrame:
    """Each person's value for each key, in columns numbered from 0. A band is known by its rank."""
    columns = {}
    for position, key in enumerate(keys):
        if key.cuts:
            columns[position] = np.searchsorted(key.cuts, frame[key.name], "right")
        else:
            columns[position] = frame[key.name].to_numpy()
    return pd.DataFrame(columns, index=range(len(frame)))


@dataclass(frozen=True, eq=False)
class Frequencies:
    """The `traits` of those who join, in the order drawn. Each year, `rate` of them join for each person paid."""

    kind: ClassVar[str] = "frequencies"

    traits: tuple[Trait, ...]
    rate: float

    def draw(self, size: int, uniform: Callable[[str], np.ndarray]) -> pd.DataFrame:
        """A row for each of `size` people. `uniform` gives each one's random number for the trait that it is named."""
        people = pd.DataFrame(index=range(size))
        for trait in self.traits:
            people[trait.name] = trait.draw(people, uniform(trait.name))
        return people

    def table(self) -> pd.DataFrame:
        rows = []
        for trait in self.traits:
            for distribution in trait.rows:
                for value, share in zip(distribution.values, distribution.shares, strict=True):
                    rows.append((trait.name, trait.group_name(distribution.group), str(value), share))
        return pd.DataFrame(rows, columns=["trait", "given", "value", "share"])

    def describe(self, lang: Language = "en") -> str:
        traits = ", ".join(trait.name for trait in self.traits)
        return Phrase("frequencies of {traits}", "fréquences de {traits}", traits=traits).say(lang)

    def store(self) -> Stored:
        return Stored(asdict(self), {})

    @classmethod
    def restore(cls, parameters: Parameters, arrays: Arrays) -> "Frequencies":
        traits = []
        for trait in as_tuples(parameters["traits"]):
            given = tuple(Key(**key) for key in trait["given"])
            rows = tuple(Distribution(*row) for row in trait["rows"])
            traits.append(Trait(trait["name"], given, rows))
        return cls(tuple(traits), parameters["rate"])

    def probe_points(self) -> list[ProbePoint]:
        return [{"draw": 0.37}]

    def probe(self, point: ProbePoint) -> list[float]:
        """The numeric traits of somebody whose every random number is that of the point."""
        person = self.draw(1, lambda _: np.array([point["draw"]]))
        return person.select_dtypes("number").iloc[0].tolist()
