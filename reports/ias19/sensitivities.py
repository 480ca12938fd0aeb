"""Sensitivities, estimation error, and the obligation under each fitted model."""

import numpy as np
import pandas as pd

from sojourn.common.field_names import capitalised
from sojourn.common.law_names import model_title
from sojourn.common.phrases import Phrase, Text, labelled
from sojourn.reports.document.model import Block, Chart, Column, Panel, Paragraph, Section, Series, Table, Total
from sojourn.reports.ias19 import titles
from sojourn.reports.ias19.names import AMOUNTS, name_of
from sojourn.reports.shared.pay_levels import LEVEL
from sojourn.reports.shared.sections import LOWER, MONEY, UPPER
from sojourn.simulation.ias19.valuation import ValuationRun

_CHANGE = Phrase("Change in DBO", "Variation de l'engagement")
_SIGNED_PERCENT = "+.2%"
_LAW = Column(Phrase("Law", "Loi"))
# The other assumptions are shifted by points of a rate.
_SHIFTED_IN_YEARS = ("mortality", "retirement_age")
# Places in the palette.
_RAISED_COLOUR = 0
_LOWERED_COLOUR = 4

_METHOD = Phrase(
    "Each line is a whole valuation of all plans, by the same method and on the same census, with one assumption "
    "moved. Turnover and charges move only where they are above zero, and never fall below it, so a cut may weigh less "
    "than a rise. For mortality, +1 year gives everybody the rates of one who is a year older.",
    "Chaque ligne résulte d'une évaluation complète de l'ensemble des régimes, à méthode et population identiques, "
    "dans laquelle une seule hypothèse varie. Le turnover et les charges ne sont modifiés que là où ils sont non nuls, "
    "et ne deviennent jamais négatifs : une baisse peut donc peser moins qu'une hausse. Pour la mortalité, +1 an "
    "revient à vieillir chaque personne d'un an dans la table.",
)
_LIMITS = Phrase(
    "In practice assumptions move together, and their effects neither add up nor grow in proportion to the shift. The "
    "shifts are not bounds, and any change that they would bring to plan assets is left out.",
    "En pratique, les hypothèses évoluent conjointement, et leurs effets ne sont ni additifs ni proportionnels à la "
    "variation. Les variations testées ne sont pas des bornes, et leur incidence sur les actifs n'est pas mesurée.",
)
_SAME_SHIFTS = Phrase(
    "The shifts are those that the opening assumptions provide for.",
    "Les variations testées sont identiques à celles prévues à l'ouverture.",
)
_ABOUT_INTERVALS = Phrase(
    "The fitted laws are estimated from a limited history. The table shows how far the DBO could be from its value "
    "under the true laws. It leaves out the choice of model, the pay rise of promotions, and any lasting change in "
    "behaviour or inflation. The errors are taken to be independent, so the total adds up their variances.",
    "Les lois sont estimées sur un historique limité. Le tableau mesure l'incertitude qui en résulte sur l'engagement. "
    "Il ne couvre ni le risque de modèle, ni la hausse de salaire liée aux promotions, ni une évolution durable des "
    "comportements ou de l'inflation. Les erreurs étant supposées indépendantes, le total additionne leurs variances.",
)
_ABOUT_MODELS = Phrase(
    "The reference uses tables by age and no promotions; where the valuation has a fitted law, it takes that of the "
    "classical method. Fitted salary laws leave promotions out: they come in with a promotion law. A model is chosen "
    "on its predictions, not on the obligation that it gives.",
    "La référence repose sur des tables par âge, sans promotion ; lorsque l'évaluation utilise une loi ajustée, c'est "
    "celle de la méthode classique qui sert de table. Les lois de salaire s'entendent hors promotions, celles-ci "
    "relevant d'une loi distincte. Un modèle est retenu pour sa qualité prédictive, et non pour l'engagement obtenu.",
)


def sensitivity_sections(run: ValuationRun) -> list[Section]:
    """The section, if the valuation has sensitivities, with a part for each of the other two tables that it has."""
    tables = run.result.tables
    if "sensitivities" not in tables:
        return []
    shifts = tables["sensitivities"]
    blocks: list[Block] = [Paragraph(_METHOD), _shifts_chart(shifts), _shifts_table(shifts), Paragraph(_LIMITS)]
    if run.roll:
        blocks.append(Paragraph(_change_of_shifts(run)))
    parts = []
    if "intervals" in tables:
        title = Phrase("Estimation error", "Erreur d'estimation")
        intervals = _intervals_table(tables["intervals"])
        parts.append(Section(title, [Paragraph(_ABOUT_INTERVALS), intervals], name="estimation-error"))
    if "models" in tables:
        title = Phrase("Choice of model", "Choix du modèle")
        parts.append(Section(title, [Paragraph(_ABOUT_MODELS), *_model_tables(tables["models"])], name="models"))
    return [Section(titles.SENSITIVITIES, blocks, parts, name="sensitivities")]


