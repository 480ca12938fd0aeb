"""The sections of the report of a projection that a commentary may name. This is known before any work is done."""

from sojourn.settings.projection import ProjectSettings


def section_names(settings: ProjectSettings) -> list[str]:
    """Whether there are reforms or credited periods is in the scenario, and not in the settings."""
    results = ["results", "demography", "finances", "replacement-rates", "reforms", "credited-periods"]
    return [*results, "warnings", "assumptions", "legislation", "method", "data"]
