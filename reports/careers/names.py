"""How reports call the laws and positions of the civil service."""

from sojourn.common.phrases import Phrase, Text
from sojourn.reports.document.model import Column

ORIGIN = Column(Phrase("Origin", "Origine"))
_NAMES = {
    "state": ("Positions", "Positions"),
    "birth": ("Births", "Naissances"),
    "elsewhere": ("Quarters earned elsewhere", "Trimestres validés ailleurs"),
    "grade": ("Grade changes", "Changements de grade"),
    "grade_change": ("Grade changes", "Changements de grade"),
    "part_time": ("Part time", "Temps partiel"),
    "active_category": ("Active category", "Catégorie active"),
    "activity": ("Activity", "Activité"),
    "sick_leave": ("Sick leave", "Maladie ordinaire"),
    "injury_leave": ("Injury leave", "Congé imputable"),
    "long_leave": ("Long leave", "Longue maladie"),
    "maternity_leave": ("Maternity", "Maternité"),
    "parental_leave": ("Parental leave", "Congé parental"),
    "unpaid_leave": ("Unpaid leave", "Disponibilité"),
    "invalidity": ("Invalidity", "Invalidité"),
    "territorial": ("Territorial", "Territorial"),
    "hospital": ("Hospital", "Hospitalier"),
    "yes": ("Yes", "Oui"),
    "no": ("No", "Non"),
    "all": ("All", "Ensemble"),
}


def name_of(key: str) -> Text:
    return Phrase(*_NAMES[key]) if key in _NAMES else key
