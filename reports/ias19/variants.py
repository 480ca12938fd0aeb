"""Sensitivities, and the obligation under each fitted model."""

import numpy as np
import pandas as pd

from sojourn.common.phrases import Phrase, Text
from sojourn.reports.document.model import Block, Chart, Column, Panel, Paragraph, Section, Series, Table, Total
from sojourn.reports.ias19.names import AMOUNTS, name_of
from sojourn.reports.shared.pay_levels import LEVEL
from sojourn.reports.shared.sections import LOWER, MONEY, UPPER
from sojourn.reports.workforce.names import MODEL
from sojourn.reports.workforce.names import name_of as model_name
from sojourn.simulation.ias19.valuation import Workings

_CHANGE = Column(Phrase("Change in DBO", "Écart d'engagement"), "+.2%")
_IN_YEARS = ("mortality", "retirement_age")


def variant_sections(workings: Workings) -> list[Section]:
    tables, sections = workings.result.tables, []
    if "sensitivities" in tables:
        sections.append(Section(Phrase("Sensitivities", "Sensibilités"), _sensitivities(tables["sensitivities"])))
    if "intervals" in tables:
        sections.append(Section(Phrase("Estimation error", "Erreur d'estimation"), _intervals(tables["intervals"])))
    if "models" in tables:
        sections.append(
            Section(Phrase("Tables and fitted models", "Tables et modèles ajustés"), _models(tables["models"]))
        )
    return sections


def _intervals(table: pd.DataFrame) -> list[Block]:
    text = Phrase(
        "How far the DBO could be from its value under the true laws, because these were estimated from a limited "
        "history. It leaves out the choice of model, the pay rise of promotions, and any lasting change in behaviour "
        "or inflation.",
        "L'écart possible entre la DBO et sa valeur sous les vraies lois, parce que celles-ci sont estimées sur un "
        "historique limité. Il exclut le choix du modèle, la hausse liée aux promotions, et tout changement "
        "durable de comportement ou d'inflation.",
    )
    special = {"all": Total("Total"), "pay_level": LEVEL}
    names = [special.get(law) or name_of(law) for law in table["law"]]
    columns = {
        "law": Column(Phrase("Law", "Loi")),
        "std_error": Column(Phrase("Standard error", "Erreur type"), MONEY),
        "lower": Column(LOWER, MONEY),
        "upper": Column(UPPER, MONEY),
    }
    return [Paragraph(text), Table.of("DBO", table.assign(law=names), columns)]


def _size(assumption: str, shift: float, sign: str = "+") -> Text:
    if assumption in _IN_YEARS:
        return Phrase(f"{{n:{sign}g}} yr", f"{{n:{sign}g}} an{'s' * (abs(shift) >= 2)}", n=shift)
    return Phrase(f"{{n:{sign}g}} pt", f"{{n:{sign}g}} pt", n=100 * shift)


def _sensitivities(table: pd.DataFrame) -> list[Block]:
    up, down = table[table["shift"] > 0], table[table["shift"] < 0]
    names = [
        Phrase("{a} ± {b}", "{a} ± {b}", a=name_of(name), b=_size(name, shift, ""))
        for name, shift in zip(up["assumption"], up["shift"], strict=True)
    ]
    series = [
        Series(label, change, np.arange(len(rows)), "steps", colour, (0 * change, change))
        for label, rows, colour in ((Phrase("Raised", "En hausse"), up, 0), (Phrase("Lowered", "En baisse"), down, 4))
        for change in [rows["relative_change"].fillna(0).to_numpy()]
    ]
    shown = table.assign(
        assumption=[name_of(name) for name in table["assumption"]],
        shift=[_size(name, shift) for name, shift in zip(table["assumption"], table["shift"], strict=True)],
    )
    columns = {
        "assumption": Column(Phrase("Assumption", "Hypothèse")),
        "shift": Column(Phrase("Shift", "Variation")),
        **{name: AMOUNTS[name] for name in ("dbo", "service_cost")},
        "change": Column(_CHANGE.title, "+" + MONEY),
        "relative_change": Column("%", _CHANGE.spec),
    }
    text = Phrase(
        "Each line is a whole valuation with one assumption moved. Turnover and charges move only where they are above "
        "zero. For mortality, +1 yr gives everybody the rates of one who is a year older.",
        "Chaque ligne est une évaluation complète où une seule hypothèse varie. Le turnover et les charges ne varient "
        "que là où ils sont non nuls. En mortalité, +1 an applique à chacun les taux d'une personne d'un an plus âgée.",
    )
    caption = Phrase("Change in the obligation for each shift.", "Écart d'engagement pour chaque variation.")
    return [
        Chart(caption, [Panel(_CHANGE.title, "", series, y_names=names, x_scale="percent")]),
        Table.of(
            Phrase("The obligation under other assumptions", "L'engagement sous d'autres hypothèses"), shown, columns
        ),
        Paragraph(text, quiet=True),
    ]


def _models(table: pd.DataFrame) -> list[Block]:
    tables = Total(Phrase("Tables", "Tables"))
    shown = table.assign(
        law=[name_of(law) if law else tables for law in table["law"]],
        model=["" if model == "tables" else model_name(model) for model in table["model"]],
    )
    columns = {
        "law": Column(Phrase("Law", "Loi")),
        "model": MODEL,
        **{name: AMOUNTS[name] for name in ("pvfb", "dbo", "service_cost")},
    }
    columns["relative_change"] = _CHANGE
    text = Phrase(
        "The first line uses the basis's tables and no promotions; where the basis names a bundle instead, it uses "
        "that bundle's classical table. Fitted salary laws, the classical one too, leave promotions out: they come in "
        "with a promotion law. A model is chosen on its predictions, not on the obligation that it gives.",
        "La première ligne utilise les tables de la base, sans promotion ; si la base désigne un bundle, c'est sa "
        "table classique. Les lois de salaire ajustées, y compris la classique, excluent les promotions, qu'apporte "
        "la loi de promotion. Un modèle se choisit sur ses prédictions, non sur l'engagement qu'il donne.",
    )
    return [
        Paragraph(text),
        Table.of(Phrase("One law at a time", "Une loi à la fois"), shown[~table["together"]], columns),
        Table.of(
            Phrase("The retained laws, each added to the last", "Les lois retenues, ajoutées l'une après l'autre"),
            shown[table["together"] | (table["law"] == "")],
            columns,
        ),
    ]
