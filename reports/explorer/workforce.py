"""The explorer of a workforce fit, with a tab for each law. See docs/explorer.md."""

from sojourn.bundle.archive import provenance_of
from sojourn.common.field_names import capitalised, field_title
from sojourn.common.law_names import law_title, model_title
from sojourn.common.phrases import Phrase, Text, joined
from sojourn.estimation.workforce.evidence.weighting import is_balanced_table
from sojourn.estimation.workforce.exploring import FITTED, HELD_OUT, PARENT, census_observations
from sojourn.estimation.workforce.stages import WorkforceRun
from sojourn.reports.explorer.model import Explorer, LawLine, Topic
from sojourn.reports.explorer.words import LAST_YEAR, NO_LAST_YEAR

_LAWS = {
    FITTED: LawLine(Phrase("Fitted law", "Loi ajustée"), "fitted"),
    PARENT: LawLine(LAST_YEAR, "last_year"),
    HELD_OUT: LawLine(Phrase("Out-of-sample test", "Test hors échantillon"), "other"),
}
_RATES = {
    "turnover": Phrase("Turnover rate", "Taux de turnover"),
    "salary": Phrase("Salary growth", "Taux d'évolution des salaires"),
    "promotion": Phrase("Promotion rate", "Taux de promotion"),
}
_REAL_GROWTH = Phrase("Salary growth, net of inflation", "Taux d'évolution des salaires, hors inflation")
_EVENTS = {"turnover": Phrase("Leavers", "Départs"), "promotion": Phrase("Promotions", "Promotions")}
_MEASURES = {
    "turnover": Phrase(
        "The rate is the exits that count as turnover, over the years of exposure. An employee who leaves for another "
        "reason is exposed until that exit.",
        "Le taux rapporte les départs retenus dans le turnover aux années d'exposition. Un salarié sorti pour un autre "
        "motif est exposé jusqu'à sa sortie.",
    ),
    "salary": Phrase(
        "The rate is the mean yearly growth of full-time pay, by head, of those who stay in their category. Each law "
        "is moved by the gap between each year's general rise and the usual one, so a year of high rises does not "
        "count against it.",
        "Le taux est l'évolution annuelle moyenne, par tête, du salaire à temps plein des salariés restés dans leur "
        "catégorie. Chaque loi est corrigée de l'écart entre la hausse générale de l'année et son niveau habituel : "
        "une année de fortes hausses ne la pénalise pas.",
    ),
    "promotion": Phrase(
        "The rate is the share of those who stay that move up to a higher category within the year.",
        "Le taux est la part des salariés restés présents qui accèdent dans l'année à une catégorie supérieure.",
    ),
}
_HELD_OUT = Phrase(
    "The out-of-sample test is the same model, fitted without the data that it is then held against. It covers only "
    "those data.",
    "Le test hors échantillon applique le même modèle à des données écartées de son ajustement. Il ne couvre que ces "
    "données.",
)
_BALANCED_ON_CAREERS = Phrase(
    "This classical table is balanced for a valuation: its rate at an age is that of today's staff when they reach it, "
    "with the service that they will then have, and not that of past staff of that age.",
    "Cette table classique est recalée en vue de l'évaluation : son taux à un âge donné est celui des salariés actuels "
    "lorsqu'ils l'atteindront, avec l'ancienneté alors acquise, et non celui des salariés observés à cet âge.",
)
_BALANCED_ON_RIGHTS = Phrase(
    "This classical law is balanced for a valuation: it is weighted by pay and service, towards those who carry the "
    "obligation.",
    "Cette loi classique est recalée en vue de l'évaluation : elle est pondérée par le salaire et l'ancienneté, pour "
    "refléter les salariés qui portent l'engagement.",
)
_NOT_BY_HEAD = Phrase(
    "This page counts by head, so actual / expected may be far from 1, even on the data of the fit. That alone does "
    "not show that the law is wrong.",
    "Cette page raisonnant par tête, le ratio observés/attendus peut s'écarter nettement de 1, même sur les données "
    "d'ajustement, sans que cela suffise à remettre la loi en cause.",
)
_PARENT_UNUSABLE = Phrase(
    "The earlier laws have none that applies to these data, so none is compared.",
    "Aucune des lois antérieures ne s'applique à ces données ; la comparaison n'est pas présentée.",
)


def workforce_explorer(run: WorkforceRun) -> Explorer:
    title = Phrase("Workforce laws: explorer", "Lois du personnel : exploration")
    topics = [_topic(run, law) for law in run.contests]
    return Explorer(title, run.settings.label or "", provenance_of(run.bundle).synthetic, topics)


def _topic(run: WorkforceRun, law: str) -> Topic:
    """The tab of one law, which opens by age with a chart for each category."""
    contest = run.contests[law]
    observations = census_observations(contest, run.parent)
    titles: dict[str, Text] = {each.name: capitalised(field_title(each.name)) for each in observations.variables}
    fitted = Phrase(
        "The fitted law ({model}) was fitted on all these years. Age, service and the other variables are those of "
        "the census that opens the year.",
        "La loi ({model}) est ajustée sur l'ensemble de ces années. L'âge, l'ancienneté et les autres variables "
        "s'apprécient à l'ouverture de l'exercice.",
        model=model_title(contest.retained),
    )
    explanations = [_MEASURES[law], fitted]
    if HELD_OUT in observations.laws:
        explanations.append(_HELD_OUT)
    cautions = []
    if is_balanced_table(contest):
        follows_careers = law == "turnover" and contest.sample.feature("age") is not None
        cautions.append(joined(_BALANCED_ON_CAREERS if follows_careers else _BALANCED_ON_RIGHTS, _NOT_BY_HEAD))
    if PARENT not in observations.laws:
        cautions.append(NO_LAST_YEAR if run.parent is None else _PARENT_UNUSABLE)
    return Topic(
        title=law_title(law),
        observations=observations,
        rate=_REAL_GROWTH if contest.sample.real else _RATES[law],
        exposure=Phrase("Exposure (employee-years)", "Exposition (années-salariés)"),
        actual=_EVENTS.get(law, ""),
        variables=titles,
        laws=_LAWS,
        opens_on=["age", "category"],
        explanations=explanations,
        cautions=cautions,
    )
