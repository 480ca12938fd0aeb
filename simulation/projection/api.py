"""The public function `project`."""

from collections.abc import Mapping, Sequence
from typing import Literal

from sojourn.common.notices import quiet
from sojourn.common.results import delivered
from sojourn.settings.projection import ProjectSettings
from sojourn.settings.signatures import chosen_settings, takes_settings
from sojourn.simulation.projection.job import ScenarioSource
from sojourn.simulation.projection.projection import Projection, project_with


@takes_settings(ProjectSettings)
def project(
    scenario: ScenarioSource,
    *,
    workers: int = 1,
    scheduler: str | None = None,
    column: Mapping[str, str] | Sequence[str] | None = None,
    sheet: str | None = None,
    encoding: str | None = None,
    date_order: Literal["dmy", "mdy", "ymd"] | None = None,
    century_start: int | None = None,
    date_origin: Literal["excel", "sas"] | None = None,
    decimal: Literal["point", "comma"] | None = None,
    blank_segment: str | None = None,
    max_rejected: float = 0.01,
) -> Projection:
    """Project a scheme under a scenario: a TOML file, or a dictionary of the same keys.

    In a dictionary, `laws` may be a bundle, and `population` and `pensioners` DataFrames. `settings` are the flags of
    `sojourn project`, with underscores.
    """
    settings = chosen_settings(locals(), ProjectSettings)
    workings = project_with(scenario, ProjectSettings.parse(settings), quiet)
    return delivered(workings.result, workings.notices)
