"""How the report calls models and covariates."""

import pandas as pd

from sojourn.common.phrases import Phrase, Text, joined
from sojourn.reports.document.model import Column

MODEL = Column(Phrase("Model", "Modèle"))
COVARIATE = Column(Phrase("Covariate", "Variable"))

_FAMILIES: dict[str, Text] = {
    "classical": Phrase("Classical", "Classique"),
    "glm": "GLM",
    "tree": "CART",
    "forest": Phrase("Random forest", "Forêt aléatoire"),
    "boosting": "XGBoost",
}
_RESAMPLINGS: dict[str, Text] = {
    "under": Phrase("under-sampled", "sous-échantillonné"),
    "over": Phrase("over-sampled", "sur-échantillonné"),
    "smote": "SMOTE",
}
_VARIABLES: dict[str, Text] = {
    "age": Phrase("Age", "Âge"),
    "service": Phrase("Service", "Ancienneté"),
    "pay": Phrase("Relative pay (log)", "Salaire relatif (log)"),
    "work_rate": Phrase("Work rate", "Taux d'activité"),
    "sex": Phrase("Sex", "Sexe"),
    "category": Phrase("Category", "Catégorie"),
    "company": Phrase("Company", "Société"),
    "year": Phrase("Year", "Année"),
    "all": Phrase("All", "Ensemble"),
    # The outcomes, as the principal components name them.
    "[turnover]": Phrase("Resignation", "Démission"),
    "[salary]": Phrase("Pay rise", "Augmentation"),
    "[promotion]": "Promotion",
}
_NAMES = _FAMILIES | _RESAMPLINGS | _VARIABLES


def name_of(key: str) -> Text:
    """The name of a model, such as "glm+smote", or of a variable. A user's own covariate keeps its name."""
    family, _, resampling = key.partition("+")
    if family in _FAMILIES and resampling in _RESAMPLINGS:
        return joined(_FAMILIES[family], _RESAMPLINGS[resampling], between=", ")
    return _NAMES.get(key, key)


def with_names(table: pd.DataFrame, column: str) -> pd.DataFrame:
    """The table, with the keys in that column replaced by their names."""
    return table.assign(**{column: [name_of(key) for key in table[column]]})
