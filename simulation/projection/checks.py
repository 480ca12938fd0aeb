"""What the user of a projection should be told: of its results, of its assumptions, and of what it leaves out."""

from collections.abc import Iterator, Mapping, Sequence

import numpy as np
import pandas as pd

from sojourn.common.notices import Notice, without_repeats
from sojourn.records.audit import Audit
from sojourn.records.tables.keyed_tables import reading_notices, unread_notices
from sojourn.simulation.legislation.standing import unconfirmed
from sojourn.simulation.life_tables.plausibility import mortality_notices
from sojourn.simulation.projection.inputs import Assumptions, Inputs
from sojourn.simulation.projection.messages import results as messages
from sojourn.simulation.projection.results.calibration import Replication


def result_notices(
    assumptions: Assumptions, replications: Sequence[Replication], tables: Mapping[str, pd.DataFrame]
) -> Iterator[Notice]:
    """Warn of credited periods that cost nothing in every year, and of targets that are exceeded.

    A variant's target is exceeded in a year if, in some replication, its contributors are above it even with no
    entrants that year. A target for entrants is never exceeded. Entry t of `exceeds_target` is the year start + t. The
    variant without credited periods is not reported.
    """
    scenario = assumptions.scenario
    if scenario.credited and not tables["credited"]["cost"].any():
        yield messages.nothing_credited(scenario.credited.states)
    for position, variant in enumerate(assumptions.variants):
        exceeded = [replication.calibrations[position].exceeds_target for replication in replications]
        years = scenario.start + np.flatnonzero(np.any(exceeded, axis=0))
        if len(years) and not variant.uncredited:
            yield messages.target_exceeded(variant.name, len(years), int(years[0]))


def assumption_notices(inputs: Inputs) -> Iterator[Notice]:
    """Doubts on the life table, columns of tables that are not read, and parameters that are not confirmed."""
    yield from mortality_notices(inputs.assumptions.deaths.table)
    # Several variants may read one file.
    yield from without_repeats(_table_notices(inputs.table_audits))
    doubtful = unconfirmed(inputs.assumptions.legal_parameters)
    if doubtful:
        yield messages.unconfirmed_parameters(len(doubtful))


def _table_notices(audits: Sequence[Audit]) -> Iterator[Notice]:
    for audit in audits:
        # One file by year may hold several paths, so its other columns are no surprise.
        is_path = "year" in audit.columns and "age" not in audit.columns
        yield from reading_notices(audit) if is_path else unread_notices([audit])


def scope_notices(inputs: Inputs) -> Iterator[Notice]:
    """What this scenario leaves out, and a reader of its totals might take to be in them."""
    scenario = inputs.scenario
    is_civil_service = inputs.assumptions.reference.scheme.is_civil_service
    if is_civil_service and not scenario.pensioners:
        yield messages.no_pensioners()
    if not is_civil_service and scenario.pensioners:
        yield messages.retirees_in_both_files()
    if scenario.scheme == "oasdi":
        yield messages.retired_workers_only()
    if "bonus_rate" in inputs.population.audit.columns:
        yield messages.bonus_rates_by_grade()
    if not scenario.reversion:
        yield messages.no_reversion()
    if scenario.replications == 1:
        yield messages.one_replication()
    if is_civil_service and scenario.credited:
        yield messages.past_leave_not_costed()
