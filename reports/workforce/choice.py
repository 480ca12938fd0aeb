"""One law: how its models did in validation, and why one is retained."""

from collections.abc import Sequence

import pandas as pd

from sojourn.common.law_names import model_title
from sojourn.common.phrases import Phrase, Text, joined
from sojourn.estimation.workforce.contest.results import Contest
from sojourn.estimation.workforce.stages import WorkforceRun
from sojourn.estimation.workforce.validation.folds import Split
from sojourn.estimation.workforce.validation.long_run import RETIREMENT_AGE
from sojourn.reports.document.model import Block, Column, Number, Paragraph, Section, Table, Verdict
from sojourn.reports.workforce.lines import is_resampled
from sojourn.reports.workforce.names import MODEL, name_of, of_law, term_title, with_model_names

DEVIANCE = Phrase("Deviance", "Déviance")
_STANDARD_ERROR = Phrase("Standard error of the gap", "Écart-type de l'écart")
_RETAINED = Verdict("good", Phrase("Retained", "Retenu"))
_SET_ASIDE = Verdict("bad", Phrase("Set aside", "Écarté"))
_ABOUT_THE_GAP = Phrase(
    "The rates are those of the validation data, compounded from each employee's age. A gap of under two standard "
    "errors is not significant.",
    "Les taux sont ceux de l'échantillon de validation, cumulés à partir de l'âge de chaque salarié. Un écart "
    "inférieur à deux écarts-types n'est pas significatif.",
)
_HYPERPARAMETERS = {
    "alpha": Phrase("Cost of a leaf, in pruning", "Coût de complexité (élagage)"),
    "min_samples_leaf": Phrase("Fewest observations in a leaf", "Effectif minimal d'une feuille"),
    "max_features": Phrase("Share of covariates tried at a split", "Part des variables tirées à chaque nœud"),
    "colsample_bynode": Phrase("Share of covariates tried at a split", "Part des variables tirées à chaque nœud"),
    "max_depth": Phrase("Greatest depth of a tree", "Profondeur maximale des arbres"),
    "min_child_weight": Phrase("Least weight of a leaf", "Poids minimal d'une feuille"),
    "lambda": Phrase("Ridge penalty", "Pénalisation ridge"),
    "rounds": Phrase("Number of trees", "Nombre d'arbres"),
}


def choice_parts(run: WorkforceRun, law: str) -> list[Section]:
    """The section on the choice of the model, unless there were too few rows to choose."""
    contest = run.contests[law]
    if contest.split is None:
        return []
    blocks: list[Block] = [
        Paragraph(joined(reason_for_choice(contest), *_why_set_aside(contest))),
        _validation_table(contest, contest.split),
    ]
    long_runs = run.table_of_law("long_run", law)
    if len(long_runs):
        blocks += [_long_run_table(law, long_runs, contest.sample.binary), Paragraph(_ABOUT_THE_GAP, quiet=True)]
    return [Section(Phrase("Choice of the model", "Choix du modèle"), [*blocks, *_specifications(contest)])]


def scores_by_model(contest: Contest) -> pd.DataFrame:
    """A row for each model, with a column for each metric, and its name in `model`."""
    scores = pd.DataFrame(contest.scores).T
    return scores.assign(model=[name_of(model) for model in scores.index])


def reason_for_choice(contest: Contest) -> Text:
    """Why the retained model is retained, in a sentence that need not name it."""
    if contest.comparison is None:
        return Phrase("The data are too few to compare models.", "Données insuffisantes pour comparer des modèles.")
    if contest.retained != contest.winner:
        return Phrase(
            "The actuary chose it. The rule of selection gives another ({winner}).",
            "Choix de l'actuaire. La règle de sélection désigne un autre modèle ({winner}).",
            winner=model_title(contest.winner),
        )
    if len(contest.entrants) == 1:
        return Phrase("No other model was fitted.", "Aucun autre modèle n'a été ajusté.")
    return _why_it_won(contest, contest.comparison.eligible())


