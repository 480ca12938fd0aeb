"""One law: how each model did on the year held out."""

import numpy as np
import pandas as pd

from sojourn.common.phrases import Phrase
from sojourn.estimation.workforce.contest.results import Contest
from sojourn.estimation.workforce.stages import WorkforceRun
from sojourn.reports.document.model import Block, Chart, Column, Panel, Paragraph, Section, Table
from sojourn.reports.workforce.choice import DEVIANCE, scores_by_model
from sojourn.reports.workforce.lines import guide, lines_by_model
from sojourn.reports.workforce.names import MODEL

_MEAN_COLUMNS = {
    "mean_predicted": Column(Phrase("Predicted", "Prédit"), ".2%"),
    "mean_observed": Column(Phrase("Observed", "Observé"), ".2%"),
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
    "Unless it is set, the threshold is the corner of the validation ROC curve. It only describes the model: "
    "valuations use the probabilities, since everybody above it would be far too many.",
    "S'il n'est pas imposé, le seuil est le coin de la courbe ROC de validation. Il ne sert qu'à décrire le "
    "modèle : les évaluations utilisent les probabilités, car il désignerait beaucoup trop de salariés.",
)


def held_out_parts(run: WorkforceRun, law: str) -> list[Section]:
    """The section on the year held out, if one is: scores, curves, and for a probability the confusion matrix."""
    contest = run.contests[law]
    if contest.split is None or contest.split.held_out is None:
        return []
    text = Phrase(
        "Each model was fitted on the earlier years and tried once on what followed the census of {year}. This played "
        "no part in the choice. The laws in the bundle were then fitted again on all years.",
        "Chaque modèle a été ajusté sur les années antérieures, puis éprouvé une fois sur ce qui a suivi l'arrêté "
        "{year}, sans influer sur le choix. Les lois du bundle ont ensuite été réajustées sur toutes les années.",
        year=str(contest.split.held_out.test.frame["year"].iloc[0]),
    )
    scores = scores_by_model(contest)
    columns = _PROBABILITY_COLUMNS if contest.sample.binary else _GROWTH_COLUMNS
    blocks: list[Block] = [Paragraph(text), Table.of(Phrase("Scores", "Scores"), scores, columns)]

    panels = []
    roc = run.table_of_law("roc", law)
    if len(roc):
        panels.append(_roc_panel(roc, contest))
    calibration = run.table_of_law("calibration", law)
    if len(calibration):
        # One legend serves the whole chart.
        panels.append(_calibration_panel(calibration, contest, labelled=not panels))
    if panels:
        caption = Phrase("A calibrated model follows the dashes.", "Un modèle bien calibré suit les tirets.")
        blocks.append(Chart(caption, panels))

    if contest.sample.binary:
        blocks.append(Table.of(Phrase("Confusion matrix", "Matrice de confusion"), scores, _CONFUSION_COLUMNS))
        blocks.append(Paragraph(_ABOUT_THE_THRESHOLD, quiet=True))
    return [Section(Phrase("The year held out", "L'année réservée"), blocks)]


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
        title=Phrase("Calibration: observed", "Calibration : observé"),
        x_label=Phrase("Predicted, by tenths", "Prédit, par déciles"),
        series=[*lines_by_model(calibration, contest, "predicted", "observed", labelled), guide(ends, ends)],
        y_scale="percent",
        x_scale="percent",
    )