def _change_of_shifts(run: ValuationRun) -> Phrase:
    """Which shifts the opening basis set at another size (IAS 19.145(c))."""
    closing, opening = (dict(loaded.basis.sensitivity) for loaded in run.bases)
    changed = [
        labelled(name_of(assumption), _shift_text(assumption, size))
        for assumption, size in opening.items()
        if size != closing[assumption]
    ]
    if not changed:
        return _SAME_SHIFTS
    return Phrase(
        "These shifts were different at the opening. {shifts}.",
        "Les variations suivantes étaient différentes à l'ouverture. {shifts}.",
        shifts=changed,
    )


def _shift_text(assumption: str, shift: float) -> Text:
    """A shift in years, or in points."""
    if assumption not in _SHIFTED_IN_YEARS:
        return Phrase("{n:g} pt", "{n:g} pt", n=100 * shift)
    return Phrase("{n:year|years}", "{n:an|ans}", n=shift)


def _shifts_chart(shifts: pd.DataFrame) -> Chart:
    """A row for each assumption, with a bar for its rise and another for its fall."""
    raised = shifts[shifts["shift"] > 0]
    lowered = shifts[shifts["shift"] < 0]
    names = [
        Phrase("{name} ± {size}", "{name} ± {size}", name=name_of(name), size=_shift_text(name, shift))
        for name, shift in zip(raised["assumption"], raised["shift"], strict=True)
    ]
    series = [
        _bars_from_zero(Phrase("Raised", "En hausse"), raised, _RAISED_COLOUR),
        _bars_from_zero(Phrase("Lowered", "En baisse"), lowered, _LOWERED_COLOUR),
    ]
    caption = Phrase(
        "Change in the obligation for each shift.", "Variation de l'engagement selon l'hypothèse modifiée."
    )
    return Chart(caption, [Panel(_CHANGE, "", series, y_names=names, x_scale="percent")])


def _bars_from_zero(label: Text, shifts: pd.DataFrame, colour: int) -> Series:
    changes = shifts["relative_change"].fillna(0).to_numpy()
    rows = np.arange(len(shifts))
    return Series(label, changes, rows, style="steps", colour=colour, band=(np.zeros_like(changes), changes))


def _shifts_table(shifts: pd.DataFrame) -> Table:
    """The totals under each shift, and their change."""
    pairs = list(zip(shifts["assumption"], shifts["shift"], strict=True))
    shown = shifts.assign(
        assumption=[name_of(name) for name in shifts["assumption"]],
        shift=[shift if name in _SHIFTED_IN_YEARS else 100 * shift for name, shift in pairs],
        unit=[_unit_of(name, shift) for name, shift in pairs],
    )
    columns = {
        "assumption": Column(Phrase("Assumption", "Hypothèse")),
        "shift": Column(Phrase("Shift", "Choc"), "+g"),
        "unit": Column(Phrase("Unit", "Unité")),
        "dbo": AMOUNTS["dbo"],
        "service_cost": AMOUNTS["service_cost"],
        "change": Column(_CHANGE, "+" + MONEY),
        "relative_change": Column("%", _SIGNED_PERCENT),
    }
    title = Phrase("Sensitivity of the obligation", "Sensibilité de l'engagement")
    return Table.of(title, shown, columns)


def _unit_of(assumption: str, shift: float) -> Text:
    if assumption not in _SHIFTED_IN_YEARS:
        return "pt"
    return Phrase("year", "an") if abs(shift) == 1 else Phrase("years", "ans")


def _intervals_table(intervals: pd.DataFrame) -> Table:
    """The standard error and the interval that each law gives the DBO, and then all of them together."""
    other_rows = {"all": Total("Total"), "pay_level": LEVEL}
    names = [other_rows.get(law, name_of(law)) for law in intervals["law"]]
    columns = {
        "law": _LAW,
        "std_error": Column(Phrase("Standard error", "Écart-type"), MONEY),
        "lower": Column(LOWER, MONEY),
        "upper": Column(UPPER, MONEY),
    }
    return Table.of(
        Phrase("Confidence interval of the DBO", "Intervalle de confiance de l'engagement"),
        intervals.assign(law=names),
        columns,
    )


def _model_tables(models: pd.DataFrame) -> list[Table]:
    """Each model alone, and then the retained ones added up. Both tables open with the row of the tables by age."""
    reference = Total(Phrase("Reference", "Référence"))
    shown = models.assign(
        law=[name_of(law) if law else reference for law in models["law"]],
        model=["" if model == "tables" else capitalised(model_title(model)) for model in models["model"]],
    )
    columns = {
        "law": _LAW,
        "model": Column(Phrase("Model", "Modèle")),
        **{amount: AMOUNTS[amount] for amount in ("pvfb", "dbo", "service_cost")},
        "relative_change": Column(Phrase("DBO against the reference", "Écart à la référence"), _SIGNED_PERCENT),
    }
    is_reference = models["law"] == ""
    alone = Phrase("One law at a time", "Effet de chaque loi prise isolément")
    added_up = Phrase("The retained laws, each added to the last", "Effet cumulé des lois retenues")
    return [
        Table.of(alone, shown[~models["together"]], columns),
        Table.of(added_up, shown[models["together"] | is_reference], columns),
    ]
