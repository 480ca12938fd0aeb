"""The section of the report of `sojourn transitions` that shows one sequential law."""

from collections.abc import Mapping
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np
import pandas as pd

from sojourn.bundle.sequential import SequentialLaw
from sojourn.common.career_names import CareerNames
from sojourn.common.field_names import capitalised
from sojourn.common.phrases import Phrase, Text, labelled
from sojourn.common.small_groups import SMALLEST_GROUP, are_hidden
from sojourn.estimation.careers.evidence import are_consistent, moves_of, over_all_segments
from sojourn.estimation.careers.fit import TransitionFitDetails
from sojourn.reports.careers.names import per_period, segment_title, term_title
from sojourn.reports.document.model import Block, Chart, Column, Facts, Number, Panel, Paragraph, Series, Table, Verdict
from sojourn.reports.shared.sections import LOWER, MONEY, NO, SEGMENT, UPPER, YES

# A table of more rows than this is folded on screen, and annexed in print.
SHORT_TABLE = 24
# Beyond these, the rest of a table, or a whole matrix, is in the workbook only.
_MOST_ROWS = 120
_MOST_STATES = 9
_MOST_BARS = 30

CONSISTENT = Column(Phrase("Consistent", "Conforme"))
_ORIGIN = Column(Phrase("Origin", "Origine"))
_DESTINATION = Column("Destination")
_STAYS = Phrase("No change", "Maintien")
_AT_RISK = Column(Phrase("At risk", "Exposition"), MONEY)
_OTHER_LAWS = Phrase(
    "Entries into maternity leave and into invalidity have their own laws, and are not in this matrix.",
    "Les entrées en congé de maternité et en invalidité relèvent de lois distinctes, et ne figurent pas dans cette "
    "matrice.",
)
_FALLBACKS = {
    "pooled": Phrase("Effects of all segments", "Effets tous segments"),
    "penalised": Phrase("Penalised", "Pénalisation"),
    "never": Phrase("Chance of 0", "Probabilité nulle"),
    "always": Phrase("Chance of 1", "Probabilité de 1"),
}
_REASONS = {
    "thin": Phrase("Too few moves", "Transitions trop rares"),
    "separated": Phrase("Separation", "Séparation"),
    "empty": Phrase("Nobody at risk", "Exposition nulle"),
    "": "",
}


