"""The sections of the report on pensions that a commentary may name. This is known before any work is done."""

from sojourn.settings.reading import Reading


def section_names(settings: Reading) -> list[str]:
    return ["results", "warnings", "method", "legislation", "data"]
