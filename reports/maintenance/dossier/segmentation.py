"""The dossier's segmentation section: factors, and segments that could merge."""

from typing import NamedTuple

import numpy as np
import pandas as pd

from sojourn.common.phrases import Phrase, Text
from sojourn.common.segments import Segment, segment_name
from sojourn.estimation.maintenance.details import FitDetails
from sojourn.estimation.maintenance.dossier.segmentation.clustering import Merge
from sojourn.estimation.maintenance.dossier.segmentation.factors import AGE_FACTOR, LEAST_SPREAD, SIGNIFICANCE_LEVEL
from sojourn.reports.document.model import (
    Block,
    Chart,
    Column,
    Panel,
    Paragraph,
    Section,
    Series,
    Table,
)
from sojourn.reports.maintenance.columns import (
    EXITS,
    INTERVAL_COLUMNS,
)
from sojourn.reports.shared.sections import NO, YES

_FACTOR = Column(Phrase("Factor", "Facteur"))
_AGE_AT_ENTRY = Phrase("age at entry", "âge à l'entrée")
_MOST_LEVELS_UNFOLDED = 20
_MOST_MERGES_UNFOLDED = 12
_MOST_SEGMENTS_NAMED = 4
# The tree is drawn for so many segments. With more, their names would not fit under it.
_SEGMENTS_IN_A_TREE = range(3, 17)


class _Node(NamedTuple):
    """Where a group of segments stands in the drawing of the tree. Its height is the distance at which it forms."""

    x: float
    height: float


def segmentation_section(details: FitDetails) -> Section | None:
    """None if there is no factor to test, and nothing to merge."""
    parts = []
    if "factors" in details.tables:
        parts.append(_factors_section(details.tables["factors"], details.tables["factor_levels"]))
    if details.dossier and details.dossier.merges:
        parts.append(_merges_section(details.dossier.merges, details.settings.merge_within))
    return Section("Segmentation", [], parts) if parts else None


def _factors_section(tests: pd.DataFrame, levels: pd.DataFrame) -> Section:
    """The test of each factor, and the effect of each of its levels."""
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
    blocks: list[Block] = [Paragraph(text), _tests_table(tests), _levels_table(levels)]
    return Section(Phrase("Which factors matter", "Facteurs discriminants"), blocks)


def _tests_table(tests: pd.DataFrame) -> Table:
    columns = {
        "factor": _FACTOR,
        "spread": Column(Phrase("Widest ratio", "Rapport extrême"), ".2f"),
        "likelihood_ratio": Column(Phrase("Likelihood ratio", "Rapport de vraisemblance"), ",.1f"),
        "likelihood_ratio_p": Column("p", "p"),
        "log_rank_p": Column("p, log-rank", "p"),
        "proportionality_p": Column(Phrase("p, proportional", "p, proportionnel"), "p"),
        "matters": Column(Phrase("Matters", "Compte")),
    }
    worded = tests.assign(factor=_factor_names(tests), matters=[YES if matters else NO for matters in tests["matters"]])
    return Table.of(Phrase("Tests by factor", "Tests par facteur"), worded, columns)


def _levels_table(levels: pd.DataFrame) -> Table:
    columns = {
        "factor": _FACTOR,
        "level": Column(Phrase("Level", "Modalité")),
        "exits": EXITS,
        "ratio": Column(Phrase("Ratio of exit rates", "Rapport des taux de sortie"), ".3f"),
        **INTERVAL_COLUMNS,
    }
    title = Phrase("Levels against the one with most exits", "Modalités, par rapport à celle qui a le plus de sorties")
    worded = levels.assign(factor=_factor_names(levels))
    return Table.of(title, worded, columns, detail=len(levels) > _MOST_LEVELS_UNFOLDED)


def _factor_names(table: pd.DataFrame) -> list[Text]:
    return [_AGE_AT_ENTRY if factor == AGE_FACTOR else factor for factor in table["factor"]]


def _merges_section(merges: tuple[Merge, ...], within: float) -> Section:
    """Each step of the tree of segments, as a table and as a drawing."""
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
        (_names(merge.left), _names(merge.right), merge.distance, merge.p_value, YES if merge.proposed else NO)
        for merge in merges
    ]
    title = Phrase("Merges, closest first", "Fusions, des plus proches aux plus lointaines")
    blocks: list[Block] = [Paragraph(text), Table(title, columns, rows, detail=len(rows) > _MOST_MERGES_UNFOLDED)]
    segments = len(merges) + 1
    if segments in _SEGMENTS_IN_A_TREE:
        blocks.append(_tree(merges, within))
    return Section(Phrase("Which segments could merge", "Segments à regrouper"), blocks)


def _names(segments: tuple[Segment, ...]) -> list[Text]:
    names = [segment_name(segment) for segment in segments[:_MOST_SEGMENTS_NAMED]]
    if len(segments) > len(names):
        names.append("…")
    return names


def _tree(merges: tuple[Merge, ...], within: float) -> Chart:
    """A dendrogram. Each merge is a bracket that joins its two sides at the height of their distance."""
    # The last merge lists all the segments, in an order in which no brackets cross.
    leaves = merges[-1].left + merges[-1].right
    nodes: dict[tuple[Segment, ...], _Node] = {(leaf,): _Node(x, height=0) for x, leaf in enumerate(leaves)}
    label = Phrase("Limit for a proposal", "Seuil de proposition")
    whole_width = np.array([-0.5, len(leaves) - 0.5])
    series = [Series(label, whole_width, np.full(2, within), style="dashed", colour=1)]
    for merge in merges:
        left = nodes[merge.left]
        right = nodes[merge.right]
        nodes[merge.left + merge.right] = _Node((left.x + right.x) / 2, height=merge.distance)
        x = np.array([left.x, left.x, right.x, right.x])
        heights = np.array([left.height, merge.distance, merge.distance, right.height])
        series.append(Series(None, x, heights))
    panel = Panel("Distance", "", series, y_scale="percent", x_names=[segment_name(leaf) for leaf in leaves])
    return Chart(Phrase("The tree of merges.", "L'arbre des regroupements."), [panel])
