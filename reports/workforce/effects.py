"""One law: actual against expected, and what drives it."""

import pandas as pd

from sojourn.common.field_names import capitalised
from sojourn.common.phrases import Phrase, Text, joined
from sojourn.estimation.workforce.contest.results import Contest
from sojourn.estimation.workforce.samples import Sample
from sojourn.estimation.workforce.stages import WorkforceRun
from sojourn.reports.document.model import Block, Chart, Column, Number, Panel, Paragraph, Section, Table, Total
from sojourn.reports.shared.sections import LOWER, NO, UPPER, YES
from sojourn.reports.workforce.lines import lines_by_model, models_shown
from sojourn.reports.workforce.names import COVARIATE, NOT_STATED, covariate_name, name_of, of_law, term_title
from sojourn.reports.workforce.privacy import groups_shown, levels_shown

ACTUAL = Phrase("Actual", "Observé")
EXPECTED = Phrase("Expected", "Attendu")
RATIO = Phrase("Actual / expected", "Observé / attendu")
_LEVEL = Column(Phrase("Level", "Modalité"))
_BASES = {
    "head": Phrase("actual and expected, by head", "observé et attendu, en nombre"),
    "salary": Phrase("actual and expected, by salary", "observé et attendu, en masse salariale"),
}
_BASES_OF_GROWTH = {
    "head": Phrase("actual and expected, plain mean", "observé et attendu, en moyenne simple"),
    "salary": Phrase("actual and expected, weighted by salary", "observé et attendu, pondérés par les salaires"),
}
_HOW_TO_READ = Phrase(
    "A band includes its lower bound, and not its upper one. Credibility, by limited fluctuation, is the weight that "
    "the group's own experience deserves.",
    "Chaque tranche inclut sa borne inférieure et exclut sa borne supérieure. La crédibilité, au sens de la "
    "fluctuation limitée, est le poids que l'on peut accorder à l'expérience propre du groupe.",
)


def actual_expected_parts(run: WorkforceRun, law: str) -> list[Section]:
    """The section on actual against expected, with a table by head and one by salary, if the law was tested."""
    table = run.table_of_law("actual_expected", law)
    if table.empty:
        return []
    is_probability = run.contests[law].sample.binary
    text = Phrase(
        "The retained model is set against data that it was not fitted on. By chance alone, one interval in twenty "
        "misses 1.",
        "Le modèle retenu est confronté à des données hors échantillon d'apprentissage. Du seul fait de l'aléa, un "
        "intervalle de confiance sur vingt exclut la valeur 1.",
    )
    if not is_probability:
        text = Phrase(
            "{text} Ratios are of the rates of growth. The expected rate is at the year's own general level, so only "
            "the career effect is tested.",
            "{text} Les ratios portent sur les taux d'augmentation. Le taux attendu intègre la hausse générale de "
            "l'exercice : seul l'effet de carrière est testé.",
            text=text,
        )
    blocks: list[Block] = [Paragraph(joined(text, _HOW_TO_READ))]
    titles = _BASES if is_probability else _BASES_OF_GROWTH
    for basis, groups in groups_shown(table, is_probability).groupby("basis"):
        columns = _actual_expected_columns(is_probability, basis)
        blocks.append(
            Table.of(of_law(law, titles[basis]), _with_group_names(groups), columns, detail=basis == "salary")
        )
    return [Section(Phrase("Actual against expected", "Ratios observés/attendus"), blocks)]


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
        "actual": Column(ACTUAL, ",.0f" if is_probability else spec),
        "expected": Column(EXPECTED, spec),
        "ratio": Column(RATIO, ".2f"),
        "lower": Column(LOWER, ".2f"),
        "upper": Column(UPPER, ",.2f"),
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
        blocks.append(_ratios_table(ratios, contest.sample))
    if len(terms):
        blocks.append(_terms_table(law, terms))
    return [Section(Phrase("What drives the law", "Déterminants de la loi"), blocks)] if blocks else []


