"""The sections of the report of a reserve that a commentary may name. This is known before any work is done."""

from sojourn.settings.reserves import ReserveSettings


def section_names(settings: ReserveSettings) -> list[str]:
    return []
