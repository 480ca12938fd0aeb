"""One law: actual against expected, what drives it, and its plain table."""

import pandas as pd

from sojourn.common.phrases import Phrase, Text
from sojourn.estimation.workforce.contest.results import Contest
from sojourn.estimation.workforce.stages import WorkforceRun
from sojourn.reports.document.model import Block, Chart, Column, Panel, Paragraph, Section, Table
from sojourn.reports.shared.sections import LOWER, NO, UPPER, YES
from sojourn.reports.workforce.lines import lines_by_column, lines_by_model, models_shown
from sojourn.reports.workforce.names import COVARIATE, name_of, with_names

_LEVEL = Column(Phrase("Level", "Modalité"))
_BASES = {"head": Phrase("By head", "En nombre"), "salary": Phrase("By salary", "En masse salariale")}


def actual_expected_parts(run: WorkforceRun, law: str) -> list[Section]:
    """The section on actual against expected, with a table by head and one by salary, if the law was tested."""
    table = run.table_of_law("actual_expected", law)
    if table.empty:
        return []
    is_probability = run.contests[law].sample.binary
    text = Phrase(
        "The retained model, on rows that it was not fitted on. By chance, one interval in twenty misses 1. Groups of "
        "fewer than five are not shown.",
        "Le modèle retenu, sur des lignes étrangères à son ajustement. Par hasard, un intervalle sur vingt exclut 1. "
        "Les groupes de moins de cinq ne sont pas montrés.",
    )
    if not is_probability:
        text = Phrase(
            "{text} Ratios are of the rates of growth. The expected rate is at the year's own general level, so only "
            "the career effect is tested.",
            "{text} Les rapports portent sur les taux de hausse. Le taux attendu est au niveau général de l'année "
            "même : seul l'effet de carrière est éprouvé.",
            text=text,
        )
    blocks: list[Block] = [Paragraph(text)]
    for basis, title in _BASES.items():
        rows = table[table["basis"] == basis]
        if len(rows):
            columns = _actual_expected_columns(is_probability, basis)
            blocks.append(Table.of(title, with_names(rows, "by"), columns, detail=basis == "salary"))
    return [Section(Phrase("Actual against expected", "Réel contre attendu"), blocks)]


def _actual_expected_columns(is_probability: bool, basis: str) -> dict[str, Column]:
    """The figures are rates of growth, counts of events, or sums of salaries."""
    if not is_probability:
        spec = ".2%"
    elif basis == "head":
        spec = ",.1f"
    else:
        spec = ",.0f"
    columns = {
        "by": COVARIATE,
        "level": _LEVEL,
        "actual": Column(Phrase("Actual", "Réel"), spec),
        "expected": Column(Phrase("Expected", "Attendu"), spec),
        "ratio": Column(Phrase("Actual / expected", "Réel / attendu"), ".2f"),
        "lower": Column(LOWER, ".2f"),
        "upper": Column(UPPER, ".2f"),
    }
    if not is_probability:
        columns["gap"] = Column(Phrase("Gap", "Écart"), "+.2%")
    columns["credibility"] = Column(Phrase("Credibility", "Crédibilité"), ".0%")
    return columns


def drivers_parts(run: WorkforceRun, law: str) -> list[Section]:
    """The section on what drives the law, with whichever of its four tables the fit has."""
    contest = run.contests[law]
    importance = run.table_of_law("importance", law)
    dependence = run.table_of_law("partial_dependence", law)
    ratios = run.table_of_law("glm_ratios", law)
    terms = run.table_of_law("glm_terms", law)
    blocks: list[Block] = []
    if len(importance):
        blocks.append(_importance_table(importance, contest))
    if len(dependence):
        blocks.append(_dependence_chart(dependence, contest))
    if len(ratios):
        blocks.append(_ratios_table(ratios, contest.sample.binary))
    if len(terms):
        blocks.append(_terms_table(terms))
    return [Section(Phrase("What drives the law", "Déterminants de la loi"), blocks)] if blocks else []


def _importance_table(importance: pd.DataFrame, contest: Contest) -> Table:
    """A row for each covariate, the most important first, and a column for each model."""
    by_covariate = importance.pivot(index="covariate", columns="model", values="loss_increase")
    covariates = by_covariate.max(axis=1).sort_values(ascending=False).index
    models = [model for model in models_shown(contest) if model in by_covariate]
    title = Phrase(
        "Importance: rise in the loss when a covariate is shuffled",
        "Importance : hausse de la perte quand une variable est permutée",
    )
    columns = [COVARIATE, *(Column(name_of(model), ".1%") for model in models)]
    rows = [(name_of(name), *increases) for name, *increases in by_covariate.loc[covariates, models].itertuples()]
    return Table(title, columns, rows)


