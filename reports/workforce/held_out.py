"""One law: how each model did on the year held out."""

import numpy as np
import pandas as pd

from sojourn.common.phrases import Phrase
from sojourn.estimation.workforce.contest.results import Contest
from sojourn.estimation.workforce.stages import WorkforceRun
from sojourn.reports.document.model import Block, Chart, Column, Panel, Paragraph, Section, Table
from sojourn.reports.workforce.choice import DEVIANCE, scores_by_model
from sojourn.reports.workforce.effects import ACTUAL, EXPECTED
from sojourn.reports.workforce.lines import guide, lines_by_model
from sojourn.reports.workforce.names import MODEL, of_law
from sojourn.reports.workforce.privacy import is_described

_MEAN_COLUMNS = {
    "mean_observed": Column(ACTUAL, ".2%"),
    "mean_predicted": Column(EXPECTED, ".2%"),
}
_PROBABILITY_COLUMNS = {
    "model": MODEL,
    "log_loss": Column("Log-loss", ".5f"),
    "brier": Column("Brier", ".5f"),
    "auc": Column("AUC", ".3f"),
    **_MEAN_COLUMNS,
}
_GROWTH_COLUMNS = {
    "model": MODEL,
    "deviance": Column(DEVIANCE, ".2e"),
    "rmse": Column("RMSE", ".2%"),
    "mae": Column("MAE", ".2%"),
    "r2": Column("R²", ".3f"),
    "rmse_salary": Column(Phrase("RMSE, pay", "RMSE, salaire"), ",.0f"),
    "r2_salary": Column(Phrase("R², pay", "R², salaire"), ".4f"),
    **_MEAN_COLUMNS,
}
_CONFUSION_COLUMNS = {
    "model": MODEL,
    "threshold": Column(Phrase("Threshold", "Seuil"), ".2%"),
    "true_positives": Column(Phrase("True positives", "Vrais positifs"), ",.0f"),
    "false_negatives": Column(Phrase("False negatives", "Faux négatifs"), ",.0f"),
    "false_positives": Column(Phrase("False positives", "Faux positifs"), ",.0f"),
    "true_negatives": Column(Phrase("True negatives", "Vrais négatifs"), ",.0f"),
}
_ABOUT_THE_THRESHOLD = Phrase(
    "Unless it is set, the threshold of the confusion matrix is the corner of the validation ROC curve. It only "
    "describes the model: valuations use the probabilities, since those above it are far too many.",
    "Sauf s'il est imposé, le seuil de la matrice de confusion est le point optimal de la courbe ROC de validation. Il "
    "est purement descriptif : il désignerait beaucoup trop de salariés, et les évaluations reposent sur les "
    "probabilités.",
)


def held_out_parts(run: WorkforceRun, law: str) -> list[Section]:
    """The section on the year held out, if one is: scores, curves, and for a probability the confusion matrix."""
    contest = run.contests[law]
    if contest.split is None or contest.split.held_out is None or not is_described(contest.split.held_out.test):
        return []
    text = Phrase(
        "Each model is fitted on the earlier years, and tried once on {year}. This plays no part in the choice.",
        "Chaque modèle est ajusté sur les exercices antérieurs, puis confronté une seule fois à l'exercice {year}. Ce "
        "test n'intervient pas dans le choix.",
        year=str(contest.split.held_out.test.frame["year"].iloc[0] + 1),
    )
    scores = scores_by_model(contest)
    columns = _PROBABILITY_COLUMNS if contest.sample.binary else _GROWTH_COLUMNS
    title = of_law(law, Phrase("scores on the year held out", "critères de performance"))
    blocks: list[Block] = [Paragraph(text), Table.of(title, scores, columns)]

    panels = []
    roc = run.table_of_law("roc", law)
    if len(roc):
        panels.append(_roc_panel(roc, contest))
    calibration = run.table_of_law("calibration", law)
    if len(calibration):
        # One legend serves the whole chart.
        panels.append(_calibration_panel(calibration, contest, labelled=not panels))
    if panels:
        caption = Phrase(
            "predictions on the year held out. A calibrated model follows the dashes.",
            "qualité des prédictions sur l'exercice de test. Un modèle bien calibré suit la diagonale.",
        )
        blocks.append(Chart(of_law(law, caption), panels))

    if contest.sample.binary:
        title = of_law(law, Phrase("confusion matrix", "matrice de confusion"))
        blocks.append(Table.of(title, scores, _CONFUSION_COLUMNS))
        blocks.append(Paragraph(_ABOUT_THE_THRESHOLD, quiet=True))
    return [Section(Phrase("The year held out", "Back-test sur le dernier exercice"), blocks)]


def _roc_panel(roc: pd.DataFrame, contest: Contest) -> Panel:
    ends = np.array([0, 1])
    return Panel(
        title=Phrase("ROC: true positive rate", "ROC : taux de vrais positifs"),
        x_label=Phrase("False positive rate", "Taux de faux positifs"),
        series=[*lines_by_model(roc, contest, "false_positive_rate", "true_positive_rate"), guide(ends, ends)],
        y_scale="percent",
        x_scale="percent",
    )


def _calibration_panel(calibration: pd.DataFrame, contest: Contest, labelled: bool) -> Panel:
    ends = np.array([calibration["predicted"].min(), calibration["predicted"].max()])
    return Panel(
        title=Phrase("Calibration: observed", "Calibration : taux observé"),
        x_label=Phrase("Predicted, by tenths", "Taux prédit, par décile"),
        series=[*lines_by_model(calibration, contest, "predicted", "observed", labelled), guide(ends, ends)],
        y_scale="percent",
        x_scale="percent",
    )
