"""The headings, columns and verdicts that several sections of the report use, and the shaping of their tables."""

import pandas as pd

from sojourn.common.phrases import Phrase
from sojourn.estimation.exploration.observations import UNKNOWN
from sojourn.reports.document.model import Column, Verdict
from sojourn.reports.shared.sections import LOWER, UPPER
from sojourn.settings.maintenance import Method

AGE = Phrase("Age at entry", "Âge à l'entrée")
SENIORITY_IN_DAYS = Phrase("Seniority, in days", "Ancienneté, en jours")
SURVIVORS_LOG = Phrase("Survivors, log scale", "Maintien, échelle logarithmique")
EXIT_RATE = Phrase("Exit rate", "Taux de sortie")
RATIO = Phrase("Actual / expected", "Observés / attendus")
METHODS: dict[Method, Phrase] = {
    "exact": Phrase("Kaplan-Meier, by day", "Kaplan-Meier journalier"),
    "grouped": Phrase("Grouped by period", "Groupé par période"),
    "actuarial": Phrase("Actuarial", "Actuariel"),
}

PASS = Verdict("good", Phrase("Pass", "Satisfait"))
FAIL = Verdict("bad", Phrase("Fail", "Non satisfait"))
NOT_TESTED = Verdict("neutral", Phrase("Not tested", "Non réalisé"))
RESULT = Column(Phrase("Result", "Résultat"))

PERIOD = Column(Phrase("Period", "Période"), ".0f")
EXITS = Column(Phrase("Exits", "Sorties"), "")
OPEN_CLAIMS = Column(Phrase("Open claims", "Sinistres en cours"), "")
MEDIAN_DAYS = Column(Phrase("Median (days)", "Médiane (jours)"), ",.0f")
MEAN_DAYS = Column(Phrase("Mean (days)", "Moyenne (jours)"), ",.1f")
DEGREES_OF_FREEDOM = Column(Phrase("Degrees of freedom", "Degrés de liberté"), ".1f")

# The columns of a raw or graduated law, by their names in its CSV file.
LAW_COLUMNS = {
    "exit_rate": Column(EXIT_RATE, ".2%"),
    "survivors": Column(Phrase("Survivors", "Maintien"), "survivors"),
    "lower": Column(LOWER, "survivors"),
    "upper": Column(UPPER, "survivors"),
    "residual": Column(Phrase("Residual (periods)", "Durée résiduelle (périodes)"), ",.2f"),
}
# Likewise for a table of actual against expected exits, and for the interval of a ratio.
EXIT_RATIO_COLUMNS = {
    "actual": Column(Phrase("Actual exits", "Sorties observées"), ",.0f"),
    "expected": Column(Phrase("Expected exits", "Sorties attendues"), ",.1f"),
    "ratio": Column(RATIO, ".3f"),
}
INTERVAL_COLUMNS = {"lower": Column(LOWER, ".3f"), "upper": Column(UPPER, ".3f")}
# A page shows a law up to ten years of months, and period 0. The workbook has the rest.
MOST_LAW_ROWS = 121


def pivoted(
    table: pd.DataFrame, by: tuple[str, ...], across: str, values: str, absent: float | None = None
) -> pd.DataFrame:
    """One row for each segment: its columns `by`, then its `values` in a column for each value of `across`."""
    # Without segments, one key that is the same for all gives a single row.
    segment_keys = [table[column] for column in by] if by else [0 * table.index]
    wide = table[values].groupby([*segment_keys, table[across]], observed=True).first().unstack(fill_value=absent)
    # The labels become a plain list, since categorical ones would refuse the names of the segment columns.
    return wide.set_axis(list(wide.columns), axis=1).reset_index(drop=not by)


def with_unknown_named(table: pd.DataFrame, column: str) -> pd.DataFrame:
    """The CSV files write "?" for a missing age or level."""
    return table.assign(**{column: [UNKNOWN if level == "?" else level for level in table[column]]})
