"""The dossier's prudence section: the margin against estimation error, and the effect of graduation on reserves."""

import pandas as pd

from sojourn.common.phrases import Phrase
from sojourn.estimation.maintenance.details import FitDetails
from sojourn.estimation.maintenance.dossier.checks import MARGIN_ERRORS
from sojourn.reports.document.model import Block, Column, Paragraph, Section, Table
from sojourn.reports.maintenance.columns import OPEN_CLAIMS
from sojourn.reports.maintenance.dossier.open_claims import (
    TOO_FEW_OPEN_CLAIMS,
    Reserve,
    open_reserves,
    reserves_compared,
    valuation_notes,
    with_standard_error,
)
from sojourn.reports.shared.pooling import amounts_table
from sojourn.reports.shared.sections import MONEY

_STANDARD_ERROR = Phrase("Standard error", "Écart-type")
_PASSAGES_TO_COME = Phrase("With the passages to come", "Prise en compte des passages futurs")
_SAME_LAST_DAY = Phrase(
    "To compare them, both laws are stopped on the last day that the raw one reaches, and neither is by age. These "
    "reserves may therefore differ from the best estimate.",
    "Pour les comparer, les deux lois sont prises tous âges confondus et arrêtées à la dernière ancienneté observée. "
    "Ces provisions peuvent donc s'écarter de la meilleure estimation.",
)


def prudence_section(details: FitDetails) -> Section:
    """The estimation error of incapacity, then that of the passages to come, then the effect of graduation."""
    margin = details.settings.margin
    text = _about_the_margin(margin)
    reserves = open_reserves(details)
    if reserves.empty:
        return Section("Prudence", [Paragraph(text), TOO_FEW_OPEN_CLAIMS], name="prudence")
    blocks: list[Block] = [Paragraph(text), *valuation_notes(details), _incapacity(reserves, margin)]
    if "total_error" in reserves:
        blocks += _with_pending_invalidity(reserves)
    elif "passages" in reserves:
        blocks += _with_passages_alone(reserves)
    blocks += [_effect_of_graduation(reserves), Paragraph(_SAME_LAST_DAY, quiet=True)]
    return Section("Prudence", blocks, name="prudence")


def _incapacity(reserves: pd.DataFrame, margin: float) -> Table:
    """The best estimate of each segment and of the total, beside two loaded amounts:

        95% quantile = best estimate + 1.645 × standard error
        with margin  = best estimate × (1 + margin)

    The margin is a fraction.
    """
    rows = with_standard_error(reserves, "estimation_error")
    rows["quantile"] = rows["reserve"] + MARGIN_ERRORS * rows["estimation_error"]
    rows["with_margin"] = rows["reserve"] * (1 + margin)
    columns = {
        "claims": OPEN_CLAIMS,
        "reserve": Column(Phrase("Best estimate", "Meilleure estimation"), MONEY),
        "estimation_error": Column(_STANDARD_ERROR, MONEY),
        "quantile": Column(Phrase("95% quantile", "Quantile à 95 %"), MONEY),
        "with_margin": Column(Phrase("With margin", "Avec marge"), MONEY),
    }
    title = Phrase("Estimation error of the incapacity reserve", "Erreur d'estimation de la provision d'incapacité")
    return amounts_table(title, rows, columns)


def _with_pending_invalidity(reserves: pd.DataFrame) -> list[Block]:
    """Incapacity and pending invalidity, with the standard error of their sum."""
    both_reserves = reserves[["reserve", "pending_invalidity"]].sum().sum()
    text = Phrase(
        "Pending invalidity is valued on the invalidity table that was supplied, for the same daily amounts. It is "
        "{share:.0%} of the two reserves together, on which the margin is judged.",
        "L'invalidité en attente est évaluée avec la table de maintien en invalidité fournie, pour les mêmes montants "
        "journaliers. Elle représente {share:.0%} du total des deux provisions, sur lequel la marge est appréciée.",
        # The floor gives a share of zero where nothing is left to pay.
        share=reserves["pending_invalidity"].sum() / max(both_reserves, 1e-9),
    )
    columns = {
        "reserve": Column(Phrase("Incapacity", "Incapacité"), MONEY),
        "pending_invalidity": Column(Phrase("Pending invalidity", "Invalidité en attente"), MONEY),
        "total_error": Column(Phrase("Standard error of both", "Écart-type de l'ensemble"), MONEY),
    }
    return [Paragraph(text), amounts_table(_PASSAGES_TO_COME, with_standard_error(reserves, "total_error"), columns)]


def _with_passages_alone(reserves: pd.DataFrame) -> list[Block]:
    text = Phrase(
        "No invalidity table was given, so the margin must cover incapacity and passages each alone. That is "
        "enough whatever their shares of the reserve.",
        "Faute de table de maintien en invalidité, la marge doit couvrir séparément l'incapacité et les passages. "
        "Elle est alors suffisante quel que soit leur poids dans la provision.",
    )
    passing = Phrase("Daily benefit expected to pass", "Indemnités journalières des passages attendus")
    columns = {"passages": Column(passing, ",.1f"), "passages_error": Column(_STANDARD_ERROR, ",.1f")}
    return [Paragraph(text), amounts_table(_PASSAGES_TO_COME, with_standard_error(reserves, "passages_error"), columns)]


def _effect_of_graduation(reserves: pd.DataFrame) -> Table:
    title = Phrase("Effect of graduation on reserves", "Effet du lissage sur les provisions")
    graduated = Reserve("graduated_reserve", Phrase("Graduated, all ages", "Loi lissée, tous âges"))
    raw = Reserve("raw_reserve", Phrase("Raw", "Loi brute"))
    return reserves_compared(title, reserves, ours=graduated, base=raw)


def _about_the_margin(margin: float) -> Phrase:
    in_words = Phrase("of {margin:.1%}", "fixée à {margin:.1%}", margin=margin)
    if not margin:
        in_words = Phrase("which has not been set", "qui reste à fixer")
    return Phrase(
        "The tables are best estimates, with no loading. Prudence comes from a margin on reserves, {margin}. It is "
        "set here against the 95% quantile of estimation error alone. Chance in the claims themselves is measured when "
        "reserves are valued.",
        "Les tables sont établies en meilleure estimation, sans chargement. La prudence résulte d'une marge sur les "
        "provisions, {margin}. Elle est comparée ici au quantile à 95 % de la seule erreur d'estimation ; l'aléa "
        "propre aux sinistres se mesure lors du calcul des provisions.",
        margin=in_words,
    )
