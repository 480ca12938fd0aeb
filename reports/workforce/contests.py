"""One law: why its model won, and how each did on the year held out."""

from collections.abc import Mapping

import numpy as np
import pandas as pd

from sojourn.common.phrases import Phrase, Text
from sojourn.estimation.workforce.contest import Contest
from sojourn.estimation.workforce.long_run import RETIREMENT_AGE
from sojourn.estimation.workforce.workings import Workings
from sojourn.reports.document.model import (
    Block,
    Chart,
    Column,
    Facts,
    Panel,
    Paragraph,
    Section,
    Series,
    Table,
    Verdict,
)
from sojourn.reports.workforce.names import MODEL, name_of, named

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
_MEANS = {
    "mean_predicted": Column(Phrase("Predicted", "Prédit"), ".2%"),
    "mean_observed": Column(Phrase("Observed", "Observé"), ".2%"),
}
_PROBABILITY = {
    "log_loss": Column("Log-loss", ".5f"),
    "brier": Column("Brier", ".5f"),
    "auc": Column("AUC", ".3f"),
    **_MEANS,
}
_GROWTH = {
    "deviance": Column(Phrase("Deviance", "Déviance"), ".2e"),
    "rmse": Column("RMSE", ".2%"),
    "mae": Column("MAE", ".2%"),
    "r2": Column("R²", ".3f"),
    "rmse_salary": Column(Phrase("RMSE, pay", "RMSE, salaire"), ",.0f"),
    "r2_salary": Column(Phrase("R², pay", "R², salaire"), ".4f"),
    **_MEANS,
}
_CONFUSION = {
    "threshold": Column(Phrase("Threshold", "Seuil"), ".2%"),
    "true_positives": Column(Phrase("True positives", "Vrais positifs"), ",.0f"),
    "false_negatives": Column(Phrase("False negatives", "Faux négatifs"), ",.0f"),
    "false_positives": Column(Phrase("False positives", "Faux positifs"), ",.0f"),
    "true_negatives": Column(Phrase("True negatives", "Vrais négatifs"), ",.0f"),
}


def why(contest: Contest) -> Text:
    if contest.plan is None:
        return Phrase("Too little data to compare models.", "Trop peu de données pour comparer des modèles.")
    assert contest.comparison
    eligible = contest.comparison.eligible()
    best = min(eligible, key=lambda name: contest.scores[name]["validation_gap"])
    names = {"winner": name_of(contest.winner), "best": name_of(best)}
    if contest.winner == contest.last_year:
        reason = Phrase(
            "{winner} was retained last year, and no model beats it by more than chance.",
            "{winner} était retenu l'an passé, et aucun modèle ne le bat au-delà de l'aléa.",
            **names,
        )
    elif contest.last_year in eligible:
        reason = Phrase(
            "{winner} beats last year's {old} by more than chance.",
            "{winner} bat {old}, retenu l'an passé, au-delà de l'aléa.",
            old=name_of(contest.last_year),
            **names,
        )
    elif best == contest.winner:
        reason = Phrase(
            "{winner} has the lowest validation loss, and no simpler model is within one standard error of it.",
            "{winner} a la plus faible perte en validation, et aucun modèle plus simple n'en est à moins d'un "
            "écart-type.",
            **names,
        )
    else:
        reason = Phrase(
            "{winner} is the simplest model within one standard error of the best, {best}.",
            "{winner} est le modèle le plus simple à moins d'un écart-type du meilleur, {best}.",
            **names,
        )
    if missing := [name_of(name) for name in contest.entrants if name not in eligible]:
        reason = Phrase(
            "{why} Set aside for missing the long run: {names}.",
            "{why} Écartés sur le long terme : {names}.",
            why=reason,
            names=missing,
        )
    if contest.retained == contest.winner:
        return reason
    return Phrase("{why} The study overrules this.", "{why} L'étude impose un autre choix.", why=reason)


def contest_parts(workings: Workings, law: str) -> list[Section]:
    contest = workings.contests[law]
    if contest.plan is None:
        return []
    scores = pd.DataFrame(contest.scores).T
    scores = scores.assign(
        model=[name_of(name) for name in scores.index],
        result=[_RETAINED if name == contest.retained else "" for name in scores.index],
    )
    spec = ".5f" if contest.sample.binary else ".2e"
    columns = {
        "model": MODEL,
        scores.columns[0]: Column("Log-loss" if contest.sample.binary else Phrase("Deviance", "Déviance"), spec),
        "validation_gap": Column(Phrase("Gap to the best", "Écart au meilleur"), spec),
        "validation_gap_error": Column(Phrase("Its standard error", "Son écart-type"), spec),
        "result": Column(""),
    }
    years = sorted({str(year) for fold in contest.plan.folds for year in fold.test.frame["year"].unique()})
    title = Phrase(
        "Validation on the censuses of {years}, simplest model first",
        "Validation sur les arrêtés {years}, du plus simple au plus complexe",
        years=years,
    )
    found = [
        (name_of(name), _listed(each.parameters))
        for name, each in contest.entrants.items()
        if each.parameters and "+" not in name
    ]
    choice: list[Block] = [
        Paragraph(why(contest)),
        Table.of(title, scores, columns),
        *_long_run(workings, law),
        Paragraph(_BALANCING, quiet=True),
        *([Facts(found)] if found else []),
    ]
    parts = [Section(Phrase("Choice of the model", "Choix du modèle"), choice)]
    if contest.plan.held_out:
        parts.append(_held_out(workings, law, scores, contest.plan.held_out.test.frame["year"].iloc[0]))
    return parts


