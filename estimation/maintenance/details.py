"""All that a maintenance fit found, from which its bundle, its tables and its report are made."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import TYPE_CHECKING

import numpy as np
import pandas as pd

from sojourn.bundle.archive import Bundle
from sojourn.bundle.durations import DurationLaw
from sojourn.common.notices import Notice
from sojourn.common.segments import Segment
from sojourn.estimation.maintenance.calendar_tests.findings import Findings
from sojourn.estimation.maintenance.segment_fit import SegmentFit
from sojourn.records.claims.reading import Claims
from sojourn.settings.maintenance import MaintenanceSettings

# These need SciPy, which a raw fit does not wait for.
if TYPE_CHECKING:
    from sojourn.estimation.maintenance.dossier.contents import Dossier
    from sojourn.estimation.maintenance.dossier.verdicts import Check
    from sojourn.estimation.maintenance.graduation.laws import Graduation
    from sojourn.estimation.maintenance.graduation.reference import Reference


@dataclass(eq=False)
class FitDetails:
    """Each stage of the fit fills in its part. That of a stage which is not run stays empty.

    Attributes:
        settings: What was asked for.
        claims: The claims that were read.
        segments: The raw fit of each segment.
        parent: The earlier bundle, if one was given.
        reference: The table of --reference.
        differences: The largest gap between each raw law and lifelines' own, in survivors out of 10,000.
        graduations: The graduated laws of each segment.
        laws: The maintenance laws of the bundle, by name. The last is the retained one.
        calendar: The tests for late closures and for a trend.
        dossier: The analyses of the dossier.
        checks: The checks of the dossier.
        tables: The CSV files, by name.
        notices: All that the user is told.
    """

    settings: MaintenanceSettings
    claims: Claims
    segments: Mapping[Segment, SegmentFit]
    parent: Bundle | None = None
    reference: "Reference | None" = None
    differences: dict[Segment, float] = field(default_factory=dict)
    graduations: "dict[Segment, Graduation]" = field(default_factory=dict)
    laws: dict[str, DurationLaw] = field(default_factory=dict)
    calendar: Findings = field(default_factory=Findings)
    dossier: "Dossier | None" = None
    checks: "tuple[Check, ...]" = ()
    tables: dict[str, pd.DataFrame] = field(default_factory=dict)
    notices: list[Notice] = field(default_factory=list)

    @property
    def retained_name(self) -> str:
        return list(self.laws)[-1]

    @property
    def retained(self) -> DurationLaw:
        """The law that reserves use: the one by age, or else the graduated one, or else the raw one."""
        return self.laws[self.retained_name]

    def part(self, name: str, segment: Segment) -> pd.DataFrame:
        """One segment's rows of a table; none if the fit has no such table."""
        if name not in self.tables:
            return pd.DataFrame()
        table = self.tables[name]
        in_segment = np.ones(len(table), dtype=bool)
        for column, value in zip(self.settings.by, segment, strict=True):
            in_segment &= (table[column] == value).to_numpy()
        return table[in_segment].reset_index(drop=True)
