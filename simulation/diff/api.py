"""The public function `diff`."""

from collections.abc import Mapping
from typing import Any

from sojourn.bundle.archive import Bundle
from sojourn.bundle.combining import opened
from sojourn.common.files import PathLike
from sojourn.common.notices import quiet
from sojourn.common.results import Origin, delivered
from sojourn.records.files.sources import Source
from sojourn.settings.ias19 import ValueSettings
from sojourn.settings.projection import ProjectSettings
from sojourn.settings.reserves import ReserveSettings
from sojourn.settings.signatures import takes_settings
from sojourn.simulation.diff import messages
from sojourn.simulation.diff.measures import flows_measure, obligation_measure, reserve_measure
from sojourn.simulation.diff.pricing import Diff, diff_with
from sojourn.simulation.ias19.basis.loading import BasisSource
from sojourn.simulation.projection.inputs import ScenarioSource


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
    """Compare two bundles, and price their difference, law by law, on whichever records are given.

    The records are valued under the old laws, then with each law replaced in turn. Each bundle stands for those that
    the basis or the scenario names. With no records, the changes are only listed. See docs/refit.md.

    Args:
        old: Last year's bundle, or its path.
        new: This year's bundle, or its path.
        claims: Open claims, as a file or a DataFrame, to price the maintenance law on their reserve.
        reserving: The settings of `reserve` for these claims, by name. `date` and `rate` are required.
        census: A census, as a file or a DataFrame, to price the workforce laws on its DBO and service cost.
        basis: The assumptions and plans for this census, as `value` takes them: a TOML file or a dictionary.
        scenario: A scenario as `project` takes it, to price the career laws on its pensions and contributions.

    Returns:
        What differs between the bundles, and what each law's change is worth.

    Example:
        Claims lasted 10 days, and now last 14. One that is 4 days old, at 50 a day, goes from 6 days left to 10.

        >>> import pandas as pd
        >>> from sojourn.estimation import fit_maintenance
        >>> past = pd.DataFrame({"entry": [0], "exit": [10], "event": [1], "weight": [1000]})
        >>> old = fit_maintenance(past, recompute=False).bundle
        >>> new = fit_maintenance(past.assign(exit=14), recompute=False).bundle
        >>> claims = pd.DataFrame({"claim_id": ["A"], "start_date": ["2025-12-28"], "daily_benefit": [50]})
        >>> result = diff(old, new, claims=claims, reserving={"date": "2025-12-31", "rate": 0})
        >>> result.worth[["line", "amount"]].round(2)
                  line  amount
        0          old   300.0
        1  maintenance   200.0
        2        total   200.0
        3          new   500.0
    """
    if (census is None) != (basis is None):
        raise messages.census_without_basis()
    measures = []
    if claims is not None:
        measures.append(reserve_measure(claims, ReserveSettings.parse(reserving or {})))
    if census is not None and basis is not None:
        measures.append(obligation_measure(census, basis, ValueSettings.parse({})))
    if scenario is not None:
        measures.append(flows_measure(scenario, ProjectSettings.parse({})))
    run = diff_with(opened(old), opened(new), measures, quiet)
    return delivered(run.result, run.notices, Origin("diff", run, settings=None))
