"""Sensitivities, estimation error, and the obligation under each fitted model."""

from collections.abc import Mapping

import numpy as np
import pandas as pd

from sojourn.common.phrases import Phrase, Text
from sojourn.reports.document.model import Block, Chart, Column, Panel, Paragraph, Section, Series, Table, Total
from sojourn.reports.ias19.names import AMOUNTS, name_of
from sojourn.reports.shared.pay_levels import LEVEL
from sojourn.reports.shared.sections import LOWER, MONEY, UPPER
from sojourn.reports.workforce.names import MODEL
from sojourn.reports.workforce.names import name_of as model_name

_CHANGE = Phrase("Change in DBO", "Écart d'engagement")
_SIGNED_PERCENT = "+.2%"
_LAW = Column(Phrase("Law", "Loi"))
# The other assumptions are shifted by points of a rate.
_SHIFTED_IN_YEARS = ("mortality", "retirement_age")
# Places in the palette.
_RAISED_COLOUR = 0
_LOWERED_COLOUR = 4

_ABOUT_SENSITIVITIES = Phrase(
    "Each line is a whole valuation with one assumption moved. Turnover and charges move only where they are above "
    "zero. For mortality, +1 yr gives everybody the rates of one who is a year older.",
    "Chaque ligne est une évaluation complète où une seule hypothèse varie. Le turnover et les charges ne varient "
    "que là où ils sont non nuls. En mortalité, +1 an applique à chacun les taux d'une personne d'un an plus âgée.",
)
_ABOUT_INTERVALS = Phrase(
    "How far the DBO could be from its value under the true laws, because these were estimated from a limited "
    "history. It leaves out the choice of model, the pay rise of promotions, and any lasting change in behaviour "
    "or inflation.",
    "L'écart possible entre la DBO et sa valeur sous les vraies lois, parce que celles-ci sont estimées sur un "
    "historique limité. Il exclut le choix du modèle, la hausse liée aux promotions, et tout changement "
    "durable de comportement ou d'inflation.",
)
_ABOUT_MODELS = Phrase(
    "The first line uses the basis's tables and no promotions; where the basis names a bundle instead, it uses "
    "that bundle's classical table. Fitted salary laws, the classical one too, leave promotions out: they come in "
    "with a promotion law. A model is chosen on its predictions, not on the obligation that it gives.",
    "La première ligne utilise les tables de la base, sans promotion ; si la base désigne un bundle, c'est sa "
    "table classique. Les lois de salaire ajustées, y compris la classique, excluent les promotions, qu'apporte "
    "la loi de promotion. Un modèle se choisit sur ses prédictions, non sur l'engagement qu'il donne.",
)


def sensitivity_sections(tables: Mapping[str, pd.DataFrame]) -> list[Section]:
    """A section for each of the three tables that the valuation has."""
    sections = []
    if "sensitivities" in tables:
        shifts = tables["sensitivities"]
        blocks: list[Block] = [
            _shifts_chart(shifts),
            _shifts_table(shifts),
            Paragraph(_ABOUT_SENSITIVITIES, quiet=True),
        ]
        sections.append(Section(Phrase("Sensitivities", "Sensibilités"), blocks))
    if "intervals" in tables:
        blocks = [Paragraph(_ABOUT_INTERVALS), _intervals_table(tables["intervals"])]
        sections.append(Section(Phrase("Estimation error", "Erreur d'estimation"), blocks))
    if "models" in tables:
        blocks = [Paragraph(_ABOUT_MODELS), *_model_tables(tables["models"])]
        sections.append(Section(Phrase("Tables and fitted models", "Tables et modèles ajustés"), blocks))
    return sections


def _shift_text(assumption: str, shift: float, *, signed: bool) -> Text:
    """A shift in years, or in points."""
    number = "{n:+g}" if signed else "{n:g}"
    if assumption not in _SHIFTED_IN_YEARS:
        return Phrase(f"{number} pt", f"{number} pt", n=100 * shift)
    french_unit = "ans" if abs(shift) >= 2 else "an"
    return Phrase(f"{number} yr", f"{number} {french_unit}", n=shift)


