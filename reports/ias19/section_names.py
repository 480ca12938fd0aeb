"""The sections of the IAS 19 report that a commentary may name. This is known before any work is done."""

from sojourn.settings.ias19 import ValueSettings


def section_names(settings: ValueSettings) -> list[str]:
    return []
