"""The public function `diff`."""

from collections.abc import Mapping
from typing import Any

from sojourn.bundle.archive import Bundle
from sojourn.bundle.combining import opened
from sojourn.common.errors import InputError
from sojourn.common.files import PathLike
from sojourn.common.notices import quiet
from sojourn.common.results import delivered
from sojourn.records.files.sources import Source
from sojourn.settings.ias19 import ValueSettings
from sojourn.settings.projection import ProjectSettings
from sojourn.settings.reserves import ReserveSettings
from sojourn.settings.signatures import takes_settings
from sojourn.simulation.diff.pricing import Diff, diff_with, flows, obligation, reserves
from sojourn.simulation.ias19.loading import BasisSource
from sojourn.simulation.projection.job import ScenarioSource


@takes_settings()
def diff(
    old: Bundle | PathLike,
    new: Bundle | PathLike,
    *,
    claims: Source | None = None,
    reserving: Mapping[str, Any] | None = None,
    census: Source | None = None,
    basis: BasisSource | None = None,
    scenario: ScenarioSource | None = None,
) -> Diff:
    """Compare two bundles, and price their difference on whatever is given.

    That is open `claims` with the `reserving` settings; a `census` with a `basis`; or a `scenario`. Each bundle in turn
    stands for those that the basis or the scenario names.
    """
    if (census is None) != (basis is None):
        raise InputError("census and basis go together.")
    measures = [] if claims is None else [reserves(claims, ReserveSettings.parse(reserving or {}))]
    measures += [] if basis is None else [obligation(census, basis, ValueSettings.parse({}))]
    measures += [] if scenario is None else [flows(scenario, ProjectSettings.parse({}))]
    result, notices = diff_with(opened(old), opened(new), measures, quiet)
    return delivered(result, notices)
