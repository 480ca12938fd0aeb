"""What a reader calls the states and the covariates of careers, in place of their keys."""

from dataclasses import dataclass

from sojourn.common.field_names import SEXES, field_title
from sojourn.common.law_names import law_title
from sojourn.common.phrases import Phrase, Text

_STATES = {
    "activity": Phrase("Activity", "Activité"),
    "sick_leave": Phrase("Sick leave", "Maladie ordinaire"),
    "injury_leave": Phrase("Injury leave", "Congé imputable"),
    "long_leave": Phrase("Long leave", "Longue maladie"),
    "maternity_leave": Phrase("Maternity", "Maternité"),
    "parental_leave": Phrase("Parental leave", "Congé parental"),
    "unpaid_leave": Phrase("Unpaid leave", "Disponibilité"),
    "invalidity": Phrase("Invalidity", "Invalidité"),
    "birth": Phrase("Births", "Naissances"),
    "grade_change": Phrase("Grade changes", "Changements de grade"),
}
# By covariate, then by level.
_LEVELS = {
    "state": _STATES,
    "sex": SEXES,
    "service": {"territorial": Phrase("Territorial", "Territorial"), "hospital": Phrase("Hospital", "Hospitalier")},
    "part_time": {"no": Phrase("Full time", "Temps plein"), "yes": Phrase("Part time", "Temps partiel")},
    "active_category": {
        "no": Phrase("Sedentary category", "Catégorie sédentaire"),
        "yes": Phrase("Active category", "Catégorie active"),
    },
}
_CIVIL_COVARIATES = {
    "service": Phrase("service", "versant"),
    "entry_age": Phrase("age on joining", "âge à l'affiliation"),
    "duration": Phrase("time in the position", "ancienneté dans la position"),
    "time_in_grade": Phrase("time in the grade", "ancienneté dans le grade"),
    "sick_quarters": Phrase("past quarters of sick leave", "trimestres de maladie cumulés"),
    "unpaid_quarters": Phrase("past quarters of unpaid leave", "trimestres de disponibilité cumulés"),
    "other_quarters": Phrase("quarters in other schemes", "trimestres validés dans d'autres régimes"),
    "quarters_before_20": Phrase("quarters earned before 20", "trimestres validés avant 20 ans"),
    "eligible": Phrase("eligible for promotion", "agent promouvable"),
    "newly_eligible": Phrase("eligible for under a year", "agent promouvable depuis moins d'un an"),
    "new_grade": Phrase("change of grade in the quarter", "changement de grade dans le trimestre"),
}
# In any other panel, only these have a meaning that Sojourn knows.
_KNOWN_IN_ANY_PANEL = ("age", "sex", "period", "state", "children", "young_child")
_TIME_IN = "time_in("


@dataclass(frozen=True)
class CareerNames:
    """The words of one model. Outside the civil service, states and columns are the user's own, and are kept.

    >>> CareerNames(is_civil_service=True).level("state", "unpaid_leave").say("fr")
    'Disponibilité'
    >>> CareerNames(is_civil_service=False).level("state", "unpaid_leave")
    'unpaid_leave'
    """

    is_civil_service: bool

    def law(self, name: str) -> Text:
        """A law, by its name without "careers."."""
        if self.is_civil_service:
            return law_title(f"careers.{name}")
        return Phrase("Moves between states", "Transitions entre états")

    def level(self, covariate: str, level: str) -> Text:
        """A level of a category, such as a state or a grade."""
        if self.is_civil_service:
            return _LEVELS.get(covariate, {}).get(level, level)
        return level

    def move(self, law: str, origin: str, destination: str) -> Text:
        """A move from one state to another. The law of an event has no origin, and its move is the event."""
        if not origin:
            return self.law(law)
        return Phrase("{a} → {b}", "{a} → {b}", a=self.level(law, origin), b=self.level(law, destination))

    def covariate(self, name: str) -> Text:
        """A covariate, as it stands inside a sentence."""
        if name.startswith(_TIME_IN):
            states = [self.level("state", state) for state in name[len(_TIME_IN) : -1].split(", ")]
            return Phrase("time spent in {states}", "temps passé en {states}", states=states)
        if self.is_civil_service:
            return _CIVIL_COVARIATES.get(name, field_title(name))
        if name == "duration":
            return Phrase("time in the state", "ancienneté dans l'état")
        return field_title(name) if name in _KNOWN_IN_ANY_PANEL else name
