"""How the report calls laws, models, covariates and the terms of a GLM."""

import re

import pandas as pd

from sojourn.common.field_names import capitalised, field_title
from sojourn.common.law_names import model_title
from sojourn.common.phrases import Phrase, Text, joined, labelled
from sojourn.reports.document.model import Column

MODEL = Column(Phrase("Model", "Modèle"))
COVARIATE = Column(Phrase("Covariate", "Variable"))
NOT_STATED = Phrase("Not stated", "Non renseigné")

# They also start the names of sheets, which have 31 characters at most.
_SHORT_LAWS = {
    "turnover": Phrase("Turnover", "Turnover"),
    "salary": Phrase("Salaries", "Salaires"),
    "promotion": Phrase("Promotion", "Promotion"),
}
_VARIABLES = {
    "pay": Phrase("relative pay (log)", "salaire relatif (log)"),
    "all": Phrase("all employees", "ensemble"),
    # The outcomes, as the principal components name them.
    "[turnover]": Phrase("turnover", "turnover"),
    "[salary]": Phrase("salary growth", "évolution du salaire"),
    "[promotion]": Phrase("promotion", "promotion"),
}
_FUNCTION_OF_A_COVARIATE = re.compile(r"(spline|missing)\((.*)\)", re.DOTALL)


def of_law(law: str, title: Text) -> Phrase:
    """The title of a table or a chart that every law has."""
    return labelled(_SHORT_LAWS[law], title)


def name_of(model: str) -> Text:
    """A model, such as "glm+smote", as it heads a row."""
    return capitalised(model_title(model))


def covariate_name(covariate: str) -> Text:
    """A covariate, as it heads a row. A user's own keeps its name."""
    return capitalised(_in_words(covariate))


def _in_words(covariate: str) -> Text:
    return _VARIABLES.get(covariate, field_title(covariate))


def term_title(term: str) -> Text:
    """A term of a GLM, as it stands inside a sentence.

    >>> term_title("spline(age) × work_rate").say("fr")
    "âge (effet non linéaire) × taux d'activité"
    """
    factors = [_factor_title(factor) for factor in term.split(" × ")]
    return factors[0] if len(factors) == 1 else joined(*factors, between=" × ")


def _factor_title(factor: str) -> Text:
    function = _FUNCTION_OF_A_COVARIATE.fullmatch(factor)
    if not function:
        return _in_words(factor)
    if function[1] == "spline":
        return Phrase("{name} (curve)", "{name} (effet non linéaire)", name=_in_words(function[2]))
    return Phrase("{name} (missing value)", "{name} (valeur manquante)", name=_in_words(function[2]))


def with_model_names(table: pd.DataFrame) -> pd.DataFrame:
    return table.assign(model=[name_of(model) for model in table["model"]])
