"""The dossier's prudence section: the margin against estimation error, and the effect of graduation on reserves."""

import numpy as np
import pandas as pd

from sojourn.common.phrases import Phrase
from sojourn.estimation.maintenance.details import FitDetails
from sojourn.estimation.maintenance.dossier.checks import MARGIN_ERRORS
from sojourn.reports.document.model import (
    Block,
    Column,
    Paragraph,
    Section,
    Table,
)
from sojourn.reports.maintenance.columns import (
    OPEN_CLAIMS,
)
from sojourn.reports.maintenance.dossier.open_claims import Reserve, reserves_compared, valuation_note
from sojourn.reports.shared.sections import MONEY, segment_table

_STANDARD_ERROR = Phrase("Standard error", "Écart-type")
_PASSAGES_TO_COME = Phrase("With the passages to come", "Avec les passages à venir")


def prudence_section(details: FitDetails) -> Section:
    """The estimation error of incapacity, then that of the passages to come, then the effect of graduation."""
    settings = details.settings
    table = details.tables["open_reserves"]
    text = Phrase(
        "The tables are best estimates, with no loading. The study states a margin of {margin:.1%} on reserves, "
        "applied by sojourn reserve --margin. It is set here against the 95% quantile of estimation error alone; "
        "chance in the claims themselves is given by sojourn reserve --quantiles.",
        "Les tables sont des meilleures estimations, sans chargement. L'étude retient une marge de {margin:.1%} sur "
        "les provisions, appliquée par sojourn reserve --margin. Elle est comparée ici au seul quantile à 95 % de "
        "l'erreur d'estimation ; l'aléa des sinistres eux-mêmes est donné par sojourn reserve --quantiles.",
        margin=settings.margin,
    )
    blocks: list[Block] = [Paragraph(text), valuation_note(details), _incapacity(table, settings.by, settings.margin)]
    if "total_error" in table:
        assert details.dossier
        (invalidity_table,) = details.dossier.audits
        blocks += _with_pending_invalidity(table, settings.by, invalidity_table.name)
    elif "passages" in table:
        blocks += _with_passages_alone(table, settings.by)
    blocks.append(_effect_of_graduation(table, settings.by))
    return Section("Prudence", blocks)


def _incapacity(table: pd.DataFrame, by: tuple[str, ...], margin: float) -> Table:
    """The best estimate of each segment and of the total, beside two loaded amounts:

        95% quantile = best estimate + 1.645 × standard error
        with margin  = best estimate × (1 + margin)

    The margin is a fraction.
    """
    columns = {
        "claims": OPEN_CLAIMS,
        "reserve": Column(Phrase("Best estimate", "Meilleure estimation"), MONEY),
        "estimation_error": Column(_STANDARD_ERROR, MONEY),
    }
    title = Phrase("Estimation error of the incapacity reserve", "Erreur d'estimation de la provision d'incapacité")
    estimates = _amounts_and_error(title, table, by, columns)
    rows = [
        (name, claims, reserve, error, reserve + MARGIN_ERRORS * error, reserve * (1 + margin))
        for name, claims, reserve, error in estimates.rows
    ]
    quantile = Column(Phrase("95% quantile", "Quantile à 95 %"), MONEY)
    with_margin = Column(Phrase("With margin", "Avec marge"), MONEY)
    return Table(title, [*estimates.columns, quantile, with_margin], rows)


def _with_pending_invalidity(table: pd.DataFrame, by: tuple[str, ...], invalidity_file: str) -> list[Block]:
    """Incapacity and pending invalidity, with the standard error of their sum."""
    both_reserves = table[["reserve", "pending_invalidity"]].sum().sum()
    text = Phrase(
        "Pending invalidity is valued on {file}, for the same daily amounts. It is {share:.0%} of the two reserves "
        "together, on which the margin is judged.",
        "L'invalidité en attente est évaluée sur {file}, pour les mêmes montants journaliers. Elle représente "
        "{share:.0%} de l'ensemble des deux provisions, sur lequel la marge est jugée.",
        file=invalidity_file,
        # The floor gives a share of zero where no claim is open.
        share=table["pending_invalidity"].sum() / max(both_reserves, 1e-9),
    )
    columns = {
        "reserve": Column(Phrase("Incapacity", "Incapacité"), MONEY),
        "pending_invalidity": Column(Phrase("Pending invalidity", "Invalidité en attente"), MONEY),
        "total_error": Column(Phrase("Standard error of both", "Écart-type de l'ensemble"), MONEY),
    }
    return [Paragraph(text), _amounts_and_error(_PASSAGES_TO_COME, table, by, columns)]


def _with_passages_alone(table: pd.DataFrame, by: tuple[str, ...]) -> list[Block]:
    text = Phrase(
        "No invalidity table was given, so the margin must cover incapacity and passages each alone. That is "
        "enough whatever their shares of the reserve.",
        "Faute de table d'invalidité, la marge doit couvrir séparément l'incapacité et les passages, ce qui suffit "
        "quelles que soient leurs parts dans la provision.",
    )
    passing = Phrase("Daily benefit expected to pass", "Prestation journalière des passages attendus")
    columns = {"passages": Column(passing, ",.1f"), "passages_error": Column(_STANDARD_ERROR, ",.1f")}
    return [Paragraph(text), _amounts_and_error(_PASSAGES_TO_COME, table, by, columns)]


def _amounts_and_error(title: Phrase, table: pd.DataFrame, by: tuple[str, ...], columns: dict[str, Column]) -> Table:
    """A table by segment whose last column is a standard error, with a row of totals if there are several segments.

    The segments are independent, so the error of the total is √(Σ error²).
    """
    *amounts, error = columns
    by_segment = segment_table(title, table, by, columns, total=amounts)
    if len(table) == 1:
        return by_segment
    *rows, totals = by_segment.rows
    total_error = np.linalg.norm(table[error])
    return Table(title, by_segment.columns, [*rows, (*totals[:-1], total_error)])


def _effect_of_graduation(table: pd.DataFrame, by: tuple[str, ...]) -> Table:
    title = Phrase("Effect of graduation on reserves", "Effet du lissage sur les provisions")
    graduated = Reserve("graduated_reserve", Phrase("Graduated, all ages", "Lissée, tous âges"))
    raw = Reserve("raw_reserve", Phrase("Raw", "Brute"))
    return reserves_compared(title, table, by, ours=graduated, base=raw)
