"""The dossier's segmentation section: factors, and segments that could merge."""

from typing import NamedTuple

import numpy as np
import pandas as pd

from sojourn.common.field_names import capitalised, field_title
from sojourn.common.phrases import Phrase, Text, first_few
from sojourn.common.segments import Segment, segment_name
from sojourn.estimation.maintenance.details import FitDetails
from sojourn.estimation.maintenance.dossier.segmentation.clustering import Merge
from sojourn.estimation.maintenance.dossier.segmentation.factors import LEAST_SPREAD, SIGNIFICANCE_LEVEL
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
    with_unknown_named,
)
from sojourn.reports.shared.sections import NO, YES

_FACTOR = Column(Phrase("Factor", "Variable"))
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
    if "factor_levels" in details.tables:
        parts.append(_factors_section(details.tables["factors"], details.tables["factor_levels"]))
    if details.dossier and details.dossier.merges:
        parts.append(_merges_section(details.dossier.merges, details.settings.merge_within))
    return Section("Segmentation", [], parts, name="segmentation") if parts else None


def _factors_section(tests: pd.DataFrame, levels: pd.DataFrame) -> Section:
    """The test of each factor, and the effect of each of its levels."""
    text = Phrase(
        "Cox models with delayed entry: each segmenting factor is tested within the others, and the rest within "
        "segments. A factor matters when its likelihood-ratio test has p < {level} and two of its levels differ by at "
        "least {effect:.0%}. Where proportionality is rejected, its ratios are only averages over seniority, and it "
        "needs separate laws rather than one multiplier.",
        "Les variables sont testées par des modèles de Cox avec troncature à gauche, stratifiés par les autres "
        "variables de segmentation. Une variable est jugée discriminante si le test du rapport de vraisemblance donne "
        "p < {level} et si deux de ses modalités diffèrent d'au moins {effect:.0%}. Lorsque l'hypothèse de risques "
        "proportionnels est rejetée, les ratios ne sont que des moyennes sur l'ancienneté : des lois distinctes sont "
        "alors préférables à un coefficient.",
        level=SIGNIFICANCE_LEVEL,
        effect=LEAST_SPREAD - 1,
    )
    blocks: list[Block] = [Paragraph(text), _tests_table(tests), _levels_table(levels)]
    return Section(Phrase("Which factors matter", "Variables discriminantes"), blocks)


def _tests_table(tests: pd.DataFrame) -> Table:
    columns = {
        "factor": _FACTOR,
        "spread": Column(Phrase("Widest ratio", "Ratio maximal"), ".2f"),
        "likelihood_ratio": Column(Phrase("Likelihood ratio", "Rapport de vraisemblance"), ",.1f"),
        "likelihood_ratio_p": Column("p", "p"),
        "log_rank_p": Column("p, log-rank", "p"),
        "proportionality_p": Column(Phrase("p, proportional", "p, proportionnalité"), "p"),
        "matters": Column(Phrase("Matters", "Discriminante")),
    }
    worded = tests.assign(factor=_factor_names(tests), matters=[YES if matters else NO for matters in tests["matters"]])
    return Table.of(Phrase("Tests by factor", "Tests par variable"), worded, columns)


def _levels_table(levels: pd.DataFrame) -> Table:
    columns = {
        "factor": _FACTOR,
        "level": Column(Phrase("Level", "Modalité")),
        "exits": EXITS,
        "ratio": Column(Phrase("Ratio of exit rates", "Ratio des taux de sortie"), ".3f"),
        **INTERVAL_COLUMNS,
    }
    title = Phrase(
        "Levels against the one with most exits", "Effet de chaque modalité, par rapport à la plus fréquente"
    )
    worded = with_unknown_named(levels, "level").assign(factor=_factor_names(levels))
    return Table.of(title, worded, columns, detail=len(levels) > _MOST_LEVELS_UNFOLDED)


def _factor_names(table: pd.DataFrame) -> list[Text]:
    return [capitalised(field_title(factor)) for factor in table["factor"]]


def _merges_section(merges: tuple[Merge, ...], within: float) -> Section:
    """Each step of the tree of segments, as a table and as a drawing."""
    text = Phrase(
        "The distance between two raw laws is the area between them over the mean area under them. Segments are "
        "clustered by complete linkage, and a merge is proposed up to {within:.0%}. A small log-rank p says that the "
        "difference, however slight, is real. No segment has been merged.",
        "La distance entre deux lois brutes est l'aire qui les sépare, rapportée à leur aire moyenne. Les segments "
        "font l'objet d'une classification hiérarchique (lien complet), et un regroupement est proposé jusqu'à une "
        "distance de {within:.0%}. Une faible p-valeur du log-rank indique que l'écart, même léger, est significatif. "
        "Aucun regroupement n'a été appliqué.",
        within=within,
    )
    columns = [
        Column(Phrase("Segments", "Segments")),
        Column(Phrase("With", "Avec")),
        Column("Distance", ".1%"),
        Column("p, log-rank", "p"),
        Column(Phrase("Proposed", "Proposé")),
    ]
    rows = [
        (_names(merge.left), _names(merge.right), merge.distance, merge.p_value, YES if merge.proposed else NO)
        for merge in merges
    ]
    title = Phrase("Merges, closest first", "Regroupements, par distance croissante")
    blocks: list[Block] = [Paragraph(text), Table(title, columns, rows, detail=len(rows) > _MOST_MERGES_UNFOLDED)]
    segments = len(merges) + 1
    if segments in _SEGMENTS_IN_A_TREE:
        blocks.append(_tree(merges, within))
    return Section(Phrase("Which segments could merge", "Regroupements possibles"), blocks)


def _names(segments: tuple[Segment, ...]) -> list[Text]:
    return first_few([segment_name(segment) for segment in segments], _MOST_SEGMENTS_NAMED)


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
    return Chart(Phrase("The tree of merges.", "Dendrogramme des segments."), [panel])