def _shifts_chart(shifts: pd.DataFrame) -> Chart:
    """A row for each assumption, with a bar for its rise and another for its fall."""
    raised = shifts[shifts["shift"] > 0]
    lowered = shifts[shifts["shift"] < 0]
    names = [
        Phrase("{name} ± {size}", "{name} ± {size}", name=name_of(name), size=_shift_text(name, shift, signed=False))
        for name, shift in zip(raised["assumption"], raised["shift"], strict=True)
    ]
    series = [
        _bars_from_zero(Phrase("Raised", "En hausse"), raised, _RAISED_COLOUR),
        _bars_from_zero(Phrase("Lowered", "En baisse"), lowered, _LOWERED_COLOUR),
    ]
    caption = Phrase("Change in the obligation for each shift.", "Écart d'engagement pour chaque variation.")
    return Chart(caption, [Panel(_CHANGE, "", series, y_names=names, x_scale="percent")])


def _bars_from_zero(label: Text, shifts: pd.DataFrame, colour: int) -> Series:
    changes = shifts["relative_change"].fillna(0).to_numpy()
    rows = np.arange(len(shifts))
    return Series(label, changes, rows, style="steps", colour=colour, band=(np.zeros_like(changes), changes))


def _shifts_table(shifts: pd.DataFrame) -> Table:
    """The totals under each shift, and their change."""
    pairs = zip(shifts["assumption"], shifts["shift"], strict=True)
    shown = shifts.assign(
        assumption=[name_of(name) for name in shifts["assumption"]],
        shift=[_shift_text(name, shift, signed=True) for name, shift in pairs],
    )
    columns = {
        "assumption": Column(Phrase("Assumption", "Hypothèse")),
        "shift": Column(Phrase("Shift", "Variation")),
        "dbo": AMOUNTS["dbo"],
        "service_cost": AMOUNTS["service_cost"],
        "change": Column(_CHANGE, "+" + MONEY),
        "relative_change": Column("%", _SIGNED_PERCENT),
    }
    title = Phrase("The obligation under other assumptions", "L'engagement sous d'autres hypothèses")
    return Table.of(title, shown, columns)


def _intervals_table(intervals: pd.DataFrame) -> Table:
    other_rows = {"all": Total("Total"), "pay_level": LEVEL}
    names = [other_rows.get(law, name_of(law)) for law in intervals["law"]]
    columns = {
        "law": _LAW,
        "std_error": Column(Phrase("Standard error", "Erreur type"), MONEY),
        "lower": Column(LOWER, MONEY),
        "upper": Column(UPPER, MONEY),
    }
    return Table.of("DBO", intervals.assign(law=names), columns)


def _model_tables(models: pd.DataFrame) -> list[Table]:
    """Each model alone, and then the retained ones added up. Both tables open with the row of the tables by age."""
    reference = Total(Phrase("Tables", "Tables"))
    shown = models.assign(
        law=[name_of(law) if law else reference for law in models["law"]],
        model=["" if model == "tables" else model_name(model) for model in models["model"]],
    )
    columns = {
        "law": _LAW,
        "model": MODEL,
        **{amount: AMOUNTS[amount] for amount in ("pvfb", "dbo", "service_cost")},
        "relative_change": Column(_CHANGE, _SIGNED_PERCENT),
    }
    is_reference = models["law"] == ""
    alone = Phrase("One law at a time", "Une loi à la fois")
    added_up = Phrase("The retained laws, each added to the last", "Les lois retenues, ajoutées l'une après l'autre")
    return [
        Table.of(alone, shown[~models["together"]], columns),
        Table.of(added_up, shown[models["together"] | is_reference], columns),
    ]
