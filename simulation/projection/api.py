"""The public function `project`."""

from collections.abc import Mapping, Sequence
from typing import Literal

from sojourn.common.notices import quiet
from sojourn.common.results import Origin, delivered
from sojourn.settings.projection import ProjectSettings
from sojourn.settings.signatures import chosen_settings, takes_settings
from sojourn.simulation.projection.inputs import ScenarioSource
from sojourn.simulation.projection.projection import Projection, project_with


@takes_settings(ProjectSettings)
def project(
    scenario: ScenarioSource,
    *,
    workers: int = 1,
    scheduler: str | None = None,
    column: Mapping[str, str] | Sequence[str] | None = None,
    where: str | Sequence[str] = (),
    sheet: str | None = None,
    hidden_rows: Literal["read", "skip"] | None = None,
    encoding: str | None = None,
    date_order: Literal["dmy", "mdy", "ymd"] | None = None,
    century_start: int | None = None,
    date_origin: Literal["excel", "excel-1904", "sas"] | None = None,
    time_zone: str | None = None,
    decimal: Literal["point", "comma"] | None = None,
    blank_segment: str | None = None,
    max_rejected: float = 0.01,
) -> Projection:
    """Project a scheme's members, pensioners and yearly flows under a scenario, as `sojourn project` does.

    Each reform of the scenario is applied to the same people, with the same draws. See docs/projection.md.

    Args:
        scenario: A TOML file, or a dictionary of the same keys, which docs/settings.md lists. In a dictionary, `laws`
            may be a `Bundle`, and `population` and `pensioners` may be DataFrames. Paths are relative to the TOML file,
            or to the working folder for a dictionary.

    Returns:
        A `Projection`, whose `flows` have a row for each year after the start, up to the horizon.

    Example:
        Entrants are weighted so that the number of contributors meets the scenario's path.

        >>> from sojourn.fixtures import synthetic_careers
        >>> from sojourn.fixtures.career_laws import bundle_of, true_model
        >>> scenario = {
        ...     "start": 2019,
        ...     "horizon": 2022,
        ...     "laws": bundle_of(true_model()),
        ...     "population": synthetic_careers(200, years=0),
        ...     "economy": {"prices": 0.02, "index_point": 0.02, "contributors": {2020: 250, 2022: 300}},
        ...     "mortality": {"table": "TGH-TGF-05"},
        ...     "replications": 1,
        ... }
        >>> project(scenario).flows[["year", "contributors", "prices"]].round(4)
           year  contributors  prices
        0  2020         250.0  1.0200
        1  2021         250.0  1.0404
        2  2022         300.0  1.0612
    """
    settings = ProjectSettings.parse(chosen_settings(locals(), ProjectSettings))
    run = project_with(scenario, settings, quiet)
    return delivered(run.result, run.notices, Origin("project", run, settings))
