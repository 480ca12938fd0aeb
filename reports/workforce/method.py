"""The section on the method, which is the same for every law."""

from sojourn.common.law_names import model_title
from sojourn.common.phrases import Phrase
from sojourn.estimation.workforce.stages import WorkforceRun
from sojourn.estimation.workforce.validation.long_run import RETIREMENT_AGE
from sojourn.reports.document.model import Paragraph, Section

_CLASSICAL = Phrase(
    "The classical method is a smoothed table by age, or else by service, and by category. For salaries, it is one "
    "rate for everybody.",
    "La méthode classique est une table lissée par âge, ou à défaut par ancienneté, et par catégorie. Pour les "
    "salaires, il s'agit d'un taux uniforme.",
)
_CHOICE = Phrase(
    "The models are compared on validation data that they were not fitted on, by their prediction error: the log-loss "
    "for a probability, and the deviance for salaries. The simplest model within one standard error of the best is "
    "retained. Last year's model, where there is one, stays unless another does significantly better. If the history "
    "allows it, the last year is held out for one final test. The retained laws are then fitted on all the years.",
    "Les modèles sont comparés sur un échantillon de validation, selon leur erreur de prédiction : la log-loss pour "
    "une probabilité, la déviance pour les salaires. Le modèle retenu est le plus simple de ceux qui se situent à "
    "moins d'un écart-type du meilleur. Celui de l'exercice précédent, s'il existe, est reconduit tant qu'aucun autre "
    "ne fait significativement mieux. Lorsque l'historique le permet, le dernier exercice est réservé au back-test. "
    "Les lois retenues sont enfin recalibrées sur l'ensemble des exercices.",
)
_LONG_RUN = Phrase(
    "A valuation compounds the rates of many years, for the employees who carry the obligation. So the rates of "
    "turnover and of pay are also compounded to the age of {age}, weighted by pay and service. The gap to experience "
    "is about the error that a model would make on the obligation (DBO), and a model that is clearly off is set aside.",
    "Une évaluation cumule les taux sur de nombreuses années, pour les salariés qui portent l'engagement. Les taux de "
    "turnover et d'évolution des salaires sont donc aussi cumulés jusqu'à {age} ans, en pondérant par le salaire et "
    "l'ancienneté. L'écart à l'observé donne l'ordre de grandeur du biais sur l'engagement (DBO) ; un modèle nettement "
    "biaisé est écarté.",
    age=RETIREMENT_AGE,
)
_BALANCING = Phrase(
    "Where the data allow it, every model but the plain generalised linear model gets a smooth correction, so that it "
    "expects the actual outcomes along age, service and its other covariates. The classical method takes the mean of "
    "that correction, weighted as a valuation weighs the employees.",
    "Lorsque les données le permettent, tout modèle autre que le modèle linéaire généralisé simple est recalé par une "
    "correction lissée, afin de restituer l'observé par âge, par ancienneté et selon ses autres variables. Pour la "
    "méthode classique, cette correction est prise en moyenne, selon le poids des salariés dans l'engagement.",
)
_PRIVACY = Phrase(
    "Groups of fewer than five employees are left out of the tables and charts, and so are those from which they could "
    "be worked out. They do count in the fit.",
    "Par souci de confidentialité, les tableaux et graphiques omettent les groupes de moins de cinq salariés, ainsi "
    "que ceux qui permettraient de les reconstituer. Ces groupes sont bien pris en compte dans l'ajustement.",
)


def method_section(run: WorkforceRun) -> Section:
    """The rules of the contest are given only if models were compared."""
    texts = [_CLASSICAL]
    compared = [contest for contest in run.contests.values() if contest.comparison]
    if compared:
        models = dict.fromkeys(model for contest in compared for model in contest.entrants)
        candidates = Phrase(
            "These models compete, from the simplest: {models}. {classical}",
            "Les modèles mis en concurrence sont, du plus simple au plus complexe : {models}. {classical}",
            models=[model_title(model) for model in models],
            classical=_CLASSICAL,
        )
        texts = [candidates, _CHOICE]
    if "long_run" in run.tables:
        texts.append(_LONG_RUN)
    texts += [_BALANCING, _PRIVACY]
    return Section(Phrase("Method", "Méthode"), [Paragraph(text) for text in texts], name="method")
