"""One law: actual against expected, what drives it, and its plain table."""

from sojourn.common.phrases import Phrase
from sojourn.estimation.workforce.workings import Workings
from sojourn.reports.document.model import Block, Chart, Column, Panel, Paragraph, Section, Series, Table
from sojourn.reports.shared.sections import LOWER, NO, UPPER, YES
from sojourn.reports.workforce.contests import by_model
from sojourn.reports.workforce.names import COVARIATE, name_of, named

_RATIO = Phrase("Actual / expected", "Réel / attendu")
_LEVEL = Column(Phrase("Level", "Modalité"))


def actual_expected_part(workings: Workings, law: str) -> list[Section]:
    table, binary = workings.part("actual_expected", law), workings.contests[law].sample.binary
    blocks: list[Block] = []
    for basis, title in (
        ("head", Phrase("By head", "En nombre")),
        ("salary", Phrase("By salary", "En masse salariale")),
    ):
        spec = ".2%" if not binary else ",.1f" if basis == "head" else ",.0f"
        columns = {
            "by": COVARIATE,
            "level": _LEVEL,
            "actual": Column(Phrase("Actual", "Réel"), spec),
            "expected": Column(Phrase("Expected", "Attendu"), spec),
            "ratio": Column(_RATIO, ".2f"),
            "lower": Column(LOWER, ".2f"),
            "upper": Column(UPPER, ".2f"),
        }
        if not binary:
            columns["gap"] = Column(Phrase("Gap", "Écart"), "+.2%")
        columns["credibility"] = Column(Phrase("Credibility", "Crédibilité"), ".0%")
        if len(table) and len(part := table[table["basis"] == basis]):
            blocks.append(Table.of(title, named(part, "by"), columns, detail=basis == "salary"))
    text = Phrase(
        "The retained model, on rows that it was not fitted on. By chance, one interval in twenty misses 1. Groups of "
        "fewer than five are not shown.",
        "Le modèle retenu, sur des lignes étrangères à son ajustement. Par hasard, un intervalle sur vingt exclut 1. "
        "Les groupes de moins de cinq ne sont pas montrés.",
    )
    if not binary:
        text = Phrase(
            "{text} Ratios are of the rates of growth. The expected rate is at the year's own general level, so only "
            "the career effect is tested.",
            "{text} Les rapports portent sur les taux de hausse. Le taux attendu est au niveau général de l'année "
            "même : seul l'effet de carrière est éprouvé.",
            text=text,
        )
    return (
        [Section(Phrase("Actual against expected", "Réel contre attendu"), [Paragraph(text), *blocks])]
        if blocks
        else []
    )


def drivers_part(workings: Workings, law: str) -> list[Section]:
    contest, blocks = workings.contests[law], list[Block]()
    if len(importance := workings.part("importance", law)):
        wide = importance.pivot(index="covariate", columns="model", values="loss_increase")
        wide = wide.loc[
            wide.max(axis=1).sort_values(ascending=False).index,
            [name for name in contest.entrants if name in wide and ("+" not in name or name == contest.retained)],
        ]
        title = Phrase(
            "Importance: rise in the loss when a covariate is shuffled",
            "Importance : hausse de la perte quand une variable est permutée",
        )
        rows = [(name_of(name), *values) for name, *values in wide.itertuples()]
        blocks.append(Table(title, [COVARIATE, *(Column(name_of(name), ".1%") for name in wide)], rows))
    if len(dependence := workings.part("partial_dependence", law)):
        panels = [
            Panel(
                name_of(name),
                "",
                by_model(part, contest, "value", "rate", n == 0),
                "percent",
                x_scale="number" if name == "pay" else "whole",
            )
            for n, (name, part) in enumerate(dependence.groupby("covariate", sort=False))
        ]
        caption = Phrase(
            "Partial dependence: the mean prediction when all employees are given the same value.",
            "Dépendance partielle : prédiction moyenne quand tous les salariés reçoivent la même valeur.",
        )
        blocks.append(Chart(caption, panels))
    if len(ratios := workings.part("glm_ratios", law)):
        title = (
            Phrase("GLM: odds ratios", "GLM : rapports de cotes")
            if contest.sample.binary
            else Phrase("GLM: ratios of next year's pay", "GLM : rapports des salaires de l'année suivante")
        )
        figures = {
            name: Column(heading, ".2f" if contest.sample.binary else ".4f")
            for name, heading in (("ratio", Phrase("Ratio", "Rapport")), ("lower", LOWER), ("upper", UPPER))
        }
        columns = {
            "covariate": COVARIATE,
            "value": _LEVEL,
            "against": Column(Phrase("Against", "Par rapport à")),
        } | figures
        blocks.append(Table.of(title, named(ratios, "covariate"), columns, detail=True))
    if len(terms := workings.part("glm_terms", law)):
        columns = {
            "term": Column(Phrase("Term", "Terme")),
            "degrees": Column(Phrase("Degrees of freedom", "Degrés de liberté"), ".0f"),
            "likelihood_ratio": Column(Phrase("Likelihood ratio", "Rapport de vraisemblance"), ",.1f"),
            "p_value": Column("p", "p"),
            "aic_change": Column(Phrase("Change in AIC", "Variation d'AIC"), ",.1f"),
            "kept": Column(Phrase("Kept", "Conservé")),
        }
        kept = [YES if each else NO for each in terms["kept"]]
        blocks.append(
            Table.of(
                Phrase("GLM: selection of terms", "GLM : sélection des termes"),
                terms.assign(kept=kept),
                columns,
                detail=True,
            )
        )
    return [Section(Phrase("What drives the law", "Déterminants de la loi"), blocks)] if blocks else []


def plain_part(workings: Workings, law: str) -> list[Section]:
    if (table := workings.tables.get(f"{law}_table")) is None:
        return []
    axis = table.columns[0]
    wide = table.assign(category=table.get("category", "")).pivot(index=axis, columns="category", values="rate")
    labels = [name or (Phrase("(empty)", "(vide)") if "category" in table else Phrase("Rate", "Taux")) for name in wide]
    lines = [
        Series(label, wide.index.to_numpy(), wide.iloc[:, n].to_numpy(), colour=n) for n, label in enumerate(labels[:8])
    ]
    title = Phrase("As a plain table", "Sous forme de table")
    caption = Phrase(
        "The retained law, averaged over recent employees of each age and category: {file}.",
        "La loi retenue, en moyenne sur les salariés récents de chaque âge et catégorie : {file}.",
        file=f"{law}_table.csv",
    )
    if law == "salary":
        caption = Phrase(
            "{text} Promotions are left out{real}.",
            "{text} Hors promotions{real}.",
            text=caption,
            real=Phrase(", and so is inflation", " et hors inflation") if "net_of_inflation" in table else "",
        )
    columns = [Column(name_of(axis), ".0f"), *(Column(label, ".2%") for label in labels)]
    blocks: list[Block] = [
        Chart(caption, [Panel(Phrase("Yearly rate", "Taux annuel"), name_of(axis), lines, "percent")]),
        Table(f"{law}_table.csv", columns, list(wide.itertuples()), detail=True),
    ]
    return [Section(title, blocks)]
