"""All that a fit found, for its bundle, tables and report."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import TYPE_CHECKING

import pandas as pd

from sojourn.bundle.durations import DurationLaw
from sojourn.common.notices import Notice
from sojourn.common.segments import Segment
from sojourn.estimation.maintenance.calendar_tests.findings import Findings
from sojourn.estimation.maintenance.segment_fit import SegmentFit
from sojourn.records.claims.reading import Claims
from sojourn.settings.maintenance import MaintenanceSettings

# These need SciPy, which a raw fit does not wait for.
if TYPE_CHECKING:
    from sojourn.estimation.maintenance.dossier.contents import Study
    from sojourn.estimation.maintenance.dossier.verdicts import Check
    from sojourn.estimation.maintenance.graduation.graduate import Graduation
    from sojourn.estimation.maintenance.graduation.reference import Reference


@dataclass(eq=False)
class Workings:
    """Each stage of the fit fills in its part. `tables` are the CSV files, by name.

    The last of `laws` is the retained one.
    """

    settings: MaintenanceSettings
    claims: Claims
    segments: Mapping[Segment, SegmentFit]
    reference: "Reference | None" = None
    differences: dict[Segment, float] = field(default_factory=dict)
    graduations: "dict[Segment, Graduation]" = field(default_factory=dict)
    laws: dict[str, DurationLaw] = field(default_factory=dict)
    calendar: Findings = field(default_factory=Findings)
    study: "Study | None" = None
    checks: "tuple[Check, ...]" = ()
    tables: dict[str, pd.DataFrame] = field(default_factory=dict)
    notices: list[Notice] = field(default_factory=list)

    @property
    def retained(self) -> DurationLaw:
        return list(self.laws.values())[-1]

    def part(self, name: str, segment: Segment) -> pd.DataFrame:
        """One segment's rows of a table; none if the fit has no such table."""
        if name not in self.tables:
            return pd.DataFrame()
        table = self.tables[name]
        return table[(table[list(self.settings.by)] == list(segment)).all(axis=1)].reset_index(drop=True)