def _dependence_chart(dependence: pd.DataFrame, contest: Contest) -> Chart:
    """A panel for each covariate. The first one has the legend."""
    panels: list[Panel] = []
    for covariate, rows in dependence.groupby("covariate", sort=False):
        panel = Panel(
            title=name_of(covariate),
            x_label="",
            series=lines_by_model(rows, contest, "value", "rate", labelled=not panels),
            y_scale="percent",
            x_scale="number" if covariate == "pay" else "whole",
        )
        panels.append(panel)
    caption = Phrase(
        "Partial dependence: the mean prediction when all employees are given the same value.",
        "Dépendance partielle : prédiction moyenne quand tous les salariés reçoivent la même valeur.",
    )
    return Chart(caption, panels)


def _ratios_table(ratios: pd.DataFrame, is_probability: bool) -> Table:
    """The GLM's effects against a typical employee."""
    if is_probability:
        title = Phrase("GLM: odds ratios", "GLM : rapports de cotes")
        spec = ".2f"
    else:
        title = Phrase("GLM: ratios of next year's pay", "GLM : rapports des salaires de l'année suivante")
        spec = ".4f"
    columns = {
        "covariate": COVARIATE,
        "value": _LEVEL,
        "against": Column(Phrase("Against", "Par rapport à")),
        "ratio": Column(Phrase("Ratio", "Rapport"), spec),
        "lower": Column(LOWER, spec),
        "upper": Column(UPPER, spec),
    }
    return Table.of(title, with_names(ratios, "covariate"), columns, detail=True)


def _terms_table(terms: pd.DataFrame) -> Table:
    """The test of each term of the GLM."""
    columns = {
        "term": Column(Phrase("Term", "Terme")),
        "degrees": Column(Phrase("Degrees of freedom", "Degrés de liberté"), ".0f"),
        "likelihood_ratio": Column(Phrase("Likelihood ratio", "Rapport de vraisemblance"), ",.1f"),
        "p_value": Column("p", "p"),
        "aic_change": Column(Phrase("Change in AIC", "Variation d'AIC"), ",.1f"),
        "kept": Column(Phrase("Kept", "Conservé")),
    }
    answers = [YES if kept else NO for kept in terms["kept"]]
    title = Phrase("GLM: selection of terms", "GLM : sélection des termes")
    return Table.of(title, terms.assign(kept=answers), columns, detail=True)


def plain_table_parts(run: WorkforceRun, law: str) -> list[Section]:
    """The section on the retained law by age and category, as a chart and as a table."""
    table = run.tables.get(f"{law}_table")
    if table is None:
        return []
    axis = table.columns[0]
    by_category = table.assign(category=table.get("category", "")).pivot(index=axis, columns="category", values="rate")
    unnamed = Phrase("(empty)", "(vide)") if "category" in table else Phrase("Rate", "Taux")
    labels: list[Text] = [category if category else unnamed for category in by_category]
    panel = Panel(
        title=Phrase("Yearly rate", "Taux annuel"),
        x_label=name_of(axis),
        series=lines_by_column(by_category, labels),
        y_scale="percent",
    )
    columns = [Column(name_of(axis), ".0f"), *(Column(label, ".2%") for label in labels)]
    blocks: list[Block] = [
        Chart(_plain_table_caption(law, net_of_inflation="net_of_inflation" in table), [panel]),
        Table(f"{law}_table.csv", columns, list(by_category.itertuples()), detail=True),
    ]
    return [Section(Phrase("As a plain table", "Sous forme de table"), blocks)]


def _plain_table_caption(law: str, net_of_inflation: bool) -> Phrase:
    """What the table is, and for salaries what it leaves out."""
    caption = Phrase(
        "The retained law, averaged over recent employees of each age and category: {file}.",
        "La loi retenue, en moyenne sur les salariés récents de chaque âge et catégorie : {file}.",
        file=f"{law}_table.csv",
    )
    if law != "salary":
        return caption
    return Phrase(
        "{text} Promotions are left out{real}.",
        "{text} Hors promotions{real}.",
        text=caption,
        real=Phrase(", and so is inflation", " et hors inflation") if net_of_inflation else "",
    )