def _importance_table(importance: pd.DataFrame, contest: Contest) -> Table:
    """A row for each covariate, the most important first, and a column for each model."""
    by_covariate = importance.pivot(index="covariate", columns="model", values="loss_increase")
    covariates = by_covariate.max(axis=1).sort_values(ascending=False).index
    models = [model for model in models_shown(contest) if model in by_covariate]
    title = Phrase(
        "importance of the covariates (rise in the error when one is shuffled)",
        "importance des variables (hausse de l'erreur après permutation)",
    )
    columns = [COVARIATE, *(Column(name_of(model), ".1%") for model in models)]
    rows = [
        (covariate_name(name), *increases) for name, *increases in by_covariate.loc[covariates, models].itertuples()
    ]
    return Table(of_law(contest.sample.law, title), columns, rows)


def _dependence_chart(dependence: pd.DataFrame, contest: Contest) -> Chart:
    """A panel for each covariate. The first one has the legend."""
    panels: list[Panel] = []
    for covariate, rows in dependence.groupby("covariate", sort=False):
        panel = Panel(
            title=covariate_name(covariate),
            x_label="",
            series=lines_by_model(rows, contest, "value", "rate", labelled=not panels),
            y_scale="percent",
            x_scale="number" if covariate == "pay" else "whole",
        )
        panels.append(panel)
    caption = Phrase(
        "partial dependence, or the mean prediction when all employees are given the same value.",
        "dépendance partielle, soit le taux moyen prédit en attribuant la même valeur à tous les salariés.",
    )
    return Chart(of_law(contest.sample.law, caption), panels)


def _with_group_names(groups: pd.DataFrame) -> pd.DataFrame:
    """All employees come first. Each covariate then divides them anew, so their row is not the sum of the others."""
    names = [Total(covariate_name(by)) if by == "all" else covariate_name(by) for by in groups["by"]]
    is_unnamed = (groups["level"] == "") & (groups["by"] != "all")
    return groups.assign(by=names, level=groups["level"].mask(is_unnamed, NOT_STATED))


def _level_cell(sample: Sample, covariate: str, value: str) -> Text | Number:
    """glm_ratios.csv holds the values of numbers as text, in one column with the levels of labels."""
    if isinstance(sample.frame[covariate].dtype, pd.CategoricalDtype):
        return value if value else NOT_STATED
    return Number(float(value), ".0f" if covariate == "year" else "")


def _ratios_table(ratios: pd.DataFrame, sample: Sample) -> Table:
    """The GLM's effects against a typical employee."""
    if sample.binary:
        title = Phrase("odds ratios of the linear model", "odds ratios du modèle linéaire")
        spec = ".2f"
    else:
        title = Phrase("effects on next year's pay in the linear model", "effets multiplicatifs du modèle linéaire")
        spec = ".4f"
    columns = [
        COVARIATE,
        _LEVEL,
        Column(Phrase("Against", "Référence")),
        *(Column(heading, spec) for heading in (Phrase("Ratio", "Ratio"), LOWER, UPPER)),
    ]
    rows = []
    for covariate, all_effects in ratios.groupby("covariate", sort=False):
        effects = all_effects
        if isinstance(sample.frame[covariate].dtype, pd.CategoricalDtype):
            effects = effects[effects["value"].isin(levels_shown(sample.frame, covariate))]
        for effect in effects.itertuples():
            levels = [_level_cell(sample, covariate, value) for value in (effect.value, effect.against)]
            rows.append((covariate_name(covariate), *levels, effect.ratio, effect.lower, effect.upper))
    return Table(of_law(sample.law, title), columns, rows, detail=True)


def _terms_table(law: str, terms: pd.DataFrame) -> Table:
    """The test of each term of the GLM."""
    columns = {
        "term": Column(Phrase("Term", "Terme")),
        "degrees": Column(Phrase("Degrees of freedom", "Degrés de liberté"), ".0f"),
        "likelihood_ratio": Column(Phrase("Likelihood ratio", "Rapport de vraisemblance"), ",.1f"),
        "p_value": Column(Phrase("p-value", "p-valeur"), "p"),
        "aic_change": Column(Phrase("Change in AIC", "Variation d'AIC"), ",.1f"),
        "kept": Column(Phrase("Kept", "Retenu")),
    }
    answers = [YES if kept else NO for kept in terms["kept"]]
    title = of_law(law, Phrase("selection of terms in the linear model", "sélection des variables du modèle linéaire"))
    in_words = [capitalised(term_title(term)) for term in terms["term"]]
    return Table.of(title, terms.assign(term=in_words, kept=answers), columns, detail=True)
