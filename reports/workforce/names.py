"""How the report calls models and covariates."""

import pandas as pd

from sojourn.common.phrases import Phrase, Text
from sojourn.reports.document.model import Column

MODEL = Column(Phrase("Model", "Modèle"))
COVARIATE = Column(Phrase("Covariate", "Variable"))
_NAMES: dict[str, Text] = {
    "classical": Phrase("Classical", "Classique"),
    "glm": "GLM",
    "tree": "CART",
    "forest": Phrase("Random forest", "Forêt aléatoire"),
    "boosting": "XGBoost",
    "under": Phrase("under-sampled", "sous-échantillonné"),
    "over": Phrase("over-sampled", "sur-échantillonné"),
    "smote": "SMOTE",
    "age": Phrase("Age", "Âge"),
    "service": Phrase("Service", "Ancienneté"),
    "pay": Phrase("Relative pay (log)", "Salaire relatif (log)"),
    "work_rate": Phrase("Work rate", "Taux d'activité"),
    "sex": Phrase("Sex", "Sexe"),
    "category": Phrase("Category", "Catégorie"),
    "company": Phrase("Company", "Société"),
    "year": Phrase("Year", "Année"),
    "all": Phrase("All", "Ensemble"),
    "[turnover]": Phrase("Resignation", "Démission"),
    "[salary]": Phrase("Pay rise", "Augmentation"),
    "[promotion]": "Promotion",
}


def name_of(key: str) -> Text:
    family, plus, kind = key.partition("+")
    if plus and family in _NAMES and kind in _NAMES:
        return Phrase("{a}, {b}", "{a}, {b}", a=_NAMES[family], b=_NAMES[kind])
    return _NAMES.get(key, key)


def named(table: pd.DataFrame, *columns: str) -> pd.DataFrame:
    return table.assign(**{column: [name_of(key) for key in table[column]] for column in columns})
