"""The sections of the report of a workforce fit that a commentary may name. This is known before any work is done."""

from sojourn.settings.workforce import WorkforceSettings


def section_names(settings: WorkforceSettings) -> list[str]:
    return []
