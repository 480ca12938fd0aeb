"""The section of the report of `sojourn transitions` that shows one sequential law."""

from collections.abc import Mapping
from dataclasses import dataclass

import numpy as np
import pandas as pd

from sojourn.bundle.sequential import SequentialLaw
from sojourn.common.phrases import Phrase, Text
from sojourn.reports.careers.names import name_of_state
from sojourn.reports.document.model import Block, Chart, Column, Facts, Panel, Paragraph, Series, Table, Verdict
from sojourn.reports.shared.sections import LOWER, MONEY, NO, SEGMENT, UPPER, YES

# A table of more rows than this is folded on screen, and annexed in print.
SHORT_TABLE = 24
# Beyond these, the rest of a table, or a whole matrix, is in the workbook only.
_MOST_ROWS = 400
_MOST_STATES = 9
_MOST_BARS = 30

_ORIGIN = Column(Phrase("Origin", "Origine"))
_DESTINATION = Column("Destination")
_AT_RISK = Column(Phrase("At risk", "Sous risque"), MONEY)
_FALLBACKS = {
    "pooled": Phrase("Slopes of all segments", "Pentes de tous les segments"),
    "penalised": Phrase("Penalised", "Pénalisée"),
    "never": Phrase("Never taken", "Jamais prise"),
    "always": Phrase("Always taken", "Toujours prise"),
}
_REASONS = {
    "thin": Phrase("Few events", "Peu d'événements"),
    "separated": Phrase("Separation", "Séparation"),
    "empty": Phrase("Nobody at risk", "Personne sous risque"),
    "": "",
}


