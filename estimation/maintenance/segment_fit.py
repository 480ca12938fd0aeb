"""The raw law of each segment, with the checks that go with it."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace

import numpy as np
import pandas as pd

from sojourn.common.errors import InputError
from sojourn.common.notices import Notice
from sojourn.common.segments import Segment, segment_name
from sojourn.estimation.maintenance.counts import count
from sojourn.estimation.maintenance.diagnostics import dependence_notice, risk_set_notices
from sojourn.estimation.maintenance.independence import EntryTest, entry_test
from sojourn.estimation.maintenance.raw import RawLaw, raw_law
from sojourn.records.claims.spells import Spells
from sojourn.settings.maintenance import MaintenanceSettings

# The chance of a false alarm over the whole study; it is shared between the segments.
ENTRY_TEST_LEVEL = 0.01


@dataclass(frozen=True, eq=False)
class SegmentFit:
    """`day_zero` is the law of the claims seen from their first day, where others enter later."""

    spells: Spells
    raw: RawLaw
    day_zero: RawLaw | None
    entry: EntryTest | None
    dependent: bool
    notices: tuple[Notice, ...]


def fit_segment(segment: Segment, spells: Spells, settings: MaintenanceSettings, segments: int) -> SegmentFit:
    name, method, period = segment_name(segment), settings.method, settings.period
    raw = raw_law(spells, method, period)
    from_start = spells.traits["from_start"]
    mixed = from_start.any() and not from_start.all()
    day_zero = raw_law(spells.take(from_start), method, period) if mixed else None
    notices = list(risk_set_notices(name, raw, settings.min_at_risk, settings.from_day))

    test, dependent = None, False
    if settings.entry_test:
        # The other methods are used where days within a period mean nothing, so the test does not read them.
        seen = spells if method == "exact" else _whole_periods(spells, period)
        test = entry_test(seen, raw.steps if method == "exact" else count(seen)) if len(seen) else None
        if test and (dependent := test.p_value < ENTRY_TEST_LEVEL / segments):
            notices.append(dependence_notice(name, test, raw, day_zero, period))
    return SegmentFit(spells, raw, day_zero, test, dependent, tuple(notices))


def _whole_periods(spells: Spells, period: int) -> Spells:
    """An entrant is compared from the next period on: in its own, it had less time to leave than the others."""
    seen = spells.within(after=np.ceil(spells.entry / period) * period)
    return replace(seen, exit=np.ceil(seen.exit / period) * period)


def stacked(by: Sequence[str], tables: Mapping[Segment, pd.DataFrame]) -> pd.DataFrame:
    """One table, with the segment columns first."""
    if not tables:
        return pd.DataFrame(columns=list(by))
    frame = pd.concat(tables.values(), ignore_index=True)
    sizes = [len(table) for table in tables.values()]
    for position, name in enumerate(by):
        if name in frame:
            raise InputError(
                f"--by {name}: Sojourn uses that name. Rename it: --column my_{name}={name} --by my_{name}."
            )
        frame.insert(position, name, pd.Series([segment[position] for segment in tables]).repeat(sizes).to_numpy())
    return frame
