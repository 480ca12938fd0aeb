"""The sections of the report of a workforce fit that a commentary may name. This is known before any work is done."""

from sojourn.settings.workforce import WorkforceSettings


def section_names(settings: WorkforceSettings) -> list[str]:
    names = ["data", "population", "method", *settings.laws, "warnings"]
    if "salary" in settings.laws:
        names.append("pay-level")
        if settings.prices:
            names.append("inflation")
    return names
