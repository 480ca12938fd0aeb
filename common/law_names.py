"""What a reader calls the laws of a bundle and the families of models, in place of their keys."""

from sojourn.common.phrases import Phrase, Text, joined

_USES = {
    "maintenance": Phrase("Maintenance law", "Loi de maintien"),
    "turnover": Phrase("Turnover", "Turnover"),
    "salary": Phrase("Salary growth", "Évolution des salaires"),
    "promotion": Phrase("Promotion", "Promotion"),
    "careers": Phrase("Careers", "Carrières"),
    "careers.state": Phrase("Moves between positions", "Changements de position"),
    "careers.birth": Phrase("Births", "Naissances"),
    "careers.elsewhere": Phrase("Quarters earned elsewhere", "Trimestres validés dans d'autres régimes"),
    "careers.grade": Phrase("Grade changes", "Changements de grade"),
    "careers.part_time": Phrase("Part time", "Temps partiel"),
    "careers.active_category": Phrase("Active category", "Catégorie active"),
    "careers.invalidity": Phrase("Entry into invalidity", "Entrée en invalidité"),
    "careers.entrants": Phrase("New entrants", "Nouveaux entrants"),
    "careers.grids": Phrase("Pay grids", "Grilles indiciaires"),
}
_MODELS = {
    "raw": Phrase("raw rates", "taux bruts"),
    "graduated": Phrase("graduated rates", "taux lissés"),
    "by_age": Phrase("by age at entry", "par âge à l'entrée"),
    "recent": Phrase("weighted to recent years", "pondérée en faveur des années récentes"),
    "classical": Phrase("classical method", "méthode classique"),
    "glm": Phrase("generalised linear model", "modèle linéaire généralisé"),
    "tree": Phrase("decision tree", "arbre de décision"),
    "forest": Phrase("random forest", "forêt aléatoire"),
    "boosting": Phrase("gradient boosting", "gradient boosting"),
    "moves": Phrase("category reached", "catégorie atteinte"),
}
_RESAMPLINGS = {
    "under": Phrase("under-sampled", "avec sous-échantillonnage"),
    "over": Phrase("over-sampled", "avec suréchantillonnage"),
    "smote": Phrase("resampled by SMOTE", "avec rééchantillonnage SMOTE"),
}


def model_title(model: str) -> Text:
    """A family of models, as it stands inside a sentence.

    >>> str(model_title("glm+smote"))
    'generalised linear model, resampled by SMOTE'
    """
    family, _, resampling = model.partition("+")
    title = _MODELS.get(family, family.replace("_", " "))
    if resampling in _RESAMPLINGS:
        return joined(title, _RESAMPLINGS[resampling], between=", ")
    return title


def law_title(name: str) -> Text:
    """A law, or the use that it serves, as it heads a row.

    >>> law_title("salary.classical").say("fr"), str(law_title("careers.state"))
    ('Évolution des salaires (méthode classique)', 'Moves between positions')
    """
    if name in _USES:
        return _USES[name]
    use, _, model = name.partition(".")
    if use not in _USES:
        return name
    return Phrase("{use} ({model})", "{use} ({model})", use=_USES[use], model=model_title(model))