def _why_it_won(contest: Contest, eligible: Sequence[str]) -> Phrase:
    """The branch of `Comparison.winner` that decided."""
    if contest.winner == contest.last_year:
        return Phrase(
            "Last year's model stays, as no acceptable model does significantly better.",
            "Modèle de l'exercice précédent, reconduit : aucun modèle admissible ne fait significativement mieux.",
        )
    if contest.last_year is not None and contest.last_year in eligible:
        return Phrase(
            "The retained model does significantly better than last year's ({old}).",
            "Le modèle retenu fait significativement mieux que celui de l'exercice précédent ({old}).",
            old=model_title(contest.last_year),
        )
    best = min(eligible, key=lambda model: contest.scores[model]["validation_gap"])
    if best == contest.winner:
        return Phrase(
            "Of the acceptable models, the retained one predicts best, and no simpler one comes close.",
            "Le modèle retenu est le plus prédictif des modèles admissibles, et aucun modèle plus simple ne l'égale.",
        )
    return Phrase(
        "The retained model is the simplest of those that predict about as well as the best ({best}).",
        "Le modèle retenu est le plus simple de ceux dont la performance est comparable à celle du meilleur ({best}).",
        best=model_title(best),
    )


def _validation_table(contest: Contest, split: Split) -> Table:
    """Each model's loss on the validation years, and its gap to the best."""
    if contest.sample.binary:
        spec = ".5f"
        loss = {"validation_log_loss": Column("Log-loss", spec)}
    else:
        spec = ".2e"
        loss = {"validation_deviance": Column(DEVIANCE, spec)}
    columns = {
        "model": MODEL,
        **loss,
        "validation_gap": Column(Phrase("Gap to the best", "Écart au meilleur"), spec),
        "validation_gap_error": Column(_STANDARD_ERROR, spec),
        "verdict": Column(""),
    }
    years = split.validation_rows.frame["year"] + 1
    span = f"{years.min()}–{years.max()}" if years.nunique() > 1 else str(years.min())
    title = Phrase("validation on {years}", "validation sur {years}", years=span)
    scores = scores_by_model(contest)
    verdicts = [_RETAINED if model == contest.retained else "" for model in scores.index]
    return Table.of(of_law(contest.sample.law, title), scores.assign(verdict=verdicts), columns)


def _long_run_table(law: str, long_runs: pd.DataFrame, is_probability: bool) -> Table:
    """Each model's rates compounded to retirement, against the actual ones."""
    if is_probability:
        title = Phrase("chance of staying to {age}", "probabilité de présence à {age} ans", age=RETIREMENT_AGE)
        spec = ".1%"
    else:
        title = Phrase("multiple of pay at {age}", "coefficient de revalorisation à {age} ans", age=RETIREMENT_AGE)
        spec = ".3f"
    columns = {
        "model": MODEL,
        "actual": Column(Phrase("On actual rates", "Selon les taux observés"), spec),
        "expected": Column(Phrase("On the model's", "Selon le modèle"), spec),
        "gap": Column(Phrase("Relative gap", "Écart relatif"), "+.1%"),
        "std_error": Column(_STANDARD_ERROR, ".1%"),
        "verdict": Column(""),
    }
    verdicts = ["" if eligible else _SET_ASIDE for eligible in long_runs["eligible"]]
    return Table.of(of_law(law, title), with_model_names(long_runs).assign(verdict=verdicts), columns)


def _why_set_aside(contest: Contest) -> list[Phrase]:
    assert contest.comparison is not None
    eligible = contest.comparison.eligible()
    set_aside = [model_title(model) for model in contest.entrants if model not in eligible]
    text = Phrase(
        "Set aside for their bias once compounded to retirement: {names}.",
        "Modèles écartés en raison de leur biais une fois les taux cumulés jusqu'à la retraite : {names}.",
        names=set_aside,
    )
    return [text] if set_aside else []


def _specifications(contest: Contest) -> list[Block]:
    """The terms of the GLM, and the hyperparameters of the other models. A resampled variant has its family's."""
    blocks: list[Block] = []
    rows = []
    for model, entrant in contest.entrants.items():
        if is_resampled(model):
            continue
        for key, value in entrant.parameters.items():
            if isinstance(value, list):
                blocks.append(Paragraph(_terms_kept(value)))
            elif isinstance(value, int | float):
                rows.append((name_of(model), _HYPERPARAMETERS[key], Number(value, ".3g")))
    if rows:
        columns = [MODEL, Column(Phrase("Hyperparameter", "Hyperparamètre")), Column(Phrase("Value", "Valeur"), "")]
        title = of_law(contest.sample.law, Phrase("hyperparameters", "hyperparamètres"))
        blocks.append(Table(title, columns, rows, detail=True))
    return blocks


def _terms_kept(terms: Sequence[str]) -> Phrase:
    """A curve includes its straight line, which is then not named."""
    titles = [term_title(term) for term in terms if f"spline({term})" not in terms]
    return Phrase(
        "Terms of the generalised linear model: {terms}.",
        "Variables du modèle linéaire généralisé : {terms}.",
        terms=titles if titles else Phrase("none", "aucune"),
    )