@dataclass(frozen=True, eq=False)
class LawSection:
    """One law, as its section shows it.

    Attributes:
        law: The law.
        tables: Its own tables, by file name without `.csv`.
        held_out: The number of last periods on which it was tested.
        is_civil_service: Whether its states are the model's positions, which have names in both languages.
    """

    law: SequentialLaw
    tables: Mapping[str, pd.DataFrame]
    held_out: int
    is_civil_service: bool

    def blocks(self) -> list[Block]:
        return [
            self._facts(),
            *self._implied_matrix(),
            *self._probabilities(),
            *self._held_out_test(),
            *self._fallbacks(),
            *self._odds_ratios(),
        ]

    def _name(self, state: str) -> Text:
        return name_of_state(state, self.is_civil_service)

    def _facts(self) -> Facts:
        cells = self.tables["matrices"]
        transition_count = round((cells["rows"] * cells["observed"]).sum())
        terms = ", ".join(regressor.label for regressor in self.law.regressors[1:])
        segments = ", ".join(key.name for key in self.law.keys)
        return Facts(
            [
                (Phrase("Transitions", "Transitions"), transition_count),
                (Phrase("Terms", "Termes"), terms if terms else None),
                (Phrase("Segments", "Segments"), segments if segments else None),
            ]
        )

    def _implied_matrix(self) -> list[Block]:
        """The chance of each move over all segments together. The law of an event has no such matrix.

            chance(origin → destination) = expected moves / expected moves to any destination

        With more than two origins, a chart follows it.
        """
        if not self.law.origin:
            return []
        cells = self.tables["matrices"]
        expected = (cells["rows"] * cells["fitted"]).groupby([cells["origin"], cells["destination"]]).sum().unstack()
        expected = expected.reindex(
            index=[state for state in self.law.outcomes if state in expected.index],
            columns=[state for state in self.law.outcomes if state in expected.columns],
        )
        chances = expected.div(expected.sum(axis=1), axis=0)
        title = Phrase(
            "Implied transition matrix, over all segments", "Matrice de transition implicite, tous segments réunis"
        )
        columns = [_ORIGIN, *(Column(self._name(destination), ".2%") for destination in chances.columns)]
        rows = [(self._name(origin), *row) for origin, *row in chances.itertuples()]
        blocks: list[Block] = [Table(title, columns, rows, sheet_only=len(chances.columns) > _MOST_STATES)]
        if len(chances) > 2:
            blocks.append(self._chart_of_leaving(chances[:_MOST_BARS]))
        return blocks

    def _chart_of_leaving(self, chances: pd.DataFrame) -> Chart:
        """A bar for each origin: one less the chance of staying."""
        staying = np.nan_to_num([row.get(origin, 0) for origin, row in chances.iterrows()])
        leaving = 1 - staying
        bars = Series(None, x=leaving, y=np.arange(len(leaving)), style="steps", band=(np.zeros(len(leaving)), leaving))
        panel = Panel(
            title=Phrase("Chance of leaving", "Probabilité de sortie"),
            x_label="",
            series=[bars],
            x_scale="percent",
            y_names=[self._name(origin) for origin in chances.index],
        )
        caption = Phrase(
            "The mean fitted chance of leaving each origin within a period.",
            "Probabilité ajustée moyenne de quitter chaque origine en une période.",
        )
        return Chart(caption, [panel])

    def _probabilities(self) -> list[Table]:
        cells = self.tables["matrices"]
        if not self.law.origin:
            cells = cells[cells["destination"] == "yes"]
        columns = {
            "rows": _AT_RISK,
            "observed": Column(Phrase("Observed", "Observé"), ".3%"),
            "fitted": Column(Phrase("Fitted", "Ajusté"), ".3%"),
        }
        return self._table(Phrase("Probabilities by cell", "Probabilités par cellule"), cells, columns)

    def _held_out_test(self) -> list[Block]:
        """Actual against expected moves. A move is consistent with the law if the interval of their ratio holds 1."""
        moves = self.tables.get("held_out")
        if moves is None or len(moves) == 0:
            return []
        explanation = Phrase(
            "The law is fitted again without the last {n:period|periods}, and tested on those. The law of the bundle "
            "uses them all.",
            "La loi est réajustée sans {n:dernière période|dernières périodes}, puis testée sur celles-ci. La loi du "
            "bundle les utilise toutes.",
            n=self.held_out,
        )
        columns = {
            "actual": Column(Phrase("Actual", "Réel"), MONEY),
            "expected": Column(Phrase("Expected", "Attendu"), ",.1f"),
            "ratio": Column(Phrase("Ratio", "Rapport"), ".2f"),
            "lower": Column(LOWER, ".2f"),
            "upper": Column(UPPER, ".2f"),
            "verdict": Column(Phrase("Consistent", "Cohérent")),
        }
        are_consistent = (moves["lower"] <= 1) & (moves["upper"] >= 1)
        verdicts = [Verdict("good", YES) if consistent else Verdict("bad", NO) for consistent in are_consistent]
        title = Phrase("Actual against expected moves", "Mouvements réels et attendus")
        return [Paragraph(explanation), *self._table(title, moves.assign(verdict=verdicts), columns)]

    def _fallbacks(self) -> list[Table]:
        equations = self.tables["equations"]
        fallbacks = equations[equations["method"].isin(list(_FALLBACKS)) & (equations["rows"] > 0)]
        worded = fallbacks.assign(method=fallbacks["method"].map(_FALLBACKS), why=fallbacks["why"].map(_REASONS))
        columns = {
            "rows": _AT_RISK,
            "events": Column(Phrase("Events", "Événements"), MONEY),
            "method": Column(Phrase("Fallback", "Repli")),
            "why": Column(Phrase("Why", "Motif")),
        }
        return self._table(
            Phrase("Equations not fitted on their own", "Équations non ajustées seules"), worded, columns
        )

    def _odds_ratios(self) -> list[Table]:
        columns = {
            "term": Column(Phrase("Term", "Terme")),
            "odds_ratio": Column(Phrase("Odds ratio", "Rapport de cotes"), ",.3f"),
            "lower": Column(LOWER, ",.3f"),
            "upper": Column(UPPER, ",.3f"),
        }
        return self._table(Phrase("Odds ratios", "Rapports de cotes"), self.tables["odds_ratios"], columns)

    def _table(self, title: Text, rows: pd.DataFrame, columns: Mapping[str, Column]) -> list[Table]:
        """These columns, after those that say which segment and move each row is of. With no row, there is no table."""
        if len(rows) == 0:
            return []
        shown = rows.copy()
        headings = {}
        segment_columns = [key.name for key in self.law.keys if key.name in rows]
        if segment_columns:
            shown["_segment"] = [" / ".join(segment) for segment in rows[segment_columns].to_numpy()]
            headings["_segment"] = SEGMENT
        if self.law.origin:
            for name, heading in (("origin", _ORIGIN), ("destination", _DESTINATION)):
                shown[name] = [self._name(state) for state in rows[name]]
                headings[name] = heading
        if len(rows) <= SHORT_TABLE:
            return [Table.of(title, shown, {**headings, **columns})]
        return Table.of_first(title, shown, {**headings, **columns}, _MOST_ROWS)
