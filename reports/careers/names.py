"""What reports call the laws, the positions and the services of the civil service."""

from sojourn.common.phrases import Phrase, Text

_NAMES = {
    "state": Phrase("Positions", "Positions"),
    "birth": Phrase("Births", "Naissances"),
    "elsewhere": Phrase("Quarters earned elsewhere", "Trimestres validés ailleurs"),
    "grade": Phrase("Grade changes", "Changements de grade"),
    "grade_change": Phrase("Grade changes", "Changements de grade"),
    "part_time": Phrase("Part time", "Temps partiel"),
    "active_category": Phrase("Active category", "Catégorie active"),
    "activity": Phrase("Activity", "Activité"),
    "sick_leave": Phrase("Sick leave", "Maladie ordinaire"),
    "injury_leave": Phrase("Injury leave", "Congé imputable"),
    "long_leave": Phrase("Long leave", "Longue maladie"),
    "maternity_leave": Phrase("Maternity", "Maternité"),
    "parental_leave": Phrase("Parental leave", "Congé parental"),
    "unpaid_leave": Phrase("Unpaid leave", "Disponibilité"),
    "invalidity": Phrase("Invalidity", "Invalidité"),
    "territorial": Phrase("Territorial", "Territorial"),
    "hospital": Phrase("Hospital", "Hospitalier"),
    "yes": Phrase("Yes", "Oui"),
    "no": Phrase("No", "Non"),
    "all": Phrase("All", "Ensemble"),
}


def name_of(key: str) -> Text:
    """The name of one of the model's own words. Any other word, such as a grade, is printed as it is."""
    return _NAMES.get(key, key)


def name_of_state(state: str, is_civil_service: bool) -> Text:
    """The states of any other panel are the user's words, and are never translated."""
    return name_of(state) if is_civil_service else state
