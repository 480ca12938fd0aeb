"""One law: how its models did in validation, and why one is retained."""

from collections.abc import Mapping, Sequence

import pandas as pd

from sojourn.common.phrases import Phrase, Text
from sojourn.estimation.workforce.contest.results import Contest
from sojourn.estimation.workforce.stages import WorkforceRun
from sojourn.estimation.workforce.validation.folds import Split
from sojourn.estimation.workforce.validation.long_run import RETIREMENT_AGE
from sojourn.reports.document.model import Block, Column, Facts, Paragraph, Section, Table, Verdict
from sojourn.reports.workforce.lines import is_resampled
from sojourn.reports.workforce.names import MODEL, name_of, with_names

DEVIANCE = Phrase("Deviance", "Déviance")
_STANDARD_ERROR = Phrase("Its standard error", "Son écart-type")
_RETAINED = Verdict("good", Phrase("Retained", "Retenu"))
_SET_ASIDE = Verdict("bad", Phrase("Set aside", "Écarté"))
_BALANCING = Phrase(
    "Every model but the plain GLM is balanced by a smooth correction, so that it expects the actual outcomes along "
    "age, service and its other covariates. The classical assumption takes the mean of that correction, weighted as a "
    "valuation weighs the employees.",
    "Tout modèle autre que le GLM simple est équilibré par une correction lisse, afin de retrouver les résultats "
    "observés selon l'âge, l'ancienneté et ses autres variables. L'hypothèse classique reçoit la moyenne de cette "
    "correction, pondérée comme une évaluation pondère les salariés.",
)
_LONG_RUN = Phrase(
    "A valuation compounds the rates of many years, for the employees who carry the obligation. Here, the rates of "
    "the validation years are compounded to {age}, weighted by pay and service. The gap is about the error that a "
    "model would make on a DBO; one that is clearly off is set aside.",
    "Une évaluation compose les taux de nombreuses années, pour les salariés qui portent l'engagement. Les taux "
    "des années de validation sont ici composés jusqu'à {age} ans, pondérés par le salaire et l'ancienneté. "
    "L'écart est à peu près l'erreur qu'un modèle ferait sur une DBO ; celui qui s'éloigne nettement est écarté.",
    age=RETIREMENT_AGE,
)


def choice_parts(run: WorkforceRun, law: str) -> list[Section]:
    """The section on the choice of the model, unless there were too few rows to choose."""
    contest = run.contests[law]
    if contest.split is None:
        return []
    blocks: list[Block] = [Paragraph(reason_for_choice(contest)), _validation_table(contest, contest.split)]
    long_runs = run.table_of_law("long_run", law)
    if len(long_runs):
        blocks += [Paragraph(_LONG_RUN), _long_run_table(long_runs, contest.sample.binary)]
    blocks.append(Paragraph(_BALANCING, quiet=True))
    # A resampled variant has the settings of its family.
    tuned = [
        (name_of(model), _parameter_texts(entrant.parameters))
        for model, entrant in contest.entrants.items()
        if entrant.parameters and not is_resampled(model)
    ]
    if tuned:
        blocks.append(Facts(tuned))
    return [Section(Phrase("Choice of the model", "Choix du modèle"), blocks)]


def scores_by_model(contest: Contest) -> pd.DataFrame:
    """A row for each model, with a column for each metric, and its name in `model`."""
    scores = pd.DataFrame(contest.scores).T
    return scores.assign(model=[name_of(model) for model in scores.index])


def reason_for_choice(contest: Contest) -> Text:
    """Why the winner won, which models were set aside, and whether the user overruled the rule."""
    if contest.comparison is None:
        return Phrase("Too little data to compare models.", "Trop peu de données pour comparer des modèles.")
    eligible = contest.comparison.eligible()
    reason = _why_it_won(contest, eligible)
    set_aside = [name_of(model) for model in contest.entrants if model not in eligible]
    if set_aside:
        reason = Phrase(
            "{why} Set aside for missing the long run: {names}.",
            "{why} Écartés sur le long terme : {names}.",
            why=reason,
            names=set_aside,
        )
    if contest.retained != contest.winner:
        reason = Phrase("{why} The study overrules this.", "{why} L'étude impose un autre choix.", why=reason)
    return reason


def _why_it_won(contest: Contest, eligible: Sequence[str]) -> Phrase:
    """The branch of `Comparison.winner` that decided."""
    winner = name_of(contest.winner)
    if contest.winner == contest.last_year:
        return Phrase(
            "{winner} was retained last year, and no model beats it by more than chance.",
            "{winner} était retenu l'an passé, et aucun modèle ne le bat au-delà de l'aléa.",
            winner=winner,
        )
    if contest.last_year is not None and contest.last_year in eligible:
        return Phrase(
            "{winner} beats last year's {old} by more than chance.",
            "{winner} bat {old}, retenu l'an passé, au-delà de l'aléa.",
            winner=winner,
            old=name_of(contest.last_year),
        )
    best = min(eligible, key=lambda model: contest.scores[model]["validation_gap"])
    if best == contest.winner:
        return Phrase(
            "{winner} has the lowest validation loss, and no simpler model is within one standard error of it.",
            "{winner} a la plus faible perte en validation, et aucun modèle plus simple n'en est à moins d'un "
            "écart-type.",
            winner=winner,
        )
    return Phrase(
        "{winner} is the simplest model within one standard error of the best, {best}.",
        "{winner} est le modèle le plus simple à moins d'un écart-type du meilleur, {best}.",
        winner=winner,
        best=name_of(best),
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
    title = Phrase(
        "Validation on the censuses of {years}, simplest model first",
        "Validation sur les arrêtés {years}, du plus simple au plus complexe",
        years=sorted(str(year) for year in split.validation_rows.frame["year"].unique()),
    )
    scores = scores_by_model(contest)
    verdicts = [_RETAINED if model == contest.retained else "" for model in scores.index]
    return Table.of(title, scores.assign(verdict=verdicts), columns)


def _long_run_table(long_runs: pd.DataFrame, is_probability: bool) -> Table:
    """Each model's rates compounded to retirement, against the actual ones."""
    if is_probability:
        title = Phrase("Share still there at {age}", "Part encore présente à {age} ans", age=RETIREMENT_AGE)
        spec = ".1%"
    else:
        title = Phrase("Multiple of pay at {age}", "Multiple du salaire à {age} ans", age=RETIREMENT_AGE)
        spec = ".3f"
    columns = {
        "model": MODEL,
        "actual": Column(Phrase("On actual rates", "Sur les taux réels"), spec),
        "expected": Column(Phrase("On the model's", "Sur ceux du modèle"), spec),
        "gap": Column(Phrase("Gap", "Écart"), "+.1%"),
        "std_error": Column(_STANDARD_ERROR, ".1%"),
        "verdict": Column(""),
    }
    verdicts = ["" if eligible else _SET_ASIDE for eligible in long_runs["eligible"]]
    return Table.of(title, with_names(long_runs, "model").assign(verdict=verdicts), columns)


def _parameter_texts(parameters: Mapping[str, object]) -> list[Text]:
    """A GLM's terms, or another model's settings."""
    terms = parameters.get("terms")
    if isinstance(terms, list):
        return terms if terms else ["–"]
    return [
        Phrase("{key} = {value:.3g}", "{key} = {value:.3g}", key=key, value=value) for key, value in parameters.items()
    ]
