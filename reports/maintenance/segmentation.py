"""The dossier's segmentation section: factors, and segments that could merge."""

import numpy as np

from sojourn.common.phrases import Phrase, Text
from sojourn.common.segments import Segment, segment_name
from sojourn.estimation.maintenance.dossier.segmentation.clustering import Merge
from sojourn.estimation.maintenance.dossier.segmentation.factors import LEAST_SPREAD, SIGNIFICANCE_LEVEL
from sojourn.estimation.maintenance.workings import Workings
from sojourn.reports.document.model import Block, Chart, Column, Panel, Paragraph, Section, Series, Table
from sojourn.reports.maintenance.raw_laws import EXITS
from sojourn.reports.shared.sections import LOWER, NO, UPPER, YES

_FACTOR = Column(Phrase("Factor", "Facteur"))
_MOST_LEAVES = 16


def segmentation_section(workings: Workings) -> list[Section]:
    parts = [_factors(workings)] if "factors" in workings.tables else []
    if workings.study and workings.study.merges:
        parts.append(_merges(workings.study.merges, workings.settings.merge_within))
    return [Section("Segmentation", [], parts)] if parts else []


def _factors(workings: Workings) -> Section:
    text = Phrase(
        "Cox models with delayed entry: each segment column is tested within the others, and further factors within "
        "segments. A factor matters when its likelihood-ratio test has p < {level} and two of its levels differ by at "
        "least {effect:.0%}. Where proportionality is rejected, its ratios are only averages over seniority, and it "
        "needs separate laws rather than one multiplier.",
        "Modèles de Cox avec troncature : chaque colonne de segmentation est testée à l'intérieur des autres, et les "
        "autres facteurs à l'intérieur des segments. Un facteur compte si son test du rapport de vraisemblance donne "
        "p < {level} et si deux de ses modalités diffèrent d'au moins {effect:.0%}. Si la proportionnalité est "
        "rejetée, ses rapports ne sont que des moyennes sur l'ancienneté, et il faut des lois distinctes plutôt qu'un "
        "coefficient.",
        level=SIGNIFICANCE_LEVEL,
        effect=LEAST_SPREAD - 1,
    )
    tests, levels = (
        workings.tables[name].assign(
            factor=lambda table: table["factor"].map(
                lambda f: Phrase("age at entry", "âge à l'entrée") if f == "entry_age" else f
            )
        )
        for name in ("factors", "factor_levels")
    )
    columns = {
        "factor": _FACTOR,
        "spread": Column(Phrase("Widest ratio", "Rapport extrême"), ".2f"),
        "likelihood_ratio": Column(Phrase("Likelihood ratio", "Rapport de vraisemblance"), ",.1f"),
        "likelihood_ratio_p": Column("p", "p"),
        "log_rank_p": Column("p, log-rank", "p"),
        "proportionality_p": Column(Phrase("p, proportional", "p, proportionnel"), "p"),
        "matters": Column(Phrase("Matters", "Compte")),
    }
    by_level = {
        "factor": _FACTOR,
        "level": Column(Phrase("Level", "Modalité")),
        "exits": EXITS,
        "ratio": Column(Phrase("Ratio of exit rates", "Rapport des taux de sortie"), ".3f"),
        "lower": Column(LOWER, ".3f"),
        "upper": Column(UPPER, ".3f"),
    }
    blocks: list[Block] = [
        Paragraph(text),
        Table.of(
            Phrase("Tests by factor", "Tests par facteur"),
            tests.assign(matters=[YES if m else NO for m in tests["matters"]]),
            columns,
        ),
        Table.of(
            Phrase("Levels against the one with most exits", "Modalités, par rapport à celle qui a le plus de sorties"),
            levels,
            by_level,
            detail=len(levels) > 20,
        ),
    ]
    return Section(Phrase("Which factors matter", "Facteurs discriminants"), blocks)


def _merges(merges: tuple[Merge, ...], within: float) -> Section:
    text = Phrase(
        "The distance between two raw laws is the area between them over the mean area under them. Segments are "
        "clustered by complete linkage, and a merge is proposed up to {within:.0%}. A small log-rank p says that the "
        "difference, however slight, is real. Nothing is merged unless the segment columns are changed.",
        "La distance entre deux lois brutes est l'aire qui les sépare, rapportée à leur aire moyenne. Les segments "
        "sont classés par lien complet, et une fusion est proposée jusqu'à {within:.0%}. Un p du log-rank faible "
        "indique que l'écart, même léger, est réel. Rien n'est fusionné tant que les colonnes de segmentation ne "
        "changent pas.",
        within=within,
    )
    columns = [
        Column(Phrase("Segments", "Segments")),
        Column(Phrase("With", "Avec")),
        Column("Distance", ".1%"),
        Column("p, log-rank", "p"),
        Column(Phrase("Proposed", "Proposée")),
    ]
    rows = [
        (_names(step.left), _names(step.right), step.distance, step.p_value, YES if step.proposed else NO)
        for step in merges
    ]
    blocks: list[Block] = [
        Paragraph(text),
        Table(
            Phrase("Merges, closest first", "Fusions, des plus proches aux plus lointaines"),
            columns,
            rows,
            len(rows) > 12,
        ),
    ]
    if 2 <= len(merges) < _MOST_LEAVES:
        blocks.append(_tree(merges, within))
    return Section(Phrase("Which segments could merge", "Segments à regrouper"), blocks)


def _names(side: tuple[Segment, ...]) -> list[Text]:
    return [*map(segment_name, side[:4]), *["…"] * (len(side) > 4)]


def _tree(merges: tuple[Merge, ...], within: float) -> Chart:
    leaves = merges[-1].left + merges[-1].right
    places: dict[tuple[Segment, ...], tuple[float, float]] = {(leaf,): (at, 0) for at, leaf in enumerate(leaves)}
    series = [
        Series(
            Phrase("Limit for a proposal", "Seuil de proposition"),
            np.array([-0.5, len(leaves) - 0.5]),
            np.full(2, within),
            "dashed",
            1,
        )
    ]
    for step in merges:
        (left, left_height), (right, right_height) = places[step.left], places[step.right]
        places[step.left + step.right] = (left + right) / 2, step.distance
        heights = np.array([left_height, step.distance, step.distance, right_height])
        series.append(Series(None, np.array([left, left, right, right]), heights))
    panel = Panel("Distance", "", series, "percent", [segment_name(leaf) for leaf in leaves])
    return Chart(Phrase("The tree of merges.", "L'arbre des regroupements."), [panel])
