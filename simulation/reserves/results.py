"""What a valuation gives back: its tables and its summary. See docs/reserves.md."""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import asdict, dataclass, field
from functools import partial
from typing import Any

import numpy as np
import pandas as pd

from sojourn.common.messages import SPLIT_BY_SEGMENT
from sojourn.common.notices import Notice, warning_texts
from sojourn.common.phrases import Phrase
from sojourn.common.plotting import Plot, Splits, bars
from sojourn.common.results import Result
from sojourn.records.audit import Audit
from sojourn.simulation.alternatives import Alternative
from sojourn.simulation.reserves.discounting import CashFlow
from sojourn.simulation.reserves.inputs import ReserveInputs
from sojourn.simulation.reserves.uncertainty import Uncertainty

# The columns of reserves.csv that are summed, by segment and in all.
_AMOUNTS = ["reserve", "best_estimate", "incapacity", "pending_invalidity", "invalidity"]
# The tables that summary.json repeats.
_SUMMARISED_TABLES = ("segments", "cash_flows", "quantiles")
# The last years are not listed if they pay less than this in all, which is rounding noise.
_NEGLIGIBLE_PAYMENTS = 1e-9


@dataclass(frozen=True, eq=False)
class Reserves(Result):
    """The result of `reserve`.

    Attributes:
        total: The reserve of all the claims that could be valued, margin included.
        claims: reserves.csv, with one row for each open claim. A claim that cannot be valued has a NaN reserve.
        tables: Every table that the command writes, by file name without `.csv`: `reserves`, `segments`, `cash_flows`
            and `alternatives`; `quantiles` if they are asked for; `chain_ladder` and `rejected_payments` with payments.
        rejected: The rows of the open claims that could not be read, each with its reason.
        summary: summary.json: the totals, the law, the digests of the files, and the settings.
        warnings: What to read before using the figures, gravest first.
    """

    total: float
    claims: pd.DataFrame = field(repr=False)
    tables: Mapping[str, pd.DataFrame] = field(repr=False)
    rejected: pd.DataFrame = field(repr=False)
    summary: Mapping[str, Any] = field(repr=False)
    warnings: tuple[str, ...]
    _how_to_split = SPLIT_BY_SEGMENT

    def _shown(self) -> pd.DataFrame:
        return self.tables["segments"]

    def _drawn(self) -> Plot:
        return Plot("Expected payments", self.tables["cash_flows"].set_index("year"))

    def _splits(self) -> Splits:
        """The status, unless a segment column has that name, and those columns."""
        run: ReserveRun = self._origin.outcome
        return {"status": self._by_status} | {name: partial(self._by_segment_column, name) for name in run.by}

    def _by_segment_column(self, name: str) -> Plot:
        return bars(f"Reserve, by {name}", self.tables["segments"].groupby(name)[["reserve"]].sum())

    def _by_status(self) -> Plot:
        """Some statuses have no reserve, so each also tells its number of claims."""
        by_status = self.claims.groupby("status", observed=True)
        names = [f"{status} ({claims:,})" for status, claims in by_status.size().items()]
        return bars("Reserve, by status (claims)", by_status[["reserve"]].sum(min_count=1).set_axis(names))


@dataclass(frozen=True)
class ReserveRun:
    """The result, with what the command and its report need besides.

    Attributes:
        result: What `reserve` returns.
        by: The columns that make the law's segments.
        audits: The account of each file, that of the open claims first.
        notices: The warnings and notes, gravest first.
        alternatives: The reserve under each other reading, largest change first.
        adopted: The readings that the reserve itself follows, one sentence each.
        segment_of_claim: The row of segments.csv that each claim belongs to.
        supplied: Whether the law is a supplied table, and not a fitted one.
        claims_by_origin: The open claims behind each row of the chain ladder's table, if there is one.
    """

    result: Reserves
    by: tuple[str, ...]
    audits: tuple[Audit, ...]
    notices: tuple[Notice, ...]
    alternatives: tuple[Alternative, ...]
    adopted: tuple[Phrase, ...]
    segment_of_claim: np.ndarray
    supplied: bool
    claims_by_origin: tuple[int, ...]


def with_segment_columns(amounts: pd.DataFrame, inputs: ReserveInputs) -> pd.DataFrame:
    """reserves.csv: the amounts of each claim, then the columns of its segment as the file of claims spells them."""
    segment_of_claim = inputs.claims.rows["segment"]
    columns = {}
    for position, name in enumerate(inputs.basis.law.by):
        value_of_segment = np.array([segment[position] for segment in inputs.claims.segments], dtype=object)
        columns[name] = value_of_segment[segment_of_claim]
    # A segment column may have the name of another column, such as status.
    return amounts.join(pd.DataFrame(columns, index=amounts.index), rsuffix="_segment")


def segments_table(amounts: pd.DataFrame, inputs: ReserveInputs) -> pd.DataFrame:
    """segments.csv: for each segment, how many claims it has, how many are valued, and the sums of their amounts."""
    by_segment = amounts.groupby(inputs.claims.rows["segment"])
    counts = by_segment["reserve"].agg(claims="size", valued="count")
    totals = counts.join(by_segment[_AMOUNTS].sum())
    segments = pd.DataFrame(list(inputs.claims.segments), columns=list(inputs.basis.law.by))
    return segments.join(totals)


def cash_flows_table(flows: Iterable[CashFlow]) -> pd.DataFrame:
    """cash_flows.csv: the flows summed by calendar year, up to the last year in which anything is paid."""
    table = pd.DataFrame(list(flows), columns=["year", "payments", "present_value"])
    by_year = table.groupby("year", as_index=False).sum()
    left_to_pay = by_year["payments"][::-1].cumsum()[::-1]
    return by_year[left_to_pay > _NEGLIGIBLE_PAYMENTS].reset_index(drop=True)


def reserves_result(
    inputs: ReserveInputs,
    tables: Mapping[str, pd.DataFrame],
    uncertainty: Uncertainty | None,
    audits: Sequence[Audit],
    notices: Sequence[Notice],
) -> Reserves:
    """Gather the tables into the result, with the summary that says what was valued, from what, and how."""
    claims = tables["reserves"]
    warnings = warning_texts(notices)
    synthetic = inputs.basis.synthetic or any(audit.synthetic for audit in audits)

    summary: dict[str, Any] = {name: float(claims[name].sum()) for name in _AMOUNTS}
    if uncertainty is not None:
        summary["process_error"] = uncertainty.process_error
        summary["estimation_error"] = uncertainty.estimation_error
    summary["claims"] = len(claims)
    summary["not_valued"] = int(claims["reserve"].isna().sum())
    summary["date"] = inputs.settings.date.isoformat()
    summary["rate"] = inputs.settings.rate
    summary["synthetic"] = synthetic
    for name in _SUMMARISED_TABLES:
        if name in tables:
            summary[name] = _json_rows(tables[name])
    summary["warnings"] = list(warnings)
    summary["law"] = asdict(inputs.basis.origin)
    summary["inputs"] = [audit.recorded() for audit in audits]
    summary["settings"] = inputs.settings.recorded()

    result = Reserves(
        total=summary["reserve"],
        claims=claims,
        tables=tables,
        rejected=inputs.claims.rejected,
        summary=summary,
        warnings=warnings,
    )
    return result._labelled(synthetic)


def _json_rows(table: pd.DataFrame) -> list[dict[str, object]]:
    """The rows as dictionaries, with None for NaN, which JSON does not have."""
    return table.astype(object).where(table.notna(), None).to_dict("records")
