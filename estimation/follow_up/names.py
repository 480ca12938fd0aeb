"""What a reader calls a law that is followed up, its variables and its groups, in place of their keys."""

from dataclasses import dataclass

from sojourn.bundle.archive import Bundle
from sojourn.bundle.titles import career_names_of, title_of
from sojourn.common.career_names import CareerNames
from sojourn.common.field_names import capitalised, field_title
from sojourn.common.phrases import Phrase, Text, joined, labelled
from sojourn.common.segments import segment_name
from sojourn.estimation.follow_up.observing.observation import ALL

_IN_YEARS = ("age", "service")


@dataclass(frozen=True)
class LawNames:
    """The words of one law. Segments and categories are the user's own, and are kept.

    >>> names = LawNames("maintenance", "Maintenance law")
    >>> names.group("age", "30-39").say("fr"), names.group("seniority", "AT, <31 d").say("fr")
    ('Âge : 30-39 ans', 'AT, moins de 31 jours')
    """

    use: str
    title: Text
    careers: CareerNames | None = None

    @classmethod
    def of(cls, bundle: Bundle, use: str) -> "LawNames":
        return cls(use, title_of(bundle, use), career_names_of(bundle, use))

    @property
    def _career_law(self) -> str:
        return self.use.removeprefix("careers.")

    def variable(self, name: str) -> Text:
        """A way of grouping, as it stands inside a sentence."""
        if name == "segment":
            return Phrase("segment", "segment")
        return self.careers.covariate(name) if self.careers else field_title(name)

    def level(self, variable: str, level: str) -> Text:
        """One group of a variable that is named beside it."""
        # In the civil service, `service` is a branch and not a length.
        if variable in _IN_YEARS and level.strip("<+").replace("-", "").isdigit():
            return _band_title(level, Phrase("years", "ans"))
        return self.careers.level(variable, level) if self.careers else level

    def group(self, by: str, group: str) -> Text:
        """A row of actual_expected.csv."""
        if by == ALL:
            return Phrase("All", "Ensemble")
        if by == "cause" and self.use == "maintenance":
            return Phrase("Passages into invalidity", "Passages en invalidité")
        if by == "seniority" and self.use == "maintenance":
            name, _, band = group.removesuffix(" d").rpartition(", ")
            segment = segment_name(()) if name == str(segment_name(())) else name
            return joined(segment, _band_title(band, Phrase("days", "jours")), between=", ")
        if by == "move" and self.careers:
            origin, _, destination = group.partition(" → ")
            return self.careers.move(self._career_law, origin, destination)
        return labelled(capitalised(self.variable(by)), self.level(by, group))


def _band_title(band: str, unit: Phrase) -> Phrase:
    """A band such as "<30", "30-39" or "60+", whose signs French spells out."""
    if band.startswith("<"):
        return Phrase("<{n} {unit}", "moins de {n} {unit}", n=band.removeprefix("<"), unit=unit)
    if band.endswith("+"):
        return Phrase("{n}+ {unit}", "{n} {unit} et plus", n=band.removesuffix("+"), unit=unit)
    return joined(band, unit)