@dataclass(frozen=True, eq=False)
class LawSection:
    """One law of a fit, as its section shows it. `name` is the law's, without "careers."."""

    details: TransitionFitDetails
    name: str

    @property
    def law(self) -> SequentialLaw:
        law = self.details.result.bundle.laws[f"careers.{self.name}"]
        assert isinstance(law, SequentialLaw)
        return law

    @property
    def names(self) -> CareerNames:
        return CareerNames(self.details.settings.model == "civil-service")

    @property
    def tables(self) -> Mapping[str, pd.DataFrame]:
        """Its own tables, by file name without `.csv`."""
        return self.details.parts[self.name]

    @property
    def transition_count(self) -> int:
        cells = self.tables["matrices"]
        return round((cells["rows"] * cells["observed"]).sum())

    @cached_property
    def chances(self) -> pd.DataFrame:
        """The chance of each move over all segments together, out of the origins that are large enough to be shown."""
        return self._of_large_origins(over_all_segments(self.tables["matrices"]))

    @cached_property
    def tested_moves(self) -> pd.DataFrame:
        """The moves of the periods held out, out of those origins, each with its `verdict`. Empty without a test."""
        if "held_out" not in self.tables:
            return pd.DataFrame()
        moves = self._of_large_origins(self.tables["held_out"])
        verdicts = [Verdict("good", YES) if holds else Verdict("bad", NO) for holds in are_consistent(moves)]
        return moves.assign(verdict=verdicts)

    def blocks(self) -> list[Block]:
        return [
            self._facts(),
            *self._implied_matrix(),
            *self._held_out_test(),
            *self._probabilities(),
            *self._fallbacks(),
            *self._odds_ratios(),
        ]

    def _state(self, state: str) -> Text:
        return self.names.level(self.name, state)

    def _title(self, title: Phrase) -> Text:
        """The civil service has several laws, so each title names its own."""
        if self.names.is_civil_service:
            return labelled(self.names.law(self.name), title)
        return capitalised(title)

    def _of_large_origins(self, rows: pd.DataFrame) -> pd.DataFrame:
        """Somebody may be in several segments in turn, so an origin needs one segment that is large enough."""
        people = self.details.people[self.name].groupby("origin")["people"].max()
        return rows[rows["origin"].isin(people.index[people >= SMALLEST_GROUP])]

    def _of_large_cells(self, rows: pd.DataFrame) -> pd.DataFrame:
        cells = self.details.people[self.name]
        shown = cells[~are_hidden(cells["people"], within=cells["origin"])]
        return rows.merge(shown.drop(columns="people"))

    def _facts(self) -> Facts:
        """What the law rests on and depends on. That of an event has one mean chance, and no matrix."""
        covariates = dict.fromkeys(part.name for regressor in self.law.regressors for part in regressor.parts)
        none = Phrase("none", "aucune")
        facts: list[tuple[Text, object]] = [
            (Phrase("Transitions observed", "Transitions observées"), self.transition_count),
            (
                Phrase("Covariates", "Variables explicatives"),
                [self.names.covariate(name) for name in covariates] or none,
            ),
            (Phrase("Segmented by", "Segmentation"), [self.names.covariate(key.name) for key in self.law.keys] or none),
        ]
        if not self.law.origin:
            title = Phrase(
                "Mean chance, {per}", "Probabilité moyenne, {per}", per=per_period(self.details.panel.calendar)
            )
            for chance in self.chances.loc[self.chances["destination"] == "yes", "fitted"]:
                facts.append((title, Number(chance, ".3%")))
        return Facts(facts)

    def _implied_matrix(self) -> list[Block]:
        """The fitted chance of each move over all segments together. With more than two origins, a chart follows it."""
        if not self.law.origin or self.chances.empty:
            return []
        matrix = self.chances.pivot(index="origin", columns="destination", values="fitted")
        matrix = matrix.reindex(
            index=[state for state in self.law.outcomes if state in matrix.index],
            columns=[state for state in self.law.outcomes if state in matrix.columns],
        )
        title = Phrase(
            "transition matrix {per}, over all segments",
            "matrice de transition {per}, tous segments confondus",
            per=per_period(self.details.panel.calendar),
        )
        columns = [_ORIGIN, *(Column(self._state(destination), ".2%") for destination in matrix.columns)]
        rows = [(self._state(origin), *row) for origin, *row in matrix.itertuples()]
        blocks: list[Block] = [Table(self._title(title), columns, rows, sheet_only=len(matrix.columns) > _MOST_STATES)]
        if self.names.is_civil_service and self.name == "state":
            blocks.append(Paragraph(_OTHER_LAWS, quiet=True))
        if len(matrix) > 2:
            blocks.append(self._chart_of_leaving(matrix[:_MOST_BARS]))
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
            y_names=[self._state(origin) for origin in chances.index],
        )
        caption = Phrase(
            "mean fitted chance of leaving each origin, {per}",
            "probabilité moyenne ajustée de quitter chaque origine, {per}",
            per=per_period(self.details.panel.calendar),
        )
        return Chart(self._title(caption), [panel])

    def _probabilities(self) -> list[Table]:
        cells = moves_of(self._of_large_cells(self.tables["matrices"]))
        columns = {
            "rows": _AT_RISK,
            "observed": Column(Phrase("Observed", "Taux brut"), ".3%"),
            "fitted": Column(Phrase("Fitted", "Taux ajusté"), ".3%"),
        }
        return self._table(Phrase("observed and fitted chances", "taux bruts et taux ajustés"), cells, columns)

    def _held_out_test(self) -> list[Table]:
        """Actual against expected moves, if the law was tested."""
        moves = self.tested_moves
        if moves.empty:
            return []
        columns = {
            "actual": Column(Phrase("Actual", "Observés"), MONEY),
            "expected": Column(Phrase("Expected", "Attendus"), ",.1f"),
            "ratio": Column(Phrase("Ratio", "Ratio"), ".2f"),
            "lower": Column(LOWER, ".2f"),
            "upper": Column(UPPER, ".2f"),
            "verdict": CONSISTENT,
        }
        title = Phrase("moves in the periods held out", "back-test sur les dernières périodes")
        return self._table(title, moves, columns)

    def _fallbacks(self) -> list[Table]:
        """The later equations of a chain are among those who took no earlier destination, who may be very few."""
        equations = self._of_large_cells(self.tables["equations"])
        fallbacks = equations[equations["method"].isin(list(_FALLBACKS)) & (equations["rows"] > 0)]
        is_counted = fallbacks["rows"] >= SMALLEST_GROUP
        worded = fallbacks.assign(
            rows=fallbacks["rows"].where(is_counted),
            events=fallbacks["events"].where(is_counted),
            method=fallbacks["method"].map(_FALLBACKS),
            why=fallbacks["why"].map(_REASONS),
        )
        columns = {
            "rows": _AT_RISK,
            "events": Column(Phrase("Events", "Événements"), MONEY),
            "method": Column(Phrase("Treatment", "Traitement")),
            "why": Column(Phrase("Why", "Motif")),
        }
        title = Phrase("equations that needed a fallback", "équations à traitement particulier")
        tables = self._table(title, worded, columns, most=len(worded))
        # The warnings say how much rests on them, so the page has room only for a few.
        return [replace(table, detail=True, sheet_only=len(worded) > SHORT_TABLE) for table in tables]

    def _odds_ratios(self) -> list[Table]:
        ratios = self._of_large_cells(self.tables["odds_ratios"]).dropna(subset="lower")
        titles = {each.label: capitalised(term_title(each, self.names)) for each in self.law.regressors[1:]}
        columns = {
            "term": Column(Phrase("Covariate", "Variable")),
            "odds_ratio": Column(Phrase("Odds ratio", "Odds ratio"), ",.3f"),
            "lower": Column(LOWER, ",.3f"),
            "upper": Column(UPPER, ",.3f"),
        }
        return self._table(
            Phrase("odds ratios", "odds ratios"), ratios.assign(term=ratios["term"].map(titles)), columns
        )

    def _table(
        self, title: Phrase, rows: pd.DataFrame, columns: Mapping[str, Column], most: int = _MOST_ROWS
    ) -> list[Table]:
        """These columns, after those that say which segment and move each row is of. With no row, there is no table."""
        if len(rows) == 0:
            return []
        shown = rows.copy()
        headings = {}
        keys = [key for key in self.law.keys if key.name in rows]
        if keys:
            segments = rows[[key.name for key in keys]].to_numpy()
            shown["_segment"] = [segment_title(keys, segment, self.names) for segment in segments]
            headings["_segment"] = SEGMENT
        if self.law.origin:
            shown["origin"] = [self._state(state) for state in rows["origin"]]
            shown["destination"] = [
                _STAYS if destination == origin else self._state(destination)
                for origin, destination in zip(rows["origin"], rows["destination"], strict=True)
            ]
            headings |= {"origin": _ORIGIN, "destination": _DESTINATION}
        if len(rows) <= SHORT_TABLE:
            return [Table.of(self._title(title), shown, {**headings, **columns})]
        return Table.of_first(self._title(title), shown, {**headings, **columns}, most)
