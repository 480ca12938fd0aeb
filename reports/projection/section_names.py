"""The sections of the report of a projection that a commentary may name. This is known before any work is done."""

from sojourn.settings.projection import ProjectSettings


def section_names(settings: ProjectSettings) -> list[str]:
    return []