def _long_run(workings: Workings, law: str) -> list[Block]:
    table = workings.part("long_run", law)
    if table.empty:
        return []
    if workings.contests[law].sample.binary:
        title = Phrase("Share still there at {age}", "Part encore présente à {age} ans", age=RETIREMENT_AGE)
        spec = ".1%"
    else:
        title = Phrase("Multiple of pay at {age}", "Multiple du salaire à {age} ans", age=RETIREMENT_AGE)
        spec = ".3f"
    text = Phrase(
        "A valuation compounds the rates of many years, for the employees who carry the obligation. Here, the rates of "
        "the validation years are compounded to {age}, weighted by pay and service. The gap is about the error that a "
        "model would make on a DBO; one that is clearly off is set aside.",
        "Une évaluation compose les taux de nombreuses années, pour les salariés qui portent l'engagement. Les taux "
        "des années de validation sont ici composés jusqu'à {age} ans, pondérés par le salaire et l'ancienneté. "
        "L'écart est à peu près l'erreur qu'un modèle ferait sur une DBO ; celui qui s'éloigne nettement est écarté.",
        age=RETIREMENT_AGE,
    )
    columns = {
        "model": MODEL,
        "actual": Column(Phrase("On actual rates", "Sur les taux réels"), spec),
        "expected": Column(Phrase("On the model's", "Sur ceux du modèle"), spec),
        "gap": Column(Phrase("Gap", "Écart"), "+.1%"),
        "std_error": Column(Phrase("Its standard error", "Son écart-type"), ".1%"),
        "eligible": Column(""),
    }
    shown = named(table, "model").assign(eligible=["" if each else _SET_ASIDE for each in table["eligible"]])
    return [Paragraph(text), Table.of(title, shown, columns)]


def _listed(parameters: Mapping[str, object]) -> list[Text]:
    """A GLM's terms, or another model's settings."""
    if isinstance(terms := parameters.get("terms"), list):
        return terms or ["–"]
    return [
        Phrase("{key} = {value:.3g}", "{key} = {value:.3g}", key=key, value=value) for key, value in parameters.items()
    ]


def by_model(table: pd.DataFrame, contest: Contest, x: str, y: str, labelled: bool = True) -> list[Series]:
    """One line for each family, in the same colours everywhere. Resampled variants appear only if retained."""
    shown = [name for name in contest.entrants if "+" not in name or name == contest.retained]
    parts = [(name, table[table["model"] == name]) for name in shown] if len(table) else []
    return [
        Series(name_of(name) if labelled else None, part[x].to_numpy(), part[y].to_numpy(), colour=n)
        for n, (name, part) in enumerate(parts)
        if len(part)
    ]


def _held_out(workings: Workings, law: str, scores: pd.DataFrame, year: int) -> Section:
    contest = workings.contests[law]
    text = Phrase(
        "Each model was fitted on the earlier years and tried once on what followed the census of {year}. This played "
        "no part in the choice. The laws in the bundle were then fitted again on all years.",
        "Chaque modèle a été ajusté sur les années antérieures, puis éprouvé une fois sur ce qui a suivi l'arrêté "
        "{year}, sans influer sur le choix. Les lois du bundle ont ensuite été réajustées sur toutes les années.",
        year=str(year),
    )
    metrics = _PROBABILITY if contest.sample.binary else _GROWTH
    blocks: list[Block] = [Paragraph(text), Table.of(Phrase("Scores", "Scores"), scores, {"model": MODEL} | metrics)]
    panels = []
    if len(roc := workings.part("roc", law)):
        diagonal = Series(None, np.array([0, 1]), np.array([0, 1]), "dashed", 6)
        lines = [*by_model(roc, contest, "false_positive_rate", "true_positive_rate"), diagonal]
        panels.append(
            Panel(
                Phrase("ROC: true positive rate", "ROC : taux de vrais positifs"),
                Phrase("False positive rate", "Taux de faux positifs"),
                lines,
                "percent",
                x_scale="percent",
            )
        )
    if len(tenths := workings.part("calibration", law)):
        ends = np.array([tenths["predicted"].min(), tenths["predicted"].max()])
        lines = [*by_model(tenths, contest, "predicted", "observed", not panels), Series(None, ends, ends, "dashed", 6)]
        panels.append(
            Panel(
                Phrase("Calibration: observed", "Calibration : observé"),
                Phrase("Predicted, by tenths", "Prédit, par déciles"),
                lines,
                "percent",
                x_scale="percent",
            )
        )
    if panels:
        blocks.append(
            Chart(Phrase("A calibrated model follows the dashes.", "Un modèle bien calibré suit les tirets."), panels)
        )
    if contest.sample.binary:
        note = Phrase(
            "Unless it is set, the threshold is the corner of the validation ROC curve. It only describes the model: "
            "valuations use the probabilities, since everybody above it would be far too many.",
            "S'il n'est pas imposé, le seuil est le coin de la courbe ROC de validation. Il ne sert qu'à décrire le "
            "modèle : les évaluations utilisent les probabilités, car il désignerait beaucoup trop de salariés.",
        )
        blocks += [
            Table.of(Phrase("Confusion matrix", "Matrice de confusion"), scores, {"model": MODEL} | _CONFUSION),
            Paragraph(note, quiet=True),
        ]
    return Section(Phrase("The year held out", "L'année réservée"), blocks)
